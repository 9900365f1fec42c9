//! `compose`, by every engine and through an export, against a naive fixpoint.

use fastrand::Rng;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use tctkit_composition::{Engine, Export, Generator, Imported, PlantKind, Problem, compose};
use tctkit_synthesis::{Numbering, minstate, supcon, supreduce};
use tctkit_testing::problems::{self, Features};
use tctkit_testing::{budget, random};

fn json_of(generator: &Generator) -> String {
    let mut bytes = Vec::new();
    generator.write_json(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn every_engine_gives_the_naive_generator_and_a_sound_controller() {
    let mut verdicts = [0, 0];
    for seed in 0..900 {
        let rng = &mut Rng::with_seed(seed);
        let features = Features::any(rng);
        let mut source = problems::random(rng, features);
        if seed % 4 == 0 && !features.environment {
            problems::add_twins(rng, &mut source);
        }
        let (problem, expected) = (problems::parse(&source), problems::generator(&source));
        verdicts[usize::from(expected.0.is_empty())] += 1;
        let mut explanations = Vec::new();
        for engine in [Engine::Explicit, Engine::Symbolic, Engine::Search] {
            let solved = compose(&problem, engine, &budget()).unwrap();
            assert_eq!(
                (solved.engine(), solved.is_realizable()),
                (engine, !expected.0.is_empty()),
                "{source}"
            );
            let generator = solved.generator(&budget()).unwrap();
            assert_eq!(problems::contents(&generator), expected, "{engine:?} {source}");
            let one = solved.one_controller(&budget()).unwrap();
            if solved.is_realizable() {
                problems::assert_serves_for_ever(&source, &one);
            }
            for file in [&generator, &one] {
                assert_eq!(json_of(&Generator::from_json(&json_of(file)).unwrap()), json_of(file));
            }
            explanations.extend(solved.explain(1000).map(|tree| tree.to_string()));
        }
        assert!(features.constraints || explanations.first() == explanations.get(1), "{source}");
        for last in explanations.iter().filter_map(|tree| tree.lines().last()) {
            let endings = ["nobody can serve", "not final", "No safe run", "as above"];
            assert!(endings.iter().any(|end| last.contains(end)), "{last}");
            assert!(features.constraints || !last.contains("No safe run"), "{source}");
        }
    }
    assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
}

#[test]
fn preferences_are_a_naive_loop_over_constraints() {
    let mut outcomes = BTreeSet::new();
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let features = Features { constraints: true, ..Features::any(rng) };
        let mut source = problems::random(rng, features);
        let mut wishes = source["constraint"].take();
        source["constraint"] = json!([]);
        let mut naive = source.clone();
        let (mut kept, mut dropped) = (Vec::new(), Vec::new());
        for (wish, name) in wishes.as_array_mut().unwrap().iter_mut().zip(["first", "second"]) {
            wish["name"] = json!(name);
            let mut stricter: Value = naive.clone();
            stricter["constraint"].as_array_mut().unwrap().push(wish.clone());
            if problems::generator(&stricter).0.is_empty() {
                dropped.push(name);
            } else {
                kept.push(name);
                naive = stricter;
            }
        }
        source["preference"] = wishes;

        let problem = Problem::parse(&problems::parse(&source).to_toml()).unwrap();
        let engine = [Engine::Explicit, Engine::Symbolic, Engine::Search][seed as usize % 3];
        let solved = compose(&problem, engine, &budget()).unwrap();
        let found = solved.preferences();
        assert_eq!(found.kept, kept, "{source}");
        assert!(found.dropped.iter().map(|(name, _)| name).eq(&dropped), "{source}");
        assert!(found.dropped.iter().all(|(_, reason)| reason.lines().count() == 1));
        assert_eq!(
            problems::contents(&solved.generator(&budget()).unwrap()),
            problems::generator(&naive)
        );
        outcomes.insert(kept);
    }
    assert_eq!(outcomes.len(), 4, "{outcomes:?}");
}

#[test]
fn any_form_of_the_exports_supervisor_imports_to_the_same_file() {
    let mut realizable = 0;
    for seed in 0..250 {
        let rng = &mut Rng::with_seed(seed);
        let features = Features::any(rng);
        let problem = problems::parse(&problems::random(rng, features));
        let native =
            compose(&problem, Engine::Explicit, &budget()).unwrap().generator(&budget()).unwrap();
        let export = Export::new(&problem, PlantKind::Composition, &budget()).unwrap();
        let (stored, kind) = Export::read_manifest(&export.manifest()).unwrap();
        let again =
            Export::new(&Problem::parse(&stored.to_toml()).unwrap(), kind, &budget()).unwrap();
        assert_eq!((again.plant(), again.spec()), (export.plant(), export.spec()));
        let supervisor =
            supcon(export.plant(), export.spec(), Numbering::Tct, &budget()).unwrap().automaton;
        let mut forms = vec![random::renumbered(&supervisor, rng), minstate(&supervisor).unwrap()];
        if supervisor.state_count() < 150 {
            forms.push(supreduce(export.plant(), &supervisor, &budget()).unwrap().automaton);
        }
        for form in forms {
            match again.import(&form, &budget()).unwrap().result {
                Imported::Generator(generator) => {
                    assert_eq!(json_of(&generator), json_of(&native), "seed {seed}")
                }
                _ => assert_eq!(native.state_count(), 0, "seed {seed}"),
            }
        }
        realizable += usize::from(native.state_count() > 0);
    }
    assert!(realizable > 60, "{realizable}");
}
