//! The checks before deploying, against their definitions on the naive supervisor.

use crate::models::cases;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use tctkit_automata::Event;
use tctkit_models::Simulator;
use tctkit_synthesis::{Engine, Hazard, check_hazards, supervise};
use tctkit_testing::budget;
use tctkit_testing::sketch::{Answer, Shape, Sketch, State};

fn is_free_of(hazard: Hazard, sketch: &Sketch, Answer { supervisor, .. }: &Answer) -> bool {
    let is_command = |event: &String| event.starts_with('c');
    let commands = |state: &State| {
        Vec::from_iter(
            supervisor[state].iter().filter(|(event, _)| is_command(event)).flat_map(|(_, to)| to),
        )
    };
    let later = |state: &State, next: &dyn Fn(&State) -> Vec<State>| {
        let (mut found, mut work) = (BTreeSet::new(), next(state));
        while let Some(state) = work.pop() {
            work.extend(if found.insert(state.clone()) { next(&state) } else { Vec::new() });
        }
        found
    };
    let commanded =
        |state: &State| later(state, &|state| commands(state).into_iter().cloned().collect());
    let is_quiet = |state: &State| commands(state).is_empty();
    supervisor.iter().all(|(state, row)| match hazard {
        Hazard::Cycle => !commanded(state).contains(state),
        Hazard::Choice => commanded(state).iter().filter(|end| is_quiet(end)).count() <= 1,
        Hazard::Blocking => {
            let next = |state: &State| {
                supervisor[state]
                    .iter()
                    .filter(|(event, _)| is_command(event) || is_quiet(state))
                    .flat_map(|(_, to)| to.clone())
                    .collect()
            };
            later(state, &next)
                .iter()
                .chain([state])
                .any(|end| is_quiet(end) && sketch.is_marked(end))
        }
        _ => {
            let both = |a: &String, b: &String| supervisor[row[a].first().unwrap()].get(b);
            let inputs = || row.keys().filter(|event| !is_command(event));
            inputs().all(|a| {
                inputs().all(|b| both(a, b).zip(both(b, a)).is_none_or(|(one, other)| one == other))
            })
        }
    })
}

#[test]
fn each_verdict_is_the_definitions_and_each_witness_replays() {
    let mut verdicts = BTreeMap::<_, usize>::new();
    for (sketch, model, answer) in cases(Shape::Tangled, 2500)
        .filter(|(.., answer)| (1..100).contains(&answer.supervisor.len()))
    {
        let system = Arc::new(supervise(&model, Engine::Auto, &budget()).unwrap());
        let Ok(checks) = check_hazards(&system, Event::is_controllable, &budget()) else {
            continue;
        };
        for check in checks {
            let Some(holds) = check.holds else {
                assert!(
                    check.hazard == Hazard::Choice && !is_free_of(Hazard::Cycle, &sketch, &answer)
                );
                continue;
            };
            assert_eq!(
                holds,
                is_free_of(check.hazard, &sketch, &answer),
                "{check:?}\n{}",
                sketch.text()
            );
            let witness = [&check.after[..], &check.events[..check.events.len().min(1)]].concat();
            assert!(
                (0..)
                    .map_while(|number| Simulator::new(Arc::clone(&system), number))
                    .any(|mut one| one.replay(&witness).is_ok())
            );
            *verdicts.entry((format!("{:?}", check.hazard), holds)).or_default() += 1;
        }
    }
    assert!(verdicts.len() == 8, "{verdicts:?}");
}
