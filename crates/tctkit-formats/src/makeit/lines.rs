//! From lines to entries, which may be wrapped over several.

use super::entry::Entry;
use super::grammar;
use crate::text::{after_phrase, plain_spaces};
use crate::{ReadError, decode_text};

/// A line of a script that is not part of an entry.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stray {
    /// Its number, from 1.
    pub line: usize,
    /// Its text.
    pub text: String,
}

/// The entries of a log. Lines that are not entries are passed over.
///
/// # Errors
///
/// The bytes are no text, or an entry is broken.
pub fn read(bytes: &[u8]) -> Result<Vec<Entry>, ReadError> {
    let text = decode_text(bytes)?;
    Ok(entries(&plain_spaces(&text.content), None).0)
}

/// The entries of a script, and its other lines. `#` starts a comment. A call of a name that
/// `is_procedure` needs no result, and may have a space before its bracket.
///
/// # Errors
///
/// The bytes are no text, or an entry is broken.
pub fn read_script(
    bytes: &[u8],
    is_procedure: &dyn Fn(&str) -> bool,
) -> Result<(Vec<Entry>, Vec<Stray>), ReadError> {
    let text = decode_text(bytes)?;
    crate::text::refuse_hidden_lines(&text.content, "#")?;
    let text = plain_spaces(&text.content);
    let code: Vec<&str> =
        text.lines().map(|line| line.split('#').next().unwrap_or_default()).collect();
    Ok(entries(&code.join("\n"), Some(is_procedure)))
}

/// Whether a person broke a list between two numbers here. TCT breaks inside a number, but only on a
/// full line, and its lists have commas.
fn parts_numbers(before: &str, after: &str) -> bool {
    const FULL_LINE: usize = 40;
    let is_digit = |c: char| c.is_ascii_digit();
    let is_spaced = |item: Option<&str>| {
        item.is_some_and(|item| {
            item.split_whitespace().filter(|word| word.starts_with(is_digit)).count() > 1
        })
    };
    let marks = [',', '[', ']'];
    before.ends_with(is_digit)
        && after.starts_with(is_digit)
        && (before.len() < FULL_LINE
            || is_spaced(before.rsplit(marks).next())
            || is_spaced(after.split(marks).next()))
}

fn entries(text: &str, is_procedure: grammar::Procedures) -> (Vec<Entry>, Vec<Stray>) {
    let mut joined: Vec<(usize, String)> = Vec::new();
    let mut strays = Vec::new();
    // While an entry may go on: its open brackets.
    let mut open: Option<i64> = None;
    let mut last_line = "";
    for (number, line) in (1..).zip(text.lines()) {
        let trimmed = line.trim();
        if trimmed.is_empty() {
            continue;
        }
        let previous = std::mem::replace(&mut last_line, trimmed);
        let balance =
            trimmed.matches(['(', '[']).count() as i64 - trimmed.matches([')', ']']).count() as i64;
        if grammar::head(trimmed, is_procedure).is_some() {
            joined.push((number, trimmed.into()));
            open = Some(balance);
            continue;
        }
        if after_phrase(trimmed, "computing time").is_some() {
            open = None;
            continue;
        }
        // An editor may have stripped the indentation.
        let goes_on = |&depth: &i64| {
            let is_inside = depth > 0 && (is_procedure.is_some() || !trimmed.contains(' '));
            is_inside
                || line.starts_with(char::is_whitespace)
                || ["(", "FailObs", "FailSobs"].iter().any(|start| trimmed.starts_with(start))
        };
        open = open.filter(goes_on).map(|depth| depth + balance);
        match joined.last_mut().filter(|_| open.is_some()) {
            Some((_, entry)) => {
                if is_procedure.is_some() && parts_numbers(previous, trimmed) {
                    entry.push(' ');
                }
                entry.push_str(trimmed);
            }
            None => strays.push(Stray { line: number, text: trimmed.into() }),
        }
    }
    let entries =
        joined.into_iter().filter_map(|(line, text)| grammar::entry(line, text, is_procedure));
    (entries.collect(), strays)
}
