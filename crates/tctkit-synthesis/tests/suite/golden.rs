//! The answers of classic TCT in `fixtures/golden/procedures`.

use serde_json::{Value, json};
use tctkit_automata::{Automaton, Event, StateId};
use tctkit_synthesis::*;
use tctkit_testing::{budget, from_json, json_lines};

fn events(list: &Value) -> Vec<Event> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|label| Event::new(label.as_u64().unwrap()).unwrap())
        .collect()
}

fn strength(case: &Value) -> Strength {
    if case["args"]["strong"] == true { Strength::Strong } else { Strength::Plain }
}

fn cases(procedure: &str) -> Vec<Value> {
    let cases = json_lines(&format!("golden/procedures/{procedure}.jsonl"));
    assert_eq!(cases.len(), 24);
    cases
}

/// Each result must be as close to TCT's as its case says, or else be the definition's.
fn assert_all(procedure: &str, run: impl Fn(&Value, &dyn Fn(&str) -> Automaton) -> Automaton) {
    let mut misses = Vec::new();
    for (at, case) in cases(procedure).iter().enumerate() {
        if case["output"] == "refused, status 6" {
            let operand = from_json(&case["inputs"]["des"]);
            let results = [
                outconsis(&operand, &budget()),
                hiconsis(&operand, NewOutputs::Single, &budget()),
                higen(&operand, &budget()),
            ];
            assert!(results.iter().all(|result| matches!(result, Err(Error::VocalStart { .. }))));
            continue;
        }
        let (key, enough) = match case["reference"].as_str().unwrap() {
            "identical" => ("output", Verdict::Identical),
            "isomorphic" => ("output", Verdict::Isomorphic),
            "equivalent" => ("output", Verdict::Equivalent),
            _ if procedure == "suprobs" => ("by_definition", Verdict::Equivalent),
            _ => ("by_definition", Verdict::Isomorphic),
        };
        let found = run(case, &|name| from_json(&case["inputs"][name]));
        let verdict = compare(&found, &from_json(&case[key]), None, &budget())
            .map_or(Verdict::Different, |c| c.verdict);
        misses.extend((verdict > enough).then_some((at, verdict, enough)));
    }
    assert_eq!(misses, [], "{procedure}");
}

type Synthesis = fn(&Automaton, &Automaton, &[Event], &Budget) -> Result<Sublanguage, Error>;

fn assert_synthesis(procedure: &str, run: Synthesis) {
    assert_all(procedure, |case, input| {
        let found = run(&input("plant"), &input("spec"), &events(&case["args"]["null"]), &budget())
            .unwrap();
        assert_eq!(found.emptied_by.is_some(), found.automaton.is_empty());
        found.automaton
    });
}

#[test]
fn normal_sublanguages() {
    assert_synthesis("supnorm", supnorm);
    assert_synthesis("supscop", supscop);
}

#[test]
fn relatively_observable_sublanguages() {
    assert_synthesis("suprobs", suprobs);
}

#[test]
fn controllable_and_observable_sublanguages() {
    assert_synthesis("supconrobs", supconrobs);
}

#[test]
fn observability() {
    for case in cases("observ") {
        let [plant, spec] = ["plant", "spec"].map(|name| from_json(&case["inputs"][name]));
        let found = observ_failures(
            &plant,
            &spec,
            &events(&case["args"]["null"]),
            strength(&case),
            &budget(),
        )
        .unwrap();
        let failure = |&(state, event): &(StateId, Option<Event>)| {
            json!([state.index(), event.map_or(json!(10001), |e| json!(e.label()))])
        };
        let found = json!({"verdict": found.confusion.is_none(), "failures": found.failures.iter().map(failure).collect::<Vec<_>>()});
        assert_eq!(
            found,
            case[if case["reference"] == "differs" { "by_definition" } else { "output" }]
        );
    }
}

#[test]
fn observers_and_quotients() {
    assert_all("uncertmod", |case, input| {
        uncertmod(&input("des"), &events(&case["args"]["null"]), &budget()).unwrap()
    });
    assert_all("supqc", |case, input| {
        supqc(&input("des"), &events(&case["args"]["null"]), strength(case), &budget())
            .unwrap()
            .automaton
    });
    assert_all("natobs", |case, input| {
        let found = natobs(&input("des"), &events(&case["args"]["seed"]), &budget()).unwrap();
        assert_eq!(found.image, events(&case["image"]));
        found.automaton
    });
}

#[test]
fn outputs() {
    assert_all("vocalize", |case, input| {
        let entry = |triple: &Value| Vocalization {
            source: triple[0].as_u64().map(|state| StateId::new(state).unwrap()),
            event: Event::new(triple[1].as_u64().unwrap()).unwrap(),
            output: triple[2].as_u64().unwrap() as u16,
        };
        let outputs: Vec<_> =
            case["args"]["triples"].as_array().unwrap().iter().map(entry).collect();
        vocalize(&input("des"), &outputs, &budget()).unwrap()
    });
    assert_all("higen", |_, input| higen(&input("des"), &budget()).unwrap());
}

#[test]
fn consistency() {
    assert_all("outconsis", |_, input| outconsis(&input("des"), &budget()).unwrap());
    assert_all("hiconsis", |case, input| {
        let outputs = if case["args"]["multiple"] == true {
            NewOutputs::Multiple
        } else {
            NewOutputs::Single
        };
        hiconsis(&input("des"), outputs, &budget()).unwrap()
    });
}

#[test]
fn forcing() {
    assert_all("force", |case, input| {
        let [forcible, preemptible] =
            ["forcible", "preemptible"].map(|key| events(&case["args"][key]));
        let timeout = Event::new(case["args"]["timeout"].as_u64().unwrap()).unwrap();
        force(&input("des"), &forcible, &preemptible, timeout).unwrap()
    });
}
