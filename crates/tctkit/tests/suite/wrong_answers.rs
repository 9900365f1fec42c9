//! Inputs that invite a wrong answer: hidden overflows and lines, searches that end early, and files that
//! hold more than one automaton.

use crate::support::Folder;
use serde_json::{Value, json};

fn answers() -> Folder {
    Folder::with("faults/answers")
}

fn reading() -> Folder {
    Folder::with("faults/reading")
}

fn lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn an_event_of_no_plant_never_occurs_under_any_supervisor() {
    let folder = answers();
    for others in ["--spec S.ADS --as-is", "--spec S.ADS --supervisor P.ADS", "--supervisor S.ADS"]
    {
        let run = folder.feed(&format!("simulate --plant P.ADS {others}"), "{\"status\":true}");
        assert_eq!(run.warns("never occur").json()["enabled"], json!([1]), "{others}");
    }
    let alone = folder.feed("simulate --supervisor S.ADS", "{\"status\":true}");
    assert_eq!(alone.json()["enabled"], json!([1, 3]));
}

#[test]
fn an_initial_state_is_found_however_many_others_come_before_it() {
    let folder = answers();
    for flag in ["", "--as-is"] {
        let steps = "{\"status\":true}\n{\"reset\":true,\"choice\":1}";
        let found =
            lines(&folder.feed(&format!("simulate far-initial-state.cif {flag}"), steps).out);
        assert_eq!(["p.a", "p.b", "p.c"].map(|name| &found[0]["state"][name]), [255; 3]);
        assert!(found[1]["error"].as_str().unwrap().contains("no initial state 1"));
    }
    assert!(
        !folder
            .ok("deploy far-initial-state.cif --target c -o out")
            .err
            .contains("several initial")
    );
    assert!(folder.text("out/supervisor.c").contains("s->s_p_c = 255;"));

    // The second initial state is the last of 256^3 states.
    folder.write("two.cif", folder.text("far-initial-state.cif").replace("= 765", "in {0, 765}"));
    folder.ok("deploy two.cif --target c -o two").warns("several initial states");
    folder
        .run("simulate far-initial-state.cif --as-is -o page.html --max-nodes 5")
        .fails("limit of 5 nodes");
}

#[test]
fn an_expression_without_a_value_is_refused() {
    let folder = answers();
    folder.run("supcon large-product.cif").fails("overflow").warns("line 2");
    folder.run("supcon missing-case.cif").fails("lacks a case for 1");
}

#[test]
fn no_reader_lets_a_comment_hide_a_line() {
    let folder = answers();
    folder.run("supcon line-separator.cif").fails("line 6").warns("U+2028");
    folder.ok("convert P.ADS -o P.gen");
    folder.write("w/P.ADS", folder.text("P.ADS"));
    folder.write("m.cif", folder.ok("example small-factory").out);
    let problem = folder.ok("example mining").out;
    for separator in ['\u{85}', '\u{2028}', '\u{2029}'] {
        let hiding =
            |text: &str, marker: &str| format!("{text}\n{marker} a remark{separator}more\n");
        for (file, text, command) in [
            ("Q.ADS", hiding(&folder.text("P.ADS"), "#"), "show Q.ADS"),
            ("Q.gen", hiding(&folder.text("P.gen"), "%"), "show Q.gen"),
            ("p.toml", hiding(&problem, "#"), "compose p.toml"),
            ("s.txt", hiding("T = Trim(P)", "#"), "make s.txt -o made"),
            ("io.toml", hiding("", "#"), "deploy m.cif --target c --io io.toml -o out"),
            ("w/tct-event-map.txt", hiding("1=go", "#"), "show w/P.ADS"),
        ] {
            let run = folder.write(file, &text).run(command);
            assert!(run.err.contains("looks like a line break"), "{file}");
            // A broken event map costs only the names.
            assert_eq!(run.code == Some(0), file.starts_with("w/"), "{file}");
            // At the end of a comment it hides nothing.
            folder.write(file, text.replace("more", "")).ok(command);
        }
    }
}

#[test]
fn the_guards_have_the_labels_of_their_folder() {
    let folder = Folder::new();
    let model = "controllable start, never; uncontrollable finish;
        plant M: location i: initial; marked; edge start goto b; edge never goto dead;
        location b: edge finish goto i; location dead; end";
    folder.write("m.cif", model);
    for (at, outputs) in ["--guards w/g.json -o w/S.DES", "--guards w/g.json"].iter().enumerate() {
        folder.write("w/tct-event-map.txt", format!("1=other\n{}=start\n", 17 + 2 * at));
        folder.ok(&format!("supcon m.cif {outputs}"));
        let map = tctkit_formats::event_map::read(&folder.bytes("w/tct-event-map.txt")).unwrap();
        let file = tctkit_formats::guards::GuardsFile::read(&folder.bytes("w/g.json")).unwrap();
        let guard = |name| {
            file.guards.enables(map.label(name).unwrap(), &[tctkit_automata::StateId::INITIAL])
        };
        assert_eq!(map.label("start").unwrap().label() as usize, 17 + 2 * at);
        assert_eq!(file.event_names.label("start"), map.label("start"));
        assert_eq!([guard("start"), guard("never")], [Some(true), Some(false)]);
    }
    assert!(folder.load("w/S.DES").alphabet().contains(&17.into()));
}

#[test]
fn a_module_may_test_the_state_of_an_automaton() {
    let folder = reading();
    assert_eq!(folder.ok("supcon automaton-in-guard.wmod --json").size(), (3, 4));
    folder.ok("convert automaton-in-guard.wmod -o same.cif");
    assert_eq!(folder.ok("supcon same.cif --json").size(), (3, 4));

    // With the initial node last, the states are numbered in another order than the nodes.
    let text = folder.text("automaton-in-guard.wmod");
    let busy = "<SimpleNode Name=\"busy\"></SimpleNode>\n";
    let reordered = text.replace(busy, "").replace(
        "<NodeList>\n<SimpleNode Initial=\"true\" Name=\"idle\">",
        &format!("<NodeList>{busy}<SimpleNode Initial=\"true\" Name=\"idle\">"),
    );
    assert_eq!(
        folder.write("reordered.wmod", reordered).ok("supcon reordered.wmod --json").size(),
        (3, 4)
    );
    assert_eq!(
        folder
            .write("not.wmod", text.replace("\"==\"", "\"!=\""))
            .ok("supcon not.wmod --json")
            .size(),
        (1, 0)
    );
    folder.write(
        "typo.wmod",
        text.replace("<SimpleIdentifier Name=\"idle\"/>", "<SimpleIdentifier Name=\"idel\"/>"),
    );
    folder.run("supcon typo.wmod").fails("`drill` has no state `idel`");
}

#[test]
fn a_module_may_say_that_no_state_is_marked() {
    let module = r#"<?xml version="1.0"?><Module Name="m"><EventDeclList>
        <EventDecl Kind="PROPOSITION" Name=":accepting"/><EventDecl Kind="CONTROLLABLE" Name="go"/>
        </EventDeclList><ComponentList><SimpleComponent Kind="PLANT" Name="a"><Graph>
        <LabelBlock><SimpleIdentifier Name=":accepting"/><SimpleIdentifier Name="go"/></LabelBlock>
        <NodeList><SimpleNode Initial="true" Name="s"/></NodeList></Graph></SimpleComponent></ComponentList></Module>"#;
    let folder = Folder::new();
    assert_eq!(folder.write("m.wmod", module).ok("supcon m.wmod --json").size(), (0, 0));
    let unlisted = module.replace("<SimpleIdentifier Name=\":accepting\"/>", "");
    assert_eq!(folder.write("m.wmod", unlisted).ok("supcon m.wmod --json").size(), (1, 0));
}

#[test]
fn an_open_next_value_is_named_as_the_cause_of_a_choice() {
    reading().run("supcon primed.wmod").fails("the guard on `n'` allows several next values");
}

#[test]
fn plant_and_spec_take_all_that_a_file_holds() {
    let folder = reading();
    assert_eq!(folder.ok("supcon --plant plant.cif --spec two.cif --json").size(), (3, 4));

    let tank = "import \"events.cif\"; plant Tank: disc int[0..3] n; location: initial; marked;
        edge heat when n < 3 do n := n + 1; edge cool when n > 0 do n := n - 1; end";
    folder.write("tank.cif", tank);
    for (spec, size) in [
        // The plant that it imports is taken once.
        ("import \"tank.cif\"; requirement Tank.n < 3;", (3, 4)),
        // It has variables, and events of its own.
        (
            "controllable heat; requirement Twice: disc int[0..2] k; location: initial; marked; edge heat do k := k + 1; end",
            (6, 6),
        ),
        // No automaton of its own file has the event of its invariant.
        (
            "import \"events.cif\"; requirement R: location: initial; marked; edge cool; end requirement heat needs false;",
            (1, 0),
        ),
    ] {
        folder.write("spec.cif", spec);
        assert_eq!(
            folder.ok("supcon --plant tank.cif --spec spec.cif --json").size(),
            size,
            "{spec}"
        );
    }
    folder.write("other.cif", tank.replace("n < 3", "n < 2"));
    folder.run("supcon --plant tank.cif --spec other.cif").fails("other.cif: its `Tank` differs");
}

#[test]
fn a_limit_is_never_a_mismatch() {
    let folder = Folder::new();
    // `Trim` builds nothing, so the replay fits a limit that the comparison with its file does not.
    let ring =
        |size: u64| String::from_iter((0..size).map(|at| format!(",[{at},1,{}]", (at + 1) % size)));
    folder
        .write("s.txt", format!("G = Create(G,[mark all],[tran [0,2,0]{}])\nT = Trim(G)", ring(7)));
    folder.ok("make s.txt -o w");
    let other = Vec::from_iter((0..7).map(|at| (at, 1, (at + 1) % 7)).chain([(1, 2, 1)]));
    folder.save("w/T.DES", &crate::support::automaton(7, &[0], &other));
    let limited = folder.run("verify w --json --max-states 1").json();
    assert_eq!(
        (&limited["mismatched"], &limited["unverifiable"]),
        (&json!(0), &json!(2)),
        "{limited}"
    );
    assert_eq!(folder.run("verify w --json").json()["mismatched"], 1);
}

#[test]
fn an_automaton_of_another_file_follows_the_changes_of_an_input() {
    let folder = Folder::new();
    folder.write(
        "m.cif",
        "input bool i; plant P: controllable c; location: initial; marked; edge c; end",
    );
    // It allows `c` only once the input has been on.
    folder.write(
        "s.fm",
        "(START) |- 0\n0 i=true 1\n1 i=true 1\n1 P.c 1\n0 -| (FINAL)\n1 -| (FINAL)\n",
    );
    let run = folder.feed("simulate m.cif --supervisor s.fm", "{\"do\":\"i=true\"}");
    assert_eq!(run.json()["enabled"], json!(["i=false", "P.c"]));
    // Both states of the automaton occur with either value. The input changes in all four, and `c` occurs in two.
    for engine in ["explicit", "symbolic"] {
        let command = format!("supcon --plant m.cif --spec s.fm --engine {engine} --json");
        assert_eq!(folder.ok(&command).size(), (4, 6), "{engine}");
    }
    folder.run("supcon --plant m.cif --spec s.fm -o s.cif").fails("which changes an input");
}
