//! Steps between tuples, as chains of small tables.
//!
//! A step has a table only at the levels that it moves or tests, and none over all levels is ever
//! built. Equal tails are shared, so that steps share their remembered results.

use crate::arc::{Arc, IDENTITY, Tail};
use crate::cache::Tag;
use crate::chain::Chain;
use crate::forest::{Forest, Set, deeper};
use crate::inherited::{Heir, Inheritances, NOTHING};
use crate::store::{EMPTY, Node};
use crate::table::Table;
use hashbrown::HashMap;

/// What a step does at one level.
#[derive(Clone, Debug)]
pub struct Move {
    /// The level.
    pub level: usize,
    /// The pairs of a value and the next. The step is impossible at any other value.
    pub pairs: Vec<(u32, u32)>,
}

/// A step from the tuples of `guard`. The levels without a move keep their values.
#[derive(Clone, Debug)]
pub struct Step {
    /// Where it is allowed.
    pub guard: Set,
    /// At most one for each level.
    pub moves: Vec<Move>,
}

/// A step in either form.
#[derive(Clone, Debug)]
pub enum Transition {
    /// Each level moves by its own value.
    Step(Step),
    /// The levels move together.
    Chain(Chain),
}

/// Which way a relation takes its steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From a tuple to those after it.
    Forward,
    /// From a tuple to those before it.
    Backward,
}

/// Some steps of one forest, taken in one direction.
#[derive(Debug)]
pub struct Relation {
    pub(crate) tables: Vec<Table>,
    /// The first table of each step that is ever possible.
    pub(crate) steps: Vec<Option<Tail>>,
    /// At each height, the first tables of all steps that start there and change something.
    pub(crate) starting: Vec<Table>,
    /// The least height at which some step starts.
    pub(crate) lowest: usize,
    /// Whether some step is possible everywhere and changes nothing.
    pub(crate) idles: bool,
    /// As `starting`, for the steps that only test.
    pub(crate) testing: Vec<Table>,
    pub(crate) inheritances: Inheritances,
    first_tag: Tag,
}

/// Each operation remembers its results under tags of its own. The first two are for stepping and for
/// saturating. Then each tail has one, and then each inheritance.
const FIXED_TAGS: Tag = 2;

impl Relation {
    #[inline]
    pub(crate) fn stepping_tag(&self) -> Tag {
        self.first_tag
    }

    #[inline]
    pub(crate) fn following_tag(&self, tail: Tail) -> Tag {
        self.first_tag + FIXED_TAGS + tail
    }

    #[inline]
    pub(crate) fn saturation_tag(&self, heir: Heir) -> Tag {
        match heir {
            NOTHING => self.first_tag + 1,
            heir => self.first_tag + FIXED_TAGS + self.tables.len() as Tag + heir,
        }
    }
}

struct Builder<'a> {
    forest: &'a Forest,
    direction: Direction,
    tables: Vec<Table>,
    numbers: HashMap<Table, Tail>,
    /// For the present step: the tail for a part of its guard, with so many moves left.
    known: HashMap<(Node, usize), Option<Tail>>,
    /// The first tables of the gradual steps.
    gradual: Vec<Tail>,
}

impl Builder<'_> {
    /// `moves` are ascending by level.
    fn tail(&mut self, mut guard: Node, moves: &[&Move]) -> Option<Tail> {
        let forest = self.forest;
        let moving = moves.last().map_or(0, |top| top.level + 1);
        if guard == forest.full[forest.store.height(guard)] {
            guard = forest.full[0];
        }
        while let Some(child) = forest.only_child(guard) {
            guard = child;
        }
        let height = moving.max(forest.store.height(guard));
        if guard == EMPTY || height == 0 {
            return (guard != EMPTY).then_some(IDENTITY);
        }
        if let Some(&known) = self.known.get(&(guard, moves.len())) {
            return known;
        }

        let mut arcs = Vec::new();
        let is_tested = forest.store.height(guard) == height;
        let mut add = |builder: &mut Self, from: u32, to: u32, lower: &[&Move]| {
            let rest = if is_tested { forest.store.child(guard, from) } else { guard };
            // Heights are skipped here, so the stack is checked at every call.
            let tail = deeper(0, || builder.tail(rest, lower));
            arcs.extend(tail.map(|tail| builder.directed(Arc { from, to, tail })));
        };
        match moves.split_last().filter(|_| moving == height) {
            Some((top, lower)) => {
                for &(from, to) in &top.pairs {
                    add(self, from, to, lower);
                }
            }
            None => {
                for edge in forest.store.edges(guard) {
                    add(self, edge.value, edge.value, moves);
                }
            }
        }
        let tail = (!arcs.is_empty()).then(|| self.intern(Table::new(height, arcs)));
        self.known.insert((guard, moves.len()), tail);
        tail
    }

    fn directed(&self, arc: Arc) -> Arc {
        match self.direction {
            Direction::Forward => arc,
            Direction::Backward => Arc { from: arc.to, to: arc.from, ..arc },
        }
    }

    /// The first table of `step`, and whether it changes something.
    fn step(&mut self, step: &Step) -> (Option<Tail>, bool) {
        let mut moves: Vec<&Move> = step.moves.iter().collect();
        moves.sort_by_key(|one| one.level);
        self.known.clear();
        (self.tail(step.guard.root(), &moves), !moves.is_empty())
    }

    /// The same for a chain.
    fn chain(&mut self, chain: &Chain) -> (Option<Tail>, bool) {
        let mut tails = vec![IDENTITY];
        for (level, arcs) in &chain.tables {
            let own = |&arc: &Arc| self.directed(Arc { tail: tails[arc.tail as usize], ..arc });
            let table = Table::new(level + 1, arcs.iter().map(own).collect());
            tails.push(self.intern(table));
        }
        let first = chain.first.map(|first| tails[first as usize]);
        self.gradual.extend(first.filter(|_| chain.is_gradual));
        (first, chain.moves())
    }

    fn intern(&mut self, table: Table) -> Tail {
        *self.numbers.entry(table).or_insert_with_key(|table| {
            self.tables.push(table.clone());
            self.tables.len() as Tail - 1
        })
    }
}

impl Forest {
    /// The relation of `steps`. Its size is that of their guards and moves.
    pub fn relation<'a>(
        &mut self,
        steps: impl IntoIterator<Item = &'a Step>,
        direction: Direction,
    ) -> Relation {
        self.relate(steps, direction, |builder, step| builder.step(step))
    }

    /// [`Forest::relation`] for steps of either form.
    pub fn relation_of<'a>(
        &mut self,
        transitions: impl IntoIterator<Item = &'a Transition>,
        direction: Direction,
    ) -> Relation {
        self.relate(transitions, direction, |builder, transition| match transition {
            Transition::Step(step) => builder.step(step),
            Transition::Chain(chain) => builder.chain(chain),
        })
    }

    fn relate<S>(
        &mut self,
        steps: impl IntoIterator<Item = S>,
        direction: Direction,
        add: impl Fn(&mut Builder, S) -> (Option<Tail>, bool),
    ) -> Relation {
        let mut builder = Builder {
            forest: self,
            direction,
            tables: vec![Table::default()],
            numbers: HashMap::new(),
            known: HashMap::new(),
            gradual: Vec::new(),
        };
        let mut starting = vec![Vec::new(); self.sizes.len() + 1];
        let mut testing = starting.clone();
        let mut tails = Vec::new();
        for step in steps {
            let (tail, moves) = add(&mut builder, step);
            tails.push(tail);
            if let Some(table) = tail.map(|tail| &builder.tables[tail as usize]) {
                let list = if moves { &mut starting } else { &mut testing };
                list[table.height].extend_from_slice(table.arcs());
            }
        }
        let [starting, testing]: [Vec<Table>; 2] = [starting, testing]
            .map(|lists| (0..).zip(lists).map(|(height, arcs)| Table::new(height, arcs)).collect());

        let Builder { tables, gradual, .. } = builder;
        let inheritances = Inheritances::new(&tables, &gradual, &self.sizes);
        Relation {
            first_tag: self.fresh_tags(FIXED_TAGS as usize + tables.len() + inheritances.count()),
            lowest: starting.iter().position(|table| !table.is_empty()).unwrap_or(usize::MAX),
            idles: tails.contains(&Some(IDENTITY)),
            steps: tails,
            tables,
            starting,
            testing,
            inheritances,
        }
    }
}
