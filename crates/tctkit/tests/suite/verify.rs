//! `verify`, on logs of the files that TCT wrote.

use crate::support::{Folder, automaton};
use tctkit_testing::samples::LOG;

fn counts(folder: &Folder, code: i32) -> [u64; 3] {
    let report = folder.run("verify . --json").exits(code).json();
    ["confirmed", "mismatched", "unverifiable"].map(|key| report[key].as_u64().unwrap())
}

pub fn logged() -> Folder {
    let folder = Folder::with("golden/machine");
    folder.write("MAKEIT.TXT", LOG);
    folder
}

#[test]
fn a_true_log_is_confirmed_and_the_folder_left_alone() {
    let folder = logged();
    let before = folder.list("");
    assert_eq!(counts(&folder, 0), [20, 0, 0]);
    assert_eq!(folder.list(""), before);
    Folder::new().run("verify .").fails("no MAKEIT.TXT");
}

#[test]
fn one_changed_transition_is_one_mismatch() {
    let folder = logged();
    folder.save(
        "R.DES",
        &automaton(3, &[0], &[(0, 1, 1), (1, 0, 2), (1, 3, 1), (1, 7, 0), (2, 5, 0)]),
    );
    assert_eq!(counts(&folder, 1), [19, 1, 0]);
    insta::assert_snapshot!(folder.run("verify .").out.replace('\\', "/"));
}

#[test]
fn a_stale_entry_does_not_flood_the_report() {
    let folder = logged();
    folder.write("MAKEIT.TXT", LOG.replace("[mark 0],[tran", "[mark 3],[tran"));
    assert_eq!(counts(&folder, 1), [19, 1, 0]);
    // With the file gone too, what followed from it cannot be judged.
    std::fs::remove_file(folder.path("G.DES")).unwrap();
    folder.write("MAKEIT.TXT", LOG.replace(",[1,7,0],", ","));
    let [_, mismatched, unverifiable] = counts(&folder, 1);
    assert!(mismatched == 1 && unverifiable > 3);
    folder.run("verify .").says("it rests on the mismatch at line 4");
}

#[test]
fn verdicts_and_inputs_that_the_log_never_defined() {
    let folder = Folder::with("golden/machine");
    folder.write(
        "MAKEIT.TXT",
        "X = Supcon(G,K)  (3,4)\ntrue = Nonconflict(G,G)\nY = Condat(G,K1)  Controllable.\n",
    );
    assert_eq!(counts(&folder, 1), [0, 3, 0]);
    folder
        .run("verify .")
        .says("the log says (3, 4), and the replay has (3, 5)")
        .says("K.DES, which the log never defined")
        .says("witness: 1 0 9");
}

#[test]
fn what_cannot_be_replayed_says_why() {
    let folder = Folder::with("golden/machine");
    let log = "X = Trim(GONE)  (1,0)\nY = Supreduce(G,K1,K1)  (2,5;slb=2)\nY = Trim(Y)  (2,5)\nK = Timed(G,G,Null[1])  (1,5)\n\
               Z = Create(Z,[mark 0],[tran [0,1\nR1 = Trim(R1)  (1,0)\nR = Supcon(G,K)  (3,5)\n";
    folder.write("MAKEIT.TXT", log);
    assert_eq!(counts(&folder, 0), [1, 0, 6]);
    let run = folder.ok("verify MAKEIT.TXT");
    for reason in [
        "GONE is gone",
        "heuristic",
        "result of line 2",
        "lacks the procedure Timed",
        "cut short",
        "overwrites it later",
    ] {
        assert!(run.out.contains(reason), "{reason}: {}", run.out);
    }
}

#[test]
fn heuristic_results_are_judged_by_their_control_action() {
    let folder = Folder::with("golden/mining");
    folder.write("MAKEIT.TXT", "SIMSUP = Supreduce(PLANT,SUP,SUP)  (9,54;slb=7)\nT = Meet(PLANT,SIMSUP)  (66,75)\nL = Localize(PLANT,SUP,ONE)\n");
    folder
        .save("ONE.DES", &automaton(1, &[0], &[(0, 1, 0)]))
        .save("REST.DES", &automaton(1, &[0], &[(0, 3, 0), (0, 5, 0)]));
    folder.ok("localize PLANT.DES SUP.DES --agent ONE.DES REST.DES -o local");
    folder.write("L.DES", folder.bytes("local/LOC_ONE.DES"));
    assert_eq!(counts(&folder, 0), [3, 0, 0]);
    folder.write("L.DES", folder.bytes("SPEC.DES")).write("SIMSUP.DES", folder.bytes("SPEC.DES"));
    assert_eq!(counts(&folder, 1), [0, 2, 1]);
    folder
        .run("localize PLANT.DES SUP.DES --agent ONE.DES")
        .fails("not a controllable event of any agent");
}
