//! Tests of integers in words.

use super::file::Component;
use tctkit_automata::{Comparison, Summand};

/// That an integer with this `range` is in one of `states`, which are ascending, such as `level < 40`.
pub(super) fn ranges(name: &str, [least, greatest]: [i64; 2], states: &[u32]) -> String {
    let runs = states.chunk_by(|&a, &b| a + 1 == b);
    let runs = Vec::from_iter(
        runs.map(|run| [run[0], run[run.len() - 1]].map(|at| least + i64::from(at))),
    );
    let span = |[low, high]: [i64; 2]| {
        if low == high { low.to_string() } else { format!("{low}..{high}") }
    };
    match runs[..] {
        [[low, high]] if low == high => format!("{name} = {low}"),
        [[low, high]] if low == least => format!("{name} < {}", high + 1),
        [[low, high]] if high == greatest => format!("{name} >= {low}"),
        [[low, before], [after, high]] if [low, high] == [least, greatest] => {
            match [before + 1, after - 1] {
                [low, high] if low == high => format!("{name} != {low}"),
                gap => format!("{name} not in {{{}}}", span(gap)),
            }
        }
        _ => format!("{name} in {{{}}}", Vec::from_iter(runs.into_iter().map(span)).join(", ")),
    }
}

/// That `comparison` holds or fails, such as `A.x < B.x`. A state in brackets counts as 1 or 0.
pub(super) fn compared(comparison: &Comparison, holds: bool, components: &[Component]) -> String {
    let (sides, constant) = comparison.sides(|at| components[at].least());
    let summand = |&Summand { component, state, factor, .. }: &Summand| {
        let own = &components[component];
        let factor = if factor == 1 { String::new() } else { format!("{factor} * ") };
        match state {
            Some(state) => format!("{factor}[{} = {}]", own.name, own.state_name(state)),
            None => format!("{factor}{}", own.name),
        }
    };
    let [left, right] = sides.map(|side| Vec::from_iter(side.iter().map(summand)).join(" + "));
    let left = if left.is_empty() { "0".into() } else { left };
    let (strict, loose) = if holds { ("<", "<=") } else { (">=", ">") };
    match constant {
        _ if right.is_empty() => format!("{left} {strict} {}", constant.saturating_add(1)),
        -1 => format!("{left} {strict} {right}"),
        0 => format!("{left} {loose} {right}"),
        ..0 => format!("{left} {loose} {right} - {}", constant.unsigned_abs()),
        _ => format!("{left} {loose} {right} + {constant}"),
    }
}
