//! Normal sublanguages.

use super::sublanguage::{Requirement, Sublanguage, blame, legal};
use super::track::Track;
use crate::procedures::graph::{self, Predecessors};
use crate::procedures::subsets::{Events, Observer};
use crate::{Budget, Error, Numbering, bfs, minstate, supcon, trim};
use fixedbitset::FixedBitSet;
use tctkit_automata::{Automaton, Event, internal};

/// The subsets in which the plant marks a string that the sublanguage does not.
fn falsely_marked(plant: &Automaton, track: &Track, observer: &Observer) -> FixedBitSet {
    observer
        .with_member(|state| plant.is_marked(track.outer(state)) && !track.is_marked_inside(state))
}

/// The minimal automaton for the strings of E = Lm(plant) ∩ Lm(spec) whose lookalikes in Lm(plant) are
/// all in E: that is E − P⁻¹P(Lm(plant) − E) (Lin and Wonham, 1988). Only the marked language is
/// normal, and not its closure.
///
/// It takes a subset construction, so it is exponential in the worst case.
///
/// # Errors
///
/// An operand is nondeterministic, or a limit of `budget` was reached.
pub fn supnorm(
    plant: &Automaton,
    spec: &Automaton,
    null: &[Event],
    budget: &Budget,
) -> Result<Sublanguage, Error> {
    let legal = legal(plant, spec, budget)?;
    if legal.is_empty() {
        return Sublanguage::new(legal, [plant, spec], || Ok(Requirement::Marking));
    }
    let null = Events::of(null);
    let track = Track::new(plant, &legal, budget)?;
    let observer = track.observer(
        &null,
        |subset| subset.iter().any(|&state| track.is_inside(state)),
        budget,
    )?;
    let refined = track.refine(&observer, &null, |_, _, _| true, budget)?;
    let normal = trim(&refined.into_automaton(&track, &falsely_marked(plant, &track, &observer)))?;
    // Neither trimming nor minimizing disturbs a breadth-first numbering.
    Sublanguage::new(minstate(&normal)?, [plant, spec], || Ok(Requirement::Normality))
}

/// The minimal automaton for the largest part of Lm(plant) ∩ Lm(spec) that is controllable, is normal
/// in Lm(plant), and has a closure that is normal in L(plant). Such a language is observable, and its
/// supervisor disables no null event.
///
/// It takes one subset construction, so it is exponential in the worst case.
///
/// # Errors
///
/// An operand is nondeterministic, or a limit of `budget` was reached.
pub fn supscop(
    plant: &Automaton,
    spec: &Automaton,
    null: &[Event],
    budget: &Budget,
) -> Result<Sublanguage, Error> {
    let null = Events::of(null);
    // The result lies within this, which is often far smaller than the meet.
    let controllable = supcon(plant, spec, Numbering::BreadthFirst, budget)?.automaton;
    let normal = closed_normal(plant, &controllable, &null, true, budget)?;
    let leaves_nothing =
        |legal: &Automaton| Ok(closed_normal(plant, legal, &null, false, budget)?.is_empty());
    Sublanguage::new(bfs(&minstate(&normal)?)?, [plant, spec], || {
        blame([plant, spec], Requirement::Normality, leaves_nothing, budget)
    })
}

/// A normal closure has all the lookalikes of a string or none. So whole subsets go: those with a
/// string outside `legal` or one that can no longer be finished and, if it is to be `controllable`,
/// those that an uncontrollable event leads from to one that has gone.
fn closed_normal(
    plant: &Automaton,
    legal: &Automaton,
    null: &Events,
    controllable: bool,
    budget: &Budget,
) -> Result<Automaton, Error> {
    if legal.is_empty() {
        return Ok(Automaton::empty());
    }
    let track = Track::new(plant, legal, budget)?;
    let observer = track.observer(
        null,
        |subset| subset.iter().all(|&state| track.is_inside(state)),
        budget,
    )?;
    let entering = Predecessors::new(observer.len(), &observer.rows);
    let spread = |gone: FixedBitSet| if controllable { entering.closure(gone, true) } else { gone };
    let mut gone = spread(observer.with_member(|state| !track.is_inside(state)));

    let refined =
        track.refine(&observer, null, |_, _, next| !gone.contains(next as usize), budget)?;
    let subsets: Vec<u32> = refined.pairs.iter().map(|&(_, subset)| subset).collect();
    let whole = refined.into_automaton(&track, &falsely_marked(plant, &track, &observer));
    let predecessors = Predecessors::new(whole.state_count(), internal::rows(&whole));
    loop {
        let mut removed = FixedBitSet::with_capacity(subsets.len());
        removed.extend((0..subsets.len()).filter(|&state| gone.contains(subsets[state] as usize)));
        let mut settled = predecessors.closure_avoiding(internal::marked(&whole), &removed);
        settled.union_with(&removed);
        if settled.is_full() {
            return Ok(graph::reachable_part(&whole, &removed));
        }
        gone.extend(settled.zeroes().map(|state| subsets[state] as usize));
        gone = spread(gone);
        budget.report("removing subsets", gone.count_ones(..), observer.len())?;
    }
}
