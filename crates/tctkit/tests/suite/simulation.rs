//! `simulate`, `why`, blame, modular supervisors and `deploy`, through the program.

use crate::support::{Folder, Run, fixture};
use serde_json::{Value, json};

fn answers(run: Run) -> Vec<Value> {
    run.exits(0).out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn each_line_of_json_gets_one_back() {
    let lines = [
        json!({"do": "Entry.open"}),
        json!({"do": "Exit.open"}),
        json!({"why": "Exit.open"}),
        json!({"do": "Entry.pass"}),
        json!({"undo": true}),
        json!({"do": "Entry.opne"}),
        json!({"undo": true, "reset": true}),
        json!({"reset": true}),
        json!({"why": "Exit.open"}),
        json!({"random": 9, "seed": 3}),
    ];
    let found = answers(
        Folder::with_problems()
            .feed("simulate car-park.cif", lines.map(|line| format!("{line}\n")).concat()),
    );
    let state = json!({"Entry": "raised", "Exit": "closed", "Park": 0, "Park.cars": 0});
    assert_eq!(
        found[0],
        json!({"ok": true, "state": state, "marked": false, "enabled": ["Entry.pass"], "disabled": ["Exit.open"]})
    );
    assert_eq!(found[1]["ok"], false);
    assert!(found[1]["error"].as_str().unwrap().starts_with("Exit.open is refused by OneLane\n"));
    assert_eq!(
        [&found[2]["cause"], &found[2]["by"]],
        [&json!("specification"), &json!(["OneLane"])]
    );
    assert_eq!((&found[3]["state"]["Park.cars"], &found[4]), (&json!(1), &found[0]));
    assert!(
        found[5]["error"].as_str().unwrap().contains("the nearest is `Entry.open`")
            && found[6]["ok"] == false
    );
    assert_eq!(
        [&found[8]["cause"], &found[8]["path"], &found[8]["by"]],
        [&json!("uncontrollable"), &json!(["Exit.open", "Exit.pass"]), &json!(["Park.cars"])]
    );
    assert_eq!(found[9]["taken"].as_array().unwrap().len(), 9);
}

#[test]
fn why_takes_a_witness_and_exits_by_its_answer() {
    let folder = Folder::with_problems();
    let why = |rest: &str| folder.run(&format!("why small-factory.cif {rest}"));
    why("--event M1.start").exits(0).says("is enabled");
    why("--event M1.finish").exits(1).says("not possible here for M1");
    let full =
        why("--after 'witness: 1(M1.start) 0(M1.finish)' --event M1.start --json").exits(1).json();
    assert_eq!(
        full,
        json!({"cause": "uncontrollable", "path": ["M1.start", "M1.finish"], "by": ["Buffer"], "details": ["Buffer is in full, which has no such edge"]})
    );
    why("--after M1.start,M1.finish --event M1.start --as-is").exits(0);
    why("--after M1.start M2.start --event M1.start")
        .fails("--after: after M1.start, M2.start is refused by Buffer");
}

#[test]
fn ready_supervisors_are_taken_as_they_are() {
    let folder = Folder::with("golden/mining");
    let enabled = |system: &str| {
        answers(folder.feed(&format!("simulate {system}"), "{\"random\": 40}"))[0]["taken"].clone()
    };
    let walk = enabled("SUP");
    assert!(walk.as_array().unwrap().len() == 40 && walk[0].is_number());
    assert_eq!(enabled("--plant PLANT --supervisor SIMSUP"), walk);
    assert_eq!(enabled("--plant PLANT --spec SPEC"), walk);
    folder.ok("deploy --plant PLANT --supervisor SIMSUP --target st -o plc");
    assert!(folder.text("plc/supervisor.st").contains("FUNCTION_BLOCK FB_supervisor"));
}

#[test]
fn the_specification_that_empties_it_is_blamed() {
    let (folder, files) = (
        Folder::with("faults/wrong-blame"),
        "supcon --plant M1.gen M2.gen --spec BUF.gen ROBOT.gen",
    );
    assert_eq!(folder.ok(&format!("{files} --json")).json()["blamed"], json!(["ROBOT"]));
    folder.ok(files).says("To blame: ROBOT").says("mark can be reached");
}

#[test]
fn an_event_that_is_never_allowed_is_a_warning_with_its_reason() {
    let folder = Folder::with_problems();
    folder.write("m.cif", folder.text("small-factory.cif").replace("edge repair goto idle;", ""));
    for engine in ["explicit", "symbolic"] {
        let run = folder.ok(&format!("supcon m.cif --engine {engine}")).says("1 state,");
        run.warns("never allows these events, which the plant could do: M1.start, M2.start")
            .warns("at the start, M1.start is held back");
    }
}

#[test]
fn modular_supervisors_in_tcts_format_give_the_monolithic_one() {
    let folder = Folder::with_problems();
    // Each takes two tools, in opposite orders.
    let user = |own: &str, tools: [u8; 2]| {
        format!(
            "plant {own}: controllable t1, t2; uncontrollable done; location a: initial; marked; edge t{} goto b; location b: edge t{} goto c; location c: edge done goto a; end\n",
            tools[0], tools[1]
        )
    };
    let tool = |n| {
        format!(
            "requirement T{n}: location free: initial; marked; edge P.t{n} goto p; edge Q.t{n} goto q; edge P.done, Q.done; location p: edge P.done goto free; edge Q.done; location q: edge Q.done goto free; edge P.done; end\n"
        )
    };
    folder.write("tools.cif", [user("P", [1, 2]), user("Q", [2, 1]), tool(1), tool(2)].concat());
    for (model, plants, nonconflicting) in
        [("small-factory", ["M1", "M2"], true), ("tools", ["P", "Q"], false)]
    {
        let report = folder.ok(&format!("supcon {model}.cif --modular -o {model} --json")).json();
        assert_eq!(report["nonconflicting"], nonconflicting);
        let files = Vec::from_iter(
            report["supervisors"]
                .as_array()
                .unwrap()
                .iter()
                .map(|one| one["file"].as_str().unwrap().replace('\\', "/")),
        );
        assert_eq!(files.len(), if nonconflicting { 2 } else { 3 });
        plants.iter().for_each(|plant| {
            _ = folder
                .ok(&format!("convert {model}.cif --automaton {plant} -o {model}/{plant}.DES"))
        });
        folder.ok(&format!(
            "sync {model}/{} {model}/{} {} -o closed.json",
            plants[0],
            plants[1],
            files.join(" ")
        ));
        folder.ok(&format!("supcon {model}.cif -o whole.json"));
        folder.ok("diff closed.json whole.json");
        let event = if nonconflicting { "M1.start" } else { "P.t1" };
        folder.ok(&format!("why {model}.cif --supervisor {} --event {event}", files.join(" ")));
    }
}

#[test]
fn deploying_again_keeps_the_users_files() {
    let folder = Folder::with_problems();
    let report =
        folder.ok("deploy small-factory.cif --target arduino --name cell -o out --json").json();
    assert_eq!(
        (report["files"].as_array().unwrap().len(), &report["checks"][0]["holds"]),
        (5, &json!(true))
    );
    // A start is enabled in the marker state, so it never rests there.
    assert_eq!(
        report["checks"][2],
        json!({"name": "nonblocking-under-control", "holds": false, "witness": []})
    );
    folder.write("out/cell/user.cpp", "mine").write("out/cell/cell.c", "old");
    folder
        .ok("deploy small-factory.cif --target arduino --name cell --io out/io.toml -o out")
        .warns("nothing raises");
    assert!(folder.text("out/cell/user.cpp") == "mine" && folder.text("out/cell/cell.c") != "old");

    folder.copy_in(&fixture("stored/io-v1"), "");
    folder.write("bad.toml", folder.text("io.toml").replace("rising = \"done", "rising = \"dome"));
    folder
        .run("deploy small-factory.cif --target c --io bad.toml -o none")
        .fails("bad.toml: line 19: there is no input `dome`");
    assert!(!folder.path("none").exists());
}

#[test]
fn the_shell_simulates_and_synthesizes_from_components() {
    let run = Folder::with("faults/wrong-blame").feed("shell", "supcon --plant M1.gen M2.gen --spec BUF.gen -o SUP.DES\nsimulate SUP -o page.html\nsimulate SUP\n{\"status\": true}\n");
    run.exits(0).says("supervisor: ").says("page.html").says("\"enabled\"");
}

#[cfg(unix)]
#[test]
fn at_a_terminal_it_completes_and_shows_what_changed() {
    let folder = Folder::with_problems();
    let mut command = std::process::Command::new(crate::support::PROGRAM);
    command
        .current_dir(folder.path(""))
        .args(["simulate", "small-factory.cif"])
        .env("TERM", "xterm");
    let mut session = rexpect::session::spawn_command(command, Some(30_000)).unwrap();
    for (typed, shown) in [
        ("M1.s\t", "\nM1 = working\r"),
        ("M1.finish", "disabled: M1.start"),
        ("why M1.start", "refused by Buffer"),
        ("undo 2", "(marked)"),
    ] {
        session.exp_string("> ").unwrap();
        session.send_line(typed).unwrap();
        session.exp_string(shown).unwrap();
    }
}
