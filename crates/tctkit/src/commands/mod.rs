//! One function for each command.

mod check;
mod compare;
mod compose;
mod control;
mod convert;
mod convert_tree;
mod document;
mod exchange;
mod network;
mod procedures;
mod run;
mod show;
mod supcon;

use crate::Answer;
use crate::args::{Arguments, Command};
use crate::context::Context;
use crate::failure::Result;
use clap::CommandFactory;
pub use procedures::outside_image;
use procedures::{Takes, unary};
use tctkit_synthesis as synthesis;

macro_rules! examples {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../problems/", $name, ".toml")))),*] };
}

/// The built-in problems.
pub const EXAMPLES: [(&str, &str); 5] = examples![
    "mining",
    "mining-deterministic",
    "painting-arms",
    "painting-arms-final",
    "smart-house"
];

pub fn run(command: Command, context: &mut Context) -> Result<Answer> {
    match command {
        Command::Compose { problem, output, engine, one, max_lines } => {
            compose::compose(context, &problem, &output, engine, one, max_lines)
        }
        Command::Export { problem, folder, format, approximate } => {
            exchange::export(context, &problem, &folder, format.into(), approximate)
        }
        Command::Import { folder, supervisor, output } => {
            exchange::import(context, &folder, &supervisor, &output)
        }
        Command::Approximate { problem, output } => {
            compose::approximate(context, &problem, &output)
        }
        Command::Run { problem, engine } => run::run(context, &problem, engine),
        Command::Supcon(arguments) => supcon::supcon(context, &arguments),
        Command::Condat { plant, sup, output } => control::condat(context, &plant, &sup, &output),
        Command::Supreduce { plant, sup, dat, output } => {
            control::supreduce(context, [&plant, &sup], dat.as_deref(), &output)
        }
        Command::Localize { plant, sup, agent, folder, format } => {
            control::localize(context, [&plant, &sup], &agent, folder.as_deref(), format)
        }
        Command::Sync(product) => procedures::sync(context, &product.files, &product.output),
        Command::Meet(product) => procedures::meet(context, &product.files, &product.output),
        Command::Trim(operand) => {
            unary(context, "trim", Takes::Any, &operand, |a, _| synthesis::trim(a))
        }
        Command::Minstate(operand) => {
            unary(context, "minstate", Takes::Deterministic, &operand, |a, _| {
                synthesis::minstate(a)
            })
        }
        Command::Allevents(operand) => {
            unary(context, "allevents", Takes::Deterministic, &operand, |a, _| {
                synthesis::allevents(a)
            })
        }
        Command::Bfs(operand) => {
            unary(context, "bfs", Takes::Deterministic, &operand, |a, _| synthesis::bfs(a))
        }
        Command::Selfloop { operand, events } => {
            unary(context, "selfloop", Takes::Any, &operand, |a, _| synthesis::selfloop(a, &events))
        }
        Command::Complement { operand, events } => {
            unary(context, "complement", Takes::Deterministic, &operand, |a, _| {
                synthesis::complement(a, &events)
            })
        }
        Command::Project { operand, null, image } => {
            procedures::project(context, &operand, null, image)
        }
        Command::Relabel { operand, map } => procedures::relabel(context, &operand, &map),
        Command::Mutex { a, b, pairs, output } => {
            procedures::mutex(context, [&a, &b], &pairs, &output)
        }
        Command::Isomorph(files) => compare::isomorph(context, [&files.a, &files.b]),
        Command::Nonconflict(files) => compare::nonconflict(context, [&files.a, &files.b]),
        Command::Nonblocking { files, engine } => compare::nonblocking(context, &files, engine),
        Command::Diff { files, plant } => {
            compare::diff(context, [&files.a, &files.b], plant.as_deref())
        }
        Command::Crosscheck(arguments) => compare::crosscheck(context, &arguments),
        Command::Verify { paths } => crate::verify::verify(context, &paths),
        Command::Convert { input, output } => convert::convert(context, &input, &output),
        Command::Show { file } => show::show(context, &file),
        Command::Check { paths } => check::check(context, &paths),
        Command::Example { name } => {
            match EXAMPLES.iter().find(|(known, _)| Some(*known) == name.as_deref()) {
                Some((_, text)) => context.print_document("problem", text),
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
