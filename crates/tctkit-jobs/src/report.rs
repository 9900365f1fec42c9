//! What a job gives back, in words or as JSON.

use crate::error::Error;
use crate::front::{Advice, Front, Silent};
use indexmap::IndexMap;
use serde_json::Value;
use std::fmt::Display;
use tctkit_automata::Event;
use tctkit_files::words;

/// The result of a job.
pub trait Report {
    /// Gives `summary` its lines and its keys. The summary keeps the one or the other.
    fn tell(&self, summary: &mut Summary);

    /// Whether it is done, yes or the same, and not a true "no".
    fn is_yes(&self) -> bool {
        true
    }

    /// The errors of the files that the job went past, and what it could not do with those.
    fn failures(&self) -> (&[Error], &'static str) {
        (&[], "")
    }

    /// It in words, without [`Advice`].
    fn text(&self) -> String {
        let mut lines = Vec::new();
        self.tell(&mut Summary::in_words(&Silent, &mut |line| {
            lines.push(line.to_owned());
            true
        }));
        lines.join("\n")
    }

    /// It as one object of JSON.
    fn json(&self) -> String {
        let mut summary = Summary::in_json(&Silent);
        self.tell(&mut summary);
        summary.json()
    }
}

/// Takes a report's lines as they come, or collects its keys.
pub struct Summary<'a> {
    front: &'a dyn Front,
    /// It is `None` for JSON, and once nobody reads on.
    print: Option<&'a mut dyn FnMut(&str) -> bool>,
    /// The values are text already, because a count may have more digits than a JSON library keeps.
    keys: Option<IndexMap<String, String>>,
}

impl<'a> Summary<'a> {
    /// One that hands each line to `print`, until that returns false.
    pub fn in_words(front: &'a dyn Front, print: &'a mut dyn FnMut(&str) -> bool) -> Summary<'a> {
        Summary { front, print: Some(print), keys: None }
    }

    /// One that collects the keys.
    pub fn in_json(front: &'a dyn Front) -> Summary<'a> {
        Summary { front, print: None, keys: Some(IndexMap::new()) }
    }

    /// Whether anybody reads the lines. Long listings ask before they start.
    pub fn is_talking(&self) -> bool {
        self.print.is_some()
    }

    /// Adds a line.
    pub fn say(&mut self, line: impl Display) {
        self.print.take_if(|print| !print(&line.to_string()));
    }

    /// Adds a key, or gives it a new value.
    pub fn set(&mut self, key: &str, value: impl Into<Value>) {
        self.set_number(key, value.into());
    }

    /// The keys so far, as one object.
    pub fn json(&self) -> String {
        let members = self.keys.iter().flatten().map(|(key, value)| format!("\"{key}\":{value}"));
        format!("{{{}}}", Vec::from_iter(members).join(","))
    }

    /// [`Summary::set`] for a whole number of any length.
    pub(crate) fn set_number(&mut self, key: &str, number: impl Display) {
        self.keys.iter_mut().for_each(|keys| _ = keys.insert(key.into(), number.to_string()));
    }

    /// Adds the front's words for `advice` as a line, if it has any.
    pub(crate) fn advise(&mut self, advice: Advice) {
        self.front.advise(&advice).into_iter().for_each(|line| self.say(line));
    }

    /// `error` as the front words it.
    pub(crate) fn word(&self, error: &Error) -> String {
        error.text(self.front)
    }

    /// Lists the files that the job went past.
    pub(crate) fn set_failed(&mut self, failures: &[Error]) {
        self.set("failed", Vec::from_iter(failures.iter().map(|error| self.word(error))));
    }

    /// Reports the size of a result.
    pub(crate) fn size(&mut self, title: impl Display, size: (impl Display, impl Display)) {
        self.say(format_args!("{title}: {}", words::size(&size.0, &size.1)));
        self.set_number("states", size.0);
        self.set_number("transitions", size.1);
    }
}

/// Events as JSON numbers.
pub(crate) fn labels(events: &[Event]) -> Value {
    events.iter().map(|event| event.label()).collect()
}

/// The numbers of states and of transitions.
pub(crate) fn size(automaton: &tctkit_automata::Automaton) -> (usize, usize) {
    (automaton.state_count(), automaton.transition_count())
}

/// Those numbers in words.
pub(crate) fn size_in_words(automaton: &tctkit_automata::Automaton) -> String {
    words::size(automaton.state_count(), automaton.transition_count())
}
