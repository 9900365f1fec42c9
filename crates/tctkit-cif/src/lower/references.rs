//! The value that a name stands for.

use super::context::{Lowering, View};
use super::types::{fitted, literals};
use super::value::Value;
use crate::error::Outcome;
use crate::scopes::{Entry, Found, ScopeId};
use crate::source::Span;
use crate::syntax::{Anchor, Declaration, Identifier, Name, Type};
use tctkit_models::internal::{Domain, Sort};

impl<'a> Lowering<'a> {
    pub fn named(&mut self, name: &Name, view: View) -> Outcome<Value> {
        if let Some(value) = local(name, view) {
            return Ok(value.clone());
        }
        if let Some(model) = self.finished {
            return self.named_in(model, name);
        }
        let found = self.scopes.resolve(view.scope, name)?;
        match found.entry {
            Entry::Location(index) => Ok(Value::Bool(self.is_at(found.scope, index))),
            Entry::Literal(all, index) => {
                Ok(Value::Enum(literals(all), self.exprs().constant(index as i64)))
            }
            Entry::Declared(_, Declaration::Discrete(..) | Declaration::Input(_)) => {
                let Some((slot, domain)) = self.variables.get(&found.key()) else {
                    return name.span.fault("a range must be constant, and this is a variable");
                };
                Ok(Value::of(domain, self.draft.exprs.slot(*slot, domain.bounds())))
            }
            Entry::Declared(_, Declaration::Constant(..) | Declaration::Algebraic(..))
            | Entry::Argument(..) => self.defined(found, name),
            _ => name.span.fault(format_args!(
                "`{}` has no value; expected a variable, a constant or a location",
                name.parts.join(".")
            )),
        }
    }

    /// The value of a constant, an algebraic variable or an argument. Each is worked out once.
    fn defined(&mut self, found: Found<'a>, name: &Name) -> Outcome<Value> {
        match self.known.get(&found.key()) {
            Some(Some(value)) => return Ok(value.clone()),
            Some(None) => {
                return name
                    .span
                    .fault(format_args!("`{}` is defined by itself", name.parts.join(".")));
            }
            None => _ = self.known.insert(found.key(), None),
        }
        let value = self.worked_out(found);
        // A fault may only leave a definition or a drawing out, and then the next use must meet it again.
        let value = value.inspect_err(|_| _ = self.known.remove(&found.key()))?;
        self.known.insert(found.key(), Some(value.clone()));
        Ok(value)
    }

    fn worked_out(&mut self, found: Found<'a>) -> Outcome<Value> {
        let view = View::of(found.scope);
        Ok(match found.entry {
            Entry::Argument(term, caller, _) => self.value(term, View::of(caller))?,
            Entry::Declared(
                own,
                Declaration::Constant(kind, term) | Declaration::Algebraic(kind, Some(term)),
            ) => {
                let value = self.value(term, view)?;
                self.declared_as(value, kind, found.scope, own.span)?
            }
            Entry::Declared(own, _) => self.by_equations(own, found.scope)?,
            _ => unreachable!("only these are defined"),
        })
    }

    fn declared_as(
        &mut self,
        value: Value,
        kind: &'a Type,
        scope: ScopeId,
        span: Span,
    ) -> Outcome<Value> {
        match (self.plain_type(kind, scope, span)?, value) {
            (Ok((Type::Tuple(fields), _)), Value::Tuple(members, _)) => {
                Ok(Value::Tuple(members, fields.as_slice().into()))
            }
            (Ok((Type::Int(_), _)), value @ Value::Formula(_, Sort::Whole, _)) => Ok(value),
            (Ok((Type::Bool, _)), value) => fitted(&value, &Domain::Bool, span).map(Value::Bool),
            (Ok((Type::Int(_), _)), value) => {
                fitted(&value, &Domain::Int([0, 0]), span).map(Value::Int)
            }
            (Err(enumeration), value) => fitted(&value, &enumeration, span).map(|_| value),
            (_, value) => Ok(value),
        }
    }

    /// An algebraic variable has one equation in its component, or one in each location.
    fn by_equations(&mut self, own: &Identifier, scope: ScopeId) -> Outcome<Value> {
        let equation = |claims: &'a crate::syntax::Claims| {
            claims.equations.iter().find(|(name, _)| name.text == own.text).map(|(_, term)| term)
        };
        let holder = &self.scopes.all[scope];
        let locations = holder.automaton().map_or(&[][..], |automaton| &automaton.locations);
        if let Some(term) = holder.bodies.iter().find_map(|body| equation(&body.claims)) {
            return self.value(term, View::of(scope));
        }
        let terms =
            locations.iter().map(|location| equation(&location.claims)).collect::<Option<Vec<_>>>();
        let Some(terms) = terms.filter(|terms| !terms.is_empty()) else {
            return own.span.fault(format_args!(
                "`{}` needs a value, an equation, or one in every location",
                own.text
            ));
        };
        let arm =
            |(index, term)| Ok((self.is_at(scope, index), self.value(term, View::of(scope))?));
        let arms = (0..).zip(terms).map(arm).collect::<Outcome<_>>()?;
        self.fold_arms(arms, own.span)
    }
}

pub fn local<'v>(name: &Name, view: View<'v>) -> Option<&'v Value> {
    let is_it =
        |(own, _): &&(&str, Value)| name.anchor == Anchor::Innermost && name.parts == [*own];
    view.locals.iter().find(is_it).map(|(_, value)| value)
}
