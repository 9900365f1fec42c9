//! From expressions as they are written to values.

use super::context::{Lowering, View};
use super::coverage::Gap;
use super::operators::truth;
use super::references::local;
use super::types::fitted;
use super::value::Value;
use crate::error::Outcome;
use crate::scopes::Entry;
use crate::source::Span;
use crate::syntax::{Form, Term, Type};
use std::rc::Rc;
use tctkit_models::internal::{Domain, Expr, Node, limits};

impl<'a> Lowering<'a> {
    pub fn value(&mut self, term: &Term, view: View) -> Outcome<Value> {
        let value = self.deeper(term.span, |this| this.form(term, view))?;
        match value.expr().map(|expr| limits::check(&self.draft.exprs, expr)) {
            Some(Err(excess)) => term.span.fault(excess),
            _ => Ok(value),
        }
    }

    /// `term`, which must have the type of `domain`.
    pub fn typed(&mut self, term: &Term, domain: &Domain, view: View) -> Outcome<Expr> {
        let value = self.value(term, view)?;
        fitted(&value, domain, term.span)
    }

    /// That all of `terms` hold.
    pub fn condition(&mut self, terms: &[Term], view: View) -> Outcome<Expr> {
        let all = terms
            .iter()
            .map(|term| self.typed(term, &Domain::Bool, view))
            .collect::<Outcome<Vec<_>>>()?;
        Ok(self.exprs().and(all))
    }

    pub fn values(&mut self, terms: &[Term], view: View) -> Outcome<Vec<Value>> {
        terms.iter().map(|term| self.value(term, view)).collect()
    }

    fn form(&mut self, term: &Term, view: View) -> Outcome<Value> {
        let span = term.span;
        Ok(match &term.form {
            &Form::Bool(holds) => Value::Bool(truth(holds)),
            &Form::Int(whole) => self.int(whole),
            &Form::Real(real) => Value::Real(real),
            Form::Text(text) => Value::Text(text.as_str().into()),
            Form::Name(name) => self.named(name, view)?,
            Form::Received => view
                .received
                .cloned()
                .map_or_else(|| span.fault("no value is received here"), Ok)?,
            Form::Own => return span.unsupported("`self` other than in `switch`"),
            Form::Unary(operator, operand) => {
                let operand = self.value(operand, view)?;
                self.unary(operator, operand, span)?
            }
            Form::Chain(first, links) => self.chain(first, links, view, span)?,
            Form::If(arms, otherwise) => {
                let tests = arms
                    .iter()
                    .map(|(conditions, _)| self.condition(conditions, view))
                    .collect::<Outcome<Vec<_>>>()?;
                let values = arms.iter().map(|(_, value)| value).chain([&**otherwise]);
                self.first_that_holds(&tests, values, view, span)?
            }
            Form::Switch(subject, cases) => self.switch(subject, cases, view, span)?,
            Form::Builtin(name, arguments) => {
                let arguments = self.values(arguments, view)?;
                self.builtin(name, &arguments, span)?
            }
            Form::Call(function, arguments) => self.call(function, arguments, view)?,
            Form::Index(operands) => self.index(&operands[0], &operands[1], view, span)?,
            Form::Cast(to, operand)
                if self.is_drawing
                    && let Some(value) = self.cast_for_drawing(to, operand, view)? =>
            {
                value
            }
            Form::Cast(to, operand) => match (to, self.value(operand, view)?) {
                (Type::Real, value) if let Some(number) = self.number(&value) => {
                    Value::Real(number)
                }
                (Type::Int(_), value @ Value::Int(_)) | (Type::Bool, value @ Value::Bool(_)) => {
                    value
                }
                (Type::Other(_), value @ (Value::List(_) | Value::Set(_))) => value,
                _ => return span.unsupported("this cast"),
            },
            Form::List(members) => Value::List(self.values(members, view)?.into()),
            Form::Set(members) => Value::Set(self.values(members, view)?.into()),
            Form::Tuple(members) => Value::Tuple(self.values(members, view)?.into(), Rc::default()),
            Form::Dictionary(pairs) => {
                let mut pair = |[key, value]: &[Term; 2]| {
                    Ok([self.value(key, view)?, self.value(value, view)?])
                };
                Value::Dictionary(pairs.iter().map(&mut pair).collect::<Outcome<_>>()?)
            }
            Form::Unsupported(what) => return span.unsupported(what),
        })
    }

    fn chain(
        &mut self,
        first: &Term,
        links: &[(&str, Term)],
        view: View,
        span: Span,
    ) -> Outcome<Value> {
        if let Some(test) = self.state_test(first, links)? {
            return Ok(Value::Bool(test));
        }
        let mut value = self.value(first, view)?;
        // A long conjunction or disjunction stays one flat expression.
        if let (&Value::Bool(first), operator @ ("and" | "or")) = (&value, links[0].0) {
            let mut operands = vec![first];
            for (_, operand) in links {
                operands.push(self.typed(operand, &Domain::Bool, view)?);
            }
            return Ok(Value::Bool(if operator == "and" {
                self.exprs().and(operands)
            } else {
                let operands = self.as_choices(operands);
                self.exprs().or(operands)
            }));
        }
        for (operator, operand) in links {
            let next = self.value(operand, view)?;
            value = self.binary(operator, value, next, span)?;
        }
        Ok(value)
    }

    /// The `operands` of a disjunction, with one choice for each two that are `t and a` and `not t and b`.
    ///
    /// Long guards are written in that form. Only one of `a` and `b` is ever evaluated, and as a choice they
    /// count so against the limit on operations.
    fn as_choices(&mut self, operands: Vec<Expr>) -> Vec<Expr> {
        const LONG: u64 = 200;
        let (exprs, mut all) = (self.exprs(), Vec::<Expr>::new());
        for operand in operands {
            if let Some(&earlier) =
                all.last().filter(|&&one| exprs.facts(one).cost + exprs.facts(operand).cost > LONG)
                && let (Node::And(first), Node::And(second)) =
                    (exprs.node(earlier), exprs.node(operand))
                && let Node::Not(test) = *exprs.node(second[0])
                && let Some(yes) = first
                    .strip_prefix(&[test])
                    .or_else(|| first.strip_prefix(&exprs.conjuncts(test)[..]))
            {
                let [yes, no] = [yes.to_vec(), second[1..].to_vec()].map(|rest| exprs.and(rest));
                all.pop();
                all.push(exprs.choose_truth(test, yes, no));
            } else {
                all.push(operand);
            }
        }
        all
    }

    /// The value for the first of `tests` that holds, or else the one after those. One that can never be
    /// chosen is not looked at, so that a recursion on constants ends.
    fn first_that_holds<'t>(
        &mut self,
        tests: &[Expr],
        values: impl Iterator<Item = &'t Term>,
        view: View,
        span: Span,
    ) -> Outcome<Value> {
        let mut arms = Vec::new();
        for (&test, value) in
            tests.iter().chain([&Expr::TRUE]).zip(values).filter(|(test, _)| **test != Expr::FALSE)
        {
            arms.push((test, self.value(value, view)?));
            if test == Expr::TRUE {
                break;
            }
        }
        self.fold_arms(arms, span)
    }

    /// The last arm needs no test.
    pub fn fold_arms(&mut self, mut arms: Vec<(Expr, Value)>, span: Span) -> Outcome<Value> {
        let Some((_, last)) = arms.pop() else {
            return span.fault("there is no value for this case");
        };
        arms.into_iter()
            .rev()
            .try_fold(last, |otherwise, (test, value)| self.choose(test, value, otherwise, span))
    }

    fn switch(
        &mut self,
        subject: &Term,
        cases: &[(Option<Term>, Term)],
        view: View,
        span: Span,
    ) -> Outcome<Value> {
        let automaton = match &subject.form {
            Form::Own => Some(view.scope),
            Form::Name(name) if local(name, view).is_none() && self.finished.is_none() => {
                match self.scopes.resolve(view.scope, name)?.entry {
                    Entry::Scope(scope) => Some(scope),
                    _ => None,
                }
            }
            _ => None,
        };
        let keys = cases.iter().filter_map(|(key, _)| key.as_ref());
        let (tests, subject) = match automaton.filter(|scope| self.automata.contains_key(scope)) {
            Some(scope) => {
                let tests = keys
                    .map(|key| self.typed(key, &Domain::Bool, View::of(scope)))
                    .collect::<Outcome<Vec<_>>>()?;
                (tests, self.location_of(scope))
            }
            None => {
                let subject = self.value(subject, view)?;
                let test =
                    |key| self.value(key, view).and_then(|key| self.equal(&subject, &key, span));
                (keys.map(test).collect::<Outcome<Vec<_>>>()?, subject)
            }
        };
        let has_else = tests.len() < cases.len();
        match if has_else { None } else { self.gap(&subject, &tests, span) } {
            Some(Gap::Value(value)) => {
                return span.fault(format_args!(
                    "this `switch` lacks a case for {value}; add it, or an `else`"
                ));
            }
            Some(Gap::Unknown) => {
                return span
                    .unsupported("a `switch` whose cases are too hard to check; add an `else`");
            }
            None => {}
        }
        self.first_that_holds(&tests, cases.iter().map(|(_, value)| value), view, span)
    }

    fn index(&mut self, collection: &Term, index: &Term, view: View, span: Span) -> Outcome<Value> {
        let collection = self.value(collection, view)?;
        if let (Value::Tuple(members, fields), Form::Name(name)) = (&collection, &index.form)
            && let Some(member) = fields
                .iter()
                .position(|field| name.parts == [field.as_str()])
                .and_then(|at| members.get(at))
        {
            return Ok(member.clone());
        }
        let index = self.value(index, view)?;
        let mut arms = Vec::new();
        let [least, greatest] =
            index.expr().map_or([0, 0], |expr| self.draft.exprs.facts(expr).bounds);
        match &collection {
            Value::List(members) | Value::Tuple(members, _) => {
                let size = members.len() as i64;
                if least < -size || greatest >= size {
                    return span.unsupported("an index that can lie outside its list");
                }
                if let Some(expr) = index.expr() {
                    self.channels.rely_on_bounds(&self.draft.exprs, expr, span);
                }
                for at in least..=greatest {
                    let key = self.int(at);
                    arms.push((
                        self.equal(&index, &key, span)?,
                        members[at.rem_euclid(size) as usize].clone(),
                    ));
                }
            }
            Value::Dictionary(pairs) => {
                for [key, value] in pairs.iter() {
                    arms.push((self.equal(&index, key, span)?, value.clone()));
                }
                arms.retain(|&(test, _)| test != Expr::FALSE);
                let tests = Vec::from_iter(arms.iter().map(|&(test, _)| test));
                match self.gap(&index, &tests, span) {
                    Some(Gap::Value(value)) => {
                        return span.fault(format_args!(
                            "this key can be {value}, which its dictionary lacks"
                        ));
                    }
                    Some(Gap::Unknown) => {
                        return span.unsupported("a key that its dictionary may lack");
                    }
                    None => {}
                }
            }
            other => return span.fault(format_args!("{} has no members", other.kind())),
        }
        self.fold_arms(arms, span)
    }
}
