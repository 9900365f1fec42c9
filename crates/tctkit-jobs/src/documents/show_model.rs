//! A model with variables, guards or invariants, for a person to read.

use crate::report::Summary;
use tctkit_automata::Kind;
use tctkit_files::words;
use tctkit_models::Model;
use tctkit_models::internal::{Domain, Expr, Part, Printer};

/// An expression with more operations is not written out.
const LONGEST: u64 = 2_000;

/// Says how much `model` has of each kind.
pub fn tell_size(summary: &mut Summary, title: &str, model: &Model) {
    let counts = [
        ("component", model.components().len()),
        ("variable", model.variables().len()),
        ("event", model.events().len()),
        ("invariant", model.parts().invariants.len()),
    ];
    counts.iter().for_each(|&(noun, count)| summary.set(&format!("{noun}s"), count));
    summary.say(format_args!(
        "{title}: {}",
        counts.map(|(noun, count)| words::count(count, noun)).join(", ")
    ));
}

fn role(kind: Kind) -> &'static str {
    if kind == Kind::Specification { "requirement" } else { kind.name() }
}

pub fn tell(summary: &mut Summary, title: &str, model: &Model) {
    summary.set("kind", "model");
    tell_size(summary, title, model);
    if !summary.is_talking() {
        return;
    }
    let (parts, printer) = (model.parts(), Printer::new(model.parts()));
    let is_long = |expr| parts.exprs.facts(expr).cost > LONGEST;
    let condition =
        |expr| if is_long(expr) { "(too long to show)".into() } else { printer.condition(expr) };
    for (kind, controllable) in [("controllable", true), ("uncontrollable", false)] {
        let events =
            model.events().into_iter().filter(|event| event.is_controllable() == controllable);
        summary.say(format_args!(
            "{kind} events: {}",
            words::some(events.map(|event| parts.event_name(event)))
        ));
    }
    for variable in model.variables() {
        let values = match variable.domain() {
            Domain::Int([least, greatest]) => format!("{least}..{greatest}"),
            _ => words::some(variable.values()),
        };
        summary.say(format_args!(
            "{} {}: {values}",
            if variable.is_input() { "input" } else { "variable" },
            variable.name()
        ));
    }

    for (slot, component) in model.components().iter().enumerate() {
        let name = |state: usize| parts.value_name(slot, state as u32);
        let automaton = component.automaton();
        summary.say(format_args!(
            "\n{} {}: {}",
            role(component.role()),
            component.name(),
            words::count(automaton.state_count(), "location")
        ));
        summary.say(format_args!(
            "  initial: {}",
            component.initial_condition().map_or_else(
                || words::some(automaton.states().take(1).map(|_| name(0))),
                condition
            )
        ));
        let also = Some(component.marker_condition()).filter(|&also| also != Expr::TRUE);
        let also = also.map_or(String::new(), |also| format!(", where {}", condition(also)));
        summary.say(format_args!(
            "  marked: {}{also}",
            words::some(automaton.marked_states().map(|state| name(state.index())))
        ));
        for edge in component.edges().filter(|edge| edge.part != Part::Idle) {
            let is_long =
                is_long(edge.guard) || edge.updates.iter().any(|&(_, value)| is_long(value));
            let rest = if is_long { " (too long to show)".into() } else { printer.edge(&edge) };
            let (source, target) = (name(edge.source as usize), name(edge.target as usize));
            summary.say(format_args!(
                "  {source}: {}{rest} -> {target}",
                parts.event_name(edge.event)
            ));
        }
    }

    let initial = parts.initial.iter().map(|&expr| format!("initial {}", condition(expr)));
    let marked = parts.marked.iter().map(|&expr| format!("marked {}", condition(expr)));
    let invariants = parts.invariants.iter().map(|one| {
        let needs =
            one.event.map_or(String::new(), |event| format!("{} needs ", parts.event_name(event)));
        format!("{} invariant {needs}{}", role(one.role), condition(one.holds))
    });
    let goals =
        parts.goals.iter().map(|goal| format!("requirement reachable {}", condition(goal.holds)));
    for (at, line) in initial.chain(marked).chain(invariants).chain(goals).enumerate() {
        summary.say(format_args!("{}{line}", if at == 0 { "\n" } else { "" }));
    }
}
