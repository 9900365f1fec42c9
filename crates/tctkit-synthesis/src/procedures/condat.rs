//! Control data.

use crate::error::deterministic;
use crate::procedures::product::PairWalk;
use crate::{Budget, Error};
use hashbrown::HashSet;
use tctkit_automata::{Automaton, ControlData, Event};

/// The result of [`condat`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Condat {
    /// What is disabled where.
    pub data: ControlData,
    /// When not controllable: a shortest string of the plant whose last event is uncontrollable
    /// and disabled.
    pub witness: Option<Vec<Event>>,
}

/// For each state x of `supervisor`, the events that the plant offers and x does not, at any
/// reachable pair with x. The supervisor may be any automaton. O(n + m).
///
/// # Errors
///
/// An operand is nondeterministic, or a limit of `budget` was reached.
pub fn condat(plant: &Automaton, supervisor: &Automaton, budget: &Budget) -> Result<Condat, Error> {
    deterministic(&[plant, supervisor])?;
    let mut walk = PairWalk::new(plant, supervisor);
    let (mut disabled, mut witness) = (HashSet::new(), None);
    while let Some((_, state)) = walk.advance(budget)? {
        for &event in &walk.refused {
            disabled.insert((state, event));
            if !event.is_controllable() && witness.is_none() {
                witness = Some(walk.path_with(event));
            }
        }
    }
    let data = ControlData::new(Some(supervisor.state_count()), disabled.into_iter().collect())
        .expect("the walk visits only states of the supervisor");
    Ok(Condat { data, witness })
}
