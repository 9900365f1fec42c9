//! Names are any text, so a slip of the hand makes a new one. This notices the likely slips.

use super::Mistake;
use super::tree::{Located, Node};
use std::collections::{HashMap, HashSet};
use unicode_normalization::UnicodeNormalization;

/// The names met so far, of one kind.
#[derive(Default)]
pub(super) struct Spellings {
    seen: HashSet<String>,
    /// For each folded name, its first spelling.
    first: HashMap<String, String>,
}

impl Spellings {
    /// A warning, if the name in `node` is new and looks like an earlier one.
    pub fn note(&mut self, node: &Node) -> Option<Located> {
        let name = node.text().ok().filter(|&name| !self.seen.contains(name))?;
        self.seen.insert(name.into());
        let folded = name.nfkc().collect::<String>().to_lowercase();
        let other = self
            .first
            .entry(folded.trim().trim_end_matches('.').into())
            .or_insert_with(|| name.into());
        (other != name)
            .then(|| (node.offset, Mistake::LookAlike { name: name.into(), other: other.clone() }))
    }
}
