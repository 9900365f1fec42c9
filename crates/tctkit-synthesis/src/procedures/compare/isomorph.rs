//! Isomorphism of deterministic automata, unreachable states included.

use super::renumbered::{self, Partners};
use crate::Budget;
use crate::Error;
use crate::error::deterministic;
use crate::procedures::graph::{self, NONE};
use hashbrown::HashMap;
use std::hash::BuildHasher;
use tctkit_automata::{Automaton, Event, StateId, internal};

/// The steps allowed for matching unreachable states, beyond a few for each state.
const SEARCH_LIMIT: usize = 50_000_000;

/// The result of [`isomorph`]. Every variant but the first is a witness for "no".
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Isomorphism {
    /// For each state of the first automaton, its partner in the second.
    Found(Vec<StateId>),
    /// This string leads to states that differ in their events, marking or vocal output, or only
    /// one automaton has an initial state.
    Unlike(Vec<Event>),
    /// These two strings lead to one state in one automaton and to two in the other.
    Split(Vec<Event>, Vec<Event>),
    /// The reachable parts match, and the unreachable states do not.
    Unreachable,
    /// One is nondeterministic, and no renumbering matches their choices.
    Choices,
}

/// Whether a renumbering that keeps state 0, markers and vocal outputs turns `a` into `b`.
///
/// O(n + m) on the reachable part. Unreachable states make it as hard as graph isomorphism: they
/// are matched by a backtracking search, which ends in [`Error::SearchLimit`] if it runs too long.
/// Nondeterministic automata are matched if they are equal, or if no two states of `a` are bisimilar.
///
/// # Errors
///
/// The search among the unreachable states was given up, or a nondeterministic operand is beyond what it
/// can match.
pub fn isomorph(a: &Automaton, b: &Automaton) -> Result<Isomorphism, Error> {
    if let Err(nondeterministic) = deterministic(&[a, b]) {
        return match renumbered::partners(a, b, &Budget::default())? {
            Partners::Found(partners) => Ok(Isomorphism::Found(partners)),
            Partners::None => Ok(Isomorphism::Choices),
            Partners::Unknown => Err(nondeterministic),
        };
    }
    if a.is_empty() != b.is_empty() {
        return Ok(Isomorphism::Unlike(Vec::new()));
    }
    let mut matching = Matching {
        a,
        b,
        forward: vec![NONE; a.state_count()],
        backward: vec![NONE; b.state_count()],
        trail: Vec::new(),
        steps: 0,
    };
    if !a.is_empty()
        && let Err(clash) = matching.extend(0, 0)
    {
        return Ok(matching.witness(clash));
    }
    if a.state_count() != b.state_count() || !matching.match_unreachable()? {
        return Ok(Isomorphism::Unreachable);
    }
    Ok(Isomorphism::Found(matching.forward.into_iter().map(internal::state).collect()))
}

/// Where a matching failed, in states of the first automaton.
enum Clash {
    Unlike(u32),
    /// The transition from `source` should have led to the same state as the path to `other`.
    Split {
        source: u32,
        event: Event,
        other: u32,
    },
}

struct Matching<'a> {
    a: &'a Automaton,
    b: &'a Automaton,
    forward: Vec<u32>,
    backward: Vec<u32>,
    /// The matched states of `a`, in the order of matching.
    trail: Vec<u32>,
    steps: usize,
}

impl Matching<'_> {
    fn pair(&mut self, x: u32, y: u32) {
        (self.forward[x as usize], self.backward[y as usize]) = (y, x);
        self.trail.push(x);
        self.steps += 1;
    }

    /// Matches the free states `x` and `y`, and all that this forces.
    fn extend(&mut self, x: u32, y: u32) -> Result<(), Clash> {
        let (a, b) = (self.a, self.b);
        let mut next = self.trail.len();
        self.pair(x, y);
        while let Some(&x) = self.trail.get(next) {
            next += 1;
            let y = self.forward[x as usize];
            if looks(a, x) != looks(b, y) {
                return Err(Clash::Unlike(x));
            }
            for ((event, s), (_, t)) in internal::rows(a).edges(x).zip(internal::rows(b).edges(y)) {
                match (self.forward[s as usize], self.backward[t as usize]) {
                    (NONE, NONE) => self.pair(s, t),
                    (partner, _) if partner == t => {}
                    (NONE, other) => return Err(Clash::Split { source: x, event, other }),
                    _ => return Err(Clash::Split { source: x, event, other: s }),
                }
            }
        }
        Ok(())
    }

    fn undo(&mut self, length: usize) {
        for x in self.trail.drain(length..) {
            let y = std::mem::replace(&mut self.forward[x as usize], NONE);
            self.backward[y as usize] = NONE;
        }
    }

    /// Both searches are breadth-first, so the path found here is the one that matched the state.
    fn witness(&self, clash: Clash) -> Isomorphism {
        let path = |state| {
            let rows = internal::rows(self.a);
            let found = graph::shortest_path(self.a.state_count(), rows, |_| true, |s| s == state);
            found.expect("the clash is at a reachable state").0
        };
        match clash {
            Clash::Unlike(state) => Isomorphism::Unlike(path(state)),
            Clash::Split { source, event, other } => {
                Isomorphism::Split(path(other), [path(source), vec![event]].concat())
            }
        }
    }

    fn match_unreachable(&mut self) -> Result<bool, Error> {
        let size = self.forward.len();
        if self.trail.len() == size {
            return Ok(true);
        }
        let [ours, theirs] = colours(self);
        if sorted(&ours) != sorted(&theirs) {
            return Ok(false);
        }
        let mut candidates: HashMap<u64, Vec<u32>> = HashMap::new();
        (0..size).for_each(|y| candidates.entry(theirs[y]).or_default().push(y as u32));
        let limit = SEARCH_LIMIT + 4 * size;
        // The choices made so far: the state, its place among the candidates, the trail before it.
        let mut choices: Vec<(usize, usize, usize)> = Vec::new();
        // For each colour, how many of its first candidates are known to be taken.
        let mut taken: HashMap<u64, usize> = HashMap::new();
        let (mut x, mut place) = (0, 0);
        while x < size {
            if self.forward[x] != NONE {
                x += 1;
                continue;
            }
            self.steps += 1;
            if self.steps > limit {
                return Err(Error::SearchLimit { limit });
            }
            let (list, skip) = (&candidates[&ours[x]], taken.entry(ours[x]).or_default());
            while list.get(*skip).is_some_and(|&y| self.backward[y as usize] != NONE) {
                *skip += 1;
            }
            place = place.max(*skip);
            let length = self.trail.len();
            match list.get(place) {
                Some(&y)
                    if self.backward[y as usize] == NONE && self.extend(x as u32, y).is_ok() =>
                {
                    choices.push((x, std::mem::take(&mut place), length));
                }
                Some(_) => {
                    self.undo(length);
                    place += 1;
                }
                None => {
                    let Some((earlier, tried, length)) = choices.pop() else { return Ok(false) };
                    self.undo(length);
                    taken.clear();
                    (x, place) = (earlier, tried + 1);
                }
            }
        }
        Ok(true)
    }
}

/// What can be seen of a state without following its transitions.
fn looks(automaton: &Automaton, state: u32) -> (bool, Option<u16>, &[Event]) {
    let id = internal::state(state);
    (automaton.is_marked(id), automaton.output(id), internal::rows(automaton).row(state).0)
}

fn sorted(colours: &[u64]) -> Vec<u64> {
    let mut colours = colours.to_vec();
    colours.sort_unstable();
    colours
}

/// A hash of each state's surroundings, forwards and backwards. Partners have equal colours.
fn colours(matching: &Matching) -> [Vec<u64>; 2] {
    const ROUNDS: usize = 8;
    let hasher = foldhash::quality::FixedState::default();
    let colour = |automaton: &Automaton, anchor: &dyn Fn(u32) -> u32| {
        let states = 0..automaton.state_count() as u32;
        let mut colours: Vec<u64> =
            states.map(|s| hasher.hash_one((looks(automaton, s), anchor(s)))).collect();
        for _ in 0..ROUNDS {
            let old = colours.clone();
            for (source, event, target) in automaton.transitions() {
                for (here, there, forwards) in [(source, target, true), (target, source, false)] {
                    let seen = hasher.hash_one((event, old[there.index()], forwards));
                    colours[here.index()] = colours[here.index()].wrapping_add(seen);
                }
            }
        }
        colours
    };
    [
        colour(matching.a, &|x| matching.forward[x as usize]),
        colour(matching.b, &|y| if matching.backward[y as usize] == NONE { NONE } else { y }),
    ]
}
