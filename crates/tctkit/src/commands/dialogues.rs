//! `run` and `simulate`: a prompt on a terminal, and lines of JSON on a pipe.

use crate::answer::Answer;
use crate::args::system::Simulate;
use crate::printer::Printer;
use crate::prompt::{Prompt, Typed};
use crate::{console, progress};
use std::io::{self, BufRead, IsTerminal, Write};
use std::path::Path;
use tctkit_composition::Engine;
use tctkit_files::paths::{extension_of, is_stream, stem};
use tctkit_files::{Target, words};
use tctkit_jobs::{Context, ControllerDialogue, Dialogue, Error, Page, Result, Simulation};

pub fn run(
    context: &mut Context,
    printer: &mut Printer,
    path: &Path,
    engine: Engine,
    best: Option<f64>,
) -> Result<Answer> {
    if is_stream(path) {
        let cause = "`run` takes its requests from standard input, so the problem must be a file";
        return Err(Error::new(cause));
    }
    let Some(dialogue) = ControllerDialogue::open(context, path, engine, best)? else {
        console::remark(format_args!(
            "unrealizable: `tctkit compose {}` explains why",
            path.display()
        ));
        printer.set("realizable", false);
        return Ok(Answer::No);
    };
    dialogue.preferences().for_each(console::remark);
    hold(dialogue, printer)
}

pub fn simulate(context: &mut Context, printer: &mut Printer, given: Simulate) -> Result<Answer> {
    let sources = given.system.sources();
    let Some(page) = given.page else {
        if sources.paths().any(|path| is_stream(path)) {
            let cause =
                "`simulate` takes its steps from standard input, so the model must be a file";
            return Err(Error::new(cause));
        }
        return hold(
            Simulation::new(given.system.start(context)?, context.budget.clone()),
            printer,
        );
    };
    if Target::of(&page).is_file() && !["html", "htm"].contains(&&*extension_of(&page)) {
        return Err(Error::about(&page, "the page is written as .html"));
    }
    printer.make_way(&page);
    let title = words::some(sources.paths().map(|path| stem(path)));
    let request = Page::builder().simulator(given.system.start(context)?).title(title).path(page);
    printer.report(request.build().run(context)?)
}

fn hold(dialogue: impl Dialogue, printer: &mut Printer) -> Result<Answer> {
    let is_person = io::stdin().is_terminal() && !printer.is_json();
    printer.drop_json();
    if is_person { talk(dialogue) } else { answer_lines(dialogue) }.map(|()| Answer::Yes)
}

fn talk(mut dialogue: impl Dialogue) -> Result<()> {
    let mut prompt = Prompt::new()?;
    print(&console::harmless(&format!("{}\n\n{}", dialogue.help(), dialogue.status())))?;
    loop {
        let line = match prompt.read("> ", dialogue.completions())? {
            Typed::Line(line) if !["quit", "exit"].contains(&line.trim()) => line,
            Typed::Cancelled => continue,
            _ => return Ok(()),
        };
        let reply = dialogue.reply(line.trim()).unwrap_or_else(|error| format!("error: {error}"));
        print(&console::harmless(&reply))?;
    }
}

fn answer_lines(mut dialogue: impl Dialogue) -> Result<()> {
    for line in io::stdin().lock().split(b'\n') {
        let line = line.map_err(|error| Error::io(Path::new("standard input"), "read", error))?;
        let line = String::from_utf8_lossy(&line);
        let line = line.trim_start_matches('\u{feff}').trim();
        if !line.is_empty() {
            print(&dialogue.answer(line))?;
        }
    }
    Ok(())
}

/// Whoever is on the other side waits for this line, so it is not kept in a buffer.
fn print(text: &str) -> Result<()> {
    progress::clear();
    let mut out = io::stdout();
    let printed = writeln!(out, "{text}").and_then(|()| out.flush());
    printed.map_err(|error| Error::io(Path::new("standard output"), "write", error))
}
