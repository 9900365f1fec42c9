//! The functions of the language.

use super::context::Lowering;
use super::operators::truth;
use super::value::Value;
use crate::error::Outcome;
use crate::source::Span;
use tctkit_models::internal::{Expr, Op, limits};

impl Lowering<'_> {
    pub fn builtin(&mut self, name: &str, arguments: &[Value], span: Span) -> Outcome<Value> {
        const ZERO: Expr = Expr::FALSE;
        let exprs = &mut self.draft.exprs;
        Ok(match (name, arguments) {
            ("min", &[Value::Int(a), Value::Int(b)]) => Value::Int(exprs.binary(Op::Min, a, b)),
            ("max", &[Value::Int(a), Value::Int(b)]) => Value::Int(exprs.binary(Op::Max, a, b)),
            ("abs", &[Value::Int(a)]) => {
                // The outer `max` changes no value, and lets the bounds show that none is negative.
                let negated = exprs.binary(Op::Sub, ZERO, a);
                let larger = exprs.binary(Op::Max, a, negated);
                Value::Int(exprs.binary(Op::Max, larger, ZERO))
            }
            ("sign", &[Value::Int(a)]) => {
                let [minus, plus] = [-1, 1].map(|bound| exprs.constant(bound));
                let capped = exprs.binary(Op::Min, a, plus);
                Value::Int(exprs.binary(Op::Max, capped, minus))
            }
            ("pow", &[Value::Int(base), Value::Int(power)])
                if let Some(power @ 0..64) = exprs.as_constant(power) =>
            {
                let mut product = self.int(1);
                for _ in 0..power {
                    product = self.binary("*", product, Value::Int(base), span)?;
                }
                product
            }
            ("size" | "empty", [collection]) if let Some(size) = self.size(collection, span)? => {
                if name == "size" {
                    self.int(size as i64)
                } else {
                    Value::Bool(truth(size == 0))
                }
            }
            ("fmt", [Value::Text(pattern), values @ ..]) if self.is_drawing => {
                self.formatted(pattern, values, span)?
            }
            _ if self.is_drawing
                && let Some(value) = self.for_drawing(name, arguments, span)? =>
            {
                value
            }
            _ => {
                match arguments.iter().map(|value| self.number(value)).collect::<Option<Vec<f64>>>()
                {
                    Some(numbers) => self.on_numbers(name, &numbers, span)?,
                    None => {
                        return span
                            .unsupported(format_args!("the function `{name}` on these arguments"));
                    }
                }
            }
        })
    }

    fn size(&mut self, collection: &Value, span: Span) -> Outcome<Option<usize>> {
        Ok(Some(match collection {
            Value::List(members) => members.len(),
            Value::Dictionary(pairs) => pairs.len(),
            Value::Text(text) => text.len(),
            Value::Set(members) => {
                let first_time = |at: usize| {
                    self.sieve(&members[at..=at], &members[..at], false, span).map(|new| new.len())
                };
                (0..members.len()).map(first_time).sum::<Outcome<usize>>()?
            }
            _ => return Ok(None),
        }))
    }

    fn on_numbers(&mut self, name: &str, numbers: &[f64], span: Span) -> Outcome<Value> {
        let real = match (name, numbers) {
            ("floor", [x]) => x.floor(),
            ("ceil", [x]) => x.ceil(),
            ("round", [x]) => (x + 0.5).floor(),
            ("sign", &[x]) => {
                if x == 0.0 {
                    0.0
                } else {
                    x.signum()
                }
            }
            ("abs", [x]) => x.abs(),
            ("sqrt", [x]) => x.sqrt(),
            ("cbrt", [x]) => x.cbrt(),
            ("exp", [x]) => x.exp(),
            ("ln", [x]) => x.ln(),
            ("log", [x]) => x.log10(),
            ("sin", [x]) => x.sin(),
            ("cos", [x]) => x.cos(),
            ("tan", [x]) => x.tan(),
            ("min", &[x, y]) => x.min(y),
            ("max", &[x, y]) => x.max(y),
            ("pow", &[x, y]) => x.powf(y),
            _ => return span.unsupported(format_args!("the function `{name}` on these arguments")),
        };
        let is_whole = ["floor", "ceil", "round", "sign"].contains(&name);
        if !real.is_finite() || is_whole && real.abs() > limits::MAGNITUDE as f64 {
            return span.fault(format_args!("`{name}` has no value here"));
        }
        Ok(if is_whole { self.int(real as i64) } else { Value::Real(real) })
    }
}
