//! Explanations are true of the user's model, and errors say what to do.

use crate::support::Folder;

fn folder() -> Folder {
    Folder::with("faults/explanations")
}

#[test]
fn the_story_of_an_empty_supervisor_cannot_be_avoided_and_replays() {
    let folder = folder();
    let way = "Cabin.up Cabin.arrived Cabin.up Cabin.arrived Door.open F3.serve Door.close";
    folder
        .ok("supcon empty-lift.cif")
        .says("Nothing can stop F3.press.")
        .says(&format!("The shortest begins with {way}."))
        .says("Then nothing can stop Door.bounce.\n  That last event is refused by NoWait.");
    let why = folder
        .run(&format!("why empty-lift.cif --as-is --after F3.press {way} --event Door.bounce"));
    why.exits(1).says("refused by NoWait\n  `not (Cabin.level = 3)` is false: Cabin.level is 3");
}

#[test]
fn nonblocking_does_not_pass_for_safe() {
    let folder = folder();
    let run = folder.ok("nonblocking collision.cif");
    run.says("the uncontrollable event B.enter is refused by Q").says("`ask --as-is`");
    assert_eq!(folder.ok("nonblocking bare.cif").out, "nonblocking: 96 reachable states\n");
}

#[test]
fn why_shows_the_guard_and_the_values() {
    let folder = folder();
    let why = |job: &str| folder.run(&format!("why {job}")).exits(1);
    why("lift.cif --after Door.open --event F2.serve")
        .says("F2 is in dark, which has no such edge");
    why("lift.cif --after Door.open F2.press --event F2.serve")
        .says("its guard `Cabin.level = 2` is false: Cabin.level is 1");
    let round = "A.arrive A.go A.enter A.leave";
    why(&format!("overflow.cif --after {round} {round} A.arrive --event A.go"))
        .says("Fair.runs would be 3, outside 0..2");
}

#[test]
fn the_witness_of_a_model_has_names_alone() {
    let folder = Folder::new();
    let model = "plant M: uncontrollable jam; location a: initial; marked; edge jam goto b; location b; end";
    folder.write("m.cif", model).run("nonblocking m.cif").says("witness: M.jam\n");
    folder.ok("supcon m.cif").says("after M.jam,");
}

#[test]
fn modular_supervisors_have_short_names_and_can_be_checked_with_their_model() {
    let folder = folder();
    folder.ok("supcon trains.cif --modular -o local");
    let files = ["A_enter", "B_enter", "Fair", "Mutex", "Switch_flip"]
        .map(|name| format!("local/SUP_{name}.DES"));
    assert!(files.iter().all(|file| folder.path(file).exists()), "{:?}", folder.list("local"));
    let states = folder.ok("supcon trains.cif --json").size().0;
    for flag in ["", "--supervisor"] {
        let run = folder.ok(&format!("nonblocking trains.cif {flag} {}", files.join(" ")));
        assert_eq!(run.out, format!("nonblocking: {states} reachable states\n"));
    }
}

#[test]
fn a_file_of_the_wrong_kind_is_named_for_what_it_is() {
    let folder = folder();
    folder
        .write("shop.toml", folder.ok("example mining").out)
        .ok("compose shop.toml -o controller.json");
    folder.ok("export trains.cif -o tct");
    for command in ["simulate", "supcon", "nonblocking", "ask", "trim"] {
        folder
            .run(&format!("{command} shop.toml"))
            .fails("it is a composition problem")
            .fails("`compose`");
    }
    for command in ["run", "compose", "approximate"] {
        folder.run(&format!("{command} lift.cif")).fails("it is a model").fails("`simulate`");
    }
    folder.run("compose tct/PLANT.DES").fails("it is an automaton");
    folder.run("simulate controller.json").fails("it is a controller file").fails("`run`");
    folder.run("import tct tct/PLANT.DES").fails("the export of a model").fails("`diff`");
}

#[test]
fn a_component_with_no_initial_or_no_marked_location_is_named_with_its_line() {
    let folder = folder();
    for (kind, left) in [("initial", "marked;"), ("marked", "initial;")] {
        folder.write("m.cif", folder.text("trains.cif").replacen("initial; marked;", left, 1));
        folder.write(
            "plain.cif",
            format!("\nplant A: controllable go; location: {left} edge go; end"),
        );
        for (file, line) in [("m.cif", 18), ("plain.cif", 2)] {
            let gap = format!("{file}: line {line}: A: no {kind} location");
            for command in ["supcon", "nonblocking", "simulate"] {
                folder.run(&format!("{command} {file}")).warns(&gap);
            }
            folder.run(&format!("check {file}")).says(&gap);
        }
    }
}
