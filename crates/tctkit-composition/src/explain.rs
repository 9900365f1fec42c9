//! Why there is no composition: the user's quickest winning strategy, as a tree.

use crate::model::{Model, Refusal, Request};
use crate::solve::{Argument, Solution, Standing};
use std::collections::{BTreeMap, HashSet};
use std::fmt;

/// A list in a sentence names at most this many things.
const LISTED: usize = 8;

/// How the user and the behaviors defeat every controller. It displays as an indented tree.
#[derive(Clone, Debug)]
pub struct Explanation {
    lines: Vec<(usize, String)>,
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lines.iter().try_for_each(|(depth, line)| writeln!(f, "{:1$}{line}", "", 2 * depth))
    }
}

/// The user's move at a lost configuration.
struct Move {
    request: Request,
    /// Each behavior that may take the request, and its worst outcome.
    replies: Vec<(usize, Vec<u64>)>,
}

enum Item {
    Position(Vec<u64>),
    Line(String),
}

struct Teller<'a> {
    model: &'a Model,
    solution: &'a Solution,
}

pub(crate) fn defeat(model: &Model, solution: &Solution, max_lines: usize) -> Explanation {
    if let Solution::Counted(argument) = solution {
        return Explanation { lines: counted(model, argument).map(|line| (0, line)).into() };
    }
    let teller = Teller { model, solution };
    let (mut lines, mut told) = (Vec::new(), HashSet::new());
    let mut stack = vec![(0, Item::Position(model.initial()))];
    while let Some((depth, item)) = stack.pop() {
        let key = match item {
            Item::Line(line) => {
                lines.push((depth, line));
                continue;
            }
            Item::Position(key) => key,
        };
        match teller.best_move(&key).filter(|best| !best.replies.is_empty()) {
            best if lines.len() >= max_lines && (best.is_some() || !stack.is_empty()) => {
                lines.push((
                    0,
                    format!("(Cut at {max_lines} lines.) {}", teller.rest_of_branch(key)),
                ));
                break;
            }
            None => lines.push((depth, teller.ending(&key))),
            Some(_) if !told.insert(key.clone()) => {
                lines.push((depth, "The user goes on as above.".into()))
            }
            Some(Move { request, replies }) => {
                lines.push((
                    depth,
                    format!(
                        "The user requests {}.{}",
                        teller.request(&key, request),
                        teller.barred(&key, request)
                    ),
                ));
                // A story without alternatives does not drift to the right.
                let only = replies.len() == 1;
                for (behavior, outcome) in replies.into_iter().rev() {
                    let line = teller.reply(&key, request, behavior, &outcome, only);
                    stack.push((if only { depth } else { depth + 2 }, Item::Position(outcome)));
                    stack.push((depth + 1, Item::Line(line)));
                }
            }
        }
    }
    Explanation { lines }
}

fn list(items: impl Iterator<Item = String>) -> String {
    let mut items: Vec<String> = items.collect();
    if items.len() > LISTED {
        let more = items.drain(LISTED..).count();
        items.push(format!("and so on for {more} more"));
    }
    items.join(", ")
}

impl Teller<'_> {
    /// The request that wins soonest, unless `key` fails on its own.
    fn best_move(&self, key: &[u64]) -> Option<Move> {
        let round = |key: &[u64]| match self.solution.standing(self.model, key) {
            Standing::Lost(round) => Some(round),
            _ => None,
        };
        let (now, mut outcomes) = (round(key).filter(|&round| round > 0)?, Vec::new());
        let winning = self.model.requests(key).filter_map(|request| {
            let (mut replies, mut longest) = (Vec::new(), None);
            for behavior in 0..self.model.alive.len() {
                if self.model.delegate(key, request, behavior, &mut outcomes).is_ok() {
                    let lost = outcomes
                        .chunks_exact(key.len())
                        .filter_map(|next| Some((round(next)?, next)));
                    let (then, worst) =
                        lost.min_by_key(|&(then, _)| then).filter(|&(then, _)| then < now)?;
                    longest = longest.max(Some(then));
                    replies.push((behavior, worst.to_vec()));
                }
            }
            Some((longest, Move { request, replies }))
        });
        winning.min_by_key(|(longest, best)| (*longest, best.replies.len())).map(|(_, best)| best)
    }

    fn request(&self, key: &[u64], request: Request) -> String {
        let problem = &self.model.problem;
        let action = &problem.actions[request.action as usize];
        match self.model.requests(key).filter(|other| other.action == request.action).count() {
            1 => action.clone(),
            _ => format!("{action} (to target state {})", problem.target.state_name(request.to)),
        }
    }

    fn reply(
        &self,
        key: &[u64],
        request: Request,
        behavior: usize,
        outcome: &[u64],
        only: bool,
    ) -> String {
        let (system, after) =
            (&self.model.problem.behaviors[behavior], self.model.describe(outcome));
        let verb = if self.model.successors(key, request.action, behavior).count() > 1 {
            "may end"
        } else {
            "ends"
        };
        let environment = after
            .environment
            .map_or(String::new(), |state| format!(", with the environment in {state}"));
        let (name, state) = (system.name(), after.behaviors[behavior]);
        match only {
            true => format!("Only {name} can take it, and {verb} in {state}{environment}."),
            false => format!("If {name} takes it, it {verb} in {state}{environment}."),
        }
    }

    /// A sentence on the behaviors that could take `request` but for a constraint.
    fn barred(&self, key: &[u64], request: Request) -> String {
        let problem = &self.model.problem;
        let barred = problem.behaviors.iter().enumerate().filter_map(|(at, behavior)| {
            let Err(Refusal::Constraint(index)) =
                self.model.delegate(key, request, at, &mut Vec::new())
            else {
                return None;
            };
            Some(format!("{} by {}", behavior.name(), problem.constraints[index].title(index)))
        });
        Some(list(barred))
            .filter(|text| !text.is_empty())
            .map_or(String::new(), |text| format!(" Barred: {text}."))
    }

    /// What fails at `key`, where the user needs at most one more request.
    fn ending(&self, key: &[u64]) -> String {
        let (model, problem, now) = (self.model, &self.model.problem, self.model.describe(key));
        if let Some(at) = model.unfinished_behavior(key) {
            let (name, state) = (problem.behaviors[at].name(), now.behaviors[at]);
            return format!(
                "The target is in its final state {}, but {name} is in {state}, which is not final.",
                now.target
            );
        }
        let Some(Move { request, .. }) = self.best_move(key) else {
            let stuck = model.unfinished_constraints(key).map(|at| {
                format!("{} is in {}", problem.constraints[at].title(at), now.constraints[at])
            });
            return format!(
                "No safe run from here leaves all constraints in final states: {}.",
                list(stuck)
            );
        };
        let unable = problem.behaviors.iter().enumerate().filter(|&(at, behavior)| {
            behavior.transitions.iter().any(|t| t.action == request.action)
                && (!model.alive[at] || model.successors(key, request.action, at).next().is_none())
        });
        let unable = unable.map(|(at, behavior)| match model.alive[at] {
            true => format!("{} is in {}", behavior.name(), now.behaviors[at]),
            false => format!("{} is dead", behavior.name()),
        });
        // The environment is to blame only for a guard on the action.
        let mut transitions = problem.behaviors.iter().flat_map(|behavior| &behavior.transitions);
        let is_guarded = transitions.any(|t| t.action == request.action && t.guard.is_some());
        let environment = now.environment.filter(|_| is_guarded);
        let environment = environment.map(|state| format!("the environment is in {state}"));
        let (reasons, barred) =
            (list(environment.into_iter().chain(unable)), self.barred(key, request));
        let reasons = match (reasons.is_empty(), barred.is_empty()) {
            (false, _) => format!(": {reasons}"),
            (true, true) => ": no behavior has that action".into(),
            (true, false) => String::new(),
        };
        format!(
            "The user requests {}, and nobody can serve it{reasons}.{barred}",
            self.request(key, request)
        )
    }

    /// How the branch at `key` ends, if the first able behavior takes each request.
    fn rest_of_branch(&self, key: Vec<u64>) -> String {
        let (requests, ending) = self.branch(key);
        format!("One way that this branch ends, after {} more steps:\n{ending}", requests.len())
    }

    /// The steps from `key` when the first able behavior takes each request, and what fails then.
    fn branch(&self, mut key: Vec<u64>) -> (Vec<String>, String) {
        let mut steps = Vec::new();
        while let Some(Move { request, replies }) = self.best_move(&key)
            && let Some((behavior, outcome)) = replies.into_iter().next()
        {
            let problem = &self.model.problem;
            steps.push(format!(
                "{}@{}",
                problem.actions[request.action as usize],
                problem.behaviors[behavior].name()
            ));
            key = outcome;
        }
        (steps, self.ending(&key))
    }
}

/// One branch of the defeat from the lost configuration `key`, on one line. `here` says where that is.
pub(crate) fn in_one_line(model: &Model, solution: &Solution, key: &[u64], here: &str) -> String {
    if let Solution::Counted(argument) = solution {
        return counted(model, argument).join(" ");
    }
    match (Teller { model, solution }).branch(key.to_vec()) {
        (steps, ending) if steps.is_empty() => format!("{here}: {ending}"),
        (steps, ending) => format!("After {}, for one: {ending}", list(steps.into_iter())),
    }
}

/// Why `behavior` cannot take `request` at `key`, or what can go wrong if it does. It is `None` if that is safe.
pub(crate) fn objection(
    model: &Model,
    solution: &Solution,
    key: &[u64],
    request: Request,
    behavior: usize,
) -> Option<String> {
    let (name, now) = (model.problem.behaviors[behavior].name(), model.describe(key));
    let mut outcomes = Vec::new();
    match model.delegate(key, request, behavior, &mut outcomes) {
        Ok(()) => {}
        Err(Refusal::Constraint(at)) => {
            return Some(format!(
                "{name} is barred by {}.",
                model.problem.constraints[at].title(at)
            ));
        }
        Err(Refusal::Unable) => {
            let (action, state) = (model.request_names(request).0, now.behaviors[behavior]);
            let environment =
                now.environment.map(|state| format!(", with the environment in {state}"));
            return Some(format!(
                "{name} cannot {action} in {state}{}.",
                environment.unwrap_or_default()
            ));
        }
    }
    let mut outcomes = outcomes.chunks_exact(key.len());
    let is_lost = |next: &&[u64]| matches!(solution.standing(model, next), Standing::Lost(_));
    let Some(lost) = outcomes.clone().find(is_lost) else {
        let is_safe = outcomes.all(|next| solution.is_safe(model, next));
        return (!is_safe).then(|| format!("{name} can take it, but that is not proven safe."));
    };
    let reply = Teller { model, solution }.reply(key, request, behavior, lost, false);
    Some(format!("{reply} {}", in_one_line(model, solution, lost, "Then")))
}

/// An argument by counting, in three sentences.
fn counted(model: &Model, Argument { prefix, cycle, weights, capacity }: &Argument) -> [String; 3] {
    let problem = &model.problem;
    let name = |&(action, environment): &(u32, u32)| {
        let place =
            problem.environment().map(|system| format!(" (in {})", system.state_name(environment)));
        format!("{}{}", problem.actions[action as usize], place.unwrap_or_default())
    };
    let names = |labels: &[(u32, u32)]| labels.iter().map(name).collect::<Vec<_>>().join(", ");
    let opening =
        if prefix.is_empty() { String::new() } else { format!(" {}, and then", names(prefix)) };
    let mut by_weight: BTreeMap<i64, Vec<(u32, u32)>> = BTreeMap::new();
    for (&label, &weight) in weights {
        by_weight.entry(weight).or_default().push(label);
    }
    let counts = by_weight
        .iter()
        .rev()
        .map(|(weight, labels)| format!("{weight:+} for each {}", names(labels)));
    let counts: Vec<String> = counts.collect();
    let gain: i64 = cycle.iter().filter_map(|label| weights.get(label)).sum();
    [
        format!("The user requests{opening} again and again: {}.", names(cycle)),
        format!("Count {}. Each round then adds {gain}.", counts.join("; ")),
        format!(
            "Whoever takes the requests, the behaviors may end so that they never get beyond {capacity} \
             between them, so in the end nobody can serve one."
        ),
    ]
}
