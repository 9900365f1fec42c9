//! Fragments under an environment, and fragments that are not the largest.

use fastrand::Rng;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};
use tctkit_composition::{Engine, Fragment, Loss, approximate, approximate_in_part, compose};
use tctkit_testing::budget;
use tctkit_testing::problems::{self, Features, list, moves, name};

type Names = BTreeSet<String>;

/// Where the environment may go. Without one, its state is the empty name.
fn outcomes(problem: &Value, state: &str, action: &str) -> Names {
    if problem["environment"].is_null() {
        return [String::new()].into();
    }
    let all = moves(&problem["environment"], state, "");
    all.into_iter().filter(|(own, _)| own == action).map(|(_, to)| to).collect()
}

fn first(problem: &Value) -> String {
    problem["environment"]["initial"].as_str().unwrap_or_default().into()
}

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

/// The set construction with every choice, for a problem without final states or constraints.
fn naive_fragment(problem: &Value) -> Option<Value> {
    const MOST: usize = 60;
    let behaviors = list(&problem["behavior"]);
    let start = Vec::from_iter(behaviors.iter().map(|one| name(&one["initial"])));
    let mut states =
        vec![(name(&problem["target"]["initial"]), BTreeSet::from([(first(problem), start)]))];
    let (mut transitions, mut done) = (Vec::new(), 0);
    while let Some((target, set)) = states.get(done).cloned() {
        for e in Names::from_iter(set.iter().map(|(e, _)| e.clone())) {
            for (action, to) in moves(&problem["target"], &target, &e) {
                let after = outcomes(problem, &e, &action);
                let mut choices = BTreeSet::from_iter((!after.is_empty()).then(BTreeSet::new));
                for (_, now) in set.iter().filter(|(own, _)| *own == e) {
                    let mut grown = BTreeSet::new();
                    for (at, behavior) in behaviors.iter().enumerate() {
                        let mut added = BTreeSet::new();
                        for (_, state) in
                            moves(behavior, &now[at], &e).into_iter().filter(|m| m.0 == action)
                        {
                            let mut next = now.clone();
                            next[at] = state;
                            added.extend(after.iter().map(|e| (e.clone(), next.clone())));
                        }
                        grown.extend(
                            choices
                                .iter()
                                .filter(|_| !added.is_empty())
                                .map(|choice| choice | &added),
                        );
                    }
                    choices = Some(grown).filter(|grown| grown.len() <= MOST)?;
                }
                for next in choices.into_iter().map(|set| (to.clone(), set)) {
                    let at = states.iter().position(|known| *known == next).unwrap_or(states.len());
                    states.extend((at == states.len()).then_some(next));
                    transitions.push(json!([done.to_string(), action, at.to_string(), [e]]));
                }
            }
        }
        done += 1;
        (states.len() <= MOST).then_some(())?;
    }
    Some(json!({"initial": "0", "transitions": transitions}))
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
    let (mut compared, mut lossy) = (0, 0);
    for seed in 0..500 {
        let (source, features) = problem(seed, true);
        let is_plain = !features.finals && !features.constraints;
        let naive = naive_fragment(&source);
        if naive.is_none() {
            continue;
        }
        let Ok(Some(fragment)) = approximate(&problems::parse(&source), &budget()) else {
            assert!(!is_plain, "{source}");
            continue;
        };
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
        if let Some(naive) = naive.filter(|_| is_plain) {
            assert!(
                simulates(&source, &naive, &part) && simulates(&source, &part, &naive),
                "{source}"
            );
            compared += 1;
            lossy += usize::from(fragment.loss.is_some());
        }
    }
    assert!(compared > 60 && lossy > 30, "{compared} {lossy}");
}

#[test]
fn a_partial_fragment_is_sound_and_has_every_sequence_up_to_its_depth() {
    const ROOM: usize = 4;
    let mut deep = 0;
    for seed in 0..400 {
        let (source, features) = problem(seed, seed % 2 == 0);
        if features.constraints || naive_fragment(&source).is_none() {
            continue;
        }
        let problem = problems::parse(&source);
        let Ok(Some(part)) = approximate_in_part(&problem, ROOM, &budget()) else {
            assert!(features.finals, "{source}");
            continue;
        };
        assert_sound(&source, &part);
        let best = target_of(&approximate(&problem, &budget()).unwrap().unwrap());
        for length in 1..=part.depth.unwrap_or(ROOM) {
            let ours = sequences(&source, &target_of(&part), length);
            assert!(sequences(&source, &best, length).is_subset(&ours), "{source}");
        }
        deep += usize::from(part.depth == Some(ROOM));
    }
    assert!(deep > 30, "{deep}");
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
