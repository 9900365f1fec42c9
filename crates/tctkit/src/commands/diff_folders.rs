//! `diff` of two folders.

use crate::answer::Answer;
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::{console, describe, files};
use serde_json::json;
use std::path::Path;
use tctkit_folder::Pairing;
use tctkit_folder::internal::compare_folders_under;
use tctkit_synthesis::Verdict;

pub fn diff(context: &mut Context, folders: [&Path; 2], plant: Option<&Path>) -> Result<Answer> {
    let plant = files::load(context, plant.as_slice(), |_| None)?;
    files::operands(&plant)?;
    let found = compare_folders_under(folders, plant.first(), &context.budget);
    found.warnings.iter().for_each(console::warn);
    if found.pairings.is_empty() && found.failures.is_empty() {
        return Err(Failure::new(
            "neither folder holds an automaton or control data, so there is nothing to compare",
        ));
    }

    let listed: Vec<_> =
        found.pairings.iter().map(|pairing| report(context, pairing, folders)).collect();
    let verdicts = || found.pairings.iter().map(|pairing| pairing.verdict);
    let weakest = verdicts().map(|verdict| verdict.unwrap_or(Verdict::Different)).max();
    let weakest = weakest.filter(|_| found.failures.is_empty()).unwrap_or(Verdict::Different);
    let different = verdicts().filter(|&verdict| verdict == Some(Verdict::Different)).count();
    let missing = verdicts().filter(Option::is_none).count();
    context.say(format_args!(
        "in all: {weakest}; {}, {different} different, {missing} missing on one side",
        describe::count(listed.len(), "name")
    ));
    context.set("verdict", weakest.to_string());
    context.set("files", listed);
    if found.failures.is_empty() {
        return Ok((weakest != Verdict::Different).into());
    }

    let failed: Vec<Failure> = found.failures.into_iter().map(Failure::from).collect();
    failed.iter().for_each(console::error);
    context.set("failed", failed.iter().map(Failure::to_string).collect::<Vec<_>>());
    Err(Failure::new(format_args!(
        "{} could not be compared",
        describe::count(failed.len(), "file")
    )))
}

fn report(context: &mut Context, pairing: &Pairing, folders: [&Path; 2]) -> serde_json::Value {
    let (kind, remark) = if pairing.is_control_data {
        ("control-data", " (control data)")
    } else {
        ("automaton", "")
    };
    let verdict = pairing.verdict.map_or("missing".into(), |verdict| verdict.to_string());
    let mut entry = json!({"name": pairing.name, "verdict": verdict, "kind": kind});
    let mut line = format!("{}{remark}: {verdict}", pairing.name);
    if let Some(lacking) = pairing.files.iter().position(Option::is_none) {
        line += &format!("; only {} has it", folders[1 - lacking].display());
        entry["side"] = json!(["second", "first"][lacking]);
    }
    if let Some(evidence) = &pairing.evidence {
        line += &format!("\n    {}", evidence.replace('\n', "\n    "));
        entry["detail"] = json!(evidence);
    }
    context.say(line);
    entry
}
