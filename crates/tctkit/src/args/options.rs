//! The flags that several commands have.

use super::values;
use clap::Args;
use std::path::PathBuf;
use tctkit_files::MAX_DRAWN;
use tctkit_formats::Format;
use tctkit_synthesis::Budget;

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Options {
    /// Print one JSON object in place of the summary
    #[arg(long, global = true)]
    pub json: bool,
    /// Stop any construction that grows past this many states
    #[arg(long, global = true, value_name = "N", default_value_t = Budget::DEFAULT_STATES)]
    pub max_states: usize,
    /// Stop the symbolic engine past this many live nodes
    #[arg(long, global = true, value_name = "N", default_value_t = Budget::DEFAULT_NODES)]
    pub max_nodes: usize,
    /// Stop after this many seconds, and say how far it got
    #[arg(long, global = true, value_name = "SECONDS", value_parser = values::seconds)]
    pub time_limit: Option<std::time::Duration>,
    /// From an XML file that holds several automata, take this one
    #[arg(long, global = true, value_name = "NAME")]
    pub automaton: Option<String>,
    /// Print the seconds spent reading, computing and writing, on standard error
    #[arg(long, global = true)]
    pub timings: bool,
}

/// Where a result goes.
#[derive(Args, Clone)]
pub struct Output {
    /// Write the result here
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    pub path: Option<PathBuf>,
    /// Write it in this format, whatever the extension
    #[arg(long, value_name = "F", requires = "path", ignore_case = true, value_parser = values::format())]
    pub format: Option<Format>,
    /// Draw pictures of up to this many states
    #[arg(long, value_name = "N", default_value_t = MAX_DRAWN)]
    pub max_drawn: usize,
}
