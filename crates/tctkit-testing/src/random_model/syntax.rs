//! What a random model is made of.

#[derive(Clone, Debug)]
pub enum Term {
    Number(i64),
    Truth(bool),
    /// A member of the one enumeration.
    Literal(i64),
    Variable(usize),
    At(usize, usize),
    Alg(usize),
    Received,
    Not(Box<Term>),
    Binary(&'static str, Box<[Term; 2]>),
    If(Box<[Term; 3]>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Type {
    Bool,
    Int(i64, i64),
    Enum,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub of: Type,
    /// An input has none.
    pub owner: Option<usize>,
    /// `None` for any value.
    pub initial: Option<i64>,
}

#[derive(Clone, Debug)]
pub enum Part {
    Sync,
    Send(Term),
    Receive,
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub source: usize,
    pub event: usize,
    pub part: Part,
    pub guard: Term,
    /// Each variable with its new value, and perhaps the condition of an if-update.
    pub updates: Vec<(usize, Term, Option<Term>)>,
    pub target: usize,
}

#[derive(Clone, Debug)]
pub struct Automaton {
    pub is_plant: bool,
    pub is_monitor: bool,
    /// For each location, when it is initial and when marked.
    pub locations: Vec<[Term; 2]>,
    pub alphabet: Vec<usize>,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug)]
pub struct Invariant {
    pub is_plant: bool,
    pub event: Option<usize>,
    pub holds: Term,
}

/// Automaton `k` is `Ak` with the locations `l0`, `l1` and so on. Invariant `k` is `Ik`.
#[derive(Clone, Debug, Default)]
pub struct RandomModel {
    /// Whether each event is controllable.
    pub events: Vec<bool>,
    /// The event that is a channel.
    pub channel: Option<usize>,
    pub variables: Vec<Variable>,
    pub algs: Vec<Term>,
    pub automata: Vec<Automaton>,
    pub invariants: Vec<Invariant>,
    pub initial: Vec<Term>,
    pub marked: Vec<Term>,
    /// The predicates of its reachability requirements.
    pub goals: Vec<Term>,
    /// Two conditions that are no part of it, to ask about or to make goals of.
    pub spare: Vec<Term>,
}

impl Type {
    pub fn values(self) -> std::ops::RangeInclusive<i64> {
        match self {
            Type::Bool => 0..=1,
            Type::Int(least, greatest) => least..=greatest,
            Type::Enum => 0..=2,
        }
    }

    pub fn spell(self, value: i64) -> String {
        match self {
            Type::Bool => (value != 0).to_string(),
            Type::Int(..) => value.to_string(),
            Type::Enum => ["red", "amber", "green"][value as usize].into(),
        }
    }
}

impl RandomModel {
    pub fn event_name(&self, event: usize) -> String {
        format!("{}{event}", if self.events[event] { "c" } else { "u" })
    }

    pub fn variable_name(&self, variable: usize) -> String {
        self.variables[variable]
            .owner
            .map_or(format!("i{variable}"), |owner| format!("A{owner}.v{variable}"))
    }
}
