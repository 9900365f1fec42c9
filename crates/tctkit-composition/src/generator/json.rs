//! The controller file.

use super::{Generator, Risk};
use crate::{Diagnostic, Mistake, Numbered};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};
use tctkit_automata::internal::Packing;

const FORMAT: &str = "tctkit-controller";
/// A controller that can fail has the later version, so that no earlier release takes it for a safe one.
const SAFE_VERSION: u64 = 1;
const VERSION: u64 = 2;

#[derive(Deserialize)]
struct File<'a> {
    complete: Option<bool>,
    behaviors: Vec<String>,
    #[serde(borrow)]
    states: Vec<&'a RawValue>,
    #[serde(borrow)]
    transitions: Vec<&'a RawValue>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct State<S> {
    target: S,
    behaviors: Vec<S>,
    #[serde(skip_serializing_if = "Option::is_none")]
    environment: Option<S>,
    #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
    constraints: Vec<S>,
    #[serde(skip_serializing_if = "Option::is_none")]
    safe: Option<bool>,
    #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
    unserved: Vec<(S, S)>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Transition {
    from: u32,
    action: String,
    behavior: String,
    to: u32,
}

fn write_list(
    out: &mut impl Write,
    key: &str,
    items: impl Iterator<Item = impl Serialize>,
) -> io::Result<()> {
    write!(out, ",\n  \"{key}\": [")?;
    for (at, item) in items.enumerate() {
        out.write_all(if at == 0 { "\n    " } else { ",\n    " }.as_bytes())?;
        serde_json::to_writer(&mut *out, &item)?;
    }
    write!(out, "\n  ]")
}

impl Generator {
    /// Writes the controller file, which is versioned JSON.
    ///
    /// # Errors
    ///
    /// Writing to the stream failed.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let out = &mut BufWriter::new(out);
        let behaviors = serde_json::json!(self.behaviors);
        let complete = if self.complete { "" } else { "\n  \"complete\": false," };
        let (version, can_fail) =
            if self.can_fail() { (VERSION, "\n  \"can_fail\": true,") } else { (SAFE_VERSION, "") };
        write!(
            out,
            "{{\n  \"format\": \"{FORMAT}\",\n  \"version\": {version},{complete}{can_fail}\n  \"behaviors\": {behaviors}"
        )?;
        let states = self.states().enumerate().map(|(number, state)| State {
            target: state.target,
            behaviors: state.behaviors,
            environment: state.environment,
            constraints: state.constraints,
            safe: (!self.is_safe(number)).then_some(false),
            unserved: self.unserved(number).collect(),
        });
        write_list(out, "states", states)?;
        write_list(out, "transitions", self.transitions())?;
        writeln!(out, "\n}}")?;
        out.flush()
    }

    /// Reads a controller file.
    ///
    /// # Errors
    ///
    /// The text is no controller file, or a broken one.
    pub fn from_json(text: &str) -> Result<Generator, Diagnostic> {
        Diagnostic::check_header(text, FORMAT, VERSION)?;
        let file: File = serde_json::from_str(text).map_err(Diagnostic::json)?;
        let at = |raw: &RawValue, mistake: Mistake| {
            mistake.at(text, raw.get().as_ptr() as usize - text.as_ptr() as usize)
        };
        let invalid = |raw, error: serde_json::Error| at(raw, Mistake::Syntax(error.to_string()));

        let (mut fields, mut values, mut shape) = (Vec::new(), Vec::new(), None);
        let mut risks = BTreeMap::new();
        for (number, &raw) in file.states.iter().enumerate() {
            let state: State<String> =
                serde_json::from_str(raw.get()).map_err(|error| invalid(raw, error))?;
            let own = (state.behaviors.len(), state.environment.is_some(), state.constraints.len());
            if *shape.get_or_insert((file.behaviors.len(), own.1, own.2)) != own {
                return Err(at(
                    raw,
                    Mistake::Expected(
                        "a state for each behavior, and the same keys in every state",
                    ),
                ));
            }
            if state.safe == Some(false) || !state.unserved.is_empty() {
                risks.insert(number, Risk { unserved: state.unserved });
            }
            let others = state.behaviors.into_iter().chain(state.constraints).map(Some);
            let names: Vec<_> =
                [Some(state.target), state.environment].into_iter().chain(others).collect();
            fields.resize(names.len(), Numbered::default());
            let number = |(name, field): (Option<String>, &mut Numbered<String>)| {
                name.map_or(0, |name| field.insert_full(name).0 as u32)
            };
            values.extend(names.into_iter().zip(&mut fields).map(number));
        }
        let packing = Packing::new(fields.iter().map(Numbered::len));
        let mut keys = vec![0; file.states.len() * packing.words()];
        for (key, values) in
            keys.chunks_mut(packing.words()).zip(values.chunks(fields.len().max(1)))
        {
            values.iter().enumerate().for_each(|(field, &value)| packing.set(key, field, value));
        }

        let (mut actions, mut transitions) = (Numbered::default(), Vec::new());
        for &raw in &file.transitions {
            let Transition { from, action, behavior, to } =
                serde_json::from_str(raw.get()).map_err(|error| invalid(raw, error))?;
            let position = file.behaviors.iter().position(|known| *known == behavior);
            let position = position
                .ok_or_else(|| at(raw, Mistake::unknown("behavior", &behavior, &file.behaviors)))?;
            if from.max(to) as usize >= file.states.len() {
                return Err(at(
                    raw,
                    Mistake::Expected("`from` and `to` below the number of states"),
                ));
            }
            transitions.push([from, actions.insert_full(action).0 as u32, position as u32, to]);
        }
        transitions.sort_by_key(|&[from, ..]| from);
        let fields = fields.into_iter().map(|field| field.into_iter().collect()).collect();
        Ok(Generator {
            behaviors: file.behaviors,
            constraints: Vec::new(),
            actions: actions.into_iter().collect(),
            fields,
            packing,
            keys,
            transitions,
            complete: file.complete.unwrap_or(true),
            risks,
        })
    }
}
