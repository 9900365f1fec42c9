//! The formats of other tools, whose events have names in place of TCT's labels.

pub(crate) mod desuma;
mod draft;
pub(crate) mod faudes;
mod faudes_tokens;
mod register;
mod spelling;
pub(crate) mod supremica;

use tctkit_automata::{Automaton, Builder, Event, EventNames};

/// An automaton of another tool. Its initial state is already state 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NamedAutomaton {
    name: String,
    size: u64,
    events: Vec<NamedEvent>,
    marked: Vec<u32>,
    /// Source, position in `events`, target.
    transitions: Vec<[u32; 3]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct NamedEvent {
    name: String,
    controllable: bool,
    /// Whether the file says so, or `controllable` is only the tool's default.
    stated: bool,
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

    /// The automaton with TCT's labels, which are looked up in `names`.
    ///
    /// A new name is added to `names`, with its label in `preferred`, or the number that it spells,
    /// if that is free and of the right parity; else with the lowest such label. On an error,
    /// `names` is unchanged.
    pub fn label(
        &self,
        names: &mut EventNames,
        preferred: &EventNames,
    ) -> Result<Automaton, LabelError> {
        let mut grown = names.clone();
        let fits = |event: &NamedEvent, label: Event| {
            !event.stated || label.is_controllable() == event.controllable
        };
        for event in &self.events {
            let spelled = event.name.parse::<u16>().ok().filter(|n| n.to_string() == event.name);
            match (
                grown.label(&event.name),
                preferred.label(&event.name).or(spelled.map(Event::from)),
            ) {
                (Some(label), _) if !fits(event, label) => {
                    return Err(LabelError::Parity { name: event.name.clone(), label });
                }
                // When the wish is taken, the name gets another label below.
                (None, Some(wish)) if fits(event, wish) => _ = grown.insert(wish, &event.name),
                _ => {}
            }
        }
        let mut candidates = [0, 1].map(|parity| (parity..=u16::MAX).step_by(2).map(Event::from));
        let mut labels = Vec::new();
        for NamedEvent { name, controllable, .. } in &self.events {
            let free = |&label: &Event| {
                label != Event::PITCT_SILENT
                    && preferred.name(label).is_none()
                    && grown.name(label).is_none()
            };
            let label =
                grown.label(name).or_else(|| candidates[usize::from(*controllable)].find(free));
            let label = label.ok_or_else(|| LabelError::Exhausted {
                name: name.clone(),
                limit: Event::MAX_LABEL,
            })?;
            grown.insert(label, name).expect("the label is free or has this name");
            labels.push(u64::from(label.label()));
        }
        *names = grown;
        Ok(self.build(&labels).expect("the reader checked every number"))
    }

    fn build(&self, labels: &[u64]) -> Result<Automaton, tctkit_automata::Error> {
        let mut builder = Builder::new(self.size)?;
        self.marked.iter().try_for_each(|&state| builder.mark(state.into()))?;
        for &[source, event, target] in &self.transitions {
            builder.transition(source.into(), labels[event as usize], target.into())?;
        }
        Ok(builder.finish())
    }
}
