//! Conditions over the names of a finished model.

use tctkit_cif::{parse, predicate};

const MODEL: &str = "enum Colour = red, green; const int FULL = 2;
    plant Tank: controllable fill; disc int[0..2] level; disc Colour lamp; alg bool full = level = FULL;
      alg real unused = time;
      location idle: initial; marked; edge fill goto busy; location busy; end
    group g: enum Side = left, red; input Side side; end";

#[test]
fn a_predicate_has_the_names_of_its_model() {
    let model = parse(MODEL).unwrap();
    // The slots are the location, the level, the lamp and the side.
    let states = [[0, 0, 0, 0], [1, 2, 1, 1]];
    for (text, expected) in [
        ("Tank.idle", [true, false]),
        ("Tank = busy", [false, true]),
        ("Tank != 1", [true, false]),
        ("Tank.full and Tank.level + 1 > FULL", [false, true]),
        ("Tank.lamp = red", [true, false]),
        ("g.side = red", [false, true]),
        ("Tank.lamp in {green}", [false, true]),
        ("switch Tank.level: case 0: true else false end", [true, false]),
    ] {
        let predicate = predicate(text, &model).unwrap();
        assert_eq!(states.map(|state| predicate.holds(&state)), expected, "{text}");
    }
}

#[test]
fn a_mistake_in_a_predicate_is_named() {
    let model = parse(MODEL).unwrap();
    for (text, cause) in [
        ("Tank.ful", "the nearest is `Tank.full`"),
        ("Tank = 2", "`Tank` has no state `2`"),
        ("Tank.level", "expected a truth value"),
        ("Tank.idle and", "the text ends"),
        ("", "the text ends"),
        ("2 div Tank.level = 1", "a divisor that can be zero"),
        ("f(1)", "`f`"),
        ("switch self: case idle: true end", "self"),
    ] {
        let error = predicate(text, &model).unwrap_err();
        assert!(error.message.contains(cause), "{text}: {error}");
    }
}
