//! The commands and their arguments.

use super::options::Output;
use super::procedure::{Procedure, Two};
use super::system;
use super::values::{self, Dialect};
use clap::{Args, Subcommand};
use std::path::PathBuf;
use tctkit_composition::Engine;

#[derive(clap::Args)]
#[group(skip)]
pub struct Best {
    /// Use the costs and chances: prefer the cheapest safe behavior, or else the one that serves the most
    #[arg(long)]
    best: bool,
    /// With --best: each step counts for this much of the one before, above 0 and below 1
    #[arg(long, value_name = "FACTOR", requires = "best", default_value_t = tctkit_composition::Best::DISCOUNT)]
    discount: f64,
}

impl Best {
    pub fn discount(&self) -> Option<f64> {
        self.best.then_some(self.discount)
    }
}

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
        #[arg(long, conflicts_with = "best")]
        one: bool,
        #[command(flatten)]
        best: Best,
        /// Cut an explanation after this many lines
        #[arg(long, value_name = "N", default_value_t = tctkit_jobs::Compose::MAX_LINES)]
        max_lines: usize,
    },
    /// Write the plant and the specification of a problem or a model for TCT
    #[command(
        after_help = "Examples:\n  tctkit export mining.toml -o mine --format pitct\n  tctkit export factory.cif -o factory"
    )]
    Export {
        /// The problem file, TOML or JSON, or a .cif, .wmod or .xml file with a whole model
        #[arg(value_name = "PROBLEM|MODEL")]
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
        /// Write the plant as small automata, for TCT, Supremica and CIF. Their size is linear
        #[arg(long, conflicts_with = "approximate")]
        components: bool,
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
        #[command(flatten)]
        best: Best,
    },
    #[command(flatten)]
    Procedure(Procedure),
    /// Is the sync of any number of automata nonblocking? Exit 1 if not
    #[command(after_help = "Example:\n  tctkit nonblocking M1.DES M2.DES SUP1.DES SUP2.DES")]
    Nonblocking {
        /// The automata, or a .cif, .wmod or .xml file with a whole model and any ready supervisors
        #[arg(required = true, value_name = "FILE|MODEL")]
        files: Vec<PathBuf>,
        /// Ready supervisors, as for `simulate`
        #[arg(long = "supervisor", num_args = 1.., value_name = "FILE")]
        supervisors: Vec<PathBuf>,
        /// List the states, or work on decision diagrams
        #[arg(long, default_value = "auto", value_parser = values::network_engine())]
        engine: tctkit_synthesis::Engine,
    },
    /// Step through a closed loop: a prompt on a terminal, JSON lines on a pipe, or a page
    #[command(
        after_help = "Examples:\n  tctkit simulate factory.cif\n  tctkit simulate --plant M1 M2 --supervisor SIMSUP -o page.html"
    )]
    Simulate(system::Simulate),
    /// Say why an event is not allowed; exit 1 unless it is
    #[command(
        after_help = "Example:\n  tctkit why factory.cif --after M1.start M1.finish --event M1.start"
    )]
    Why(system::Why),
    /// Ask what a closed loop can reach, or report on it; exit 1 if the answer is no
    #[command(
        after_help = "Examples:\n  tctkit ask factory.cif\n  tctkit ask factory.cif --ever 'M1.Down and M2.Down'"
    )]
    Ask(system::Ask),
    /// Write a closed loop as C, an Arduino sketch or PLC code
    #[command(
        after_help = "Example:\n  tctkit deploy factory.cif --target arduino --io io.toml -o out"
    )]
    Deploy(system::Deploy),
    /// Compare two automata, models, tables of control data, controller files or folders; exit 1 if they differ
    #[command(
        after_help = "Examples:\n  tctkit diff tct-folder native-folder\n  tctkit diff SUP.DES SIMSUP.DES --plant PLANT.DES"
    )]
    Diff {
        #[command(flatten)]
        files: Two,
        /// Also try control equivalence on this plant
        #[arg(long)]
        plant: Option<PathBuf>,
        /// Compare the languages of two closed loops. A model is synthesized first, and implies this
        #[arg(long, conflicts_with = "plant")]
        supervised: bool,
        /// For closed loops: list the states, or work on decision diagrams
        #[arg(long, default_value = "auto", value_parser = values::network_engine())]
        engine: tctkit_synthesis::Engine,
    },
    /// Run supcon and condat here and in a real TCT, and compare; exit 1 if they differ
    #[command(
        after_help = "Example:\n  tctkit crosscheck PLANT.DES SPEC.DES --python .venv/bin/python"
    )]
    Crosscheck(Crosscheck),
    /// Run lines in TCT's notation, such as a MAKEIT.TXT, and write their results and their log
    #[command(after_help = "Example:\n  tctkit make old/MAKEIT.TXT -o new")]
    Make {
        /// Lines such as `SUP = Supcon(PLANT,SPEC)`. Other names are the files beside it
        script: PathBuf,
        /// The folder to write into
        #[arg(short = 'o', long = "output", value_name = "DIR")]
        folder: PathBuf,
        /// The dialect of the files [default: that of DIR, or of the first binary input]
        #[arg(long, ignore_case = true)]
        format: Option<Dialect>,
    },
    /// Work in a folder at a prompt, in TCT's notation
    #[command(after_help = "Example:\n  tctkit shell my-tct-folder")]
    Shell {
        /// The working folder
        #[arg(value_name = "DIR", default_value = ".")]
        folder: PathBuf,
    },
    /// Answer TCT's batch protocol. It is typed `-cmdline`
    #[command(hide = true)]
    Cmdline,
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
    /// Print an automaton, a model, control data, guards, a problem or a controller generator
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
    /// Print a built-in problem or model to start from, or list them
    #[command(
        after_help = "Example:\n  tctkit example mining > mining.toml\n  tctkit example small-factory > factory.cif"
    )]
    Example {
        /// Which one
        #[arg(value_parser = values::example_names())]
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
pub struct Crosscheck {
    /// The plant or, alone, a .cif, .wmod or .xml file with a whole model
    #[arg(value_name = "PLANT|MODEL")]
    pub plant: PathBuf,
    /// The specification
    pub spec: Option<PathBuf>,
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
