//! An expression over the names of a finished model, which may have come from any format.

use super::context::{Lowering, View};
use super::value::Value;
use crate::error::Outcome;
use crate::scopes::{ROOT, Scopes};
use crate::source::Source;
use crate::syntax::{Form, Name, Term};
use std::sync::Arc;
use tctkit_models::internal::{Domain, Draft, Expr, Predicate};

pub fn predicate(term: &Term, model: &Draft, sources: &[Source]) -> Outcome<Predicate> {
    let mut lowering =
        Lowering { finished: Some(model), ..Lowering::new(Scopes::new(&[])?, sources) };
    let root = lowering.typed(term, &Domain::Bool, View::of(ROOT))?;
    Ok(Predicate { exprs: lowering.draft.exprs, root })
}

fn slot_called(model: &Draft, name: &str) -> Option<usize> {
    (0..model.slot_count()).find(|&slot| model.slot_name(slot) == name)
}

/// The names of the states of the component in `slot`. A state with no name has its number.
fn state_names(model: &Draft, slot: usize) -> Arc<[String]> {
    (0..model.size(slot) as u32).map(|state| model.value_name(slot, state)).collect()
}

/// The state of the component in `slot` that has this `name`, or else this number.
fn state_called(model: &Draft, slot: usize, name: &str) -> Option<u32> {
    let mut states = 0..model.size(slot) as u32;
    let number = name.parse().ok().filter(|number| states.contains(number));
    states.find(|&state| model.value_name(slot, state) == name).or(number)
}

/// The members of each enumeration that a variable or a definition has as its type.
fn enumerations(model: &Draft) -> impl Iterator<Item = &Arc<[String]>> {
    let of_variables = model.variables.iter().map(|variable| variable.domain());
    let domains = of_variables.chain(model.definitions.iter().map(|one| &one.domain));
    domains.filter_map(|domain| if let Domain::Enum(all) = domain { Some(all) } else { None })
}

fn nearest_name(model: &Draft, wanted: &str) -> Option<String> {
    let slots = (0..model.slot_count()).map(|slot| model.slot_name(slot).to_owned());
    let definitions = model.definitions.iter().map(|one| one.name.clone());
    let locations = model.components.iter().flat_map(|one| {
        let states = one.automaton().states();
        let names = states.filter_map(|state| one.automaton().state_names()?.get(state));
        names.map(|location| format!("{}.{location}", one.name()))
    });
    let literals = enumerations(model).flat_map(|all| all.iter().cloned());
    let all = slots.chain(definitions).chain(locations).chain(literals);
    all.min_by_key(|name| strsim::damerau_levenshtein(name, wanted))
}

/// What a term says if it is taken as the name or the number of a state.
fn as_state(term: &Term) -> Option<String> {
    match &term.form {
        Form::Name(name) => name.parts.last().cloned(),
        Form::Int(number) => Some(number.to_string()),
        Form::Text(text) => Some(text.clone()),
        _ => None,
    }
}

impl Lowering<'_> {
    /// The value of a variable, a component, a definition, a location or a literal of `model`.
    pub fn named_in(&mut self, model: &Draft, name: &Name) -> Outcome<Value> {
        let path = name.parts.join(".");
        if let Some(slot) = slot_called(model, &path) {
            let expr = self.exprs().slot(slot, model.bounds(slot));
            return Ok(match model.variable(slot) {
                Some(variable) => Value::of(variable.domain(), expr),
                None => Value::Enum(state_names(model, slot), expr),
            });
        }
        if let Some(one) = model.definitions.iter().find(|one| one.name == path) {
            return Ok(Value::of(&one.domain, self.exprs().import(&model.exprs, one.value)));
        }
        let (owner, last) = path.rsplit_once('.').unwrap_or(("", &path));
        let component = slot_called(model, owner).filter(|&slot| model.variable(slot).is_none());
        if let Some(slot) = component
            && let Some(state) = state_called(model, slot, last)
        {
            return Ok(Value::Bool(self.exprs().is_at(slot, model.size(slot), state)));
        }
        for all in enumerations(model) {
            if let Some(index) = all.iter().position(|literal| literal == last) {
                return Ok(Value::Enum(Arc::clone(all), self.exprs().constant(index as i64)));
            }
        }
        let hint = nearest_name(model, &path).map(|name| format!("; the nearest is `{name}`"));
        name.span.fault(format_args!(
            "the model has nothing called `{path}`{}",
            hint.unwrap_or_default()
        ))
    }

    /// In a predicate, `C = STATE` compares a component with one of its states, and likewise a variable
    /// with a literal. Two enumerations may share a literal, so the left side says which is meant.
    pub fn state_test(&mut self, first: &Term, links: &[(&str, Term)]) -> Outcome<Option<Expr>> {
        let (Some(model), Form::Name(name), [(sign @ ("=" | "!="), second)]) =
            (self.finished, &first.form, links)
        else {
            return Ok(None);
        };
        let (Some(slot), Some(state)) =
            (slot_called(model, &name.parts.join(".")), as_state(second))
        else {
            return Ok(None);
        };
        let index = match model.variable(slot).map(|variable| variable.domain()) {
            Some(Domain::Enum(all)) => {
                all.iter().position(|literal| *literal == state).map(|at| at as u32)
            }
            Some(_) => None,
            None => match state_called(model, slot, &state) {
                None => {
                    let component = model.slot_name(slot);
                    return second.span.fault(format_args!("`{component}` has no state `{state}`"));
                }
                found => found,
            },
        };
        Ok(index.map(|index| {
            let is_there = self.exprs().is_at(slot, model.size(slot), index);
            if *sign == "=" { is_there } else { self.exprs().not(is_there) }
        }))
    }
}
