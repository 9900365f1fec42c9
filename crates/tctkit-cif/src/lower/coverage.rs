//! Whether the cases of a `switch`, or the keys of a dictionary, leave a value out.
//!
//! The model's expressions have a value in every state, so the last case is taken without a test. That
//! is right only if some case always applies, in reachable states and in others alike.

use super::context::Lowering;
use super::value::Value;
use crate::scopes::ScopeId;
use crate::source::Span;
use std::collections::{BTreeMap, HashSet};
use tctkit_models::internal::{Domain, Expr, Node, Op};

/// The most operations that are spent on trying the states one by one.
const MAX_WORK: u64 = 20_000_000;

/// What keeps some cases from being complete.
pub enum Gap {
    /// No case applies to this value, which is given as it is written.
    Value(String),
    /// There are too many states to find out.
    Unknown,
}

impl Lowering<'_> {
    /// The location of the automaton `scope`, as a value that has the location's name.
    pub fn location_of(&mut self, scope: ScopeId) -> Value {
        let placed = &self.automata[&scope];
        let locations = self.scopes.all[scope].automaton().map_or(&[][..], |one| &one.locations);
        let mut names = vec![String::new(); placed.states.len()];
        for (location, &state) in locations.iter().zip(&placed.states) {
            let name = location.name.as_ref().map_or("its location", |name| &name.text);
            names[state as usize] = name.into();
        }
        let state = self.draft.exprs.slot(placed.slot, [0, names.len() as i64 - 1]);
        Value::Enum(names.into(), state)
    }

    /// A value of `subject` for which none of the `tests` holds, if there can be one.
    pub fn gap(&mut self, subject: &Value, tests: &[Expr], span: Span) -> Option<Gap> {
        let covered = self.exprs().or(tests.iter().copied());
        if covered == Expr::TRUE {
            return None;
        }
        self.channels.rely_on_bounds(&self.draft.exprs, covered, span);
        // The bounds of the subject settle the usual case, however many variables it reads.
        let unlisted = subject.expr().map(|expr| self.first_unlisted(expr, tests));
        if unlisted == Some(None) {
            return None;
        }
        let Some(ranges) = self.few_states(covered, subject) else {
            // A variable can have each value within its bounds, and a constant case fits only its own.
            let is_exact = subject.expr().is_some_and(|expr| {
                self.draft.exprs.node(expr).operands().is_empty()
                    && tests
                        .iter()
                        .all(|&test| test == Expr::FALSE || self.key(expr, test).is_some())
            });
            return Some(match unlisted.flatten().filter(|_| is_exact) {
                Some(value) => Gap::Value(written(subject, &|_| value)),
                None => Gap::Unknown,
            });
        };
        let exprs = &self.draft.exprs;
        let state_count: u64 = ranges.values().product();
        (0..state_count).find_map(|number| {
            // The digits of `number`, in the mixed radix of the ranges, are the slots' indices.
            let index = |slot: u32| {
                let lower: u64 = ranges.range(..slot).map(|(_, size)| size).product();
                (number / lower % ranges[&slot]) as i64
            };
            let is_gap = exprs.value(covered, &index) == 0;
            is_gap.then(|| Gap::Value(written(subject, &|expr| exprs.value(expr, &index))))
        })
    }

    /// The constant that `test` compares `subject` with, if that is all it does.
    fn key(&self, subject: Expr, test: Expr) -> Option<i64> {
        let exprs = &self.draft.exprs;
        match *exprs.node(test) {
            Node::Binary(Op::Eq, [own, key]) if own == subject => exprs.as_constant(key),
            _ => None,
        }
    }

    /// The least value within the bounds of `subject` that no test compares it with.
    fn first_unlisted(&self, subject: Expr, tests: &[Expr]) -> Option<i64> {
        let keys =
            HashSet::<i64>::from_iter(tests.iter().filter_map(|&test| self.key(subject, test)));
        let [least, greatest] = self.draft.exprs.facts(subject).bounds;
        (least..=greatest).find(|value| !keys.contains(value))
    }

    /// The number of values of each slot that `covered` or `subject` reads, if all their combinations
    /// can be tried.
    fn few_states(&self, covered: Expr, subject: &Value) -> Option<BTreeMap<u32, u64>> {
        let exprs = &self.draft.exprs;
        let mut ranges = BTreeMap::new();
        for part in exprs.below(expressions(subject).into_iter().chain([covered])) {
            match *exprs.node(part) {
                Node::Slot(slot, bounds) => {
                    _ = ranges.insert(slot, Domain::Int(bounds).size() as u64)
                }
                Node::Received(_) => return None,
                _ => {}
            }
        }
        let work = ranges
            .values()
            .fold(exprs.facts(covered).cost, |work, &size| work.saturating_mul(size));
        (work <= MAX_WORK).then_some(ranges)
    }
}

/// The expressions that `value` is made of.
fn expressions(value: &Value) -> Vec<Expr> {
    match value {
        Value::List(members) | Value::Set(members) | Value::Tuple(members, _) => {
            members.iter().flat_map(expressions).collect()
        }
        _ => Vec::from_iter(value.expr()),
    }
}

/// `value` as it is written, where each of its expressions has the number that `evaluate` gives.
fn written(value: &Value, evaluate: &dyn Fn(Expr) -> i64) -> String {
    let all = |members: &[Value]| {
        Vec::from_iter(members.iter().map(|member| written(member, evaluate))).join(", ")
    };
    match value {
        Value::Bool(expr) => (evaluate(*expr) != 0).to_string(),
        Value::Int(expr) => evaluate(*expr).to_string(),
        Value::Enum(literals, expr) => literals[evaluate(*expr) as usize].clone(),
        Value::Real(real) => real.to_string(),
        Value::Text(text) => format!("{text:?}"),
        Value::List(members) => format!("[{}]", all(members)),
        Value::Set(members) => format!("{{{}}}", all(members)),
        Value::Tuple(members, _) => format!("({})", all(members)),
        Value::Dictionary(_) => "this dictionary".into(),
        Value::Formula(..) => "this value".into(),
    }
}
