//! The job that asks whether a sync is nonblocking.

use crate::context::Context;
use crate::error::Result;
use crate::front::Advice;
use crate::reading::operands;
use crate::report::{Report, Summary, labels};
use crate::systems::refusal_in_words;
use std::path::PathBuf;
use tctkit_automata::EventNames;
use tctkit_files::{Sources, Wanted, find, read_document, words};
use tctkit_models::{ClosedLoop, Model};
use tctkit_synthesis::questions::Search;
use tctkit_synthesis::{self as synthesis, Budget, Engine, with_start};
use typed_builder::TypedBuilder;

/// The work, in about nanoseconds, for finding out whether a nonblocking model is controllable too.
const CONTROLLABILITY: usize = 500_000_000;

/// A request to know whether a marker state can be reached from every reachable state.
#[derive(TypedBuilder)]
#[builder(doc, field_defaults(default, setter(into)))]
#[non_exhaustive]
pub struct Nonblocking {
    /// The automata whose sync is meant. One of the files may have a whole model, and the others are then
    /// its supervisors.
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
    pub fn run(mut self, context: &mut Context) -> Result<BlockingChecked> {
        let model = if let [path] = &self.files[..] {
            let path = &find(path, Wanted::Model)?;
            let document = context.read(|_| read_document(path))?;
            context.subject = Some(path.clone());
            context.whole(path, document)?
        } else if let Some(at) = self.files.iter().position(|path| context.has_whole_model(path)) {
            let files = vec![context.subject.insert(self.files.remove(at)).clone()];
            let sources = Sources::new([files, Vec::new(), Vec::new(), self.files]);
            context.read(|store| store.system(&sources))?.0
        } else {
            let inputs = context.load(&self.files, |_| None)?;
            let found = synthesis::nonblocking(&operands(&inputs)?, self.engine, &context.budget)?;
            return Ok(BlockingChecked::new(found, &context.names));
        };
        BlockingChecked::of_model(context, &model, self.engine)
    }
}

/// The report of [`Nonblocking`].
#[non_exhaustive]
pub struct BlockingChecked {
    /// The answer.
    pub found: synthesis::Nonblocking,
    /// Why a model that is nonblocking may not be safe, in words.
    caveat: Option<String>,
    names: EventNames,
}

impl BlockingChecked {
    /// The report of an answer whose events have these `names`.
    pub fn new(found: synthesis::Nonblocking, names: &EventNames) -> BlockingChecked {
        BlockingChecked { found, caveat: None, names: names.clone() }
    }

    /// The report on a whole `model`, in which what a requirement refuses does not happen.
    ///
    /// # Errors
    ///
    /// The model is not sound, or a limit was reached.
    pub fn of_model(context: &Context, model: &Model, engine: Engine) -> Result<BlockingChecked> {
        context.warn_of_gaps(model);
        let found = synthesis::nonblocking_model(model, engine, &context.budget);
        let found = found.map_err(|error| context.in_model(error))?;
        let caveat = if found.witness.is_none() { caveat(context, model)? } else { None };
        Ok(BlockingChecked { caveat, ..BlockingChecked::new(found, model.names()) })
    }

    /// Where it blocks, or why it may not be safe although it does not, in words.
    pub fn explanation(&self) -> Option<String> {
        let Some(witness) = &self.found.witness else { return self.caveat.clone() };
        let witness = words::string(witness, &self.names);
        Some(format!("witness: {witness}\nafter it, no state that all of them mark can be reached"))
    }
}

/// "Nonblocking" reads as "safe", but it also takes a refused uncontrollable event for impossible.
fn caveat(context: &Context, model: &Model) -> Result<Option<String>> {
    if model.is_plain() && model.specs().next().is_none() {
        return Ok(None);
    }
    let search = |budget: &Budget| {
        let system = with_start(ClosedLoop::as_is(model.clone()), budget)?;
        let refusal = Search::new(Engine::Auto).refusal(&system, budget)?;
        Ok(refusal.map(|refusal| refusal_in_words(&refusal, &system)))
    };
    let budget = context.until_halfway();
    Ok(match budget.attempt(CONTROLLABILITY, search) {
        Ok(Some(None)) => None,
        Ok(Some(Some(refusal))) => Some(format!("But it is not controllable: {refusal}")),
        Err(error @ synthesis::Error::Interrupted) if context.deadline.is_none() => {
            return Err(error.into());
        }
        // The verdict stands, whatever became of this search.
        Ok(None) | Err(_) => {
            Some("The search for whether it is also controllable was cut short.".into())
        }
    })
}

impl Report for BlockingChecked {
    fn tell(&self, summary: &mut Summary) {
        let verdict = if self.is_yes() { "nonblocking" } else { "blocking" };
        let states = words::count(&self.found.states, "reachable state");
        summary.say(format_args!("{verdict}: {states}"));
        self.explanation().into_iter().for_each(|text| summary.say(text));
        self.caveat.iter().for_each(|_| summary.advise(Advice::Ask));
        summary.set("nonblocking", self.is_yes());
        summary.set_number("states", &self.found.states);
        summary.set("engine", self.found.engine.name());
        self.found.witness.iter().for_each(|witness| summary.set("witness", labels(witness)));
    }

    fn is_yes(&self) -> bool {
        self.found.witness.is_none()
    }
}
