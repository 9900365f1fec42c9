//! Making expressions. Constants are folded, but nothing is concluded from a variable's range: a plant
//! invariant is also asked about values beyond it.

use super::facts::{Facts, Reads};
use super::node::{Expr, Node, Op};
use super::store::Exprs;
use indexmap::IndexSet;
use std::collections::HashMap;

impl Exprs {
    pub fn constant(&mut self, value: i64) -> Expr {
        self.add(Node::Const(value))
    }

    pub fn slot(&mut self, slot: usize, bounds: [i64; 2]) -> Expr {
        self.add(Node::Slot(slot as u32, bounds))
    }

    pub fn received(&mut self, bounds: [i64; 2]) -> Expr {
        self.add(Node::Received(bounds))
    }

    /// That the component in `slot`, of `size` states, is in `state`.
    pub fn is_at(&mut self, slot: usize, size: usize, state: u32) -> Expr {
        if size == 1 {
            return Expr::TRUE;
        }
        let operands = (self.slot(slot, [0, size as i64 - 1]), self.constant(state.into()));
        self.binary(Op::Eq, operands.0, operands.1)
    }

    pub fn not(&mut self, operand: Expr) -> Expr {
        match *self.node(operand) {
            Node::Const(value) => self.constant((value == 0).into()),
            Node::Not(inner) => inner,
            _ => self.add(Node::Not(operand)),
        }
    }

    pub fn and(&mut self, operands: impl IntoIterator<Item = Expr>) -> Expr {
        self.junction(operands, Expr::TRUE, Expr::FALSE, Node::And)
    }

    pub fn or(&mut self, operands: impl IntoIterator<Item = Expr>) -> Expr {
        self.junction(operands, Expr::FALSE, Expr::TRUE, Node::Or)
    }

    pub fn implies(&mut self, condition: Expr, consequence: Expr) -> Expr {
        let unless = self.not(condition);
        self.or([unless, consequence])
    }

    fn junction(
        &mut self,
        operands: impl IntoIterator<Item = Expr>,
        neutral: Expr,
        decisive: Expr,
        node: fn(Box<[Expr]>) -> Node,
    ) -> Expr {
        let operands =
            IndexSet::<Expr>::from_iter(operands.into_iter().filter(|&one| one != neutral));
        match operands.len() {
            _ if operands.contains(&decisive) => decisive,
            0 => neutral,
            1 => operands[0],
            _ => self.add(node(operands.into_iter().collect())),
        }
    }

    pub fn binary(&mut self, op: Op, a: Expr, b: Expr) -> Expr {
        match self.as_constant(a).zip(self.as_constant(b)) {
            Some((a, b)) => self.constant(op.apply(a, b)),
            None => self.add(Node::Binary(op, [a, b])),
        }
    }

    /// That `value` lies within `bounds`. Unlike the other methods, this one relies on the variables' ranges.
    pub fn between(&mut self, value: Expr, [least, greatest]: [i64; 2]) -> Expr {
        let [low, high] = self.facts(value).bounds;
        let ends = [least, greatest].map(|end| self.constant(end));
        if least == greatest && low < high {
            return self.binary(Op::Eq, value, ends[0]);
        }
        let above = if low < least { self.binary(Op::Le, ends[0], value) } else { Expr::TRUE };
        let below = if high > greatest { self.binary(Op::Le, value, ends[1]) } else { Expr::TRUE };
        self.and([above, below])
    }

    /// `yes` where `test` holds, and else `no`.
    pub fn choose(&mut self, test: Expr, yes: Expr, no: Expr) -> Expr {
        match self.as_constant(test) {
            Some(0) => no,
            Some(_) => yes,
            None if yes == no => yes,
            None => self.add(Node::If([test, yes, no])),
        }
    }

    /// [`Exprs::choose`] between truth values, as `and` or `or` where one is constant.
    pub fn choose_truth(&mut self, test: Expr, yes: Expr, no: Expr) -> Expr {
        match (yes, no) {
            (Expr::TRUE, _) => self.or([test, no]),
            (_, Expr::FALSE) => self.and([test, yes]),
            (_, Expr::TRUE) => self.implies(test, yes),
            (Expr::FALSE, _) => {
                let unless = self.not(test);
                self.and([unless, no])
            }
            _ => self.choose(test, yes, no),
        }
    }

    /// Moves the slots from `first` up by `count`.
    pub(crate) fn shift(&mut self, first: u32, count: u32) {
        let moved = |slot: u32| if slot >= first { slot + count } else { slot };
        let shifted = |(node, facts): (Node, Facts)| {
            let node = if let Node::Slot(slot, bounds) = node {
                Node::Slot(moved(slot), bounds)
            } else {
                node
            };
            let reads = if let Reads::One(slot) = facts.reads {
                Reads::One(moved(slot))
            } else {
                facts.reads
            };
            (node, Facts { reads, ..facts })
        };
        self.0 = std::mem::take(&mut self.0).into_iter().map(shifted).collect();
    }

    /// Adds all expressions of `other`, whose slots are the given `slots` here. Returns what each of
    /// them has become, by its index.
    pub(crate) fn absorb(&mut self, other: &Exprs, slots: &[usize]) -> Vec<Expr> {
        let mut new: Vec<Expr> = Vec::with_capacity(other.count());
        for node in other.nodes() {
            let node = match *node {
                Node::Slot(slot, bounds) => Node::Slot(slots[slot as usize] as u32, bounds),
                _ => node.with_operands(|operand| new[operand.index()]),
            };
            new.push(self.add(node));
        }
        new
    }

    /// Adds the expression `root` of `other`, which has the same slots.
    pub fn import(&mut self, other: &Exprs, root: Expr) -> Expr {
        let mut new = HashMap::new();
        for old in other.below([root]) {
            let node = other.node(old).with_operands(|operand| new[operand]);
            new.insert(old, self.add(node));
        }
        new[&root]
    }

    /// `expr` with `sent` for the received value.
    pub fn receiving(&mut self, expr: Expr, sent: Expr) -> Expr {
        self.substitute(expr, |leaf| matches!(leaf, Node::Received(_)).then_some(sent))
    }

    /// `expr` with each slot, constant or received value replaced by what `replacement` gives for it.
    pub fn substitute(&mut self, expr: Expr, replacement: impl Fn(&Node) -> Option<Expr>) -> Expr {
        let mut new = HashMap::new();
        for old in self.below([expr]) {
            let node = self.node(old).clone();
            let operands: Vec<Expr> = node.operands().iter().map(|operand| new[operand]).collect();
            let rebuilt = match node {
                Node::Const(_) | Node::Slot(..) | Node::Received(_) => {
                    replacement(&node).unwrap_or(old)
                }
                Node::Not(_) => self.not(operands[0]),
                Node::And(_) => self.and(operands),
                Node::Or(_) => self.or(operands),
                Node::Binary(op, _) => self.binary(op, operands[0], operands[1]),
                Node::If(_) => self.choose(operands[0], operands[1], operands[2]),
            };
            new.insert(old, rebuilt);
        }
        new[&expr]
    }
}
