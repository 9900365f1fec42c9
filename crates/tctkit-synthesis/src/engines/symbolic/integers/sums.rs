//! The sums that a model's expressions compare or assign. They say which integers belong side by side,
//! and which comparisons are likely to make a good guard.

use crate::engines::symbolic::Rules;
use indexmap::IndexSet;
use petgraph::unionfind::UnionFind;
use std::collections::BTreeMap;
use std::sync::Arc;
use tctkit_automata::Summand;
use tctkit_models::internal::{Expr, Node, Op, Reads};

/// For each slot, and for each of its states or else for its index, the factor in a sum.
type Factors = BTreeMap<(usize, Option<u32>), i64>;

impl Rules {
    /// The two sides of each comparison, and the slot and the value of each update.
    fn related(&self) -> impl Iterator<Item = (Option<usize>, Vec<Expr>)> {
        let compared = self.exprs.nodes().filter_map(|node| match *node {
            Node::Binary(op, sides) if op.is_comparison() => Some((None, sides.into())),
            _ => None,
        });
        let actions =
            self.events.values().flat_map(|rule| &rule.joint).flat_map(|party| &party.actions);
        let updates = actions.flat_map(|action| &action.updates);
        compared.chain(updates.map(|&(slot, value)| (Some(slot as usize), vec![value])))
    }

    /// For each slot, a number that it shares with the split integers that it is added to, compared with
    /// or copied from. One that only chooses among values, as in a table, does not count.
    pub(crate) fn find_kin(&self) -> Vec<usize> {
        let mut kin = UnionFind::new(self.least.len());
        for (written, mut work) in self.related() {
            let (mut slots, mut seen) = (Vec::from_iter(written), IndexSet::new());
            while let Some(expr) = work.pop() {
                match self.exprs.node(expr) {
                    _ if !seen.insert(expr) => {}
                    &Node::Slot(slot, _) => slots.push(slot as usize),
                    Node::Binary(op, operands) if !op.is_comparison() => work.extend(operands),
                    Node::If([_, branches @ ..]) => work.extend(branches),
                    _ => {}
                }
            }
            slots.retain(|&slot| self.is_split(slot));
            slots.windows(2).for_each(|pair| _ = kin.union(pair[0], pair[1]));
        }
        kin.into_labeling()
    }

    /// The sums of several slots that are compared or assigned. The first factor of each is positive.
    pub(crate) fn sums(&self) -> Vec<Arc<[Summand]>> {
        let mut sums = IndexSet::new();
        for (_, sides) in self.related() {
            let reads = Vec::from_iter(sides.iter().map(|&side| self.exprs.facts(side).reads));
            if !matches!(reads[..], [Reads::One(_), Reads::One(_)])
                && !reads.contains(&Reads::Several)
            {
                continue;
            }
            let Some(mut factors) = self.factors(sides.into_iter().zip([1, -1]).collect()) else {
                continue;
            };
            factors.retain(|_, factor| *factor != 0);
            let sign = factors.values().next().map_or(0, |first| first.signum());
            let summand = |((slot, state), factor)| Summand::new(slot, state, sign * factor);
            sums.extend((factors.len() > 1).then(|| factors.into_iter().map(summand).collect()));
        }
        Vec::from_iter(sums)
    }

    /// The factors of a sum of expressions with these factors, if it is linear in the wide integers.
    fn factors(&self, mut work: Vec<(Expr, i64)>) -> Option<Factors> {
        let (mut factors, exprs) = (Factors::new(), &self.exprs);
        let mut add = |slot: u32, state, factor: i64| {
            let known = factors.entry((slot as usize, state)).or_default();
            *known = known.checked_add(factor)?;
            Some(())
        };
        while let Some((expr, factor)) = work.pop() {
            match (exprs.facts(expr).reads, exprs.node(expr)) {
                (Reads::Nothing, _) => {}
                (_, &Node::Slot(slot, _)) if self.is_integer[slot as usize] => {
                    add(slot, None, factor)?
                }
                (_, &Node::Binary(Op::Add, [a, b])) => work.extend([(a, factor), (b, factor)]),
                (_, &Node::Binary(Op::Sub, [a, b])) => work.extend([(a, factor), (b, -factor)]),
                (_, &Node::Binary(Op::Mul, [a, b])) => {
                    let scaled = |[one, other]: [Expr; 2]| {
                        Some((other, exprs.as_constant(one)?.checked_mul(factor)?))
                    };
                    work.push(scaled([a, b]).or_else(|| scaled([b, a]))?);
                }
                (Reads::One(slot), _) if !self.is_wide(slot as usize) => {
                    for state in 0..self.declared[slot as usize] {
                        add(
                            slot,
                            Some(state),
                            exprs.value(expr, &|_| state.into()).checked_mul(factor)?,
                        )?;
                    }
                }
                _ => return None,
            }
        }
        Some(factors)
    }
}
