//! `shell`: TCT's notation at a prompt.

use super::{make, show};
use crate::answer::Answer;
use crate::args::{Arguments, Command, command_of, respelled};
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::files;
use crate::prompt::{Piped, Prompt, Typed};
use crate::{cleanup, console, describe, progress};
use clap::Parser;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use tctkit_folder::internal::{LOG, Listing, Procedure, Watch, read_document};
use tctkit_folder::{Error, Script};
use tctkit_formats::{Content, makeit};

const COMMANDS: [&str; 5] = ["help", "ls", "show", "draw", "quit"];
/// These are typed as on the command line.
const OUTSIDE: [&str; 8] =
    ["supcon", "nonblocking", "simulate", "why", "deploy", "export", "convert", "check"];

/// Runs a command of the program.
type Dispatch<'a> = &'a dyn Fn(Command, &mut Context) -> Result<Answer>;
const HELP: &str = "\
SUP = Supcon(PLANT,SPEC)   run a procedure, write SUP.DES, and add to MAKEIT.TXT
help Supcon                what a procedure does, and how it is called
ls                         the folder's automata and control data
show NAME                  print one; NAME.DAT for control data
draw NAME                  write its picture as NAME.svg
supcon MODEL.cif -o SUP.DES, supcon --plant M1 M2 --spec BUF, simulate ..., why ...
                           as on the command line; so are nonblocking, deploy, export, convert and check
quit                       or Ctrl-D. Ctrl-C stops a computation, and Tab completes";

pub fn shell(context: &mut Context, folder: &Path, dispatch: Dispatch) -> Result<Answer> {
    if folder.exists() && !folder.is_dir() {
        return Err(Failure::about(folder, "it is a file, and a folder is needed here"));
    }
    context.drop_report();
    let is_person = std::io::stdin().is_terminal();
    let mut prompt = Prompt::new()?;
    if is_person {
        recall(&mut prompt, folder);
        let remark = if folder.exists() { "" } else { ", which the first result will make" };
        context.say(format_args!(
            "The working folder is {}{remark}. `help` lists what can be typed.",
            folder.display()
        ));
    }
    let mut piped = Piped::default();
    let mut failures = 0;
    loop {
        context.flush();
        let Some(line) = read(&mut prompt, &mut piped, folder, is_person)? else { break };
        let (verb, rest) = line.trim().split_once(char::is_whitespace).unwrap_or((line.trim(), ""));
        let outcome = match (&*verb.to_lowercase(), rest.trim()) {
            (verb, rest) if OUTSIDE.contains(&verb) && !rest.starts_with(['=', '(']) => {
                run_outside(context, folder, &words_of(&line), dispatch)
            }
            _ if line.contains('=') => run(context, folder, &line),
            ("quit" | "exit", "") => break,
            ("help" | "?", topic) => help(context, topic),
            ("ls" | "dir", "") => list(context, folder),
            ("show", "") => Err(Failure::new("`show` needs a name; `ls` lists them")),
            ("show", name) => show::show(context, &folder.join(name)).map(drop),
            ("draw", "") => Err(Failure::new("`draw` needs a name; `ls` lists them")),
            ("draw", name) => {
                let picture = Path::new(name).with_extension("svg").display().to_string();
                run_outside(
                    context,
                    folder,
                    &["convert", name, "-o", &picture].map(String::from),
                    dispatch,
                )
            }
            _ => run(context, folder, &line),
        };
        cleanup::give_way();
        if let Err(failure) = outcome {
            context.flush();
            console::error(&failure);
            failures += 1;
        }
    }
    // A person has seen the errors. A program that sent the lines needs the exit code.
    if failures > 0 && !is_person {
        return Err(Failure::new(format_args!("{} failed", describe::count(failures, "line"))));
    }
    Ok(Answer::Yes)
}

/// The folder's log is its history.
fn recall(prompt: &mut Prompt, folder: &Path) {
    const LONGEST: usize = 2000;
    let log =
        files::find(&folder.join(LOG), files::Wanted::File).and_then(|log| files::bytes(&log));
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
    let mut words: Vec<String> = names.iter().map(|path| files::stem(path)).collect();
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

fn run(context: &mut Context, folder: &Path, line: &str) -> Result<()> {
    if line.is_empty() {
        return Ok(());
    }
    let script = Script::typed(line)?;
    let watch = Watch::start(context.time_limit);
    let budget = progress::attach(context.budget.clone(), context.time_limit);
    let made =
        progress::stoppable(|| script.make(folder, None, &budget)).map_err(
            |error| match error {
                Error::Procedure(tctkit_synthesis::Error::Interrupted) => {
                    let cause = watch
                        .check_time()
                        .map_or_else(|late| late.to_string(), |()| "interrupted".into());
                    Failure::new(format_args!("{cause}; nothing was written"))
                }
                error => error.into(),
            },
        )?;
    make::report(context, &made);
    Ok(())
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
    folder: &Path,
    words: &[String],
    dispatch: Dispatch,
) -> Result<()> {
    let typed =
        ["tctkit"].into_iter().chain(words.iter().map(String::as_str)).map(Into::into).collect();
    let arguments = match Arguments::try_parse_from(respelled(typed)) {
        Ok(arguments) => arguments,
        Err(help) if !help.use_stderr() => {
            context.say(help.to_string().trim_end());
            return Ok(());
        }
        Err(mistake) => {
            return Err(Failure::new(mistake.to_string().trim_start_matches("error: ").trim_end()));
        }
    };
    let enter = |folder: &Path| {
        std::env::set_current_dir(folder).map_err(|error| Failure::io(folder, "enter", error))
    };
    let before =
        std::env::current_dir().map_err(|error| Failure::io(Path::new("."), "find", error))?;
    enter(folder)?;
    context.store = Default::default();
    context.store.selection = arguments.options.automaton;
    let timed = progress::attach(context.budget.clone(), context.time_limit);
    context.deadline =
        context.time_limit.and_then(|limit| std::time::Instant::now().checked_add(limit));
    let untimed = std::mem::replace(&mut context.budget, timed);
    let outcome = progress::stoppable(|| dispatch(arguments.command, context));
    (context.budget, context.store) = (untimed, Default::default());
    enter(&before)?;
    outcome.map(drop)
}

fn help(context: &mut Context, topic: &str) -> Result<()> {
    if topic.is_empty() {
        context.say(format_args!("{HELP}\n\nProcedures:"));
        for row in Procedure::ALL.chunks(6) {
            let names: String =
                row.iter().map(|procedure| format!("  {:12}", procedure.name())).collect();
            context.say(names.trim_end());
        }
        return Ok(());
    }
    let procedure = Procedure::named(topic)?;
    context.say(format_args!("{}\n    {}", procedure.usage(), procedure.summary()));
    if let Some(command) = command_of(procedure) {
        context.say(format_args!("    Outside the shell it is `tctkit {command}`."));
    }
    Ok(())
}

/// The files that names can stand for.
fn models(folder: &Path) -> Result<Vec<PathBuf>> {
    let listing = Listing::of(folder)?;
    let paths = listing.names().into_iter().map(|name| folder.join(name));
    Ok(paths
        .filter(|path| ["des", "dat", "ads", "cif", "wmod"].contains(&&*files::extension_of(path)))
        .collect())
}

fn list(context: &mut Context, folder: &Path) -> Result<()> {
    let paths = models(folder)?;
    if paths.is_empty() {
        context.say("The folder has no automata yet.");
    }
    for path in paths {
        let content = read_document(&path).ok();
        let summary = match content.map(|document| document.content) {
            Some(Content::Automaton(automaton)) => {
                describe::size(automaton.state_count(), automaton.transition_count())
            }
            Some(Content::ControlData(data)) => {
                describe::count(data.disablements().len(), "disablement")
            }
            Some(Content::Named(all)) => describe::count(all.len(), "component"),
            Some(Content::Model(model)) => describe::count(model.components().len(), "component"),
            _ => "cannot be read; `show` says why".into(),
        };
        context.say(format_args!(
            "{:20} {summary}",
            path.file_name().unwrap_or_default().to_string_lossy()
        ));
    }
    Ok(())
}
