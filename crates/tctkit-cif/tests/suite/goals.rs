//! Reachability requirements: where they may stand, and whose names they mean.

use tctkit_models::internal::Printer;

const LAMP: &str =
    "controllable go; location off: initial; marked; edge go goto on; location on; end";

fn goals(text: &str) -> Vec<String> {
    let model = tctkit_cif::parse(text).unwrap();
    let printer = Printer::new(model.parts());
    model.parts().goals.iter().map(|goal| printer.condition(goal.holds)).collect()
}

#[test]
fn their_names_are_looked_for_inside_a_component_and_beside_an_instance() {
    assert_eq!(goals(&format!("plant A: {LAMP} @@requirement:reachable(A.on)")), ["A.on"]);
    let hidden = format!("input bool on; @doc(\"x\") @requirement:reachable(on,) plant A: {LAMP}");
    assert_eq!(goals(&hidden), ["A.on"]);
    let grouped = format!(
        "@requirement:reachable(A.on) @requirement:reachable(A.off) group G: plant A: {LAMP} end"
    );
    assert_eq!(goals(&grouped), ["G.A.on", "G.A.off"]);
    let defined = format!(
        "@requirement:reachable(on) plant def L(): {LAMP} A: L(); @requirement:reachable(A.off) B: L();"
    );
    assert_eq!(goals(&defined), ["A.off", "A.on", "B.on"]);
}

#[test]
fn what_would_change_the_result_is_refused_by_name() {
    for (annotation, fault) in [
        ("@@requirement:reachable(A.on, from: A.off)", "unsupported: the argument `from`"),
        ("@@requirement:reachable(avoid: A.off)", "unsupported: the argument `avoid`"),
        ("@@requirement:reachable(A.on, A.off)", "has one predicate"),
        ("@@requirement:reachable(3)", "truth"),
        ("@@requirement:other(A.on)", "unsupported: the annotation `@@requirement:other`"),
        ("@requirement:reachable(A.on) input bool x;", "before a component"),
        ("group G: @@requirement:reachable(A.on) end", "outside all components"),
        (
            "plant B: event e; @requirement:reachable(A.on) location: initial; end",
            "before a component",
        ),
    ] {
        let error = tctkit_cif::parse(&format!("plant A: {LAMP} {annotation}")).unwrap_err();
        assert!(error.message.contains(fault), "{annotation}: {error}");
    }
}
