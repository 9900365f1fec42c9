//! What a file holds under one name.

use tctkit_automata::events::Relabelling;
use tctkit_automata::{Automaton, ControlData, Event};

/// What a name in a folder stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// A DES.
    Automaton(Automaton),
    /// A DAT.
    ControlData(ControlData),
}

impl Value {
    /// The automaton, if it is one.
    pub fn automaton(&self) -> Option<&Automaton> {
        match self {
            Value::Automaton(automaton) => Some(automaton),
            Value::ControlData(_) => None,
        }
    }

    /// Its events, ascending.
    pub fn events(&self) -> Vec<Event> {
        match self {
            Value::Automaton(automaton) => automaton.declared_alphabet().to_vec(),
            Value::ControlData(data) => data.events(),
        }
    }

    /// Gives its events other labels.
    #[doc(hidden)]
    pub fn relabel(&mut self, change: &Relabelling) {
        match self {
            Value::Automaton(automaton) => change.apply(automaton),
            Value::ControlData(data) if !change.is_empty() => *data = change.control_data(data),
            Value::ControlData(_) => {}
        }
    }

    /// All that a call takes from control data is their events, so they stand as loops on those.
    pub fn into_operand(self) -> Automaton {
        match self {
            Value::Automaton(automaton) => automaton,
            Value::ControlData(data) => {
                let loops =
                    data.disablements().iter().map(|(_, event)| (0, event.label().into(), 0));
                Automaton::from_triples(1, [0], loops).expect("its labels are those of events")
            }
        }
    }
}
