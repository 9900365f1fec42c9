//! The value of an expression, with its type.

use std::rc::Rc;
use std::sync::Arc;
use tctkit_models::internal::{Domain, Expr, Formula, Sort};

/// The first three may depend on the state. The others are taken apart before they reach the model.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Bool(Expr),
    Int(Expr),
    Enum(Arc<[String]>, Expr),
    Real(f64),
    Text(Rc<str>),
    List(Rc<[Value]>),
    Set(Rc<[Value]>),
    /// With the names of its fields, if it has any.
    Tuple(Rc<[Value]>, Rc<[String]>),
    Dictionary(Rc<[[Value; 2]]>),
    /// Only for a drawing: a number or a text that depends on the state, with its number of operations.
    Formula(Arc<Formula>, Sort, usize),
}

impl Value {
    pub fn of(domain: &Domain, expr: Expr) -> Value {
        match domain {
            Domain::Bool => Value::Bool(expr),
            Domain::Int(_) => Value::Int(expr),
            Domain::Enum(literals) => Value::Enum(Arc::clone(literals), expr),
        }
    }

    /// Its expression, if it has the type of `domain`.
    pub fn within(&self, domain: &Domain) -> Option<Expr> {
        self.expr().filter(|&expr| *self == Value::of(domain, expr))
    }

    pub fn expr(&self) -> Option<Expr> {
        match *self {
            Value::Bool(expr) | Value::Int(expr) | Value::Enum(_, expr) => Some(expr),
            _ => None,
        }
    }

    /// One of its type with another expression.
    pub fn with(&self, expr: Expr) -> Value {
        match self {
            Value::Bool(_) => Value::Bool(expr),
            Value::Enum(literals, _) => Value::Enum(Arc::clone(literals), expr),
            _ => Value::Int(expr),
        }
    }

    /// Two numbers that no other value has while this one lives. A collection is known by its address.
    pub fn identity(&self) -> [usize; 2] {
        match self {
            Value::Bool(expr) => [0, expr.index()],
            Value::Int(expr) => [1, expr.index()],
            Value::Enum(_, expr) => [2, expr.index()],
            Value::Real(real) => [(real.to_bits() >> 32) as usize, real.to_bits() as usize],
            Value::Text(text) => [3, text.as_ptr().addr()],
            Value::List(all) | Value::Set(all) | Value::Tuple(all, _) => [4, all.as_ptr().addr()],
            Value::Dictionary(pairs) => [5, pairs.as_ptr().addr()],
            Value::Formula(formula, ..) => [6, Arc::as_ptr(formula).addr()],
        }
    }

    /// Its type, for a message.
    pub fn kind(&self) -> String {
        match self {
            Value::Bool(_) => "a truth value".into(),
            Value::Int(_) | Value::Formula(_, Sort::Whole, _) => "a whole number".into(),
            Value::Enum(literals, _) => format!("one of {}", literals.join(", ")),
            Value::Real(_) | Value::Formula(_, Sort::Real, _) => "a real number".into(),
            Value::Text(_) | Value::Formula(_, Sort::Text, _) => "a string".into(),
            Value::List(_) => "a list".into(),
            Value::Set(_) => "a set".into(),
            Value::Tuple(..) => "a tuple".into(),
            Value::Dictionary(_) => "a dictionary".into(),
        }
    }
}
