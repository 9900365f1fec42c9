//! `export --components`, and what a composition says of itself.

use crate::support::problems::{self, Features};
use crate::support::{Folder, oracle};
use fastrand::Rng;
use serde_json::json;

fn assert_imports(folder: &Folder, export: &str, supervisor: &str, problem: &str) {
    folder.ok(&format!("import {export} {supervisor} -o imported.json"));
    folder.ok(&format!("compose {problem} -o direct.json"));
    folder.ok("diff imported.json direct.json");
}

#[test]
fn every_form_of_the_network_gives_the_papers_supervisor() {
    let folder = Folder::new();
    folder.write("p.toml", folder.ok("example mining").out);
    folder.ok("export p.toml -o mine --components");
    folder.ok("make mine/SCRIPT.TXT -o mine");
    assert_eq!(folder.load("mine/SUP.DES").state_count(), 66);
    assert_imports(&folder, "mine", "mine/SUP.DES", "p.toml");
    for model in ["model.cif", "model.xml"] {
        for supervisor in ["S.cif", "S.xml", "S.gen"] {
            assert_eq!(
                folder.ok(&format!("supcon mine/{model} -o {supervisor} --json")).size().0,
                66
            );
            assert_imports(&folder, "mine", supervisor, "p.toml");
        }
    }
    folder.run("import mine mine/PLANT.DES").fails("blocking");
}

#[test]
fn a_supervisor_that_is_saved_with_its_plants_is_known_by_its_content() {
    let folder = Folder::new();
    folder.write("p.toml", folder.ok("example mining").out);
    folder.ok("export p.toml -o mine --components");
    folder.ok("supcon mine/model.cif -o S.cif");
    folder.write("guards.txt", folder.text("S.cif"));
    assert_imports(&folder, "mine", "guards.txt", "p.toml");

    // Supremica adds its supervisor to the project that it was given.
    folder.ok("supcon mine/model.xml -o S.xml");
    let saved = folder.text("S.xml");
    let supervisor = &saved[saved.find("<Automaton ").unwrap()..];
    folder.write("all.xml", folder.text("mine/model.xml").replace("</Automata>", supervisor));
    assert_imports(&folder, "mine", "all.xml", "p.toml");
    folder.ok("supcon mine/model.xml --guards G.json");
    folder.run("import mine G.json").fails("SUP.cif");
    folder.run("import mine mine/model.xml").fails("blocking");
}

#[test]
fn a_plant_beyond_the_limit_points_to_the_components() {
    let folder = Folder::new();
    folder.write("p.json", problems::fleet(100).to_string());
    folder.run("export p.json -o listed --max-states 1000").fails("--components");
    assert_eq!(folder.ok("export p.json -o parts --components --json").json()["components"], 302);
    folder.run("import parts parts/TARGET.DES").fails("the composition plant");
}

#[test]
fn the_stored_export_of_components_imports() {
    let folder = Folder::with("stored/components-v1");
    assert_imports(&folder, ".", "SUP.DES", "problem.toml");
}

#[test]
#[ignore = "needs PiTCT"]
fn live_pitct_solves_the_components_to_the_naive_generator() {
    let mut realizable = 0;
    let (all, mut jobs, mut sources) = (Folder::new(), Vec::new(), Vec::new());
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let features = Features::any(rng);
        let source = problems::random(rng, features);
        all.write("p.json", source.to_string());
        all.ok(&format!("export p.json -o e{seed} --components --format pitct"));
        for file in all.list(&format!("e{seed}")).iter().filter(|file| file.ends_with(".DES")) {
            all.write(&format!("E{seed}{file}"), all.bytes(&format!("e{seed}/{file}")));
        }
        for line in all.text(&format!("e{seed}/SCRIPT.TXT")).lines() {
            let mut words = line.split([' ', '=', '(', ',', ')']).filter(|word| !word.is_empty());
            let (result, procedure) = (words.next().unwrap(), words.next().unwrap());
            let names = [result].into_iter().chain(words).map(|name| format!("E{seed}{name}"));
            jobs.push(json!(Vec::from_iter([procedure.to_lowercase()].into_iter().chain(names))));
        }
        sources.push(source);
    }
    oracle::ask("pitct", &all, &jobs);
    for (seed, source) in sources.iter().enumerate() {
        let run = all.run(&format!("import e{seed} E{seed}SUP.DES -o c.json"));
        let expected = problems::generator(source);
        assert!(!run.err.contains("supremal"), "{source}");
        if expected.0.is_empty() {
            run.exits(1);
            continue;
        }
        run.exits(0);
        let found = tctkit_composition::Generator::from_json(&all.text("c.json")).unwrap();
        assert_eq!(problems::contents(&found), expected, "{source}");
        realizable += 1;
    }
    assert!(realizable > 10, "{realizable}");
}

#[test]
fn preferences_are_chosen_anew_after_a_death_and_a_return() {
    let folder = Folder::with("faults/preference-after-failure");
    let lines = [json!({"die": "main"}), json!({"request": "work"}), json!({"return": "main"})];
    let run = folder.feed("run p.toml", lines.map(|line| format!("{line}\n")).concat());
    let answers: Vec<serde_json::Value> =
        run.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let [.., died, asked, returned] = &answers[..] else { panic!("{}", run.out) };
    assert_eq!((&died["dropped"], &died["safe"]), (&json!(["spare the backup"]), &json!(true)));
    assert_eq!((&asked["behaviors"], asked.get("dropped")), (&json!(["backup"]), None));
    assert_eq!(
        (&returned["kept"], &returned["behaviors"]),
        (&json!(["spare the backup"]), &json!(["main"]))
    );
}

#[test]
fn tables_pictures_and_explanations_name_the_right_thing() {
    let folder = Folder::with("faults/preference-after-failure");
    let table = folder.ok("compose p.toml").out;
    assert!(
        table.lines().any(|line| line.starts_with("state") && line.contains("spare the backup")),
        "{table}"
    );
    folder.ok("convert p.toml -o p.svg");
    assert!(folder.text("p.svg").contains("forbids *@backup"));
    Folder::with("faults/blames-environment")
        .run("compose p.toml")
        .exits(1)
        .says("no behavior has that action");
}
