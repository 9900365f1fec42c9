//! All fields and steps, and the types that they need.

use super::field::Field;
use super::step::{Builder, Step};
use crate::Error;
use crate::expressions::Language;
use crate::spelling::aliases;
use serde::Serialize;
use tctkit_models::ClosedLoop;
use tctkit_models::internal::{Draft, Predicate};

#[derive(Serialize)]
pub(crate) struct Machine {
    pub fields: Vec<Field>,
    pub steps: Vec<Step>,
    /// Its `needs` hold in a marker state.
    pub marking: Step,
    pub starts_marked: bool,
    /// The test of each output's `when`, with its value at the start.
    pub tests: Vec<(Step, bool)>,
    /// The identifier of each slot. A component of one state needs none.
    #[serde(skip)]
    pub slots: Vec<Option<String>>,
    #[serde(skip)]
    pub start: Vec<u32>,
    field_aliases: Vec<[String; 2]>,
    event_aliases: Vec<[String; 2]>,
    /// The bits of the type in which all is computed, and of that of the tables if there are any.
    pub bits: u32,
    table_bits: Option<u32>,
    longest_name: usize,
}

/// The slots that the state holds.
fn held_slots(parts: &Draft) -> Vec<usize> {
    let is_held = |&slot: &usize| parts.size(slot) > 1 || parts.variable(slot).is_some();
    (0..parts.slot_count()).filter(is_held).collect()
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
    pub fn new<'a>(
        system: &ClosedLoop,
        predicates: impl Iterator<Item = &'a Predicate>,
        language: Language,
    ) -> Result<Machine, Error> {
        let start = system.initial_state(0).ok_or(Error::NoStart)?;
        let model = system.normalized();
        let (parts, rules) = (model.parts(), &model.rules().all);
        let held = held_slots(parts);
        let slot_names = held.iter().map(|&slot| parts.slot_name(slot));
        let (mut slots, mut fields) = (vec![None; parts.slot_count()], Vec::new());
        for (&slot, identifier) in held.iter().zip(language.identifiers(slot_names.clone())) {
            fields.push(Field::new(parts, slot, &identifier, start[slot]));
            slots[slot] = Some(identifier);
        }

        let names = Vec::from_iter(rules.iter().map(|rule| parts.event_name(rule.event)));
        let event_names = names.iter().map(String::as_str);
        let mut builder = Builder::new(model, &slots, language);
        let events = rules.iter().zip(language.identifiers(event_names.clone()));
        let steps =
            Vec::from_iter(events.map(|(rule, name)| builder.event(rule, name.to_uppercase())));
        let marking = builder.marking();
        let tests = predicates.map(|one| (builder.test(one), one.holds(&start))).collect();
        Ok(Machine {
            bits: number_bits(builder.magnitude.max(steps.len() as i64)),
            table_bits: steps.iter().flat_map(Step::cells).max().map(cell_bits),
            longest_name: names.iter().map(String::len).max().unwrap_or(0),
            starts_marked: model.is_marked(&start),
            field_aliases: aliases(slot_names),
            event_aliases: aliases(event_names),
            fields,
            steps,
            marking,
            tests,
            slots,
            start,
        })
    }
}
