//! The forms that an expression can have.

/// An expression of some [`Exprs`](super::Exprs).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Expr(pub(super) u32);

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

    /// The same form with other operands.
    pub(super) fn with_operands(&self, new: impl Fn(&Expr) -> Expr) -> Node {
        match self {
            Node::Const(_) | Node::Slot(..) | Node::Received(_) => self.clone(),
            Node::Not(operand) => Node::Not(new(operand)),
            Node::And(operands) => Node::And(operands.iter().map(new).collect()),
            Node::Or(operands) => Node::Or(operands.iter().map(new).collect()),
            Node::Binary(op, operands) => Node::Binary(*op, operands.each_ref().map(new)),
            Node::If(operands) => Node::If(operands.each_ref().map(new)),
        }
    }
}
