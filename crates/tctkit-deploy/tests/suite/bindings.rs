//! The binding's mistakes, and its pinned sample.

use tctkit_deploy::{Binding, Error, Target, generate};
use tctkit_models::{ClosedLoop, Model};

fn factory() -> Model {
    tctkit_cif::parse(
        &std::fs::read_to_string(tctkit_testing::problems_folder().join("small-factory.cif"))
            .unwrap(),
    )
    .unwrap()
}

#[test]
fn a_mistake_is_reported_at_its_line() {
    for (text, cause) in [
        ("[event.\"M1.strat\"]", "the nearest is `M1.start`"),
        ("[event.\"M1.finish\"]\nrising = \"dnoe\"", "the nearest is `done`"),
        ("[event.\"M1.finish\"]\nrsiing = \"done\"", "unknown field"),
        ("[event.\"M1.start\"]\nset = [\"done\"]", "no output `done`"),
        ("[event]\n\"M1.fail\" = { rising = \"done\", low = \"done\" }", "at most one"),
        ("[event]\n\"M1.fail\" = { delay_ms = 5 }", "both `after`"),
        ("[output.lamp]\npin = 2", "used twice"),
        ("[output.lamp]\npin = \"3); evil(\"", "a pin is"),
        ("[output.lamp]\naddress = \"%IX0.0\"", "%QX0.1"),
        ("[output.lamp]\npin = '002'", "pin 2 is used twice"),
        ("[output.a]\naddress = '%QX0.1'\n[output.b]\naddress = '%q0.01'", "%QX0.1 is used twice"),
        ("[output.lamp]\nwhen = 'M1.workin'", "the nearest is `M1.working`"),
        ("[output.lamp]\nwhen = 'M1 = asleep'", "`M1` has no state `asleep`"),
        ("[output.lamp]\nwhen = 'M1.idle M2.idle'", "expected an operator"),
        ("[output.lamp]\nwhen = '1 + 1'", "expected a truth value"),
        ("[output.lamp]\nwhen = 'M1.idle'\ninitial = true", "value at the start"),
        ("[output.lamp]\nwhen = 'M1.idle'\n[event.'M1.start']\nset = ['lamp']", "has a `when`"),
        ("[output.lamp]\nis = 'M1.idle'", "an output has `when`"),
        ("is = 'M1.idle'", "cannot follow an input"),
        ("is = 'M1.idle and M2.idle'", "takes one"),
        ("debounce_ms = 2000000000", "the longest"),
    ] {
        let text = format!("version = 2\n[input.done]\npin = 2\n{text}");
        let Err(Error::Binding { line, cause: found }) = Binding::parse(&text, &factory()) else {
            panic!("{text}")
        };
        assert!(line == text.lines().count() && found.contains(cause), "{text}\n{line}: {found}");
    }
    for (text, cause) in [
        ("version = 3", "version 3"),
        ("on_fault = 'halt'", "`on_fault` needs `version = 2`"),
        ("version = 1\n[output.lamp]\nwhen = 'M1.idle'", "`when` needs `version = 2`"),
        ("version = 2\nfault = 'alarm'", "no output `alarm`"),
    ] {
        let error = Binding::parse(text, &factory()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn the_file_to_start_from_has_the_sensors_and_the_actuators() {
    let text = std::fs::read_to_string(tctkit_testing::fixture("stored/io-v2/m.cif")).unwrap();
    let system = ClosedLoop::as_is(tctkit_cif::parse(&text).unwrap());
    let starter = generate(&system, Target::C, "sup", None).unwrap().remove(2).content;
    let lines = starter.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let expected = [
        "version = 2",
        "[input]",
        "Front = { is = \"Front.On\" }",
        "Back = { is = \"Back.On\" }",
        "door_open = { is = \"door_open\" }",
        "[output]",
        "Valve = { when = \"Valve.On\" }",
        "[event]",
    ];
    assert_eq!(Vec::from_iter(lines), expected);
    let binding = Binding::parse(&starter, system.model()).unwrap();
    assert!(binding.unraised().is_empty() && binding.unmentioned(system.model()).is_empty());
    let twice = starter + "'Front.u_on' = { rising = 'Back' }";
    assert!(Binding::parse(&twice, system.model()).unwrap_err().to_string().contains("raises too"));
}

#[test]
fn the_file_to_start_from_is_a_binding() {
    for system in crate::rig::systems(4) {
        let files = generate(&system, Target::C, "9 lives", None).unwrap();
        assert_eq!(
            Vec::from_iter(files.iter().map(|file| (&*file.path, file.is_users))),
            [("sup_9_lives.h", false), ("sup_9_lives.c", false), ("io.toml", true)]
        );
        let binding = Binding::parse(&files[2].content, system.model()).unwrap();
        assert!(
            system
                .model()
                .events()
                .iter()
                .all(|&event| binding.is_command(event) == event.is_controllable())
        );
    }
}

#[test]
fn version_1_still_opens() {
    let (model, text) = (
        factory(),
        std::fs::read_to_string(tctkit_testing::fixture("stored/io-v1/io.toml")).unwrap(),
    );
    let binding = Binding::parse(&text, &model).unwrap();
    assert!(binding.unraised().is_empty());
    let sketch = &generate(&ClosedLoop::as_is(model), Target::Arduino, "cell", Some(&binding))
        .unwrap()[2]
        .content;
    assert!(
        sketch.contains("pinMode(A0, INPUT_PULLUP)") && sketch.contains("digitalRead(A0) == LOW"),
        "{sketch}"
    );
}

#[test]
fn the_binding_of_another_model_is_refused() {
    for system in crate::rig::systems(3) {
        let binding = Binding::empty(&factory());
        assert_eq!(generate(&system, Target::C, "sup", Some(&binding)), Err(Error::OtherModel));
    }
}
