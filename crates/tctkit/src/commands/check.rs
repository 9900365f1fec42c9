//! `check`: what is broken, and what TCT would refuse or read differently.

use crate::answer::Answer;
use crate::context::Context;
use crate::describe;
use crate::failure::{Failure, Result, shown};
use crate::files::{self, Any};
use indexmap::IndexSet;
use serde_json::json;
use std::path::{Path, PathBuf};
use tctkit_automata::{Automaton, EventNames};
use tctkit_folder::internal::unfinished_write;
use tctkit_formats::{Content, Document, Format, Note, NoteKind};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Broken,
    /// Sound, but not for TCT.
    Tct,
    Note,
}

struct Finding {
    level: Level,
    /// It starts with the file's name.
    text: String,
}

pub fn check(context: &mut Context, roots: &[PathBuf]) -> Result<Answer> {
    let mut paths = Vec::new();
    for root in roots {
        if root.is_dir() {
            paths.extend(files::walk(root).map(|path| (path, false)));
        } else {
            paths.push((Ok(files::find(root, files::Wanted::Model)?), true));
        }
    }
    let (mut checked, mut passed_over, mut broken, mut unfit, mut listed) =
        (0, 0, 0, 0, Vec::new());
    // The walk passes over hidden files, which are all that an unfinished first write may leave.
    let folders = roots.iter().filter(|root| root.is_dir()).map(PathBuf::as_path);
    let holding = paths.iter().filter_map(|(path, _)| Some(files::folder_of(path.as_ref().ok()?)));
    for warning in IndexSet::<&Path>::from_iter(folders.chain(holding))
        .into_iter()
        .filter_map(unfinished_write)
    {
        broken += 1;
        context.say(format_args!("broken: {warning}"));
        listed.push(json!({"level": "broken", "message": warning.to_string()}));
    }
    for (path, named) in paths {
        let examined = path.map_err(Failure::from).and_then(|path| examine(&path, named));
        let Some(findings) = examined.unwrap_or_else(|failure| {
            Some(vec![Finding { level: Level::Broken, text: failure.to_string() }])
        }) else {
            passed_over += 1;
            continue;
        };
        checked += 1;
        broken += usize::from(findings.iter().any(|finding| finding.level == Level::Broken));
        unfit += usize::from(findings.iter().any(|finding| finding.level == Level::Tct));
        for Finding { level, text } in findings {
            let level = match level {
                Level::Broken => "broken",
                Level::Tct => "tct",
                Level::Note => "note",
            };
            context.say(format_args!("{level}: {text}"));
            listed.push(json!({"level": level, "message": text}));
        }
    }
    let others = if passed_over > 0 {
        format!("; {passed_over} of other kinds passed over")
    } else {
        String::new()
    };
    context.say(format_args!(
        "{} checked: {broken} broken, {unfit} not safe for TCT{others}",
        describe::count(checked, "file")
    ));
    for (key, count) in [
        ("checked", checked),
        ("broken", broken),
        ("unfit_for_tct", unfit),
        ("passed_over", passed_over),
    ] {
        context.set(key, count);
    }
    context.set("findings", listed);
    Ok((broken + unfit == 0).into())
}

/// The findings on one file, or `None` for a stranger that was not `named` on the command line.
fn examine(path: &Path, named: bool) -> Result<Option<Vec<Finding>>> {
    Ok(Some(match Any::open(path)? {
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
        Any::Foreign(failure) if named || files::is_model(path) => return Err(failure),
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
                    .map_err(|error| Failure::about(path, error))?;
                let name =
                    if automata.len() > 1 { format!("{}: ", named.name()) } else { String::new() };
                notes.extend(structure(&automaton).iter().map(|note| format!("{name}{note}")));
            }
        }
        Content::Model(model) => {
            tctkit_synthesis::check_model(model, &Default::default())
                .map_err(|error| Failure::of_model(Some(path), error))?;
            for (slot, component) in model.components().iter().enumerate() {
                let automaton = component.automaton();
                let starts =
                    automaton.states().any(|state| model.may_start_at(slot, state.index() as u32));
                let lacks =
                    [("initial", starts), ("marked", automaton.marked_states().next().is_some())];
                let lacks = lacks.into_iter().filter(|(_, has)| !has);
                notes.extend(lacks.map(|(kind, _)| {
                    format!("{}: no {kind} location, so the supervisor is empty", component.name())
                }));
            }
        }
        _ => {}
    }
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
        format!("{}: {}", describe::count(states.len(), kind), describe::some(states))
    });
    let choice = automaton.nondeterminism().map(|(state, event)| {
        let event = describe::label(event);
        format!("nondeterministic at state {state}, event {event}; most procedures refuse it")
    });
    notes.chain(choice).collect()
}
