//! Why one of several ways to an answer ends without it. Nobody outside a race or an attempt sees these.

/// Carries a private reason up to the race or the attempt that caused it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GivenUp(pub(crate) Reason);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    /// Another strategy has finished with less work, or the race was called off.
    Lost,
    /// The work that was allowed is spent.
    Spent,
    /// The strategy has nothing left to try.
    NoWay,
}
