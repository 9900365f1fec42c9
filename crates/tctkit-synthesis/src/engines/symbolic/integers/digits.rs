//! How the index of a slot is held by the variables of the diagrams.

/// From which sizes integers are treated as wide. Only tests change these.
#[derive(Clone, Copy, Debug)]
pub struct Widths {
    /// The most values of an integer on one level.
    pub level: usize,
    /// The most values of an integer that a guard tests by a table, and not by comparisons.
    pub table: usize,
}

impl Default for Widths {
    fn default() -> Widths {
        Widths { level: tctkit_models::internal::Domain::NARROW, table: 1024 }
    }
}

/// The indices that a slot can have: `first`, `first + stride` and so on. The position of an index among
/// those is its *code*.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Indices {
    pub first: u32,
    pub stride: u32,
    pub count: u32,
}

impl Indices {
    pub fn all(size: usize) -> Indices {
        Indices { first: 0, stride: 1, count: size as u32 }
    }

    pub fn index(self, code: i64) -> i64 {
        i64::from(self.first) + i64::from(self.stride) * code
    }

    pub fn last(self) -> i64 {
        self.index(i64::from(self.count) - 1)
    }

    pub fn contains(self, index: u32) -> bool {
        let offset = index.checked_sub(self.first);
        offset.is_some_and(|offset| offset % self.stride == 0 && offset / self.stride < self.count)
    }
}

/// What one variable of the diagrams holds: the code of a slot, or one of its binary digits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Digit {
    pub slot: usize,
    pub indices: Indices,
    /// The power of two that it stands for, or `None` if it holds the whole code.
    pub bit: Option<u32>,
}

impl Digit {
    /// The variables for `indices`, the most significant first.
    pub fn split(slot: usize, indices: Indices, widest: usize) -> Vec<Digit> {
        if indices.count as usize <= widest {
            return vec![Digit { slot, indices, bit: None }];
        }
        let bits = indices.count.next_power_of_two().trailing_zeros();
        (0..bits).rev().map(|bit| Digit { slot, indices, bit: Some(bit) }).collect()
    }

    pub fn size(self) -> u32 {
        if self.bit.is_some() { 2 } else { self.indices.count }
    }

    /// Its value where the slot has this `index`.
    #[inline]
    pub fn of(self, index: u32) -> u32 {
        let offset = index.wrapping_sub(self.indices.first);
        // Nearly all strides are 1, and a division is slow.
        let code = if self.indices.stride == 1 { offset } else { offset / self.indices.stride };
        self.bit.map_or(code, |bit| code >> bit & 1)
    }

    /// What `value` adds to the index of the slot. The lowest digit also adds the first index.
    pub fn share(self, value: i64) -> i64 {
        match self.bit {
            None | Some(0) => self.indices.index(value),
            Some(bit) => i64::from(self.indices.stride) * (value << bit),
        }
    }
}

/// Each slot of `digits`, with the index that their `values` give it.
pub(crate) fn indices_of(digits: &[Digit], values: &[u32]) -> Vec<(usize, u32)> {
    let mut indices = std::collections::BTreeMap::new();
    for (digit, &value) in digits.iter().zip(values) {
        *indices.entry(digit.slot).or_default() += digit.share(value.into()) as u32;
    }
    Vec::from_iter(indices)
}
