//! A deterministic automaton that watches the steps of a composition.

use super::System;
use crate::Numbered;

/// `action@behavior`, `action` or `*@behavior`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Label {
    pub action: Option<u32>,
    pub behavior: Option<u32>,
}

#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    /// Its "actions" are positions in `labels`.
    pub system: System,
    pub labels: Numbered<Label>,
    /// Each forbidden label, and its text.
    pub forbid: Vec<(Label, String)>,
}

impl Constraint {
    /// The state after `behavior` does `action`, or `None` when that step is not allowed.
    pub fn step(&self, state: u32, action: u32, behavior: u32) -> Option<u32> {
        let (action, behavior) = (Some(action), Some(behavior));
        let forms = [(action, behavior), (action, None), (None, behavior)];
        let forms = forms.map(|(action, behavior)| Label { action, behavior });
        if self.forbid.iter().any(|(label, _)| forms.contains(label)) {
            return None;
        }
        let mut matching =
            forms.iter().filter_map(|form| self.labels.get_index_of(form)).peekable();
        if matching.peek().is_none() {
            return Some(state);
        }
        matching.find_map(|label| self.system.successors(state, label as u32, 0).next())
    }

    /// How messages name the constraint at position `index`.
    pub fn title(&self, index: usize) -> String {
        match self.system.name() {
            "" => format!("constraint {}", index + 1),
            name => format!("constraint \"{name}\""),
        }
    }
}
