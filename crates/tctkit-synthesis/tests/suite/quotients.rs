//! Uncertmod, Supqc and Natobs, against twins that follow the definitions.

use fastrand::Rng;
use std::collections::BTreeSet;
use tctkit_automata::{Automaton, Event, StateId};
use tctkit_synthesis::*;
use tctkit_testing::{budget, naive, random};

fn cases() -> impl Iterator<Item = (u64, Automaton, Vec<Event>)> {
    (0..600).map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let automaton = random::observed(rng).0;
        (seed, automaton, (0..8).filter(|_| rng.bool()).map(Event::from).collect())
    })
}

/// For each state, the least of its cell.
fn cells(a: &Automaton, null: &[Event], strength: Strength) -> Vec<usize> {
    let mut cells = vec![0; a.state_count()];
    for _ in 0..=a.state_count() {
        let signature = |state: StateId| {
            let near = naive::hidden_closure(a, null, [state].into());
            let marked = near.iter().copied().filter(|&s| a.is_marked(s)).collect();
            let seen = a
                .alphabet()
                .iter()
                .filter(|e| !null.contains(e))
                .map(|&e| naive::seen_step(a, null, &near, e));
            let sets =
                seen.chain([marked]).chain((strength == Strength::Strong).then(|| near.clone()));
            sets.map(|set| set.iter().map(|s| cells[s.index()]).collect::<BTreeSet<_>>())
                .collect::<Vec<_>>()
        };
        let signatures: Vec<_> = a.states().map(signature).collect();
        cells = signatures
            .iter()
            .map(|own| signatures.iter().position(|other| other == own).unwrap())
            .collect();
    }
    cells
}

fn quotient(a: &Automaton, null: &[Event], strength: Strength) -> Automaton {
    let cells = cells(a, null, strength);
    let least = BTreeSet::from_iter(cells.iter().copied());
    let cell = |state: StateId| least.range(..cells[state.index()]).count() as u64;
    let kept = a.transitions().filter(|(s, e, t)| !null.contains(e) || cell(*s) != cell(*t));
    let triples = kept.map(|(s, e, t)| {
        (cell(s), if null.contains(&e) { Event::SILENT } else { e }.label().into(), cell(t))
    });
    Automaton::from_triples(least.len() as u64, a.marked_states().map(cell), triples).unwrap()
}

/// Feng and Wonham's extension of `image`.
fn extension(a: &Automaton, mut image: BTreeSet<Event>) -> BTreeSet<Event> {
    loop {
        let outside = |image: &BTreeSet<Event>| {
            Vec::from_iter(a.alphabet().iter().copied().filter(|e| !image.contains(e)))
        };
        let reduced = quotient(a, &outside(&image), Strength::Plain);
        if reduced.nondeterminism().is_none() && !reduced.alphabet().contains(&Event::SILENT) {
            return image;
        }
        let cells = cells(a, &outside(&image), Strength::Plain);
        let cell = |state: StateId| cells[state.index()];
        let seen = image.clone();
        image.extend(a.transitions().filter(|&(s, _, t)| cell(s) != cell(t)).map(|(_, e, _)| e));

        // Two states of a cell that an image event takes to different cells.
        let steps = || a.transitions().filter(|(_, e, _)| seen.contains(e));
        let forks: Vec<(StateId, StateId)> = steps()
            .flat_map(|(s, e, t)| {
                steps()
                    .filter(move |&(r, f, u)| e == f && cell(s) == cell(r) && cell(t) != cell(u))
                    .map(move |(r, ..)| (s, r))
            })
            .collect();
        let inside = a.transitions().filter(|&(s, e, _)| {
            !image.contains(&e) && forks.iter().any(|fork| cell(fork.0) == cell(s))
        });
        let mut candidates: BTreeSet<Event> = inside.map(|(_, e, _)| e).collect();
        for event in candidates.clone() {
            let hidden: Vec<Event> = outside(&image)
                .into_iter()
                .filter(|e| *e == event || !candidates.contains(e))
                .collect();
            if forks
                .iter()
                .all(|&(s, r)| !naive::hidden_closure(a, &hidden, [s].into()).contains(&r))
            {
                candidates.remove(&event);
            }
        }
        image.extend(candidates);
    }
}

/// Whether whatever can be seen to follow a string can follow each of its lookalikes.
fn is_observer(a: &Automaton, null: &[Event]) -> bool {
    let future = |state: StateId| {
        let steps = |set: &BTreeSet<StateId>| {
            let seen = a.alphabet().iter().filter(|e| !null.contains(e));
            seen.map(|&e| (e, naive::seen_step(a, null, set, e)))
                .filter(|(_, next)| !next.is_empty())
                .collect()
        };
        naive::explore(
            Some(naive::hidden_closure(a, null, [state].into())),
            steps,
            |set| set.iter().any(|&s| a.is_marked(s)),
            |_| 0,
        )
    };
    let language = |state| bfs(&minstate(&future(state).0).unwrap()).unwrap();
    a.states()
        .take(1)
        .flat_map(|start| future(start).1)
        .all(|set| set.iter().all(|&s| language(s) == language(*set.first().unwrap())))
}

#[test]
fn uncertmod_is_the_definition() {
    for (seed, a, null) in cases() {
        let steps = |set: &BTreeSet<StateId>| {
            let events = set.iter().flat_map(|&s| a.outgoing(s)).map(|(e, _)| e);
            events
                .map(|e| {
                    (
                        e,
                        if null.contains(&e) {
                            set.clone()
                        } else {
                            naive::seen_step(&a, &null, set, e)
                        },
                    )
                })
                .collect()
        };
        let start = a.states().next().map(|s| naive::hidden_closure(&a, &null, [s].into()));
        let (twin, _) =
            naive::explore(start, steps, |set| set.iter().any(|&s| a.is_marked(s)), |_| 0);
        let hides = a.alphabet().iter().any(|e| null.contains(e));
        assert_eq!(
            &uncertmod(&a, &null, &budget()).unwrap(),
            if hides { &twin } else { &a },
            "{seed}"
        );
    }
}

#[test]
fn supqc_is_the_definition() {
    let mut merged = 0;
    for (seed, a, null) in cases() {
        for strength in [Strength::Plain, Strength::Strong] {
            let found = supqc(&a, &null, strength, &budget()).unwrap().automaton;
            assert_eq!(found, quotient(&a, &null, strength), "{seed}");
            merged += usize::from(found.state_count() < a.state_count());
        }
    }
    assert!(merged > 200, "{merged}");
}

#[test]
fn natobs_is_the_definition_and_an_observer() {
    let mut grown = 0;
    for (seed, a, start) in cases() {
        let found = natobs(&a, &start, &budget()).unwrap();
        assert_eq!(
            found.image,
            Vec::from_iter(extension(&a, start.iter().copied().collect())),
            "{seed}"
        );
        let null: Vec<Event> =
            a.alphabet().iter().copied().filter(|e| !found.image.contains(e)).collect();
        assert_eq!(found.automaton, quotient(&a, &null, Strength::Plain), "{seed}");
        assert!(is_observer(&a, &null), "{seed}");
        grown += usize::from(found.image != start);
    }
    assert!(grown > 200, "{grown}");
}
