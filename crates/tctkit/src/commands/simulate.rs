//! `simulate`: a closed loop behind a prompt, behind JSON lines, or in a page.

use super::run::{each_json_line, print};
use super::system::{in_json, start, why_in_json};
use crate::answer::Answer;
use crate::args::system::Simulate;
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::prompt::{Prompt, Typed};
use crate::{console, describe, files};
use serde::Deserialize;
use serde_json::{Value, json};
use std::io::{self, IsTerminal};
use std::sync::Arc;
use tctkit_automata::Event;
use tctkit_models::Simulator;
use tctkit_models::internal::Domain;
use tctkit_synthesis::{Budget, simulator, why};

const HELP: &str = "\
EVENT...              take these events; a witness can be pasted. Tab completes
why EVENT             why it is not allowed here
choose N              have the last event go to its other target N, counted from 0
random [STEPS [SEED]] a random walk
undo [STEPS], reset [N], state, trace, help, quit";
const VERBS: [&str; 9] =
    ["why", "choose", "random", "undo", "reset", "state", "trace", "help", "quit"];
/// A longer random walk would only fill the memory.
const LONGEST_WALK: usize = 100_000;

type Said<T> = std::result::Result<T, String>;

/// One line of JSON: exactly one verb, and the details that go with it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Line {
    #[serde(rename = "do")]
    take: Option<Value>,
    why: Option<Value>,
    undo: Option<bool>,
    reset: Option<bool>,
    status: Option<bool>,
    random: Option<usize>,
    choice: Option<usize>,
    seed: Option<u64>,
}

struct Dialogue {
    simulator: Simulator,
    budget: Budget,
    /// The seed of the next walk for which none is given.
    seed: u64,
}

pub fn simulate(context: &mut Context, arguments: &Simulate) -> Result<Answer> {
    let system = &arguments.system;
    let paths = || {
        [&system.files, &system.plants, &system.specs, &system.supervisors].into_iter().flatten()
    };
    let Some(page) = &arguments.page else {
        if paths().any(|path| files::is_stream(path)) {
            return Err(Failure::new(
                "`simulate` takes its steps from standard input, so the model must be a file",
            ));
        }
        let mut dialogue = Dialogue {
            simulator: start(context, system)?,
            budget: context.budget.clone(),
            seed: 1,
        };
        let is_person = io::stdin().is_terminal() && context.is_talking();
        context.drop_report();
        if is_person {
            dialogue.converse()?
        } else {
            each_json_line(|line| dialogue.answer(line))?
        }
        return Ok(Answer::Yes);
    };
    if files::Target::of(page).is_file() && !["html", "htm"].contains(&&*files::extension_of(page))
    {
        return Err(Failure::about(page, "the page is written as .html"));
    }
    context.make_way(page);
    let simulator = start(context, system)?;
    let title = describe::some(paths().map(|path| files::stem(path)));
    let text = tctkit_deploy::page(simulator.system(), &title).map_err(Failure::new)?;
    context.write_files(|_, transaction| Ok(transaction.stage_bytes(page, text)?))?;
    context.say(format_args!("{}: open it in a browser; it needs no other file", page.display()));
    context.set("files", vec![page.display().to_string()]);
    Ok(Answer::Yes)
}

impl Dialogue {
    fn event(&self, given: &Value) -> Said<Event> {
        let model = self.simulator.system().model();
        let numbered = given
            .as_u64()
            .and_then(|label| Event::new(label).ok())
            .filter(|&event| model.rules().of(event).is_some());
        let text = given.as_str().map_or_else(|| given.to_string(), String::from);
        numbered
            .or_else(|| model.event_called(&text))
            .ok_or_else(|| describe::no_event(&text, model))
    }

    fn take(&mut self, event: Event, choice: usize) -> Said<()> {
        match self.simulator.targets(event).len() {
            0 => describe::replay(&mut self.simulator, &[event], &self.budget),
            _ if self.simulator.step(event, choice) => Ok(()),
            count => {
                Err(format!("it has {} here, counted from 0", describe::count(count, "target")))
            }
        }
    }

    fn reset(&mut self, number: usize) -> Said<()> {
        self.simulator = simulator(Arc::clone(self.simulator.system()), number, &self.budget)
            .map_err(|error| error.to_string())?
            .ok_or(format!("there is no initial state {number}, counted from 0"))?;
        Ok(())
    }

    fn undo(&mut self) -> Said<()> {
        self.simulator.undo().then_some(()).ok_or("there is nothing to undo".into())
    }

    fn walk(&mut self, steps: usize, seed: Option<u64>) -> Said<Vec<Event>> {
        if steps > LONGEST_WALK {
            return Err(format!("a walk has at most {LONGEST_WALK} steps"));
        }
        let seed = seed.unwrap_or(self.seed);
        self.seed = seed.wrapping_add(1);
        Ok(self.simulator.walk(steps, seed).to_vec())
    }

    fn answer(&mut self, line: Line) -> Said<Value> {
        let system = Arc::clone(self.simulator.system());
        let (names, mut more) = (system.model().names(), Vec::new());
        let Line { take, why: asked, undo, reset, status, random, choice, seed } = line;
        match (take, asked, [undo, reset, status], random, (choice, seed)) {
            (Some(event), None, [None, None, None], None, (choice, None)) => {
                let event = self.event(&event)?;
                let choices = self.simulator.targets(event).len();
                more.extend((choices > 1).then(|| ("choices", choices.into())));
                self.take(event, choice.unwrap_or(0))?;
            }
            (None, Some(event), [None, None, None], None, (None, None)) => {
                let found = why(&self.simulator, self.event(&event)?, &self.budget)
                    .map_err(|error| error.to_string())?;
                more.extend(why_in_json(&found, names));
            }
            (None, None, [Some(true), None, None], None, (None, None)) => self.undo()?,
            (None, None, [None, Some(true), None], None, (choice, None)) => {
                self.reset(choice.unwrap_or(0))?
            }
            (None, None, [None, None, Some(true)], None, (None, None)) => {}
            (None, None, [None, None, None], Some(steps), (None, seed)) => {
                more.push(("taken", in_json(&self.walk(steps, seed)?, names)))
            }
            _ => return Err(
                "expected one of: do [choice], why, undo, reset [choice], status, random [seed]"
                    .into(),
            ),
        }
        let (simulator, parts) = (&self.simulator, system.model().parts());
        let value = |(slot, &index): (usize, &u32)| {
            let value = match parts.variable(slot).map(|one| one.domain()) {
                Some(Domain::Bool) => json!(index != 0),
                Some(Domain::Int([least, _])) => json!(least + i64::from(index)),
                None if parts.components[slot].automaton().state_names().is_none() => json!(index),
                _ => json!(parts.value_name(slot, index)),
            };
            (parts.slot_name(slot), value)
        };
        let mut state = serde_json::Map::new();
        for (slot, (name, value)) in simulator.state().iter().enumerate().map(value).enumerate() {
            // Files of two folders may have one stem.
            state.insert(
                if state.contains_key(name) { format!("{name}#{slot}") } else { name.into() },
                value,
            );
        }
        let mut answer = json!({
            "ok": true,
            "state": state,
            "marked": simulator.is_marked(),
            "enabled": in_json(&simulator.enabled(), names),
            "disabled": in_json(&simulator.disabled(), names),
        });
        more.into_iter().for_each(|(key, value)| answer[key] = value);
        Ok(answer)
    }

    fn converse(&mut self) -> Result<()> {
        let mut prompt = Prompt::new()?;
        print(&format!("{HELP}\n\n{}", console::harmless(&self.in_words(None))))?;
        loop {
            let parts = self.simulator.system().model().parts();
            let offered = self.simulator.enabled().into_iter().map(|event| parts.event_name(event));
            let line = match prompt.read("> ", offered.chain(VERBS.map(String::from)).collect())? {
                Typed::Line(line) if !["quit", "exit"].contains(&line.trim()) => line,
                Typed::Cancelled => continue,
                _ => return Ok(()),
            };
            print(&console::harmless(
                &self.reply(line.trim()).unwrap_or_else(|error| format!("error: {error}")),
            ))?;
        }
    }

    fn reply(&mut self, line: &str) -> Said<String> {
        let system = Arc::clone(self.simulator.system());
        let (model, before, mut lead) =
            (system.model(), self.simulator.state().to_vec(), String::new());
        let (verb, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let number = |at: usize| {
            rest.split_whitespace()
                .nth(at)
                .map(|word| {
                    word.parse::<usize>().map_err(|_| format!("`{word}` is not a whole number"))
                })
                .transpose()
        };
        // An event may be called `reset`; then the verb is `:reset`.
        match verb.strip_prefix(':').unwrap_or(if model.event_called(verb).is_some() {
            "do"
        } else {
            verb
        }) {
            "" | "help" => return Ok(HELP.into()),
            "state" | "status" => return Ok(self.in_words(None)),
            "trace" => return Ok(describe::place(self.simulator.trace(), model.names())),
            "why" => {
                let [event] = describe::events_in(rest, model)?[..] else {
                    return Err("`why` takes one event".into());
                };
                let found =
                    why(&self.simulator, event, &self.budget).map_err(|error| error.to_string())?;
                return Ok(describe::why(event, &found, model.names()));
            }
            "undo" => (0..number(0)?.unwrap_or(1).min(self.simulator.trace().len().max(1)))
                .try_for_each(|_| self.undo())?,
            "reset" => self.reset(number(0)?.unwrap_or(0))?,
            "random" => {
                lead = describe::spelled(
                    &self.walk(number(0)?.unwrap_or(1), number(1)?.map(|seed| seed as u64))?,
                    model.names(),
                ) + "\n"
            }
            "choose" => {
                let (choice, kept) =
                    (number(0)?.ok_or("`choose` needs a number")?, self.simulator.clone());
                let event = *kept.trace().last().ok_or("no event has been taken")?;
                self.undo()
                    .and_then(|()| self.take(event, choice))
                    .inspect_err(|_| self.simulator = kept)?;
            }
            _ => {
                let text =
                    if verb == "do" && model.event_called(verb).is_none() { rest } else { line };
                describe::replay(
                    &mut self.simulator,
                    &describe::events_in(text, model)?,
                    &self.budget,
                )?;
                let mut earlier = self.simulator.clone();
                let last = self.simulator.trace().last().filter(|_| earlier.undo());
                if let Some(count @ 2..) = last.map(|&event| earlier.targets(event).len()) {
                    lead =
                        format!("The last event has {count} targets; `choose N` takes another.\n");
                }
            }
        }
        Ok(lead + &self.in_words(Some(&before)))
    }

    /// The components that differ from `before`, or else all, and what can happen.
    fn in_words(&self, before: Option<&[u32]>) -> String {
        let (simulator, parts) = (&self.simulator, self.simulator.system().model().parts());
        let shown = simulator
            .state()
            .iter()
            .enumerate()
            .filter(|&(slot, index)| before.is_none_or(|before| before[slot] != *index));
        let shown = Vec::from_iter(shown.map(|(slot, &index)| {
            format!("{} = {}", parts.slot_name(slot), parts.value_name(slot, index))
        }));
        let list = |events: Vec<Event>| {
            if events.is_empty() { "none".into() } else { describe::spelled(&events, &parts.names) }
        };
        format!(
            "{}{}\nenabled: {}\ndisabled: {}",
            if shown.is_empty() { "no change".into() } else { shown.join(", ") },
            if simulator.is_marked() { " (marked)" } else { "" },
            list(simulator.enabled()),
            list(simulator.disabled()),
        )
    }
}
