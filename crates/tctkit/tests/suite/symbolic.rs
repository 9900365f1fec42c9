//! `supcon` from components at sizes beyond any list, its guards, `nonblocking`, and the time limit.

use crate::support::{Folder, automaton, fixture};
use serde_json::json;
use std::path::PathBuf;

/// Writes factory(n), and returns the arguments that name its files.
fn factory(folder: &Folder, n: u64) -> String {
    let (mut plants, mut specs) = (String::new(), String::new());
    for i in 1..=n {
        let b = 10 * i;
        let machine = [(0, b + 1, 1), (1, b, 0), (1, b + 2, 2), (2, b + 3, 0)];
        folder.save(&format!("M{i}.DES"), &automaton(3, &[0], &machine));
        plants += &format!(" M{i}.DES");
        if i < n {
            folder.save(&format!("B{i}.DES"), &automaton(2, &[0], &[(0, b, 1), (1, b + 11, 0)]));
            specs += &format!(" B{i}.DES");
        }
    }
    format!("--plant{plants} --spec{specs}")
}

#[test]
fn a_supervisor_too_large_to_list_is_counted_and_written_as_guards() {
    let folder = Folder::new();
    let model = factory(&folder, 30);
    // CIF gives this count.
    assert_eq!(
        folder.ok(&format!("supcon {model} --json")).json()["states"],
        864_691_128_455_135_232u64
    );
    folder
        .run(&format!("supcon {model} -o SUP.DES --guards g.json"))
        .fails("864691128455135232 states")
        .warns("--guards");
    assert!(!folder.path("g.json").exists());
    folder
        .ok(&format!("supcon {model} --guards g.json"))
        .says("29 of 60 controllable events restricted");
    folder.ok("show g.json").says("\n11: B1 = 0\n13: always\n21: B2 = 0\n");
    folder.ok("check g.json");

    let beyond_words = format!("\"states\":{},", 3u128 << 118);
    folder.ok(&format!("supcon {} --json", factory(&folder, 60))).says(&beyond_words);
}

#[test]
fn both_engines_write_the_same_bytes() {
    let folder = Folder::new();
    let model = factory(&folder, 5);
    for file in ["SUP.DES", "sup.gen", "sup.json"] {
        let [explicit, symbolic] = ["explicit", "symbolic"].map(|engine| {
            let run = folder.ok(&format!("supcon {model} -o {file} --engine {engine} --json"));
            assert_eq!(run.json()["engine"], engine);
            folder.bytes(file)
        });
        assert_eq!(explicit, symbolic, "{file}");
    }
    folder.run("supcon M1.DES B1.DES --guards g.json").fails("--plant and --spec");
    folder
        .run(&format!("supcon {model} -o g.json --guards ./g.json"))
        .fails("cannot both be written");
}

#[test]
fn guards_keep_the_order_and_the_names_of_a_model() {
    let folder = Folder::with("models");
    folder.ok("supcon cell.xml --guards guards.json");
    assert_eq!(
        folder.bytes("guards.json"),
        std::fs::read(fixture("stored/guards-v1/cell.json")).unwrap()
    );
    let stored = fixture("stored/guards-v1/cell.json");
    folder.ok(&format!("show '{}'", stored.display())).says("(start1): Buffer = empty\n");

    folder.write("empty.xml", folder.text("cell.xml").replacen(" accepting=\"true\"", "", 1));
    folder.ok("supcon empty.xml --guards guards.json --engine symbolic").says("It is empty");
    folder.ok("show guards.json").says("not even the initial state is safe");
}

#[test]
fn a_guards_file_is_checked_and_a_long_condition_is_cut() {
    let folder = Folder::new();
    let show = |nodes: serde_json::Value| {
        let file = json!({"format": "tctkit-guards", "version": 1, "components": ["A", "B"],
            "guards": [{"event": 1, "guard": 0}], "nodes": nodes});
        folder.write("g.json", file.to_string()).run("show g.json")
    };
    let second = json!({"component": 1, "next": [false, true, true]});
    show(json!([{"component": 0, "next": [true, 1]}, second])).says("1: A = 0 or B != 0\n");
    show(json!([{"component": 0, "next": [1, false]}, second])).says("1: A = 0 and B != 0\n");
    show(json!([{"component": 0, "next": [0, true]}])).fails("node 0 lies on a circle");
    show(json!([{"component": 0, "next": [7, true]}])).fails("node 7 does not exist");
    show(json!([{"component": 2, "next": [true]}])).fails("node 0 tests component 2 of 2");
    let chain = (1..=50_000).map(|next| json!({"component": 0, "next": [true, next]}));
    show(chain.chain([second]).collect()).exits(0).says("... (cut at 1000 characters)");
}

#[test]
fn nonblocking_finds_the_deadlock_of_many_philosophers() {
    const SEATS: u64 = 40;
    let folder = Folder::new();
    let mut files = Vec::new();
    for seat in 0..SEATS {
        // A philosopher takes the left fork, takes the right one, and puts both down.
        let (own, neighbour) = (10 * seat, 10 * ((seat + SEATS - 1) % SEATS));
        let meal = [(0, own + 1, 1), (1, own + 3, 2), (2, own, 0)];
        let fork = [(0, own + 1, 1), (1, own, 0), (0, neighbour + 3, 1), (1, neighbour, 0)];
        files.extend([format!("P{seat}.DES"), format!("F{seat}.DES")]);
        folder.save(&format!("P{seat}.DES"), &automaton(3, &[0], &meal));
        folder.save(&format!("F{seat}.DES"), &automaton(2, &[0], &fork));
    }
    let report = folder.run(&format!("nonblocking {} --json", files.join(" "))).exits(1).json();
    let all_take_left: Vec<u64> = (0..SEATS).map(|seat| 10 * seat + 1).collect();
    assert_eq!(
        (&report["nonblocking"], &report["witness"]),
        (&json!(false), &json!(all_take_left))
    );
    folder.ok(&format!("nonblocking {}", files[..files.len() - 1].join(" "))).says("nonblocking: ");
    Folder::with("models").ok("nonblocking cell.xml").says("nonblocking: 18 reachable states");
}

#[test]
fn the_time_limit_stops_any_command_and_says_how_far_it_got() {
    let folder = Folder::new();
    let model = factory(&folder, 30);
    let before = folder.list("");
    folder
        .run(&format!("supcon {model} --engine explicit -o SUP.DES --time-limit 1"))
        .fails("stopped at the time limit of 1 s; the product had reached");
    assert_eq!(folder.list(""), before);
    folder.run("show M1.DES --time-limit 0").fails("above 0");
}

#[test]
#[ignore = "needs the benchmark models"]
fn corpus_of_cif_has_cifs_counts() {
    let models: PathBuf =
        std::env::var_os("TCTKIT_MODELS").expect("TCTKIT_MODELS names the folder").into();
    let answers = std::fs::read_to_string(models.join("answers.tsv")).unwrap();
    for row in answers.lines().skip(1) {
        let fields: Vec<&str> = row.split('\t').collect();
        let command = format!("supcon '{}.xml'", models.join(fields[0]).display());
        Folder::new().ok(&command).says(&format!("supervisor: {} states", fields[2]));
    }
    assert_eq!(answers.lines().count(), 23);
}
