//! Costs, chances and counts in a problem, and what `run` says after a breakdown.

use crate::support::Folder;
use serde_json::{Value, json};

fn answers(folder: &Folder, arguments: &str, lines: &[Value]) -> Vec<Value> {
    let run =
        folder.feed(arguments, String::from_iter(lines.iter().map(|line| format!("{line}\n"))));
    run.exits(0).out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn a_controller_that_can_fail_says_so_and_runs() {
    let folder = Folder::with("stored/controller-v2");
    // The lamp serves n = 1 + 0.5 * 0.75 * n requests, at 2 each.
    let run = folder.run("compose fuse.toml --best --discount 0.5 -o new.json").exits(1);
    run.says("expected cost 3.2, expected requests served 1.6");
    assert_eq!(folder.text("new.json"), folder.text("fuse.json"));
    folder.ok("show fuse.json").says("which can fail").says("nobody");
    let ask = json!({"request": "light"});
    let found = answers(
        &folder,
        "run fuse.json",
        &[ask.clone(), json!({"done": "lamp", "state": "blown"}), ask],
    );
    assert_eq!([&found[0]["safe"], &found[2]["behaviors"]], [&json!(false), &json!([])]);
    folder.run("run fuse.json --best").fails("no costs to rank by");
}

#[test]
fn the_behaviors_are_ranked_anew_after_each_failure() {
    let folder = Folder::with("stored/costs-v1");
    let lines = [
        json!({"request": "bore"}),
        json!({"jump": "drill1", "state": "worn"}),
        json!({"die": "drill2"}),
        json!({"return": "drill2"}),
        json!({"undo": true}),
        json!({"trace": true}),
    ];
    let found = answers(&folder, "run drills.toml --best", &lines);
    let offers = Vec::from_iter(found.iter().map(|answer| answer["behaviors"].clone()));
    let (two, one) = (json!(["drill2", "press"]), json!(["press"]));
    assert_eq!(
        offers,
        [json!(["drill1", "drill2", "press"]), two.clone(), one.clone(), two, one.clone(), one]
    );
    let cost = |step: usize| found[step]["costs"][0].as_f64().unwrap();
    assert!(cost(0) < cost(1) && cost(1) + 4.0 <= cost(2) && cost(1) == cost(3), "{found:?}");
    assert_eq!(found[5]["trace"], json!(["request bore", "jump drill1 worn", "die drill2"]));
}

#[test]
fn costs_are_kept_or_said_to_be_dropped() {
    let folder = Folder::with("stored/costs-v1");
    let text = folder.text("drills.toml");
    folder.ok("approximate drills.toml -o part.toml");
    assert!(folder.text("part.toml").ends_with(&text[text.find("[[behavior]]").unwrap()..]));
    folder.ok("export drills.toml -o out").warns("ignores the costs and chances");
    assert!(!folder.text("out/composition.json").contains("cost"));

    let often = r#"{ from = "idle", action = "bore", to = "bored", chance = 3 }"#;
    let weighed = text.replace(r#"["idle", "bore", "bored"]"#, often);
    folder.write("kept.toml", &weighed).ok("approximate kept.toml -o kept-part.toml");
    assert!(folder.text("kept-part.toml").contains(often));
    let twice = format!(r#"{often}, ["idle", "bore", "idle"]"#);
    folder.write("split.toml", weighed.replace(often, &twice));
    folder.ok("approximate split.toml").warns("the target's chances are dropped");
}

#[test]
fn a_wrong_number_or_key_is_named_at_its_line() {
    let folder = Folder::with("stored/costs-v1");
    let text = folder.text("drills.toml");
    for (old, new, message) in [
        ("cost = 4", "cost = -4", "line 12: expected a cost"),
        ("cost = 4", "cost = nan", "line 12: expected a cost"),
        ("cost = 4", "cots = 4", "the nearest is `cost`"),
        ("chance = 0.1", "chance = 0", "line 11: expected a chance"),
        ("count = 2", "count = 2.5", "line 7: expected a count"),
        ("\"press\"", "\"drill2\"", "duplicate behavior `drill2`"),
        (
            r#"["idle", "bore", "bored"]"#,
            r#"{from="idle", action="bore", to="bored", cost=1}"#,
            "only a behavior has costs",
        ),
        (
            "[target]",
            "[[constraint]]\ninitial = \"q\"\nfinal = [\"q\"]\n[target]",
            "constraint 1 lists `final`",
        ),
    ] {
        folder
            .write("bad.toml", text.replace(old, new))
            .run("compose bad.toml --best")
            .fails(message);
    }
    folder.run("compose drills.toml --best --discount 1").fails("above 0 and below 1");
    folder.write("twice.toml", text.replace("to = \"worn\"", "to = \"ok\""));
    folder.ok("compose twice.toml").warns("line 11: this transition repeats an earlier one");
}

#[test]
fn a_mistyped_action_or_state_is_warned_of() {
    let folder = Folder::with("faults/composition");
    folder.run("compose action-typo.toml").warns("never requests `dril`; the nearest is `drill`");
    folder.run("compose state-typo.toml").warns("`blnt` cannot be reached; the nearest is `blunt`");
    assert_eq!(folder.ok("compose shop.toml").err, "");
}

#[test]
fn after_a_breakdown_run_gives_the_reason_and_who_is_able() {
    let folder = Folder::with("faults/composition");
    let lines = [
        json!({"request": "cut"}),
        json!({"why": "sprayer"}),
        json!({"done": "cnc"}),
        json!({"request": "drill"}),
        json!({"die": "cnc"}),
        json!({"why": "cnc"}),
        json!({"why": "Ann"}),
        json!({"done": "Ann"}),
    ];
    let found = answers(&folder, "run shop.toml", &lines);
    let reason = |step: usize| found[step]["reason"].as_str().unwrap();
    assert_eq!(reason(1), "sprayer cannot cut in clean.");
    assert!(reason(6).starts_with("If Ann takes it, it ends in here. After"), "{}", reason(6));
    assert_eq!([&found[4]["behaviors"], &found[4]["able"]], [&json!([]), &json!(["Ann"])]);
    assert!(
        reason(4).contains("drill@Ann") && reason(4).contains("nobody can serve"),
        "{}",
        reason(4)
    );
    assert_eq!((reason(5), &found[7]["state"]["target"]), ("cnc is dead.", &json!("drilled")));
}

#[test]
fn the_environment_changes_between_requests_and_a_star_is_every_action() {
    let folder = Folder::with("faults/composition");
    let lines = [
        json!({"request": "enter"}),
        json!({"done": "lock", "environment": "day"}),
        json!({"request": "light"}),
        json!({"jump": "environment", "state": "night"}),
        json!({"trace": true}),
    ];
    // The blinds let in no light at night.
    for file in ["home.toml", "star.toml"] {
        let found = answers(&folder, &format!("run {file}"), &lines);
        assert_eq!(found[4]["trace"][1], "done lock open day");
        assert_eq!(
            [&found[2]["behaviors"], &found[3]["behaviors"]],
            [&json!(["blinds", "lamp"]), &json!(["lamp"])]
        );
    }
}
