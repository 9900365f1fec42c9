//! A supervisor of any size.

use super::subject::Subject;
use super::{Engine, Plan, Solution};
use crate::engines::symbolic::GuardForm;
use crate::error::deterministic;
use crate::{Budget, Count, Counterexample, Error};
use tctkit_automata::{Automaton, Guards};
use tctkit_models::{ClosedLoop, Model};

/// The result of [`synthesize`]: a supervisor that has been counted, and need not have been listed.
pub struct Synthesis<'a> {
    solution: Solution<'a>,
    states: Count,
    transitions: Count,
}

/// The supervisor of [`supcon_components`](crate::supcon_components), by any engine.
///
/// The symbolic engine removes states from a set until the rest is controllable and coreachable, and
/// finds each closure by saturation. It takes milliseconds for 10²⁵ states when each event involves a
/// few components that can be put close together. The problem is NP-hard in the number of components
/// (Gohari and Wonham, 2000), so at worst the diagrams are as large as the product.
///
/// ```
/// use tctkit_automata::Automaton;
/// use tctkit_synthesis::{Budget, Engine, synthesize};
///
/// // Seventy machines, each of which starts and finishes on its own.
/// let machine = |n: u64| Automaton::from_triples(2, [0], [(0, 2 * n + 1, 1), (1, 2 * n, 0)]);
/// let machines: Vec<Automaton> = (0..70).map(machine).collect::<Result<_, _>>()?;
/// let plants: Vec<&Automaton> = machines.iter().collect();
///
/// let supervisor = synthesize(&plants, &[], Engine::Auto, &Budget::default())?;
/// assert_eq!(supervisor.state_count().to_string(), (1u128 << 70).to_string());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// An operand is nondeterministic, or a limit of `budget` was reached.
pub fn synthesize<'a>(
    plants: &[&'a Automaton],
    specs: &[&'a Automaton],
    engine: Engine,
    budget: &Budget,
) -> Result<Synthesis<'a>, Error> {
    deterministic(&[plants, specs].concat())?;
    let (subject, found) =
        Plan::new(engine).solve(Subject::of_automata(plants, specs), None, budget)?;
    let positions = (0..plants.len() + specs.len()).map(Some).collect();
    Synthesis::of(Solution { subject, positions, found })
}

/// [`synthesize`] for a model. The guards count its components in their order, and then its variables.
///
/// A model that is not plain may have several initial states, of which the supervisor keeps all that
/// it can, and an uncontrollable event may have several targets.
///
/// # Errors
///
/// A controllable event has two targets in some state, or a limit of `budget` was reached.
pub fn synthesize_model<'a>(
    model: &'a Model,
    engine: Engine,
    budget: &Budget,
) -> Result<Synthesis<'a>, Error> {
    Synthesis::of(Plan::new(engine).synthesize(model, budget)?)
}

/// `model` under its supervisor, to be simulated or deployed. No states are counted.
///
/// # Errors
///
/// A controllable event has two targets in some state, or a limit of `budget` was reached.
pub fn supervise(model: &Model, engine: Engine, budget: &Budget) -> Result<ClosedLoop, Error> {
    let mut found = Plan { counts: false, ..Plan::new(engine) }.synthesize(model, budget)?;
    let guards = found.guards_in(GuardForm::Tables, budget)?;
    found.system(model, guards, budget)
}

impl<'a> Synthesis<'a> {
    fn of(solution: Solution<'a>) -> Result<Synthesis<'a>, Error> {
        let [states, transitions] = solution.counted()?.clone();
        Ok(Synthesis { solution, states, transitions })
    }

    /// The engine that found it.
    pub fn engine(&self) -> Engine {
        self.solution.engine()
    }

    /// The supervisor's number of states.
    pub fn state_count(&self) -> &Count {
        &self.states
    }

    /// Its number of transitions.
    pub fn transition_count(&self) -> &Count {
        &self.transitions
    }

    /// Why it is empty, when it is.
    pub fn trouble(&self) -> Option<&Counterexample> {
        self.solution.trouble()
    }

    /// The supervisor as a guard for each controllable event. Its components are the plants and then
    /// the specifications. If it is empty, every guard is false.
    ///
    /// # Errors
    ///
    /// A limit of `budget` was reached.
    pub fn guards(&mut self, budget: &Budget) -> Result<Guards, Error> {
        self.solution.guards_in(GuardForm::Tables, budget)
    }

    /// The same with [comparisons](Guards::comparison) such as `a < b`, where tables for wide integers or
    /// long sums would be large.
    ///
    /// # Errors
    ///
    /// A limit of `budget` was reached.
    pub fn compact_guards(&mut self, budget: &Budget) -> Result<Guards, Error> {
        self.solution.guards(budget)
    }

    /// Fails if the supervisor is too large for [`Synthesis::into_automaton`]. It takes no time.
    ///
    /// # Errors
    ///
    /// The list would outgrow `budget`.
    pub fn check_listable(&self, budget: &Budget) -> Result<(), Error> {
        self.solution.check_listable(budget)
    }

    /// The supervisor, numbered breadth-first. It is the same from either engine, and only its own
    /// states are visited. It must have at most one initial state.
    ///
    /// # Errors
    ///
    /// There are several initial states, or the list would outgrow `budget`.
    pub fn into_automaton(self, budget: &Budget) -> Result<Automaton, Error> {
        Ok(self.solution.into_listing(budget)?.0)
    }
}
