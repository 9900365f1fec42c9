//! The text of a file, and the problem or the controller in it.

use crate::error::{Error, Result};
use std::path::Path;
use tctkit_composition::{Diagnostic, Generator, Problem};
use tctkit_files::{FileStore, Warning};
use tctkit_formats::{Cause, decode_text};

/// The content of a text file. It warns where a guessed encoding may have changed a name.
pub(super) fn text(store: &mut FileStore, path: &Path, bytes: &[u8]) -> Result<String> {
    let text = decode_text(bytes).map_err(|error| match error.cause {
        Cause::Unrecognized => Error::about(path, "this is not a text file"),
        _ => Error::reading(path, error),
    })?;
    let in_doubt =
        |line: &str| !line.split('#').next().unwrap_or_default().replace('\u{a0}', "").is_ascii();
    if let Some(guess) = text.guessed
        && let Some((number, line)) = (1..).zip(text.content.lines()).find(|one| in_doubt(one.1))
    {
        let advice = "save it as UTF-8 if this line looks wrong";
        let remark = format!("not UTF-8, so read as {guess}; {advice}\n  {number} | {line}");
        store.warnings.push(Warning::about(path, format_args!("line {number}: {remark}")));
    }
    Ok(text.content.into_owned())
}

/// The problem that `parse` finds in a file, and the warnings about it.
pub(super) fn parse_problem(
    store: &mut FileStore,
    path: &Path,
    bytes: &[u8],
    parse: fn(&str) -> std::result::Result<Problem, Diagnostic>,
) -> Result<(Problem, Vec<Error>)> {
    let text = text(store, path, bytes)?;
    let located = |mistake: &Diagnostic| Error::mistake(path, &text, mistake);
    let problem = parse(&text).map_err(|mistake| located(&mistake))?;
    let warnings = problem.warnings().iter().map(located).collect();
    Ok((problem, warnings))
}

pub(super) fn is_controller(text: &str) -> bool {
    text.trim_start().starts_with('{') && text.contains("\"tctkit-controller\"")
}

pub(super) fn generator(store: &mut FileStore, path: &Path, bytes: &[u8]) -> Result<Generator> {
    let text = text(store, path, bytes)?;
    Generator::from_json(&text).map_err(|mistake| Error::mistake(path, &text, &mistake))
}
