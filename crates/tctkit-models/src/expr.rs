//! Expressions over the state of a model. Each is stored once, after its operands.
//!
//! A state has one *slot* for each component and then one for each variable. A slot holds an index,
//! and its value is that index plus the least value of its domain. Every expression is a whole
//! number, and a truth value is 0 or 1.

#![allow(missing_docs)]

use indexmap::{IndexMap, IndexSet};
use std::collections::{HashMap, HashSet};

/// An expression of some [`Exprs`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Expr(u32);

impl Expr {
    pub const FALSE: Expr = Expr(0);
    pub const TRUE: Expr = Expr(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Eq,
    Ne,
    Lt,
    Le,
    Add,
    Sub,
    Mul,
    /// It rounds towards zero.
    Div,
    /// It has the sign of the dividend.
    Mod,
    Min,
    Max,
}

impl Op {
    pub fn is_comparison(self) -> bool {
        matches!(self, Op::Eq | Op::Ne | Op::Lt | Op::Le)
    }

    /// The readers refuse a divisor that can be zero within the variables' ranges.
    #[inline]
    pub fn apply(self, a: i64, b: i64) -> i64 {
        match self {
            Op::Eq => (a == b).into(),
            Op::Ne => (a != b).into(),
            Op::Lt => (a < b).into(),
            Op::Le => (a <= b).into(),
            Op::Add => a.saturating_add(b),
            Op::Sub => a.saturating_sub(b),
            Op::Mul => a.saturating_mul(b),
            Op::Div => a.checked_div(b).unwrap_or(0),
            Op::Mod => a.checked_rem(b).unwrap_or(0),
            Op::Min => a.min(b),
            Op::Max => a.max(b),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Const(i64),
    /// The value in a slot, with the least and the greatest of its domain.
    Slot(u32, [i64; 2]),
    /// The value that a channel delivers, with its bounds.
    Received([i64; 2]),
    Not(Expr),
    And(Box<[Expr]>),
    Or(Box<[Expr]>),
    Binary(Op, [Expr; 2]),
    /// The condition, and the values where it holds and where it does not.
    If([Expr; 3]),
}

impl Node {
    pub fn operands(&self) -> &[Expr] {
        match self {
            Node::Const(_) | Node::Slot(..) | Node::Received(_) => &[],
            Node::Not(operand) => std::slice::from_ref(operand),
            Node::And(operands) | Node::Or(operands) => operands,
            Node::Binary(_, operands) => operands,
            Node::If(operands) => operands,
        }
    }
}

/// Which slots an expression depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reads {
    Nothing,
    One(u32),
    Several,
}

/// What is known of an expression without evaluating it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Facts {
    /// Its value lies between these, while every slot's does.
    pub bounds: [i64; 2],
    /// The most operations that an evaluation takes.
    pub cost: u64,
    pub depth: u32,
    pub reads: Reads,
}

/// The expressions of one model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exprs(IndexMap<Node, Facts>);

/// Runs one level of a recursion over expressions, on more stack if the present one is nearly used up.
#[inline]
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 8 << 20, level)
}

impl Default for Exprs {
    fn default() -> Exprs {
        let mut exprs = Exprs(IndexMap::new());
        exprs.constant(0);
        exprs.constant(1);
        exprs
    }
}

impl Exprs {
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
    pub fn value(&self, expr: Expr, index: &impl Fn(u32) -> i64) -> i64 {
        let holds = |&operand: &Expr| self.value(operand, index) != 0;
        match self.node(expr) {
            Node::Const(value) => *value,
            Node::Slot(slot, [least, _]) => index(*slot).saturating_add(*least),
            Node::Received(_) => unreachable!("a rule has the sent value in its place"),
            Node::Not(operand) => (!holds(operand)).into(),
            Node::And(operands) => operands.iter().all(holds).into(),
            Node::Or(operands) => operands.iter().any(holds).into(),
            Node::Binary(op, [a, b]) => op.apply(self.value(*a, index), self.value(*b, index)),
            Node::If([test, yes, no]) => self.value(if holds(test) { *yes } else { *no }, index),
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

/// Building. Constants are folded, but nothing is concluded from a variable's range: a plant
/// invariant is also asked about values beyond it.
impl Exprs {
    fn add(&mut self, node: Node) -> Expr {
        let at = self.0.get_index_of(&node).unwrap_or_else(|| {
            let facts = self.facts_of(&node);
            self.0.insert_full(node, facts).0
        });
        Expr(at as u32)
    }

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

    /// `expr` with `sent` for the received value.
    pub fn receiving(&mut self, expr: Expr, sent: Expr) -> Expr {
        let mut new = HashMap::new();
        for old in self.below([expr]) {
            let node = self.node(old).clone();
            let operands: Vec<Expr> = node.operands().iter().map(|operand| new[operand]).collect();
            let rebuilt = match node {
                Node::Received(_) => sent,
                Node::Const(_) | Node::Slot(..) => old,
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

    fn facts_of(&self, node: &Node) -> Facts {
        let operands: Vec<Facts> = node.operands().iter().map(|&one| self.facts(one)).collect();
        let both = |a, b| match (a, b) {
            (Reads::Nothing, other) | (other, Reads::Nothing) => other,
            _ => {
                if a == b {
                    a
                } else {
                    Reads::Several
                }
            }
        };
        let mut facts = Facts {
            bounds: [0, 1],
            cost: operands.iter().fold(1, |sum, one| sum.saturating_add(one.cost)),
            depth: 1 + operands.iter().map(|one| one.depth).max().unwrap_or(0),
            reads: operands.iter().map(|one| one.reads).fold(Reads::Nothing, both),
        };
        match (node, &operands[..]) {
            (&Node::Const(value), _) => facts.bounds = [value; 2],
            (&Node::Slot(slot, bounds), _) => {
                facts = Facts { bounds, reads: Reads::One(slot), ..facts }
            }
            (&Node::Received(bounds), _) => {
                facts = Facts { bounds, reads: Reads::Several, ..facts }
            }
            (&Node::Binary(op, _), [a, b]) => facts.bounds = bounds(op, a.bounds, b.bounds),
            (Node::If(_), [test, yes, no]) => {
                facts.bounds = [yes.bounds[0].min(no.bounds[0]), yes.bounds[1].max(no.bounds[1])];
                facts.cost = test.cost.saturating_add(yes.cost.max(no.cost));
            }
            _ => {}
        }
        facts
    }
}

fn bounds(op: Op, a: [i64; 2], b: [i64; 2]) -> [i64; 2] {
    let largest = |[low, high]: [i64; 2]| low.saturating_abs().max(high.saturating_abs());
    match op {
        _ if op.is_comparison() => [0, 1],
        Op::Mod => {
            [a[0].clamp(-(largest(b) - 1).max(0), 0), a[1].clamp(0, (largest(b) - 1).max(0))]
        }
        Op::Div if b[0] <= 0 && b[1] >= 0 => [-largest(a), largest(a)],
        // The others are monotone in each operand, so their extremes lie at the corners.
        _ => {
            let corners = a.map(|a| b.map(|b| op.apply(a, b)));
            let corners = corners.as_flattened().iter().copied();
            corners.fold([i64::MAX, i64::MIN], |[low, high], one| [low.min(one), high.max(one)])
        }
    }
}
