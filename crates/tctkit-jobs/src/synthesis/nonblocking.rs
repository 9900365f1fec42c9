//! The job that asks whether a sync is nonblocking.

use crate::context::Context;
use crate::error::Result;
use crate::reading::operands;
use crate::report::{Report, Summary, labels};
use std::path::PathBuf;
use tctkit_automata::EventNames;
use tctkit_files::{Wanted, find, read_document, words};
use tctkit_synthesis::{self as synthesis, Engine};
use typed_builder::TypedBuilder;

/// A request to know whether a marker state can be reached from every reachable state.
#[derive(TypedBuilder)]
#[builder(doc, field_defaults(default, setter(into)))]
#[non_exhaustive]
pub struct Nonblocking {
    /// The automata whose sync is meant, or one file with a whole model.
    #[builder(!default)]
    pub files: Vec<PathBuf>,
    /// Which engines may answer.
    pub engine: Engine,
}

impl Nonblocking {
    /// Answers it.
    ///
    /// # Errors
    ///
    /// A file cannot be read, or a limit was reached.
    pub fn run(self, context: &mut Context) -> Result<BlockingChecked> {
        let [path] = &self.files[..] else {
            let inputs = context.load(&self.files, |_| None)?;
            let found = synthesis::nonblocking(&operands(&inputs)?, self.engine, &context.budget)?;
            return Ok(BlockingChecked::new(found, &context.names));
        };
        let path = &find(path, Wanted::Model)?;
        let document = context.read(|_| read_document(path))?;
        let model = context.whole(path, document)?;
        context.subject = Some(path.clone());
        let found = synthesis::nonblocking_model(&model, self.engine, &context.budget);
        Ok(BlockingChecked::new(found.map_err(|error| context.in_model(error))?, model.names()))
    }
}

/// The report of [`Nonblocking`].
#[non_exhaustive]
pub struct BlockingChecked {
    /// The answer.
    pub found: synthesis::Nonblocking,
    names: EventNames,
}

impl BlockingChecked {
    /// The report of an answer whose events have these `names`.
    pub fn new(found: synthesis::Nonblocking, names: &EventNames) -> BlockingChecked {
        BlockingChecked { found, names: names.clone() }
    }

    /// Where it blocks, in words.
    pub fn explanation(&self) -> Option<String> {
        let witness = words::string(self.found.witness.as_ref()?, &self.names);
        Some(format!("witness: {witness}\nafter it, no state that all of them mark can be reached"))
    }
}

impl Report for BlockingChecked {
    fn tell(&self, summary: &mut Summary) {
        let verdict = if self.is_yes() { "nonblocking" } else { "blocking" };
        let states = words::count(&self.found.states, "reachable state");
        summary.say(format_args!("{verdict}: {states}"));
        self.explanation().into_iter().for_each(|text| summary.say(text));
        summary.set("nonblocking", self.is_yes());
        summary.set_number("states", &self.found.states);
        summary.set("engine", self.found.engine.name());
        self.found.witness.iter().for_each(|witness| summary.set("witness", labels(witness)));
    }

    fn is_yes(&self) -> bool {
        self.found.witness.is_none()
    }
}
