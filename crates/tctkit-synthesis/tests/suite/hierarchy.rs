//! Hierarchy and forcing, against twins that follow the definitions.

use fastrand::Rng;
use std::collections::BTreeSet;
use tctkit_automata::{Automaton, Event, StateId};
use tctkit_synthesis::*;
use tctkit_testing::{budget, naive, random};

fn cases() -> impl Iterator<Item = (u64, Automaton, Rng)> {
    (0..600).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        (seed, random::vocal(&mut rng), rng)
    })
}

fn output(a: &Automaton, state: StateId) -> u16 {
    a.output(state).unwrap_or(0)
}

fn canonical(a: &Automaton) -> Automaton {
    bfs(&minstate(a).unwrap()).unwrap()
}

/// Each state split by whether a controllable event came since the last output, with that digit
/// after the output that `plain` gives it.
fn split(a: &Automaton, plain: impl Fn(StateId) -> u16) -> Automaton {
    let steps = |&(s, controlled): &(StateId, bool)| {
        a.outgoing(s)
            .map(|(e, t)| (e, (t, e.is_controllable() || controlled && plain(s) == 0)))
            .collect()
    };
    let digit = |&(s, controlled): &(StateId, bool)| {
        if plain(s) == 0 { 0 } else { 10 * plain(s) + u16::from(controlled) }
    };
    naive::explore(Some((StateId::INITIAL, false)), steps, |&(s, _)| a.is_marked(s), digit).0
}

fn plain(a: &Automaton, state: StateId) -> u16 {
    if output(a, state) > 99 { output(a, state) / 10 } else { output(a, state) }
}

/// The vocal states that can come next after a silent `state`, by events that are `allowed`.
fn next_vocal(a: &Automaton, state: StateId, allowed: fn(Event) -> bool) -> BTreeSet<StateId> {
    let steps =
        |&s: &StateId| a.outgoing(s).filter(|&(e, _)| output(a, s) == 0 && allowed(e)).collect();
    naive::explore(Some(state), steps, |_| false, |_| 0)
        .1
        .into_iter()
        .filter(|&s| output(a, s) != 0)
        .collect()
}

fn ambiguous(a: &Automaton) -> BTreeSet<StateId> {
    let entered = a
        .transitions()
        .filter(|&(_, e, t)| e.is_controllable() && output(a, t) == 0)
        .map(|(.., t)| t);
    entered
        .filter(|&s| {
            !next_vocal(a, s, |e| !e.is_controllable()).is_empty()
                && next_vocal(a, s, |_| true).len() > 1
        })
        .collect()
}

/// Whether each output is odd exactly when a controllable event came since the one before.
fn is_consistent(a: &Automaton) -> bool {
    canonical(&split(a, |s| output(a, s) / 10)) == canonical(a)
}

#[test]
fn vocalize_is_the_definition() {
    for (seed, a, mut rng) in cases() {
        let mut outputs = Vec::new();
        for (state, event, _) in a.transitions() {
            let entry = Vocalization {
                source: (rng.u8(..4) > 0).then_some(state),
                event,
                output: rng.choice([0, 10, 11, 20]).unwrap(),
            };
            outputs.extend((rng.u8(..4) == 0).then_some(entry));
        }
        let given = |s, e| {
            outputs
                .iter()
                .rfind(|o| o.event == e && o.source.is_none_or(|source| source == s))
                .map(|o| o.output)
        };
        let (twin, _) = naive::explore(
            Some((StateId::INITIAL, None)),
            |&(s, _)| a.outgoing(s).map(|(e, t)| (e, (t, given(s, e)))).collect(),
            |&(s, _)| a.is_marked(s),
            |&(s, copy)| copy.unwrap_or(output(&a, s)),
        );
        assert_eq!(vocalize(&a, &outputs, &budget()).unwrap(), twin, "{seed}");
    }
}

#[test]
fn outconsis_is_the_definition() {
    for (seed, a, _) in cases() {
        let found = outconsis(&a, &budget()).unwrap();
        assert_eq!(bfs(&found).unwrap(), canonical(&split(&a, |s| plain(&a, s))), "{seed}");
        assert!(is_consistent(&found), "{seed}");
    }
}

#[test]
fn hiconsis_is_the_definition_and_consistent() {
    let mut changed = 0;
    for (seed, a, _) in cases() {
        let mut twin = split(&a, |s| plain(&a, s));
        let fresh = (10..).find(|&new| twin.states().all(|s| plain(&twin, s) != new)).unwrap();
        changed += usize::from(!ambiguous(&twin).is_empty());
        while let states = ambiguous(&twin)
            && !states.is_empty()
        {
            twin = split(&twin, |s| if states.contains(&s) { fresh } else { plain(&twin, s) });
        }
        let [single, multiple] = [NewOutputs::Single, NewOutputs::Multiple]
            .map(|how| hiconsis(&a, how, &budget()).unwrap());
        assert_eq!(bfs(&single).unwrap(), canonical(&twin), "{seed}");
        for found in [single, multiple] {
            assert!(is_consistent(&found) && ambiguous(&found).is_empty(), "{seed}");
            assert_eq!(naive::shortest_difference(&found, &a), None, "{seed}");
        }
    }
    assert!(changed > 50, "{changed}");
}

#[test]
fn higen_is_the_definition() {
    for (seed, a, _) in cases() {
        let silent_steps =
            |&s: &StateId| a.outgoing(s).filter(|&(_, t)| output(&a, t) == 0).collect();
        let closure = |set: Vec<StateId>| -> BTreeSet<StateId> {
            set.into_iter()
                .flat_map(|s| naive::explore(Some(s), silent_steps, |_| false, |_| 0).1)
                .collect()
        };
        let steps = |set: &BTreeSet<StateId>| {
            let heard: Vec<StateId> = set
                .iter()
                .flat_map(|&s| a.outgoing(s))
                .map(|(_, t)| t)
                .filter(|&t| output(&a, t) != 0)
                .collect();
            let like = |t| {
                closure(heard.iter().copied().filter(|&u| output(&a, u) == output(&a, t)).collect())
            };
            heard.iter().map(|&t| (Event::from(output(&a, t)), like(t))).collect()
        };
        let (twin, _) = naive::explore(
            Some(closure(vec![StateId::INITIAL])),
            steps,
            |set| set.iter().any(|&s| a.is_marked(s)),
            |_| 0,
        );
        assert_eq!(bfs(&higen(&a, &budget()).unwrap()).unwrap(), canonical(&twin), "{seed}");
    }
}

#[test]
fn force_is_the_definition() {
    let timeout = Event::from(9);
    let mut forced = 0;
    for (seed, a, mut rng) in cases() {
        let [forcible, preemptible] =
            [(); 2].map(|()| [random::events(&mut rng), random::events(&mut rng)].concat());
        let yields = |e: &Event| preemptible.contains(e) && !forcible.contains(e);
        let is_contested = |s| {
            a.outgoing(s).any(|(e, _)| forcible.contains(&e))
                && a.outgoing(s).any(|(e, _)| yields(&e))
        };
        let steps = |&(s, is_late): &(StateId, bool)| match (is_late, is_contested(s)) {
            (true, _) => a
                .outgoing(s)
                .filter(|(e, _)| !forcible.contains(e))
                .map(|(e, t)| (e, (t, t == s && !yields(&e))))
                .collect(),
            (_, true) => a
                .outgoing(s)
                .filter(|(e, _)| !yields(e))
                .map(|(e, t)| (e, (t, false)))
                .chain([(timeout, (s, true))])
                .collect(),
            _ => a.outgoing(s).map(|(e, t)| (e, (t, false))).collect(),
        };
        let (twin, _) = naive::explore(
            Some((StateId::INITIAL, false)),
            steps,
            |&(s, is_late)| !is_late && a.is_marked(s),
            |&(s, is_late)| if is_late { 0 } else { output(&a, s) },
        );
        assert_eq!(
            bfs(&force(&a, &forcible, &preemptible, timeout).unwrap()).unwrap(),
            twin,
            "{seed}"
        );
        forced += usize::from(twin.alphabet().contains(&timeout));
    }
    assert!(forced > 100, "{forced}");
}
