//! Calls of a model's own functions. A call is written out, with an `if` wherever the function tests
//! something that depends on the state.

use super::context::{Lowering, View};
use super::value::Value;
use crate::error::Outcome;
use crate::scopes::{Entry, ScopeId};
use crate::source::Span;
use crate::syntax::{Declaration, Form, Statement, Term};
use std::rc::Rc;
use tctkit_models::internal::Expr;

/// A call that is under way.
#[derive(Clone)]
struct Frame<'a> {
    scope: ScopeId,
    span: Span,
    locals: Vec<(&'a str, Value)>,
    /// The statements that are left, those of the innermost block last.
    ahead: Vec<&'a [Statement]>,
}

impl Frame<'_> {
    fn view(&self) -> View<'_> {
        View { scope: self.scope, locals: &self.locals, received: None }
    }

    fn assign(&mut self, targets: &[Term], value: Value) -> Outcome<()> {
        match (targets, value) {
            ([Term { form: Form::Tuple(inner), .. }], value) => self.assign(inner, value),
            ([Term { form: Form::Name(name), span }], value) => {
                match self.locals.iter_mut().find(|(own, _)| name.parts == [*own]) {
                    Some((_, held)) => {
                        *held = value;
                        Ok(())
                    }
                    None => span.fault("a function can assign only its own variables"),
                }
            }
            ([_, _, ..], Value::Tuple(values, _)) if values.len() == targets.len() => targets
                .chunks(1)
                .zip(values.iter())
                .try_for_each(|(target, value)| self.assign(target, value.clone())),
            _ => targets[0].span.unsupported("this assignment"),
        }
    }
}

impl<'a> Lowering<'a> {
    pub fn call(&mut self, function: &Term, arguments: &[Term], view: View) -> Outcome<Value> {
        let span = function.span;
        let Form::Name(name) = &function.form else {
            return span.unsupported("a function as a value");
        };
        let found = self.scopes.resolve(view.scope, name)?;
        let Entry::Declared(_, Declaration::Function(function)) = found.entry else {
            return span.fault(format_args!("`{}` is not a function", name.parts.join(".")));
        };
        let Some(body) = &function.body else {
            return span.unsupported("a function in another language");
        };
        if arguments.len() != function.parameters.len() {
            return span.fault(format_args!(
                "the function has {} parameters, and is given {} arguments",
                function.parameters.len(),
                arguments.len()
            ));
        }
        let names = function.parameters.iter().map(|parameter| parameter.text.as_str());
        let locals = names.zip(self.values(arguments, view)?).collect();
        let mut frame = Frame { scope: found.scope, span, locals, ahead: vec![body] };
        for (name, kind, start) in &function.locals {
            let value = match start {
                Some(term) => self.value(term, frame.view())?,
                None => {
                    let domain = self.domain(kind, found.scope, name.span)?;
                    let [least, greatest] = domain.bounds();
                    Value::of(&domain, self.exprs().constant(0.clamp(least, greatest)))
                }
            };
            frame.locals.push((&name.text, value));
        }
        self.run(frame)
    }

    /// One value, or a tuple of several.
    fn packed(&mut self, terms: &[Term], view: View) -> Outcome<Value> {
        let mut values = self.values(terms, view)?;
        Ok(if values.len() == 1 {
            values.remove(0)
        } else {
            Value::Tuple(values.into(), Rc::default())
        })
    }

    fn run(&mut self, mut frame: Frame<'a>) -> Outcome<Value> {
        // The results of the branches that were taken in some states, before this one.
        let mut arms = Vec::new();
        while let Some(block) = frame.ahead.pop() {
            let Some((statement, rest)) = block.split_first() else { continue };
            self.count_step(frame.span)?;
            frame.ahead.push(rest);
            match statement {
                Statement::Return(terms) => {
                    arms.push((Expr::TRUE, self.packed(terms, frame.view())?));
                    return self.fold_arms(arms, frame.span);
                }
                Statement::Assign(targets, terms) => {
                    let value = self.packed(terms, frame.view())?;
                    frame.assign(targets, value)?;
                }
                Statement::While(conditions, body) => {
                    match self.condition(conditions, frame.view())? {
                        Expr::FALSE => {}
                        Expr::TRUE => frame.ahead.extend([&block[..1], body]),
                        _ => {
                            return conditions[0]
                                .span
                                .unsupported("a loop whose length depends on the state");
                        }
                    }
                }
                Statement::If(branches) => {
                    for (conditions, body) in branches {
                        let test = self.condition(conditions, frame.view())?;
                        if test == Expr::TRUE {
                            frame.ahead.push(body);
                            break;
                        }
                        if test != Expr::FALSE {
                            let mut taken = frame.clone();
                            taken.ahead.push(body);
                            arms.push((test, self.deeper(frame.span, |this| this.run(taken))?));
                        }
                    }
                }
                Statement::Unsupported(what, span) => return span.unsupported(what),
            }
        }
        frame.span.fault("this function can end without `return`")
    }
}
