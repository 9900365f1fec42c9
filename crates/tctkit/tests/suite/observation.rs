//! The commands for partial observation, hierarchy and forcing, against the files of TCT's menu.

use crate::support::Folder;
use serde_json::json;

#[test]
fn each_command_gives_tcts_file() {
    let folder = Folder::with("golden/menu-log");
    for (command, file) in [
        ("supnorm G K --null 7", "N1"),
        ("supnorm G K --image 2-6", "N2"),
        ("supscop G K --null 6", "S1"),
        ("supscop G K --null []", "S2"),
        ("suprobs G K --null 1", "O1"),
        ("supconrobs G K --null 1", "C1"),
        ("supqc G --null 1,6", "Q1"),
        ("supqc G --null 4,6 --strong", "Q3"),
        ("supsqc G --image 2-6", "Q4"),
        ("uncertmod G --null 1", "U1"),
        ("natobs G --image 3,5", "P1"),
        ("vocalize LO --outputs *:6=12,1:2=10,1:4=11", "V1"),
        ("vocalize LO --outputs [[1,2,10],[2,6,12],[4,6,12]]", "V2"),
        ("outconsis V1", "OC"),
        ("hiconsis OC", "HC"),
        ("hiconsis V1 --multiple", "HM"),
        ("higen HC", "HI"),
        ("force G --forcible 3 --preemptible 1 --timeout 9", "F1"),
    ] {
        assert_eq!(folder.ok(&format!("{command} -o ours.DES")).err, "", "{command}");
        let verdict = folder.ok(&format!("diff ours {file} --json")).json()["verdict"].clone();
        assert!(verdict == "identical" || verdict == "isomorphic", "{command}: {verdict}");
    }
    let seen =
        folder.load("A1.DES").alphabet().iter().map(|event| event.label()).collect::<Vec<_>>();
    assert_eq!(folder.ok("natobs G --image 3,5 --json").json()["image"], json!(seen));
}

#[test]
fn observ_gives_two_shortest_lookalikes() {
    let folder = Folder::with("golden/menu-log");
    // After 2 the specification allows 1. After 2 1 it is back at the start, where it does not.
    let report = folder.run("observ G K --null 1 --json").exits(1).json();
    assert_eq!(
        report,
        json!({"observable": false, "witness": [2, 1], "lookalike": [2], "event": 1})
    );
    assert_eq!(folder.ok("observ G2 K2 --null 3 --json").json(), json!({"observable": true}));
    folder.run("observ G2 K2 --null 3 --strong").exits(1).says("not observable");
}

#[test]
fn the_declared_unobservable_events_are_the_default() {
    let folder = Folder::new();
    folder.write("G.fsm", "2\n\na\t1\t1\nslip\tb\tuc\tuo\n\nb\t0\t1\nfix\ta\tc\to\n");
    assert_eq!(folder.ok("project G.fsm --json").size(), (1, 1));
    assert_eq!(folder.ok("supnorm G.fsm G.fsm --json").size(), (2, 2));
    assert_eq!(folder.ok("uncertmod G.fsm --null fix,slip --json").size(), (1, 2));
    Folder::with("golden/menu-log").run("supscop G K").fails("give --null or --image");
}

#[test]
fn what_is_seldom_meant_is_a_warning_and_an_empty_result_is_explained() {
    let folder = Folder::with("golden/menu-log");
    folder.ok("supnorm G K --null 7,70").warns("no operand has these null events: 70");
    folder
        .ok("force G --forcible 3 --preemptible 1 --timeout 4")
        .warns("is even")
        .warns("already in use");
    folder.ok("supscop G K --null 1").says("0 states").says("normality leaves nothing");
    assert_eq!(folder.ok("supscop G K --null 1 --json").json()["emptied_by"], "normality");
    folder
        .run("vocalize LO --outputs 0:2=10")
        .fails("LO.DES: there is no transition on event 2 from state 0");
    folder.write("V.ADS", "State size: 1\nMarker states:\nVocal states:\n0 10\nTransitions:\n");
    folder.run("higen V").fails("V.ADS: state 0 has the output 10");
}
