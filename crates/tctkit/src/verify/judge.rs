//! Compares one replayed result with the log's word and with the file.

use super::folder::Stored;
use super::step::{Operation, Outcome, Reason};
use crate::describe;
use tctkit_automata::{Automaton, Event, EventNames};
use tctkit_formats::Content;
use tctkit_formats::makeit::Entry;
use tctkit_synthesis::{self as synthesis, Budget, Coupling, Difference, Error, Verdict};

/// The lines of evidence against an entry. There are none when it is confirmed.
pub(super) type Evidence = Vec<String>;

fn size(automaton: &Automaton) -> (u64, u64) {
    (automaton.state_count() as u64, automaton.transition_count() as u64)
}

/// The disagreement between the logged size and that of `automaton`, which `source` has.
pub(super) fn against_logged_size(
    entry: &Entry,
    source: &str,
    automaton: &Automaton,
) -> Option<String> {
    let (logged, found) = entry
        .size
        .map(|logged| (logged, size(automaton)))
        .filter(|(logged, found)| logged != found)?;
    Some(format!("the log says {logged:?}, and {source} has {found:?}"))
}

fn witness(found: &Difference, sides: [&str; 2]) -> String {
    describe::difference(found, sides, &EventNames::new())
}

fn unusable(file: &Stored) -> String {
    match &file.content {
        Err(error) => format!("{} cannot be read: {error}", file.name),
        Ok(_) => format!("{} holds the wrong kind of thing", file.name),
    }
}

/// Judges the `outcome` of a replay. `file` is given when this entry is what wrote it.
pub(super) fn outcome(
    entry: &Entry,
    operation: &Operation,
    outcome: &Outcome,
    file: Option<&Stored>,
    budget: &Budget,
) -> Result<Evidence, Reason> {
    let (mut evidence, names) = (Vec::new(), EventNames::new());
    if file.is_none()
        && entry.size.is_none()
        && entry.controllable.is_none()
        && !matches!(outcome, Outcome::Verdict(_))
    {
        return Err("the entry logs no result, and its file is gone or overwritten".into());
    }
    match outcome {
        Outcome::Verdict(verdict) => {
            let logged: bool = entry
                .result
                .to_ascii_lowercase()
                .parse()
                .map_err(|_| "the entry logs neither true nor false")?;
            if logged != verdict.is_ok() {
                evidence.push(format!("the log says {logged}, and the replay says {}", !logged));
                evidence.extend(verdict.clone().err());
            }
        }
        Outcome::ControlData(data, witness) => {
            if let Some(logged) =
                entry.controllable.filter(|&logged| logged != data.is_controllable())
            {
                let [logged, found] = [logged, !logged]
                    .map(|yes| if yes { "controllable" } else { "not controllable" });
                evidence.push(format!("the log says {logged}, and the replay says {found}"));
                evidence.extend(
                    witness
                        .as_deref()
                        .map(|witness| format!("witness: {}", describe::string(witness, &names))),
                );
            }
            match file.map(|file| (file, &file.content)) {
                Some((file, Ok(Content::ControlData(stored)))) => {
                    let found = describe::first_row_difference(data, stored);
                    evidence.extend(found.map(|found| {
                        describe::row_difference(found, ["the replay", &file.name], &names)
                    }));
                }
                other => evidence.extend(other.map(|(file, _)| unusable(file))),
            }
        }
        Outcome::Automaton(replayed) => {
            evidence.extend(against_logged_size(entry, "the replay", replayed));
            match file.map(|file| (file, &file.content)) {
                Some((file, Ok(Content::Automaton(stored)))) => {
                    evidence.extend(against_file(operation, replayed, stored, &file.name, budget));
                }
                other => evidence.extend(other.map(|(file, _)| unusable(file))),
            }
            if matches!(operation, Operation::Mutex(_)) && !evidence.is_empty() {
                evidence.push("TCT's Mutex sometimes keeps a state that reaches an excluded pair uncontrollably; the replay does not".into());
            }
        }
    }
    Ok(evidence)
}

/// Another build of TCT may number a result differently, but not one that the log spells out.
fn against_file(
    operation: &Operation,
    replayed: &Automaton,
    stored: &Automaton,
    name: &str,
    budget: &Budget,
) -> Evidence {
    let comparison = synthesis::compare(replayed, stored, None, budget).ok();
    let enough = if matches!(operation, Operation::Edit(_)) {
        Verdict::Identical
    } else {
        Verdict::Isomorphic
    };
    if comparison.as_ref().is_some_and(|comparison| comparison.verdict <= enough) {
        return Vec::new();
    }
    let sides = ["the replay", name];
    let mut evidence = describe::structural_differences([replayed, stored], sides);
    evidence.push(format!(
        "the replay has {:?}, and {name} has {:?}",
        size(replayed),
        size(stored)
    ));
    evidence.extend(comparison.map(|found| {
        found
            .difference
            .map_or("their languages are the same".into(), |found| witness(&found, sides))
    }));
    evidence
}

/// Judges the file of a `Supreduce` or `Localize` entry by its control action.
pub(super) fn heuristic(
    entry: &Entry,
    inputs: &[&Automaton],
    file: &Stored,
    budget: &Budget,
) -> Result<Evidence, Reason> {
    let Ok(Content::Automaton(stored)) = &file.content else { return Ok(vec![unusable(file)]) };
    let mut evidence = Vec::from_iter(against_logged_size(entry, &file.name, stored));
    if let Some((state, event)) = stored.nondeterminism() {
        evidence.push(format!("{} is nondeterministic at state {state}, event {event}", file.name));
        return Ok(evidence);
    }
    let found = match inputs {
        [plant, second, third] => localization(plant, [second, third], stored, budget),
        _ => synthesis::compare(inputs[1], stored, Some(inputs[0]), budget)
            .map(|comparison| comparison.difference),
    };
    if let Some(found) = found.map_err(|error| error.to_string())? {
        evidence.push(format!("{} is not control-equivalent to the supervisor", file.name));
        evidence.push(witness(&found, ["the supervisor", &file.name]) + ", under the plant");
    }
    Ok(evidence)
}

/// TCT's menu logs the agent before the supervisor, and MATLAB after it. An agent is part of the
/// plant, so it takes nothing away from it; where that does not tell them apart, either may be it.
fn localization(
    plant: &Automaton,
    [second, third]: [&Automaton; 2],
    local: &Automaton,
    budget: &Budget,
) -> Result<Option<Difference>, Error> {
    let is_part = |part: &Automaton| -> Result<bool, Error> {
        let together = Coupling::Sync.closed_loop(plant, part, budget)?;
        Ok(synthesis::difference(plant, &together, budget)?.is_none())
    };
    let in_matlab_order = || local_difference(plant, second, third, local, budget);
    let in_menu_order = || local_difference(plant, third, second, local, budget);
    match (is_part(second)?, is_part(third)?) {
        (true, false) => in_menu_order(),
        (false, true) => in_matlab_order(),
        _ => Ok(in_matlab_order()?.filter(|_| !matches!(in_menu_order(), Ok(None)))),
    }
}

/// A local controller is right when it restores the supervisor's control of its agent: run beside
/// a supervisor that lets the agent do as it likes, it gives the same closed loop.
fn local_difference(
    plant: &Automaton,
    supervisor: &Automaton,
    agent: &Automaton,
    local: &Automaton,
    budget: &Budget,
) -> Result<Option<Difference>, Error> {
    let own: Vec<Event> =
        agent.alphabet().iter().copied().filter(|event| event.is_controllable()).collect();
    let others = synthesis::selfloop(supervisor, &own)?;
    let together =
        synthesis::meet(&[&Coupling::Sync.closed_loop(plant, local, budget)?, &others], budget)?;
    synthesis::difference(&synthesis::meet(&[plant, supervisor], budget)?, &together, budget)
}
