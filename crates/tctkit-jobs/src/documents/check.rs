//! The job that finds broken files, and files that TCT would refuse or read differently.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::reading::Any;
use crate::report::{Report, Summary};
use indexmap::IndexSet;
use serde_json::json;
use std::path::{Path, PathBuf};
use tctkit_automata::{Automaton, EventNames};
use tctkit_files::paths::{folder_of, walk};
use tctkit_files::words::{self, shown};
use tctkit_files::{Wanted, find, is_model, unfinished_write};
use tctkit_formats::{Content, Document, Format, Note, NoteKind};
use typed_builder::TypedBuilder;

/// A request to check files.
#[derive(TypedBuilder)]
#[builder(doc, field_defaults(setter(into)))]
#[non_exhaustive]
pub struct Check {
    /// Files, or folders to walk.
    pub paths: Vec<PathBuf>,
}

/// The report of [`Check`].
#[derive(Default)]
#[non_exhaustive]
pub struct Checked {
    /// How many files were checked.
    pub checked: usize,
    /// How many files or folders are broken.
    pub broken: usize,
    /// How many files are sound, but not for TCT.
    pub unfit_for_tct: usize,
    /// How many files are of other kinds.
    pub passed_over: usize,
    findings: Vec<Finding>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Broken,
    /// Sound, but not for TCT.
    Tct,
    Note,
}

struct Finding {
    level: Level,
    /// The text starts with the file's name.
    text: String,
}

impl Check {
    /// Checks each file.
    ///
    /// # Errors
    ///
    /// One of the paths does not exist.
    pub fn run(self, context: &mut Context) -> Result<Checked> {
        let (mut paths, mut report) = (Vec::new(), Checked::default());
        for root in &self.paths {
            if root.is_dir() {
                paths.extend(walk(root).map(|path| (path, false)));
            } else {
                paths.push((Ok(find(root, Wanted::Model)?), true));
            }
        }
        // The walk passes over hidden files, which are all that an unfinished first write may leave.
        let named = self.paths.iter().filter(|root| root.is_dir()).map(PathBuf::as_path);
        let holding = paths.iter().filter_map(|(path, _)| Some(folder_of(path.as_ref().ok()?)));
        let folders = IndexSet::<&Path>::from_iter(named.chain(holding));
        for warning in folders.into_iter().filter_map(unfinished_write) {
            report.add(vec![Finding { level: Level::Broken, text: warning.to_string() }]);
        }
        for (path, is_named) in paths {
            let examined =
                path.map_err(Error::from).and_then(|path| examine(context, &path, is_named));
            let broken = |error| vec![Finding { level: Level::Broken, text: context.word(&error) }];
            let findings = examined.unwrap_or_else(|error| Some(broken(error)));
            report.checked += usize::from(findings.is_some());
            report.passed_over += usize::from(findings.is_none());
            report.add(findings.unwrap_or_default());
        }
        Ok(report)
    }
}

impl Checked {
    /// Adds the findings on one file or folder.
    fn add(&mut self, findings: Vec<Finding>) {
        let has = |level| usize::from(findings.iter().any(|finding| finding.level == level));
        self.broken += has(Level::Broken);
        self.unfit_for_tct += has(Level::Tct);
        self.findings.extend(findings);
    }
}

impl Report for Checked {
    fn tell(&self, summary: &mut Summary) {
        let &Checked { checked, broken, unfit_for_tct: unfit, passed_over, .. } = self;
        let mut listed = Vec::new();
        for Finding { level, text } in &self.findings {
            let level = match level {
                Level::Broken => "broken",
                Level::Tct => "tct",
                Level::Note => "note",
            };
            summary.say(format_args!("{level}: {text}"));
            listed.push(json!({"level": level, "message": text}));
        }
        let files = words::count(checked, "file");
        let others = match passed_over {
            0 => String::new(),
            _ => format!("; {passed_over} of other kinds passed over"),
        };
        summary.say(format_args!(
            "{files} checked: {broken} broken, {unfit} not safe for TCT{others}"
        ));
        summary.set("checked", checked);
        summary.set("broken", broken);
        summary.set("unfit_for_tct", unfit);
        summary.set("passed_over", passed_over);
        summary.set("findings", listed);
    }

    fn is_yes(&self) -> bool {
        self.broken + self.unfit_for_tct == 0
    }
}

/// The findings on one file, or `None` for a stranger that was not `named` in the request.
fn examine(context: &mut Context, path: &Path, named: bool) -> Result<Option<Vec<Finding>>> {
    Ok(Some(match context.read(|store| Any::open(store, path))? {
        Any::Model(document) => model(path, &document)?,
        Any::Problem(_, warnings) => warnings
            .iter()
            .map(|warning| Finding { level: Level::Note, text: warning.to_string() })
            .collect(),
        Any::Guards(file) => {
            let text = |note: &Note| format!("{}: {}", shown(path), note.text);
            file.notes.iter().map(|note| Finding { level: Level::Note, text: text(note) }).collect()
        }
        Any::Generator(_) | Any::Companion(_) => Vec::new(),
        Any::Foreign(failure) if named || is_model(path) => return Err(failure),
        Any::Foreign(_) => return Ok(None),
    }))
}

fn model(path: &Path, document: &Document) -> Result<Vec<Finding>> {
    let (file, mut findings) = (shown(path), Vec::new());
    for note in &document.notes {
        let (level, lead) = match note.kind {
            NoteKind::TctRefuses => (Level::Tct, "TCT refuses it: "),
            NoteKind::TctMisreads => (Level::Tct, "TCT silently misreads it: "),
            NoteKind::NotTctForm => (Level::Tct, "not the form that TCT is known to read: "),
            _ => (Level::Note, ""),
        };
        let line = note.line.map_or(String::new(), |line| format!("line {line}: "));
        findings.push(Finding { level, text: format!("{file}: {line}{lead}{}", note.text) });
    }
    if let Some(last) = findings.last_mut().filter(|_| document.format == Format::Ads) {
        last.text.push_str("\n  help: `tctkit convert` rewrites it as TCT needs: to .ADS, or to .DES if its values are beyond ADS");
    }
    let mut notes = Vec::new();
    match &document.content {
        Content::Automaton(automaton) => notes = structure(automaton),
        Content::ControlData(data) if !data.is_controllable() => {
            notes.push("it disables uncontrollable events".into())
        }
        Content::Named(automata) => {
            for named in automata {
                let mut named = named.clone();
                let starts = named.take_other_starts().len() + 1;
                notes.extend((starts > 1).then(|| {
                    format!("{}: {starts} initial states, where TCT has one", named.name())
                }));
                let automaton = named
                    .label(&mut EventNames::new(), &EventNames::new())
                    .map_err(|error| Error::about(path, error))?;
                let name =
                    if automata.len() > 1 { format!("{}: ", named.name()) } else { String::new() };
                notes.extend(structure(&automaton).iter().map(|note| format!("{name}{note}")));
            }
        }
        Content::Model(model) => {
            tctkit_synthesis::check_model(model, &Default::default())
                .map_err(|error| tctkit_files::Error::from(error).in_model(path))?;
        }
        _ => {}
    }
    let whole = match &document.content {
        Content::Model(model) => Some(model),
        _ => document.whole_model.as_ref(),
    };
    let gaps = whole.into_iter().flat_map(|model| crate::reading::gaps(model, Some(path)));
    findings.extend(gaps.map(|text| Finding { level: Level::Note, text }));
    findings.extend(
        notes.iter().map(|note| Finding { level: Level::Note, text: format!("{file}: {note}") }),
    );
    Ok(findings)
}

fn structure(automaton: &Automaton) -> Vec<String> {
    let survey = tctkit_synthesis::survey(automaton);
    let states = [("unreachable state", survey.unreachable), ("blocking state", survey.blocking)];
    let states = states.iter().filter(|(_, states)| !states.is_empty());
    let notes = states.map(|(kind, states)| {
        format!("{}: {}", words::count(states.len(), kind), words::some(states))
    });
    let choice = automaton.nondeterminism().map(|(state, event)| {
        let event = words::label(event);
        format!("nondeterministic at state {state}, event {event}; most procedures refuse it")
    });
    notes.chain(choice).collect()
}
