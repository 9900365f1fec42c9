//! Seeded random composition problems, and their solution by a naive fixpoint on names.

use fastrand::Rng;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};
use tctkit_composition::{Configuration, Generator, Problem};

const ACTIONS: [&str; 3] = ["a", "b", "c"];

#[derive(Clone, Copy)]
pub struct Features {
    pub choices: bool,
    pub environment: bool,
    pub finals: bool,
    pub constraints: bool,
}

impl Features {
    pub fn any(rng: &mut Rng) -> Features {
        Features {
            choices: rng.u8(..4) > 0,
            environment: rng.u8(..3) == 0,
            finals: rng.u8(..3) == 0,
            constraints: rng.u8(..3) == 0,
        }
    }
}

struct Shape<'a> {
    labels: &'a [&'a str],
    density: f64,
    choices: bool,
    guards: &'a [String],
    finals: bool,
}

fn states_of(system: &Value) -> Vec<String> {
    let mentioned = list(&system["transitions"])
        .iter()
        .flat_map(|t| [&t[0], &t[2]])
        .chain([&system["initial"]]);
    mentioned.map(name).collect::<BTreeSet<_>>().into_iter().collect()
}

fn system(rng: &mut Rng, shape: &Shape) -> Value {
    let (size, mut transitions) = (rng.usize(1..5), Vec::new());
    for state in 0..size {
        for label in shape.labels {
            let present = rng.f64() < shape.density
                || (transitions.is_empty() && label == shape.labels.last().unwrap());
            for _ in 0..usize::from(present) * (1 + usize::from(shape.choices && rng.u8(..4) == 0))
            {
                let mut transition = vec![
                    json!(format!("s{state}")),
                    json!(label),
                    json!(format!("s{}", rng.usize(..size))),
                ];
                if !shape.guards.is_empty() && rng.u8(..4) == 0 {
                    transition.push(shape.guards.iter().filter(|_| rng.bool()).cloned().collect());
                }
                transitions.push(transition);
            }
        }
    }
    let mut system = json!({"initial": "s0", "transitions": transitions});
    if shape.finals {
        system["final"] = states_of(&system)
            .into_iter()
            .filter(|s| rng.u8(..10) < if s == "s0" { 9 } else { 5 })
            .collect();
    }
    system
}

pub fn random(rng: &mut Rng, features: Features) -> Value {
    let plain = Shape { labels: &ACTIONS, density: 0.8, choices: true, guards: &[], finals: false };
    let mut problem = json!({});
    let mut guards = Vec::new();
    if features.environment {
        problem["environment"] = system(rng, &plain);
        guards = states_of(&problem["environment"]);
    }
    problem["target"] =
        system(rng, &Shape { density: 0.45, guards: &guards, finals: features.finals, ..plain });
    let behavior = |number| {
        let finals = features.finals && rng.bool();
        let mut behavior = system(
            rng,
            &Shape { density: 0.68, choices: features.choices, guards: &guards, finals, ..plain },
        );
        behavior["name"] = json!(format!("m{number}"));
        behavior
    };
    problem["behavior"] = (0..3).map(behavior).collect();
    let used = |action: &str| {
        list(&problem["behavior"])
            .iter()
            .any(|b| list(&b["transitions"]).iter().any(|t| t[1] == action))
    };
    let mut labels = vec!["a", "a@m0", "*@m0", "b@m1", "*@m2", "c", "c@m2"];
    labels.retain(|label| label.starts_with('*') || used(&label[..1]));
    if features.constraints {
        let constraint = |_| {
            rng.shuffle(&mut labels);
            let finals = rng.bool();
            let mut constraint =
                system(rng, &Shape { labels: &labels[..2], choices: false, finals, ..plain });
            constraint["forbid"] = labels[2..]
                .iter()
                .copied()
                .filter(|label| label.contains('@') && rng.u8(..5) == 0)
                .collect();
            constraint
        };
        problem["constraint"] = (0..2).map(constraint).collect();
    }
    problem
}

/// `problem` with random costs and chances, and with a second copy of one behavior. Its constraints list no final states.
pub fn with_costs(rng: &mut Rng, problem: &Value) -> Value {
    let mut weighed = problem.clone();
    let mut weigh = |system: &mut Value, has_costs: bool| {
        for row in system["transitions"].as_array_mut().unwrap() {
            let mut table =
                json!({"from": row[0], "action": row[1], "to": row[2], "chance": rng.u8(1..5)});
            if !row[3].is_null() {
                table["guard"] = row[3].clone();
            }
            if has_costs {
                table["cost"] = json!(rng.u8(..10));
            }
            *row = table;
        }
    };
    for (key, value) in weighed.as_object_mut().unwrap() {
        match (key.as_str(), value) {
            ("behavior", Value::Array(all)) => all.iter_mut().for_each(|one| weigh(one, true)),
            (_, Value::Array(all)) => {
                all.iter_mut().for_each(|one| _ = one.as_object_mut().unwrap().remove("final"));
            }
            (_, system) => weigh(system, false),
        }
    }
    let mut twin = weighed["behavior"][1].clone();
    twin["name"] = json!("m3");
    weighed["behavior"].as_array_mut().unwrap().push(twin);
    weighed
}

pub fn parse(problem: &Value) -> Problem {
    Problem::parse(&problem.to_string()).unwrap_or_else(|mistake| panic!("{mistake}: {problem}"))
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub fn name(value: &Value) -> String {
    value.as_str().unwrap_or_default().to_owned()
}

/// Target, environment (empty without one), behaviors, constraints.
pub type State = (String, String, Vec<String>, Vec<String>);
/// From, action, behavior, to.
pub type Step = (State, String, String, State);

pub fn state(of: &Configuration) -> State {
    let all = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect();
    (
        of.target.into(),
        of.environment.unwrap_or_default().into(),
        all(&of.behaviors),
        all(&of.constraints),
    )
}

pub fn contents(generator: &Generator) -> (BTreeSet<State>, BTreeSet<Step>) {
    let states: Vec<State> = generator.states().map(|of| state(&of)).collect();
    let steps = generator.transitions().map(|t| {
        (states[t.from].clone(), t.action.into(), t.behavior.into(), states[t.to].clone())
    });
    let (steps, states): (BTreeSet<_>, BTreeSet<_>) =
        (steps.collect(), states.iter().cloned().collect());
    assert_eq!(
        (states.len(), steps.len()),
        (generator.state_count(), generator.transition_count()),
        "repeats"
    );
    (states, steps)
}

/// The (action, target) pairs of a system at `from`.
pub fn moves(system: &Value, from: &str, environment: &str) -> BTreeSet<(String, String)> {
    let exists = |t: &&Value| {
        t[0] == from && (t[3].is_null() || list(&t[3]).iter().any(|state| state == environment))
    };
    list(&system["transitions"]).iter().filter(exists).map(|t| (name(&t[1]), name(&t[2]))).collect()
}

fn successors(system: &Value, from: &str, action: &str, environment: &str) -> Vec<String> {
    moves(system, from, environment)
        .into_iter()
        .filter(|(own, _)| own == action)
        .map(|(_, to)| to)
        .collect()
}

fn rests(system: &Value, state: &str) -> bool {
    system["final"].is_null() || list(&system["final"]).iter().any(|listed| listed == state)
}

/// Whether each of `systems` may rest in its state.
pub fn all_rest(systems: &Value, states: &[String]) -> bool {
    list(systems).iter().zip(states).all(|(system, state)| rests(system, state))
}

/// Whether the target lists this state as final.
pub fn is_final(problem: &Value, target: &str) -> bool {
    list(&problem["target"]["final"]).iter().any(|listed| listed == target)
}

/// Whether the behaviors may rest if the target does.
pub fn keeps_final_states(problem: &Value, state: &State) -> bool {
    !is_final(problem, &state.0) || all_rest(&problem["behavior"], &state.2)
}

fn watch(constraint: &Value, state: &str, action: &str, behavior: &str) -> Option<String> {
    let forms = [format!("{action}@{behavior}"), action.to_owned(), format!("*@{behavior}")];
    if list(&constraint["forbid"]).iter().any(|label| forms.contains(&name(label))) {
        return None;
    }
    if !list(&constraint["transitions"]).iter().any(|t| forms.contains(&name(&t[1]))) {
        return Some(state.into());
    }
    forms.iter().find_map(|form| successors(constraint, state, form, "").pop())
}

/// For each request, each behavior that may take it, with all outcomes.
pub type Options = BTreeMap<(String, String), BTreeMap<String, Vec<State>>>;

pub fn options(problem: &Value, (target, environment, behaviors, constraints): &State) -> Options {
    let mut options = Options::new();
    for (action, to) in moves(&problem["target"], target, environment) {
        let environments = match &problem["environment"] {
            Value::Null => vec![String::new()],
            system => successors(system, environment, &action, ""),
        };
        let mut able = BTreeMap::new();
        for (at, behavior) in list(&problem["behavior"]).iter().enumerate() {
            let own = name(&behavior["name"]);
            let watched = list(&problem["constraint"])
                .iter()
                .zip(constraints)
                .map(|(c, state)| watch(c, state, &action, &own));
            let Some(watched) = watched.collect::<Option<Vec<_>>>() else { continue };
            for next in successors(behavior, &behaviors[at], &action, environment) {
                let mut moved = behaviors.clone();
                moved[at] = next;
                let outcomes = environments
                    .iter()
                    .map(|e| (to.clone(), e.clone(), moved.clone(), watched.clone()));
                able.entry(own.clone()).or_insert_with(Vec::new).extend(outcomes);
            }
        }
        options.extend((!environments.is_empty()).then_some(((action, to), able)));
    }
    options
}

pub fn initial(problem: &Value) -> State {
    let all =
        |systems: &Value| list(systems).iter().map(|system| name(&system["initial"])).collect();
    (
        name(&problem["target"]["initial"]),
        name(&problem["environment"]["initial"]),
        all(&problem["behavior"]),
        all(&problem["constraint"]),
    )
}

fn explore(start: &State, options: impl Fn(&State) -> Options) -> BTreeMap<State, Options> {
    let (mut game, mut work) = (BTreeMap::new(), vec![start.clone()]);
    while let Some(state) = work.pop() {
        game.entry(state).or_insert_with_key(|state| {
            let own = options(state);
            work.extend(own.values().flat_map(|able| able.values()).flatten().cloned());
            own
        });
    }
    game
}

/// The safe configurations that are reachable from `start` in any way, with their safe options.
pub fn solve(problem: &Value, start: &State) -> BTreeMap<State, Options> {
    let mut game = explore(start, |state| options(problem, state));

    game.retain(|state, _| keeps_final_states(problem, state));
    loop {
        let safe: BTreeSet<State> = game.keys().cloned().collect();
        let able = game.values_mut().flat_map(|options| options.values_mut());
        able.for_each(|able| {
            able.retain(|_, outcomes| outcomes.iter().all(|outcome| safe.contains(outcome)))
        });
        let mut finishing: BTreeSet<State> = safe
            .iter()
            .filter(|state| all_rest(&problem["constraint"], &state.3))
            .cloned()
            .collect();
        while let Some((state, _)) = game.iter().find(|(state, options)| {
            !finishing.contains(state)
                && options
                    .values()
                    .flat_map(|able| able.values())
                    .flatten()
                    .any(|next| finishing.contains(next))
        }) {
            finishing.insert(state.clone());
        }
        game.retain(|state, options| {
            finishing.contains(state) && options.values().all(|able| !able.is_empty())
        });
        if game.len() == safe.len() {
            return game;
        }
    }
}

/// The states and transitions of the controller generator. There are none without a composition.
pub fn generator(problem: &Value) -> (BTreeSet<State>, BTreeSet<Step>) {
    let (start, mut steps) = (initial(problem), BTreeSet::new());
    let safe = solve(problem, &start);
    let reachable = if safe.contains_key(&start) {
        explore(&start, |state| safe[state].clone())
    } else {
        BTreeMap::new()
    };
    for (from, options) in &reachable {
        for ((action, _), able) in options {
            for (behavior, outcomes) in able {
                steps.extend(
                    outcomes
                        .iter()
                        .map(|to| (from.clone(), action.clone(), behavior.clone(), to.clone())),
                );
            }
        }
    }
    (reachable.into_keys().collect(), steps)
}

/// The mine with `k` of each machine.
pub fn fleet(k: usize) -> Value {
    let mut mine: Value =
        serde_json::from_str(&Problem::parse(&super::problem_text("mining")).unwrap().to_json())
            .unwrap();
    let copy = |machine: &Value, number| {
        let mut copy = machine.clone();
        copy["name"] = json!(format!("{}{number}", name(&machine["name"])));
        copy
    };
    mine["behavior"] = list(&mine["behavior"])
        .iter()
        .flat_map(|machine| (1..=k).map(move |number| copy(machine, number)))
        .collect();
    mine
}

/// Adds copies of some behaviors, each of which starts in any of its states.
pub fn add_twins(rng: &mut Rng, problem: &mut Value) {
    for number in 3..rng.usize(3..6) {
        let mut twin = problem["behavior"][rng.usize(..3)].clone();
        twin["name"] = json!(format!("m{number}"));
        twin["initial"] = rng.choice(list(&twin["transitions"])).unwrap()[0].clone();
        problem["behavior"].as_array_mut().unwrap().push(twin);
    }
}

/// Asserts that `controller` has exactly one behavior for each request, with all its outcomes, that
/// it keeps the final states, and that the constraints can finish from each of its states.
pub fn assert_serves_for_ever(problem: &Value, controller: &Generator) {
    let (states, steps) = contents(controller);
    assert_eq!(controller.states().next().map(|first| state(&first)), Some(initial(problem)));

    let mut expected = BTreeSet::new();
    for from in &states {
        assert!(keeps_final_states(problem, from), "{problem}");
        for ((action, to), able) in options(problem, from) {
            let serves = |step: &&Step| (&step.0, &step.1, &step.3.0) == (from, &action, &to);
            let (_, _, behavior, _) = steps.iter().find(serves).expect("every request is served");
            let step =
                |next: &State| (from.clone(), action.clone(), behavior.clone(), next.clone());
            expected.extend(able[behavior].iter().map(step));
        }
    }
    assert_eq!(steps, expected, "{problem}");

    let mut finishing: BTreeSet<&State> =
        states.iter().filter(|state| all_rest(&problem["constraint"], &state.3)).collect();
    while let Some(step) =
        steps.iter().find(|step| !finishing.contains(&step.0) && finishing.contains(&step.3))
    {
        finishing.insert(&step.0);
    }
    assert_eq!(finishing.len(), states.len(), "{problem}");
}
