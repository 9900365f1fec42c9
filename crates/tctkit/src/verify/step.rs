//! A log entry as something that can be run.

use super::edit::Edit;
use std::collections::BTreeMap;
use tctkit_automata::{Automaton, ControlData, Event, EventNames, StateId};
use tctkit_formats::makeit::{Entry, Term};
use tctkit_synthesis::{self as synthesis, Budget, Numbering};

/// Why an entry cannot be replayed.
pub(super) type Reason = String;

pub(super) struct Step {
    /// The names of the automata that it takes.
    pub inputs: Vec<String>,
    pub operation: Operation,
}

pub(super) enum Operation {
    /// `Create` or `Edit`: the log itself gives the state numbers.
    Edit(Edit),
    Sync,
    Meet,
    Supcon,
    Condat,
    Nonconflict,
    Isomorph,
    Trim,
    Minstate,
    Bfs,
    Allevents,
    /// `Allevents` of a list.
    Loops(Vec<Event>),
    Selfloop(Vec<Event>),
    Complement(Vec<Event>),
    /// `Project`, by the events to erase.
    Null(Vec<Event>),
    /// `Project`, by the events to keep.
    Image(Vec<Event>),
    /// `Project`, keeping the events of a second automaton.
    ImageOf,
    /// Whether the sync of all inputs but the last has the languages of the last.
    ControlEqu,
    Relabel(BTreeMap<Event, Event>),
    Mutex(Vec<(StateId, StateId)>),
    Supreduce,
    Localize,
}

pub(super) enum Outcome {
    Automaton(Automaton),
    /// With a witness when not controllable.
    ControlData(ControlData, Option<Vec<Event>>),
    /// `Err` is "false", with the evidence.
    Verdict(Result<(), String>),
}

pub(super) fn unreadable() -> Reason {
    "its arguments are in a form that tctkit does not know".into()
}

pub(super) fn number(term: &Term) -> Result<u64, Reason> {
    match term {
        Term::Word(word) if word == "e" => Ok(Event::SILENT.label().into()),
        Term::Word(word) => word.parse().map_err(|_| unreadable()),
        Term::List(_) => Err(unreadable()),
    }
}

pub(super) fn tuple<const N: usize>(term: &Term) -> Result<[u64; N], Reason> {
    let Term::List(items) = term else { return Err(unreadable()) };
    items.iter().map(number).collect::<Result<Vec<_>, _>>()?.try_into().map_err(|_| unreadable())
}

fn events(list: &[Term]) -> Result<Vec<Event>, Reason> {
    list.iter().map(|term| Event::new(number(term)?).map_err(|error| error.to_string())).collect()
}

fn pairs<T, C: FromIterator<(T, T)>>(
    list: &[Term],
    make: fn(u64) -> Result<T, tctkit_automata::Error>,
) -> Result<C, Reason> {
    let pair = |[a, b]: [u64; 2]| {
        make(a).and_then(|a| Ok((a, make(b)?))).map_err(|error| error.to_string())
    };
    list.iter().map(|term| pair(tuple(term)?)).collect()
}

/// The name in an argument such as `G`, `G.DES` or `G;identity`.
fn name(term: &Term) -> Result<String, Reason> {
    let Term::Word(word) = term else { return Err(unreadable()) };
    let word = word.split(';').next().unwrap_or_default().trim();
    Ok(word
        .rsplit_once('.')
        .filter(|(_, extension)| extension.eq_ignore_ascii_case("des"))
        .map_or(word, |(stem, _)| stem)
        .into())
}

impl Step {
    pub fn parse(entry: &Entry) -> Result<Step, Reason> {
        use {Operation::*, Term::*};
        let arguments = entry.arguments.as_deref().ok_or("the entry is cut short")?;
        let procedure = entry.procedure.to_ascii_lowercase().replace(['-', '_'], "");
        let is = |word: &str, expected: &str| word.eq_ignore_ascii_case(expected);
        if let ("controlequ", [plant, List(locals), supervisor]) = (procedure.as_str(), arguments) {
            let inputs = [plant].into_iter().chain(locals).chain([supervisor]).map(name);
            return Ok(Step { inputs: inputs.collect::<Result<_, _>>()?, operation: ControlEqu });
        }
        let (inputs, operation) = match (procedure.as_str(), arguments) {
            ("create", [_, parts @ ..]) => {
                (0, Edit(super::edit::Edit::parse(parts, true, entry.size)?))
            }
            ("edit", [_, parts @ ..]) => {
                (1, Edit(super::edit::Edit::parse(parts, false, entry.size)?))
            }
            ("sync", [_, ..]) => (arguments.len(), Sync),
            ("meet", [_, ..]) => (arguments.len(), Meet),
            ("supcon", [_, _]) => (2, Supcon),
            ("condat", [_, _]) => (2, Condat),
            ("nonconflict", [_, _]) => (2, Nonconflict),
            ("isomorph", [_, _, ..]) => (2, Isomorph),
            ("trim", [_]) => (1, Trim),
            ("minstate", [_]) => (1, Minstate),
            ("bfs" | "bfsrecode" | "recode", [_]) => (1, Bfs),
            ("allevents", [List(list)]) => (0, Loops(events(list)?)),
            ("allevents", [_]) => (1, Allevents),
            ("selfloop", [_, List(list)]) => (1, Selfloop(events(list)?)),
            ("complement", [_]) => (1, Complement(Vec::new())),
            ("complement", [_, List(list)]) => (1, Complement(events(list)?)),
            ("project", [_, Word(kind), List(list)]) if is(kind, "null") => {
                (1, Null(events(list)?))
            }
            ("project", [_, Word(kind), List(list)]) if is(kind, "image") => {
                (1, Image(events(list)?))
            }
            ("project", [_, Word(_)]) => (2, ImageOf),
            ("relabel" | "convert", [_, List(list)]) => (1, Relabel(pairs(list, Event::new)?)),
            ("mutex", [_, _, List(list)]) => (2, Mutex(pairs(list, StateId::new)?)),
            ("supreduce", [_, _, ..]) => (2, Supreduce),
            ("localize", [_, _, _]) => (3, Localize),
            _ => {
                return Err(format!(
                    "tctkit lacks the procedure {}, or this form of it",
                    entry.procedure
                ));
            }
        };
        Ok(Step {
            inputs: arguments[..inputs].iter().map(name).collect::<Result<_, _>>()?,
            operation,
        })
    }

    /// Runs a step that is not a heuristic.
    pub fn run(&self, inputs: &[&Automaton], budget: &Budget) -> Result<Outcome, Reason> {
        let verdict = |against: Option<String>| Ok(Outcome::Verdict(against.map_or(Ok(()), Err)));
        let (names, failed) = (EventNames::new(), |error: synthesis::Error| error.to_string());
        let result = match (&self.operation, inputs) {
            (Operation::Edit(edit), _) => {
                return edit.apply(inputs.first().copied()).map(Outcome::Automaton);
            }
            (Operation::Condat, [plant, supervisor]) => {
                let result = synthesis::condat(plant, supervisor, budget).map_err(failed)?;
                return Ok(Outcome::ControlData(result.data, result.witness));
            }
            (Operation::Isomorph, [a, b]) => {
                return verdict(crate::describe::non_isomorphism(
                    &synthesis::isomorph(a, b).map_err(failed)?,
                    &names,
                ));
            }
            (Operation::Nonconflict, [a, b]) => {
                let witness = synthesis::nonconflict(a, b, budget).map_err(failed)?;
                return verdict(witness.map(|witness| {
                    format!("witness: {}", crate::describe::string(&witness, &names))
                }));
            }
            (Operation::ControlEqu, [parts @ .., supervisor]) => {
                let together = synthesis::sync(parts, budget).map_err(failed)?;
                let found = synthesis::difference(&together, supervisor, budget).map_err(failed)?;
                let sides = ["the sync", "the supervisor"];
                return verdict(
                    found.map(|found| crate::describe::difference(&found, sides, &names)),
                );
            }
            (Operation::ImageOf, [a, image]) => {
                synthesis::project(a, &crate::commands::outside_image(a, image.alphabet()), budget)
            }
            (Operation::Sync, _) => synthesis::sync(inputs, budget),
            (Operation::Meet, _) => synthesis::meet(inputs, budget),
            (Operation::Supcon, [plant, spec]) => {
                synthesis::supcon(plant, spec, Numbering::Tct, budget).map(|s| s.automaton)
            }
            (Operation::Trim, [a]) => synthesis::trim(a),
            (Operation::Minstate, [a]) => synthesis::minstate(a),
            (Operation::Bfs, [a]) => synthesis::bfs(a),
            (Operation::Allevents, [a]) => synthesis::allevents(a),
            (Operation::Loops(events), []) => synthesis::allevents(&Automaton::empty())
                .and_then(|one| synthesis::selfloop(&one, events)),
            (Operation::Selfloop(events), [a]) => synthesis::selfloop(a, events),
            (Operation::Complement(events), [a]) => synthesis::complement(a, events),
            (Operation::Null(null), [a]) => synthesis::project(a, null, budget),
            (Operation::Image(image), [a]) => {
                synthesis::project(a, &crate::commands::outside_image(a, image), budget)
            }
            (Operation::Relabel(map), [a]) => synthesis::relabel(a, map, budget),
            (Operation::Mutex(pairs), [a, b]) => synthesis::mutex(a, b, pairs, budget),
            _ => unreachable!("parse pairs each operation with its number of inputs"),
        };
        result.map(Outcome::Automaton).map_err(failed)
    }
}
