//! A test of a sum of states, for guards that a table for each state cannot hold compactly.

use std::sync::Arc;

/// A part of the sum in a [`Comparison`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Summand {
    /// The position of a component or a variable.
    pub component: usize,
    /// With a state, the factor is added where the component is in that state. Without one, the
    /// number of its state is multiplied by the factor.
    pub state: Option<u32>,
    /// The factor.
    pub factor: i64,
}

impl Summand {
    /// One with these fields.
    pub fn new(component: usize, state: Option<u32>, factor: i64) -> Summand {
        Summand { component, state, factor }
    }

    /// What it adds where its component is in the state with this `number`.
    pub fn value(self, number: u32) -> i64 {
        self.factor.saturating_mul(self.state.map_or(number, |own| (own == number).into()).into())
    }
}

/// That a sum is at most a bound. The state of a variable is its value less its least value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Comparison {
    /// What is added up.
    pub sum: Arc<[Summand]>,
    /// The greatest sum for which it holds.
    pub at_most: i64,
}

impl Comparison {
    /// That `sum` is `at_most` this much.
    pub fn new(sum: impl Into<Arc<[Summand]>>, at_most: i64) -> Comparison {
        Comparison { sum: sum.into(), at_most }
    }

    /// Whether it holds where `state` gives the number of each component's state, if it gives them all.
    pub fn holds(&self, state: impl Fn(usize) -> Option<u32>) -> Option<bool> {
        let values = self.sum.iter().map(|one| Some(i128::from(one.value(state(one.component)?))));
        Some(values.sum::<Option<i128>>()? <= self.at_most.into())
    }

    /// It as `left <= right + constant`, with no negative factor, and with each variable's value in
    /// place of its state. `least` gives the least value of a variable.
    pub fn sides(&self, least: impl Fn(usize) -> i64) -> ([Vec<Summand>; 2], i64) {
        let (mut sides, mut constant) = ([Vec::new(), Vec::new()], self.at_most);
        for &one in self.sum.iter() {
            let offset = if one.state.is_none() { least(one.component) } else { 0 };
            constant = constant.saturating_add(one.factor.saturating_mul(offset));
            sides[usize::from(one.factor < 0)]
                .push(Summand { factor: one.factor.saturating_abs(), ..one });
        }
        (sides, constant)
    }
}
