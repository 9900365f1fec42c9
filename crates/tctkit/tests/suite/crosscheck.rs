//! `crosscheck` against stand-ins: shell scripts that follow classic TCT's batch interface and
//! hand back files that the real one wrote.

use crate::support::{Folder, Run};

/// Refuses to run unless everything is as classic TCT needs it. `$ANSWERS` holds what to hand back.
const STAND_IN: &str = r#"
[ "$1" = -cmdline ] || exit 0
ini="$(dirname "$0")/ctct.ini"
[ "$(sed -n 2p "$ini")" = "CLOCK 0" ] && cd "$(sed -n 1p "$ini")" || exit 0
set -- $(cat ctct.prm)
[ "$1 $2" = "0 1" ] && grep -q 'Z8^0L;2' "$4.DES" && [ -f "$5.DES" ] || exit 0
case $3 in
  5) cp "$ANSWERS/$SUPERVISOR" "$6.DES" ;;
  7) cp "$ANSWERS/$DATA" "$6.DAT" ;;
esac
echo 0 > ctct.rst
"#;

pub fn script(folder: &Folder, name: &str, body: &str) {
    // Written by another process, so that no test thread's child inherits it open for writing.
    folder.write("body", format!("#!/bin/sh\n{body}\n"));
    assert!(
        std::process::Command::new("install")
            .args(["-m", "755", "body", name])
            .current_dir(folder.path(""))
            .status()
            .unwrap()
            .success()
    );
}

fn crosscheck(folder: &Folder, arguments: &str, [supervisor, data]: [&str; 2]) -> Run {
    let path = format!("{}:/usr/bin:/bin", folder.path("bin").display());
    let mut command = folder.command(&format!("crosscheck G.DES K.DES {arguments}"));
    command
        .env("ANSWERS", folder.path(""))
        .env("SUPERVISOR", supervisor)
        .env("DATA", data)
        .env("PATH", path)
        .env("TMPDIR", folder.path("tmp"));
    let run = command.output().unwrap().into();
    assert_eq!(folder.list("tmp"), [".keep"], "the scratch folder is removed");
    run
}

fn machine() -> Folder {
    let folder = Folder::with("golden/machine");
    folder.write("tmp/.keep", "").write("bin/.keep", "");
    folder
}

const RIGHT: [&str; 2] = ["R.DES", "R.DAT"];

#[test]
fn classic_tct_agrees_or_disagrees() {
    let folder = machine();
    script(&folder, "tct", STAND_IN);
    assert_eq!(
        crosscheck(&folder, "--tct tct --json", RIGHT).exits(0).json()["verdict"],
        "identical"
    );
    let report = crosscheck(&folder, "--tct tct --json", ["R1.DES", "R.DAT"]).exits(1).json();
    assert_eq!(
        (&report["verdict"], &report["witness"]),
        (&"different".into(), &serde_json::json!([1]))
    );
    crosscheck(&folder, "--tct tct", ["R.DES", "K1.DAT"]).exits(1).says("condat: different");
    assert!(!folder.path("ctct.ini").exists());
}

#[test]
fn a_windows_program_runs_under_wine() {
    let folder = machine();
    folder.write("TCT.exe", format!("MZ=1\n{STAND_IN}"));
    script(&folder, "bin/wine", "exec sh \"$@\"");
    crosscheck(&folder, "--tct TCT.exe", RIGHT).exits(0).says("identical");
    Run::from(
        folder
            .command("crosscheck G.DES K.DES --tct TCT.exe")
            .env("PATH", folder.path("tmp"))
            .output()
            .unwrap(),
    )
    .fails("needs Wine");
}

#[test]
fn a_failing_tct_is_told_from_a_disagreement() {
    let folder = machine();
    for (flag, body, message) in [
        ("--tct", "exit 0", "wrote no ctct.rst"),
        ("--tct", "echo 3 > ctct.rst", "ran out of memory"),
        ("--tct", "echo 0 > ctct.rst", "SUP.DES is missing"),
        ("--tct", "exec sleep 30", "timed out"),
        ("--python", "exit 3", "PiTCT is missing"),
        ("--python", "exit 4", "ran out of memory"),
        ("--python", "kill -SEGV $$", "PiTCT crashed"),
        ("--python", "exec sleep 30", "timed out"),
    ] {
        script(&folder, "peer", body);
        let limit = if message == "timed out" { 1 } else { 60 };
        crosscheck(&folder, &format!("{flag} ./peer --timeout {limit}"), RIGHT).fails(message);
    }
    crosscheck(&folder, "--tct nowhere.exe", RIGHT).fails("classic TCT is missing");
    crosscheck(&folder, "--python ./nowhere", RIGHT).fails("PiTCT is missing");
}
