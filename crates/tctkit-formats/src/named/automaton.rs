//! An automaton whose events still need TCT's labels.

use tctkit_automata::events::{Basis, Labeller};
use tctkit_automata::{Automaton, Builder, Event, EventNames, Kind, StateNames, internal};

/// An automaton of another tool. Its initial state is already state 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NamedAutomaton {
    pub(super) name: String,
    pub(super) kind: Option<Kind>,
    pub(super) size: u32,
    pub(super) events: Vec<NamedEvent>,
    /// The initial states besides state 0.
    pub(super) also_initial: Vec<u32>,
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
    /// A component of a model is no automaton of TCT's.
    #[error(
        "unsupported: `{automaton}` has several initial states, where TCT has one; determinize it in its own tool first"
    )]
    SeveralInitial {
        /// Its name.
        automaton: String,
    },
}

impl NamedEvent {
    fn fits(&self, label: Event) -> bool {
        !self.stated || label.is_controllable() == self.controllable
    }
}

impl NamedAutomaton {
    /// A plain `component` of a model with these `names`.
    pub(crate) fn of(component: &tctkit_models::Component, names: &EventNames) -> NamedAutomaton {
        let automaton = component.automaton();
        let alphabet = automaton.declared_alphabet();
        let event = |&label: &Event| NamedEvent {
            name: names.name(label).map_or_else(|| label.to_string(), String::from),
            controllable: label.is_controllable(),
            stated: true,
            observable: true,
        };
        let number = |state: tctkit_automata::StateId| state.index() as u32;
        let position = |label| alphabet.partition_point(|&other| other < label) as u32;
        NamedAutomaton {
            name: component.name().into(),
            kind: Some(component.role()),
            size: automaton.state_count() as u32,
            events: alphabet.iter().map(event).collect(),
            also_initial: Vec::new(),
            marked: automaton.marked_states().map(number).collect(),
            forbidden: automaton.forbidden_states().iter().copied().map(number).collect(),
            state_names: automaton.state_names().cloned().unwrap_or_default(),
            transitions: automaton
                .transitions()
                .map(|(source, label, target)| [number(source), position(label), number(target)])
                .collect(),
        }
    }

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
    ///
    /// # Errors
    ///
    /// An event cannot get a label, since it disagrees with `names` or no label is left.
    pub fn label(
        &self,
        names: &mut EventNames,
        preferred: &EventNames,
    ) -> Result<Automaton, LabelError> {
        let (automaton, own) = self.label_after(names.clone(), preferred)?;
        for (label, name) in own.iter() {
            names.insert(label, name).expect("the label is free or has this name");
        }
        Ok(automaton)
    }

    /// Whether it has more than one initial state.
    pub fn has_other_starts(&self) -> bool {
        !self.also_initial.is_empty()
    }

    /// Takes away its initial states besides state 0, for a model that can have several.
    pub fn take_other_starts(&mut self) -> Vec<u32> {
        std::mem::take(&mut self.also_initial)
    }

    /// The labels that the names of its events spell.
    pub fn numbers(&self) -> impl Iterator<Item = Event> {
        self.events.iter().filter_map(|event| Event::spelled(&event.name))
    }

    /// The automaton with its own names, under the labels of the event `map` beside it where they fit.
    ///
    /// # Errors
    ///
    /// An event cannot get a label.
    pub fn label_beside(&self, map: &EventNames) -> Result<(Automaton, EventNames), LabelError> {
        self.label_after(EventNames::new(), map)
    }

    fn label_after(
        &self,
        known: EventNames,
        preferred: &EventNames,
    ) -> Result<(Automaton, EventNames), LabelError> {
        if !self.also_initial.is_empty() {
            return Err(LabelError::SeveralInitial { automaton: self.name.clone() });
        }
        let mut labeller = Labeller::after(known);
        // Wishes go first, so that no wish is lost to an event that would take any label.
        for event in &self.events {
            let NamedEvent { name, stated, .. } = event;
            match labeller.label(name) {
                Some(label) if event.fits(label) => continue,
                Some(label) => return Err(LabelError::Parity { name: name.clone(), label }),
                None => {}
            }
            let mapped = preferred.label(name).map(|label| {
                let is_stated = *stated || preferred.basis(label).is_stated;
                (label, Basis { has_number: true, is_stated })
            });
            let spelled = Event::spelled(name)
                .map(|label| (label, Basis { has_number: false, is_stated: *stated }));
            if let Some((label, basis)) = mapped.or(spelled).filter(|&(wish, _)| event.fits(wish)) {
                labeller.claim(name, label, basis);
            }
        }
        labeller.reserve(preferred.iter().map(|(label, _)| label));
        let give = |event: &NamedEvent| {
            let given = labeller.give_any(&event.name, event.controllable, event.stated);
            given.map_err(|_| LabelError::Exhausted {
                name: event.name.clone(),
                limit: Event::MAX_LABEL,
            })
        };
        let labels = self.events.iter().map(give).collect::<Result<Vec<_>, _>>()?;
        let automaton = self.build(&labels).expect("the reader checked every number");
        Ok((automaton, labeller.into_names().only(&labels)))
    }

    pub(super) fn build(&self, labels: &[Event]) -> Result<Automaton, tctkit_automata::Error> {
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
