//! The numbers of the things that a file names.

use std::collections::HashMap;

/// A map from names to numbers. Files often name their states 0, 1, 2 and so on, and for as long as
/// they do, nothing is stored or hashed.
#[derive(Default)]
pub(super) struct Register {
    counted: u32,
    others: HashMap<String, u32>,
}

/// The number that `name` spells in the usual way.
pub(super) fn as_number(name: &str) -> Option<u32> {
    name.parse().ok().filter(|_| name == "0" || !name.starts_with(['0', '+']))
}

impl Register {
    pub fn get(&self, name: &str) -> Option<u32> {
        as_number(name)
            .filter(|&number| number < self.counted)
            .or_else(|| self.others.get(name).copied())
    }

    /// Adds `name`, and tells whether it is new.
    pub fn insert(&mut self, name: &str, number: u32) -> bool {
        let new = self.get(name).is_none();
        if new && number == self.counted && as_number(name) == Some(number) {
            self.counted += 1;
        } else if new {
            self.others.insert(name.into(), number);
        }
        new
    }
}
