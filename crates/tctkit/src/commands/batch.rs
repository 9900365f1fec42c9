//! `-cmdline`: standing in for TCT under MATLAB's scripts.

use crate::answer::Answer;
use crate::console;
use std::path::Path;
use tctkit_files::Graphviz;
use tctkit_folder::internal::{answer_batch, batch_folder};
use tctkit_jobs::{Context, Result};

/// The scripts take any exit code but 0 for a crash, so a refusal is told in `ctct.rst`.
pub fn cmdline(context: &Context, program: &Path) -> Result<Answer> {
    // Through a link, the name that was typed and the file itself lie in different folders.
    let executable = std::env::current_exe().unwrap_or_default();
    let homes = [program, &executable].into_iter().filter_map(Path::parent);
    let homes: Vec<&Path> = homes.filter(|home| !home.as_os_str().is_empty()).collect();
    let folder = batch_folder(&homes)?;
    match answer_batch(&folder, &Graphviz::find(&homes), &context.budget)? {
        Ok(warnings) => warnings.iter().for_each(console::warn),
        Err(error) => console::error(&error.into()),
    }
    Ok(Answer::Yes)
}
