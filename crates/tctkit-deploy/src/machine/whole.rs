//! All fields and steps, and the types that they need.

use super::field::Field;
use super::step::{Builder, Step};
use crate::Error;
use crate::expressions::Language;
use crate::spelling::Identifiers;
use serde::Serialize;
use tctkit_models::ClosedLoop;
use tctkit_models::internal::Draft;

#[derive(Serialize)]
pub(crate) struct Machine {
    pub fields: Vec<Field>,
    pub steps: Vec<Step>,
    /// Its `needs` hold in a marker state.
    pub marking: Step,
    pub starts_marked: bool,
    /// The bits of the type in which all is computed, and of that of the tables if there are any.
    pub bits: u32,
    table_bits: Option<u32>,
    longest_name: usize,
}

/// For each slot. A component of one state needs none.
fn slot_identifiers(parts: &Draft) -> Vec<Option<String>> {
    let mut taken = Identifiers::default();
    let is_held = |slot: usize| parts.size(slot) > 1 || parts.variable(slot).is_some();
    let slots = 0..parts.slot_count();
    slots.map(|slot| is_held(slot).then(|| taken.of(parts.slot_name(slot)))).collect()
}

/// The narrowest signed type for values up to `magnitude`. The search in a table adds two of them.
fn number_bits(magnitude: i64) -> u32 {
    const SPARE: i64 = 4;
    let fits = |bits: &u32| magnitude.saturating_mul(2) < (1 << (bits - 1)) - SPARE;
    [16, 32].into_iter().find(fits).unwrap_or(64)
}

fn cell_bits(largest: u32) -> u32 {
    [8, 16].into_iter().find(|bits| largest < 1 << bits).unwrap_or(32)
}

impl Machine {
    pub fn new(system: &ClosedLoop, language: Language) -> Result<Machine, Error> {
        let start = system.initial_state(0).ok_or(Error::NoStart)?;
        let model = system.normalized();
        let parts = model.parts();
        let identifiers = slot_identifiers(parts);
        let fields = identifiers.iter().enumerate().filter_map(|(slot, identifier)| {
            Some(Field::new(parts, slot, identifier.as_ref()?, start[slot]))
        });

        let mut builder = Builder::new(model, &identifiers, language);
        let mut taken = Identifiers::default();
        let steps = Vec::from_iter(model.rules().all.iter().map(|rule| {
            builder.event(rule, taken.of(&parts.event_name(rule.event)).to_uppercase())
        }));
        let marking = builder.marking();
        let lengths = model.events().into_iter().map(|event| parts.event_name(event).len());
        Ok(Machine {
            bits: number_bits(builder.magnitude.max(steps.len() as i64)),
            table_bits: steps.iter().flat_map(Step::cells).max().map(cell_bits),
            longest_name: lengths.max().unwrap_or(0),
            starts_marked: model.is_marked(&start),
            fields: fields.collect(),
            steps,
            marking,
        })
    }
}
