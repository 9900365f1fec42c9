//! Expressions over the names of a model.

use crate::expr::Op;
use std::ops;
use std::sync::Arc;

/// A truth value or a whole number that may depend on the state of a model.
///
/// Numbers have the operators `+`, `-`, `*`, `/` and `%`, which round as Rust's do. Truth values have `&`,
/// `|` and `!`. An `i64` or a `bool` can stand on the right of any of them. Names and types are checked
/// when the model is built.
#[derive(Clone, Debug)]
pub struct Expression(pub(super) Arc<Form>);

#[derive(Debug)]
pub(super) enum Form {
    Bool(bool),
    Int(i64),
    Variable(String),
    Location { automaton: String, location: String },
    Not(Expression),
    And([Expression; 2]),
    Or([Expression; 2]),
    Binary(Op, [Expression; 2]),
    If([Expression; 3]),
}

impl Expression {
    fn of(form: Form) -> Expression {
        Expression(Arc::new(form))
    }

    /// The value of the variable or the input with this `name`.
    pub fn variable(name: &str) -> Expression {
        Expression::of(Form::Variable(name.into()))
    }

    /// Whether `automaton` is in `location`.
    pub fn location(automaton: &str, location: &str) -> Expression {
        Expression::of(Form::Location { automaton: automaton.into(), location: location.into() })
    }

    /// Whether it equals `other`, which must have the same type.
    pub fn equals(self, other: impl Into<Expression>) -> Expression {
        Expression::of(Form::Binary(Op::Eq, [self, other.into()]))
    }

    /// Whether it is less than `other`.
    pub fn below(self, other: impl Into<Expression>) -> Expression {
        Expression::of(Form::Binary(Op::Lt, [self, other.into()]))
    }

    /// Whether it is greater than `other`.
    pub fn above(self, other: impl Into<Expression>) -> Expression {
        other.into().below(self)
    }

    /// `yes` where it holds, and else `no`.
    pub fn choose(self, yes: impl Into<Expression>, no: impl Into<Expression>) -> Expression {
        Expression::of(Form::If([self, yes.into(), no.into()]))
    }
}

impl From<bool> for Expression {
    fn from(value: bool) -> Expression {
        Expression::of(Form::Bool(value))
    }
}

impl From<i64> for Expression {
    fn from(value: i64) -> Expression {
        Expression::of(Form::Int(value))
    }
}

impl ops::Not for Expression {
    type Output = Expression;

    fn not(self) -> Expression {
        Expression::of(Form::Not(self))
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $form:expr;)*) => {$(
        impl<Right: Into<Expression>> ops::$operator<Right> for Expression {
            type Output = Expression;

            fn $method(self, right: Right) -> Expression {
                Expression::of($form([self, right.into()]))
            }
        }
    )*};
}

operators! {
    BitAnd bitand Form::And;
    BitOr bitor Form::Or;
    Add add |operands| Form::Binary(Op::Add, operands);
    Sub sub |operands| Form::Binary(Op::Sub, operands);
    Mul mul |operands| Form::Binary(Op::Mul, operands);
    Div div |operands| Form::Binary(Op::Div, operands);
    Rem rem |operands| Form::Binary(Op::Mod, operands);
}
