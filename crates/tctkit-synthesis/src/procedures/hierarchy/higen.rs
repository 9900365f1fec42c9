//! The high-level model.

use crate::error::hierarchical;
use crate::procedures::graph;
use crate::procedures::project::determinize;
use crate::procedures::subsets::Events;
use crate::{Budget, Error, minstate};
use tctkit_automata::internal::{self, Rows};
use tctkit_automata::{Automaton, Event};

/// The minimal automaton for the strings of outputs that `automaton` emits. Its events are those
/// outputs, and its marked language is the image of the operand's. State 0 must be silent.
///
/// It takes a subset construction, so it is exponential in the worst case.
///
/// # Errors
///
/// The automaton is nondeterministic or its state 0 is vocal, or the result is too large.
pub fn higen(automaton: &Automaton, budget: &Budget) -> Result<Automaton, Error> {
    hierarchical(automaton)?;
    if automaton.is_empty() {
        return Ok(Automaton::empty());
    }
    // No output is 0, so that label is free for the steps that emit none.
    let silence = Event::from(0);
    let mut rows = Rows::default();
    for state in automaton.states() {
        let emitted = |(_, target)| {
            (automaton.output(target).map_or(silence, Event::from), target.index() as u32)
        };
        graph::push_row(&mut rows, automaton.outgoing(state).map(emitted).collect());
    }
    let heard = internal::assemble(
        automaton.state_count(),
        rows,
        internal::marked(automaton).clone(),
        Vec::new(),
    );
    minstate(&determinize(&heard, &Events::of(&[silence]), budget)?)
}
