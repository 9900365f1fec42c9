//! The rules of a scope on the levels of a forest.

use super::encoder::{Encoder, When};
use super::integers::digits::{Digit, indices_of};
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
    /// For each level, what it holds of which slot of a tuple.
    pub(super) digits: Vec<Digit>,
    /// For the slots outside, the values of an initial state, if a string to trouble needs them.
    pub(super) others: Vec<(usize, u32)>,
    pub(super) initial: Set,
    pub(super) marked: Set,
    /// The goals of the model that lie in the scope, each with its position.
    pub(super) goals: Vec<(usize, Set)>,
    /// The states that no requirement forbids.
    pub(super) permitted: Set,
    /// A set that is known to have all the states of the supervisor.
    pub(super) viable: Set,
    /// Where a state is forbidden, or an uncontrollable event is refused or overflows, whatever
    /// values the variables outside have.
    pub(super) bad: Set,
    /// For each event, where it can overflow.
    pub(super) overflows: Vec<Set>,
    /// The transition relation and its inverse, with the variables outside the scope existentially
    /// quantified over the values that they can have.
    pub(super) forward: Relation,
    pub(super) backward: Relation,
    /// The inverse relation of the uncontrollable events that read no variable outside the scope.
    pub(super) uncontrollable_backward: Relation,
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
    /// The relation of the steps that the outside can always be brought to allow, and its inverse. They are
    /// `None` if that is true of all steps.
    pub sure: Option<[Relation; 2]>,
}

/// The values that the variables outside a scope can have.
pub(crate) trait Outside {
    /// A key for a variable by which those of one set are in their order.
    fn rank(&self, variable: usize) -> (usize, usize);
    /// Whether `variable` must be taken as it is found.
    fn is_fixed(&self, variable: usize) -> bool;
    /// On `encoder`: the values that `variables` can have, and those that the ones which are not fixed
    /// can always get back to.
    fn values(&mut self, variables: &[usize], encoder: &mut Encoder) -> Result<[Set; 2], Error>;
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
        let mut encoder = Encoder::new(rules, budget.forest(&sizes), scope.levels());
        let mut demanded = |wanted: Demand| {
            let demands = scope.demands.iter().map(|&at| rules.demands[at]);
            encoder.all_of(
                demands.filter(|&(demand, _)| demand == wanted).map(|(_, condition)| condition),
            )
        };
        let (initial, marked, permitted) =
            (demanded(Demand::Initial)?, demanded(Demand::Marked)?, demanded(Demand::Permitted)?);
        let mut goals = Vec::new();
        for &at in &scope.demands {
            if let (Demand::Goal(position), condition) = rules.demands[at] {
                goals.push((position, encoder.all_of([condition])?));
            }
        }

        let mut bad = vec![encoder.forest.complement(&permitted)?];
        let mut reliance = Reliance::default();
        let mut events = Vec::new();
        for (at, event) in scope.events.iter().enumerate() {
            let is_uncontrollable = !event.is_controllable();
            let placed = place(
                &mut encoder,
                &rules.events[event],
                is_uncontrollable,
                outside.as_deref_mut(),
                budget,
            )?;
            let harm = match is_uncontrollable {
                true => encoder.forest.union(&placed.refused, &placed.overflow)?,
                false => encoder.forest.none(),
            };
            if placed.looks_outside {
                reliance.events.push((at, harm))
            } else {
                bad.push(harm)
            }
            events.push(placed);
        }

        let mut forest = encoder.forest;
        let transitions = || events.iter().map(|one| &one.transition);
        if events.iter().any(|one| one.sure.is_some()) {
            let sure = || events.iter().map(|one| one.sure.as_ref().unwrap_or(&one.transition));
            reliance.sure = Some(
                [Direction::Forward, Direction::Backward]
                    .map(|way| forest.relation_of(sure(), way)),
            );
        }
        let uncontrollable = events
            .iter()
            .zip(&scope.events)
            .filter(|(one, event)| !event.is_controllable() && !one.looks_outside);
        Ok(Encoding {
            digits: scope.variables.iter().map(|&variable| rules.digits[variable]).collect(),
            bad: forest.union_of(bad)?,
            overflows: events.iter().map(|one| one.overflow.clone()).collect(),
            forward: forest.relation_of(transitions(), Direction::Forward),
            backward: forest.relation_of(transitions(), Direction::Backward),
            uncontrollable_backward: forest
                .relation_of(uncontrollable.map(|(one, _)| &one.transition), Direction::Backward),
            transitions: events.into_iter().map(|one| one.transition).collect(),
            idle: Vec::new(),
            budget: budget.clone(),
            others: Vec::new(),
            viable: forest.all(),
            initial,
            marked,
            goals,
            permitted,
            reliance,
            scope,
            forest,
        })
    }

    /// Makes further work on it count for `budget`.
    pub fn watch(&mut self, budget: &Budget) {
        budget.watch(&mut self.forest);
        self.budget = budget.clone();
    }

    /// The slot of each level.
    pub fn slots(&self) -> Vec<usize> {
        self.digits.iter().map(|digit| digit.slot).collect()
    }

    /// The sets that must stay reachable: the marker states, and each goal with its position.
    pub(super) fn aims(&self) -> Vec<(Option<usize>, Set)> {
        let goals = self.goals.iter().map(|(position, set)| (Some(*position), set.clone()));
        [(None, self.marked.clone())].into_iter().chain(goals).collect()
    }

    pub fn has_goals(&self) -> bool {
        !self.goals.is_empty()
    }

    pub(super) fn has_initial(&mut self, set: &Set) -> Result<bool, Error> {
        Ok(self.forest.meet(&self.initial, set)?)
    }

    /// Whether `set` has the tuple that is packed in `key`.
    #[inline]
    pub(super) fn has_key(&self, set: &Set, packing: &Packing, key: &[u64]) -> bool {
        self.forest.contains(set, |level| self.value(level, |slot| packing.get(key, slot)))
    }

    /// The value at `level` in the state that has this `index` for each slot.
    #[inline]
    pub(super) fn value(&self, level: usize, index: impl Fn(usize) -> u32) -> u32 {
        self.digits[level].of(index(self.digits[level].slot))
    }

    /// The slots of its scope, each with its index in the least state of `set`.
    pub(super) fn first(&self, set: &Set) -> Option<Vec<(usize, u32)>> {
        Some(indices_of(&self.digits, &self.forest.first(set)?))
    }

    /// The set of the tuples that are packed in `keys`, end to end.
    pub fn set_of_keys(&mut self, packing: &Packing, keys: &[u64]) -> Result<Set, Error> {
        let words = packing.words();
        let levels: Vec<usize> = (0..self.digits.len()).collect();
        let value = |row: usize, level: usize| {
            let digit = self.digits[level];
            digit.of(packing.get(&keys[row * words..], digit.slot))
        };
        Ok(self.forest.table(&levels, keys.len() / words, value)?)
    }
}

fn place(
    encoder: &mut Encoder,
    rule: &Rule,
    is_uncontrollable: bool,
    outside: Option<&mut (dyn Outside + '_)>,
    budget: &Budget,
) -> Result<Placed, Error> {
    let support = encoder.rules.support(rule);
    let (mut own, others): (Vec<usize>, Vec<usize>) =
        support.iter().partition(|&one| encoder.levels.contains_key(one));
    own.sort_by_key(|variable| encoder.levels[variable]);
    let span = own
        .first()
        .zip(own.last())
        .map_or(0, |(low, high)| encoder.levels[high] - encoder.levels[low]);
    if !others.is_empty() || !rule.joint.is_empty() || span > LONG_SPAN.max(4 * own.len()) {
        return place_apart(encoder, rule, is_uncontrollable, [own, others], outside, budget);
    }

    let offered = encoder.all_of(rule.offered.iter().copied())?;
    let allowed = encoder.all_of(rule.allowed.iter().copied())?;
    let moves = rule
        .moves
        .iter()
        .map(|(variable, pairs)| Move { level: encoder.levels[variable], pairs: pairs.clone() });
    let forest = &mut encoder.forest;
    Ok(Placed {
        transition: Transition::Step(Step {
            guard: forest.intersection(&offered, &allowed)?,
            moves: moves.collect(),
        }),
        sure: None,
        overflow: forest.none(),
        refused: if is_uncontrollable {
            forest.difference(&offered, &allowed)?
        } else {
            forest.none()
        },
        looks_outside: false,
    })
}

/// [`place`] by way of the event's own forest, where the `others` lie below the scope's `own`.
fn place_apart(
    encoder: &mut Encoder,
    rule: &Rule,
    is_uncontrollable: bool,
    [own, mut others]: [Vec<usize>; 2],
    outside: Option<&mut (dyn Outside + '_)>,
    budget: &Budget,
) -> Result<Placed, Error> {
    others.sort_by_key(|&variable| outside.as_ref().map(|outside| outside.rank(variable)));
    let mut joint = Joint::new(encoder.rules, rule, &[&others[..], &own].concat(), budget)?;
    let effect = joint.effect()?;
    let fixed = Vec::from_iter(
        others
            .iter()
            .copied()
            .filter(|&one| outside.as_ref().is_some_and(|outside| outside.is_fixed(one))),
    );
    let [possible, sure] = match outside {
        Some(outside) => outside.values(&others, &mut joint.encoder)?,
        None => [joint.encoder.forest.all(), joint.encoder.forest.all()],
    };

    let levels = &encoder.levels;
    let column = |&(variable, when): &(usize, When)| match (levels.get(&variable), when) {
        (None, _) => Column::Unused,
        (_, When::After) => Column::After,
        (Some(&level), _) if joint.encoder.after.contains_key(&variable) => Column::Before(level),
        (Some(&level), _) => Column::Tested(level),
    };
    let columns: Vec<Column> = joint.columns.iter().map(column).collect();
    let is_own = |variable, _| levels.contains_key(&variable);
    let steps = joint.encoder.forest.intersection(&effect.steps, &possible)?;
    let steps = joint.keeping(&steps, is_own)?;
    let mut sure_steps = steps.clone();
    if sure != possible || !fixed.is_empty() {
        // For all values of the fixed variables, some of the others must allow the step.
        let allowed = joint.encoder.forest.intersection(&effect.steps, &sure)?;
        let allowed = joint.keeping(&allowed, |variable, when| {
            is_own(variable, when) || fixed.contains(&variable)
        })?;
        let found = joint.keeping(&possible, |variable, _| fixed.contains(&variable))?;
        let unsure = joint.encoder.forest.difference(&found, &allowed)?;
        let unsure = joint.keeping(&unsure, is_own)?;
        sure_steps = joint.encoder.forest.difference(&steps, &unsure)?;
    }
    let is_gradual = joint.is_gradual();
    let mut transition = |steps: &Set| {
        let mut chain = joint.encoder.forest.chain(steps, &columns)?;
        chain.is_gradual = is_gradual;
        Ok::<_, Error>(Transition::Chain(chain))
    };
    let sure = (sure_steps != steps).then(|| transition(&sure_steps)).transpose()?;
    let transition = transition(&steps)?;

    let refused = if is_uncontrollable { effect.refused } else { encoder.forest.none() };
    let mut states = |set: &Set| {
        let set = joint.encoder.forest.intersection(set, &possible)?;
        let set = joint.keeping(&set, |variable, when| {
            when == When::Before && levels.contains_key(&variable)
        })?;
        let level = |column: usize| levels[&joint.columns[column].0];
        Ok::<Set, Error>(encoder.forest.copy(&joint.encoder.forest, &set, level)?)
    };
    let (overflow, refused) = (states(&effect.overflows)?, states(&refused)?);
    Ok(Placed { transition, sure, overflow, refused, looks_outside: !others.is_empty() })
}
