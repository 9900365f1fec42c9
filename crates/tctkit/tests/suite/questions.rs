//! `ask`, `goto`, `diff` of closed loops, and reachability requirements.

use crate::support::Folder;
use serde_json::{Value, json};

fn folder() -> Folder {
    Folder::with("faults/explanations")
}

fn words(witness: &Value) -> String {
    Vec::from_iter(witness.as_array().unwrap().iter().map(|one| one.as_str().unwrap())).join(" ")
}

const SAW: &str = "input bool door_open; input int[0..3] speed;
    plant Saw: controllable start, stop;
      location off: initial; marked; edge start goto on; location on: edge stop goto off; end
    requirement Saw.start needs not door_open and speed = 2;";

#[test]
fn the_trains_can_collide_only_without_their_supervisor() {
    let (folder, both) = (folder(), "'A.inside and B.inside'");
    for engine in ["explicit", "symbolic"] {
        let ask =
            |more: &str| folder.run(&format!("ask collision.cif --engine {engine} --json {more}"));
        let safe = ask(&format!("--ever {both}")).exits(1).json();
        assert_eq!(safe, json!({"holds": false, "witness": null, "state": null, "start": null}));
        let crash = ask(&format!("--plant-only --ever {both}")).exits(0).json();
        assert_eq!(words(&crash["witness"]), "A.arrive A.go A.enter B.arrive B.go B.enter");
        assert_eq!([&crash["state"]["A"], &crash["state"]["B"]], ["inside", "inside"]);
        ask("--always 'not (A = inside and B.inside)'").exits(0);
        assert_eq!(
            words(&ask("--always 'Fair.runs < 1'").exits(1).json()["witness"]),
            "A.arrive A.go"
        );
        ask("--always-can 'A.far and Switch.pos = west'").exits(0);
    }
    folder.run("ask lift.cif --ever 'Cabin.level == 3'").fails("--ever: expected an expression");
    folder.run("ask lift.cif --always-can Cabin.levl=3").fails("the nearest is `Cabin.level`");
    folder.run("ask lift.cif --ever true --always true").exits(2);
}

#[test]
fn the_report_has_a_witness_for_each_failure_and_lists_what_never_happens() {
    let folder = Folder::new();
    let model = "plant M: controllable go, mend; uncontrollable jam, burn;
          location idle: initial; marked; edge go goto busy;
          location busy: edge jam goto stuck; edge burn goto burnt;
          location stuck; location burnt: edge mend goto idle; end
        requirement Cool: M.burn needs false;";
    let report = folder.write("m.cif", model).run("ask m.cif --as-is --json").exits(1).json();
    let witnesses = json!({"controllable": ["M.go", "M.burn"], "nonblocking": ["M.go"]});
    let expected = json!({
        "controllable": false, "nonblocking": false, "witnesses": witnesses,
        "never": ["M.burn", "M.mend"], "unreached": ["M.burnt"], "states": 3,
    });
    assert_eq!(report, expected);
    folder.ok("ask m.cif").says("locations that are never reached: M.busy, M.stuck, M.burnt");
}

#[test]
fn a_witness_from_another_initial_state_replays() {
    let folder = Folder::new();
    let answer = folder.write("saw.cif", SAW).ok("ask saw.cif --ever Saw.on");
    answer.says("witness: Saw.start\nit starts in the initial state with speed = 2");
    let why = folder.ok("why saw.cif --after Saw.start --event Saw.stop");
    why.warns("these events need the initial state with speed = 2");
    assert_eq!(
        folder.feed("simulate saw.cif", r#"{"do": ["Saw.start"]}"#).json()["state"]["Saw"],
        "on"
    );
    assert_eq!(folder.feed("simulate saw.cif", r#"{"do": "Saw.start"}"#).json()["ok"], false);
}

#[test]
fn goto_takes_a_shortest_way_from_where_the_simulator_is() {
    let folder = Folder::new();
    folder.write("saw.cif", SAW);
    let last = |lines: &str| -> Value {
        serde_json::from_str(folder.feed("simulate saw.cif", lines).out.lines().last().unwrap())
            .unwrap()
    };
    assert_eq!(last(r#"{"goto": "Saw.on"}"#)["taken"], json!(["speed=2", "Saw.start"]));
    let later = last("{\"goto\": \"Saw.on\"}\n{\"goto\": \"Saw.off\"}");
    assert_eq!((&later["taken"], &later["state"]["speed"]), (&json!(["Saw.stop"]), &json!(2)));
    assert!(
        last(r#"{"goto": "speed > 3"}"#)["error"]
            .as_str()
            .unwrap()
            .contains("can be reached from here")
    );
}

#[test]
fn a_near_answer_needs_no_more_of_the_state_space() {
    // The reachable states of these fuses have no small diagram, and far too many to list.
    let folder = Folder::new();
    let fuses = crate::wide::hard_to_count(61);
    let all = Vec::from_iter((0..61).map(|at| format!("L{at}.blown"))).join(" or ");
    let job =
        format!("ask m.cif --as-is --ever '{all}' --max-states 100000 --max-nodes 200000 --json");
    assert_eq!(
        folder.write("m.cif", fuses).ok(&job).json()["witness"].as_array().unwrap().len(),
        3
    );
    folder.run("ask m.cif --as-is --max-states 1000 --max-nodes 20000").fails("limit");
}

#[test]
fn two_versions_of_a_model_are_told_apart() {
    let folder = folder();
    for flags in ["", "--supervised --engine symbolic", "--supervised --engine explicit"] {
        let report =
            folder.run(&format!("diff trains.cif trains2.cif --json {flags}")).exits(1).json();
        assert_eq!(words(&report["witness"]), "A.arrive A.go A.enter A.leave A.arrive A.go");
        assert_eq!((&report["verdict"], &report["side"]), (&json!("different"), &json!("first")));
        // One guards the counter, and the other lets it reach the end of its range.
        folder.ok(&format!("diff trains.cif overflow.cif {flags}")).says("equivalent");
    }
    // The order of the declarations gives the events other labels.
    let text =
        folder.text("trains.cif").replace("A: Train();\nB: Train();", "B: Train();\nA: Train();");
    folder.write("swapped.cif", text).ok("diff trains.cif swapped.cif --engine symbolic");
    folder.run("diff trains.cif empty-lift.cif").exits(1).says("witness: the empty string");
}

#[test]
fn a_model_equals_the_supervisors_that_were_made_of_it() {
    let folder = folder();
    folder.ok("export trains.cif -o tct");
    folder.ok("supcon tct/PLANT.DES tct/SPEC.DES -o tct/SUP.DES");
    folder.ok("diff --supervised trains.cif tct/SUP.DES");
    folder.run("diff trains.cif tct/PLANT.DES").exits(1).says("witness: B.arrive B.go\n");
    folder.ok("supcon trains.cif -o controlled.cif");
    folder.ok("diff controlled.cif trains.cif --engine symbolic");
}

#[test]
fn inputs_start_anywhere_so_a_witness_sets_those_that_matter() {
    let folder = Folder::new();
    folder.write("a.cif", SAW).write("b.cif", SAW.replace("not door_open and ", ""));
    // Both can start the saw from some initial state, so one event is not enough.
    let report = folder.run("diff a.cif b.cif --engine symbolic --json").exits(1).json();
    assert_eq!(
        (report["witness"].as_array().unwrap().len(), &report["side"]),
        (2, &json!("second"))
    );
    // With forty more inputs, the sets of states cannot be listed.
    let lamps: String = (0..40).map(|at| format!("input bool lamp{at};")).collect();
    for file in ["a.cif", "b.cif"] {
        folder.write(file, folder.text(file) + &lamps);
    }
    let run = folder.run("diff a.cif b.cif --max-states 10000").exits(1);
    run.says("witness: door_open=true Saw.start\n")
        .warns("the search for a shorter one was cut short");
    folder.ok("diff a.cif a.cif");
}

const BRIDGE: &str = "plant Bridge: controllable raise, lower, weld;
      location down: initial; marked; edge raise goto up; edge weld goto fixed;
      location up: edge lower goto down; location fixed: marked; end
    @@requirement:reachable(Bridge.up)";

#[test]
fn a_reachability_requirement_is_kept_explained_and_blamed() {
    let folder = Folder::new();
    assert_eq!(folder.write("m.cif", BRIDGE).ok("supcon m.cif --json").size(), (2, 2));
    folder.ok("ask m.cif --always-can Bridge.up");
    folder.run("ask m.cif --as-is --always-can Bridge.up").exits(1).says("witness: Bridge.weld");
    let why = folder.run("why m.cif --event Bridge.weld --json").exits(1).json();
    assert_eq!(
        (&why["cause"], &why["by"]),
        (&json!("reachability"), &json!(["reachable Bridge.up (line 4)"]))
    );
    folder.ok("supcon m.cif --modular -o local").says("coordinator: 1 state");
    folder.run("export m.cif -o tct").fails("`reachable Bridge.up (line 4)`");
    folder.run("crosscheck m.cif").fails("TCT has no reachability requirements");
    folder.ok("convert m.cif -o again.cif");
    assert_eq!(folder.ok("supcon again.cif --json").size(), (2, 2));

    folder.write("never.cif", format!("{BRIDGE} requirement Low: not Bridge.up;"));
    let report = folder.ok("supcon never.cif --json").json();
    assert_eq!(report["blamed"], json!(["Low", "reachable Bridge.up (line 4)"]));
}
