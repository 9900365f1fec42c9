//! Supervisor reduction and localization: merging states whose control actions agree.

mod bound;
mod demands;
mod merge;

use crate::error::deterministic;
use crate::procedures::inherit;
use crate::{
    Budget, Coupling, Difference, Error, condat, control_difference, difference, meet, sync,
};
use demands::Demands;
use fixedbitset::FixedBitSet;
use tctkit_automata::internal::{self, Rows};
use tctkit_automata::{Automaton, Event, Kind};

/// The result of [`supreduce`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reduced {
    /// A supervisor whose meet with the plant has the languages of the original's.
    pub automaton: Automaton,
    /// No control-equivalent supervisor has fewer states than this.
    pub lower_bound: usize,
}

/// A small control-equivalent supervisor, by a control congruence (Su and Wonham, 2004).
///
/// The smallest is NP-hard to find, so states are merged greedily: in TCT's order and, the smaller
/// the supervisor, in more other orders. The best result is checked against the original before it
/// is returned. O(n²) attempts at a merge, each of which is O(m) at worst.
///
/// # Errors
///
/// An operand is nondeterministic, or a limit of `budget` was reached.
pub fn supreduce(
    plant: &Automaton,
    supervisor: &Automaton,
    budget: &Budget,
) -> Result<Reduced, Error> {
    deterministic(&[plant, supervisor])?;
    let closed_loop = meet(&[plant, supervisor], budget)?;
    let demands = Demands::new(plant, supervisor, |_| true, budget)?;
    let cells = merge::smallest_congruence(&demands, budget)?;
    let automaton = demands.quotient(&cells);
    self_check(control_difference(plant, [supervisor, &automaton], [Coupling::Meet; 2], budget)?)?;
    // A state of the supervisor may stand for strings that another supervisor could tell apart.
    // The bound is true of all supervisors only when it is taken on the closed loop.
    let lower_bound = if closed_loop.state_count() == demands.size() {
        bound::lower_bound(&demands)
    } else {
        bound::lower_bound(&Demands::new(plant, &closed_loop, |_| true, budget)?)
    };
    Ok(Reduced { automaton: inherit::supervisor(automaton, &[plant, supervisor]), lower_bound })
}

/// One local controller for each agent (Cai and Wonham, 2010). Each disables only controllable
/// events of its agent and keeps only the events it needs, and their `sync` with the plant has the
/// languages of the plant under `supervisor`. This is checked before they are returned.
///
/// Each event that the supervisor disables must be a controllable event of some agent. The cost
/// for each agent is that of [`supreduce`].
///
/// # Errors
///
/// An operand is nondeterministic, the supervisor disables an event of no agent, or a limit of `budget` was
/// reached.
pub fn localize(
    plant: &Automaton,
    supervisor: &Automaton,
    agents: &[&Automaton],
    budget: &Budget,
) -> Result<Vec<Automaton>, Error> {
    let is_owned = |event| agents.iter().any(|agent| owns(agent, event));
    let controllers = local_controllers(plant, supervisor, agents, is_owned, budget)?;
    let together = sync(&[plant].into_iter().chain(&controllers).collect::<Vec<_>>(), budget)?;
    self_check(difference(&together, &meet(&[plant, supervisor], budget)?, budget)?)?;
    Ok(controllers)
}

/// The controllers of [`localize`] for some of the agents. The supervisor may disable the others'
/// controllable events too, so the result is not checked against it.
///
/// # Errors
///
/// An operand is nondeterministic, or a limit of `budget` was reached.
pub fn localize_some(
    plant: &Automaton,
    supervisor: &Automaton,
    agents: &[&Automaton],
    budget: &Budget,
) -> Result<Vec<Automaton>, Error> {
    local_controllers(plant, supervisor, agents, Event::is_controllable, budget)
}

fn owns(agent: &Automaton, event: Event) -> bool {
    event.is_controllable() && agent.declared_alphabet().binary_search(&event).is_ok()
}

fn local_controllers(
    plant: &Automaton,
    supervisor: &Automaton,
    agents: &[&Automaton],
    may_be_disabled: impl Fn(Event) -> bool,
    budget: &Budget,
) -> Result<Vec<Automaton>, Error> {
    deterministic(&[&[plant, supervisor], agents].concat())?;
    for &(_, event) in condat(plant, supervisor, budget)?.data.disablements() {
        if !may_be_disabled(event) {
            return Err(Error::Unowned { event });
        }
    }
    let mut controllers = Vec::new();
    for agent in agents {
        let demands = Demands::new(plant, supervisor, |event| owns(agent, event), budget)?;
        let cells = merge::smallest_congruence(&demands, budget)?;
        let controller = local_controller(&demands, &cells);
        // It declares only the events that it needs: any other would be blocked.
        let own = |event| controller.alphabet().binary_search(&event).is_ok().then_some(event);
        let declared = inherit::mapped_events(controller.clone(), &[plant], own);
        let kind = declared.declares_alphabet().then_some(Kind::Supervisor);
        controllers.push(declared.with_kind(kind));
    }
    Ok(controllers)
}

fn self_check(difference: Option<Difference>) -> Result<(), Error> {
    difference.map_or(Ok(()), |Difference { witness, .. }| Err(Error::SelfCheck { witness }))
}

/// The quotient, without the events that neither move it nor are disabled by it.
fn local_controller(demands: &Demands, cells: &[u32]) -> Automaton {
    let quotient = demands.quotient(cells);
    let mut disabled_at = vec![FixedBitSet::new(); quotient.state_count()];
    for (state, &cell) in (0..).zip(cells) {
        disabled_at[cell as usize].extend(demands.disabled(state).map(Event::index));
    }
    let mut needed: FixedBitSet = disabled_at.iter().flat_map(FixedBitSet::ones).collect();
    // `sync` sees an event only on a transition. One that is never enabled gets a loop where it
    // cannot occur or, if every state has to disable it, at an extra unreachable state.
    let mut loops = vec![Vec::new(); quotient.state_count() + 1];
    for event in needed.ones().map(|label| Event::from(label as u16)) {
        if quotient.alphabet().binary_search(&event).is_err() {
            let free = disabled_at.iter().position(|disabled| !disabled.contains(event.index()));
            loops[free.unwrap_or(disabled_at.len())].push(event);
        }
    }
    loops.pop_if(|extra| extra.is_empty());
    needed.extend(quotient.transitions().filter(|(s, _, t)| s != t).map(|(_, e, _)| e.index()));

    let mut rows = Rows::default();
    for (state, loops) in (0..).zip(&loops) {
        let mut row: Vec<_> = internal::rows(&quotient).edges(state).collect();
        row.retain(|(event, _)| needed.contains(event.index()));
        row.extend(loops.iter().map(|&event| (event, state)));
        row.sort_unstable();
        row.into_iter().for_each(|(event, target)| rows.push(event, target));
        rows.end_row();
    }
    internal::assemble(loops.len(), rows, internal::marked(&quotient).clone(), Vec::new())
}
