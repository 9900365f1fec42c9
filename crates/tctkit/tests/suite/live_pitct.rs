//! Seeded random cases against the real PiTCT.

use crate::support::problems::{self, Features};
use crate::support::{Folder, automaton, budget, content, encode, naive, oracle, random, size};
use fastrand::Rng;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use tctkit_automata::{Automaton, Event, EventNames, StateId};
use tctkit_composition::{Engine, Export, Imported, PlantKind, approximate, compose};
use tctkit_formats::{Content, Format, write_automaton, write_control_data};
use tctkit_synthesis::*;

/// Jobs for PiTCT, and the files that they must produce, byte for byte.
struct Batch {
    folder: Folder,
    jobs: Vec<Value>,
    expected: Vec<(String, Vec<u8>)>,
}

impl Batch {
    fn new() -> Batch {
        Batch { folder: Folder::new(), jobs: Vec::new(), expected: Vec::new() }
    }

    fn put(&self, name: String, automaton: &Automaton) -> String {
        self.folder.write(&format!("{name}.DES"), encode(automaton, Format::Pitct));
        name
    }

    /// Adds a job, and returns the name of its result.
    fn call(&mut self, function: &str, arguments: Value) -> String {
        let name = format!("{function}{}", self.jobs.len());
        self.jobs.push(
            [json!(function), json!(name)]
                .iter()
                .chain(problems::list(&arguments))
                .cloned()
                .collect(),
        );
        name
    }

    fn expect(&mut self, function: &str, arguments: Value, ours: Result<Automaton, Error>) {
        let name = self.call(function, arguments);
        self.expected.push((format!("{name}.DES"), encode(&ours.unwrap(), Format::Pitct)));
    }

    fn run(&self) -> Vec<Value> {
        let results = oracle::ask("pitct", &self.folder, &self.jobs);
        for (file, ours) in &self.expected {
            let shown = |bytes: &[u8]| tctkit_formats::read(bytes).map(|document| document.content);
            let theirs = self.folder.bytes(file);
            // In rare cases PiTCT's relabel fails to determinize.
            let faulty =
                || file.starts_with("relabel") && self.folder.load(file).nondeterminism().is_some();
            assert!(
                *ours == theirs || faulty(),
                "{file}:\n{:?}\n{:?}",
                shown(ours),
                shown(&theirs)
            );
        }
        results
    }

    fn load(&self, name: &str) -> Automaton {
        self.folder.load(&format!("{name}.DES"))
    }
}

fn labels(events: &[Event]) -> Vec<u32> {
    events.iter().map(|event| event.label()).collect()
}

#[test]
#[ignore = "needs PiTCT"]
fn the_six_main_procedures_give_the_same_bytes() {
    let (mut batch, budget, mut nonempty) = (Batch::new(), budget(), 0);
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let (g, k, x) = (
            if seed % 8 == 0 { random::maze(rng) } else { random::automaton(rng) },
            random::spec(rng),
            random::automaton(rng),
        );
        let [a, b, c] = [("G", &g), ("K", &k), ("X", &x)]
            .map(|(name, automaton)| batch.put(format!("{name}{seed}"), automaton));
        let supervisor = supcon(&g, &k, Numbering::Tct, &budget).unwrap().automaton;
        nonempty += usize::from(!supervisor.is_empty());
        let s = batch.put(format!("S{seed}"), &supervisor);
        for (name, candidate) in [(s, &supervisor), (c.clone(), &x)] {
            let (name, mut bytes) = (batch.call("condat", json!([a, name])), Vec::new());
            write_control_data(
                &condat(&g, candidate, &budget).unwrap().data,
                Format::Pitct,
                "",
                &EventNames::new(),
                &mut bytes,
            )
            .unwrap();
            batch.expected.push((format!("{name}.DAT"), bytes));
        }
        batch.expect("supcon", json!([a, b]), Ok(supervisor));
        batch.expect("sync", json!([a, c]), sync(&[&g, &x], &budget));
        batch.expect("meet", json!([a, c]), meet(&[&g, &x], &budget));
        batch.expect("sync", json!([a, b, c]), sync(&[&g, &k, &x], &budget));
        batch.expect("meet", json!([a, b, c]), meet(&[&g, &k, &x], &budget));
        batch.expect("trim", json!([a]), trim(&g));
        batch.expect("allevents", json!([a]), allevents(&g));
    }
    assert!(nonempty > 750, "{nonempty}");
    batch.run();
}

#[test]
#[ignore = "needs PiTCT"]
fn the_everyday_procedures_give_the_same_bytes_and_verdicts() {
    let (mut batch, budget, mut verdicts) = (Batch::new(), budget(), Vec::new());
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let (g, events) = (random::automaton(rng), random::events(rng));
        let other = if rng.bool() { random::renumbered(&g, rng) } else { random::automaton(rng) };
        let (a, b) = (batch.put(format!("A{seed}"), &g), batch.put(format!("B{seed}"), &other));
        let map: BTreeMap<Event, Event> =
            events.iter().map(|&event| (event, rng.u16(..10).into())).collect();
        let pairs: Vec<[u32; 2]> =
            map.iter().map(|(old, new)| [old.label(), new.label()]).collect();
        batch.expect("minstate", json!([a]), minstate(&g));
        batch.expect("recode", json!([a]), bfs(&g));
        batch.expect("selfloop", json!([a, labels(&events)]), selfloop(&g, &events));
        batch.expect("complement", json!([a, labels(&events)]), complement(&g, &events));
        batch.expect("project", json!([a, labels(&events)]), project(&g, &events, &budget));
        batch.expect("relabel", json!([a, pairs]), relabel(&g, &map, &budget));
        verdicts.push((batch.jobs.len(), nonconflict(&g, &other, &budget).unwrap().is_none()));
        batch.jobs.push(json!(["nonconflict", a, b]));
        // PiTCT's answer is sometimes wrong where there are unreachable states, so it is asked
        // without them. The naive twin covers those.
        let [g, other] = [&g, &other].map(|side| random::renumbered(&bfs(side).unwrap(), rng));
        verdicts.push((
            batch.jobs.len(),
            matches!(isomorph(&g, &other).unwrap(), Isomorphism::Found(_)),
        ));
        batch.jobs.push(json!([
            "isomorph",
            batch.put(format!("C{seed}"), &g),
            batch.put(format!("D{seed}"), &other)
        ]));
    }
    let results = batch.run();
    for (job, ours) in verdicts {
        assert_eq!(results[job], ours, "{}", batch.jobs[job]);
    }
}

#[test]
#[ignore = "needs PiTCT"]
fn mutex_differs_only_where_pitct_is_not_controllable() {
    let (mut batch, mut cases) = (Batch::new(), Vec::new());
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let (a, b) = (random::automaton(rng), random::automaton(rng));
        let mut state = |of: &Automaton| rng.u64(..of.state_count().max(1) as u64);
        let pairs: Vec<[u64; 2]> = (0..1 + seed % 2).map(|_| [state(&a), state(&b)]).collect();
        let arguments =
            json!([batch.put(format!("A{seed}"), &a), batch.put(format!("B{seed}"), &b), pairs]);
        let pairs: Vec<_> = pairs
            .iter()
            .map(|&[x, y]| (StateId::new(x).unwrap(), StateId::new(y).unwrap()))
            .collect();
        cases.push((
            batch.call("mutex", arguments),
            mutex(&a, &b, &pairs, &budget()).unwrap(),
            naive::product(&[&a, &b], true).automaton,
        ));
    }
    batch.run();
    let controllable = |product: &Automaton, result: &Automaton| {
        condat(product, result, &budget()).unwrap().witness.is_none()
    };
    let mut differing = 0;
    for (name, ours, product) in &cases {
        let theirs = batch.load(name);
        assert!(controllable(product, ours), "{name}");
        assert!(*ours == theirs || !controllable(product, &theirs), "{name}");
        differing += usize::from(*ours != theirs);
    }
    println!("mutex: PiTCT's result is not controllable in {differing} of {} cases", cases.len());
    assert!(differing < cases.len() / 10);
}

#[test]
#[ignore = "needs PiTCT"]
fn printouts_are_the_same_but_for_line_ends() {
    let (mut batch, mut expected) = (Batch::new(), Vec::new());
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let loops: Vec<_> = (0..6)
            .flat_map(|s| {
                (0..rng.choice([0, 1, 5, 6, 7, 13, 14, 30]).unwrap())
                    .map(move |e| (s, 70 * e + 3, s))
            })
            .collect();
        let ring: Vec<_> = (0..6).map(|s| (s, 1, (s + 1) % 6)).collect();
        let (plant, supervisor) =
            (automaton(6, &[0], &[&ring[..], &loops].concat()), automaton(6, &[0], &ring));
        let shown = if seed % 4 == 0 { random::maze(rng) } else { random::automaton(rng) };
        let [g, s, x] = [("G", &plant), ("S", &supervisor), ("X", &shown)]
            .map(|(name, a)| batch.put(format!("{name}{seed}"), a));
        let (mut pds, mut pdt, dat) = (Vec::new(), Vec::new(), batch.call("condat", json!([g, s])));
        write_automaton(&shown, Format::Pds, &x, &EventNames::new(), &mut pds).unwrap();
        let data = condat(&plant, &supervisor, &budget()).unwrap().data;
        write_control_data(&data, Format::Pdt, &dat, &EventNames::new(), &mut pdt).unwrap();
        expected.push((batch.call("printdes", json!([x])), pds, Content::Automaton(shown)));
        expected.push((
            batch.call("printdat", json!([dat])),
            pdt,
            Content::ControlData(
                tctkit_automata::ControlData::new(None, data.disablements().into()).unwrap(),
            ),
        ));
    }
    batch.run();
    for (name, ours, value) in expected {
        let file = format!("{name}.TXT");
        assert_eq!(
            String::from_utf8(ours).unwrap().replace('\r', ""),
            batch.folder.text(&file).replace('\r', ""),
            "{name}"
        );
        assert_eq!(content(&batch.folder.path(&file)), value);
    }
}

#[test]
#[ignore = "needs PiTCT"]
fn reductions_are_no_larger_than_pitcts_and_verify_accepts_those() {
    let (mut batch, mut cases, mut log) = (Batch::new(), Vec::new(), String::new());
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let shifted = (0..6).map(|event| (Event::from(event), Event::from(event + 10))).collect();
        let agents = [
            random::automaton(rng),
            relabel(&random::automaton(rng), &shifted, &budget()).unwrap(),
        ];
        let mixed = [0, 1, 2, 11, 12, 13]
            .into_iter()
            .enumerate()
            .map(|(old, new)| (Event::from(old as u16), Event::from(new)))
            .collect();
        let spec = relabel(&random::spec(rng), &mixed, &budget()).unwrap();
        let plant = sync(&[&agents[0], &agents[1]], &budget()).unwrap();
        let supervisor = supcon_components(&[&plant], &[&spec], &budget()).unwrap().automaton;
        if supervisor.state_count() < 2 {
            continue;
        }
        let [g, s, a, b] =
            [("G", &plant), ("S", &supervisor), ("A", &agents[0]), ("B", &agents[1])]
                .map(|(n, x)| batch.put(format!("{n}{seed}"), x));
        let dat = batch.call("condat", json!([g, s]));
        let names =
            [batch.call("supreduce", json!([g, s, dat])), format!("LA{seed}"), format!("LB{seed}")];
        batch.jobs.push(json!(["localize", &names[1..], g, s, [a, b]]));
        let entries = [
            format!("Supreduce({g},{s},{dat})"),
            format!("Localize({g},{s},{a})"),
            format!("Localize({g},{s},{b})"),
        ];
        let reduced = supreduce(&plant, &supervisor, &budget()).unwrap().automaton;
        let local = localize(&plant, &supervisor, &[&agents[0], &agents[1]], &budget()).unwrap();
        cases.push((
            names,
            entries,
            [reduced, local[0].clone(), local[1].clone()],
            plant,
            supervisor,
        ));
    }
    batch.run();
    // For supreduce and for localize: how often ours is smaller, equal and larger, and PiTCT's wrong.
    let mut tally = [[0; 4]; 2];
    for (names, entries, ours, plant, supervisor) in &cases {
        let theirs = names.each_ref().map(|name| batch.load(name));
        let right = |closed_loop: Result<Automaton, Error>| {
            difference(&closed_loop.unwrap(), supervisor, &budget()).unwrap().is_none()
        };
        let (reduces, localizes) = (
            right(meet(&[plant, &theirs[0]], &budget())),
            right(sync(&[plant, &theirs[1], &theirs[2]], &budget())),
        );
        for (at, valid) in [reduces, localizes, localizes].into_iter().enumerate() {
            let outcome = if valid {
                (size(&ours[at]).0.cmp(&size(&theirs[at]).0) as i8 + 1) as usize
            } else {
                3
            };
            tally[at.min(1)][outcome] += 1;
            if valid {
                log += &format!("{} = {}\n", names[at], entries[at]);
            }
        }
    }
    println!(
        "smaller, equal, larger, PiTCT's not equivalent: supreduce {:?}, localize {:?}",
        tally[0], tally[1]
    );
    assert!(cases.len() > 300 && tally[0][2] == 0 && tally[1][2] == 0, "{tally:?}");
    assert_eq!(
        batch.folder.write("MAKEIT.TXT", log).run("verify . --json").json()["confirmed"],
        3 * cases.len() - tally[0][3] - tally[1][3]
    );
}

#[test]
#[ignore = "needs PiTCT"]
fn export_pitct_import_is_compose_and_approximate() {
    let (mut batch, mut cases, mut realizable) = (Batch::new(), Vec::new(), 0);
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let kind = if seed % 5 == 0 { PlantKind::Maximal } else { PlantKind::Composition };
        let features = Features::any(rng);
        let features = if kind == PlantKind::Maximal {
            Features { choices: false, environment: false, ..features }
        } else {
            features
        };
        let source = problems::random(rng, features);
        let problem = problems::parse(&source);
        let export = Export::new(&problem, kind, &budget()).unwrap();
        // PiTCT loads a file in quadratic time.
        if export.plant().state_count() < 2500 {
            let arguments = json!([
                batch.put(format!("G{seed}"), export.plant()),
                batch.put(format!("K{seed}"), export.spec())
            ]);
            cases.push((batch.call("supcon", arguments), source, problem, export, kind));
        }
    }
    batch.run();
    for (name, source, problem, export, kind) in &cases {
        let import = export.import(&batch.load(name), &budget()).unwrap();
        assert_eq!(import.lacks, None, "{source}");
        match import.result {
            Imported::Generator(generator) => {
                assert_eq!(problems::contents(&generator), problems::generator(source), "{source}");
                let native = compose(problem, Engine::Auto, &budget())
                    .unwrap()
                    .generator(&budget())
                    .unwrap();
                assert!(
                    generator.states().eq(native.states())
                        && generator.transitions().eq(native.transitions()),
                    "{source}"
                );
                realizable += 1;
            }
            Imported::Fragment(fragment) => {
                assert_eq!(
                    fragment.problem.to_toml(),
                    approximate(problem, &budget()).unwrap().unwrap().problem.to_toml()
                );
            }
            _ if *kind == PlantKind::Maximal => {
                assert!(approximate(problem, &budget()).unwrap().is_none())
            }
            _ => assert!(problems::generator(source).0.is_empty(), "{source}"),
        }
    }
    assert!(cases.len() > 400 && realizable > 100, "{} {realizable}", cases.len());
}

#[test]
#[ignore = "needs PiTCT"]
fn crosscheck_agrees_with_pitct() {
    let run = Folder::with("golden/mining")
        .ok(&format!("crosscheck PLANT.DES SPEC.DES --json --python '{}'", oracle::python()));
    assert_eq!((run.json()["verdict"].as_str(), run.size()), (Some("identical"), (66, 75)));
}
