//! Sums over levels, and counters that are spread over levels, against plain arithmetic.

use fastrand::Rng;
use std::collections::BTreeSet;
use std::ops::ControlFlow;
use tctkit_diagrams::{Column, Direction, Forest, Limits, Set, Transition, Weights};

fn tuples(sizes: &[u32]) -> Vec<Vec<u32>> {
    sizes.iter().fold(vec![vec![]], |tuples, &size| {
        tuples.iter().flat_map(|tuple| (0..size).map(move |v| [tuple, &[v][..]].concat())).collect()
    })
}

#[test]
fn ranges_and_bounds_of_sums_equal_their_definitions() {
    for seed in 0..500 {
        let mut rng = Rng::with_seed(seed);
        let sizes: Vec<u32> = (0..rng.usize(..6)).map(|_| rng.u32(1..4)).collect();
        let mut forest = Forest::new(&sizes, Limits::default());
        let mut weights = Weights::new();
        for (level, &size) in sizes.iter().enumerate() {
            if rng.u8(..4) > 0 {
                weights.insert(level, (0..size).map(|_| rng.i64(-5..=5)).collect());
            }
        }
        let sum = |tuple: &Vec<u32>| -> i64 {
            weights.iter().map(|(&level, own)| own[tuple[level] as usize]).sum()
        };
        let (low, high) = (rng.i64(-8..4), rng.i64(-4..8));
        let within = forest.sum_within(&weights, [low, high]).unwrap();
        for tuple in tuples(&sizes) {
            let is_within = (low..=high).contains(&sum(&tuple));
            assert_eq!(forest.contains(&within, |level| tuple[level]), is_within, "seed {seed}");
        }

        let density = rng.choice([0.1, 0.5, 1.0]).unwrap();
        let rows = Vec::from_iter(tuples(&sizes).into_iter().filter(|_| rng.f64() < density));
        let levels = Vec::from_iter(0..sizes.len());
        let set = forest.table(&levels, rows.len(), |row, column| rows[row][column]).unwrap();
        let bounds =
            rows.iter().map(sum).min().zip(rows.iter().map(sum).max()).map(<[i64; 2]>::from);
        assert_eq!(forest.sum_bounds(&set, &weights), bounds, "seed {seed}");
        let cut = rng.usize(..=sizes.len());
        let rests = forest.sums_above(&[(set, [0, 0])], cut..sizes.len(), &weights);
        assert_eq!(forest.sum_bounds_of(&rests, cut, &weights), bounds, "seed {seed}");
    }
}

/// The weights of a number whose binary digits lie at these `levels`, the least significant first.
fn binary(levels: impl Iterator<Item = usize>, factor: i64) -> Weights {
    levels.zip(0..).map(|(level, bit)| (level, vec![0, factor << bit])).collect()
}

/// The step that adds `change` to a number of so many binary `digits`.
fn adding(digits: usize, change: i64) -> Transition {
    let mut own = Forest::new(&vec![2; 2 * digits], Limits::default());
    let mut difference = binary((0..2 * digits).step_by(2), 1);
    difference.extend(binary((1..2 * digits).step_by(2), -1));
    let steps = own.sum_within(&difference, [change; 2]).unwrap();
    let columns =
        Vec::from_iter((0..digits).flat_map(|level| [Column::After, Column::Before(level)]));
    let mut chain = own.chain(&steps, &columns).unwrap();
    chain.is_gradual = true;
    Transition::Chain(chain)
}

fn set_of(forest: &mut Forest, numbers: &BTreeSet<i64>) -> Set {
    let (rows, levels) = (Vec::from_iter(numbers), Vec::from_iter(0..forest.sizes().len()));
    forest.table(&levels, rows.len(), |row, bit| (rows[row] >> bit & 1) as u32).unwrap()
}

#[test]
fn inherited_steps_reach_what_plain_arithmetic_does() {
    const DIGITS: usize = 6;
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let changes = Vec::from_iter((0..rng.usize(1..4)).map(|_| rng.i64(-9..=9)));
        let density = rng.choice([0.7, 0.95, 1.0]).unwrap();
        let room = BTreeSet::from_iter((0..1 << DIGITS).filter(|_| rng.f64() < density));
        let start = BTreeSet::from_iter((0..2).map(|_| rng.i64(0..1 << DIGITS)));
        let (mut reached, mut work) = (BTreeSet::new(), Vec::from_iter(start.clone()));
        while let Some(number) = work.pop() {
            if room.contains(&number) && reached.insert(number) {
                work.extend(changes.iter().map(|change| number + change));
            }
        }

        let mut forest = Forest::new(&[2; DIGITS], Limits::default());
        let steps = Vec::from_iter(changes.iter().map(|&change| adding(DIGITS, change)));
        let relation = forest.relation_of(&steps, Direction::Forward);
        let [start, room, reached] = [start, room, reached].map(|own| set_of(&mut forest, &own));
        assert_eq!(forest.closure(&start, &relation, &room), Ok(reached), "seed {seed}");
    }
}

#[test]
fn a_counter_of_forty_digits_is_saturated_without_a_round_for_each_value() {
    let mut forest = Forest::new(&[2; 40], Limits::default());
    let mut work = 0;
    forest.watch(move |usage| {
        work += usage.work;
        if work < 1_000_000 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let relation = forest.relation_of([&adding(40, 1)], Direction::Forward);
    let start = set_of(&mut forest, &[5].into());
    let reached = forest.closure(&start, &relation, &forest.all()).unwrap();
    assert_eq!(forest.count(&reached), ((1u64 << 40) - 5).into());
}
