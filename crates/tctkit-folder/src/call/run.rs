//! The one function that runs a call.

use super::finding::{Finding, Outcome};
use super::projection::alphabet;
use super::request::Call;
use std::collections::{BTreeMap, BTreeSet};
use tctkit_automata::{Automaton, Event};
use tctkit_files::{Error, Value};
use tctkit_synthesis::{self as synthesis, Budget, Observability, Sublanguage};

fn found(automaton: Automaton, finding: Finding) -> Outcome {
    Outcome { values: vec![Value::Automaton(automaton)], finding }
}

fn one(automaton: Automaton) -> Outcome {
    found(automaton, Finding::Nothing)
}

fn several(automata: Vec<Automaton>, finding: Finding) -> Outcome {
    Outcome { values: automata.into_iter().map(Value::Automaton).collect(), finding }
}

fn verdict(finding: Finding) -> Outcome {
    Outcome { values: Vec::new(), finding }
}

fn sublanguage(result: Sublanguage) -> Outcome {
    found(result.automaton, result.emptied_by.map_or(Finding::Nothing, Finding::Emptied))
}

/// One marked state that loops on `events` and on those of `base`.
fn loops(base: &Automaton, events: &[Event]) -> Result<Automaton, synthesis::Error> {
    synthesis::selfloop(&synthesis::allevents(base)?, events)
}

fn function(pairs: &[(Event, Event)]) -> Result<BTreeMap<Event, Event>, Error> {
    let mut map = BTreeMap::new();
    for &(old, new) in pairs {
        if let Some(other) = map.insert(old, new).filter(|&other| other != new) {
            return Err(Error::TwoImages { old, new: [other, new] });
        }
    }
    Ok(map)
}

fn outputs(automaton: &Automaton) -> BTreeSet<u16> {
    automaton.vocal_states().iter().map(|&(_, output)| output).collect()
}

/// The operands of one call.
struct Operands<'a> {
    call: &'a Call,
    all: &'a [&'a Automaton],
}

impl<'a> Operands<'a> {
    fn wrong(&self) -> Error {
        Error::Operands { procedure: self.call.procedure().name(), given: self.all.len() }
    }

    fn exactly<const N: usize>(&self) -> Result<[&'a Automaton; N], Error> {
        self.all.try_into().map_err(|_| self.wrong())
    }

    fn only(&self) -> Result<&'a Automaton, Error> {
        self.exactly().map(|[only]| only)
    }

    fn at_least(&self, count: usize) -> Result<&'a [&'a Automaton], Error> {
        if self.all.len() < count { Err(self.wrong()) } else { Ok(self.all) }
    }
}

impl Call {
    /// Runs it on `operands`.
    ///
    /// # Errors
    ///
    /// The operands do not suit the procedure, or a limit of `budget` was reached.
    pub fn run(&self, operands: &[&Automaton], budget: &Budget) -> Result<Outcome, Error> {
        self.check_room(operands, budget)?;
        let outcome = self.compute(operands, budget)?;
        // Procedures that cannot outgrow their operands by much take no budget.
        let sizes = outcome.values.iter().filter_map(Value::automaton).map(Automaton::state_count);
        let limit = budget.max_states();
        match sizes.max() {
            Some(reached) if reached > limit => {
                Err(synthesis::Error::StateLimit { stage: "the result", reached, limit }.into())
            }
            _ => Ok(outcome),
        }
    }

    /// These two take no budget, and may give every state every event.
    fn check_room(&self, operands: &[&Automaton], budget: &Budget) -> Result<(), Error> {
        const TRANSITION_BYTES: usize = 8;
        let (operand, events) = match (self, operands) {
            (Call::Selfloop(events), [operand]) => (operand, events.len()),
            (Call::Complement(events), [operand]) => {
                (operand, operand.declared_alphabet().len() + events.len())
            }
            _ => return Ok(()),
        };
        let bytes = operand.state_count().saturating_mul(events * TRANSITION_BYTES);
        Ok(budget.check_memory("the result", operand.state_count(), bytes)?)
    }

    fn compute(&self, given: &[&Automaton], budget: &Budget) -> Result<Outcome, Error> {
        let (all, null) = self
            .projection()
            .map_or(Ok((given, Vec::new())), |projection| projection.null(given))?;
        let operands = Operands { call: self, all };
        let partial = |procedure: fn(&Automaton, &Automaton, &[Event], &Budget) -> _| -> Result<Outcome, Error> {
            let [plant, spec] = operands.exactly()?;
            let result: Result<_, synthesis::Error> = procedure(plant, spec, &null, budget);
            Ok(sublanguage(result?))
        };
        Ok(match self {
            Call::Create(edit) => {
                let [] = operands.exactly()?;
                one(edit.apply(&Automaton::empty())?)
            }
            Call::Edit(edit) => one(edit.apply(operands.only()?)?),
            Call::Selfloop(events) => one(synthesis::selfloop(operands.only()?, events)?),
            Call::Trim => one(synthesis::trim(operands.only()?)?),
            Call::Sync => {
                let product = synthesis::sync(operands.at_least(1)?, budget)?;
                let blocked = alphabet(all)
                    .difference(&product.alphabet().iter().copied().collect())
                    .copied()
                    .collect();
                found(product, Finding::Blocked(blocked))
            }
            Call::Meet => one(synthesis::meet(operands.at_least(1)?, budget)?),
            Call::Supcon(numbering) => {
                let [plant, spec] = operands.exactly()?;
                let result = synthesis::supcon(plant, spec, *numbering, budget)?;
                found(result.automaton, result.trouble.map_or(Finding::Nothing, Finding::Trouble))
            }
            Call::Mutex(pairs) => {
                let [a, b] = operands.exactly()?;
                one(synthesis::mutex(a, b, pairs, budget)?)
            }
            Call::Condat => {
                let [plant, supervisor] = operands.exactly()?;
                let result = synthesis::condat(plant, supervisor, budget)?;
                Outcome {
                    values: vec![Value::ControlData(result.data)],
                    finding: Finding::Controllability(result.witness),
                }
            }
            Call::Supreduce => {
                let [plant, supervisor] = operands.exactly()?;
                let result = synthesis::supreduce(plant, supervisor, budget)?;
                found(result.automaton, Finding::LowerBound(result.lower_bound))
            }
            Call::Localize | Call::LocalizeSome => {
                let [plant, supervisor, agents @ ..] = all else { return Err(operands.wrong()) };
                let localize = if matches!(self, Call::Localize) {
                    synthesis::localize
                } else {
                    synthesis::localize_some
                };
                several(localize(plant, supervisor, agents, budget)?, Finding::Nothing)
            }
            Call::Minstate => one(synthesis::minstate(operands.only()?)?),
            Call::Complement(events) => one(synthesis::complement(operands.only()?, events)?),
            Call::Project(_) => one(synthesis::project(operands.only()?, &null, budget)?),
            Call::Relabel(pairs) => {
                one(synthesis::relabel(operands.only()?, &function(pairs)?, budget)?)
            }
            Call::Allevents(events) if all.is_empty() => one(loops(&Automaton::empty(), events)?),
            Call::Allevents(events) => one(loops(operands.only()?, events)?),
            Call::Recode => one(synthesis::bfs(operands.only()?)?),
            Call::Isomorph => {
                let [a, b] = operands.exactly()?;
                verdict(Finding::Isomorphism(synthesis::isomorph(a, b)?))
            }
            Call::Nonconflict => {
                let [a, b] = operands.exactly()?;
                verdict(Finding::Conflict(synthesis::nonconflict(a, b, budget)?))
            }
            Call::ControlEqu => {
                let [parts @ .., supervisor] = operands.at_least(2)? else {
                    return Err(operands.wrong());
                };
                let together = synthesis::sync(parts, budget)?;
                verdict(Finding::Difference(synthesis::difference(&together, supervisor, budget)?))
            }
            Call::Supnorm(_) => partial(synthesis::supnorm)?,
            Call::Supscop(_) => partial(synthesis::supscop)?,
            Call::Suprobs(_) => partial(synthesis::suprobs)?,
            Call::Supconrobs(_) => partial(synthesis::supconrobs)?,
            Call::Observ(_, strength) => {
                let [plant, spec] = operands.exactly()?;
                let mut result = Observability::default();
                result.confusion = synthesis::observ(plant, spec, &null, *strength, budget)?;
                verdict(Finding::Observability(result))
            }
            Call::ObservFailures(_, strength) => {
                let [plant, spec] = operands.exactly()?;
                verdict(Finding::Observability(synthesis::observ_failures(
                    plant, spec, &null, *strength, budget,
                )?))
            }
            Call::Uncertmod(_) => one(synthesis::uncertmod(operands.only()?, &null, budget)?),
            Call::Supqc(_, strength) => {
                let result = synthesis::supqc(operands.only()?, &null, *strength, budget)?;
                found(result.automaton, Finding::Cells(result.cells))
            }
            Call::Natobs(projection) => {
                let result =
                    synthesis::natobs(operands.only()?, &projection.image(given)?, budget)?;
                let events = loops(&Automaton::empty(), &result.image)?;
                several(vec![result.automaton, events], Finding::Image(result.image))
            }
            Call::Vocalize(outputs) => one(synthesis::vocalize(operands.only()?, outputs, budget)?),
            Call::Outconsis => one(synthesis::outconsis(operands.only()?, budget)?),
            Call::Hiconsis(numbering) => {
                let operand = operands.only()?;
                let result = synthesis::hiconsis(operand, *numbering, budget)?;
                let new = outputs(&result).difference(&outputs(operand)).copied().collect();
                found(result, Finding::NewOutputs(new))
            }
            Call::Higen => one(synthesis::higen(operands.only()?, budget)?),
            Call::Force { forcible, preemptible, timeout } => {
                one(synthesis::force(operands.only()?, forcible, preemptible, *timeout)?)
            }
        })
    }
}
