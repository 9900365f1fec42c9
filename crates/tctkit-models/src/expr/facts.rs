//! What is known of an expression without evaluating it.

use super::node::{Node, Op};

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

impl Facts {
    /// Those of `node`, from those of its `operands`.
    pub(super) fn of(node: &Node, operands: &[Facts]) -> Facts {
        let both = |a, b| match (a, b) {
            (Reads::Nothing, other) | (other, Reads::Nothing) => other,
            _ if a == b => a,
            _ => Reads::Several,
        };
        let mut facts = Facts {
            bounds: [0, 1],
            cost: operands.iter().fold(1, |sum, one| sum.saturating_add(one.cost)),
            depth: 1 + operands.iter().map(|one| one.depth).max().unwrap_or(0),
            reads: operands.iter().map(|one| one.reads).fold(Reads::Nothing, both),
        };
        match (node, operands) {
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
