//! `verify`: finds TCT's logs, and reports on each folder against its own.

use crate::answer::Answer;
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::files;
use serde_json::json;
use std::path::PathBuf;
use tctkit_folder::Status;
use tctkit_folder::internal::LOG;
use tctkit_formats::makeit::Entry;

pub fn verify(context: &mut Context, roots: &[PathBuf]) -> Result<Answer> {
    let mut logs = Vec::new();
    for root in roots {
        let root = &files::find(root, files::Wanted::File)?;
        let mut found: Vec<PathBuf> = files::walk(root).collect::<std::result::Result<_, _>>()?;
        found.retain(|path| path == root || files::is_called(path, LOG));
        logs.extend(found);
    }
    let mut seen = std::collections::HashSet::new();
    logs.retain(|log| seen.insert(log.canonicalize().unwrap_or_else(|_| log.clone())));
    if logs.is_empty() {
        let roots = crate::describe::some(roots.iter().map(|root| root.display()));
        return Err(Failure::new(format_args!(
            "there is no MAKEIT.TXT in {roots}, so there is nothing to verify"
        )));
    }
    logs.iter().for_each(|log| context.note_text(log));
    let budget = &context.budget;
    let replay = |log: &PathBuf| -> Result<Vec<(Entry, Status)>> {
        let entries = tctkit_folder::verify(log, budget)?;
        if entries.is_empty() && !files::is_called(log, LOG) {
            return Err(Failure::about(log, "this is not a TCT log: it has no entries"));
        }
        Ok(entries)
    };
    let results = tctkit_synthesis::parallel::map(logs.len(), |at| replay(&logs[at]));

    let (mut totals, mut findings, mut failed) = ([0; 3], Vec::new(), Vec::new());
    let mut remarks = Vec::new();
    for (log, result) in logs.iter().zip(results) {
        let Some(entries) = result.map_err(|failure| failed.push(failure)).ok() else { continue };
        if entries.is_empty() {
            crate::console::warn(Failure::about(log, "it has no entries, so nothing was checked"));
        }
        let mut counts = [0; 3];
        // Mismatches come first, in the order of the log.
        let mut listed = Vec::new();
        for (entry, status) in &entries {
            let (slot, word, detail) = match status {
                Status::Confirmed(remark) => {
                    (0, "confirmed", remark.as_deref().unwrap_or_default())
                }
                Status::Mismatched(evidence) => (1, "mismatch", evidence.as_str()),
                Status::Unverifiable(reason) => (2, "unverifiable", reason.as_str()),
            };
            counts[slot] += 1;
            totals[slot] += 1;
            listed.extend((!detail.is_empty()).then_some((slot, word, entry, detail)));
        }
        listed.sort_by_key(|&(slot, ..)| (slot == 0, slot));
        context.say(format_args!("{}: {}", log.display(), tally(counts)));
        for (slot, word, Entry { line, text, .. }, detail) in listed {
            let more = if text.chars().count() > 200 { "..." } else { "" };
            context.say(format_args!(
                "  {word}, line {line}: {text:.200}{more}\n    {}",
                detail.replace('\n', "\n    ")
            ));
            let list = if slot == 0 { &mut remarks } else { &mut findings };
            list.push(json!({"log": log.display().to_string(), "line": line, "status": word, "entry": text, "detail": detail}));
        }
    }
    if logs.len() > 1 {
        context.say(format_args!("in all: {}", tally(totals)));
    }
    ["confirmed", "mismatched", "unverifiable"]
        .into_iter()
        .zip(totals)
        .for_each(|(key, count)| context.set(key, count));
    context.set("findings", findings);
    context.set("remarks", remarks);
    if failed.is_empty() {
        return Ok((totals[1] == 0).into());
    }
    failed.iter().for_each(crate::console::error);
    context.set("failed", failed.iter().map(Failure::to_string).collect::<Vec<_>>());
    Err(Failure::new(format_args!(
        "{} could not be read",
        crate::describe::count(failed.len(), "log")
    )))
}

fn tally([confirmed, mismatched, unverifiable]: [usize; 3]) -> String {
    format!("{confirmed} confirmed, {mismatched} mismatched, {unverifiable} unverifiable")
}
