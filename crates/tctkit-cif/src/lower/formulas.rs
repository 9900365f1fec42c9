//! Texts and real numbers that depend on the state. Only a drawing may have them.

use super::context::{Lowering, View};
use super::value::Value;
use crate::error::Outcome;
use crate::scopes::Entry;
use crate::source::Span;
use crate::syntax::{Form, Term, Type};
use std::sync::Arc;
use tctkit_models::internal::{Expr, Formula, Sort, Specifier};

/// The page has each formula written out, so it may have only so many operations.
const MAX_SIZE: usize = 20_000;

/// The operators and functions on numbers, each with its number of operands and the type of its result. With
/// no type given, the result is whole if all the operands are.
const FUNCTIONS: [(&str, usize, Option<Sort>); 18] = [
    ("+", 2, None),
    ("-", 2, None),
    ("*", 2, None),
    ("div", 2, None),
    ("mod", 2, None),
    ("min", 2, None),
    ("max", 2, None),
    ("abs", 1, None),
    ("/", 2, Some(Sort::Real)),
    ("pow", 2, Some(Sort::Real)),
    ("scale", 5, Some(Sort::Real)),
    ("sqrt", 1, Some(Sort::Real)),
    ("sin", 1, Some(Sort::Real)),
    ("cos", 1, Some(Sort::Real)),
    ("tan", 1, Some(Sort::Real)),
    ("round", 1, Some(Sort::Whole)),
    ("floor", 1, Some(Sort::Whole)),
    ("ceil", 1, Some(Sort::Whole)),
];

/// A formula with its type and its number of operations.
pub struct Typed {
    pub formula: Arc<Formula>,
    pub sort: Sort,
    pub size: usize,
}

impl Typed {
    /// `value`, if it is a number or a text.
    pub fn of(value: &Value) -> Option<Typed> {
        let leaf = |formula, sort| Typed { formula: Arc::new(formula), sort, size: 1 };
        Some(match value {
            Value::Int(expr) => leaf(Formula::Expr(*expr), Sort::Whole),
            Value::Real(real) => leaf(Formula::Real(real.to_bits()), Sort::Real),
            Value::Text(text) => leaf(Formula::Text(text.to_string()), Sort::Text),
            Value::Formula(formula, sort, size) => {
                Typed { formula: Arc::clone(formula), sort: *sort, size: *size }
            }
            _ => return None,
        })
    }
}

/// A new formula whose `operands` have so many operations.
pub fn made_of(formula: Formula, sort: Sort, operands: usize, span: Span) -> Outcome<Value> {
    if operands >= MAX_SIZE {
        return span.fault(format_args!(
            "written out, this value has over {MAX_SIZE} operations, which is the limit"
        ));
    }
    Ok(Value::Formula(formula.into(), sort, operands + 1))
}

impl Lowering<'_> {
    /// The text that shows `value`. It is a constant if a whole number, a truth value or a literal is.
    pub fn shown(&mut self, value: &Value, span: Span) -> Outcome<Value> {
        let constant = value.expr().and_then(|expr| self.draft.exprs.as_constant(expr));
        let (literals, expr): (Arc<[String]>, Expr) = match (value, constant) {
            (Value::Int(_), Some(whole)) => return Ok(Value::Text(whole.to_string().into())),
            (Value::Bool(expr), _) => (["false", "true"].map(String::from).into(), *expr),
            (Value::Enum(literals, expr), _) => (Arc::clone(literals), *expr),
            _ => {
                let Some(Typed { formula, sort, size }) = Typed::of(value) else {
                    return span.unsupported(format_args!("{} in a drawing", value.kind()));
                };
                let name = match sort {
                    Sort::Text => return Ok(value.clone()),
                    Sort::Whole => "whole",
                    Sort::Real => "string",
                };
                return made_of(Formula::Apply(name, vec![formula]), Sort::Text, size, span);
            }
        };
        match constant {
            Some(index) => Ok(Value::Text(literals[index as usize].as_str().into())),
            None => made_of(Formula::Pick(literals, expr), Sort::Text, 0, span),
        }
    }

    /// A cast to a text or to a real number, or `None` for any other.
    pub fn cast_for_drawing(
        &mut self,
        to: &Type,
        operand: &Term,
        view: View,
    ) -> Outcome<Option<Value>> {
        let is_text = matches!(to, Type::Other(keyword) if keyword == "string");
        if !is_text && !matches!(to, Type::Real) {
            return Ok(None);
        }
        // An automaton is shown by the name of its location.
        let scope = match &operand.form {
            Form::Own => Some(view.scope),
            Form::Name(name) => {
                match self.scopes.resolve(view.scope, name).map(|found| found.entry) {
                    Ok(Entry::Scope(scope)) => Some(scope),
                    _ => None,
                }
            }
            _ => None,
        };
        let value = match scope.filter(|scope| self.automata.contains_key(scope)) {
            Some(scope) => self.location_of(scope),
            None => self.value(operand, view)?,
        };
        if is_text {
            return self.shown(&value, operand.span).map(Some);
        }
        let number =
            Typed::of(&value).filter(|one| one.sort != Sort::Text && self.number(&value).is_none());
        Ok(number.map(|one| Value::Formula(one.formula, Sort::Real, one.size)))
    }

    /// The choice between two `branches`, if they are both numbers or both texts.
    pub fn choice_for_drawing(
        &mut self,
        test: Expr,
        branches: [&Value; 2],
        span: Span,
    ) -> Outcome<Option<Value>> {
        match branches.map(Typed::of) {
            [Some(yes), Some(no)] if yes.sort == no.sort => made_of(
                Formula::If(test, [yes.formula, no.formula]),
                yes.sort,
                yes.size + no.size,
                span,
            )
            .map(Some),
            _ => Ok(None),
        }
    }

    /// The operator or the function `name` on these `operands`. It is `None` if that needs no formula, or has none.
    pub fn for_drawing(
        &mut self,
        name: &str,
        operands: &[Value],
        span: Span,
    ) -> Outcome<Option<Value>> {
        let Some(all) = operands.iter().map(Typed::of).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let (size, are) =
            (all.iter().map(|one| one.size).sum(), |sort| all.iter().all(|one| one.sort == sort));
        let formulas = all.iter().map(|one| Arc::clone(&one.formula));
        if name == "+" && are(Sort::Text) {
            let pieces = formulas.map(|formula| (formula, Specifier::default())).collect();
            return made_of(Formula::Join(pieces), Sort::Text, size, span).map(Some);
        }
        let numbers = Vec::from_iter(operands.iter().map(|one| self.number(one)));
        if let ("scale", [_, Some(low), Some(high), ..]) = (name, &numbers[..])
            && low == high
        {
            return span.fault("`scale` needs a range that is not a single value");
        }
        let is_constant = name != "scale" && numbers.iter().all(Option::is_some);
        let function = FUNCTIONS.iter().find(|(own, count, _)| (*own, *count) == (name, all.len()));
        let Some(&(name, _, sort)) =
            function.filter(|_| !is_constant && all.iter().all(|one| one.sort != Sort::Text))
        else {
            return Ok(None);
        };
        let sort = sort.unwrap_or(if are(Sort::Whole) { Sort::Whole } else { Sort::Real });
        made_of(Formula::Apply(name, formulas.collect()), sort, size, span).map(Some)
    }
}
