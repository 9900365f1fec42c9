//! The checks before deploying, against their definitions on the listed states.

use crate::models::cases;
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};
use tctkit_automata::Event;
use tctkit_models::ClosedLoop;
use tctkit_models::internal::{Schedule, Trigger};
use tctkit_synthesis::{Engine, Hazard, Undecided, check_determinism, check_program, supervise};
use tctkit_testing::random_model::Shape;
use tctkit_testing::{budget, unless_nondeterministic};

type State = Vec<u32>;
/// The inputs that may request a command.
const BUTTONS: usize = 2;
const ALL_HELD: u8 = (1 << BUTTONS) - 1;

/// The states that a program can reach, each with its distance from the start and its steps.
struct Listed<'a> {
    system: &'a ClosedLoop,
    schedule: &'a Schedule,
    states: BTreeMap<State, (usize, BTreeMap<Event, State>)>,
}

impl<'a> Listed<'a> {
    fn new(system: &'a ClosedLoop, schedule: &'a Schedule) -> Listed<'a> {
        let (mut states, mut layer) =
            (BTreeMap::new(), BTreeSet::from_iter(system.initial_state(0)));
        for distance in 0.. {
            let mut next = BTreeSet::new();
            for state in layer {
                let enabled = system.enabled(&state);
                let is_preempted = |event: &Event| {
                    let outranks =
                        |other: &Event| schedule.0[other].priority > schedule.0[event].priority;
                    let is_sure = |other: &Event| {
                        schedule.0[other].trigger == Trigger::Command { request: None }
                    };
                    schedule.0[event].trigger.is_command()
                        && enabled.iter().any(|other| outranks(other) && is_sure(other))
                };
                let taken = enabled.iter().filter(|event| {
                    schedule.0[event].trigger != Trigger::Never && !is_preempted(event)
                });
                let steps = BTreeMap::from_iter(
                    taken.map(|&event| (event, system.targets(event, &state).remove(0))),
                );
                next.extend(steps.values().cloned());
                states.insert(state, (distance, steps));
            }
            layer = next.into_iter().filter(|state| !states.contains_key(state)).collect();
            if layer.is_empty() {
                break;
            }
        }
        Listed { system, schedule, states }
    }

    /// Whether `event` is a command that fires while the inputs in `held` are on.
    fn fires(&self, event: Event, held: u8) -> bool {
        matches!(self.schedule.0[&event].trigger, Trigger::Command { request } if request.is_none_or(|input| held >> input & 1 == 1))
    }

    fn rests(&self, state: &State, held: u8) -> bool {
        self.states[state].1.keys().all(|&event| !self.fires(event, held))
    }

    /// The states after one or more of the steps that `may` accepts.
    fn later<'s>(
        &'s self,
        start: &'s State,
        may: impl Fn(&State, Event) -> bool,
    ) -> BTreeSet<&'s State> {
        let (mut found, mut work) = (BTreeSet::new(), vec![start]);
        while let Some(state) = work.pop() {
            let steps = self.states[state].1.iter().filter(|(event, _)| may(state, **event));
            work.extend(steps.map(|(_, next)| next).filter(|&next| found.insert(next)));
        }
        found
    }

    fn has(&self, hazard: Hazard, state: &State) -> bool {
        let steps = &self.states[state].1;
        match hazard {
            Hazard::Cycle => {
                self.later(state, |_, event| self.fires(event, ALL_HELD)).contains(state)
            }
            Hazard::Choice => (0..=ALL_HELD).any(|held| {
                let ends = self.later(state, |_, event| self.fires(event, held));
                ends.iter().filter(|end| self.rests(end, held)).count() > 1
            }),
            Hazard::Blocking => {
                let later = self
                    .later(state, |from, event| self.fires(event, ALL_HELD) || self.rests(from, 0));
                !later
                    .into_iter()
                    .chain([state])
                    .any(|end| self.rests(end, 0) && self.system.model().is_marked(end))
            }
            _ => {
                let variable = |event| {
                    self.system.model().parts().inputs.iter().find(|(_, own)| own.contains(event))
                };
                let inputs = || steps.keys().filter(|&&event| !self.fires(event, ALL_HELD));
                let after = |a, b| self.states[&steps[a]].1.get(b);
                let can_coincide =
                    |a, b| a != b && (variable(a).is_none() || variable(a) != variable(b));
                inputs().any(|a| {
                    inputs().any(|b| {
                        can_coincide(a, b) && (after(a, b).is_none() || after(a, b) != after(b, a))
                    })
                })
            }
        }
    }

    fn replay<'s>(&'s self, start: &'s State, events: &[Event]) -> &'s State {
        events.iter().fold(start, |state, event| &self.states[state].1[event])
    }
}

/// A third of the schedules are the usual one, a third have priorities, and a third requests.
fn random_schedule(system: &ClosedLoop, rng: &mut Rng) -> Schedule {
    let (mut schedule, kind) =
        (Schedule::unbound(system.model().events(), Event::is_controllable), rng.u8(..3));
    for one in schedule.0.values_mut().filter(|_| kind > 0) {
        match one.trigger {
            _ if rng.u8(..10) == 0 => one.trigger = Trigger::Never,
            Trigger::Command { .. } if kind == 1 => one.priority = rng.i32(0..=2),
            Trigger::Command { .. } => {
                one.trigger = Trigger::Command { request: rng.bool().then(|| rng.usize(..BUTTONS)) }
            }
            _ => {}
        }
    }
    schedule
}

#[test]
fn each_verdict_is_the_definitions_and_each_witness_is_shortest() {
    let (mut verdicts, mut rng) = (BTreeMap::<_, usize>::new(), Rng::with_seed(0));
    let small = cases(Shape::Tangled, 2500)
        .filter(|(.., answer)| (1..100).contains(&answer.supervisor.len()));
    for (random, model, _) in small {
        let system = supervise(&model, Engine::Auto, &budget()).unwrap();
        if unless_nondeterministic(check_determinism(&system, &budget())).is_none() {
            continue;
        }
        let (schedule, start) =
            (random_schedule(&system, &mut rng), system.initial_state(0).unwrap());
        let listed = Listed::new(&system, &schedule);
        assert!(listed.states.iter().all(|(state, (_, steps))| {
            steps.keys().all(|&event| system.targets(event, state).len() == 1)
        }));
        let nearest = |hazard| {
            listed
                .states
                .iter()
                .filter(|(state, _)| listed.has(hazard, state))
                .map(|(_, (distance, _))| *distance)
                .min()
        };
        for check in check_program(&system, &schedule, &budget()) {
            let case = || format!("{check:?}\n{schedule:?}\n{}", random.text());
            let Some(holds) = check.holds else {
                assert_eq!(
                    (check.hazard, &check.undecided),
                    (Hazard::Choice, &Some(Undecided::NoRest))
                );
                assert!(nearest(Hazard::Cycle).is_some());
                continue;
            };
            assert_eq!(holds, nearest(check.hazard).is_none(), "{}", case());
            *verdicts.entry((format!("{:?}", check.hazard), holds)).or_default() += 1;
            if holds {
                continue;
            }
            let end = listed.replay(&start, &check.after);
            assert!(listed.has(check.hazard, end), "{}", case());
            match check.hazard {
                // The witness is where the runs part, and earlier states have the same ends.
                Hazard::Choice => assert!(
                    check.events.iter().all(|event| listed.states[end].1.contains_key(event))
                ),
                hazard => assert_eq!(Some(check.after.len()), nearest(hazard), "{}", case()),
            }
            assert!(check.hazard != Hazard::Cycle || listed.replay(end, &check.events) == end);
        }
    }
    assert!(verdicts.len() == 8, "{verdicts:?}");
}
