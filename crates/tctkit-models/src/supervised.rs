//! A model under its supervisor.

use crate::Model;
use crate::draft::{Draft, Invariant};
use crate::expr::{Expr, Op, deeper};
use crate::variable::Domain;
use indexmap::IndexMap;
use tctkit_automata::{Comparison, Guard, Guards, Kind, Summand};

/// What messages call the guards.
const SUPERVISOR: &str = "the supervisor";

#[doc(hidden)]
impl Model {
    /// The closed loop: each event also needs its guard, and only the supervisor's initial states are left.
    pub fn under(&self, guards: &Guards) -> Model {
        self.changed(|parts| {
            let mut known = vec![None; guards.nodes().len()];
            for &(event, guard) in guards.guards() {
                let holds = condition(parts, guards, guard, &mut known);
                let (name, role) = (SUPERVISOR.into(), Kind::Supervisor);
                parts.invariants.push(Invariant {
                    name,
                    role,
                    event: Some(event),
                    holds,
                    is_guard: true,
                });
            }
            parts.invariants.extend(self.impossible_events());
            // The guards keep the goals reachable, and nothing is left to ask for.
            parts.goals.clear();
            parts.is_closed = true;
            let initial = condition(parts, guards, guards.initial(), &mut known);
            parts.initial.extend((initial != Expr::TRUE).then_some(initial));
        })
    }

    /// A plant's invariant against each event that never occurs because no plant has it. Stated like
    /// this, the fact survives a change of roles, and a file in which such an event would be free.
    pub(crate) fn impossible_events(&self) -> impl Iterator<Item = Invariant> {
        let events = if self.is_whole { Vec::new() } else { self.plantless_events() };
        events
            .into_iter()
            .map(|event| Invariant::new("the plant".into(), Kind::Plant, Some(event), Expr::FALSE))
    }

    /// The sync of all that it has: what a specification refuses cannot happen.
    pub fn as_one_plant(&self) -> Model {
        let mut model = self.in_one_role(Kind::Plant);
        // A reachability requirement forbids no step by itself.
        model.parts.goals.clear();
        model
    }

    /// The same with this `role` for each of its components and invariants.
    pub fn in_one_role(&self, role: Kind) -> Model {
        self.changed(|parts| {
            parts.kindless.clear();
            parts.components.iter_mut().for_each(|one| one.role = role);
            parts.invariants.iter_mut().for_each(|one| one.role = role);
            parts.unused_invariants.iter_mut().for_each(|(_, one)| one.role = role);
        })
    }

    /// The role of each of its components and invariants.
    pub fn roles(&self) -> impl Iterator<Item = Kind> {
        let unused = self.parts.unused_invariants.iter().map(|(_, one)| one);
        let invariants = self.parts.invariants.iter().chain(unused).map(|one| one.role);
        self.components().iter().map(|one| one.role).chain(invariants)
    }
}

fn condition(parts: &mut Draft, guards: &Guards, guard: Guard, known: &mut [Option<Expr>]) -> Expr {
    let at = match guard {
        Guard::Constant(holds) => return if holds { Expr::TRUE } else { Expr::FALSE },
        Guard::Node(at) => at,
    };
    if let Some(expr) = known[at] {
        return expr;
    }
    let node = &guards.nodes()[at];
    if let Some(comparison) = guards.comparison(node.component) {
        let [no, yes] = [0, 1].map(|at| deeper(|| condition(parts, guards, node.next[at], known)));
        // Where only its failure leads on, the opposite comparison reads better than a negation.
        let is_reversed = yes == Expr::FALSE || no == Expr::TRUE;
        let test = compared(parts, comparison, is_reversed);
        let [yes, no] = if is_reversed { [no, yes] } else { [yes, no] };
        return *known[at].insert(parts.exprs.choose_truth(test, yes, no));
    }
    let mut branches: IndexMap<Guard, Vec<u32>> = IndexMap::new();
    for (index, &next) in (0..).zip(&node.next) {
        branches.entry(next).or_default().push(index);
    }
    // The widest branch is the one that needs no test.
    branches.sort_by(|_, a, _, b| b.len().cmp(&a.len()));
    let mut whole = None;
    for (next, indices) in branches {
        let then = deeper(|| condition(parts, guards, next, known));
        whole = Some(whole.map_or(then, |otherwise| {
            let test = among(parts, node.component, &indices);
            parts.exprs.choose_truth(test, then, otherwise)
        }));
    }
    *known[at].insert(whole.expect("a node has something next"))
}

/// That a slot has one of these `indices`, which are ascending. A wide integer is tested by ranges.
fn among(parts: &mut Draft, slot: usize, indices: &[u32]) -> Expr {
    if !parts
        .variable(slot)
        .is_some_and(|one| one.domain.is_wide() && matches!(one.domain, Domain::Int(_)))
    {
        let tests = Vec::from_iter(indices.iter().map(|&index| parts.has(slot, index)));
        return parts.exprs.or(tests);
    }
    let (value, least) = (parts.slot(slot), parts.bounds(slot)[0]);
    let runs = indices.chunk_by(|&a, &b| a + 1 == b);
    let ends = runs.map(|run| [run[0], run[run.len() - 1]].map(|index| least + i64::from(index)));
    let tests = Vec::from_iter(ends.map(|ends| parts.exprs.between(value, ends)));
    parts.exprs.or(tests)
}

/// That `comparison` holds or, if it `is_reversed`, that it fails.
fn compared(parts: &mut Draft, comparison: &Comparison, is_reversed: bool) -> Expr {
    let ([left, right], constant) = comparison.sides(|slot| parts.bounds(slot)[0]);
    let [left, mut right] = [left, right].map(|side| sum(parts, &side));
    let is_strict = constant == -1 && right != Expr::FALSE;
    if !is_strict {
        let (op, size) = if constant < 0 { (Op::Sub, -constant) } else { (Op::Add, constant) };
        let size = parts.exprs.constant(size);
        right = if constant == 0 { right } else { parts.exprs.binary(op, right, size) };
    }
    let op = if is_strict == is_reversed { Op::Le } else { Op::Lt };
    if is_reversed {
        parts.exprs.binary(op, right, left)
    } else {
        parts.exprs.binary(op, left, right)
    }
}

/// The sum of some `summands`. It is made of halves, so that a long one is not nested deeply.
fn sum(parts: &mut Draft, summands: &[Summand]) -> Expr {
    match *summands {
        [] => parts.exprs.constant(0),
        [Summand { component, state, factor, .. }] => {
            let [zero, factor_expr] = [0, factor].map(|value| parts.exprs.constant(value));
            let Some(state) = state else {
                let value = parts.slot(component);
                return if factor == 1 {
                    value
                } else {
                    parts.exprs.binary(Op::Mul, factor_expr, value)
                };
            };
            let is_there = parts.has(component, state);
            parts.exprs.choose(is_there, factor_expr, zero)
        }
        _ => {
            let (first, second) = summands.split_at(summands.len().div_ceil(2));
            let [first, second] = [first, second].map(|half| sum(parts, half));
            parts.exprs.binary(Op::Add, first, second)
        }
    }
}
