//! The pairwise abstraction: the game of two variables, with all others as helpful as they could be.
//!
//! # What it computes
//!
//! For two variables, it finds the pairs of values that the supervisor may have. It does so by an explicit
//! synthesis on those two alone. It works for any few variables, and a pair may be joined by the automata
//! that state the goal.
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

/// An event as the chosen variables see it.
struct View {
    event: Event,
    /// For each of them, at which values it is offered, and allowed.
    offered: Vec<Vec<bool>>,
    allowed: Vec<Vec<bool>>,
    /// For each of them and each value, the next values.
    next: Vec<Vec<Vec<u32>>>,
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

fn view(rules: &Rules, chosen: &[usize], event: Event, rule: &Rule) -> View {
    let (mut of_plant, mut of_specs) = (rule.offered.clone(), rule.allowed.clone());
    let offered = chosen.iter().map(|&variable| meeting(rules, variable, &mut of_plant)).collect();
    let allowed = chosen.iter().map(|&variable| meeting(rules, variable, &mut of_specs)).collect();
    let next = chosen.iter().map(|&variable| {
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
    View { event, offered, allowed, next: next.collect(), needs: [of_plant, all] }
}

/// Whether each variable's table in `tables` is true of its one of `values`.
fn all_hold(tables: &[Vec<bool>], values: &[u32]) -> bool {
    tables.iter().zip(values).all(|(table, &value)| table[value as usize])
}

/// The values of the `chosen` variables that the supervisor may have. Only the `moves` of events may
/// change those.
pub(crate) fn viable_values(
    rules: &Rules,
    chosen: &[usize],
    budget: &Budget,
) -> Result<Vec<Vec<u32>>, Error> {
    // A state is its position among all the tuples of values, in ascending order.
    let sizes = Vec::from_iter(chosen.iter().map(|&variable| rules.sizes[variable]));
    let tuples: Vec<Vec<u32>> = sizes.iter().fold(vec![Vec::new()], |shorter, &size| {
        let longer = |tuple: Vec<u32>| (0..size).map(move |value| [&tuple[..], &[value]].concat());
        shorter.into_iter().flat_map(longer).collect()
    });
    let size = tuples.len();
    let demanded = |wanted: Demand| {
        let mut conditions =
            Vec::from_iter(rules.demands.iter().filter(|one| one.0 == wanted).map(|one| one.1));
        let meets = Vec::from_iter(chosen.iter().map(|&one| meeting(rules, one, &mut conditions)));
        let mut states = FixedBitSet::with_capacity(size);
        states.extend((0..size).filter(|&state| all_hold(&meets, &tuples[state])));
        states
    };
    let moving = rules.events.iter().filter(|(_, rule)| {
        rule.in_plant && rule.moves.iter().any(|(own, _)| chosen.contains(own))
    });
    let views: Vec<View> = moving.map(|(&event, rule)| view(rules, chosen, event, rule)).collect();
    budget.spend(size * views.len() * STEP_COST)?;

    // For each state, the views that are offered there, each with its targets unless it is refused.
    let targets = |view: &View, values: &[u32]| {
        (0..sizes.len()).fold(vec![0], |firsts: Vec<u32>, at| {
            let (next, size) = (&view.next[at][values[at] as usize], sizes[at]);
            if let [only] = next[..] {
                return firsts.into_iter().map(|first| first * size + only).collect();
            }
            firsts.iter().flat_map(|first| next.iter().map(move |to| first * size + to)).collect()
        })
    };
    let offers = |values: &Vec<u32>| {
        let offered = views.iter().enumerate().filter(|(_, view)| all_hold(&view.offered, values));
        Vec::from_iter(
            offered.map(|(at, view)| {
                (at, all_hold(&view.allowed, values).then(|| targets(view, values)))
            }),
        )
    };
    let offers: Vec<Vec<(usize, Option<Vec<u32>>)>> = tuples.iter().map(offers).collect();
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
            return Ok(reached.ones().map(|state| tuples[state].clone()).collect());
        }
        safe = alive;
    }
}
