//! TOML and JSON as one tree whose nodes know where they stand.

use super::{Diagnostic, Mistake};
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// A problem file is six levels deep. Nothing below this depth is looked at.
const MAX_DEPTH: usize = 8;

pub(super) struct Node {
    /// The byte at which it starts.
    pub offset: usize,
    pub value: Value,
}

pub(super) enum Value {
    Text(String),
    Number(f64),
    List(Vec<Node>),
    /// Each key with its offset and value.
    Table(Vec<(String, usize, Node)>),
    Other,
}

pub(super) fn from_toml(text: &str) -> Result<Node, Diagnostic> {
    if let Some(hidden) = tctkit_automata::internal::HiddenLine::find(text, "#") {
        return Err(Mistake::Syntax(hidden.to_string()).at(text, hidden.offset));
    }
    let table = DeTable::parse(text).map_err(|error| {
        Mistake::Syntax(format!(
            "not valid TOML: {}{}",
            error.message(),
            if error.message().contains("boolean") || error.message().contains("float") {
                "; a name needs quotation marks"
            } else {
                ""
            }
        ))
        .at(text, error.span().map_or(0, |span| span.start))
    })?;
    Ok(Node { offset: 0, value: toml_table(table.get_ref(), 0) })
}

fn toml_table(table: &DeTable, depth: usize) -> Value {
    let entries = table.iter().map(|(key, value)| {
        (key.get_ref().to_string(), key.span().start, toml_node(value, depth + 1))
    });
    Value::Table(entries.collect())
}

fn toml_node(node: &Spanned<DeValue>, depth: usize) -> Node {
    let value = match node.get_ref() {
        _ if depth > MAX_DEPTH => Value::Other,
        DeValue::String(text) => Value::Text(text.to_string()),
        DeValue::Integer(whole) => i64::from_str_radix(whole.as_str(), whole.radix())
            .map_or(Value::Other, |whole| Value::Number(whole as f64)),
        DeValue::Float(real) => real.as_str().parse().map_or(Value::Other, Value::Number),
        DeValue::Array(items) => {
            Value::List(items.iter().map(|item| toml_node(item, depth + 1)).collect())
        }
        DeValue::Table(table) => toml_table(table, depth),
        _ => Value::Other,
    };
    Node { offset: node.span().start, value }
}

/// The JSON value that is the subslice `part` of `text`.
pub(super) fn from_json(text: &str, part: &str) -> Result<Node, Diagnostic> {
    json_node(text, serde_json::from_str(part).map_err(Diagnostic::json)?, 0)
}

/// A raw value is a subslice of the text, which is how its place is known.
fn json_node(text: &str, raw: &RawValue, depth: usize) -> Result<Node, Diagnostic> {
    let offset = raw.get().as_ptr() as usize - text.as_ptr() as usize;
    let invalid = |error: serde_json::Error| {
        Mistake::Syntax(format!("not valid JSON: {error}")).at(text, offset)
    };
    let child = |raw| json_node(text, raw, depth + 1);
    let value = match raw.get().as_bytes().first() {
        _ if depth > MAX_DEPTH => Value::Other,
        Some(b'"') => Value::Text(serde_json::from_str(raw.get()).map_err(invalid)?),
        Some(b'-' | b'0'..=b'9') => raw.get().parse().map_or(Value::Other, Value::Number),
        Some(b'[') => {
            let items: Vec<&RawValue> = serde_json::from_str(raw.get()).map_err(invalid)?;
            Value::List(items.into_iter().map(child).collect::<Result<_, _>>()?)
        }
        Some(b'{') => {
            let Entries(entries) = serde_json::from_str(raw.get()).map_err(invalid)?;
            let entries = entries
                .into_iter()
                .map(|(key, raw)| child(raw).map(|node| (key, node.offset, node)));
            Value::Table(entries.collect::<Result<_, _>>()?)
        }
        _ => Value::Other,
    };
    Ok(Node { offset, value })
}

/// The entries of a JSON object, with repeated keys kept so that they can be refused.
struct Entries<'a>(Vec<(String, &'a RawValue)>);

impl<'de> Deserialize<'de> for Entries<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Entries<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

/// A mistake and the byte at which it stands.
pub(super) type Located = (usize, Mistake);

impl Node {
    pub fn text(&self) -> Result<&str, Located> {
        match &self.value {
            Value::Text(text) => Ok(text),
            _ => Err((self.offset, Mistake::Expected("a name in quotation marks"))),
        }
    }

    /// The number here, if it `is_valid`. The mistake says `what` was expected.
    pub fn number(&self, what: &'static str, is_valid: fn(f64) -> bool) -> Result<f64, Located> {
        match self.value {
            Value::Number(number) if is_valid(number) => Ok(number),
            _ => Err((self.offset, Mistake::Expected(what))),
        }
    }

    pub fn list(&self, what: &'static str) -> Result<&[Node], Located> {
        match &self.value {
            Value::List(items) => Ok(items),
            _ => Err((self.offset, Mistake::Expected(what))),
        }
    }

    /// The values of `keys`, in any letter case. Any other key is a mistake.
    pub fn fields<const N: usize>(
        &self,
        keys: [&'static str; N],
    ) -> Result<[Option<&Node>; N], Located> {
        let Value::Table(entries) = &self.value else {
            return Err((self.offset, Mistake::Expected("a table of keys and values")));
        };
        let mut found = [None; N];
        for (key, offset, node) in entries {
            let at = keys.iter().position(|known| known.eq_ignore_ascii_case(key));
            let at = at.ok_or_else(|| (*offset, Mistake::unknown("key", key, keys)))?;
            if found[at].replace(node).is_some() {
                return Err((*offset, Mistake::Duplicate { what: "key", name: key.clone() }));
            }
        }
        Ok(found)
    }

    /// The `field` of this table that has the required `key`.
    pub fn require<'a>(
        &self,
        key: &'static str,
        field: Option<&'a Node>,
    ) -> Result<&'a Node, Located> {
        field.ok_or((self.offset, Mistake::Missing(key)))
    }
}
