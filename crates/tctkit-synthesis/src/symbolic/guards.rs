//! From a supervisor's states to a small condition for each controllable event.

use super::{Encoding, Rules};
use crate::{Budget, Error};
use hashbrown::HashSet;
use std::collections::BTreeMap;
use std::ops::Range;
use tctkit_automata::{Event, Guard, GuardNode, Guards};
use tctkit_diagrams::{Decision, Decisions, Set};

/// In a taller forest, a guard is first looked for near its event's levels.
const TALL: usize = 64;
/// A window ends at a multiple of this many levels.
const STRIDE: usize = 8;
/// A window that shows no guard has its margins made this many times as wide.
const WIDENING: usize = 4;

/// The guards of a supervisor that is the product of `pieces`. A guard matters only where the
/// supervisor is and every component can do the event.
pub(crate) fn guards(rules: &Rules, pieces: &mut [(Encoding, Set)], budget: &Budget) -> Result<Guards, Error> {
    // One that is in no piece changes nothing, or never occurs because no plant has it.
    let controllable = rules.events.iter().filter(|(event, _)| event.is_controllable());
    let mut guards: BTreeMap<Event, Guard> = controllable.map(|(&event, rule)| (event, Guard::Constant(rule.in_plant))).collect();
    let (mut nodes, mut initial, mut done) = (Vec::new(), Guard::Constant(true), 0);
    for (encoding, states) in pieces {
        let mut finder = Finder::new(rules, encoding, states);
        let mut decisions = Decisions::default();
        let mut found = Vec::new();
        for step in 0..finder.encoding.scope.events.len() {
            let event = finder.encoding.scope.events[step];
            if event.is_controllable() {
                budget.report_share("the guards", "events", done, guards.len())?;
                found.push((event, finder.guard(step, &mut decisions)?));
                done += 1;
            }
        }
        let guard = append(&mut nodes, &decisions, &finder.encoding.slots, Guard::Constant(true));
        guards.extend(found.into_iter().map(|(event, decision)| (event, guard(decision))));

        // Each piece's test of the initial states goes on to that of the piece before.
        let mut decisions = Decisions::default();
        let kept = finder.initial(&mut decisions)?;
        initial = append(&mut nodes, &decisions, &finder.encoding.slots, initial)(kept);
    }
    let guards = Guards::new(Vec::from_iter(guards), nodes).and_then(|guards| guards.starting_where(initial));
    Ok(guards.expect("a test comes after those that it uses"))
}

/// Adds the tests of `decisions` to `nodes`, with `if_true` in place of that answer. Returns what
/// each decision has become.
fn append(nodes: &mut Vec<GuardNode>, decisions: &Decisions, slots: &[usize], if_true: Guard) -> impl Fn(Decision) -> Guard + use<> {
    let first = nodes.len();
    let guard = move |decision| match decision {
        Decision::Final(true) => if_true,
        Decision::Final(false) => Guard::Constant(false),
        Decision::Test(at) => Guard::Node(first + at),
    };
    let node = |(level, next): &(usize, Vec<Decision>)| GuardNode { component: slots[*level], next: next.iter().copied().map(guard).collect() };
    nodes.extend(decisions.tests().iter().map(node));
    guard
}

struct Finder<'a> {
    encoding: &'a mut Encoding,
    states: &'a Set,
    /// The levels that each event shares, and then each demand.
    supports: Vec<Vec<usize>>,
    /// For each level, the supports that have it.
    member_of: Vec<Vec<usize>>,
    /// At every stride from 0 up, what is left of the states when the levels above have values.
    cuts: Vec<Vec<Set>>,
}

impl<'a> Finder<'a> {
    fn new(rules: &Rules, encoding: &'a mut Encoding, states: &'a Set) -> Finder<'a> {
        let (supports, height) = (encoding.scope.supports(rules), encoding.slots.len());
        let mut member_of = vec![Vec::new(); height];
        for (number, support) in supports.iter().enumerate() {
            support.iter().for_each(|&level| member_of[level].push(number));
        }
        let heights: Vec<usize> = (0..if height > TALL { height } else { 0 }).step_by(STRIDE).rev().collect();
        let mut cuts = encoding.forest.cuts(states, &heights);
        cuts.reverse();
        Finder { encoding, states, supports, member_of, cuts }
    }

    fn initial(&mut self, decisions: &mut Decisions) -> Result<Decision, Error> {
        let Encoding { forest, initial, slots, .. } = &mut *self.encoding;
        let (kept, dropped) = (forest.intersection(initial, self.states)?, forest.difference(initial, self.states)?);
        Ok(forest.separate(&kept, &dropped, &Vec::from_iter(0..slots.len()), decisions)?)
    }

    /// The guard of the event at this position. A window costs only its own levels.
    fn guard(&mut self, step: usize, decisions: &mut Decisions) -> Result<Decision, Error> {
        let Encoding { forest, backward, overflows, slots, .. } = &mut *self.encoding;
        let possible = forest.image_by(&forest.all(), backward, step)?;
        let possible = forest.union(&possible, &overflows[step])?;
        let levels = self.supports[step].iter().copied();
        let (low, high) = (levels.clone().min().unwrap_or(0), levels.max().unwrap_or(0));

        let whole = [self.states.clone()];
        let mut margin = STRIDE;
        let (window, [enabled, disabled]) = loop {
            let cut = (high + margin).div_ceil(STRIDE);
            let (rests, top) = self.cuts.get(cut).map_or((&whole[..], slots.len()), |rests| (rests, cut * STRIDE));
            let window = if self.cuts.is_empty() { 0 } else { low.saturating_sub(margin) }..top;
            let mut sides = [Vec::new(), Vec::new()];
            for rest in rests {
                let staying = forest.image_by(rest, backward, step)?;
                let able = forest.intersection(rest, &possible)?;
                let disabled = forest.difference(&able, &staying)?;
                sides[0].push(forest.difference(&able, &disabled)?);
                sides[1].push(disabled);
            }
            if sides[1].iter().all(Set::is_empty) {
                return Ok(Decision::Final(true));
            }
            let kept = Vec::from_iter(window.clone());
            let mut seen = [forest.none(), forest.none()];
            for (enabled, disabled) in sides[0].iter().zip(&sides[1]) {
                let [enabled, disabled] = forest.project([enabled, disabled], &kept)?;
                seen = [forest.union(&seen[0], &enabled)?, forest.union(&seen[1], &disabled)?];
            }
            if window.len() == slots.len() || !forest.meet(&seen[0], &seen[1])? {
                break (window, seen);
            }
            margin *= WIDENING;
        };
        let wanted = self.nearest_first(step, window);
        Ok(self.encoding.forest.separate(&enabled, &disabled, &wanted, decisions)?)
    }

    /// The levels of `window`, by how many shared events lie between each and this one. A person
    /// would write a guard in terms of the nearest.
    fn nearest_first(&self, step: usize, window: Range<usize>) -> Vec<usize> {
        let mut order = indexmap::IndexSet::<usize>::from_iter(self.supports[step].iter().copied());
        let mut entered = HashSet::new();
        let mut next = 0;
        while let Some(&level) = order.get_index(next) {
            next += 1;
            for &support in self.member_of[level].iter().filter(|&&support| entered.insert(support)) {
                order.extend(self.supports[support].iter().filter(|other| window.contains(other)));
            }
        }
        order.extend(window);
        Vec::from_iter(order)
    }
}
