//! Slow twins of the procedures, written straight from their definitions.

use std::collections::{BTreeMap, BTreeSet};
use tctkit_automata::{Automaton, Event, StateId};

pub struct Product {
    pub tuples: Vec<Vec<StateId>>,
    pub automaton: Automaton,
}

/// The reachable product, breadth-first. Under `sync`, an operand ignores events it does not have.
pub fn product(operands: &[&Automaton], sync: bool) -> Product {
    let alphabet: BTreeSet<Event> = operands.iter().flat_map(|a| a.alphabet()).copied().collect();
    let mut tuples = Vec::from_iter(
        operands.iter().all(|a| !a.is_empty()).then(|| vec![StateId::INITIAL; operands.len()]),
    );
    let (mut marked, mut transitions, mut at) = (Vec::new(), Vec::new(), 0);
    while let Some(tuple) = tuples.get(at).cloned() {
        marked
            .extend(operands.iter().zip(&tuple).all(|(a, &s)| a.is_marked(s)).then_some(at as u64));
        for &event in &alphabet {
            let step = |(a, &s): (&&Automaton, _)| {
                if sync && !a.alphabet().contains(&event) { Some(s) } else { a.step(s, event) }
            };
            if let Some(next) = operands.iter().zip(&tuple).map(step).collect::<Option<Vec<_>>>() {
                let target = tuples.iter().position(|known| *known == next).unwrap_or(tuples.len());
                tuples.extend((target == tuples.len()).then_some(next));
                transitions.push((at as u64, event.label().into(), target as u64));
            }
        }
        at += 1;
    }
    Product {
        automaton: Automaton::from_triples(tuples.len() as u64, marked, transitions).unwrap(),
        tuples,
    }
}

fn grow(
    mut set: BTreeSet<StateId>,
    more: impl Fn(&BTreeSet<StateId>) -> Vec<StateId>,
) -> BTreeSet<StateId> {
    loop {
        let before = set.len();
        set.extend(more(&set));
        if set.len() == before {
            return set;
        }
    }
}

pub fn reachable(a: &Automaton, kept: &BTreeSet<StateId>) -> BTreeSet<StateId> {
    let start = kept.iter().copied().filter(|s| s.index() == 0).collect();
    grow(start, |set| {
        a.transitions()
            .filter(|(s, _, t)| set.contains(s) && kept.contains(t))
            .map(|t| t.2)
            .collect()
    })
}

pub fn coreachable(a: &Automaton, kept: &BTreeSet<StateId>) -> BTreeSet<StateId> {
    let start = a.marked_states().filter(|s| kept.contains(s)).collect();
    grow(start, |set| {
        a.transitions()
            .filter(|(s, _, t)| set.contains(t) && kept.contains(s))
            .map(|t| t.0)
            .collect()
    })
}

pub fn restrict(a: &Automaton, kept: &BTreeSet<StateId>) -> Automaton {
    let new: BTreeMap<StateId, u64> = kept.iter().copied().zip(0..).collect();
    let transitions = a
        .transitions()
        .filter_map(|(s, e, t)| Some((*new.get(&s)?, e.label().into(), *new.get(&t)?)));
    Automaton::from_triples(
        new.len() as u64,
        a.marked_states().filter_map(|s| new.get(&s).copied()),
        transitions,
    )
    .unwrap()
}

/// Sweeps the whole meet until nothing changes.
pub fn supcon(plant: &Automaton, spec: &Automaton) -> Automaton {
    let Product { tuples, automaton: meet } = product(&[plant, spec], false);
    let mut kept: BTreeSet<StateId> = meet.states().collect();
    loop {
        let follows = |s: StateId, e: Event| {
            e.is_controllable() || meet.step(s, e).is_some_and(|t| kept.contains(&t))
        };
        let controllable = kept
            .iter()
            .copied()
            .filter(|&s| plant.outgoing(tuples[s.index()][0]).all(|(e, _)| follows(s, e)));
        let next = reachable(&meet, &coreachable(&meet, &controllable.collect()));
        if next == kept {
            return restrict(&meet, &kept);
        }
        kept = next;
    }
}

/// The state that `string` leads to.
pub fn after(automaton: &Automaton, string: &[Event]) -> Option<StateId> {
    string.iter().try_fold(automaton.states().next()?, |state, &event| automaton.step(state, event))
}

/// The length of the shortest string on which the closed or marked languages differ.
pub fn shortest_difference(a: &Automaton, b: &Automaton) -> Option<usize> {
    let mut layer = BTreeSet::from([(a.states().next(), b.states().next())]);
    (0..=(a.state_count() + 1) * (b.state_count() + 1)).find(|_| {
        let differs =
            layer.iter().any(|&(x, y)| x.map(|x| a.is_marked(x)) != y.map(|y| b.is_marked(y)));
        let steps = layer.iter().flat_map(|&(x, y)| {
            (0..8)
                .map(Event::from)
                .map(move |e| (x.and_then(|x| a.step(x, e)), y.and_then(|y| b.step(y, e))))
        });
        layer = steps.collect();
        differs
    })
}

/// The number of classes of reachable states, by Moore's refinement.
pub fn minimal_size(a: &Automaton) -> usize {
    let states = reachable(a, &a.states().collect());
    let mut class: BTreeMap<StateId, usize> = states.iter().map(|&s| (s, 0)).collect();
    for _ in 0..=states.len() {
        let signature = |s: StateId| {
            (
                a.is_marked(s),
                a.output(s),
                a.outgoing(s).map(|(e, t)| (e, class[&t])).collect::<Vec<_>>(),
            )
        };
        let signatures: Vec<_> = states.iter().map(|&s| signature(s)).collect();
        class = states
            .iter()
            .zip(&signatures)
            .map(|(&s, own)| (s, signatures.iter().position(|other| other == own).unwrap()))
            .collect();
    }
    class.values().collect::<BTreeSet<_>>().len()
}

/// Tries every renumbering that keeps state 0.
pub fn isomorphic(a: &Automaton, b: &Automaton) -> bool {
    fn extend(a: &Automaton, b: &Automaton, map: &mut Vec<StateId>) -> bool {
        if map.len() == a.state_count() {
            let row = |s: StateId| a.outgoing(s).map(|(e, t)| (e, map[t.index()]));
            return a.states().zip(map.iter()).all(|(s, &t)| {
                (a.is_marked(s), a.output(s)) == (b.is_marked(t), b.output(t))
                    && row(s).eq(b.outgoing(t))
            });
        }
        let free: Vec<StateId> =
            b.states().filter(|t| !map.contains(t) && (t.index() == 0) == map.is_empty()).collect();
        free.into_iter().any(|t| {
            map.push(t);
            let found = extend(a, b, map);
            map.pop();
            found
        })
    }
    a.state_count() == b.state_count() && extend(a, b, &mut Vec::new())
}

/// The automaton of all that `start` reaches, breadth-first, and what its states stand for.
pub fn explore<S: Ord + Clone>(
    start: Option<S>,
    steps: impl Fn(&S) -> Vec<(Event, S)>,
    is_marked: impl Fn(&S) -> bool,
    output: impl Fn(&S) -> u16,
) -> (Automaton, Vec<S>) {
    let mut states = Vec::from_iter(start);
    let mut numbers: BTreeMap<S, u64> = states.iter().cloned().zip(0..).collect();
    let mut transitions = Vec::new();
    let mut at = 0;
    while let Some(state) = states.get(at).cloned() {
        for (event, next) in BTreeSet::from_iter(steps(&state)) {
            let target = *numbers.entry(next.clone()).or_insert(states.len() as u64);
            states.extend((target == states.len() as u64).then_some(next));
            transitions.push((at as u64, event, target));
        }
        at += 1;
    }
    let mut builder = tctkit_automata::Builder::new(states.len() as u64).unwrap();
    for (number, state) in (0..).zip(&states) {
        if is_marked(state) {
            builder.mark(number).unwrap();
        }
        if output(state) != 0 {
            builder.vocalize(number, output(state).into()).unwrap();
        }
    }
    for (source, event, target) in transitions {
        builder.transition(source, event.label().into(), target).unwrap();
    }
    (builder.finish(), states)
}

/// All that `set` reaches by `null` events.
pub fn hidden_closure(a: &Automaton, null: &[Event], set: BTreeSet<StateId>) -> BTreeSet<StateId> {
    grow(set, |set| {
        set.iter()
            .flat_map(|&s| a.outgoing(s))
            .filter(|(e, _)| null.contains(e))
            .map(|(_, t)| t)
            .collect()
    })
}

/// All that `set` reaches by `event` and then `null` events.
pub fn seen_step(
    a: &Automaton,
    null: &[Event],
    set: &BTreeSet<StateId>,
    event: Event,
) -> BTreeSet<StateId> {
    hidden_closure(
        a,
        null,
        set.iter()
            .flat_map(|&s| a.outgoing(s))
            .filter(|&(e, _)| e == event)
            .map(|(_, t)| t)
            .collect(),
    )
}
