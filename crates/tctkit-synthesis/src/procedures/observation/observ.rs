//! Whether a specification is observable.

use super::refusals::{Demand, Found, MARK, Meet, event_of};
use super::supqc::Strength;
use super::twins::walk_twins;
use crate::error::deterministic;
use crate::procedures::graph;
use crate::procedures::product::explore_pairs;
use crate::procedures::subsets::{Events, Observer};
use crate::{Budget, Error, project};
use hashbrown::HashMap;
use std::collections::BTreeSet;
use std::ops::ControlFlow;
use tctkit_automata::internal;
use tctkit_automata::{Automaton, Event, StateId};

/// Two lookalikes that a supervisor would have to tell apart.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Confusion {
    /// After this string the specification refuses what the plant offers.
    pub refusing: Vec<Event>,
    /// After this one both go on with it.
    pub allowing: Vec<Event>,
    /// What that is: an event, or `None` for the mark.
    pub event: Option<Event>,
}

/// The result of [`observ_failures`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Observability {
    /// As [`observ`] gives it.
    pub confusion: Option<Confusion>,
    /// Each state of the specification that lacks an event, or with `None` the mark, which a
    /// lookalike has. They are ascending, with the mark after a state's events.
    pub failures: Vec<(StateId, Option<Event>)>,
}

/// The confusion with the shortest strings, or `None` if `spec` is observable (Lin and Wonham, 1988):
/// no string of meet(plant, spec) goes on with an event or is marked, while a lookalike does not
/// although the plant would. As in TCT, every event counts, uncontrollable ones too.
///
/// It walks the pairs of lookalike states, so it is O(n·m). With [`Strength::Strong`], strings also
/// count as lookalikes when they reach one state of project(spec), and that is exponential at worst.
///
/// # Errors
///
/// An operand is nondeterministic, or a limit of `budget` was reached.
pub fn observ(
    plant: &Automaton,
    spec: &Automaton,
    null: &[Event],
    strength: Strength,
    budget: &Budget,
) -> Result<Option<Confusion>, Error> {
    Ok(check(plant, spec, null, strength, false, budget)?.confusion)
}

/// [`observ`], going on to find every failure, as TCT lists them.
///
/// # Errors
///
/// An operand is nondeterministic, or a limit of `budget` was reached.
pub fn observ_failures(
    plant: &Automaton,
    spec: &Automaton,
    null: &[Event],
    strength: Strength,
    budget: &Budget,
) -> Result<Observability, Error> {
    check(plant, spec, null, strength, true, budget)
}

fn check(
    plant: &Automaton,
    spec: &Automaton,
    null: &[Event],
    strength: Strength,
    wants_all: bool,
    budget: &Budget,
) -> Result<Observability, Error> {
    deterministic(&[plant, spec])?;
    if plant.is_empty() || spec.is_empty() {
        return Ok(Observability::default());
    }
    let meet = Meet::new([plant, spec], budget)?;
    let mut confusion = None;
    let mut failures = BTreeSet::new();
    let mut found = |refusing: u32, demand: Demand, strings: &dyn Fn() -> [Vec<Event>; 2]| {
        failures.insert((meet.pairs[refusing as usize].1, demand));
        confusion.get_or_insert_with(|| {
            let [refusing, allowing] = strings();
            Confusion { refusing, allowing, event: event_of(demand) }
        });
        if wants_all { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    match strength {
        _ if meet.refusals.is_empty() => {}
        Strength::Plain if is_plainly_observable(&meet, &Events::of(null), budget)? => {}
        Strength::Plain => walk_twins(&meet, &Events::of(null), &mut found, budget)?,
        Strength::Strong => by_projection(&meet, null, &mut found, budget)?,
    }
    let failures =
        failures.into_iter().map(|(state, demand)| (internal::state(state), event_of(demand)));
    Ok(Observability { confusion, failures: failures.collect() })
}

/// Whether a small observer shows that no lookalikes disagree. A set of k lookalikes is k² pairs, so
/// this saves much where it works. Its size is capped, which keeps the whole test polynomial.
fn is_plainly_observable(meet: &Meet, null: &Events, budget: &Budget) -> Result<bool, Error> {
    const BYTES_FOR_EACH_ITEM: usize = 32;
    let room = BYTES_FOR_EACH_ITEM * (meet.pairs.len() + meet.rows.events.len());
    let capped = budget.clone().with_max_memory(room.min(budget.max_memory()));
    let observer = match Observer::new(&meet.rows, meet.pairs.len(), null, |_| true, &capped) {
        Err(Error::MemoryLimit { .. } | Error::StateLimit { .. }) => return Ok(false),
        observer => observer?,
    };
    let mut refused = Vec::new();
    Ok((0..observer.len() as u32).map(|number| observer.subset(number)).all(|subset| {
        refused.clear();
        refused.extend(subset.iter().flat_map(|&state| meet.refused(state)));
        refused.sort_unstable();
        refused.dedup();
        !refused.iter().any(|&demand| subset.iter().any(|&state| meet.grants(state, demand)))
    }))
}

fn by_projection(
    meet: &Meet,
    null: &[Event],
    found: &mut Found,
    budget: &Budget,
) -> Result<(), Error> {
    let projection = project(&meet.operands[1].clone().without_declarations(), null, budget)?;
    let null = Events::of(null);
    let (rows, pairs) = explore_pairs(budget, |state, seen, emit| {
        for (event, target) in meet.rows.edges(state) {
            let next = if null.has(event) {
                Some(seen)
            } else {
                internal::rows(&projection).step(seen, event)
            };
            emit(
                event,
                target,
                next.expect("the projection has every string of the specification"),
            );
        }
    })?;

    // For each state of the projection and each demand, the first pair there that grants it.
    let mut granting: HashMap<(u32, Demand), u32> = HashMap::new();
    for (at, &(state, seen)) in (0..).zip(&pairs) {
        let events = meet.rows.row(state).0.iter().map(|event| event.label());
        for demand in events.chain(meet.grants(state, MARK).then_some(MARK)) {
            granting.entry((seen, demand)).or_insert(at);
        }
    }
    let string = |goal: u32| {
        graph::shortest_path(pairs.len(), &rows, |_| true, |at| at == goal)
            .expect("it was reached")
            .0
    };
    for (at, &(state, seen)) in (0..).zip(&pairs) {
        for &demand in meet.refused(state) {
            let other = granting.get(&(seen, demand));
            if other
                .is_some_and(|&other| found(state, demand, &|| [at, other].map(string)).is_break())
            {
                return Ok(());
            }
        }
    }
    Ok(())
}
