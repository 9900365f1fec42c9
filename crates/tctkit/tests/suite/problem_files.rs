//! Mistakes in problem files, and names that are any text.

use crate::support::{Folder, problem_text};
use serde_json::json;

#[test]
fn mistakes_are_reported_at_their_line_with_the_nearest_name() {
    let constraint = |body: &str| {
        format!("{}\n[[constraint]]\ninitial = \"q\"\n{body}\n", problem_text("mining"))
    };
    let edit = |name: &str, from: &str, to: &str| problem_text(name).replacen(from, to, 1);
    let mut messages = String::new();
    for text in [
        edit("mining", "transitions", "transitons"),
        edit("mining", "[[behavior]]", "[[behaviour]]"),
        edit("mining", "initial = \"t0\"", "initial = \"tO\""),
        edit("mining", "initial = \"a0\"", "initial = \"a0\"\nfinal = [\"a4\"]"),
        edit("mining", "initial = \"a0\"", ""),
        edit("mining", "\"loader\"", "\"truck\""),
        edit("mining", "[\"a3\", \"repair\", \"a0\"]", "[\"a3\", \"repair\"]"),
        edit("mining", "[\"a3\", \"repair\", \"a0\"]", "[\"a3\", \"repair\", 0]"),
        edit("mining", "\"repair\", \"a0\"]", "\"repair\", \"a0\", [\"e1\"]]"),
        edit("mining", "name = \"truck\"", "name = truck"),
        edit("painting-arms", "[\"e1\", \"e2\"]]", "[\"e1\", \"E2\"]]"),
        constraint("forbid = [\"laod@loader\"]"),
        constraint("forbid = [\"*@excavater\"]"),
        constraint("transitions = [[\"q\", \"dig\", \"q\"],\n  [\"q\", \"dig\", \"r\"]]"),
        "{\"target\": {\n\"initial\": \"t\",\n\"initial\": \"u\"}}".into(),
        "{\"target\": {\"initial\": \"t\", \"transitions\": []},\n\"behavior\": [\n{\"nmae\": \"m\"}]}".into(),
    ] {
        messages += &Folder::new().write("p", text).run("compose p").exits(2).err;
    }
    insta::assert_snapshot!(messages);
}

#[test]
fn an_action_that_nobody_has_is_a_warning() {
    let folder = Folder::new();
    folder.write("p.toml", problem_text("mining").replacen("unload", "unlaod", 1));
    folder
        .run("compose p.toml")
        .exits(1)
        .warns("line 11: no behavior has the target's action `unlaod`; the nearest is `unload`");
}

#[test]
fn names_that_look_alike_are_a_warning() {
    for (usual, slip) in [
        ("\"a2\"", "A2"),
        ("\"a2\"", "a2 "),
        ("\"a2\"", "a2."),
        ("\"a2\"", "ａ２"),
        ("\"dig\"", "Dig"),
    ] {
        let folder = Folder::new();
        folder.write("p.toml", problem_text("mining").replacen(usual, &format!("\"{slip}\""), 1));
        folder.run("compose p.toml").warns(&format!("`{slip}` look alike"));
    }
}

#[test]
fn the_most_specific_label_of_a_constraint_wins() {
    let problem = json!({
        "target": {"initial": "t", "transitions": [["t", "a", "t"]]},
        "behavior": (["m", "n"].map(|name| json!({"name": name, "initial": "s", "transitions": [["s", "a", "s"]]}))),
        "constraint": [{"initial": "start", "transitions": [
            ["start", "*@m", "any"], ["start", "a", "action"], ["start", "a@m", "both"], ["start", "*@n", "any"],
            ["both", "a", "both"], ["action", "*@n", "action"],
        ]}],
    });
    let folder = Folder::new();
    folder.write("p.json", problem.to_string()).ok("compose p.json -o cg.json");
    let generator: serde_json::Value = serde_json::from_str(&folder.text("cg.json")).unwrap();
    let states: Vec<_> = generator["states"]
        .as_array()
        .unwrap()
        .iter()
        .map(|state| &state["constraints"][0])
        .collect();
    assert_eq!(
        (states, generator["transitions"].as_array().unwrap().len()),
        (vec![&json!("start"), &json!("both"), &json!("action")], 5)
    );
}

#[test]
fn names_stay_text_in_everything_we_write() {
    let name = " a\"b\\N <i>&amp;$(touch x)%41@é\u{2028}\n1 1 1\r\x1b[31m ";
    let system = json!({"initial": name, "transitions": [[name, name, name]]});
    let mut behavior = system.clone();
    behavior["name"] = json!(name);
    let folder = Folder::new();
    folder.write(
        "p.json",
        json!({"target": system, "behavior": [behavior]})
            .to_string()
            .replace('\u{2028}', "\\u2028"),
    );
    assert!(!folder.ok("compose p.json").out.contains('\x1b'));
    folder.ok("approximate p.json -o part.toml");
    folder.ok("convert part.toml -o part.json");
    folder.ok("export part.json -o out");
    folder.ok("compose p.json -o native.json");
    folder.ok("import out out/PLANT.ADS -o imported.json");
    folder.ok("convert native.json -o again.json");
    assert_eq!(
        [folder.text("imported.json"), folder.text("again.json")],
        [folder.text("native.json"), folder.text("native.json")]
    );
    assert!(folder.text("native.json").contains("b\\\\N <i>&amp;$(touch x)%41@é"));
    let names = tctkit_formats::event_map::read(&folder.bytes("out/tct-event-map.txt")).unwrap();
    assert_eq!(names.name(0.into()), Some(&*format!("request:{name}")));
    assert!(folder.text("out/PLANT.ADS").is_ascii());
    for format in ["gen", "fsm", "xml", "json"] {
        folder.ok(&format!("convert out/PLANT.DES -o x.{format}"));
        assert_eq!(
            folder.ok(&format!("diff x.{format} out/PLANT.ADS")).says("identical").err,
            "",
            "{format}"
        );
    }
    folder.ok("check out");
}
