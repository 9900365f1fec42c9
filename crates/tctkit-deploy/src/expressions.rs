//! Expressions in C and in Structured Text.
//!
//! A part that is used twice, is nested deep or has a choice in it gets a temporary, so the text is
//! linear in the expression and needs no function.

use crate::spelling::{LONGEST_IN_C, LONGEST_IN_ST, comment, identifiers};
use serde::Serialize;
use std::collections::HashMap;
use tctkit_models::internal::{Domain, Draft, Expr, Exprs, Node, Op, deeper};

const DEEP: u32 = 8;
/// With more operands, each gets a line.
const WIDE: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Language {
    C,
    St,
}

impl Language {
    fn pick<T>(self, c: T, st: T) -> T {
        if self == Language::C { c } else { st }
    }

    /// An identifier for each of `names`.
    pub fn identifiers<'a>(self, names: impl Iterator<Item = &'a str>) -> Vec<String> {
        identifiers(names, self.pick(LONGEST_IN_C, LONGEST_IN_ST))
    }
}

/// `name` is `value` or, if there is a `test` and that fails, `otherwise`.
#[derive(Serialize)]
pub(crate) struct Temporary {
    pub name: String,
    pub is_truth: bool,
    test: Option<String>,
    value: String,
    otherwise: String,
}

/// Writes the expressions of one step.
pub(crate) struct Writer<'a> {
    pub language: Language,
    pub parts: &'a Draft,
    pub exprs: &'a Exprs,
    /// The variable that holds a slot, if it has more than one value.
    pub holder: &'a dyn Fn(usize) -> Option<String>,
    /// What the names of the temporaries start with.
    pub prefix: &'a str,
    pub uses: HashMap<Expr, usize>,
    pub temporaries: Vec<Temporary>,
    /// Operands that were not needed after all.
    pub spared: Vec<String>,
    pub known: HashMap<(Expr, bool), String>,
}

impl Writer<'_> {
    /// `expr` as a truth value or else a number, fit to be an operand.
    pub fn text(&mut self, expr: Expr, is_truth: bool) -> String {
        if let Some(known) = self.known.get(&(expr, is_truth)) {
            return known.clone();
        }
        let (text, facts) = (deeper(|| self.form(expr, is_truth)), self.exprs.facts(expr));
        let is_named = text.starts_with('(')
            && facts.cost > 3
            && (self.uses.get(&expr) > Some(&1) || facts.depth.is_multiple_of(DEEP));
        let text =
            if is_named { self.temporary(is_truth, None, text, String::new()) } else { text };
        self.known.insert((expr, is_truth), text.clone());
        text
    }

    fn temporary(
        &mut self,
        is_truth: bool,
        test: Option<String>,
        value: String,
        otherwise: String,
    ) -> String {
        let alike = self.temporaries.iter().rev().find(|one| one.is_truth == is_truth);
        let last: usize =
            alike.and_then(|one| one.name.rsplit('_').next()?.parse().ok()).unwrap_or(0);
        let name =
            format!("{}{}_{}", self.prefix, if is_truth { "holds" } else { "value" }, last + 1);
        self.temporaries.push(Temporary { name: name.clone(), is_truth, test, value, otherwise });
        name
    }

    fn constant(&self, value: i64, is_truth: bool) -> String {
        match is_truth {
            true => {
                self.language.pick(["0", "1"], ["FALSE", "TRUE"])[usize::from(value != 0)].into()
            }
            false if value < 0 => format!("({value})"),
            false => value.to_string(),
        }
    }

    fn form(&mut self, expr: Expr, is_truth: bool) -> String {
        let (language, exprs) = (self.language, self.exprs);
        let node = exprs.node(expr);
        let has_truth = matches!(node, Node::Not(_) | Node::And(_) | Node::Or(_))
            || matches!(node, Node::Binary(op, _) if op.is_comparison());
        match *node {
            Node::Const(value) => self.constant(value, is_truth),
            Node::If([test, yes, no]) => {
                let (test, yes, no) =
                    (self.text(test, true), self.text(yes, is_truth), self.text(no, is_truth));
                self.temporary(is_truth, Some(test), yes, no)
            }
            _ if has_truth && !is_truth => {
                let test = self.text(expr, true);
                self.temporary(false, Some(test), "1".into(), "0".into())
            }
            _ if is_truth && !has_truth => {
                format!("({} {} 0)", self.text(expr, false), language.pick("!=", "<>"))
            }
            Node::Slot(slot, [least, _]) => {
                (self.holder)(slot as usize).unwrap_or_else(|| self.constant(least, false))
            }
            Node::Received(_) => unreachable!("a rule has the sent value in its place"),
            Node::Not(operand) => {
                format!("({}{})", language.pick("!", "NOT "), self.text(operand, true))
            }
            Node::And(ref operands) => self.junction(operands, language.pick("&&", "AND")),
            Node::Or(ref operands) => self.junction(operands, language.pick("||", "OR")),
            Node::Binary(op, [a, b]) => self.binary(op, a, b),
        }
    }

    fn junction(&mut self, operands: &[Expr], sign: &str) -> String {
        let gap = if operands.len() > WIDE { "\n            " } else { " " };
        let operands: Vec<String> = operands.iter().map(|&one| self.text(one, true)).collect();
        format!("({})", operands.join(&format!("{gap}{sign} ")))
    }

    fn binary(&mut self, op: Op, a: Expr, b: Expr) -> String {
        let (language, left, right) = (self.language, self.text(a, false), self.text(b, false));
        let sign = match op {
            // Compilers warn of a comparison with itself.
            _ if op.is_comparison() && left == right => {
                self.spared.push(left);
                return self.constant(op.apply(0, 0), true);
            }
            Op::Min | Op::Max if left == right => return left,
            Op::Min | Op::Max => {
                let test = format!("({left} {} {right})", if op == Op::Min { "<" } else { ">" });
                return self.temporary(false, Some(test), left, right);
            }
            Op::Eq => language.pick("==", "="),
            Op::Ne => language.pick("!=", "<>"),
            Op::Lt => "<",
            Op::Le => "<=",
            Op::Add => "+",
            Op::Sub => "-",
            Op::Mul => "*",
            Op::Div => "/",
            Op::Mod => language.pick("%", "MOD"),
        };
        match (self.exprs.node(a), self.exprs.as_constant(b)) {
            (&Node::Slot(slot, _), Some(value)) if op.is_comparison() => {
                format!("({left} {sign} {right}{})", self.remark(slot as usize, value))
            }
            _ => format!("({left} {sign} {right})"),
        }
    }

    /// A comment with the name of this value of a slot, if it has one.
    pub fn remark(&self, slot: usize, value: i64) -> String {
        let is_number =
            self.parts.variable(slot).is_some_and(|one| matches!(one.domain(), Domain::Int(_)));
        let name = (!is_number && (0..self.parts.size(slot) as i64).contains(&value))
            .then(|| self.parts.value_name(slot, value as u32));
        let [opening, closing] = self.language.pick(["/*", "*/"], ["(*", "*)"]);
        name.filter(|name| *name != value.to_string())
            .map_or(String::new(), |name| format!(" {opening} {} {closing}", comment(&name)))
    }
}
