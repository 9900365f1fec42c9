//! The dialogue that steps through a closed loop.

use super::reasons::{self, in_json};
use super::why::{Explained, replay, replay_witness};
use crate::dialogue::{Dialogue, answer_json};
use crate::error::{Error, Result};
use crate::report::Report;
use serde::Deserialize;
use serde_json::{Value, json};
use std::sync::Arc;
use tctkit_automata::Event;
use tctkit_files::words;
use tctkit_models::Simulator;
use tctkit_synthesis::questions::Search;
use tctkit_synthesis::{Budget, Engine, simulator};

const HELP: &str = "\
EVENT...              take these events; a witness can be pasted. Tab completes
why EVENT             why it is not allowed here
goto CONDITION        take a shortest way to a state where it holds, such as `goto Door.open`
choose N              have the last event go to its other target N, counted from 0
random [STEPS [SEED]] a random walk
undo [STEPS], reset [N], state, trace, help, quit";
const VERBS: [&str; 10] =
    ["why", "goto", "choose", "random", "undo", "reset", "state", "trace", "help", "quit"];
/// A longer random walk would only fill the memory.
const LONGEST_WALK: usize = 100_000;

/// One line of JSON: exactly one verb, and the details that go with it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Line {
    #[serde(rename = "do")]
    take: Option<Value>,
    why: Option<Value>,
    goto: Option<String>,
    undo: Option<bool>,
    reset: Option<bool>,
    status: Option<bool>,
    random: Option<usize>,
    choice: Option<usize>,
    seed: Option<u64>,
}

/// Takes a shortest way from where `simulator` is to a state in which `condition` holds, and returns its
/// events. The condition is an expression in CIF's language over the names of the model.
///
/// # Errors
///
/// The condition has a mistake, no such state can be reached, or a limit was reached.
pub fn go_to(simulator: &mut Simulator, condition: &str, budget: &Budget) -> Result<Vec<Event>> {
    let goal = reasons::condition(condition, simulator.system().model())?;
    let from_here = simulator.system().normalized().starting_in(simulator.state());
    let Some(run) = Search::new(Engine::Auto).way_to(&from_here, &goal, budget)? else {
        let condition = condition.trim();
        return Err(Error::new(format_args!(
            "no state with `{condition}` can be reached from here"
        )));
    };
    for (&event, target) in run.events.iter().zip(&run.states[1..]) {
        assert!(simulator.step_to(event, target), "a witness is a run of the closed loop");
    }
    Ok(run.events)
}

/// A [`Dialogue`] that steps through a closed loop.
pub struct Simulation {
    simulator: Simulator,
    budget: Budget,
    /// The seed of the next walk for which none is given.
    seed: u64,
}

impl Simulation {
    /// It goes on from where `simulator` is. Explanations and other starts are found within `budget`.
    pub fn new(simulator: Simulator, budget: Budget) -> Simulation {
        Simulation { simulator, budget, seed: 1 }
    }

    fn event(&self, given: &Value) -> Result<Event> {
        let model = self.simulator.system().model();
        let label = given.as_u64().and_then(|label| Event::new(label).ok());
        let numbered = label.filter(|&event| model.rules().of(event).is_some());
        let text = given.as_str().map_or_else(|| given.to_string(), String::from);
        numbered
            .or_else(|| model.event_called(&text))
            .ok_or_else(|| reasons::no_event(&text, model))
    }

    fn take(&mut self, event: Event, choice: usize) -> Result<()> {
        match self.simulator.targets(event).len() {
            0 => replay(&mut self.simulator, &[event], &self.budget),
            _ if self.simulator.step(event, choice) => Ok(()),
            count => {
                let targets = words::count(count, "target");
                Err(Error::new(format_args!("it has {targets} here, counted from 0")))
            }
        }
    }

    fn reset(&mut self, number: usize) -> Result<()> {
        let lack =
            || Error::new(format_args!("there is no initial state {number}, counted from 0"));
        let system = Arc::clone(self.simulator.system());
        self.simulator = simulator(system, number, &self.budget)?.ok_or_else(lack)?;
        Ok(())
    }

    fn undo(&mut self) -> Result<()> {
        self.simulator.undo().then_some(()).ok_or_else(|| Error::new("there is nothing to undo"))
    }

    fn walk(&mut self, steps: usize, seed: Option<u64>) -> Result<Vec<Event>> {
        if steps > LONGEST_WALK {
            return Err(Error::new(format_args!("a walk has at most {LONGEST_WALK} steps")));
        }
        let seed = seed.unwrap_or(self.seed);
        self.seed = seed.wrapping_add(1);
        Ok(self.simulator.walk(steps, seed).to_vec())
    }

    /// Does what `line` says, and returns the keys that this adds to the answer.
    fn apply(&mut self, line: Line) -> Result<Vec<(&'static str, Value)>> {
        let Line { take, why, goto, undo, reset, status, random, choice, seed } = line;
        let mut keys = Vec::new();
        let verbs = [take.is_some(), why.is_some(), goto.is_some(), random.is_some()];
        let flags = [undo, reset, status];
        let count =
            verbs.iter().filter(|&&is_given| is_given).count() + flags.iter().flatten().count();
        let taken = |own: &Simulation, events: &[Event]| {
            ("taken", in_json(events, own.simulator.system().model().names()))
        };
        match (count, take, why, goto, random, (choice, seed)) {
            (1, Some(Value::Array(witness)), .., (None, None)) => {
                let events =
                    witness.iter().map(|event| self.event(event)).collect::<Result<Vec<_>>>()?;
                replay_witness(&mut self.simulator, &events, &self.budget)?;
            }
            (1, Some(event), .., (choice, None)) => {
                let event = self.event(&event)?;
                let choices = self.simulator.targets(event).len();
                keys.extend((choices > 1).then(|| ("choices", choices.into())));
                self.take(event, choice.unwrap_or(0))?;
            }
            (1, _, Some(event), .., (None, None)) => keys
                .extend(Explained::new(&self.simulator, self.event(&event)?, &self.budget)?.keys()),
            (1, _, _, Some(condition), _, (None, None)) => {
                let events = go_to(&mut self.simulator, &condition, &self.budget)?;
                keys.push(taken(self, &events));
            }
            (1, .., (None, None)) if undo == Some(true) => self.undo()?,
            (1, .., (choice, None)) if reset == Some(true) => self.reset(choice.unwrap_or(0))?,
            (1, .., (None, None)) if status == Some(true) => {}
            (1, .., Some(steps), (None, seed)) => {
                let events = self.walk(steps, seed)?;
                keys.push(taken(self, &events));
            }
            _ => {
                let verbs = "do [choice], why, goto, undo, reset [choice], status, random [seed]";
                return Err(Error::new(format_args!("expected one of: {verbs}")));
            }
        }
        Ok(keys)
    }

    fn in_json(&self) -> Value {
        let (simulator, parts) = (&self.simulator, self.simulator.system().model().parts());
        let state = reasons::state_in_json(simulator.system().model(), simulator.state());
        json!({
            "ok": true, "state": state, "marked": simulator.is_marked(),
            "enabled": in_json(&simulator.enabled(), &parts.names),
            "disabled": in_json(&simulator.disabled(), &parts.names),
        })
    }

    /// The components that differ from `before`, or else all, and what can happen.
    fn in_words(&self, before: Option<&[u32]>) -> String {
        let (simulator, parts) = (&self.simulator, self.simulator.system().model().parts());
        let shown = reasons::changes(simulator.system().model(), before, simulator.state());
        let shown = shown.unwrap_or_else(|| "no change".into());
        let marked = if simulator.is_marked() { " (marked)" } else { "" };
        let [enabled, disabled] = [simulator.enabled(), simulator.disabled()].map(|events| {
            if events.is_empty() { "none".into() } else { reasons::spelled(&events, &parts.names) }
        });
        format!("{shown}{marked}\nenabled: {enabled}\ndisabled: {disabled}")
    }

    /// Has the last event go to its target with this number.
    fn choose(&mut self, choice: usize) -> Result<()> {
        let kept = self.simulator.clone();
        let event = *kept.trace().last().ok_or_else(|| Error::new("no event has been taken"))?;
        self.undo().and_then(|()| self.take(event, choice)).inspect_err(|_| self.simulator = kept)
    }

    /// Takes the events in `text`. It returns a remark if they needed another start, or the last of them
    /// had a choice of targets.
    fn take_typed(&mut self, text: &str) -> Result<Option<String>> {
        let events = reasons::events_in(text, self.simulator.system().model())?;
        // Whoever tries one event wants to know why it is not allowed here, and not to start elsewhere.
        if events.len() == 1 && !text.starts_with("witness:") {
            replay(&mut self.simulator, &events, &self.budget)?;
        } else if let Some(remark) = replay_witness(&mut self.simulator, &events, &self.budget)? {
            return Ok(Some(remark));
        }
        let mut earlier = self.simulator.clone();
        let last = self.simulator.trace().last().filter(|_| earlier.undo());
        let count = last.map(|&event| earlier.targets(event).len()).filter(|&count| count > 1);
        Ok(count
            .map(|count| format!("The last event has {count} targets; `choose N` takes another.")))
    }
}

impl Dialogue for Simulation {
    fn help(&self) -> &'static str {
        HELP
    }

    fn status(&self) -> String {
        self.in_words(None)
    }

    fn completions(&self) -> Vec<String> {
        let parts = self.simulator.system().model().parts();
        let offered = self.simulator.enabled().into_iter().map(|event| parts.event_name(event));
        offered.chain(VERBS.map(String::from)).collect()
    }

    fn reply(&mut self, line: &str) -> Result<String> {
        let system = Arc::clone(self.simulator.system());
        let (model, before, mut remark) = (system.model(), self.simulator.state().to_vec(), None);
        let (verb, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let number = |at: usize| {
            let wrong = |word| Error::new(format_args!("`{word}` is not a whole number"));
            let word = rest.split_whitespace().nth(at);
            word.map(|word| word.parse::<usize>().map_err(|_| wrong(word))).transpose()
        };
        // An event may be called `reset`, and then the verb is `:reset`.
        let is_event = model.event_called(verb).is_some();
        match verb.strip_prefix(':').unwrap_or(if is_event { "do" } else { verb }) {
            "" | "help" => return Ok(HELP.into()),
            "state" | "status" => return Ok(self.status()),
            "trace" => return Ok(reasons::place(self.simulator.trace(), model.names())),
            "why" => {
                let [event] = reasons::events_in(rest, model)?[..] else {
                    return Err(Error::new("`why` takes one event"));
                };
                return Ok(Explained::new(&self.simulator, event, &self.budget)?.text());
            }
            "goto" => {
                let taken = go_to(&mut self.simulator, rest, &self.budget)?;
                remark = (!taken.is_empty()).then(|| reasons::spelled(&taken, model.names()));
            }
            "undo" => {
                let steps = number(0)?.unwrap_or(1).min(self.simulator.trace().len().max(1));
                (0..steps).try_for_each(|_| self.undo())?
            }
            "reset" => self.reset(number(0)?.unwrap_or(0))?,
            "random" => {
                let taken =
                    self.walk(number(0)?.unwrap_or(1), number(1)?.map(|seed| seed as u64))?;
                remark = Some(reasons::spelled(&taken, model.names()));
            }
            "choose" => {
                self.choose(number(0)?.ok_or_else(|| Error::new("`choose` needs a number"))?)?
            }
            _ => remark = self.take_typed(if verb == "do" && !is_event { rest } else { line })?,
        }
        Ok(remark.map_or(String::new(), |remark| remark + "\n") + &self.in_words(Some(&before)))
    }

    fn answer(&mut self, line: &str) -> String {
        answer_json(line, |line| {
            let keys = self.apply(line)?;
            let mut answer = self.in_json();
            keys.into_iter().for_each(|(key, value)| answer[key] = value);
            Ok(answer)
        })
    }
}
