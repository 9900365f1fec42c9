//! The true names of events that CIF cannot spell, such as `11` or `open valve`.
//!
//! The writer gives such an event an identifier, and a comment that says what it stands for.

use crate::source::Source;
use std::collections::HashMap;

const OPENING: &str = "// tctkit: the event ";
const MIDDLE: &str = " is ";

/// The comment for the event that is declared at `path` and called `name`.
pub fn comment_for(path: &str, name: &str) -> String {
    let spell = |byte: u8| match byte {
        b'!'..=b'~' if byte != b'%' => char::from(byte).into(),
        _ => format!("%{byte:02X}"),
    };
    format!("{OPENING}{path}{MIDDLE}{}", name.bytes().map(spell).collect::<String>())
}

fn decoded(text: &str) -> Option<String> {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next()?);
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).ok().filter(|name| !name.is_empty())
}

/// For each path that has such a comment, its name.
pub fn true_names(sources: &[Source]) -> HashMap<&str, String> {
    let lines = sources.iter().flat_map(|source| source.text.lines());
    let entries =
        lines.filter_map(|line| line.strip_prefix(OPENING)?.trim_end().split_once(MIDDLE));
    entries.filter_map(|(path, name)| Some((path, decoded(name)?))).collect()
}
