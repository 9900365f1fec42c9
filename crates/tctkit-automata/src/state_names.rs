//! Names for states.

use crate::StateId;
use std::collections::HashSet;

/// A name for each state, in the order of the states. All lie in one string.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StateNames {
    text: String,
    ends: Vec<usize>,
}

impl StateNames {
    /// Names the next state.
    pub fn push(&mut self, name: &str) {
        self.text.push_str(name);
        self.ends.push(self.text.len());
    }

    /// The number of names.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are no names.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The name of `state`.
    pub fn get(&self, state: StateId) -> Option<&str> {
        (state.index() < self.len()).then(|| self.at(state.index()))
    }

    /// All names, by state.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.len()).map(|state| self.at(state))
    }

    /// The same names with a number after each that is empty or repeats an earlier one, for files
    /// that tell states apart by name.
    pub fn distinct(&self) -> StateNames {
        let all: HashSet<&str> = self.iter().collect();
        let mut seen = HashSet::new();
        let distinct = |(state, name): (usize, &str)| {
            let mut own = name.to_owned();
            while own.is_empty()
                || (own != name && all.contains(&*own))
                || !seen.insert(own.clone())
            {
                own += &format!("_{state}");
            }
            own
        };
        self.iter().enumerate().map(distinct).collect()
    }

    /// Whether some name is more than a number.
    pub fn has_words(&self) -> bool {
        !self.text.bytes().all(|byte| byte.is_ascii_digit())
    }

    fn at(&self, state: usize) -> &str {
        let start = state.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.text[start..self.ends[state]]
    }
}

impl<S: AsRef<str>> FromIterator<S> for StateNames {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> StateNames {
        let mut all = StateNames::default();
        for name in names {
            all.push(name.as_ref());
        }
        all
    }
}
