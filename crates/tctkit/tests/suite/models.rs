//! Models from the literature, whose sizes are known.

use crate::support::{Folder, automaton, budget, problems, size};
use tctkit_automata::Automaton;
use tctkit_synthesis::{Numbering, allevents, supcon, supcon_components, supreduce, sync};

fn star(arms: &[(u64, u64)]) -> Automaton {
    let transitions: Vec<_> = (1..)
        .zip(arms)
        .flat_map(|(state, &(out, back))| [(0, out, state), (state, back, 0)])
        .collect();
    automaton(arms.len() as u64 + 1, &[0], &transitions)
}

fn factory(n: u64) -> [Vec<Automaton>; 2] {
    let machine =
        |b: u64| automaton(3, &[0], &[(0, b + 1, 1), (1, b, 0), (1, b + 2, 2), (2, b + 3, 0)]);
    [
        (1..=n).map(|i| machine(10 * i)).collect(),
        (1..n).map(|i| star(&[(10 * i, 10 * i + 11)])).collect(),
    ]
}

fn all(automata: &[Automaton]) -> Vec<&Automaton> {
    automata.iter().collect()
}

fn supervisor(plants: &[Automaton], specs: &[Automaton]) -> Automaton {
    supcon_components(&all(plants), &all(specs), &budget()).unwrap().automaton
}

#[test]
fn factories() {
    let [machines, mut buffers] = factory(7);
    assert_eq!(size(&supervisor(&machines, &buffers)), (12288, 75520));
    let plant = sync(&all(&machines), &budget()).unwrap();
    buffers.push(allevents(&plant).unwrap());
    let spec = sync(&all(&buffers), &budget()).unwrap();
    assert_eq!([size(&plant), size(&spec)], [(2187, 20412), (64, 1408)]);
    assert_eq!(
        size(&supcon(&plant, &spec, Numbering::Tct, &budget()).unwrap().automaton),
        (12288, 75520)
    );
    // Pruning keeps far below the 139,968 states of the meet, which only TCT's numbering walks.
    assert!(
        supcon(&plant, &spec, Numbering::BreadthFirst, &budget().with_max_states(30_000)).is_ok()
    );
    assert!(supcon(&plant, &spec, Numbering::Tct, &budget().with_max_states(30_000)).is_err());
    let [machines, buffers] = factory(9);
    assert_eq!(size(&supervisor(&machines, &buffers)), (196608, 1527808));
}

#[test]
fn the_small_factory_reduces_to_three_states() {
    let [machines, mut specs] = factory(2);
    specs.push(automaton(2, &[0], &[(0, 13, 0), (0, 22, 1), (1, 23, 0)]));
    let full = supervisor(&machines, &specs);
    let reduced = supreduce(&sync(&all(&machines), &budget()).unwrap(), &full, &budget()).unwrap();
    assert_eq!(
        (size(&full), reduced.automaton.state_count(), reduced.lower_bound),
        ((12, 24), 3, 3)
    );
}

#[test]
fn cluster_tools() {
    for (n, known) in [(2, (45, 74)), (3, (419, 972)), (4, (4184, 12630))] {
        let (mut plants, mut specs) = (Vec::new(), Vec::new());
        for b in (10..=10 * n).step_by(10) {
            plants.push(star(&[(b + 7, b + 8)]));
            specs.push(star(&[(b + 2, b + 7), (b + 8, b + 5)]));
            if b < 10 * n {
                plants.push(star(&[(b + 1, b + 2), (b + 3, b + 4), (b + 5, b + 6)]));
                specs.push(star(&[(b + 6, b + 11), (b + 14, b + 3)]));
            } else {
                plants.push(star(&[(b + 1, b + 2), (b + 5, b + 4)]));
            }
        }
        assert_eq!(size(&supervisor(&plants, &specs)), known);
    }
}

#[test]
fn the_flexible_manufacturing_system() {
    let mut plants = [11, 21, 41, 81].map(|e| star(&[(e, e + 1)])).to_vec();
    plants.extend([
        star(&[(51, 52), (53, 54)]),
        star(&[(71, 72), (73, 74)]),
        star(&[(31, 32), (33, 34), (35, 36), (37, 38), (39, 30)]),
    ]);
    plants.push(automaton(4, &[0], &[(0, 61, 1), (1, 63, 2), (1, 65, 3), (2, 64, 0), (3, 66, 0)]));
    let mut specs = [(12, 31), (22, 33), (36, 61), (38, 63)].map(|arm| star(&[arm])).to_vec();
    specs.extend(
        [[(32, 41), (42, 35)], [(30, 71), (74, 65)], [(72, 81), (82, 73)]].map(|arms| star(&arms)),
    );
    specs.push(automaton(
        4,
        &[0],
        &[(0, 34, 1), (1, 51, 0), (1, 53, 0), (0, 52, 2), (2, 37, 0), (0, 54, 3), (3, 39, 0)],
    ));
    assert_eq!(size(&supervisor(&plants, &specs)), (45504, 200124));
}

#[test]
fn a_long_cascade() {
    let n = 200_000;
    let chain = (1..n).flat_map(|s| [(s, 1, s + 1), (s, 2, s + 1), (s, 3, 0)]);
    let plant = Automaton::from_triples(n + 1, [0], chain.chain([(0, 1, 1), (n, 3, 0), (n, 4, 0)]))
        .unwrap();
    let spec = automaton(1, &[0], &[(0, 1, 0), (0, 2, 0), (0, 3, 0)]);
    assert_eq!(size(&supcon(&plant, &spec, Numbering::Tct, &budget()).unwrap().automaton), (1, 0));
}

#[test]
fn fleets_and_the_papers_problems() {
    let folder = Folder::with_problems();
    for (k, sizes) in [
        (2, [(14757, 16683), (5236, 6832), (1244, 2840)]),
        (3, [(434354, 498252), (149798, 209692), (31768, 91662)]),
    ] {
        folder.write("fleet.json", problems::fleet(k).to_string());
        let commands = [
            "export fleet.json -o out",
            "supcon out/PLANT.DES out/PLANT.DES -o SUP.DES",
            "compose fleet.json",
        ];
        assert_eq!(commands.map(|command| folder.ok(&format!("{command} --json")).size()), sizes);
        assert_eq!(folder.ok("import out SUP.DES --json").size(), sizes[2]);
    }
    for (name, known) in [
        ("mining-deterministic", (8, 10)),
        ("smart-house", (7, 8)),
        ("painting-arms", (56, 87)),
        ("painting-arms-final", (14, 19)),
    ] {
        assert_eq!(folder.ok(&format!("compose {name}.toml --json")).size(), known);
        assert_eq!(
            folder.ok(&format!("compose {name}.toml --json --engine symbolic -o cg.json")).size(),
            known
        );
    }
}
