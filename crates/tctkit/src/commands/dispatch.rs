//! From a command to its function.

use super::{
    batch, check, compare, compose, convert, exchange, make, procedures, shell, show, verify,
};
use crate::answer::Answer;
use crate::args::{Arguments, Command};
use crate::context::Context;
use crate::examples::EXAMPLES;
use crate::failure::{Failure, Result};
use crate::files;
use clap::CommandFactory;
use std::path::Path;

/// `program` is the name under which tctkit was started.
pub fn run(command: Command, program: &Path, context: &mut Context) -> Result<Answer> {
    match command {
        Command::Compose { problem, output, engine, one, max_lines } => {
            compose::compose(context, &problem, &output, engine, one, max_lines)
        }
        Command::Export { problem, folder, format, approximate, components } => {
            if !files::Target::of(&folder).is_file() {
                return Err(Failure::new("an export is several files, so -o needs a folder"));
            }
            match files::holds_model(&problem) {
                true if approximate || components => Err(Failure::about(
                    &problem,
                    "it is a model, and --approximate and --components are for a composition problem",
                )),
                true => super::export_model::export(context, &problem, &folder, format.into()),
                false if components => {
                    exchange::export_components(context, &problem, &folder, format.into())
                }
                false => exchange::export(context, &problem, &folder, format.into(), approximate),
            }
        }
        Command::Import { folder, supervisor, output } => {
            exchange::import(context, &folder, &supervisor, &output)
        }
        Command::Approximate { problem, output } => {
            compose::approximate(context, &problem, &output)
        }
        Command::Run { problem, engine } => super::run::run(context, &problem, engine),
        Command::Procedure(procedure) => procedures::run(context, &procedure),
        Command::Nonblocking { files, engine } => compare::nonblocking(context, &files, engine),
        Command::Simulate(arguments) => super::simulate::simulate(context, &arguments),
        Command::Why(arguments) => super::system::why(context, &arguments),
        Command::Deploy(arguments) => super::system::deploy(context, &arguments),
        Command::Diff { files, plant } => {
            compare::diff(context, [&files.a, &files.b], plant.as_deref())
        }
        Command::Crosscheck(arguments) => compare::crosscheck(context, &arguments),
        Command::Verify { paths } => verify::verify(context, &paths),
        Command::Make { script, folder, format } => {
            make::make(context, &script, &folder, format.map(Into::into))
        }
        Command::Shell { folder } => {
            shell::shell(context, &folder, &|command, context| run(command, program, context))
        }
        Command::Cmdline => batch::cmdline(context, program),
        Command::Convert { input, output } => convert::convert(context, &input, &output),
        Command::Show { file } => show::show(context, &file),
        Command::Check { paths } => check::check(context, &paths),
        Command::Example { name } => {
            match EXAMPLES.iter().find(|(known, _)| Some(*known) == name.as_deref()) {
                Some((_, text)) => context
                    .print_document(if text.starts_with("//") { "model" } else { "problem" }, text),
                None => {
                    let names = EXAMPLES.map(|(name, _)| name);
                    context.set("examples", names.to_vec());
                    context.say(names.join("\n"));
                }
            }
            Ok(Answer::Yes)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "tctkit", &mut script);
            context.print_document("script", &String::from_utf8_lossy(&script));
            Ok(Answer::Yes)
        }
    }
}
