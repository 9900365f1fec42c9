//! The rules that CIF's tools have for a file, on what we write of seeded models.

use crate::{parsed, states};
use tctkit_models::Model;
use tctkit_models::internal::{Expr, Exprs, Node, Op};
use tctkit_synthesis::{Engine, Plan};
use tctkit_testing::random_model::{Shape, random_model};
use tctkit_testing::{budget, fixture};

fn controlled(model: &Model) -> Option<Model> {
    let mut found = Plan::new(Engine::Auto).synthesize(model, &budget()).ok()?;
    let guards = found.guards(&budget()).unwrap();
    Some(found.closed_loop(model, &guards))
}

fn written(text: &str) -> String {
    tctkit_cif::write(&controlled(&parsed(text)).unwrap()).unwrap()
}

fn sample(name: &str) -> String {
    std::fs::read_to_string(fixture("cif-workflow").join(name)).unwrap()
}

/// Whether the sum `expr` has something subtracted from it.
fn subtracts(exprs: &Exprs, expr: Expr) -> bool {
    match *exprs.node(expr) {
        Node::Binary(Op::Add, operands) => operands.iter().any(|&one| subtracts(exprs, one)),
        Node::Binary(op, _) => op == Op::Sub,
        _ => false,
    }
}

/// Checks the rules for any file, and those for a closed loop if it `is_closed`.
fn check(text: &str, is_closed: bool) {
    let (mut automaton, mut is_in_heading) = ("", false);
    for line in text.lines().map(str::trim) {
        if let Some((_, name)) = line.split_once(" automaton ") {
            (automaton, is_in_heading) = (name.trim_end_matches(':'), true);
        }
        is_in_heading &= !line.starts_with("location");
        automaton = if line == "end" { "" } else { automaton };
        let guard = line.split_once(" when ").map(|(_, rest)| rest.split(" do ").next().unwrap());
        let condition = guard.or(line.contains(" invariant ").then_some(line)).unwrap_or_default();
        let mut names = line.split(|c: char| !c.is_alphanumeric() && c != '.');
        let rules = [
            (
                "an initial predicate outside the locations",
                is_in_heading && line.starts_with("initial"),
            ),
            ("an if in a guard", condition.split(['(', ' ']).any(|word| word == "if")),
            (
                "a long name for its own",
                names.any(|one| one.trim_start_matches('.').starts_with(&format!("{automaton}."))),
            ),
            ("a requirement", is_closed && line.starts_with("requirement")),
            (
                "a state invariant",
                is_closed && line.starts_with("supervisor invariant") && !line.contains(" needs "),
            ),
        ];
        for (fault, is_broken) in rules {
            assert!(!is_broken, "{fault}: {line}\n{text}");
        }
    }
    let back = parsed(text);
    let parts = back.parts();
    for edge in back.components().iter().flat_map(|one| one.edges()) {
        for &(slot, value) in &edge.updates {
            let ([low, high], [least, greatest]) =
                (parts.exprs.facts(value).bounds, parts.bounds(slot as usize));
            // The type of a remainder is wider than these bounds.
            let has_remainder = text.contains(" mod ");
            assert!(
                low <= greatest && least <= high || has_remainder,
                "a value that never fits\n{text}"
            );
        }
        for part in parts.exprs.below([edge.guard]) {
            if let Node::Binary(op, sides) = *parts.exprs.node(part) {
                let is_broken =
                    op.is_comparison() && sides.iter().any(|&one| subtracts(&parts.exprs, one));
                assert!(!is_broken, "a subtraction in a guard\n{text}");
            }
        }
    }
}

#[test]
fn seeded_models_obey_the_rules_and_keep_their_behavior() {
    let (mut turned_into_guards, mut closed_loops) = (0, 0);
    let shapes = [Shape::Tangled, Shape::Tangled, Shape::Wide].into_iter().cycle();
    for (seed, shape) in (0..900).zip(shapes) {
        let model = parsed(&random_model(seed, shape).text());
        let Some(closed) = controlled(&model) else { continue };
        let size = states(&model);
        let in_group = tctkit_cif::write_in_namespace(&closed, "control").unwrap();
        let text = tctkit_cif::write(&closed).unwrap();
        for (text, is_closed) in
            [(&tctkit_cif::write(&model).unwrap(), false), (&text, true), (&in_group, true)]
        {
            check(text, is_closed);
            assert_eq!(states(&parsed(text)), size, "{text}");
        }
        let has_one = |model: &Model| {
            model
                .parts()
                .invariants
                .iter()
                .any(|one| one.event.is_none() && one.role.name() == "plant")
        };
        turned_into_guards += usize::from(has_one(&model) && !has_one(&parsed(&text)));
        closed_loops += 1;
    }
    assert!(closed_loops > 400 && turned_into_guards > 10, "{closed_loops} {turned_into_guards}");
}

#[test]
fn each_file_that_cif_refused_is_now_written_as_it_asks() {
    for (folder, wanted) in [
        ("channel-range", "controllable int[0..3] h;"),
        ("channel-unranged", "controllable int h;"),
        ("never-fits", "alphabet P.c;"),
        ("constant-initial", "location on:\n    marked;"),
        ("if-in-guard", "edge P.c when "),
        ("requirement-kept", "supervisor automaton R:"),
        ("convoluted", "    edge c;"),
    ] {
        let text = written(&sample(&format!("writing/{folder}/m.cif")));
        assert!(text.contains(wanted) && !text.contains(":= 3"), "{text}");
        check(&text, true);
    }
    let plant = "plant P: controllable c; disc int[0..3] n, m; location: initial; marked;";
    assert!(
        written(&format!("{plant} edge c when 0 <= n - 1 and 0 <= n - m; end"))
            .contains("when 0 < n and m <= n;")
    );
    // The type of the sent value is wider than its values and than the channel's.
    let text = written(
        "controllable int[0..1] h; plant S: disc int[0..1] n; location: initial; marked; edge h!n mod 4; end",
    );
    assert!(text.contains("controllable int[0..3] h;"), "{text}");
}

#[test]
fn a_namespace_leaves_only_the_events_outside() {
    let closed = controlled(&parsed(&sample("tank.cif"))).unwrap();
    let text = tctkit_cif::write_in_namespace(&closed, "sup").unwrap();
    // CIF's own file has the same groups of events, though it orders them by their declarations.
    let outside = |text: &str| {
        let mut lines =
            Vec::from_iter(text.split("group sup:").next().unwrap().lines().map(String::from));
        lines.sort_unstable();
        lines
    };
    assert_eq!(outside(&text), outside(&sample("tank.namespaced.cif")));
    for line in [
        "const int TOP = 4;",
        " band = if Tank.level = 0: ",
        "edge .Pump.start when ",
        "  plant automaton Tank:",
    ] {
        assert!(text.contains(line), "{line}\n{text}");
    }
    assert!(text.ends_with("\nend\n") && !text.contains("svg"), "{text}");
    for (name, fault) in
        [("Pump", "already holds events"), ("a b", "not a name"), ("", "not a name")]
    {
        assert!(
            tctkit_cif::write_in_namespace(&closed, name).unwrap_err().to_string().contains(fault)
        );
    }
}

#[test]
fn a_guard_with_very_many_paths_reads_back() {
    // Written out with `and` and `or`, the parity of sixty switches has far over a million operations.
    let switches: String = (0..60).map(|at| format!("input bool s{at};")).collect();
    let steps =
        (1..60).map(|at| format!("alg bool p{at} = if s{at}: not p{0} else p{0} end;", at - 1));
    let text = format!(
        "{switches} alg bool p0 = s0; {} plant P: controllable c; location: initial; marked; edge c when p59; end",
        String::from_iter(steps)
    );
    let written = tctkit_cif::write(&parsed(&text)).unwrap();
    assert!(!written.contains("if "), "{written}");
    assert_eq!(states(&parsed(&written)), 1 << 60);
}
