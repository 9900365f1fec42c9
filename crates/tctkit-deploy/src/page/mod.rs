//! A simulator in one web page. Its script is in `page/`, and takes the model as JSON.

mod drawing;
mod svg;

pub use drawing::Drawings;

use crate::Error;
use crate::spelling::markup;
use serde_json::{Value, json};
use std::collections::HashMap;
use tctkit_automata::Kind;
use tctkit_formats::Picture;
use tctkit_formats::guards::GuardsFile;
use tctkit_models::internal::{Domain, Edge, Expr, Exprs, Node, Part, Party, Rule};
use tctkit_models::{ClosedLoop, Component, Model};

/// A component with more states or edges is not drawn.
const MAX_STATES: usize = 40;
const MAX_EDGES: usize = 200;
const LONGEST_GUARD: usize = 4000;

/// Each uses only those before it.
const SCRIPTS: [&str; 7] = [
    include_str!("../../page/stepper.js"),
    include_str!("../../page/reasons.js"),
    include_str!("../../page/elements.js"),
    include_str!("../../page/formulas.js"),
    include_str!("../../page/drawing.js"),
    include_str!("../../page/cards.js"),
    include_str!("../../page/view.js"),
];

/// One file of HTML that simulates `system`, and needs nothing else.
///
/// # Errors
///
/// The system has no initial state.
pub fn page(system: &ClosedLoop, title: &str) -> Result<String, Error> {
    page_with_drawings(system, title, &Drawings::default())
}

/// [`page`] with the `drawings` of the plant, which then follow the state.
///
/// # Errors
///
/// The system has no initial state.
pub fn page_with_drawings(
    system: &ClosedLoop,
    title: &str,
    drawings: &Drawings,
) -> Result<String, Error> {
    let (model, start) = (system.normalized(), system.initial_state(0).ok_or(Error::NoStart)?);
    let (parts, rules) = (model.parts(), model.rules());
    let words = system.guards().map(|guards| GuardsFile::of_model(model, guards.clone(), false));
    let conditions = words.iter().flat_map(|file| file.conditions(LONGEST_GUARD));
    let conditions: HashMap<_, _> = conditions
        .map(|(event, text, is_whole)| (event, if is_whole { text } else { text + " ..." }))
        .collect();
    let rule = |rule: &Rule| {
        json!({
            "name": parts.event_name(rule.event),
            "controllable": rule.event.is_controllable(),
            "input": rule.parties.iter().any(|one| one.members.iter().any(|&slot| parts.variable(slot).is_some())),
            "parties": Vec::from_iter(rule.parties.iter().map(|one| party(one, system.model()))),
            "needs": rule.needs,
            "kept": Vec::from_iter(rule.kept.iter().map(|&(at, part)| [at, part.index()])),
            "condition": conditions.get(&rule.event).map_or("", String::as_str),
        })
    };
    let invariants = parts.invariants.iter().enumerate().map(|(at, one)| {
        let role = match system.origin(at) {
            _ if one.is_guard => "guard",
            Kind::Plant => "plant",
            _ => "requirement",
        };
        json!({"name": one.name, "role": role, "holds": one.holds.index()})
    });
    let marked = model
        .components()
        .iter()
        .map(|one| one.marker_condition())
        .chain(parts.marked.iter().copied());
    let data = json!({
        "slots": Vec::from_iter((0..parts.slot_count()).map(|at| slot(system.model(), at))),
        "exprs": expressions(&rules.exprs),
        "rules": Vec::from_iter(rules.all.iter().map(rule)),
        "invariants": Vec::from_iter(invariants),
        "marked": Vec::from_iter(marked.map(Expr::index)),
        "start": start,
        "drawings": drawings.pictures,
        "drawn": {"exprs": expressions(&drawings.exprs), "slots": drawings.slots},
        "remarks": drawings.warnings,
    });
    // The user's text goes in last and only once, so nothing in it is taken for a placeholder.
    let frame = include_str!("../../page/page.html")
        .replace("/* STYLE */", include_str!("../../page/page.css"))
        .replace("/* SCRIPT */", &SCRIPTS.join("\n"));
    let (head, tail) = frame.split_once("\"DATA\"").expect("the frame has a place for it");
    Ok([&head.replace("TITLE", &markup(title)), &data.to_string().replace('<', "\\u003c"), tail]
        .concat())
}

/// A `party` of the normalized model, with the role that it has in the user's `model`.
fn party(party: &Party, model: &Model) -> Value {
    let is_plant = party.owner.is_none_or(|owner| model.components()[owner].is_plant());
    let actions = party.actions.iter().map(|one| {
        json!([
            one.source,
            one.target,
            one.guard.index(),
            Vec::from_iter(one.updates.iter().map(|&(slot, value)| (slot, value.index())))
        ])
    });
    json!({"owner": party.owner, "members": party.members, "plant": is_plant, "actions": Vec::from_iter(actions)})
}

fn expressions(exprs: &Exprs) -> Value {
    exprs.nodes().map(expression).collect()
}

fn expression(node: &Node) -> Value {
    let operands = Vec::from_iter(node.operands().iter().map(|one| one.index() as i64));
    match *node {
        Node::Const(value) => json!(["Const", [value]]),
        Node::Slot(slot, [least, _]) => json!(["Slot", [slot, least]]),
        Node::Received(_) => json!(["Const", [0]]),
        Node::Not(_) => json!(["Not", operands]),
        Node::And(_) => json!(["And", operands]),
        Node::Or(_) => json!(["Or", operands]),
        Node::Binary(op, _) => json!([format!("{op:?}"), operands]),
        Node::If(_) => json!(["If", operands]),
    }
}

fn slot(model: &Model, slot: usize) -> Value {
    let (parts, component) = (model.parts(), model.components().get(slot));
    let automaton = component.map(|one| one.automaton());
    // The script works out the value of an integer, since its range can be wide.
    let is_integer = parts.variable(slot).is_some_and(|one| matches!(one.domain(), Domain::Int(_)));
    let names = (0..parts.size(slot) as u32).map(|index| parts.value_name(slot, index));
    let picture = picture(model, slot);
    let edges = component.filter(|_| picture.is_some()).into_iter().flat_map(drawn_edges);
    let edge = |edge: Edge| {
        json!([edge.source, parts.event_name(edge.event), edge.target, edge.guard.index()])
    };
    json!({
        "name": parts.slot_name(slot),
        "role": component.map_or("variable", |one| one.role().name()),
        "least": parts.bounds(slot)[0],
        "size": parts.size(slot),
        "values": (!is_integer).then(|| Vec::from_iter(names)),
        "marked": automaton.map(|one| Vec::from_iter(one.marked_states().map(|state| state.index()))),
        "picture": picture,
        "edges": Vec::from_iter(edges.map(edge)),
    })
}

/// The edges of a component that are drawn.
fn drawn_edges(component: &Component) -> impl Iterator<Item = Edge> + '_ {
    component.edges().filter(|edge| edge.part != Part::Idle)
}

/// The script finds the states by their order, in which a marked one has two ellipses.
fn picture(model: &Model, slot: usize) -> Option<String> {
    let component = model.components().get(slot)?;
    if component.automaton().state_count() > MAX_STATES
        || drawn_edges(component).count() > MAX_EDGES
    {
        return None;
    }
    let picture = Picture::of_component(model, slot);
    // Each picture needs an arrowhead of its own, since one in a hidden picture is not drawn.
    Some(
        picture
            .to_svg()
            .replace("<marker id=\"head", &format!("<marker id=\"head{slot}"))
            .replace("\"url(#head", &format!("\"url(#head{slot}")),
    )
}
