//! The commands for TCT's procedures, and their arguments.

use super::lists::{List, Seen};
use super::options::Output;
use super::values::{self, Numbering};
use clap::{Args, Subcommand};
use std::path::PathBuf;
use tctkit_formats::Format;

#[derive(Subcommand)]
pub enum Procedure {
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
    #[command(aliases = ["recode", "bfs-recode"], after_help = "Example:\n  tctkit bfs SUP.DES -o SORTED.DES")]
    Bfs(Unary),
    /// Add loops where the given events are undefined
    #[command(after_help = "Example:\n  tctkit selfloop BUFFER.DES --events 11,12 -o SPEC.DES")]
    Selfloop {
        #[command(flatten)]
        operand: Unary,
        /// The events to loop on
        #[arg(long, value_name = "EVENTS")]
        events: Vec<List>,
    },
    /// Mark exactly the strings that are not marked
    #[command(after_help = "Example:\n  tctkit complement G.DES --events 7 -o NOTG.DES")]
    Complement {
        #[command(flatten)]
        operand: Unary,
        /// Events to add to the alphabet
        #[arg(long, value_name = "EVENTS")]
        events: Vec<List>,
    },
    /// Erase events, then determinize and minimize
    #[command(after_help = "Example:\n  tctkit project G.DES --null 1,2 -o PG.DES")]
    Project(Projected),
    /// Change event labels
    #[command(after_help = "Example:\n  tctkit relabel M1.DES --map 10=20,11=21 -o M2.DES")]
    Relabel {
        #[command(flatten)]
        operand: Unary,
        /// Old and new labels, replaced all at once
        #[arg(long, required = true, value_name = "OLD=NEW")]
        map: Vec<List>,
    },
    /// The sync of two automata, kept out of the given state pairs
    #[command(after_help = "Example:\n  tctkit mutex A.DES B.DES --pairs 1:1,2:1 -o M.DES")]
    Mutex {
        /// The first automaton
        a: PathBuf,
        /// The second automaton
        b: PathBuf,
        /// The excluded pairs: a state of A and a state of B
        #[arg(long, required = true, value_name = "A:B")]
        pairs: Vec<List>,
        #[command(flatten)]
        output: Output,
    },
    /// Are two automata the same but for state numbers? Exit 1 if not
    #[command(after_help = "Example:\n  tctkit isomorph SUP.DES TEST.DES")]
    Isomorph(Two),
    /// Is the meet of two automata nonblocking? Exit 1 if not
    #[command(after_help = "Example:\n  tctkit nonconflict SUP1.DES SUP2.DES")]
    Nonconflict(Two),
    /// The supremal normal sublanguage
    #[command(after_help = "Example:\n  tctkit supnorm PLANT SPEC --null 12,22 -o N.DES")]
    Supnorm(Partial),
    /// The supremal controllable and normal sublanguage
    #[command(after_help = "Example:\n  tctkit supscop PLANT SPEC --null 12,22 -o SUP.DES")]
    Supscop(Partial),
    /// The supremal relatively observable sublanguage
    #[command(after_help = "Example:\n  tctkit suprobs PLANT SPEC --null 12,22 -o O.DES")]
    Suprobs(Partial),
    /// A controllable and relatively observable sublanguage, no smaller than that of supscop
    #[command(after_help = "Example:\n  tctkit supconrobs PLANT SPEC --null 12,22 -o SUP.DES")]
    Supconrobs(Partial),
    /// Is a specification observable? Exit 1 if not, with two strings that look alike
    #[command(alias = "obs", after_help = "Example:\n  tctkit observ PLANT SUP --null 12,22")]
    Observ {
        /// The plant
        plant: PathBuf,
        /// The specification or supervisor
        spec: PathBuf,
        #[command(flatten)]
        seen: Seen,
        /// Also take strings for lookalikes that reach one state of the specification's minimal projection
        #[arg(long)]
        strong: bool,
    },
    /// The sets of states that an observer cannot tell apart, with the null events looped
    #[command(after_help = "Example:\n  tctkit uncertmod G --null 1,2 -o U.DES")]
    Uncertmod(Projected),
    /// The quotient by the supremal quasi-congruence
    #[command(after_help = "Example:\n  tctkit supqc G --null 1,2 -o Q.DES")]
    Supqc {
        #[command(flatten)]
        projection: Projected,
        /// Take the strong quasi-congruence, as TCT's Supsqc does
        #[arg(long)]
        strong: bool,
    },
    /// The same as `supqc --strong`
    #[command(hide = true)]
    Supsqc(Projected),
    /// Grow the image events until the projection is a natural observer, and give its image
    #[command(after_help = "Example:\n  tctkit natobs G --image 3,5 -o P.DES")]
    Natobs(Projected),
    /// Give outputs to transitions
    #[command(after_help = "Example:\n  tctkit vocalize G --outputs '1:2=10,*:6=12' -o V.DES")]
    Vocalize {
        #[command(flatten)]
        operand: Unary,
        /// The exit state or `*`, the event, and the output or 0
        #[arg(long, required = true, value_name = "STATE:EVENT=OUTPUT")]
        outputs: Vec<List>,
    },
    /// Make an automaton with outputs output-control-consistent
    #[command(after_help = "Example:\n  tctkit outconsis V -o OC.DES")]
    Outconsis(Unary),
    /// Make it strictly output-control-consistent
    #[command(after_help = "Example:\n  tctkit hiconsis V -o HC.DES")]
    Hiconsis {
        #[command(flatten)]
        operand: Unary,
        /// Give each new vocal state an output of its own
        #[arg(long)]
        multiple: bool,
    },
    /// The high-level model, whose events are the outputs
    #[command(after_help = "Example:\n  tctkit higen HC -o HI.DES")]
    Higen(Unary),
    /// Let a supervisor force events, by disabling a timeout
    #[command(
        after_help = "Example:\n  tctkit force G --forcible 3 --preemptible 2 --timeout 99 -o F.DES"
    )]
    Force {
        #[command(flatten)]
        operand: Unary,
        /// The events that can be forced
        #[arg(long, required = true, value_name = "EVENTS")]
        forcible: Vec<List>,
        /// The events that they can preempt
        #[arg(long, required = true, value_name = "EVENTS")]
        preemptible: Vec<List>,
        /// A new, odd event
        #[arg(long, value_name = "EVENT")]
        timeout: String,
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
    /// The plant or, alone, a .cif, .wmod or .xml file with plants and specifications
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
    /// From components: find the verdict and the guards without counting the states
    #[arg(long, conflicts_with = "spec")]
    pub no_count: bool,
    /// With -o FILE.cif: put all but the events into this group, so that CIF can merge the file with a simulation model
    #[arg(long, value_name = "NAME", conflicts_with_all = ["spec", "modular"])]
    pub namespace: Option<String>,
    /// From components: a reduced supervisor for each specification, and a coordinator if they conflict, into the folder -o
    #[arg(long, conflicts_with_all = ["spec", "no_count", "guards", "numbering"])]
    pub modular: bool,
    /// From components: list the states, or work on decision diagrams
    #[arg(long, default_value = "auto", value_parser = values::network_engine())]
    pub engine: tctkit_synthesis::Engine,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Projected {
    #[command(flatten)]
    pub operand: Unary,
    #[command(flatten)]
    pub seen: Seen,
}

#[derive(Args)]
pub struct Partial {
    /// The plant
    pub plant: PathBuf,
    /// The specification
    pub spec: PathBuf,
    #[command(flatten)]
    pub seen: Seen,
    #[command(flatten)]
    pub output: Output,
}

/// The command for a procedure of TCT's notation, unless only a script can ask for it.
pub fn command_of(procedure: tctkit_folder::internal::Procedure) -> Option<&'static str> {
    use tctkit_folder::internal::Procedure::*;
    Some(match procedure {
        Create | Edit | ControlEqu => return None,
        Selfloop => "selfloop",
        Trim => "trim",
        Sync => "sync",
        Meet => "meet",
        Supcon => "supcon",
        Mutex => "mutex",
        Condat => "condat",
        Supreduce => "supreduce",
        Localize => "localize",
        Minstate => "minstate",
        Complement => "complement",
        Project => "project",
        Relabel => "relabel",
        Allevents => "allevents",
        Recode => "bfs",
        Isomorph => "isomorph",
        Nonconflict => "nonconflict",
        Supnorm => "supnorm",
        Supscop => "supscop",
        Suprobs => "suprobs",
        Supconrobs => "supconrobs",
        Obs => "observ",
        Sobs => "observ --strong",
        Uncertmod => "uncertmod",
        Supqc => "supqc",
        Supsqc => "supqc --strong",
        Natobs => "natobs",
        Vocalize => "vocalize",
        Outconsis => "outconsis",
        Hiconsis => "hiconsis",
        Higen => "higen",
        Force => "force",
    })
}
