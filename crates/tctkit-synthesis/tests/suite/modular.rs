//! The plants under their modular supervisors against the monolithic supervisor.

use crate::models::{cases, cases_with_goals};
use fastrand::Rng;
use tctkit_automata::{Automaton, EventNames, Kind};
use tctkit_models::{Component, Model};
use tctkit_synthesis::{Engine, Error, difference, list_model, modular, synthesize_model};
use tctkit_testing::random_model::Shape;
use tctkit_testing::{automaton, budget};

/// Whether there was a coordinator, if the model has modular supervisors.
fn check(model: &Model) -> Option<bool> {
    let found = match modular(model, Engine::Auto, &budget()) {
        Err(Error::Unfit { .. }) if !model.is_plain() => return None,
        found => found.unwrap(),
    };
    let whole =
        synthesize_model(model, Engine::Explicit, &budget()).unwrap().into_automaton(&budget());
    let whole = whole.ok().filter(|whole| whole.nondeterminism().is_none())?;
    let all = found.supervisors.iter().map(|(_, one)| one).chain(&found.coordinator);
    let all = all.map(|one| Component::new("", Kind::Plant, one.clone())).collect();
    let plants = model.plants_alone();
    let closed =
        list_model(&plants.with_components(all, model.names().clone()).as_one_plant(), &budget())
            .unwrap();
    assert!(closed.forbidden_states().is_empty());
    assert_eq!(
        difference(&closed.without_declarations(), &whole.without_declarations(), &budget())
            .unwrap(),
        None,
        "{model:?}"
    );
    Some(found.coordinator.is_some())
}

fn small(rng: &mut Rng, events: &[u64], gaps: u8) -> Automaton {
    let size = rng.u64(2..=3);
    let mut steps = Vec::new();
    for (state, &event) in
        (0..size).flat_map(|state| events.iter().map(move |event| (state, event)))
    {
        steps.extend((rng.u8(..8) >= gaps).then(|| (state, event, rng.u64(..size))));
    }
    automaton(size, &[0, rng.u64(..size)], &steps)
}

#[test]
fn on_plain_networks() {
    let mut coordinated = 0;
    for seed in 0..1200 {
        let mut rng = Rng::with_seed(seed);
        let mut components = Vec::new();
        for plant in 0..3 {
            // Now and then two plants share an event.
            let shared = if rng.u8(..5) == 0 { rng.u64(..12) } else { 4 * plant + 3 };
            let events = Vec::from_iter(std::collections::BTreeSet::from([
                4 * plant,
                4 * plant + 1,
                shared,
            ]));
            components.push(Component::new("M", Kind::Plant, small(&mut rng, &events, 3)));
        }
        for _ in 0..3 {
            let events = Vec::from_iter(std::collections::BTreeSet::from([
                rng.u64(..12) | 1,
                rng.u64(..12),
            ]));
            components.push(Component::new("S", Kind::Specification, small(&mut rng, &events, 2)));
        }
        coordinated += usize::from(check(&Model::new(components, EventNames::new())).unwrap());
    }
    assert!(coordinated > 50, "{coordinated}");
}

#[test]
fn on_models_with_variables() {
    let all = cases(Shape::Tangled, 1500).chain(cases(Shape::Layered, 300));
    let all = all.chain(cases_with_goals(Shape::Tangled, 800));
    let checked = Vec::from_iter(all.filter_map(|(_, model, _)| check(&model)));
    assert!(
        checked.len() > 300 && checked.iter().filter(|&&one| one).count() > 30,
        "{}",
        checked.len()
    );
}
