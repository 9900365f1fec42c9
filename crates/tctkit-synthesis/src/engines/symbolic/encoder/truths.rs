//! The encoder, and how a truth value becomes the set where it holds.

use super::sum::Sum;
use crate::Error;
use crate::engines::symbolic::rules::{Rules, Test};
use hashbrown::HashMap;
use std::collections::BTreeMap;
use std::rc::Rc;
use tctkit_diagrams::{Forest, Set};
use tctkit_models::internal::{Expr, Node, Op, Reads, deeper};

/// The level that holds a variable.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seat {
    pub level: usize,
    /// The least value that it can hold. The negative ones come after the others.
    pub lowest: i64,
}

/// Which state of a step an expression reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum When {
    Before,
    After,
}

/// The sums that an expression is, each with where it is that.
pub(super) type Pieces = Rc<BTreeMap<Sum, Set>>;

pub(crate) struct Encoder<'a> {
    pub rules: &'a Rules,
    pub forest: Forest,
    pub levels: HashMap<usize, usize>,
    /// The seats of the next values of the variables that a step changes.
    pub after: HashMap<usize, Seat>,
    conditions: HashMap<usize, Set>,
    truths: HashMap<(Expr, When), Set>,
    pub(super) pieces: HashMap<(Expr, When), Pieces>,
}

impl<'a> Encoder<'a> {
    pub fn new(rules: &'a Rules, forest: Forest, levels: HashMap<usize, usize>) -> Encoder<'a> {
        let (after, conditions, truths, pieces) = Default::default();
        Encoder { rules, forest, levels, after, conditions, truths, pieces }
    }

    /// Where all the conditions with these `numbers` hold.
    pub fn all_of(&mut self, numbers: impl IntoIterator<Item = usize>) -> Result<Set, Error> {
        let sets = numbers.into_iter().map(|number| self.condition(number));
        let sets = sets.collect::<Result<_, _>>()?;
        Ok(self.forest.intersection_of(sets)?)
    }

    fn condition(&mut self, number: usize) -> Result<Set, Error> {
        if let Some(known) = self.conditions.get(&number) {
            return Ok(known.clone());
        }
        let condition = &self.rules.conditions[number];
        let set = match &condition.test {
            Test::Expr(expr) => self.truth(*expr, When::Before)?,
            Test::Rows(rows) => {
                let levels: Vec<usize> =
                    condition.variables.iter().map(|one| self.levels[one]).collect();
                self.forest.table(&levels, rows.len(), |row, column| rows[row][column])?
            }
        };
        self.conditions.insert(number, set.clone());
        Ok(set)
    }

    pub fn truth(&mut self, expr: Expr, when: When) -> Result<Set, Error> {
        if let Some(known) = self.truths.get(&(expr, when)) {
            return Ok(known.clone());
        }
        let set = deeper(|| self.truth_anew(expr, when))?;
        self.truths.insert((expr, when), set.clone());
        Ok(set)
    }

    fn truth_anew(&mut self, expr: Expr, when: When) -> Result<Set, Error> {
        let exprs = &self.rules.exprs;
        if self.is_constant(expr) {
            return Ok(if exprs.value(expr, &|_| 0) == 0 {
                self.forest.none()
            } else {
                self.forest.all()
            });
        }
        if let Some((level, values)) = self.table(expr, when) {
            let places = Vec::from_iter((0..).zip(values).filter(|&(_, value)| value != 0));
            return Ok(self.forest.table(&[level], places.len(), |row, _| places[row].0)?);
        }
        let mut truths = |operands: &[Expr]| {
            operands.iter().map(|&one| self.truth(one, when)).collect::<Result<Vec<Set>, Error>>()
        };
        Ok(match exprs.node(expr) {
            Node::Not(operand) => {
                let operand = self.truth(*operand, when)?;
                self.forest.complement(&operand)?
            }
            Node::And(operands) => {
                let operands = truths(operands)?;
                self.forest.intersection_of(operands)?
            }
            Node::Or(operands) => {
                let operands = truths(operands)?;
                self.forest.union_of(operands)?
            }
            Node::If(operands) => {
                let operands = truths(operands)?;
                let yes = self.forest.intersection(&operands[1], &operands[0])?;
                let no = self.forest.difference(&operands[2], &operands[0])?;
                self.forest.union(&yes, &no)?
            }
            &Node::Binary(op, [a, b]) if op.is_comparison() => {
                let (a, b) = (self.pieces(a, when)?, self.pieces(b, when)?);
                self.compare(op, &a, &b)?
            }
            _ => {
                let (own, zero) = (self.pieces(expr, when)?, self.pieces(Expr::FALSE, when)?);
                self.compare(Op::Ne, &own, &zero)?
            }
        })
    }

    pub(super) fn is_constant(&self, expr: Expr) -> bool {
        match self.rules.exprs.facts(expr).reads {
            Reads::One(slot) => self.rules.variable(slot as usize).is_none(),
            reads => reads == Reads::Nothing,
        }
    }

    /// The level of `variable`, and what each value there adds to the index of its slot.
    pub(super) fn shares(
        &self,
        variable: usize,
        when: When,
    ) -> (usize, impl Iterator<Item = i64> + use<>) {
        let after = self.after.get(&variable).filter(|_| when == When::After);
        let Seat { level, lowest } =
            after.copied().unwrap_or_else(|| Seat { level: self.levels[&variable], lowest: 0 });
        let (digit, width) = (self.rules.digits[variable], i64::from(self.forest.sizes()[level]));
        (
            level,
            (0..width).map(move |place| digit.share((place - lowest).rem_euclid(width) + lowest)),
        )
    }

    /// If `expr` reads only one level: that level, and its value for each of those there.
    pub(super) fn table(&self, expr: Expr, when: When) -> Option<(usize, Vec<i64>)> {
        let Reads::One(slot) = self.rules.exprs.facts(expr).reads else { return None };
        let variables = self.rules.variables(slot as usize);
        let (level, indices) =
            (variables.len() == 1).then(|| self.shares(variables.start, when))?;
        Some((level, indices.map(|index| self.rules.exprs.value(expr, &|_| index)).collect()))
    }

    /// Unites the sets in pairs, because adding one value at a time to a wide node is quadratic.
    pub fn unite(&mut self, mut sets: Vec<Set>) -> Result<Set, Error> {
        while sets.len() > 1 {
            let pairs =
                sets.chunks(2).map(|pair| self.forest.union(&pair[0], &pair[pair.len() - 1]));
            sets = pairs.collect::<Result<_, _>>()?;
        }
        Ok(sets.pop().unwrap_or_else(|| self.forest.none()))
    }
}
