//! The states of a generator, which its file may give by index or by name.

use super::symbols::allowed;
use crate::Cause;
use crate::document::plausible_size;
use crate::named::spelling;
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use tctkit_automata::StateNames;

#[derive(Default)]
pub(super) struct States {
    /// The length of the file, which bounds their number.
    length: usize,
    count: u32,
    by_name: HashMap<String, u32>,
    /// Runs of consecutive indices: for the first index of each, the states.
    by_index: BTreeMap<u64, Range<u32>>,
}

impl States {
    pub fn new(length: usize) -> States {
        States { length: length.min(i32::MAX as usize), ..States::default() }
    }

    pub fn count(&self) -> u32 {
        self.count
    }

    #[inline]
    pub fn with_index(&self, index: u64) -> Option<u32> {
        let (first, run) = self.by_index.range(..=index).next_back()?;
        (index - first < run.len() as u64).then(|| run.start + (index - first) as u32)
    }

    pub fn with_name(&self, name: &str) -> Option<u32> {
        self.by_name.get(name).copied()
    }

    /// The index after the highest.
    pub fn next_index(&self) -> u64 {
        let last = self.by_index.last_key_value();
        last.map_or(1, |(first, run)| first.saturating_add(run.len() as u64))
    }

    /// Adds the states with the indices `first..=last`, and returns the first.
    pub fn add_range(&mut self, first: u64, last: u64) -> Result<u32, Cause> {
        let added = self.range_length(first, last)?;
        let start = self.count;
        let end = plausible_size(u64::from(start) + added, self.length)? as u32;
        match self.by_index.range_mut(..=last).next_back() {
            Some((&other, run)) if other >= first || first - other < run.len() as u64 => {
                let index = first.max(other);
                return Err(Cause::Inconsistent(format!(
                    "the state index {index} is declared twice"
                )));
            }
            Some((&other, run)) if first - other == run.len() as u64 && run.end == start => {
                run.end = end
            }
            _ => _ = self.by_index.insert(first, start..end),
        }
        self.count = end;
        Ok(start)
    }

    /// The number of indices in `first..=last`, if the file can have so many.
    pub fn range_length(&self, first: u64, last: u64) -> Result<u64, Cause> {
        let steps = last.checked_sub(first).ok_or(Cause::expected("an ascending range"))?;
        plausible_size(steps.saturating_add(1), self.length)
    }

    pub fn add_named(&mut self, name: &str, index: u64) -> Result<u32, Cause> {
        if self.by_name.contains_key(name) {
            return Err(Cause::Inconsistent(format!("state `{name}` is declared twice")));
        }
        let state = self.add_range(index, index)?;
        self.by_name.insert(name.into(), state);
        Ok(state)
    }

    /// A name for each state, which is its index if it has no other; or none, if no state has.
    pub fn into_names(self) -> StateNames {
        if self.by_name.is_empty() {
            return StateNames::default();
        }
        let mut names = vec![String::new(); self.count as usize];
        for (name, state) in self.by_name {
            names[state as usize] = spelling::decode(&name, allowed).into();
        }
        for (first, run) in self.by_index {
            for (offset, state) in (0..).zip(run) {
                if names[state as usize].is_empty() {
                    names[state as usize] = (first + offset).to_string();
                }
            }
        }
        names.into_iter().collect()
    }
}
