//! Costs and chances. The values themselves are compared with Storm's in the tests of the Python package.

use fastrand::Rng;
use serde_json::{Value, json};
use tctkit_composition::{Controller, Engine, Generator, Problem, approximate, compose};
use tctkit_testing::budget;
use tctkit_testing::problems::{self, Features, list, name};

const DISCOUNT: f64 = 0.5;

/// One of the transitions of `system` from `state` that are `wanted`, drawn by their chances.
fn draw<'a>(
    rng: &mut Rng,
    system: &'a Value,
    (state, environment): (&str, &str),
    wanted: impl Fn(&Value) -> bool,
) -> Option<&'a Value> {
    let exists =
        |row: &Value| row["guard"].is_null() || list(&row["guard"]).contains(&json!(environment));
    let rows = list(&system["transitions"]).iter();
    let rows = rows.filter(|row| row["from"] == state && exists(row) && wanted(row));
    let lots =
        rows.flat_map(|row| std::iter::repeat_n(row, row["chance"].as_u64().unwrap() as usize));
    rng.choice(Vec::from_iter(lots))
}

/// One run on sampled outcomes: its discounted cost and served requests, and whether it failed.
fn sample(rng: &mut Rng, source: &Value, mut controller: Controller) -> ([f64; 2], bool) {
    let (mut cost, mut served) = (0.0, 0.0);
    for weight in (0..14).map(|step| DISCOUNT.powi(step)) {
        let (target, environment, states, _) = problems::state(&controller.configuration());
        let weather = |rng: &mut Rng, action: &Value| {
            let same = |row: &Value| row["action"] == *action;
            draw(rng, &source["environment"], (&environment, ""), same).map(|row| name(&row["to"]))
        };
        let is_possible = |row: &Value| {
            environment.is_empty() || weather(&mut Rng::with_seed(0), &row["action"]).is_some()
        };
        let Some(asked) = draw(rng, &source["target"], (&target, &environment), is_possible) else {
            break;
        };
        let offer = controller.request(&name(&asked["action"]), asked["to"].as_str()).unwrap();
        let Some(behavior) = offer.behaviors.first() else { return ([cost, served], true) };
        let at: usize = behavior[1..].parse().unwrap();
        let same = |row: &Value| row["action"] == asked["action"];
        let outcome =
            draw(rng, &source["behavior"][at], (&states[at], &environment), same).unwrap();
        controller
            .done(behavior, outcome["to"].as_str(), weather(rng, &asked["action"]).as_deref())
            .unwrap();
        cost += weight * outcome["cost"].as_f64().unwrap();
        if !problems::keeps_final_states(source, &problems::state(&controller.configuration())) {
            return ([cost, served], true);
        }
        served += weight;
    }
    ([cost, served], false)
}

#[test]
fn the_written_controller_costs_what_was_expected_and_a_safe_one_never_fails() {
    const RUNS: usize = 400;
    let mut kinds = [0, 0];
    for seed in 0..80 {
        let rng = &mut Rng::with_seed(seed);
        let features = Features::any(rng);
        let plain = problems::random(rng, features);
        let source = problems::with_costs(rng, &plain);
        let solved = compose(&problems::parse(&source), Engine::Auto, &budget()).unwrap();
        let best = solved.best(DISCOUNT, &budget()).unwrap();
        let mut file = Vec::new();
        best.controller(&budget()).unwrap().write_json(&mut file).unwrap();
        let file = Generator::from_json(std::str::from_utf8(&file).unwrap()).unwrap();
        assert_eq!(file.can_fail(), !solved.is_realizable(), "{source}");
        kinds[usize::from(solved.is_realizable())] += 1;

        let controller = Controller::from_generator(file).unwrap();
        let runs = Vec::from_iter((0..RUNS).map(|_| sample(rng, &source, controller.clone())));
        assert!(!solved.is_realizable() || runs.iter().all(|(_, failed)| !failed), "{source}");
        for (at, expected) in
            [best.expectation().cost, best.expectation().served].into_iter().enumerate()
        {
            let errors = runs.iter().map(|(values, _)| values[at] - expected);
            let deviation = errors.clone().map(|error| error * error).sum::<f64>().sqrt();
            // Five standard errors, and a little for the steps that a run leaves out.
            let allowed = 5.0 * deviation + 0.01 * RUNS as f64;
            assert!(errors.sum::<f64>().abs() <= allowed, "seed {seed}: {expected} in {source}");
        }
    }
    assert!(kinds.iter().all(|&count| count > 10), "{kinds:?}");
}

#[test]
fn costs_survive_writing_and_change_nothing_else() {
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let features = Features { constraints: false, ..Features::any(rng) };
        let mut plain = problems::random(rng, features);
        let weighed = problems::parse(&problems::with_costs(rng, &plain));
        assert_eq!(Problem::parse(&weighed.to_toml()).unwrap().to_json(), weighed.to_json());
        let mut twin = plain["behavior"][1].clone();
        twin["name"] = json!("m3");
        plain["behavior"].as_array_mut().unwrap().push(twin);
        let generator =
            compose(&weighed, Engine::Auto, &budget()).unwrap().generator(&budget()).unwrap();
        assert_eq!(problems::contents(&generator), problems::generator(&plain), "{plain}");
        if let Some(fragment) = approximate(&weighed, &budget()).unwrap() {
            let behaviors = |problem: &Problem| {
                serde_json::from_str::<Value>(&problem.to_json()).unwrap()["behavior"].clone()
            };
            assert_eq!(behaviors(&fragment.problem), behaviors(&weighed));
        }
    }
}

#[test]
#[ignore = "needs the published factories, whose file TCTKIT_FACTORIES names"]
fn the_published_factories_have_their_values() {
    let text = std::fs::read_to_string(std::env::var("TCTKIT_FACTORIES").unwrap()).unwrap();
    assert_eq!(text.lines().count(), 12);
    for line in text.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let solved = compose(&problems::parse(&case["problem"]), Engine::Auto, &budget()).unwrap();
        let found = solved.best(0.9, &budget()).unwrap().expectation();
        for (key, value) in [("cost", found.cost), ("served", found.served)] {
            assert!(
                (value - case[key].as_f64().unwrap()).abs() < 1e-6,
                "{}: {key} {value}",
                case["name"]
            );
        }
    }
}

#[test]
fn a_star_is_spelled_out_except_in_the_export_of_an_earlier_release() {
    let system = |rows: Value| json!({"initial": "s", "transitions": rows});
    let problem = json!({
        "target": system(json!([["s", "a", "s"], ["s", "b", "s"]])),
        "environment": system(json!([["s", "a", "s"], ["s", "*", "t"]])),
        "behavior": [],
    });
    let actions = |problem: &Problem| {
        String::from_iter(
            problem.environment().unwrap().transitions().map(|(_, action, ..)| action),
        )
    };
    assert_eq!(actions(&problems::parse(&problem)), "ab");
    let manifest = json!({"format": "tctkit-composition", "version": 1, "plant": "composition", "problem": problem});
    let (stored, _) = tctkit_composition::Export::read_manifest(&manifest.to_string()).unwrap();
    assert_eq!(actions(&stored), "a*");
}
