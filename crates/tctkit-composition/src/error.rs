//! Why a composition procedure gave no result.

use tctkit_automata::Event;

/// Why a composition procedure gave no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A limit on states was reached, or another failure of the underlying procedures.
    #[error(transparent)]
    Synthesis(#[from] tctkit_synthesis::Error),
    /// The symbolic engine ran out of nodes.
    #[error("the decision diagrams outgrew the limit of {limit} nodes")]
    NodeLimit {
        /// The limit.
        limit: usize,
        /// Always 0, since several orders are tried and each gets to a round of its own.
        round: u32,
    },
    /// Never returned: every engine handles constraints.
    #[error("only the explicit engine handles constraints")]
    NeedsExplicit,
    /// The plant needs more event labels than TCT has.
    #[error("the plant needs labels up to {needed}, but TCT's files end at {limit}")]
    Labels {
        /// The largest label needed.
        needed: usize,
        /// The largest label there is.
        limit: u32,
    },
    /// The maximal composition plant was asked for under an environment.
    #[error(
        "with an environment, there is no maximal composition plant; `approximate` finds the fragment without one"
    )]
    FragmentWithEnvironment,
    /// A fragment was asked for nondeterministic behaviors under constraints.
    #[error(
        "no target fragment is defined for nondeterministic behaviors with constraints; `{behavior}` is nondeterministic"
    )]
    FragmentWithConstraints {
        /// A nondeterministic behavior.
        behavior: String,
    },
    /// The maximal composition plant was asked for nondeterministic behaviors.
    #[error(
        "the maximal composition plant is defined for deterministic behaviors; `{behavior}` is nondeterministic"
    )]
    MaximalPlant {
        /// A nondeterministic behavior.
        behavior: String,
    },
    /// The discount of future steps is out of range.
    #[error("the discount must be above 0 and below 1")]
    Discount,
    /// The best controller was asked for under a constraint that lists final states.
    #[error(
        "{constraint} lists `final`, which the best controller cannot promise: the cheapest way may never finish"
    )]
    BestWithFinal {
        /// The constraint or the preference, as a message names it.
        constraint: String,
    },
    /// The set construction outgrew its own limit.
    #[error("the set construction reached {reached} {what}, over its limit of {limit}")]
    SetLimit {
        /// What there was too much of.
        what: &'static str,
        /// How far it got.
        reached: usize,
        /// The limit.
        limit: usize,
    },
    /// An imported supervisor is not one for the exported plant.
    #[error("{flaw}")]
    Supervisor {
        /// What is wrong with it.
        flaw: Flaw,
        /// A shortest string that shows it.
        witness: Vec<Event>,
    },
}

/// What is wrong with an imported supervisor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// The witness ends in an event that the plant does not have.
    #[error(
        "the supervisor is for another plant: the last event of the witness is not in the exported plant"
    )]
    OtherPlant,
    /// The witness ends in an uncontrollable event that the supervisor disables.
    #[error(
        "the supervisor is not controllable, or is for another plant: it disables the last event of the witness"
    )]
    Uncontrollable,
    /// No marker state can be reached after the witness.
    #[error(
        "the supervisor is blocking, or is for another plant: no marker state can be reached after the witness"
    )]
    Blocking,
    /// The witness ends in a step that a constraint does not allow.
    #[error("the supervisor breaks a constraint of the problem at the last event of the witness")]
    BreaksConstraint,
}
