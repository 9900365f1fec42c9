//! The questions about closed loops, against a brute force on the naive interpreter's states.

use crate::models::{Case, cases, solved, spell};
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};
use tctkit_automata::Event;
use tctkit_models::{ClosedLoop, Model};
use tctkit_synthesis::questions::{Search, Witness, census, distinction, start_for};
use tctkit_synthesis::{Engine, Side, Widths, supervise};
use tctkit_testing::budget;
use tctkit_testing::random_model::{RandomModel, Shape, State, Term};

type States = BTreeSet<State>;

/// A closed loop with all its reachable states.
struct Naive<'a> {
    random: &'a RandomModel,
    initial: States,
    steps: BTreeMap<State, BTreeMap<String, States>>,
}

/// The closed loop under its supervisor, or else as it is: in the library, and listed naively.
fn closed_loop((random, model, answer): &Case, is_supervised: bool) -> (ClosedLoop, Naive<'_>) {
    if is_supervised {
        let (initial, steps) = (&answer.initial & &answer.winning, answer.supervisor.clone());
        return (
            supervise(model, Engine::Auto, &budget()).unwrap(),
            Naive { random, initial, steps },
        );
    }
    let permitted = |states: States| {
        States::from_iter(states.into_iter().filter(|one| !random.is_forbidden(one)))
    };
    let initial = permitted(answer.initial.clone());
    let (mut steps, mut work) = (BTreeMap::new(), Vec::from_iter(initial.clone()));
    while let Some(state) = work.pop() {
        steps.entry(state).or_insert_with_key(|state| {
            let row = random
                .steps(state)
                .into_iter()
                .map(|(event, step)| (event, permitted(step.targets)));
            let row = BTreeMap::from_iter(row.filter(|(_, targets)| !targets.is_empty()));
            work.extend(row.values().flatten().cloned());
            row
        });
    }
    (ClosedLoop::as_is(model.clone()), Naive { random, initial, steps })
}

impl Naive<'_> {
    /// The length of a shortest way from `from` to a state that `is_goal`.
    fn distance(&self, from: &States, is_goal: impl Fn(&State) -> bool) -> Option<usize> {
        let mut ring = from.clone();
        for distance in 0.. {
            if ring.iter().any(&is_goal) {
                return Some(distance);
            }
            let next = States::from_iter(
                ring.iter().flat_map(|one| self.steps[one].values()).flatten().cloned(),
            );
            if next.is_subset(&ring) {
                break;
            }
            ring.extend(next);
        }
        None
    }

    /// The states from which none that `is_goal` can be reached.
    fn traps(&self, is_goal: impl Fn(&State) -> bool) -> States {
        let mut traps = States::from_iter(self.steps.keys().filter(|one| !is_goal(one)).cloned());
        loop {
            let known = traps.clone();
            traps.retain(|one| self.steps[one].values().all(|targets| targets.is_subset(&known)));
            if traps.len() == known.len() {
                return traps;
            }
        }
    }

    fn after(&self, states: &States, event: &str) -> States {
        states.iter().filter_map(|one| self.steps[one].get(event)).flatten().cloned().collect()
    }

    /// Checks that `found` is a shortest run to a state that `is_goal`, or that there is none.
    fn check(&self, model: &Model, found: Option<&Witness>, is_goal: impl Fn(&State) -> bool) {
        let text = || format!("{found:?}\n{}", self.random.text());
        let expected = self.distance(&self.initial, &is_goal);
        assert_eq!(found.map(|run| run.events.len()), expected, "{}", text());
        let Some(run) = found else { return };
        let among = |states: States, own: &[u32]| {
            let is_it = |state: &State| self.random.spell(state) == spell(model, own);
            states.into_iter().find(is_it).unwrap_or_else(|| panic!("{}", text()))
        };
        let mut state = among(self.initial.clone(), &run.states[0]);
        for (name, next) in names(model, &run.events).iter().zip(&run.states[1..]) {
            state = among(self.after(&[state].into(), name), next);
        }
        assert!(is_goal(&state), "{}", text());
    }

    /// Whether it has the string of these events, and whether it marks it.
    fn judge(&self, events: &[String]) -> [bool; 2] {
        let ends =
            events.iter().fold(self.initial.clone(), |states, event| self.after(&states, event));
        self.verdicts(&ends)
    }

    fn verdicts(&self, states: &States) -> [bool; 2] {
        [!states.is_empty(), states.iter().any(|state| self.random.is_marked(state))]
    }
}

fn names(model: &Model, events: &[Event]) -> Vec<String> {
    events.iter().map(|&event| model.parts().event_name(event)).collect()
}

/// Each engine, and the symbolic one also from the reachable states and on digits.
fn searches() -> [Search; 4] {
    let symbolic = Search::new(Engine::Symbolic);
    let in_digits = Search { widths: Widths { level: 2, table: 0 }, ..symbolic };
    [Search::new(Engine::Explicit), symbolic, Search { head_start: 0, ..symbolic }, in_digits]
}

fn all_cases() -> impl Iterator<Item = Case> {
    cases(Shape::Tangled, 500).chain(cases(Shape::Layered, 150)).chain(cases(Shape::Wide, 60))
}

#[test]
fn the_answers_and_the_lengths_of_the_witnesses_are_those_of_a_brute_force() {
    // How often there is no witness, one of at most one event, and a longer one.
    let mut seen = [[0; 3]; 2];
    for (case, is_supervised) in all_cases().zip([false, false, true].into_iter().cycle()) {
        let (system, naive) = closed_loop(&case, is_supervised);
        let (random, model) = (&case.0, system.normalized());
        let both =
            Term::Binary("and", Box::new([random.spare[0].clone(), random.spare[1].clone()]));
        for term in [&random.spare[0], &both] {
            let goal = tctkit_cif::predicate(&random.term(term), system.model()).unwrap();
            let traps = naive.traps(|state| random.holds(term, state));
            for search in searches() {
                let way = search.way_to(model, &goal, &budget()).unwrap();
                naive.check(model, way.as_ref(), |state| random.holds(term, state));
                let to_trap = search.way_to_trap(model, &goal, &budget()).unwrap();
                naive.check(model, to_trap.as_ref(), |state| traps.contains(state));
                for (seen, run) in seen.iter_mut().zip([&way, &to_trap]) {
                    seen[run.as_ref().map_or(0, |run| run.events.len().clamp(1, 2))] += 1;
                }
                for run in way.into_iter().filter(|_| search.engine == Engine::Explicit) {
                    let start = start_for(model, &run.events, Some(&goal), &budget()).unwrap();
                    let mut simulator = tctkit_models::Simulator::starting_at(
                        system.clone().into(),
                        start.unwrap(),
                    );
                    assert!(simulator.replay(&run.events).is_ok(), "{}", random.text());
                }
            }
        }
    }
    assert!(seen.iter().flatten().all(|&count| count > 20), "{seen:?}");
}

#[test]
fn so_is_the_report() {
    let (mut refusals, mut absences) = (0, 0);
    for case in all_cases() {
        let (system, naive) = closed_loop(&case, false);
        let (random, model) = (&case.0, system.normalized());
        if naive.initial.is_empty() {
            continue;
        }
        let is_refused = |state: &State, event: &String| {
            random.steps(state).get(event).is_some_and(|step| {
                let is_harmful =
                    step.overflows || step.targets.iter().any(|next| random.is_forbidden(next));
                !step.is_controllable && (step.is_refused || is_harmful)
            })
        };
        let refuses =
            |state: &State| random.steps(state).keys().any(|event| is_refused(state, event));
        let blocking = naive.traps(|state| random.is_marked(state));
        let mut never = names(model, &model.events());
        never.retain(|event| naive.steps.values().all(|row| !row.contains_key(event)));
        let locations = random.automata.iter().enumerate();
        let locations =
            locations.flat_map(|(at, one)| (0..one.locations.len()).map(move |own| (at, own)));
        let unreached =
            locations.filter(|&(at, own)| naive.steps.keys().all(|state| state[at] != own as i64));
        let unreached = BTreeSet::from_iter(unreached.map(|(at, own)| (at, format!("l{own}"))));

        for search in searches() {
            let refusal = search.refusal(&system, &budget()).unwrap();
            naive.check(model, refusal.as_ref().map(|one| &one.before), refuses);
            refusals += usize::from(refusal.is_some());
            let run = search.way_to_trap(model, &model.marking(), &budget()).unwrap();
            naive.check(model, run.as_ref(), |state| blocking.contains(state));
        }
        for engine in [Engine::Explicit, Engine::Symbolic] {
            let found = census(model, engine, &budget()).unwrap();
            let named =
                found.unreached.iter().map(|&(at, own)| (at, model.parts().value_name(at, own)));
            assert_eq!(
                (found.states.to_usize(), names(model, &found.never), named.collect()),
                (Some(naive.steps.len()), never.clone(), unreached.clone()),
                "{engine:?}\n{}",
                random.text()
            );
        }
        absences += usize::from(!never.is_empty() && !unreached.is_empty());
    }
    assert!(refusals > 100 && absences > 50, "{refusals} {absences}");
}

/// `random` with one small change, which often changes nothing.
fn edited(random: &RandomModel, rng: &mut Rng) -> RandomModel {
    let (mut other, condition) = (random.clone(), random.spare[0].clone());
    let automaton = rng.choice(&mut other.automata).unwrap();
    match (rng.u8(..5), rng.choice(&mut automaton.edges)) {
        (0, Some(edge)) => edge.guard = condition,
        (1, Some(edge)) => edge.target = edge.source,
        (2, _) => rng.choice(&mut automaton.locations).unwrap()[1] = condition,
        (3, _) => other.initial.push(condition),
        _ => rng
            .choice(&mut other.invariants)
            .into_iter()
            .for_each(|one| one.holds = Term::Truth(true)),
    }
    other
}

struct TooManySets;

/// The length of a shortest string that only one has, or only one marks. It gives up on the few
/// models that have exponentially many sets of states.
fn shortest_difference(sides: [&Naive; 2]) -> Result<Option<usize>, TooManySets> {
    const MAX_PAIRS: usize = 300;
    let mut layer = vec![sides.map(|side| side.initial.clone())];
    let mut seen = BTreeSet::new();
    for length in 0.. {
        layer.retain(|pair| seen.insert(pair.clone()));
        if layer.iter().any(|[a, b]| sides[0].verdicts(a) != sides[1].verdicts(b)) {
            return Ok(Some(length));
        }
        if seen.len() > MAX_PAIRS {
            return Err(TooManySets);
        }
        let mut next = Vec::new();
        for pair in layer {
            let rows = [0, 1]
                .into_iter()
                .flat_map(|at| pair[at].iter().map(move |one| &sides[at].steps[one]));
            for event in BTreeSet::from_iter(rows.flat_map(BTreeMap::keys)) {
                next.push([0, 1].map(|at| sides[at].after(&pair[at], event)));
            }
        }
        if next.is_empty() {
            break;
        }
        layer = next;
    }
    Ok(None)
}

#[test]
fn two_closed_loops_are_told_apart_by_a_shortest_string() {
    let (mut rng, mut lengths) = (Rng::with_seed(1), BTreeMap::new());
    for first in cases(Shape::Tangled, 700).chain(cases(Shape::Layered, 100)) {
        let Some(second) = solved([edited(&first.0, &mut rng)].into_iter()).next() else {
            continue;
        };
        assert_eq!(first.1.names(), second.1.names());
        let (is_supervised, is_mixed) = (rng.u8(..3) == 0, rng.u8(..8) == 0);
        let sides =
            [closed_loop(&first, is_supervised), closed_loop(&second, is_supervised != is_mixed)];
        let Ok(expected) = shortest_difference([&sides[0].1, &sides[1].1]) else { continue };
        let text = format!("{is_supervised} {is_mixed}\n{}\n{}", first.0.text(), second.0.text());
        for search in searches() {
            let models = sides.each_ref().map(|side| side.0.normalized());
            let found =
                distinction(models, search, &budget()).unwrap().map(|found| found.difference);
            assert_eq!(
                found.as_ref().map(|found| found.witness.len()),
                expected,
                "{search:?} {text}"
            );
            let Some(found) = found else { continue };
            let events = names(&first.1, &found.witness);
            let has_it =
                sides.each_ref().map(|side| side.1.judge(&events)[usize::from(found.marking)]);
            assert_eq!(has_it, [found.side == Side::First, found.side == Side::Second], "{text}");
        }
        *lengths.entry(expected.map(|length| length.min(2))).or_insert(0) += 1;
    }
    assert!(lengths.len() == 4 && lengths.values().all(|&count| count > 8), "{lengths:?}");
}
