//! In CIF only its own automaton may assign a variable. In Supremica any may.

use std::collections::BTreeSet;
use tctkit_automata::{Automaton, Kind};
use tctkit_models::Component;
use tctkit_models::internal::{Draft, Edge};

/// An automaton with the variables that it owns.
pub struct Owner {
    pub component: Component,
    /// The slots of the variables that it declares and assigns. It leaves other updates out.
    pub owned: Vec<usize>,
}

/// The components of `parts`, and one more for each variable that none or several assign. That one
/// repeats the edges that assign it, with their locations as guards.
pub fn automata(parts: &mut Draft) -> Result<Vec<Owner>, String> {
    let mut owners: Vec<Owner> = parts
        .components
        .iter()
        .map(|one| Owner { component: one.clone(), owned: Vec::new() })
        .collect();
    let mut assigners = vec![BTreeSet::new(); parts.slot_count()];
    for (at, component) in parts.components.iter().enumerate() {
        for edge in component.edges() {
            edge.updates.iter().for_each(|&(slot, _)| _ = assigners[slot as usize].insert(at));
        }
    }
    for (slot, assigners) in assigners.iter().enumerate().skip(parts.components.len()) {
        if parts.variable(slot).is_some_and(|variable| variable.is_input()) {
            continue;
        }
        let outer = parts.slot_name(slot).rsplit_once('.').map(|(outer, _)| outer);
        let namesake = || parts.components.iter().position(|one| Some(one.name()) == outer);
        match assigners.first().copied().or_else(namesake).filter(|_| assigners.len() <= 1) {
            Some(owner) => owners[owner].owned.push(slot),
            None => {
                owners.push(Owner { component: keeper(parts, slot, assigners)?, owned: vec![slot] })
            }
        }
    }
    Ok(owners)
}

fn keeper(
    parts: &mut Draft,
    slot: usize,
    assigners: &BTreeSet<usize>,
) -> Result<Component, String> {
    let mut edges = Vec::new();
    for &at in assigners {
        let own: Vec<Edge> = parts.components[at]
            .edges()
            .filter(|edge| edge.updates.iter().any(|update| update.0 as usize == slot))
            .collect();
        for edge in &own {
            // The keeper could not know which of two such edges is taken.
            let is_rival = |other: &&Edge| (other.source, other.event) == (edge.source, edge.event);
            if !edge.event.is_controllable() && own.iter().filter(is_rival).count() > 1 {
                let (variable, event) = (parts.slot_name(slot), parts.event_name(edge.event));
                return Err(format!(
                    "several automata assign `{variable}`, and one has a choice of edges for `{event}`"
                ));
            }
            let here = parts.has(at, edge.source);
            let (guard, updates) = (parts.exprs.and([here, edge.guard]), edge.updates.clone());
            edges.push(Edge { guard, updates, ..Edge::plain(0, edge.event, 0) });
        }
    }
    // It must not stand in the way of an event, or it would hide a refusal.
    let events = BTreeSet::from_iter(edges.iter().map(|edge| edge.event));
    for &event in &events {
        let busy = parts.exprs.or(edges
            .iter()
            .filter(|edge| edge.event == event)
            .map(|edge| edge.guard)
            .collect::<Vec<_>>());
        edges.push(Edge {
            part: tctkit_models::internal::Part::Idle,
            guard: parts.exprs.not(busy),
            ..Edge::plain(0, event, 0)
        });
    }
    let states = Automaton::from_triples(1, [0], []).expect("it has that state").declaring(events);
    Ok(Component::with_edges(
        &format!("{}_keeper", parts.slot_name(slot)),
        Kind::Plant,
        &states,
        edges,
    ))
}
