//! A job that goes on for as long as the user gives it lines.

use crate::error::{Error, Result};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

/// A job that answers a person in words, or a program in lines of JSON.
pub trait Dialogue {
    /// What can be typed.
    fn help(&self) -> &'static str;

    /// Where it stands, in words.
    fn status(&self) -> String;

    /// The words that are worth typing now.
    fn completions(&self) -> Vec<String>;

    /// Does what a person typed, and says where that leads.
    ///
    /// # Errors
    ///
    /// The line is not understood, or its step is not possible. Nothing is then changed.
    fn reply(&mut self, line: &str) -> Result<String>;

    /// Answers one line of JSON with another. An error is an answer with `"ok": false`.
    fn answer(&mut self, line: &str) -> String;
}

/// Has `answer` do what a `line` of JSON says.
pub(crate) fn answer_json<L: DeserializeOwned>(
    line: &str,
    answer: impl FnOnce(L) -> Result<Value>,
) -> String {
    let foreign = |error| Error::new(format_args!("not a line of the protocol: {error}"));
    let answered = serde_json::from_str(line).map_err(foreign).and_then(answer);
    answered.unwrap_or_else(|error| json!({"ok": false, "error": error.to_string()})).to_string()
}
