//! The round trip through the components.

use fastrand::Rng;
use tctkit_automata::Automaton;
use tctkit_composition::{Export, Imported, Network, PlantKind};
use tctkit_synthesis::{Numbering, allevents, supcon, sync};
use tctkit_testing::budget;
use tctkit_testing::problems::{self, Features};

/// What the lines of the script compute.
fn supervisor(network: &Network) -> Automaton {
    let plants = Vec::from_iter(network.plants().iter().map(|(_, one)| one));
    let plant = sync(&plants, &budget()).unwrap().without_declarations();
    let all = allevents(&plant).unwrap();
    let specs =
        Vec::from_iter([&all].into_iter().chain(network.specs().iter().map(|(_, one)| one)));
    supcon(&plant, &sync(&specs, &budget()).unwrap(), Numbering::Tct, &budget()).unwrap().automaton
}

#[test]
fn the_round_trip_gives_the_naive_generator() {
    let mut realizable = 0;
    for seed in 0..800 {
        let rng = &mut Rng::with_seed(seed);
        let features = Features::any(rng);
        let source = problems::random(rng, features);
        let network = Network::new(&problems::parse(&source), &budget()).unwrap();
        let (problem, kind) = Export::read_manifest(&network.manifest()).unwrap();
        assert_eq!(kind, PlantKind::Components);
        let export = Export::new(&problem, kind, &budget()).unwrap();
        let import = export.import(&supervisor(&network), &budget()).unwrap();
        assert_eq!(import.lacks, None, "{source}");
        let found = match import.result {
            Imported::Generator(generator) => problems::contents(&generator),
            _ => Default::default(),
        };
        assert_eq!(found, problems::generator(&source), "{source}");
        realizable += usize::from(!found.0.is_empty());
    }
    assert!(realizable > 100, "{realizable}");
}

#[test]
fn its_size_is_linear() {
    let size = |machines| {
        let network =
            Network::new(&problems::parse(&problems::fleet(machines)), &budget()).unwrap();
        network.plants().iter().map(|(_, one)| one.transition_count()).sum::<usize>()
    };
    assert_eq!(size(100) - size(99), size(3) - size(2));
}
