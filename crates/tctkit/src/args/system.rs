//! The commands on a closed loop.

use super::values;
use clap::Args;
use std::path::PathBuf;

/// A system. Its supervisor is synthesized first, unless it has one or is only plain files.
#[derive(Args)]
pub struct System {
    /// A .cif, .wmod or .xml file with a whole model; or automata, whose sync is taken as it is
    #[arg(value_name = "MODEL|FILE", required_unless_present_any = ["plants", "supervisors"], conflicts_with_all = ["plants", "specs"])]
    pub files: Vec<PathBuf>,
    /// The components of the plant
    #[arg(long = "plant", num_args = 1.., value_name = "FILE")]
    pub plants: Vec<PathBuf>,
    /// Specifications, each of which constrains only the events it mentions
    #[arg(long = "spec", num_args = 1.., value_name = "FILE")]
    pub specs: Vec<PathBuf>,
    /// Ready supervisors, in place of a synthesis
    #[arg(long = "supervisor", num_args = 1.., value_name = "FILE")]
    pub supervisors: Vec<PathBuf>,
    /// Take the sync of all as it is, with no synthesis
    #[arg(long)]
    pub as_is: bool,
    /// Take only the plants, without the requirements and supervisors
    #[arg(long, conflicts_with = "supervisors")]
    pub plant_only: bool,
}

#[derive(Args)]
pub struct Ask {
    #[command(flatten)]
    pub system: System,
    /// Can a state be reached in which this holds? It is an expression of CIF, such as 'Door.open and level > 2'
    #[arg(long, value_name = "CONDITION", group = "question", allow_hyphen_values = true)]
    pub ever: Option<String>,
    /// Does this hold in every reachable state?
    #[arg(long, value_name = "CONDITION", group = "question", allow_hyphen_values = true)]
    pub always: Option<String>,
    /// Can a state in which this holds be reached from every reachable state?
    #[arg(long, value_name = "CONDITION", group = "question", allow_hyphen_values = true)]
    pub always_can: Option<String>,
    /// List the states, or work on decision diagrams
    #[arg(long, default_value = "auto", value_parser = values::network_engine())]
    pub engine: tctkit_synthesis::Engine,
}

#[derive(Args)]
pub struct Simulate {
    #[command(flatten)]
    pub system: System,
    /// Write a page for a browser instead
    #[arg(short = 'o', long = "output", value_name = "PAGE.html")]
    pub page: Option<PathBuf>,
}

#[derive(Args)]
pub struct Why {
    #[command(flatten)]
    pub system: System,
    /// The event, by its name or number
    #[arg(long, value_name = "E")]
    pub event: String,
    /// The events that lead to the state, such as a witness [default: none]
    #[arg(long, value_name = "EVENTS", num_args = 1..)]
    pub after: Vec<String>,
}

#[derive(Args)]
pub struct Deploy {
    #[command(flatten)]
    pub system: System,
    /// What to generate
    #[arg(long, ignore_case = true, value_parser = values::target())]
    pub target: tctkit_deploy::Target,
    /// The binding of events to inputs and outputs, in TOML [default: write one to start from]
    #[arg(long, value_name = "FILE")]
    pub io: Option<PathBuf>,
    /// What the files and the identifiers are called after
    #[arg(long, default_value = "supervisor")]
    pub name: String,
    /// Skip the checks of the program
    #[arg(long)]
    pub no_checks: bool,
    /// The folder to write into
    #[arg(short = 'o', long = "output", value_name = "DIR")]
    pub folder: PathBuf,
}
