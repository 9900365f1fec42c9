//! The model in the form in which it is written. CIF's tools take less than its language allows.

use super::conditions::Rewriter;
use super::invariants::{given, without_state_invariants};
use super::ranges::static_range;
use super::sharing::{self, Owner};
use tctkit_automata::{Automaton, Kind, internal};
use tctkit_models::internal::{Draft, Edge, Expr, Op, Part};
use tctkit_models::{Component, Model};

/// An automaton of the file.
pub struct Written {
    pub component: Component,
    /// The slots of the variables that it declares and assigns.
    pub owned: Vec<usize>,
    pub locations: Vec<Location>,
}

/// What is written under a location.
pub struct Location {
    /// When it is initial, and when it is marked.
    pub initial: Expr,
    pub marked: Expr,
    /// With only the updates that are its automaton's to make.
    pub edges: Vec<Edge>,
}

/// The parts of `model` and the automata of its file. Those of its components come first, and that of the
/// guards last.
pub fn prepared(model: &Model) -> Result<(Draft, Vec<Written>), String> {
    let mut parts = if model.parts().is_closed {
        without_state_invariants(model)
    } else {
        model.parts().clone()
    };
    let mut owners = sharing::automata(&mut parts)?;
    if parts.is_closed {
        owners.push(Owner { component: supervisor(&parts), owned: Vec::new() });
        parts.invariants.retain(|one| !one.is_guard);
    }
    let mut rewriter = Rewriter::default();
    let automata = owners
        .into_iter()
        .enumerate()
        .map(|(slot, owner)| written(&mut parts, &mut rewriter, slot, owner));
    let automata = automata.collect();
    let Draft { exprs, initial, marked, invariants, goals, .. } = &mut parts;
    let required = invariants
        .iter_mut()
        .map(|one| &mut one.holds)
        .chain(goals.iter_mut().map(|one| &mut one.holds));
    initial
        .iter_mut()
        .chain(marked)
        .chain(required)
        .for_each(|one| *one = rewriter.plain(exprs, *one));
    Ok((parts, automata))
}

fn supervisor(parts: &Draft) -> Component {
    let guards = parts.invariants.iter().filter(|one| one.is_guard);
    let edges =
        guards.filter_map(|one| Some(Edge { guard: one.holds, ..Edge::plain(0, one.event?, 0) }));
    let edges = Vec::from_iter(edges);
    let states = Automaton::from_triples(1, [0], []).expect("it has that state");
    Component::with_edges(
        "sup",
        Kind::Supervisor,
        &states.declaring(edges.iter().map(|edge| edge.event)),
        edges,
    )
}

/// `slot` is that of the component. The automata that the writer adds have one location, and read none.
fn written(
    parts: &mut Draft,
    rewriter: &mut Rewriter,
    slot: usize,
    Owner { component, owned }: Owner,
) -> Written {
    let (automaton, exprs) = (component.automaton(), &mut parts.exprs);
    let mut locations = Vec::new();
    for state in 0..automaton.state_count() as u32 {
        // Each location says for itself whether it is initial, since CIF's tools look no further.
        let mut there = |condition: Expr| match condition {
            Expr::TRUE | Expr::FALSE => condition,
            _ => {
                let here = [(slot as u32, exprs.constant(state.into()))].into();
                let condition = given(exprs, condition, &here);
                rewriter.plain(exprs, condition)
            }
        };
        let truth = |holds| if holds { Expr::TRUE } else { Expr::FALSE };
        let initial = there(component.initial_condition().unwrap_or(truth(state == 0)));
        let is_marked = automaton.is_marked(internal::state(state));
        let marked = there(if is_marked { component.marker_condition() } else { Expr::FALSE });
        locations.push(Location { initial, marked, edges: Vec::new() });
    }
    for edge in component.edges().filter(|edge| edge.part != Part::Idle) {
        let guard = rewriter.plain(&mut parts.exprs, edge.guard);
        let updates = edge.updates.iter().filter(|(slot, _)| owned.contains(&(*slot as usize)));
        let updates =
            updates.map(|&(slot, value)| Some((slot, assignable(parts, slot as usize, value)?)));
        if let Some(updates) = updates.collect() {
            locations[edge.source as usize].edges.push(Edge { guard, updates, ..edge });
        }
    }
    Written { component, owned, locations }
}

/// `value` in a form that CIF lets one assign to the variable in `slot`, or `None` if the edge can go.
///
/// CIF refuses a value that can never fit. In a closed loop, the supervisor has made sure that no such edge
/// is taken. Otherwise the edge still means that the variable overflows, so it stays, behind a choice whose
/// other branch is never taken and does fit.
fn assignable(parts: &mut Draft, slot: usize, value: Expr) -> Option<Expr> {
    let ([low, high], [least, greatest]) = (static_range(&parts.exprs, value), parts.bounds(slot));
    if low <= greatest && least <= high {
        return Some(value);
    }
    let present = parts.slot(slot);
    let always = parts.exprs.binary(Op::Eq, present, present);
    (!parts.is_closed).then(|| parts.exprs.choose(always, value, present))
}
