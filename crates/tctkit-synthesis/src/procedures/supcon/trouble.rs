//! Why a supervisor is empty.

use crate::procedures::graph::{Predecessors, shortest_path};
use crate::procedures::product::Product;
use tctkit_automata::Event;

/// Why a supervisor is empty.
///
/// When `after` has only uncontrollable events, nothing can prevent the trouble. Otherwise it is
/// the nearest trouble, and steering clear of all such trouble leaves no way to a marker state.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Counterexample {
    /// The plant or the specification has no states.
    EmptyOperand,
    /// The plant can do an uncontrollable event that the specification forbids.
    Forbidden {
        /// A shortest string to that state.
        after: Vec<Event>,
        /// The event.
        event: Event,
    },
    /// No state that the plant and the specification both mark can be reached any more.
    Blocking {
        /// A shortest string to such a state.
        after: Vec<Event>,
    },
    /// A plant or a specification is in one of its forbidden states.
    ForbiddenState {
        /// A shortest string to that state.
        after: Vec<Event>,
    },
    /// No state of the model meets all its conditions on an initial one.
    NoInitialState,
    /// An uncontrollable event takes a variable out of its range.
    Overflow {
        /// A shortest string to that state.
        after: Vec<Event>,
        /// The event.
        event: Event,
        /// The name of the variable.
        variable: String,
    },
    /// No state that a reachability requirement asks for can be reached any more.
    Unreachable {
        /// A string to such a state.
        after: Vec<Event>,
        /// The name of the requirement.
        requirement: String,
    },
}

impl Counterexample {
    /// The string to the trouble, with the uncontrollable event that is refused or overflows there.
    pub fn witness(&self) -> Option<Vec<Event>> {
        match self {
            Counterexample::Forbidden { after, event }
            | Counterexample::Overflow { after, event, .. } => {
                Some([after, &[*event][..]].concat())
            }
            Counterexample::Blocking { after }
            | Counterexample::ForbiddenState { after }
            | Counterexample::Unreachable { after, .. } => Some(after.clone()),
            Counterexample::EmptyOperand | Counterexample::NoInitialState => None,
        }
    }
}

/// Explains a product whose initial state was removed, and gives the state where the trouble shows.
pub(crate) fn find(product: &Product) -> (Counterexample, u32) {
    let (size, rows) = (product.size(), &product.rows);
    let forbidden = |state: u32| {
        product.bad.binary_search_by_key(&state, |&(s, _)| s).ok().map(|at| product.bad[at].1)
    };
    // What lies beyond a bad state is unknown, so a state that reaches one is not called blocking.
    let mut goals = product.marked.clone();
    goals.extend(product.bad.iter().map(|&(state, _)| state as usize));
    let alive = Predecessors::new(size, rows).closure(goals, false);
    let blocks = |state: u32| !alive.contains(state as usize);
    let uncontrollable_step = |state: u32| {
        let mut edges = rows.edges(state).filter(|_| !blocks(state));
        edges.find(|&(event, target)| !event.is_controllable() && blocks(target))
    };

    let uncontrollable = |event: Event| !event.is_controllable();
    let (mut after, state) =
        shortest_path(size, rows, uncontrollable, |s| forbidden(s).is_some() || blocks(s))
            .or_else(|| {
                shortest_path(
                    size,
                    rows,
                    |_| true,
                    |s| forbidden(s).is_some() || uncontrollable_step(s).is_some(),
                )
            })
            .expect(
                "a coreachable state is removed only for a bad state or an uncontrollable step",
            );
    match forbidden(state) {
        Some(Some(event)) => return (Counterexample::Forbidden { after, event }, state),
        Some(None) => return (Counterexample::ForbiddenState { after }, state),
        None => {}
    }
    after.extend(uncontrollable_step(state).map(|(event, _)| event));
    (
        Counterexample::Blocking { after },
        uncontrollable_step(state).map_or(state, |(_, target)| target),
    )
}
