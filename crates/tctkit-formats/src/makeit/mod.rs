//! `MAKEIT.TXT`, TCT's log of a working folder.

mod grammar;

use crate::text::{after_phrase, plain_spaces};
use crate::{ReadError, decode_text};

/// One run of a procedure: `result = procedure(arguments) outcome`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// The line on which it starts, from 1.
    pub line: usize,
    /// Its text, with wrapped lines joined.
    pub text: String,
    /// The name of the result, or `true` or `false`.
    pub result: String,
    /// The procedure, as spelled.
    pub procedure: String,
    /// The arguments, or `None` when the entry is cut short.
    pub arguments: Option<Vec<Term>>,
    /// The logged numbers of states and transitions.
    pub size: Option<(u64, u64)>,
    /// The logged verdict on controllability.
    pub controllable: Option<bool>,
}

/// A part of an argument list. `Null[1,2]` is a word and then a list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    /// The text between commas and brackets, trimmed.
    Word(String),
    /// The terms inside square or round brackets.
    List(Vec<Term>),
}

/// The entries of a log. Lines that are not entries are passed over.
pub fn read(bytes: &[u8]) -> Result<Vec<Entry>, ReadError> {
    let text = decode_text(bytes)?;
    let mut joined: Vec<(usize, String)> = Vec::new();
    // While an entry may go on: its open brackets.
    let mut open: Option<i64> = None;
    for (number, line) in (1..).zip(plain_spaces(&text.content).lines()) {
        let trimmed = line.trim();
        let balance =
            trimmed.matches(['(', '[']).count() as i64 - trimmed.matches([')', ']']).count() as i64;
        let indented = line.starts_with(char::is_whitespace);
        if grammar::head(trimmed).is_ok() {
            joined.push((number, trimmed.into()));
            open = Some(balance);
        } else if let (Some(depth), Some((_, entry))) = (open, joined.last_mut()) {
            // An editor may have stripped the indentation.
            let goes_on =
                indented || (depth > 0 && !trimmed.contains(' ')) || trimmed.starts_with('(');
            if goes_on && after_phrase(trimmed, "computing time").is_none() {
                entry.push_str(trimmed);
                open = Some(depth + balance);
            } else if !trimmed.is_empty() {
                open = None;
            }
        }
    }
    Ok(joined.into_iter().filter_map(|(line, text)| grammar::entry(line, text)).collect())
}
