//! Calls that the controller refuses.

use crate::Error;
use crate::problem::{nearest, suggestion};

/// Why the controller refused a call.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// A name refers to nothing.
    #[error("unknown {what} `{name}`{}", suggestion(nearest))]
    Unknown {
        /// What it should have named.
        what: &'static str,
        /// The name.
        name: String,
        /// The most similar valid name.
        nearest: Option<String>,
    },
    /// A choice was left open where there are several, or is not among the possible ones.
    #[error("{}; possible now: {}", given.as_ref().map_or(format!("name the {what}"), |given| format!("`{given}` is not a possible {what}")), if possible.is_empty() { "none".into() } else { possible.join(", ") })]
    Choice {
        /// What had to be chosen.
        what: &'static str,
        /// What the caller gave.
        given: Option<String>,
        /// What it could have been.
        possible: Vec<String>,
    },
    /// A step was reported that nobody asked for.
    #[error("no request is pending")]
    NoRequest,
    /// The behavior's condition does not allow this.
    #[error("`{behavior}` is {condition}")]
    Condition {
        /// The behavior.
        behavior: String,
        /// Such as "dead" or "not frozen".
        condition: &'static str,
    },
    /// A controller file has no state for what was reported, and cannot be solved again.
    #[error("{0}; run the problem in place of the controller file")]
    NotInFile(&'static str),
    /// Solving the problem again failed.
    #[error(transparent)]
    Solve(#[from] Error),
}

/// The value of the option named `given`, or of the only option.
pub(super) fn choose<'a, T>(
    what: &'static str,
    given: Option<&str>,
    options: impl Iterator<Item = (&'a str, T)>,
) -> Result<T, RunError> {
    let (mut names, mut values): (Vec<&str>, Vec<T>) = options.unzip();
    let at = given.map_or((names.len() == 1).then_some(0), |given| {
        names.iter().position(|&name| name == given)
    });
    names.dedup();
    let possible = || names.iter().map(|&name| name.to_owned()).collect();
    at.map(|at| values.swap_remove(at)).ok_or_else(|| RunError::Choice {
        what,
        given: given.map(Into::into),
        possible: possible(),
    })
}

pub(super) fn position<'a>(
    what: &'static str,
    name: &str,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Result<usize, RunError> {
    let found = known.clone().position(|other| other == name);
    found.ok_or_else(|| RunError::Unknown {
        what,
        name: name.into(),
        nearest: nearest(name, known),
    })
}
