//! `shell`: TCT's notation at a prompt.

use super::{dispatch, request};
use crate::answer::Answer;
use crate::args::{Arguments, Options, command_of, respelled};
use crate::printer::Printer;
use crate::prompt::{Piped, Prompt, Typed};
use crate::{cleanup, console, progress};
use clap::Parser;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use tctkit_files::paths::{bytes, extension_of, stem};
use tctkit_files::{Listing, Wanted, Watch, find, read_document, words};
use tctkit_folder::internal::Procedure;
use tctkit_folder::{LOG, Script};
use tctkit_formats::{Content, makeit};
use tctkit_jobs::{Context, Error, Given, Make, Result, Show};

const COMMANDS: [&str; 5] = ["help", "ls", "show", "draw", "quit"];
/// These are typed as on the command line.
const OUTSIDE: [&str; 8] =
    ["supcon", "nonblocking", "simulate", "why", "deploy", "export", "convert", "check"];

const HELP: &str = "\
SUP = Supcon(PLANT,SPEC)   run a procedure, write SUP.DES, and add to MAKEIT.TXT
help Supcon                what a procedure does, and how it is called
ls                         the folder's automata and control data
show NAME                  print one; NAME.DAT for control data
draw NAME                  write its picture as NAME.svg
supcon MODEL.cif -o SUP.DES, supcon --plant M1 M2 --spec BUF, simulate ..., why ...
                           as on the command line; so are nonblocking, deploy, export, convert and check
quit                       or Ctrl-D. Ctrl-C stops a computation, and Tab completes";

pub fn shell(folder: &Path, options: &Options, printer: &mut Printer) -> Result<Answer> {
    if folder.exists() && !folder.is_dir() {
        return Err(Error::about(folder, "it is a file, and a folder is needed here"));
    }
    printer.drop_json();
    let is_person = std::io::stdin().is_terminal();
    let mut prompt = Prompt::new()?;
    if is_person {
        recall(&mut prompt, folder);
        let remark = if folder.exists() { "" } else { ", which the first result will make" };
        printer.say(format_args!(
            "The working folder is {}{remark}. `help` lists what can be typed.",
            folder.display()
        ));
    }
    let mut piped = Piped::default();
    let mut failures = 0;
    loop {
        printer.flush();
        let Some(line) = read(&mut prompt, &mut piped, folder, is_person)? else { break };
        // Each line has the whole time limit, and stops there without ending the shell.
        let context = &mut request::context(options);
        context.budget = progress::attach(context.budget.clone(), options.time_limit);
        let watch = Watch::start(options.time_limit);
        let (verb, rest) = line.trim().split_once(char::is_whitespace).unwrap_or((line.trim(), ""));
        let outcome = match (&*verb.to_lowercase(), rest.trim()) {
            (verb, rest) if OUTSIDE.contains(&verb) && !rest.starts_with(['=', '(']) => {
                run_outside(context, printer, folder, &words_of(&line))
            }
            _ if line.contains('=') => run(context, printer, folder, &line, &watch),
            ("quit" | "exit", "") => break,
            ("help" | "?", topic) => help(printer, topic),
            ("ls" | "dir", "") => list(printer, folder),
            ("show", "") => Err(Error::new("`show` needs a name; `ls` lists them")),
            ("show", name) => {
                let shown = Show::builder().file(folder.join(name)).build().run(context);
                shown.and_then(|shown| printer.report(shown)).map(drop)
            }
            ("draw", "") => Err(Error::new("`draw` needs a name; `ls` lists them")),
            ("draw", name) => {
                let picture = Path::new(name).with_extension("svg").display().to_string();
                run_outside(
                    context,
                    printer,
                    folder,
                    &["convert", name, "-o", &picture].map(String::from),
                )
            }
            _ => run(context, printer, folder, &line, &watch),
        };
        cleanup::give_way();
        if let Err(failure) = outcome {
            printer.flush();
            console::error(&failure);
            failures += 1;
        }
    }
    // A person has seen the errors. A program that sent the lines needs the exit code.
    if failures > 0 && !is_person {
        return Err(Error::new(format_args!("{} failed", words::count(failures, "line"))));
    }
    Ok(Answer::Yes)
}

/// The folder's log is its history.
fn recall(prompt: &mut Prompt, folder: &Path) {
    const LONGEST: usize = 2000;
    let log = find(&folder.join(LOG), Wanted::File).and_then(|log| bytes(&log));
    for entry in makeit::read(&log.unwrap_or_default()).unwrap_or_default() {
        let call = entry.text.strip_suffix(&entry.outcome).unwrap_or(&entry.text).trim_end();
        if call.len() <= LONGEST {
            prompt.remember(&console::harmless(call));
        }
    }
}

/// One line, and more while its brackets are open.
fn read(
    prompt: &mut Prompt,
    piped: &mut Piped,
    folder: &Path,
    is_person: bool,
) -> Result<Option<String>> {
    let names = is_person.then(|| models(folder).ok()).flatten().unwrap_or_default();
    let mut words: Vec<String> = names.iter().map(|path| stem(path)).collect();
    words.extend(
        Procedure::ALL
            .iter()
            .map(|procedure| procedure.name())
            .chain(COMMANDS)
            .chain(OUTSIDE)
            .map(String::from),
    );
    let mut text = String::new();
    loop {
        let sign = if text.is_empty() { "tct> " } else { "...> " };
        match if is_person { prompt.read(sign, words.clone())? } else { piped.read()? } {
            Typed::Line(line) => {
                let code = line
                    .trim_start_matches('\u{feff}')
                    .split('#')
                    .next()
                    .unwrap_or_default()
                    .trim();
                text = format!("{text} {code}").trim().into();
                // An empty line gives up on the brackets.
                if code.is_empty()
                    || text.matches(['(', '[']).count() <= text.matches([')', ']']).count()
                {
                    return Ok(Some(text));
                }
            }
            Typed::Cancelled => text.clear(),
            Typed::End => return Ok(Some(text).filter(|text| !text.is_empty())),
        }
    }
}

fn run(
    context: &mut Context,
    printer: &mut Printer,
    folder: &Path,
    line: &str,
    watch: &Watch,
) -> Result<()> {
    if line.is_empty() {
        return Ok(());
    }
    let request =
        Make::builder().script(Given::Value(Script::typed(line)?.into())).folder(folder).build();
    let ran = progress::stoppable(|| request.run(context)).map_err(|error| {
        if error.kind() != tctkit_jobs::ErrorKind::Interrupted {
            return error;
        }
        let cause =
            watch.check_time().map_or_else(|late| late.to_string(), |()| "interrupted".into());
        Error::new(format_args!("{cause}; nothing was written"))
    })?;
    printer.report(ran).map(drop)
}

/// The words of a line. Double quotes keep spaces.
fn words_of(line: &str) -> Vec<String> {
    let pieces = line.split('"').enumerate();
    let words =
        pieces.flat_map(
            |(at, piece)| {
                if at % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() }
            },
        );
    words.map(String::from).collect()
}

/// Runs a command of the program, with the folder as the place of its files.
fn run_outside(
    context: &mut Context,
    printer: &mut Printer,
    folder: &Path,
    words: &[String],
) -> Result<()> {
    let typed =
        ["tctkit"].into_iter().chain(words.iter().map(String::as_str)).map(Into::into).collect();
    let arguments = match Arguments::try_parse_from(respelled(typed)) {
        Ok(arguments) => arguments,
        Err(help) if !help.use_stderr() => {
            printer.say(help.to_string().trim_end());
            return Ok(());
        }
        Err(mistake) => {
            return Err(Error::new(mistake.to_string().trim_start_matches("error: ").trim_end()));
        }
    };
    let enter = |folder: &Path| {
        std::env::set_current_dir(folder).map_err(|error| Error::io(folder, "enter", error))
    };
    let before =
        std::env::current_dir().map_err(|error| Error::io(Path::new("."), "find", error))?;
    enter(folder)?;
    context.store.selection = arguments.options.automaton;
    let outcome = progress::stoppable(|| dispatch::run(arguments.command, context, printer));
    enter(&before)?;
    outcome.map(drop)
}

fn help(printer: &mut Printer, topic: &str) -> Result<()> {
    if topic.is_empty() {
        printer.say(format_args!("{HELP}\n\nProcedures:"));
        for row in Procedure::ALL.chunks(6) {
            let names: String =
                row.iter().map(|procedure| format!("  {:12}", procedure.name())).collect();
            printer.say(names.trim_end());
        }
        return Ok(());
    }
    let procedure = Procedure::named(topic)?;
    printer.say(format_args!("{}\n    {}", procedure.usage(), procedure.summary()));
    if let Some(command) = command_of(procedure) {
        printer.say(format_args!("    Outside the shell it is `tctkit {command}`."));
    }
    Ok(())
}

/// The files that names can stand for.
fn models(folder: &Path) -> Result<Vec<PathBuf>> {
    let listing = Listing::of(folder)?;
    let paths = listing.names().into_iter().map(|name| folder.join(name));
    Ok(paths
        .filter(|path| ["des", "dat", "ads", "cif", "wmod"].contains(&&*extension_of(path)))
        .collect())
}

fn list(printer: &mut Printer, folder: &Path) -> Result<()> {
    let paths = models(folder)?;
    if paths.is_empty() {
        printer.say("The folder has no automata yet.");
    }
    for path in paths {
        let content = read_document(&path).ok();
        let summary = match content.map(|document| document.content) {
            Some(Content::Automaton(automaton)) => {
                words::size(automaton.state_count(), automaton.transition_count())
            }
            Some(Content::ControlData(data)) => {
                words::count(data.disablements().len(), "disablement")
            }
            Some(Content::Named(all)) => words::count(all.len(), "component"),
            Some(Content::Model(model)) => words::count(model.components().len(), "component"),
            _ => "cannot be read; `show` says why".into(),
        };
        printer.say(format_args!(
            "{:20} {summary}",
            path.file_name().unwrap_or_default().to_string_lossy()
        ));
    }
    Ok(())
}
