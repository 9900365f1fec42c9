//! Events as people type them.

use crate::Mistake;
use crate::mistake::nearest;
use tctkit_automata::{Event, EventNames};

/// A whole number.
pub fn number(text: &str) -> Result<u64, Mistake> {
    text.trim().parse().map_err(|_| Mistake::Number(text.trim().into()))
}

/// An event by its label or its name. `e` is the silent one, unless it is a name.
pub fn one(text: &str, names: &EventNames) -> Result<Event, Mistake> {
    let text = text.trim();
    if let Ok(label) = text.parse() {
        return Ok(Event::new(label)?);
    }
    let silent = (text == "e").then_some(Event::SILENT);
    names.label(text).or(silent).ok_or_else(|| Mistake::UnknownEvent {
        name: text.into(),
        nearest: nearest(text, names.iter().map(|(_, name)| name)),
    })
}

/// Labels, names and ranges such as `10-13`, between commas or spaces, perhaps in square brackets.
pub fn list(text: &str, names: &EventNames) -> Result<Vec<Event>, Mistake> {
    // A name may hold any of the separators, so each is tried only when the whole is no event.
    if let Ok(event) = one(text, names) {
        return Ok(vec![event]);
    }
    let mut events = Vec::new();
    for item in unbracketed(text).split(',') {
        if let Ok(found) = range(item, names) {
            events.extend(found);
            continue;
        }
        for word in item.split_whitespace() {
            events.extend(range(word, names)?);
        }
    }
    Ok(events)
}

/// `text` without the square brackets around it, if it has them.
pub fn unbracketed(text: &str) -> &str {
    let text = text.trim();
    text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text)
}

/// One event, or the labels from one to another, both included.
fn range(text: &str, names: &EventNames) -> Result<Vec<Event>, Mistake> {
    let single = one(text, names);
    let ends = ["..", "-", ":"].iter().find_map(|mark| {
        let (first, last) = text.split_once(mark)?;
        number(first).ok().zip(number(last).ok())
    });
    match ends.filter(|_| single.is_err()) {
        None => Ok(vec![single?]),
        Some((first, last)) if first > last => Err(Mistake::Backwards(text.trim().into())),
        Some((first, last)) => {
            Event::new(last)?;
            (first..=last).map(|label| Ok(Event::new(label)?)).collect()
        }
    }
}

/// A vocal output, or 0 for silence.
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
