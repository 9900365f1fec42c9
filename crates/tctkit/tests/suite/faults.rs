//! The inputs in `fixtures/faults`. Their right results are TCT's or libFAUDES's.

use crate::support::{Folder, automaton};
use serde_json::json;

fn folder(name: &str) -> Folder {
    Folder::with(&format!("faults/{name}"))
}

#[test]
fn a_saved_supervisor_blocks_what_it_never_allows() {
    let folder = folder("supervisor-alphabet");
    for format in ["gen", "xml", "json"] {
        assert_eq!(folder.ok(&format!("supcon plant.gen spec.gen -o sup.{format}")).err, "");
        let closed_loop = folder.ok(&format!("sync plant.gen sup.{format} --json"));
        assert_eq!(closed_loop.size(), (2, 2), "{format}");
        assert_eq!(closed_loop.json()["blocked"].as_array().unwrap().len(), 2);
    }
    assert!(folder.text("sup.xml").contains("type=\"Supervisor\""));

    // A format with no alphabet gets TCT's result and a warning, and `convert` keeps the meaning.
    for file in ["SUP.DES", "sup.fsm", "sup.fm"] {
        folder.ok(&format!("supcon plant.gen spec.gen -o {file}")).warns("rush");
        assert_eq!(folder.ok(&format!("show {file} --json")).size(), (2, 2));
        folder.ok(&format!("convert sup.gen -o {file}")).warns("unreachable state 2");
        assert_eq!(folder.ok(&format!("sync plant.gen {file} --json")).size(), (2, 2));
    }
}

#[test]
fn a_supervisor_of_tcts_files_declares_the_plants_events() {
    let folder = Folder::with("golden/machine");
    folder.ok("supcon G.DES K.DES -o sup.gen");
    assert_eq!(folder.ok("show sup.gen --json").json()["blocked"], json!([9]));
    assert!(!folder.ok("supcon G.DES K.DES -o SUP.DES").err.contains("alphabet"));
    assert_eq!(folder.load("SUP.DES"), folder.load("R.DES"));
}

#[test]
fn a_declared_event_is_blocked() {
    let folder = folder("declared-event-blocks");
    assert_eq!(folder.ok("supcon --plant M.gen Guide.gen --spec K.gen --json").size(), (2, 2));
    assert_eq!(folder.ok("supcon cell.xml --json").size(), (2, 2));
    for (format, end) in [("xml", "xml"), ("gen", "gen"), ("des", "DES"), ("fsm", "fsm")] {
        folder.ok(&format!("convert cell.xml -o {format}/ --format {format}"));
        let [m, guide, k] = ["M", "Guide", "K"].map(|name| format!("{format}/cell_{name}.{end}"));
        let run = folder.ok(&format!("supcon --plant {m} {guide} --spec {k} --json"));
        assert_eq!(run.size(), (2, 2), "{format}");
    }
    assert!(folder.text("xml/cell_K.xml").contains("type=\"Specification\""));
}

#[test]
fn every_procedure_keeps_the_alphabet() {
    let folder = folder("declared-event-blocks");
    folder.ok("sync M.gen Guide.gen -o G.gen").warns("blocked events").warns("u_jam");
    let calls =
        ["trim", "minstate", "bfs", "selfloop --events 7", "project --null 7", "meet G.gen"];
    for call in calls.into_iter().chain(["relabel --map 7=9", "mutex K.gen --pairs 0:0"]) {
        let (procedure, rest) = call.split_once(' ').unwrap_or((call, ""));
        folder.ok(&format!("{procedure} G.gen {rest} -o R.gen"));
        assert!(folder.text("R.gen").contains("u_jam"), "{call}");
    }
    assert_eq!(folder.ok("allevents G.gen --json").size(), (1, 3));
    assert_eq!(folder.ok("complement G.gen --json").size(), (3, 9));
}

#[test]
fn synthesis_keeps_out_of_forbidden_states() {
    let folder = folder("xml-forbidden-state");
    assert_eq!(folder.ok("supcon --plant P.xml --spec K.xml --json").size(), (2, 2));
    for call in ["sync P.xml K.xml", "meet P.xml P.xml", "minstate P.xml", "project P.xml --null 9"]
    {
        for file in ["G.xml", "G.json"] {
            folder.ok(&format!("{call} -o {file}"));
            assert_eq!(folder.ok(&format!("supcon {file} {file} --json")).size(), (2, 2), "{call}");
        }
    }
    folder.ok("convert P.xml -o P.DES").warns("forbidden states");
    let risky =
        folder.text("P.xml").replace("label=\"risk\"", "label=\"slip\" controllable=\"false\"");
    folder
        .write("R.xml", risky)
        .ok("supcon R.xml")
        .says("after slip, a forbidden state is reached");
}

#[test]
fn in_a_model_an_event_of_no_plant_is_free() {
    let folder = folder("declared-event-blocks");
    let text = folder.text("cell.xml");
    let (plants, spec) = text.split_at(text.find("<Automaton name=\"K\"").unwrap());
    folder.write("free.xml", plants.to_owned() + &spec.replace("\"go\"", "\"tick\""));
    assert_eq!(folder.ok("supcon free.xml --json").warns("free in the plant").size(), (2, 4));
    folder.run("supcon M.gen").fails("does not say whether `m` is a plant");
}

#[test]
fn every_form_of_gen_is_read() {
    let files = [
        ("gen-hex-flags", "mixed", 2, ""),
        ("gen-hex-flags", "twice", 2, ""),
        ("gen-hex-flags", "states", 1, ""),
        ("gen-attributes", "after", 1, ""),
        ("gen-attributes", "event", 1, ""),
        ("gen-attributes", "option", 1, ""),
        ("gen-attributes", "section", 1, "clocks"),
        ("gen-attributes", "state", 1, "colours"),
        ("gen-attributes", "trans", 1, "timing"),
        ("gen-short-tags", "s", 1, ""),
        ("gen-declare-by-use", "empty", 1, ""),
        ("gen-declare-by-use", "position", 1, ""),
    ];
    for (name, file, controllable, warning) in files {
        let run = folder(name).ok(&format!("show {file}.gen --json")).warns(warning);
        assert_eq!((run.size(), run.err.is_empty()), ((2, 2), warning.is_empty()), "{file}");
        let events = run.json()["events"].as_array().unwrap().clone();
        let odd = events.iter().filter(|label| label.as_u64().unwrap() % 2 == 1);
        assert_eq!(odd.count(), controllable, "{file}");
    }
    assert_eq!(folder("gen-xml-form").ok("show x.gen --json").size(), (3, 2));
}

#[test]
fn the_old_wrapper_and_vectors_of_gen_are_read() {
    let generator = "<Generator> 7 <T> p go q q end p </T> <I> p </I> </Generator>";
    let lists = "<Controllable> \"go\" </Controllable> <Observable> go </Observable>";
    let folder = Folder::new();
    folder.write("old.gen", format!("It's old.\n<cGenerator>\n{generator} {lists} </cGenerator>"));
    folder
        .ok("show old.gen")
        .says("controllable events: 1(go)")
        .says("unobservable events: 0(end)");
    folder.write("two.gen", generator.repeat(2)).ok("show two.gen").warns("only the first");
    folder.write("all.gen", format!("<GeneratorVector> {generator}{generator} </GeneratorVector>"));
    folder.run("trim all.gen").fails("it holds 2 automata");
}

#[test]
fn the_plain_subset_of_wmod_is_read_and_the_rest_refused_by_name() {
    let folder = folder("wmod-plain");
    assert_eq!(folder.ok("show cell.wmod --json").size(), (2, 2));
    let plain = folder.text("cell.wmod");
    let run = |old: &str, new: &str| {
        folder.write("x.wmod", plain.replacen(old, new, 1)).run("supcon x.wmod --json")
    };
    let guarded = |guard: &str| {
        run("</Edge>", &format!("<GuardActionBlock>{guard}</GuardActionBlock></Edge>"))
    };
    let forbidden = "<SimpleNode Name=\"q\"><EventList><SimpleIdentifier Name=\":forbidden\"/></EventList></SimpleNode>";
    assert_eq!(run("<SimpleNode Name=\"q\"/>", forbidden).size(), (1, 0));
    assert_eq!(
        run("<SimpleIdentifier Name=\":accepting\"/>", "").warns("all count as marked").size(),
        (2, 2)
    );
    assert_eq!(
        run("</LabelBlock>", "<LabelGeometry><Point/></LabelGeometry></LabelBlock>").size(),
        (2, 2)
    );
    assert_eq!(guarded("<Guards><IntConstant Value=\"0\"/></Guards>").size(), (1, 0));
    guarded("<Guards><FunctionCall/></Guards>")
        .fails("line 15: unsupported: the element `<FunctionCall>`");
    run("<NodeList>", "<NodeList><GroupNode/>").fails("a group of nodes");
    run("\"PLANT\"", "\"PROPERTY\"").fails("the kind PROPERTY");
    run("<SimpleIdentifier Name=\"go\"", "<SimpleIdentifier Name=\"og\"")
        .fails("`og` is not declared");
}

#[test]
fn grail_follows_the_event_map() {
    let folder = Folder::new();
    folder.write("m.fm", "5 end 2\n2 -| (FINAL)\n2 go 5\n(START) |- 2\n");
    folder.write("tct-event-map.txt", "4=end\n11=go\n").write("out/.keep", "");
    assert_eq!(folder.ok("convert m.fm -o M.DES").err, "");
    assert_eq!(folder.load("M.DES"), automaton(2, &[0], &[(0, 11, 1), (1, 4, 0)]));
    folder.ok("convert M.DES -o out/m.fm");
    assert_eq!(folder.text("out/m.fm"), "(START) |- 0\n0 go 1\n1 end 0\n0 -| (FINAL)\n");
    assert_eq!(folder.text("out/tct-event-map.txt"), "4=end\n11=go\n");
    folder.write("bad.fm", "(START) |- 0\n0 go\n").run("show bad.fm").fails("line 2");
    folder
        .write("two.fm", "(START) |- 0\n(START) |- 1\n")
        .run("show two.fm")
        .fails("several initial");
}

#[test]
fn fsm_files_as_they_are_found() {
    folder("fsm-space-in-name").ok("convert s.fsm -o - --format fsm").says("open valve\ta");
    let folder = folder("fsm-fifth-field");
    assert_eq!(folder.ok("show prob.fsm --json").warns("probabilities").size(), (1, 2));
    assert_eq!(folder.ok("show zero.fsm --json").warns("taken for `o`").size(), (1, 1));
    folder.write("old.fsm", "1\n\na\t1\t1\nan%20event\ta\tc\tuo\n");
    folder.ok("convert old.fsm -o - --format fsm").says("an event\ta\tc\tuo");
    folder.write("two.fsm", folder.text("prob.fsm").repeat(2));
    folder.run("show two.fsm").fails("line 6: a second automaton seems to begin");
}

#[test]
fn the_silent_event_keeps_its_meaning_in_every_dialect() {
    let folder = folder("silent-event-e");
    folder.ok("show CE.PDS").says("0: e -> 1");
    folder.ok("convert CE.DES -o X.PDS");
    assert_eq!(folder.text("X.PDS").replace('\r', ""), folder.text("CE.PDS").replace('\r', ""));
    folder.ok("verify .").says("1 confirmed, 0 mismatched, 0 unverifiable");
    folder.ok("check QC_PITCT.DES");
    folder.ok("convert QC_PITCT.DES -o Q.DES --format des");
    assert_eq!(folder.load("Q.DES").alphabet().last().unwrap().label(), 10000);
    folder.ok("convert Q.DES -o P.DES --format pitct");
    assert_eq!(folder.bytes("P.DES"), folder.bytes("QC_PITCT.DES"));
    for format in ["ads", "des32", "json", "gen", "fm"] {
        folder.ok(&format!("convert CE.DES -o copy --format {format}"));
        folder.ok("diff copy CE.DES").says("identical");
    }
    assert_eq!(folder.ok("project CE.DES --null e --json").size(), (1, 1));
    folder.save("BOTH.DES", &automaton(1, &[], &[(0, 1000, 0), (0, 10000, 0)]));
    folder.run("convert BOTH.DES -o B.DES --format pitct").fails("both the silent event and");
}

#[test]
fn three_procedures_take_nondeterministic_input() {
    let folder = folder("project-nondeterministic");
    folder.ok("project N.DES --null 4 -o P.DES");
    assert_eq!(folder.load("P.DES"), folder.load("EXPECTED.DES"));
    folder.ok("trim N.DES -o T.DES");
    assert_eq!(folder.load("T.DES"), folder.load("N.DES"));
    assert_eq!(folder.ok("selfloop N.DES --events 1 --json").size(), (3, 6));
    folder.run("minstate N.DES").fails("nondeterministic");
}

#[test]
fn every_form_of_a_log_is_confirmed() {
    let logs = [
        ("localize-menu-order", 4),
        ("log-forms-of-known-procedures", 7),
        ("edit-states-and-vocals", 6),
        ("matlab-marker-log", 1),
    ];
    for (name, count) in logs {
        folder(name)
            .ok("verify .")
            .says(&format!("{count} confirmed, 0 mismatched, 0 unverifiable"));
    }
    folder("matlab-marker-log").ok("verify .").says("the last marker once for each marker");
}

#[test]
fn those_forms_are_still_checked() {
    let changes = [
        ("localize-menu-order", "(G,B,S)", "(G,A,S)"),
        ("log-forms-of-known-procedures", "(LA,LB)", "(LB)"),
        ("edit-states-and-vocals", "[10,20]", "[11,20]"),
        ("matlab-marker-log", "2,2],[Tran", "2,2,2],[Tran"),
    ];
    for (name, old, new) in changes {
        let folder = folder(name);
        folder.write("MAKEIT.TXT", folder.text("MAKEIT.TXT").replace(old, new));
        folder.run("verify .").exits(1).says("1 mismatched");
    }
}

#[test]
fn messages_name_the_cause() {
    folder("ultrades-xml-message").run("show M.xml").fails("UltraDES").warns("ADS or .fsm");
    let folder = Folder::with("golden/machine");
    folder.run("convert G.DES -o nodir/G.DES").fails("the folder nodir does not exist");
}

#[test]
fn parallel_runs_give_each_name_its_own_label() {
    for output in ["out/{}.DES", "new/ --format des"] {
        let folder = Folder::new();
        folder.write("out/.keep", "");
        std::thread::scope(|scope| {
            for n in 0..16 {
                folder.write(&format!("{n}.fsm"), format!("1\n\na\t1\t1\nevent{n}\ta\tc\to\n"));
                let command =
                    format!("convert {n}.fsm -o {}", output.replace("{}", &n.to_string()));
                let folder = &folder;
                scope.spawn(move || folder.ok(&command));
            }
        });
        let place = &output[..3];
        let map = folder.text(&format!("{place}/tct-event-map.txt"));
        assert_eq!(map.lines().count(), 16);
        for n in 0..16 {
            let label = folder.load(&format!("{place}/{n}.DES")).alphabet()[0];
            assert!(map.lines().any(|line| line == format!("{label}=event{n}")), "{map}");
        }
    }
}

#[test]
#[cfg(unix)]
fn streams_are_written_and_links_stay() {
    let folder = Folder::with("golden/machine");
    let text = folder.ok("convert G.DES -o -").out;
    assert_eq!(folder.ok("convert G.DES -o /dev/stdout --format ads").out, text);
    folder.ok("convert G.DES -o /dev/null");
    for (output, redirection) in [("/dev/stdout", "1"), ("/dev/fd/1", "1"), ("/dev/fd/5", "5")] {
        folder.write("log", "earlier\n");
        let script = format!("\"$0\" convert G.DES -o {output} {redirection}>>log");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script, crate::support::PROGRAM]).current_dir(folder.path(""));
        assert!(shell.output().unwrap().status.success());
        assert_eq!(folder.text("log"), format!("earlier\n{text}"), "{output}");
    }
    std::os::unix::fs::symlink("behind.DES", folder.path("link.DES")).unwrap();
    folder.ok("convert G.DES -o link.DES");
    assert!(folder.path("link.DES").is_symlink());
    assert_eq!(folder.load("behind.DES"), folder.load("G.DES"));
}
