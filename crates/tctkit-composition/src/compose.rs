//! Solving a problem natively.

use crate::model::Model;
use crate::solve::{Extent, Solution};
use crate::{Engine, Error, Explanation, Generator, Problem, explain, generator};
use std::fmt;
use tctkit_synthesis::Budget;

/// A solved problem.
pub struct Composition {
    model: Model,
    solution: Solution,
}

/// Computes the greatest ND-simulation: the largest set of configurations in which every request
/// has a behavior that can do it and all of whose outcomes stay in the set (Sardina, Patrizi and
/// De Giacomo, 2008). Either engine is exponential in the number of behaviors at worst.
pub fn compose(problem: &Problem, engine: Engine, budget: &Budget) -> Result<Composition, Error> {
    let model = Model::new(problem);
    let solution = Solution::new(&model, &model.initial(), engine, Extent::Verdict, budget)?;
    Ok(Composition { model, solution })
}

impl Composition {
    /// Whether a composition exists.
    pub fn is_realizable(&self) -> bool {
        self.solution.is_safe(&self.model, &self.model.initial())
    }

    /// The engine that did the work; never [`Engine::Auto`].
    pub fn engine(&self) -> Engine {
        self.solution.engine()
    }

    /// Lists the controller generator. It has no states when there is no composition.
    pub fn generator(&self, budget: &Budget) -> Result<Generator, Error> {
        let Composition { model, solution } = self;
        if !self.is_realizable() {
            return Ok(Generator::empty(model));
        }
        solution.check_listable(model, budget)?;
        generator::list(model, budget, |key, request, behavior, outcomes| {
            solution.allows(model, key, request, behavior, outcomes)
        })
    }

    /// How the user and the behaviors defeat every controller, in about `max_lines` lines, or
    /// `None` when there is a composition.
    pub fn explain(&self, max_lines: usize) -> Option<Explanation> {
        (!self.is_realizable()).then(|| explain::defeat(&self.model, &self.solution, max_lines))
    }
}

impl fmt::Debug for Composition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Composition")
            .field("realizable", &self.is_realizable())
            .finish_non_exhaustive()
    }
}
