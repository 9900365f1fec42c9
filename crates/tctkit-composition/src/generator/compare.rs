//! How alike two controller files are.

use super::Generator;
use crate::{Error, Numbered};
use std::collections::BTreeMap;
use tctkit_automata::{Automaton, Event};
use tctkit_synthesis::{Budget, Side, Verdict, compare, difference, meet};

/// The result of [`Generator::compare`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GeneratorComparison {
    /// `Equivalent` means that they allow the same runs through different states.
    pub verdict: Verdict,
    /// When different: a shortest run that only one allows, with each step as `action@behavior` and
    /// its outcome, and the side that allows it. It is empty if they start differently.
    pub witness: Option<(Vec<String>, Side)>,
    /// When different: the side all of whose runs the other allows too, if there is one.
    pub narrower: Option<Side>,
}

/// The action, the behavior, and where the behavior, the target and the environment end.
type Step<'a> = (&'a str, &'a str, &'a str, &'a str, Option<&'a str>);

impl Generator {
    /// Compares the runs that the two allow. Behaviors and states go by their names, and the states
    /// of constraints do not count. O(n + m) for controllers of one problem.
    ///
    /// # Errors
    ///
    /// A limit of `budget` was reached.
    pub fn compare(
        &self,
        other: &Generator,
        budget: &Budget,
    ) -> Result<GeneratorComparison, Error> {
        let different = |witness, narrower| GeneratorComparison {
            verdict: Verdict::Different,
            witness: Some(witness),
            narrower,
        };
        if self.start() != other.start() {
            let side = if self.state_count() == 0 { Side::Second } else { Side::First };
            return Ok(different((Vec::new(), side), None));
        }
        let mut steps = Numbered::default();
        let (first, second) = (self.runs(&mut steps)?, other.runs(&mut steps)?);
        let comparison = compare(&first, &second, None, budget)?;
        let Some(found) = comparison.difference else {
            return Ok(GeneratorComparison {
                verdict: comparison.verdict,
                witness: None,
                narrower: None,
            });
        };

        let common = meet(&[&first, &second], budget)?;
        let (other_side, rest) =
            if found.side == Side::First { (Side::Second, &second) } else { (Side::First, &first) };
        let narrower = difference(rest, &common, budget)?.is_none().then_some(other_side);
        let in_words = |event: &Event| {
            let (action, behavior, state, _, _) = steps[event.index()];
            format!("{action}@{behavior} to {state}")
        };
        Ok(different((found.witness.iter().map(in_words).collect(), found.side), narrower))
    }

    fn start(&self) -> Option<(&str, Option<&str>, BTreeMap<&str, &str>)> {
        let first = self.states().next()?;
        let behaviors = self.behaviors.iter().map(String::as_str).zip(first.behaviors);
        Some((first.target, first.environment, behaviors.collect()))
    }

    /// It as an automaton whose events are positions in `steps`.
    fn runs<'a>(&'a self, steps: &mut Numbered<Step<'a>>) -> Result<Automaton, Error> {
        let mut triples = Vec::new();
        for from in 0..self.state_count() {
            for (action, behavior, to) in self.leaving(from) {
                let next = self.state(to);
                let step = (
                    action,
                    &*self.behaviors[behavior],
                    next.behaviors[behavior],
                    next.target,
                    next.environment,
                );
                triples.push((from as u64, steps.insert_full(step).0 as u64, to as u64));
            }
        }
        Automaton::from_triples(self.state_count() as u64, [], triples)
            .map_err(|_| Error::Labels { needed: steps.len(), limit: Event::MAX_LABEL })
    }
}
