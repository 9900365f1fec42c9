//! The job that runs `supcon` and `condat` here and in a real TCT, and compares the results.

use super::automata::{AutomataCompared, TablesCompared, tell_verdict};
use super::peer::Tct;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::procedures::warn_of_cautions;
use crate::reading::{ModelSource, operands};
use crate::report::{Report, Summary, size};
use crate::synthesis::Pair;
use std::path::PathBuf;
use std::time::Duration;
use tctkit_automata::Automaton;
use tctkit_folder::Call;
use tctkit_folder::internal::Procedure;
use tctkit_synthesis::{Engine, Numbering, Verdict, condat, supcon, synthesize_model};
use typed_builder::TypedBuilder;

/// A request to have a real TCT confirm a supervisor and its control data.
#[derive(TypedBuilder)]
#[builder(doc, field_defaults(setter(into)))]
#[non_exhaustive]
pub struct Crosscheck {
    /// The file of the plant or, without a specification, of a whole model.
    pub plant: PathBuf,
    /// The file of the specification.
    #[builder(default)]
    pub spec: Option<PathBuf>,
    /// The TCT to ask.
    pub tct: Tct,
    /// How long it may take.
    pub timeout: Duration,
}

/// The report of [`Crosscheck`].
pub struct Crosschecked {
    peer: &'static str,
    size: (usize, usize),
    supervisors: AutomataCompared,
    /// They are compared only if the supervisors agree.
    tables: Option<TablesCompared>,
}

impl Crosscheck {
    /// Runs both, and compares.
    ///
    /// # Errors
    ///
    /// A file cannot be read, a limit was reached, or TCT is missing or failed.
    pub fn run(self, context: &mut Context) -> Result<Crosschecked> {
        let Some(spec) = &self.spec else {
            let model = context.model(&ModelSource::File(self.plant.clone()))?;
            let pair =
                Pair::of(&model, &context.budget).map_err(|error| context.in_model(error))?;
            context.names = pair.names;
            let ours = synthesize_model(&model, Engine::Auto, &context.budget)?;
            return self.compare(
                context,
                [&pair.plant, &pair.spec],
                &ours.into_automaton(&context.budget)?,
            );
        };
        let inputs = context.load([&self.plant, spec], |at| Procedure::Supcon.role(at))?;
        let both = operands(&inputs)?;
        warn_of_cautions(context, &Call::Supcon(Numbering::Tct), &inputs)?;
        if let Some(at) = both.iter().position(|one| !one.forbidden_states().is_empty()) {
            let cause = "it has forbidden states, which TCT cannot be told of";
            return Err(Error::about(&inputs[at].path, cause));
        }
        let ours = supcon(both[0], both[1], Numbering::Tct, &context.budget)?.automaton;
        self.compare(context, [both[0], both[1]], &ours)
    }

    fn compare(
        &self,
        context: &Context,
        [plant, spec]: [&Automaton; 2],
        ours: &Automaton,
    ) -> Result<Crosschecked> {
        let (peer, names) = (self.tct.name(), &context.names);
        let (theirs, their_data) = self.tct.solve(context, plant, spec, self.timeout)?;
        // Control data go by state numbers, so they are compared on TCT's own supervisor.
        let useless =
            |error| Error::new(format_args!("{peer}'s supervisor cannot be used: {error}"));
        let our_data = condat(plant, &theirs, &context.budget).map_err(useless)?.data;
        let supervisors =
            AutomataCompared::new(context, [("tctkit", ours), (peer, &theirs)], None, names)?;
        let tables = || TablesCompared::new([&our_data, &their_data], ["tctkit", peer], names);
        Ok(Crosschecked {
            peer,
            size: size(ours),
            tables: supervisors.is_yes().then(tables),
            supervisors,
        })
    }
}

impl Crosschecked {
    /// The weaker of the verdicts on the supervisors and on the control data.
    pub fn verdict(&self) -> Verdict {
        let tables = self.tables.as_ref().map_or(Verdict::Different, TablesCompared::verdict);
        self.supervisors.comparison.verdict.max(tables)
    }
}

impl Report for Crosschecked {
    fn tell(&self, summary: &mut Summary) {
        summary.size("supervisor", self.size);
        self.supervisors.tell_as(summary, "supcon: ");
        self.tables.iter().for_each(|tables| tables.tell_as(summary, "condat: "));
        tell_verdict(summary, &format!("tctkit and {}: ", self.peer), self.verdict());
    }

    fn is_yes(&self) -> bool {
        self.verdict() != Verdict::Different
    }
}
