//! A guard as a few alternatives, each a conjunction of tests.
//!
//! The least such cover is NP-hard to find. As in Espresso (Brayton and others, 1984), each way to the
//! answer is widened as far as it goes, and then those that the others cover are dropped.

use std::collections::{BTreeMap, HashSet};
use tctkit_automata::{Guard, GuardNode};

/// For some components, which of their states pass.
pub(super) type Cube = BTreeMap<usize, Vec<bool>>;

/// A guard that takes more steps than this has no cover that a person would read.
const MAX_STEPS: usize = 200_000;
const MAX_CUBES: usize = 48;

struct Search<'a> {
    nodes: &'a [GuardNode],
    root: Guard,
    answer: bool,
    steps: usize,
}

/// The cubes on which `guard` gives `answer`, unless they are too many.
pub(super) fn cover(guard: Guard, answer: bool, nodes: &[GuardNode]) -> Option<Vec<Cube>> {
    let mut search = Search { nodes, root: guard, answer, steps: 0 };
    let mut cubes: Vec<Cube> = Vec::new();
    let mut ways = vec![(guard, Cube::new())];
    while let Some((guard, way)) = ways.pop() {
        search.spend(1 + way.len() * (1 + cubes.len()))?;
        if cubes.iter().any(|cube| includes(cube, &way)) {
            continue;
        }
        match guard {
            Guard::Constant(own) if own == answer => cubes.push(search.widened(way)?),
            Guard::Constant(_) => {}
            Guard::Node(at) => {
                let GuardNode { component, next } = &nodes[at];
                let mut met = HashSet::new();
                for &target in next.iter().rev().filter(|&&target| met.insert(target)) {
                    search.spend(next.len())?;
                    let passes = |(state, &own): (usize, &Guard)| {
                        own == target && allows(&way, *component, state)
                    };
                    let mut longer = way.clone();
                    longer.insert(*component, next.iter().enumerate().map(passes).collect());
                    ways.extend(longer[component].contains(&true).then_some((target, longer)));
                }
            }
        }
        (cubes.len() <= MAX_CUBES).then_some(())?;
    }
    // The narrowest are the first to go.
    cubes.sort_by_key(Cube::len);
    for at in (0..cubes.len()).rev() {
        let cube = cubes.remove(at);
        if !search.is_covered(&cube, &Vec::from_iter(&cubes))? {
            cubes.insert(at, cube);
        }
    }
    Some(cubes)
}

fn allows(cube: &Cube, component: usize, state: usize) -> bool {
    cube.get(&component).is_none_or(|states| states[state])
}

fn includes(wide: &Cube, narrow: &Cube) -> bool {
    wide.iter().all(|(&component, states)| {
        (0..states.len()).all(|state| states[state] || !allows(narrow, component, state))
    })
}

impl Search<'_> {
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps += steps;
        (self.steps <= MAX_STEPS).then_some(())
    }

    /// Whether the guard gives the answer on all of `cube`.
    fn is_sound(&mut self, cube: &Cube) -> Option<bool> {
        let (mut work, mut met) = (vec![self.root], HashSet::new());
        while let Some(guard) = work.pop() {
            match guard {
                Guard::Constant(own) if own != self.answer => return Some(false),
                Guard::Node(at) if met.insert(at) => {
                    let GuardNode { component, next } = &self.nodes[at];
                    self.spend(next.len())?;
                    work.extend(
                        (0..next.len())
                            .filter(|&state| allows(cube, *component, state))
                            .map(|state| next[state]),
                    );
                }
                _ => {}
            }
        }
        Some(true)
    }

    /// `cube` without the tests that it can spare, and with the others as wide as they can be.
    fn widened(&mut self, mut cube: Cube) -> Option<Cube> {
        for (component, states) in cube.clone() {
            cube.remove(&component);
            if !self.is_sound(&cube)? {
                cube.insert(component, states);
            }
        }
        for (component, states) in cube.clone() {
            for state in (0..states.len()).filter(|&state| !states[state]) {
                let mut wider = cube.clone();
                wider.entry(component).and_modify(|states| states[state] = true);
                cube = if self.is_sound(&wider)? { wider } else { cube };
            }
        }
        Some(cube)
    }

    /// Whether `cube` lies in the union of `others`. It is split along a test of one that it meets.
    fn is_covered(&mut self, cube: &Cube, others: &[&Cube]) -> Option<bool> {
        self.spend(others.len() * (1 + cube.len()))?;
        let Some((first, rest)) = others.split_first() else { return Some(false) };
        let mut inside = cube.clone();
        for (&component, states) in *first {
            let part = |wanted: bool, of: &Cube| {
                Vec::from_iter(
                    (0..states.len())
                        .map(|state| states[state] == wanted && allows(of, component, state)),
                )
            };
            let mut outside = inside.clone();
            outside.insert(component, part(false, &inside));
            if outside[&component].contains(&true) && !self.is_covered(&outside, rest)? {
                return Some(false);
            }
            inside.insert(component, part(true, &inside));
            if !inside[&component].contains(&true) {
                break;
            }
        }
        Some(true)
    }
}
