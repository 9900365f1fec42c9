//! The dialogue that runs a controller.

use super::compose::{in_problem, preference_keys, preference_lines};
use super::controller_answers::{in_json, in_words};
use crate::context::Context;
use crate::dialogue::{Dialogue, answer_json};
use crate::error::{Error, Result};
use crate::reading::{Given, controller_file};
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::VecDeque;
use std::path::Path;
use tctkit_composition::{Controller, Engine, Generator, Preferences, Problem};
use tctkit_files::{Wanted, find};

const HELP: &str = "\
request ACTION [TARGET-STATE]          who may take it?
done BEHAVIOR [STATE [ENVIRONMENT]]    it took the request and ended there
freeze BEHAVIOR, unfreeze BEHAVIOR     it pauses, it resumes
jump BEHAVIOR STATE                    it is found in another state
jump environment STATE                 the environment has changed by itself
die BEHAVIOR, return BEHAVIOR [STATE]  it is gone, it is back
why [BEHAVIOR]                         what can go wrong, if it takes the request
undo, trace, status, help, quit";
const VERBS: &str = "request done freeze unfreeze jump die return why undo trace status help quit";

/// A dialogue may run for months, so it keeps only so much. An earlier controller may hold a whole solution.
const MOST_UNDONE: usize = 100;
const LONGEST_TRACE: usize = 10_000;

/// One line of the dialogue: exactly one verb, and the details that go with it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Line {
    request: Option<String>,
    done: Option<String>,
    freeze: Option<String>,
    unfreeze: Option<String>,
    jump: Option<String>,
    die: Option<String>,
    #[serde(rename = "return")]
    revive: Option<String>,
    status: Option<bool>,
    why: Option<Subject>,
    #[serde(default)]
    undo: bool,
    #[serde(default)]
    trace: bool,
    to: Option<String>,
    state: Option<String>,
    environment: Option<String>,
}

/// What `why` asks about: a behavior, or with `true` the present configuration.
#[derive(Deserialize)]
#[serde(untagged)]
enum Subject {
    Behavior(String),
    Present(bool),
}

/// What a line brings, besides the controller's new position.
enum Extra {
    /// The preferences that were taken up or dropped.
    Preferences(Preferences),
    Reason(String),
    Trace,
}

/// A [`Dialogue`] that says who may take each request, and follows what the behaviors do.
pub struct ControllerDialogue {
    controller: Controller,
    /// The controller before each of the last steps, the oldest first.
    earlier: VecDeque<Controller>,
    /// The last steps, as they are typed.
    trace: VecDeque<String>,
}

impl ControllerDialogue {
    fn new(controller: Controller) -> ControllerDialogue {
        ControllerDialogue { controller, earlier: VecDeque::new(), trace: VecDeque::new() }
    }

    /// The dialogue of a controller file, unless that has no states.
    pub fn of_generator(generator: Generator) -> Option<ControllerDialogue> {
        Controller::from_generator(generator).map(ControllerDialogue::new)
    }

    /// The dialogue of a problem, unless that is unrealizable. With a discount as `best`, it ranks the
    /// behaviors, and then also takes an unrealizable problem.
    ///
    /// # Errors
    ///
    /// A limit was reached, or the problem has no best controller.
    pub fn of_problem(
        context: &mut Context,
        problem: &Given<Problem>,
        engine: Engine,
        best: Option<f64>,
    ) -> Result<Option<ControllerDialogue>> {
        let problem = context.problem(problem)?;
        let controller = match best {
            Some(discount) => Controller::best(&problem, engine, discount, &context.budget),
            None => Controller::new(&problem, engine, &context.budget),
        };
        let controller = controller.map_err(|error| in_problem(context, error))?;
        Ok((best.is_some() || controller.is_safe()).then(|| ControllerDialogue::new(controller)))
    }

    /// The dialogue of a controller file or of a problem file, as those two functions give it.
    ///
    /// # Errors
    ///
    /// The file cannot be read, a limit was reached, or a controller file is to be ranked.
    pub fn open(
        context: &mut Context,
        path: &Path,
        engine: Engine,
        best: Option<f64>,
    ) -> Result<Option<ControllerDialogue>> {
        let path = find(path, Wanted::File)?;
        match controller_file(context, &path)? {
            Some(_) if best.is_some() => Err(Error::about(
                &path,
                "a controller file has no costs to rank by; run the problem",
            )),
            Some(generator) => Ok(ControllerDialogue::of_generator(generator)),
            None => ControllerDialogue::of_problem(context, &Given::File(path), engine, best),
        }
    }

    /// The controller, where it stands.
    pub fn controller(&self) -> &Controller {
        &self.controller
    }

    /// A line for each preference that is kept or dropped.
    pub fn preferences(&self) -> impl Iterator<Item = String> {
        preference_lines(self.controller.preferences())
    }

    /// Takes the step that a line of JSON asks for, and returns the answer.
    ///
    /// # Errors
    ///
    /// The line is not understood, or its step is not possible. Nothing is then changed.
    pub fn step(&mut self, line: &str) -> Result<String> {
        let extra = self.apply(serde_json::from_str(line).map_err(Error::new)?)?;
        Ok(self.in_json(extra).to_string())
    }

    fn apply(&mut self, line: Line) -> Result<Extra> {
        let before = self.controller.clone();
        let (subject, asks_why) = match line.why {
            Some(Subject::Behavior(name)) => (Some(name), true),
            Some(Subject::Present(is_asked)) => (None, is_asked),
            None => (None, false),
        };
        let verbs = [
            ("request", line.request),
            ("done", line.done),
            ("freeze", line.freeze),
            ("unfreeze", line.unfreeze),
            ("jump", line.jump),
            ("die", line.die),
            ("return", line.revive),
            ("status", line.status.map(|_| String::new())),
            ("why", asks_why.then(String::new)),
            ("undo", line.undo.then(String::new)),
            ("trace", line.trace.then(String::new)),
        ];
        let verbs =
            Vec::from_iter(verbs.iter().filter_map(|(verb, name)| Some((*verb, name.as_deref()?))));
        let details = [line.to.as_deref(), line.state.as_deref(), line.environment.as_deref()];
        match (&verbs[..], details) {
            ([("status", _)], [None, None, None]) => {}
            ([("trace", _)], [None, None, None]) => return Ok(Extra::Trace),
            ([("why", _)], [None, None, None]) => return self.why(subject).map(Extra::Reason),
            ([("undo", _)], [None, None, None]) => {
                self.controller = self
                    .earlier
                    .pop_back()
                    .ok_or_else(|| Error::new("there is no step left to undo"))?;
                self.trace.pop_back();
            }
            _ => {
                take(&mut self.controller, &verbs, details)?;
                self.remember(before.clone(), verbs[0], details);
            }
        }
        Ok(Extra::Preferences(self.controller.preferences().since(before.preferences())))
    }

    fn remember(&mut self, before: Controller, (verb, name): (&str, &str), details: Details) {
        // At the prompt, the environment's state can only be given after the behavior's.
        let own = self.controller.behaviors().iter().position(|&other| other == name);
        let own = own.map(|at| self.controller.configuration().behaviors[at].to_owned());
        let [to, state, environment] = details;
        let details = [to, state.or(environment.and(own.as_deref())), environment];
        let words = [verb, name].into_iter().chain(details.into_iter().flatten());
        let quoted = words.map(|word| shlex::try_quote(word).unwrap_or(word.into()));
        self.trace.push_back(Vec::from_iter(quoted).join(" "));
        self.earlier.push_back(before);
        self.trace.drain(..self.trace.len().saturating_sub(LONGEST_TRACE));
        self.earlier.drain(..self.earlier.len().saturating_sub(MOST_UNDONE));
    }

    fn why(&self, behavior: Option<String>) -> Result<String> {
        let Some(behavior) = behavior else {
            let safe = "The living behaviors can serve every request from here.";
            return Ok(self.controller.danger().unwrap_or_else(|| safe.into()));
        };
        let objection = self.controller.objection(&behavior)?;
        Ok(objection.unwrap_or_else(|| format!("{behavior} can take this request safely.")))
    }

    fn in_json(&self, extra: Extra) -> Value {
        let mut answer = in_json(&self.controller);
        match extra {
            Extra::Preferences(changed) => {
                preference_keys(&changed)
                    .into_iter()
                    .for_each(|(key, names)| answer[key] = names.into());
            }
            Extra::Reason(reason) => answer["reason"] = json!(reason),
            Extra::Trace => answer["trace"] = json!(self.trace),
        }
        answer
    }
}

/// The target's next state, the behavior's, and the environment's.
type Details<'a> = [Option<&'a str>; 3];

/// Takes a step that changes the `controller`.
fn take(controller: &mut Controller, verbs: &[(&str, &str)], details: Details) -> Result<()> {
    match (verbs, details) {
        (&[("request", action)], [to, None, None]) => _ = controller.request(action, to)?,
        (&[("done", name)], [None, state, environment]) => {
            controller.done(name, state, environment)?
        }
        (&[("freeze", name)], [None, None, None]) => controller.freeze(name)?,
        (&[("unfreeze", name)], [None, None, None]) => controller.unfreeze(name)?,
        (&[("jump", name)], [None, Some(state), None]) => controller.jump(name, state)?,
        (&[("die", name)], [None, None, None]) => controller.die(name)?,
        (&[("return", name)], [None, state, None]) => controller.revive(name, state)?,
        _ => {
            let verbs = "request [to], done [state] [environment], freeze, unfreeze, jump with state, die, return [state], status, why, undo, trace";
            return Err(Error::new(format_args!("expected one of: {verbs}")));
        }
    }
    Ok(())
}

impl Dialogue for ControllerDialogue {
    fn help(&self) -> &'static str {
        HELP
    }

    fn status(&self) -> String {
        let doubt = "Not safe: from here, some requests cannot be served.";
        let danger = self.controller.danger().map(|danger| format!("{doubt}\n{danger}\n"));
        danger.unwrap_or_default() + &in_words(&self.controller)
    }

    fn completions(&self) -> Vec<String> {
        let actions = self.controller.requests().map(|(action, _)| action);
        let words = VERBS.split(' ').chain(self.controller.behaviors()).chain(actions);
        words.map(String::from).collect()
    }

    fn reply(&mut self, line: &str) -> Result<String> {
        if ["", "help"].contains(&line) {
            return Ok(HELP.into());
        }
        Ok(match self.apply(from_words(line)?)? {
            Extra::Preferences(changed) => {
                Vec::from_iter(preference_lines(&changed).chain([self.status()])).join("\n")
            }
            Extra::Reason(reason) => reason,
            Extra::Trace if self.trace.is_empty() => "no steps yet".into(),
            Extra::Trace => self.trace.make_contiguous().join("\n"),
        })
    }

    fn answer(&mut self, line: &str) -> String {
        answer_json(line, |line| self.apply(line).map(|extra| self.in_json(extra)))
    }
}

fn from_words(line: &str) -> Result<Line> {
    let words = shlex::split(line).ok_or_else(|| Error::new("a quotation is not closed"))?;
    let keys: &[&str] = match words.first().map(String::as_str) {
        Some(verb @ ("status" | "why" | "undo" | "trace")) if words.len() == 1 => {
            return serde_json::from_value(json!({verb: true})).map_err(Error::new);
        }
        Some("request") => &["request", "to"],
        Some("done") => &["done", "state", "environment"],
        Some(verb @ ("jump" | "return")) => &[verb, "state"],
        Some(verb @ ("freeze" | "unfreeze" | "die" | "why")) => &[verb],
        _ => &[],
    };
    if words.len() < 2 || words.len() > keys.len() + 1 {
        return Err(Error::new("not understood; `help` lists the commands"));
    }
    let object = keys.iter().zip(&words[1..]).map(|(&key, word)| (key, word.as_str())).collect();
    serde_json::from_value(object).map_err(Error::new)
}
