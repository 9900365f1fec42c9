//! One meaning for a name, whatever folder or format it comes from.

use crate::support::{Folder, automaton};

fn folder(name: &str) -> Folder {
    Folder::with(&format!("faults/{name}"))
}

/// The transitions of a file by their names, as DESUMA's text has them.
fn named(folder: &Folder, file: &str) -> String {
    folder.ok(&format!("convert {file} -o - --format fsm")).out
}

#[test]
fn names_survive_the_way_into_a_folder_that_has_their_labels_for_others() {
    let commands = ["convert a/M.ADS -o b/M.DES", "trim a/M -o b/M.DES", "bfs a/M -o b/M.ADS"];
    let more = ["convert a -o b --format des", "convert a/M.ADS -o b/M.json", "make a/S.TXT -o b"];
    for command in commands.into_iter().chain(more) {
        let folder = folder("two-maps");
        folder.write("a/S.TXT", "M = Trim(M)");
        let before = [named(&folder, "a/M"), named(&folder, "b/DOOR")];
        folder.ok(command);
        let file = if command.ends_with("json") { "b/M.json" } else { "b/M" };
        assert_eq!([named(&folder, file), named(&folder, "b/DOOR")], before, "{command}");
        assert!(before[0].contains("start") && before[1].contains("open"));
    }
}

#[test]
fn a_scripts_numbers_are_those_of_its_own_folder() {
    let folder = folder("two-maps");
    folder.write("a/S.TXT", "P = Project(M,Null[1])\nL = Selfloop(P,[3])");
    folder.ok("make a/S.TXT -o b");
    assert_eq!(named(&folder, "b/P"), "1\n\n0\t1\t1\nfinish\t0\tuc\to\n");
    assert!(named(&folder, "b/L").contains("\n3\t0"));
    folder.ok("verify b").says("0 mismatched");
}

#[test]
fn operands_are_aligned_by_name() {
    let folder = folder("two-maps");
    folder.run("diff a/M.ADS b/DOOR.ADS").exits(1).says("different");
    folder.run("isomorph a/M b/DOOR").exits(1);
    assert_eq!(folder.ok("sync a/M b/DOOR --json").size(), (4, 8));
    assert_eq!(folder.ok("supcon --plant a/M b/DOOR --spec a/M --json").size(), (4, 8));
    assert_eq!(folder.ok("nonblocking a/M b/DOOR --json").json()["states"], 4);
    folder.write("b/M.ADS", folder.text("a/M.ADS")).run("diff a b").exits(1).says("M: different");

    folder.ok("convert a/M.ADS -o b/M.ADS");
    folder.ok("diff a/M.ADS b/M.ADS").says("identical");
    folder.run("diff a b").says("M: identical");
}

#[test]
fn a_number_without_a_name_is_the_event_that_one_side_names() {
    let folder = folder("two-maps");
    folder.write("bare/M.ADS", folder.text("a/M.ADS"));
    folder.ok("diff a/M bare/M").says("identical");
    assert_eq!(folder.ok("sync a/M bare/M --json").size(), (2, 2));
    folder.run("sync a/M b/DOOR bare/M").fails("call that number both 'finish' and 'close'");
    folder.ok("convert bare/M.ADS -o a/COPY.DES").warns("0(finish), 1(start)");
    assert_eq!(folder.load("a/COPY.DES"), folder.load("bare/M.ADS"));
}

#[test]
fn a_name_keeps_clear_of_the_numbers_of_operands_and_of_the_folder() {
    let folder = folder("state-names");
    folder.save("out/N.DES", &automaton(2, &[0], &[(0, 1, 1), (1, 0, 0)]));
    assert_eq!(folder.ok("sync M1.gen out/N --json").size(), (4, 8));
    folder.ok("convert M1.gen -o out/M.DES");
    assert_eq!(folder.text("out/tct-event-map.txt"), "2=finish1\n3=start1\n");
    assert_eq!(folder.ok("sync out/M out/N --json").size(), (4, 8));

    // Here the folder has 3 for the name already, so the two could not be told apart again.
    folder.save("THREE.DES", &automaton(1, &[0], &[(0, 3, 0)]));
    folder.ok("sync M1.gen THREE -o both.json");
    folder.run("convert both.json -o out/X.DES").fails("they would become one event");
    assert!(!folder.path("out/X.DES").exists());
}

#[test]
fn a_plant_takes_nothing_from_a_file_that_was_not_named() {
    let run = folder("control-from-neighbour").ok("supcon plant.gen spec.gen --json");
    assert_eq!(run.warns("its tool's default is taken: slip").size(), (0, 0));
}

#[test]
fn the_plants_flags_decide() {
    let folder = folder("spec-flags");
    for (plant, spec) in [("plant.gen", "spec.gen"), ("plant.fsm", "spec.fsm")] {
        for arguments in [format!("{plant} {spec}"), format!("--plant {plant} --spec {spec}")] {
            let run = folder.ok(&format!("supcon {arguments} --json -o SUP.DES"));
            assert_eq!(run.warns("the plant decides").size(), (2, 2));
        }
        folder.ok(&format!("condat {plant} {spec}")).warns("the plant decides");
        folder
            .run(&format!("supcon --plant {plant} {spec} --spec {spec}"))
            .fails("plants must agree");
    }
}

#[test]
fn control_stays_unstated_in_every_format_until_a_plant_states_it() {
    for extension in ["gen", "fsm", "xml", "json", "fm", "DES", "ADS", "PDS"] {
        let folder = folder("state-names");
        folder.write("in/BUF.fm", "(START) |- 0\n0 finish1 1\n1 start2 0\n0 -| (FINAL)\n");
        folder.write("out/.keep", "").ok(&format!("convert in/BUF.fm -o out/BUF.{extension}"));
        for machine in ["M1", "M2"] {
            folder.ok(&format!("convert {machine}.gen -o out/{machine}.{extension}"));
        }
        let [m1, m2, buffer] = ["M1", "M2", "BUF"].map(|name| format!("out/{name}.{extension}"));
        let run = folder.ok(&format!("supcon --plant {m1} {m2} --spec {buffer} --json"));
        assert_eq!((run.size().0, &*run.err), (6, ""), "{extension}");
        if extension == "DES" {
            // TCT knows only the labels, so they have to agree too.
            assert!(folder.load(&m1).alphabet().contains(&folder.load(&buffer).alphabet()[0]));
        }
    }
}

#[test]
fn state_names_survive_where_there_is_a_place_for_them() {
    let folder = folder("state-names");
    for extension in ["gen", "fsm", "xml", "json", "dot", "svg"] {
        assert_eq!(folder.ok(&format!("convert M1.gen -o M.{extension}")).err, "");
        assert!(folder.text(&format!("M.{extension}")).contains("busy"), "{extension}");
        for command in ["sync M1.gen M2.gen", "supcon --plant M1.gen M2.gen --spec M.gen"] {
            folder.ok(&format!("{command} -o P.{extension}"));
            assert!(folder.text(&format!("P.{extension}")).contains("busy,idle"), "{extension}");
        }
    }
    for extension in ["gen", "fsm", "xml", "json"] {
        folder.ok(&format!("show P.{extension}")).says("0(idle,idle,idle) 1(busy,idle,busy)");
    }
    for extension in ["DES", "ADS", "fm"] {
        folder.ok(&format!("convert M1.gen -o M.{extension}")).warns("no state names");
    }
}

#[test]
fn odd_and_repeated_state_names_read_back_as_as_many_states() {
    let folder = Folder::new();
    let names = r#"["a b", "a b", "", "7", "é#1", "<\"%41\">"]"#;
    let head = r#""format": "tctkit-automaton", "version": 1, "states": 6, "marked": [0]"#;
    let ring = "[[0,1,1],[1,1,2],[2,1,3],[3,1,4],[4,1,5],[5,1,0]]";
    folder.write("g.json", format!(r#"{{{head}, "transitions": {ring}, "state_names": {names}}}"#));
    for extension in ["gen", "fsm", "xml"] {
        folder.ok(&format!("convert g.json -o g.{extension}"));
        folder.ok(&format!("diff g.json g.{extension}")).says("identical");
        folder
            .ok(&format!("show g.{extension}"))
            .says("0(a b) 1(a b_1) 2(_2) 3(7) 4(é#1) 5(<\"%41\">)");
    }
}

#[test]
fn a_meet_of_unlike_alphabets_is_a_warning() {
    let folder = Folder::new();
    let user = |own: u64, other: u64| {
        let steps = [
            (0, own + 5, 1),
            (1, own + 1, 2),
            (2, own + 3, 0),
            (0, other + 1, 3),
            (3, other + 3, 0),
        ];
        automaton(4, &[0], &steps)
    };
    folder.save("S1.DES", &user(10, 20)).save("S2.DES", &user(20, 10));
    folder.ok("nonconflict S1 S2").warns("the alphabets differ").warns("`nonblocking`");
    folder.run("nonblocking S1 S2").exits(1);
    folder.save("G.DES", &automaton(2, &[0], &[(0, 1, 1), (1, 0, 0)]));
    folder.save("BUF.DES", &automaton(2, &[0], &[(0, 0, 1)]));
    folder.ok("condat G BUF").warns("the alphabets differ").warns("`sync`");
    // A supervisor of TCT's lacks what it always disables, and that is no mistake.
    assert_eq!(Folder::with("golden/machine").ok("condat G R").err, "");
}

#[test]
fn blocked_events_and_other_components_of_a_module() {
    let blocked = folder("wmod-blocked-events");
    assert_eq!(blocked.ok("supcon cell.wmod --json").size(), (1, 1));
    let also_on_an_edge = blocked.text("cell.wmod").replace(
        "<Graph><LabelBlock><SimpleIdentifier Name=\"rush\"/>",
        "<Graph><LabelBlock><SimpleIdentifier Name=\"rush\"/><SimpleIdentifier Name=\"go\"/>",
    );
    assert_eq!(
        blocked.write("go.wmod", also_on_an_edge).ok("supcon go.wmod --json").size(),
        (1, 1)
    );

    let two = folder("wmod-two-initial");
    assert_eq!(two.ok("show cell.wmod --automaton M --json").size(), (2, 2));
    two.run("trim cell.wmod --automaton sketch").fails("`sketch` has several initial states");
}

#[test]
fn the_files_of_ides_are_read_and_those_of_nadzoru_named() {
    let folder = folder("ides-nadzoru");
    assert_eq!(folder.ok("show g.xmd --json").size(), (1, 1));
    let text = folder.text("g.xmd");
    let layout = "<meta tag=\"layout\"><state id=\"1\"><circle/></state></meta></model>";
    let silent =
        text.replace(" event=\"1\"", "").replace("</model>", layout).replace(">a<", ">a &amp; b<");
    folder.write("e.xmd", silent).ok("show e.xmd").says("0: e -> 0").says("0(a & b)").says("1(go)");
    folder
        .write("x.xmd", text.replace("target=\"1\"", "target=\"9\""))
        .run("show x.xmd")
        .fails("target `9`");
    folder.run("convert g.xmd -o h.xmd").fails("read, but not written");
    folder.run("show g.nza").fails(".nza file of Nadzoru");
}

#[test]
fn a_guessed_encoding_of_guards_is_a_warning() {
    folder("guards-encoding").ok("show guards.json").warns("not UTF-8");
}

#[test]
fn the_two_loops_of_a_state_lie_on_opposite_sides() {
    let dot = folder("loop-labels").ok("convert R1.DES -o - --format dot").out;
    let loops = dot.lines().filter(|line| line.starts_with("  0 -> 0 "));
    let sides: Vec<bool> = loops.map(|line| line.contains("tailport")).collect();
    assert_eq!(sides, [false, true]);
}
