//! Expressions as text, in CIF's notation.

use crate::component::{Edge, Part};
use crate::draft::Draft;
use crate::expr::{Expr, Node, Op, deeper};
use crate::variable::Domain;

/// What things are called in the text.
pub trait Naming {
    /// A variable.
    fn variable(&self, slot: usize) -> String;
    /// That a component is in a state.
    fn location(&self, slot: usize, state: u32) -> String;
    /// A member of an enumeration.
    fn literal(&self, literals: &[String], index: usize) -> String {
        literals[index].clone()
    }
    /// A name that stands for the whole of `expr`, as a truth value or a number, if it has one.
    fn alias(&self, _expr: Expr) -> Option<String> {
        None
    }
}

impl Naming for Draft {
    fn variable(&self, slot: usize) -> String {
        self.slot_name(slot).into()
    }

    fn location(&self, slot: usize, state: u32) -> String {
        format!("{}.{}", self.slot_name(slot), self.value_name(slot, state))
    }
}

/// How tightly a form binds. An operand that binds less tightly than its place asks gets brackets.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Unary,
    Atom,
}

const NUMBER: Domain = Domain::Int([0, 0]);

/// Writes the expressions of one model. They have no types, so each is written as the type that its
/// place needs, and converted if it has another.
pub struct Printer<'a> {
    /// The model.
    pub parts: &'a Draft,
    /// Its names.
    pub naming: &'a dyn Naming,
    /// The type of a value that is received, if one is.
    pub received: Option<Domain>,
}

impl<'a> Printer<'a> {
    /// One with the model's own names.
    pub fn new(parts: &'a Draft) -> Printer<'a> {
        Printer { parts, naming: parts, received: None }
    }

    /// `expr` as a truth value.
    pub fn condition(&self, expr: Expr) -> String {
        self.value(expr, &Domain::Bool)
    }

    /// `expr` as a value of `domain`.
    pub fn value(&self, expr: Expr, domain: &Domain) -> String {
        self.operand(expr, domain, Binding::Or)
    }

    /// What the alias of `expr` stands for, and whether that is a truth value.
    pub fn definition(&self, expr: Expr) -> (String, bool) {
        let domain = if self.is_truth(expr) { Domain::Bool } else { NUMBER };
        (self.form(expr, &domain).0, domain == Domain::Bool)
    }

    /// What follows the event of `edge`: a sent value, the guard and the updates.
    pub fn edge(&self, edge: &Edge) -> String {
        let mut text = match edge.part {
            Part::Send(value) => format!(
                "!{}",
                value.map_or(String::new(), |value| self.operand(
                    value,
                    &self.sent(value),
                    Binding::Atom
                ))
            ),
            Part::Receive => "?".into(),
            Part::Sync | Part::Idle => String::new(),
        };
        if edge.guard != Expr::TRUE {
            text += &format!(" when {}", self.condition(edge.guard));
        }
        for (at, &(slot, value)) in edge.updates.iter().enumerate() {
            let domain =
                self.parts.variable(slot as usize).map_or(&NUMBER, |variable| &variable.domain);
            let opening = if at == 0 { " do" } else { "," };
            text += &format!(
                "{opening} {} := {}",
                self.naming.variable(slot as usize),
                self.value(value, domain)
            );
        }
        text
    }

    fn sent(&self, value: Expr) -> Domain {
        self.received.clone().or_else(|| self.domain(value)).unwrap_or(NUMBER)
    }

    /// Whether an alias of `expr` is a truth value.
    fn is_truth(&self, expr: Expr) -> bool {
        self.domain(expr) == Some(Domain::Bool)
    }

    /// The type that `expr` has by itself. A constant has any.
    fn domain(&self, mut expr: Expr) -> Option<Domain> {
        loop {
            return Some(match *self.parts.exprs.node(expr) {
                Node::Const(_) => return None,
                Node::Slot(slot, _) => {
                    match self.parts.variable(slot as usize).map(|one| &one.domain) {
                        Some(Domain::Int(_)) | None => NUMBER,
                        Some(other) => other.clone(),
                    }
                }
                Node::Received(_) => self
                    .received
                    .clone()
                    .filter(|one| !matches!(one, Domain::Int(_)))
                    .unwrap_or(NUMBER),
                Node::Not(_) | Node::And(_) | Node::Or(_) => Domain::Bool,
                Node::Binary(op, _) => {
                    if op.is_comparison() {
                        Domain::Bool
                    } else {
                        NUMBER
                    }
                }
                Node::If([_, yes, no]) => {
                    let bounds = self.parts.exprs.facts(expr).bounds;
                    if bounds[0] < 0 || bounds[1] > 1 {
                        return Some(NUMBER);
                    }
                    expr = if self.parts.exprs.as_constant(yes).is_some() { no } else { yes };
                    continue;
                }
            });
        }
    }

    fn operand(&self, expr: Expr, wanted: &Domain, least: Binding) -> String {
        let wanted = if matches!(wanted, Domain::Int(_)) { &NUMBER } else { wanted };
        let (text, binding) =
            deeper(|| match (self.naming.alias(expr), self.parts.exprs.node(expr)) {
                (Some(alias), _) => self.converted(
                    (alias, Binding::Atom),
                    if self.is_truth(expr) { &Domain::Bool } else { &NUMBER },
                    wanted,
                ),
                (None, Node::Const(_) | Node::If(_)) => self.form(expr, wanted),
                (None, _) => {
                    let own = self.domain(expr).unwrap_or(NUMBER);
                    self.converted(self.form(expr, &own), &own, wanted)
                }
            });
        if binding < least { format!("({text})") } else { text }
    }

    fn constant(&self, value: i64, domain: &Domain) -> (String, Binding) {
        match domain {
            Domain::Bool => ((value != 0).to_string(), Binding::Atom),
            Domain::Enum(literals) => (
                self.naming.literal(literals, (value.max(0) as usize).min(literals.len() - 1)),
                Binding::Atom,
            ),
            Domain::Int(_) => {
                (value.to_string(), if value < 0 { Binding::Sum } else { Binding::Atom })
            }
        }
    }

    /// A chain of tests for each value that one of the two types has.
    fn converted(
        &self,
        (text, binding): (String, Binding),
        own: &Domain,
        wanted: &Domain,
    ) -> (String, Binding) {
        if own == wanted {
            return (text, binding);
        }
        let text = if binding < Binding::Sum { format!("({text})") } else { text };
        let last = if *own == NUMBER { wanted } else { own }.bounds()[1];
        let arm = |value| {
            format!("{text} = {}: {}", self.constant(value, own).0, self.constant(value, wanted).0)
        };
        let arms: Vec<String> = (0..last).map(arm).collect();
        match self.constant(last, wanted) {
            otherwise if arms.is_empty() => otherwise,
            (otherwise, _) => {
                (format!("if {} else {otherwise} end", arms.join(" elif ")), Binding::Atom)
            }
        }
    }

    /// `expr` itself, where `domain` is its own type or it has none.
    fn form(&self, expr: Expr, domain: &Domain) -> (String, Binding) {
        let joined = |operands: &[Expr], word: &str, binding| {
            let operands: Vec<String> =
                operands.iter().map(|&one| self.operand(one, &Domain::Bool, binding)).collect();
            (operands.join(word), binding)
        };
        match self.parts.exprs.node(expr) {
            &Node::Const(value) => self.constant(value, domain),
            &Node::Slot(slot, _) => (self.naming.variable(slot as usize), Binding::Atom),
            Node::Received(_) => ("?".into(), Binding::Atom),
            &Node::Not(operand) => (
                format!("not {}", self.operand(operand, &Domain::Bool, Binding::Atom)),
                Binding::Unary,
            ),
            Node::And(operands) => joined(operands, " and ", Binding::And),
            Node::Or(operands) => joined(operands, " or ", Binding::Or),
            &Node::Binary(op, operands) => self.binary(op, operands),
            &Node::If([test, yes, mut no]) => {
                let mut text = format!("if {}: {}", self.condition(test), self.value(yes, domain));
                while let (&Node::If([test, yes, otherwise]), None) =
                    (self.parts.exprs.node(no), self.naming.alias(no))
                {
                    text += &format!(" elif {}: {}", self.condition(test), self.value(yes, domain));
                    no = otherwise;
                }
                (format!("{text} else {} end", self.value(no, domain)), Binding::Atom)
            }
        }
    }

    fn binary(&self, op: Op, [a, b]: [Expr; 2]) -> (String, Binding) {
        let exprs = &self.parts.exprs;
        if let (Op::Eq, &Node::Slot(slot, _), Some(value)) =
            (op, exprs.node(a), exprs.as_constant(b))
        {
            match self.parts.variable(slot as usize).map(|one| &one.domain) {
                None => return (self.naming.location(slot as usize, value as u32), Binding::Atom),
                Some(Domain::Bool) if value == 1 => return self.form(a, &Domain::Bool),
                Some(Domain::Bool) if value == 0 => {
                    return (format!("not {}", self.condition(a)), Binding::Unary);
                }
                _ => {}
            }
        }
        let fits = |domain: &Domain, expr| {
            let ([low, high], [least, greatest]) = (exprs.facts(expr).bounds, domain.bounds());
            least <= low && high <= greatest
        };
        let own = self.domain(a).or_else(|| self.domain(b));
        let domain = own
            .filter(|domain| matches!(op, Op::Eq | Op::Ne) && fits(domain, a) && fits(domain, b))
            .unwrap_or(NUMBER);
        let (sign, binding, right) = match op {
            Op::Eq => ("=", Binding::Comparison, Binding::Sum),
            Op::Ne => ("!=", Binding::Comparison, Binding::Sum),
            Op::Lt => ("<", Binding::Comparison, Binding::Sum),
            Op::Le => ("<=", Binding::Comparison, Binding::Sum),
            Op::Add => ("+", Binding::Sum, Binding::Product),
            Op::Sub => ("-", Binding::Sum, Binding::Product),
            Op::Mul => ("*", Binding::Product, Binding::Unary),
            Op::Div => ("div", Binding::Product, Binding::Unary),
            Op::Mod => ("mod", Binding::Product, Binding::Unary),
            Op::Min | Op::Max => {
                let name = if op == Op::Min { "min" } else { "max" };
                return (
                    format!("{name}({}, {})", self.value(a, &NUMBER), self.value(b, &NUMBER)),
                    Binding::Atom,
                );
            }
        };
        let left = if op.is_comparison() { right } else { binding };
        (
            format!(
                "{} {sign} {}",
                self.operand(a, &domain, left),
                self.operand(b, &domain, right)
            ),
            binding,
        )
    }
}
