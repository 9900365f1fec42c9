//! The round trip through the components.

use fastrand::Rng;
use tctkit_automata::Automaton;
use tctkit_composition::{Export, Imported, Network, PlantKind};
use tctkit_synthesis::{Budget, Engine, Numbering, Synthesis, allevents, supcon, sync, synthesize};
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

fn on_diagrams<'a>(
    network: &'a Network,
    budget: &Budget,
) -> Result<Synthesis<'a>, tctkit_synthesis::Error> {
    let [plants, specs] =
        [network.plants(), network.specs()].map(|all| Vec::from_iter(all.iter().map(|one| &one.1)));
    synthesize(&plants, &specs, Engine::Symbolic, budget)
}

#[test]
fn the_diagrams_find_the_supervisor_that_is_listed() {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let features = Features::any(rng);
        let mut source = problems::random(rng, features);
        problems::add_twins(rng, &mut source);
        let network = Network::new(&problems::parse(&source), &budget()).unwrap();
        let (found, listed) = (on_diagrams(&network, &budget()).unwrap(), supervisor(&network));
        let size = [found.state_count(), found.transition_count()].map(|count| count.to_usize());
        assert_eq!(size, [listed.state_count(), listed.transition_count()].map(Some), "{source}");
    }
}

#[test]
fn with_the_turn_at_the_top_a_fleet_takes_little_work() {
    // With the turn in the middle or at the bottom, this does not do for fleet(5).
    const WORK: usize = 200_000_000;
    let states = |machines| {
        let network =
            Network::new(&problems::parse(&problems::fleet(machines)), &budget()).unwrap();
        let found = budget().attempt(WORK, |budget| on_diagrams(&network, budget)).unwrap();
        found.expect("it is found within the work").state_count().to_usize().unwrap()
    };
    assert_eq!(states(3), 149_798);
    assert!(states(5) > states(3));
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
