//! The range that CIF's type checker gives an integer expression. It can be wider than its values are.

use std::collections::HashMap;
use tctkit_models::internal::{Expr, Exprs, Node, Op};

/// The least and the greatest value of the type of `root`.
pub fn static_range(exprs: &Exprs, root: Expr) -> [i64; 2] {
    let mut ranges: HashMap<Expr, [i64; 2]> = HashMap::new();
    for expr in exprs.below([root]) {
        let range = match *exprs.node(expr) {
            Node::If([_, yes, no]) => hull(ranges[&yes], ranges[&no]),
            // The type of a remainder depends on the sign of the dividend, and not on its size.
            Node::Binary(Op::Mod, [a, b]) => {
                let largest = (ranges[&b][0].abs().max(ranges[&b][1].abs()) - 1).max(0);
                [if ranges[&a][0] < 0 { -largest } else { 0 }, largest]
            }
            Node::Binary(op, [a, b]) if !op.is_comparison() => {
                let corners = ranges[&a].map(|a| ranges[&b].map(|b| [op.apply(a, b); 2]));
                corners.into_iter().flatten().fold(exprs.facts(expr).bounds, hull)
            }
            _ => exprs.facts(expr).bounds,
        };
        ranges.insert(expr, range);
    }
    ranges[&root]
}

/// The least range that covers both.
pub fn hull(a: [i64; 2], b: [i64; 2]) -> [i64; 2] {
    [a[0].min(b[0]), a[1].max(b[1])]
}

/// The type for `range`. CIF's integers have 32 bits, and the least of them has no literal.
pub fn int_type([least, greatest]: [i64; 2]) -> String {
    match least > i32::MIN.into() && greatest <= i32::MAX.into() {
        true => format!("int[{least}..{greatest}]"),
        false => "int".into(),
    }
}
