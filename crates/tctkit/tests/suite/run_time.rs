//! The run-time controller.

use crate::support::Folder;
use serde_json::{Value, json};

#[test]
fn an_illegal_line_gets_an_error_and_changes_nothing() {
    let illegal = [
        r#"{"request": "fly"}"#,
        r#"{"request": "load"}"#,
        r#"{"done": "loader"}"#,
        r#"{"done": "truck"}"#,
        r#"{"done": "truck", "state": "a2"}"#,
        r#"{"done": "truck", "state": "a1", "environment": "e"}"#,
        r#"{"jump": "truk", "state": "a1"}"#,
        r#"{"jump": "truck", "state": "a9"}"#,
        r#"{"return": "truck"}"#,
        r#"{"unfreeze": "truck"}"#,
        r#"{"die": "truck", "freeze": "loader"}"#,
        r#"{"reqest": "dig"}"#,
        r#"["dig"]"#,
        "dig",
    ];
    let legal =
        [r#"{"request": "GoMine"}"#, r#"{"status": true}"#, r#"{"done": "truck", "state": "a3"}"#];
    let folder = Folder::with_problems();
    let clean = folder.feed("run mining.toml", legal.join("\n")).exits(0).out;
    let noisy = folder
        .feed("run mining.toml", [&legal[..1], &illegal, &legal[1..]].concat().join("\r\n"))
        .exits(0)
        .out;
    let (errors, answers): (Vec<&str>, Vec<&str>) =
        noisy.lines().partition(|line| line.starts_with(r#"{"ok":false,"error":"#));
    assert_eq!((errors.len(), answers), (illegal.len(), clean.lines().collect()));
    assert!(errors[6].contains("the nearest is `truck`"));
}

#[test]
fn a_frozen_behavior_is_waited_for() {
    let lines = [
        json!({"freeze": "excavator"}),
        json!({"request": "dig"}),
        json!({"done": "excavator"}),
        json!({"unfreeze": "excavator"}),
    ];
    let run = Folder::with_problems()
        .feed("run mining.toml", lines.map(|line| line.to_string()).join("\n"));
    let answers: Vec<Value> =
        run.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(
        answers[1],
        json!({"ok": true, "safe": true, "behaviors": [], "frozen": ["excavator"], "wait": true})
    );
    assert_eq!(answers[2]["error"], "`excavator` is frozen");
    assert_eq!(answers[3]["behaviors"], json!(["excavator"]));
}
