//! The job that answers a question about the states of a closed loop.

use super::inspection::Inspection;
use super::reasons;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::report::{Report, Summary};
use std::sync::Arc;
use tctkit_models::internal::Predicate;
use tctkit_models::{ClosedLoop, Simulator};
use tctkit_synthesis::Engine;
use tctkit_synthesis::questions::{Search, Witness};
use typed_builder::TypedBuilder;

/// A question about a condition, which is an expression in CIF's language over the names of the model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Question {
    /// Can a state be reached in which it holds?
    Ever(String),
    /// Does it hold in every reachable state?
    Always(String),
    /// Can a state in which it holds be reached from every reachable state?
    AlwaysCan(String),
}

impl Question {
    /// The first of these three options that is given.
    pub fn first_of(
        ever: Option<String>,
        always: Option<String>,
        always_can: Option<String>,
    ) -> Option<Question> {
        ever.map(Question::Ever)
            .or(always.map(Question::Always))
            .or(always_can.map(Question::AlwaysCan))
    }
}

/// A request to answer a question about a closed loop, or else to report on it.
#[derive(TypedBuilder)]
#[builder(doc, field_defaults(default, setter(into)))]
#[non_exhaustive]
pub struct Ask {
    /// The closed loop, from [`System::start`](crate::System::start).
    #[builder(!default)]
    pub simulator: Simulator,
    /// Without one, the report says whether the closed loop is controllable and nonblocking, and what
    /// never happens in it.
    pub question: Option<Question>,
    /// Which engines may answer.
    pub engine: Engine,
}

/// The report of [`Ask`].
pub struct Answered {
    system: Arc<ClosedLoop>,
    answer: Answer,
}

enum Answer {
    Found(Question, Option<Witness>),
    Inspected(Inspection),
}

impl Ask {
    /// Answers it.
    ///
    /// # Errors
    ///
    /// The condition has a mistake, or a limit was reached.
    pub fn run(self, context: &mut Context) -> Result<Answered> {
        let (system, search) = (Arc::clone(self.simulator.system()), Search::new(self.engine));
        let Some(question) = self.question else {
            let inspection = Inspection::of(&system, search, &context.budget);
            let inspection = inspection.map_err(|error| context.in_model(error))?;
            return Ok(Answered { system, answer: Answer::Inspected(inspection) });
        };
        let (model, budget) = (system.normalized(), &context.budget);
        let condition = |argument, text| {
            reasons::condition(text, system.model())
                .map_err(|error| Error::in_argument(argument, error))
        };
        let witness = match &question {
            Question::Ever(text) => search.way_to(model, &condition("ever", text)?, budget)?,
            Question::Always(text) => {
                search.way_to(model, &negated(condition("always", text)?), budget)?
            }
            Question::AlwaysCan(text) => {
                search.way_to_trap(model, &condition("always_can", text)?, budget)?
            }
        };
        Ok(Answered { system, answer: Answer::Found(question, witness) })
    }
}

fn negated(mut condition: Predicate) -> Predicate {
    condition.root = condition.exprs.not(condition.root);
    condition
}

impl Report for Answered {
    fn tell(&self, summary: &mut Summary) {
        let (question, witness) = match &self.answer {
            Answer::Found(question, witness) => (question, witness.as_ref()),
            Answer::Inspected(inspection) => return inspection.tell(summary, &self.system),
        };
        let (Question::Ever(text) | Question::Always(text) | Question::AlwaysCan(text)) = question;
        let text = text.trim();
        summary.say(match (question, witness) {
            (Question::Ever(_), Some(_)) => format!("yes: a state with `{text}` can be reached"),
            (Question::Ever(_), None) => format!("no: no reachable state has `{text}`"),
            (Question::Always(_), None) => format!("yes: `{text}` holds in every reachable state"),
            (Question::Always(_), Some(_)) => {
                format!("no: a state without `{text}` can be reached")
            }
            (_, None) => {
                format!("yes: from every reachable state, one with `{text}` can be reached")
            }
            (_, Some(_)) => format!("no: after the witness, no state with `{text}` can be reached"),
        });
        let model = self.system.model();
        summary.set("holds", self.is_yes());
        summary.set("witness", witness.map(|run| reasons::in_json(&run.events, model.names())));
        summary.set("state", witness.map(|run| reasons::state_in_json(model, run.end())));
        summary.set("start", witness.map(|run| reasons::state_in_json(model, &run.states[0])));
        if let Some(run) = witness {
            summary.say(reasons::witness(&self.system, &run.states[0], &run.events));
            let changes = reasons::changes(model, Some(&run.states[0]), run.end());
            changes
                .into_iter()
                .for_each(|changes| summary.say(format_args!("changed by it: {changes}")));
        }
    }

    fn is_yes(&self) -> bool {
        match &self.answer {
            Answer::Found(Question::Ever(_), witness) => witness.is_some(),
            Answer::Found(_, witness) => witness.is_none(),
            Answer::Inspected(inspection) => inspection.is_sound(),
        }
    }
}
