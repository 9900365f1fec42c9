//! Conditions and expressions as sets of one forest.
//!
//! A truth value becomes the set where it holds, and a number the set for each of its values. Only
//! an expression of one variable is evaluated value by value.

use super::rules::{Rules, Test};
use crate::Error;
use hashbrown::HashMap;
use std::collections::BTreeMap;
use std::rc::Rc;
use tctkit_diagrams::{Forest, Set};
use tctkit_models::internal::{Expr, Node, Op, Reads, deeper};

/// The level that holds a variable.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seat {
    pub level: usize,
    /// The least index that it can hold. The negative ones come after the others.
    pub lowest: i64,
}

/// Which state of a step an expression reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum When {
    Before,
    After,
}

/// The values of an expression, each with where it has that.
type Cases = Rc<BTreeMap<i64, Set>>;

pub(crate) struct Encoder<'a> {
    pub rules: &'a Rules,
    pub forest: Forest,
    pub levels: HashMap<usize, usize>,
    /// The seats of the next values of the variables that a step changes.
    pub after: HashMap<usize, Seat>,
    conditions: HashMap<usize, Set>,
    truths: HashMap<(Expr, When), Set>,
    cases: HashMap<(Expr, When), Cases>,
}

impl<'a> Encoder<'a> {
    pub fn new(rules: &'a Rules, forest: Forest, levels: HashMap<usize, usize>) -> Encoder<'a> {
        let (after, conditions, truths, cases) = Default::default();
        Encoder { rules, forest, levels, after, conditions, truths, cases }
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
        let is_narrow = exprs.facts(expr).reads != Reads::Several;
        let mut truths = |operands: &[Expr]| {
            operands.iter().map(|&one| self.truth(one, when)).collect::<Result<Vec<Set>, Error>>()
        };
        Ok(match exprs.node(expr) {
            _ if is_narrow => self.nonzero(expr, when)?,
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
                let (a, b) = (self.cases(a, when)?, self.cases(b, when)?);
                self.compare(op, &a, &b)?
            }
            _ => self.nonzero(expr, when)?,
        })
    }

    fn nonzero(&mut self, expr: Expr, when: When) -> Result<Set, Error> {
        let zero = self.cases(expr, when)?.get(&0).cloned().unwrap_or_else(|| self.forest.none());
        Ok(self.forest.complement(&zero)?)
    }

    /// Linear in the number of cases.
    fn compare(&mut self, op: Op, a: &Cases, b: &Cases) -> Result<Set, Error> {
        let mut holds = Vec::new();
        let mut others = b.iter().rev().peekable();
        let mut larger = self.forest.none();
        for (&value, here) in a.iter().rev() {
            if matches!(op, Op::Eq | Op::Ne) {
                holds.extend(
                    b.get(&value).map(|there| self.forest.intersection(here, there)).transpose()?,
                );
                continue;
            }
            while let Some((_, there)) = others.next_if(|&(&other, _)| op.apply(value, other) != 0)
            {
                larger = self.forest.union(&larger, there)?;
            }
            holds.push(self.forest.intersection(here, &larger)?);
        }
        let holds = self.unite(holds)?;
        Ok(if op == Op::Ne { self.forest.complement(&holds)? } else { holds })
    }

    /// In pairs, since adding one value at a time to a wide node is quadratic.
    pub fn unite(&mut self, mut sets: Vec<Set>) -> Result<Set, Error> {
        while sets.len() > 1 {
            let pairs =
                sets.chunks(2).map(|pair| self.forest.union(&pair[0], &pair[pair.len() - 1]));
            sets = pairs.collect::<Result<_, _>>()?;
        }
        Ok(sets.pop().unwrap_or_else(|| self.forest.none()))
    }

    pub fn cases(&mut self, expr: Expr, when: When) -> Result<Cases, Error> {
        if let Some(known) = self.cases.get(&(expr, when)) {
            return Ok(Rc::clone(known));
        }
        let mut pieces: BTreeMap<i64, Vec<Set>> = BTreeMap::new();
        deeper(|| {
            self.each_case(expr, when, &mut |value, set| {
                if !set.is_empty() {
                    pieces.entry(value).or_default().push(set);
                }
            })
        })?;
        let cases = pieces.into_iter().map(|(value, sets)| Ok((value, self.unite(sets)?)));
        let cases: Cases = Rc::new(cases.collect::<Result<_, Error>>()?);
        self.cases.insert((expr, when), Rc::clone(&cases));
        Ok(cases)
    }

    fn each_case(
        &mut self,
        expr: Expr,
        when: When,
        add: &mut dyn FnMut(i64, Set),
    ) -> Result<(), Error> {
        let exprs = &self.rules.exprs;
        let reads = exprs.facts(expr).reads;
        let sole =
            if let Reads::One(slot) = reads { self.rules.variable(slot as usize) } else { None };
        match (sole, exprs.node(expr)) {
            (Some(variable), _) => {
                let before = Seat { level: self.levels[&variable], lowest: 0 };
                let seat = self
                    .after
                    .get(&variable)
                    .filter(|_| when == When::After)
                    .map_or(before, |&seat| seat);
                let width = i64::from(self.forest.sizes()[seat.level]);
                let mut places: BTreeMap<i64, Vec<u32>> = BTreeMap::new();
                for index in seat.lowest..seat.lowest + width {
                    places
                        .entry(exprs.value(expr, &|_| index))
                        .or_default()
                        .push(index.rem_euclid(width) as u32);
                }
                for (value, places) in places {
                    add(
                        value,
                        self.forest.table(&[seat.level], places.len(), |row, _| places[row])?,
                    );
                }
            }
            _ if reads != Reads::Several => add(exprs.value(expr, &|_| 0), self.forest.all()),
            (_, &Node::Binary(op, [a, b])) if !op.is_comparison() => {
                let (a, b) = (self.cases(a, when)?, self.cases(b, when)?);
                for (&x, here) in a.iter() {
                    for (&y, there) in b.iter() {
                        add(op.apply(x, y), self.forest.intersection(here, there)?);
                    }
                }
            }
            (_, &Node::If([test, yes, no])) => {
                let test = self.truth(test, when)?;
                for (&value, here) in self.cases(yes, when)?.iter() {
                    add(value, self.forest.intersection(here, &test)?);
                }
                for (&value, here) in self.cases(no, when)?.iter() {
                    add(value, self.forest.difference(here, &test)?);
                }
            }
            _ => {
                let holds = self.truth(expr, when)?;
                add(0, self.forest.complement(&holds)?);
                add(1, holds);
            }
        }
        Ok(())
    }
}
