//! `show` for a model with variables, guards or invariants.

use crate::context::Context;
use crate::describe;
use tctkit_automata::Kind;
use tctkit_models::Model;
use tctkit_models::internal::{Domain, Expr, Part, Printer};

/// An expression with more operations is not written out.
const LONGEST: u64 = 2_000;

/// Says how much `model` has of each kind.
pub fn report_size(context: &mut Context, title: &str, model: &Model) {
    let counts = [
        ("component", model.components().len()),
        ("variable", model.variables().len()),
        ("event", model.events().len()),
        ("invariant", model.parts().invariants.len()),
    ];
    counts.iter().for_each(|&(noun, count)| context.set(&format!("{noun}s"), count));
    context.say(format_args!(
        "{title}: {}",
        counts.map(|(noun, count)| describe::count(count, noun)).join(", ")
    ));
}

fn role(kind: Kind) -> &'static str {
    if kind == Kind::Specification { "requirement" } else { kind.name() }
}

pub fn show(context: &mut Context, title: &str, model: &Model) {
    context.set("kind", "model");
    report_size(context, title, model);
    if !context.is_talking() {
        return;
    }
    let (parts, printer) = (model.parts(), Printer::new(model.parts()));
    let is_long = |expr| parts.exprs.facts(expr).cost > LONGEST;
    let condition =
        |expr| if is_long(expr) { "(too long to show)".into() } else { printer.condition(expr) };
    for (kind, controllable) in [("controllable", true), ("uncontrollable", false)] {
        let events =
            model.events().into_iter().filter(|event| event.is_controllable() == controllable);
        context.say(format_args!(
            "{kind} events: {}",
            describe::some(events.map(|event| parts.event_name(event)))
        ));
    }
    for variable in model.variables() {
        let values = match variable.domain() {
            Domain::Int([least, greatest]) => format!("{least}..{greatest}"),
            _ => describe::some(variable.values()),
        };
        context.say(format_args!(
            "{} {}: {values}",
            if variable.is_input() { "input" } else { "variable" },
            variable.name()
        ));
    }

    for (slot, component) in model.components().iter().enumerate() {
        let name = |state: usize| parts.value_name(slot, state as u32);
        let automaton = component.automaton();
        context.say(format_args!(
            "\n{} {}: {}",
            role(component.role()),
            component.name(),
            describe::count(automaton.state_count(), "location")
        ));
        context.say(format_args!(
            "  initial: {}",
            component.initial_condition().map_or_else(
                || describe::some(automaton.states().take(1).map(|_| name(0))),
                condition
            )
        ));
        let also = Some(component.marker_condition()).filter(|&also| also != Expr::TRUE);
        let also = also.map_or(String::new(), |also| format!(", where {}", condition(also)));
        context.say(format_args!(
            "  marked: {}{also}",
            describe::some(automaton.marked_states().map(|state| name(state.index())))
        ));
        for edge in component.edges().filter(|edge| edge.part != Part::Idle) {
            let is_long =
                is_long(edge.guard) || edge.updates.iter().any(|&(_, value)| is_long(value));
            let rest = if is_long { " (too long to show)".into() } else { printer.edge(&edge) };
            let (source, target) = (name(edge.source as usize), name(edge.target as usize));
            context.say(format_args!(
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
    for (at, line) in initial.chain(marked).chain(invariants).enumerate() {
        context.say(format_args!("{}{line}", if at == 0 { "\n" } else { "" }));
    }
}
