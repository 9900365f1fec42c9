//! Seeded automata through every writer.

use tctkit_formats::{Content, Format, read};
use tctkit_testing::{encode, random};

#[test]
fn tcts_formats_and_json_give_back_what_they_were_given() {
    for seed in 0..300 {
        let automaton = random::automaton(&mut fastrand::Rng::with_seed(seed));
        for format in
            [Format::Ads, Format::Des, Format::Des32, Format::Pitct, Format::Pds, Format::Json]
        {
            let back = read(&encode(&automaton, format)).unwrap();
            assert_eq!(
                (back.format, back.content),
                (format, Content::Automaton(automaton.clone())),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn the_layout_takes_any_small_automaton() {
    for seed in 0..300 {
        let automaton = random::automaton(&mut fastrand::Rng::with_seed(seed));
        let svg = String::from_utf8(encode(&automaton, Format::Svg)).unwrap();
        assert_eq!(
            svg.matches("<ellipse").count(),
            automaton.state_count() + automaton.marked_states().count(),
            "seed {seed}"
        );
        assert!(!svg.contains("NaN") && !svg.contains("inf"), "seed {seed}");
    }
}
