//! The members of the generated state.

use crate::spelling::comment;
use serde::Serialize;
use tctkit_models::internal::{Domain, Draft};

/// A component or a variable. Its code name is `s_` and its identifier, and `n_` for its next value.
#[derive(Serialize)]
pub(crate) struct Field {
    pub identifier: String,
    pub comment: String,
    c_type: &'static str,
    pub initial: i64,
}

impl Field {
    /// For `slot`, which starts with the value at this `index`.
    pub(super) fn new(parts: &Draft, slot: usize, identifier: &str, index: u32) -> Field {
        let bounds = parts.bounds(slot);
        Field {
            identifier: identifier.into(),
            comment: legend(parts, slot),
            c_type: c_type(bounds),
            initial: bounds[0] + i64::from(index),
        }
    }
}

fn c_type([least, greatest]: [i64; 2]) -> &'static str {
    let types = [
        ("uint8_t", 0, 0xFF),
        ("int8_t", -0x80, 0x7F),
        ("uint16_t", 0, 0xFFFF),
        ("int16_t", -0x8000, 0x7FFF),
        ("int32_t", -0x7FFF_FFFF, 0x7FFF_FFFF),
    ];
    types
        .into_iter()
        .find(|&(_, low, high)| low <= least && greatest <= high)
        .map_or("int64_t", |(name, ..)| name)
}

/// The name of a slot, and what its first values stand for.
fn legend(parts: &Draft, slot: usize) -> String {
    const SHOWN: u32 = 12;
    let ([least, greatest], name) = (parts.bounds(slot), comment(parts.slot_name(slot)));
    let is_number = parts.variable(slot).map_or(
        parts.components.get(slot).is_some_and(|one| one.automaton().state_names().is_none()),
        |one| matches!(one.domain(), Domain::Int(_)),
    );
    if is_number {
        return format!("{name}: {least} to {greatest}");
    }
    let values = Vec::from_iter(
        (0..SHOWN.min(greatest as u32 + 1))
            .map(|index| format!("{index} {}", comment(&parts.value_name(slot, index)))),
    );
    format!("{name}: {}{}", values.join(", "), if greatest >= SHOWN.into() { ", ..." } else { "" })
}
