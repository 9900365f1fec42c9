//! Synthesis under partial observation, against twins that follow the definitions, and its theorems.

use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};
use tctkit_automata::{Automaton, Event, StateId};
use tctkit_synthesis::*;
use tctkit_testing::{budget, naive, random};

const CASES: u64 = 600;

fn cases() -> impl Iterator<Item = (u64, Automaton, Automaton, Vec<Event>)> {
    (0..CASES).map(|seed| {
        let (plant, spec, null) = random::observed(&mut Rng::with_seed(seed));
        (seed, plant, spec, null)
    })
}

fn minimal(automaton: &Automaton) -> Automaton {
    bfs(&minstate(&trim(automaton).unwrap()).unwrap()).unwrap()
}

fn legal(plant: &Automaton, spec: &Automaton) -> Automaton {
    minimal(&naive::product(&[plant, spec], false).automaton)
}

/// A string of the ambient language: where it is in the plant, and in the candidate if it is in that.
type Lookalike = (StateId, Option<StateId>);

/// The part of `candidate` that `allows` and `marks` leave, each being asked about the lookalikes of
/// a string in `ambient`, which lies within the plant.
fn cut(
    [plant, ambient, candidate]: [&Automaton; 3],
    null: &[Event],
    allows: impl Fn(&[Lookalike], Option<Event>) -> bool,
    marks: impl Fn(&[Lookalike]) -> bool,
) -> Automaton {
    let start = StateId::INITIAL;
    let (all, triples) = naive::explore(
        (!candidate.is_empty()).then_some((start, start, Some(start))),
        |&(a, g, c)| {
            ambient
                .outgoing(a)
                .map(|(e, t)| {
                    (e, (t, plant.step(g, e).unwrap(), c.and_then(|c| candidate.step(c, e))))
                })
                .collect()
        },
        |_| false,
        |_| 0,
    );
    let lookalikes = |set: &BTreeSet<StateId>| -> Vec<Lookalike> {
        set.iter().map(|s| (triples[s.index()].1, triples[s.index()].2)).collect()
    };
    let first = naive::hidden_closure(&all, null, all.states().take(1).collect());
    let (result, _) = naive::explore(
        Some((start, first)).filter(|(_, set)| !set.is_empty() && allows(&lookalikes(set), None)),
        |(c, set)| {
            let seen = |e| {
                if null.contains(&e) { set.clone() } else { naive::seen_step(&all, null, set, e) }
            };
            let steps = candidate.outgoing(*c).map(|(e, t)| (e, (t, seen(e))));
            steps
                .filter(|(e, (_, next))| {
                    allows(&lookalikes(set), Some(*e)) && allows(&lookalikes(next), None)
                })
                .collect()
        },
        |(c, set)| candidate.is_marked(*c) && marks(&lookalikes(set)),
        |_| 0,
    );
    minimal(&result)
}

fn marks_all(plant: &Automaton, candidate: &Automaton, lookalikes: &[Lookalike]) -> bool {
    lookalikes
        .iter()
        .all(|&(g, c)| !plant.is_marked(g) || c.is_some_and(|c| candidate.is_marked(c)))
}

fn normal(
    plant: &Automaton,
    candidate: &Automaton,
    null: &[Event],
    closure_too: bool,
) -> Automaton {
    let allows = |all: &[Lookalike], _| !closure_too || all.iter().all(|(_, c)| c.is_some());
    cut([plant, plant, candidate], null, allows, |all| marks_all(plant, candidate, all))
}

fn fixpoint(mut current: Automaton, round: impl Fn(&Automaton) -> Automaton) -> Automaton {
    loop {
        let next = minimal(&round(&current));
        if next == current {
            return next;
        }
        current = next;
    }
}

fn relatively_observable(plant: &Automaton, ambient: &Automaton, null: &[Event]) -> Automaton {
    fixpoint(ambient.clone(), |candidate| {
        let follows = |&(g, c): &Lookalike, e| {
            plant.step(g, e).is_none() || c.and_then(|c| candidate.step(c, e)).is_some()
        };
        let allows = |all: &[Lookalike], event: Option<Event>| {
            event.is_none_or(|e| all.iter().all(|one| follows(one, e)))
        };
        cut([plant, ambient, candidate], null, allows, |all| marks_all(plant, candidate, all))
    })
}

fn is_controllable(plant: &Automaton, candidate: &Automaton) -> bool {
    minimal(&naive::supcon(plant, candidate)) == minimal(candidate)
}

/// Each (state of the specification, event or mark) that a lookalike has and it lacks.
fn failures(
    plant: &Automaton,
    spec: &Automaton,
    null: &[Event],
    strength: Strength,
) -> Vec<(StateId, Option<Event>)> {
    let naive::Product { tuples, automaton: both } = naive::product(&[plant, spec], false);
    let image = project(spec, null, &budget()).unwrap();
    let first = naive::hidden_closure(&both, null, both.states().take(1).collect());
    let (_, views) = naive::explore(
        (!both.is_empty()).then_some((first, StateId::INITIAL)),
        |(set, at)| {
            let steps =
                image.outgoing(*at).map(|(e, t)| (e, (naive::seen_step(&both, null, set, e), t)));
            steps.filter(|(_, (next, _))| !next.is_empty()).collect()
        },
        |_| false,
        |_| 0,
    );
    let mut classes: BTreeMap<usize, BTreeSet<StateId>> = BTreeMap::new();
    for (number, (set, at)) in views.into_iter().enumerate() {
        classes
            .entry(if strength == Strength::Strong { at.index() } else { number })
            .or_default()
            .extend(set);
    }
    let mut found = BTreeSet::new();
    for class in classes.values() {
        for (&has, &lacks) in class.iter().flat_map(|a| class.iter().map(move |b| (a, b))) {
            let [g, k] = tuples[lacks.index()][..] else { unreachable!() };
            let refused = both
                .outgoing(has)
                .filter(|&(e, _)| plant.step(g, e).is_some() && spec.step(k, e).is_none());
            found.extend(refused.map(|(e, _)| (k, Some(e))));
            found.extend(
                (both.is_marked(has) && plant.is_marked(g) && !spec.is_marked(k))
                    .then_some((k, None)),
            );
        }
    }
    found.into_iter().collect()
}

fn assert_mixed(count: usize) {
    assert!((60..CASES as usize - 60).contains(&count), "{count} of the cases are of one kind");
}

#[test]
fn supnorm_is_the_definition() {
    let mut proper = 0;
    for (seed, plant, spec, null) in cases() {
        let found = supnorm(&plant, &spec, &null, &budget()).unwrap().automaton;
        assert_eq!(found, normal(&plant, &legal(&plant, &spec), &null, false), "{seed}");
        proper += usize::from(found != legal(&plant, &spec));
    }
    assert_mixed(proper);
}

#[test]
fn supscop_is_the_definition_and_is_controllable_normal_and_observable() {
    let mut nonempty = 0;
    for (seed, plant, spec, null) in cases() {
        let found = supscop(&plant, &spec, &null, &budget()).unwrap().automaton;
        let twin = fixpoint(legal(&plant, &spec), |candidate| {
            normal(&plant, &naive::supcon(&plant, candidate), &null, true)
        });
        assert_eq!(found, twin, "{seed}");
        assert!(is_controllable(&plant, &found), "{seed}");
        assert_eq!(normal(&plant, &found, &null, true), found, "{seed}");
        assert_eq!(failures(&plant, &found, &null, Strength::Plain), [], "{seed}");
        nonempty += usize::from(!found.is_empty());
    }
    assert_mixed(nonempty);
}

#[test]
fn suprobs_is_the_definition() {
    let mut proper = 0;
    for (seed, plant, spec, null) in cases() {
        let found = suprobs(&plant, &spec, &null, &budget()).unwrap().automaton;
        assert_eq!(
            minimal(&found),
            relatively_observable(&plant, &legal(&plant, &spec), &null),
            "{seed}"
        );
        assert_eq!(trim(&found).unwrap(), found, "{seed}");
        proper += usize::from(minimal(&found) != legal(&plant, &spec));
    }
    assert_mixed(proper);
}

#[test]
fn supconrobs_is_the_definition_and_is_controllable_observable_and_above_supscop() {
    let mut larger = 0;
    for (seed, plant, spec, null) in cases() {
        let found = supconrobs(&plant, &spec, &null, &budget()).unwrap().automaton;
        let round = |latest: &Automaton| {
            naive::supcon(&plant, &relatively_observable(&plant, latest, &null))
        };
        assert_eq!(
            minimal(&found),
            fixpoint(minimal(&naive::supcon(&plant, &spec)), round),
            "{seed}"
        );
        assert!(is_controllable(&plant, &found), "{seed}");
        assert_eq!(failures(&plant, &found, &null, Strength::Plain), [], "{seed}");
        let normal = supscop(&plant, &spec, &null, &budget()).unwrap().automaton;
        assert_eq!(legal(&found, &normal), normal, "{seed}");
        larger += usize::from(minimal(&found) != normal);
    }
    assert!(larger > 10, "{larger}");
}

#[test]
fn observ_is_the_definition_and_its_witness_holds() {
    let mut observable = 0;
    for (seed, plant, spec, null) in cases() {
        for strength in [Strength::Plain, Strength::Strong] {
            let mut found =
                observ_failures(&plant, &spec, &null, strength, &budget()).unwrap().failures;
            found.sort();
            assert_eq!(found, failures(&plant, &spec, &null, strength), "{seed}");
            let confusion = observ(&plant, &spec, &null, strength, &budget()).unwrap();
            assert_eq!(confusion.is_none(), found.is_empty(), "{seed}");
            let Some(Confusion { refusing, allowing, event, .. }) = confusion else {
                observable += usize::from(strength == Strength::Plain);
                continue;
            };
            let seen = |string: &[Event]| {
                string.iter().copied().filter(|e| !null.contains(e)).collect::<Vec<_>>()
            };
            assert!(strength == Strength::Strong || seen(&refusing) == seen(&allowing), "{seed}");
            let has = |automaton: &Automaton, string: &[Event]| {
                let state = naive::after(automaton, string).unwrap();
                event.map_or(automaton.is_marked(state), |event| {
                    automaton.step(state, event).is_some()
                })
            };
            assert!(
                has(&plant, &allowing)
                    && has(&spec, &allowing)
                    && has(&plant, &refusing)
                    && !has(&spec, &refusing),
                "{seed}"
            );
        }
    }
    assert_mixed(observable);
}

#[test]
fn an_empty_result_names_the_requirement_that_emptied_it() {
    let mut named = BTreeSet::new();
    for (seed, plant, spec, null) in cases() {
        let legal = legal(&plant, &spec);
        let controllable = !naive::supcon(&plant, &spec).is_empty();
        let normal =
            !fixpoint(legal.clone(), |candidate| normal(&plant, candidate, &null, true)).is_empty();
        let (name, holds) = match supscop(&plant, &spec, &null, &budget()).unwrap().emptied_by {
            None => continue,
            Some(Requirement::Marking) => ("marking", legal.is_empty()),
            Some(Requirement::Controllability(_)) => {
                ("controllability", !legal.is_empty() && !controllable)
            }
            Some(Requirement::Normality) => ("normality", controllable && !normal),
            Some(_) => ("both", controllable && normal),
        };
        assert!(holds, "{seed}: {name}");
        named.insert(name);
    }
    assert!(named.len() >= 3, "{named:?}");
}
