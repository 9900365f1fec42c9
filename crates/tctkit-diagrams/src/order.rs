//! Which variable goes to which level.
//!
//! Diagrams stay small when the variables of each step are close together, so an order is judged by
//! the sum of the steps' spans. The best is NP-hard to find. Candidates come from breadth-first
//! searches (Cuthill and McKee, 1969) and from shuffles, are pulled together by FORCE (Aloul, Markov
//! and Sakallah, 2003), and the best are then improved by moving one variable at a time.

use fastrand::Rng;
use std::collections::BTreeMap;

/// How hard to look for an order.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// The candidates to make, besides the given order.
    pub starts: usize,
    /// How many of the best to improve and return.
    pub kept: usize,
    /// Another seed gives other candidates.
    pub seed: u64,
}

impl Effort {
    /// For the `round`-th search after the first. A thorough one tends to find the same order again,
    /// and the least span is not always best, so every other one is careless.
    pub fn of_round(round: u64) -> Effort {
        let (starts, kept) = if round % 2 == 1 { (32, 4) } else { (1, 1) };
        Effort { starts, kept, seed: round }
    }
}

/// A variable is moved at most this many places at once.
const REACH: usize = 24;
const FORCE_ROUNDS: usize = 16;
const SIFTING_ROUNDS: usize = 8;

/// Orders of the variables `0..count`, the most promising first. Each lists them from level 0 up.
/// `supports` has the variables of each step. The result is the same on every run.
pub fn orders(count: usize, supports: &[Vec<usize>], effort: Effort) -> Vec<Vec<usize>> {
    let graph = Graph::new(count, supports);
    let mut rng = Rng::with_seed(effort.seed);
    let mut candidates = vec![graph.force((0..count).collect())];
    for start in 0..if count > 2 { effort.starts } else { 0 } {
        let mut order: Vec<usize> = (0..count).collect();
        rng.shuffle(&mut order);
        if start % 2 == 0 {
            // A search ends at the rim of the graph, which is the best place for the next to start.
            order = graph.breadth_first(&order);
            order.reverse();
            order = graph.breadth_first(&order);
        }
        candidates.push(graph.force(order));
    }
    candidates.sort_by_cached_key(|order| graph.span(&positions(order)));
    candidates.dedup();
    candidates.truncate(effort.kept);

    for order in &mut candidates {
        graph.sift(order);
        graph.orient(order);
    }
    candidates.sort_by_cached_key(|order| graph.span(&positions(order)));
    candidates.dedup();
    candidates
}

/// For each variable, its level in `order`.
pub fn positions(order: &[usize]) -> Vec<usize> {
    let mut positions = vec![0; order.len()];
    for (position, &variable) in order.iter().enumerate() {
        positions[variable] = position;
    }
    positions
}

/// The variables that some steps share, and how many steps that is.
struct Group {
    variables: Vec<usize>,
    weight: i64,
}

impl Group {
    fn ends(&self, positions: &[usize]) -> (usize, usize) {
        let all = self.variables.iter().map(|&variable| positions[variable]);
        all.fold((usize::MAX, 0), |(low, high), at| (low.min(at), high.max(at)))
    }
}

struct Graph {
    groups: Vec<Group>,
    /// For each variable, its groups.
    member_of: Vec<Vec<usize>>,
}

impl Graph {
    fn new(count: usize, supports: &[Vec<usize>]) -> Graph {
        let mut weights: BTreeMap<Vec<usize>, i64> = BTreeMap::new();
        for support in supports.iter().filter(|support| support.len() > 1) {
            let mut variables = support.clone();
            variables.sort_unstable();
            variables.dedup();
            *weights.entry(variables).or_default() += 1;
        }
        let groups: Vec<Group> =
            weights.into_iter().map(|(variables, weight)| Group { variables, weight }).collect();
        let mut member_of = vec![Vec::new(); count];
        for (number, group) in groups.iter().enumerate() {
            for &variable in &group.variables {
                member_of[variable].push(number);
            }
        }
        Graph { groups, member_of }
    }

    fn span(&self, positions: &[usize]) -> i64 {
        let span = |group: &Group| {
            let (low, high) = group.ends(positions);
            group.weight * (high - low) as i64
        };
        self.groups.iter().map(span).sum()
    }

    /// Each connected part is searched from its first variable in `starts`.
    fn breadth_first(&self, starts: &[usize]) -> Vec<usize> {
        let mut seen = vec![false; starts.len()];
        let mut entered = vec![false; self.groups.len()];
        let mut order = Vec::new();
        let mut next = 0;
        for &start in starts {
            if !std::mem::replace(&mut seen[start], true) {
                order.push(start);
            }
            while let Some(&variable) = order.get(next) {
                next += 1;
                let known = order.len();
                for &group in &self.member_of[variable] {
                    if !std::mem::replace(&mut entered[group], true) {
                        let members = self.groups[group].variables.iter();
                        order.extend(members.filter(|&&v| !std::mem::replace(&mut seen[v], true)));
                    }
                }
                order[known..].sort_by_key(|&variable| self.member_of[variable].len());
            }
        }
        order
    }

    /// Moves each variable to the mean of its groups' centres, again and again. Returns the best seen.
    fn force(&self, mut order: Vec<usize>) -> Vec<usize> {
        let mut places = positions(&order);
        let mut best = (self.span(&places), order.clone());
        for _ in 0..FORCE_ROUNDS {
            let centre = |group: &Group| {
                let sum: usize = group.variables.iter().map(|&variable| places[variable]).sum();
                sum as f64 / group.variables.len() as f64
            };
            let centres: Vec<f64> = self.groups.iter().map(centre).collect();
            let wish = |(groups, &place): (&Vec<usize>, &usize)| {
                let weight = |&group: &usize| self.groups[group].weight as f64;
                let pull: f64 = groups.iter().map(|group| weight(group) * centres[*group]).sum();
                let total: f64 = groups.iter().map(weight).sum();
                if groups.is_empty() { place as f64 } else { pull / total }
            };
            let wishes: Vec<f64> = self.member_of.iter().zip(&places).map(wish).collect();
            order.sort_by(|&a, &b| wishes[a].total_cmp(&wishes[b]));

            let moved = positions(&order);
            if moved == places {
                break;
            }
            places = moved;
            let span = self.span(&places);
            if span < best.0 {
                best = (span, order.clone());
            }
        }
        best.1
    }

    /// Moves each variable in turn to the best place within its reach, until none moves.
    fn sift(&self, order: &mut [usize]) {
        let mut line = Line { graph: self, places: positions(order), ends: Vec::new(), order };
        line.ends = self.groups.iter().map(|group| group.ends(&line.places)).collect();
        for _ in 0..SIFTING_ROUNDS {
            let gain: i64 = (0..line.order.len()).map(|variable| line.settle(variable)).sum();
            if gain == 0 {
                break;
            }
        }
    }

    /// Turns the order over if its steps then start lower, where saturation takes them on small nodes.
    fn orient(&self, order: &mut [usize]) {
        let places = positions(order);
        let top_heaviness = |group: &Group| {
            let (low, high) = group.ends(&places);
            group.weight * (high as i64 - (order.len() - 1 - low) as i64)
        };
        if self.groups.iter().map(top_heaviness).sum::<i64>() > 0 {
            order.reverse();
        }
    }
}

/// An order, with the lowest and the highest place of each group.
struct Line<'a> {
    graph: &'a Graph,
    order: &'a mut [usize],
    places: Vec<usize>,
    ends: Vec<(usize, usize)>,
}

impl Line<'_> {
    /// Swaps the variables at `place` and above it, and returns how much longer the spans become.
    fn swap(&mut self, place: usize) -> i64 {
        let (rising, sinking) = (self.order[place], self.order[place + 1]);
        self.order.swap(place, place + 1);
        self.places.swap(rising, sinking);
        let mut change = 0;
        for (variable, other, old, new) in
            [(rising, sinking, place, place + 1), (sinking, rising, place + 1, place)]
        {
            for &number in &self.graph.member_of[variable] {
                let group = &self.graph.groups[number];
                let (low, high) = self.ends[number];
                // A group that has both variables keeps its ends.
                if (low == old || high == old) && group.variables.binary_search(&other).is_err() {
                    let moved = |end| if end == old { new } else { end };
                    self.ends[number] = (moved(low), moved(high));
                    change +=
                        group.weight * ((moved(high) - moved(low)) as i64 - (high - low) as i64);
                }
            }
        }
        change
    }

    /// Walks `variable` down and up, leaves it where the spans are least, and returns the gain.
    fn settle(&mut self, variable: usize) -> i64 {
        let home = self.places[variable];
        let lowest = home.saturating_sub(REACH);
        let highest = (home + REACH).min(self.order.len() - 1);
        let mut change = 0;
        let mut best = (0, home);
        let down = (lowest..home).rev().map(|place| (place, place));
        let up = (lowest..highest).map(|place| (place, place + 1));
        for (swapped, reached) in down.chain(up) {
            change += self.swap(swapped);
            if change < best.0 {
                best = (change, reached);
            }
        }
        for place in (best.1..highest).rev() {
            self.swap(place);
        }
        -best.0
    }
}
