//! Counts reachable configurations on diagrams, so that a list that would be too long is refused in
//! seconds, and not after filling the memory.

use super::board::{Board, Layout};
use super::fixpoint::Symbolic;
use super::portfolio::FIRST_ORDER;
use crate::model::Model;
use crate::symmetry::Symmetry;
use std::collections::BTreeMap;
use std::sync::{Arc, PoisonError};
use tctkit_diagrams::Set;
use tctkit_synthesis::{Budget, Error};

/// After this much work, the listing is left to find out for itself.
const ALLOWANCE: usize = 3_000_000_000;

/// Passes on only what `count` says of the limit on states.
fn within_allowance(
    budget: &Budget,
    count: impl FnOnce(&Budget) -> Result<(), Error>,
) -> Result<(), Error> {
    match budget.attempt(ALLOWANCE, count) {
        Err(Error::NodeLimit { .. } | Error::MemoryLimit { .. }) | Ok(_) => Ok(()),
        Err(error) => Err(error),
    }
}

fn total<'a>(board: &Board, sets: impl IntoIterator<Item = &'a Set>) -> usize {
    let counts =
        sets.into_iter().map(|set| usize::try_from(board.forest.count(set)).unwrap_or(usize::MAX));
    counts.fold(0, usize::saturating_add)
}

impl Symbolic {
    /// Fails if the controller generator has more states than `budget` allows.
    pub fn check_generator_size(&self, model: &Model, budget: &Budget) -> Result<(), Error> {
        if model.size() <= budget.max_states() as f64 {
            return Ok(());
        }
        let mut board = self.board.write().unwrap_or_else(PoisonError::into_inner);
        within_allowance(budget, |budget| {
            budget.watch(&mut board.forest);
            board
                .spread([&self.safe; 2], |board, reached| {
                    budget.check("the controller generator", 1, total(board, reached))
                })
                .map(drop)
        })
    }
}

/// Fails if a plant for TCT has more states than `budget` allows. It has one for each configuration,
/// and `per_request` for each request that is waiting in one.
pub(crate) fn check_plant_size(
    model: &Model,
    per_request: usize,
    budget: &Budget,
) -> Result<(), Error> {
    // The constraints are in the specification.
    let model =
        &Model::new(&crate::Problem { constraints: Vec::new(), ..(*model.problem).clone() });
    let requests = model.problem.target.transitions.len();
    if model.size() * (1 + requests * per_request) as f64 <= budget.max_states() as f64 {
        return Ok(());
    }
    within_allowance(budget, |budget| {
        let layout = Arc::new(Layout::new(
            model,
            &Arc::new(Symmetry::none(model)),
            &model.initial(),
            budget,
        )?);
        let mut board = Board::new(model, &layout, layout.order(FIRST_ORDER), budget);
        let live = board.resting(model)?;
        let anywhere = vec![board.forest.all(); live.len()];
        board
            .spread([&live, &anywhere], |board, reached| {
                let mut waiting: BTreeMap<_, Vec<Set>> = BTreeMap::new();
                for (at, place) in layout.places.places.iter().enumerate() {
                    let asking = board.forest.intersection(&reached[at], &live[at])?;
                    for (request, _) in &layout.places.requests[at] {
                        waiting
                            .entry((request, place.environment))
                            .or_default()
                            .push(asking.clone());
                    }
                }
                let waiting: Vec<Set> = waiting
                    .into_values()
                    .map(|sets| board.forest.union_of(sets))
                    .collect::<Result<_, _>>()?;
                let states = total(board, &waiting)
                    .saturating_mul(per_request)
                    .saturating_add(total(board, reached));
                budget.check("the composition plant", 1, states)
            })
            .map(drop)
    })
}
