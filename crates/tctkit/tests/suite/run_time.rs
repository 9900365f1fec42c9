//! The run-time controller.

use crate::support::problems::{self, Features, list, name};
use crate::support::{Folder, budget};
use fastrand::Rng;
use serde_json::{Value, json};
use tctkit_composition::{Controller, Engine};

/// Plays at random. Every answer must be the naive one, after any failures.
fn play(source: &Value, engine: Engine, rng: &mut Rng, failures: bool) -> usize {
    let mut controller =
        Controller::new(&problems::parse(source), engine, &budget().with_max_nodes(100_000))
            .unwrap();
    let (mut living, mut steps) = (source.clone(), 0);
    let mut safe = problems::solve(&living, &problems::initial(source));
    for _ in 0..15 {
        if failures && rng.u8(..3) == 0 {
            let at = rng.usize(..3);
            let (behavior, original) = (format!("m{at}"), &source["behavior"][at]);
            let state = name(&rng.choice(list(&original["transitions"])).unwrap()[2]);
            if living["behavior"][at] != *original {
                controller.revive(&behavior, Some(&state)).unwrap();
                living["behavior"][at] = original.clone();
            } else if rng.bool() {
                controller.jump(&behavior, &state).unwrap();
            } else {
                controller.die(&behavior).unwrap();
                living["behavior"][at] = json!({"name": behavior});
            }
            safe = problems::solve(&living, &problems::state(&controller.configuration()));
        }
        let now = safe.get(&problems::state(&controller.configuration()));
        assert_eq!(controller.is_safe(), now.is_some(), "{source}");
        assert!(failures || steps == 0 || now.is_some(), "stuck in {source}");
        let Some(((action, to), able)) = now.and_then(|options| rng.choice(options)) else {
            continue;
        };
        let offer = controller.request(action, Some(to)).unwrap();
        assert!(offer.behaviors.iter().eq(able.keys()), "{source}");
        let (behavior, outcomes) = rng.choice(able).unwrap();
        let outcome = rng.choice(outcomes).unwrap();
        let environment = Some(outcome.1.as_str()).filter(|state| !state.is_empty());
        controller
            .done(behavior, Some(&outcome.2[behavior[1..].parse::<usize>().unwrap()]), environment)
            .unwrap();
        assert_eq!(problems::state(&controller.configuration()), *outcome);
        steps += 1;
    }
    steps
}

#[test]
fn random_play_gets_the_naive_answers_and_never_sticks() {
    let mut steps = 0;
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let features = Features::any(rng);
        let engine =
            if features.constraints || rng.bool() { Engine::Explicit } else { Engine::Symbolic };
        steps += play(&problems::random(rng, features), engine, rng, seed % 2 == 0);
    }
    assert!(steps > 1000, "{steps}");
}

#[test]
fn an_illegal_line_gets_an_error_and_changes_nothing() {
    let illegal = [
        r#"{"request": "fly"}"#,
        r#"{"request": "load"}"#,
        r#"{"done": "loader"}"#,
        r#"{"done": "truck"}"#,
        r#"{"done": "truck", "state": "a2"}"#,
        r#"{"done": "truck", "state": "a1", "environment": "e"}"#,
        r#"{"jump": "truk", "state": "a1"}"#,
        r#"{"jump": "truck", "state": "a9"}"#,
        r#"{"return": "truck"}"#,
        r#"{"unfreeze": "truck"}"#,
        r#"{"die": "truck", "freeze": "loader"}"#,
        r#"{"reqest": "dig"}"#,
        r#"["dig"]"#,
        "dig",
    ];
    let legal =
        [r#"{"request": "GoMine"}"#, r#"{"status": true}"#, r#"{"done": "truck", "state": "a3"}"#];
    let folder = Folder::with("problems");
    let clean = folder.feed("run mining.toml", legal.join("\n")).exits(0).out;
    let noisy = folder
        .feed("run mining.toml", [&legal[..1], &illegal, &legal[1..]].concat().join("\r\n"))
        .exits(0)
        .out;
    let (errors, answers): (Vec<&str>, Vec<&str>) =
        noisy.lines().partition(|line| line.starts_with(r#"{"ok":false,"error":"#));
    assert_eq!((errors.len(), answers), (illegal.len(), clean.lines().collect()));
    assert!(errors[6].contains("the nearest is `truck`"));
}

#[test]
fn a_frozen_behavior_is_waited_for() {
    let lines = [
        json!({"freeze": "excavator"}),
        json!({"request": "dig"}),
        json!({"done": "excavator"}),
        json!({"unfreeze": "excavator"}),
    ];
    let run = Folder::with("problems")
        .feed("run mining.toml", lines.map(|line| line.to_string()).join("\n"));
    let answers: Vec<Value> =
        run.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(
        answers[1],
        json!({"ok": true, "safe": true, "behaviors": [], "frozen": ["excavator"], "wait": true})
    );
    assert_eq!(answers[2]["error"], "`excavator` is frozen");
    assert_eq!(answers[3]["behaviors"], json!(["excavator"]));
}
