//! Reading the inputs of a command.

use super::{Naming, is_stream, naming, stem};
use crate::context::Context;
use crate::failure::{Failure, Result, shown};
use crate::{console, describe};
use rayon::prelude::*;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Instant;
use tctkit_automata::{Automaton, ControlData};
use tctkit_composition::{Diagnostic, Problem};
use tctkit_formats::{Content, Document, Format, NoteKind, decode_text};

/// An input file, with TCT's labels.
pub struct Input {
    pub path: PathBuf,
    /// What TCT would call it.
    pub name: String,
    pub format: Format,
    pub value: Value,
}

pub enum Value {
    Automaton(Automaton),
    ControlData(ControlData),
}

pub fn bytes(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = match path {
        _ if is_stream(path) => std::io::stdin().read_to_end(&mut bytes).map(|_| bytes),
        _ if path.is_dir() => {
            return Err(Failure::about(path, "it is a folder, and a file is needed here"));
        }
        _ => std::fs::read(path),
    };
    read.map_err(|error| Failure::io(path, "read", error))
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
    let read = |&path: &&Path| Ok((path.to_owned(), document(path)?));
    let large =
        paths.iter().filter(|path| path.metadata().is_ok_and(|file| file.len() > 1 << 20)).count()
            > 1;
    let documents: Vec<Result<_>> =
        if large { paths.par_iter().map(read).collect() } else { paths.iter().map(read).collect() };
    let inputs = prepare(context, documents.into_iter().collect::<Result<_>>()?, folder);
    context.reading += start.elapsed();
    inputs
}

fn document(path: &Path) -> Result<Document> {
    tctkit_formats::read(&bytes(path)?).map_err(|error| Failure::reading(path, error))
}

/// Reads all the automata of one file.
pub fn model(context: &mut Context, path: &Path, folder: Option<&Path>) -> Result<Vec<Input>> {
    let start = Instant::now();
    let inputs = prepare(context, split(path, document(path)?), folder);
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
    context.naming = Naming::default();
    context.naming = naming::label(&mut documents, folder, context.records_labels)?;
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
        let path = self.path.clone();
        let is_part = self.format.names_events() && self.name != stem(&path);
        let subject = if is_part { format!("`{}`", self.name) } else { "it".into() };
        let automaton = self.into_automaton()?;
        if let Some((state, event)) = automaton.nondeterminism() {
            let targets = describe::some(
                automaton.outgoing(state).filter(|edge| edge.0 == event).map(|edge| edge.1),
            );
            let event = describe::label(event);
            let cause = format!(
                "{subject} is nondeterministic: at state {state}, event {event} leads to {targets}"
            );
            return Err(Failure::about(&path, cause)
                .help("this procedure needs deterministic automata; `project` makes one"));
        }
        Ok(automaton)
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

/// One document for each automaton of a file that holds several, under the automaton's name.
pub fn split(path: &Path, mut document: Document) -> Vec<(PathBuf, Document)> {
    let Content::Named(automata) = &mut document.content else {
        return vec![(path.to_owned(), document)];
    };
    let (automata, mut notes) = (std::mem::take(automata), std::mem::take(&mut document.notes));
    let part = |automaton: tctkit_formats::NamedAutomaton| {
        let mut part = document.clone();
        (part.name, part.notes) = (Some(automaton.name().into()), std::mem::take(&mut notes));
        part.content = Content::Named(vec![automaton]);
        (path.to_owned(), part)
    };
    automata.into_iter().map(part).collect()
}
