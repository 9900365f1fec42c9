//! Solving a problem natively.

use crate::model::Model;
use crate::solve::{Extent, Solution, one_controller, solve};
use crate::{Best, Engine, Error, Explanation, Generator, Problem, explain, generator};
use std::fmt;
use tctkit_synthesis::Budget;

/// A solved problem.
pub struct Composition {
    pub(crate) model: Model,
    /// The initial configuration, except at run time.
    pub(crate) start: Vec<u64>,
    pub(crate) solution: Solution,
    pub(crate) preferences: Preferences,
}

/// What became of a problem's preferences.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Preferences {
    /// The names of those that hold as constraints.
    pub kept: Vec<String>,
    /// The names of the others, each with one line on what defeats it.
    pub dropped: Vec<(String, String)>,
}

/// Computes the greatest ND-simulation: the largest set of configurations in which every request
/// has a behavior that can do it and all of whose outcomes stay in the set (Sardina, Patrizi and
/// De Giacomo, 2008). The problem is EXPTIME-complete, so every engine is exponential in the number
/// of behaviors at worst.
///
/// Preferences are taken in file order. Each is kept, as a constraint, if the problem still has a
/// composition with it and those kept before it. That takes one more solution for each.
///
/// # Errors
///
/// A limit of `budget` was reached.
pub fn compose(problem: &Problem, engine: Engine, budget: &Budget) -> Result<Composition, Error> {
    choose_preferences(problem, |problem| {
        let model = Model::new(problem);
        let start = model.initial();
        let solution = solve(&model, &start, engine, Extent::Verdict, budget)?;
        Ok(Composition { model, start, solution, preferences: Preferences::default() })
    })
}

/// The solution with the preferences that can be kept, of those that `decide` gives.
pub(crate) fn choose_preferences(
    problem: &Problem,
    decide: impl Fn(&Problem) -> Result<Composition, Error>,
) -> Result<Composition, Error> {
    let mut best = decide(&Problem { preferences: Vec::new(), ..problem.clone() })?;
    let mut preferences = Preferences::default();
    for preference in &problem.preferences {
        let name = preference.system.name.clone();
        if !best.is_realizable() {
            preferences.dropped.push((name, "There is no composition even without it.".into()));
            continue;
        }
        let mut stricter = best.problem().clone();
        stricter.constraints.push(preference.clone());
        let trial = decide(&stricter)?;
        if trial.is_realizable() {
            preferences.kept.push(name);
            best = trial;
        } else {
            preferences.dropped.push((name, trial.defeat()));
        }
    }
    Ok(Composition { preferences, ..best })
}

impl Preferences {
    /// Those that are kept or dropped here, and were not `before`.
    pub fn since(&self, before: &Preferences) -> Preferences {
        let kept = self.kept.iter().filter(|name| !before.kept.contains(name));
        let dropped = self.dropped.iter().filter(|(name, _)| before.kept.contains(name));
        Preferences { kept: kept.cloned().collect(), dropped: dropped.cloned().collect() }
    }
}

/// `problem` with the preferences that [`compose`] keeps as constraints, and without the others.
pub(crate) fn settle(
    problem: &Problem,
    engine: Engine,
    budget: &Budget,
) -> Result<(Problem, Preferences), Error> {
    if problem.preferences.is_empty() {
        return Ok((problem.clone(), Preferences::default()));
    }
    let composition = compose(problem, engine, budget)?;
    Ok((composition.problem().clone(), composition.preferences))
}

impl Composition {
    /// Whether a composition exists.
    pub fn is_realizable(&self) -> bool {
        self.solution.is_safe(&self.model, &self.start)
    }

    /// One line on why it is not realizable.
    fn defeat(&self) -> String {
        if self.start == self.model.initial() && !self.model.alive.contains(&false) {
            explain::in_one_line(&self.model, &self.solution, &self.start, "At the start")
        } else {
            "With it, the living behaviors cannot serve every request from here.".into()
        }
    }

    /// The engine that did the work; never [`Engine::Auto`].
    pub fn engine(&self) -> Engine {
        self.solution.engine()
    }

    /// The problem that was solved. It has the kept preferences as its last constraints.
    pub fn problem(&self) -> &Problem {
        &self.model.problem
    }

    /// Which preferences were kept.
    pub fn preferences(&self) -> &Preferences {
        &self.preferences
    }

    /// Lists the controller generator. It has no states when there is no composition.
    ///
    /// [`Engine::Search`] knows too little for that, so after it the problem is solved again.
    ///
    /// # Errors
    ///
    /// A limit of the budget was reached.
    pub fn generator(&self, budget: &Budget) -> Result<Generator, Error> {
        let model = &self.model;
        if !self.is_realizable() {
            return Ok(Generator::empty(model));
        }
        let again = (!self.solution.is_complete())
            .then(|| solve(model, &model.initial(), Engine::Auto, Extent::Whole, budget));
        let again = again.transpose()?;
        let solution = again.as_ref().unwrap_or(&self.solution);
        solution.check_listable(model, budget)?;
        Ok(generator::list(model, budget, |key, request, behavior, outcomes| {
            solution.allows(model, key, request, behavior, outcomes)
        })?)
    }

    /// One controller: exactly one behavior for each request, with all its outcomes. It has no states
    /// when there is no composition.
    ///
    /// It is small rather than smallest. It moves as few behaviors at a time as it finds a way to,
    /// and prefers configurations that it has already.
    ///
    /// # Errors
    ///
    /// A limit of the budget was reached.
    pub fn one_controller(&self, budget: &Budget) -> Result<Generator, Error> {
        if !self.is_realizable() {
            return Ok(Generator::empty(&self.model).incomplete());
        }
        Ok(one_controller(&self.model, &|key| self.solution.is_safe(&self.model, key), budget)?)
    }

    /// The safe controller of least expected cost. If there is no composition, it is the controller that
    /// serves the most requests, and then costs least. A step counts for `discount` times the one before.
    ///
    /// It lists the configurations, whichever engine solved the problem, but does not tell equal behaviors apart.
    ///
    /// # Errors
    ///
    /// The discount is not between 0 and 1, a constraint lists final states, or a limit was reached.
    pub fn best(&self, discount: f64, budget: &Budget) -> Result<Best, Error> {
        Best::new(&self.model, &self.start, discount, budget)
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
