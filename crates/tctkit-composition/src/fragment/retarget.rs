//! A problem with a fragment as its target.

use super::target::{Paired, split};
use crate::lts::Lts;
use crate::model::Model;
use crate::problem::{Constraint, Transition};
use crate::{Numbered, Problem, System};
use indexmap::IndexMap;

pub(super) fn with_target(model: &Model, fragment: &Lts) -> Problem {
    let problem = &*model.problem;
    // A state is named after the target state it stands for: t1, then t1.2, t1.3.
    let (mut names, mut copies) = (Numbered::default(), vec![0; problem.target.states.len()]);
    for &tag in &fragment.tags {
        let (base, copy) = (problem.target.state_name(tag), &mut copies[tag as usize]);
        loop {
            *copy += 1;
            if names.insert(if *copy == 1 { base.to_owned() } else { format!("{base}.{copy}") }) {
                break;
            }
        }
    }
    let finals = problem
        .target
        .finals
        .as_ref()
        .map(|finals| fragment.tags.iter().map(|&tag| finals[tag as usize]).collect());
    let target = System::new(
        "target".into(),
        names.into_iter().collect(),
        finals,
        transitions(model, fragment),
    );

    let mut smaller = Problem { target, ..problem.clone() };
    let systems =
        std::iter::once(&smaller.target).chain(&smaller.behaviors).chain(smaller.environment());
    let known: Numbered<u32> =
        systems.flat_map(|system| &system.transitions).map(|t| t.action).collect();
    for constraint in smaller.constraints.iter_mut().chain(&mut smaller.preferences) {
        drop_unknown_actions(constraint, &known);
    }
    // Reading it back numbers the states and actions as the file will.
    Problem::parse(&smaller.to_json()).expect("a fragment is a valid problem")
}

/// Parallel edges become one transition. It has a guard only if that holds it back somewhere.
fn transitions(model: &Model, fragment: &Lts) -> Vec<Transition> {
    let problem = &*model.problem;
    let mut guards: IndexMap<(u32, u32, u32), Vec<u32>> = IndexMap::new();
    for (from, edges) in (0..).zip(&fragment.edges) {
        for &(label, to) in edges {
            let (action, environment) = split(model, label);
            guards.entry((from, action, to)).or_default().push(environment);
        }
    }
    let reachable = Paired::new(model, fragment).pairs;
    let transitions = guards.into_iter().map(|((from, action, to), mut guard)| {
        guard.sort_unstable();
        let holds_back = model.environments().any(|state| {
            !guard.contains(&state)
                && reachable.contains(&(from, state))
                && model.environment_successors(state, action).next().is_some()
        });
        let guard_names = problem.environment().filter(|_| holds_back).map(|environment| {
            guard.iter().map(|&state| environment.state_name(state).to_owned()).collect()
        });
        let label = problem.actions[action as usize].clone();
        let guard = holds_back.then_some(guard);
        Transition { from, action, to, guard, label, guard_names, cost: None, chance: None }
    });
    let mut transitions: Vec<Transition> = transitions.collect();
    let chances = chances(&problem.target, &fragment.tags, &transitions).unwrap_or_default();
    transitions.iter_mut().zip(chances).for_each(|(transition, chance)| transition.chance = chance);
    transitions
}

/// The chance that each of a fragment's `transitions` has in the `target`. There is no such thing if the
/// fragment splits a request in two, or merges requests or states, which may differ in their chances.
fn chances(target: &System, tags: &[u32], transitions: &[Transition]) -> Option<Vec<Option<f64>>> {
    let mut originals: IndexMap<(u32, u32), Vec<&Transition>> = IndexMap::new();
    for original in &target.transitions {
        originals.entry((original.from, original.action)).or_default().push(original);
    }
    let mut seen = Numbered::default();
    let chance = |own: &Transition| {
        let [original] = originals.get(&(tags[own.from as usize], own.action))?[..] else {
            return None;
        };
        let is_same = original.to == tags[own.to as usize] && seen.insert((own.from, own.action));
        is_same.then_some(original.chance)
    };
    transitions.iter().map(chance).collect()
}

/// Drops the labels of actions that left with the lost part of the target. They never occur, and a
/// problem file may not mention them.
fn drop_unknown_actions(constraint: &mut Constraint, known: &Numbered<u32>) {
    let Constraint { system, labels, forbid, .. } = constraint;
    let is_known = |action: Option<u32>| action.is_none_or(|action| known.contains(&action));
    forbid.retain(|(label, _)| is_known(label.action));
    system.transitions.retain(|t| is_known(labels[t.action as usize].action));
    let mentioned: Numbered<u32> = system.transitions.iter().flat_map(|t| [t.from, t.to]).collect();
    for (state, is_final) in (0..).zip(system.finals.iter_mut().flatten()) {
        *is_final &= state == 0 || mentioned.contains(&state);
    }
}
