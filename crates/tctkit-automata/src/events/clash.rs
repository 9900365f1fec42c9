//! Why events cannot be given one label each.

use crate::Event;

/// Why events cannot be given one label each. Operands are counted from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Clash {
    /// Two operands disagree on control, and neither yields.
    #[error("event '{name}' is controllable in one place and not in another")]
    Control {
        /// The event.
        name: String,
        /// The operand in which it is controllable, and that in which it is not.
        operands: [usize; 2],
    },
    /// A folder's map disagrees on control with what is to be written there.
    #[error("event '{name}' has the label {label} already, which is of the other kind")]
    Parity {
        /// The event.
        name: String,
        /// Its label in the map.
        label: Event,
    },
    /// A plain number may be either of two events.
    #[error("its event {number} has no name, and other operands call that number both '{}' and '{}'", names[0], names[1])]
    Ambiguous {
        /// The operand that has it.
        operand: usize,
        /// The number.
        number: Event,
        /// Its names elsewhere.
        names: [String; 2],
    },
    /// Two events of one operand would become one.
    #[error(
        "it has event '{name}' and also the plain number {number}, which an event map gives to that name; they would become one event"
    )]
    Merged {
        /// The operand.
        operand: usize,
        /// The number.
        number: Event,
        /// The name.
        name: String,
    },
    /// Every label of the needed parity is taken.
    #[error("no label up to {} is left for event '{name}'", Event::MAX_LABEL)]
    Exhausted {
        /// The event.
        name: String,
    },
}
