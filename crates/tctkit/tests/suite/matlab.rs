//! What MATLAB's scripts need beyond the protocol itself.

use crate::support::{Folder, PROGRAM, Run, automaton};
use std::os::unix::fs::{PermissionsExt, symlink};

/// Asks for the picture of `G` as the scripts do, with no Graphviz on the PATH.
fn picture(folder: &Folder) -> (Run, Vec<u8>) {
    let _ = symlink(PROGRAM, folder.path("TCT64.exe"));
    folder.write("ctct.ini", "USER").write("USER/ctct.prm", "0\r\n1\r\n30\r\nG\r\nR\r\n");
    let mut program = assert_cmd::Command::new(folder.path("TCT64.exe"));
    let run = Run::from(
        program.arg("-cmdline").current_dir(folder.path("")).env("PATH", "").output().unwrap(),
    );
    assert_eq!(folder.text("USER/ctct.rst"), "0\r\n");
    (run.exits(0), folder.bytes("USER/R.GIF"))
}

#[test]
fn a_picture_never_ends_the_script() {
    let folder = Folder::new();
    folder.save("USER/G.DES", &automaton(1, &[0], &[]));
    let (run, missing) = picture(&folder);
    run.warns("needs Graphviz");

    let shipped = |script: &str| {
        folder.write("Graphviz/dot", format!("#!/bin/sh\n{script}\n"));
        std::fs::set_permissions(folder.path("Graphviz/dot"), PermissionsExt::from_mode(0o755))
            .unwrap();
        picture(&folder)
    };
    assert_eq!(shipped("printf drawn > picture.gif").1, b"drawn");
    let (run, failed) = shipped("exit 1");
    run.warns("Graphviz failed");

    folder.save("USER/G.DES", &automaton(5000, &[0], &[]));
    let (run, large) = picture(&folder);
    run.warns("too large");
    assert!(missing != failed && failed != large);
    assert!([missing, failed, large].iter().all(|notice| notice.starts_with(b"GIF8")));
}

#[test]
fn a_nondeterministic_operand_is_answered_where_the_definition_is_clear() {
    let folder = Folder::new();
    folder.save("N.DES", &automaton(3, &[2], &[(0, 1, 1), (0, 1, 2), (1, 2, 2)]));
    folder.save("TURNED.DES", &automaton(3, &[1], &[(0, 1, 1), (0, 1, 2), (2, 2, 1)]));
    folder.save("OTHER.DES", &automaton(3, &[1], &[(0, 1, 1), (0, 1, 2), (1, 2, 2)]));
    let script = "A = Allevents(N)\nR = Relabel(N,[[1,3]])\nB = Recode(N)\nS = Sync(N,R)\nM = Meet(N,N)\n\
                  Isomorph(N,TURNED)\nIsomorph(N,OTHER)\nNonconflict(N,A)\nNonconflict(N,N)\n";
    let run = folder.feed("shell", script).exits(0);
    let verdicts: Vec<&str> =
        run.out.lines().filter_map(|line| line.split_once(" = ")).map(|(first, _)| first).collect();
    assert_eq!(verdicts[5..], ["true", "false", "true", "false"]);
    assert_eq!(folder.load("A.DES"), automaton(1, &[0], &[(0, 1, 0), (0, 2, 0)]));
    assert_eq!(folder.load("R.DES"), automaton(3, &[2], &[(0, 3, 1), (0, 3, 2), (1, 2, 2)]));
    assert_eq!(folder.load("B.DES"), folder.load("N.DES"));
    let pairs = [(0, 1, 1), (0, 1, 2), (0, 1, 3), (0, 1, 4), (1, 2, 4)];
    assert_eq!(folder.load("M.DES"), automaton(5, &[4], &pairs));
    assert_eq!(folder.load("S.DES").state_count(), 9);
}

#[test]
fn a_timeout_that_the_log_lacks_is_taken_from_the_results_file() {
    let folder = Folder::with("faults/matlab-force-log");
    folder.ok("make MAKEIT.TXT -o guessed").warns("so 1001 is taken");
    folder
        .ok("verify MAKEIT.TXT")
        .says("0 mismatched")
        .says("leaves a timeout of 1000 or more out");

    folder.save("G.DES", &automaton(1, &[0], &[(0, 2, 0), (0, 3, 0)]));
    folder.ok("force G --forcible 3 --preemptible 2 --timeout 1207 -o H.DES");
    folder.ok("verify MAKEIT.TXT").says("2 confirmed, 0 mismatched, 0 unverifiable");
    folder.ok("make MAKEIT.TXT -o again").warns("taken from H.DES: 1207");
    assert_eq!(folder.load("again/H.DES"), folder.load("H.DES"));
}
