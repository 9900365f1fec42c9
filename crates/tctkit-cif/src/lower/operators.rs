//! The operators, on values of every type.

use super::context::Lowering;
use super::value::Value;
use crate::error::Outcome;
use crate::source::Span;
use std::rc::Rc;
use tctkit_models::internal::{Expr, Op, limits};

impl Lowering<'_> {
    /// That `a` and `b` are equal.
    pub fn equal(&mut self, a: &Value, b: &Value, span: Span) -> Outcome<Expr> {
        if a.expr().is_none() {
            self.count_step(span)?;
        }
        Ok(match (a, b, a.expr().zip(b.expr())) {
            (.., Some((first, second))) if a.with(second) == *b => {
                self.exprs().binary(Op::Eq, first, second)
            }
            (Value::Text(a), Value::Text(b), _) => truth(a == b),
            (Value::List(a), Value::List(b), _) if a.len() != b.len() => Expr::FALSE,
            (Value::List(a), Value::List(b), _) | (Value::Tuple(a, _), Value::Tuple(b, _), _)
                if a.len() == b.len() =>
            {
                let pairs = a
                    .iter()
                    .zip(b.iter())
                    .map(|(a, b)| self.equal(a, b, span))
                    .collect::<Outcome<Vec<_>>>()?;
                self.exprs().and(pairs)
            }
            (Value::Set(a), Value::Set(b), _) => {
                let both = [self.subset(a, b, span)?, self.subset(b, a, span)?];
                self.exprs().and(both)
            }
            _ => match self.number(a).zip(self.number(b)) {
                Some((a, b)) => truth(a == b),
                None => {
                    return span.fault(format_args!(
                        "{} cannot be compared with {}",
                        a.kind(),
                        b.kind()
                    ));
                }
            },
        })
    }

    fn member(&mut self, value: &Value, members: &[Value], span: Span) -> Outcome<Expr> {
        let tests = members
            .iter()
            .map(|member| self.equal(value, member, span))
            .collect::<Outcome<Vec<_>>>()?;
        Ok(self.exprs().or(tests))
    }

    fn subset(&mut self, part: &[Value], whole: &[Value], span: Span) -> Outcome<Expr> {
        let tests = part
            .iter()
            .map(|value| self.member(value, whole, span))
            .collect::<Outcome<Vec<_>>>()?;
        Ok(self.exprs().and(tests))
    }

    /// The `values` that are in `others`, or those that are not. That must not depend on the state.
    pub fn sieve(
        &mut self,
        values: &[Value],
        others: &[Value],
        are_in: bool,
        span: Span,
    ) -> Outcome<Vec<Value>> {
        let mut kept = Vec::new();
        for value in values {
            match self.member(value, others, span)? {
                Expr::TRUE => kept.extend(are_in.then(|| value.clone())),
                Expr::FALSE => kept.extend((!are_in).then(|| value.clone())),
                _ => return span.unsupported("this operation on a set that depends on the state"),
            }
        }
        Ok(kept)
    }

    /// `yes` where `test` holds, and else `no`.
    pub fn choose(&mut self, test: Expr, yes: Value, no: Value, span: Span) -> Outcome<Value> {
        Ok(match (&yes, &no, yes.expr().zip(no.expr())) {
            _ if test == Expr::TRUE || yes == no => yes,
            _ if test == Expr::FALSE => no,
            (&Value::Bool(a), &Value::Bool(b), _) => {
                Value::Bool(self.exprs().choose_truth(test, a, b))
            }
            (.., Some((a, b))) if yes.with(b) == no => yes.with(self.exprs().choose(test, a, b)),
            (Value::Tuple(a, fields), Value::Tuple(b, _), _) if a.len() == b.len() => {
                self.count_step(span)?;
                let members = a
                    .iter()
                    .zip(b.iter())
                    .map(|(a, b)| self.choose(test, a.clone(), b.clone(), span));
                Value::Tuple(members.collect::<Outcome<_>>()?, Rc::clone(fields))
            }
            _ if self.is_drawing
                && let Some(value) = self.choice_for_drawing(test, [&yes, &no], span)? =>
            {
                value
            }
            _ if yes.kind() == no.kind() => {
                return span.unsupported(format_args!("{} that depends on the state", yes.kind()));
            }
            _ => {
                return span.fault(format_args!(
                    "one branch is {}, and another {}",
                    yes.kind(),
                    no.kind()
                ));
            }
        })
    }

    pub fn unary(&mut self, operator: &str, operand: Value, span: Span) -> Outcome<Value> {
        Ok(match (operator, &operand) {
            ("not", &Value::Bool(expr)) => Value::Bool(self.exprs().not(expr)),
            ("-", &Value::Int(expr)) => Value::Int(self.exprs().binary(Op::Sub, Expr::FALSE, expr)),
            ("-", &Value::Real(real)) => Value::Real(-real),
            ("-", Value::Formula(..)) => {
                let factor = self.int(-1);
                self.binary("*", factor, operand, span)?
            }
            ("+", Value::Int(_) | Value::Real(_)) => operand,
            ("sample", _) => return span.unsupported("`sample`"),
            ("not", _) => return span.fault(format_args!("`not` needs a truth value, and this is {}; it binds tighter than a comparison, so brackets may be missing", operand.kind())),
            _ => return span.fault(format_args!("`{operator}` needs a number, and this is {}", operand.kind())),
        })
    }

    pub fn binary(&mut self, operator: &str, a: Value, b: Value, span: Span) -> Outcome<Value> {
        Ok(match (operator, &a, &b) {
            ("=", ..) | ("<=>", Value::Bool(_), Value::Bool(_)) => {
                Value::Bool(self.equal(&a, &b, span)?)
            }
            ("!=", ..) => {
                let equal = self.equal(&a, &b, span)?;
                Value::Bool(self.exprs().not(equal))
            }
            ("and", &Value::Bool(a), &Value::Bool(b)) => Value::Bool(self.exprs().and([a, b])),
            ("or", &Value::Bool(a), &Value::Bool(b)) => Value::Bool(self.exprs().or([a, b])),
            ("=>", &Value::Bool(a), &Value::Bool(b)) => Value::Bool(self.exprs().implies(a, b)),
            (">", ..) => self.binary("<", b, a, span)?,
            (">=", ..) => self.binary("<=", b, a, span)?,
            (_, &Value::Int(a), &Value::Int(b)) if let Some(op) = whole(operator) => {
                self.arithmetic(op, a, b, span)?
            }
            ("in", _, Value::List(members) | Value::Set(members)) => {
                Value::Bool(self.member(&a, members, span)?)
            }
            ("in", _, Value::Dictionary(pairs)) => {
                let keys: Vec<Value> = pairs.iter().map(|[key, _]| key.clone()).collect();
                Value::Bool(self.member(&a, &keys, span)?)
            }
            ("sub", Value::Set(a), Value::Set(b)) => Value::Bool(self.subset(a, b, span)?),
            ("and" | "-", Value::Set(a), Value::Set(b)) => {
                Value::Set(self.sieve(a, b, operator == "and", span)?.into())
            }
            ("or", Value::Set(a), Value::Set(b)) => {
                Value::Set([&a[..], &self.sieve(b, a, false, span)?].concat().into())
            }
            ("+", Value::List(a), Value::List(b)) => {
                (0..a.len() + b.len()).try_for_each(|_| self.count_step(span))?;
                Value::List([&a[..], b].concat().into())
            }
            ("+", Value::Text(a), Value::Text(b)) => {
                (0..a.len() + b.len()).try_for_each(|_| self.count_step(span))?;
                Value::Text(format!("{a}{b}").into())
            }
            _ if self.is_drawing
                && let Some(value) =
                    self.for_drawing(operator, &[a.clone(), b.clone()], span)? =>
            {
                value
            }
            _ => self.on_reals(operator, &a, &b, span)?,
        })
    }

    pub fn arithmetic(&mut self, op: Op, a: Expr, b: Expr, span: Span) -> Outcome<Value> {
        let [least, greatest] = self.exprs().facts(b).bounds;
        if matches!(op, Op::Div | Op::Mod) && least <= 0 && greatest >= 0 {
            return span
                .unsupported("a divisor that can be zero; rule that out, as in `max(n, 1)`");
        }
        match op {
            Op::Div | Op::Mod => self.channels.rely_on_bounds(&self.draft.exprs, b, span),
            Op::Mul => [a, b]
                .into_iter()
                .for_each(|factor| self.channels.rely_on_bounds(&self.draft.exprs, factor, span)),
            _ => {}
        }
        let result = self.exprs().binary(op, a, b);
        // A later `mod` or comparison would hide an overflow, so each step is checked by itself.
        limits::check(&self.draft.exprs, result).or_else(|excess| span.fault(excess))?;
        Ok(if op.is_comparison() { Value::Bool(result) } else { Value::Int(result) })
    }

    fn on_reals(&mut self, operator: &str, a: &Value, b: &Value, span: Span) -> Outcome<Value> {
        let is_number = |value: &Value| matches!(value, Value::Int(_) | Value::Real(_));
        let mismatch =
            || span.fault(format_args!("`{operator}` cannot join {} and {}", a.kind(), b.kind()));
        let Some((a, b)) = self.number(a).zip(self.number(b)) else {
            let is_real = is_number(a)
                && is_number(b)
                && !["and", "or", "=>", "<=>", "in", "sub"].contains(&operator);
            return if is_real {
                span.unsupported("a real number that depends on the state")
            } else {
                mismatch()
            };
        };
        let value = match operator {
            "<" => Value::Bool(truth(a < b)),
            "<=" => Value::Bool(truth(a <= b)),
            "+" => Value::Real(a + b),
            "-" => Value::Real(a - b),
            "*" => Value::Real(a * b),
            "/" if b == 0.0 => return span.fault("this divides by zero"),
            "/" => Value::Real(a / b),
            _ => return mismatch(),
        };
        match value {
            Value::Real(real) if !real.is_finite() => span.fault("this calculation overflows"),
            value => Ok(value),
        }
    }
}

pub fn truth(holds: bool) -> Expr {
    if holds { Expr::TRUE } else { Expr::FALSE }
}

fn whole(operator: &str) -> Option<Op> {
    let known = [
        ("<", Op::Lt),
        ("<=", Op::Le),
        ("+", Op::Add),
        ("-", Op::Sub),
        ("*", Op::Mul),
        ("div", Op::Div),
        ("mod", Op::Mod),
    ];
    known.into_iter().find(|&(sign, _)| sign == operator).map(|(_, op)| op)
}
