//! Problem files that are damaged.

use fastrand::Rng;
use tctkit_composition::Problem;
use tctkit_testing::mutation::mutated;
use tctkit_testing::problem_text;

#[test]
fn a_mutated_problem_is_refused_or_read_consistently() {
    let sample = problem_text("painting-arms-final");
    let rng = &mut Rng::with_seed(7);
    let texts =
        (0..2500).map(|_| String::from_utf8_lossy(&mutated(sample.as_bytes(), rng)).into_owned());
    let problems: Vec<Problem> = texts.filter_map(|text| Problem::parse(&text).ok()).collect();
    assert!(problems.len() > 100, "{}", problems.len());
    for problem in problems {
        assert_eq!(Problem::parse(&problem.to_toml()).unwrap().to_json(), problem.to_json());
    }
}
