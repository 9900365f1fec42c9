//! Proofs by counting that there is no composition.
//!
//! Give each action a weight. If the behaviors can be kept from ever collecting more than some total,
//! while the target has a cycle that gains weight, then the user wins by repeating that cycle. This
//! settles at once the problems that fail only after hundreds of requests. The weights come from a
//! linear program, and are then checked in whole numbers.

use crate::Numbered;
use crate::lts::Lts;
use crate::model::{ENVIRONMENT, Model, TARGET};
use crate::symmetry::Symmetry;
use microlp::{ComparisonOp, OptimizationDirection, Problem as Program};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use tctkit_synthesis::{Budget, Error};

/// The most target transitions whose shortest cycle is tried, and the most rows of a program.
const MAX_CYCLES: usize = 256;
const MAX_ROWS: usize = 2_000;
/// Weights are fractions with a denominator up to this.
const MAX_DENOMINATOR: i64 = 64;
/// About the nanoseconds that a program takes for each row.
const ROW_COST: usize = 10_000;

/// An action, and the state of the environment in which it is requested.
pub(crate) type Label = (u32, u32);

pub(crate) struct Argument {
    /// The requests that lead to the cycle, and the cycle.
    pub prefix: Vec<Label>,
    pub cycle: Vec<Label>,
    /// Those that are not 0.
    pub weights: BTreeMap<Label, i64>,
    /// The most that the behaviors can collect between them.
    pub capacity: i64,
}

/// An argument against the problem from `start`, if one is found. Constraints and final states only
/// make things worse for the controller, so they are left out.
pub(crate) fn argue(
    model: &Model,
    symmetry: &Symmetry,
    start: &[u64],
    budget: &Budget,
) -> Result<Option<Argument>, Error> {
    let target = requests(model, start, budget)?;
    let labels: BTreeSet<Label> = target.edges.iter().flatten().map(|&(label, _)| label).collect();
    // Behaviors that start in one class are alike, so each such team is one system with a number.
    let mut teams: BTreeMap<u32, (Lts<Label>, i64)> = BTreeMap::new();
    for behavior in (0..model.alive.len()).filter(|&at| model.alive[at]) {
        let state = model.behavior_state(start, behavior);
        let team = teams.entry(symmetry.class(behavior, state));
        team.or_insert_with(|| (at_its_worst(model, behavior, state, &labels), 0)).1 += 1;
    }
    let teams: Vec<(Lts<Label>, i64)> = teams.into_values().collect();
    let rows: usize = teams.iter().flat_map(|(system, _)| &system.edges).map(Vec::len).sum();
    if rows > MAX_ROWS {
        return Ok(None);
    }

    let edges = (0..)
        .zip(&target.edges)
        .flat_map(|(from, edges)| edges.iter().map(move |&edge| (from, edge)));
    let mut tried = BTreeSet::new();
    for (from, (label, to)) in edges.take(MAX_CYCLES) {
        let Some(back) = path(&target, to, from) else { continue };
        let cycle = [vec![label], back].concat();
        let mut bag = cycle.clone();
        bag.sort_unstable();
        if !tried.insert(bag) {
            continue;
        }
        budget.spend((rows + 1) * ROW_COST)?;
        let Some(fractions) = weigh(&teams, &labels, &cycle) else { continue };
        if let Some((weights, capacity)) =
            (1..=MAX_DENOMINATOR).find_map(|scale| checked(&fractions, scale, &teams, &cycle))
        {
            let prefix = path(&target, 0, from).expect("every place is reachable");
            return Ok(Some(Argument { prefix, cycle, weights, capacity }));
        }
    }
    Ok(None)
}

/// The product of the target and the environment.
fn requests(model: &Model, start: &[u64], budget: &Budget) -> Result<Lts<Label>, Error> {
    let mut places =
        Numbered::from_iter([[TARGET, ENVIRONMENT].map(|field| model.packing.get(start, field))]);
    let mut product = Lts::new();
    while let Some(&[target, environment]) = places.get_index(product.len()) {
        let mut edges = Vec::new();
        for request in model.requests_at(target, environment) {
            for next in model.environment_successors(environment, request.action) {
                edges.push((
                    (request.action, environment),
                    places.insert_full([request.to, next]).0 as u32,
                ));
            }
        }
        product.push(target, edges);
        budget.check("the product of target and environment", product.len(), places.len())?;
    }
    Ok(product)
}

/// The labels of a shortest path.
fn path(system: &Lts<Label>, from: u32, to: u32) -> Option<Vec<Label>> {
    let mut arrivals: BTreeMap<u32, (u32, Label)> = BTreeMap::new();
    let mut queue = VecDeque::from([from]);
    while from != to && !arrivals.contains_key(&to) {
        let state = queue.pop_front()?;
        for &(label, next) in system.edges[state as usize].iter().filter(|&&(_, next)| next != from)
        {
            arrivals.entry(next).or_insert_with(|| {
                queue.push_back(next);
                (state, label)
            });
        }
    }
    let steps = std::iter::successors(arrivals.get(&to), |(before, _)| arrivals.get(before));
    let mut labels: Vec<Label> = steps.map(|&(_, label)| label).collect();
    labels.reverse();
    Some(labels)
}

/// `behavior` from `state`, if of several outcomes it always takes the one that leaves it the fewest
/// states to go to. Any choice would be sound, and this one is likely to hurt.
fn at_its_worst(
    model: &Model,
    behavior: usize,
    state: u32,
    labels: &BTreeSet<Label>,
) -> Lts<Label> {
    let system = &model.problem.behaviors[behavior];
    let mut whole = Lts::new();
    for from in 0..system.states.len() as u32 {
        let edges =
            |&label: &Label| system.successors(from, label.0, label.1).map(move |to| (label, to));
        whole.push(from, labels.iter().flat_map(edges).collect());
    }
    let ahead = |from: u32| whole.rebuild(from, |state| whole.edges[state as usize].clone()).len();
    whole.rebuild(state, |from| {
        let worst = |outcomes: &[(Label, u32)]| match outcomes {
            [only] => Some(*only),
            _ => outcomes.iter().copied().min_by_key(|&(_, to)| ahead(to)),
        };
        whole.edges[from as usize].chunk_by(|a, b| a.0 == b.0).filter_map(worst).collect()
    })
}

/// Weights from −1 to 1 under which `cycle` gains and no cycle of a team does. The latter holds when
/// each state has a potential that falls by the weight of every step from it.
fn weigh(
    teams: &[(Lts<Label>, i64)],
    labels: &BTreeSet<Label>,
    cycle: &[Label],
) -> Option<BTreeMap<Label, f64>> {
    let mut program = Program::new(OptimizationDirection::Maximize);
    let uses = |label: &Label| cycle.iter().filter(|&other| other == label).count() as f64;
    // A weight is a credit less a debit, which costs a little so that it stays 0 unless it is needed.
    const THRIFT: f64 = 1e-4;
    let mut parts = |label| {
        [uses(label) - THRIFT, -uses(label) - THRIFT].map(|gain| program.add_var(gain, (0.0, 1.0)))
    };
    let weights: BTreeMap<Label, _> = labels.iter().map(|label| (*label, parts(label))).collect();
    for (system, _) in teams {
        let potentials: Vec<_> =
            system.edges.iter().map(|_| program.add_var(0.0, (0.0, f64::INFINITY))).collect();
        for (from, edges) in system.edges.iter().enumerate() {
            for &(label, to) in edges {
                let [credit, debit] = weights[&label];
                let mut terms = vec![(credit, 1.0), (debit, -1.0)];
                if from != to as usize {
                    terms.extend([(potentials[to as usize], 1.0), (potentials[from], -1.0)]);
                }
                program.add_constraint(&terms, ComparisonOp::Le, 0.0);
            }
        }
    }
    let solution =
        program.solve().ok()?.into_solution().ok().filter(|found| found.objective() > THRIFT)?;
    let value = |[credit, debit]: [_; 2]| solution.var_value(credit) - solution.var_value(debit);
    Some(weights.into_iter().map(|(label, parts)| (label, value(parts))).collect())
}

/// The `fractions` times `scale` as whole numbers, and the teams' capacity, if the argument holds so.
fn checked(
    fractions: &BTreeMap<Label, f64>,
    scale: i64,
    teams: &[(Lts<Label>, i64)],
    cycle: &[Label],
) -> Option<(BTreeMap<Label, i64>, i64)> {
    let rounded =
        fractions.iter().map(|(&label, weight)| (label, (weight * scale as f64).round() as i64));
    let weights: BTreeMap<Label, i64> = rounded.filter(|&(_, weight)| weight != 0).collect();
    let weight = |label: &Label| weights.get(label).copied().unwrap_or(0);
    if cycle.iter().map(weight).sum::<i64>() <= 0 {
        return None;
    }
    let capacities =
        teams.iter().map(|(system, members)| Some(members * most_collected(system, weight)?));
    let capacity = capacities.sum::<Option<i64>>()?;
    Some((weights, capacity))
}

/// The heaviest path from state 0, unless some cycle gains (Bellman and Ford).
fn most_collected(system: &Lts<Label>, weight: impl Fn(&Label) -> i64) -> Option<i64> {
    let mut best = vec![0; system.len()];
    for _ in 0..=system.len() {
        let onward = |edges: &Vec<(Label, u32)>| {
            edges.iter().map(|(label, to)| weight(label) + best[*to as usize]).fold(0, i64::max)
        };
        let longer: Vec<i64> = system.edges.iter().map(onward).collect();
        if std::mem::replace(&mut best, longer) == best {
            return Some(best[0]);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Problem;
    use crate::solve::explicit::Explicit;
    use crate::solve::standing::Standing;
    use serde_json::{Value, json};

    fn system(rng: &mut fastrand::Rng, transitions: usize) -> Value {
        let mut random = |from: usize| {
            json!([(from % 3).to_string(), rng.char('a'..='c'), rng.usize(..3).to_string()])
        };
        json!({"initial": "0", "transitions": (0..transitions).map(&mut random).collect::<Vec<_>>()})
    }

    #[test]
    fn no_realizable_problem_is_argued_against() {
        let (mut argued, mut realizable) = (0, 0);
        for seed in 0..1500 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let mut source = json!({"target": system(rng, 4), "behavior": []});
            if seed % 3 == 0 {
                source["environment"] = system(rng, 9);
            }
            for name in ["x", "y", "z"] {
                let mut behavior = system(rng, 4);
                behavior["name"] = json!(name);
                source["behavior"].as_array_mut().unwrap().push(behavior);
            }
            let model = Model::new(&Problem::parse(&source.to_string()).unwrap());
            let (start, budget) = (model.initial(), Budget::default());
            let is_safe = Explicit::solve(&model, &start, &budget).unwrap().standing(&start)
                == Standing::Safe;
            let argument = argue(&model, &Symmetry::new(&model), &start, &budget).unwrap();
            assert!(!is_safe || argument.is_none(), "{source}");
            argued += usize::from(argument.is_some());
            realizable += usize::from(is_safe);
        }
        assert!(argued > 200 && realizable > 200, "{argued} {realizable}");
    }
}
