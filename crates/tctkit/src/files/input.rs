//! Reading the inputs of a command.

use crate::console;
use crate::context::Context;
use crate::failure::{Failure, Result, shown};
use std::path::{Path, PathBuf};
use std::time::Instant;
use tctkit_automata::{Automaton, Kind};
use tctkit_composition::{Diagnostic, Problem};
use tctkit_folder::internal::paths::bytes;
use tctkit_folder::internal::{Destination, Input};
use tctkit_folder::{Wanted, find};
use tctkit_formats::{Content, Document, decode_text};

/// The content of a text file. Warns when a guessed encoding may have changed a name.
pub fn text(path: &Path, bytes: &[u8]) -> Result<String> {
    let text = decode_text(bytes).map_err(|error| match error.cause {
        tctkit_formats::Cause::Unrecognized => Failure::about(path, "this is not a text file"),
        _ => Failure::reading(path, error),
    })?;
    let in_doubt =
        |line: &&str| !line.split('#').next().unwrap_or_default().replace('\u{a0}', "").is_ascii();
    if let Some(guess) = text.guessed
        && let Some((number, line)) =
            (1..).zip(text.content.lines()).find(|(_, line)| in_doubt(line))
    {
        let advice = "save it as UTF-8 if this line looks wrong";
        console::warn(format_args!(
            "{}: line {number}: not UTF-8, so read as {guess}; {advice}\n  {number} | {line}",
            shown(path)
        ));
    }
    Ok(text.content.into_owned())
}

/// The problem that `parse` finds in a file, and the warnings about it.
pub(super) fn parse_problem(
    path: &Path,
    bytes: &[u8],
    parse: fn(&str) -> std::result::Result<Problem, Diagnostic>,
) -> Result<(Problem, Vec<Failure>)> {
    let text = text(path, bytes)?;
    let located = |mistake: &Diagnostic| Failure::mistake(path, &text, mistake);
    let problem = parse(&text).map_err(|mistake| located(&mistake))?;
    let warnings = problem.warnings().iter().map(located).collect();
    Ok((problem, warnings))
}

pub fn problem(context: &mut Context, path: &Path) -> Result<Problem> {
    let start = Instant::now();
    let path = &find(path, Wanted::File)?;
    context.note_text(path);
    let (problem, warnings) = parse_problem(path, &bytes(path)?, Problem::parse)?;
    warnings.iter().for_each(console::warn);
    context.reading += start.elapsed();
    Ok(problem)
}

/// Reads automata and control data, with one label for each event. `role` tells their parts.
pub fn load(
    context: &mut Context,
    paths: &[&Path],
    role: impl Fn(usize) -> Option<Kind>,
) -> Result<Vec<Input>> {
    let inputs = context.read(|store| store.files(paths))?;
    align(context, inputs, role)
}

/// The second half of [`load`], for files that are read already.
pub fn align(
    context: &mut Context,
    mut inputs: Vec<Input>,
    role: impl Fn(usize) -> Option<Kind>,
) -> Result<Vec<Input>> {
    context.names = context.read(|store| {
        let names = store.align(&mut inputs, role)?;
        store.warn_of_unstated(&inputs);
        Ok(names)
    })?;
    Ok(inputs)
}

/// The automata of a file, or the one that is selected.
pub fn parts(context: &mut Context, path: &Path, document: Document) -> Result<Vec<Input>> {
    let is_several = matches!(&document.content, Content::Named(all) if all.len() > 1);
    let inputs = context.read(|store| match is_several && store.selection.is_none() {
        true => store.parts(path, document),
        false => Ok(vec![store.one(path, document)?]),
    })?;
    align(context, inputs, |_| None)
}

/// The one automaton or table of a file.
pub fn only(context: &mut Context, path: &Path, document: Document) -> Result<Input> {
    let input = context.read(|store| store.one(path, document))?;
    Ok(align(context, vec![input], |_| None)?.remove(0))
}

/// `inputs` as the operands of a procedure that needs them deterministic.
pub fn operands(inputs: &[Input]) -> Result<Vec<&Automaton>> {
    inputs.iter().map(|input| Ok(input.operand()?)).collect()
}

pub fn paths(files: &[PathBuf]) -> Vec<&Path> {
    files.iter().map(PathBuf::as_path).collect()
}

/// The whole model in one file.
pub fn model(context: &mut Context, path: &Path) -> Result<tctkit_models::Model> {
    let model = context.read(|store| store.model(path))?;
    context.names = model.names().clone();
    Ok(model)
}

/// Whether `document` is more than a list of automata that TCT could have.
pub fn is_whole(context: &Context, document: &Document) -> bool {
    match &document.content {
        Content::Named(all) => {
            context.store.selection.is_none() && all.iter().any(|one| one.has_other_starts())
        }
        content => matches!(content, Content::Model(_)),
    }
}

/// Whether `destination` gets all of `document`, and not one automaton.
pub fn is_for_whole(context: &Context, document: &Document, destination: &Destination) -> bool {
    let is_several = matches!(&document.content, Content::Named(all) if all.len() > 1);
    destination.holds_models()
        && (is_whole(context, document) || is_several && context.store.selection.is_none())
}

/// Converts the model in `document`, and returns it.
pub fn save_whole(
    context: &mut Context,
    path: &Path,
    document: Document,
    destination: &Destination,
) -> Result<tctkit_models::Model> {
    let model = context.read(|store| store.model_in(path, document, Some(Kind::Plant)))?;
    context.write_files(|context, transaction| {
        Ok(context.store.stage_model(&model, destination, transaction)?)
    })?;
    Ok(model)
}
