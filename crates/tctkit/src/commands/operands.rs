//! What operands declare, and what becomes of that in a result's file.

use crate::context::Context;
use crate::failure::Failure;
use crate::files::Destination;
use crate::{console, describe};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use tctkit_automata::{Automaton, Event};
use tctkit_formats::Format;

/// The operands of a product or a synthesis, each declaring its alphabet so that the result does.
pub struct Declared {
    pub automata: Vec<Automaton>,
    /// Whether none of their files has an alphabet, so that TCT's conventions are expected.
    from_tct: bool,
}

impl Declared {
    /// Operands that declare only what their files do.
    pub fn as_they_are(automata: Vec<Automaton>) -> Declared {
        Declared { automata, from_tct: false }
    }

    pub fn new(automata: Vec<Automaton>) -> Declared {
        let from_tct = !automata.iter().any(Automaton::declares_alphabet);
        Declared { automata: automata.into_iter().map(|a| a.declaring([])).collect(), from_tct }
    }

    pub fn all(&self) -> Vec<&Automaton> {
        self.automata.iter().collect()
    }

    /// `result` as it goes into `destination`.
    pub fn fit(
        &self,
        context: &Context,
        result: Automaton,
        destination: Option<&Destination>,
    ) -> Automaton {
        let format = destination.map(|destination| destination.format(context));
        if !self.from_tct || format.is_some_and(Format::names_events) {
            warn_of_lost_events(context, &result, destination);
        } else if result.blocked_events().is_empty() {
            // The transitions say it all, as they do in TCT.
            return result.without_declarations();
        }
        result
    }
}

/// A procedure's result is written as TCT would have it, even where that drops declared events.
fn warn_of_lost_events(context: &Context, result: &Automaton, destination: Option<&Destination>) {
    let blocked = result.blocked_events();
    let forgetful = destination.filter(|destination| destination.lacks_alphabet(context));
    if let Some(destination) = forgetful.filter(|_| !blocked.is_empty() && !result.is_empty()) {
        let cause = format!(
            "its format has no alphabet, so a `sync` with this file will not block these events, \
             which the result never allows: {}",
            describe::events(&blocked, &context.naming.names)
        );
        let help =
            "write .gen, .xml or .json; `convert` from there to any format keeps them blocked";
        console::warn(Failure::about(&destination.path, cause).help(help));
    }
}

pub fn paths(files: &[PathBuf]) -> Vec<&Path> {
    files.iter().map(PathBuf::as_path).collect()
}

/// The events that some of `these` have and none of `those`, ascending.
pub fn missing_events(these: &[&Automaton], those: &[&Automaton]) -> Vec<Event> {
    let alphabet = |automata: &[&Automaton]| {
        automata.iter().flat_map(|a| a.declared_alphabet()).copied().collect::<BTreeSet<_>>()
    };
    alphabet(these).difference(&alphabet(those)).copied().collect()
}
