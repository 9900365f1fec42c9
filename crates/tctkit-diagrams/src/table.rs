//! The small tables that steps are made of.

use crate::arc::Arc;

/// What some steps do at one level.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Table {
    pub height: usize,
    /// Ascending.
    arcs: Vec<Arc>,
    /// Where the arcs of each value start, and the last end; or nothing, if few values have any.
    offsets: Vec<u32>,
}

impl Table {
    pub fn new(height: usize, mut arcs: Vec<Arc>) -> Table {
        const OFFSETS_PER_ARC: usize = 16;
        arcs.sort_unstable();
        arcs.dedup();
        let values = arcs.last().map_or(0, |last| last.from + 1);
        let offset = |value| arcs.partition_point(|arc| arc.from < value) as u32;
        let is_dense = values as usize <= OFFSETS_PER_ARC * arcs.len();
        let offsets = if is_dense { (0..=values).map(offset).collect() } else { Vec::new() };
        Table { height, arcs, offsets }
    }

    pub fn arcs(&self) -> &[Arc] {
        &self.arcs
    }

    pub fn is_empty(&self) -> bool {
        self.arcs.is_empty()
    }

    #[inline]
    pub fn leaving(&self, value: u32) -> std::slice::Iter<'_, Arc> {
        let search = |value| self.arcs.partition_point(|arc| arc.from < value);
        let span = match self.offsets.get(value as usize..value as usize + 2) {
            Some(&[start, end]) => start as usize..end as usize,
            _ if self.offsets.is_empty() => search(value)..search(value + 1),
            _ => 0..0,
        };
        self.arcs[span].iter()
    }
}
