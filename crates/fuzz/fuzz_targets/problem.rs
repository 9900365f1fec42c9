//! A problem that is read comes back from both writers, and the other composition files never panic.

#![no_main]

use tctkit_composition::{Export, Generator, Problem};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(problem) = Problem::parse(text) {
        for written in [problem.to_toml(), problem.to_json()] {
            assert_eq!(Problem::parse(&written).unwrap().to_json(), problem.to_json());
        }
    }
    if let Ok(generator) = Generator::from_json(text) {
        assert_eq!(generator.states().count(), generator.state_count());
        generator.write_json(&mut Vec::new()).unwrap();
    }
    let _ = Export::read_manifest(text);
});
