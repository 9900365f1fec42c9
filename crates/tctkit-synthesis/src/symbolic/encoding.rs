//! The rules of a scope on the levels of a forest.

use super::bench::{Bench, When};
use super::joint::Joint;
use super::rules::{Demand, Rule, Rules};
use super::scope::Scope;
use crate::{Budget, Error};
use tctkit_automata::internal::Packing;
use tctkit_diagrams::{Column, Direction, Forest, Move, Relation, Set, Step, Transition};

/// An event whose levels lie further apart is made in a forest of its own.
const LONG_SPAN: usize = 64;

pub(crate) struct Encoding {
    pub forest: Forest,
    pub(super) budget: Budget,
    /// The relations have their steps in the order of its events.
    pub(super) scope: Scope,
    /// For each level, its slot in a tuple.
    pub(super) slots: Vec<usize>,
    /// For the slots outside, the values of an initial state, if a string to trouble needs them.
    pub(super) others: Vec<(usize, u32)>,
    pub(super) initial: Set,
    pub(super) marked: Set,
    /// It is known to have all the states of the supervisor.
    pub(super) viable: Set,
    /// Where a state is forbidden, or an uncontrollable event is refused or overflows, whatever
    /// values the variables outside have.
    pub(super) bad: Set,
    /// For each event, where it can overflow.
    pub(super) overflows: Vec<Set>,
    /// By the steps that some possible values outside allow.
    pub(super) forward: Relation,
    pub(super) backward: Relation,
    /// Backward, by the uncontrollable events that read nothing outside.
    pub(super) slipping: Relation,
    pub(super) reliance: Reliance,
    /// For each event, what the relations were made of.
    pub(super) transitions: Vec<Transition>,
    /// The events that never occurred in the set that was counted last.
    pub idle: Vec<tctkit_automata::Event>,
}

/// What depends on the variables outside the scope.
#[derive(Default)]
pub(super) struct Reliance {
    /// Each event that reads some, by its position, with where some of their values make it bad.
    pub events: Vec<(usize, Set)>,
    /// Forward and backward by the steps that the outside can always be brought to allow, if those are fewer.
    pub sure: Option<[Relation; 2]>,
}

/// The values that the variables outside a scope can have.
pub(super) trait Outside {
    /// A key for a variable by which those of one set are in their order.
    fn rank(&self, variable: usize) -> (usize, usize);
    /// Whether `variable` must be taken as it is found.
    fn is_fixed(&self, variable: usize) -> bool;
    /// On `bench`: the values that `variables` can have, and those that the ones which are not fixed
    /// can always get back to.
    fn values(&mut self, variables: &[usize], bench: &mut Bench) -> Result<[Set; 2], Error>;
}

/// One event on the levels of the scope.
struct Placed {
    transition: Transition,
    /// Its sure steps, if those are fewer.
    sure: Option<Transition>,
    overflow: Set,
    /// Where it is refused. It is left empty for a controllable event.
    refused: Set,
    looks_outside: bool,
}

impl Encoding {
    /// For a scope whose events read nothing else.
    pub fn new(rules: &Rules, scope: Scope, budget: &Budget) -> Result<Encoding, Error> {
        Encoding::within(rules, scope, None, budget)
    }

    pub(super) fn within(
        rules: &Rules,
        scope: Scope,
        mut outside: Option<&mut (dyn Outside + '_)>,
        budget: &Budget,
    ) -> Result<Encoding, Error> {
        let sizes: Vec<u32> =
            scope.variables.iter().map(|&variable| rules.sizes[variable]).collect();
        let mut bench = Bench::new(rules, budget.forest(&sizes), scope.levels());
        let mut demanded = |wanted: Demand| {
            let demands = scope.demands.iter().map(|&at| rules.demands[at]);
            bench.all_of(
                demands.filter(|&(demand, _)| demand == wanted).map(|(_, condition)| condition),
            )
        };
        let (initial, marked, permitted) =
            (demanded(Demand::Initial)?, demanded(Demand::Marked)?, demanded(Demand::Permitted)?);

        let mut bad = vec![bench.forest.complement(&permitted)?];
        let mut reliance = Reliance::default();
        let mut events = Vec::new();
        for (at, event) in scope.events.iter().enumerate() {
            let can_slip = !event.is_controllable();
            let placed =
                place(&mut bench, &rules.events[event], can_slip, outside.as_deref_mut(), budget)?;
            let harm = match can_slip {
                true => bench.forest.union(&placed.refused, &placed.overflow)?,
                false => bench.forest.none(),
            };
            if placed.looks_outside {
                reliance.events.push((at, harm))
            } else {
                bad.push(harm)
            }
            events.push(placed);
        }

        let mut forest = bench.forest;
        let transitions = || events.iter().map(|one| &one.transition);
        if events.iter().any(|one| one.sure.is_some()) {
            let sure = || events.iter().map(|one| one.sure.as_ref().unwrap_or(&one.transition));
            reliance.sure = Some(
                [Direction::Forward, Direction::Backward]
                    .map(|way| forest.relation_of(sure(), way)),
            );
        }
        let slips = events
            .iter()
            .zip(&scope.events)
            .filter(|(one, event)| !event.is_controllable() && !one.looks_outside);
        Ok(Encoding {
            slots: scope.variables.iter().map(|&variable| rules.slots[variable]).collect(),
            bad: forest.union_of(bad)?,
            overflows: events.iter().map(|one| one.overflow.clone()).collect(),
            forward: forest.relation_of(transitions(), Direction::Forward),
            backward: forest.relation_of(transitions(), Direction::Backward),
            slipping: forest
                .relation_of(slips.map(|(one, _)| &one.transition), Direction::Backward),
            transitions: events.into_iter().map(|one| one.transition).collect(),
            idle: Vec::new(),
            budget: budget.clone(),
            others: Vec::new(),
            viable: forest.all(),
            initial,
            marked,
            reliance,
            scope,
            forest,
        })
    }

    pub(super) fn has_initial(&mut self, set: &Set) -> Result<bool, Error> {
        Ok(self.forest.meet(&self.initial, set)?)
    }

    /// Whether `set` has the tuple that is packed in `key`.
    #[inline]
    pub(super) fn has_key(&self, set: &Set, packing: &Packing, key: &[u64]) -> bool {
        self.forest.contains(set, |level| packing.get(key, self.slots[level]))
    }

    /// The set of the tuples that are packed in `keys`, end to end.
    pub fn set_of_keys(&mut self, packing: &Packing, keys: &[u64]) -> Result<Set, Error> {
        let words = packing.words();
        let levels: Vec<usize> = (0..self.slots.len()).collect();
        let value = |row: usize, level: usize| packing.get(&keys[row * words..], self.slots[level]);
        Ok(self.forest.table(&levels, keys.len() / words, value)?)
    }
}

fn place(
    bench: &mut Bench,
    rule: &Rule,
    can_slip: bool,
    outside: Option<&mut (dyn Outside + '_)>,
    budget: &Budget,
) -> Result<Placed, Error> {
    let support = bench.rules.support(rule);
    let (mut own, others): (Vec<usize>, Vec<usize>) =
        support.iter().partition(|&one| bench.levels.contains_key(one));
    own.sort_by_key(|variable| bench.levels[variable]);
    let span =
        own.first().zip(own.last()).map_or(0, |(low, high)| bench.levels[high] - bench.levels[low]);
    if !others.is_empty() || !rule.joint.is_empty() || span > LONG_SPAN.max(4 * own.len()) {
        return place_apart(bench, rule, can_slip, [own, others], outside, budget);
    }

    let offered = bench.all_of(rule.offered.iter().copied())?;
    let allowed = bench.all_of(rule.allowed.iter().copied())?;
    let moves = rule
        .moves
        .iter()
        .map(|(variable, pairs)| Move { level: bench.levels[variable], pairs: pairs.clone() });
    let forest = &mut bench.forest;
    Ok(Placed {
        transition: Transition::Step(Step {
            guard: forest.intersection(&offered, &allowed)?,
            moves: moves.collect(),
        }),
        sure: None,
        overflow: forest.none(),
        refused: if can_slip { forest.difference(&offered, &allowed)? } else { forest.none() },
        looks_outside: false,
    })
}

/// [`place`] by way of the event's own forest, where the `others` lie below the scope's `own`.
fn place_apart(
    bench: &mut Bench,
    rule: &Rule,
    can_slip: bool,
    [own, mut others]: [Vec<usize>; 2],
    outside: Option<&mut (dyn Outside + '_)>,
    budget: &Budget,
) -> Result<Placed, Error> {
    others.sort_by_key(|&variable| outside.as_ref().map(|outside| outside.rank(variable)));
    let mut joint = Joint::new(bench.rules, rule, &[&others[..], &own].concat(), budget)?;
    let effect = joint.effect()?;
    let fixed = Vec::from_iter(
        others
            .iter()
            .copied()
            .filter(|&one| outside.as_ref().is_some_and(|outside| outside.is_fixed(one))),
    );
    let [possible, sure] = match outside {
        Some(outside) => outside.values(&others, &mut joint.bench)?,
        None => [joint.bench.forest.all(), joint.bench.forest.all()],
    };

    let levels = &bench.levels;
    let column = |&(variable, when): &(usize, When)| match (levels.get(&variable), when) {
        (None, _) => Column::Unused,
        (_, When::After) => Column::After,
        (Some(&level), _) if joint.bench.after.contains_key(&variable) => Column::Before(level),
        (Some(&level), _) => Column::Tested(level),
    };
    let columns: Vec<Column> = joint.columns.iter().map(column).collect();
    let is_own = |variable, _| levels.contains_key(&variable);
    let steps = joint.bench.forest.intersection(&effect.steps, &possible)?;
    let steps = joint.keeping(&steps, is_own)?;
    let mut sure_steps = steps.clone();
    if sure != possible || !fixed.is_empty() {
        // For all values of the fixed variables, some of the others must allow the step.
        let allowed = joint.bench.forest.intersection(&effect.steps, &sure)?;
        let allowed = joint.keeping(&allowed, |variable, when| {
            is_own(variable, when) || fixed.contains(&variable)
        })?;
        let found = joint.keeping(&possible, |variable, _| fixed.contains(&variable))?;
        let unsure = joint.bench.forest.difference(&found, &allowed)?;
        let unsure = joint.keeping(&unsure, is_own)?;
        sure_steps = joint.bench.forest.difference(&steps, &unsure)?;
    }
    let mut transition =
        |steps: &Set| joint.bench.forest.chain(steps, &columns).map(Transition::Chain);
    let sure = (sure_steps != steps).then(|| transition(&sure_steps)).transpose()?;
    let transition = transition(&steps)?;

    let refused = if can_slip { effect.refused } else { bench.forest.none() };
    let mut states = |set: &Set| {
        let set = joint.bench.forest.intersection(set, &possible)?;
        let set = joint.keeping(&set, |variable, when| {
            when == When::Before && levels.contains_key(&variable)
        })?;
        let level = |column: usize| levels[&joint.columns[column].0];
        Ok::<Set, Error>(bench.forest.copy(&joint.bench.forest, &set, level)?)
    };
    let (overflow, refused) = (states(&effect.overflows)?, states(&refused)?);
    Ok(Placed { transition, sure, overflow, refused, looks_outside: !others.is_empty() })
}
