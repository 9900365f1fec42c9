//! From the arguments of a command to its request, and from its report to the printer.

use super::request::check_folder;
use super::{dialogues, procedures};
use crate::answer::Answer;
use crate::args::{Arguments, Command, example_names, system};
use crate::examples::{EXAMPLE_DRAWINGS, EXAMPLE_MODELS, EXAMPLE_PROBLEMS};
use crate::printer::Printer;
use clap::CommandFactory;
use std::time::Duration;
use tctkit_composition::PlantKind;
use tctkit_jobs::{
    self as jobs, Context, Error, ExportSource, Given, Origin, Question, Result, Tct,
};

pub fn run(command: Command, context: &mut Context, printer: &mut Printer) -> Result<Answer> {
    // Each request is built by its own setters, whose names are those of the flags.
    macro_rules! job {
        ($request:ident $(.$field:ident($value:expr))*) => {{
            let request = jobs::$request::builder()$(.$field($value))*.build();
            printer.report(request.run(context)?)
        }};
    }
    match command {
        Command::Compose { problem, output, engine, one, best, max_lines } => {
            let (problem, output) = (Given::File(problem), printer.output(&output));
            job!(
                Compose
                    .problem(problem)
                    .output(output)
                    .engine(engine)
                    .one(one)
                    .best(best.discount())
                    .max_lines(max_lines)
            )
        }
        Command::Export { problem, folder, format, approximate, components } => {
            check_folder(&folder, "an export is several files")?;
            let kind = match (approximate, components) {
                (true, _) => PlantKind::Maximal,
                (_, true) => PlantKind::Components,
                _ => PlantKind::Composition,
            };
            job!(
                Export.source(ExportSource::of_file(problem, kind)?).folder(folder).dialect(format)
            )
        }
        Command::Import { folder, supervisor, output } => {
            let (supervisor, output) = (Given::File(supervisor), printer.output(&output));
            job!(Import.origin(Origin::Folder(folder)).supervisor(supervisor).output(output))
        }
        Command::Approximate { problem, output } => {
            job!(Approximate.problem(Given::File(problem)).output(printer.output(&output)))
        }
        Command::Run { problem, engine, best } => {
            dialogues::run(context, printer, &problem, engine, best.discount())
        }
        Command::Procedure(procedure) => procedures::run(context, printer, procedure),
        Command::Nonblocking { files, supervisors, engine } => {
            job!(Nonblocking.files([files, supervisors].concat()).engine(engine))
        }
        Command::Simulate(given) => dialogues::simulate(context, printer, given),
        Command::Why(given) => {
            let simulator = given.system.start(context)?;
            job!(Why.simulator(simulator).event(given.event).after(given.after.join(" ")))
        }
        Command::Ask(system::Ask { system, ever, always, always_can, engine }) => {
            let question = Question::first_of(ever, always, always_can);
            job!(Ask.simulator(system.start(context)?).question(question).engine(engine))
        }
        Command::Deploy(system::Deploy { system, target, io, name, no_checks, folder }) => {
            check_folder(&folder, "the code is several files")?;
            let simulator = system.start(context)?;
            job!(
                Deploy
                    .simulator(simulator)
                    .target(target)
                    .folder(folder)
                    .name(name)
                    .io(io)
                    .no_checks(no_checks)
            )
        }
        Command::Diff { files, plant, supervised, engine } => job!(
            Diff.operands([files.a, files.b]).plant(plant).supervised(supervised).engine(engine)
        ),
        Command::Crosscheck(given) => {
            let tct = given.tct.map_or(Tct::Pitct(given.python), Tct::Classic);
            let timeout = Duration::from_secs(given.timeout);
            job!(Crosscheck.plant(given.plant).spec(given.spec).tct(tct).timeout(timeout))
        }
        Command::Verify { paths } => job!(Verify.paths(paths)),
        Command::Make { script, folder, format } => {
            check_folder(&folder, "a script makes several files")?;
            job!(Make.script(Given::File(script)).folder(folder).dialect(format.map(Into::into)))
        }
        Command::Convert { input, output } => {
            job!(Convert.input(input).output(printer.output(&output).expect("convert requires -o")))
        }
        Command::Show { file } => job!(Show.file(file).only_one(printer.is_json())),
        Command::Check { paths } => job!(Check.paths(paths)),
        Command::Example { name } => Ok(example(printer, name.as_deref())),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "tctkit", &mut script);
            Ok(print_document(printer, "script", &String::from_utf8_lossy(&script)))
        }
        Command::Shell { .. } | Command::Cmdline => {
            Err(Error::new("this cannot be run in the shell"))
        }
    }
}

/// Prints the example with this `name`, or else the names of all.
fn example(printer: &mut Printer, name: Option<&str>) -> Answer {
    for (key, examples) in
        [("problem", EXAMPLE_PROBLEMS), ("model", EXAMPLE_MODELS), ("drawing", EXAMPLE_DRAWINGS)]
    {
        if let Some((_, text)) = examples.iter().find(|(own, _)| Some(*own) == name) {
            return print_document(printer, key, text);
        }
    }
    printer.set("examples", example_names());
    printer.say(example_names().join("\n"));
    Answer::Yes
}

fn print_document(printer: &mut Printer, key: &str, text: &str) -> Answer {
    printer.set(key, text);
    printer.say(text.trim_end());
    Answer::Yes
}
