//! Compares one replayed step with the log's word and with the files.

use super::localization;
use super::stored::Stored;
use crate::call::Call;
use crate::evidence;
use crate::notation::{Claims, size};
use tctkit_automata::{Automaton, EventNames};
use tctkit_files::Value;
use tctkit_synthesis::{self as synthesis, Budget, Difference, Verdict};

/// The lines of evidence against an entry. There are none when it is confirmed.
pub(super) type Evidence = Vec<String>;
/// Why an entry cannot be judged.
pub(super) type Reason = String;

pub(super) const SIDES: [&str; 2] = ["the log", "the replay"];
const NO_FILE: &str =
    "it is the result of a heuristic, and its file was overwritten later or is gone";

/// One try at an entry.
pub(super) struct Attempt {
    pub evidence: Result<Evidence, Reason>,
    /// What later entries can take for its results.
    pub results: Vec<Automaton>,
    /// Whether TCT's results may have been other automata of the same size.
    pub is_guess: bool,
}

impl Attempt {
    /// One that ended at a limit. It might have confirmed the entry.
    fn cut_short(reason: Reason) -> Attempt {
        Attempt { evidence: Err(reason), results: Vec::new(), is_guess: false }
    }
}

pub(super) struct Judge<'a> {
    pub claims: &'a Claims,
    /// For each result, its file if this entry is what wrote it.
    pub files: &'a [Option<Stored>],
    pub budget: &'a Budget,
}

fn witness(found: &Difference, sides: [&str; 2]) -> String {
    evidence::difference(found, sides, &EventNames::new())
}

impl Judge<'_> {
    /// Fails if the call cannot be run.
    pub fn attempt(&self, call: &Call, operands: &[&Automaton]) -> Result<Attempt, Reason> {
        let is_heuristic = matches!(call, Call::Supreduce | Call::LocalizeSome);
        let has_files = self.files.iter().all(Option::is_some);
        if is_heuristic && has_files {
            return Ok(Attempt {
                evidence: self.heuristic(operands),
                results: Vec::new(),
                is_guess: false,
            });
        }
        let outcome = match call.run(operands, self.budget) {
            Ok(outcome) => outcome,
            Err(_) if is_heuristic => return Err(NO_FILE.into()),
            Err(error) if error.is_limit() => return Ok(Attempt::cut_short(error.to_string())),
            Err(error) => return Err(error.to_string()),
        };
        // TCT splits the states of these two in a way of its own, so only their language is fixed.
        let is_language = matches!(call, Call::Suprobs(_) | Call::Supconrobs(_));
        let is_guess = (is_heuristic || is_language) && !has_files;

        let mut evidence = self.claims.against(&outcome, SIDES);
        if is_guess && (!evidence.is_empty() || self.claims.is_empty() || self.files.len() > 1) {
            return Err(if is_heuristic {
                NO_FILE
            } else {
                "only its language is fixed, and its file was overwritten later or is gone"
            }
            .into());
        }
        if is_language && let Some(file) = &self.files[0] {
            evidence =
                Vec::from_iter(file.automaton().and_then(|stored| {
                    self.claims.against_size(0, stored, [SIDES[0], &file.name])
                }));
        }
        // Another build of TCT may number a result differently, but not one that the log spells out.
        let enough = match call {
            Call::Create(_) | Call::Edit(_) => Verdict::Identical,
            _ if is_language => Verdict::Equivalent,
            _ => Verdict::Isomorphic,
        };
        for (value, file) in outcome.values.iter().zip(self.files) {
            let Some(file) = file else { continue };
            match self.against_file(value, file, enough) {
                Ok(found) => evidence.extend(found),
                Err(reason) => return Ok(Attempt::cut_short(reason)),
            }
        }
        if matches!(call, Call::Mutex(_)) && !evidence.is_empty() {
            evidence.push("TCT's Mutex sometimes keeps a state that reaches an excluded pair uncontrollably; the replay does not".into());
        }

        let evidence = match self.claims.is_empty() && self.files.iter().all(Option::is_none) {
            true if self.files.is_empty() => Err("the entry logs neither true nor false".into()),
            true => Err("the entry logs no result, and its file is gone or overwritten".into()),
            false => Ok(evidence),
        };
        Ok(Attempt {
            evidence,
            results: outcome.values.into_iter().map(Value::into_operand).collect(),
            is_guess,
        })
    }

    /// Fails if the comparison ended at a limit.
    fn against_file(
        &self,
        replayed: &Value,
        file: &Stored,
        enough: Verdict,
    ) -> Result<Evidence, Reason> {
        let sides = [SIDES[1], &file.name];
        let (replayed, stored) = match (replayed, &file.content) {
            (Value::Automaton(replayed), Ok(Value::Automaton(stored))) => (replayed, stored),
            (Value::ControlData(replayed), Ok(Value::ControlData(stored))) => {
                let found = evidence::first_row_difference(replayed, stored);
                return Ok(Vec::from_iter(
                    found.map(|found| evidence::row_difference(found, sides, &EventNames::new())),
                ));
            }
            _ => return Ok(vec![file.unusable()]),
        };
        let comparison = match synthesis::compare(replayed, stored, None, self.budget) {
            Ok(found) if found.verdict <= enough => return Ok(Vec::new()),
            Ok(found) if found.is_cut_short && enough == Verdict::Isomorphic => {
                return Err(evidence::MAY_BE_ISOMORPHIC.into());
            }
            Err(error) if error.is_limit() => return Err(error.to_string()),
            // Nondeterministic automata are still told apart by their structure.
            comparison => comparison.ok(),
        };
        let mut evidence = evidence::structural_differences([replayed, stored], sides);
        evidence.push(format!(
            "the replay has {:?}, and {} has {:?}",
            size(replayed),
            file.name,
            size(stored)
        ));
        evidence.extend(comparison.map(|found| {
            found
                .difference
                .map_or("their languages are the same".into(), |found| witness(&found, sides))
        }));
        Ok(evidence)
    }

    /// Judges the files of a `Supreduce` or `Localize` entry by their control action.
    fn heuristic(&self, operands: &[&Automaton]) -> Result<Evidence, Reason> {
        let mut evidence = Vec::new();
        for (at, file) in self.files.iter().flatten().enumerate() {
            let Some(stored) = file.automaton() else {
                evidence.push(file.unusable());
                continue;
            };
            evidence.extend(self.claims.against_size(at, stored, [SIDES[0], &file.name]));
            if let Some((state, event)) = stored.nondeterminism() {
                evidence.push(format!(
                    "{} is nondeterministic at state {state}, event {event}",
                    file.name
                ));
                continue;
            }
            let found = match operands.get(2 + at) {
                Some(agent) => {
                    localization::fault([operands[0], operands[1], agent], stored, self.budget)
                }
                None => synthesis::compare(operands[1], stored, Some(operands[0]), self.budget)
                    .map(|comparison| comparison.difference),
            };
            if let Some(found) = found.map_err(|error| error.to_string())? {
                evidence.push(format!("{} is not control-equivalent to the supervisor", file.name));
                evidence
                    .push(witness(&found, ["the supervisor", &file.name]) + ", under the plant");
            }
        }
        Ok(evidence)
    }
}
