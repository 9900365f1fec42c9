//! `-cmdline`: standing in for TCT under MATLAB's scripts.

use crate::answer::Answer;
use crate::context::Context;
use crate::failure::Result;
use crate::{console, peer};
use std::path::Path;
use tctkit_automata::{Automaton, EventNames};
use tctkit_folder::internal::{answer_batch, batch_folder};
use tctkit_formats::Picture;

/// The scripts take any exit code but 0 for a crash, so a refusal is told in `ctct.rst`.
pub fn cmdline(context: &Context, program: &Path) -> Result<Answer> {
    // Through a link, the name that was typed and the file itself lie in different folders.
    let executable = std::env::current_exe().unwrap_or_default();
    let homes = [program, &executable].into_iter().filter_map(Path::parent);
    let folder =
        batch_folder(&homes.filter(|home| !home.as_os_str().is_empty()).collect::<Vec<_>>())?;

    let draw = |automaton: &Automaton| {
        peer::graphviz(&Picture::of(automaton, &EventNames::new()).to_dot(), "gif")
    };
    match answer_batch(&folder, &draw, &context.budget)? {
        Ok(warnings) => warnings.iter().for_each(console::warn),
        Err(error) => console::error(&error.into()),
    }
    Ok(Answer::Yes)
}
