//! The words of a guard mean what the guard does.

use fastrand::Rng;
use tctkit_automata::{EventNames, Guard, GuardNode, Guards, internal};
use tctkit_formats::guards::GuardsFile;

const NAMES: [&str; 4] = ["A", "B", "C", "D"];
const SIZE: usize = 3;

fn file(nodes: Vec<GuardNode>) -> GuardsFile {
    let automaton = tctkit_testing::automaton(SIZE as u64, &[], &[]);
    let guards = Guards::new(vec![(1.into(), Guard::Node(nodes.len() - 1))], nodes).unwrap();
    GuardsFile::new(NAMES.map(|name| (name, &automaton)), guards, EventNames::new(), false)
}

/// Works out the innermost brackets first.
fn holds(text: &str, states: [u32; 4]) -> bool {
    if let Some(close) = text.find(')') {
        let open = text[..close].rfind('(').unwrap();
        let inner = if holds(&text[open + 1..close], states) { "always" } else { "never" };
        return holds(&format!("{}{inner}{}", &text[..open], &text[close + 1..]), states);
    }
    let test = |test: &str| match NAMES.iter().position(|name| test.starts_with(name)) {
        Some(at) => {
            test.contains(&states[at].to_string())
                != (test.contains("!=") || test.contains("not in"))
        }
        None => test == "always",
    };
    text.split(" or ").any(|alternative| alternative.split(" and ").all(test))
}

#[test]
fn seeded_guards_equal_their_words() {
    let mut rng = Rng::with_seed(20);
    for _ in 0..1500 {
        let mut nodes: Vec<GuardNode> = Vec::new();
        for component in (0..4).flat_map(|component| [component; 2]) {
            let mut pick = |_| match rng.usize(..2 * component + 2).checked_sub(2) {
                Some(lower) => Guard::Node(lower),
                None => Guard::Constant(rng.bool()),
            };
            nodes.push(GuardNode { component, next: (0..SIZE).map(&mut pick).collect() });
        }
        let file = file(nodes);
        let (_, text, is_whole) = file.conditions(4000).next().unwrap();
        for number in 0..81 {
            let states = [1, 3, 9, 27].map(|weight| number / weight % 3);
            assert!(
                is_whole
                    && file.guards.enables(1.into(), &states.map(internal::state))
                        == Some(holds(&text, states)),
                "{text}"
            );
        }
    }
}

#[test]
fn a_subterm_is_not_repeated() {
    // A = 0 and B = 0, or C = 0 and D = 0, as a diagram that reaches the second half in two ways.
    let test = |component, yes, no| GuardNode { component, next: vec![yes, no, no] };
    let [yes, no] = [true, false].map(Guard::Constant);
    let nodes = vec![
        test(3, yes, no),
        test(2, Guard::Node(0), no),
        test(1, yes, Guard::Node(1)),
        test(0, Guard::Node(2), Guard::Node(1)),
    ];
    assert_eq!(file(nodes).conditions(100).next().unwrap().1, "A = 0 and B = 0 or C = 0 and D = 0");
}
