//! The labels that new event names should get.

use super::paths::{extension_of, folder_of, is_stream};
use crate::{Warning, words};
use std::borrow::Cow;
use std::path::{Path, PathBuf};
use tctkit_automata::EventNames;
use tctkit_formats::{Content, NamedAutomaton};

/// Adds all the `names` that fit, and reports the first that does not.
pub(super) fn merge(
    into: &mut EventNames,
    names: &EventNames,
) -> Result<(), tctkit_automata::Error> {
    names.iter().map(|(label, name)| into.insert(label, name)).fold(Ok(()), Result::and)
}

/// The labels that new names should get: those of the map beside the file and, where the file does
/// not say what is controllable, those of a neighbour that does.
pub(super) fn preferences<'a>(
    path: &Path,
    automaton: &NamedAutomaton,
    known: &EventNames,
    beside: &'a EventNames,
    warnings: &mut Vec<Warning>,
) -> Cow<'a, EventNames> {
    const LARGEST_NEIGHBOUR: u64 = 16 << 20;
    let open = |preferred: &EventNames| -> Vec<&str> {
        let is_open = |name: &&str| {
            known.label(name).or(preferred.label(name)).is_none() && name.parse::<u16>().is_err()
        };
        automaton.unstated_events().filter(is_open).collect()
    };
    if open(beside).is_empty() {
        return Cow::Borrowed(beside);
    }
    let mut preferred = beside.clone();
    // What is taken where the result goes is not on offer to a neighbour.
    let _ = merge(&mut preferred, known);
    let listing =
        folder_of(path).read_dir().into_iter().flatten().flatten().filter(|_| !is_stream(path));
    let mut neighbours: Vec<PathBuf> = listing.map(|entry| entry.path()).collect();
    neighbours.retain(|file| {
        ["gen", "fsm", "xml", "wmod"].contains(&&*extension_of(file))
            && file.metadata().is_ok_and(|m| m.len() < LARGEST_NEIGHBOUR)
    });
    neighbours.sort();
    for file in neighbours {
        let before = open(&preferred);
        let document = std::fs::read(&file)
            .ok()
            .filter(|_| !before.is_empty())
            .and_then(|bytes| tctkit_formats::read(&bytes).ok());
        let Some(Content::Named(others)) = document.map(|document| document.content) else {
            continue;
        };
        let mut trial = preferred.clone();
        for other in others.iter().filter(|other| other.unstated_events().next().is_none()) {
            let _ = other.label(&mut trial, &EventNames::new());
        }
        if open(&trial) != before {
            let taken = format!(
                "it does not say which events are controllable, so that was taken from {}",
                file.display()
            );
            warnings.push(Warning::about(path, taken));
            preferred = trial;
        }
    }
    if let open @ [_, ..] = &open(&preferred)[..] {
        let assumed = format!(
            "it does not say whether these events are controllable, so its tool's default is taken: {}",
            words::some(open)
        );
        let help = "if this is a specification, convert its plant into the same folder first";
        warnings.push(Warning::about(path, format_args!("{assumed}\n  help: {help}")));
    }
    Cow::Owned(preferred)
}
