//! Writes a problem file.

use super::{Constraint, Problem, System, Transition};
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
        root.insert("target".into(), table(&self.target, json!({})));
        if let Some(environment) = &self.environment {
            root.insert("environment".into(), table(environment, json!({})));
        }
        root.insert("behavior".into(), self.behavior_tables().into());
        let with_forbid = |constraint: &Constraint| {
            let name = &constraint.system.name;
            let head = if name.is_empty() { json!({}) } else { json!({"name": name}) };
            let mut table = table(&constraint.system, head);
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

    /// Copies share one table.
    fn behavior_tables(&self) -> Vec<Value> {
        let (mut tables, mut at) = (Vec::new(), 0);
        let mut all_copies = self.copies.iter().peekable();
        while let Some(behavior) = self.behaviors.get(at) {
            let copies = all_copies.next_if(|copies| copies.first == at);
            let head = match copies {
                Some(copies) => json!({"name": copies.name, "count": copies.count}),
                None => json!({"name": behavior.name}),
            };
            tables.push(table(behavior, head));
            at += copies.map_or(1, |copies| copies.count);
        }
        tables
    }
}

/// Adds the keys of `system` to the `table` that has its name.
fn table(system: &System, mut table: Value) -> Value {
    table["initial"] = json!(system.states[0]);
    if system.finals.is_some() {
        let finals = (0..system.states.len()).filter(|&state| system.is_final(state));
        table["final"] = finals.map(|state| system.states[state].as_str()).collect();
    }
    table["transitions"] = system.transitions.iter().map(|one| row(system, one)).collect();
    table
}

/// A list, unless the transition has a cost or a chance.
fn row(system: &System, transition: &Transition) -> Value {
    // A whole number is written without a point, as a person would.
    let number = |real: f64| if real.fract() == 0.0 { json!(real as u64) } else { json!(real) };
    let entries = [
        ("from", Some(json!(system.state_name(transition.from)))),
        ("action", Some(json!(transition.label))),
        ("to", Some(json!(system.state_name(transition.to)))),
        ("guard", transition.guard_names.as_ref().map(|names| json!(names))),
        ("cost", transition.cost.map(number)),
        ("chance", transition.chance.map(number)),
    ];
    let entries = entries.into_iter().filter_map(|(key, value)| Some((key, value?)));
    match transition.cost.or(transition.chance) {
        Some(_) => entries.collect(),
        None => entries.map(|(_, value)| value).collect(),
    }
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
        Value::Object(entries) => {
            let entries =
                entries.iter().map(|(key, value)| format!("{key} = {}", toml_value(value)));
            format!("{{ {} }}", Vec::from_iter(entries).join(", "))
        }
        text => text.to_string().chars().map(escape).collect(),
    }
}
