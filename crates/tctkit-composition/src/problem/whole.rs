//! A whole problem.

use super::{Constraint, Diagnostic, System};

/// A target, the available behaviors, and optionally an environment, constraints and preferences.
#[derive(Clone, Debug)]
pub struct Problem {
    /// The target's actions come first, in order of first appearance.
    pub(crate) actions: Vec<String>,
    pub(crate) target: System,
    pub(crate) behaviors: Vec<System>,
    pub(crate) copies: Vec<Copies>,
    pub(crate) environment: Option<System>,
    pub(crate) constraints: Vec<Constraint>,
    pub(crate) preferences: Vec<Constraint>,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// Behaviors that the file declares together, by `count`.
#[derive(Clone, Debug)]
pub(crate) struct Copies {
    pub name: String,
    /// The position of the first of them.
    pub first: usize,
    pub count: usize,
}

impl Problem {
    /// Whether the file gives a cost or a chance anywhere.
    pub fn has_costs(&self) -> bool {
        [&self.target]
            .into_iter()
            .chain(&self.behaviors)
            .chain(self.environment())
            .any(System::has_costs)
    }

    pub(crate) fn without_costs(&self) -> Problem {
        let mut plain = self.clone();
        let systems = [&mut plain.target].into_iter().chain(&mut plain.behaviors);
        for transition in systems.chain(&mut plain.environment).flat_map(|one| &mut one.transitions)
        {
            (transition.cost, transition.chance) = (None, None);
        }
        plain
    }

    /// What is legal in the file but probably not meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The target behavior.
    pub fn target(&self) -> &System {
        &self.target
    }

    /// The available behaviors, in file order.
    pub fn behaviors(&self) -> &[System] {
        &self.behaviors
    }

    /// The shared environment, if there is one.
    pub fn environment(&self) -> Option<&System> {
        self.environment.as_ref()
    }

    /// The constraints, as transition systems over their labels.
    pub fn constraints(&self) -> impl Iterator<Item = &System> {
        self.constraints.iter().map(|constraint| &constraint.system)
    }

    /// The preferences, in file order: constraints that are kept if they can be.
    pub fn preferences(&self) -> impl Iterator<Item = &System> {
        self.preferences.iter().map(|preference| &preference.system)
    }

    /// The first behavior that has two outcomes for one action.
    pub(crate) fn nondeterministic_behavior(&self) -> Option<String> {
        let behavior =
            self.behaviors.iter().find(|b| b.nondeterministic_actions().next().is_some());
        behavior.map(|behavior| behavior.name.clone())
    }

    /// Whether some constraint lists final states, which every run must be able to reach.
    pub(crate) fn demands_progress(&self) -> bool {
        self.constraints().any(|constraint| constraint.finals.is_some())
    }
}
