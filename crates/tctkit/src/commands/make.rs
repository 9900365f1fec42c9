//! `make`: a script in TCT's notation.

use crate::answer::Answer;
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::{console, describe, files};
use std::path::Path;
use tctkit_folder::{Made, Script};
use tctkit_formats::Format;

pub fn make(
    context: &mut Context,
    script: &Path,
    folder: &Path,
    dialect: Option<Format>,
) -> Result<Answer> {
    if !files::Target::of(folder).is_file() || folder.is_file() {
        return Err(Failure::about(folder, "a script makes several files, so -o needs a folder"));
    }
    let script = files::find(script, files::Wanted::File)?;
    let made = Script::read(&script)?.make(folder, dialect, &context.budget)?;
    if made.entries.is_empty() {
        console::warn(Failure::about(&script, "it has no calls, so nothing was made"));
    }
    report(context, &made);
    context.say(format_args!(
        "{}: {} written",
        folder.display(),
        describe::count(made.files.len(), "file")
    ));
    context
        .set("entries", made.entries.iter().map(|entry| entry.text.as_str()).collect::<Vec<_>>());
    context
        .set("files", made.files.iter().map(|file| file.display().to_string()).collect::<Vec<_>>());
    context.set("warnings", made.warnings.iter().map(ToString::to_string).collect::<Vec<_>>());
    Ok(Answer::Yes)
}

/// Prints the warnings, and each entry with its explanation.
pub fn report(context: &mut Context, made: &Made) {
    made.warnings.iter().for_each(console::warn);
    for entry in &made.entries {
        let lines =
            entry.text.lines().chain(entry.explanation.iter().flat_map(|text| text.lines()));
        context.say(lines.map(abridged).collect::<Vec<_>>().join("\n    "));
    }
}

/// A long line without its middle. The size is at its end.
fn abridged(line: &str) -> String {
    const HEAD: usize = 120;
    const TAIL: usize = 60;
    let characters: Vec<char> = line.chars().collect();
    if characters.len() <= 2 * HEAD {
        return line.into();
    }
    format!(
        "{} ... {}",
        String::from_iter(&characters[..HEAD]),
        String::from_iter(&characters[characters.len() - TAIL..])
    )
}
