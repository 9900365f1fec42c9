//! Jobs under `nohup`, in shared folders, and under the limits of a cluster.

use crate::support::{Folder, PROGRAM, RECORD, Run, automaton};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

/// Starts the program after a line of `sh`.
fn start(folder: &Folder, before: &str, arguments: &str) -> Child {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{before}; exec \"$@\""), "sh", PROGRAM]).args(arguments.split(' '));
    shell
        .current_dir(folder.path(""))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    shell.spawn().unwrap()
}

fn finish(child: Child) -> Run {
    child.wait_with_output().unwrap().into()
}

fn signal(child: &Child, name: &str) {
    let sent = Command::new("sh").args(["-c", &format!("kill -s {name} {}", child.id())]).status();
    assert!(sent.unwrap().success());
}

fn wait_until(condition: impl Fn() -> bool) {
    let holds = (0..60_000).any(|_| {
        std::thread::sleep(Duration::from_millis(1));
        condition()
    });
    assert!(holds);
}

/// Whether the program has its handlers: the bit of SIGTERM is among the signals that it catches.
fn is_listening(child: &Child) -> bool {
    const SIGTERM: u64 = 1 << 14;
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
    u64::from_str_radix(caught.trim(), 16).unwrap() & SIGTERM != 0
}

fn script(results: usize) -> String {
    (0..results).map(|n| format!("G{n} = Create(G{n},[mark 0],[tran [0,1,0]])\n")).collect()
}

#[test]
fn a_signal_that_was_ignored_at_the_start_stays_ignored() {
    for (before, name, code) in
        [("trap '' HUP", "HUP", 0), ("trap '' INT", "INT", 0), (":", "TERM", 130)]
    {
        let folder = Folder::new();
        let child = start(&folder, before, "shell");
        wait_until(|| is_listening(&child));
        signal(&child, name);
        std::thread::sleep(Duration::from_millis(200));
        finish(child).exits(code);
    }
}

#[test]
fn a_signal_while_writing_leaves_all_or_nothing_and_the_next_run_clears_up_after_a_kill() {
    const RESULTS: usize = 4000;
    for (name, is_committing) in [("TERM", false), ("TERM", true), ("KILL", false), ("KILL", true)]
    {
        let folder = Folder::new();
        folder
            .write("many.txt", script(RESULTS))
            .write("one.txt", script(1))
            .write("out/.keep", "");
        let child = start(&folder, ":", "make many.txt -o out --json");
        let sign = folder.path(if is_committing { "out/G5.DES" } else { "out/.tctkit-0-5" });
        wait_until(|| sign.exists() || folder.path("out/MAKEIT.TXT").exists());
        signal(&child, name);
        finish(child);
        if name == "KILL" {
            folder.ok("make one.txt -o out");
        }
        let mut left = folder.list("out");
        left.retain(|file| file != RECORD);
        let nothing = if name == "KILL" { 3 } else { 1 };
        assert!([nothing, RESULTS + 2].contains(&left.len()), "{name}: {}", left.len());
        assert!(!left.iter().any(|file| file.starts_with(".tctkit")));
    }
}

#[test]
fn a_full_disk_changes_nothing() {
    let folder = Folder::new();
    folder.write("s.txt", script(1) + "BIG = Selfloop(G0,[2-5000])").write("out/G0.DES", "old");
    finish(start(&folder, "ulimit -f 8", "make s.txt -o out")).fails("BIG.DES: cannot write");
    assert_eq!(
        (folder.list("out"), folder.text("out/G0.DES")),
        (vec!["G0.DES".into()], "old".into())
    );
}

/// Only root can give a file to another user, and then run as a third. For others,
/// the third result's place is taken by a folder.
#[test]
fn a_result_that_cannot_be_replaced_keeps_the_others_old() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
    use std::os::unix::process::CommandExt;
    const NOBODY: u32 = 65534;
    let folder = Folder::new();
    folder.write("s.txt", script(4)).write("out/G0.DES", "old");
    let mut make = Command::new(folder.path("tctkit"));
    std::fs::hard_link(PROGRAM, folder.path("tctkit"))
        .or_else(|_| std::os::unix::fs::symlink(PROGRAM, folder.path("tctkit")))
        .unwrap();
    if folder.path("").metadata().unwrap().uid() == 0 {
        folder.write("out/G2.DES", "another user's");
        for (path, mode) in [("", 0o755), ("out", 0o1777), ("out/G2.DES", 0o666)] {
            std::fs::set_permissions(folder.path(path), PermissionsExt::from_mode(mode)).unwrap();
        }
        chown(folder.path("out/G0.DES"), Some(NOBODY), None).unwrap();
        make.uid(NOBODY);
    } else {
        folder.write("out/G2.DES/.keep", "");
    }
    let made = make.args(["make", "s.txt", "-o", "out"]).current_dir(folder.path("")).output();
    Run::from(made.unwrap()).fails("G2.DES: cannot write");
    assert_eq!(
        (folder.list("out"), folder.text("out/G0.DES")),
        (vec!["G0.DES".into(), "G2.DES".into()], "old".into())
    );
}

#[test]
fn a_wait_for_the_lock_is_told_and_so_is_a_lock_that_cannot_be_had() {
    use std::io::BufRead;
    let folder = Folder::with("faults/state-names");
    folder.write("out/.tctkit-lock", "");
    let lock = std::fs::File::options().write(true).open(folder.path("out/.tctkit-lock")).unwrap();
    lock.lock().unwrap();
    let mut child = start(&folder, ":", "convert M1.gen -o out/M1.DES");
    let mut lines = std::io::BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap() == "waiting for another run that is writing to out"));
    lock.unlock().unwrap();
    finish(child).exits(0);
    assert_eq!(folder.list("out"), ["M1.DES", "tct-event-map.txt"]);

    folder.write("out/.tctkit-lock/.keep", "");
    folder.ok("convert M2.gen -o out/M2.DES").warns("it cannot be locked");
}

#[test]
fn only_the_threads_that_are_needed_are_started() {
    let folder = Folder::new();
    let machines: Vec<String> = (0..15).map(|n| format!("M{n}.DES")).collect();
    for (n, file) in (0..).zip(&machines) {
        folder.save(file, &automaton(2, &[0], &[(0, 2 * n + 1, 1), (1, 2 * n, 0)]));
    }
    let arguments =
        format!("supcon --plant {} --spec M0 --engine explicit --json", machines.join(" "));
    let run = finish(start(&folder, "export RAYON_NUM_THREADS=64; ulimit -v 1000000", &arguments));
    assert_eq!(run.exits(0).size().0, 1 << 15);
}

#[test]
fn the_shell_takes_a_pipe_in_any_encoding() {
    let line = "G = Create(G,[mark 0],[tran [0,1,0]]) # caf\u{e9}\r\nH = Trim(G)\r\n";
    let western: Vec<u8> = line.chars().map(|c| c as u8).collect();
    let wide: Vec<u8> =
        "\u{feff}".encode_utf16().chain(line.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    for bytes in [western, wide] {
        assert_eq!(Folder::new().feed("shell", bytes).exits(0).says("H = Trim(G)  (1,1)").err, "");
    }
}

#[test]
fn a_slow_graphviz_gives_way_to_our_own_layout() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::with("faults/slow-picture");
    folder.write("bin/dot", "#!/bin/sh\nexec sleep 600\n");
    std::fs::set_permissions(folder.path("bin/dot"), PermissionsExt::from_mode(0o755)).unwrap();
    let run = finish(start(&folder, "PATH=$PWD/bin:$PATH", "convert mid.fm -o mid.svg"));
    run.exits(0).warns("Graphviz did not finish in 3 s");
    assert!(folder.text("mid.svg").contains("<svg"));
}
