//! What is legal in a problem file, but probably not meant.

use super::read_system::Parts;
use super::tree::Located;
use super::{Mistake, Problem, System, nearest};
use crate::Numbered;

/// Finding a line takes a pass over the text, and nobody reads further.
pub(super) const MOST_WARNINGS: usize = 50;

/// A system, and its table in the file.
type Table<'a> = (&'a System, &'a Parts<'a>);

pub(super) fn find(
    problem: &Problem,
    target: &Parts,
    behaviors: &[Table],
    environment: Option<Table>,
    warnings: &mut Vec<Located>,
) {
    lonely_requests(problem, target, warnings);
    mistyped_actions(problem, behaviors, warnings);
    let has_costs = problem.has_costs();
    for &table in [(&problem.target, target)].iter().chain(behaviors).chain(&environment) {
        unreachable_states(table, warnings);
        if has_costs {
            repeated_transitions(table, warnings);
        }
    }
}

fn actions_of(systems: &[System]) -> Numbered<&str> {
    systems.iter().flat_map(|system| &system.transitions).map(|t| t.label.as_str()).collect()
}

/// Whether an earlier warning already points at `name`.
fn is_mentioned(name: &str, warnings: &[Located]) -> bool {
    warnings.iter().any(|(_, mistake)| match mistake {
        Mistake::LookAlike { name: later, other } => later == name || other == name,
        Mistake::Unserved { nearest, .. } => nearest.as_deref() == Some(name),
        _ => false,
    })
}

/// The target's actions that no behavior has, or that the environment lacks.
fn lonely_requests(problem: &Problem, target: &Parts, warnings: &mut Vec<Located>) {
    let served = actions_of(&problem.behaviors);
    let possible = actions_of(problem.environment.as_slice());
    let mut seen = Numbered::default();
    for (transition, row) in problem.target.transitions.iter().zip(&target.transitions) {
        let name = transition.label.clone();
        if !seen.insert(transition.action) || warnings.len() > MOST_WARNINGS {
            continue;
        }
        if !served.contains(&*name) {
            let nearest = nearest(&name, &served);
            warnings.push((row.offset, Mistake::Unserved { name, nearest }));
        } else if problem.environment.is_some() && !possible.contains(&*name) {
            warnings.push((row.offset, Mistake::NeverRequested(name)));
        }
    }
}

/// It is normal for a machine to have abilities that the target does not use. So such an action is
/// reported only if it is spelled nearly like one of the target's.
fn mistyped_actions(problem: &Problem, behaviors: &[Table], warnings: &mut Vec<Located>) {
    let requested = actions_of(std::slice::from_ref(&problem.target));
    let mut seen = requested.clone();
    for (system, parts) in behaviors {
        for (transition, row) in system.transitions.iter().zip(&parts.transitions) {
            let name = transition.label.as_str();
            if !seen.insert(name) || warnings.len() > MOST_WARNINGS || is_mentioned(name, warnings)
            {
                continue;
            }
            if let Some(nearest) = nearest(name, &requested).filter(|other| is_slip(name, other)) {
                warnings.push((row.offset, Mistake::Unrequested { name: name.into(), nearest }));
            }
        }
    }
}

/// Whether the two differ by at most one letter in four. Names that differ in their digits alone,
/// such as `step1` and `step2`, are meant to differ.
fn is_slip(name: &str, other: &str) -> bool {
    let letters = |text: &str| String::from_iter(text.chars().filter(|c| !c.is_numeric()).take(64));
    let (name, other) = (letters(name), letters(other));
    let allowed = (name.chars().count().max(other.chars().count()) / 4).min(2);
    (1..=allowed).contains(&strsim::osa_distance(&name, &other))
}

/// One warning for each state that cannot be reached, but none for those that it leads to.
fn unreachable_states((system, parts): Table, warnings: &mut Vec<Located>) {
    if parts.isolated_initial(system).is_some() {
        return;
    }
    let mut is_reached = vec![false; system.states.len()];
    system.mark_reachable(0, &mut is_reached);
    let reachable = system.states.iter().zip(&is_reached).filter(|(_, is_reached)| **is_reached);
    let reachable = Vec::from_iter(reachable.map(|(name, _)| name));
    for (transition, row) in system.transitions.iter().zip(&parts.transitions) {
        if is_reached[transition.from as usize] || warnings.len() > MOST_WARNINGS {
            continue;
        }
        system.mark_reachable(transition.from, &mut is_reached);
        let name = system.state_name(transition.from);
        if !is_mentioned(name, warnings) {
            let nearest = nearest(name, &reachable);
            warnings.push((row.offset, Mistake::Unreachable { name: name.into(), nearest }));
        }
    }
}

fn repeated_transitions((system, parts): Table, warnings: &mut Vec<Located>) {
    let mut seen = Numbered::default();
    for (transition, row) in system.transitions.iter().zip(&parts.transitions) {
        if !seen.insert((transition.from, transition.action, transition.to, &transition.guard)) {
            warnings.push((row.offset, Mistake::Repeated));
        }
    }
}
