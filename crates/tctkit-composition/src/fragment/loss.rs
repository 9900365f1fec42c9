//! What a fragment lacks.

use super::simulation::Simulation;
use crate::lts::Lts;
use crate::{Error, Numbered, Problem};
use tctkit_synthesis::Budget;

/// A shortest way in which the target offers more than its fragment.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Loss {
    /// The fragment has no run with these requests.
    Sequence(Vec<String>),
    /// The fragment has every request sequence, but makes the user commit sooner than the target.
    Choice {
        /// A sequence whose last request fails on the branches that last longest.
        requests: Vec<String>,
        /// The position of the first request at which the fragment branches.
        commits_at: usize,
    },
}

/// The loss, and the environment's state at each of its requests. Both systems are unfolded.
pub(super) fn find(
    problem: &Problem,
    target: &Lts,
    fragment: &Lts,
    budget: &Budget,
) -> Result<Option<(Loss, Vec<String>)>, Error> {
    let simulation = Simulation::new(target, fragment, |_, _| true, budget)?;
    if simulation.holds(0, 0) {
        return Ok(None);
    }
    let (path, commits_at) = match lost_sequence(target, &simulation, budget)? {
        Some(path) => (path, None),
        None => {
            let (path, commits_at) = lost_choice(target, &simulation);
            (path, Some(commits_at))
        }
    };
    // Under an environment, its next state follows each request.
    let stride = if problem.environment.is_some() { 2 } else { 1 };
    let actions = path.iter().step_by(stride);
    let requests = actions.map(|&action| problem.actions[action as usize].clone()).collect();
    let under = problem.environment().map_or_else(Vec::new, |environment| {
        let states = [&0].into_iter().chain(path.iter().skip(1).step_by(stride));
        states.map(|&state| environment.state_name(state).to_owned()).collect()
    });
    let loss = match commits_at {
        None => Loss::Sequence(requests),
        Some(at) => Loss::Choice { requests, commits_at: at / stride },
    };
    Ok(Some((loss, under)))
}

/// Breadth-first over a target state and the set of fragment states that the same requests reach.
fn lost_sequence(
    target: &Lts,
    simulation: &Simulation,
    budget: &Budget,
) -> Result<Option<Vec<u32>>, Error> {
    let mut seen = Numbered::from_iter([(0, vec![0])]);
    let mut arrivals = vec![(0, 0)];
    let mut next = 0;
    while let Some((state, set)) = seen.get_index(next).cloned() {
        for &(action, to) in &target.edges[state as usize] {
            let mut reached: Vec<u32> =
                set.iter().flat_map(|&q| simulation.replies(q, action)).collect();
            reached.sort_unstable();
            reached.dedup();
            if reached.is_empty() {
                let back = std::iter::successors(Some((next, action)), |&(at, _)| {
                    (at > 0).then(|| arrivals[at])
                });
                let mut path: Vec<u32> = back.map(|(_, action)| action).collect();
                path.reverse();
                return Ok(Some(path));
            }
            // Nothing is lost beyond a state that simulates the target's.
            if !reached.iter().any(|&q| simulation.holds(to, q)) && seen.insert((to, reached)) {
                arrivals.push((next, action));
            }
        }
        next += 1;
        budget.check("the search for a lost request", next, seen.len())?;
    }
    Ok(None)
}

/// The user's quickest win in the simulation game, against the fragment's best replies.
fn lost_choice(target: &Lts, simulation: &Simulation) -> (Vec<u32>, usize) {
    let (mut position, mut path, mut commits_at) = (Some((0, 0)), Vec::new(), None);
    while let Some((p, q)) = position {
        let best_reply = |action, to| {
            simulation.replies(q, action).map(|reply| (simulation.lasts(to, reply), reply)).max()
        };
        let moves = target.edges[p as usize]
            .iter()
            .map(|&(action, to)| (best_reply(action, to), action, to));
        let (reply, action, to) = moves.min().expect("a refuted pair has a move");
        if simulation.replies(q, action).count() > 1 {
            commits_at.get_or_insert(path.len());
        }
        path.push(action);
        position = reply.map(|(_, reply)| (to, reply));
    }
    (path, commits_at.unwrap_or(0))
}
