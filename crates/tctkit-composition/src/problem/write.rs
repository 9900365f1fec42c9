//! Writes a problem file.

use super::{Constraint, Problem, System};
use serde_json::{Map, Value, json};
use std::fmt::Write;

impl Problem {
    /// The problem as a TOML file, which [`Problem::parse`] reads back.
    pub fn to_toml(&self) -> String {
        let mut text = String::new();
        for (key, value) in self.to_value() {
            match value {
                Value::Array(tables) => tables
                    .iter()
                    .for_each(|table| toml_table(&mut text, &format!("[[{key}]]"), table)),
                table => toml_table(&mut text, &format!("[{key}]"), &table),
            }
        }
        text
    }

    /// The problem as a JSON file, which [`Problem::parse`] reads back.
    pub fn to_json(&self) -> String {
        format!("{:#}\n", Value::Object(self.to_value()))
    }

    pub(crate) fn to_value(&self) -> Map<String, Value> {
        let mut root = Map::new();
        root.insert("target".into(), table(&self.target, false));
        if let Some(environment) = &self.environment {
            root.insert("environment".into(), table(environment, false));
        }
        root.insert(
            "behavior".into(),
            self.behaviors.iter().map(|behavior| table(behavior, true)).collect(),
        );
        let with_forbid = |constraint: &Constraint| {
            let mut table = table(&constraint.system, !constraint.system.name.is_empty());
            table["forbid"] = constraint.forbid.iter().map(|(_, text)| text.as_str()).collect();
            table
        };
        for (key, list) in [("constraint", &self.constraints), ("preference", &self.preferences)] {
            if !list.is_empty() {
                root.insert(key.into(), list.iter().map(with_forbid).collect());
            }
        }
        root
    }
}

fn table(system: &System, named: bool) -> Value {
    let mut table = if named { json!({"name": system.name}) } else { json!({}) };
    table["initial"] = json!(system.states[0]);
    if system.finals.is_some() {
        let finals = (0..system.states.len()).filter(|&state| system.is_final(state));
        table["final"] = finals.map(|state| system.states[state].as_str()).collect();
    }
    let transitions = system.transitions().map(|(from, action, to, guard)| match guard {
        Some(guard) => json!([system.states[from], action, system.states[to], guard]),
        None => json!([system.states[from], action, system.states[to]]),
    });
    table["transitions"] = transitions.collect();
    table
}

fn toml_table(text: &mut String, header: &str, table: &Value) {
    let _ = writeln!(text, "{}{header}", if text.is_empty() { "" } else { "\n" });
    for (key, value) in table.as_object().into_iter().flatten() {
        let _ = match value {
            Value::Array(rows) if key == "transitions" && !rows.is_empty() => {
                let rows: String =
                    rows.iter().map(|row| format!("  {},\n", toml_value(row))).collect();
                writeln!(text, "{key} = [\n{rows}]")
            }
            _ => writeln!(text, "{key} = {}", toml_value(value)),
        };
    }
}

/// JSON's strings are TOML's too, once DEL is escaped.
fn toml_value(value: &Value) -> String {
    let escape = |c: char| match c {
        '\u{7f}' => "\\u007f".into(),
        _ => c.to_string(),
    };
    match value {
        Value::Array(items) => {
            format!("[{}]", items.iter().map(toml_value).collect::<Vec<_>>().join(", "))
        }
        text => text.to_string().chars().map(escape).collect(),
    }
}
