//! The comparison of two folders.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::reading::operands;
use crate::report::Summary;
use serde_json::{Value, json};
use std::path::PathBuf;
use tctkit_files::words;
use tctkit_folder::{Pairing, compare_folders_under};
use tctkit_synthesis::Verdict;

pub(super) struct FoldersCompared {
    folders: [PathBuf; 2],
    pairings: Vec<Pairing>,
    pub failures: Vec<Error>,
}

impl FoldersCompared {
    pub fn new(
        context: &mut Context,
        folders: [PathBuf; 2],
        plant: Option<PathBuf>,
    ) -> Result<Self> {
        let plant = context.load(&plant, |_| None)?;
        operands(&plant)?;
        let found =
            compare_folders_under([&folders[0], &folders[1]], plant.first(), &context.budget);
        found.warnings.iter().for_each(|warning| context.warn(warning));
        if found.pairings.is_empty() && found.failures.is_empty() {
            let cause =
                "neither folder holds an automaton or control data, so there is nothing to compare";
            return Err(Error::new(cause));
        }
        let failures = found.failures.into_iter().map(Error::from).collect();
        Ok(FoldersCompared { folders, pairings: found.pairings, failures })
    }

    pub fn verdict(&self) -> Verdict {
        let verdicts = self.pairings.iter().map(|one| one.verdict.unwrap_or(Verdict::Different));
        verdicts.max().filter(|_| self.failures.is_empty()).unwrap_or(Verdict::Different)
    }

    pub fn tell(&self, summary: &mut Summary) {
        let listed = Vec::from_iter(
            self.pairings.iter().map(|one| tell_pairing(summary, one, &self.folders)),
        );
        let count = |verdict| self.pairings.iter().filter(|one| one.verdict == verdict).count();
        let [different, missing] = [Some(Verdict::Different), None].map(count);
        let (weakest, names) = (self.verdict(), words::count(listed.len(), "name"));
        summary.say(format_args!(
            "in all: {weakest}; {names}, {different} different, {missing} missing on one side"
        ));
        summary.set("verdict", weakest.to_string());
        summary.set("files", listed);
        if !self.failures.is_empty() {
            summary.set_failed(&self.failures);
        }
    }
}

/// Says how one name compares, and returns that as JSON.
fn tell_pairing(summary: &mut Summary, pairing: &Pairing, folders: &[PathBuf; 2]) -> Value {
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
    summary.say(line);
    entry
}
