//! How alike two automata are.

mod isomorph;
mod language;
mod renumbered;

pub use isomorph::{Isomorphism, isomorph};
pub use language::{Coupling, Difference, Side, control_difference, difference};

use crate::{Budget, Error};
use std::fmt;
use tctkit_automata::Automaton;

/// How alike two automata are, strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// The same, state for state.
    Identical,
    /// The same but for the numbering of states.
    Isomorphic,
    /// The same closed and marked languages.
    Equivalent,
    /// The same closed and marked languages when run with the plant.
    ControlEquivalent,
    /// None of these.
    Different,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Verdict::Identical => "identical",
            Verdict::Isomorphic => "isomorphic",
            Verdict::Equivalent => "equivalent",
            Verdict::ControlEquivalent => "control-equivalent",
            Verdict::Different => "different",
        })
    }
}

/// The result of [`compare`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// The strongest verdict that holds.
    pub verdict: Verdict,
    /// For [`Verdict::Different`]: a shortest witness, in the closed loop if a plant was given.
    pub difference: Option<Difference>,
    /// For [`Verdict::ControlEquivalent`]: how each side had to be run with the plant.
    pub coupling: [Coupling; 2],
    /// For [`Verdict::Equivalent`]: whether the search for an isomorphism was given up, so that the two
    /// may be isomorphic as well.
    pub is_cut_short: bool,
}

/// The strongest true verdict on `a` and `b`. With a `plant` they are taken for its supervisors.
///
/// Nondeterministic automata are refused unless they are identical, or are isomorphic with no two
/// states bisimilar. When the search of [`isomorph`] is
/// given up, the verdict is [`Verdict::Equivalent`], and [`Comparison::is_cut_short`] says so.
///
/// # Errors
///
/// A nondeterministic operand was refused, or a limit of `budget` was reached.
pub fn compare(
    a: &Automaton,
    b: &Automaton,
    plant: Option<&Automaton>,
    budget: &Budget,
) -> Result<Comparison, Error> {
    let plain = |verdict, difference| Comparison {
        verdict,
        difference,
        coupling: [Coupling::Meet; 2],
        is_cut_short: false,
    };
    if a == b {
        return Ok(plain(Verdict::Identical, None));
    }
    if a.nondeterminism().is_some()
        && matches!(renumbered::partners(a, b, budget)?, renumbered::Partners::Found(_))
    {
        return Ok(plain(Verdict::Isomorphic, None));
    }
    let Some(open_loop) = difference(a, b, budget)? else {
        return match isomorph(a, b) {
            Ok(Isomorphism::Found(_)) => Ok(plain(Verdict::Isomorphic, None)),
            Ok(_) => Ok(plain(Verdict::Equivalent, None)),
            Err(Error::SearchLimit { .. }) => {
                Ok(Comparison { is_cut_short: true, ..plain(Verdict::Equivalent, None) })
            }
            Err(error) => Err(error),
        };
    };
    let Some(plant) = plant else {
        return Ok(plain(Verdict::Different, Some(open_loop)));
    };
    let closed_loop = control_difference(plant, [a, b], [Coupling::Meet; 2], budget)?;
    if closed_loop.is_none() {
        return Ok(plain(Verdict::ControlEquivalent, None));
    }
    let (meet, sync) = (Coupling::Meet, Coupling::Sync);
    for coupling in [[meet, sync], [sync, meet], [sync, sync]] {
        // Where a supervisor has all the plant's events, `sync` has nothing to add.
        let matters = |side: &Automaton, how| how == meet || language::lacks_events(side, plant);
        if matters(a, coupling[0])
            && matters(b, coupling[1])
            && control_difference(plant, [a, b], coupling, budget)?.is_none()
        {
            return Ok(Comparison { coupling, ..plain(Verdict::ControlEquivalent, None) });
        }
    }
    Ok(plain(Verdict::Different, closed_loop))
}
