//! The checks of a program, in words.

use super::reasons::{place, spelled};
use tctkit_automata::EventNames;
use tctkit_synthesis::{Check, Error, Hazard, Undecided};

/// The name of what holds when a system is free of `hazard`.
pub fn check_name(hazard: Hazard) -> &'static str {
    match hazard {
        Hazard::Cycle => "finite-response",
        Hazard::Choice => "confluence",
        Hazard::Blocking => "nonblocking-under-control",
        _ => "input-order",
    }
}

/// Why a check has no verdict, or no witness.
pub fn undecided(reason: &Undecided) -> String {
    match reason {
        Undecided::Work => "the model is too large for the work that a check may take".into(),
        Undecided::Limit(Error::Interrupted) => "it was stopped by the time limit or an interruption".into(),
        Undecided::Limit(error) => error.to_string(),
        Undecided::NoRest => "two runs of commands part and meet again, which proves nothing while commands can repeat for ever".into(),
        other => format!("{other:?}"),
    }
}

/// The warning that the search for an event with two targets gave up.
pub fn may_be_nondeterministic(reason: &Undecided) -> String {
    format!(
        "it is not known whether an event can have two targets, of which the code would take the first: {}",
        undecided(reason)
    )
}

/// What is wrong, if `check` failed or has no verdict.
pub fn hazard(check: &Check, names: &EventNames) -> Option<String> {
    let name = check_name(check.hazard);
    let place = match (check.holds, &check.undecided) {
        (Some(true), _) => return None,
        (None, Some(reason)) => {
            return Some(format!("{name}: there is no verdict: {}", undecided(reason)));
        }
        (_, Some(_)) => "in a state to which no shortest way was found in time".into(),
        _ => place(&check.after, names),
    };
    let events = Vec::from_iter(check.events.iter().map(|&event| spelled(&[event], names)));
    let pair = events.join(" and ");
    let trouble = match (check.hazard, &events[..]) {
        (Hazard::Cycle, _) => {
            format!("these commands can repeat for ever: {}", spelled(&check.events, names))
        }
        (Hazard::Choice, _) => {
            format!("the commands {pair} lead to different ends; give one of them a priority")
        }
        (Hazard::Blocking, _) => {
            "if commands always fire first, it never comes to rest in a marker state".into()
        }
        (_, [first, second]) if check.disables => {
            format!(
                "{first} disables {second}, so one of them may not be taken if both come within one scan"
            )
        }
        _ => format!(
            "the order of the inputs {pair} matters, and is lost if they come within one scan"
        ),
    };
    Some(format!("{name}: {place}, {trouble}"))
}
