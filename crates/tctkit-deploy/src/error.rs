//! Why nothing was generated.

/// Why nothing was generated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system has no state to start in.
    #[error(
        "there is no state to start in: the supervisor is empty, or the model has no initial state"
    )]
    NoStart,
    /// The binding has a mistake.
    #[error("line {line}: {cause}")]
    Binding {
        /// Its line, from 1.
        line: usize,
        /// What is wrong.
        cause: String,
    },
    /// The binding was made for a model with other events.
    #[error("the binding belongs to another model")]
    OtherModel,
}
