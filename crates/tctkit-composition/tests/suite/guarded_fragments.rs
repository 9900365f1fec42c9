//! Fragments under an environment, and fragments that are not the largest.

use crate::naive_fragment::{Twin, first, naive_fragment, outcomes, reachable};
use fastrand::Rng;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};
use tctkit_composition::{Engine, Fragment, Loss, approximate, approximate_in_part, compose};
use tctkit_testing::budget;
use tctkit_testing::problems::{self, Features, list, moves, name};

/// The matching transition is chosen before the environment moves.
fn simulates(problem: &Value, upper: &Value, lower: &Value) -> bool {
    let start = (name(&lower["initial"]), name(&upper["initial"]), first(problem));
    let (mut demands, mut work) = (BTreeMap::new(), vec![start.clone()]);
    while let Some(triple) = work.pop() {
        let (p, q, e) = &triple;
        if demands.contains_key(&triple) {
            continue;
        }
        let mut own = Vec::new();
        for (action, p) in moves(lower, p, e) {
            let after = outcomes(problem, e, &action);
            let replies = moves(upper, q, e).into_iter().filter(|reply| reply.0 == action);
            let replies = Vec::from_iter(replies.map(|(_, q)| {
                Vec::from_iter(after.iter().map(|e| (p.clone(), q.clone(), e.clone())))
            }));
            work.extend(replies.concat());
            own.extend((!after.is_empty()).then_some(replies));
        }
        demands.insert(triple, own);
    }
    loop {
        let good = BTreeSet::from_iter(demands.keys().cloned());
        let holds = |reply: &Vec<_>| reply.iter().all(|next| good.contains(next));
        demands.retain(|_, own| own.iter().all(|replies| replies.iter().any(holds)));
        if demands.len() == good.len() {
            return good.contains(&start);
        }
    }
}

fn target_of(fragment: &Fragment) -> Value {
    serde_json::from_str::<Value>(&fragment.problem.to_json()).unwrap()["target"].take()
}

fn assert_sound(source: &Value, fragment: &Fragment) {
    assert!(
        compose(&fragment.problem, Engine::Explicit, &budget()).unwrap().is_realizable(),
        "{source}"
    );
    assert!(simulates(source, &source["target"], &target_of(fragment)), "{source}");
}

/// A fragment's state is named after the target's state that it stands for.
fn assert_tasks_can_be_finished(source: &Value, part: &Value) {
    let reaches_a_final_state = |target: &Value, start: &str, environment: &str| {
        let pairs = reachable(source, target, start, environment);
        pairs.iter().any(|(state, _)| list(&target["final"]).iter().any(|one| one == state))
    };
    let is_between_tasks = |(state, environment): &(String, String)| {
        let original = state.split('.').next().unwrap();
        problems::is_final(source, original)
            || !reaches_a_final_state(&source["target"], original, environment)
    };
    for (state, environment) in reachable(source, part, &name(&part["initial"]), &first(source)) {
        let onward = reachable(source, part, &state, &environment);
        assert!(onward.iter().any(is_between_tasks), "{source}");
    }
}

/// The sequences of (environment, action) pairs of this length.
fn sequences(problem: &Value, target: &Value, length: usize) -> BTreeSet<Vec<(String, String)>> {
    let mut runs = BTreeSet::from([(Vec::new(), name(&target["initial"]), first(problem))]);
    for _ in 0..length {
        for (run, state, e) in std::mem::take(&mut runs) {
            for (action, to) in moves(target, &state, &e) {
                let longer = [&run[..], &[(e.clone(), action.clone())]].concat();
                runs.extend(
                    outcomes(problem, &e, &action)
                        .into_iter()
                        .map(|e| (longer.clone(), to.clone(), e)),
                );
            }
        }
    }
    runs.into_iter().map(|(run, ..)| run).collect()
}

fn problem(seed: u64, environment: bool) -> (Value, Features) {
    let rng = &mut Rng::with_seed(seed);
    let any = Features::any(rng);
    let features = Features { environment, constraints: any.constraints && !any.choices, ..any };
    let mut source = problems::random(rng, features);
    if !features.constraints {
        source["behavior"].as_array_mut().unwrap().pop();
    }
    (source, features)
}

#[test]
fn a_guarded_fragment_is_equivalent_to_the_naive_one() {
    let (mut lossy, mut with_tasks, mut with_goals, mut none) = (0, 0, 0, 0);
    for seed in 0..1500 {
        let (source, features) = problem(seed, true);
        let found = || approximate(&problems::parse(&source), &budget()).unwrap();
        let naive = match naive_fragment(&source) {
            Twin::TooLarge => continue,
            Twin::Nothing => {
                assert!(found().is_none(), "{source}");
                none += 1;
                continue;
            }
            Twin::Target(naive) => naive,
        };
        let fragment = found().unwrap_or_else(|| panic!("no fragment of {source}"));
        assert_sound(&source, &fragment);
        let part = target_of(&fragment);
        assert_eq!(
            fragment.loss.is_none(),
            simulates(&source, &part, &source["target"]),
            "{source}"
        );
        if let Some(Loss::Sequence(requests)) = &fragment.loss {
            let lost = Vec::from_iter(fragment.lost_under.iter().cloned().zip(requests.clone()));
            let has = |target| sequences(&source, target, lost.len()).contains(&lost);
            assert!(has(&source["target"]) && !has(&part), "{source}");
        }
        assert!(simulates(&source, &naive, &part) && simulates(&source, &part, &naive), "{source}");
        if fragment.loss.is_some() {
            let has_goal = |constraint: &Value| !constraint["final"].is_null();
            lossy += 1;
            with_tasks += usize::from(features.finals);
            with_goals += usize::from(list(&source["constraint"]).iter().any(has_goal));
        }
    }
    let seen = [lossy, with_tasks, with_goals, none];
    assert!(seen.iter().all(|&count| count > 20), "{seen:?}");
}

#[test]
fn a_partial_fragment_is_sound_and_has_every_sequence_up_to_its_depth() {
    const ROOM: usize = 4;
    let (mut deep, mut deep_with_tasks) = (0, 0);
    for seed in 0..2000 {
        let (source, features) = problem(seed, seed % 2 == 0);
        let is_by_plant = features.constraints && !features.environment;
        if is_by_plant || matches!(naive_fragment(&source), Twin::TooLarge) {
            continue;
        }
        let problem = problems::parse(&source);
        let Ok(Some(part)) = approximate_in_part(&problem, ROOM, &budget()) else {
            assert!(features.finals || features.constraints, "{source}");
            continue;
        };
        assert_sound(&source, &part);
        assert_tasks_can_be_finished(&source, &target_of(&part));
        let best = target_of(&approximate(&problem, &budget()).unwrap().unwrap());
        for length in 1..=part.depth.unwrap_or(ROOM) {
            let ours = sequences(&source, &target_of(&part), length);
            assert!(sequences(&source, &best, length).is_subset(&ours), "{source}");
        }
        if part.depth == Some(ROOM) {
            deep += 1;
            deep_with_tasks += usize::from(features.finals);
        }
        // Where nothing is left to chance, a sequence can be finished or is proven not to.
        let is_certain = !features.environment && !features.choices;
        let is_short = part.depth.is_some_and(|depth| depth < ROOM);
        if is_certain && is_short {
            assert!(sequences(&source, &best, part.depth.unwrap()).is_empty(), "{source}");
        }
    }
    assert!(deep > 100 && deep_with_tasks > 30, "{deep} {deep_with_tasks}");
}

#[test]
fn a_task_longer_than_the_core_is_finished_by_a_chain() {
    let part = |length: usize| {
        let line =
            Vec::from_iter((0..length).map(|n| json!([n.to_string(), "go", (n + 1).to_string()])));
        let end = length.to_string();
        let mut wishes = line.clone();
        wishes.push(json!([end, "fly", end]));
        let problem = json!({
            "target": {"initial": "0", "final": [end], "transitions": wishes},
            "behavior": [{"name": "m", "initial": "0", "transitions": line}],
        });
        approximate_in_part(&problems::parse(&problem), 4, &budget())
    };
    assert_eq!(list(&target_of(&part(1000).unwrap().unwrap())["transitions"]).len(), 1000);
    assert!(matches!(part(1001), Err(tctkit_composition::Error::SetLimit { .. })));
}

#[test]
fn a_task_that_the_environment_can_spoil_is_not_offered() {
    let problem = json!({
        "target": {"initial": "t", "final": ["t"], "transitions": [["t", "start", "u"], ["u", "finish", "t"], ["t", "wait", "t"]]},
        "environment": {"initial": "dry", "transitions": [
            ["dry", "start", "dry"], ["dry", "finish", "dry"], ["dry", "wait", "damp"],
            ["damp", "start", "dry"], ["damp", "start", "wet"], ["wet", "finish", "dry"]]},
        "behavior": [{"name": "m", "initial": "0", "transitions": [["0", "start", "0"], ["0", "wait", "0"], ["0", "finish", "0", ["dry"]]]}],
    });
    let fragment = approximate(&problems::parse(&problem), &budget()).unwrap().unwrap();
    assert_eq!(fragment.loss, Some(Loss::Sequence(vec!["wait".into(), "start".into()])));
    assert_eq!(fragment.lost_under, ["dry", "damp"]);
}
