//! Why a request is not a call.

/// Why a line in TCT's notation, a batch request or a list of events is not a call.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Mistake {
    /// The line is not of the form `NAME = Procedure(ARGUMENTS)`.
    #[error("this is not a call such as `SUP = Supcon(PLANT,SPEC)`; `#` starts a comment")]
    NotACall,
    /// Its brackets are not closed.
    #[error("the entry is cut short: its brackets do not match")]
    CutShort,
    /// Something follows the call that is neither a size nor a verdict.
    #[error("`{0:.60}` follows the call, and is not a size or a verdict; put one call on a line")]
    Trailing(String),
    /// No procedure has this name.
    #[error("tctkit lacks the procedure {name}{}", suggestion(nearest))]
    UnknownProcedure {
        /// As it was spelled.
        name: String,
        /// The nearest name.
        nearest: Option<String>,
    },
    /// The arguments or the names of the results do not fit the procedure.
    #[error("it is in a form that tctkit does not know; the usual one is `{usage}`")]
    Form {
        /// A line that fits.
        usage: &'static str,
    },
    /// A name that cannot be a file's.
    #[error("`{0}` cannot be the name of a file in the folder")]
    Name(String),
    /// A word where a number is needed.
    #[error("`{0:.60}` is not a whole number")]
    Number(String),
    /// Neither a label, a range nor the name of an event.
    #[error(
        "`{name:.60}` is not a whole number, a range or the name of an event{}",
        suggestion(nearest)
    )]
    UnknownEvent {
        /// As it was spelled.
        name: String,
        /// The nearest name.
        nearest: Option<String>,
    },
    /// A range that ends before it starts.
    #[error("the range `{0}` runs backwards")]
    Backwards(String),
    /// A number beyond its limit.
    #[error(transparent)]
    Value(#[from] tctkit_automata::Error),
    /// A state outside the stated size.
    #[error("there is no state {state} among {size}")]
    NoSuchState {
        /// The state.
        state: u64,
        /// The number of states.
        size: u64,
    },
    /// A batch request ends too soon.
    #[error("it ends where {0} is needed")]
    Missing(&'static str),
    /// A batch code that is not answered.
    #[error("tctkit does not answer the code {0}")]
    Code(u64),
}

fn suggestion(nearest: &Option<String>) -> String {
    nearest.as_ref().map_or(String::new(), |name| format!("; did you mean `{name}`?"))
}

/// The one of `known` that `typed` is likeliest to be a slip for, if any is near.
pub fn nearest<'a>(typed: &str, known: impl Iterator<Item = &'a str>) -> Option<String> {
    const NEAR: f64 = 0.5;
    let typed = typed.to_lowercase();
    let likeness =
        |name: &str| strsim::normalized_damerau_levenshtein(&typed, &name.to_lowercase());
    let near = known.map(|name| (likeness(name), name)).filter(|&(likeness, _)| likeness >= NEAR);
    near.min_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(b.1))).map(|(_, name)| name.into())
}
