//! Event names as another tool can take them.
//!
//! A character that the tool forbids is written as `%XX` for each of its bytes, and read back.

use std::borrow::Cow;
use tctkit_automata::{Automaton, Event, EventNames};

/// Tells the characters that a tool allows in a name.
pub(super) type Allowed = fn(char) -> bool;

fn hex_byte(text: &[u8]) -> Option<u8> {
    let digit = |at: usize| char::from(*text.get(at)?).to_digit(16);
    Some((digit(0)? * 16 + digit(1)?) as u8)
}

pub(super) fn encode(name: &str, allowed: Allowed) -> String {
    let mut text = String::new();
    for (at, c) in name.char_indices() {
        if allowed(c) && (c != '%' || hex_byte(&name.as_bytes()[at + 1..]).is_none()) {
            text.push(c);
        } else {
            text.extend(c.encode_utf8(&mut [0; 4]).bytes().map(|byte| format!("%{byte:02X}")));
        }
    }
    text
}

/// The name that [`encode`] turns into `text`, or else `text` itself.
pub(super) fn decode(text: &str, allowed: Allowed) -> Cow<'_, str> {
    if !text.contains('%') {
        return text.into();
    }
    let (mut bytes, mut rest) = (Vec::new(), text.as_bytes());
    while let [first, tail @ ..] = rest {
        let escaped = hex_byte(tail).filter(|_| *first == b'%');
        bytes.push(escaped.unwrap_or(*first));
        rest = if escaped.is_some() { &tail[2..] } else { tail };
    }
    String::from_utf8(bytes)
        .ok()
        .filter(|name| encode(name, allowed) == text)
        .map_or(text.into(), Cow::Owned)
}

/// For each label of `automaton`, its name or else its number, encoded.
pub(super) struct Spellings(Vec<String>);

/// For each state of `automaton` its encoded name, if they have names.
pub(super) fn states(
    automaton: &Automaton,
    encode: impl Fn(&str) -> String,
) -> Option<Vec<String>> {
    Some(automaton.state_names()?.distinct().iter().map(encode).collect())
}

impl Spellings {
    pub fn new(
        automaton: &Automaton,
        names: &EventNames,
        encode: impl Fn(&str) -> String,
    ) -> Spellings {
        let mut spellings =
            vec![String::new(); automaton.declared_alphabet().last().map_or(0, |e| e.index() + 1)];
        for &event in automaton.declared_alphabet() {
            let mut number = event.to_string();
            while names.label(&number).is_some() {
                number.push('_');
            }
            spellings[event.index()] = encode(names.name(event).unwrap_or(&number));
        }
        Spellings(spellings)
    }

    pub fn of(&self, event: Event) -> &str {
        &self.0[event.index()]
    }
}
