//! The pairwise abstraction: the game of two variables, with all others as helpful as they could be.
//!
//! # What it computes
//!
//! For two variables, it finds the pairs of values that the supervisor may have. It does so by an explicit
//! synthesis on those two alone.
//!
//! The other variables may enable or block any event at will, with one exception. When they let an event
//! occur, they also offer each uncontrollable event whose conditions on them are among that event's own.
//! So a step counts only where all those uncontrollable events are harmless.
//!
//! # An example
//!
//! In a game of a cat and a mouse with several of each, some positions of one cat and one mouse are lost
//! wherever the others stand: the cat can move into the mouse's room uncontrollably. No state with such a
//! pair of values need ever be built.
//!
//! # Why it is correct
//!
//! Every step of the real supervisor is a step of this game: the real values of the others allow it, and
//! they offer at least the uncontrollable events that the game takes into account. So the supervisor's
//! states, seen through the two variables, are safe and nonblocking here, and lie within the solution.
//!
//! # Source
//!
//! It is an existential abstraction in the usual sense. The rule on implied events is our own.
//!
//! # Where it is weak
//!
//! It sees no loss that takes three variables, and it needs variables that move by their own value alone.
//! It costs a synthesis for every pair, which is why only [`game`](super::game) uses it.

use crate::engines::symbolic::rules::{Demand, Rule, Rules, Test};
use crate::procedures::graph::Predecessors;
use crate::{Budget, Error};
use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use tctkit_automata::Event;
use tctkit_automata::internal::Rows;

/// About the nanoseconds for a pair of values and an event.
const STEP_COST: usize = 6;

/// An event as the two see it.
struct View {
    event: Event,
    /// For each of the two, at which values it is offered, and allowed.
    offered: [Vec<bool>; 2],
    allowed: [Vec<bool>; 2],
    /// For each of the two and each value, the next values.
    next: [Vec<Vec<u32>>; 2],
    /// The conditions on the others: those of the plant, and all.
    needs: [Vec<usize>; 2],
}

/// The values of `variable` that meet those of `conditions` which are about it alone. The rest are left.
fn meeting(rules: &Rules, variable: usize, conditions: &mut Vec<usize>) -> Vec<bool> {
    let mut meets = vec![true; rules.sizes[variable] as usize];
    conditions.retain(|&at| {
        let condition = &rules.conditions[at];
        let (Test::Rows(rows), true) = (&condition.test, condition.variables == [variable]) else {
            return true;
        };
        let listed = FixedBitSet::from_iter(rows.iter().map(|row| row[0] as usize));
        meets.iter_mut().enumerate().for_each(|(value, meets)| *meets &= listed.contains(value));
        false
    });
    meets
}

fn view(rules: &Rules, pair: [usize; 2], event: Event, rule: &Rule) -> View {
    let (mut of_plant, mut of_specs) = (rule.offered.clone(), rule.allowed.clone());
    let offered = pair.map(|variable| meeting(rules, variable, &mut of_plant));
    let allowed = pair.map(|variable| meeting(rules, variable, &mut of_specs));
    let next = pair.map(|variable| {
        let moves = rule.moves.iter().find(|(own, _)| *own == variable);
        let mut next = Vec::from_iter(
            (0..rules.sizes[variable])
                .map(|value| Vec::from_iter(moves.is_none().then_some(value))),
        );
        moves
            .iter()
            .flat_map(|(_, pairs)| pairs)
            .for_each(|&(from, to)| next[from as usize].push(to));
        next
    });
    let mut all = [&of_plant[..], &of_specs].concat();
    all.sort_unstable();
    // What an invariant makes of the step is unknown, so it needs something that no event has.
    of_plant.extend((!rule.kept.is_empty()).then_some(usize::MAX));
    View { event, offered, allowed, next, needs: [of_plant, all] }
}

/// The pairs of values that the supervisor may have. Only the `moves` of events may change the two.
pub(crate) fn viable_pairs(
    rules: &Rules,
    pair: [usize; 2],
    budget: &Budget,
) -> Result<Vec<[u32; 2]>, Error> {
    let width = rules.sizes[pair[1]];
    let size = (rules.sizes[pair[0]] * width) as usize;
    let values = |state: usize| [state / width as usize, state % width as usize];
    let demanded = |wanted: Demand| {
        let mut conditions =
            Vec::from_iter(rules.demands.iter().filter(|one| one.0 == wanted).map(|one| one.1));
        let meets = pair.map(|variable| meeting(rules, variable, &mut conditions));
        let mut states = FixedBitSet::with_capacity(size);
        states.extend(
            (0..size).filter(|&state| meets[0][values(state)[0]] && meets[1][values(state)[1]]),
        );
        states
    };
    let moving = rules
        .events
        .iter()
        .filter(|(_, rule)| rule.in_plant && rule.moves.iter().any(|(own, _)| pair.contains(own)));
    let views: Vec<View> = moving.map(|(&event, rule)| view(rules, pair, event, rule)).collect();
    budget.spend(size * views.len() * STEP_COST)?;

    // For each state, the views that are offered there, each with its targets unless it is refused.
    let offers = |state| {
        let [a, b] = values(state);
        let offered = views
            .iter()
            .enumerate()
            .filter(move |(_, view)| view.offered[0][a] && view.offered[1][b]);
        let targets = move |view: &View| {
            view.next[0][a]
                .iter()
                .flat_map(|&a| view.next[1][b].iter().map(move |&b| a * width + b))
                .collect()
        };
        Vec::from_iter(offered.map(|(at, view)| {
            (at, (view.allowed[0][a] && view.allowed[1][b]).then(|| targets(view)))
        }))
    };
    let offers: Vec<Vec<(usize, Option<Vec<u32>>)>> = (0..size).map(offers).collect();
    let risks = IndexSet::<&Vec<usize>>::from_iter(views.iter().map(|view| &view.needs[0]));
    let risk_of = Vec::from_iter(
        views.iter().map(|view| risks.get_index_of(&view.needs[0]).expect("it was added")),
    );
    let implied =
        |view: &View| {
            FixedBitSet::from_iter((0..risks.len()).filter(|&at| {
                risks[at].iter().all(|need| view.needs[1].binary_search(need).is_ok())
            }))
        };
    let implied: Vec<FixedBitSet> = views.iter().map(implied).collect();

    let (initial, marked, mut safe) =
        (demanded(Demand::Initial), demanded(Demand::Marked), demanded(Demand::Permitted));
    loop {
        let (mut rows, mut lost) = (Rows::default(), safe.clone());
        lost.toggle_range(..);
        for (state, offers) in offers.iter().enumerate() {
            let offers = if safe.contains(state) { &offers[..] } else { &[] };
            budget.spend(offers.len() * STEP_COST)?;
            let is_harmless = |targets: &Option<Vec<u32>>| {
                targets.as_ref().is_some_and(|all| all.iter().all(|&to| safe.contains(to as usize)))
            };
            let harms = offers.iter().filter(|(at, targets)| {
                !views[*at].event.is_controllable() && !is_harmless(targets)
            });
            let harms = FixedBitSet::from_iter(harms.map(|(at, _)| risk_of[*at]));
            lost.set(
                state,
                lost.contains(state) || harms.ones().any(|risk| risks[risk].is_empty()),
            );
            for (at, targets) in offers.iter().filter(|(at, _)| implied[*at].is_disjoint(&harms)) {
                targets.iter().flatten().for_each(|&target| rows.push(views[*at].event, target));
            }
            rows.end_row();
        }
        let alive = Predecessors::new(size, &rows).closure_avoiding(&marked, &lost);
        if alive == safe {
            let (mut reached, mut work) =
                (&initial & &safe, Vec::from_iter(initial.intersection(&safe)));
            while let Some(state) = work.pop() {
                let targets = rows.row(state as u32).1.iter().map(|&target| target as usize);
                work.extend(
                    targets.filter(|&target| safe.contains(target) && !reached.put(target)),
                );
            }
            return Ok(reached
                .ones()
                .map(|state| values(state).map(|value| value as u32))
                .collect());
        }
        safe = alive;
    }
}
