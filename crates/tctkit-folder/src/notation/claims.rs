//! What an entry says of its own outcome.

use super::events::number;
use super::write::failures;
use crate::call::{Finding, Outcome};
use tctkit_automata::{Automaton, EventNames};
use tctkit_files::{Mistake, Value};
use tctkit_formats::makeit::{Entry, Term};

/// What TCT writes after a call, in lower case and without spaces. Longer phrases come first.
const PHRASES: [&str; 11] = [
    "blocked_events=",
    "blockedevents=",
    "neweventlabels:",
    "nondeterministic",
    "deterministic",
    "uncontrollable",
    "notcontrollable",
    "controllable",
    "slb=",
    "none",
    "e",
];

pub fn size(automaton: &Automaton) -> (u64, u64) {
    (automaton.state_count() as u64, automaton.transition_count() as u64)
}

/// What an entry says of its own outcome. All of it is optional.
pub struct Claims {
    /// Of the first two results.
    pub sizes: [Option<(u64, u64)>; 2],
    /// `true`, `false`, or whether it is controllable.
    pub verdict: Option<bool>,
    /// The rest, in lower case and without spaces: a wrapped line loses some.
    rest: String,
}

impl Claims {
    pub fn of(entry: &Entry) -> Claims {
        // `G = Create (8640,73260)` has its size where the arguments would be.
        let inside = match entry.arguments.as_deref() {
            Some([Term::Word(states), Term::Word(transitions)])
                if entry.procedure.eq_ignore_ascii_case("create") =>
            {
                number(states).ok().zip(number(transitions).ok())
            }
            _ => None,
        };
        Claims {
            sizes: [entry.size.or(inside), entry.second_size],
            verdict: entry.result.to_ascii_lowercase().parse().ok().or(entry.controllable),
            rest: entry.outcome.to_lowercase().split_whitespace().collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.sizes[0].is_none() && self.verdict.is_none()
    }

    /// Refuses text after the call that TCT would not write, such as a second call.
    pub fn check_form(&self, entry: &Entry) -> Result<(), Mistake> {
        let before_failures = self.rest.split("fail").next().unwrap_or_default();
        let left = PHRASES
            .iter()
            .fold(before_failures.to_owned(), |text, phrase| text.replace(phrase, ""));
        match left.contains(|c: char| !c.is_ascii_digit() && !"()[],;.".contains(c)) {
            true => Err(Mistake::Trailing(entry.outcome.clone())),
            false => Ok(()),
        }
    }

    /// What stands in the first square brackets after `phrase`.
    fn list_after(&self, phrase: &str) -> Option<&str> {
        let (_, after) = self.rest.split_once(phrase)?;
        Some(after.split_once('[')?.1.split_once(']')?.0)
    }

    /// The disagreement between the claimed size of result `at` and that of `automaton`.
    pub fn against_size(
        &self,
        at: usize,
        automaton: &Automaton,
        [claimant, source]: [&str; 2],
    ) -> Option<String> {
        let (claimed, found) = ((*self.sizes.get(at)?)?, size(automaton));
        (claimed != found)
            .then(|| format!("{claimant} says {claimed:?}, and {source} has {found:?}"))
    }

    /// The disagreements with `outcome`, in lines. `sides` name who claims and who computed.
    pub fn against(&self, outcome: &Outcome, sides: [&str; 2]) -> Vec<String> {
        let automata = outcome.values.iter().filter_map(Value::automaton).enumerate();
        let mut lines: Vec<String> =
            automata.filter_map(|(at, result)| self.against_size(at, result, sides)).collect();
        let [claimant, source] = sides;
        let mut differ = |what: &str, claimed: Option<&str>, found: &str| {
            if let Some(claimed) = claimed.filter(|&claimed| claimed != found) {
                lines.push(format!("{claimant} says {what}{claimed}, and {source} says {found}"));
            }
        };
        let word = |yes| match (&outcome.finding, yes) {
            (Finding::Controllability(_), true) => "controllable",
            (Finding::Controllability(_), false) => "not controllable",
            (_, true) => "true",
            (_, false) => "false",
        };
        if let Some(found) = outcome.finding.verdict() {
            differ("", self.verdict.map(word), word(found));
        }
        match &outcome.finding {
            Finding::NewOutputs(outputs) => {
                let found: Vec<String> = outputs.iter().map(u16::to_string).collect();
                differ("the new outputs are ", self.list_after("labels:"), &found.join(","));
            }
            Finding::Observability(found) if !found.failures.is_empty() => {
                differ("the failures are ", self.list_after("fail"), &failures(&found.failures));
            }
            _ => {}
        }
        if self.verdict == Some(true) {
            lines.extend(outcome.finding.explain(&EventNames::new()));
        }
        lines
    }
}
