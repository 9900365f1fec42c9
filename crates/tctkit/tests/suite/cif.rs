//! Models in CIF, through the commands.

use crate::support::{Folder, fixture, oracle};
use std::path::PathBuf;

/// By hand: with both gates closed 0 to 5 cars, with the entry open 0 to 4, and with the exit open 1 to 5.
const PARK: (u64, u64) = (16, 20);
/// Wonham's small factory.
const FACTORY: (u64, u64) = (12, 24);
const SEVERAL: &str = "uncontrollable u; plant P: disc int[0..3] n in any;
    location: initial; marked; edge u when n = 1 do n := 0; end requirement P.n != 0;";

#[test]
fn the_examples_are_solved_and_written_back() {
    let folder = Folder::with_problems();
    for (name, size) in [("small-factory", FACTORY), ("car-park", PARK)] {
        assert_eq!(folder.ok(&format!("example {name}")).out, folder.text(&format!("{name}.cif")));
        for output in ["SUP.cif", "SUP.json"] {
            assert_eq!(folder.ok(&format!("supcon {name}.cif -o {output} --json")).size(), size);
        }
        assert_eq!(folder.ok("supcon SUP.cif --json").size(), size);
        assert_eq!(folder.ok("nonblocking SUP.cif --json").json()["states"], size.0);
        assert!(
            folder.text("SUP.cif").contains("supervisor automaton sup:")
                && !folder.text("SUP.cif").contains("requirement")
        );
    }
    assert!(folder.text("SUP.json").contains("\"raised,closed,0,4\""));
}

#[test]
fn guards_name_variables_and_the_initial_states_that_are_kept() {
    let folder = Folder::with_problems();
    folder.ok("supcon car-park.cif --guards park.json");
    folder.ok("show park.json").says("Park.cars != 5").says("Park.cars != 0");
    folder.write("m.cif", SEVERAL).ok("supcon m.cif --guards g.json").says("2 states");
    folder.copy_in(&fixture("stored/guards-v1"), "stored");
    for file in ["g.json", "stored/variables.json"] {
        folder.ok(&format!("show {file}")).says("It starts only where P.n in {2, 3}");
    }
    folder.run("supcon m.cif -o SUP.DES").fails("m.cif: the supervisor has 2 initial states");
    folder.run("export m.cif -o out").fails("4 initial states");
    assert!(!folder.path("out").exists() && !folder.path("SUP.DES").exists());
}

#[test]
fn an_export_gives_the_same_supervisor() {
    let folder = Folder::with_problems();
    for (name, size) in [("small-factory", FACTORY), ("car-park", PARK)] {
        folder.ok(&format!("export {name}.cif -o {name}"));
        assert_eq!(
            folder
                .ok(&format!("supcon {name}/PLANT.ADS {name}/SPEC.DES -o {name}/SUP.DES --json"))
                .size(),
            size
        );
        folder.ok(&format!("supcon {name}.cif -o ours.json"));
        folder.ok(&format!("diff ours.json {name}/SUP.DES"));
    }
    let branching = "uncontrollable u; plant P: location a: initial; marked; edge u; edge u goto b; location b: marked; end";
    folder
        .write("n.cif", branching)
        .run("export n.cif -o n")
        .fails("TCT takes only deterministic automata");
}

#[test]
fn a_model_is_shown_checked_and_drawn() {
    let folder = Folder::with_problems();
    folder
        .ok("show car-park.cif")
        .says("variable Park.cars: 0..5")
        .says("Entry.pass do Park.cars := Park.cars + 1");
    folder.ok("convert car-park.cif -o park.dot");
    assert!(folder.text("park.dot").contains("Exit.pass\\ndo cars := cars - 1"));
    folder.run("trim car-park.cif").fails("plain automata are needed");
    assert_eq!(folder.ok("trim small-factory.cif --automaton M1 --json").size(), (3, 4));
    folder.write("bad.cif", folder.text("car-park.cif").replace("edge pass", "edge past"));
    folder.run("check bad.cif").exits(1).says("bad.cif: line 16").says("^^^^");
    folder
        .write("typo.cif", "plnat M: location: initial; end")
        .run("supcon typo.cif")
        .fails("typo.cif: line 1");
    folder
        .feed("shell", "supcon car-park.cif\ndraw car-park.cif\nls\n")
        .exits(0)
        .says("16 states")
        .says("3 components");
    assert!(folder.text("car-park.svg").contains("raised"));
}

#[test]
fn an_empty_supervisor_says_why() {
    let folder = Folder::new();
    let counter = "uncontrollable up; plant P: disc int[0..1] n; location: initial; marked; edge up do n := n + 1; end";
    for engine in ["explicit", "symbolic"] {
        let run = |text: &str| {
            folder.write("m.cif", text).ok(&format!("supcon m.cif --engine {engine} -o SUP.cif"))
        };
        run(counter).says("takes P.n out of its range");
        folder.ok("supcon SUP.cif").says("0 states");
        run(&counter.replace("initial;", "")).says("no initial state");
    }
}

#[test]
fn imports_are_found_as_on_windows() {
    let folder = Folder::with_problems();
    folder
        .write("Parts/Park.CIF", folder.text("car-park.cif"))
        .write("main.cif", r#"import "parts\\park.cif";"#);
    assert_eq!(folder.ok("supcon main.cif --json").size(), PARK);
    folder.write("Parts/Park.CIF", "\n\nplant P").run("supcon main.cif").fails("Park.CIF: line 3");
    folder
        .write("main.cif", r#"import "parts/pork.cif";"#)
        .run("supcon main.cif")
        .fails("main.cif: line 1: cannot import");
}

#[test]
fn tcts_files_go_to_cif_and_back() {
    let folder = Folder::with("golden/mining");
    folder.ok("convert . -o escet --format cif");
    folder.ok("diff escet/PLANT.cif PLANT.DES").says("identical");
    folder.ok("supcon --plant PLANT.DES --spec SPEC.DES -o SUP.cif");
    folder.ok("nonblocking SUP.cif").says("66 reachable states");
}

#[test]
fn without_the_count_there_are_still_guards_and_a_verdict() {
    let folder = Folder::with_problems();
    let report = folder.ok("supcon car-park.cif --no-count -o SUP.cif --json").json();
    assert!(
        report["states"].is_null() && report["transitions"].is_null() && report["empty"] == false
    );
    assert_eq!(folder.ok("supcon SUP.cif --json").size(), PARK);
    folder.run("supcon car-park.cif --no-count -o SUP.DES").fails("--no-count");
}

#[test]
#[ignore = "needs PiTCT"]
fn pitct_agrees_on_the_examples() {
    for name in ["small-factory", "car-park"] {
        Folder::with_problems()
            .ok(&format!("crosscheck {name}.cif --python '{}'", oracle::python()));
    }
}

#[test]
#[ignore = "needs CIF's models, and PiTCT"]
fn the_sources_of_cif_have_its_counts() {
    let models: PathBuf =
        std::env::var_os("TCTKIT_CIF").expect("TCTKIT_CIF names the folder").into();
    let answers = std::fs::read_to_string(models.join("answers.tsv")).unwrap();
    let folder = Folder::new();
    for row in answers
        .lines()
        .skip(1)
        .map(|row| Vec::from_iter(row.split('\t')))
        .filter(|row| row[1] != "unknown")
    {
        let count = format!("supervisor: {} state", row[1]);
        folder.ok(&format!("supcon '{}' -o SUP.cif", models.join(row[0]).display())).says(&count);
        folder.ok("supcon SUP.cif").says(&count);
    }
    assert!(answers.lines().count() > 150);
    let agv = models.join("benchmarks/agv/agv.cif");
    folder
        .ok(&format!("crosscheck '{}' --python '{}'", agv.display(), oracle::python()))
        .says("4406 states");
}
