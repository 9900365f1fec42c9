//! Every operation against plain sets of tuples: exhaustively on small forests, and on seeded ones.

use fastrand::Rng;
use std::collections::BTreeSet;
use std::ops::ControlFlow;
use tctkit_diagrams::{
    Decision, Decisions, Direction, Effort, Error, Forest, Limits, Move, Set, Step, orders,
};

type Tuple = Vec<u32>;
type Plain = BTreeSet<Tuple>;

fn universe(sizes: &[u32]) -> Vec<Tuple> {
    sizes.iter().fold(vec![vec![]], |tuples, &size| {
        tuples.iter().flat_map(|tuple| (0..size).map(move |v| [tuple, &[v][..]].concat())).collect()
    })
}

fn build(forest: &mut Forest, plain: &Plain) -> Set {
    let rows: Vec<&Tuple> = plain.iter().collect();
    let levels: Vec<usize> = (0..forest.sizes().len()).collect();
    forest.table(&levels, rows.len(), |row, column| rows[row][column]).unwrap()
}

/// Equal sets must be the same diagram, and also hold the same tuples.
#[track_caller]
fn assert_is(forest: &mut Forest, set: &Set, plain: &Plain) {
    for tuple in universe(forest.sizes()) {
        assert_eq!(forest.contains(set, |level| tuple[level]), plain.contains(&tuple));
    }
    assert_eq!(forest.count(set), plain.len().into());
    assert_eq!(*set, build(forest, plain));
}

fn assert_algebra(forest: &mut Forest, a: &Plain, b: &Plain) {
    let (x, y) = (build(forest, a), build(forest, b));
    let found = [forest.union(&x, &y), forest.intersection(&x, &y), forest.difference(&x, &y)];
    for (set, plain) in found.into_iter().zip([a | b, a & b, a - b]) {
        assert_is(forest, &set.unwrap(), &plain);
    }
    assert_eq!(forest.meet(&x, &y), Ok(!a.is_disjoint(b)));

    let only_y = forest.difference(&y, &x).unwrap();
    let wanted: Vec<usize> = (0..forest.sizes().len()).collect();
    let mut decisions = Decisions::default();
    let first = forest.separate(&x, &only_y, &wanted, &mut decisions).unwrap();
    for tuple in a | b {
        let mut decision = first;
        while let Decision::Test(at) = decision {
            let (level, next) = &decisions.tests()[at];
            decision = next[tuple[*level] as usize];
        }
        assert_eq!(decision, Decision::Final(a.contains(&tuple)));
    }
}

#[test]
fn every_pair_of_small_sets_combines_as_plain_sets_do() {
    for sizes in [&[][..], &[1], &[3, 2], &[2, 1, 3], &[2, 2, 2]] {
        let tuples = universe(sizes);
        let subset = |bits: u32| -> Plain {
            (0..)
                .zip(&tuples)
                .filter(|(at, _)| bits >> at & 1 == 1)
                .map(|(_, t)| t.clone())
                .collect()
        };
        let all: Vec<Plain> = (0..1 << tuples.len()).map(subset).collect();
        let mut forest = Forest::new(sizes, Limits::default());
        for a in &all {
            for b in &all {
                assert_algebra(&mut forest, a, b);
            }
        }
    }
}

fn random_set(rng: &mut Rng, sizes: &[u32]) -> Plain {
    let density = rng.choice([0.02, 0.3, 0.8, 0.95, 1.0]).unwrap();
    universe(sizes).into_iter().filter(|_| rng.f64() < density).collect()
}

fn random_moves(rng: &mut Rng, sizes: &[u32]) -> Vec<Move> {
    let levels: Vec<usize> = (0..sizes.len()).filter(|_| rng.u8(..3) == 0).collect();
    let random_move = |level: usize| {
        let pairs = (0..rng.u32(..6)).map(|_| (rng.u32(..sizes[level]), rng.u32(..sizes[level])));
        Move { level, pairs: pairs.collect() }
    };
    levels.into_iter().map(random_move).collect()
}

/// Every pair of tuples that a step relates.
fn pairs(sizes: &[u32], guard: &Plain, moves: &[Move]) -> BTreeSet<(Tuple, Tuple)> {
    let fits =
        |from: &Tuple, to: &Tuple, level: usize| match moves.iter().find(|m| m.level == level) {
            Some(one) => one.pairs.contains(&(from[level], to[level])),
            None => from[level] == to[level],
        };
    let tuples = universe(sizes);
    let all = guard.iter().flat_map(|from| tuples.iter().map(move |to| (from, to)));
    all.filter(|(from, to)| (0..sizes.len()).all(|level| fits(from, to, level)))
        .map(|(from, to)| (from.clone(), to.clone()))
        .collect()
}

fn assert_steps(rng: &mut Rng, forest: &mut Forest) {
    let sizes = forest.sizes().to_vec();
    let mut steps = Vec::new();
    let mut related = Vec::new();
    for _ in 0..rng.usize(..7) {
        let (guard, moves) = (random_set(rng, &sizes), random_moves(rng, &sizes));
        related.push(pairs(&sizes, &guard, &moves));
        steps.push(Step { guard: build(forest, &guard), moves });
    }
    let (start, within) = (random_set(rng, &sizes), random_set(rng, &sizes));
    let (start_set, within_set) = (build(forest, &start), build(forest, &within));

    for direction in [Direction::Forward, Direction::Backward] {
        let relation = forest.relation(&steps, direction);
        let image = |from: &Plain, steps: &[BTreeSet<(Tuple, Tuple)>]| -> Plain {
            let turned = |(a, b): &(Tuple, Tuple)| match direction {
                Direction::Forward => (a.clone(), b.clone()),
                Direction::Backward => (b.clone(), a.clone()),
            };
            steps
                .iter()
                .flatten()
                .map(turned)
                .filter(|(a, _)| from.contains(a))
                .map(|(_, b)| b)
                .collect()
        };
        let found = forest.image(&start_set, &relation).unwrap();
        assert_is(forest, &found, &image(&start, &related));
        for at in 0..steps.len() {
            let found = forest.image_by(&start_set, &relation, at).unwrap();
            assert_is(forest, &found, &image(&start, &related[at..=at]));
        }

        let mut reached = &start & &within;
        loop {
            let grown = &reached | &(&image(&reached, &related) & &within);
            if std::mem::replace(&mut reached, grown) == reached {
                break;
            }
        }
        let found = forest.closure(&start_set, &relation, &within_set).unwrap();
        assert_is(forest, &found, &reached);

        let inside =
            related.iter().flatten().filter(|(a, b)| within.contains(a) && within.contains(b));
        assert_eq!(forest.count_steps(&within_set, &relation), Ok(inside.count().into()));
    }
}

#[test]
fn steps_closures_and_projections_equal_their_definitions() {
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let sizes: Vec<u32> = (0..rng.usize(..5)).map(|_| rng.u32(1..5)).collect();
        // So few nodes are allowed that garbage is collected, in the middle of saturations too.
        let mut forest = Forest::new(&sizes, Limits { nodes: 700, ..Limits::default() });
        for _ in 0..3 {
            assert_steps(&mut rng, &mut forest);
            let (a, b) = (random_set(&mut rng, &sizes), random_set(&mut rng, &sizes));
            assert_algebra(&mut forest, &a, &b);

            let kept: Vec<usize> = (0..sizes.len()).filter(|_| rng.bool()).collect();
            let agrees =
                |x: &Tuple| a.iter().any(|y| kept.iter().all(|&level| x[level] == y[level]));
            let set = build(&mut forest, &a);
            let [projected] = forest.project([&set], &kept).unwrap();
            assert_is(
                &mut forest,
                &projected,
                &universe(&sizes).into_iter().filter(agrees).collect(),
            );
        }
    }
}

/// Tokens enter at level 0 and move up one level at a time, so every tuple is reached.
fn conveyor(forest: &mut Forest) -> Result<Set, Error> {
    let levels = forest.sizes().len();
    let size = forest.sizes()[0];
    let gain = |level| Move { level, pairs: (1..size).map(|n| (n - 1, n)).collect() };
    let loss = |level| Move { level, pairs: (1..size).map(|n| (n, n - 1)).collect() };
    let moves = (1..levels).map(|level| vec![loss(level - 1), gain(level)]).chain([vec![gain(0)]]);
    let steps: Vec<Step> = moves.map(|moves| Step { guard: forest.all(), moves }).collect();
    let relation = forest.relation(&steps, Direction::Forward);
    let start = forest.single(&vec![0; levels])?;
    forest.closure(&start, &relation, &forest.all())
}

#[test]
fn many_levels_fit_on_a_small_stack_and_are_counted_exactly() {
    const LEVELS: usize = 30_000;
    let work = || {
        let mut forest = Forest::new(&[2; LEVELS], Limits::default());
        assert!(conveyor(&mut forest).unwrap().is_all());
        let one = forest.single(&[1; LEVELS]).unwrap();
        let others = forest.complement(&one).unwrap();
        assert_eq!(forest.count(&others).count_ones(), LEVELS as u64);
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_limit_counts_live_nodes_and_leaves_the_forest_usable() {
    let mut forest = Forest::new(&[2; 40], Limits { nodes: 200, ..Limits::default() });
    let tuple = |n: u64| -> Tuple {
        (0..40).map(|bit| (n.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> bit & 1) as u32).collect()
    };
    for n in 0..1000 {
        forest.single(&tuple(n)).unwrap();
    }
    let kept: Result<Vec<Set>, Error> = (0..1000).map(|n| forest.single(&tuple(n))).collect();
    assert_eq!(kept, Err(Error::Nodes { limit: 200 }));
    assert!(conveyor(&mut forest).unwrap().is_all());

    let mut forest = Forest::new(&[9; 2000], Limits::default());
    forest.watch(|_| ControlFlow::Break(()));
    assert_eq!(conveyor(&mut forest), Err(Error::Stopped));
}

#[test]
fn a_shuffled_chain_is_put_back_in_line() {
    let mut chain: Vec<usize> = (0..300).collect();
    Rng::with_seed(1).shuffle(&mut chain);
    let supports: Vec<Vec<usize>> = chain.windows(2).map(<[usize]>::to_vec).collect();
    let best = orders(300, &supports, Effort { starts: 2, kept: 1, seed: 0 }).remove(0);
    assert!(best == chain || best.iter().eq(chain.iter().rev()));
}

#[test]
fn choices_equal_their_definitions() {
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let sizes: Vec<u32> = (0..rng.usize(..5)).map(|_| rng.u32(1..4)).collect();
        let mut some_of = |size: u32| (0..size).filter(|_| rng.u8(..3) == 0).collect();
        let outcomes: Vec<Vec<Vec<u32>>> =
            sizes.iter().map(|&size| (0..size).map(|_| some_of(size)).collect()).collect();
        let (every, other) = (random_set(&mut rng, &sizes), random_set(&mut rng, &sizes));
        let safe_choices = |tuple: &Tuple| -> Vec<Tuple> {
            let moved = |level: usize, &value: &u32| {
                [&tuple[..level], &[value], &tuple[level + 1..]].concat()
            };
            let of_level = |level: usize| -> Vec<Tuple> {
                outcomes[level][tuple[level] as usize]
                    .iter()
                    .map(|value| moved(level, value))
                    .collect()
            };
            (0..sizes.len())
                .map(of_level)
                .filter(|all| all.iter().all(|next| every.contains(next)))
                .flatten()
                .collect()
        };

        let mut forest = Forest::new(&sizes, Limits::default());
        let choices = forest.choices(outcomes.clone());
        let (every_set, other_set) = (build(&mut forest, &every), build(&mut forest, &other));
        for (some, some_set) in [(&every, &every_set), (&other, &other_set)] {
            let found = forest.before_choice(&choices, &every_set, some_set).unwrap();
            let can = |tuple: &Tuple| safe_choices(tuple).iter().any(|next| some.contains(next));
            assert_is(&mut forest, &found, &universe(&sizes).into_iter().filter(can).collect());
        }
        let found = forest.after_choice(&choices, &other_set, &every_set).unwrap();
        assert_is(&mut forest, &found, &other.iter().flat_map(safe_choices).collect());
    }
}
