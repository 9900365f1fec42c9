//! A module with variables as a model.

use super::edges::Way;
use super::graph::{ACCEPTING, FORBIDDEN, Graph, warn_of_proposition};
use super::module::{Member, Module};
use super::terms::Terms;
use super::tree::{Element, Read};
use crate::{Cause, Note, Place as FilePlace};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use tctkit_automata::events::Labeller;
use tctkit_automata::{Automaton, Event, Kind};
use tctkit_models::internal::{Draft, Edge, Expr, Invariant, Place};
use tctkit_models::{Component, Model, Variable};

/// A transition of the component in `slot`.
struct Taken {
    slot: usize,
    edge: Edge,
    way: Way,
    element: Rc<Element>,
}

pub(super) fn assemble(module: Module, graphs: Vec<Graph>, notes: &mut Vec<Note>) -> Read<Model> {
    let Module { mut terms, variables, files, .. } = module;
    let mut parts = Draft { files, ..Draft::default() };
    for (member, domain) in variables {
        declare(&mut parts, &mut terms, &member, notes)?;
        parts.variables.push(Variable::new(member.name, domain, false));
    }
    parts.exprs = terms.exprs;

    let mut labeller = Labeller::default();
    let mut by_event: BTreeMap<Event, Vec<Taken>> = BTreeMap::new();
    for (slot, Graph { automaton, ways, .. }) in graphs.into_iter().enumerate() {
        let labels = automaton
            .events
            .iter()
            .map(|event| labeller.give_any(&event.name, event.controllable, true));
        let labels = labels
            .collect::<Result<Vec<Event>, _>>()
            .map_err(|clash| Cause::Unsupported(clash.to_string()).at(FilePlace::File))?;
        for (&[source, event, target], (way, element)) in automaton.transitions.iter().zip(ways) {
            let place = Place { file: element.file.number, line: element.line };
            let edge = Edge { place, ..Edge::plain(source, labels[event as usize], target) };
            by_event.entry(edge.event).or_default().push(Taken { slot, edge, way, element });
        }
        let skeleton: Automaton =
            automaton.build(&labels).expect("the reader checked every number");
        parts.components.push(Component::new(
            &automaton.name,
            automaton.kind.expect("it has one"),
            skeleton,
        ));
        parts.also_start_at(slot, &automaton.also_initial);
    }
    parts.names = labeller.into_names();

    let mut edges = vec![Vec::new(); parts.components.len()];
    for (event, mut taken) in by_event {
        give_one_writer(&parts, event, &mut taken)?;
        if !event.is_controllable() {
            doubt_overflows(&mut parts, event, &taken);
        }
        for Taken { slot, edge, way, .. } in taken {
            let guard = match parts.components[slot].is_plant() || event.is_controllable() {
                true => parts.exprs.and([way.guard, way.fits]),
                false => way.guard,
            };
            if !way.open.is_empty()
                && parts.open_updates.last().is_none_or(|last| last.0 != edge.place)
            {
                let primed = way.open.iter().map(|&slot| format!("`{}'`", parts.slot_name(slot)));
                parts.open_updates.push((edge.place, Vec::from_iter(primed).join(" and ")));
            }
            edges[slot].push(Edge { guard, updates: way.updates, ..edge });
        }
    }
    for (component, edges) in parts.components.iter_mut().zip(edges) {
        let with_edges =
            Component::with_edges(component.name(), component.role(), component.automaton(), edges);
        *component = with_edges.with_conditions(component.initial_condition(), Expr::TRUE);
    }
    Ok(Model::of_draft(parts, true))
}

/// Adds what a variable says of initial, marked and forbidden states.
fn declare(
    parts: &mut Draft,
    terms: &mut Terms,
    variable: &Member,
    notes: &mut Vec<Note>,
) -> Read<()> {
    let Member { name, element, scope } = variable;
    for initial in element.inside("VariableInitial") {
        parts.initial.push(terms.truth(initial, scope)?);
    }
    let mut marked = Vec::new();
    for marking in element.children.iter().filter(|child| child.tag == "VariableMarking") {
        let [proposition, predicate] = marking.operands()?;
        let predicate = terms.truth(predicate, scope)?;
        match &*terms.name(proposition, scope)? {
            ACCEPTING => marked.push(predicate),
            FORBIDDEN => {
                let (name, holds) =
                    (format!("the forbidden values of {name}"), terms.exprs.not(predicate));
                parts.invariants.push(Invariant::new(name, Kind::Specification, None, holds));
            }
            other => warn_of_proposition(notes, other),
        }
    }
    parts.marked.extend((!marked.is_empty()).then(|| terms.exprs.or(marked)));
    Ok(())
}

/// Leaves each variable that `event` assigns to one component, on all its edges.
fn give_one_writer(parts: &Draft, event: Event, taken: &mut [Taken]) -> Read<()> {
    let value = |one: &Taken, variable: u32| {
        one.way.updates.iter().find(|update| update.0 == variable).map(|update| update.1)
    };
    let assigned =
        BTreeSet::from_iter(taken.iter().flat_map(|one| &one.way.updates).map(|update| update.0));
    for variable in assigned {
        let (event, name) = (parts.event_name(event), parts.slot_name(variable as usize));
        let assigning = || taken.iter().filter(|one| value(one, variable).is_some());
        let first = assigning().next().expect("it is assigned");
        let (writer, constant) = (
            first.slot,
            value(first, variable).filter(|&value| parts.exprs.as_constant(value).is_some()),
        );
        if let Some(silent) =
            taken.iter().find(|one| one.slot == writer && value(one, variable).is_none())
        {
            return silent.element.refuse(format_args!("event `{event}` assigns `{name}` on one edge and not on this one, where versions of Supremica differ"));
        }
        if let Some(second) = assigning().find(|one| one.slot != writer)
            && assigning().any(|one| value(one, variable) != constant)
        {
            return second
                .element
                .refuse(format_args!("two components assign `{name}` on event `{event}`"));
        }
        for other in taken.iter_mut().filter(|one| one.slot != writer) {
            other.way.updates =
                other.way.updates.iter().copied().filter(|update| update.0 != variable).collect();
        }
    }
    Ok(())
}

/// An uncontrollable action out of range is read as one that cannot happen. It might as well be a
/// fault that the supervisor must prevent, so the model is refused if that makes a difference.
fn doubt_overflows(parts: &mut Draft, event: Event, taken: &[Taken]) {
    let enabled = |parts: &mut Draft, one: &Taken| {
        let is_there = parts.has(one.slot, one.edge.source);
        parts.exprs.and([is_there, one.way.guard])
    };
    if taken.iter().all(|one| one.way.fits == Expr::TRUE) {
        return;
    }
    let has_it = |&slot: &usize| {
        let component = &parts.components[slot];
        component.is_plant() && component.automaton().declared_alphabet().contains(&event)
    };
    let mut offered = Vec::new();
    for plant in Vec::from_iter((0..parts.components.len()).filter(has_it)) {
        let ways: Vec<Expr> =
            taken.iter().filter(|one| one.slot == plant).map(|one| enabled(parts, one)).collect();
        offered.push(parts.exprs.or(ways));
    }
    let offered = parts.exprs.and(offered);
    for one in taken.iter().filter(|one| one.way.fits != Expr::TRUE) {
        let (is_enabled, overflows) = (enabled(parts, one), parts.exprs.not(one.way.fits));
        let cause = format!(
            "{}unsupported: the uncontrollable event {} can take a variable out of its range, and the supervisor depends on whether that is impossible or a fault; give the edge a guard",
            parts.locate(one.edge.place),
            parts.event_name(event),
        );
        parts.undefined_states.push((parts.exprs.and([offered, is_enabled, overflows]), cause));
        if !parts.components[one.slot].is_plant() {
            let (name, holds) =
                ("the range of a variable".into(), parts.exprs.implies(is_enabled, one.way.fits));
            parts.invariants.push(Invariant::new(name, Kind::Plant, Some(event), holds));
        }
    }
}
