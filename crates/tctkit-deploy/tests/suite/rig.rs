//! Seeded systems with seeded bindings and inputs.

use fastrand::Rng;
use std::collections::BTreeMap;
use std::sync::Arc;
use tctkit_automata::{Event, EventNames, Kind};
use tctkit_deploy::Binding;
use tctkit_models::{ClosedLoop, Component, Model, Simulator};
use tctkit_synthesis::{Engine, check_determinism, supervise};
use tctkit_testing::random_model::{Shape, random_model};
use tctkit_testing::{budget, fixture, load, unless_nondeterministic};

const SCANS: usize = 120;
const INPUTS: usize = 7;
/// The input after the others.
pub const RESET: usize = INPUTS;
/// The outputs that events set and clear. One more is on while a component is in its first state.
pub const SWITCHED: usize = 7;
/// The outputs that are on at the start, and those that are on after a fault.
pub const INITIAL: u8 = 0b001;
pub const SAFE: u8 = 0b110;
pub const COMMANDS_PER_SCAN: usize = 3;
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

pub struct Rig {
    pub system: Arc<ClosedLoop>,
    pub text: String,
    pub binding: Binding,
    pub halts: bool,
    pub debounce_ms: [u32; INPUTS + 1],
    /// For each event, the output that it sets and the one that it clears.
    pub changes: BTreeMap<Event, [usize; 2]>,
    /// For each scan, a bit for each input.
    pub inputs: Vec<u8>,
}

/// So many `components` that are one ring. Its events and its states have names that are no identifiers.
pub fn odd_names(components: usize) -> Model {
    let mut names = EventNames::new();
    ODD_NAMES
        .iter()
        .zip(1u16..)
        .for_each(|(name, label)| names.insert(label.into(), name).unwrap());
    let ring = Vec::from_iter((0..12).map(|state| (state, state + 1, (state + 1) % 12)));
    let ring = tctkit_testing::automaton(12, &[0], &ring)
        .with_state_names(ODD_NAMES.iter().collect())
        .unwrap();
    Model::new(
        ODD_NAMES[..components]
            .iter()
            .map(|name| Component::new(name, Kind::Plant, ring.clone()))
            .collect(),
        names,
    )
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
    let seeded = (0..).filter_map(|seed| {
        let model = tctkit_cif::parse(&random_model(seed, Shape::Tangled).text()).unwrap();
        let system = Arc::new(if seed % 3 == 0 {
            ClosedLoop::as_is(model)
        } else {
            unless_nondeterministic(supervise(&model, Engine::Auto, &budget()))?
        });
        let mut simulator = Simulator::new(Arc::clone(&system), 0)?;
        let states = std::collections::BTreeSet::from_iter(
            (0..30).map(|seed| (simulator.walk(1, seed).len(), simulator.state().to_vec())),
        );
        (states.len() > 5 && !system.model().variables().is_empty()).then_some(system)
    });
    [mine, odd_names(ODD_NAMES.len())]
        .map(ClosedLoop::as_is)
        .map(Arc::new)
        .into_iter()
        .chain(seeded)
        .take(count)
}

pub fn rigs(count: usize) -> impl Iterator<Item = Rig> {
    let deployable = systems(usize::MAX)
        .filter(|system| unless_nondeterministic(check_determinism(system, &budget())).is_some());
    deployable.take(count).zip(0..).map(|(system, seed)| Rig::new(system, Rng::with_seed(seed)))
}

/// The keys that say what makes `event` of `model` occur.
fn random_trigger(model: &Model, event: Event, rng: &mut Rng) -> String {
    let mut any_event =
        || serde_json::json!(model.parts().event_name(rng.choice(model.events()).unwrap()));
    let (after, cancel, input) = (any_event(), any_event(), rng.usize(..INPUTS));
    match rng.usize(..if event.is_controllable() { 12 } else { 7 }) {
        kind @ 0..4 => format!("{} = 'i{input}'", ["rising", "falling", "high", "low"][kind]),
        4 | 5 => format!("after = {after}\ndelay_ms = {}\ncancel = [{cancel}]", rng.u32(..45)),
        _ if rng.bool() => format!("request = 'i{input}'"),
        _ => "command = true".into(),
    }
}

impl Rig {
    fn new(system: Arc<ClosedLoop>, mut rng: Rng) -> Rig {
        let (model, halts) = (system.model(), rng.u8(..3) == 0);
        let on_fault = if halts { "halt" } else { "continue" };
        let mut text = format!(
            "version = 2\non_fault = '{on_fault}'\ncommands_per_scan = {COMMANDS_PER_SCAN}\nreset = 'i{RESET}'\n"
        );
        let debounce_ms = [(); INPUTS + 1].map(|()| [0, 0, 0, 5, 10, 25][rng.usize(..6)]);
        for (at, time) in debounce_ms.iter().enumerate() {
            text += &format!("[input.i{at}]\npin = {}\ndebounce_ms = {time}\n", at + 2);
        }
        for at in 0..SWITCHED {
            let [initial, safe] = [INITIAL, SAFE].map(|bits| bits >> at & 1 == 1);
            text +=
                &format!("[output.o{at}]\npin = {}\ninitial = {initial}\nsafe = {safe}\n", at + 10);
        }
        let watched = model.components()[Rig::watched(model)].name();
        text += &format!("[output.o{SWITCHED}]\nwhen = '${watched} = 0'\n");
        let mut changes = BTreeMap::new();
        for event in model.events() {
            let (name, trigger) = (
                serde_json::json!(model.parts().event_name(event)),
                random_trigger(model, event, &mut rng),
            );
            let (set, priority) = (rng.usize(..SWITCHED), rng.i32(-1..=1));
            let clear = (set + rng.usize(1..SWITCHED)) % SWITCHED;
            text += &format!(
                "[event.{name}]\n{trigger}\nset = ['o{set}']\nclear = ['o{clear}']\npriority = {priority}\n"
            );
            changes.insert(event, [set, clear]);
        }
        let mut pins = 0;
        let mut next_pins = |scan: usize| {
            pins ^= rng.u8(..1 << INPUTS) & rng.u8(..);
            pins | u8::from(scan % 30 >= 30 - scan / 30 - 1) << RESET
        };
        let inputs = (0..SCANS).map(&mut next_pins).collect();
        Rig {
            binding: Binding::parse(&text, model).unwrap(),
            system,
            text,
            halts,
            debounce_ms,
            changes,
            inputs,
        }
    }

    /// The component that the last output watches: the first whose name is an identifier.
    pub fn watched(model: &Model) -> usize {
        let is_identifier =
            |name: &str| name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        model.components().iter().position(|one| is_identifier(one.name())).unwrap()
    }
}
