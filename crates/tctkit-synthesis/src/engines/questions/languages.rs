//! Whether two closed loops have the same closed and marked languages.
//!
//! The symbolic way searches their [pairing](tctkit_models::internal::pairing) for a state in which they
//! part. If there is none, they are equivalent. If there is, no string that tells them apart is shorter
//! than the one to that state. It does tell them apart unless one of them is nondeterministic or has several
//! initial states, so it is tried on both. Only if it fails are the [sets of states](super::subsets) listed.

use super::subsets;
use super::ways::{Search, Witness, start_for, too_many_ways};
use crate::engines::{Engine, initial_state};
use crate::{Budget, Difference, Error, Side};
use tctkit_automata::Event;
use tctkit_models::Model;
use tctkit_models::internal::{Pairing, Predicate, pairing};

/// The work, in about nanoseconds, for listing before the diagrams are tried, and for listing when a string
/// is known that may not be the shortest.
const FIRST_LISTING: usize = 10_000_000;
const LAST_LISTING: usize = 500_000_000;

/// A string that tells two closed loops apart.
#[derive(Clone, Debug)]
pub struct Distinction {
    /// The string, and who has it.
    pub difference: Difference,
    /// Whether it is known that no shorter one does. Otherwise the search for one was given up.
    pub is_shortest: bool,
}

/// A string on which the languages of two models differ, or `None` if they are the same. The models must
/// have the same labels for the same events.
///
/// # Errors
///
/// A limit of `budget` was reached.
pub fn distinction(
    sides: [&Model; 2],
    search: Search,
    budget: &Budget,
) -> Result<Option<Distinction>, Error> {
    let shortest = |difference| Distinction { difference, is_shortest: true };
    let listing = |budget: &Budget| Ok(subsets::difference(sides, budget)?.map(shortest));
    match [initial_state(sides[0], 0, budget)?, initial_state(sides[1], 0, budget)?] {
        [None, None] => return Ok(None),
        [Some(_), Some(_)] => {}
        [first, _] => {
            let side = if first.is_some() { Side::First } else { Side::Second };
            return Ok(Some(shortest(Difference { witness: Vec::new(), side, marking: false })));
        }
    }
    // A single automaton has been listed already, and the walk is about as long as that list.
    let is_listed = sides.iter().any(|side| side.parts().slot_count() == 1);
    if search.engine == Engine::Explicit || search.engine == Engine::Auto && is_listed {
        return listing(budget);
    }
    let attempt = |work| match budget.attempt(work, listing) {
        Err(error) if error.is_limit() && !error.is_stop() => Ok(None),
        answer => answer,
    };
    if search.engine == Engine::Auto
        && let Some(answer) = attempt(FIRST_LISTING)?
    {
        return Ok(answer);
    }

    let paired = pairing(sides).map_err(|error| too_many_ways(error, sides[0]))?;
    let Some((run, last)) = parting(&paired, search, budget)? else { return Ok(None) };
    let string = Vec::from_iter(run.events.iter().copied().chain(last));
    if let Some(difference) = tried(sides, string.clone(), last.is_none(), budget)? {
        return Ok(Some(shortest(difference)));
    }
    let Some(difference) = with_inputs_set(sides, &paired, &run, &string, budget)? else {
        return listing(budget);
    };
    Ok(attempt(LAST_LISTING)?.unwrap_or(Some(Distinction { difference, is_shortest: false })))
}

/// The run to the nearest state in which the sides part, with the event that only one of them can do there.
/// If only their marking differs, or that too, there is no event.
fn parting(
    paired: &Pairing,
    search: Search,
    budget: &Budget,
) -> Result<Option<(Witness, Option<Event>)>, Error> {
    let Pairing { model, marks_differ, events_differ, .. } = paired;
    let mut exprs = marks_differ.exprs.clone();
    let root = exprs.or(events_differ.iter().map(|one| one.1).chain([marks_differ.root]));
    let Some(run) = search.way_to(model, &Predicate { exprs, root }, budget)? else {
        return Ok(None);
    };
    if marks_differ.holds(run.end()) {
        return Ok(Some((run, None)));
    }
    // The event makes the string one longer, so a difference of marking that is as near is better.
    let unmarked = search.way_to(model, marks_differ, budget)?;
    if let Some(other) = unmarked.filter(|other| other.events.len() == run.events.len()) {
        return Ok(Some((other, None)));
    }
    let differs = |one: &&(Event, _)| marks_differ.exprs.holds(one.1, run.end());
    let &(event, _) = events_differ.iter().find(differs).expect("they part there");
    Ok(Some((run, Some(event))))
}

/// The difference, if only one side can do the `witness` or, if it is about `marking`, only one marks it.
fn tried(
    sides: [&Model; 2],
    witness: Vec<Event>,
    marking: bool,
    budget: &Budget,
) -> Result<Option<Difference>, Error> {
    for marking in [false, true].into_iter().filter(|&own| marking || !own) {
        let has_it = |side: &Model| {
            let marked = marking.then(|| side.marking());
            Ok::<_, Error>(start_for(side, &witness, marked.as_ref(), budget)?.is_some())
        };
        let [first, second] = [has_it(sides[0])?, has_it(sides[1])?];
        if first != second {
            let side = if first { Side::First } else { Side::Second };
            return Ok(Some(Difference { witness, side, marking }));
        }
    }
    Ok(None)
}

/// Inputs start at any values, so the other side may do the `string` of `run` from another start. Events
/// that first give the inputs their values in that run take this freedom away.
fn with_inputs_set(
    sides: [&Model; 2],
    paired: &Pairing,
    run: &Witness,
    string: &[Event],
    budget: &Budget,
) -> Result<Option<Difference>, Error> {
    // The first side's variables keep their order in the paired model.
    let (own, start) = (sides[0].parts(), &run.states[0][paired.model.components().len()..]);
    let setting =
        |(slot, events): &(usize, Vec<Event>)| events[start[slot - own.components.len()] as usize];
    let mut settings = Vec::from_iter(own.inputs.iter().map(setting));
    let marking = string.len() == run.events.len();
    let trial = |settings: &[Event]| tried(sides, [settings, string].concat(), marking, budget);
    let Some(mut found) = trial(&settings)? else { return Ok(None) };
    for at in (0..settings.len()).rev() {
        let fewer = [&settings[..at], &settings[at + 1..]].concat();
        if let Some(shorter) = trial(&fewer)? {
            (settings, found) = (fewer, shorter);
        }
    }
    Ok(Some(found))
}
