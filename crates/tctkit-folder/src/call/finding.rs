//! What a call gives.

use crate::evidence;
use tctkit_automata::{Event, EventNames, StateId};
use tctkit_files::{Value, words};
use tctkit_synthesis::{
    Confusion, Counterexample, Difference, Isomorphism, Observability, Requirement,
};

/// What a call gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// Its results, in the order in which TCT names them. A test has none.
    pub values: Vec<Value>,
    /// What it found out besides.
    pub finding: Finding,
}

/// What a call finds out besides its results.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Finding {
    /// Nothing.
    Nothing,
    /// The events that an operand of a sync has and the product never does.
    Blocked(Vec<Event>),
    /// Why the supervisor is empty.
    Trouble(Counterexample),
    /// Why the sublanguage is empty.
    Emptied(Requirement),
    /// No equivalent supervisor has fewer states.
    LowerBound(usize),
    /// For each state of the operand, its state in the quotient.
    Cells(Vec<StateId>),
    /// The events that the natural observer sees.
    Image(Vec<Event>),
    /// The outputs of the result that the operand lacks.
    NewOutputs(Vec<u16>),
    /// A string whose last event is uncontrollable and disabled, if there is one.
    Controllability(Option<Vec<Event>>),
    /// The isomorphism, or why there is none.
    Isomorphism(Isomorphism),
    /// A string after which the meet blocks, if there is one.
    Conflict(Option<Vec<Event>>),
    /// How the sync differs from the supervisor, if it does.
    Difference(Option<Difference>),
    /// The failures of observability, if there are any.
    Observability(Observability),
}

impl Finding {
    /// The answer, if the call asks a question.
    pub fn verdict(&self) -> Option<bool> {
        match self {
            Finding::Controllability(witness) | Finding::Conflict(witness) => {
                Some(witness.is_none())
            }
            Finding::Isomorphism(found) => Some(matches!(found, Isomorphism::Found(_))),
            Finding::Difference(found) => Some(found.is_none()),
            Finding::Observability(found) => Some(found.confusion.is_none()),
            _ => None,
        }
    }

    /// A string that shows why the answer is no, or the result empty.
    pub fn witness(&self) -> Option<Vec<Event>> {
        match self {
            Finding::Trouble(trouble) | Finding::Emptied(Requirement::Controllability(trouble)) => {
                trouble.witness()
            }
            Finding::Controllability(witness) | Finding::Conflict(witness) => witness.clone(),
            Finding::Isomorphism(Isomorphism::Unlike(witness) | Isomorphism::Split(_, witness)) => {
                Some(witness.clone())
            }
            Finding::Difference(found) => found.as_ref().map(|found| found.witness.clone()),
            Finding::Observability(found) => {
                found.confusion.as_ref().map(|found| found.refusing.clone())
            }
            _ => None,
        }
    }

    /// Why the answer is no, or the result empty, in words.
    pub fn explain(&self, names: &EventNames) -> Option<String> {
        let after = |witness: &Option<Vec<Event>>, what: &str| {
            Some(format!("witness: {}\n{what}", words::string(witness.as_ref()?, names)))
        };
        match self {
            Finding::Trouble(found) => Some(trouble(found, names)),
            Finding::Emptied(found) => Some(requirement(found, names)),
            Finding::Controllability(witness) => after(
                witness,
                "the plant can do it, and its last event is uncontrollable but disabled",
            ),
            Finding::Conflict(witness) => {
                after(witness, "after it, no state that both mark can be reached")
            }
            Finding::Isomorphism(found) => evidence::non_isomorphism(found, names),
            Finding::Difference(found) => {
                Some(evidence::difference(found.as_ref()?, ["the sync", "the supervisor"], names))
            }
            Finding::Observability(found) => Some(confusion(found.confusion.as_ref()?, names)),
            _ => None,
        }
    }
}

fn trouble(trouble: &Counterexample, names: &EventNames) -> String {
    let (after, what) = match trouble {
        Counterexample::Forbidden { after, event } => {
            let event = words::event(*event, names);
            (
                after,
                format!(
                    "the plant can do the uncontrollable event {event}, which the specification forbids"
                ),
            )
        }
        Counterexample::Blocking { after } => {
            (after, "no state that both the plant and the specification mark can be reached".into())
        }
        Counterexample::ForbiddenState { after } => (after, "a forbidden state is reached".into()),
        Counterexample::Overflow { after, event, variable } => (
            after,
            format!(
                "the uncontrollable event {} takes {variable} out of its range",
                words::event(*event, names)
            ),
        ),
        Counterexample::Unreachable { after, requirement } => {
            (after, format!("no state can be reached that satisfies {requirement}"))
        }
        Counterexample::NoInitialState => {
            return "It is empty because the model has no initial state.".into();
        }
        _ => return "It is empty because the plant or the specification has no states.".into(),
    };
    let place = if after.is_empty() {
        "at the start".into()
    } else {
        format!("after {}", words::string(after, names))
    };
    let why = match after.iter().any(|event| event.is_controllable()) {
        true => "Avoiding all such trouble leaves no way to a marker state.",
        false => "No supervisor can prevent that.",
    };
    format!("It is empty: {place}, {what}.\n{why}")
}

fn requirement(requirement: &Requirement, names: &EventNames) -> String {
    let why = match requirement {
        Requirement::Controllability(found) => {
            return format!(
                "Controllability empties it, even if every event is seen.\n{}",
                trouble(found, names)
            );
        }
        Requirement::Marking => "the plant and the specification mark no string in common",
        Requirement::Normality => {
            "normality leaves nothing. Each legal string depends on one that looks like an illegal string of the plant"
        }
        Requirement::Observability => {
            "relative observability leaves nothing. Each legal string needs an event or a mark that a lookalike must not have"
        }
        _ => {
            "controllability leaves something, and so does the requirement on lookalikes (normality or observability), but together they do not"
        }
    };
    format!("It is empty: {why}.")
}

fn confusion(found: &Confusion, names: &EventNames) -> String {
    let [refusing, allowing] =
        [&found.refusing, &found.allowing].map(|string| words::string(string, names));
    let what = match found.event {
        Some(event) => format!(
            "event {} must be disabled after the first and enabled after the second",
            words::event(event, names)
        ),
        None => "the first must not be marked and the second must".into(),
    };
    format!("witness: {refusing}\nlookalike: {allowing}\nthey look the same, but {what}")
}
