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
    /// Whether the file has it as a preference.
    pub is_preference: bool,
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

    fn all_labels(&self) -> impl Iterator<Item = &Label> {
        self.labels.iter().chain(self.forbid.iter().map(|(label, _)| label))
    }

    /// The behaviors that its labels name. They may repeat.
    pub fn named_behaviors(&self) -> impl Iterator<Item = u32> {
        self.all_labels().filter_map(|label| label.behavior)
    }

    /// The behavior that every one of its labels names, so that it ignores the steps of all others.
    pub fn only_behavior(&self) -> Option<u32> {
        let first = self.all_labels().next()?.behavior;
        first.filter(|_| self.all_labels().all(|label| label.behavior == first))
    }

    /// How messages name the constraint at position `index`.
    pub fn title(&self, index: usize) -> String {
        match self.system.name() {
            "" => format!("constraint {}", index + 1),
            name if self.is_preference => format!("preference \"{name}\""),
            name => format!("constraint \"{name}\""),
        }
    }
}
