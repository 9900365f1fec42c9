//! A user's names in generated code.

use std::collections::HashSet;

/// With a prefix and a number, an identifier stays within the 32 characters that every PLC takes.
const LONGEST: usize = 22;

/// Makes identifiers that differ in more than letter case. They are legal in C and in Structured Text
/// after a prefix such as `s_`, which also keeps them from the keywords.
#[derive(Default)]
pub(crate) struct Identifiers(HashSet<String>);

impl Identifiers {
    pub fn of(&mut self, name: &str) -> String {
        let words =
            name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let whole = Vec::from_iter(words).join("_");
        // The end of a dotted name says most.
        let wish = whole[whole.len().saturating_sub(LONGEST)..].trim_start_matches('_');
        let wish = if wish.is_empty() { "x" } else { wish };
        let mut candidates = [wish.to_owned()]
            .into_iter()
            .chain((self.0.len()..).map(|number| format!("{wish}_{number}")));
        candidates
            .find(|one| self.0.insert(one.to_lowercase()))
            .expect("there is always another number")
    }
}

/// `name` for a comment in any of the languages. What could end or nest one is written as `%XX`.
pub(crate) fn comment(name: &str) -> String {
    let is_safe = |byte: &u8| byte.is_ascii_alphanumeric() || b"_.,:;=+-[]<>@#!' ".contains(byte);
    name.bytes()
        .map(
            |byte| {
                if is_safe(&byte) { char::from(byte).to_string() } else { format!("%{byte:02X}") }
            },
        )
        .collect()
}

/// `text` as a string of C, byte for byte.
pub(crate) fn c_string(text: &str) -> String {
    let is_safe = |byte: &u8| (b' '..=b'~').contains(byte) && !b"\"\\?".contains(byte);
    let inside = text.bytes().map(|byte| {
        if is_safe(&byte) { char::from(byte).to_string() } else { format!("\\{byte:03o}") }
    });
    format!("\"{}\"", String::from_iter(inside))
}

pub(crate) fn markup(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
