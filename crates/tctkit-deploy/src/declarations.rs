//! The variables of the function block and of the program, for both Structured Text and its XML.

use crate::machine::Machine;
use crate::scan::{Scan, Wire};
use serde::Serialize;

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
    let wired = |prefix: &str, wires: &[Wire]| -> (Vec<Declared>, Vec<Declared>) {
        let wire = |wire: &Wire| Declared {
            address: wire.signal.address.clone(),
            ..declared(format!("{prefix}_{}", wire.identifier), "BOOL", &wire.comment)
        };
        wires.iter().map(wire).partition(|one| one.address.is_none())
    };
    let ((inputs, mut located), (outputs, more)) =
        (wired("in", &scan.inputs), wired("out", &scan.outputs));
    located.extend(more);
    let mut locals = vec![
        declared("system", block, ""),
        declared("running", "BOOL", "clear it for a reset"),
        declared("fault", "BOOL", "an input came that the model holds impossible"),
        declared("last_event", integer(machine), "the number of the last such event, or -1"),
        declared("fired", "BOOL", ""),
        declared("pass", "INT", ""),
    ];
    for wire in &scan.inputs {
        locals.extend(
            ["now", "was"].map(|when| declared(format!("{when}_{}", wire.identifier), "BOOL", "")),
        );
    }
    locals.extend(
        scan.outputs.iter().map(|wire| declared(format!("set_{}", wire.identifier), "BOOL", "")),
    );
    for cue in &scan.raised {
        locals.push(declared(format!("raised_{}", cue.number), "BOOL", ""));
        let timing = [("armed", "BOOL"), ("timer", "TON"), ("since", "TIME")]
            .into_iter()
            .filter(|_| cue.kind == "delay");
        locals.extend(timing.map(|(name, of)| declared(format!("{name}_{}", cue.number), of, "")));
    }
    sections(inputs, outputs, vec![located, locals])
}
