//! What `deploy` says of a binding and of its program.

use crate::support::{Folder, Run};
use serde_json::{Value, json};

fn case(name: &str) -> Folder {
    Folder::with(&format!("faults/deploy/{name}"))
}

fn deploy(folder: &Folder, more: &str) -> Run {
    folder.ok(&format!("deploy m.cif -o out --json {more}"))
}

/// The same for C, with the binding `io.toml`.
fn bound(folder: &Folder) -> Run {
    deploy(folder, "--target c --io io.toml")
}

fn verdicts(run: &Run) -> Value {
    run.json()["checks"].as_array().unwrap().iter().map(|check| check["holds"].clone()).collect()
}

#[test]
fn a_binding_is_warned_of_what_its_author_forgot() {
    let folder = case("actuator-starts-on");
    bound(&folder)
        .warns("`brake` starts off, but Brake starts in On")
        .warns("runs on after a fault");
    let mended = folder.text("io.toml").replace("brake = {}", "brake = { initial = true }");
    folder.write("io.toml", mended.replace("version = 1", "version = 2"));
    assert!(!bound(&folder).err.contains("io.toml"));

    let folder = case("factory");
    deploy(&folder, "--target c --io forgetful.toml")
        .warns("whenever they are enabled: M1.repair, M2.start, M2.repair");
    assert!(!bound(&folder).err.contains("does not mention"));
    // A `when` stands for the events that change it, and a repair does not.
    folder.write("io.toml", "version = 2\n[output]\nfirst = { when = 'M1.working' }\nsecond = { when = 'M2 = working' }");
    bound(&folder).warns("whenever they are enabled: M1.repair, M2.repair");
}

#[test]
fn a_pin_or_an_address_is_one_however_it_is_spelled() {
    let folder = case("same-pin-twice");
    deploy(&folder, "--target arduino --io io.toml")
        .warns("line 6: the address %QX0.1 is used twice")
        .warns("line 7: pin 14 is used twice")
        .warns("A0 and 14 are one pin");
    assert!(folder.text("out/supervisor/supervisor.ino").contains("pinMode(10, INPUT)"));
    folder.write("io.toml", folder.text("io.toml").replace("version = 1", "version = 2"));
    folder.run("deploy m.cif --target st --io io.toml -o out").fails("is used twice");

    let folder = case("twincat-address");
    folder.write("io.toml", folder.text("io.toml") + "down = { address = '%Q*' }");
    deploy(&folder, "--target st --io io.toml");
    assert_eq!(folder.text("out/supervisor.st").matches(" AT %Q* : BOOL").count(), 2);
}

#[test]
fn only_a_choice_that_can_be_reached_is_refused() {
    let folder = case("unreachable-choice");
    assert!(!deploy(&folder, "--target c").err.contains("two targets"));
    folder.run("deploy m.cif --as-is --target c -o none").fails("M.crash is nondeterministic");
    assert!(!folder.path("none").exists());
}

#[test]
fn the_checks_know_the_binding() {
    let all_hold = json!([true, true, true, true]);
    assert_eq!(verdicts(&bound(&case("request-ignored-by-checks"))), all_hold);
    assert_eq!(verdicts(&bound(&case("cancel-in-the-scan-of-the-timeout"))), all_hold);
    // The input variable has two initial values, and the pin decides between them.
    assert!(!bound(&case("input-variable-at-power-up")).err.contains("several initial"));

    let run = bound(&case("factory")).warns("M1.finish disables M1.fail");
    assert_eq!(run.json()["checks"][3]["witness"], json!(["M1.start", "M1.finish", "M1.fail"]));

    let folder = Folder::new();
    folder.write("m.cif", "plant M: controllable left, right; location a: initial; edge left goto b; edge right goto c; location b: marked; location c: marked; end");
    folder.write("io.toml", "version = 2\n[event]\n'M.left' = {}\n'M.right' = {}");
    bound(&folder).warns("M.left and M.right lead to different ends");
    folder.write("io.toml", "version = 2\n[event]\n'M.left' = {}\n'M.right' = { priority = 1 }");
    assert_eq!(verdicts(&bound(&folder)), all_hold);
}

#[test]
fn a_check_with_no_verdict_gives_its_true_reason() {
    let folder = case("confluence-cut-short");
    assert_eq!(verdicts(&deploy(&folder, "--target c")), json!([false, true, false, true]));
    folder.write("m.cif", "plant M: controllable left, right, back; location a: initial; marked; edge left goto b; edge right goto c;
        location b: edge back goto a; location c: edge back goto a; end");
    let report = deploy(&folder, "--target c").json();
    assert!(report["checks"][1]["holds"].is_null());
    assert!(report["checks"][1]["reason"].as_str().unwrap().contains("can repeat for ever"));
}

/// Pumps that each wait for their neighbour, and for the level of one far away.
fn pumps(count: usize) -> String {
    let pump = |at: usize| {
        let (neighbour, far) = ((at + count - 1) % count, at * 7 % count);
        format!(
            "plant M{at}: controllable on, off; location stopped: initial; marked; edge on goto running; location running: edge off goto stopped; end
            plant L{at}: uncontrollable up, down; location low: initial; marked; edge up goto high; location high: edge down goto low; end
            requirement M{at}.on needs L{at}.high and (M{neighbour}.stopped or L{far}.high);
            requirement M{at}.off needs L{at}.low;\n"
        )
    };
    (0..count).map(pump).collect()
}

#[test]
fn the_checks_never_cost_the_code() {
    let folder = Folder::new();
    folder.write("m.cif", pumps(60));
    let run = deploy(&folder, "--as-is --target c --max-nodes 20");
    run.warns("there is no verdict").warns("limit of 20");
    assert!(folder.text("out/supervisor.c").contains("M59"));
    let skipped = deploy(&folder, "--as-is --target st --no-checks");
    assert_eq!((verdicts(&skipped), &*skipped.err), (json!([]), ""));
    assert!(folder.path("out/supervisor.st").exists());
}

#[test]
fn code_that_is_too_large_for_its_target_is_warned_of() {
    let folder = Folder::new();
    folder.write("m.cif", pumps(200));
    deploy(&folder, "--as-is --target arduino --no-checks").warns("unlikely to fit");
    assert_eq!(deploy(&folder, "--as-is --target c --no-checks").err, "");
}

#[test]
#[ignore = "needs the sources of CIF's models"]
fn festo_among_the_sources_of_cif_has_a_short_binding_and_short_witnesses() {
    let (folder, models) = (Folder::new(), std::env::var("TCTKIT_CIF").unwrap());
    let command =
        format!("deploy '{models}/benchmarks/festo/all_stations.cif' --target c -o . --json");
    let report = folder.ok(&command).json();
    let binding = folder.text("io.toml");
    assert!(
        binding.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).count() <= 105
    );
    let checks = report["checks"].as_array().unwrap();
    assert!(
        checks
            .iter()
            .filter_map(|check| check["witness"].as_array())
            .all(|witness| witness.len() < 10),
        "{report}"
    );
    assert!(
        !folder.ok(&format!("{command} --io io.toml --no-checks")).err.contains("does not mention")
    );
}
