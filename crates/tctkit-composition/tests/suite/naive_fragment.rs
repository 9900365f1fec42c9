//! The naive twin of `approximate`: the set construction on names, with every choice.

use serde_json::{Value, json};
use std::collections::BTreeSet;
use tctkit_testing::problems::{
    State, all_rest, initial, is_final, keeps_final_states, moves, name, options,
};

type Names = BTreeSet<String>;
type Set = BTreeSet<State>;

/// The most sets, and the most choices for one request.
const MOST: usize = 60;

pub enum Twin {
    TooLarge,
    /// Not even doing nothing is allowed.
    Nothing,
    Target(Value),
}

/// Where the environment may go. Without one, its state is the empty name.
pub fn outcomes(problem: &Value, state: &str, action: &str) -> Names {
    if problem["environment"].is_null() {
        return [String::new()].into();
    }
    let all = moves(&problem["environment"], state, "");
    all.into_iter().filter(|(own, _)| own == action).map(|(_, to)| to).collect()
}

pub fn first(problem: &Value) -> String {
    name(&problem["environment"]["initial"])
}

/// A transition between sets, under one state of the environment.
#[derive(Clone)]
struct Edge {
    from: usize,
    guard: String,
    action: String,
    to: usize,
}

/// The outcomes of every way to choose a behavior for each of `members`.
fn choices(problem: &Value, members: &[&State], request: &(String, String)) -> Option<Vec<Set>> {
    let mut choices = BTreeSet::from([Set::new()]);
    for member in members {
        let mut able = options(problem, member).remove(request).unwrap_or_default();
        able.retain(|_, outcomes| outcomes.iter().all(|next| keeps_final_states(problem, next)));
        let added = Vec::from_iter(able.into_values().map(Set::from_iter));
        let grown = choices.iter().flat_map(|choice| added.iter().map(move |more| choice | more));
        choices = Some(BTreeSet::from_iter(grown)).filter(|grown| grown.len() <= MOST)?;
    }
    Some(choices.into_iter().collect())
}

fn construct(problem: &Value) -> Option<(Vec<Set>, Vec<Edge>)> {
    let (mut sets, mut edges) = (vec![Set::from([initial(problem)])], Vec::new());
    for from in 0.. {
        let Some(set) = sets.get(from).cloned() else { break };
        for guard in Names::from_iter(set.iter().map(|member| member.1.clone())) {
            let members = Vec::from_iter(set.iter().filter(|member| member.1 == guard));
            for request in options(problem, members[0]).into_keys() {
                for next in choices(problem, &members, &request)? {
                    let to = sets.iter().position(|known| *known == next).unwrap_or(sets.len());
                    sets.extend((to == sets.len()).then_some(next));
                    edges.push(Edge { from, guard: guard.clone(), action: request.0.clone(), to });
                }
            }
        }
        (sets.len() <= MOST).then_some(())?;
    }
    Some((sets, edges))
}

/// The pairs of a state of `target` and one of the environment that these two can reach.
pub fn reachable(
    problem: &Value,
    target: &Value,
    state: &str,
    environment: &str,
) -> BTreeSet<(String, String)> {
    let mut work = vec![(state.to_owned(), environment.to_owned())];
    let mut seen = BTreeSet::from_iter(work.clone());
    while let Some((state, environment)) = work.pop() {
        for (action, to) in moves(target, &state, &environment) {
            let after = outcomes(problem, &environment, &action).into_iter();
            work.extend(after.map(|e| (to.clone(), e)).filter(|pair| seen.insert(pair.clone())));
        }
    }
    seen
}

/// Whether the target is final, or can reach no final state with the environment.
fn is_between_tasks(problem: &Value, (target, environment, ..): &State) -> bool {
    let ahead = reachable(problem, &problem["target"], target, environment);
    is_final(problem, target) || !ahead.iter().any(|(target, _)| is_final(problem, target))
}

/// The pairs of a set and a state of the environment from which everything can be finished.
fn finishing(problem: &Value, sets: &[Set], edges: &[Edge]) -> BTreeSet<(usize, String)> {
    let mut found = BTreeSet::new();
    for (at, set) in sets.iter().enumerate() {
        let is_done = |member: &&State| {
            is_between_tasks(problem, member) && all_rest(&problem["constraint"], &member.3)
        };
        found.extend(set.iter().filter(is_done).map(|member| (at, member.1.clone())));
    }
    loop {
        let before = found.len();
        for edge in edges {
            if sets[edge.to].iter().any(|member| found.contains(&(edge.to, member.1.clone()))) {
                found.insert((edge.from, edge.guard.clone()));
            }
        }
        if found.len() == before {
            return found;
        }
    }
}

pub fn naive_fragment(problem: &Value) -> Twin {
    if !keeps_final_states(problem, &initial(problem)) {
        return Twin::Nothing;
    }
    let Some((sets, mut edges)) = construct(problem) else { return Twin::TooLarge };
    loop {
        let (good, before) = (finishing(problem, &sets, &edges), edges.len());
        let is_good = |at: usize| sets[at].iter().all(|one| good.contains(&(at, one.1.clone())));
        if !is_good(0) {
            return Twin::Nothing;
        }
        edges.retain(|edge| is_good(edge.to));
        if edges.len() == before {
            break;
        }
    }
    let transitions = edges.iter().map(|Edge { from, guard, action, to }| {
        json!([from.to_string(), action, to.to_string(), [guard]])
    });
    Twin::Target(json!({"initial": "0", "transitions": Vec::from_iter(transitions)}))
}
