//! The pairs of lookalike states, shortest strings first.

use super::refusals::{Found, Meet};
use crate::procedures::subsets::Events;
use crate::{Budget, Error};
use tctkit_automata::Event;
use tctkit_automata::internal::StateTable;

/// The unordered pairs of lookalike states, in the order of the total length of their strings.
struct Twins {
    table: StateTable,
    arrivals: Vec<Arrival>,
}

#[derive(Clone, Copy)]
struct Arrival {
    from: u32,
    event: Event,
    /// Which of the two states before it moved.
    moved: [bool; 2],
    /// Whether the two states then changed places, to keep the lower first.
    swapped: bool,
}

impl Twins {
    fn states(&self, twin: usize) -> [u32; 2] {
        let key = self.table.keys()[twin];
        [(key >> 32) as u32, key as u32]
    }

    #[inline]
    fn add(&mut self, [a, b]: [u32; 2], from: usize, event: Event, moved: [bool; 2]) {
        let key = u64::from(a.min(b)) << 32 | u64::from(a.max(b));
        if self.table.intern(&[key]) as usize == self.arrivals.len() {
            self.arrivals.push(Arrival { from: from as u32, event, moved, swapped: a > b });
        }
    }

    /// The string to the state on `side` of `twin`.
    fn string(&self, mut twin: usize, mut side: usize) -> Vec<Event> {
        let mut events = Vec::new();
        while twin != 0 {
            let Arrival { from, event, moved, swapped } = self.arrivals[twin];
            side ^= usize::from(swapped);
            events.extend(moved[side].then_some(event));
            twin = from as usize;
        }
        events.reverse();
        events
    }
}

pub(super) fn walk_twins(
    meet: &Meet,
    null: &Events,
    found: &mut Found,
    budget: &Budget,
) -> Result<(), Error> {
    const STAGE: &str = "the pairs of lookalike states";
    const TWIN_BYTES: usize = 48;
    let mut twins = Twins { table: StateTable::new(u64::BITS as usize, 0), arrivals: Vec::new() };
    twins.add([0, 0], 0, Event::SILENT, [false; 2]);
    // A null event adds one to the total length, and any other two. So a layer comes from the null
    // events of the last one, and the other events of the one before that.
    let (mut before, mut last) = (0..0, 0..1);
    while !before.is_empty() || !last.is_empty() {
        for twin in last.clone() {
            let states = twins.states(twin);
            for side in 0..2 {
                for &demand in meet
                    .refused(states[side])
                    .iter()
                    .filter(|&&demand| meet.grants(states[1 - side], demand))
                {
                    if found(states[side], demand, &|| {
                        [side, 1 - side].map(|side| twins.string(twin, side))
                    })
                    .is_break()
                    {
                        return Ok(());
                    }
                }
                for (event, target) in
                    meet.rows.edges(states[side]).filter(|&(event, _)| null.has(event))
                {
                    let next = if side == 0 { [target, states[1]] } else { [states[0], target] };
                    twins.add(next, twin, event, [side == 0, side == 1]);
                }
            }
            budget.check(STAGE, twin + 1, twins.arrivals.len())?;
            budget.check_memory(STAGE, twins.arrivals.len(), twins.arrivals.len() * TWIN_BYTES)?;
        }
        for twin in before {
            let [a, b] = twins.states(twin);
            for (event, first) in meet.rows.edges(a).filter(|&(event, _)| !null.has(event)) {
                if let Some(second) = meet.rows.step(b, event) {
                    twins.add([first, second], twin, event, [true; 2]);
                }
            }
        }
        before = last.clone();
        last = last.end..twins.arrivals.len();
    }
    Ok(())
}
