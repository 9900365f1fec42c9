//! Whether a specification is observable.

use super::supqc::Strength;
use crate::error::deterministic;
use crate::product::explore_pairs;
use crate::subsets::Events;
use crate::{Budget, Error, graph, project};
use hashbrown::HashMap;
use std::collections::BTreeSet;
use std::ops::ControlFlow;
use tctkit_automata::internal::{self, Rows, StateTable};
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
pub fn observ_failures(
    plant: &Automaton,
    spec: &Automaton,
    null: &[Event],
    strength: Strength,
    budget: &Budget,
) -> Result<Observability, Error> {
    check(plant, spec, null, strength, true, budget)
}

/// An event, or the mark. The mark sorts last.
type Demand = u32;
const MARK: Demand = u32::MAX;

fn event_of(demand: Demand) -> Option<Event> {
    u16::try_from(demand).ok().map(Event::from)
}

/// The meet, with what each state refuses.
struct Meet<'a> {
    operands: [&'a Automaton; 2],
    rows: Rows,
    pairs: Vec<(u32, u32)>,
    refusals: Vec<Demand>,
    ends: Vec<usize>,
}

impl<'a> Meet<'a> {
    fn new(
        operands @ [plant, spec]: [&'a Automaton; 2],
        budget: &Budget,
    ) -> Result<Meet<'a>, Error> {
        let (mut refusals, mut ends) = (Vec::new(), vec![0]);
        let (rows, pairs) = explore_pairs(budget, |first, second, emit| {
            for (event, target) in internal::rows(plant).edges(first) {
                match internal::rows(spec).step(second, event) {
                    Some(next) => emit(event, target, next),
                    None => refusals.push(event.label()),
                }
            }
            let is_refused =
                plant.is_marked(internal::state(first)) && !spec.is_marked(internal::state(second));
            refusals.extend(is_refused.then_some(MARK));
            ends.push(refusals.len());
        })?;
        Ok(Meet { operands, rows, pairs, refusals, ends })
    }

    #[inline]
    fn refused(&self, state: u32) -> &[Demand] {
        &self.refusals[self.ends[state as usize]..self.ends[state as usize + 1]]
    }

    fn grants(&self, state: u32, demand: Demand) -> bool {
        let (first, second) = self.pairs[state as usize];
        match event_of(demand) {
            Some(event) => self.rows.step(state, event).is_some(),
            None => {
                self.operands[0].is_marked(internal::state(first))
                    && self.operands[1].is_marked(internal::state(second))
            }
        }
    }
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
        Strength::Plain => walk_twins(&meet, &Events::of(null), &mut found, budget)?,
        Strength::Strong => by_projection(&meet, null, &mut found, budget)?,
    }
    let failures =
        failures.into_iter().map(|(state, demand)| (internal::state(state), event_of(demand)));
    Ok(Observability { confusion, failures: failures.collect() })
}

/// Is told of a state, what it refuses, and how to get the two strings.
type Found<'a> = dyn FnMut(u32, Demand, &dyn Fn() -> [Vec<Event>; 2]) -> ControlFlow<()> + 'a;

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

fn walk_twins(meet: &Meet, null: &Events, found: &mut Found, budget: &Budget) -> Result<(), Error> {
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
