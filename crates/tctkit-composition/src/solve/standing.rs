//! What an engine is asked for, and what it knows of a configuration.

/// What is known of a configuration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    Safe,
    /// The user can force a failure. Each request on the way leads to a lower number.
    Lost(u32),
    /// The engine never came there.
    Unknown,
}

/// The numbers of the configurations that are lost on the spot: a behavior is not in a final state
/// although the target is, or nobody can take some request.
pub(super) const UNFINISHED: u32 = 0;
pub(super) const UNSERVED: u32 = 1;

/// How much of the answer is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    /// Whether the start is safe.
    Verdict,
    /// Every safe delegation if that can be had soon, and else enough to go on with.
    Running,
    /// Every safe delegation.
    Whole,
}
