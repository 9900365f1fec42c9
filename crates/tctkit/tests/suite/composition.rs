//! `compose`, by both engines and through an export, against a naive fixpoint.

use crate::support::problems::{self, Features};
use crate::support::{Folder, budget, problem_text, random};
use fastrand::Rng;
use tctkit_composition::{Engine, Export, Generator, Imported, PlantKind, Problem, compose};
use tctkit_synthesis::{Numbering, minstate, supcon, supreduce};

fn json_of(generator: &Generator) -> String {
    let mut bytes = Vec::new();
    generator.write_json(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn both_engines_give_the_naive_generator_and_one_explanation() {
    let mut verdicts = [0, 0];
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let features = Features::any(rng);
        let source = problems::random(rng, features);
        let (problem, expected) = (problems::parse(&source), problems::generator(&source));
        verdicts[usize::from(expected.0.is_empty())] += 1;
        let engines =
            &[Engine::Explicit, Engine::Symbolic][..if features.constraints { 1 } else { 2 }];
        let mut explanations = Vec::new();
        for &engine in engines {
            let solved = compose(&problem, engine, &budget().with_max_nodes(100_000)).unwrap();
            let generator = solved.generator(&budget()).unwrap();
            assert_eq!(problems::contents(&generator), expected, "{engine:?} {source}");
            assert_eq!(
                json_of(&Generator::from_json(&json_of(&generator)).unwrap()),
                json_of(&generator)
            );
            assert_eq!(solved.is_realizable(), !expected.0.is_empty());
            explanations.push(solved.explain(1000).map(|tree| tree.to_string()));
        }
        assert_eq!(explanations.first(), explanations.last(), "{source}");
        if let Some(last) = explanations[0].as_deref().and_then(|tree| tree.lines().last()) {
            assert!(
                ["nobody can serve", "not final", "No safe run", "as above"]
                    .iter()
                    .any(|end| last.contains(end)),
                "{last}"
            );
            assert!(features.constraints || !last.contains("No safe run"));
        }
    }
    assert!(verdicts.iter().all(|&count| count > 150), "{verdicts:?}");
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

const NO_LOADING: &str =
    "\n[[constraint]]\nname = \"dig only\"\ninitial = \"q\"\nforbid = [\"load@excavator\"]\n";

#[test]
fn forbidding_the_excavator_to_load() {
    let folder = Folder::new();
    folder
        .write("sure.toml", problem_text("mining-deterministic") + NO_LOADING)
        .write("risky.toml", problem_text("mining") + NO_LOADING);
    assert_eq!(folder.ok("compose sure.toml --json").size(), (5, 6));
    insta::assert_snapshot!(folder.run("compose risky.toml -o cg.json").exits(1).out);
    assert!(!folder.path("cg.json").exists());
    folder
        .run("compose risky.toml --max-lines 3")
        .says("(Cut at 3 lines.)")
        .says("nobody can serve");
    folder.run("compose risky.toml --engine symbolic").fails("only the explicit engine");
}

#[test]
fn hundreds_of_behaviors_go_to_the_symbolic_engine() {
    let folder = Folder::new();
    folder
        .write("fleet.json", problems::fleet(100).to_string())
        .write("small.json", problems::fleet(2).to_string());
    assert_eq!(
        folder.ok("compose fleet.json --json").json(),
        serde_json::json!({"realizable": true, "engine": "symbolic"})
    );
    folder.run("compose fleet.json -o cg.json").fails("over the limit of 100000000");
    folder.run("compose fleet.json --engine symbolic --max-nodes 700").fails("limit of 700 nodes");
    folder
        .run("compose fleet.json --engine explicit --max-states 1000")
        .fails("over the limit of 1000");
    let answer = folder.feed("run fleet.json", r#"{"request": "dig"}"#).json();
    assert_eq!(answer["behaviors"].as_array().unwrap().len(), 100);
    // The count on BDDs is exact: the generator has 1244 states.
    folder.ok("compose small.json --engine symbolic -o cg.json --max-states 1244");
    folder
        .run("compose small.json --engine symbolic -o cg.json --max-states 1243")
        .fails("reached 1244 states");
}
