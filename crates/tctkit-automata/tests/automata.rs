//! Automata, control data, guards and names, against plain collections.

use fastrand::Rng;
use std::collections::BTreeSet;
use tctkit_automata::{
    Automaton, ControlData, Event, EventNames, Guard, GuardNode, Guards, StateId,
};

fn state(number: u64) -> StateId {
    StateId::new(number).unwrap()
}

#[test]
fn an_automaton_holds_its_triples_once_and_in_order() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let size = rng.u64(1..6);
        let triples = Vec::from_iter(
            (0..rng.usize(..14)).map(|_| (rng.u64(..size), rng.u64(..4), rng.u64(..size))),
        );
        let marked = BTreeSet::from_iter((0..size).filter(|_| rng.bool()));
        let automaton =
            Automaton::from_triples(size, marked.iter().copied(), triples.iter().copied()).unwrap();

        let expected = BTreeSet::from_iter(triples);
        let held = automaton.transitions().map(|(from, event, to)| {
            (from.index() as u64, event.index() as u64, to.index() as u64)
        });
        assert!(held.eq(expected.iter().copied()), "{seed}");
        assert!(automaton.marked_states().eq(marked.into_iter().map(state)));
        let events =
            BTreeSet::from_iter(expected.iter().map(|&(_, event, _)| Event::from(event as u16)));
        assert!(automaton.alphabet().iter().eq(&events));
        let pairs = BTreeSet::from_iter(expected.iter().map(|&(from, event, _)| (from, event)));
        assert_eq!(automaton.nondeterminism().is_some(), pairs.len() < expected.len());
        for (from, event) in (0..size).flat_map(|from| (0..4).map(move |event| (from, event))) {
            let target = automaton.step(state(from), Event::from(event as u16));
            assert_eq!(target.is_some(), pairs.contains(&(from, event)));
            assert!(target.is_none_or(|to| expected.contains(&(from, event, to.index() as u64))));
        }
    }
}

#[test]
fn a_value_out_of_range_is_refused() {
    assert!(Automaton::from_triples(2, [2], []).is_err());
    assert!(Automaton::from_triples(2, [], [(0, 1, 2)]).is_err());
    assert!(Automaton::from_triples(2, [], [(0, 1 << 16, 1)]).is_err());
    let two = Automaton::from_triples(2, [], []).unwrap();
    assert!(two.clone().with_forbidden([state(2)]).is_err());
    assert!(two.with_state_names(["only"].iter().collect()).is_err());
}

#[test]
fn a_declared_event_on_no_transition_is_blocked() {
    let plain = Automaton::from_triples(1, [0], [(0, 1, 0)]).unwrap();
    assert!(!plain.declares_alphabet());
    let declared = plain.declaring([Event::from(4)]);
    assert_eq!(declared.declared_alphabet(), [1, 4].map(Event::from));
    assert_eq!(declared.blocked_events(), [Event::from(4)]);
}

#[test]
fn control_data_are_controllable_if_they_disable_only_odd_events() {
    let data = |event: u16| {
        ControlData::new(Some(2), vec![(state(1), event.into()), (state(0), 3.into())]).unwrap()
    };
    assert!(data(5).is_controllable() && !data(4).is_controllable());
    assert_eq!(
        Vec::from_iter(data(5).rows()),
        [(state(0), vec![3.into()]), (state(1), vec![5.into()])]
    );
}

#[test]
fn a_guard_follows_the_states_of_its_components() {
    // The event is enabled where the first component is in state 1 and the second in state 0.
    let second =
        GuardNode { component: 1, next: vec![Guard::Constant(true), Guard::Constant(false)] };
    let first = GuardNode { component: 0, next: vec![Guard::Constant(false), Guard::Node(0)] };
    let guards =
        Guards::new(vec![(1.into(), Guard::Node(1))], vec![second, first.clone()]).unwrap();
    let enabled = [[0, 0], [0, 1], [1, 0], [1, 1], [2, 0]]
        .map(|states| guards.enables(1.into(), &states.map(state)));
    assert_eq!(enabled, [Some(false), Some(false), Some(true), Some(false), None]);
    // A node that leads to itself would never give an answer.
    assert!(Guards::new(vec![(1.into(), Guard::Node(0))], vec![first]).is_err());
}

#[test]
fn a_name_has_one_label_and_a_label_one_name() {
    let mut names = EventNames::new();
    names.insert(1.into(), "start").unwrap();
    assert!(names.insert(1.into(), "stop").is_err() && names.insert(3.into(), "start").is_err());
    assert_eq!((names.label("start"), names.name(3.into())), (Some(1.into()), None));
}
