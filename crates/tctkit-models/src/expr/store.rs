//! The expressions of a model, and their values.

use super::facts::{Facts, Reads};
use super::node::{Expr, Node};
use indexmap::{IndexMap, IndexSet};
use std::collections::{HashMap, HashSet};

/// The expressions of one model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exprs(pub(super) IndexMap<Node, Facts>);

/// Runs one level of a recursion over expressions, on more stack if the present one is nearly used up.
#[inline]
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 8 << 20, level)
}

impl Default for Exprs {
    fn default() -> Exprs {
        let mut exprs = Exprs(IndexMap::new());
        exprs.add(Node::Const(0));
        exprs.add(Node::Const(1));
        exprs
    }
}

impl Exprs {
    pub(super) fn add(&mut self, node: Node) -> Expr {
        let at = self.0.get_index_of(&node).unwrap_or_else(|| {
            let operands = Vec::from_iter(node.operands().iter().map(|&one| self.facts(one)));
            let facts = Facts::of(&node, &operands);
            self.0.insert_full(node, facts).0
        });
        Expr(at as u32)
    }

    #[inline]
    pub fn node(&self, expr: Expr) -> &Node {
        self.0.get_index(expr.index()).expect("it is one of these").0
    }

    pub fn facts(&self, expr: Expr) -> Facts {
        self.0[expr.index()]
    }

    /// In the order of their indices.
    pub fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.0.keys()
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn as_constant(&self, expr: Expr) -> Option<i64> {
        if let Node::Const(value) = *self.node(expr) { Some(value) } else { None }
    }

    /// Its value where each slot has the `index` that is given, which may lie outside its domain.
    pub fn value(&self, mut expr: Expr, index: &impl Fn(u32) -> i64) -> i64 {
        let holds = |&operand: &Expr| self.value(operand, index) != 0;
        // A supervisor's guard is a chain of choices as long as the model has slots and values. So the
        // operand that settles a choice is followed by this loop, and takes no stack.
        loop {
            expr = match self.node(expr) {
                Node::Const(value) => return *value,
                Node::Slot(slot, [least, _]) => return index(*slot).saturating_add(*least),
                Node::Received(_) => unreachable!("a rule has the sent value in its place"),
                Node::Not(operand) => return (!holds(operand)).into(),
                Node::Binary(op, [a, b]) => {
                    return op.apply(self.value(*a, index), self.value(*b, index));
                }
                Node::If([test, yes, no]) => *if holds(test) { yes } else { no },
                node @ (Node::And(operands) | Node::Or(operands)) => {
                    let decisive = matches!(node, Node::Or(_));
                    let (last, others) = operands.split_last().expect("it has two or more");
                    if others.iter().any(|operand| holds(operand) == decisive) {
                        return decisive.into();
                    }
                    *last
                }
            }
        }
    }

    /// Its value where `slot` has this `index`, if that settles it.
    pub fn given(&self, expr: Expr, slot: usize, index: u32) -> Option<i64> {
        let junction = |operands: &[Expr], decisive: i64| {
            let values: Vec<_> =
                operands.iter().map(|&one| deeper(|| self.given(one, slot, index))).collect();
            if values.contains(&Some(decisive)) {
                Some(decisive)
            } else {
                values.iter().all(Option::is_some).then_some(1 - decisive)
            }
        };
        match (self.facts(expr).reads, self.node(expr)) {
            (Reads::Nothing, _) => Some(self.value(expr, &|_| 0)),
            (Reads::One(own), _) => {
                (own as usize == slot).then(|| self.value(expr, &|_| index.into()))
            }
            (_, Node::And(operands)) => junction(operands, 0),
            (_, Node::Or(operands)) => junction(operands, 1),
            _ => None,
        }
    }

    #[inline]
    pub fn holds(&self, expr: Expr, state: &[u32]) -> bool {
        expr == Expr::TRUE || self.value(expr, &|slot| state[slot as usize].into()) != 0
    }

    /// `roots` and all that they are made of, each after its operands.
    pub fn below(&self, roots: impl IntoIterator<Item = Expr>) -> Vec<Expr> {
        let mut found = IndexSet::<Expr>::from_iter(roots);
        let mut next = 0;
        while let Some(&expr) = found.get_index(next) {
            found.extend(self.node(expr).operands());
            next += 1;
        }
        let mut found = Vec::from_iter(found);
        found.sort_unstable();
        found
    }

    /// For each of `roots` and what they are made of, how often it is a root or an operand.
    pub fn uses(&self, roots: &[Expr]) -> HashMap<Expr, usize> {
        let below = self.below(roots.iter().copied());
        let mut uses = HashMap::new();
        for &used in below.iter().flat_map(|&one| self.node(one).operands()).chain(roots) {
            *uses.entry(used).or_default() += 1;
        }
        uses
    }

    /// The slots that `roots` read, ascending.
    pub fn slots(&self, roots: impl IntoIterator<Item = Expr>) -> Vec<usize> {
        let mut work = Vec::from_iter(roots);
        let (mut seen, mut slots) = (HashSet::new(), Vec::new());
        while let Some(expr) = work.pop() {
            match self.facts(expr).reads {
                Reads::Nothing => {}
                Reads::One(slot) => slots.push(slot as usize),
                Reads::Several if seen.insert(expr) => work.extend(self.node(expr).operands()),
                Reads::Several => {}
            }
        }
        slots.sort_unstable();
        slots.dedup();
        slots
    }

    /// The expressions of which `expr` says that all hold.
    pub fn conjuncts(&self, expr: Expr) -> Vec<Expr> {
        let (mut work, mut parts) = (vec![expr], IndexSet::new());
        let mut opened = HashSet::new();
        while let Some(expr) = work.pop() {
            match self.node(expr) {
                Node::And(operands) => {
                    work.extend(operands.iter().rev().filter(|&&one| opened.insert(one)))
                }
                _ if expr == Expr::TRUE => {}
                _ => _ = parts.insert(expr),
            }
        }
        Vec::from_iter(parts)
    }
}
