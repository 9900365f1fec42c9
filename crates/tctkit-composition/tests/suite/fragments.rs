//! Target fragments.

use fastrand::Rng;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use tctkit_composition::{Engine, Export, Imported, Loss, PlantKind, approximate, compose};
use tctkit_synthesis::{Numbering, supcon};
use tctkit_testing::budget;
use tctkit_testing::problems::{self, Features, list, moves, name};

fn states(system: &Value) -> BTreeSet<String> {
    list(&system["transitions"])
        .iter()
        .flat_map(|t| [name(&t[0]), name(&t[2])])
        .chain([name(&system["initial"])])
        .collect()
}

fn simulates(upper: &Value, lower: &Value) -> bool {
    let mut pairs: BTreeSet<_> = states(lower)
        .iter()
        .flat_map(|p| states(upper).into_iter().map(|q| (p.clone(), q)))
        .collect();
    loop {
        let before = pairs.clone();
        pairs.retain(|(p, q)| {
            let replies = moves(upper, q, "");
            moves(lower, p, "").iter().all(|(a, p)| {
                replies.iter().any(|(b, q)| a == b && before.contains(&(p.clone(), q.clone())))
            })
        });
        if pairs == before {
            return pairs.contains(&(name(&lower["initial"]), name(&upper["initial"])));
        }
    }
}

fn accepts(system: &Value, requests: &[String]) -> bool {
    let step = |set: BTreeSet<String>, action: &String| {
        set.iter()
            .flat_map(|s| moves(system, s, ""))
            .filter(|m| m.0 == *action)
            .map(|m| m.1)
            .collect()
    };
    !requests.iter().fold(BTreeSet::from([name(&system["initial"])]), step).is_empty()
}

fn realizable(problem: &Value) -> bool {
    !problems::generator(problem).0.is_empty()
}

#[test]
fn a_fragment_is_below_its_target_realizable_and_supremal() {
    let (mut exact, mut lossy) = (0, 0);
    for seed in 0..700 {
        let rng = &mut Rng::with_seed(seed);
        let features = Features { environment: false, ..Features::any(rng) };
        let features = Features { choices: features.choices && !features.constraints, ..features };
        let mut source = problems::random(rng, features);
        if !features.constraints {
            source["behavior"].as_array_mut().unwrap().pop();
        }
        let plain = !features.finals && !features.constraints;
        let Some(fragment) = approximate(&problems::parse(&source), &budget()).unwrap() else {
            assert!(!plain, "{source}");
            continue;
        };
        // The naive twins are too slow for the rare huge fragment.
        if fragment.problem.target().transitions().len() > 100 {
            assert!(compose(&fragment.problem, Engine::Auto, &budget()).unwrap().is_realizable());
            continue;
        }
        let smaller: Value = serde_json::from_str(&fragment.problem.to_json()).unwrap();
        let (target, part) = (&source["target"], &smaller["target"]);
        assert!(simulates(target, part) && realizable(&smaller), "{source}");
        assert_eq!(fragment.loss.is_none(), simulates(part, target), "{source}");
        match &fragment.loss {
            Some(Loss::Sequence(requests)) => {
                assert!(
                    accepts(target, requests)
                        && !accepts(part, requests)
                        && accepts(part, &requests[..requests.len() - 1])
                );
                lossy += 1;
            }
            Some(_) => lossy += 1,
            None => exact += 1,
        }
        if plain {
            assert_eq!(fragment.loss.is_none(), realizable(&source), "{source}");
            // Any realizable part of the target lies below the fragment.
            for _ in 0..4 {
                let mut rival = source.clone();
                rival["target"]["transitions"].as_array_mut().unwrap().retain(|_| rng.u8(..4) > 0);
                assert!(!realizable(&rival) || simulates(part, &rival["target"]), "{rival}");
            }
        }
    }
    assert!(exact > 100 && lossy > 100, "{exact} {lossy}");
}

#[test]
fn a_fragment_by_symmetry_is_equivalent_to_that_of_the_plant() {
    let mut reduced = 0;
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let features =
            Features { choices: false, environment: false, constraints: false, finals: rng.bool() };
        let mut source = problems::random(rng, features);
        problems::add_twins(rng, &mut source);
        let problem = problems::parse(&source);
        let export = Export::new(&problem, PlantKind::Maximal, &budget()).unwrap();
        let supervisor =
            supcon(export.plant(), export.spec(), Numbering::Tct, &budget()).unwrap().automaton;
        let Imported::Fragment(expected) = export.import(&supervisor, &budget()).unwrap().result
        else {
            continue;
        };
        // With no room for the plant, `approximate` has to do without it.
        let narrow = budget().with_max_states(export.plant().state_count() - 1);
        let found = match approximate(&problem, &narrow) {
            Ok(found) => found.expect("the export has a fragment"),
            Err(error) => {
                assert!(error.to_string().contains("limit"), "{error}");
                continue;
            }
        };
        let [expected, found] = [&*expected, &found].map(|fragment| {
            serde_json::from_str::<Value>(&fragment.problem.to_json()).unwrap()["target"].take()
        });
        if list(&expected["transitions"]).len() <= 100 {
            assert!(simulates(&expected, &found) && simulates(&found, &expected), "{source}");
            reduced += usize::from(!realizable(&source));
        }
    }
    assert!(reduced > 20, "{reduced}");
}

#[test]
fn a_task_that_cannot_be_finished_is_not_offered() {
    for outcomes in
        [json!([["0", "start", "1"]]), json!([["0", "start", "1"], ["0", "start", "2"]])]
    {
        let mut transitions = vec![json!(["0", "wait", "0"]), json!(["1", "finish", "1"])];
        transitions.extend_from_slice(list(&outcomes));
        let problem = json!({
            "target": {"initial": "t", "final": ["t"], "transitions": [["t", "wait", "t"], ["t", "start", "u"], ["u", "finish", "t"]]},
            "behavior": [{"name": "m", "initial": "0", "final": ["0"], "transitions": transitions}],
        });
        let fragment = approximate(&problems::parse(&problem), &budget()).unwrap().unwrap();
        assert_eq!(
            fragment.problem.target().transitions().collect::<Vec<_>>(),
            [(0, "wait", 0, None)]
        );
    }
}

#[test]
fn a_lost_choice_is_told_from_a_lost_sequence() {
    let machine = |name, then| json!({"name": name, "initial": "0", "transitions": [["0", "a", "1"], ["1", then, "2"]]});
    let problem = json!({
        "target": {"initial": "t", "transitions": [["t", "a", "u"], ["u", "b", "v"], ["u", "c", "v"]]},
        "behavior": [machine("m", "b"), machine("n", "c")],
    });
    let fragment = approximate(&problems::parse(&problem), &budget()).unwrap().unwrap();
    assert_eq!(fragment.problem.target().states(), ["t", "u", "u.2", "v"]);
    assert!(
        matches!(fragment.loss, Some(Loss::Choice { requests, commits_at: 0 }) if requests.len() == 2)
    );
}
