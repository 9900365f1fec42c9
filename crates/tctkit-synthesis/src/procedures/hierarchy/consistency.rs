//! Output-control consistency, plain and strict.

use crate::error::hierarchical;
use crate::procedures::graph::{self, NONE};
use crate::procedures::inherit;
use crate::procedures::product::explore_pairs;
use crate::{Budget, Error, minstate};
use std::collections::BTreeSet;
use tctkit_automata::Automaton;
use tctkit_automata::internal::{self, Rows};

/// How [`hiconsis`] numbers the outputs that it adds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum NewOutputs {
    /// One for all.
    #[default]
    Single,
    /// A fresh one for each state.
    Multiple,
}

const SILENT: u16 = 0;
/// TCT's outputs start here.
const FIRST_OUTPUT: u16 = 10;
/// An output above this already ends in the digit that says whether it is controllable.
const LAST_PLAIN_OUTPUT: u16 = 99;
/// With that digit, this is the last that a file can hold.
const LAST_OUTPUT: u16 = (i16::MAX as u16 - 1) / 10;

/// Copies of the operand's states.
struct Split {
    rows: Rows,
    originals: Vec<u32>,
    /// Without the last digit.
    outputs: Vec<u16>,
    /// Whether a controllable event has occurred since the last output before this state's own.
    controlled: Vec<bool>,
}

impl Split {
    fn of(automaton: &Automaton, budget: &Budget) -> Result<Split, Error> {
        let plain = |output: u16| if output > LAST_PLAIN_OUTPUT { output / 10 } else { output };
        let outputs =
            automaton.states().map(|state| automaton.output(state).map_or(SILENT, plain)).collect();
        let originals = (0..automaton.state_count() as u32).collect();
        Split {
            rows: internal::rows(automaton).clone(),
            originals,
            outputs,
            controlled: Vec::new(),
        }
        .again(budget)
    }

    /// Its reachable states, each split by whether it is controlled. They keep their order, and the
    /// controlled twins of those that are reached both ways come last.
    fn again(&self, budget: &Budget) -> Result<Split, Error> {
        let (rows, pairs) = explore_pairs(budget, |state, controlled, emit| {
            let so_far = controlled != 0 && self.outputs[state as usize] == SILENT;
            for (event, target) in self.rows.edges(state) {
                emit(event, target, u32::from(so_far || event.is_controllable()));
            }
        })?;
        let free: BTreeSet<u32> =
            pairs.iter().filter(|pair| pair.1 == 0).map(|pair| pair.0).collect();
        let mut order: Vec<u32> = (0..pairs.len() as u32).collect();
        order.sort_by_cached_key(|&at| {
            let (state, controlled) = pairs[at as usize];
            (controlled != 0 && free.contains(&state), state)
        });
        let ordered = || order.iter().map(|&at| pairs[at as usize]);
        Ok(Split {
            rows: graph::gather_rows(&rows, &order, &graph::positions(order.len(), &order)),
            originals: ordered().map(|(state, _)| self.originals[state as usize]).collect(),
            outputs: ordered().map(|(state, _)| self.outputs[state as usize]).collect(),
            controlled: ordered().map(|(_, controlled)| controlled != 0).collect(),
        })
    }

    fn into_automaton(self, source: &Automaton) -> Result<Automaton, Error> {
        let outputs = self
            .outputs
            .iter()
            .zip(&self.controlled)
            .map(|(output, &controlled)| (*output, controlled));
        let vocal =
            (0..).map(internal::state).zip(outputs).filter(|(_, (output, _))| *output != SILENT);
        let vocal = vocal.map(|(state, (output, controlled))| {
            (state, 10 * output.min(LAST_OUTPUT) + u16::from(controlled))
        });
        let marked = graph::gather_set(internal::marked(source), &self.originals);
        let whole = internal::assemble(self.originals.len(), self.rows, marked, vocal.collect());
        minstate(&inherit::events(inherit::states(whole, source, &self.originals), &[source]))
    }

    /// The silent states, entered by a controllable event, from which one vocal state comes next by
    /// uncontrollable events alone while another can also come next. They are in the order of the
    /// transitions that enter them.
    fn ambiguous(&self) -> Vec<u32> {
        let size = self.outputs.len();
        let entering = graph::reversed(size, &self.rows, |_| true);
        let is_silent = |state: u32| self.outputs[state as usize] == SILENT;
        let vocal = (0..size as u32).filter(|&state| !is_silent(state));

        // Two of the vocal states that can come next are enough to know that there are several.
        let mut next = vec![[NONE; 2]; size];
        let mut work: Vec<(u32, u32)> = vocal.clone().map(|state| (state, state)).collect();
        while let Some((state, goal)) = work.pop() {
            for &source in entering.row(state).1.iter().filter(|&&source| is_silent(source)) {
                let known = &mut next[source as usize];
                if let Some(free) =
                    known.iter().position(|&other| other == NONE).filter(|_| !known.contains(&goal))
                {
                    known[free] = goal;
                    work.push((source, goal));
                }
            }
        }

        let mut uncontrollable = vec![false; size];
        let mut work: Vec<u32> = vocal.collect();
        while let Some(state) = work.pop() {
            let sources = entering
                .edges(state)
                .filter(|&(event, source)| !event.is_controllable() && is_silent(source));
            work.extend(
                sources.map(|edge| edge.1).filter(|&source| {
                    !std::mem::replace(&mut uncontrollable[source as usize], true)
                }),
            );
        }

        let steps = self.rows.events.iter().zip(&self.rows.targets);
        let entered = steps.filter(|(event, _)| event.is_controllable()).map(|(_, &target)| target);
        entered
            .filter(|&state| {
                next[state as usize][1] != NONE
                    && std::mem::take(&mut uncontrollable[state as usize])
            })
            .collect()
    }
}

/// Makes `automaton` output-control-consistent: each output is then either always or never preceded,
/// since the output before it, by a controllable event. States are split by that, and output V becomes
/// 10V + 1 if so and 10V if not. An output over 99 first loses its last digit.
///
/// State 0 must be silent. The result is minimized. O(m log n).
///
/// # Errors
///
/// The automaton is nondeterministic or its state 0 is vocal, or the result is too large.
pub fn outconsis(automaton: &Automaton, budget: &Budget) -> Result<Automaton, Error> {
    hierarchical(automaton)?;
    if automaton.is_empty() {
        return Ok(automaton.clone());
    }
    Split::of(automaton, budget)?.into_automaton(automaton)
}

/// Makes `automaton` strictly output-control-consistent, so that disabling one high-level event never
/// disables another. After the split of [`outconsis`], each silent state gets a new output if a
/// controllable event enters it, and one vocal state comes next by uncontrollable events alone while
/// another can also come next. That is repeated until there is none.
///
/// New outputs are the least from 10 that no reachable state has. State 0 must be silent. The result
/// is minimized. Each round is O(m), and there may be a round for each state.
///
/// # Errors
///
/// The automaton is nondeterministic or its state 0 is vocal, or the result is too large.
pub fn hiconsis(
    automaton: &Automaton,
    new_outputs: NewOutputs,
    budget: &Budget,
) -> Result<Automaton, Error> {
    hierarchical(automaton)?;
    if automaton.is_empty() {
        return Ok(automaton.clone());
    }
    let mut split = Split::of(automaton, budget)?;
    let used: BTreeSet<u16> = split.outputs.iter().copied().collect();
    let mut fresh = (FIRST_OUTPUT..=LAST_OUTPUT).filter(|output| !used.contains(output)).peekable();
    loop {
        let ambiguous = split.ambiguous();
        if ambiguous.is_empty() {
            return split.into_automaton(automaton);
        }
        for state in ambiguous {
            let output = if new_outputs == NewOutputs::Single {
                fresh.peek().copied()
            } else {
                fresh.next()
            };
            split.outputs[state as usize] =
                output.ok_or(Error::OutputLimit { limit: LAST_OUTPUT })?;
        }
        split = split.again(budget)?;
    }
}
