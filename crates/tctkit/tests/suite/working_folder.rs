//! `make`, the shell on a pipe, `-cmdline`, and `diff` of folders.

use crate::support::{Folder, PROGRAM, RECORD, Run, automaton, fixture};
use serde_json::json;

#[test]
fn make_writes_a_folder_that_verify_confirms() {
    let folder = Folder::with("golden/machine");
    folder.write("script.txt", "R = Supcon(G,K)  (3,4)\nR = Condat(G,R)\n");
    folder
        .ok("make script.txt -o out --format pitct")
        .says("R = Supcon(G,K)  (3,5)")
        .warns("script.txt: line 1: the script says (3, 4)");
    assert_eq!(folder.list("out"), [RECORD, "G.DES", "K.DES", "MAKEIT.TXT", "R.DAT", "R.DES"]);
    folder.ok("verify out").says("4 confirmed, 0 mismatched, 0 unverifiable");
    folder.ok("show out/R").says("PiTCT");
    folder.write("bad.txt", "A = Trim(G)\nB = Trim(VOCL)\n");
    folder
        .run("make bad.txt -o other")
        .fails("bad.txt: line 2: ")
        .warns("VOCAL.DES\n  2 | B = Trim(VOCL)");
    assert!(!folder.path("other").exists());
}

#[test]
fn the_shell_on_a_pipe_goes_on_past_a_mistake_and_then_fails() {
    let folder = Folder::with("golden/machine");
    let lines = "S = Supcon(G,\n K)\nT = Trim(NOPE)\nNonconflict(G,G)\nshow s\nls\nhelp sobs\n";
    let run = folder.feed("shell", lines).fails("1 line failed").warns("NOPE.DES: cannot read");
    run.says("S = Supcon(G,K)  (3,5)\nfalse = Nonconflict(G,G)\n    witness: 1 0 9")
        .says("marker states: 0")
        .says("K1.DAT ")
        .says("tctkit observ --strong");
    folder.ok("verify .").says("2 confirmed");
}

#[test]
fn the_shell_names_a_real_command_for_each_procedure() {
    let folder = Folder::new();
    let procedures = tctkit::folder::internal::Procedure::ALL;
    let lines: String =
        procedures.iter().map(|procedure| format!("help {}\n", procedure.name())).collect();
    let help = folder.feed("shell", lines).exits(0).out;
    let commands: Vec<&str> =
        help.split("it is `tctkit ").skip(1).map(|rest| rest.split('`').next().unwrap()).collect();
    assert_eq!(commands.len(), procedures.len() - 3);
    for command in commands {
        folder.ok(&format!("{command} --help"));
    }
}

#[test]
fn cmdline_stands_in_for_tct_under_its_name() {
    let folder = Folder::new();
    folder.copy_in(&fixture("golden/machine"), "my work/user");
    // A link, because a file that was just written may still be open in another test's child.
    let program = folder.path("TCT64.exe");
    #[cfg(unix)]
    std::os::unix::fs::symlink(PROGRAM, &program).unwrap();
    #[cfg(not(unix))]
    std::fs::copy(PROGRAM, &program).unwrap();
    let ask = |request: &str| {
        folder.write("ctct.ini", "MY WORK\\USER\\").write("my work/user/ctct.prm", request);
        let run = std::process::Command::new(&program)
            .arg("-cmdline")
            .current_dir(folder.path(""))
            .output();
        (Run::from(run.unwrap()).exits(0), folder.text("my work/user/ctct.rst"))
    };
    let (run, report) = ask("0\r\n1\r\n5\r\ng\r\nk\r\nSUP\r\n");
    assert_eq!((&*run.out, &*run.err, &*report), ("", "", "0\r\n"));
    assert_eq!(folder.load("my work/user/SUP.DES"), folder.load("my work/user/R.DES"));
    assert_eq!(folder.text("ctct.ini"), "MY WORK\\USER\\\r\nCLOCK 0\r\n");
    assert!(
        !folder.path("my work/user/MAKEIT.TXT").exists()
            && !folder.path("my work/user/ctct.prm").exists()
    );
    let (run, report) = ask("0\n1\n2\nNOPE\nR\n");
    run.warns("NOPE.DES: cannot read");
    assert_eq!(report, "9\r\n");
}

#[test]
fn diff_pairs_folders_by_name_whatever_the_format() {
    let folder = Folder::new();
    for name in ["G.DES", "R.DES", "R.DAT"] {
        folder.write(
            &format!("a/{name}"),
            std::fs::read(fixture("golden/machine").join(name)).unwrap(),
        );
    }
    folder.write("b/notes.txt", "no model");
    for (from, to) in [("G.DES", "g.gen"), ("R.DES", "r.ADS"), ("R.DAT", "R.json")] {
        folder.ok(&format!("convert a/{from} -o b/{to}"));
    }
    assert_eq!(folder.ok("diff a b --json").json()["verdict"], "identical");

    folder
        .save("b/R.DES", &automaton(1, &[0], &[]))
        .save("b/sub/NEW.DES", &automaton(1, &[0], &[]));
    let run = folder.run("diff a b --json").exits(1).warns("r.ADS: it differs from");
    let verdicts: Vec<_> = run.json()["files"]
        .as_array()
        .unwrap()
        .iter()
        .map(|file| json!([file["name"], file["verdict"]]))
        .collect();
    assert_eq!(
        json!(verdicts),
        json!([["G", "identical"], ["R", "different"], ["R", "identical"], ["sub/NEW", "missing"]])
    );
    folder.run("diff a b").says("R: different\n    witness: 1\n").says("only b has it");
    folder.write("a/G.DES", "junk").run("diff a b").fails("1 file could not be compared");
}
