//! The text of a binding while it is read: its names, and the lines of its mistakes.

use super::stored::{Name, Stored, StoredSignal};
use crate::Error;
use indexmap::IndexMap;
use std::fmt::Display;
use std::ops::Range;
use tctkit_automata::Event;
use tctkit_models::Model;
use tctkit_models::internal::Predicate;
use toml::Spanned;

/// A file that names no version has the first.
pub const FIRST_VERSION: u32 = 1;
pub const LATEST_VERSION: u32 = 2;
/// The clock counts milliseconds in 32 bits, and may wrap.
const LONGEST_MS: u32 = 1 << 30;

pub struct Reader<'a> {
    pub text: &'a str,
    pub model: &'a Model,
    pub stored: &'a Stored,
    pub version: u32,
}

pub fn mistake(text: &str, span: Range<usize>, cause: impl Display) -> Error {
    let line = 1 + text.bytes().take(span.start).filter(|&byte| byte == b'\n').count();
    Error::Binding { line, cause: cause.to_string() }
}

impl Reader<'_> {
    pub fn wrong<T, U>(&self, at: &Spanned<U>, cause: impl Display) -> Result<T, Error> {
        Err(mistake(self.text, at.span(), cause))
    }

    /// Refuses the `value` of a key, if there is one, for this `cause`.
    pub fn refuse<T>(&self, value: &Option<Spanned<T>>, cause: impl Display) -> Result<(), Error> {
        value.as_ref().map_or(Ok(()), |value| self.wrong(value, cause))
    }

    /// The `value` of a `key` that the first version lacks.
    pub fn since_version_2<'v, T>(
        &self,
        key: &str,
        value: &'v Option<Spanned<T>>,
    ) -> Result<Option<&'v Spanned<T>>, Error> {
        if self.version == FIRST_VERSION {
            self.refuse(value, format_args!("`{key}` needs `version = 2` at the top of the file"))?;
        }
        Ok(value.as_ref())
    }

    pub fn milliseconds(&self, time: &Spanned<u32>) -> Result<u32, Error> {
        match *time.get_ref() {
            milliseconds @ ..=LONGEST_MS => Ok(milliseconds),
            _ => self.wrong(time, format_args!("the longest delay is {LONGEST_MS} ms")),
        }
    }

    fn unknown<T>(
        &self,
        name: &Name,
        what: &str,
        known: impl Iterator<Item = String>,
    ) -> Result<T, Error> {
        let nearest = known.min_by_key(|other| strsim::damerau_levenshtein(other, name.get_ref()));
        let hint = nearest.map_or(String::new(), |nearest| format!("; the nearest is `{nearest}`"));
        self.wrong(name, format_args!("there is no {what} `{}`{hint}", name.get_ref()))
    }

    fn position(
        &self,
        name: &Name,
        what: &str,
        signals: &IndexMap<Name, StoredSignal>,
    ) -> Result<usize, Error> {
        let known = || signals.keys().map(|key| key.get_ref().clone());
        signals.get_index_of(name).map_or_else(|| self.unknown(name, what, known()), Ok)
    }

    pub fn input_called(&self, name: &Name) -> Result<usize, Error> {
        self.position(name, "input", &self.stored.input)
    }

    pub fn output_called(&self, name: &Name) -> Result<usize, Error> {
        self.position(name, "output", &self.stored.output)
    }

    pub fn event_called(&self, name: &Name) -> Result<Event, Error> {
        let known =
            || self.model.events().into_iter().map(|event| self.model.parts().event_name(event));
        self.model
            .event_called(name.get_ref())
            .map_or_else(|| self.unknown(name, "event", known()), Ok)
    }

    pub fn predicate(&self, text: &Name) -> Result<Predicate, Error> {
        tctkit_cif::predicate(text.get_ref(), self.model)
            .or_else(|error| self.wrong(text, error.message))
    }
}
