//! Events as people type them.

use tctkit_automata::events::Relabelling;
use tctkit_automata::{Event, EventNames};
use tctkit_files::{Mistake, nearest};

/// A whole number.
///
/// # Errors
///
/// It is not a whole number.
pub fn number(text: &str) -> Result<u64, Mistake> {
    text.trim().parse().map_err(|_| Mistake::Number(text.trim().into()))
}

/// What the words of a line stand for.
#[derive(Clone, Copy)]
pub struct Vocabulary<'a> {
    /// The names of events.
    pub names: &'a EventNames,
    /// The labels here of the numbers of a script from a folder that has other ones.
    pub numbers: Option<&'a Relabelling>,
}

impl<'a> Vocabulary<'a> {
    /// One in which a number is its label.
    pub fn of(names: &'a EventNames) -> Vocabulary<'a> {
        Vocabulary { names, numbers: None }
    }

    fn numbered(self, number: u64) -> Result<Event, Mistake> {
        let event = Event::new(number)?;
        Ok(self.numbers.map_or(event, |change| change.of(event)))
    }

    /// An event by its label or its name. `e` is the silent one, unless it is a name.
    ///
    /// # Errors
    ///
    /// It is no label, and no event has that name.
    pub fn one(self, text: &str) -> Result<Event, Mistake> {
        let text = text.trim();
        if let Ok(number) = text.parse() {
            return self.numbered(number);
        }
        let silent = (text == "e").then_some(Event::SILENT);
        self.names.label(text).or(silent).ok_or_else(|| Mistake::UnknownEvent {
            name: text.into(),
            nearest: nearest(text, self.names.iter().map(|(_, name)| name)),
        })
    }

    /// Labels, names and ranges such as `10-13`, between commas or spaces, perhaps in square brackets.
    ///
    /// # Errors
    ///
    /// An item is neither an event nor a range.
    pub fn list(self, text: &str) -> Result<Vec<Event>, Mistake> {
        // A name may hold any of the separators, so each is tried only when the whole is no event.
        if let Ok(event) = self.one(text) {
            return Ok(vec![event]);
        }
        let mut events = Vec::new();
        for item in unbracketed(text).split(',') {
            if let Ok(found) = self.range(item) {
                events.extend(found);
                continue;
            }
            for word in item.split_whitespace() {
                events.extend(self.range(word)?);
            }
        }
        Ok(events)
    }

    /// One event, or the labels from one to another, both included.
    fn range(self, text: &str) -> Result<Vec<Event>, Mistake> {
        let single = self.one(text);
        let ends = ["..", "-", ":"].iter().find_map(|mark| {
            let (first, last) = text.split_once(mark)?;
            number(first).ok().zip(number(last).ok())
        });
        match ends.filter(|_| single.is_err()) {
            None => Ok(vec![single?]),
            Some((first, last)) if first > last => Err(Mistake::Backwards(text.trim().into())),
            Some((first, last)) => {
                Event::new(last)?;
                (first..=last).map(|number| self.numbered(number)).collect()
            }
        }
    }
}

/// [`Vocabulary::one`] for `names`.
///
/// # Errors
///
/// It is no label, and no event has that name.
pub fn one(text: &str, names: &EventNames) -> Result<Event, Mistake> {
    Vocabulary::of(names).one(text)
}

/// [`Vocabulary::list`] for `names`.
///
/// # Errors
///
/// An item is neither an event nor a range.
pub fn list(text: &str, names: &EventNames) -> Result<Vec<Event>, Mistake> {
    Vocabulary::of(names).list(text)
}

/// `text` without the square brackets around it, if it has them.
pub fn unbracketed(text: &str) -> &str {
    let text = text.trim();
    text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text)
}

/// A vocal output, or 0 for silence.
///
/// # Errors
///
/// It is not a number within the limit on outputs.
pub fn output(text: &str) -> Result<u16, Mistake> {
    const LIMIT: u64 = i16::MAX as u64;
    match number(text)? {
        value if value > LIMIT => {
            Err(tctkit_automata::Error::TooLarge { what: "the vocal output", value, limit: LIMIT }
                .into())
        }
        value => Ok(value as u16),
    }
}
