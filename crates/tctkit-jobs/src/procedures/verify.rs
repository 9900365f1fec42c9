//! The job that finds TCT's logs, and checks each folder against its own.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::report::{Report, Summary};
use serde_json::json;
use std::collections::HashSet;
use std::path::PathBuf;
use tctkit_files::paths::{identity, is_called, walk};
use tctkit_files::{Wanted, find, words};
use tctkit_folder::{LOG, Status, verify};
use tctkit_formats::makeit::Entry;
use typed_builder::TypedBuilder;

/// The statuses, in the order in which they are counted.
const CONFIRMED: usize = 0;
const MISMATCHED: usize = 1;
const UNVERIFIABLE: usize = 2;

/// A request to replay logs, and to compare the results with the files beside them.
#[derive(TypedBuilder)]
#[builder(doc, field_defaults(setter(into)))]
#[non_exhaustive]
pub struct Verify {
    /// Folders to walk, or logs.
    pub paths: Vec<PathBuf>,
}

/// The report of [`Verify`].
#[non_exhaustive]
pub struct Verified {
    /// Each log that could be read, with the status of each of its entries.
    pub logs: Vec<(PathBuf, Vec<(Entry, Status)>)>,
    failures: Vec<Error>,
}

impl Verify {
    /// Replays the logs side by side. It goes past those that cannot be read.
    ///
    /// # Errors
    ///
    /// A path cannot be walked, or there is no log.
    pub fn run(self, context: &mut Context) -> Result<Verified> {
        let logs = self.logs()?;
        logs.iter().for_each(|log| context.store.note_text(log));
        context.pass_on_warnings();
        let budget = &context.budget;
        let results = tctkit_synthesis::parallel::map(logs.len(), |at| verify(&logs[at], budget));
        let mut report = Verified { logs: Vec::new(), failures: Vec::new() };
        for (log, result) in logs.into_iter().zip(results) {
            match result {
                Err(error) => report.failures.push(error.into()),
                Ok(entries) if entries.is_empty() && !is_called(&log, LOG) => report
                    .failures
                    .push(Error::about(&log, "this is not a TCT log: it has no entries")),
                Ok(entries) => {
                    if entries.is_empty() {
                        context
                            .warn(Error::about(&log, "it has no entries, so nothing was checked"));
                    }
                    report.logs.push((log, entries));
                }
            }
        }
        Ok(report)
    }

    fn logs(&self) -> Result<Vec<PathBuf>> {
        let (mut logs, mut seen) = (Vec::new(), HashSet::new());
        for root in &self.paths {
            let root = &find(root, Wanted::File)?;
            for path in walk(root) {
                let path = path?;
                let is_log = path == *root || is_called(&path, LOG);
                if is_log && seen.insert(identity(&path).unwrap_or_else(|| path.clone())) {
                    logs.push(path);
                }
            }
        }
        if logs.is_empty() {
            let roots = words::some(self.paths.iter().map(|root| root.display()));
            let cause = format!("there is no MAKEIT.TXT in {roots}, so there is nothing to verify");
            return Err(Error::new(cause));
        }
        Ok(logs)
    }
}

impl Report for Verified {
    fn tell(&self, summary: &mut Summary) {
        let (mut totals, mut findings, mut remarks) = ([0; 3], Vec::new(), Vec::new());
        for (log, entries) in &self.logs {
            let (log, mut counts, mut listed) = (log.display().to_string(), [0; 3], Vec::new());
            for (entry, status) in entries {
                let (kind, word, detail) = match status {
                    Status::Confirmed(remark) => {
                        (CONFIRMED, "confirmed", remark.as_deref().unwrap_or(""))
                    }
                    Status::Mismatched(evidence) => (MISMATCHED, "mismatch", &**evidence),
                    Status::Unverifiable(reason) => (UNVERIFIABLE, "unverifiable", &**reason),
                };
                counts[kind] += 1;
                totals[kind] += 1;
                listed.extend((!detail.is_empty()).then_some((kind, word, entry, detail)));
            }
            // Mismatches come first, in the order of the log.
            listed.sort_by_key(|&(kind, ..)| (kind == CONFIRMED, kind));
            summary.say(format_args!("{log}: {}", tally(counts)));
            for (kind, word, Entry { line, text, .. }, detail) in listed {
                let more = if text.chars().count() > 200 { "..." } else { "" };
                let indented = detail.replace('\n', "\n    ");
                summary
                    .say(format_args!("  {word}, line {line}: {text:.200}{more}\n    {indented}"));
                let list = if kind == CONFIRMED { &mut remarks } else { &mut findings };
                list.push(json!({"log": log, "line": line, "status": word, "entry": text, "detail": detail}));
            }
        }
        if self.logs.len() + self.failures.len() > 1 {
            summary.say(format_args!("in all: {}", tally(totals)));
        }
        summary.set("confirmed", totals[CONFIRMED]);
        summary.set("mismatched", totals[MISMATCHED]);
        summary.set("unverifiable", totals[UNVERIFIABLE]);
        summary.set("findings", findings);
        summary.set("remarks", remarks);
        if !self.failures.is_empty() {
            summary.set_failed(&self.failures);
        }
    }

    fn is_yes(&self) -> bool {
        let mut entries = self.logs.iter().flat_map(|(_, entries)| entries);
        !entries.any(|(_, status)| matches!(status, Status::Mismatched(_)))
    }

    fn failures(&self) -> (&[Error], &'static str) {
        (&self.failures, "read")
    }
}

fn tally([confirmed, mismatched, unverifiable]: [usize; 3]) -> String {
    format!("{confirmed} confirmed, {mismatched} mismatched, {unverifiable} unverifiable")
}
