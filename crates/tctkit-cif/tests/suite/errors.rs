//! What is refused, and how.

use fastrand::Rng;
use tctkit_cif::parse;
use tctkit_testing::mutation::mutated;

const PLANT: &str =
    "controllable start;\nplant M:\n  location idle: initial; marked; edge start;\nend\n";

#[track_caller]
fn refuses(text: &str, cause: &str) {
    let error = parse(text).map(drop).expect_err(cause).to_string();
    assert!(error.contains(cause), "{error}");
}

#[test]
fn an_error_shows_its_line_a_caret_and_the_nearest_name() {
    let error = parse(&PLANT.replace("edge start", "edge strat")).unwrap_err();
    assert_eq!(error.line, 3);
    assert!(error.message.contains("`strat`") && error.message.contains("`start`"), "{error}");
    let [line, carets] = error.excerpt.lines().collect::<Vec<_>>()[..] else { panic!("{error}") };
    assert_eq!(
        (line.find("strat"), carets.trim_start_matches([' ', '|'])),
        (carets.find('^'), "^^^^^")
    );
}

#[test]
fn what_would_change_the_result_is_refused_by_name() {
    refuses(&format!("@requirement:eventually(M.idle)\n{PLANT}"), "annotation");
    refuses(&PLANT.replace("  location", "  cont t der 1.0; location"), "continuous");
    refuses(&PLANT.replace("  location", "  disc real r; location"), "`real`");
    refuses(&format!("{PLANT} import \"other.cif\";"), "cannot import");
}

#[test]
fn past_a_limit_the_refusal_is_quick() {
    refuses(
        &format!("{PLANT} initial {}true{};", "(".repeat(100_000), ")".repeat(100_000)),
        "the limit",
    );
    refuses(&PLANT.replace("  location", "  disc int[0..2000000000] n; location"), "the limit");
    refuses(&format!("{PLANT} group def G(): g: G(); end g: G();"), "contain itself");
    let doubling = |step: &dyn Fn(usize) -> String| (1..60).map(step).collect::<String>();
    let groups = doubling(&|n| format!("group def G{n}(): a: G{0}(); b: G{0}(); end ", n - 1));
    refuses(&format!("{PLANT} group def G0(): end {groups} g: G59();"), "the limit");
    let algs = doubling(&|n| format!("alg bool a{n} = (a{0} and i) != (a{0} or j); ", n - 1));
    refuses(&format!("{PLANT} input bool i, j; alg bool a0 = i; {algs} initial a59;"), "the limit");
    refuses(&format!("{PLANT} alg bool a = b; alg bool b = a; initial a;"), "itself");
    refuses(
        &format!("{PLANT} func int f(int n): return f(n + 1); end initial f(0) = 1;"),
        "the limit",
    );
}

#[test]
fn damaged_models_are_read_or_refused_and_never_panic() {
    let (mut rng, mut read) = (Rng::with_seed(19), 0);
    for entry in tctkit_testing::fixture("cif-rules").read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            continue;
        }
        let sample = std::fs::read(path).unwrap();
        for _ in 0..150 {
            if let Ok(model) = parse(&String::from_utf8_lossy(&mutated(&sample, &mut rng))) {
                crate::parsed(&tctkit_cif::write(&model).unwrap());
                read += 1;
            }
        }
    }
    assert!(read > 500, "{read}");
}

/// A model with a few variables, whose one edge has this guard.
fn guarded(guard: &str) -> String {
    format!(
        "controllable e; enum E = red, green, blue;
        plant p: disc int[0..2] x; disc int[0..60000] y, z; disc bool b; disc E c;
        location one: initial; edge e when {guard} goto two; location two: marked; end"
    )
}

#[test]
fn no_later_step_hides_an_overflow() {
    for guard in [
        "y * y * y * y mod 7 = 1",
        "pow(y, 4) mod 7 = 1",
        "1000000000 * 1000000000 * 0 = 0",
        "1e308 * 10.0 > 1.0",
    ] {
        refuses(&guarded(guard), "overflow");
    }
    parse(&guarded("y * y * y mod 7 = 1")).unwrap();
}

#[test]
fn the_value_that_has_no_case_is_named() {
    for (guard, cause) in [
        ("switch x: case 0: true case 1: false case 5: true end", "a case for 2"),
        ("switch x: case 0: true case 0: false case 1: true end", "a case for 2"),
        ("switch c: case red: true case red: false case blue: true end", "a case for green"),
        ("switch self: case one: true case one: false end", "a case for two"),
        ("switch (b, x): case (false, 0): true case (true, 0): false end", "a case for (false, 1)"),
        ("switch y: case 0: true case z: false end", "too hard to check"),
        ("{0: true, 1: false, 5: true}[x]", "can be 2"),
        ("{(0, false): true, (1, false): true}[(x, b)]", "can be (2, false)"),
    ] {
        refuses(&guarded(guard), cause);
    }
    for guard in [
        "switch 2 * x: case 0: true case 2: false case 4: true end",
        "{false: true, true: false}[y < z]",
        "switch self: case two: true case one: false end",
    ] {
        parse(&guarded(guard)).unwrap();
    }
}

#[test]
fn a_sender_keeps_to_the_type_that_a_receiver_relies_on() {
    let model = |sent: &str, used: &str| {
        format!(
            "controllable int[1..2] c;
            plant r: disc int[0..9] y; location: initial; edge c? do y := {used}; end
            plant s: disc int[0..2] x; location: initial; edge c!{sent}; end"
        )
    };
    for used in ["6 div ?", "[7, 8, 9][?]", "switch ?: case 1: 3 case 2: 4 end"] {
        refuses(&model("x", used), "outside the channel's type");
        parse(&model("max(x, 1)", used)).unwrap();
    }
    parse(&model("x", "? + 1")).unwrap();
}
