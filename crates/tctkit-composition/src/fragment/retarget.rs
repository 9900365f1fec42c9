//! A problem with a fragment as its target.

use crate::lts::Lts;
use crate::problem::{Constraint, Transition};
use crate::{Numbered, Problem, System};

pub(super) fn with_target(problem: &Problem, fragment: &Lts) -> Problem {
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
    let edges = (0..)
        .zip(&fragment.edges)
        .flat_map(|(from, edges)| edges.iter().map(move |&edge| (from, edge)));
    let transitions = edges.map(|(from, (action, to))| {
        let label = problem.actions[action as usize].clone();
        Transition { from, action, to, guard: None, label, guard_names: None }
    });
    let finals = problem
        .target
        .finals
        .as_ref()
        .map(|finals| fragment.tags.iter().map(|&tag| finals[tag as usize]).collect());
    let target =
        System::new("target".into(), names.into_iter().collect(), finals, transitions.collect());

    let mut smaller = Problem { target, ..problem.clone() };
    let systems = std::iter::once(&smaller.target).chain(&smaller.behaviors);
    let known: Numbered<u32> =
        systems.flat_map(|system| &system.transitions).map(|t| t.action).collect();
    for constraint in smaller.constraints.iter_mut().chain(&mut smaller.preferences) {
        drop_unknown_actions(constraint, &known);
    }
    // Reading it back numbers the states and actions as the file will.
    Problem::parse(&smaller.to_json()).expect("a fragment is a valid problem")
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
