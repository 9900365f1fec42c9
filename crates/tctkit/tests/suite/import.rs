//! What `export` refuses to write and `import` refuses to believe.

use crate::support::{Folder, automaton, problem_text};
use serde_json::json;
use tctkit_automata::Automaton;

fn mine() -> Folder {
    let folder = Folder::with("golden/mining");
    folder.write("mining.toml", problem_text("mining")).ok("export mining.toml -o out");
    folder
}

/// `of` with only the transitions that `keep` admits, and those of `more`.
fn edited(
    of: &Automaton,
    keep: impl Fn((u64, u64, u64)) -> bool,
    more: &[(u64, u64, u64)],
) -> Automaton {
    let triples =
        of.transitions().map(|(s, e, t)| (s.index() as u64, e.label().into(), t.index() as u64));
    let triples = triples.filter(|&triple| keep(triple)).chain(more.iter().copied());
    Automaton::from_triples(
        of.state_count() as u64,
        of.marked_states().map(|s| s.index() as u64),
        triples,
    )
    .unwrap()
}

#[test]
fn a_wrong_supervisor_is_an_error_with_a_witness() {
    let folder = mine();
    let supervisor = folder.load("SUP.DES");
    folder.save("FOREIGN.DES", &edited(&supervisor, |_| true, &[(1, 77, 0)]));
    folder.save("STRICT.DES", &edited(&supervisor, |triple| triple != (4, 16, 6), &[]));
    folder
        .run("import out FOREIGN.DES -o cg.json")
        .fails("another plant")
        .warns("witness: 0(request:dig) 77");
    folder
        .run("import out STRICT.DES -o cg.json")
        .fails("not controllable")
        .warns("2(request:GoMine) 1(delegate:truck) 16(truck:a3)");
    folder
        .run("import out PLANT.DES -o cg.json")
        .fails("blocking")
        .warns("witness: 0(request:dig) 1(delegate:truck)");
    folder.write(
        "strict.toml",
        problem_text("mining") + "\n[[constraint]]\ninitial = \"q\"\nforbid = [\"load@loader\"]\n",
    );
    folder.ok("export strict.toml -o strict");
    folder.run("import strict SUP.DES -o cg.json").fails("breaks a constraint");
    folder
        .write("other.toml", problem_text("mining-deterministic"))
        .ok("export other.toml -o other");
    folder.run("import other SUP.DES -o cg.json").fails("another plant");
    folder.run("import . SUP.DES").fails("composition.json");
    assert!(!folder.path("cg.json").exists());
}

#[test]
fn a_smaller_supervisor_is_a_warning_and_an_empty_one_a_no() {
    let folder = mine();
    folder
        .save("LESS.DES", &edited(&folder.load("SUP.DES"), |triple| triple != (8, 3, 10), &[]))
        .save("EMPTY.DES", &Automaton::empty());
    let run = folder
        .ok("import out LESS.DES --json")
        .warns("allows less")
        .warns("4(request:load) 3(delegate:loader)");
    // Gone are states 4, 7, 10, 11 and 14 of the full generator.
    assert_eq!(run.size(), (14, 20));
    assert_eq!(
        folder.run("import out EMPTY.DES --json").exits(1).warns("the supremal supervisor").json(),
        json!({"realizable": false})
    );
}

#[test]
fn a_reduced_supervisor_without_its_loops_is_taken_as_a_sync() {
    let folder = mine();
    let reduced = folder.load("SIMSUP.DES");
    let moves = |event: u64| {
        event % 2 == 1
            || reduced.transitions().any(|(s, e, t)| u64::from(e.label()) == event && s != t)
    };
    let bare = edited(&reduced, |(_, event, _)| moves(event), &[]);
    assert!(bare.alphabet().len() < reduced.alphabet().len());
    folder.save("BARE.DES", &bare);
    assert_eq!(folder.ok("import out BARE.DES --json").warns("taken as a sync").size(), (19, 28));
    folder
        .ok("diff SUP.DES BARE.DES --plant PLANT.DES")
        .says("control-equivalent")
        .says("BARE.DES is taken as a sync");
}

#[test]
fn labels_skip_1000_and_must_fit_the_dialect() {
    let ring = |n: usize| {
        let transitions: Vec<_> =
            (0..n).map(|s| [s.to_string(), "go".into(), ((s + 1) % n).to_string()]).collect();
        json!({"target": {"initial": "t", "transitions": [["t", "go", "t"]]}, "behavior": [{"name": "m", "initial": "0", "transitions": transitions}]}).to_string()
    };
    let folder = Folder::new();
    folder.write("wide.json", ring(600)).write("huge.json", ring(33_000));
    folder
        .run("export wide.json -o out --format des32")
        .fails("event label 1202")
        .warns("--format des");
    folder.run("export huge.json -o out").fails("labels up to 66002").warns("tctkit compose");
    assert!(!folder.path("out").exists());
    folder.ok("export wide.json -o out --format pitct");
    let labels: Vec<u32> =
        folder.load("out/PLANT.DES").alphabet().iter().map(|event| event.label()).collect();
    assert!(labels.contains(&998) && !labels.contains(&1000) && labels.contains(&1002));
}

#[test]
fn an_export_does_not_replace_the_event_map_of_other_files() {
    let folder = mine();
    folder
        .write("work/tct-event-map.txt", "1=start\n")
        .save("work/M.DES", &automaton(1, &[0], &[(0, 1, 0)]));
    folder.run("export mining.toml -o work").fails("another folder");
    assert_eq!(folder.list("work"), ["M.DES", "tct-event-map.txt"]);
    folder.ok("export mining.toml -o out");
}
