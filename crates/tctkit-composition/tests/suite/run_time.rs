//! The run-time controller.

use fastrand::Rng;
use serde_json::{Value, json};
use tctkit_composition::{Controller, Engine};
use tctkit_testing::budget;
use tctkit_testing::problems::{self, Features, list, name};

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
        assert_eq!(controller.is_complete(), engine != Engine::Search);
        assert!(!controller.is_complete() || offer.behaviors.iter().eq(able.keys()), "{source}");
        assert!(offer.behaviors.iter().all(|behavior| able.contains_key(behavior)), "{source}");
        let behavior = rng.choice(&offer.behaviors).expect("a safe request is offered to somebody");
        let outcome = rng.choice(&able[behavior]).unwrap();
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
        let engine = rng.choice([Engine::Explicit, Engine::Symbolic, Engine::Search]).unwrap();
        steps += play(&problems::random(rng, features), engine, rng, seed % 2 == 0);
    }
    assert!(steps > 1000, "{steps}");
}
