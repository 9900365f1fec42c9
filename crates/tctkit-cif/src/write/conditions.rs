//! Conditions in the form that all of CIF's tools take: with no `if`, and with nothing subtracted.

use std::collections::HashMap;
use tctkit_models::internal::{Expr, Exprs, Node, Op, deeper};

/// A comparison with more cases keeps its `if`. A sum of n choices would have 2ⁿ.
const MAX_CASES: usize = 256;

/// Rewrites conditions, and remembers what it has made of their parts.
#[derive(Default)]
pub struct Rewriter {
    known: HashMap<Expr, Expr>,
}

impl Rewriter {
    /// A condition that holds just where `condition` does.
    pub fn plain(&mut self, exprs: &mut Exprs, condition: Expr) -> Expr {
        if let Some(&known) = self.known.get(&condition) {
            return known;
        }
        let node = exprs.node(condition).clone();
        let mut all = |exprs: &mut Exprs| {
            Vec::from_iter(node.operands().iter().map(|&one| deeper(|| self.plain(exprs, one))))
        };
        let plain = match node {
            Node::Not(_) => {
                let operand = all(exprs)[0];
                exprs.not(operand)
            }
            Node::And(_) => {
                let operands = all(exprs);
                exprs.and(operands)
            }
            Node::Or(_) => {
                let operands = all(exprs);
                exprs.or(operands)
            }
            Node::If(_) => {
                let operands = all(exprs);
                either(exprs, operands[0], [operands[1], operands[2]])
            }
            Node::Binary(op, [a, b]) if op.is_comparison() => self.comparison(exprs, op, [a, b]),
            _ => condition,
        };
        self.known.insert(condition, plain);
        plain
    }

    fn comparison(&mut self, exprs: &mut Exprs, op: Op, [a, b]: [Expr; 2]) -> Expr {
        let Some(cases) = self.paired(exprs, [a, b]) else { return balanced(exprs, op, [a, b]) };
        let mut all = Vec::new();
        for (test, sides) in cases {
            let holds = balanced(exprs, op, sides);
            all.push(exprs.and([test, holds]));
        }
        exprs.or(all)
    }

    /// Each pair of the cases of two values, with where it applies.
    fn paired(&mut self, exprs: &mut Exprs, [a, b]: [Expr; 2]) -> Option<Vec<(Expr, [Expr; 2])>> {
        let (first, second) = (self.cases(exprs, a)?, self.cases(exprs, b)?);
        let mut pairs = Vec::new();
        for &(test, a) in first.iter().filter(|_| first.len() * second.len() <= MAX_CASES) {
            pairs.extend(second.iter().map(|&(other, b)| (exprs.and([test, other]), [a, b])));
        }
        Some(pairs).filter(|pairs| !pairs.is_empty())
    }

    /// The expressions without an `if` that `value` can be, each with where it is that.
    fn cases(&mut self, exprs: &mut Exprs, value: Expr) -> Option<Vec<(Expr, Expr)>> {
        Some(match *exprs.node(value) {
            Node::If([test, yes, no]) => {
                let (test, mut all) = (self.plain(exprs, test), Vec::new());
                for (test, branch) in [(test, yes), (exprs.not(test), no)] {
                    let cases = deeper(|| self.cases(exprs, branch))?;
                    all.extend(
                        cases.into_iter().map(|(own, value)| (exprs.and([test, own]), value)),
                    );
                }
                Some(all).filter(|all| all.len() <= MAX_CASES)?
            }
            Node::Binary(op, operands) if !op.is_comparison() => {
                let pairs = deeper(|| self.paired(exprs, operands))?;
                pairs.into_iter().map(|(test, [a, b])| (test, exprs.binary(op, a, b))).collect()
            }
            _ => vec![(Expr::TRUE, self.plain(exprs, value))],
        })
    }
}

/// `test and yes or not test and no`. The reader knows this form, and makes one choice of it again.
fn either(exprs: &mut Exprs, test: Expr, [yes, no]: [Expr; 2]) -> Expr {
    if let Node::Not(opposite) = *exprs.node(test) {
        return either(exprs, opposite, [no, yes]);
    }
    if [test, yes, no].iter().any(|&one| exprs.as_constant(one).is_some()) {
        return exprs.choose_truth(test, yes, no);
    }
    let unless = exprs.not(test);
    let halves = [exprs.and([test, yes]), exprs.and([unless, no])];
    exprs.or(halves)
}

/// The comparison of two `sides`, with whatever is subtracted from one added to the other.
fn balanced(exprs: &mut Exprs, op: Op, sides: [Expr; 2]) -> Expr {
    // The summands of each side, and the constant of the left side less that of the right.
    let (mut summands, mut excess, mut subtracts) = ([Vec::new(), Vec::new()], 0, false);
    let mut work = vec![(sides[1], 1), (sides[0], 0)];
    while let Some((expr, side)) = work.pop() {
        match *exprs.node(expr) {
            Node::Binary(Op::Add, [a, b]) => work.extend([(b, side), (a, side)]),
            Node::Binary(Op::Sub, [a, b]) => {
                subtracts = true;
                work.extend([(b, 1 - side), (a, side)]);
            }
            Node::Const(value) => {
                subtracts |= value < 0 && !sides.contains(&expr);
                excess += if side == 0 { value } else { -value };
            }
            _ => summands[side].push(expr),
        }
    }
    if !subtracts {
        return exprs.binary(op, sides[0], sides[1]);
    }
    let (op, excess) = match (op, excess) {
        (Op::Le, 1) => (Op::Lt, 0),
        (Op::Lt, -1) => (Op::Le, 0),
        other => other,
    };
    summands[usize::from(excess < 0)].extend((excess != 0).then(|| exprs.constant(excess.abs())));
    let [left, right] = summands.map(|own| {
        let sum = own.into_iter().reduce(|a, b| exprs.binary(Op::Add, a, b));
        sum.unwrap_or_else(|| exprs.constant(0))
    });
    exprs.binary(op, left, right)
}
