//! The job that runs a script in TCT's notation.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::reading::Given;
use crate::report::{Report, Summary};
use std::path::PathBuf;
use tctkit_files::{Wanted, find, words};
use tctkit_folder::{Made, Script};
use tctkit_formats::Format;
use typed_builder::TypedBuilder;

/// A request to run a script, and to write its results and its log.
#[derive(TypedBuilder)]
#[builder(doc, field_defaults(setter(into)))]
#[non_exhaustive]
pub struct Make {
    /// The script.
    pub script: Given<Script>,
    /// The folder to write into.
    pub folder: PathBuf,
    /// The dialect of the files. The default is that of the folder, or of the first binary input.
    #[builder(default)]
    pub dialect: Option<Format>,
}

/// The report of [`Make`].
#[non_exhaustive]
pub struct Ran {
    /// The entries of the log, and the files.
    pub made: Made,
    /// The folder, unless the script was typed there.
    folder: Option<PathBuf>,
}

impl Make {
    /// Runs all of the script, or writes nothing.
    ///
    /// # Errors
    ///
    /// A line has a mistake or fails, or a file cannot be read or written.
    pub fn run(self, context: &mut Context) -> Result<Ran> {
        let make = |script: &Script| script.make(&self.folder, self.dialect, &context.budget);
        let (made, folder) = match &self.script {
            Given::Value(script) => (make(script)?, None),
            Given::File(path) => {
                let path = find(path, Wanted::File)?;
                let made = make(&Script::read(&path)?)?;
                if made.entries.is_empty() {
                    context.warn(Error::about(&path, "it has no calls, so nothing was made"));
                }
                (made, Some(self.folder))
            }
        };
        made.warnings.iter().for_each(|warning| context.warn(warning));
        Ok(Ran { made, folder })
    }
}

impl Report for Ran {
    fn tell(&self, summary: &mut Summary) {
        let Made { entries, files, warnings, .. } = &self.made;
        for entry in entries {
            let explanation = entry.explanation.iter().flat_map(|text| text.lines());
            let lines = entry.text.lines().chain(explanation).map(abridged);
            summary.say(Vec::from_iter(lines).join("\n    "));
        }
        if let Some(folder) = &self.folder {
            let files = words::count(files.len(), "file");
            summary.say(format_args!("{}: {files} written", folder.display()));
        }
        summary.set("entries", Vec::from_iter(entries.iter().map(|entry| &*entry.text)));
        summary.set("files", Vec::from_iter(files.iter().map(|file| file.display().to_string())));
        summary.set("warnings", Vec::from_iter(warnings.iter().map(ToString::to_string)));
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
