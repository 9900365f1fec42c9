//! A file beside a log.

use crate::notation::Name;
use tctkit_automata::Automaton;
use tctkit_files::{Listing, Value};
use tctkit_formats::Content;

/// A file of the folder: its name, and its content or why that cannot be had.
pub(super) struct Stored {
    pub name: String,
    pub content: Result<Value, String>,
}

impl Stored {
    /// The DES or DAT of `name`, if it exists.
    pub fn read(folder: &Listing, name: &Name) -> Option<Stored> {
        let path = folder.matches(&name.file()).into_iter().next()?;
        let bytes = std::fs::read(&path).map_err(|error| error.to_string());
        let document =
            bytes.and_then(|bytes| tctkit_formats::read(&bytes).map_err(|error| error.to_string()));
        let content = document.and_then(|document| match document.content {
            Content::Automaton(automaton) => Ok(Value::Automaton(automaton)),
            Content::ControlData(data) => Ok(Value::ControlData(data)),
            _ => Err("it is another tool's file".into()),
        });
        Some(Stored { name: path.file_name()?.to_string_lossy().into(), content })
    }

    pub fn automaton(&self) -> Option<&Automaton> {
        self.content.as_ref().ok()?.automaton()
    }

    /// Why it is not what an entry wrote.
    pub fn unusable(&self) -> String {
        match &self.content {
            Err(error) => format!("{} cannot be read: {error}", self.name),
            Ok(_) => format!("{} holds the wrong kind of thing", self.name),
        }
    }
}
