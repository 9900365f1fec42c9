//! How a command ends.

/// The exit code of an error.
pub const FAILED: u8 = 2;
/// The exit code that shells give a program which Ctrl-C stopped.
pub const INTERRUPTED: u8 = 130;

/// The outcome of a command that did not fail, and its exit code.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    /// Done, yes, or the same.
    Yes = 0,
    /// A true "no".
    No = 1,
}

impl From<bool> for Answer {
    fn from(yes: bool) -> Answer {
        if yes { Answer::Yes } else { Answer::No }
    }
}
