//! Places boxes in rows so that the links between neighbouring rows are short and seldom cross.
//!
//! These are the ordering and positioning steps of Sugiyama's method. They are written here because
//! `layout-rs` panics on ordinary automata, the mining plant among them.

const GAP: f64 = 16.0;
const ROW_GAP: f64 = 14.0;
const SWEEPS: usize = 24;

/// A box around the point (`x`, `y`).
#[derive(Clone, Debug, Default)]
pub(super) struct Item {
    pub x: f64,
    pub y: f64,
    pub left: f64,
    pub right: f64,
    pub height: f64,
    row: usize,
    /// The linked items in the row above, and in the row below.
    links: [Vec<usize>; 2],
}

#[derive(Default)]
pub(super) struct Layers {
    pub items: Vec<Item>,
    rows: Vec<Vec<usize>>,
}

impl Layers {
    /// Adds a box that extends so far to the left and right of its point, and returns its number.
    pub fn add(&mut self, row: usize, [left, right]: [f64; 2], height: f64) -> usize {
        self.rows.resize(self.rows.len().max(row + 1), Vec::new());
        self.rows[row].push(self.items.len());
        self.items.push(Item { left, right, height, row, ..Item::default() });
        self.items.len() - 1
    }

    /// Links two items in neighbouring rows.
    pub fn link(&mut self, a: usize, b: usize) {
        let (upper, lower) = if self.items[a].row < self.items[b].row { (a, b) } else { (b, a) };
        self.items[upper].links[1].push(lower);
        self.items[lower].links[0].push(upper);
    }

    pub fn arrange(&mut self) {
        self.order();
        for sweep in 0..4 * SWEEPS {
            self.sweep(sweep).for_each(|row| self.align(row));
        }
        let mut top = 0.0;
        for row in &self.rows {
            let height = row.iter().map(|&item| self.items[item].height).fold(0.0, f64::max);
            row.iter().for_each(|&item| self.items[item].y = top + height / 2.0);
            // Links that run far sideways get more room, or they would graze the boxes beside them.
            let links = row.iter().flat_map(|&item| {
                self.items[item].links[1].iter().map(move |&lower| (item, lower))
            });
            let sideways =
                links.map(|(a, b)| (self.items[a].x - self.items[b].x).abs()).fold(0.0, f64::max);
            top += height + (sideways / 4.0).clamp(ROW_GAP, 6.0 * ROW_GAP);
        }
    }

    /// The rows, downwards in even sweeps and upwards in odd ones.
    fn sweep(&self, number: usize) -> impl Iterator<Item = usize> + use<> {
        let count = self.rows.len();
        (0..count).map(move |row| if number.is_multiple_of(2) { row } else { count - 1 - row })
    }

    fn mean_x<'a>(&self, item: usize, linked: impl Iterator<Item = &'a usize>) -> f64 {
        let (sum, count) = linked
            .fold((0.0, 0.0), |(sum, count), &other| (sum + self.items[other].x, count + 1.0));
        if count == 0.0 { self.items[item].x } else { sum / count }
    }

    /// Spreads a row evenly over 0 to 1, which stands in for its position while rows are ordered.
    fn spread(&mut self, row: usize) {
        let count = self.rows[row].len() as f64;
        (0..)
            .zip(&self.rows[row])
            .for_each(|(at, &item)| self.items[item].x = (f64::from(at) + 0.5) / count);
    }

    /// Sorts each row by the mean position of its links, and keeps the order with fewest crossings.
    fn order(&mut self) {
        let mut best = (usize::MAX, self.rows.clone());
        self.sweep(0).for_each(|row| self.spread(row));
        for sweep in 0..SWEEPS {
            for row in self.sweep(sweep) {
                let keyed = self.rows[row].iter().map(|&item| {
                    (self.mean_x(item, self.items[item].links[sweep % 2].iter()), item)
                });
                let mut keyed: Vec<(f64, usize)> = keyed.collect();
                keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
                self.rows[row] = keyed.into_iter().map(|(_, item)| item).collect();
                self.spread(row);
            }
            let crossings = self.rows.iter().map(|row| self.crossings_below(row)).sum();
            if crossings < best.0 {
                best = (crossings, self.rows.clone());
            }
        }
        self.rows = best.1;
    }

    fn crossings_below(&self, row: &[usize]) -> usize {
        let (mut ends, mut crossings) = (Vec::<f64>::new(), 0);
        for &item in row {
            let own = self.items[item].links[1].iter().map(|&lower| self.items[lower].x);
            crossings += own
                .clone()
                .map(|x| ends.len() - ends.partition_point(|&end| end <= x))
                .sum::<usize>();
            own.for_each(|x| ends.insert(ends.partition_point(|&end| end <= x), x));
        }
        crossings
    }

    /// Moves a row as near to its links as its order and gaps allow: items that would collide are
    /// pooled, and a pool goes where its members want to be on average.
    fn align(&mut self, row: usize) {
        let (mut offsets, mut edge) = (Vec::new(), 0.0);
        // For each pool, the sum of the wished-for origins, and its number of items.
        let mut pools: Vec<(f64, usize)> = Vec::new();
        for &item in &self.rows[row] {
            let offset = edge + self.items[item].left;
            edge = offset + self.items[item].right + GAP;
            offsets.push(offset);
            let mut pool = (self.mean_x(item, self.items[item].links.iter().flatten()) - offset, 1);
            while let Some(last) =
                pools.pop_if(|last| last.0 / last.1 as f64 > pool.0 / pool.1 as f64)
            {
                pool = (pool.0 + last.0, pool.1 + last.1);
            }
            pools.push(pool);
        }
        let origins =
            pools.iter().flat_map(|&(sum, count)| std::iter::repeat_n(sum / count as f64, count));
        for ((&item, offset), origin) in self.rows[row].iter().zip(offsets).zip(origins) {
            self.items[item].x = origin + offset;
        }
    }
}
