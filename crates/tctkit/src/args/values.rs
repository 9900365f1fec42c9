//! The values that flags take.

use crate::examples::{EXAMPLE_DRAWINGS, EXAMPLE_MODELS, EXAMPLE_PROBLEMS};
use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::time::Duration;
use tctkit_composition::Engine;
use tctkit_formats::Format;

pub fn format() -> impl TypedValueParser<Value = Format> {
    let written = Format::ALL.iter().filter(|format| format.is_written());
    let names = PossibleValuesParser::new(written.map(|format| format.name()));
    names.try_map(|name| Format::from_name(&name).ok_or("unknown format"))
}

pub fn engine() -> impl TypedValueParser<Value = Engine> {
    let names = PossibleValuesParser::new(Engine::NAMED.map(|(name, _)| name));
    names.try_map(|name| Engine::from_name(&name).ok_or("unknown engine"))
}

pub fn network_engine() -> impl TypedValueParser<Value = tctkit_synthesis::Engine> {
    let names = PossibleValuesParser::new(["auto", "explicit", "symbolic"]);
    names.try_map(|name| tctkit_synthesis::Engine::from_name(&name).ok_or("unknown engine"))
}

pub fn target() -> impl TypedValueParser<Value = tctkit_deploy::Target> {
    let all = tctkit_deploy::Target::ALL;
    let names = PossibleValuesParser::new(all.iter().map(|&(name, _)| name));
    names.try_map(|name| {
        all.iter()
            .find(|(own, _)| own.eq_ignore_ascii_case(&name))
            .map(|&(_, target)| target)
            .ok_or("unknown target")
    })
}

pub fn example_names() -> Vec<&'static str> {
    EXAMPLE_PROBLEMS
        .iter()
        .chain(EXAMPLE_MODELS)
        .chain(EXAMPLE_DRAWINGS)
        .map(|&(name, _)| name)
        .collect()
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.trim().parse().ok().filter(|&seconds| seconds > 0.0);
    let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or_else(|| format!("`{text}` is not a number of seconds above 0"))
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Dialect {
    /// Classic TCT, 64-bit
    Des,
    /// Classic TCT, 32-bit
    Des32,
    /// PiTCT
    Pitct,
}

impl From<Dialect> for Format {
    fn from(dialect: Dialect) -> Format {
        match dialect {
            Dialect::Des => Format::Des,
            Dialect::Des32 => Format::Des32,
            Dialect::Pitct => Format::Pitct,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Numbering {
    /// As TCT does, which takes a walk of the whole meet
    Tct,
    /// Breadth-first in the supervisor
    Bfs,
}
