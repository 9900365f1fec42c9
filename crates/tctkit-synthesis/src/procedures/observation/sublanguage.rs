//! The result of a synthesis under partial observation.

use crate::error::deterministic;
use crate::procedures::graph;
use crate::procedures::inherit;
use crate::{Budget, Counterexample, Error, Numbering, meet, supcon, trim};
use tctkit_automata::Automaton;

/// A supremal sublanguage.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sublanguage {
    /// A trim automaton for it, numbered breadth-first. It may be empty.
    pub automaton: Automaton,
    /// What emptied it, when it is empty.
    pub emptied_by: Option<Requirement>,
}

/// What a sublanguage has to meet.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Requirement {
    /// Both the plant and the specification must mark its strings, and they mark none in common.
    Marking,
    /// Controllability alone leaves nothing, even if every event is seen.
    Controllability(Counterexample),
    /// Normality alone leaves nothing.
    Normality,
    /// Relative observability alone leaves nothing.
    Observability,
    /// Each leaves something, but controllability and the requirement on lookalikes do not together.
    Both,
}

/// A trim automaton for Lm(plant) ∩ Lm(spec), which keeps out of forbidden states.
pub(super) fn legal(
    plant: &Automaton,
    spec: &Automaton,
    budget: &Budget,
) -> Result<Automaton, Error> {
    deterministic(&[plant, spec])?;
    let mut both = meet(&[plant, spec], budget)?;
    if !both.forbidden_states().is_empty() {
        both = graph::reachable_part(
            &both,
            &both.forbidden_states().iter().map(|state| state.index()).collect(),
        );
    }
    Ok(trim(&both)?.without_declarations())
}

impl Sublanguage {
    /// `cause` is asked for only if `automaton` is empty.
    pub(super) fn new(
        automaton: Automaton,
        operands: [&Automaton; 2],
        cause: impl FnOnce() -> Result<Requirement, Error>,
    ) -> Result<Sublanguage, Error> {
        let emptied_by = automaton.is_empty().then(cause).transpose()?;
        Ok(Sublanguage { automaton: inherit::supervisor(automaton, &operands), emptied_by })
    }
}

/// Why nothing is both controllable and `sighted`, given how to tell whether anything is `sighted`.
pub(super) fn blame(
    [plant, spec]: [&Automaton; 2],
    sighted: Requirement,
    leaves_nothing: impl FnOnce(&Automaton) -> Result<bool, Error>,
    budget: &Budget,
) -> Result<Requirement, Error> {
    let legal = legal(plant, spec, budget)?;
    if legal.is_empty() {
        return Ok(Requirement::Marking);
    }
    Ok(match supcon(plant, spec, Numbering::BreadthFirst, budget)?.trouble {
        Some(trouble) => Requirement::Controllability(trouble),
        None if leaves_nothing(&legal)? => sighted,
        None => Requirement::Both,
    })
}
