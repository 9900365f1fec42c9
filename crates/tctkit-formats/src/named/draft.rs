//! Collects another tool's automaton, and says what cannot be carried over.

use super::{NamedAutomaton, NamedEvent};
use crate::{Cause, Content, Document, Format, Note};
use std::collections::{BTreeSet, HashMap};

#[derive(Default)]
pub(super) struct Draft {
    pub name: String,
    pub size: u32,
    initial: Option<u32>,
    pub marked: Vec<u32>,
    pub transitions: Vec<[u32; 3]>,
    pub events: Vec<NamedEvent>,
    pub unobservable: BTreeSet<u32>,
    positions: HashMap<String, u32>,
}

impl Draft {
    pub fn event(&self, name: &str) -> Option<u32> {
        self.positions.get(name).copied()
    }

    /// The position of the event `name`, which is added if new. `controllable` is what the file
    /// says, if anything.
    pub fn declare(
        &mut self,
        name: &str,
        controllable: Option<bool>,
        default: bool,
    ) -> Result<u32, Cause> {
        if name.is_empty() {
            return Err(Cause::expected("an event name that is not empty"));
        }
        let position = self.event(name).unwrap_or_else(|| {
            self.positions.insert(name.into(), self.events.len() as u32);
            self.events.push(NamedEvent {
                name: name.into(),
                controllable: default,
                stated: false,
            });
            self.events.len() as u32 - 1
        });
        let event = &mut self.events[position as usize];
        if let Some(controllable) = controllable {
            if event.stated && event.controllable != controllable {
                return Err(Cause::Inconsistent(format!(
                    "event `{name}` is both controllable and uncontrollable"
                )));
            }
            (event.controllable, event.stated) = (controllable, true);
        }
        Ok(position)
    }

    /// Makes `state` the initial state.
    pub fn start_at(&mut self, state: u32) -> Result<(), Cause> {
        if *self.initial.get_or_insert(state) != state {
            let cause =
                "several initial states, where TCT has one; determinize it in its own tool first";
            return Err(Cause::Unsupported(cause.into()));
        }
        Ok(())
    }

    /// Moves the initial state to 0, keeping the order of the others.
    pub fn finish(self, notes: &mut Vec<Note>) -> NamedAutomaton {
        let Draft {
            name,
            mut size,
            initial,
            mut marked,
            mut transitions,
            events,
            unobservable,
            ..
        } = self;
        let title = if name.is_empty() { "the automaton".into() } else { format!("`{name}`") };
        let mut used = vec![false; events.len()];
        transitions.iter().for_each(|&[_, event, _]| used[event as usize] = true);
        let unused = (0..events.len() as u32).filter(|&event| !used[event as usize]).collect();
        let mut warn = |set: &BTreeSet<u32>, text: &str| {
            let list: Vec<&str> =
                set.iter().take(12).map(|&e| events[e as usize].name.as_str()).collect();
            let more = if set.len() > list.len() { ", ..." } else { "" };
            notes.extend(
                (!list.is_empty())
                    .then(|| Note::warning(format!("{title} {text}: {}{more}", list.join(", ")))),
            );
        };
        warn(&unobservable, "has unobservable events, which become observable in TCT's model");
        warn(
            &unused,
            "declares events that are on no transition; its own tool blocks them in a product, \
             but TCT has no declared alphabet, so `sync` and `supcon --spec` will not",
        );
        if let Some(initial) = initial {
            let renumber = |state: &mut u32| {
                *state = if *state == initial { 0 } else { *state + u32::from(*state < initial) }
            };
            marked.iter_mut().for_each(renumber);
            transitions
                .iter_mut()
                .flat_map(|[source, _, target]| [source, target])
                .for_each(renumber);
        } else if size > 0 {
            notes.push(Note::warning(format!(
                "{title} has no initial state, so it is read as the empty automaton"
            )));
            (size, marked, transitions) = (0, Vec::new(), Vec::new());
        }
        NamedAutomaton { name, size: size.into(), events, marked, transitions }
    }

    pub fn into_document(self, format: Format) -> Document {
        let mut notes = Vec::new();
        let automaton = self.finish(&mut notes);
        Document { notes, ..Document::new(format, Content::Named(vec![automaton])) }
    }
}
