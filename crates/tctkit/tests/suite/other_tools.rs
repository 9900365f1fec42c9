//! The formats of libFAUDES, DESUMA and Supremica, and the labels of their events.

use crate::support::{Folder, RECORD, automaton};
use tctkit_testing::samples::{FSM, GEN, XML};

#[test]
fn one_name_has_one_label_across_files_and_runs() {
    let folder = Folder::new();
    let latin1: Vec<u8> = XML.chars().map(|c| c as u8).collect();
    folder
        .write("m.gen", GEN)
        .write("b.fsm", FSM)
        .write("r.xml", latin1)
        .write("out/tct-event-map.txt", "# mine\n1=other\n");
    for (input, output) in [("m.gen", "M"), ("b.fsm", "B"), ("r.xml", "R")] {
        let run = folder.ok(&format!("convert {input} -o out/{output}.DES"));
        assert_eq!(run.warns("no state names").err.lines().count(), 1);
    }
    assert_eq!(
        folder.text("out/tct-event-map.txt"),
        "# mine\n0=finish\n1=other\n2=d&\\u00E9\n3=start\n5=take\n"
    );
    assert_eq!(folder.load("out/M.DES"), automaton(4, &[0, 3], &[(0, 3, 1), (1, 0, 0), (2, 3, 3)]));
    assert_eq!(folder.load("out/B.DES"), automaton(2, &[0], &[(0, 0, 1), (1, 5, 0)]));
    assert_eq!(folder.load("out/R.DES"), automaton(2, &[0], &[(0, 5, 1), (1, 2, 0)]));
    for format in ["gen", "fsm", "xml", "json"] {
        folder.ok(&format!("convert out/R.DES -o back.{format}"));
        folder.ok(&format!("diff back.{format} out/R.DES")).says("identical");
    }
    assert_eq!(
        folder.ok("sync m.gen b.fsm r.xml --json").size(),
        folder.ok("sync out/M.DES out/B.DES out/R.DES --json").size()
    );
    folder
        .write("clash.fsm", FSM.replace("\tuc", "\tc"))
        .run("convert clash.fsm -o out/C.DES")
        .fails("`finish` is controllable here");
}

#[test]
fn what_cannot_be_carried_over_is_said() {
    let folder = Folder::new();
    let convert = |text: String| folder.write("in", text).run("convert in -o out.json");
    convert(GEN.replace("<InitStates> idle", "<InitStates> idle busy"))
        .fails("several initial states");
    convert(GEN.replace("<InitStates> idle", "<InitStates>")).exits(0).warns("no initial state");
    let to_tct = |text: String| folder.write("in", text).ok("convert in -o OUT.DES");
    to_tct(GEN.replace("finish \"start\"", "finish +o+ spare \"start\""))
        .warns("unobservable")
        .warns("on no transition")
        .warns("spare");
    to_tct(FSM.replace("\tc\to", "\tc\tuo")).warns("unobservable");
    convert("1\n\ns 1 1\ntick s\n".into())
        .exits(0)
        .warns("does not say whether these events are controllable");
    convert(GEN.replace("5 start 6", "5 stop 6"))
        .fails("line 9: event `stop` is not in the alphabet");
    convert(FSM.replace("take\tempty", "take\tnowhere"))
        .fails("line 7: state `nowhere` is not declared");
    convert(XML.replace("dest=\"7\"", "dest=\"8\"")).fails("line 6: the dest `8` is not declared");
}

#[test]
fn a_file_with_several_automata_is_picked_from_or_split() {
    let one = &XML[XML.find("<Automaton ").unwrap()..XML.find("</Automata>").unwrap()];
    let folder = Folder::new();
    folder.write(
        "two.xml",
        XML.replace(
            one,
            &format!("{one}{}", one.replace("robot", "../arm").replace("take", "lift")),
        ),
    );
    folder.run("convert two.xml -o X.DES").fails("2 automata: robot, ../arm");
    folder.ok("show two.xml").says("robot (Supremica)").says("../arm (Supremica)");
    folder.ok("convert two.xml --automaton ../arm -o X.json");
    assert!(folder.text("X.json").contains("lift"));
    folder.ok("convert two.xml -o parts/ --format ads");
    assert_eq!(
        folder.list("parts"),
        [RECORD, "tct-event-map.txt", "two____arm.ADS", "two_robot.ADS"]
    );
}
