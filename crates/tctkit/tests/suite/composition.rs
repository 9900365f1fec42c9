//! `compose` and its preferences and controllers, from the command line.

use crate::support::{Folder, problem_text, problems};
use serde_json::json;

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
    folder.run("compose risky.toml --engine symbolic").exits(1).says("nobody can serve");
}

#[test]
fn hundreds_of_behaviors_go_to_the_symbolic_engine() {
    let folder = Folder::new();
    folder
        .write("fleet.json", problems::fleet(100).to_string())
        .write("small.json", problems::fleet(2).to_string());
    assert_eq!(
        folder.ok("compose fleet.json --json").json(),
        json!({"realizable": true, "engine": "symbolic"})
    );
    folder.run("compose fleet.json -o cg.json").fails("over the limit of 100000000").warns("--one");
    folder.run("export fleet.json -o out").fails("the composition plant reached");
    folder.run("compose fleet.json --engine symbolic --max-nodes 700").fails("limit of 700 nodes");
    folder
        .run("compose fleet.json --engine explicit --max-states 1000")
        .fails("over the limit of 1000");
    let answer = folder.feed("run fleet.json", r#"{"request": "dig"}"#).json();
    assert_eq!(answer["behaviors"].as_array().unwrap().len(), 100);
    // The count on diagrams is exact: the generator has 1244 states.
    folder.ok("compose small.json --engine symbolic -o cg.json --max-states 1244");
    folder
        .run("compose small.json --engine symbolic -o cg.json --max-states 1243")
        .fails("reached 1244 states");
}

#[test]
fn constraints_and_one_controller_at_scale() {
    let mut fleet = problems::fleet(100);
    let trips = [
        ["in", "GoMine@truck1", "out"],
        ["out", "unload@truck1", "in"],
        ["out", "repair@truck1", "in"],
    ];
    let turns = [["a", "load@loader7", "b"], ["b", "dig@excavator9", "a"]];
    fleet["constraint"] = json!([
        {"initial": "q", "forbid": ["load@excavator1"]},
        {"initial": "in", "final": ["in"], "transitions": trips},
        {"initial": "a", "final": ["b"], "transitions": turns},
    ]);
    let folder = Folder::new();
    folder.write("fleet.json", fleet.to_string());
    assert!(folder.ok("compose fleet.json --one -o one.json --json").size().0 < 50);
    let controller = tctkit_composition::Generator::from_json(&folder.text("one.json")).unwrap();
    problems::assert_serves_for_ever(&fleet, &controller);
}

#[test]
fn a_late_failure_is_explained_by_counting() {
    let mut fleet = problems::fleet(100);
    for machine in &mut fleet["behavior"].as_array_mut().unwrap()[..200] {
        machine["transitions"]
            .as_array_mut()
            .unwrap()
            .retain(|transition| transition[1] != "repair");
    }
    let mechanic =
        json!({"name": "mechanic", "initial": "m", "transitions": [["m", "repair", "m"]]});
    fleet["behavior"].as_array_mut().unwrap().push(mechanic);
    Folder::new()
        .write("worn.json", fleet.to_string())
        .run("compose worn.json")
        .exits(1)
        .says("again and again: GoMine, load, GoDepot, unload, repair.");
}

#[test]
fn a_controller_file_runs_and_is_compared() {
    let folder = Folder::with_problems();
    folder.ok("compose mining.toml --one -o one.json").says("one controller");
    folder.ok("compose mining.toml -o all.json");
    assert!(folder.text("one.json").contains("\"complete\": false"));
    assert!(!folder.text("all.json").contains("complete"));
    folder.ok("diff all.json all.json").says("identical");
    folder
        .run("diff one.json all.json")
        .exits(1)
        .says("witness: ")
        .says("all.json allows every run of one.json");
    folder
        .run("diff all.json mining.toml")
        .fails("all.json: it is a controller file, and the other is not");

    let lines = [
        json!({"request": "GoMine"}),
        json!({"done": "truck", "state": "a3"}),
        json!({"request": "load"}),
    ];
    let lines = lines.map(|line| line.to_string()).join("\n");
    assert_eq!(
        folder.feed("run all.json", &*lines).out,
        folder.feed("run mining.toml", &*lines).out
    );
    folder.feed("run one.json", &*lines).says(r#""complete":false,"behaviors":["truck"]"#);
    folder.feed("run one.json", r#"{"die": "truck"}"#).says("run the problem in place of");
    folder.feed("run mining.toml --engine search", &*lines).says(r#""complete":false"#);
}

#[test]
fn the_kept_preferences_hold_in_export_import_and_run() {
    let folder = Folder::with("stored/preferences-v1");
    let report = folder.ok("compose mining.toml --json -o native.json").json();
    assert_eq!((&report["kept"], &report["dropped"]), (&json!(["by hand"]), &json!(["dig only"])));
    folder.ok("compose mining.toml").says("dropped: \"dig only\". After ");
    folder.ok("export mining.toml -o out").says("kept: \"by hand\"");
    folder.ok("supcon out/PLANT.DES out/SPEC.DES -o out/SUP.DES");
    folder.ok("import out out/SUP.DES -o imported.json");
    assert_eq!(folder.text("imported.json"), folder.text("native.json"));

    for file in ["mining.toml", "one.json"] {
        folder
            .feed(&format!("run {file}"), r#"{"request": "dig"}"#)
            .says(r#""behaviors":["spade"]"#);
    }
    let nameless = problem_text("mining") + "[[preference]]\ninitial = \"q\"\n";
    folder.write("p.toml", nameless).run("compose p.toml").fails("`name`");
}
