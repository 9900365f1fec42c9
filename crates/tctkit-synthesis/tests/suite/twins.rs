//! The procedures against their naive twins, on seeded random automata.

use fastrand::Rng;
use std::ops::ControlFlow;
use tctkit_automata::{Automaton, Event};
use tctkit_synthesis::*;
use tctkit_testing::{automaton, budget, naive, random, size};

fn seeds(count: u64) -> impl Iterator<Item = (u64, Rng)> {
    (0..count).map(|seed| (seed, Rng::with_seed(seed)))
}

#[test]
fn products_are_the_naive_ones() {
    for (seed, mut rng) in seeds(600) {
        let operands: Vec<Automaton> =
            (0..rng.usize(2..4)).map(|_| random::automaton(&mut rng)).collect();
        let operands: Vec<&Automaton> = operands.iter().collect();
        assert_eq!(
            meet(&operands, &budget()).unwrap(),
            naive::product(&operands, false).automaton,
            "seed {seed}"
        );
        assert_eq!(
            sync(&operands, &budget()).unwrap(),
            naive::product(&operands, true).automaton,
            "seed {seed}"
        );
    }
}

#[test]
fn products_work_past_one_word_of_states_and_of_events() {
    // Forty rings of five states pass a token along, over 200 events.
    let ring = |n: u64| {
        automaton(
            5,
            &[0],
            &[
                (0, 4 * n, 1),
                (1, 4 * n + 1, 2),
                (2, 4 * n + 2, 3),
                (3, 4 * n + 3, 4),
                (4, 4 * n + 4, 4),
            ],
        )
    };
    let mut rings: Vec<Automaton> = (0..40).map(ring).collect();
    // And one component is too large for tables.
    rings.push(
        Automaton::from_triples(40_000, [0], [(0, 1, 39_999), (39_999, 5, 7), (7, 999, 0)])
            .unwrap(),
    );
    let rings: Vec<&Automaton> = rings.iter().collect();
    let product = sync(&rings, &budget()).unwrap();
    assert!(product.state_count() > 160);
    assert_eq!(product, naive::product(&rings, true).automaton);
}

#[test]
fn supcon_is_the_naive_fixpoint_in_both_numberings() {
    let mut nonempty = 0;
    for (seed, mut rng) in seeds(1500) {
        let plant =
            if seed % 3 == 0 { random::maze(&mut rng) } else { random::automaton(&mut rng) };
        let spec = if seed % 6 == 0 { allevents(&plant).unwrap() } else { random::spec(&mut rng) };
        let expected = naive::supcon(&plant, &spec);
        let found = supcon(&plant, &spec, Numbering::Tct, &budget()).unwrap();
        assert_eq!(found.automaton, expected, "seed {seed}");
        assert_eq!(
            supcon(&plant, &spec, Numbering::BreadthFirst, &budget()).unwrap().automaton,
            naive::product(&[&expected], false).automaton
        );
        assert_eq!(found.trouble.is_some(), expected.is_empty());
        nonempty += usize::from(!expected.is_empty());
        let whole = naive::product(&[&plant, &spec], false).automaton;
        match found.trouble {
            Some(Counterexample::Forbidden { mut after, event }) => {
                assert!(
                    naive::after(&whole, &after).is_some() && !event.is_controllable(),
                    "seed {seed}"
                );
                after.push(event);
                assert!(
                    naive::after(&plant, &after).is_some() && naive::after(&spec, &after).is_none(),
                    "seed {seed}"
                );
            }
            Some(Counterexample::Blocking { after }) => {
                let state = naive::after(&whole, &after).unwrap();
                assert!(
                    !naive::coreachable(&whole, &whole.states().collect()).contains(&state),
                    "seed {seed}"
                );
            }
            other => assert_eq!(other.is_some(), whole.is_empty()),
        }
    }
    assert!(nonempty > 600, "{nonempty}");
}

#[test]
fn synthesis_from_components_is_sync_then_supcon() {
    let mut nonempty = 0;
    for (seed, mut rng) in seeds(800) {
        let shifted = |rng: &mut Rng, automaton: Automaton| {
            let shift = 2 * rng.u16(..3);
            relabel(
                &automaton,
                &(0..6).map(|e| (Event::from(e), Event::from(e + shift))).collect(),
                &budget(),
            )
            .unwrap()
        };
        let parts = [random::automaton, random::spec, random::spec, random::spec].map(|make| {
            let part = make(&mut rng);
            shifted(&mut rng, part)
        });
        let (plants, specs) = ([&parts[0], &parts[1]], [&parts[2], &parts[3]]);
        let plant = naive::product(&plants, true).automaton;
        let spec =
            naive::product(&[specs[0], specs[1], &allevents(&plant).unwrap()], true).automaton;
        let expected =
            bfs(&supcon(&plant, &spec, Numbering::Tct, &budget()).unwrap().automaton).unwrap();
        assert_eq!(
            supcon_components(&plants, &specs, &budget()).unwrap().automaton,
            expected,
            "seed {seed}"
        );
        nonempty += usize::from(expected.state_count() > 1);
    }
    assert!(nonempty > 100, "{nonempty}");
}

#[test]
fn minstate_keeps_the_languages_and_is_minimal() {
    for (seed, mut rng) in seeds(600) {
        let whole = naive::product(&[&random::automaton(&mut rng), &random::spec(&mut rng)], true)
            .automaton;
        let minimal = minstate(&whole).unwrap();
        assert_eq!(minimal.state_count(), naive::minimal_size(&whole), "seed {seed}");
        assert_eq!(difference(&whole, &minimal, &budget()).unwrap(), None, "seed {seed}");
    }
}

#[test]
fn witnesses_of_difference_are_true_and_shortest() {
    for (seed, mut rng) in seeds(1000) {
        let a = random::automaton(&mut rng);
        let b = if rng.bool() {
            meet(&[&a, &random::spec(&mut rng)], &budget()).unwrap()
        } else {
            random::automaton(&mut rng)
        };
        let found = difference(&a, &b, &budget()).unwrap();
        assert_eq!(
            found.as_ref().map(|found| found.witness.len()),
            naive::shortest_difference(&a, &b),
            "seed {seed}"
        );
        if let Some(Difference { witness, side, marking, .. }) = found {
            let [has, lacks] = if side == Side::First { [&a, &b] } else { [&b, &a] };
            let [has, lacks] = [has, lacks]
                .map(|side| naive::after(side, &witness).map(|state| side.is_marked(state)));
            assert!(
                if marking {
                    (has, lacks) == (Some(true), Some(false))
                } else {
                    has.is_some() && lacks.is_none()
                },
                "seed {seed}"
            );
        }
    }
}

#[test]
fn isomorph_agrees_with_trying_every_renumbering() {
    let mut answers = [0, 0];
    for (seed, mut rng) in seeds(3000) {
        // One event and few markers leave most states unreachable and alike.
        let mut make = |size: u64| {
            let transitions: Vec<_> =
                (0..size).map(|s| (s, 1, rng.u64(..2 * size))).filter(|t| t.2 < size).collect();
            automaton(size, &[0], &transitions)
        };
        let (a, other) = (make(2 + seed % 5), make(2 + seed % 5));
        let b = if seed % 2 == 0 { random::renumbered(&a, &mut rng) } else { other };
        let expected = naive::isomorphic(&a, &b);
        answers[usize::from(expected)] += 1;
        match isomorph(&a, &b).unwrap() {
            Isomorphism::Found(_) => assert!(expected, "seed {seed}"),
            Isomorphism::Split(x, y) => {
                let [in_a, in_b] =
                    [&a, &b].map(|side| naive::after(side, &x) == naive::after(side, &y));
                assert!(!expected && in_a != in_b, "seed {seed}");
            }
            _ => assert!(!expected, "seed {seed}"),
        }
    }
    assert!(answers.iter().all(|&count| count > 1000), "{answers:?}");
}

#[test]
fn isomorph_backtracks_over_unreachable_cycles() {
    let cycles = |lengths: &[u64]| {
        let starts = lengths
            .iter()
            .scan(1, |next, &length| Some((std::mem::replace(next, *next + length), length)));
        let transitions: Vec<_> = starts
            .flat_map(|(first, length)| {
                (0..length).map(move |s| (first + s, 1, first + (s + 1) % length))
            })
            .collect();
        automaton(transitions.len() as u64 + 1, &[0], &transitions)
    };
    assert!(matches!(
        isomorph(&cycles(&[2, 4, 3]), &cycles(&[3, 2, 4])),
        Ok(Isomorphism::Found(_))
    ));
    assert_eq!(isomorph(&cycles(&[3, 3, 2]), &cycles(&[3, 5])), Ok(Isomorphism::Unreachable));
}

#[test]
fn reduction_and_localization_keep_the_control_action() {
    for (seed, mut rng) in seeds(400) {
        let agents = [random::automaton(&mut rng), random::spec(&mut rng)];
        let plant = naive::product(&[&agents[0], &agents[1]], true).automaton;
        let supervisor =
            supcon(&plant, &random::spec(&mut rng), Numbering::Tct, &budget()).unwrap().automaton;
        let reduced = supreduce(&plant, &supervisor, &budget()).unwrap();
        assert!(
            reduced.lower_bound <= size(&reduced.automaton).0
                && size(&reduced.automaton).0 <= size(&supervisor).0
        );
        let same = |operands: &[&Automaton], sync| {
            difference(&naive::product(operands, sync).automaton, &supervisor, &budget()).unwrap()
        };
        assert_eq!(same(&[&plant, &reduced.automaton], false), None, "seed {seed}");
        let local = localize(&plant, &supervisor, &[&agents[0], &agents[1]], &budget()).unwrap();
        assert_eq!(same(&[&plant, &local[0], &local[1]], true), None, "seed {seed}");
    }
}

#[test]
fn a_budget_limits_and_interrupts() {
    let ring = |n: u64, event| {
        Automaton::from_triples(n, [0], (0..n).map(|s| (s, event, (s + 1) % n))).unwrap()
    };
    let rings = [&ring(100, 1), &ring(100, 3)];
    assert!(sync(&rings, &budget().with_max_states(10_000)).is_ok());
    assert!(matches!(
        sync(&rings, &budget().with_max_states(9_999)),
        Err(Error::StateLimit { reached: 10_000, limit: 9_999, .. })
    ));
    assert_eq!(
        sync(&rings, &budget().with_progress(|_| ControlFlow::Break(()))),
        Err(Error::Interrupted)
    );
}

#[test]
fn minstate_merges_two_long_chains_that_only_their_ends_tell_apart() {
    let chain = |first: u64| (first..first + 99).map(|state| (state, 0, state + 1));
    let triples = chain(1).chain(chain(101)).chain([(0, 1, 1), (0, 3, 101)]);
    let forked = tctkit_automata::Automaton::from_triples(201, [100, 200], triples).unwrap();
    assert_eq!(minstate(&forked).unwrap().state_count(), 101);
}
