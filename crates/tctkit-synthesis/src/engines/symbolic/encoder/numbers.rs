//! Numbers as sets of one forest.
//!
//! A number becomes a few *pieces*: sets of states, on each of which it is one sum of what the levels hold.
//! So `if open: level + 5 else level end` has two pieces however many values the level has. Comparing two
//! numbers takes one [`tctkit_diagrams::Forest::sum_within`] for each pair of their pieces. Only a product
//! or a quotient of two variables is taken value by value.

use super::sum::Sum;
use super::truths::{Encoder, Pieces, When};
use crate::Error;
use std::collections::BTreeMap;
use std::rc::Rc;
use tctkit_diagrams::Set;
use tctkit_models::internal::{Expr, Node, Op, deeper};

/// A number with more pieces than this is taken value by value, if it has fewer values than pieces.
const MANY_PIECES: usize = 64;

impl Encoder<'_> {
    /// The value of `slot`.
    pub fn value(&self, slot: usize, when: When) -> Sum {
        let shares = self.rules.variables(slot).map(|variable| self.shares(variable, when));
        let digits = shares.map(|(level, shares)| Sum::of_level(level, shares.collect()));
        digits.fold(Sum::constant(self.rules.least[slot]), |sum, digit| sum.plus(1, &digit))
    }

    /// Where `sum` lies within `bounds`.
    pub fn within(&mut self, sum: &Sum, bounds: [i64; 2]) -> Result<Set, Error> {
        let bounds = bounds.map(|end| end.saturating_sub(sum.constant));
        Ok(self.forest.sum_within(&sum.weights, bounds)?)
    }

    /// The part of `here` where `sum` lies within `bounds`.
    pub fn where_within(&mut self, here: &Set, sum: &Sum, bounds: [i64; 2]) -> Result<Set, Error> {
        let within = self.within(sum, bounds)?;
        Ok(self.forest.intersection(here, &within)?)
    }

    /// The least and the greatest value of `sum` in the states `here`, of which there are some.
    fn bounds(&self, sum: &Sum, here: &Set) -> [i64; 2] {
        let bounds = self.forest.sum_bounds(here, &sum.weights).expect("a piece has states");
        bounds.map(|end| end.saturating_add(sum.constant))
    }

    pub(super) fn compare(&mut self, op: Op, a: &Pieces, b: &Pieces) -> Result<Set, Error> {
        let bounds = match op {
            Op::Lt => [i64::MIN, -1],
            Op::Le => [i64::MIN, 0],
            _ => [0, 0],
        };
        let mut holds = Vec::new();
        for (left, here) in a.iter() {
            for (right, there) in b.iter() {
                let within = self.where_within(there, &left.clone().plus(-1, right), bounds)?;
                holds.push(self.forest.intersection(here, &within)?);
            }
        }
        let holds = self.unite(holds)?;
        Ok(if op == Op::Ne { self.forest.complement(&holds)? } else { holds })
    }

    pub fn pieces(&mut self, expr: Expr, when: When) -> Result<Pieces, Error> {
        if let Some(known) = self.pieces.get(&(expr, when)) {
            return Ok(Rc::clone(known));
        }
        let loose = deeper(|| self.loose_pieces(expr, when))?;
        let mut pieces = self.gathered(loose)?;
        // Choices within a sum multiply its pieces, whereas its values only add up.
        let [low, high] = self.rules.exprs.facts(expr).bounds;
        if pieces.len() > MANY_PIECES && pieces.len() as i64 > high.saturating_sub(low) {
            let mut loose = Vec::new();
            for (sum, here) in pieces.iter() {
                let values = self.values(sum, here)?.into_iter();
                loose.extend(values.map(|(value, there)| (Sum::constant(value), there)));
            }
            pieces = self.gathered(loose)?;
        }
        self.pieces.insert((expr, when), Rc::clone(&pieces));
        Ok(pieces)
    }

    fn gathered(&mut self, loose: Vec<(Sum, Set)>) -> Result<Pieces, Error> {
        let mut sets = BTreeMap::<Sum, Vec<Set>>::new();
        for (sum, set) in loose.into_iter().filter(|(_, set)| !set.is_empty()) {
            sets.entry(sum).or_default().push(set);
        }
        let pieces = sets.into_iter().map(|(sum, sets)| Ok((sum, self.unite(sets)?)));
        Ok(Rc::new(pieces.collect::<Result<_, Error>>()?))
    }

    /// Pieces of `expr`, of which some may be empty or have the same sum.
    fn loose_pieces(&mut self, expr: Expr, when: When) -> Result<Vec<(Sum, Set)>, Error> {
        let (exprs, all) = (&self.rules.exprs, self.forest.all());
        if let Some((level, values)) = self.table(expr, when) {
            return Ok(vec![(Sum::of_level(level, values), all)]);
        }
        let mut pieces = Vec::new();
        match *exprs.node(expr) {
            _ if self.is_constant(expr) => {
                pieces.push((Sum::constant(exprs.value(expr, &|_| 0)), all))
            }
            Node::Slot(slot, _) => pieces.push((self.value(slot as usize, when), all)),
            Node::Binary(op, [a, b]) if !op.is_comparison() => {
                let (a, b) = (self.pieces(a, when)?, self.pieces(b, when)?);
                for ((left, here), (right, there)) in
                    a.iter().flat_map(|a| b.iter().map(move |b| (a, b)))
                {
                    let both = self.forest.intersection(here, there)?;
                    if !both.is_empty() {
                        self.combine(op, [left, right], both, &mut pieces)?;
                    }
                }
            }
            Node::If([test, yes, no]) => {
                let test = self.truth(test, when)?;
                for (sum, here) in self.pieces(yes, when)?.iter() {
                    pieces.push((sum.clone(), self.forest.intersection(here, &test)?));
                }
                for (sum, here) in self.pieces(no, when)?.iter() {
                    pieces.push((sum.clone(), self.forest.difference(here, &test)?));
                }
            }
            _ => {
                let holds = self.truth(expr, when)?;
                pieces.extend([
                    (Sum::constant(0), self.forest.complement(&holds)?),
                    (Sum::constant(1), holds),
                ]);
            }
        }
        Ok(pieces)
    }

    /// Adds the pieces of `a op b` in the states `here` to `pieces`.
    fn combine(
        &mut self,
        op: Op,
        [a, b]: [&Sum; 2],
        here: Set,
        pieces: &mut Vec<(Sum, Set)>,
    ) -> Result<(), Error> {
        match (op, a.as_constant(), b.as_constant()) {
            (_, Some(a), Some(b)) => pieces.push((Sum::constant(op.apply(a, b)), here)),
            (Op::Add, ..) => pieces.push((a.clone().plus(1, b), here)),
            (Op::Sub, ..) => pieces.push((a.clone().plus(-1, b), here)),
            (Op::Min | Op::Max, ..) => {
                let is_less = self.where_within(&here, &a.clone().plus(-1, b), [i64::MIN, 0])?;
                let is_greater = self.forest.difference(&here, &is_less)?;
                let [first, second] = if op == Op::Min { [a, b] } else { [b, a] };
                pieces.extend([(first.clone(), is_less), (second.clone(), is_greater)]);
            }
            (Op::Mul, Some(factor), _) => pieces.push((Sum::default().plus(factor, b), here)),
            (Op::Mul, _, Some(factor)) => pieces.push((Sum::default().plus(factor, a), here)),
            (_, _, Some(divisor)) => self.divide(op, a, divisor, &here, pieces)?,
            _ => {
                let width = |sum| {
                    self.bounds(sum, &here).into_iter().reduce(|low, high| high.saturating_sub(low))
                };
                let [kept, listed] =
                    if op == Op::Mul && width(a) < width(b) { [b, a] } else { [a, b] };
                for (value, there) in self.values(listed, &here)? {
                    self.combine(op, [kept, &Sum::constant(value)], there, pieces)?;
                }
            }
        }
        Ok(())
    }

    /// Adds the pieces of a quotient or a remainder: one for each quotient that occurs.
    fn divide(
        &mut self,
        op: Op,
        sum: &Sum,
        divisor: i64,
        here: &Set,
        pieces: &mut Vec<(Sum, Set)>,
    ) -> Result<(), Error> {
        // Only values that no state has can make a divisor 0.
        if divisor == 0 {
            pieces.push((Sum::default(), here.clone()));
            return Ok(());
        }
        let ([mut low, high], size) = (self.bounds(sum, here), divisor.saturating_abs());
        while low <= high {
            // Quotients round towards zero, so the dividends of each lie on its side away from zero.
            let (quotient, whole) = (low / divisor, low - low % divisor);
            let last = if whole < 0 { whole } else { whole.saturating_add(size - 1) };
            let own = if op == Op::Div {
                Sum::constant(quotient)
            } else {
                sum.clone().plus(-1, &Sum::constant(whole))
            };
            pieces.push((own, self.where_within(here, sum, [low, last])?));
            let later = self.where_within(here, sum, [last.saturating_add(1), i64::MAX])?;
            if later.is_empty() {
                break;
            }
            low = self.bounds(sum, &later)[0];
        }
        Ok(())
    }

    /// Each value that `sum` has in the states `here`, with where it has that.
    fn values(&mut self, sum: &Sum, here: &Set) -> Result<Vec<(i64, Set)>, Error> {
        let mut pieces = Vec::new();
        self.divide(Op::Div, sum, 1, here, &mut pieces)?;
        Ok(pieces.into_iter().map(|(value, there)| (value.constant, there)).collect())
    }
}
