//! What one step of a model is, on small models whose answers were worked out on paper.

use std::sync::Arc;
use tctkit_automata::Kind;
use tctkit_models::{ClosedLoop, Expression, Model, ModelBuilder, Simulator, Transition};

fn var(name: &str) -> Expression {
    Expression::variable(name)
}

/// A counter from 0 to 2 that swaps two flags on `swap`, and a lamp that also takes part in `up`.
fn counter() -> ModelBuilder {
    let up = Transition::new("on", "up", "on").assign("n", var("n") + 1);
    let swap = Transition::new("on", "swap", "on").assign("a", var("b")).assign("b", var("a"));
    let lamp = [Transition::new("dark", "up", "lit"), Transition::new("lit", "up", "dark")];
    let declared =
        ModelBuilder::new().controllable("up").uncontrollable("swap").integer("n", 0..=2, 0);
    let declared = declared.boolean("a", true).boolean("b", false);
    declared.automaton("Counter", Kind::Plant, "on", &["on"], [up, swap]).automaton(
        "Lamp",
        Kind::Plant,
        "dark",
        &["dark"],
        lamp,
    )
}

fn simulator(builder: ModelBuilder) -> Simulator {
    Simulator::new(Arc::new(ClosedLoop::as_is(builder.build().unwrap())), 0).unwrap()
}

/// Takes the events, and returns the state after them, or `None` if one is not enabled.
fn after(simulator: &mut Simulator, events: &[&str]) -> Option<String> {
    let model = simulator.system().model().clone();
    let all_occur = events.iter().all(|name| simulator.step(model.names().label(name).unwrap(), 0));
    all_occur.then(|| model.state_name(simulator.state()))
}

#[test]
fn all_who_have_an_event_take_it_and_updates_read_the_old_state() {
    let mut simulator = simulator(counter());
    assert_eq!(after(&mut simulator, &["up", "swap"]).unwrap(), "on,lit,1,false,true");
    assert!(!simulator.is_marked());
    assert!(simulator.undo() && simulator.undo() && !simulator.undo());
    assert_eq!(after(&mut simulator, &[]).unwrap(), "on,dark,0,true,false");
}

#[test]
fn a_variable_never_wraps() {
    let mut simulator = simulator(counter());
    assert!(after(&mut simulator, &["up", "up"]).is_some());
    assert_eq!(after(&mut simulator, &["up"]), None);
}

#[test]
fn a_requirement_disables_an_event_and_a_plant_makes_it_impossible() {
    for (role, disabled) in [(Kind::Specification, 1), (Kind::Plant, 0)] {
        let on_states = counter().invariant("low", role, var("n").below(2));
        let on_the_event = counter().needs("low", role, "up", var("n").below(1));
        for mut simulator in [on_states, on_the_event].map(simulator) {
            assert_eq!(after(&mut simulator, &["up", "up"]), None);
            assert_eq!((simulator.trace().len(), simulator.disabled().len()), (1, disabled));
        }
    }
}

#[test]
fn an_input_starts_either_way_and_changes_by_itself() {
    let mut simulator =
        simulator(counter().input("door").needs("shut", Kind::Specification, "up", !var("door")));
    assert!(after(&mut simulator, &["door=true", "up"]).is_none());
    assert!(after(&mut simulator, &["door=false", "up"]).is_some());
    let starts = (0..).map_while(|number| Simulator::new(Arc::clone(simulator.system()), number));
    assert_eq!(starts.count(), 2);
}

#[test]
fn the_expression_for_an_enabled_event_agrees_with_the_step() {
    let tied = !(Expression::location("Lamp", "lit") & var("b")) | var("n").equals(2);
    let system = ClosedLoop::as_is(counter().invariant("tied", Kind::Plant, tied).build().unwrap());
    let (model, mut enabled): (&Model, _) = (system.normalized(), [0; 2]);
    for rule in &model.rules().all {
        let mut exprs = model.rules().exprs.clone();
        let condition = model.parts().enabling(&mut exprs, rule);
        for number in 0..24 {
            let state = [0, number % 2, number / 2 % 3, number / 6 % 2, number / 12];
            let occurs = !system.targets(rule.event, &state).is_empty();
            assert_eq!(exprs.holds(condition, &state), occurs, "{state:?}");
            enabled[usize::from(occurs)] += 1;
        }
    }
    assert!(enabled.iter().all(|&count| count > 10), "{enabled:?}");
}
