//! Initial states by their numbers, where listing them is too slow.

use std::sync::Arc;
use tctkit_models::ClosedLoop;
use tctkit_synthesis::simulator;
use tctkit_testing::budget;

#[test]
fn the_diagrams_number_them_as_a_listing_does() {
    for seed in 0..6 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (sum, rest) = (rng.i64(120..150), rng.i64(0..3));
        let text = format!(
            "plant p: disc int[-9..60] a in any; disc int[0..69] b in any; disc int[0..69] c in any;
            initial a + b = {sum} - 20, c mod 3 = {rest}, c > b - 5; location: initial; end"
        );
        let system = Arc::new(ClosedLoop::as_is(tctkit_cif::parse(&text).unwrap()));
        let all =
            (-9..=60).flat_map(|a| (0..70).flat_map(move |b| (0..70).map(move |c| [a, b, c])));
        let initial = all.filter(|[a, b, c]| a + b == sum - 20 && c % 3 == rest && *c > b - 5);
        let expected =
            Vec::from_iter(initial.map(|[a, b, c]| vec![0, (a + 9) as u32, b as u32, c as u32]));
        // A condition that also reads `c` is tested only at the end, which makes the listing give way.
        let text = text.replace("a + b = ", "a + b + 0 * c = ");
        let late = Arc::new(ClosedLoop::as_is(tctkit_cif::parse(&text).unwrap()));
        for number in
            [0, rng.usize(..=expected.len()), expected.len().saturating_sub(1), expected.len()]
        {
            for system in [&system, &late] {
                let found = simulator(Arc::clone(system), number, &budget()).unwrap();
                assert_eq!(
                    found.map(|one| one.state().to_vec()).as_ref(),
                    expected.get(number),
                    "{text}"
                );
            }
        }
    }
}
