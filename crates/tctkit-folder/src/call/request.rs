//! A procedure with its arguments.

use super::edit::Edit;
use super::procedure::Procedure;
use super::projection::Projection;
use tctkit_automata::{Event, StateId};
use tctkit_synthesis::{NewOutputs, Numbering, Strength, Vocalization};

/// A procedure with all its arguments but the operands. [`tctkit_synthesis`] defines each.
///
/// G stands for a plant, K for a specification and S for a supervisor. Where no operands are
/// stated, there is one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Call {
    /// A new automaton, from no operand.
    Create(Edit),
    /// A changed copy.
    Edit(Edit),
    /// Loops on these events.
    Selfloop(Vec<Event>),
    /// The reachable and coreachable part.
    Trim,
    /// The synchronous product of any number of operands.
    Sync,
    /// The meet of any number of operands.
    Meet,
    /// The supervisor of G and K.
    Supcon(Numbering),
    /// The sync of two operands, kept out of these pairs of their states.
    Mutex(Vec<(StateId, StateId)>),
    /// The control data of G and S.
    Condat,
    /// A smaller supervisor, from G and S.
    Supreduce,
    /// Local controllers, from G, S and all the agents.
    Localize,
    /// Local controllers, from G, S and some of the agents.
    LocalizeSome,
    /// The minimal automaton.
    Minstate,
    /// The complement, with these events added.
    Complement(Vec<Event>),
    /// The projection.
    Project(Projection),
    /// Each first label replaced by its second.
    Relabel(Vec<(Event, Event)>),
    /// One state that loops on these events and on those of the operand, if there is one.
    Allevents(Vec<Event>),
    /// The reachable part, numbered breadth-first.
    Recode,
    /// Whether two operands are isomorphic.
    Isomorph,
    /// Whether two operands are nonconflicting.
    Nonconflict,
    /// Whether the sync of all operands but the last has the languages of the last.
    ControlEqu,
    /// The supremal normal sublanguage, of G and K.
    Supnorm(Projection),
    /// The supremal controllable and normal sublanguage, of G and K.
    Supscop(Projection),
    /// The supremal relatively observable sublanguage, of G and K.
    Suprobs(Projection),
    /// A controllable and relatively observable sublanguage, of G and K.
    Supconrobs(Projection),
    /// Whether K is observable in G. It stops at the first failure.
    Observ(Projection, Strength),
    /// Whether K is observable in G, with every failure.
    ObservFailures(Projection, Strength),
    /// The uncertainty model.
    Uncertmod(Projection),
    /// The quotient by the supremal quasi-congruence.
    Supqc(Projection, Strength),
    /// The image under a natural observer that sees at least this much, and the allevents of what it sees.
    Natobs(Projection),
    /// Outputs for transitions.
    Vocalize(Vec<Vocalization>),
    /// Output-control consistency.
    Outconsis,
    /// Strict output-control consistency.
    Hiconsis(NewOutputs),
    /// The high-level model.
    Higen,
    /// Forcing by a timeout.
    Force {
        /// The events that can be forced.
        forcible: Vec<Event>,
        /// The events that they can preempt.
        preemptible: Vec<Event>,
        /// The event that is disabled to force them.
        timeout: Event,
    },
}

impl Call {
    /// Its procedure.
    #[doc(hidden)]
    pub fn procedure(&self) -> Procedure {
        match self {
            Call::Create(_) => Procedure::Create,
            Call::Edit(_) => Procedure::Edit,
            Call::Selfloop(_) => Procedure::Selfloop,
            Call::Trim => Procedure::Trim,
            Call::Sync => Procedure::Sync,
            Call::Meet => Procedure::Meet,
            Call::Supcon(_) => Procedure::Supcon,
            Call::Mutex(_) => Procedure::Mutex,
            Call::Condat => Procedure::Condat,
            Call::Supreduce => Procedure::Supreduce,
            Call::Localize | Call::LocalizeSome => Procedure::Localize,
            Call::Minstate => Procedure::Minstate,
            Call::Complement(_) => Procedure::Complement,
            Call::Project(_) => Procedure::Project,
            Call::Relabel(_) => Procedure::Relabel,
            Call::Allevents(_) => Procedure::Allevents,
            Call::Recode => Procedure::Recode,
            Call::Isomorph => Procedure::Isomorph,
            Call::Nonconflict => Procedure::Nonconflict,
            Call::ControlEqu => Procedure::ControlEqu,
            Call::Supnorm(_) => Procedure::Supnorm,
            Call::Supscop(_) => Procedure::Supscop,
            Call::Suprobs(_) => Procedure::Suprobs,
            Call::Supconrobs(_) => Procedure::Supconrobs,
            Call::Uncertmod(_) => Procedure::Uncertmod,
            Call::Supqc(_, Strength::Plain) => Procedure::Supqc,
            Call::Natobs(_) => Procedure::Natobs,
            Call::Vocalize(_) => Procedure::Vocalize,
            Call::Outconsis => Procedure::Outconsis,
            Call::Hiconsis(_) => Procedure::Hiconsis,
            Call::Higen => Procedure::Higen,
            Call::Force { .. } => Procedure::Force,
            Call::Supqc(..) => Procedure::Supsqc,
            Call::Observ(_, Strength::Plain) | Call::ObservFailures(_, Strength::Plain) => {
                Procedure::Obs
            }
            Call::Observ(..) | Call::ObservFailures(..) => Procedure::Sobs,
        }
    }

    /// What its observer sees, if it has one.
    pub(crate) fn projection(&self) -> Option<&Projection> {
        match self {
            Call::Project(projection)
            | Call::Supnorm(projection)
            | Call::Supscop(projection)
            | Call::Suprobs(projection)
            | Call::Supconrobs(projection)
            | Call::Observ(projection, _)
            | Call::ObservFailures(projection, _)
            | Call::Uncertmod(projection)
            | Call::Supqc(projection, _)
            | Call::Natobs(projection) => Some(projection),
            _ => None,
        }
    }
}
