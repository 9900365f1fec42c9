//! Reading the inputs of a command.

use crate::context::Context;
use crate::failure::{Failure, Result, shown};
use crate::{console, describe};
use rayon::prelude::*;
use std::path::{Path, PathBuf};
use std::time::Instant;
use tctkit_automata::{Automaton, EventNames};
use tctkit_composition::{Diagnostic, Problem};
use tctkit_folder::internal::paths::{bytes, is_stream, stem};
use tctkit_folder::internal::{read_document, split};
use tctkit_folder::{Register, Value, Wanted, find};
use tctkit_formats::{Content, Document, Format, NoteKind, decode_text};

/// An input file, with TCT's labels.
#[derive(Clone)]
pub struct Input {
    pub path: PathBuf,
    /// What TCT would call it.
    pub name: String,
    pub format: Format,
    pub value: Value,
}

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
    let (problem, warnings) = parse_problem(path, &bytes(path)?, Problem::parse)?;
    warnings.iter().for_each(console::warn);
    context.reading += start.elapsed();
    Ok(problem)
}

/// Reads automata and control data. Named events take their labels from the event map of `folder`,
/// where the result is going.
pub fn load(context: &mut Context, paths: &[&Path], folder: Option<&Path>) -> Result<Vec<Input>> {
    let start = Instant::now();
    if paths.iter().filter(|path| is_stream(path)).count() > 1 {
        return Err(Failure::new("standard input can stand for only one of the files"));
    }
    let paths = paths
        .iter()
        .map(|path| find(path, Wanted::Model))
        .collect::<std::result::Result<Vec<_>, _>>()?;
    let read = |path: &PathBuf| Ok((path.clone(), read_document(path)?));
    let large =
        paths.iter().filter(|path| path.metadata().is_ok_and(|file| file.len() > 1 << 20)).count()
            > 1;
    let documents: Vec<Result<_>> =
        if large { paths.par_iter().map(read).collect() } else { paths.iter().map(read).collect() };
    let inputs = prepare(context, documents.into_iter().collect::<Result<_>>()?, folder);
    context.reading += start.elapsed();
    inputs
}

/// Reads all the automata of one file.
pub fn model(context: &mut Context, path: &Path, folder: Option<&Path>) -> Result<Vec<Input>> {
    let start = Instant::now();
    let path = &find(path, Wanted::Automaton)?;
    let inputs = prepare(context, split(path, read_document(path)?), folder);
    context.reading += start.elapsed();
    inputs
}

/// The second half of [`load`], for files that are read already.
pub fn prepare(
    context: &mut Context,
    mut documents: Vec<(PathBuf, Document)>,
    folder: Option<&Path>,
) -> Result<Vec<Input>> {
    for (path, document) in &mut documents {
        for note in document.notes.iter().filter(|note| note.kind == NoteKind::Warning) {
            console::warn(Failure::about(path, &note.text));
        }
        if let Content::Named(automata) = &mut document.content {
            let names = describe::some(automata.iter().map(|automaton| automaton.name()));
            let count = automata.len();
            automata.retain(|a| count == 1 || context.selection.as_deref() == Some(a.name()));
            match &automata[..] {
                [only] if count > 1 => document.name = Some(only.name().into()),
                [_] => {}
                _ => {
                    let help = "pick one with --automaton NAME, or split it: tctkit convert FILE -o FOLDER/ --format des";
                    return Err(Failure::about(
                        path,
                        format_args!("it holds {count} automata: {names}"),
                    )
                    .help(help));
                }
            }
        }
        context.dialect =
            context.dialect.or(Some(document.format).filter(|format| format.is_binary()));
    }
    // An earlier lock on the folder has to go first, or this run would wait for itself.
    context.naming = Register::default();
    let mut warnings = Vec::new();
    let labelled = Register::label(&mut documents, folder, context.records_labels, &mut warnings);
    warnings.iter().for_each(console::warn);
    context.naming = labelled?;
    let input = |(path, document): (PathBuf, Document)| Input {
        name: document.name.unwrap_or_else(|| stem(&path)),
        format: document.format,
        value: match document.content {
            Content::Automaton(automaton) => Value::Automaton(automaton),
            Content::ControlData(data) => Value::ControlData(data),
            _ => unreachable!("named automata have just been labelled"),
        },
        path,
    };
    Ok(documents.into_iter().map(input).collect())
}

impl Input {
    /// The automaton, which may be nondeterministic.
    pub fn into_automaton(self) -> Result<Automaton> {
        match self.value {
            Value::Automaton(automaton) => Ok(automaton),
            Value::ControlData(_) => Err(Failure::about(
                &self.path,
                "it holds control data (a DAT), and an automaton is needed here",
            )),
        }
    }

    /// The automaton, as the operand of a procedure that needs it deterministic.
    pub fn into_operand(self) -> Result<Automaton> {
        let origin = self.origin();
        let automaton = self.into_automaton()?;
        match describe::nondeterminism(&automaton, &EventNames::new()) {
            Some(cause) => Err(origin.unfit(&automaton, &cause)),
            None => Ok(automaton),
        }
    }

    pub fn origin(&self) -> Origin {
        let is_part = self.format.names_events() && self.name != stem(&self.path);
        Origin {
            path: self.path.clone(),
            subject: if is_part { format!("`{}`", self.name) } else { "it".into() },
        }
    }
}

/// Where an operand came from.
pub struct Origin {
    pub path: PathBuf,
    /// What a sentence about that file calls it.
    subject: String,
}

impl Origin {
    /// The failure of a procedure that `automaton` does not suit.
    pub fn unfit(&self, automaton: &Automaton, cause: &str) -> Failure {
        let failure = Failure::about(&self.path, format_args!("{} {cause}", self.subject));
        match automaton.nondeterminism() {
            Some(_) => {
                failure.help("this procedure needs deterministic automata; `project` makes one")
            }
            None => failure,
        }
    }
}

/// Reads the operands of a procedure.
pub fn automata(
    context: &mut Context,
    paths: &[&Path],
    folder: Option<&Path>,
) -> Result<Vec<Automaton>> {
    load(context, paths, folder)?.into_iter().map(Input::into_operand).collect()
}
