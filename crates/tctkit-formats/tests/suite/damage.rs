//! Files that are cut short or damaged.

use fastrand::Rng;
use tctkit_formats::{Content, Format, event_map, makeit, read};
use tctkit_testing::mutation::mutated;
use tctkit_testing::samples::{FSM, GEN, LOG, XML};
use tctkit_testing::{encode, fixture, load};

const FORMATS: [Format; 9] = {
    use Format::*;
    [Ads, Des, Des32, Pitct, Pds, Json, Gen, Fsm, Xml]
};

#[test]
fn no_truncated_file_is_read_as_another_automaton() {
    let whole = load(&fixture("golden/machine/G.DES"));
    // An ADS file has no end mark: cut after a line, it is a whole file.
    for format in FORMATS.into_iter().filter(|&format| format != Format::Ads) {
        let bytes = encode(&whole, format);
        let expected = read(&bytes).unwrap().content;
        for length in 0..bytes.len() {
            assert!(
                read(&bytes[..length]).ok().is_none_or(|document| document.content == expected),
                "{format} cut at {length}"
            );
        }
    }
}

#[test]
fn mutated_files_are_refused_or_read_consistently() {
    let machine = load(&fixture("golden/machine/G.DES"));
    let mut samples: Vec<Vec<u8>> =
        FORMATS.iter().map(|&format| encode(&machine, format)).collect();
    samples.extend(
        ["VOCAL_PDS.TXT", "R_PDT.TXT", "R.DAT"]
            .map(|name| std::fs::read(fixture("golden/machine").join(name)).unwrap()),
    );
    samples.extend([GEN, FSM, XML, "# names\n1=on\n2=\\u00e9\\\n  x\n", LOG].map(Vec::from));
    let (rng, mut accepted) = (&mut Rng::with_seed(7), [0; 3]);
    for sample in samples.iter().cycle().take(40_000) {
        let bytes = mutated(sample, rng);
        if let Ok(Content::Automaton(automaton)) = read(&bytes).map(|document| document.content)
            && automaton.state_count() < 10_000
        {
            assert_eq!(
                read(&encode(&automaton, Format::Des)).unwrap().content,
                Content::Automaton(automaton)
            );
            accepted[0] += 1;
        }
        if let Ok(names) = event_map::read(&bytes) {
            assert_eq!(event_map::read(event_map::write(&names, &bytes).as_bytes()), Ok(names));
            accepted[1] += 1;
        }
        accepted[2] += usize::from(makeit::read(&bytes).is_ok_and(|entries| !entries.is_empty()));
    }
    assert!(accepted.iter().all(|&count| count > 100), "{accepted:?}");
}
