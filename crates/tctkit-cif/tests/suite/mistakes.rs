//! The mistakes that beginners make. Each error says what to write.

const TRAINS: &str = include_str!("../../../../fixtures/faults/explanations/trains.cif");

#[test]
fn an_error_says_what_to_write() {
    for (right, wrong, advice) in [
        ("when pos = east", "when pos == east", "write `=`"),
        ("when pos = east", "when pos := east", "write `=` to compare"),
        ("when pos = east", "when pos <> east", "write `!=`"),
        ("runs < 2", "runs =< 2", "write `<=`"),
        ("runs < 2", "runs ≤ 2", "write `<=`"),
        ("runs < 2", "runs % 2 = 0", "write `mod`"),
        ("runs < 2", "True", "write `true`"),
        ("(A.inside and B", "(A.inside && B", "write `and`"),
        ("(A.inside and B", "(A.inside || B", "write `or`"),
        ("(A.inside and B", "(A.inside AND B", "write `and`"),
        ("Mutex: not (", "Mutex: !(", "write `not`"),
        ("do runs := 0", "do runs = 0", "write `:=`"),
        ("runs := runs + 1", "runs++", "`x := x + 1`"),
        ("runs := runs + 1", "runs += 1", "`x := x + 1`"),
        ("runs := runs + 1", "runs -= 1", "`x := x - 1`"),
        ("runs := runs + 1", "runs := runs < 2 ? 1 : 0", "`if CONDITION: A"),
        ("runs := runs + 1", "runs := if runs < 2 then 1 else 0 end", "`if CONDITION: A"),
        ("runs = 0;", "runs := 0;", "write `=`"),
        ("disc int[0..2]", "int[0..2]", "write `disc int`"),
        ("disc int[0..2]", "var int[0..2]", "`disc`"),
        ("disc Side pos", "Side pos", "write `disc Side`"),
        ("disc Side pos", "disc boolean b; disc Side pos", "write `bool`"),
        ("[0..2]", "[0, 2]", "`int[0..9]`"),
        ("far:\n    initial;", "far:\n    inital;", "the nearest keyword is `initial`"),
        ("location waiting:", "waiting:", "write `location waiting:`"),
        ("location waiting:", "state waiting:", "`location`"),
        ("edge go goto", "go goto", "write `edge go`"),
        ("go goto rolling", "go -> rolling", "write `goto`"),
        ("go goto rolling", "go gto rolling", "write `goto`"),
        ("A.go when runs < 2", "A.go if runs < 2", "`edge EVENT when GUARD"),
        ("A.go when runs < 2", "A.go [runs < 2]", "`edge EVENT when GUARD"),
        ("go goto rolling", "go goto rolling when true", "in this order"),
        ("plant Switch:", "plant automaton Switch {", "has no braces"),
        ("plant Switch:", "plant Switch {", "has no braces"),
        ("Side = east, west;", "Side {east, west};", "`enum NAME = a, b, c;`"),
        ("far;\nend", "far;\nend;", "`end` takes no semicolon"),
        ("A: Train();", "# A train\nA: Train();", "starts with `//`"),
        ("far;\nend", "far;", "the automaton `Train`, from line 4, lacks its `end`"),
        ("needs Switch.pos = east", "needs pos = east", "write `Switch.pos`"),
        ("A.enter needs", "A.enter requires", "write `needs`"),
    ] {
        assert_eq!(TRAINS.matches(right).count(), 1, "{right}");
        let error = tctkit_cif::parse(&TRAINS.replace(right, wrong)).expect_err(wrong);
        assert!(error.message.contains(advice), "{wrong}: {error}");
    }
}
