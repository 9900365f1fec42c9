//! The list of procedures. Each front matches on it, so the compiler names one that lacks a new procedure.

use tctkit_files::{Mistake, nearest};

macro_rules! procedures {
    ($($name:ident $usage:literal $summary:literal,)*) => {
        /// A procedure, by the name that TCT logs.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(missing_docs)]
        pub enum Procedure { $($name,)* }

        impl Procedure {
            /// Every procedure.
            pub const ALL: &[Procedure] = &[$(Procedure::$name,)*];

            /// Its name in a log.
            pub fn name(self) -> &'static str {
                match self { $(Procedure::$name => stringify!($name),)* }
            }

            /// A line that calls it.
            pub fn usage(self) -> &'static str {
                match self { $(Procedure::$name => $usage,)* }
            }

            /// What it does.
            pub fn summary(self) -> &'static str {
                match self { $(Procedure::$name => $summary,)* }
            }
        }
    };
}

procedures! {
    Create "G = Create(G,[mark 0],[tran [0,1,1],[1,2,0]])"
        "A new automaton. `[mark all]` marks every state, and `[voc [1,10]]` gives state 1 an output",
    Edit "H = Edit(G,[mark +[1],-[0]],[trans +[1,3,0],-[1,2,0]],rch)"
        "A changed copy. `rch` keeps only its reachable states",
    Selfloop "H = Selfloop(G,[5,6])"
        "Add loops where these events are undefined",
    Trim "H = Trim(G)"
        "Keep the states that are reachable and can reach a marker state",
    Sync "P = Sync(G,K)"
        "The product in which an event needs the operands that have it",
    Meet "P = Meet(G,K)"
        "The product in which every event needs every operand",
    Supcon "SUP = Supcon(G,K)"
        "The supremal controllable, nonblocking supervisor of the plant G for the specification K",
    Mutex "P = Mutex(G,K,[[1,0]])"
        "The sync of two automata, kept out of these pairs of states",
    Condat "SUPDAT = Condat(G,SUP)"
        "The events that a supervisor disables, and whether they are all controllable",
    Supreduce "SIMSUP = Supreduce(G,SUP,SUPDAT)"
        "A smaller supervisor with the same control action. The DAT may be left out",
    Localize "LOC = Localize(G,SUP,M1)"
        "The local controller of an agent. For several: `[L1,L2] = Localize(G,SUP,[M1,M2])`",
    Minstate "H = Minstate(G)"
        "Minimize, keeping both languages and the vocal outputs",
    Complement "H = Complement(G,[7])"
        "Mark exactly the strings that are not marked, with these events added to the alphabet",
    Project "H = Project(G,Null[1])"
        "Erase the null events, or keep `Image[...]`, or keep the events of another automaton",
    Relabel "H = Relabel(G,[[1,11],[2,12]])"
        "Change event labels",
    Allevents "ALL = Allevents(G)"
        "One marked state that loops on the events of an automaton, of `X.DAT`, or of a list",
    Recode "H = Recode(G)"
        "Renumber the reachable states breadth-first",
    Isomorph "Isomorph(G,K)"
        "Are two automata the same but for state numbers?",
    Nonconflict "Nonconflict(G,K)"
        "Is the meet of two automata nonblocking?",
    ControlEqu "ControlEqu(G,[LOC],SUP)"
        "Has the sync of the plant and the local controllers the languages of the supervisor?",
    Supnorm "H = Supnorm(G,K,Null[1])"
        "The supremal normal sublanguage",
    Supscop "H = Supscop(G,K,Null[1])"
        "The supremal controllable and normal sublanguage",
    Suprobs "H = Suprobs(G,K,Null[1])"
        "The supremal relatively observable sublanguage",
    Supconrobs "H = Supconrobs(G,K,Null[1])"
        "A controllable and relatively observable sublanguage",
    Obs "Obs(G,K,Null[1])"
        "Is K observable in G?",
    Sobs "Sobs(G,K,Null[1])"
        "Is K strongly observable in G?",
    Uncertmod "H = Uncertmod(G,Null[1])"
        "The sets of states that an observer cannot tell apart, with the null events looped",
    Supqc "H = Supqc(G,Null[1])"
        "The quotient by the supremal quasi-congruence",
    Supsqc "H = Supsqc(G,Null[1])"
        "The quotient by the supremal strong quasi-congruence",
    Natobs "(H,ALL) = Natobs(G,[2])"
        "Grow these image events into a natural observer: its image, and its events",
    Vocalize "V = Vocalize(G,[[0,1,10],[*,2,11]])"
        "Give outputs to transitions, each as exit state, event and output",
    Outconsis "H = Outconsis(V)"
        "Make it output-control-consistent",
    Hiconsis "H = Hiconsis(V)"
        "Make it strictly output-control-consistent. `Hiconsis(V,m)` gives each new vocal state its own output",
    Higen "H = Higen(V)"
        "The high-level model, whose events are the outputs",
    Force "H = Force(G,Forcible[1],Preemptible[2],Timeout[9])"
        "Let a supervisor force events by disabling a timeout",
}

/// Other names, from TCT's menu and from other versions of it.
const ALIASES: [(&str, Procedure); 5] = [
    ("bfs", Procedure::Recode),
    ("bfsrecode", Procedure::Recode),
    ("convert", Procedure::Relabel),
    ("observ", Procedure::Obs),
    ("observable", Procedure::Obs),
];

impl Procedure {
    /// The procedure of this name, in any letter case.
    ///
    /// # Errors
    ///
    /// No procedure has it.
    pub fn named(name: &str) -> Result<Procedure, Mistake> {
        let plain = name.replace(['-', '_'], "");
        let own = || Procedure::ALL.iter().map(|&procedure| (procedure.name(), procedure));
        let found = own().chain(ALIASES).find(|(known, _)| known.eq_ignore_ascii_case(&plain));
        found.map(|(_, procedure)| procedure).ok_or_else(|| Mistake::UnknownProcedure {
            name: name.into(),
            nearest: nearest(name, own().map(|(known, _)| known)),
        })
    }
}
