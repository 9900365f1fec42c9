//! A model under its supervisor.

use crate::Model;
use crate::draft::{Draft, Invariant};
use crate::expr::{Expr, deeper};
use indexmap::IndexMap;
use tctkit_automata::{Guard, Guards, Kind};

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
        self.in_one_role(Kind::Plant)
    }

    /// The same with this `role` for each of its components and invariants.
    pub fn in_one_role(&self, role: Kind) -> Model {
        self.changed(|parts| {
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
            let tests: Vec<Expr> =
                indices.iter().map(|&index| parts.has(node.component, index)).collect();
            let test = parts.exprs.or(tests);
            parts.exprs.choose_truth(test, then, otherwise)
        }));
    }
    *known[at].insert(whole.expect("a node has something next"))
}
