//! No public function panics on a model with nothing in it, or with parts that are missing.

use std::sync::Arc;
use tctkit_automata::{Automaton, Event, EventNames, Kind};
use tctkit_models::{ClosedLoop, Component, Model};
use tctkit_synthesis::{
    Engine, blame, check_hazards, modular, nonblocking_model, simulator, supervise,
    synthesize_model, why,
};
use tctkit_testing::{automaton, budget};

/// Each model of up to two of some odd automata, in any roles, with and without free events.
fn models() -> Vec<Model> {
    let automata = [
        Automaton::empty(),
        Automaton::empty().declaring([Event::from(1)]),
        automaton(1, &[], &[]),
        automaton(1, &[0], &[(0, 1, 0), (0, 2, 0)]),
        automaton(2, &[0], &[(0, 1, 1), (1, 2, 0)]),
        automaton(2, &[1], &[(0, 2, 0), (0, 2, 1)]),
        automaton(2, &[0], &[(0, 1, 1)])
            .with_forbidden([tctkit_automata::StateId::INITIAL])
            .unwrap(),
    ];
    let roles = [Kind::Plant, Kind::Specification];
    let components = Vec::from_iter(
        automata.iter().flat_map(|one| roles.map(|role| Component::new("a", role, one.clone()))),
    );
    let mut lists = vec![Vec::new()];
    for first in &components {
        lists.push(vec![first.clone()]);
        lists.extend(components.iter().map(|second| vec![first.clone(), second.clone()]));
    }
    lists
        .into_iter()
        .flat_map(|list| {
            [Model::new, Model::of_parts].map(|make| make(list.clone(), EventNames::new()))
        })
        .collect()
}

#[test]
fn every_question_gets_an_answer_or_an_error() {
    let (budget, mut walks) = (&budget(), 0);
    for model in &models() {
        let mut systems = vec![ClosedLoop::as_is(model.clone())];
        for engine in [Engine::Explicit, Engine::Symbolic] {
            if let Ok(mut found) = synthesize_model(model, engine, budget) {
                assert_eq!(found.guards(budget), found.guards(budget));
                let states = found.state_count().to_usize();
                assert_eq!(Some(found.into_automaton(budget).unwrap().state_count()), states);
            }
            let _ = (nonblocking_model(model, engine, budget), modular(model, engine, budget));
            systems.extend(supervise(model, engine, budget));
        }
        let _ = blame(model, budget);
        for system in systems {
            let _ = check_hazards(&system, Event::is_controllable, budget);
            let Some(mut simulator) = simulator(Arc::new(system), 0, budget).unwrap() else {
                continue;
            };
            assert!(!simulator.undo());
            for seed in 0..3 {
                (0..4).for_each(|event| _ = why(&simulator, Event::from(event), budget));
                walks += simulator.walk(1, seed).len();
            }
        }
    }
    assert!(walks > 100, "{walks}");
}
