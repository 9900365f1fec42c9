//! The report of a call: its result, and what it found out besides.

use crate::report::{Report, Summary, labels, size};
use serde_json::json;
use tctkit_automata::{ControlData, EventNames};
use tctkit_files::{Value, words};
use tctkit_folder::internal::Procedure;
use tctkit_folder::{Finding, evidence};
use tctkit_synthesis::{Isomorphism, Requirement};

/// The report of one of TCT's procedures.
#[non_exhaustive]
pub struct Called {
    /// Its first result. A test has none.
    pub value: Option<Value>,
    /// What it found out besides.
    pub finding: Finding,
    pub(super) procedure: Procedure,
    pub(super) names: EventNames,
}

impl Report for Called {
    fn tell(&self, summary: &mut Summary) {
        let title = match self.procedure {
            Procedure::Supcon => "supervisor".into(),
            Procedure::Supreduce => "reduced supervisor".into(),
            Procedure::Recode => "bfs".into(),
            Procedure::Supsqc => "supqc".into(),
            other => other.name().to_lowercase(),
        };
        match &self.value {
            Some(Value::Automaton(result)) => summary.size(title, size(result)),
            Some(Value::ControlData(data)) => tell_control_data(summary, data, Some(&self.names)),
            None => {}
        }
        let question = match self.finding {
            Finding::Isomorphism(_) => Some(["isomorphic", "not isomorphic"]),
            Finding::Conflict(_) => Some(["nonconflicting", "conflicting"]),
            Finding::Observability(_) => Some(["observable", "not observable"]),
            _ => None,
        };
        if let Some([yes, no]) = question {
            summary.set(yes, self.is_yes());
            summary.say(if self.is_yes() { yes } else { no });
        }
        self.finding.explain(&self.names).into_iter().for_each(|text| summary.say(text));
        if let Some(witness) = self.finding.witness() {
            summary.set("witness", labels(&witness));
        }
        tell_details(summary, &self.finding, &self.names);
    }

    fn is_yes(&self) -> bool {
        self.finding.verdict().unwrap_or(true)
    }
}

/// Tells the verdict and the counts. Given the `names` of the events, it also tells the rows.
pub(crate) fn tell_control_data(
    summary: &mut Summary,
    data: &ControlData,
    names: Option<&EventNames>,
) {
    let verdict = if data.is_controllable() { "controllable" } else { "not controllable" };
    let events = words::count(data.disablements().len(), "disablement");
    let states = words::count(data.rows().count(), "state");
    summary.say(format_args!("{verdict}: {events} at {states}"));
    summary.set("controllable", data.is_controllable());
    summary.set("disablements", data.disablements().len());
    let Some(names) = names else { return };
    let mut rows = Vec::new();
    for (state, events) in data.rows() {
        if summary.is_talking() {
            summary.say(evidence::control_row(state, &events, names));
        } else {
            rows.push(json!({"state": state.index(), "events": labels(&events)}));
        }
    }
    summary.set("disabled", rows);
}

fn tell_details(summary: &mut Summary, finding: &Finding, names: &EventNames) {
    match finding {
        Finding::Blocked(blocked) => summary.set("blocked", labels(blocked)),
        Finding::Emptied(requirement) => {
            let cause = match requirement {
                Requirement::Marking => "marking",
                Requirement::Controllability(_) => "controllability",
                Requirement::Normality => "normality",
                Requirement::Observability => "observability",
                _ => "both",
            };
            summary.set("emptied_by", cause);
        }
        Finding::LowerBound(bound) => {
            summary.say(format_args!("lower bound (slb): {}", words::count(bound, "state")));
            summary.set("lower_bound", *bound);
        }
        Finding::Cells(cells) => {
            summary.set("cells", Vec::from_iter(cells.iter().map(|cell| cell.index())))
        }
        Finding::Image(image) => {
            let all = Vec::from_iter(image.iter().map(|&event| words::event(event, names)));
            let all = if all.is_empty() { "none".into() } else { all.join(", ") };
            summary.say(format_args!("image events: {all}"));
            summary.set("image", labels(image));
        }
        Finding::NewOutputs(outputs) => {
            summary.say(format_args!("new outputs: {}", words::some(outputs)));
            summary.set("outputs", outputs.clone());
        }
        Finding::Isomorphism(Isomorphism::Found(partners)) => {
            let moved =
                partners.iter().enumerate().filter(|(state, other)| *state != other.index());
            let moved = words::some(moved.map(|(state, other)| format!("{state}:{other}")));
            summary.say(format_args!("renumbered states: {moved}"));
        }
        Finding::Isomorphism(Isomorphism::Split(other, _)) => {
            summary.set("other_witness", labels(other))
        }
        Finding::Observability(found) => {
            if let Some(confusion) = &found.confusion {
                summary.set("lookalike", labels(&confusion.allowing));
                summary.set("event", confusion.event.map(|event| event.label()));
            }
        }
        _ => {}
    }
}
