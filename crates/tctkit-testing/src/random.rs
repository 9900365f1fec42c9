//! Seeded random automata.

use fastrand::Rng;
use tctkit_automata::{Automaton, Builder, Event};

fn build(rng: &mut Rng, size: u64, marking: f64, density: impl Fn(u64) -> f64) -> Builder {
    let mut builder = Builder::new(size).unwrap();
    for state in 0..size {
        if rng.f64() < marking {
            builder.mark(state).unwrap();
        }
        for event in 0..6 {
            if rng.f64() < density(event) {
                builder.transition(state, event, rng.u64(..size)).unwrap();
            }
        }
    }
    builder
}

/// Over events 0 to 5. Empty, one-state, bare, all-marked and unmarked ones are all common, and so
/// are unreachable states.
pub fn automaton(rng: &mut Rng) -> Automaton {
    let size = if rng.u8(..25) == 0 { 0 } else { rng.u64(1..9) };
    let marking = rng.choice([0.0, 1.0, 0.3, 0.5, 0.5, 0.5, 0.5, 0.6, 0.6, 0.7, 0.7, 0.8]).unwrap();
    let density = rng.choice([0.0, 0.2, 0.3, 0.4, 0.4, 0.5, 0.5, 0.6, 0.7, 1.0]).unwrap();
    let absent = rng.u64(..12);
    let mut builder =
        build(rng, size, marking, |event| if event == absent { 0.0 } else { density });
    if size > 0 && rng.u8(..6) == 0 {
        builder.vocalize(rng.u64(..size), rng.u64(10..100)).unwrap();
    }
    builder.finish()
}

/// A specification that seldom forbids an uncontrollable event, so that most supervisors survive.
pub fn spec(rng: &mut Rng) -> Automaton {
    if rng.u8(..16) == 0 {
        return automaton(rng);
    }
    let size = rng.u64(1..5);
    build(rng, size, 0.8, |event| if event % 2 == 0 { 0.98 } else { 0.75 }).finish()
}

/// A sparse automaton with few markers, in which blocking and uncontrollability feed each other.
pub fn maze(rng: &mut Rng) -> Automaton {
    let size = rng.u64(20..80);
    build(rng, size, 0.12, |event| if event % 2 == 0 { 0.12 } else { 0.55 }).finish()
}

pub fn events(rng: &mut Rng) -> Vec<Event> {
    (0..8).filter(|_| rng.u8(..4) == 0).map(Event::from).collect()
}

/// `automaton` with its states shuffled, state 0 aside.
pub fn renumbered(automaton: &Automaton, rng: &mut Rng) -> Automaton {
    let mut new: Vec<u64> = (0..automaton.state_count() as u64).collect();
    rng.shuffle(new.get_mut(1..).unwrap_or_default());
    let mut builder = Builder::new(new.len() as u64).unwrap();
    automaton.marked_states().for_each(|s| builder.mark(new[s.index()]).unwrap());
    automaton
        .vocal_states()
        .iter()
        .for_each(|&(s, o)| builder.vocalize(new[s.index()], o.into()).unwrap());
    automaton.transitions().for_each(|(s, e, t)| {
        builder.transition(new[s.index()], e.label().into(), new[t.index()]).unwrap()
    });
    builder.finish()
}

/// A small plant, a specification and null events. Half of the specifications are parts of the plant.
pub fn observed(rng: &mut Rng) -> (Automaton, Automaton, Vec<Event>) {
    let size = if rng.u8(..40) == 0 { 0 } else { rng.u64(2..7) };
    let plant = build(rng, size, 0.6, |event| if event % 2 == 0 { 0.22 } else { 0.45 }).finish();
    let spec = if rng.bool() {
        let marked: Vec<u64> =
            plant.marked_states().filter(|_| rng.u8(..8) > 0).map(|s| s.index() as u64).collect();
        let kept = plant.transitions().filter(|_| rng.u8(..8) > 0);
        let triples = kept.map(|(s, e, t)| (s.index() as u64, e.label().into(), t.index() as u64));
        Automaton::from_triples(size, marked, triples).unwrap()
    } else {
        let size = rng.u64(1..4);
        build(rng, size, 0.85, |event| if event % 2 == 0 { 0.97 } else { 0.8 }).finish()
    };
    (plant, spec, events(rng))
}

/// An automaton with outputs at about half of its states, but none at state 0.
pub fn vocal(rng: &mut Rng) -> Automaton {
    let size = rng.u64(1..9);
    let mut builder = build(rng, size, 0.5, |_| 0.3);
    for state in 1..size {
        if rng.bool() {
            builder.vocalize(state, rng.choice([10, 11, 12, 14, 100, 121]).unwrap()).unwrap();
        }
    }
    builder.finish()
}
