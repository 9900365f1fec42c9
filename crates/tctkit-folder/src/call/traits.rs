//! What the fronts need to know of a procedure, besides how to call it.

use super::procedure::Procedure;
use tctkit_automata::Kind;

impl Procedure {
    /// The part that it gives to the operand at this `position`, if any.
    pub fn role(self, position: usize) -> Option<Kind> {
        use Procedure::*;
        match (self, position) {
            (Supcon | Supnorm | Supscop | Suprobs | Supconrobs | Obs | Sobs, 1) => {
                Some(Kind::Specification)
            }
            (Condat | Supreduce | Localize, 1) | (Supreduce, 2) => Some(Kind::Supervisor),
            _ => (position != 1 && self.role(1).is_some()).then_some(Kind::Plant),
        }
    }

    /// Whether its result depends on which events are controllable.
    pub fn needs_control(self) -> bool {
        use Procedure::*;
        matches!(
            self,
            Supcon | Mutex | Condat | Localize | Supscop | Supconrobs | Outconsis | Hiconsis
        )
    }

    /// Whether each state of its result stands for one state of each operand.
    pub fn gives_tuples(self) -> bool {
        use Procedure::*;
        matches!(self, Sync | Meet | Mutex | Supcon)
    }

    /// Whether its result blocks the operands' events that it never does, which a file should then say.
    pub fn blocks_events(self) -> bool {
        use Procedure::*;
        self.gives_tuples() || matches!(self, Supreduce | Supnorm | Supscop | Suprobs | Supconrobs)
    }

    /// Whether the labels of its result stand for the operands' events. Those of Higen are outputs.
    pub fn keeps_events(self) -> bool {
        self != Procedure::Higen
    }
}
