//! Steps that saturation may take at a lower level than their first.
//!
//! # What it computes
//!
//! Saturation takes a step at the highest level that it reads or changes. But where the step leaves the
//! value of that level as it is, the rest of the step is a step of the levels below. So the child for that
//! value can be closed under the rest too: it *inherits* it. An [`Inheritance`] lists what the nodes of one
//! height have inherited from the values above them.
//!
//! # An example
//!
//! `x := x + 1` on sixteen binary digits starts at the top digit, since a carry may get there. Taken only
//! there, it needs 65,535 rounds. But without a carry the top digit stays, so the fifteen digits below
//! inherit the increment, and so on downwards. Each level then takes two rounds, and the second one finds
//! its result in the cache.
//!
//! # Why it is correct
//!
//! An inherited step, together with the values above it, is a step of the relation, so it adds only
//! reachable tuples. Every step is still taken at its own first level too, so none is missed. Any part of
//! an inheritance may therefore be left out.
//!
//! # Source
//!
//! Molnár and Majzik, "Saturation Enhanced with Conditional Locality" (2019).
//!
//! # Where it is weak
//!
//! Results are remembered for each inheritance apart, and the inheritances of several steps multiply. So
//! only steps that are marked as gradual are passed down, and a height has a bounded number of them.

use crate::arc::Tail;
use crate::table::Table;
use indexmap::IndexSet;

/// A position in [`Inheritances`].
pub(crate) type Heir = u32;
/// The heir of a node that has inherited no step.
pub(crate) const NOTHING: Heir = Heir::MAX;

/// Beyond this many inheritances at one height, further nodes inherit nothing.
const MOST_PER_HEIGHT: usize = 256;

#[derive(Debug)]
pub(crate) struct Inheritance {
    /// What the inherited steps do at this height.
    pub arcs: Table,
    /// For each value, what its child inherits. It is empty if no child does.
    children: Vec<Heir>,
}

/// The first ones are for the nodes of each height that have inherited nothing. A relation without gradual
/// steps has none at all.
#[derive(Debug, Default)]
pub(crate) struct Inheritances(Vec<Inheritance>);

impl Inheritances {
    /// For the steps whose first tables are `gradual`, in a forest with these `sizes`.
    pub fn new(tables: &[Table], gradual: &[Tail], sizes: &[u32]) -> Inheritances {
        if gradual.is_empty() {
            return Inheritances::default();
        }
        // A table comes after those that it leads to.
        let mut moves: Vec<bool> = Vec::new();
        for table in tables {
            moves.push(
                table.arcs().iter().any(|arc| arc.from != arc.to || moves[arc.tail as usize]),
            );
        }
        let empty =
            |height| Inheritance { arcs: Table::new(height, Vec::new()), children: Vec::new() };
        let mut all = Vec::from_iter((0..=sizes.len()).map(empty));
        let mut layer: Vec<(usize, Vec<Tail>)> = Vec::new();
        for height in (1..=sizes.len()).rev() {
            let is_here = |&tail: &Tail| tables[tail as usize].height == height;
            let starting = Vec::from_iter(gradual.iter().copied().filter(is_here));
            let (first_below, mut below) = (all.len(), IndexSet::<Vec<Tail>>::new());
            for (at, inherited) in [(height, Vec::new())].into_iter().chain(layer) {
                let (own, later): (Vec<Tail>, Vec<Tail>) = inherited.into_iter().partition(is_here);
                let arcs = own.iter().flat_map(|&tail| tables[tail as usize].arcs());
                all[at].arcs = Table::new(height, arcs.copied().collect());
                if own.is_empty() && later.is_empty() && starting.is_empty() {
                    continue;
                }
                let mut heir_of = |value: u32| {
                    let arcs = own
                        .iter()
                        .chain(&starting)
                        .flat_map(|&tail| tables[tail as usize].leaving(value));
                    let staying = arcs.filter(|arc| arc.to == value && moves[arc.tail as usize]);
                    let mut tails =
                        Vec::from_iter(staying.map(|arc| arc.tail).chain(later.clone()));
                    tails.sort_unstable();
                    tails.dedup();
                    let has_room = below.len() < MOST_PER_HEIGHT || below.contains(&tails);
                    if tails.is_empty() || !has_room {
                        return NOTHING;
                    }
                    (first_below + below.insert_full(tails).0) as Heir
                };
                all[at].children = (0..sizes[height - 1]).map(&mut heir_of).collect();
            }
            all.extend(below.iter().map(|_| empty(height - 1)));
            layer = (first_below..).zip(below).collect();
        }
        Inheritances(all)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn get(&self, heir: Heir) -> Option<&Inheritance> {
        self.0.get(heir as usize)
    }

    /// What the child for `value` inherits from a node of this `height`.
    #[inline]
    pub fn of_child(&self, heir: Heir, height: usize, value: u32) -> Heir {
        let own = self.0.get(if heir == NOTHING { height } else { heir as usize });
        own.and_then(|own| own.children.get(value as usize)).copied().unwrap_or(NOTHING)
    }
}
