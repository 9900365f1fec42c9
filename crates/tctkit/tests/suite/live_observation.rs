//! Partial observation and forcing, on seeded random cases against the real PiTCT.

use crate::support::{Folder, budget, encode, oracle, random};
use fastrand::Rng;
use serde_json::{Value, json};
use tctkit_automata::{Automaton, Event};
use tctkit_formats::Format;
use tctkit_synthesis::*;

const CASES: u64 = 400;

fn labels(events: &[Event]) -> Vec<i64> {
    events.iter().map(|event| event.label().into()).collect()
}

struct Case {
    plant: Automaton,
    /// It lies within the plant, where PiTCT's procedures follow their definitions.
    spec: Automaton,
    null: Vec<Event>,
    /// About half of all events.
    seed: Vec<Event>,
    /// The names of those two, of the result, and of a second result.
    names: [String; 4],
}

/// Runs the `job` of each case in PiTCT, and asserts that all `agree`.
fn assert_agree(
    job: impl Fn(&Case) -> Value,
    agree: impl Fn(&Case, &Value, &dyn Fn(usize) -> Automaton) -> bool,
) {
    let folder = Folder::new();
    let cases = (0..).map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let (plant, spec, null) = random::observed(rng);
        let spec = trim(&meet(&[&plant, &spec], &budget()).unwrap()).unwrap();
        let names = ["G", "K", "R", "A"].map(|name| format!("{name}{seed}"));
        Case {
            plant,
            spec,
            null,
            names,
            seed: (0..8).filter(|_| rng.bool()).map(Event::from).collect(),
        }
    });
    // PiTCT crashes when every event is null.
    let cases: Vec<Case> = cases
        .filter(|case| {
            let events = case.plant.alphabet();
            events.iter().any(|event| !case.null.contains(event))
                && events.iter().any(|event| case.seed.contains(event))
        })
        .take(CASES as usize)
        .collect();
    for case in &cases {
        for (name, automaton) in case.names.iter().zip([&case.plant, &case.spec]) {
            folder.write(&format!("{name}.DES"), encode(automaton, Format::Pitct));
        }
    }
    let jobs: Vec<Value> = cases.iter().map(job).collect();
    let results = oracle::ask("pitct", &folder, &jobs);
    let misses = cases.iter().zip(&results).filter(|(case, result)| {
        !agree(case, result, &|at| folder.load(&format!("{}.DES", case.names[at])))
    });
    let misses: Vec<&String> = misses.map(|(case, _)| &case.names[0]).collect();
    assert!(misses.is_empty(), "{}: {misses:?}", jobs[0][0]);
}

fn is_at_least(enough: Verdict, ours: &Automaton, theirs: &Automaton) -> bool {
    compare(ours, theirs, None, &budget()).is_ok_and(|found| found.verdict <= enough)
}

#[test]
#[ignore = "needs PiTCT"]
fn the_sublanguages_are_pitcts() {
    type Procedure = fn(&Automaton, &Automaton, &[Event], &Budget) -> Result<Sublanguage, Error>;
    for (name, procedure, enough) in [
        ("supnorm", supnorm as Procedure, Verdict::Identical),
        ("supscop", supscop, Verdict::Identical),
        ("suprobs", suprobs, Verdict::Equivalent),
        ("supconrobs", supconrobs, Verdict::Equivalent),
    ] {
        assert_agree(
            |case| json!([name, case.names[2], case.names[0], case.names[1], labels(&case.null)]),
            |case, _, result| {
                is_at_least(
                    enough,
                    &procedure(&case.plant, &case.spec, &case.null, &budget()).unwrap().automaton,
                    &result(2),
                )
            },
        );
    }
}

#[test]
#[ignore = "needs PiTCT"]
fn the_verdicts_on_observability_are_pitcts() {
    for (mode, strength) in [("o", Strength::Plain), ("so", Strength::Strong)] {
        assert_agree(
            |case| json!(["observable", case.names[0], case.names[1], mode, labels(&case.null)]),
            |case, verdict, _| {
                *verdict
                    == observ(&case.plant, &case.spec, &case.null, strength, &budget())
                        .unwrap()
                        .is_none()
            },
        );
    }
}

#[test]
#[ignore = "needs PiTCT"]
fn the_quotients_are_pitcts_where_it_is_right() {
    for (mode, strength) in [("qc", Strength::Plain), ("sqc", Strength::Strong)] {
        assert_agree(
            |case| json!(["supqc", case.names[2], case.names[0], mode, labels(&case.null)]),
            |case, _, result| {
                let quotient = |automaton, null| {
                    supqc(automaton, null, strength, &budget()).unwrap().automaton
                };
                let (ours, theirs) = (quotient(&case.plant, &case.null), result(2));
                // Its partition is sometimes too fine, and then its result still reduces to ours.
                let is_too_fine = || {
                    theirs.state_count() > ours.state_count()
                        && is_at_least(
                            Verdict::Isomorphic,
                            &ours,
                            &quotient(&theirs, &[Event::SILENT]),
                        )
                };
                is_at_least(Verdict::Isomorphic, &ours, &theirs) || is_too_fine()
            },
        );
    }
    // With too fine a partition, it adds an event that an observer does not need.
    let larger = std::cell::Cell::new(0);
    assert_agree(
        |case| json!(["natobs", case.names[2], case.names[3], case.names[0], labels(&case.seed)]),
        |case, _, result| {
            let ours = natobs(&case.plant, &case.seed, &budget()).unwrap();
            let theirs = result(3);
            if ours.image != theirs.alphabet() {
                larger.set(larger.get() + 1);
                return ours.image.iter().all(|event| theirs.alphabet().contains(event));
            }
            is_at_least(Verdict::Isomorphic, &ours.automaton, &result(2))
        },
    );
    assert!(larger.get() <= CASES / 100, "{larger:?}");
}

#[test]
#[ignore = "needs PiTCT"]
fn forcing_is_pitcts() {
    let preemptible = [0, 1, 2].map(Event::from);
    // Its `force` does nothing unless the first list ends in -1.
    assert_agree(
        |case| {
            json!([
                "force",
                case.names[2],
                case.names[0],
                ([labels(&case.null), vec![-1]].concat()),
                labels(&preemptible),
                9
            ])
        },
        |case, _, result| {
            force(&case.plant, &case.null, &preemptible, Event::from(9)).unwrap() == result(2)
        },
    );
}
