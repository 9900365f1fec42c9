//! The comparison of two closed loops.

use super::automata::{ordinal, tell_verdict};
use crate::context::Context;
use crate::error::Result;
use crate::report::{Report, Summary};
use crate::systems::{Control, System, reasons};
use tctkit_automata::EventNames;
use tctkit_automata::events::{self, Operand};
use tctkit_folder::evidence;
use tctkit_models::Model;
use tctkit_models::internal::{Share, merge};
use tctkit_synthesis::questions::{Search, distinction};
use tctkit_synthesis::{Difference, Engine, Verdict};

/// The report on whether two closed loops have the same closed and marked languages.
pub struct LoopsCompared {
    difference: Option<Difference>,
    sides: [String; 2],
    names: EventNames,
}

impl LoopsCompared {
    /// Compares two systems, each with what messages call it. Their events are matched by name.
    ///
    /// # Errors
    ///
    /// A file cannot be read, a model is not sound, or a limit was reached.
    pub fn new(
        context: &mut Context,
        [a, b]: [(String, System, Control); 2],
        engine: Engine,
    ) -> Result<LoopsCompared> {
        let loops = [a.1.closed_loop(context, a.2)?, b.1.closed_loop(context, b.2)?];
        context.subject = None;
        let alphabets = loops.each_ref().map(|system| system.model().events());
        // The languages are the same or not, whoever can prevent an event.
        let operand = |at: usize| Operand {
            yields: at > 0,
            ..Operand::new(&alphabets[at], loops[at].model().names())
        };
        let aligned = events::align(&[operand(0), operand(1)])?;
        let relabelled = |at: usize| {
            let (model, change) = (loops[at].normalized().clone(), aligned.changes[at].clone());
            let parts =
                merge(vec![Share { model, change, may_repeat: false }], aligned.names.clone());
            Model::of_draft(parts.expect("one model has no conflict with itself"), true)
        };
        let found =
            distinction([&relabelled(0), &relabelled(1)], Search::new(engine), &context.budget)?;
        if found.as_ref().is_some_and(|found| !found.is_shortest) {
            context.warn(
                "the witness tells them apart, but the search for a shorter one was cut short",
            );
        }
        let difference = found.map(|found| found.difference);
        Ok(LoopsCompared { difference, sides: [a.0, b.0], names: aligned.names })
    }

    /// [`Verdict::Equivalent`] or [`Verdict::Different`].
    pub fn verdict(&self) -> Verdict {
        if self.difference.is_some() { Verdict::Different } else { Verdict::Equivalent }
    }

    /// How they differ, in words.
    pub fn explanation(&self) -> Option<String> {
        let [a, b] = &self.sides;
        let found = self.difference.as_ref()?;
        let witness = reasons::string(&found.witness, &self.names);
        Some(format!("witness: {witness}\n{}", evidence::who_has_it(found, [a, b])))
    }
}

impl Report for LoopsCompared {
    fn tell(&self, summary: &mut Summary) {
        tell_verdict(summary, "", self.verdict());
        self.explanation().into_iter().for_each(|text| summary.say(text));
        if let Some(found) = &self.difference {
            summary.set("witness", reasons::in_json(&found.witness, &self.names));
            summary.set("side", ordinal(found.side));
            summary.set("marking", found.marking);
        }
    }

    fn is_yes(&self) -> bool {
        self.difference.is_none()
    }
}
