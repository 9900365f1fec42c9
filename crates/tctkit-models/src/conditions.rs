//! What [`Model::step`] and [`Model::is_marked`] say of one state, as conditions on all states.
//!
//! These turn a question about steps, such as whether an uncontrollable event is ever refused, into the
//! question whether a state with some property can be reached.

use crate::Model;
use crate::expr::{Expr, Exprs, Node, Op};
use crate::predicate::Predicate;
use crate::rule::{Action, Party, Rule};
use std::collections::{BTreeSet, HashMap};
use tctkit_automata::{Event, Kind};

/// The most combinations of edges for which one condition on the next state is written out.
const MAX_WAYS: usize = 4096;

/// An invariant reads so many automata with a choice of edges for this event that no condition was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooManyWays(pub Event);

/// What is asked of the values that a party assigns.
#[derive(Clone, Copy, PartialEq)]
enum Range {
    Ignored,
    Kept,
    Left,
}

/// Makes the conditions of one model.
pub(crate) struct Conditions<'a> {
    model: &'a Model,
    /// Those of the model's rules, and the new ones.
    pub exprs: Exprs,
}

#[doc(hidden)]
impl Model {
    /// Its marker states.
    pub fn marking(&self) -> Predicate {
        let mut conditions = Conditions::new(self);
        let root = conditions.marking();
        Predicate { exprs: conditions.exprs, root }
    }

    /// The states in which the plants can do an uncontrollable event that is refused, takes a variable out
    /// of its range, or leads to a forbidden state.
    ///
    /// # Errors
    ///
    /// The condition would be too large.
    pub fn refusals(&self) -> Result<Predicate, TooManyWays> {
        let mut conditions = Conditions::new(self);
        let required = conditions.state_requirements();
        let mut all = Vec::new();
        for rule in &self.rules().all {
            if rule.is_offered && !rule.event.is_controllable() {
                all.push(conditions.is_refused(rule)?);
                all.push(conditions.does_harm(rule, &required)?);
            }
        }
        Ok(Predicate { root: conditions.exprs.or(all), exprs: conditions.exprs })
    }
}

impl<'a> Conditions<'a> {
    pub fn new(model: &'a Model) -> Conditions<'a> {
        Conditions { model, exprs: model.rules().exprs.clone() }
    }

    pub fn marking(&mut self) -> Expr {
        let mut all = self.model.parts.marked.clone();
        for (slot, component) in self.model.components().iter().enumerate() {
            let marked = component.automaton.marked_states();
            let cases = Vec::from_iter(marked.map(|state| (state.index() as u32, Expr::TRUE)));
            all.extend([self.by_state(Some(slot), &cases, Expr::FALSE), component.marked]);
        }
        self.exprs.and(all)
    }

    /// That the event of `rule` has a target.
    pub fn can_occur(&mut self, rule: &Rule) -> Result<Expr, TooManyWays> {
        let step = self.some_way(rule, &rule.parties, Expr::TRUE, |_| Range::Kept)?;
        let needs = [true, false].map(|of_plant| self.needs(rule, of_plant));
        let is_offered = self.exprs.constant(rule.is_offered.into());
        Ok(self.exprs.and([is_offered, step, needs[0], needs[1]]))
    }

    /// That the plants can do the event of `rule`, and a specification does not agree.
    fn is_refused(&mut self, rule: &Rule) -> Result<Expr, TooManyWays> {
        let (plants, specs) =
            rule.parties.split_at(rule.parties.partition_point(|one| one.is_plant));
        let mut agreement = vec![self.needs(rule, false)];
        agreement.extend(specs.iter().map(|party| self.takes_part(party, Range::Ignored)));
        let agreement = self.exprs.and(agreement);
        if agreement == Expr::TRUE {
            return Ok(Expr::FALSE);
        }
        let step = self.some_way(rule, plants, Expr::TRUE, |_| Range::Ignored)?;
        let all = [step, self.needs(rule, true), self.exprs.not(agreement)];
        Ok(self.exprs.and(all))
    }

    /// That all agree to the event of `rule`, and it can overflow or break one of the conditions that are
    /// `required` of the slots that it changes.
    fn does_harm(&mut self, rule: &Rule, required: &[Vec<Expr>]) -> Result<Expr, TooManyWays> {
        let mut harms = Vec::new();
        for &condition in BTreeSet::from_iter(rule.written().flat_map(|slot| &required[slot])) {
            let breach = self.exprs.not(condition);
            harms.push(self.some_way(rule, &rule.parties, breach, |_| Range::Ignored)?);
        }
        for (at, party) in rule.parties.iter().enumerate() {
            if party.actions.iter().any(|action| !action.updates.is_empty()) {
                let range = |own| if own == at { Range::Left } else { Range::Ignored };
                harms.push(self.some_way(rule, &rule.parties, Expr::TRUE, range)?);
            }
        }
        let all = [self.exprs.or(harms), self.needs(rule, true), self.needs(rule, false)];
        Ok(self.exprs.and(all))
    }

    /// For each slot, the conditions on it that every state must meet.
    fn state_requirements(&mut self) -> Vec<Vec<Expr>> {
        let parts = &self.model.parts;
        let invariants = parts.invariants.iter();
        let invariants = invariants.filter(|one| one.event.is_none() && one.role != Kind::Plant);
        let mut all = Vec::from_iter(invariants.flat_map(|one| parts.exprs.conjuncts(one.holds)));
        for (slot, component) in parts.components.iter().enumerate() {
            let forbidden = component.automaton.forbidden_states().iter();
            let cases = Vec::from_iter(forbidden.map(|state| (state.index() as u32, Expr::FALSE)));
            all.push(self.by_state(Some(slot), &cases, Expr::TRUE));
        }
        let mut required = vec![Vec::new(); parts.slot_count()];
        for condition in all {
            for slot in self.exprs.slots([condition]) {
                required[slot].push(condition);
            }
        }
        required
    }

    /// The invariants of the plant, or else of the requirements, that the event of `rule` needs.
    fn needs(&mut self, rule: &Rule, of_plant: bool) -> Expr {
        let needs = rule.needs.iter().map(|&at| &self.model.parts.invariants[at]);
        self.exprs
            .and(needs.filter(|one| (one.role == Kind::Plant) == of_plant).map(|one| one.holds))
    }

    /// That each of `parties` has an action with the `range` for its position, such that the plant's
    /// invariants and `afterwards` hold in the next state.
    fn some_way(
        &mut self,
        rule: &Rule,
        parties: &[Party],
        afterwards: Expr,
        range: impl Fn(usize) -> Range,
    ) -> Result<Expr, TooManyWays> {
        let afterwards = self.exprs.and(rule.kept.iter().map(|one| one.1).chain([afterwards]));
        let read = self.exprs.slots([afterwards]);
        let mut all = Vec::new();
        // Each way has a condition for taking it, and the next values of the slots that are read.
        let mut ways = vec![(Expr::TRUE, HashMap::<u32, Expr>::new())];
        for (at, party) in parties.iter().enumerate() {
            let mut watched = party.written.clone();
            watched.retain(|slot| read.binary_search(slot).is_ok());
            if watched.is_empty() {
                all.push(self.takes_part(party, range(at)));
                continue;
            }
            let mut longer = Vec::new();
            for choice in choices(party) {
                let test = self.takes(party, &choice, range(at));
                let next =
                    watched.iter().map(|&slot| (slot as u32, self.next(party, &choice, slot)));
                let next = Vec::from_iter(next);
                for (earlier, values) in &ways {
                    let values = values.clone().into_iter().chain(next.iter().copied());
                    longer.push((self.exprs.and([*earlier, test]), values.collect()));
                }
                if longer.len() > MAX_WAYS.max(party.actions.len()) {
                    return Err(TooManyWays(rule.event));
                }
            }
            ways = longer;
        }
        let mut taken = Vec::new();
        for (test, values) in ways {
            let holds = self.exprs.substitute(afterwards, |leaf| match leaf {
                Node::Slot(slot, _) => values.get(slot).copied(),
                _ => None,
            });
            taken.push(self.exprs.and([test, holds]));
        }
        all.push(self.exprs.or(taken));
        Ok(self.exprs.and(all))
    }

    /// That `party` has some enabled action with this `range`.
    fn takes_part(&mut self, party: &Party, range: Range) -> Expr {
        let tests = Vec::from_iter(choices(party).iter().map(|one| self.takes(party, one, range)));
        self.exprs.or(tests)
    }

    /// That the action which `choice` has for the present state of `party` is enabled, with this `range`.
    fn takes(&mut self, party: &Party, choice: &[&Action], range: Range) -> Expr {
        let mut cases = Vec::new();
        for action in choice {
            let updates = action.updates.iter().filter(|_| range != Range::Ignored);
            let fits = Vec::from_iter(updates.map(|&(slot, value)| {
                self.exprs.between(value, self.model.parts.bounds(slot as usize))
            }));
            let fits = self.exprs.and(fits);
            let is_wanted = if range == Range::Left { self.exprs.not(fits) } else { fits };
            cases.push((action.source, self.exprs.and([action.guard, is_wanted])));
        }
        self.by_state(party.owner, &cases, Expr::FALSE)
    }

    /// The value in `slot` after the action that `choice` has for the present state of `party`.
    fn next(&mut self, party: &Party, choice: &[&Action], slot: usize) -> Expr {
        let present = self.exprs.slot(slot, self.model.parts.bounds(slot));
        let mut cases = Vec::new();
        for action in choice {
            let value = match action.updates.iter().find(|update| update.0 as usize == slot) {
                Some(&(_, value)) => value,
                None if party.owner == Some(slot) => self.exprs.constant(action.target.into()),
                None => present,
            };
            cases.push((action.source, value));
        }
        self.by_state(party.owner, &cases, present)
    }

    /// The value that `cases` has for the state of the component `owner`, and else `otherwise`. The cases
    /// are ascending. Without an owner, the state is 0.
    fn by_state(&mut self, owner: Option<usize>, cases: &[(u32, Expr)], otherwise: Expr) -> Expr {
        let size = owner.map_or(1, |slot| self.model.parts.size(slot) as u32);
        self.halved(owner.unwrap_or(0), 0..size, cases, otherwise)
    }

    /// [`Conditions::by_state`] among these `states`. It tests halves, so that even for a large automaton
    /// it is evaluated in a few steps.
    fn halved(
        &mut self,
        slot: usize,
        states: std::ops::Range<u32>,
        cases: &[(u32, Expr)],
        otherwise: Expr,
    ) -> Expr {
        match cases {
            [] => return otherwise,
            [(_, only)] if states.len() == 1 => return *only,
            _ => {}
        }
        let middle = states.start.midpoint(states.end);
        let (lower, upper) = cases.split_at(cases.partition_point(|case| case.0 < middle));
        let lower = self.halved(slot, states.start..middle, lower, otherwise);
        let upper = self.halved(slot, middle..states.end, upper, otherwise);
        let state = self.exprs.slot(slot, self.model.parts.bounds(slot));
        let middle = self.exprs.constant(middle.into());
        let is_lower = self.exprs.binary(Op::Lt, state, middle);
        self.exprs.choose(is_lower, lower, upper)
    }
}

/// The actions of `party` in groups that have at most one for each source: the first ones, the second
/// ones, and so on.
fn choices(party: &Party) -> Vec<Vec<&Action>> {
    let mut choices: Vec<Vec<&Action>> = Vec::new();
    for alike in party.actions.chunk_by(|a, b| a.source == b.source) {
        choices.resize(choices.len().max(alike.len()), Vec::new());
        choices.iter_mut().zip(alike).for_each(|(choice, action)| choice.push(action));
    }
    choices
}
