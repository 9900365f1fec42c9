//! The events that never occur in a model, and the locations that it never reaches.

use crate::engines::Engine;
use crate::engines::listed::product;
use crate::engines::subject::Subject;
use crate::engines::symbolic::Encoding;
use crate::procedures::product::Stepper;
use crate::{Budget, Count, Error};
use std::borrow::Cow;
use std::collections::BTreeSet;
use tctkit_automata::Event;
use tctkit_diagrams::Set;
use tctkit_models::Model;

/// The result of [`census`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Census {
    /// The number of reachable states.
    pub states: Count,
    /// The events that occur in no run, ascending.
    pub never: Vec<Event>,
    /// The slot of a component with each of its states that no run enters, ascending.
    pub unreached: Vec<(usize, u32)>,
}

/// What `model` reaches, and what it does not. It must have an initial state.
///
/// # Errors
///
/// A limit of `budget` was reached.
pub fn census(model: &Model, engine: Engine, budget: &Budget) -> Result<Census, Error> {
    let components = model.components().iter().map(|one| one.automaton().state_count());
    // A component with one state has no level, and is always in that state.
    let blank = Vec::from_iter(components.map(|size| vec![size == 1; size]));
    let explicit = |budget: &Budget| {
        let (product, stepper) = (product(model, false, budget)?, Stepper::new(model, false));
        let mut is_reached = blank.clone();
        for key in product.keys.chunks_exact(product.keys.len() / product.size()).skip(1) {
            is_reached
                .iter_mut()
                .zip(stepper.unpack(key))
                .for_each(|(own, at)| own[at as usize] = true);
        }
        // The root's transitions, which come first, only stand for the initial states.
        let occurring = BTreeSet::from_iter(&product.rows.events[product.rows.span(0).end..]);
        let mut never = model.events();
        never.retain(|event| !occurring.contains(event));
        Ok(Census { states: (product.size() - 1).into(), never, unreached: unreached(&is_reached) })
    };
    let symbolic = |(mut encoding, states): (Encoding, Set)| {
        let mut is_reached = blank.clone();
        for (slot, indices) in encoding.indices(&states).filter(|(slot, _)| *slot < blank.len()) {
            is_reached[slot] = indices;
        }
        encoding.transition_count(&states)?;
        let (states, unreached) = (encoding.state_count(&states), unreached(&is_reached));
        Ok(Census { states, never: encoding.idle, unreached })
    };
    engine.on_reachable(&Subject::of_model(Cow::Borrowed(model)), budget, explicit, symbolic)
}

fn unreached(is_reached: &[Vec<bool>]) -> Vec<(usize, u32)> {
    let mut all = Vec::new();
    for (slot, own) in is_reached.iter().enumerate() {
        all.extend(
            (0..).zip(own).filter(|(_, is_reached)| !**is_reached).map(|(at, _)| (slot, at)),
        );
    }
    all
}
