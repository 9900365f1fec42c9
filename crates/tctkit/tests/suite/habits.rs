//! What TCT's users are used to, in every command.

use crate::support::{Folder, Run};
use serde_json::json;

#[test]
fn names_need_no_extension_and_no_letter_case() {
    let folder = Folder::with("golden/machine");
    assert_eq!(folder.ok("Supcon g K --json").size(), (3, 5));
    assert_eq!(
        folder.ok("--max-states 99 SUPREDUCE G r r --json").size(),
        folder.ok("supreduce G.DES R.DES R.DAT --json").size()
    );
    folder.ok("show k1.dat").says("control data");
    folder.ok("convert R -o R.PDT");
    folder.ok("diff r.pdt R.DAT").says("identical");
    folder.ok("convert G -o A.ADS");
    folder.ok("diff a g").says("identical");
    folder.ok("check a");
    folder.ok("help Supcon").says("supremal");
    folder.run("trim VOCL").fails("VOCL: cannot read: no such file; the nearest is VOCAL.DES");
}

#[test]
fn lists_take_names_brackets_and_ranges() {
    let folder = Folder::with("golden/machine");
    folder.write("tct-event-map.txt", "0=work\n3=rest\n");
    for null in ["0,3,5", "'[0, 3, 5]'", "[0, 3, 5]", "work,rest --null 5", "work,3-5", "'0 3..5'"]
    {
        assert_eq!(folder.ok(&format!("project R --null {null} --json")).size(), (2, 2), "{null}");
    }
    assert_eq!(
        folder.ok("relabel R --map work=3 --json").size(),
        folder.ok("relabel R --map [[0,3]] --json").size()
    );
    assert_eq!(folder.ok("mutex R K --pairs [[2,0]] --json").size(), (1, 0));
    folder.run("selfloop R --events wrok").fails(
        "--events: `wrok` is not a whole number, a range or the name of an event; did you mean `work`?",
    );
}

#[test]
fn under_json_every_failure_is_an_object() {
    let folder = Folder::with("golden/machine");
    folder.write("BAD.DES", "junk");
    for (command, cause) in [
        ("trim NOPE", "no such file"),
        ("trim", "required"),
        ("nonsense", "nonsense"),
        ("sync G R --max-states 1", "limit"),
        ("convert . -o out --format json", "could not be converted"),
    ] {
        let report = folder.run(&format!("{command} --json")).exits(2).json();
        assert!(report["error"].as_str().unwrap().contains(cause), "{command}: {report}");
    }
    assert_eq!(
        folder.run("trim NOPE --json").json(),
        json!({"error": "NOPE: cannot read: no such file; the nearest is NONE.DES"})
    );
}

#[test]
fn png_and_pdf_go_through_graphviz() {
    let folder = Folder::with("golden/machine");
    folder.write("mine.toml", crate::support::problem_text("mining"));
    let run = |arguments: &str| {
        Run::from(folder.command(arguments).env("PATH", folder.path("bin")).output().unwrap())
    };
    run("trim G -o G.png").fails("G.png: a .png picture needs Graphviz");
    assert!(!folder.path("G.png").exists());
    #[cfg(unix)]
    {
        use std::os::unix::fs::PermissionsExt;
        folder
            .write("bin/dot", "#!/bin/sh\nread first < \"$3\"\necho \"$1 $first\" > \"${2#-o}\"\n");
        std::fs::set_permissions(folder.path("bin/dot"), PermissionsExt::from_mode(0o755)).unwrap();
        run("trim G -o G.PNG").exits(0);
        run("compose mine.toml -o mine.pdf").exits(0);
        assert!(
            folder.text("G.PNG").starts_with("-Tpng digraph")
                && folder.text("mine.pdf").starts_with("-Tpdf digraph")
        );
    }
}
