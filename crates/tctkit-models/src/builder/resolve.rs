//! From expressions over names to those of a model, with their types checked.

use super::expression::{Expression, Form};
use crate::draft::{Draft, limits};
use crate::expr::{Expr, Op, deeper};
use crate::variable::Domain;
use indexmap::IndexSet;
use std::collections::HashMap;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Type {
    Truth,
    Number,
}

impl Type {
    pub fn of(domain: &Domain) -> Type {
        if *domain == Domain::Bool { Type::Truth } else { Type::Number }
    }
}

/// The parts of a model so far, and what its names stand for. The errors are causes.
#[derive(Default)]
pub(super) struct Resolver<'a> {
    pub parts: Draft,
    /// The slot and the locations of each automaton.
    pub automata: HashMap<&'a str, (usize, IndexSet<&'a str>)>,
    /// The slot and the domain of each variable.
    pub variables: HashMap<&'a str, (usize, &'a Domain)>,
    /// A part that is shared is resolved once, so that sharing cannot take exponential time.
    known: HashMap<*const Form, (Expr, Type)>,
}

impl<'a> Resolver<'a> {
    pub fn variable(&self, name: &str) -> Result<(usize, &'a Domain), String> {
        self.variables.get(name).copied().ok_or_else(|| format!("there is no variable `{name}`"))
    }

    /// `expression`, which must have the type `wanted`.
    pub fn typed(&mut self, expression: &Expression, wanted: Type) -> Result<Expr, String> {
        match (self.resolve(expression)?, wanted) {
            ((expr, found), _) if found == wanted => Ok(expr),
            (_, Type::Truth) => Err("a number stands where a truth value is needed".into()),
            (_, Type::Number) => Err("a truth value stands where a number is needed".into()),
        }
    }

    fn resolve(&mut self, Expression(form): &Expression) -> Result<(Expr, Type), String> {
        if let Some(&known) = self.known.get(&Arc::as_ptr(form)) {
            return Ok(known);
        }
        let (expr, own_type) = deeper(|| self.form(form))?;
        limits::check(&self.parts.exprs, expr)?;
        self.known.insert(Arc::as_ptr(form), (expr, own_type));
        Ok((expr, own_type))
    }

    fn form(&mut self, form: &Form) -> Result<(Expr, Type), String> {
        Ok(match form {
            &Form::Bool(value) => (self.parts.exprs.constant(value.into()), Type::Truth),
            &Form::Int(value) => (self.parts.exprs.constant(value), Type::Number),
            Form::Variable(name) => {
                let (slot, domain) = self.variable(name)?;
                (self.parts.exprs.slot(slot, domain.bounds()), Type::of(domain))
            }
            Form::Location { automaton, location } => {
                let (slot, all) = self
                    .automata
                    .get(&**automaton)
                    .ok_or_else(|| format!("there is no automaton `{automaton}`"))?;
                let state = all
                    .get_index_of(&**location)
                    .ok_or_else(|| format!("`{automaton}` has no location `{location}`"))?;
                (self.parts.exprs.is_at(*slot, all.len(), state as u32), Type::Truth)
            }
            Form::Not(operand) => {
                let operand = self.typed(operand, Type::Truth)?;
                (self.parts.exprs.not(operand), Type::Truth)
            }
            Form::And([left, right]) | Form::Or([left, right]) => {
                let both = [self.typed(left, Type::Truth)?, self.typed(right, Type::Truth)?];
                let exprs = &mut self.parts.exprs;
                (
                    if matches!(form, Form::And(_)) { exprs.and(both) } else { exprs.or(both) },
                    Type::Truth,
                )
            }
            Form::Binary(op, [left, right]) => self.binary(*op, left, right)?,
            Form::If([test, yes, no]) => {
                let (test, (yes, own_type)) = (self.typed(test, Type::Truth)?, self.resolve(yes)?);
                let no = self.typed(no, own_type)?;
                (self.parts.exprs.choose(test, yes, no), own_type)
            }
        })
    }

    fn binary(
        &mut self,
        op: Op,
        left: &Expression,
        right: &Expression,
    ) -> Result<(Expr, Type), String> {
        let of_operands = if op == Op::Eq { self.resolve(left)?.1 } else { Type::Number };
        let (left, right) = (self.typed(left, of_operands)?, self.typed(right, of_operands)?);
        let [least, greatest] = self.parts.exprs.facts(right).bounds;
        if matches!(op, Op::Div | Op::Mod) && (least..=greatest).contains(&0) {
            return Err("a divisor can be zero".into());
        }
        let result = if op.is_comparison() { Type::Truth } else { Type::Number };
        Ok((self.parts.exprs.binary(op, left, right), result))
    }
}
