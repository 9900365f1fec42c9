//! Why a procedure gave no result.

use crate::Count;
use crate::budgets::give_up::{GivenUp, Reason};
use tctkit_automata::{Automaton, Event, StateId};

/// Why a procedure gave no result. Operands are counted from 0, in the order of the arguments.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An operand has two targets for one event.
    #[error(
        "operand {operand} is nondeterministic: state {state} has two targets for event {event}"
    )]
    Nondeterministic {
        /// Which operand.
        operand: usize,
        /// The state.
        state: StateId,
        /// The event.
        event: Event,
    },
    /// A state was named that the operand does not have.
    #[error("operand {operand} has {size} states, so it has no state {state}")]
    NoSuchState {
        /// Which operand.
        operand: usize,
        /// The state.
        state: StateId,
        /// The operand's number of states.
        size: usize,
    },
    /// A construction outgrew the budget.
    #[error("{stage} reached {reached} states, over the limit of {limit}")]
    StateLimit {
        /// What was being built.
        stage: &'static str,
        /// How far it got.
        reached: usize,
        /// The limit.
        limit: usize,
    },
    /// A construction has more transitions than an automaton can hold.
    #[error("the result reached {reached} transitions, over the limit of {limit}")]
    TransitionLimit {
        /// How far it got.
        reached: usize,
        /// The limit.
        limit: usize,
    },
    /// The search for an isomorphism between unreachable states was given up.
    #[error("the unreachable states could not be matched or told apart in {limit} steps")]
    SearchLimit {
        /// The steps allowed.
        limit: usize,
    },
    /// The progress callback asked to stop.
    #[error("interrupted")]
    Interrupted,
    /// The supervisor disables an event that no agent can disable.
    #[error(
        "the supervisor disables event {event}, which is not a controllable event of any agent"
    )]
    Unowned {
        /// The event.
        event: Event,
    },
    /// A heuristic's result failed its own check. This is a fault in tctkit.
    #[error("the result is not control-equivalent to the supervisor; this is a fault in tctkit")]
    SelfCheck {
        /// A string on which the two differ.
        witness: Vec<Event>,
    },
    /// Decision diagrams outgrew the budget.
    #[error("the decision diagrams outgrew the limit of {limit} nodes")]
    NodeLimit {
        /// The limit.
        limit: usize,
    },
    /// A construction needs more memory than the budget has.
    #[error("out of memory: {stage} reached {reached} {unit}, and would need more than the {} MB of memory that it may have", limit / 1_000_000)]
    MemoryLimit {
        /// What was being built.
        stage: &'static str,
        /// How far it got.
        reached: usize,
        /// What `reached` counts.
        unit: &'static str,
        /// The limit, in bytes.
        limit: usize,
    },
    /// A supervisor that decision diagrams hold would not fit the budget as a list of states.
    #[error(
        "the supervisor has {states} states and {transitions} transitions, too many to list: the limit is {limit} {unit}"
    )]
    TooLargeToList {
        /// Its states.
        states: Count,
        /// Its transitions.
        transitions: Count,
        /// The limit that it is over.
        limit: usize,
        /// What that limit counts.
        unit: &'static str,
    },
    /// A transition was named that the operand does not have.
    #[error("there is no transition on event {event}{}", state.map_or(String::new(), |state| format!(" from state {state}")))]
    NoSuchTransition {
        /// Its source, unless any would do.
        state: Option<StateId>,
        /// Its event.
        event: Event,
    },
    /// A hierarchical procedure was given an automaton whose state 0 is vocal.
    #[error("state 0 has the output {output}, and a hierarchical procedure needs it silent")]
    VocalStart {
        /// Its output.
        output: u16,
    },
    /// There are not enough vocal outputs.
    #[error("the new outputs go beyond {limit}, the last that a file can hold")]
    OutputLimit {
        /// The last output, before its digit for control.
        limit: u16,
    },
    /// The system has no room for one more thread.
    #[error("no thread can be started: {cause}")]
    NoThread {
        /// The system's answer.
        cause: String,
    },
    /// One of several ways to the answer ends. No procedure returns this.
    #[doc(hidden)]
    #[error("a way to the answer was given up; this is a fault in tctkit")]
    GivenUp(GivenUp),
    /// A model is not one that the procedure is defined for.
    #[error("{cause}")]
    Unfit {
        /// What is wrong with it, and where if that is known.
        cause: String,
    },
}

impl Error {
    /// What a strategy of a race returns when it has nothing left to try.
    #[doc(hidden)]
    pub const NO_WAY: Error = Error::GivenUp(GivenUp(Reason::NoWay));
    pub(crate) const LOST: Error = Error::GivenUp(GivenUp(Reason::Lost));
    pub(crate) const SPENT: Error = Error::GivenUp(GivenUp(Reason::Spent));

    /// Whether the work ended at a limit or was interrupted. Such an error says nothing about the
    /// operands, so it must never be taken for a "no".
    pub fn is_limit(&self) -> bool {
        use Error::*;
        matches!(
            self,
            StateLimit { .. }
                | TransitionLimit { .. }
                | SearchLimit { .. }
                | NodeLimit { .. }
                | MemoryLimit { .. }
                | OutputLimit { .. }
                | TooLargeToList { .. }
                | NoThread { .. }
                | Interrupted
        )
    }

    /// Whether the work was told to end, so that no other way should be tried in its place.
    pub fn is_stop(&self) -> bool {
        [Error::Interrupted, Error::LOST, Error::SPENT].contains(self)
    }
}

/// The stage of all work on decision diagrams.
pub(crate) const DIAGRAMS: &str = "the decision diagrams";
/// The stage of the search for the reachable states.
pub(crate) const COUNTING: &str = "counting the reachable states";
/// The stage of all work after the supervisor was found.
pub(crate) const COUNTING_FOUND: &str = "counting the states of the supervisor that was found";

impl From<tctkit_diagrams::Error> for Error {
    fn from(error: tctkit_diagrams::Error) -> Error {
        match error {
            tctkit_diagrams::Error::Nodes { limit } => Error::NodeLimit { limit },
            tctkit_diagrams::Error::Memory { nodes, limit } => {
                Error::MemoryLimit { stage: DIAGRAMS, reached: nodes, unit: "nodes", limit }
            }
            // A forest does not know why. A race or an attempt that stopped it knows, and says.
            tctkit_diagrams::Error::Stopped => Error::Interrupted,
        }
    }
}

/// Refuses the first nondeterministic operand.
pub(crate) fn deterministic(operands: &[&Automaton]) -> Result<(), Error> {
    for (operand, automaton) in operands.iter().enumerate() {
        if let Some((state, event)) = automaton.nondeterminism() {
            return Err(Error::Nondeterministic { operand, state, event });
        }
    }
    Ok(())
}

/// Refuses an operand on which the hierarchical procedures are not defined.
pub(crate) fn hierarchical(automaton: &Automaton) -> Result<(), Error> {
    deterministic(&[automaton])?;
    automaton.output(StateId::INITIAL).map_or(Ok(()), |output| Err(Error::VocalStart { output }))
}

/// Refuses more transitions than an automaton can hold.
pub(crate) fn addressable(reached: usize) -> Result<(), Error> {
    let limit = tctkit_automata::internal::Rows::LIMIT;
    if reached > limit { Err(Error::TransitionLimit { reached, limit }) } else { Ok(()) }
}
