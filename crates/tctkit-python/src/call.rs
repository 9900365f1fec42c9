//! From Python's arguments to a call, and from its outcome back.

use crate::des::{Des, borrowed, events, labels, shared};
use crate::failure::{Failure, Result};
use crate::names::Names;
use crate::worker::{self, Limits};
use pyo3::prelude::*;
use std::sync::Arc;
use tctkit::automata::{Automaton, ControlData, Event, EventNames, StateId};
use tctkit::folder::internal::Procedure;
use tctkit::folder::{Call, Finding, Projection, Value};
use tctkit::jobs::{AutomataCompared, Report};
use tctkit::synthesis::{Isomorphism, NewOutputs, Numbering, Strength, Vocalization};

/// The package's `Arguments`. Each procedure takes what it needs.
#[derive(FromPyObject)]
pub struct Arguments {
    /// The events to add, the null events or the forcible ones.
    events: Option<Vec<u16>>,
    /// The image events, or the preemptible ones.
    others: Option<Vec<u16>>,
    timeout: u16,
    event_pairs: Vec<(u16, u16)>,
    state_pairs: Vec<(u64, u64)>,
    outputs: Vec<(Option<u64>, u16, u16)>,
    /// Breadth-first numbering, several new outputs, or only some of the agents.
    option: bool,
}

impl Arguments {
    fn call(&self, procedure: Procedure) -> Result<Call> {
        let list = |labels: &Option<Vec<u16>>| events(labels.as_deref().unwrap_or_default());
        let projection = match (&self.events, &self.others) {
            (Some(null), _) => Projection::Null(events(null)),
            (_, Some(image)) => Projection::Image(events(image)),
            _ => Projection::Declared,
        };
        let state_pair = |&(first, second)| Ok((StateId::new(first)?, StateId::new(second)?));
        let vocalization = |&(source, event, output): &(Option<u64>, u16, u16)| {
            Ok(Vocalization {
                source: source.map(StateId::new).transpose()?,
                event: event.into(),
                output,
            })
        };
        Ok(match procedure {
            Procedure::Create | Procedure::Edit => {
                return Err(Failure::model("an Automaton is built from lists"));
            }
            Procedure::Selfloop => Call::Selfloop(list(&self.events)),
            Procedure::Trim => Call::Trim,
            Procedure::Sync => Call::Sync,
            Procedure::Meet => Call::Meet,
            Procedure::Supcon => {
                Call::Supcon(if self.option { Numbering::BreadthFirst } else { Numbering::Tct })
            }
            Procedure::Mutex => {
                Call::Mutex(self.state_pairs.iter().map(state_pair).collect::<Result<_>>()?)
            }
            Procedure::Condat => Call::Condat,
            Procedure::Supreduce => Call::Supreduce,
            Procedure::Localize if self.option => Call::LocalizeSome,
            Procedure::Localize => Call::Localize,
            Procedure::Minstate => Call::Minstate,
            Procedure::Complement => Call::Complement(list(&self.events)),
            Procedure::Project => Call::Project(projection),
            Procedure::Relabel => Call::Relabel(
                self.event_pairs.iter().map(|&(old, new)| (old.into(), new.into())).collect(),
            ),
            Procedure::Allevents => Call::Allevents(list(&self.events)),
            Procedure::Recode => Call::Recode,
            Procedure::Isomorph => Call::Isomorph,
            Procedure::Nonconflict => Call::Nonconflict,
            Procedure::ControlEqu => Call::ControlEqu,
            Procedure::Supnorm => Call::Supnorm(projection),
            Procedure::Supscop => Call::Supscop(projection),
            Procedure::Suprobs => Call::Suprobs(projection),
            Procedure::Supconrobs => Call::Supconrobs(projection),
            Procedure::Obs => Call::Observ(projection, Strength::Plain),
            Procedure::Sobs => Call::Observ(projection, Strength::Strong),
            Procedure::Uncertmod => Call::Uncertmod(projection),
            Procedure::Supqc => Call::Supqc(projection, Strength::Plain),
            Procedure::Supsqc => Call::Supqc(projection, Strength::Strong),
            Procedure::Natobs => Call::Natobs(projection),
            Procedure::Vocalize => {
                Call::Vocalize(self.outputs.iter().map(vocalization).collect::<Result<_>>()?)
            }
            Procedure::Outconsis => Call::Outconsis,
            Procedure::Hiconsis => {
                Call::Hiconsis(if self.option { NewOutputs::Multiple } else { NewOutputs::Single })
            }
            Procedure::Higen => Call::Higen,
            Procedure::Force => Call::Force {
                forcible: list(&self.events),
                preemptible: list(&self.others),
                timeout: self.timeout.into(),
            },
        })
    }
}

/// What a call found, in plain values.
#[pyclass(frozen, get_all, module = "tctkit._native")]
#[derive(Default)]
pub struct Found {
    pub verdict: Option<bool>,
    pub witness: Option<Vec<u32>>,
    pub explanation: Option<String>,
    pub lookalike: Option<Vec<u32>>,
    pub event: Option<u32>,
    /// The JSON of its job, if it has one.
    pub report: Option<String>,
    pub disabled: Vec<(usize, u32)>,
}

impl Found {
    /// The answer of a job that asks a question.
    pub fn answering(
        report: &impl Report,
        witness: Option<&[Event]>,
        explanation: Option<String>,
    ) -> Found {
        let (verdict, report) = (Some(report.is_yes()), Some(report.json()));
        Found { verdict, witness: witness.map(labels), explanation, report, ..Found::default() }
    }

    pub fn of(finding: &Finding, names: &EventNames) -> Found {
        let (lookalike, event) = match finding {
            Finding::Observability(found) => {
                found.confusion.as_ref().map(|found| (&found.allowing, found.event)).unzip()
            }
            Finding::Isomorphism(Isomorphism::Split(other, _)) => (Some(other), None),
            _ => (None, None),
        };
        Found {
            verdict: finding.verdict(),
            witness: finding.witness().map(|string| labels(&string)),
            explanation: finding.explain(names),
            lookalike: lookalike.map(|string| labels(string)),
            event: event.flatten().map(Event::label),
            ..Found::default()
        }
    }
}

pub fn disablements(data: &ControlData) -> Vec<(usize, u32)> {
    data.disablements().iter().map(|(state, event)| (state.index(), event.label())).collect()
}

/// Runs the procedure of this name in TCT's notation.
#[pyfunction]
pub fn call(
    py: Python<'_>,
    procedure: &str,
    operands: Vec<PyRef<Des>>,
    arguments: Arguments,
    names: &Names,
    limits: Limits,
) -> PyResult<(Vec<Des>, Found)> {
    let procedure = Procedure::named(procedure).map_err(Failure::from)?;
    let (call, operands, all_names) =
        (arguments.call(procedure)?, shared(&operands), names.clone());
    worker::run(py, &limits, move |context| {
        let (operands, names) = (borrowed(&operands), &*all_names.0);
        let outcome = call.run(&operands, &context.budget).map_err(|error| {
            match error.unfit_operand(&operands, names) {
                Some((at, cause)) => Failure::model(format_args!("operand {} {cause}", at + 1)),
                None => error.into(),
            }
        })?;
        let mut found = Found::of(&outcome.finding, names);
        call.cautions(&operands).iter().for_each(|caution| context.warn(caution.text(names)));
        let mut models = Vec::new();
        for value in outcome.values {
            match value {
                Value::Automaton(automaton) if procedure.keeps_events() => {
                    models.push(Des::from(automaton).named(&all_names))
                }
                Value::Automaton(automaton) => models.push(automaton.into()),
                Value::ControlData(data) => found.disabled = disablements(&data),
            }
        }
        Ok((models, found))
    })
}

/// The strongest verdict on two automata, perhaps under a plant that comes third.
#[pyfunction]
pub fn compare(
    py: Python<'_>,
    first: &Des,
    second: &Des,
    plant: Option<&Des>,
    names: &Names,
    limits: Limits,
) -> PyResult<(String, Found)> {
    let [first, second] = [first, second].map(|model| Arc::clone(&model.0));
    let plant: Option<Arc<Automaton>> = plant.map(|model| Arc::clone(&model.0));
    let names = Arc::clone(&names.0);
    worker::run(py, &limits, move |context| {
        let sides = [("the first", &*first), ("the second", &*second)];
        let compared = AutomataCompared::new(context, sides, plant.as_deref(), &names)?;
        let witness = compared.comparison.difference.as_ref().map(|found| &*found.witness);
        let found = Found::answering(&compared, witness, compared.explanation());
        Ok((compared.comparison.verdict.to_string(), found))
    })
}

/// The names of all procedures.
#[pyfunction]
pub fn procedures() -> Vec<&'static str> {
    Procedure::ALL.iter().map(|procedure| procedure.name()).collect()
}
