//! The symbolic engine against the explicit one, and guards against a naive closed loop.

use fastrand::Rng;
use std::collections::{BTreeSet, HashMap};
use tctkit_automata::{Automaton, Event, Guards, StateId};
use tctkit_synthesis::{
    Budget, Counterexample, Engine, Error, nonblocking, selfloop, supcon_components, sync,
    synthesize,
};

const EVENTS: u64 = 10;

fn component(rng: &mut Rng, is_plant: bool) -> Automaton {
    let size = rng.u64(1..5);
    let alphabet: Vec<u64> = (0..EVENTS).filter(|_| rng.u8(..10) < 3).collect();
    let mut transitions = Vec::new();
    for &event in &alphabet {
        let density = match (is_plant, event % 2) {
            _ if rng.u8(..12) == 0 => 0.0,
            (true, 0) => 0.45,
            (false, 0) => 0.9,
            _ => 0.75,
        };
        for source in 0..size {
            transitions.extend((rng.f64() < density).then(|| (source, event, rng.u64(..size))));
        }
    }
    let marked: Vec<u64> = (0..size).filter(|_| rng.u8(..10) < 7).collect();
    let automaton = Automaton::from_triples(size, marked, transitions).unwrap();
    let forbidden: Vec<StateId> = automaton.states().filter(|_| rng.u8(..40) == 0).collect();
    let declared = alphabet.into_iter().map(|label| Event::new(label).unwrap());
    automaton.declaring(declared).with_forbidden(forbidden).unwrap()
}

/// It tracks two of `others` and allows one more event in some of their states, as an exported guard does.
fn dependent(rng: &mut Rng, others: &[Automaton]) -> Automaton {
    let tracked = [0; 2].map(|_| &others[rng.usize(..others.len())]);
    let product = sync(&tracked, &Budget::default()).unwrap();
    let event = Event::new(rng.u64(..EVENTS)).unwrap();
    let looped = selfloop(&product, &[event]).unwrap();
    let kept: Vec<_> =
        looped.transitions().filter(|&(_, other, _)| other != event || rng.u8(..4) > 0).collect();
    let triples =
        kept.iter().map(|(s, e, t)| (s.index() as u64, e.index() as u64, t.index() as u64));
    let size = product.state_count() as u64;
    let marked: Vec<u64> = (0..size).filter(|_| rng.u8(..10) > 0).collect();
    Automaton::from_triples(size, marked, triples)
        .unwrap()
        .declaring(looped.declared_alphabet().to_vec())
}

fn network(rng: &mut Rng) -> [Vec<Automaton>; 2] {
    let mut plants: Vec<_> = (0..rng.usize(1..5)).map(|_| component(rng, true)).collect();
    let mut specs: Vec<_> = (0..rng.usize(..3)).map(|_| component(rng, false)).collect();
    for _ in 0..rng.usize(..3) {
        let dependent = dependent(rng, &[&plants[..], &specs].concat());
        if rng.u8(..4) == 0 { &mut plants } else { &mut specs }.push(dependent);
    }
    [plants, specs]
}

/// An event occurs when every component that has it can do it and its guard is true.
fn closed_loop(components: &[&Automaton], guards: &Guards, never: &BTreeSet<Event>) -> Automaton {
    let events: BTreeSet<Event> =
        components.iter().flat_map(|one| one.declared_alphabet()).copied().collect();
    let mut tuples = vec![vec![StateId::INITIAL; components.len()]];
    let mut numbers = HashMap::from([(tuples[0].clone(), 0)]);
    let mut transitions = Vec::new();
    let mut source = 0;
    while let Some(tuple) = tuples.get(source).cloned() {
        for &event in
            events.difference(never).filter(|&&event| guards.enables(event, &tuple).unwrap())
        {
            let step = |(one, &state): (&&Automaton, &StateId)| match one
                .declared_alphabet()
                .contains(&event)
            {
                true => one.step(state, event),
                false => Some(state),
            };
            if let Some(next) = components.iter().zip(&tuple).map(step).collect::<Option<Vec<_>>>()
            {
                let target = *numbers.entry(next.clone()).or_insert(tuples.len());
                tuples.extend((target == tuples.len()).then_some(next));
                transitions.push((source as u64, event.index() as u64, target as u64));
            }
        }
        source += 1;
    }
    let is_marked =
        |tuple: &[StateId]| components.iter().zip(tuple).all(|(one, &state)| one.is_marked(state));
    let marked = (0..).zip(&tuples).filter(|(_, tuple)| is_marked(tuple)).map(|(at, _)| at);
    Automaton::from_triples(tuples.len() as u64, marked, transitions).unwrap()
}

#[test]
fn every_engine_gives_one_supervisor_and_its_guards_close_the_loop_to_it() {
    let budget = Budget::default();
    let mut kinds: HashMap<&str, usize> = HashMap::new();
    for seed in 0..3000 {
        let [plants, specs] = network(&mut Rng::with_seed(seed));
        let [plants, specs]: [Vec<&Automaton>; 2] =
            [plants.iter().collect(), specs.iter().collect()];
        let expected = supcon_components(&plants, &specs, &budget).unwrap();
        let components = [&plants[..], &specs].concat();
        // An uncontrollable event that no plant has cannot happen, and has no guard to say so.
        let in_plant =
            |event: &Event| plants.iter().any(|plant| plant.declared_alphabet().contains(event));
        let never = (0..EVENTS as u16)
            .step_by(2)
            .map(Event::from)
            .filter(|event| !in_plant(event))
            .collect();

        for engine in [Engine::Explicit, Engine::Symbolic, Engine::Auto] {
            let mut found = synthesize(&plants, &specs, engine, &budget).unwrap();
            assert!(engine == Engine::Auto || found.engine() == engine);
            assert_eq!(
                *found.state_count(),
                expected.automaton.state_count().into(),
                "seed {seed}"
            );
            assert_eq!(
                *found.transition_count(),
                expected.automaton.transition_count().into(),
                "seed {seed}"
            );
            assert_eq!(found.trouble(), expected.trouble.as_ref(), "seed {seed}");
            let guards = found.guards(&budget).unwrap();
            if expected.trouble.is_none() {
                assert_eq!(
                    closed_loop(&components, &guards, &never),
                    expected.automaton,
                    "seed {seed}"
                );
            }
            *kinds.entry("tests").or_default() += usize::from(!guards.nodes().is_empty());
            let listed = found.into_automaton(&budget).unwrap();
            assert_eq!(listed, expected.automaton, "seed {seed}");
            assert_eq!(listed.declared_alphabet(), expected.automaton.declared_alphabet());
        }
        let kind = match expected.trouble {
            None => "supervisor",
            Some(Counterexample::Forbidden { .. }) => "forbidden event",
            Some(Counterexample::Blocking { .. }) => "blocking",
            Some(_) => "forbidden state",
        };
        *kinds.entry(kind).or_default() += 1;
    }
    assert!(kinds.len() == 5 && kinds.values().all(|&count| count > 100), "{kinds:?}");
    assert!(kinds["supervisor"] > 1000, "{kinds:?}");
}

#[test]
fn both_engines_find_the_same_first_blocking_string() {
    let mut blocking = 0;
    for seed in 0..1500 {
        let components = network(&mut Rng::with_seed(seed)).concat();
        let operands: Vec<&Automaton> = components.iter().collect();
        let [explicit, symbolic] = [Engine::Explicit, Engine::Symbolic]
            .map(|engine| nonblocking(&operands, engine, &Budget::default()).unwrap());
        assert_eq!(
            (&explicit.states, &explicit.witness),
            (&symbolic.states, &symbolic.witness),
            "seed {seed}"
        );
        blocking += usize::from(explicit.witness.is_some_and(|string| !string.is_empty()));
    }
    assert!(blocking > 100, "{blocking}");
}

#[test]
fn limits_are_errors_that_say_how_large_it_is() {
    let machine =
        |n: u64| Automaton::from_triples(2, [0], [(0, 2 * n + 1, 1), (1, 2 * n, 0)]).unwrap();
    let machines: Vec<Automaton> = (0..24).map(machine).collect();
    let plants: Vec<&Automaton> = machines.iter().collect();
    let run =
        |engine, budget: Budget| synthesize(&plants, &[], engine, &budget)?.into_automaton(&budget);

    let small = || Budget::default().with_max_memory(8_000_000);
    assert!(matches!(run(Engine::Explicit, small()), Err(Error::MemoryLimit { .. })));
    let Err(Error::TooLargeToList { states, transitions, .. }) = run(Engine::Auto, small()) else {
        panic!("it was listed");
    };
    assert_eq!((states, transitions), ((1 << 24).into(), (24 << 24).into()));
    assert_eq!(
        run(Engine::Symbolic, small().with_max_nodes(10)),
        Err(Error::NodeLimit { limit: 10 })
    );
}
