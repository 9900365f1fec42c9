//! One event in a small forest of its own.
//!
//! That has a level for each variable that the event reads, and below each that it changes one for the
//! next value. So its cost does not depend on how far apart they lie in the model's forest.

use super::encoder::{Encoder, Seat, When};
use super::integers::digits::Digit;
use super::rules::{Rule, Rules};
use crate::{Budget, Error};
use hashbrown::HashMap;
use indexmap::IndexMap;
use tctkit_diagrams::Set;
use tctkit_models::internal::{Action, Expr, Party};

/// The most values, in range or not, that a plant's invariant is asked about.
const WIDEST: i64 = 1 << 20;

pub(super) struct Joint<'a> {
    pub encoder: Encoder<'a>,
    rule: &'a Rule,
    /// For each level, its variable and which of its values.
    pub columns: Vec<(usize, When)>,
    /// The variables whose values beyond their range are told apart. Any other has one for them all.
    watched: Vec<usize>,
    assignments: HashMap<(usize, Option<Expr>), Set>,
}

/// What an event does. The first two are sets of steps, and the last of states.
pub(super) struct Effect {
    pub steps: Set,
    /// The steps that would take a variable out of its range.
    pub overflows: Set,
    /// Where the plant can do it and a specification refuses.
    pub refused: Set,
}

impl<'a> Joint<'a> {
    /// `support` has the variables of `rule` from the lowest level up.
    pub fn new(
        rules: &'a Rules,
        rule: &'a Rule,
        support: &[usize],
        budget: &Budget,
    ) -> Result<Joint<'a>, Error> {
        let watched = rules.read_by(rule.kept.iter().copied());
        // Of a slot that is split into digits, only the first has further values.
        let whole = |variable: usize| (variable, [0, i64::from(rules.sizes[variable]) - 1]);
        let mut spans: HashMap<usize, [i64; 2]> = rules.written(rule).map(whole).collect();
        let actions = rule.joint.iter().flat_map(|party| &party.actions);
        for &(slot, value) in actions.flat_map(|action| &action.updates) {
            let slot = slot as usize;
            let Some(variable) = rules.variable(slot) else { continue };
            let [low, high] = rules.exprs.facts(value).bounds.map(|one| one - rules.least[slot]);
            let (span, digit) =
                (spans.get_mut(&variable).expect("it is written"), rules.digits[variable]);
            let overflows = low < 0 || high >= rules.declared[slot].into();
            if overflows && watched.contains(&variable) {
                let step = digit.share(1) - digit.share(0);
                let [low, high] =
                    [low, high].map(|index| (index - digit.indices.index(0)).div_euclid(step));
                *span = [span[0].min(low), span[1].max(high)];
            } else if overflows {
                span[1] = rules.sizes[variable].into();
            }
        }
        let (mut sizes, mut columns, mut levels, mut after) =
            (Vec::new(), Vec::new(), HashMap::new(), HashMap::new());
        for &variable in support {
            if let Some(&[lowest, highest]) = spans.get(&variable) {
                if highest - lowest >= WIDEST.max(rules.sizes[variable].into()) {
                    let cause = format!(
                        "a plant invariant reads a variable that an update can give over {WIDEST} values, which is the limit"
                    );
                    return Err(Error::Unfit { cause });
                }
                after.insert(variable, Seat { level: sizes.len(), lowest });
                sizes.push((highest - lowest + 1) as u32);
                columns.push((variable, When::After));
            }
            levels.insert(variable, sizes.len());
            sizes.push(rules.sizes[variable]);
            columns.push((variable, When::Before));
        }
        let mut encoder = Encoder::new(rules, budget.forest(&sizes), levels);
        encoder.after = after;
        Ok(Joint { encoder, rule, columns, watched, assignments: HashMap::new() })
    }

    pub fn effect(&mut self) -> Result<Effect, Error> {
        let (rules, rule) = (self.encoder.rules, self.rule);
        let offered = self.encoder.all_of(rule.offered.iter().copied())?;
        let allowed = self.encoder.all_of(rule.allowed.iter().copied())?;
        let mut of_plant = vec![offered.clone()];
        for &part in &rule.kept {
            of_plant.push(self.encoder.truth(part, When::After)?);
        }
        let mut others = vec![allowed.clone()];
        for (variable, pairs) in &rule.moves {
            others.push(self.moving(*variable, pairs)?);
        }
        for party in &rule.joint {
            let steps = self.by_any(party, &party.actions)?;
            if party.is_plant { &mut of_plant } else { &mut others }.push(steps);
        }
        let of_plant = self.encoder.forest.intersection_of(of_plant)?;
        others.push(of_plant.clone());
        let ways = self.encoder.forest.intersection_of(others)?;

        // A step that breaks a plant's invariant is not there to be refused.
        let mut exists = offered;
        if !rule.kept.is_empty() {
            let mut alone = vec![of_plant];
            let of_specs =
                rule.joint.iter().filter(|party| !party.is_plant).flat_map(|party| &party.written);
            for variable in of_specs.filter_map(|&slot| rules.variable(slot)) {
                alone.push(self.assigning(variable, None)?);
            }
            let alone = self.encoder.forest.intersection_of(alone)?;
            exists = self.sources(&alone)?;
        }

        let mut in_range = vec![ways.clone()];
        for variable in
            rules.written(rule).filter(|&one| rules.variable(rules.digits[one].slot) == Some(one))
        {
            let level = self.encoder.after[&variable].level;
            if rules.digits[variable].bit.is_some()
                || self.encoder.forest.sizes()[level] > rules.sizes[variable]
            {
                in_range.push(self.in_range(variable, When::After)?);
            }
        }
        let forest = &mut self.encoder.forest;
        let steps = forest.intersection_of(in_range)?;
        Ok(Effect {
            overflows: forest.difference(&ways, &steps)?,
            refused: forest.difference(&exists, &allowed)?,
            steps,
        })
    }

    /// The least and the greatest value that the slot of `variable` can have.
    fn bounds(&self, variable: usize) -> [i64; 2] {
        let Digit { slot, indices, .. } = self.encoder.rules.digits[variable];
        [indices.index(0), indices.last()].map(|index| self.encoder.rules.least[slot] + index)
    }

    /// Where that slot has one of its values.
    fn in_range(&mut self, variable: usize, when: When) -> Result<Set, Error> {
        let value = self.encoder.value(self.encoder.rules.digits[variable].slot, when);
        self.encoder.within(&value, self.bounds(variable))
    }

    /// The states in which all digits spell values of their slots.
    pub fn states(&mut self) -> Result<Set, Error> {
        let (rules, mut sets) = (self.encoder.rules, Vec::new());
        for (variable, when) in self.columns.clone() {
            if when == When::Before && rules.digits[variable].bit == Some(0) {
                sets.push(self.in_range(variable, When::Before)?);
            }
        }
        Ok(self.encoder.forest.intersection_of(sets)?)
    }

    /// Whether the event gives some split integer a value that depends on its old one.
    pub fn is_gradual(&self) -> bool {
        let (rules, actions) =
            (self.encoder.rules, self.rule.joint.iter().flat_map(|party| &party.actions));
        let mut updates =
            actions.flat_map(|action| &action.updates).map(|&(slot, value)| (slot as usize, value));
        updates
            .any(|(slot, value)| rules.is_split(slot) && rules.exprs.slots([value]).contains(&slot))
    }

    /// The states from which there is one of `steps`.
    pub fn sources(&mut self, steps: &Set) -> Result<Set, Error> {
        self.keeping(steps, |_, when| when == When::Before)
    }

    /// `set` for any values in the columns that are not `kept`.
    pub fn keeping(&mut self, set: &Set, kept: impl Fn(usize, When) -> bool) -> Result<Set, Error> {
        let is_kept = |&level: &usize| kept(self.columns[level].0, self.columns[level].1);
        let levels: Vec<usize> = (0..self.columns.len()).filter(is_kept).collect();
        let [projected] = self.encoder.forest.project([set], &levels)?;
        Ok(projected)
    }

    /// What `party` does by any of these `actions`.
    pub fn by_any(&mut self, party: &Party, actions: &[Action]) -> Result<Set, Error> {
        let rules = self.encoder.rules;
        let mut alike: IndexMap<_, Vec<(u32, u32)>> = IndexMap::new();
        for action in actions {
            alike
                .entry((action.guard, &action.updates))
                .or_default()
                .push((action.source, action.target));
        }
        let mut ways = Vec::new();
        for ((guard, updates), pairs) in alike {
            let mut parts = vec![self.encoder.truth(guard, When::Before)?];
            if let Some(owner) = party.owner.and_then(|owner| rules.variable(owner)) {
                parts.push(self.moving(owner, &pairs)?);
            }
            for &slot in party.written.iter().filter(|&&slot| Some(slot) != party.owner) {
                let update = updates.iter().find(|update| update.0 as usize == slot);
                let variable = rules.variable(slot).expect("what can change is a variable");
                parts.push(self.assigning(variable, update.map(|&(_, value)| value))?);
            }
            ways.push(self.encoder.forest.intersection_of(parts)?);
        }
        self.encoder.unite(ways)
    }

    /// `variable` goes by one of `pairs`, which are all loops if it has no next value.
    fn moving(&mut self, variable: usize, pairs: &[(u32, u32)]) -> Result<Set, Error> {
        let next = self.encoder.after.get(&variable).map(|seat| seat.level);
        let levels = Vec::from_iter([self.encoder.levels[&variable]].into_iter().chain(next));
        let value = |row: usize, column: usize| [pairs[row].0, pairs[row].1][column];
        Ok(self.encoder.forest.table(&levels, pairs.len(), value)?)
    }

    /// The slot whose first variable is this gets `value`, or else keeps its own.
    fn assigning(&mut self, variable: usize, value: Option<Expr>) -> Result<Set, Error> {
        if let Some(known) = self.assignments.get(&(variable, value)) {
            return Ok(known.clone());
        }
        let set = match value {
            Some(value) => self.becoming(variable, value)?,
            None => self.staying(variable)?,
        };
        self.assignments.insert((variable, value), set.clone());
        Ok(set)
    }

    fn staying(&mut self, variable: usize) -> Result<Set, Error> {
        let (rules, mut sets) = (self.encoder.rules, Vec::new());
        for digit in rules.variables(rules.digits[variable].slot) {
            sets.push(
                self.moving(digit, &Vec::from_iter((0..rules.sizes[digit]).map(|old| (old, old))))?,
            );
        }
        Ok(self.encoder.forest.intersection_of(sets)?)
    }

    fn becoming(&mut self, variable: usize, value: Expr) -> Result<Set, Error> {
        let (rules, level) = (self.encoder.rules, self.encoder.after[&variable].level);
        let next = self.encoder.value(rules.digits[variable].slot, When::After);
        let size = rules.sizes[variable];
        // Unless the variable is watched, one further value of its level stands for any overflow.
        let is_lumped =
            self.encoder.forest.sizes()[level] > size && !self.watched.contains(&variable);
        let (mut ways, mut overflows) = (Vec::new(), Vec::new());
        for (sum, here) in self.encoder.pieces(value, When::Before)?.iter() {
            let mut fitting = here.clone();
            if is_lumped {
                fitting = self.encoder.where_within(here, sum, self.bounds(variable))?;
                overflows.push(self.encoder.forest.difference(here, &fitting)?);
            }
            ways.push(self.encoder.where_within(&fitting, &next.clone().plus(-1, sum), [0, 0])?);
        }
        if is_lumped {
            let (overflows, beyond) = (
                self.encoder.unite(overflows)?,
                self.encoder.forest.table(&[level], 1, |_, _| size)?,
            );
            ways.push(self.encoder.forest.intersection(&overflows, &beyond)?);
        }
        self.encoder.unite(ways)
    }
}
