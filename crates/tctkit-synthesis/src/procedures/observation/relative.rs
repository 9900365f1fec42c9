//! Relatively observable sublanguages (Cai, Zhang and Wonham, 2015).

use super::sublanguage::{Requirement, Sublanguage, blame, legal};
use super::track::Track;
use crate::procedures::product::explore_pairs;
use crate::procedures::subsets::Events;
use crate::{Budget, Error, Numbering, bfs, difference, minstate, supcon, trim};
use fixedbitset::FixedBitSet;
use tctkit_automata::internal::{self, Rows};
use tctkit_automata::{Automaton, Event};

/// The largest sublanguage K of E = Lm(plant) ∩ Lm(spec) that is observable relative to E: if a string
/// of K goes on with an event or is marked, then so does every lookalike in the closure of E for
/// which the plant allows that. Every event counts, uncontrollable ones too.
///
/// The automaton is not minimized. Each round takes a subset construction, so it is exponential in
/// the worst case.
///
/// # Errors
///
/// An operand is nondeterministic, or a limit of `budget` was reached.
pub fn suprobs(
    plant: &Automaton,
    spec: &Automaton,
    null: &[Event],
    budget: &Budget,
) -> Result<Sublanguage, Error> {
    let legal = legal(plant, spec, budget)?;
    let cause = if legal.is_empty() { Requirement::Marking } else { Requirement::Observability };
    Sublanguage::new(relative_to(plant, &legal, &Events::of(null), budget)?, [plant, spec], || {
        Ok(cause)
    })
}

/// A controllable and observable sublanguage of Lm(plant) ∩ Lm(spec), which contains that of
/// [`supscop`](crate::supscop). It starts from `supcon`, and then takes [`suprobs`] and `supcon` in turn
/// until nothing changes. As in TCT, each round is relative to the latest `supcon`.
///
/// The automaton is not minimized. It is exponential in the worst case.
///
/// # Errors
///
/// An operand is nondeterministic, or a limit of `budget` was reached.
pub fn supconrobs(
    plant: &Automaton,
    spec: &Automaton,
    null: &[Event],
    budget: &Budget,
) -> Result<Sublanguage, Error> {
    let null = Events::of(null);
    let controllable_part = |language: &Automaton| {
        supcon(plant, language, Numbering::BreadthFirst, budget)
            .map(|found| found.automaton.without_declarations())
    };
    let mut controllable = controllable_part(spec)?;
    let result = loop {
        let observable = relative_to(plant, &controllable, &null, budget)?;
        if difference(&observable, &controllable, budget)?.is_none() {
            break observable;
        }
        controllable = controllable_part(&observable)?;
    };
    let leaves_nothing =
        |legal: &Automaton| Ok(relative_to(plant, legal, &null, budget)?.is_empty());
    Sublanguage::new(result, [plant, spec], || {
        blame([plant, spec], Requirement::Observability, leaves_nothing, budget)
    })
}

/// `ambient` is trim, and each of its states fixes one of `plant`.
fn relative_to(
    plant: &Automaton,
    ambient: &Automaton,
    null: &Events,
    budget: &Budget,
) -> Result<Automaton, Error> {
    if ambient.is_empty() {
        return Ok(Automaton::empty());
    }
    let mut in_plant = vec![0; ambient.state_count()];
    let (_, pairs) = explore_pairs(budget, |own, other, emit| {
        for (event, target) in internal::rows(ambient).edges(own) {
            emit(
                event,
                target,
                internal::rows(plant).step(other, event).expect("it lies within the plant"),
            );
        }
    })?;
    for (own, other) in pairs {
        in_plant[own as usize] = other;
    }

    let mut language = ambient.clone();
    loop {
        let (cut, is_changed) = cut_once(plant, ambient, &in_plant, &language, null, budget)?;
        if !is_changed {
            return bfs(&cut);
        }
        let cut = trim(&cut)?;
        if cut.is_empty() {
            return Ok(cut);
        }
        // Every round splits states, so without this they would multiply.
        language = minstate(&cut)?;
    }
}

/// `language` without the steps and marks that some lookalike in `ambient` lacks although the plant
/// has them, and whether there were any.
fn cut_once(
    plant: &Automaton,
    ambient: &Automaton,
    in_plant: &[u32],
    language: &Automaton,
    null: &Events,
    budget: &Budget,
) -> Result<(Automaton, bool), Error> {
    let track = Track::new(ambient, language, budget)?;
    let is_alive = |subset: &[u32]| subset.iter().any(|&state| track.is_inside(state));
    let observer = track.observer(null, is_alive, budget)?;
    let plant_state = |state: u32| in_plant[track.outer(state).index()];

    // For each subset, the events that are cut there, as a row without targets.
    let mut refused = Rows::default();
    let mut unmarked = FixedBitSet::with_capacity(observer.len());
    let mut is_changed = false;
    let mut events = Vec::new();
    for number in 0..observer.len() as u32 {
        let subset =
            Some(observer.subset(number)).filter(|subset| is_alive(subset)).unwrap_or_default();
        for &state in subset {
            let offered = internal::rows(plant).row(plant_state(state)).0;
            let own = track.inner_events(state);
            if own.len() < offered.len() {
                events.extend(offered.iter().filter(|event| own.binary_search(event).is_err()));
            }
            if plant.is_marked(internal::state(plant_state(state)))
                && !track.is_marked_inside(state)
            {
                unmarked.insert(number as usize);
            }
        }
        events.sort_unstable();
        events.dedup();
        let loses = |&state: &u32| {
            track.inner_events(state).iter().any(|event| events.binary_search(event).is_ok())
                || unmarked.contains(number as usize) && track.is_marked_inside(state)
        };
        is_changed = is_changed || subset.iter().any(loses);
        for event in events.drain(..) {
            refused.push(event, 0);
        }
        refused.end_row();
    }

    let refined = track.refine(
        &observer,
        null,
        |subset, event, _| refused.step(subset, event).is_none(),
        budget,
    )?;
    Ok((refined.into_automaton(&track, &unmarked), is_changed))
}
