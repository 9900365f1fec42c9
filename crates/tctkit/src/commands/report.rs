//! Results and findings, as a summary and as JSON.

use crate::context::Context;
use crate::failure::Result;
use crate::files::{Destination, Item};
use crate::{console, describe};
use serde_json::json;
use tctkit_automata::{Automaton, ControlData};
use tctkit_folder::Finding;
use tctkit_synthesis::{Isomorphism, Requirement};

/// Writes a result, if asked to, and reports its size.
pub fn automaton(
    context: &mut Context,
    title: &str,
    result: &Automaton,
    destination: Option<&Destination>,
) -> Result<()> {
    context.save(destination.map(|to| (to, Item::Automaton(result))).as_slice())?;
    context.size(title, result.state_count(), result.transition_count());
    Ok(())
}

/// Reports the verdict, the counts and, if `with_rows`, the table.
pub fn control_data(context: &mut Context, data: &ControlData, with_rows: bool) {
    let verdict = if data.is_controllable() { "controllable" } else { "not controllable" };
    let (events, states) = (
        describe::count(data.disablements().len(), "disablement"),
        describe::count(data.rows().count(), "state"),
    );
    context.say(format_args!("{verdict}: {events} at {states}"));
    context.set("controllable", data.is_controllable());
    context.set("disablements", data.disablements().len());
    if with_rows && context.is_talking() {
        data.rows().for_each(|(state, events)| {
            context.say(describe::control_row(state, &events, &context.names))
        });
    } else if with_rows {
        let rows = data.rows().map(
            |(state, events)| json!({"state": state.index(), "events": describe::labels(&events)}),
        );
        context.set("disabled", rows.collect::<Vec<_>>());
    }
}

fn verdict(context: &mut Context, key: &str, [yes, no]: [&str; 2], finding: &Finding) {
    let holds = finding.verdict() == Some(true);
    context.set(key, holds);
    context.say(if holds { yes } else { no });
}

pub fn finding(context: &mut Context, finding: &Finding) {
    match finding {
        Finding::Isomorphism(_) => {
            verdict(context, "isomorphic", ["isomorphic", "not isomorphic"], finding)
        }
        Finding::Conflict(_) => {
            verdict(context, "nonconflicting", ["nonconflicting", "conflicting"], finding)
        }
        Finding::Observability(_) => {
            verdict(context, "observable", ["observable", "not observable"], finding)
        }
        _ => {}
    }
    if let Some(explanation) = finding.explain(&context.names) {
        context.say(explanation);
    }
    if let Some(witness) = finding.witness() {
        context.set("witness", describe::labels(&witness));
    }
    details(context, finding);
}

fn details(context: &mut Context, finding: &Finding) {
    match finding {
        Finding::Blocked(blocked) => {
            if !blocked.is_empty() {
                let blocked = describe::events(blocked, &context.names);
                console::warn(format_args!(
                    "blocked events, which an operand has and the product never does: {blocked}"
                ));
            }
            context.set("blocked", describe::labels(blocked));
        }
        Finding::Emptied(requirement) => context.set(
            "emptied_by",
            match requirement {
                Requirement::Marking => "marking",
                Requirement::Controllability(_) => "controllability",
                Requirement::Normality => "normality",
                Requirement::Observability => "observability",
                _ => "both",
            },
        ),
        Finding::LowerBound(bound) => {
            context.say(format_args!("lower bound (slb): {}", describe::count(bound, "state")));
            context.set("lower_bound", *bound);
        }
        Finding::Cells(cells) => {
            context.set("cells", cells.iter().map(|cell| cell.index()).collect::<Vec<_>>())
        }
        Finding::Image(image) => {
            let all: Vec<String> =
                image.iter().map(|&event| describe::event(event, &context.names)).collect();
            context.say(format_args!(
                "image events: {}",
                if all.is_empty() { "none".into() } else { all.join(", ") }
            ));
            context.set("image", describe::labels(image));
        }
        Finding::NewOutputs(outputs) => {
            context.say(format_args!("new outputs: {}", describe::some(outputs)));
            context.set("outputs", outputs.clone());
        }
        Finding::Isomorphism(Isomorphism::Found(partners)) => {
            let moved =
                partners.iter().enumerate().filter(|(state, partner)| *state != partner.index());
            context.say(format_args!(
                "renumbered states: {}",
                describe::some(moved.map(|(state, partner)| format!("{state}:{partner}")))
            ));
        }
        Finding::Isomorphism(Isomorphism::Split(other, _)) => {
            context.set("other_witness", describe::labels(other))
        }
        Finding::Observability(found) => {
            if let Some(confusion) = &found.confusion {
                context.set("lookalike", describe::labels(&confusion.allowing));
                context.set("event", confusion.event.map(|event| event.label()));
            }
        }
        _ => {}
    }
}
