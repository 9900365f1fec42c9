//! The explicit comparison of two models' languages.
//!
//! It walks both breadth-first, and keeps for each string the set of all the states that each model may be
//! in. So it is exact for nondeterministic models too, and for deterministic ones each set has one state.

use crate::procedures::graph::path_to;
use crate::procedures::product::{Expansion, Space, Stepper, Successors, Tuples};
use crate::{Budget, Difference, Error, Side};
use indexmap::IndexSet;
use std::collections::{BTreeMap, BTreeSet};
use tctkit_automata::Event;
use tctkit_models::Model;

const STAGE: &str = "comparing the languages";
/// The bytes of a pair of sets besides their keys.
const PAIR_BYTES: usize = 120;

/// For each model, the keys of its states in ascending order, end to end.
type Pair = [Vec<u64>; 2];

/// A shortest string on which the closed or the marked languages differ. Both models have initial states.
pub(super) fn difference(sides: [&Model; 2], budget: &Budget) -> Result<Option<Difference>, Error> {
    let [first, second] = sides.map(|side| Stepper::new(side, false).started(budget));
    let steppers = [first?, second?];
    let roots = steppers.each_ref().map(|stepper| vec![0; stepper.packing().words()]);
    let (_, mut starts) = expand(&steppers, &roots, budget)?;
    let mut pairs = IndexSet::<Pair>::from_iter(starts.pop_first().map(|(_, starts)| starts));
    let (mut arrivals, mut depths, mut bytes) = (vec![(0, Event::from(0))], vec![0], 0);
    let side = |is_first| if is_first { Side::First } else { Side::Second };
    let mut found: Option<Difference> = None;
    for at in 0.. {
        // A missing event makes a string one longer than this layer, so the rest of the layer may still
        // hold a shorter difference of marking.
        let is_worth_it =
            |_: &&Pair| found.as_ref().is_none_or(|found| found.witness.len() > depths[at]);
        let Some(pair) = pairs.get_index(at).filter(is_worth_it) else { break };
        let (is_marked, successors) = expand(&steppers, pair, budget)?;
        let string = |arrivals: &[(u32, Event)]| path_to(arrivals, at as u32);
        if is_marked[0] != is_marked[1] {
            return Ok(Some(Difference {
                witness: string(&arrivals),
                side: side(is_marked[0]),
                marking: true,
            }));
        }
        for (event, next) in successors {
            if found.is_some() {
                break;
            }
            let words = next[0].len() + next[1].len();
            if next.iter().any(Vec::is_empty) {
                let witness = [string(&arrivals), vec![event]].concat();
                found =
                    Some(Difference { witness, side: side(next[1].is_empty()), marking: false });
            } else if pairs.insert(next) {
                arrivals.push((at as u32, event));
                depths.push(depths[at] + 1);
                bytes += PAIR_BYTES + words * size_of::<u64>();
            }
        }
        budget.check(STAGE, at, pairs.len())?;
        budget.check_memory(STAGE, pairs.len(), bytes)?;
    }
    Ok(found)
}

/// Whether each set of `pair` has a marker state, and where each event leads.
fn expand(
    steppers: &[Stepper; 2],
    pair: &Pair,
    budget: &Budget,
) -> Result<([bool; 2], BTreeMap<Event, Pair>), Error> {
    let (mut is_marked, mut successors) = ([false; 2], BTreeMap::<Event, Pair>::new());
    for (side, stepper) in steppers.iter().enumerate() {
        let (words, mut out) = (stepper.packing().words(), Successors::default());
        for key in pair[side].chunks_exact(words) {
            budget.spend(stepper.state_cost())?;
            is_marked[side] |= matches!(stepper.expand(key, &mut out), Expansion::Marked);
        }
        for (event, key) in BTreeSet::from_iter(out.events.iter().zip(out.keys.chunks_exact(words)))
        {
            successors.entry(*event).or_default()[side].extend(key);
        }
    }
    Ok((is_marked, successors))
}
