//! The orders of behaviors that the symbolic engine is tried with.

use super::board::{Board, Layout};
use super::fixpoint::{Domain, Symbolic};
use crate::model::Model;
use crate::solve::standing::Extent;
use crate::symmetry::Symmetry;
use std::sync::Arc;
use tctkit_diagrams::Effort;
use tctkit_synthesis::race::{Strategy, rounds_of_attempts};
use tctkit_synthesis::{Budget, Error};

pub(super) const FIRST_ORDER: Effort = Effort { starts: 4, kept: 1, seed: 0 };

/// The work after which the reachable tuples alone are tried too, and that after which other orders are.
const REACHABLE_ONLY: u64 = 150_000_000;
const OTHER_ORDERS: u64 = 2_000_000_000;

/// What is to be solved.
#[derive(Clone, Copy)]
pub(crate) struct Game<'a> {
    pub model: &'a Model,
    pub symmetry: &'a Arc<Symmetry>,
    pub start: &'a [u64],
    pub extent: Extent,
}

impl<'a> Game<'a> {
    /// Two strategies keep to the first order for as long as that takes, and one goes through others.
    pub fn strategies<T: 'a>(self, wrap: fn(Symbolic) -> T) -> [Strategy<'a, T>; 3] {
        let steady = move |domain| {
            move |budget: &Budget| {
                let layout = self.layout(budget)?;
                self.solve(&layout, layout.order(FIRST_ORDER), domain, budget).map(wrap)
            }
        };
        let restless = move |budget: &Budget| {
            let layout = self.layout(budget)?;
            let orders = |seed| {
                let upright = layout.order(Effort::of_round(seed));
                let upturned = upright.iter().rev().copied().collect();
                vec![upturned, upright]
            };
            rounds_of_attempts(budget, orders, |order, budget| {
                self.solve(&layout, order, Domain::Everywhere, budget)
            })
            .map(wrap)
        };
        [
            Strategy::new(0, steady(Domain::Everywhere)),
            Strategy::new(REACHABLE_ONLY, steady(Domain::Reachable)),
            Strategy::new(OTHER_ORDERS, restless).at_price(2),
        ]
    }

    fn layout(self, budget: &Budget) -> Result<Arc<Layout>, Error> {
        Layout::new(self.model, self.symmetry, self.start, budget).map(Arc::new)
    }

    fn solve(
        self,
        layout: &Arc<Layout>,
        order: Vec<usize>,
        domain: Domain,
        budget: &Budget,
    ) -> Result<Symbolic, Error> {
        Symbolic::solve(
            self.model,
            Board::new(self.model, layout, order, budget),
            domain,
            self.extent,
        )
    }
}
