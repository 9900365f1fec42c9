//! Local modular supervisors (Queiroz and Cury, 2000).

use super::listed::list_sync;
use super::{Engine, Plan, initial_state, nonblocking_model, synthesize_model};
use crate::engines::symbolic::GuardForm;
use crate::{Budget, Error, minstate, supreduce};
use std::collections::BTreeSet;
use tctkit_automata::{Automaton, Event, Guard, Guards, Kind};
use tctkit_models::internal::{Draft, Requirement};
use tctkit_models::{ClosedLoop, Component, Model};

/// A larger supervisor is only minimized, since reduction is quadratic.
const MAX_REDUCED: usize = 5_000;
/// No larger one is listed.
const MAX_LISTED: usize = 1_000_000;

/// The result of [`modular`]. The sync of the plants and all these has the languages of the monolithic supervisor.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Modular {
    /// For each specification or requirement, its name and its reduced supervisor.
    pub supervisors: Vec<(String, Automaton)>,
    /// Whether the plants under those are nonblocking.
    pub nonconflicting: bool,
    /// One more supervisor, if those are not enough.
    pub coordinator: Option<Automaton>,
}

/// A supervisor for each requirement on the plants that it concerns, and a coordinator if need be.
///
/// Only the local plants are listed. The test for conflict and the coordinator's guards are found as
/// `engine` says, and the coordinator is listed on the components that those guards read.
///
/// # Errors
///
/// Automata that follow the events cannot control the model, or a limit of `budget` was reached.
pub fn modular(model: &Model, engine: Engine, budget: &Budget) -> Result<Modular, Error> {
    let mut requirements = model.requirements();
    // What is reachable depends on all the supervisors together, so the coordinator sees to the goals.
    requirements.retain(|requirement| requirement.goal.is_none());
    let listing = &budget.with_at_most_states(MAX_LISTED);
    let mut supervisors = Vec::new();
    for (at, requirement) in requirements.iter().enumerate() {
        budget.report_share("the local supervisors", "specifications", at, requirements.len())?;
        let local = local_model(model, requirement);
        let supervisor = synthesize_model(&local, engine, budget)?.into_automaton(listing)?;
        let free = local.plants_alone();
        // An automaton cannot tell the plant where to start.
        if !supervisor.is_empty()
            && initial_state(ClosedLoop::as_is(free.as_one_plant()).normalized(), 1, budget)?
                .is_some()
        {
            return Err(unfit("the plants of a requirement have several initial states"));
        }
        supervisors.push((
            requirement.name.clone(),
            reduced(&free, &local.events(), supervisor, listing)?,
        ));
    }

    let components = supervisors
        .iter()
        .map(|(name, automaton)| Component::new(name, Kind::Supervisor, automaton.clone()));
    let together = model
        .without(&Vec::from_iter(&requirements))
        .with_components(components.collect(), model.names().clone());
    let nonconflicting = nonblocking_model(&together, engine, budget)?.witness.is_none();
    // The plants may have forbidden states and variables of their own to mind.
    let is_enough = nonconflicting
        && model.is_plain()
        && together.automata().iter().all(|one| one.forbidden_states().is_empty());
    let coordinator =
        if is_enough { None } else { coordinator(&together, engine, budget, listing)? };
    Ok(Modular { supervisors, nonconflicting, coordinator })
}

/// `requirement` with the plants that have its events, and those that can stop their uncontrollable ones.
fn local_model(model: &Model, requirement: &Requirement) -> Model {
    let parts = model.parts();
    let Some(slot) = requirement.component.filter(|_| model.is_plain()) else {
        let own = || requirement.invariants.iter().map(|&at| &parts.invariants[at]);
        let slots =
            parts.exprs.slots(own().map(|one| one.holds)).into_iter().chain(requirement.component);
        let around = model.around(slots, own().filter_map(|one| one.event));
        // A free event may have left with the only specification that has it.
        let free =
            own().filter_map(|one| one.event).filter(|event| model.free_events().contains(event));
        let around = around.with_components(vec![always(free)], model.names().clone());
        return around.changed(|local| {
            requirement
                .invariants
                .iter()
                .for_each(|&at| local.invariants[at].holds = parts.invariants[at].holds)
        });
    };
    let spec = &parts.components[slot];
    let mut events = BTreeSet::from_iter(spec.automaton().declared_alphabet().iter().copied());
    let (mut plants, mut others) =
        (Vec::new(), Vec::from_iter(parts.components.iter().filter(|one| one.is_plant())));
    while let Some(at) = others.iter().position(|one| {
        one.automaton().declared_alphabet().iter().any(|event| events.contains(event))
    }) {
        let plant = others.remove(at);
        events.extend(
            plant.automaton().declared_alphabet().iter().filter(|event| !event.is_controllable()),
        );
        plants.push(plant.clone());
    }
    plants.push(spec.clone());
    let is_whole = model.free_events() == model.plantless_events();
    Model::of_draft(Draft { components: plants, ..Draft::default() }, is_whole)
}

/// A small supervisor over `events` that does on the plants of `free` what `supervisor` does.
fn reduced(
    free: &Model,
    events: &[Event],
    supervisor: Automaton,
    budget: &Budget,
) -> Result<Automaton, Error> {
    // An event that no plant has can always occur in the sync.
    let plantless = events.iter().filter(|event| free.events().binary_search(event).is_err());
    let free = free.with_components(vec![always(plantless.copied())], free.names().clone());
    let supervisor = supervisor.without_declarations();
    let small = match supervisor.state_count() {
        0 => supervisor,
        _ if supervisor.nondeterminism().is_some() => {
            return Err(unfit("a local supervisor is nondeterministic"));
        }
        size if size > MAX_REDUCED => minstate(&supervisor)?,
        _ => {
            match list_sync(&free.as_one_plant(), &budget.clone().with_max_states(MAX_LISTED / 10))
            {
                Ok(plant) if plant.nondeterminism().is_none() => {
                    supreduce(&plant.without_declarations(), &supervisor, budget)?.automaton
                }
                Err(error) if error.is_stop() => return Err(error),
                // Reduction needs the plant as one deterministic automaton.
                _ => minstate(&supervisor)?,
            }
        }
    };
    Ok(small.declaring(events.iter().copied()).with_kind(Some(Kind::Supervisor)))
}

fn unfit(cause: &str) -> Error {
    Error::Unfit {
        cause: format!("{cause}, and modular supervisors are automata that follow the events"),
    }
}

/// An automaton that follows what the guards of `together` read, and allows what they allow.
fn coordinator(
    together: &Model,
    engine: Engine,
    budget: &Budget,
    listing: &Budget,
) -> Result<Option<Automaton>, Error> {
    let mut found = Plan { counts: false, ..Plan::new(engine) }.synthesize(together, budget)?;
    if found.trouble().is_some() {
        return Ok(Some(
            Automaton::empty().declaring(together.events()).with_kind(Some(Kind::Supervisor)),
        ));
    }
    let guards = found.guards_in(GuardForm::Tables, budget)?;
    if guards.initial() != Guard::Constant(true) {
        return Err(unfit("only some of the initial states are safe"));
    }
    let restricted = Vec::from_iter(
        guards.guards().iter().copied().filter(|&(_, guard)| guard != Guard::Constant(true)),
    );
    if restricted.is_empty() {
        return Ok(None);
    }
    let (tested, events) = (
        guards.nodes().iter().map(|node| node.component),
        restricted.iter().map(|&(event, _)| event),
    );
    let watched = if together.is_plain() {
        plain_view(together, tested.collect(), events)
    } else {
        together.around(tested, events)
    };
    let guards =
        Guards::new(restricted, guards.nodes().to_vec()).expect("they are some of its guards");
    let closed = watched.under(&guards).as_one_plant();
    let size = nonblocking_model(&closed, engine, budget)?.states;
    if size.to_usize().is_none_or(|size| size > listing.max_states()) {
        let cause = format!("the coordinator has {size} states, too many to list");
        return Err(Error::Unfit { cause });
    }
    let listed = list_sync(&closed, listing)?;
    let triples = listed.transitions().map(|(source, event, target)| {
        (source.index() as u64, event.label().into(), target.index() as u64)
    });
    let size = listed.state_count() as u64;
    let marked = Automaton::from_triples(size, 0..size, triples).expect("they are its transitions");
    let free =
        watched.changed(|parts| parts.components.iter_mut().for_each(|one| *one = all_marked(one)));
    reduced(&free, &closed.events(), marked, listing).map(Some)
}

/// Only the `tested` components, with `events` free where those lack them.
fn plain_view(
    model: &Model,
    tested: BTreeSet<usize>,
    events: impl Iterator<Item = Event>,
) -> Model {
    let own = |(slot, one): (usize, &Component)| {
        if tested.contains(&slot) { one.clone() } else { always([]) }
    };
    let components = model.components().iter().enumerate().map(own).chain([always(events)]);
    Model::new(components.collect(), model.names().clone())
}

fn all_marked(component: &Component) -> Component {
    let own = component.automaton();
    let size = own.state_count() as u64;
    let states = Automaton::from_triples(size, 0..size, [])
        .expect("it has those states")
        .declaring(own.declared_alphabet().iter().copied());
    Component::with_edges(component.name(), Kind::Plant, &states, component.edges().collect())
        .with_conditions(component.initial_condition(), component.marker_condition())
}

/// A plant of one state that can always do these `events`.
fn always(events: impl IntoIterator<Item = Event>) -> Component {
    let loops = events.into_iter().map(|event| (0, event.label().into(), 0));
    let automaton = Automaton::from_triples(1, [0], loops).expect("its labels are events");
    Component::new("", Kind::Plant, automaton)
}
