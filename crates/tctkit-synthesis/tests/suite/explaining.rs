//! The simulator, `why` and blame, against the naive interpreter.

use crate::models::{cases, cases_with_goals, spell};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use tctkit_models::Simulator;
use tctkit_synthesis::{Cause, Counterexample, Engine, blame, supervise, why};
use tctkit_testing::budget;
use tctkit_testing::random_model::{Answer, RandomModel, Shape, State, Term};

/// The states that the uncontrollable `events` can lead to.
fn after(random: &RandomModel, from: BTreeSet<State>, events: &[String]) -> BTreeSet<State> {
    let next = |states: BTreeSet<State>, event| {
        let steps = states.iter().filter_map(|state| random.steps(state).remove(event));
        steps.filter(|step| !step.is_controllable).flat_map(|step| step.targets).collect()
    };
    events.iter().fold(from, next)
}

fn check_claim(
    random: &RandomModel,
    answer: &Answer,
    state: &State,
    cause: Cause,
    path: &[String],
) {
    let first = random.steps(state).remove(&path[0]);
    let targets = || first.clone().unwrap().targets;
    let holds = match cause {
        Cause::Plant => first.is_none(),
        Cause::Specification => targets().iter().all(|next| random.is_forbidden(next)),
        Cause::Uncontrollable => {
            let (last, middle) = path[1..].split_last().unwrap();
            let mut steps = after(random, targets(), middle)
                .into_iter()
                .filter_map(|state| random.steps(&state).remove(last));
            steps.any(|step| {
                !step.is_controllable
                    && (step.is_refused
                        || step.overflows
                        || step.targets.iter().any(|next| random.is_forbidden(next)))
            })
        }
        // With goals, the reason is a state that has lost its way to an aim, and need not be a dead end.
        _ if !random.goals.is_empty() => {
            let is_aim = |end: &State| match cause {
                Cause::Blocking => random.is_marked(end),
                _ => random.goals.iter().all(|goal| random.holds(goal, end)),
            };
            let ends = after(random, targets(), &path[1..]);
            ends.iter().any(|end| !is_aim(end) && !answer.winning.contains(end))
        }
        _ => after(random, targets(), &path[1..]).iter().any(|end| {
            !random.is_marked(end)
                && random.steps(end).values().all(|step| step.targets.is_disjoint(&answer.winning))
        }),
    };
    assert!(holds, "{cause:?} {path:?} at {state:?}\n{}", random.text());
}

#[test]
fn the_simulator_has_the_naive_sets_and_every_reason_is_true() {
    let mut causes: BTreeMap<&str, usize> = BTreeMap::new();
    let all = cases(Shape::Tangled, 900).chain(cases(Shape::Layered, 250));
    for (random, model, answer) in all.chain(cases_with_goals(Shape::Tangled, 900)) {
        let system = Arc::new(supervise(&model, Engine::Auto, &budget()).unwrap());
        let starts = (0..).take_while(|&number| system.initial_state(number).is_some()).count();
        assert_eq!(starts, (&answer.initial & &answer.winning).len());
        let Some(mut simulator) = Simulator::new(system, 0) else { continue };
        let names = |events: &[_]| {
            Vec::from_iter(events.iter().map(|&event| model.parts().event_name(event)))
        };
        for seed in 0..6 {
            let here = spell(&model, simulator.state());
            let (state, row) =
                answer.supervisor.iter().find(|(state, _)| random.spell(state) == here).unwrap();
            let (possible, allowed) = (
                BTreeSet::from_iter(random.steps(state).into_keys()),
                BTreeSet::from_iter(row.keys().cloned()),
            );
            assert_eq!(BTreeSet::from_iter(names(&simulator.enabled())), allowed);
            assert_eq!(BTreeSet::from_iter(names(&simulator.disabled())), &possible - &allowed);
            assert_eq!(simulator.is_marked(), random.is_marked(state));
            for event in model.events() {
                let found = why(&simulator, event, &budget()).unwrap();
                assert_eq!(found.cause == Cause::Enabled, allowed.contains(&names(&[event])[0]));
                if found.cause != Cause::Enabled {
                    check_claim(&random, &answer, state, found.cause, &names(&found.path));
                    let (text, name) = (random.text(), &names(&[event])[0]);
                    let has_no_sender = !text.contains(&format!("{name}!"));
                    let is_dead_channel = text.contains(&format!("{name}?")) && has_no_sender;
                    assert!(
                        !found.by.is_empty() || found.cause == Cause::Blocking || is_dead_channel,
                        "{found:?}\n{}",
                        random.text()
                    );
                }
                *causes.entry(found.cause.name()).or_default() += 1;
            }
            simulator.walk(2, seed);
        }
        let (trace, mut again) = (
            simulator.trace().to_vec(),
            Simulator::new(Arc::clone(simulator.system()), 0).unwrap(),
        );
        assert!(again.replay(&trace).is_ok() && again.trace() == trace);
    }
    assert!(causes.len() == 6 && causes.values().all(|&count| count > 10), "{causes:?}");
}

/// `random` where the requirements that are not `kept` allow and mark everything.
fn with_only(random: &RandomModel, kept: &[String]) -> RandomModel {
    let mut fewer = random.clone();
    for (at, automaton) in fewer.automata.iter_mut().enumerate().filter(|(_, one)| !one.is_plant) {
        if !kept.contains(&format!("A{at}")) {
            automaton.is_monitor = true;
            automaton.locations.iter_mut().for_each(|[_, marked]| *marked = Term::Truth(true));
        }
    }
    for (at, invariant) in fewer.invariants.iter_mut().enumerate().filter(|(_, one)| !one.is_plant)
    {
        if !kept.contains(&format!("I{at}")) {
            invariant.holds = Term::Truth(true);
        }
    }
    fewer
}

#[test]
fn a_blamed_set_is_least() {
    let mut sizes = BTreeSet::new();
    // A requirement that is left out takes its variables along, which the naive twin cannot do.
    let has_no_variables = |random: &RandomModel| {
        random
            .variables
            .iter()
            .all(|one| one.owner.is_none_or(|owner| random.automata[owner].is_plant))
    };
    for (random, model, answer) in
        cases(Shape::Tangled, 1200).filter(|(random, ..)| has_no_variables(random))
    {
        let Some(found) = blame(&model, &budget()).unwrap() else {
            assert!(!answer.supervisor.is_empty());
            continue;
        };
        assert!(
            with_only(&random, &found.names).solve().supervisor.is_empty(),
            "{found:?}\n{}",
            random.text()
        );
        for spared in found.names.iter().filter(|_| found.is_least) {
            let others = Vec::from_iter(found.names.iter().filter(|name| *name != spared).cloned());
            assert!(
                !with_only(&random, &others).solve().supervisor.is_empty(),
                "{found:?}\n{}",
                random.text()
            );
        }
        sizes.insert(found.names.len());
    }
    assert!(sizes.is_superset(&[0, 1, 2].into()), "{sizes:?}");
}

/// The states that the model has after `events`, with no supervisor.
fn replayed(random: &RandomModel, from: BTreeSet<State>, events: &[String]) -> BTreeSet<State> {
    let next = |states: BTreeSet<State>, event| {
        let permitted = states.iter().filter(|state| !random.is_forbidden(state));
        permitted
            .filter_map(|state| random.steps(state).remove(event))
            .flat_map(|step| step.targets)
            .collect()
    };
    events.iter().fold(from, next)
}

fn can_reach(random: &RandomModel, from: &State, is_aim: impl Fn(&State) -> bool) -> bool {
    let (mut seen, mut work) = (BTreeSet::from([from.clone()]), vec![from.clone()]);
    while let Some(state) = work.pop() {
        let targets = random.steps(&state).into_values().flat_map(|step| step.targets);
        work.extend(targets.filter(|next| seen.insert(next.clone())));
    }
    seen.iter().any(is_aim)
}

#[test]
fn the_story_of_an_empty_supervisor_replays_and_cannot_be_avoided() {
    let (mut told, mut with_attempts) = (0, 0);
    let all = cases(Shape::Tangled, 1000).chain(cases(Shape::Layered, 300));
    for (random, model, answer) in all.chain(cases_with_goals(Shape::Tangled, 600)) {
        let Some(found) = blame(&model, &budget()).unwrap() else { continue };
        let Some(witness) = found.trouble.witness() else { continue };
        let text = format!("{found:?}\n{}", random.text());
        for (at, event) in witness.iter().enumerate() {
            let is_attempted = found.attempts.iter().any(|attempt| attempt.events.contains(&at));
            assert!(is_attempted || !event.is_controllable(), "{text}");
        }
        let names = Vec::from_iter(witness.iter().map(|&event| model.parts().event_name(event)));
        let ends =
            |count: usize| replayed(&random, answer.initial.clone(), &names[..count]).into_iter();
        let last_steps = || {
            ends(names.len() - 1)
                .filter_map(|end| random.steps(&end).remove(&names[names.len() - 1]))
        };
        let is_cut_off =
            |end: &State, goal| !can_reach(&random, end, |state| random.holds(goal, state));
        let is_true = match &found.trouble {
            Counterexample::Forbidden { .. } => last_steps().any(|step| step.is_refused),
            Counterexample::Overflow { .. } => last_steps().any(|step| step.overflows),
            Counterexample::ForbiddenState { .. } => {
                ends(names.len()).any(|end| random.is_forbidden(&end))
            }
            Counterexample::Unreachable { .. } => {
                ends(names.len()).any(|end| random.goals.iter().any(|goal| is_cut_off(&end, goal)))
            }
            _ => ends(names.len())
                .any(|end| !can_reach(&random, &end, |state| random.is_marked(state))),
        };
        assert!(is_true, "{text}");
        told += 1;
        with_attempts += usize::from(!found.attempts.is_empty());
    }
    assert!(told > 300 && with_attempts > 10, "{told} {with_attempts}");
}

#[test]
fn the_events_that_are_never_allowed_are_found() {
    let mut seen = 0;
    for (random, model, answer) in cases(Shape::Tangled, 500) {
        let possible = answer
            .supervisor
            .keys()
            .flat_map(|state| random.steps(state))
            .filter(|(_, step)| step.is_controllable);
        let mut expected = BTreeSet::from_iter(possible.map(|(event, _)| event));
        expected.retain(|event| answer.supervisor.values().all(|row| !row.contains_key(event)));
        let has_holes = random.invariants.iter().any(|one| one.is_plant && one.event.is_none());
        for engine in [Engine::Explicit, Engine::Symbolic] {
            let never = tctkit_synthesis::Plan::new(engine)
                .synthesize(&model, &budget())
                .unwrap()
                .never_allowed(&model, &budget())
                .unwrap()
                .unwrap();
            assert_eq!(never.undecided, []);
            let never = never.held_back;
            let found =
                BTreeSet::from_iter(never.iter().map(|one| model.parts().event_name(one.event)));
            assert!(
                found == expected || has_holes && engine == Engine::Symbolic,
                "{engine:?} {found:?}\n{}",
                random.text()
            );
        }
        seen += expected.len();
    }
    assert!(seen > 30, "{seen}");
}
