//! The dialogue that runs a controller.

use super::compose::{preference_keys, preference_lines};
use crate::context::Context;
use crate::dialogue::{Dialogue, answer_json};
use crate::error::{Error, Result};
use crate::reading::{Given, controller_file};
use serde::Deserialize;
use serde_json::{Value, json};
use std::path::Path;
use tctkit_composition::{Controller, Engine, Preferences};
use tctkit_files::{Wanted, find};

const HELP: &str = "\
request ACTION [TARGET-STATE]          who may take it?
done BEHAVIOR [STATE [ENVIRONMENT]]    it took the request and ended there
freeze BEHAVIOR, unfreeze BEHAVIOR     it pauses, it resumes
jump BEHAVIOR STATE                    it is found in another state
die BEHAVIOR, return BEHAVIOR [STATE]  it is gone, it is back
status, help, quit";
const VERBS: [&str; 10] =
    ["request", "done", "freeze", "unfreeze", "jump", "die", "return", "status", "help", "quit"];

/// One line of the dialogue: exactly one verb, and the details that go with it.
#[derive(Default, Deserialize)]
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
    to: Option<String>,
    state: Option<String>,
    environment: Option<String>,
}

/// A [`Dialogue`] that says who may take each request, and follows what the behaviors do.
pub struct ControllerDialogue(Controller);

impl ControllerDialogue {
    /// The dialogue of `controller`, unless it is not safe from the start.
    pub fn new(controller: Controller) -> Option<ControllerDialogue> {
        controller.is_safe().then_some(ControllerDialogue(controller))
    }

    /// The dialogue of a controller file or of a problem file, unless that is unrealizable.
    ///
    /// # Errors
    ///
    /// The file cannot be read, or a limit was reached.
    pub fn open(
        context: &mut Context,
        path: &Path,
        engine: Engine,
    ) -> Result<Option<ControllerDialogue>> {
        let path = find(path, Wanted::File)?;
        let controller = match controller_file(context, &path)? {
            Some(generator) => Controller::from_generator(generator),
            None => Some(Controller::new(
                &*context.problem(&Given::File(path))?,
                engine,
                &context.budget,
            )?),
        };
        Ok(controller.and_then(ControllerDialogue::new))
    }

    /// The controller, where it stands.
    pub fn controller(&self) -> &Controller {
        &self.0
    }

    /// A line for each preference that is kept or dropped.
    pub fn preferences(&self) -> impl Iterator<Item = String> {
        preference_lines(self.0.preferences())
    }

    /// Takes the step that a line of JSON asks for, and returns the answer.
    ///
    /// # Errors
    ///
    /// The line is not understood, or its step is not possible. Nothing is then changed.
    pub fn step(&mut self, line: &str) -> Result<String> {
        let changed = self.apply(serde_json::from_str(line).map_err(Error::new)?)?;
        Ok(self.in_json(&changed).to_string())
    }

    /// Takes a step, and gives the preferences that it took up or dropped.
    fn apply(&mut self, line: Line) -> Result<Preferences> {
        let (before, controller) = (self.0.preferences().clone(), &mut self.0);
        let verbs = [
            ("request", line.request),
            ("done", line.done),
            ("freeze", line.freeze),
            ("unfreeze", line.unfreeze),
            ("jump", line.jump),
            ("die", line.die),
            ("return", line.revive),
            ("status", line.status.map(|_| String::new())),
        ];
        let verbs =
            Vec::from_iter(verbs.iter().filter_map(|(verb, name)| Some((*verb, name.as_deref()?))));
        match (&verbs[..], line.to.as_deref(), line.state.as_deref(), line.environment.as_deref()) {
            (&[("request", action)], to, None, None) => _ = controller.request(action, to)?,
            (&[("done", name)], None, state, environment) => {
                controller.done(name, state, environment)?
            }
            (&[("freeze", name)], None, None, None) => controller.freeze(name)?,
            (&[("unfreeze", name)], None, None, None) => controller.unfreeze(name)?,
            (&[("jump", name)], None, Some(state), None) => controller.jump(name, state)?,
            (&[("die", name)], None, None, None) => controller.die(name)?,
            (&[("return", name)], None, state, None) => controller.revive(name, state)?,
            (&[("status", _)], None, None, None) => {}
            _ => {
                let verbs = "request [to], done [state] [environment], freeze, unfreeze, jump with state, die, return [state], status";
                return Err(Error::new(format_args!("expected one of: {verbs}")));
            }
        }
        Ok(controller.preferences().since(&before))
    }

    fn in_json(&self, changed: &Preferences) -> Value {
        let controller = &self.0;
        let mut answer = json!({"ok": true, "safe": controller.is_safe()});
        preference_keys(changed).into_iter().for_each(|(key, names)| answer[key] = names.into());
        if !controller.is_complete() {
            answer["complete"] = json!(false);
        }
        if let Some(offer) = controller.offer() {
            answer["behaviors"] = json!(offer.behaviors);
            answer["frozen"] = json!(offer.frozen);
            answer["wait"] = json!(offer.behaviors.is_empty() && !offer.frozen.is_empty());
            return answer;
        }
        let now = controller.configuration();
        answer["state"] = json!({"target": now.target, "behaviors": now.behaviors});
        if let Some(environment) = now.environment {
            answer["state"]["environment"] = json!(environment);
        }
        if !now.constraints.is_empty() {
            answer["state"]["constraints"] = json!(now.constraints);
        }
        answer["requests"] = controller
            .requests()
            .map(|(action, to)| json!({"request": action, "to": to}))
            .collect();
        answer
    }
}

impl Dialogue for ControllerDialogue {
    fn help(&self) -> &'static str {
        HELP
    }

    fn status(&self) -> String {
        let doubt = "Not safe: from here, some requests cannot be served.\n";
        format!("{}{}", if self.0.is_safe() { "" } else { doubt }, in_words(&self.0))
    }

    fn completions(&self) -> Vec<String> {
        let actions = self.0.requests().map(|(action, _)| action);
        VERBS.into_iter().chain(self.0.behaviors()).chain(actions).map(String::from).collect()
    }

    fn reply(&mut self, line: &str) -> Result<String> {
        if ["", "help"].contains(&line) {
            return Ok(HELP.into());
        }
        let changed = self.apply(from_words(line)?)?;
        Ok(Vec::from_iter(preference_lines(&changed).chain([self.status()])).join("\n"))
    }

    fn answer(&mut self, line: &str) -> String {
        answer_json(line, |line| self.apply(line).map(|changed| self.in_json(&changed)))
    }
}

fn from_words(line: &str) -> Result<Line> {
    let words = shlex::split(line).ok_or_else(|| Error::new("a quotation is not closed"))?;
    let keys: &[&str] = match words.first().map(String::as_str) {
        Some("status") if words.len() == 1 => {
            return Ok(Line { status: Some(true), ..Line::default() });
        }
        Some("request") => &["request", "to"],
        Some("done") => &["done", "state", "environment"],
        Some(verb @ ("jump" | "return")) => &[verb, "state"],
        Some(verb @ ("freeze" | "unfreeze" | "die")) => &[verb],
        _ => &[],
    };
    if words.len() < 2 || words.len() > keys.len() + 1 {
        return Err(Error::new("not understood; `help` lists the commands"));
    }
    let object = keys.iter().zip(&words[1..]).map(|(&key, word)| (key, word.as_str())).collect();
    serde_json::from_value(object).map_err(Error::new)
}

/// Who may take the pending request, or else the configuration and the possible requests.
fn in_words(controller: &Controller) -> String {
    match controller.offer() {
        Some(offer) if !offer.behaviors.is_empty() => {
            let caveat = " (proven safe; others may be safe too)";
            let caveat = if controller.is_complete() { "" } else { caveat };
            format!("delegate to: {}{caveat}", offer.behaviors.join(", "))
        }
        Some(offer) if !offer.frozen.is_empty() => format!("wait for: {}", offer.frozen.join(", ")),
        Some(_) => "nobody can take this request safely".into(),
        None => {
            let now = controller.configuration();
            let mut states = vec![("target", now.target)];
            states.extend(controller.behaviors().into_iter().zip(now.behaviors));
            states.extend(now.environment.map(|state| ("environment", state)));
            let states =
                Vec::from_iter(states.iter().map(|(name, state)| format!("{name} {state}")));
            let requests = controller.requests().map(|(action, to)| format!("{action} (to {to})"));
            let requests = Vec::from_iter(requests);
            let requests = if requests.is_empty() { "none".into() } else { requests.join(", ") };
            format!("{}\nrequests: {requests}", states.join(", "))
        }
    }
}
