//! The commands and their arguments.

use super::{Dialect, Numbering, Output, values};
use clap::{Args, Subcommand};
use std::path::PathBuf;
use tctkit_automata::{Event, StateId};
use tctkit_composition::Engine;
use tctkit_formats::Format;

#[derive(Subcommand)]
pub enum Command {
    /// Solve a composition problem, or explain why it has no solution
    #[command(
        after_help = "The controller generator is written as .json, .txt, .dot or .svg.\n\nExample:\n  tctkit compose mining.toml -o controller.json"
    )]
    Compose {
        /// The problem file, TOML or JSON
        problem: PathBuf,
        #[command(flatten)]
        output: Output,
        /// List the configurations, work on decision diagrams, or search for one controller
        #[arg(long, default_value = "auto", value_parser = values::engine())]
        engine: Engine,
        /// Give one small controller in place of the generator of all
        #[arg(long)]
        one: bool,
        /// Cut an explanation after this many lines
        #[arg(long, value_name = "N", default_value_t = 40)]
        max_lines: usize,
    },
    /// Write a problem's plant and specification for TCT
    #[command(after_help = "Example:\n  tctkit export mining.toml -o mine --format pitct")]
    Export {
        /// The problem file, TOML or JSON
        problem: PathBuf,
        /// The folder to write into
        #[arg(short = 'o', long = "output", value_name = "DIR")]
        folder: PathBuf,
        /// The dialect of the .DES files
        #[arg(long, default_value = "des", ignore_case = true)]
        format: Dialect,
        /// Write the maximal composition plant, whose supervisor is the target fragment
        #[arg(long)]
        approximate: bool,
    },
    /// Check TCT's supervisor of an export, and turn it into a controller generator or a fragment
    #[command(after_help = "Example:\n  tctkit import mine mine/SUP.DES -o controller.json")]
    Import {
        /// The folder that `export` wrote
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// The supervisor, in any format
        supervisor: PathBuf,
        #[command(flatten)]
        output: Output,
    },
    /// Find the largest part of a target that can be realized
    #[command(
        after_help = "The fragment is written as .toml, .json, .dot or .svg.\n\nExample:\n  tctkit approximate problem.toml -o fragment.toml"
    )]
    Approximate {
        /// The problem file, TOML or JSON
        problem: PathBuf,
        #[command(flatten)]
        output: Output,
    },
    /// Run the controller: a prompt on a terminal, JSON lines on a pipe
    #[command(after_help = "Example:\n  echo '{\"request\": \"dig\"}' | tctkit run mining.toml")]
    Run {
        /// The problem file, TOML or JSON, or a controller file
        problem: PathBuf,
        /// List the configurations, work on decision diagrams, or search for one controller
        #[arg(long, default_value = "auto", value_parser = values::engine())]
        engine: Engine,
    },
    /// Compute the supremal controllable, nonblocking supervisor
    #[command(
        after_help = "Examples:\n  tctkit supcon PLANT.DES SPEC.DES -o SUP.DES\n  tctkit supcon --plant M1.ADS M2.ADS --spec BUFFER.ADS -o SUP.DES\n  tctkit supcon cell.wmod --guards guards.json"
    )]
    Supcon(Supcon),
    /// List the events that a supervisor disables; exit 1 if it is not controllable
    #[command(after_help = "Example:\n  tctkit condat PLANT.DES SUP.DES -o SUP.DAT")]
    Condat {
        /// The plant
        plant: PathBuf,
        /// The supervisor, or any automaton
        sup: PathBuf,
        #[command(flatten)]
        output: Output,
    },
    /// Make a supervisor smaller without changing its control action
    #[command(after_help = "Example:\n  tctkit supreduce PLANT.DES SUP.DES -o SIMSUP.DES")]
    Supreduce {
        /// The plant
        plant: PathBuf,
        /// The supervisor
        sup: PathBuf,
        /// Its control data, which are checked if given
        dat: Option<PathBuf>,
        #[command(flatten)]
        output: Output,
    },
    /// Split a supervisor into one local controller for each agent
    #[command(
        after_help = "The controller of M1.DES is written as LOC_M1.DES.\n\nExample:\n  tctkit localize PLANT.DES SUP.DES --agent M1.DES M2.DES -o local"
    )]
    Localize {
        /// The plant
        plant: PathBuf,
        /// The supervisor
        sup: PathBuf,
        /// The agents that make up the plant
        #[arg(long, required = true, num_args = 1.., value_name = "FILE")]
        agent: Vec<PathBuf>,
        /// The folder to write into
        #[arg(short = 'o', long = "output", value_name = "DIR")]
        folder: Option<PathBuf>,
        /// The format to write
        #[arg(long, value_name = "F", requires = "folder", ignore_case = true, value_parser = values::format())]
        format: Option<Format>,
    },
    /// The product in which an event needs the operands that have it
    #[command(after_help = "Example:\n  tctkit sync M1.DES M2.DES -o PLANT.DES")]
    Sync(Product),
    /// The product in which every event needs every operand
    #[command(after_help = "Example:\n  tctkit meet SPEC1.DES SPEC2.DES -o SPEC.DES")]
    Meet(Product),
    /// Keep the states that are reachable and can reach a marker state
    #[command(after_help = "Example:\n  tctkit trim G.DES -o TRIM.DES")]
    Trim(Unary),
    /// Minimize, keeping both languages and the vocal outputs
    #[command(after_help = "Example:\n  tctkit minstate SUP.DES -o MINSUP.DES")]
    Minstate(Unary),
    /// One marked state that loops on the alphabet
    #[command(after_help = "Example:\n  tctkit allevents PLANT.DES -o ALL.DES")]
    Allevents(Unary),
    /// Renumber the reachable states breadth-first
    #[command(after_help = "Example:\n  tctkit bfs SUP.DES -o SORTED.DES")]
    Bfs(Unary),
    /// Add loops where the given events are undefined
    #[command(after_help = "Example:\n  tctkit selfloop BUFFER.DES --events 11,12 -o SPEC.DES")]
    Selfloop {
        #[command(flatten)]
        operand: Unary,
        /// The events to loop on
        #[arg(long, value_name = "1,2", value_delimiter = ',', value_parser = values::event)]
        events: Vec<Event>,
    },
    /// Mark exactly the strings that are not marked
    #[command(after_help = "Example:\n  tctkit complement G.DES --events 7 -o NOTG.DES")]
    Complement {
        #[command(flatten)]
        operand: Unary,
        /// Events to add to the alphabet
        #[arg(long, value_name = "1,2", value_delimiter = ',', value_parser = values::event)]
        events: Vec<Event>,
    },
    /// Erase events, then determinize and minimize
    #[command(after_help = "Example:\n  tctkit project G.DES --null 1,2 -o PG.DES")]
    Project {
        #[command(flatten)]
        operand: Unary,
        /// The events to erase
        #[arg(long, value_name = "1,2", value_delimiter = ',', value_parser = values::event, required_unless_present = "image")]
        null: Option<Vec<Event>>,
        /// The events to keep
        #[arg(long, value_name = "3,4", value_delimiter = ',', value_parser = values::event, conflicts_with = "null")]
        image: Option<Vec<Event>>,
    },
    /// Change event labels
    #[command(after_help = "Example:\n  tctkit relabel M1.DES --map 10=20,11=21 -o M2.DES")]
    Relabel {
        #[command(flatten)]
        operand: Unary,
        /// Old and new labels, replaced all at once
        #[arg(long, required = true, value_name = "OLD=NEW", value_delimiter = ',', value_parser = values::event_pair)]
        map: Vec<(Event, Event)>,
    },
    /// The sync of two automata, kept out of the given state pairs
    #[command(after_help = "Example:\n  tctkit mutex A.DES B.DES --pairs 1:1,2:1 -o M.DES")]
    Mutex {
        /// The first automaton
        a: PathBuf,
        /// The second automaton
        b: PathBuf,
        /// The excluded pairs: a state of A and a state of B
        #[arg(long, required = true, value_name = "A:B", value_delimiter = ',', value_parser = values::state_pair)]
        pairs: Vec<(StateId, StateId)>,
        #[command(flatten)]
        output: Output,
    },
    /// Are two automata the same but for state numbers? Exit 1 if not
    #[command(after_help = "Example:\n  tctkit isomorph SUP.DES TEST.DES")]
    Isomorph(Two),
    /// Is the meet of two automata nonblocking? Exit 1 if not
    #[command(after_help = "Example:\n  tctkit nonconflict SUP1.DES SUP2.DES")]
    Nonconflict(Two),
    /// Is the sync of any number of automata nonblocking? Exit 1 if not
    #[command(after_help = "Example:\n  tctkit nonblocking M1.DES M2.DES SUP1.DES SUP2.DES")]
    Nonblocking {
        /// The automata, or one Supremica .xml or .wmod file with all of them
        #[arg(required = true, value_name = "FILE|MODEL")]
        files: Vec<PathBuf>,
        /// List the states, or work on decision diagrams
        #[arg(long, default_value = "auto", value_parser = values::network_engine())]
        engine: tctkit_synthesis::Engine,
    },
    /// Compare two automata, tables of control data or controller files; exit 1 if they differ
    #[command(after_help = "Example:\n  tctkit diff SUP.DES SIMSUP.DES --plant PLANT.DES")]
    Diff {
        #[command(flatten)]
        files: Two,
        /// Also try control equivalence on this plant
        #[arg(long)]
        plant: Option<PathBuf>,
    },
    /// Run supcon and condat here and in a real TCT, and compare; exit 1 if they differ
    #[command(
        after_help = "Example:\n  tctkit crosscheck PLANT.DES SPEC.DES --python .venv/bin/python"
    )]
    Crosscheck(Crosscheck),
    /// Replay each MAKEIT.TXT and check its folder against it; exit 1 on a mismatch
    #[command(after_help = "Example:\n  tctkit verify my-tct-folder")]
    Verify {
        /// Folders to walk, or logs
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
    },
    /// Convert a file, or a whole folder tree
    #[command(
        after_help = "Examples:\n  tctkit convert G.ADS -o G.DES\n  tctkit convert old -o new --format pitct"
    )]
    #[command(mut_arg("path", |arg| arg.required(true).value_name("OUT")))]
    Convert {
        /// A file or a folder
        #[arg(value_name = "IN")]
        input: PathBuf,
        #[command(flatten)]
        output: Output,
    },
    /// Print an automaton, control data, guards, a problem or a controller generator
    #[command(after_help = "Example:\n  tctkit show SUP.DES")]
    Show {
        /// The file, in any format
        file: PathBuf,
    },
    /// Find broken files, and files that TCT would refuse or misread; exit 1 if there are any
    #[command(after_help = "Example:\n  tctkit check my-tct-folder")]
    Check {
        /// Files, or folders to walk
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
    },
    /// Print a built-in problem to start from, or list them
    #[command(after_help = "Example:\n  tctkit example mining > mining.toml")]
    Example {
        /// Which one
        #[arg(value_parser = crate::commands::EXAMPLES.map(|(name, _)| name))]
        name: Option<String>,
    },
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  tctkit completions bash > ~/.local/share/bash-completion/completions/tctkit"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Unary {
    /// The automaton, in any format
    pub file: PathBuf,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Product {
    /// The operands, in any format
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Two {
    /// The first file
    pub a: PathBuf,
    /// The second file
    pub b: PathBuf,
}

#[derive(Args)]
pub struct Supcon {
    /// The plant or, alone, a Supremica .xml or .wmod file with plants and specifications
    #[arg(value_name = "PLANT|MODEL", required_unless_present = "plants", conflicts_with_all = ["plants", "specs"])]
    pub plant: Option<PathBuf>,
    /// The specification. As in TCT, it forbids the plant events that it never mentions
    #[arg(value_name = "SPEC")]
    pub spec: Option<PathBuf>,
    /// The components of the plant, which is never built
    #[arg(long = "plant", num_args = 1.., value_name = "FILE", requires = "specs")]
    pub plants: Vec<PathBuf>,
    /// Specifications, each of which constrains only the events it mentions
    #[arg(long = "spec", num_args = 1.., value_name = "FILE", requires = "plants")]
    pub specs: Vec<PathBuf>,
    /// How to number the states [default: tct, but bfs from components]
    #[arg(long)]
    pub numbering: Option<Numbering>,
    /// Write the supervisor as a condition for each controllable event, which works at any size
    #[arg(long, value_name = "FILE")]
    pub guards: Option<PathBuf>,
    /// From components: list the states, or work on decision diagrams
    #[arg(long, default_value = "auto", value_parser = values::network_engine())]
    pub engine: tctkit_synthesis::Engine,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Crosscheck {
    /// The plant
    pub plant: PathBuf,
    /// The specification
    pub spec: PathBuf,
    /// Use classic TCT, under Wine when not on Windows
    #[arg(long, value_name = "TCT.exe", conflicts_with = "python")]
    pub tct: Option<PathBuf>,
    /// Use the PiTCT of this Python
    #[arg(long, default_value = "python3")]
    pub python: PathBuf,
    /// Stop TCT after this many seconds
    #[arg(long, value_name = "SECONDS", default_value_t = 120)]
    pub timeout: u64,
}
