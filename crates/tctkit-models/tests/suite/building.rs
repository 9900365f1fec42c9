//! What the builder refuses, and what its expressions mean.

use fastrand::Rng;
use tctkit_automata::Kind;
use tctkit_models::{Expression, ModelBuilder, Transition};

fn var(name: &str) -> Expression {
    Expression::variable(name)
}

fn base() -> ModelBuilder {
    let step = Transition::new("idle", "go", "busy").assign("x", 1);
    let variables = ModelBuilder::new().integer("x", -3..=3, 0).boolean("b", false).input("door");
    variables.controllable("go").automaton("M", Kind::Plant, "idle", &["idle", "busy"], [step])
}

#[test]
fn each_mistake_is_named() {
    let with = |edge: Transition| base().automaton("N", Kind::Plant, "a", &[], [edge]);
    let edge = || Transition::new("a", "go", "a");
    for (builder, cause) in [
        (ModelBuilder::new(), "no automaton"),
        (base().boolean("M", true), "`M`: it is declared twice"),
        (base().uncontrollable("go"), "`go`: it is declared twice"),
        (base().integer("y", 1..=2, 0), "outside its range"),
        (base().integer("y", 0..=1 << 40, 0), "the limit"),
        (base().integer("y", i64::MAX..=i64::MAX, i64::MAX), "overflow"),
        (with(Transition::new("a", "stop", "a")), "`N`: the event `stop` is not declared"),
        (with(edge().when(var("y"))), "no variable `y`"),
        (with(edge().when(var("x"))), "a number stands where"),
        (with(edge().when(var("b").equals(1))), "a number stands where"),
        (with(edge().when(Expression::location("M", "done"))), "`M` has no location `done`"),
        (with(edge().when((Expression::from(6) / var("x")).above(1))), "a divisor can be zero"),
        (with(edge().assign("x", 2)), "`x` is already assigned by `M`"),
        (with(edge().assign("b", true).assign("b", false)), "already assigned by `N`"),
        (with(edge().assign("b", 1)), "a number stands where"),
        (with(edge().assign("door", true)), "an input"),
        (base().needs("R", Kind::Specification, "stop", true.into()), "`R`: the event `stop`"),
        (base().marked((0..200).fold(var("x"), |sum, _| sum.clone() + sum).above(0)), "the limit"),
    ] {
        let error = builder.build().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

/// A random number, and its values for `x` from -3 to 3 as Rust computes them.
fn number(depth: u32, rng: &mut Rng) -> (Expression, [i64; 7]) {
    if depth == 0 {
        let constant = rng.i64(-4..=4);
        return if rng.bool() {
            (var("x"), [-3, -2, -1, 0, 1, 2, 3])
        } else {
            (constant.into(), [constant; 7])
        };
    }
    let ((left, a), (right, b), divisor) =
        (number(depth - 1, rng), number(depth - 1, rng), [-3, 2][rng.usize(..2)]);
    let each = |value: &dyn Fn(i64, i64) -> i64| std::array::from_fn(|at| value(a[at], b[at]));
    match rng.u8(..7) {
        0 => (left + right, each(&|a, b| a + b)),
        1 => (left - right, each(&|a, b| a - b)),
        2 => (left * right, each(&|a, b| a * b)),
        3 => (left / divisor, each(&|a, _| a / divisor)),
        4 => (left % divisor, each(&|a, _| a % divisor)),
        5 => (left.clone().below(right.clone()).choose(left, right), each(&i64::min)),
        _ => (
            (left.clone().above(0) & !right.clone().equals(1) | left.equals(right)).choose(1, 0),
            each(&|a, b| (a > 0 && b != 1 || a == b).into()),
        ),
    }
}

#[test]
fn an_expression_has_the_value_that_rust_computes() {
    for seed in 0..300 {
        let (expression, values) = number(3, &mut Rng::with_seed(seed));
        let wanted = values[seed as usize % 7];
        let model = base().marked(expression.equals(wanted)).build().unwrap();
        let marked = [0, 1, 2, 3, 4, 5, 6].map(|index| model.is_marked(&[0, index, 0, 0]));
        assert_eq!(marked, values.map(|value| value == wanted), "{seed}");
    }
}
