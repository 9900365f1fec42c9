//! Adding to a folder's `MAKEIT.TXT`, in TCT's layout.

use crate::notation::result_names;
use std::collections::HashSet;
use std::path::PathBuf;
use tctkit_files::{Error, Listing, paths};
use tctkit_formats::{decode_text, makeit};

/// The name of a folder's log.
pub const LOG: &str = "MAKEIT.TXT";
/// TCT breaks a line after this column, even inside a number.
const WIDTH: usize = 74;

/// A folder's log, which may not exist yet.
pub(super) struct Log {
    pub path: PathBuf,
    bytes: Vec<u8>,
    text: String,
}

impl Log {
    pub fn of(folder: &Listing) -> Result<Log, Error> {
        let path = folder.place(LOG);
        let bytes = if path.exists() { paths::bytes(&path)? } else { Vec::new() };
        let text =
            decode_text(&bytes).map_err(|error| Error::reading(&path, error))?.content.into_owned();
        Ok(Log { path, bytes, text })
    }

    /// The keys of the names that it defines.
    pub fn names(&self) -> HashSet<(String, bool)> {
        makeit::read(&self.bytes)
            .iter()
            .flatten()
            .flat_map(result_names)
            .map(|name| name.key())
            .collect()
    }

    /// Whether its last entries are `entries`, however their lines were wrapped or ended.
    pub fn ends_with(&self, entries: &[String]) -> bool {
        let squeezed = |text: &str| text.split_whitespace().collect::<String>();
        let own = makeit::read(&self.bytes).unwrap_or_default();
        let last = own.iter().rev().take(entries.len()).map(|entry| squeezed(&entry.text));
        last.eq(entries.iter().rev().map(|entry| squeezed(entry)))
    }

    /// Its content with `entries` added.
    pub fn with(self, entries: &[String]) -> Vec<u8> {
        let added: String = entries.iter().map(|entry| laid_out(entry)).collect();
        // The old bytes stay, unless their encoding would garble the new ones.
        let is_wide = self.bytes.contains(&0);
        let fits = !is_wide && (added.is_ascii() || str::from_utf8(&self.bytes).is_ok());
        let mut bytes = if fits { self.bytes } else { self.text.into_bytes() };
        if bytes.last().is_some_and(|&last| last != b'\n') {
            bytes.extend(b"\r\n");
        }
        bytes.extend(added.bytes());
        bytes
    }
}

/// An entry with its lines wrapped and indented, and a blank line after it.
fn laid_out(entry: &str) -> String {
    let after = |mark: char| entry.chars().position(|c| c == mark).map_or(0, |at| at + 1);
    let indent = (after('=') + 1).min(WIDTH / 2);
    // A reader knows an entry by `NAME = Procedure(` on one line.
    let head = entry.find('=').and_then(|equals| {
        entry[equals..].find('(').map(|at| entry[..equals + at].chars().count() + 1)
    });
    let mut limit = WIDTH.max(head.unwrap_or(0));
    let mut text = String::new();
    let mut column = 0;
    for c in entry.chars() {
        if c == '\n' || column == limit {
            text.push_str("\r\n");
            text.push_str(&" ".repeat(indent));
            column = indent;
            limit = WIDTH;
        }
        if c != '\n' {
            text.push(c);
            column += 1;
        }
    }
    text + "\r\n\r\n"
}
