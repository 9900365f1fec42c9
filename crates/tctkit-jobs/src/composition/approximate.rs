//! The job that finds the largest part of a target that can be realized.

use super::compose::in_problem;
use super::document::DocumentFile;
use crate::context::Context;
use crate::error::Result;
use crate::output::Output;
use crate::reading::Given;
use crate::report::{Report, Summary};
use serde_json::json;
use tctkit_composition::{Fragment, Loss, Problem, approximate};
use typed_builder::TypedBuilder;

/// A request for the largest fragment of a target that can be realized.
#[derive(TypedBuilder)]
#[builder(doc, field_defaults(default, setter(into)))]
#[non_exhaustive]
pub struct Approximate {
    /// The problem.
    #[builder(!default)]
    pub problem: Given<Problem>,
    /// Where the problem with the fragment as its target goes.
    pub output: Option<Output>,
}

/// The report of [`Approximate`].
#[non_exhaustive]
pub struct Approximated {
    /// The fragment, unless not even doing nothing is allowed.
    pub fragment: Option<Fragment>,
}

impl Approximate {
    /// Finds the fragment, and writes it.
    ///
    /// # Errors
    ///
    /// The problem cannot be read, a limit was reached, or the file cannot be written.
    pub fn run(self, context: &mut Context) -> Result<Approximated> {
        let file = self.output.map(DocumentFile::for_problem).transpose()?;
        let problem = context.problem(&self.problem)?;
        let fragment = approximate(&problem, &context.budget);
        let fragment = fragment.map_err(|error| in_problem(context, error))?;
        let lacks_chances = |fragment: &Fragment| !fragment.problem.target().has_costs();
        if problem.target().has_costs() && fragment.as_ref().is_some_and(lacks_chances) {
            context.warn("the target's chances are dropped, since the fragment splits, merges or loses those requests");
        }
        if let Some((file, Fragment { problem, .. })) = file.zip(fragment.as_ref()) {
            file.save_problem(context, problem, &[problem.target()])?;
        }
        Ok(Approximated { fragment })
    }
}

impl Report for Approximated {
    fn tell(&self, summary: &mut Summary) {
        if let Some(fragment) = &self.fragment {
            return tell_fragment(summary, fragment);
        }
        summary.size("no fragment", (0, 0));
        summary.say(
            "From the start, the final states of the target or the constraints cannot be met.",
        );
        summary.set("exact", false);
    }

    fn is_yes(&self) -> bool {
        self.fragment.is_some()
    }
}

pub(super) fn tell_fragment(summary: &mut Summary, fragment: &Fragment) {
    let target = fragment.problem.target();
    summary.size("fragment", (target.states().len(), target.transitions().len()));
    summary.set("exact", fragment.loss.is_none());
    summary.set("supremal", fragment.depth.is_none());
    if let Some(depth) = fragment.depth {
        summary.set("depth", depth);
        summary.say(format_args!(
            "not proven the largest, which is too large to write; it has every request sequence of that one up to length {depth}"
        ));
    }
    if !fragment.lost_under.is_empty() {
        summary.set("lost_under", fragment.lost_under.clone());
    }
    let spelled = |requests: &[String]| {
        let mut under = fragment.lost_under.iter();
        let guarded = requests.iter().map(|request| match under.next() {
            Some(state) => format!("{request} [{state}]"),
            None => request.clone(),
        });
        Vec::from_iter(guarded).join(", ")
    };
    match &fragment.loss {
        Some(Loss::Sequence(requests)) => {
            let lost = spelled(requests);
            summary.say(format_args!("not exact; a shortest lost request sequence: {lost}"));
            summary.set("lost", json!({"kind": "sequence", "requests": requests}));
        }
        Some(Loss::Choice { requests, commits_at }) => {
            let (number, request, lost) =
                (commits_at + 1, &requests[*commits_at], spelled(requests));
            summary.say(format_args!(
                "not exact; every request sequence is kept, but a choice is lost: at request {number} ({request}) the user must \
                 commit to one branch, and the best branch cannot serve: {lost}"
            ));
            let lost = json!({"kind": "choice", "requests": requests, "commits_at": commits_at});
            summary.set("lost", lost);
        }
        _ => summary.say("exact: it offers all that the target does"),
    }
}
