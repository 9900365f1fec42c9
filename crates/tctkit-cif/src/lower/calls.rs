//! Calls of a model's own functions. A call is written out, with an `if` wherever the function tests
//! something that depends on the state.
//!
//! A loop whose length depends on the state is followed case by case, if a variable of the function chooses
//! between values. CIF's `bdd_eval`, which walks down a decision diagram, is such a loop.

use super::context::{Lowering, View};
use super::value::Value;
use crate::error::Outcome;
use crate::scopes::{Entry, ScopeId};
use crate::source::Span;
use crate::syntax::{Declaration, Form, Statement, Term, Type};
use std::rc::Rc;
use tctkit_models::internal::{Expr, Node};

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

    /// Numbers that are the same for two frames only if the two have the same result.
    fn identity(&self) -> Vec<usize> {
        let blocks = self.ahead.iter().flat_map(|block| [block.as_ptr().addr(), block.len()]);
        let values = self.locals.iter().flat_map(|(_, value)| value.identity());
        [self.scope].into_iter().chain(blocks).chain(values).collect()
    }

    fn assign(&mut self, targets: &[Term], value: Value) -> Outcome<()> {
        match (targets, value) {
            ([Term { form: Form::Tuple(inner), .. }], value) => self.assign(inner, value),
            ([Term { form: Form::Name(name), span }], value) => {
                match self.locals.iter_mut().find(|(own, _)| name.parts == [*own]) {
                    Some((_, held)) => {
                        // The fields of a tuple have the names that the variable's type gives them.
                        *held = match (&*held, value) {
                            (Value::Tuple(_, fields), Value::Tuple(members, _))
                                if !fields.is_empty() =>
                            {
                                Value::Tuple(members, Rc::clone(fields))
                            }
                            (_, value) => value,
                        };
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
                // It has no members until it is assigned.
                None if let Ok((Type::Tuple(fields), _)) =
                    self.plain_type(kind, found.scope, name.span)? =>
                {
                    Value::Tuple(Rc::default(), fields.as_slice().into())
                }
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

    /// The result of `frame`, whose next statement is a loop with a condition at `span` that depends on the
    /// state. It is run once for each branch of a variable that chooses between values.
    fn by_cases(&mut self, frame: Frame<'a>, span: Span) -> Outcome<Value> {
        let key = frame.identity();
        if let Some((known, _)) = self.loops.get(&key) {
            return Ok(known.clone());
        }
        let choice = frame.locals.iter().enumerate().find_map(|(at, (_, value))| match *value {
            Value::Int(expr) if let Node::If(choice) = *self.draft.exprs.node(expr) => {
                Some((at, choice))
            }
            _ => None,
        });
        let Some((at, [test, yes, no])) = choice else {
            return span.unsupported("a loop whose length depends on the state");
        };
        let mut branch = |value| {
            let mut own = frame.clone();
            own.locals[at].1 = Value::Int(value);
            self.deeper(span, |this| this.run(own))
        };
        let (yes, no) = (branch(yes)?, branch(no)?);
        let result = self.choose(test, yes, no, span)?;
        // The key has the addresses of the variables' collections, so those must live as long as it does.
        let locals = frame.locals.into_iter().map(|(_, value)| value).collect();
        self.loops.insert(key, (result.clone(), locals));
        Ok(result)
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
                            frame.ahead.push(&block[..1]);
                            arms.push((
                                Expr::TRUE,
                                self.by_cases(frame.clone(), conditions[0].span)?,
                            ));
                            return self.fold_arms(arms, frame.span);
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
