//! `run`: the controller behind a prompt, or behind JSON lines.

use crate::answer::Answer;
use crate::context::Context;
use crate::failure::{Failure, Result, shown};
use crate::prompt::{Prompt, Typed};
use crate::{console, files};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::io::{self, BufRead, IsTerminal, Write};
use std::path::Path;
use tctkit_composition::{Controller, Engine, Preferences};

const HELP: &str = "\
request ACTION [TARGET-STATE]          who may take it?
done BEHAVIOR [STATE [ENVIRONMENT]]    it took the request and ended there
freeze BEHAVIOR, unfreeze BEHAVIOR     it pauses, it resumes
jump BEHAVIOR STATE                    it is found in another state
die BEHAVIOR, return BEHAVIOR [STATE]  it is gone, it is back
status, help, quit";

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

pub fn run(context: &mut Context, path: &Path, engine: Engine) -> Result<Answer> {
    if files::is_stream(path) {
        return Err(Failure::new(
            "`run` takes its requests from standard input, so the problem must be a file",
        ));
    }
    let path = &files::find(path, files::Wanted::File)?;
    let controller = match files::controller_file(context, path)? {
        Some(generator) => Controller::from_generator(generator),
        None => Some(Controller::new(&files::problem(context, path)?, engine, &context.budget)?),
    };
    let Some(mut controller) = controller.filter(Controller::is_safe) else {
        console::remark(format_args!(
            "unrealizable: `tctkit compose {}` explains why",
            shown(path)
        ));
        context.set("realizable", false);
        return Ok(Answer::No);
    };
    super::compose::preference_lines(controller.preferences()).for_each(console::remark);
    let prompting = io::stdin().is_terminal() && context.is_talking();
    context.drop_report();
    if prompting {
        converse(&mut controller)?
    } else {
        each_json_line(|line| {
            apply(&mut controller, line).map(|changed| in_json(&controller, changed))
        })?
    }
    Ok(Answer::Yes)
}

pub fn print(text: &str) -> Result<()> {
    crate::progress::clear();
    let mut out = io::stdout();
    writeln!(out, "{text}")
        .and_then(|()| out.flush())
        .map_err(|error| Failure::io(Path::new("standard output"), "write", error))
}

/// Answers each line of JSON with one.
pub fn each_json_line<L: DeserializeOwned>(
    mut answer: impl FnMut(L) -> std::result::Result<Value, String>,
) -> Result<()> {
    for line in io::stdin().lock().split(b'\n') {
        let line = line.map_err(|error| Failure::io(Path::new("standard input"), "read", error))?;
        let line = String::from_utf8_lossy(&line);
        let line = line.trim_start_matches('\u{feff}').trim();
        if line.is_empty() {
            continue;
        }
        let parsed = serde_json::from_str(line)
            .map_err(|error| format!("not a line of the protocol: {error}"));
        let answer = parsed
            .and_then(&mut answer)
            .unwrap_or_else(|error| json!({"ok": false, "error": error}));
        print(&answer.to_string())?;
    }
    Ok(())
}

/// Talks to a person.
fn converse(controller: &mut Controller) -> Result<()> {
    const VERBS: [&str; 10] = [
        "request", "done", "freeze", "unfreeze", "jump", "die", "return", "status", "help", "quit",
    ];
    let mut prompt = Prompt::new()?;
    print(&format!("{HELP}\n\n{}", console::harmless(&in_words(controller))))?;
    loop {
        let actions = controller.requests().map(|(action, _)| action);
        let words = VERBS
            .into_iter()
            .chain(controller.behaviors())
            .chain(actions)
            .map(String::from)
            .collect();
        let line = match prompt.read("> ", words)? {
            Typed::Line(line) => line,
            Typed::Cancelled => continue,
            Typed::End => return Ok(()),
        };
        let answer = match line.trim() {
            "quit" | "exit" => return Ok(()),
            "" | "help" => HELP.into(),
            line => match from_words(line).and_then(|line| apply(controller, line)) {
                Ok(changed) => {
                    let lines = super::compose::preference_lines(&changed);
                    Vec::from_iter(lines.chain([in_words(controller)])).join("\n")
                }
                Err(error) => format!("error: {error}"),
            },
        };
        print(&console::harmless(&answer))?;
    }
}

fn from_words(line: &str) -> std::result::Result<Line, String> {
    let words = shlex::split(line).ok_or("a quotation is not closed")?;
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
        return Err("not understood; `help` lists the commands".into());
    }
    let object = keys.iter().zip(&words[1..]).map(|(&key, word)| (key, word.as_str())).collect();
    serde_json::from_value(object).map_err(|error| error.to_string())
}

/// Takes a step, and gives the preferences that it took up or dropped.
fn apply(controller: &mut Controller, line: Line) -> std::result::Result<Preferences, String> {
    let before = controller.preferences().clone();
    let Line { request, done, freeze, unfreeze, jump, die, revive, status, to, state, environment } =
        line;
    let verbs = [
        ("request", request),
        ("done", done),
        ("freeze", freeze),
        ("unfreeze", unfreeze),
        ("jump", jump),
        ("die", die),
        ("return", revive),
        ("status", status.map(|_| String::new())),
    ];
    let verbs: Vec<(&str, &str)> =
        verbs.iter().filter_map(|(verb, name)| Some((*verb, name.as_deref()?))).collect();
    let outcome = match (&verbs[..], to.as_deref(), state.as_deref(), environment.as_deref()) {
        (&[("request", action)], to, None, None) => controller.request(action, to).map(drop),
        (&[("done", behavior)], None, state, environment) => controller.done(behavior, state, environment),
        (&[("freeze", behavior)], None, None, None) => controller.freeze(behavior),
        (&[("unfreeze", behavior)], None, None, None) => controller.unfreeze(behavior),
        (&[("jump", behavior)], None, Some(state), None) => controller.jump(behavior, state),
        (&[("die", behavior)], None, None, None) => controller.die(behavior),
        (&[("return", behavior)], None, state, None) => controller.revive(behavior, state),
        (&[("status", _)], None, None, None) => Ok(()),
        _ => return Err("expected one of: request [to], done [state] [environment], freeze, unfreeze, jump with state, die, return [state], status".into()),
    };
    outcome.map_err(|error| error.to_string())?;
    Ok(controller.preferences().since(&before))
}

fn in_json(controller: &Controller, changed: Preferences) -> Value {
    let mut answer = json!({"ok": true, "safe": controller.is_safe()});
    if changed != Preferences::default() {
        let (dropped, reasons): (Vec<_>, Vec<_>) = changed.dropped.into_iter().unzip();
        answer["kept"] = json!(changed.kept);
        answer["dropped"] = json!(dropped);
        answer["reasons"] = json!(reasons);
    }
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
    answer["requests"] =
        controller.requests().map(|(action, to)| json!({"request": action, "to": to})).collect();
    answer
}

fn in_words(controller: &Controller) -> String {
    let warning = if controller.is_safe() {
        ""
    } else {
        "Not safe: from here, some requests cannot be served.\n"
    };
    let text = match controller.offer() {
        Some(offer) if !offer.behaviors.is_empty() => {
            let caveat = if controller.is_complete() {
                ""
            } else {
                " (proven safe; others may be safe too)"
            };
            format!("delegate to: {}{caveat}", offer.behaviors.join(", "))
        }
        Some(offer) if !offer.frozen.is_empty() => format!("wait for: {}", offer.frozen.join(", ")),
        Some(_) => "nobody can take this request safely".into(),
        None => {
            let now = controller.configuration();
            let behaviors = controller
                .behaviors()
                .into_iter()
                .zip(now.behaviors)
                .map(|(behavior, state)| format!(", {behavior} {state}"));
            let states: String = behaviors
                .chain(now.environment.map(|state| format!(", environment {state}")))
                .collect();
            let requests: Vec<String> =
                controller.requests().map(|(action, to)| format!("{action} (to {to})")).collect();
            format!(
                "target {}{states}\nrequests: {}",
                now.target,
                if requests.is_empty() { "none".into() } else { requests.join(", ") }
            )
        }
    };
    format!("{warning}{text}")
}
