//! The variables of the function block and of the program, for both Structured Text and its XML.

use crate::binding::Signal;
use crate::machine::Machine;
use crate::scan::{Cause, Scan};
use serde::Serialize;
use std::fmt::Display;

#[derive(Default, Serialize)]
struct Declared {
    name: String,
    of: String,
    initial: Option<String>,
    address: Option<String>,
    comment: String,
}

#[derive(Serialize)]
pub(crate) struct Section {
    /// Its keyword, and its element in XML.
    keyword: &'static str,
    element: &'static str,
    variables: Vec<Declared>,
}

fn declared(name: impl Into<String>, of: &str, comment: &str) -> Declared {
    Declared { name: name.into(), of: of.into(), comment: comment.into(), ..Declared::default() }
}

fn truth(value: bool) -> Option<String> {
    Some(if value { "TRUE" } else { "FALSE" }.into())
}

fn sections(
    inputs: Vec<Declared>,
    outputs: Vec<Declared>,
    locals: Vec<Vec<Declared>>,
) -> Vec<Section> {
    let own = locals.into_iter().map(|variables| ("VAR", "localVars", variables));
    let all = [("VAR_INPUT", "inputVars", inputs), ("VAR_OUTPUT", "outputVars", outputs)]
        .into_iter()
        .chain(own);
    all.filter(|(.., variables)| !variables.is_empty())
        .map(|(keyword, element, variables)| Section { keyword, element, variables })
        .collect()
}

fn integer(machine: &Machine) -> &'static str {
    match machine.bits {
        16 => "INT",
        32 => "DINT",
        _ => "LINT",
    }
}

pub(crate) fn of_block(machine: &Machine) -> Vec<Section> {
    let integer = integer(machine);
    let inputs = vec![
        declared("i_event", integer, "the number of an event"),
        declared("i_take", "BOOL", "take it if it is enabled, or else only ask"),
        declared("i_reset", "BOOL", "go to the initial state instead"),
    ];
    let mut outputs = vec![
        declared("q_enabled", "BOOL", "the event was enabled"),
        Declared {
            initial: truth(machine.starts_marked),
            ..declared("q_marked", "BOOL", "the state is a marker state")
        },
    ];
    for (number, &(_, holds)) in machine.tests.iter().enumerate() {
        let test = declared(format!("q_test_{number}"), "BOOL", "the condition of an output holds");
        outputs.push(Declared { initial: truth(holds), ..test });
    }
    let mut locals = Vec::new();
    for field in &machine.fields {
        outputs.push(Declared {
            initial: Some(field.initial.to_string()),
            ..declared(format!("s_{}", field.identifier), integer, &field.comment)
        });
        locals.push(declared(format!("n_{}", field.identifier), integer, ""));
    }
    let temporaries = machine
        .steps
        .iter()
        .chain([&machine.marking])
        .chain(machine.tests.iter().map(|(test, _)| test))
        .flat_map(|step| step.before.iter().chain(&step.after));
    let temporaries =
        indexmap::IndexSet::<_>::from_iter(temporaries.map(|one| (&one.name, one.is_truth)));
    locals.extend(
        temporaries
            .into_iter()
            .map(|(name, is_truth)| declared(name, if is_truth { "BOOL" } else { integer }, "")),
    );
    sections(inputs, outputs, vec![locals])
}

pub(crate) fn of_program(machine: &Machine, scan: &Scan, block: &str) -> Vec<Section> {
    let wired = |name: String, signal: &Signal, comment: &str| Declared {
        address: signal.address.clone(),
        ..declared(name, "BOOL", comment)
    };
    let inputs = scan
        .inputs
        .iter()
        .map(|one| wired(format!("in_{}", one.identifier), &one.input.signal, &one.comment));
    let outputs = scan
        .outputs
        .iter()
        .map(|one| wired(format!("out_{}", one.identifier), &one.signal, &one.comment));
    let (inputs, mut located): (Vec<_>, Vec<_>) = inputs.partition(|one| one.address.is_none());
    let (mut outputs, more): (Vec<_>, Vec<_>) = outputs.partition(|one| one.address.is_none());
    located.extend(more);
    outputs.extend([
        declared("fault", "BOOL", "an event was raised that the model holds impossible"),
        declared("last_event", integer(machine), "the number of the last such event, or -1"),
    ]);
    sections(inputs, outputs, vec![located, locals_of_program(scan, block)])
}

fn locals_of_program(scan: &Scan, block: &str) -> Vec<Declared> {
    let mut locals = vec![
        declared("system", block, ""),
        declared("running", "BOOL", "clear it for a reset"),
        declared("sampled", "BOOL", "the inputs have been read before"),
        declared("held", "BOOL", "the reset input is on"),
        declared("fired", "BOOL", ""),
        declared("pass", "DINT", ""),
    ];
    let mut add = |all: &[(&str, &str)], suffix: &dyn Display| {
        locals
            .extend(all.iter().map(|(prefix, of)| declared(format!("{prefix}_{suffix}"), of, "")));
    };
    for (number, one) in scan.inputs.iter().enumerate() {
        add(&[("now", "BOOL"), ("was", "BOOL")], &one.identifier);
        if one.input.debounce_ms > 0 {
            add(&[("bouncing", "BOOL"), ("settling", "TON"), ("changed", "TIME")], &number);
        }
    }
    scan.outputs.iter().for_each(|one| add(&[("set", "BOOL")], &one.identifier));
    for event in &scan.raised {
        add(&[("raised", "BOOL")], &event.number);
        if matches!(event.cause, Cause::Delay { .. }) {
            add(&[("armed", "BOOL"), ("timer", "TON"), ("since", "TIME")], &event.number);
        }
    }
    locals
}
