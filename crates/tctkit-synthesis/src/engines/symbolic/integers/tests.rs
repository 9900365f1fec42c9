//! Narrowing and interleaving happen where they should. The seeded tests of the engines show that neither
//! changes a result.

use super::layout::Runs;
use crate::engines::symbolic::{Rules, Scope};

/// The rules of one automaton with these `variables` and an edge with these `updates`.
fn rules(variables: &str, updates: &str) -> Rules {
    let text = format!(
        "plant P: controllable c; {variables} location: initial; marked; edge c do {updates}; end"
    );
    Rules::of_model(&tctkit_cif::parse(&text).unwrap(), Default::default())
}

#[test]
fn an_integer_keeps_only_the_values_that_it_can_reach() {
    let constant_and_copy = "disc int[0..1000] wanted = 7; disc int[0..1000] speed = 0;";
    assert_eq!(rules(constant_and_copy, "speed := wanted").sizes, [1, 2]);
    // These are -500, -400 and so on up to 500.
    assert_eq!(
        rules("disc int[-550..550] x = 0;", "x := x + if x = 300: -100 else 100 end").sizes,
        [11]
    );
    assert_eq!(rules("disc int[0..1000] x = 0;", "x := x + 1").sizes, [2; 10]);
    assert_eq!(rules("disc int[0..1000] x in any;", "x := 0").sizes, [2; 10]);
}

#[test]
fn only_the_digits_of_related_integers_are_interleaved() {
    let variables =
        "disc int[0..127] a in any; disc int[0..127] b in any; disc int[0..127] z in any;";
    let rules = rules(variables, "a := b, z := z + 1");
    let runs = Runs::new(&rules, &Scope::whole(&rules), true);
    let slots = |run: usize| {
        Vec::from_iter(runs.levels([&run]).into_iter().map(|level| rules.digits[level].slot))
    };
    assert_eq!([slots(0), slots(1)], [[1, 2].repeat(7), vec![3; 7]]);
    assert_eq!(Runs::new(&rules, &Scope::whole(&rules), false).count(), 3);
}
