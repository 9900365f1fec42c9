//! A script, read.

use super::log::LOG;
use crate::call::Procedure;
use crate::notation::Claims;
use std::path::{Path, PathBuf};
use tctkit_files::{Error, Mistake, Warning, paths};
use tctkit_formats::makeit::{self, Entry};

/// Lines in TCT's notation, such as `SUP = Supcon(PLANT,SPEC)`. A `MAKEIT.TXT` is one.
///
/// Sizes and verdicts are optional, and `#` starts a comment.
#[derive(Clone, Debug)]
pub struct Script {
    /// `None` for lines that were typed.
    pub(super) path: Option<PathBuf>,
    pub(super) entries: Vec<Entry>,
    pub(super) warnings: Vec<Warning>,
}

impl Script {
    /// Reads a script. The names that it does not define are those of the files beside it.
    ///
    /// # Errors
    ///
    /// The file cannot be read, or a line is no call.
    pub fn read(path: &Path) -> Result<Script, Error> {
        Script::parse(&paths::bytes(path)?, Some(path))
    }

    /// Lines that are typed at a prompt. Their names are those of the folder that they run in, and
    /// they are logged each time.
    ///
    /// # Errors
    ///
    /// A line is no call.
    pub fn typed(text: &str) -> Result<Script, Error> {
        Script::parse(text.as_bytes(), None)
    }

    fn parse(bytes: &[u8], path: Option<&Path>) -> Result<Script, Error> {
        let read = makeit::read_script(bytes, &|name| Procedure::named(name).is_ok());
        let (entries, strays) =
            read.map_err(|error| Error::reading(path.unwrap_or(Path::new("-")), error))?;
        let mut script = Script { path: path.map(Path::to_owned), entries, warnings: Vec::new() };

        // People write headings into their logs. In a script, such a line is more likely a slip.
        let is_log = path.is_some_and(|path| paths::is_called(path, LOG));
        let looks_like_log = path.is_some()
            && !script.entries.is_empty()
            && script.entries.iter().all(|entry| !Claims::of(entry).is_empty());
        let strays = strays.iter().map(|stray| {
            let is_remark = is_log || looks_like_log && !stray.text.contains(['=', '(']);
            (stray.line, &stray.text, Mistake::NotACall, is_remark)
        });
        let tails = script.entries.iter().filter_map(|entry| {
            Some((entry.line, &entry.text, Claims::of(entry).check_form(entry).err()?, is_log))
        });
        let mut other_lines: Vec<_> = strays.chain(tails).collect();
        other_lines.sort_by_key(|&(line, ..)| line);

        let mut warnings = Vec::new();
        for (line, text, mistake, is_remark) in other_lines {
            if !is_remark {
                return Err(script.failure(line, text, mistake.into()));
            }
            warnings.push(script.warning(line, format!("passed over: {mistake}")));
        }
        script.warnings = warnings;
        Ok(script)
    }

    pub(super) fn failure(&self, line: usize, text: &str, error: Error) -> Error {
        match &self.path {
            Some(path) => error.at_line(path, line, text),
            None => error,
        }
    }

    pub(super) fn warning(&self, line: usize, text: String) -> Warning {
        let mut warning = Warning::new(text);
        warning.path.clone_from(&self.path);
        warning.line = self.path.as_ref().map(|_| line);
        warning
    }
}
