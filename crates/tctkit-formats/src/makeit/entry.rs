//! One entry of a log.

/// One run of a procedure: `result = procedure(arguments) outcome`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// The line on which it starts, from 1.
    pub line: usize,
    /// Its text, with wrapped lines joined.
    pub text: String,
    /// The name of the result, or `true` or `false`. In a script it may be empty.
    pub result: String,
    /// The procedure, as spelled.
    pub procedure: String,
    /// The arguments, or `None` when the entry is cut short.
    pub arguments: Option<Vec<Term>>,
    /// All that follows the arguments.
    pub outcome: String,
    /// The logged numbers of states and transitions.
    pub size: Option<(u64, u64)>,
    /// Those of a second result.
    pub second_size: Option<(u64, u64)>,
    /// The logged verdict on controllability.
    pub controllable: Option<bool>,
}

/// A part of an argument list. `Null[1,2]` is a word and then a list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    /// The text between commas and brackets, trimmed.
    Word(String),
    /// The terms inside square or round brackets.
    List(Vec<Term>),
}
