//! Sets from lists of tuples.

use crate::forest::{Error, Forest, Outcome, Set, deeper};

impl Forest {
    /// The set of one tuple, which has a value for each level.
    ///
    /// # Errors
    ///
    /// The forest reached one of its limits, or its watcher stopped it.
    pub fn single(&mut self, tuple: &[u32]) -> Result<Set, Error> {
        let levels: Vec<usize> = (0..self.sizes.len()).collect();
        self.table(&levels, 1, |_, column| tuple[column])
    }

    /// The tuples that agree with one of `rows` rows at the given `levels`, which are distinct.
    /// `value(row, column)` is that row's value at `levels[column]`. O(rows · levels · log rows).
    ///
    /// # Errors
    ///
    /// The forest reached one of its limits, or its watcher stopped it.
    pub fn table(
        &mut self,
        levels: &[usize],
        rows: usize,
        value: impl Fn(usize, usize) -> u32,
    ) -> Result<Set, Error> {
        let mut columns: Vec<(usize, usize)> = levels.iter().copied().zip(0..).collect();
        columns.sort_unstable();
        let mut rows: Vec<u32> = (0..rows as u32).collect();
        if rows.is_empty() {
            return Ok(self.none());
        }
        self.run(|forest| forest.rows(&columns, &mut rows, &value))
    }

    /// `columns` are (level, column), ascending. The node is at the last of those levels.
    fn rows(
        &mut self,
        columns: &[(usize, usize)],
        rows: &mut [u32],
        value: &impl Fn(usize, usize) -> u32,
    ) -> Outcome {
        let Some((&(level, column), lower)) = columns.split_last() else { return Ok(self.full[0]) };
        let key = |row: u32| value(row as usize, column);
        rows.sort_unstable_by_key(|&row| key(row));
        self.spend(rows.len())?;

        let start = self.stack.len();
        for alike in rows.chunk_by_mut(|&a, &b| key(a) == key(b)) {
            assert!(key(alike[0]) < self.sizes[level], "a value lies within its level");
            let child = deeper(columns.len(), || self.rows(lower, alike, value))?;
            let child = self.lift(child, level)?;
            self.push(key(alike[0]), child);
        }
        self.finish_node(start)
    }
}
