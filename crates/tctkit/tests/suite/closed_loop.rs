//! The simulator, the page and the generated C run the same closed loop, however the system is given.

use crate::support::{Folder, automaton};
use fastrand::Rng;
use serde_json::Value;
use std::collections::BTreeSet;
use tctkit_automata::{Automaton, Event, StateId};
use tctkit_testing::random_model::{Shape, random_model};
use tctkit_testing::tools::run;

const STEPS: usize = 25;

/// The names of the events that are enabled before each step of a walk, and after the last.
type Offers = Vec<BTreeSet<String>>;

fn name(event: &Value) -> String {
    event.as_str().map_or_else(|| event.to_string(), String::from)
}

/// A random walk of `simulate`, or `None` if the system has no state.
fn simulated(folder: &Folder, system: &str) -> Option<(Vec<String>, Offers)> {
    let input = "{\"status\":true}\n".to_owned() + &"{\"random\":1}\n".repeat(STEPS);
    let run = folder.feed(&format!("simulate {system}"), input);
    if run.code != Some(0) {
        assert!(
            run.err.contains("is empty")
                || run.err.contains("no initial state")
                || run.err.contains("nondeterministic"),
            "{run:?}"
        );
        return None;
    }
    let answers =
        Vec::from_iter(run.out.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()));
    let walk = Vec::from_iter(answers.iter().filter_map(|answer| answer["taken"].get(0)).map(name));
    let offers = answers
        .iter()
        .map(|answer| answer["enabled"].as_array().unwrap().iter().map(name).collect());
    let offers = offers.take(walk.len() + 1).collect();
    Some((walk, offers))
}

fn printed_offers(printed: &str) -> Offers {
    printed.lines().map(|line| line.split_whitespace().map(String::from).collect()).collect()
}

fn in_c(folder: &Folder, walk: &[String]) -> Offers {
    folder.write("follow.c", include_str!("support/follow.c"));
    run(&folder.path(""), "gcc -std=c99 follow.c out/supervisor.c -o follow");
    printed_offers(&run(&folder.path(""), &format!("./follow {}", walk.join(" "))))
}

fn on_the_page(folder: &Folder, system: &str, walk: &[String]) -> Offers {
    folder.ok(&format!("simulate {system} -o page.html"));
    let page = folder.text("page.html");
    let between =
        |start: &str, end: &str| page.split_once(start).unwrap().1.split_once(end).unwrap().0;
    let script = format!(
        "const OPERATORS{}
        const stepper = new Stepper({});
        let state = stepper.model.start;
        for (const event of [...{walk:?}, null]) {{
          const enabled = stepper.model.rules.filter((rule) => stepper.step(rule, state)?.targets.length);
          console.log(enabled.map((rule) => rule.name).join(' '));
          if (event) state = stepper.step(enabled.find((rule) => rule.name === event), state).targets[0];
        }}",
        between("const OPERATORS", "// Shows the state"),
        between("id=\"model\"", "</script>").split_once('>').unwrap().1,
    );
    folder.write("follow.js", script);
    printed_offers(&run(&folder.path(""), "node follow.js"))
}

/// Compares the three, and returns the walk unless the system has no state or cannot be deployed.
fn compare(folder: &Folder, system: &str) -> Option<(Vec<String>, Offers)> {
    let (walk, offers) = simulated(folder, system)?;
    let deployed = folder.run(&format!("deploy {system} --target c -o out"));
    if deployed.code != Some(0) {
        deployed.fails("nondeterministic");
        return None;
    }
    assert_eq!(in_c(folder, &walk), offers, "{system}");
    assert_eq!(on_the_page(folder, system, &walk), offers, "{system}");
    Some((walk, offers))
}

/// Three states, and most transitions on some of six events.
fn random_automaton(rng: &mut Rng) -> Automaton {
    let events = Vec::from_iter((1..=6).filter(|_| rng.bool()));
    let pairs = (0..3).flat_map(|state| events.iter().map(move |&event| (state, event)));
    let triples = pairs.filter_map(|(state, event)| {
        let target = rng.u64(..3);
        (rng.u8(..5) > 0).then_some((state, event, target))
    });
    automaton(3, &[0, 1, 2], &Vec::from_iter(triples))
}

/// By the definition: all who have an event can do it, and one of those is among the `offering`.
fn naive_offers(all: &[&Automaton], offering: &[&Automaton], walk: &[String]) -> Offers {
    let (mut states, mut offers) = (vec![StateId::INITIAL; all.len()], Vec::new());
    for step in 0..=walk.len() {
        let agree = |event: &&Event| {
            all.iter().zip(&states).all(|(one, &state)| {
                !one.alphabet().contains(event) || one.step(state, **event).is_some()
            })
        };
        offers.push(
            offering
                .iter()
                .flat_map(|one| one.alphabet())
                .filter(agree)
                .map(Event::to_string)
                .collect(),
        );
        if let Some(event) = walk.get(step).map(|name| Event::from(name.parse::<u16>().unwrap())) {
            all.iter()
                .zip(&mut states)
                .for_each(|(one, state)| *state = one.step(*state, event).unwrap_or(*state));
        }
    }
    offers
}

#[test]
#[ignore = "needs gcc and node"]
fn on_automata_in_every_role() {
    let mut plantless = 0;
    for seed in 0..12 {
        let (folder, mut rng) = (Folder::new(), Rng::with_seed(seed));
        let [a, b, spec, sup] = &["A", "B", "K", "S"].map(|name| {
            let one = random_automaton(&mut rng);
            folder.save(&format!("{name}.DES"), &one);
            one
        });
        compare(&folder, "--plant A B --spec K");
        for (system, all, offering) in [
            ("--plant A B --spec K --as-is", &[a, b, spec][..], &[a, b][..]),
            ("--plant A --spec K --supervisor S", &[a, spec, sup], &[a]),
            ("A B --supervisor S", &[a, b, sup], &[a, b]),
            ("--supervisor S K", &[sup, spec], &[sup, spec]),
            ("A K S", &[a, spec, sup], &[a, spec, sup]),
        ] {
            let (walk, offers) = compare(&folder, system).unwrap();
            assert_eq!(offers, naive_offers(all, offering, &walk), "{seed}: {system}");
            plantless += usize::from(offers != naive_offers(all, all, &walk));
        }
    }
    assert!(plantless > 5, "{plantless}");
}

#[test]
#[ignore = "needs gcc and node"]
fn on_models_with_variables() {
    let mut compared = [0; 3];
    for seed in 0..60 {
        let folder = Folder::new();
        folder.write("m.cif", random_model(seed, Shape::Tangled).text());
        compared[0] += usize::from(compare(&folder, "m.cif").is_some());
        let Some((walk, _)) = compare(&folder, "m.cif --as-is") else { continue };
        compared[1] += 1;
        // This supervisor allows the first event of the walk once.
        if let Some(first) = walk.first() {
            folder.write(
                "once.fm",
                format!("(START) |- 0\n0 {first} 1\n0 -| (FINAL)\n1 -| (FINAL)\n"),
            );
            let (walk, _) = compare(&folder, "m.cif --supervisor once.fm").unwrap();
            assert!(walk.iter().filter(|&event| event == first).count() <= 1, "{seed}: {walk:?}");
            compared[2] += 1;
        }
    }
    assert!(compared.iter().all(|&count| count >= 10), "{compared:?}");
}
