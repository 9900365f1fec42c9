//! An automaton whose events still need TCT's labels.

use std::collections::HashSet;
use tctkit_automata::{Automaton, Builder, Event, EventNames, Kind, StateNames, internal};

/// An automaton of another tool. Its initial state is already state 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NamedAutomaton {
    pub(super) name: String,
    pub(super) kind: Option<Kind>,
    pub(super) size: u32,
    pub(super) events: Vec<NamedEvent>,
    pub(super) marked: Vec<u32>,
    pub(super) forbidden: Vec<u32>,
    /// A name for each state, or none at all.
    pub(super) state_names: StateNames,
    /// Source, position in `events`, target.
    pub(super) transitions: Vec<[u32; 3]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct NamedEvent {
    pub name: String,
    pub controllable: bool,
    /// Whether the file says so, or `controllable` is only the tool's default.
    pub stated: bool,
    pub observable: bool,
}

/// Why named events could not be given labels.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LabelError {
    /// An event already has a label of the other parity.
    #[error("event `{name}` is {} here, but already has the {} label {label}", if label.is_controllable() { "uncontrollable" } else { "controllable" }, if label.is_controllable() { "controllable (odd)" } else { "uncontrollable (even)" })]
    Parity {
        /// The event.
        name: String,
        /// Its label.
        label: Event,
    },
    /// Every label of the needed parity is taken.
    #[error("no label up to {limit} is left for event `{name}`")]
    Exhausted {
        /// The event.
        name: String,
        /// The largest label.
        limit: u32,
    },
}

impl NamedEvent {
    fn fits(&self, label: Event) -> bool {
        !self.stated || label.is_controllable() == self.controllable
    }

    /// The label that the name is the number of.
    fn spelled(&self) -> Option<Event> {
        let number = self.name.parse::<u16>().ok()?;
        (number.to_string() == self.name).then(|| number.into())
    }
}

impl NamedAutomaton {
    /// Its name in the file, which may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The events whose controllability the file leaves unsaid, as specifications often do. They
    /// follow their label if they have one, so label such a file after the plant.
    pub fn unstated_events(&self) -> impl Iterator<Item = &str> {
        self.events.iter().filter(|event| !event.stated).map(|event| event.name.as_str())
    }

    /// The automaton with TCT's labels, which are looked up in `names`. It keeps the alphabet, kind,
    /// unobservable events, forbidden states and state names of the file.
    ///
    /// A new name is added to `names`, with its label in `preferred`, or the number that it spells,
    /// if that is free and of the right parity; else with the lowest such label. On an error,
    /// `names` is unchanged.
    pub fn label(
        &self,
        names: &mut EventNames,
        preferred: &EventNames,
    ) -> Result<Automaton, LabelError> {
        let labels = self.choose_labels(names, preferred)?;
        for (event, &label) in self.events.iter().zip(&labels) {
            names.insert(label, &event.name).expect("the label is free or has this name");
        }
        Ok(self.build(&labels).expect("the reader checked every number"))
    }

    fn choose_labels(
        &self,
        names: &EventNames,
        preferred: &EventNames,
    ) -> Result<Vec<Event>, LabelError> {
        // Wishes go first, so that no wish is lost to an event that would take any label.
        let mut granted = HashSet::new();
        let mut labels = Vec::new();
        for event in &self.events {
            let known = names.label(&event.name);
            if let Some(label) = known.filter(|&label| !event.fits(label)) {
                return Err(LabelError::Parity { name: event.name.clone(), label });
            }
            labels.push(known.or_else(|| {
                let wish = preferred.label(&event.name).or(event.spelled())?;
                let is_free = event.fits(wish) && names.name(wish).is_none();
                (is_free && granted.insert(wish)).then_some(wish)
            }));
        }

        let is_unclaimed =
            |label: &Event| preferred.name(*label).is_none() && !granted.contains(label);
        let mut free = [false, true].map(|parity| names.free_labels(parity).filter(is_unclaimed));
        let settle = |(event, label): (&NamedEvent, Option<Event>)| {
            let label = label.or_else(|| free[usize::from(event.controllable)].next());
            label.ok_or_else(|| LabelError::Exhausted {
                name: event.name.clone(),
                limit: Event::MAX_LABEL,
            })
        };
        self.events.iter().zip(labels).map(settle).collect()
    }

    fn build(&self, labels: &[Event]) -> Result<Automaton, tctkit_automata::Error> {
        let mut builder = Builder::new(self.size.into())?;
        for &state in &self.marked {
            builder.mark(state.into())?;
        }
        for &[source, event, target] in &self.transitions {
            let label = labels[event as usize].label();
            builder.transition(source.into(), label.into(), target.into())?;
        }

        let hidden = self.events.iter().zip(labels).filter(|(event, _)| !event.observable);
        let automaton = builder
            .finish()
            .declaring(labels.iter().copied())
            .with_kind(self.kind)
            .with_unobservable(hidden.map(|(_, &label)| label))
            .with_forbidden(self.forbidden.iter().copied().map(internal::state))?;
        if self.state_names.is_empty() {
            return Ok(automaton);
        }
        automaton.with_state_names(self.state_names.clone())
    }
}
