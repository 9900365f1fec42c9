//! The conventions that all commands share.

use crate::support::{Folder, PROGRAM, Run, automaton};
use serde_json::json;
use std::process::{Command, Stdio};

#[test]
fn every_command_has_help_with_an_example_and_completions() {
    let folder = Folder::new();
    let help = folder.ok("--help").out;
    let listed =
        help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let commands: Vec<&str> = listed
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .collect();
    assert_eq!(commands.len(), 51);
    let script = folder.ok("completions bash").out;
    for command in commands.iter().filter(|&&command| command != "help") {
        let help = folder.ok(&format!("{command} --help")).out;
        assert!(
            help.split("Example")
                .nth(1)
                .is_some_and(|example| example.contains(&format!("tctkit {command} "))),
            "{command}"
        );
        assert!(script.contains(command));
    }
}

#[test]
fn the_built_in_examples_are_the_problem_files() {
    let folder = Folder::with_problems();
    assert_eq!(folder.ok("example").out.lines().count(), folder.list("").len());
    for file in folder.list("") {
        // A drawing goes by its whole name, since its model has the same stem.
        let name = if file.ends_with(".svg") { &file } else { file.split_once('.').unwrap().0 };
        assert_eq!(folder.ok(&format!("example {name}")).out, folder.text(&file));
    }
}

#[test]
fn each_procedure_reports_and_writes_only_when_asked() {
    let folder = Folder::with("golden/machine");
    let before = folder.list("");
    for (command, size) in [
        ("sync G.DES R.DES", (4, 6)),
        ("meet G.DES R.DES", (3, 5)),
        ("trim G.DES", (3, 5)),
        ("minstate G.DES", (4, 6)),
        ("allevents G.DES", (1, 6)),
        ("bfs G.DES", (4, 6)),
        ("selfloop R.DES --events 1,2", (3, 10)),
        ("complement R.DES --events 9", (4, 24)),
        ("project R.DES --null 0,3,5", (2, 2)),
        ("project R.DES --image 1,7", (2, 2)),
        ("relabel R.DES --map 1=3,3=1", (3, 5)),
        ("mutex R.DES K.DES --pairs 2:0", (1, 0)),
        ("supcon --plant G.DES --spec R.DES K.DES", (3, 5)),
        ("supcon G.DES K.DES --numbering bfs", (3, 5)),
    ] {
        assert_eq!(folder.ok(&format!("{command} --json")).size(), size, "{command}");
    }
    assert_eq!(folder.list(""), before);
    assert_eq!(
        folder.run("nonconflict G.DES G.DES --json").exits(1).json()["witness"],
        json!([1, 0, 9])
    );
    assert_eq!(folder.run("isomorph G.DES R.DES --json").exits(1).json()["witness"], json!([1, 0]));
    folder.ok("isomorph R.DES R_PDS.TXT");
    folder.ok("nonconflict R.DES G.DES");
    folder
        .ok("supcon --plant R.DES --spec G.DES")
        .warns("no plant has these events, so they never occur: 9");
}

#[test]
fn bad_arguments_are_errors() {
    let folder = Folder::with("golden/machine");
    for (command, message) in [
        ("trim NOWHERE.DES", "NOWHERE.DES: cannot read"),
        ("trim .", "it is a folder"),
        ("trim R.DAT", "control data"),
        ("trim G.DES -o G.TXT", "names no format"),
        ("trim G.DES -o no/such/G.DES", "cannot write"),
        ("meet - -", "only one"),
        ("project G.DES", "--null"),
        ("selfloop G.DES --events 1,x", "not a whole number"),
        ("relabel G.DES --map 1=2,1=4", "both 2 and 4"),
        ("mutex G.DES R.DES --pairs 1:7", "R.DES: a pair names its state 7"),
        ("supreduce G.DES R.DES K1.DAT", "not the control data"),
        ("supcon --plant G.DES --spec K.DES --numbering tct", "cannot give TCT's numbering"),
        ("meet G.DES G.DES --max-states 2", "over the limit of 2"),
    ] {
        assert_eq!(folder.run(command).fails(message).out, "");
    }
}

#[test]
fn a_dash_is_standard_input_or_output() {
    let folder = Folder::with("golden/machine");
    let run =
        folder.feed("trim - -o - --json", folder.bytes("G.DES")).exits(0).warns("\"states\":3");
    assert_eq!(folder.write("piped", run.out).load("piped"), folder.load("R.DES"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    folder.save(
        "LONG.DES",
        &automaton(50_000, &[0], &(1..50_000).map(|s| (s - 1, 1, s)).collect::<Vec<_>>()),
    );
    for arguments in [&["show", "LONG.DES"][..], &["convert", "LONG.DES", "-o", "-"]] {
        let mut command = Command::new(PROGRAM);
        let mut child = command
            .args(arguments)
            .current_dir(folder.path(""))
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        drop(child.stdout.take());
        assert_eq!(Run::from(child.wait_with_output().unwrap()).exits(0).err, "");
    }
}

#[test]
fn colour_follows_no_color() {
    let folder = Folder::new();
    let coloured = |no_color: &str| {
        let output = folder
            .command("show nowhere")
            .env("CLICOLOR_FORCE", "1")
            .env("NO_COLOR", no_color)
            .output()
            .unwrap();
        output.stderr.contains(&0x1b)
    };
    assert_eq!([coloured(""), coloured("1")], [true, false]);
}

#[test]
fn the_result_does_not_depend_on_the_number_of_cores() {
    let folder = Folder::new();
    let ring = |n: u64, event| {
        automaton(n, &[0], &(0..n).map(|s| (s, event, (s + 1) % n)).collect::<Vec<_>>())
    };
    let names: Vec<String> = (0..8).map(|n| format!("R{n}.DES")).collect();
    (0..8).for_each(|n| _ = folder.save(&names[n], &ring(4, n as u64)));
    let product = |cores: &str| {
        folder
            .command(&format!("sync {} -o - --format des", names.join(" ")))
            .env("RAYON_NUM_THREADS", cores)
            .unwrap()
            .stdout
    };
    assert!(product("1") == product("4"));
}

/// The stand-in for TCT interrupts its caller, so the signal comes in the middle of the work.
#[cfg(unix)]
#[test]
fn ctrl_c_leaves_nothing_behind() {
    crate::support::heed_ctrl_c();
    let folder = Folder::with("golden/machine");

    folder.write("tmp/.keep", "");
    crate::crosscheck::script(&folder, "tct", "kill -INT $PPID; exec sleep 30");
    Run::from(
        folder
            .command("crosscheck G.DES K.DES --tct tct")
            .env("TMPDIR", folder.path("tmp"))
            .output()
            .unwrap(),
    )
    .exits(130)
    .warns("interrupted");
    assert_eq!(folder.list("tmp"), [".keep"]);
}
