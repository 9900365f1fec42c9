//! Weighted sums of what the levels hold.

use tctkit_diagrams::Weights;

/// A constant plus a weight for the value at each of some levels. The weight of the value 0 is 0.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Sum {
    pub(super) weights: Weights,
    pub(super) constant: i64,
}

impl Sum {
    pub(super) fn constant(constant: i64) -> Sum {
        Sum { weights: Weights::new(), constant }
    }

    /// The sum that has these `values` for those of `level`.
    pub(super) fn of_level(level: usize, values: Vec<i64>) -> Sum {
        let (constant, mut weights) = (values[0], Weights::new());
        if values.iter().any(|&value| value != constant) {
            weights.insert(
                level,
                values.into_iter().map(|value| value.saturating_sub(constant)).collect(),
            );
        }
        Sum { weights, constant }
    }

    pub fn plus(mut self, factor: i64, other: &Sum) -> Sum {
        let add =
            |own: &mut i64, other: i64| *own = own.saturating_add(factor.saturating_mul(other));
        add(&mut self.constant, other.constant);
        for (&level, weights) in &other.weights {
            let own = self.weights.entry(level).or_insert_with(|| vec![0; weights.len()]);
            own.iter_mut().zip(weights).for_each(|(own, &other)| add(own, other));
            if own.iter().all(|&weight| weight == 0) {
                self.weights.remove(&level);
            }
        }
        self
    }

    pub(super) fn as_constant(&self) -> Option<i64> {
        self.weights.is_empty().then_some(self.constant)
    }
}
