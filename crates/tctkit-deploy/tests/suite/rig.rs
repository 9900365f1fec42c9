//! Seeded systems with seeded bindings and inputs, and one scan by its description.

use fastrand::Rng;
use std::sync::Arc;
use tctkit_automata::{Event, EventNames, Kind};
use tctkit_deploy::Binding;
use tctkit_models::{ClosedLoop, Component, Model, Simulator};
use tctkit_synthesis::{Engine, check_hazards, supervise};
use tctkit_testing::sketch::{Shape, sketch};
use tctkit_testing::{budget, fixture, load};

pub const SCANS: usize = 120;
pub const PERIOD_MS: u32 = 10;
const INPUTS: usize = 7;
/// The input after the others.
const RESET: usize = INPUTS;
const OUTPUTS: usize = 8;
const BOUND: usize = 3;
pub const ODD_NAMES: [&str; 12] = [
    "a b",
    "A_B",
    "a__b_",
    "*/ int x; /*",
    "*) END_IF; (*",
    "9",
    "größe",
    "\"\\??/",
    "</script><b>&",
    "IF",
    "]]>",
    "\n",
];

#[derive(Clone, Copy)]
enum Cause {
    Edge(usize, bool),
    Level(usize, bool),
    Delay { after: Event, milliseconds: u32, cancel: Event },
    Command(Option<usize>),
}

struct Wiring {
    event: Event,
    cause: Cause,
    set: usize,
    clear: usize,
    priority: i32,
}

pub struct Rig {
    pub system: Arc<ClosedLoop>,
    pub binding: Binding,
    /// In the order in which they are tried.
    wirings: Vec<Wiring>,
    /// For each scan, a bit for each input.
    pub inputs: Vec<u8>,
}

/// TCT's mine with its reduced supervisor, a ring with names that are no identifiers, and seeded models.
pub fn systems(count: usize) -> impl Iterator<Item = Arc<ClosedLoop>> {
    let part = |name: &str, role| {
        Component::new(name, role, load(&fixture(&format!("golden/mining/{name}.DES"))))
    };
    let mine = Model::new(
        vec![part("PLANT", Kind::Plant), part("SIMSUP", Kind::Supervisor)],
        EventNames::new(),
    );
    let mut names = EventNames::new();
    ODD_NAMES
        .iter()
        .zip(1u16..)
        .for_each(|(name, label)| names.insert(label.into(), name).unwrap());
    let ring = Vec::from_iter((0..12).map(|state| (state, state + 1, (state + 1) % 12)));
    let ring = tctkit_testing::automaton(12, &[0], &ring)
        .with_state_names(ODD_NAMES.iter().collect())
        .unwrap();
    let odd = Model::new(
        ODD_NAMES.iter().map(|name| Component::new(name, Kind::Plant, ring.clone())).collect(),
        names,
    );

    let seeded = (0..).filter_map(|seed| {
        let model = tctkit_cif::parse(&sketch(seed, Shape::Tangled).text()).unwrap();
        let system = Arc::new(if seed % 3 == 0 {
            ClosedLoop::as_is(model)
        } else {
            supervise(&model, Engine::Auto, &budget()).ok()?
        });
        let mut simulator = Simulator::new(Arc::clone(&system), 0)?;
        let states = std::collections::BTreeSet::from_iter(
            (0..30).map(|seed| (simulator.walk(1, seed).len(), simulator.state().to_vec())),
        );
        (states.len() > 5 && !system.model().variables().is_empty()).then_some(system)
    });
    [mine, odd].map(ClosedLoop::as_is).map(Arc::new).into_iter().chain(seeded).take(count)
}

pub fn rigs(count: usize) -> impl Iterator<Item = Rig> {
    let deployable =
        systems(usize::MAX).filter(|system| check_hazards(system, |_| false, &budget()).is_ok());
    deployable.take(count).zip(0..).map(|(system, seed)| Rig::new(system, Rng::with_seed(seed)))
}

impl Rig {
    fn new(system: Arc<ClosedLoop>, mut rng: Rng) -> Rig {
        let (events, mut wirings) = (system.model().events(), Vec::new());
        for &event in &events {
            let (input, set) = (rng.usize(..INPUTS), rng.usize(..OUTPUTS));
            let cause = match rng.u8(..if event.is_controllable() { 12 } else { 7 }) {
                0 | 1 => Cause::Edge(input, rng.bool()),
                2..=4 => Cause::Level(input, rng.bool()),
                5 => Cause::Delay {
                    after: *rng.choice(&events).unwrap(),
                    milliseconds: rng.u32(..45),
                    cancel: *rng.choice(&events).unwrap(),
                },
                _ => Cause::Command(rng.bool().then_some(input)),
            };
            wirings.push(Wiring {
                event,
                cause,
                set,
                clear: (set + rng.usize(1..OUTPUTS)) % OUTPUTS,
                priority: rng.i32(-1..=1),
            });
        }
        wirings.sort_by_key(|one| -one.priority);
        let inputs = (0..SCANS)
            .map(|_| rng.u8(..1 << INPUTS) | u8::from(rng.u8(..40) == 0) << RESET)
            .collect();

        let name = |event| serde_json::json!(system.model().parts().event_name(event));
        let mut text = format!("commands_per_scan = {BOUND}\nreset = \"i{RESET}\"\n");
        text.extend(
            (0..=RESET)
                .map(|at| format!("[input.i{at}]\npin = {}\naddress = \"%IX0.{at}\"\n", at + 2)),
        );
        text.extend((0..OUTPUTS).map(|at| {
            format!(
                "[output.o{at}]\npin = {}\naddress = \"%QX0.{at}\"\ninitial = {}\n",
                at + 10,
                at == 0
            )
        }));
        for Wiring { event, cause, set, clear, priority } in &wirings {
            let cause = match *cause {
                Cause::Edge(input, on) => {
                    format!("{} = \"i{input}\"", if on { "rising" } else { "falling" })
                }
                Cause::Level(input, on) => {
                    format!("{} = \"i{input}\"", if on { "high" } else { "low" })
                }
                Cause::Delay { after, milliseconds, cancel } => format!(
                    "after = {}\ndelay_ms = {milliseconds}\ncancel = [{}]",
                    name(after),
                    name(cancel)
                ),
                Cause::Command(request) => request
                    .map_or("command = true".into(), |input| format!("request = \"i{input}\"")),
            };
            text += &format!(
                "[event.{}]\n{cause}\nset = [\"o{set}\"]\nclear = [\"o{clear}\"]\npriority = {priority}\n",
                name(*event)
            );
        }
        Rig { binding: Binding::parse(&text, system.model()).unwrap(), system, wirings, inputs }
    }

    /// After each scan: the outputs, the fault and the last event; and `with_state`, whether it is marked
    /// and whether each event is enabled.
    pub fn expected(&self, with_state: bool) -> Vec<String> {
        let events = self.system.model().events();
        let fresh = || {
            (
                Simulator::new(Arc::clone(&self.system), 0).unwrap(),
                1u8,
                -1,
                vec![None; self.wirings.len()],
                None,
            )
        };
        let (mut simulator, mut outputs, mut last, mut due, mut before) = fresh();
        let mut lines = Vec::new();
        for (now, &inputs) in (0..).step_by(PERIOD_MS as usize).zip(&self.inputs) {
            let is_on = |bits: u8, input: usize| bits >> input & 1 == 1;
            if is_on(inputs, RESET) {
                (simulator, outputs, last, due, before) = fresh();
            } else {
                let was = before.replace(inputs).unwrap_or(inputs);
                let is_raised = |(one, due): (&Wiring, &mut Option<u32>)| match one.cause {
                    Cause::Edge(input, on) => is_on(inputs, input) == on && is_on(was, input) != on,
                    Cause::Level(input, on) => is_on(inputs, input) == on,
                    Cause::Delay { .. } => due.take_if(|due| now >= *due).is_some(),
                    Cause::Command(_) => false,
                };
                let raised = Vec::from_iter(self.wirings.iter().zip(&mut due).map(is_raised));
                let mut take = |one: &Wiring| {
                    let is_taken = simulator.step(one.event, 0);
                    if is_taken {
                        outputs = (outputs | 1 << one.set) & !(1 << one.clear);
                        for (other, due) in self.wirings.iter().zip(&mut due) {
                            let Cause::Delay { after, milliseconds, cancel } = other.cause else {
                                continue;
                            };
                            *due = if after == one.event {
                                Some(now + milliseconds)
                            } else {
                                due.filter(|_| cancel != one.event)
                            };
                        }
                    }
                    is_taken
                };
                for (one, _) in self.wirings.iter().zip(raised).filter(|&(_, is_raised)| is_raised)
                {
                    if !take(one)
                        && !one.event.is_controllable()
                        && !matches!(one.cause, Cause::Level(..))
                    {
                        last = events.binary_search(&one.event).unwrap() as i32;
                    }
                }
                let is_wanted = |one: &&Wiring| matches!(one.cause, Cause::Command(request) if request.is_none_or(|input| is_on(inputs, input)));
                (0..BOUND).for_each(|_| _ = self.wirings.iter().filter(is_wanted).any(&mut take));
            }
            let enabled = String::from_iter(
                events
                    .iter()
                    .map(|event| if simulator.enabled().contains(event) { '1' } else { '0' }),
            );
            let state = if with_state {
                format!(" {} {enabled}", u8::from(simulator.is_marked()))
            } else {
                String::new()
            };
            lines.push(format!("{outputs} {} {last}{state}", u8::from(last >= 0)));
        }
        lines
    }
}
