//! A simulated plant around the generated code.
//!
//! The plant has four sensors, two of which exclude each other, and three actuators whose commands need
//! seeded conditions on the sensors. The judge knows only the real pins and the outputs. It has no model
//! of the scan.

use crate::running::{PERIOD_MS, RUNNABLE, Running};
use fastrand::Rng;
use tctkit_models::ClosedLoop;

const SENSORS: usize = 4;
const ACTUATORS: usize = 3;
/// The bit of the reset, after those of the sensors.
const RESET: usize = SENSORS;
const SCANS: usize = 400;

/// That the first two sensors are on at once, which the model holds impossible.
fn is_impossible(pins: u8) -> bool {
    pins & 0b11 == 0b11
}

fn is_on(bits: u8, bit: usize) -> bool {
    bits >> bit & 1 == 1
}

struct Plant {
    /// For each sensor, the number of scans that its debouncing takes.
    settling: [u32; SENSORS],
    /// For each actuator, the condition for switching it off and that for switching it on. A condition
    /// holds if both its sensors have their values.
    needs: [[[(usize, bool); 2]; 2]; ACTUATORS],
    model: String,
    binding: String,
}

impl Plant {
    fn new(rng: &mut Rng) -> Plant {
        let mut model = String::from("plant not (S0.On and S1.On);\n");
        let (mut inputs, mut outputs, mut events) = (String::new(), String::new(), String::new());
        // Debouncing the two that exclude each other by different times would make them overlap.
        let shared = rng.u32(..3);
        let settling = [shared, shared, rng.u32(..3), rng.u32(..3)];
        let mut conditions = Vec::new();
        for (at, scans) in settling.iter().enumerate() {
            let is_variable = at == SENSORS - 1;
            let (condition, [on, off]) = match is_variable {
                true => (format!("S{at}"), ["=true", "=false"]),
                false => (format!("S{at}.On"), [".on", ".off"]),
            };
            model += &if is_variable {
                format!("input bool S{at};\n")
            } else {
                let [first, second] =
                    if at > 0 && rng.bool() { ["initial;", ""] } else { ["", "initial;"] };
                // The second automaton shows whether an odd number of changes has been taken in one direction.
                format!(
                    "plant S{at}: uncontrollable on, off; location On: {first} marked; edge off goto Off; location Off: {second} marked; edge on goto On; end
                    plant Count{at}: disc bool odd; location: initial; marked; edge S{at}.on do odd := not odd; end\n"
                )
            };
            let shown = if is_variable { condition.clone() } else { format!("Count{at}.odd") };
            outputs += &format!("seen{at} = {{ when = '{shown}' }}\n");
            let debounce = format!("debounce_ms = {}", scans * PERIOD_MS);
            match [None, Some(["rising", "falling"]), Some(["high", "low"])][rng.usize(..3)] {
                None => inputs += &format!("pin{at} = {{ is = '{condition}', {debounce} }}\n"),
                Some([up, down]) => {
                    inputs += &format!("pin{at} = {{ {debounce} }}\n");
                    events += &format!(
                        "'S{at}{on}' = {{ {up} = 'pin{at}', priority = {} }}\n",
                        rng.i32(-1..=1)
                    );
                    events += &format!("'S{at}{off}' = {{ {down} = 'pin{at}' }}\n");
                }
            }
            conditions.push(condition);
        }
        let needs = [(); ACTUATORS].map(|()| {
            // One sensor has opposite values in the two, so that an actuator switches at most once in a scan.
            let (sensor, value) = (rng.usize(..SENSORS), rng.bool());
            [value, !value].map(|value| {
                [(sensor, value), ((sensor + rng.usize(1..SENSORS)) % SENSORS, rng.bool())]
            })
        });
        for (at, both) in needs.iter().enumerate() {
            model += &format!(
                "plant A{at}: controllable on, off; location Off: initial; marked; edge on goto On; location On: marked; edge off goto Off; end\n"
            );
            outputs += &format!("actuator{at} = {{ when = 'A{at}.On' }}\n");
            for (command, need) in ["off", "on"].iter().zip(both) {
                let [first, second] =
                    need.map(|(sensor, value)| format!("{} = {value}", conditions[sensor]));
                model += &format!("requirement A{at}.{command} needs {first} and {second};\n");
                // Some commands are raised by a level instead, with a priority above that of the sensors.
                let (sensor, value) = need[0];
                if rng.u8(..3) == 0 {
                    let level = if value { "high" } else { "low" };
                    events += &format!(
                        "'A{at}.{command}' = {{ {level} = 'pin{sensor}', priority = 2 }}\n"
                    );
                }
            }
        }
        let binding = format!(
            "version = 2\nreset = 'reset'\n[input]\n{inputs}reset = {{}}\n[output]\n{outputs}[event]\n{events}"
        );
        Plant { settling, needs, model, binding }
    }
}

/// The pins of the next scan. Several change at once, often only for a moment, and rarely to what is impossible.
fn next_pins(pins: u8, actuators: u8, rng: &mut Rng) -> u8 {
    let changes = if rng.u8(..3) == 0 { rng.u8(..1 << SENSORS) } else { 0 };
    // The first actuator drives the plant: it pushes something from the first switch to the second.
    let pushed =
        if is_on(actuators, 0) && rng.u8(..8) == 0 { pins & !0b11 | 0b10 } else { pins ^ changes };
    let sensors = if is_impossible(pushed) && rng.u8(..12) > 0 { pushed & !1 } else { pushed };
    sensors & !(1 << RESET) | u8::from(rng.u8(..25) == 0) << RESET
}

/// What the judge remembers of one sensor since the last start.
#[derive(Clone, Copy)]
struct History {
    /// Its last value that lasted for its debouncing time.
    steady: bool,
    /// For how many scans the pin has differed from that.
    differing: u32,
    /// How often it has turned on since the model had it at its initial location.
    rises: u32,
}

/// How often each thing that the test is about has happened.
#[derive(Debug, Default)]
struct Tally {
    commands: usize,
    bounces: usize,
    faults: usize,
    simultaneous: usize,
}

fn judge(
    plant: &Plant,
    system: &ClosedLoop,
    program: &mut Running,
    rng: &mut Rng,
    tally: &mut Tally,
) {
    let starts_on = |at: usize| {
        let slot =
            system.model().components().iter().position(|one| one.name() == format!("S{at}"));
        slot.is_some_and(|slot| system.model().parts().value_name(slot, 0) == "On")
    };
    let mut pins = rng.u8(..1 << SENSORS);
    let mut sensors = Vec::from_iter((0..SENSORS).map(|at| History {
        steady: is_on(pins, at),
        differing: 0,
        rises: 0,
    }));
    let (mut actuators, mut is_starting, mut must_fault) = (0, true, false);
    for scan in 0..SCANS {
        let place = || format!("scan {scan}\n{}{}", plant.model, plant.binding);
        let mut changes = 0;
        for (at, sensor) in sensors.iter_mut().enumerate() {
            let differs = is_on(pins, at) != sensor.steady;
            tally.bounces += usize::from(!differs && sensor.differing > 0);
            sensor.differing = if differs { sensor.differing + 1 } else { 0 };
            if sensor.differing > plant.settling[at] {
                *sensor = History {
                    steady: !sensor.steady,
                    differing: 0,
                    rises: sensor.rises + u32::from(!sensor.steady),
                };
                changes += 1;
            }
        }
        tally.simultaneous += usize::from(changes > 1);
        if is_starting || is_on(pins, RESET) {
            (actuators, must_fault) = (0, false);
            sensors
                .iter_mut()
                .enumerate()
                .for_each(|(at, one)| one.rises = u32::from(one.steady && !starts_on(at)));
        }
        is_starting = is_on(pins, RESET);
        must_fault |= sensors[0].steady && sensors[1].steady;

        let scanned = program.scan(pins);
        assert_eq!(scanned.fault, must_fault, "{}", place());
        if scanned.fault {
            assert_eq!(scanned.outputs, 0, "{}", place());
            tally.faults += 1;
        } else {
            for (at, sensor) in sensors.iter().enumerate() {
                let expected =
                    if at == SENSORS - 1 { sensor.steady } else { sensor.rises % 2 == 1 };
                assert_eq!(
                    is_on(scanned.outputs, ACTUATORS + at),
                    expected,
                    "an event of S{at} is lost in {}",
                    place()
                );
            }
            for (at, needs) in plant.needs.iter().enumerate() {
                let (before, after) = (is_on(actuators, at), is_on(scanned.outputs, at));
                let need = needs[usize::from(!before)];
                let is_allowed = need.iter().all(|&(sensor, value)| is_on(pins, sensor) == value);
                let is_due = is_allowed
                    && !is_on(pins, RESET)
                    && need.iter().all(|&(sensor, _)| sensors[sensor].differing == 0);
                assert!(
                    before == after || is_allowed,
                    "A{at} switches against its requirement in {}",
                    place()
                );
                assert!(before != after || !is_due, "A{at} does not switch in {}", place());
                tally.commands += usize::from(before != after);
            }
            actuators = scanned.outputs;
        }
        pins = next_pins(pins, actuators, rng);
    }
}

#[test]
#[ignore = "needs gcc and the virtual machine"]
fn by_the_real_pins_no_command_breaks_a_requirement_and_no_event_is_lost() {
    for target in RUNNABLE {
        let mut tally = Tally::default();
        for seed in 0..16 {
            let mut rng = Rng::with_seed(seed);
            let plant = Plant::new(&mut rng);
            let system = ClosedLoop::as_is(tctkit_cif::parse(&plant.model).unwrap());
            judge(
                &plant,
                &system,
                &mut Running::start(&system, &plant.binding, target),
                &mut rng,
                &mut tally,
            );
        }
        let Tally { commands, bounces, faults, simultaneous } = tally;
        assert!(
            [commands, bounces, faults, simultaneous].iter().all(|&count| count > 100),
            "{tally:?}"
        );
    }
}
