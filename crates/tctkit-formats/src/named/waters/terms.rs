//! The expressions of a module. As in Supremica, a truth value is a number.

use super::tree::{Element, Read};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;
use tctkit_models::internal::{Domain, Expr, Exprs, Op, deeper, limits};

#[derive(Clone)]
pub(super) enum Term {
    Number(Expr),
    /// A position among these literals.
    Member(Expr, Arc<[String]>),
    Range(Domain),
    /// The state of the component in this slot, whose states have these names.
    State(usize, Arc<[String]>),
}

/// What names mean at some place of an instance.
#[derive(Clone, Default)]
pub(super) struct Scope {
    /// That of the instance, with its dot.
    pub prefix: String,
    pub constants: Rc<HashMap<String, Term>>,
}

#[derive(Default)]
pub(super) struct Terms {
    pub exprs: Exprs,
    /// The literals of all enumerations.
    pub literals: HashSet<String>,
    /// The slot and the domain of each variable. It is empty while only constants are read.
    pub variables: HashMap<String, (usize, Domain)>,
    /// The slot and the names of the states of each component.
    pub automata: HashMap<String, (usize, Arc<[String]>)>,
    /// Whether some guard tests the state of a component.
    pub tests_states: bool,
    /// The next value of each slot, which `x'` stands for.
    pub next: HashMap<usize, Expr>,
}

impl Terms {
    /// The text of an identifier, such as `R[2].x`.
    pub fn name(&mut self, element: &Element, scope: &Scope) -> Read<String> {
        match &*element.tag {
            "SimpleIdentifier" => Ok(element.required("Name")?.into()),
            "IndexedIdentifier" => {
                let mut name = element.required("Name")?.to_owned();
                for index in &element.children {
                    let value = self.term(index, scope)?;
                    name += &format!("[{}]", self.spelled(&value, index)?);
                }
                Ok(name)
            }
            "QualifiedIdentifier" => {
                let [base, part] = element.operands()?;
                deeper(|| Ok(format!("{}.{}", self.name(base, scope)?, self.name(part, scope)?)))
            }
            _ => element.unknown(),
        }
    }

    fn spelled(&self, term: &Term, element: &Element) -> Read<String> {
        match term {
            Term::Number(expr) => self.exprs.as_constant(*expr).map(|value| value.to_string()),
            Term::Member(expr, literals) => {
                self.exprs.as_constant(*expr).and_then(|at| literals.get(at as usize).cloned())
            }
            Term::Range(_) | Term::State(..) => None,
        }
        .map_or_else(|| element.refuse("an index that is not a constant"), Ok)
    }

    /// The variable that `element` names.
    pub fn variable(&mut self, element: &Element, scope: &Scope) -> Read<(usize, Domain)> {
        let name = self.name(element, scope)?;
        let found = self.variables.get(&format!("{}{name}", scope.prefix)).cloned();
        found.map_or_else(
            || element.wrong(format_args!("`{name}` is not declared as a variable")),
            Ok,
        )
    }

    pub fn of_domain(expr: Expr, domain: &Domain) -> Term {
        match domain {
            Domain::Enum(literals) => Term::Member(expr, Arc::clone(literals)),
            _ => Term::Number(expr),
        }
    }

    pub fn term(&mut self, element: &Element, scope: &Scope) -> Read<Term> {
        let term = deeper(|| self.term_unchecked(element, scope))?;
        if let Term::Number(expr) = term {
            limits::check(&self.exprs, expr).or_else(|cause| element.wrong(cause))?;
        }
        Ok(term)
    }

    fn term_unchecked(&mut self, element: &Element, scope: &Scope) -> Read<Term> {
        match &*element.tag {
            "IntConstant" => match element.required("Value")?.parse() {
                Ok(value) => Ok(Term::Number(self.exprs.constant(value))),
                Err(_) => {
                    Ok(Term::Number(self.exprs.constant(element.flag("Value", false)?.into())))
                }
            },
            "EnumSetExpression" => {
                let literals = element.children.iter().map(|literal| self.name(literal, scope));
                let literals = literals.collect::<Read<Vec<String>>>()?;
                if literals.is_empty()
                    || HashSet::<&String>::from_iter(&literals).len() < literals.len()
                {
                    return element
                        .wrong("an enumeration needs at least one literal, and each only once");
                }
                self.literals.extend(literals.iter().cloned());
                Ok(Term::Range(Domain::Enum(literals.into())))
            }
            "UnaryExpression" => self.unary(element, scope),
            "BinaryExpression" => self.binary(element, scope),
            _ => {
                let name = self.name(element, scope)?;
                if let Some(constant) = scope.constants.get(&name) {
                    return Ok(constant.clone());
                }
                match self.variables.get(&format!("{}{name}", scope.prefix)) {
                    Some((slot, domain)) => {
                        Ok(Terms::of_domain(self.exprs.slot(*slot, domain.bounds()), domain))
                    }
                    None if self.literals.contains(&name) => {
                        Ok(Term::Member(Expr::FALSE, [name].into()))
                    }
                    None if name == "true" || name == "false" => {
                        Ok(Term::Number(self.exprs.constant((name == "true").into())))
                    }
                    None if let Some(state) = self.state_of(&name, scope) => Ok(state),
                    None => element.wrong(format_args!(
                        "`{name}` is not declared as a constant, a variable, a literal or a component"
                    )),
                }
            }
        }
    }

    /// The state of the component with this `name`, if there is one.
    fn state_of(&self, name: &str, scope: &Scope) -> Option<Term> {
        let (slot, states) = self.automata.get(&format!("{}{name}", scope.prefix))?;
        Some(Term::State(*slot, Arc::clone(states)))
    }

    /// That a component is in some state, if one of the two `sides` of a comparison is a component.
    fn state_test(&mut self, sides: [&Element; 2], scope: &Scope) -> Read<Option<Expr>> {
        for [own, other] in [sides, [sides[1], sides[0]]] {
            // What is not found here may be the name of a state, which only the other side knows.
            let is_name = own.tag.ends_with("Identifier") && !self.automata.is_empty();
            let Some(Ok(Term::State(slot, states))) = is_name.then(|| self.term(own, scope)) else {
                continue;
            };
            let name = match self.term(other, scope) {
                Ok(constant @ Term::Member(..)) => self.spelled(&constant, other)?,
                _ => self.name(other, scope)?,
            };
            let Some(state) = states.iter().position(|state| *state == name) else {
                let component = self.name(own, scope)?;
                return other.wrong(format_args!("`{component}` has no state `{name}`"));
            };
            self.tests_states = true;
            return Ok(Some(self.exprs.is_at(slot, states.len(), state as u32)));
        }
        Ok(None)
    }

    pub fn number(&mut self, element: &Element, scope: &Scope) -> Read<Expr> {
        match self.term(element, scope)? {
            Term::Number(expr) => Ok(expr),
            _ => element.wrong("a number or a truth value is needed here"),
        }
    }

    pub fn truth(&mut self, element: &Element, scope: &Scope) -> Read<Expr> {
        use tctkit_models::internal::Node::{And, Binary, Not, Or};
        let number = self.number(element, scope)?;
        Ok(match self.exprs.node(number) {
            Not(_) | And(_) | Or(_) => number,
            Binary(op, _) if op.is_comparison() => number,
            _ => self.exprs.binary(Op::Ne, number, Expr::FALSE),
        })
    }

    pub fn range(&mut self, element: &Element, scope: &Scope) -> Read<Domain> {
        match self.term(element, scope)? {
            Term::Range(domain) => Ok(domain),
            _ => element.wrong("a range or an enumeration is needed here"),
        }
    }

    fn unary(&mut self, element: &Element, scope: &Scope) -> Read<Term> {
        let [operand] = element.operands()?;
        match element.required("Operator")? {
            "!" => self.truth(operand, scope).map(|truth| Term::Number(self.exprs.not(truth))),
            "-" => self
                .number(operand, scope)
                .map(|number| Term::Number(self.exprs.binary(Op::Sub, Expr::FALSE, number))),
            "'" => {
                let (slot, domain) = self.variable(operand, scope)?;
                let next = self.next.get(&slot).map(|&next| Terms::of_domain(next, &domain));
                next.map_or_else(|| element.refuse("a next value (`'`) outside a guard"), Ok)
            }
            other => element.refuse(format_args!("the operator `{other}`")),
        }
    }

    fn binary(&mut self, element: &Element, scope: &Scope) -> Read<Term> {
        let ([left, right], sign) = (element.operands()?, element.required("Operator")?);
        if let "&" | "|" = sign {
            let both = [self.truth(left, scope)?, self.truth(right, scope)?];
            return Ok(Term::Number(if sign == "&" {
                self.exprs.and(both)
            } else {
                self.exprs.or(both)
            }));
        }
        if let "==" | "!=" = sign {
            if let Some(test) = self.state_test([left, right], scope)? {
                return Ok(Term::Number(if sign == "==" { test } else { self.exprs.not(test) }));
            }
            let (left, right) = (self.term(left, scope)?, self.term(right, scope)?);
            let (a, b) = match (&left, &right) {
                (Term::Number(a), Term::Number(b)) => (*a, *b),
                (Term::Member(a, own), Term::Member(b, other)) if own.len() < other.len() => {
                    (*b, self.position(*a, own, other))
                }
                (Term::Member(a, own), Term::Member(b, other)) => {
                    (*a, self.position(*b, other, own))
                }
                _ => return element.wrong("these two cannot be compared"),
            };
            return Ok(Term::Number(self.exprs.binary(
                if sign == "==" { Op::Eq } else { Op::Ne },
                a,
                b,
            )));
        }
        let (a, b) = (self.number(left, scope)?, self.number(right, scope)?);
        let least = |expr| self.exprs.facts(expr).bounds[0];
        let (op, a, b) = match sign {
            ".." => {
                let bounds = self.exprs.as_constant(a).zip(self.exprs.as_constant(b));
                return bounds.map_or_else(
                    || element.wrong("the bounds of a range must be constants"),
                    |(a, b)| Ok(Term::Range(Domain::Int([a, b]))),
                );
            }
            "/" | "%" if least(a) < 0 || least(b) <= 0 => {
                return element.refuse(format_args!(
                    "`{sign}` where an operand can be negative, or the divisor 0"
                ));
            }
            "<" => (Op::Lt, a, b),
            "<=" => (Op::Le, a, b),
            ">" => (Op::Lt, b, a),
            ">=" => (Op::Le, b, a),
            "+" => (Op::Add, a, b),
            "-" => (Op::Sub, a, b),
            "*" => (Op::Mul, a, b),
            "/" => (Op::Div, a, b),
            "%" => (Op::Mod, a, b),
            other => return element.refuse(format_args!("the operator `{other}` here")),
        };
        Ok(Term::Number(self.exprs.binary(op, a, b)))
    }

    /// The position in `wanted` of the literal at `position` in `own`, or one past the end.
    pub fn position(&mut self, position: Expr, own: &[String], wanted: &[String]) -> Expr {
        if own == wanted {
            return position;
        }
        let mut result = None;
        for (at, literal) in own.iter().enumerate().rev() {
            let there = wanted.iter().position(|other| other == literal).unwrap_or(wanted.len());
            let (at, there) = (self.exprs.constant(at as i64), self.exprs.constant(there as i64));
            let is_it = self.exprs.binary(Op::Eq, position, at);
            result =
                Some(result.map_or(there, |otherwise| self.exprs.choose(is_it, there, otherwise)));
        }
        result.expect("an enumeration has a literal")
    }

    /// The value of `element` for a variable with this `domain`.
    pub fn value(&mut self, element: &Element, scope: &Scope, domain: &Domain) -> Read<Expr> {
        match (self.term(element, scope)?, domain) {
            (Term::Member(position, own), Domain::Enum(wanted)) => {
                Ok(self.position(position, &own, wanted))
            }
            (Term::Number(number), Domain::Int(_)) => Ok(number),
            _ => element.wrong("this is no value for that variable"),
        }
    }

    /// That `value` lies in `domain`.
    pub fn fits(&mut self, value: Expr, domain: &Domain) -> Expr {
        let ([low, high], [least, greatest]) = (self.exprs.facts(value).bounds, domain.bounds());
        let bounds = [least, greatest].map(|bound| self.exprs.constant(bound));
        let above =
            if low < least { self.exprs.binary(Op::Le, bounds[0], value) } else { Expr::TRUE };
        let below =
            if high > greatest { self.exprs.binary(Op::Le, value, bounds[1]) } else { Expr::TRUE };
        self.exprs.and([above, below])
    }
}
