//! The job that solves a composition problem.

use super::document::DocumentFile;
use super::table::{table, title};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::front::Advice;
use crate::output::Output;
use crate::reading::Given;
use crate::report::{Report, Summary};
use std::path::PathBuf;
use tctkit_composition::{Best, Composition, Engine, Generator, Preferences, Problem, compose};
use tctkit_synthesis::Error as Limit;
use typed_builder::TypedBuilder;

/// A report has the table of a generator with at most this many states.
const TABULATED: usize = 200;

/// A request to solve a composition problem, or to explain why it has no solution.
#[derive(TypedBuilder)]
#[builder(doc, field_defaults(default, setter(into)))]
#[non_exhaustive]
pub struct Compose {
    /// The problem.
    #[builder(!default)]
    pub problem: Given<Problem>,
    /// Which engines may answer.
    pub engine: Engine,
    /// Whether to give one small controller in place of the generator of all.
    pub one: bool,
    /// With a discount, it gives the best controller under that discount, also for an unrealizable problem.
    pub best: Option<f64>,
    /// An explanation is cut after this many lines.
    #[builder(default = Compose::MAX_LINES)]
    pub max_lines: usize,
    /// Where the generator goes.
    pub output: Option<Output>,
}

/// The report of [`Compose`].
#[non_exhaustive]
pub struct Composed {
    /// The solution.
    pub solved: Composition,
    /// Requests and outcomes that defeat every controller, if the problem is unrealizable.
    pub explanation: Option<String>,
    /// The best controller, if it was asked for.
    pub best: Option<Best>,
    generator: Option<Generator>,
    one: bool,
    file: Option<DocumentFile>,
    source: Option<PathBuf>,
}

impl Compose {
    /// The usual length of an explanation.
    pub const MAX_LINES: usize = 40;

    /// Does [`Compose::solve`] and then [`Composed::list`].
    ///
    /// # Errors
    ///
    /// Those of the two.
    pub fn run(self, context: &mut Context) -> Result<Composed> {
        let mut composed = self.solve(context)?;
        composed.list(context)?;
        Ok(composed)
    }

    /// Solves the problem, and lists nothing yet.
    ///
    /// # Errors
    ///
    /// The problem cannot be read, the output has no suitable form, or a limit was reached.
    pub fn solve(self, context: &mut Context) -> Result<Composed> {
        let file = self.output.map(DocumentFile::for_generator).transpose()?;
        let problem = context.problem(&self.problem)?;
        let solved = compose(&problem, self.engine, &context.budget)?;
        let explanation = solved.explain(self.max_lines).map(|found| found.to_string());
        let best = self.best.map(|discount| solved.best(discount, &context.budget)).transpose();
        let best = best.map_err(|error| in_problem(context, error))?;
        let source = context.subject.clone();
        Ok(Composed { solved, explanation, best, generator: None, one: self.one, file, source })
    }
}

impl Composed {
    /// Lists and writes the generator, if it was asked for or the engine has its states anyway.
    ///
    /// # Errors
    ///
    /// A limit was reached, or the file cannot be written.
    pub fn list(&mut self, context: &mut Context) -> Result<()> {
        if let Some(best) = &self.best {
            let Some(file) = &self.file else {
                // Without a file, it is listed only if it is small enough to be shown.
                self.generator =
                    match best.controller(&context.budget.with_at_most_states(TABULATED)) {
                        Err(tctkit_composition::Error::Synthesis(Limit::StateLimit { .. })) => None,
                        listed => Some(listed?),
                    };
                return Ok(());
            };
            let generator = self.generator.insert(best.controller(&context.budget)?);
            return file.save_generator(context, generator);
        }
        let is_wanted = self.one || self.file.is_some() || self.solved.engine() == Engine::Explicit;
        if !self.is_yes() || !is_wanted {
            return Ok(());
        }
        let generator = self.generator.insert(if self.one {
            self.solved.one_controller(&context.budget)?
        } else {
            let advised = |error| {
                Error::from(error).help("the problem is realizable").advise(Advice::OneController)
            };
            self.solved.generator(&context.budget).map_err(advised)?
        });
        self.file.as_ref().map_or(Ok(()), |file| file.save_generator(context, generator))
    }
}

impl Report for Composed {
    fn tell(&self, summary: &mut Summary) {
        let engine = self.solved.engine().name();
        summary.set("realizable", self.is_yes());
        summary.set("engine", engine);
        tell_preferences(summary, self.solved.preferences());
        if let Some(explanation) = &self.explanation {
            let verdict =
                "unrealizable: no controller can serve every request. This defeats them all:";
            summary.say(format_args!("{verdict}\n\n{explanation}"));
            summary.set("explanation", &**explanation);
            self.source.iter().for_each(|path| summary.advise(Advice::Approximate(path.clone())));
        } else if self.best.is_some() {
            summary.say("realizable");
        } else if let Some(generator) = &self.generator {
            tell_generator(summary, generator, self.file.is_some());
        } else {
            let reason = "did not list the controller generator, which may be huge.";
            summary.say(format_args!("realizable\nThe {engine} engine {reason}"));
            summary.advise(Advice::OneController);
        }
        if let Some(best) = &self.best {
            let [cost, served] = [best.expectation().cost, best.expectation().served].map(rounded);
            summary.set("cost", cost);
            summary.set("served", served);
            let which = if self.is_yes() {
                "the cheapest composition"
            } else {
                "the controller that serves the most"
            };
            summary.say(format_args!(
                "{which}: expected cost {cost}, expected requests served {served}"
            ));
            self.generator
                .iter()
                .for_each(|one| tell_listed(summary, "", one, self.file.is_some()));
        }
    }

    fn is_yes(&self) -> bool {
        self.solved.is_realizable()
    }
}

/// An expected value without the last digits, which the iteration leaves open. A very small one is in a
/// small unit, and so has been computed more finely.
pub(super) fn rounded(value: f64) -> f64 {
    // Adding zero turns the negative zero of an empty sum into the usual one.
    if value < 1e-3 { value + 0.0 } else { (value * 1e8).round() / 1e8 }
}

/// A line for each preference.
pub(super) fn preference_lines(preferences: &Preferences) -> impl Iterator<Item = String> {
    let kept = preferences.kept.iter().map(|name| format!("kept: \"{name}\""));
    let dropped = preferences.dropped.iter();
    kept.chain(dropped.map(|(name, reason)| format!("dropped: \"{name}\". {reason}")))
}

/// The keys that tell of `preferences`, if there are any.
pub(super) fn preference_keys(preferences: &Preferences) -> Vec<(&'static str, Vec<String>)> {
    if *preferences == Preferences::default() {
        return Vec::new();
    }
    let (dropped, reasons) = preferences.dropped.iter().cloned().unzip();
    vec![("kept", preferences.kept.clone()), ("dropped", dropped), ("reasons", reasons)]
}

pub(super) fn tell_preferences(summary: &mut Summary, preferences: &Preferences) {
    preference_lines(preferences).for_each(|line| summary.say(line));
    preference_keys(preferences).into_iter().for_each(|(key, names)| summary.set(key, names));
}

pub(super) fn tell_generator(summary: &mut Summary, generator: &Generator, is_written: bool) {
    tell_listed(summary, "realizable; ", generator, is_written);
}

fn tell_listed(summary: &mut Summary, verdict: &str, generator: &Generator, is_written: bool) {
    let size = (generator.state_count(), generator.transition_count());
    summary.size(format_args!("{verdict}{}", title(generator)), size);
    if !is_written && generator.state_count() > TABULATED {
        summary.advise(Advice::WriteGenerator(generator.is_complete()));
    } else if !is_written {
        summary.say("");
        table(generator).for_each(|line| summary.say(line));
    }
}

/// Names the problem's file in an error that is about its content.
pub(super) fn in_problem(context: &Context, error: tctkit_composition::Error) -> Error {
    match (&context.subject, &error) {
        (None, _)
        | (_, tctkit_composition::Error::Synthesis(_) | tctkit_composition::Error::Discount) => {
            error.into()
        }
        (Some(path), _) => Error::from(error).in_file(path),
    }
}
