//! Short stories on which a scan is easily wrong, each in C and in Structured Text. The expected outputs
//! were worked out on paper.

use crate::running::{RUNNABLE, Running};
use tctkit_models::ClosedLoop;
use tctkit_synthesis::{Engine, supervise};
use tctkit_testing::{budget, fixture};

fn text(case: &str, file: &str) -> String {
    std::fs::read_to_string(fixture(&format!("faults/deploy/{case}/{file}"))).unwrap()
}

fn supervised(model: &str) -> ClosedLoop {
    supervise(&tctkit_cif::parse(model).unwrap(), Engine::Auto, &budget()).unwrap()
}

/// Each story has the inputs of its scans, and their outputs.
#[track_caller]
fn assert_stories(model: &str, binding: &str, stories: &[(&str, &str)]) {
    let system = supervised(model);
    for target in RUNNABLE {
        for (inputs, outputs) in stories {
            assert_eq!(
                Running::start(&system, binding, target).trace(inputs),
                *outputs,
                "{target:?}: {inputs}"
            );
        }
    }
}

/// The same for a folder of the fixtures, with its binding as it is and as version 2.
#[track_caller]
fn assert_case(case: &str, stories: &[(&str, &str)]) {
    let binding = text(case, "io.toml");
    for binding in [binding.replace("version = 1", "version = 2"), binding] {
        assert_stories(&text(case, "m.cif"), &binding, stories);
    }
}

#[test]
#[ignore = "needs gcc and the virtual machine"]
fn the_model_is_brought_to_the_pins_before_any_command() {
    let stories = [("door door - door", "- - saw -"), ("- door,reset door -", "saw - - saw")];
    assert_case("input-variable-at-power-up", &stories);
    // The model starts with the rear switch on, and here the front one is.
    assert_case("two-edges", &[("front,go go back,go", "- - valve")]);
}

#[test]
#[ignore = "needs gcc and the virtual machine"]
fn raised_events_are_tried_until_none_can_be_taken() {
    assert_case("level-stale-state", &[("back back,go front -", "- valve - punch")]);
    assert_case("two-edges", &[("back back,go front front", "- valve - -")]);
}

#[test]
#[ignore = "needs gcc and the virtual machine"]
fn a_delay_is_neither_lost_nor_late() {
    assert_case(
        "controllable-delay-lost",
        &[("go busy busy - -", "heat heat heat - -"), ("go - busy -", "heat heat heat -")],
    );
    let (case, stories) = (
        "cancel-in-the-scan-of-the-timeout",
        [("go - done -", "motor motor - -"), ("go - - -", "motor motor - -")],
    );
    assert_case(case, &stories);
    assert_stories(
        &text(case, "m.cif"),
        &text(case, "io.toml").replace(", priority = 1", ""),
        &stories,
    );
}

#[test]
#[ignore = "needs gcc and the virtual machine"]
fn a_fault_halts_with_safe_outputs_until_a_reset() {
    let (model, first) = (text("factory", "m.cif"), text("factory", "io.toml"));
    let runs_on = [("- jam2 jam2,done1", "motor1 motor1! motor1,motor2!")];
    assert_stories(&model, &first, &runs_on);
    assert_stories(
        &model,
        &first.replace("version = 1", "version = 2\non_fault = 'continue'"),
        &runs_on,
    );
    let halting = first
        .replace("version = 1", "version = 2\nfault = 'alarm'\nreset = 'reset'")
        .replace("[input]", "[input]\nreset = {}")
        .replace("[output]", "[output]\nalarm = {}\nbrake = { safe = true }");
    let story =
        ("- jam2 jam2,done1 - reset -", "motor1 alarm,brake! alarm,brake! alarm,brake! - motor1");
    assert_stories(&model, &halting, &[story]);
}

#[test]
#[ignore = "needs gcc and the virtual machine"]
fn an_output_with_when_is_right_from_the_start_and_during_a_reset() {
    let binding = "version = 2\nreset = 'reset'\n[input]\nrelease = {}\nreset = {}\n[output]\nbrake = { when = 'Brake.On' }
        [event]\n'Brake.c_off' = { request = 'release' }\n'Brake.c_on' = { command = false }";
    assert_stories(
        &text("actuator-starts-on", "m.cif"),
        binding,
        &[("- release reset -", "brake - brake brake")],
    );
}

#[test]
#[ignore = "needs gcc and the virtual machine"]
fn a_bounce_is_ignored_and_no_command_fires_during_one() {
    let model = text("input-variable-at-power-up", "m.cif");
    let binding = "version = 2\nreset = 'reset'\n[input]\ndoor = { is = 'door_open', debounce_ms = 20 }\ngo = {}\nreset = {}
        [output]\nsaw = { when = 'Saw.on' }\nshut = { when = 'not door_open' }\n[event]\n'Saw.start' = { request = 'go' }";
    let stories = [
        ("door,go go go go", "- - - saw,shut"),
        (
            "go door door - door door door",
            "saw,shut saw,shut saw,shut saw,shut saw,shut saw,shut -",
        ),
        ("- door,go door,go go", "shut shut shut saw,shut"),
        ("door,reset reset reset reset", "- - - shut"),
    ];
    assert_stories(&model, binding, &stories);
    // A press of the button during the bounce is not forgotten.
    let pressed = binding.replace("request = 'go'", "rising = 'go'");
    assert_stories(
        &model,
        &pressed,
        &[("- door,go -", "shut shut saw,shut"), ("- door,go door door -", "shut shut shut - -")],
    );
}

#[test]
#[ignore = "needs gcc and the virtual machine"]
fn a_choice_that_is_never_reached_does_not_matter() {
    let binding = "version = 2\n[input]\ncrash = {}\n[output]\nok = { when = 'M.ok' }\n[event]\n'M.crash' = { rising = 'crash' }";
    assert_stories(&text("unreachable-choice", "m.cif"), binding, &[("- - crash", "ok ok -!")]);
}

#[test]
#[ignore = "needs gcc and the virtual machine"]
fn the_pinned_binding_of_version_2_runs() {
    let read = |file| std::fs::read_to_string(fixture(&format!("stored/io-v2/{file}"))).unwrap();
    let story = (
        "back back,go - - front front,back reset,back back",
        "- valve valve valve - alarm,vent! - -",
    );
    assert_stories(&read("m.cif"), &read("io.toml"), &[story]);
}
