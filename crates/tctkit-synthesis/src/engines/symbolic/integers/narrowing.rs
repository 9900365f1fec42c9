//! The values that each wide integer can reach, as a range with a stride.
//!
//! # What it computes
//!
//! For each wide variable it finds a least value, a stride and a greatest value, such that the variable
//! has no other value in any reachable state. The diagrams then hold only those.
//!
//! # An example
//!
//! A set point that is declared `int[0..1000]`, starts at 1 and is never assigned has one value. A speed
//! that copies it or becomes 0 has two. A level that starts at 2500 and changes by multiples of 20 has
//! every twentieth value of its range.
//!
//! # Why it is correct
//!
//! The values start with the initial one, or with all if that is not a constant. Every update is then
//! evaluated on those sets, whatever its guard says, and its results are added until nothing changes. So
//! the sets are closed under all steps. A result outside the declared range is an overflow and no state.
//!
//! # Source
//!
//! It is abstract interpretation (Cousot and Cousot, 1977) with intervals and Granger's congruences.
//!
//! # Where it is weak
//!
//! It ignores guards, so a counter that a guard stops at 10 keeps its whole range.

use super::digits::Indices;
use hashbrown::HashMap;
use tctkit_models::Model;
use tctkit_models::internal::{Expr, Exprs, Node, Op, Reads};

/// The values of a variable that still grow after so many rounds are taken to fill its range.
const PATIENCE: usize = 4;

/// `low`, `low + stride` and so on up to `high`. The stride of a single value may be 0.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Values {
    low: i64,
    high: i64,
    stride: i64,
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

impl Values {
    fn between([low, high]: [i64; 2]) -> Values {
        Values { low, high, stride: (low < high).into() }
    }

    fn joined(self, other: Values) -> Values {
        let stride = gcd(gcd(self.stride, other.stride), self.low - other.low);
        Values { low: self.low.min(other.low), high: self.high.max(other.high), stride }
    }

    fn scaled(self, factor: i64) -> Values {
        let ends = [self.low * factor, self.high * factor];
        Values {
            low: ends[0].min(ends[1]),
            high: ends[0].max(ends[1]),
            stride: (self.stride * factor).abs(),
        }
    }

    fn plus(self, other: Values) -> Values {
        Values {
            low: self.low + other.low,
            high: self.high + other.high,
            stride: gcd(self.stride, other.stride),
        }
    }

    /// The numbers of its stride between these bounds, which enclose at least one of them. The stride
    /// stays even if one value is left, since the values that overflow must fit it too.
    fn aligned(self, [least, greatest]: [i64; 2]) -> Values {
        let stride = self.stride.max(1);
        let low = least + (self.low - least).rem_euclid(stride);
        Values {
            low,
            high: greatest - (greatest - self.low).rem_euclid(stride),
            stride: self.stride,
        }
    }
}

/// The indices of each of the `wide` slots of `model`.
pub(crate) fn narrowed(model: &Model, wide: &[usize]) -> HashMap<usize, Indices> {
    let (parts, exprs) = (model.parts(), &model.rules().exprs);
    let mut known =
        HashMap::from_iter(wide.iter().map(|&slot| (slot, Values::between(parts.bounds(slot)))));
    for (slot, value) in model.initial_conditions().into_iter().filter_map(|one| start(exprs, one))
    {
        let [least, greatest] = parts.bounds(slot);
        if let Some(own) = known.get_mut(&slot).filter(|_| (least..=greatest).contains(&value)) {
            *own = Values::between([value; 2]);
        }
    }
    let actions =
        model.rules().all.iter().flat_map(|rule| &rule.parties).flat_map(|party| &party.actions);
    let updates =
        actions.flat_map(|action| &action.updates).map(|&(slot, value)| (slot as usize, value));
    let updates = Vec::from_iter(updates.filter(|(slot, _)| known.contains_key(slot)));
    let order = exprs.below(updates.iter().map(|&(_, value)| value));
    let mut rounds_grown = HashMap::<usize, usize>::new();
    loop {
        let (results, before) = (evaluated(exprs, &order, &known), known.clone());
        for (slot, value) in &updates {
            let ([least, greatest], own) =
                (parts.bounds(*slot), known[slot].joined(results[value]));
            known.insert(*slot, own.aligned([own.low.max(least), own.high.min(greatest)]));
        }
        if known == before {
            break;
        }
        for (slot, own) in known.iter_mut().filter(|(slot, own)| before[*slot] != **own) {
            let rounds = rounds_grown.entry(*slot).or_default();
            *rounds += 1;
            if *rounds > PATIENCE {
                *own = own.aligned(parts.bounds(*slot));
            }
        }
    }
    let indices = |(slot, Values { low, high, stride }): (usize, Values)| {
        let (first, count) = (low - parts.bounds(slot)[0], (high - low) / stride.max(1) + 1);
        // A longer stride comes only from values that overflow, and then nothing is narrowed.
        let own = u32::try_from(stride.max(1)).map(|stride| Indices {
            first: first as u32,
            stride,
            count: count as u32,
        });
        (slot, own.unwrap_or(Indices::all(parts.size(slot))))
    };
    known.into_iter().map(indices).collect()
}

/// The slot and the constant that `condition` says are equal.
fn start(exprs: &Exprs, condition: Expr) -> Option<(usize, i64)> {
    let &Node::Binary(Op::Eq, [a, b]) = exprs.node(condition) else { return None };
    [[a, b], [b, a]].into_iter().find_map(|[one, other]| {
        let &Node::Slot(slot, _) = exprs.node(one) else { return None };
        (exprs.facts(other).reads == Reads::Nothing)
            .then(|| (slot as usize, exprs.value(other, &|_| 0)))
    })
}

/// The values of each expression in `order`, where operands come first.
fn evaluated(
    exprs: &Exprs,
    order: &[Expr],
    known: &HashMap<usize, Values>,
) -> HashMap<Expr, Values> {
    let mut results = HashMap::<Expr, Values>::new();
    for &expr in order {
        let any = Values::between(exprs.facts(expr).bounds);
        let own = match *exprs.node(expr) {
            Node::Slot(slot, _) => known.get(&(slot as usize)).copied().unwrap_or(any),
            Node::If([_, yes, no]) => results[&yes].joined(results[&no]),
            Node::Binary(op, [a, b]) => match (op, results[&a], results[&b]) {
                (Op::Add, a, b) => a.plus(b),
                (Op::Sub, a, b) => a.plus(b.scaled(-1)),
                (Op::Mul, one, other) | (Op::Mul, other, one) if one.low == one.high => {
                    other.scaled(one.low)
                }
                (Op::Min | Op::Max, a, b) => {
                    a.joined(b).aligned([op.apply(a.low, b.low), op.apply(a.high, b.high)])
                }
                _ => any,
            },
            _ => any,
        };
        results.insert(expr, own);
    }
    results
}
