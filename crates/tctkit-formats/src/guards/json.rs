//! A guards file as JSON.

use super::file::{Component, GuardsFile};
use crate::json::GUARDS;
use crate::{Cause, Place, ReadError, decode_text, json};
use indexmap::IndexSet;
use serde::{Deserialize, Serialize};
use std::io::{self, BufWriter, Write};
use std::sync::Arc;
use tctkit_automata::{Comparison, EventNames, Guard, GuardNode, Guards, Summand};
use tctkit_models::internal::Domain;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "format")]
    _format: String,
    version: u64,
    #[serde(default)]
    empty: bool,
    components: Vec<String>,
    state_names: Option<Vec<Option<Vec<String>>>>,
    ranges: Option<Vec<Option<[i64; 2]>>>,
    sums: Option<Vec<Vec<Term>>>,
    initial: Option<Next>,
    guards: Vec<Entry>,
    nodes: Vec<Node>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    event: u16,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    guard: Next,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Term {
    component: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    state: Option<u32>,
    factor: i64,
}

/// It has either a component, or a sum and its bound.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Node {
    #[serde(skip_serializing_if = "Option::is_none")]
    component: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sum: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    at_most: Option<i64>,
    next: Vec<Next>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(untagged, expecting = "true, false or a position in `nodes`")]
enum Next {
    Constant(bool),
    Node(usize),
}

impl From<Next> for Guard {
    fn from(next: Next) -> Guard {
        match next {
            Next::Constant(answer) => Guard::Constant(answer),
            Next::Node(at) => Guard::Node(at),
        }
    }
}

impl From<Guard> for Next {
    fn from(guard: Guard) -> Next {
        match guard {
            Guard::Constant(answer) => Next::Constant(answer),
            Guard::Node(at) => Next::Node(at),
        }
    }
}

impl GuardsFile {
    /// Reads a guards file. Any other file is [`Cause::Unrecognized`].
    ///
    /// # Errors
    ///
    /// The bytes are no guards file, or a broken one.
    pub fn read(bytes: &[u8]) -> Result<GuardsFile, ReadError> {
        let text = decode_text(bytes)?;
        let file = checked(json::parse(&text.content, &[GUARDS])?);
        let file = file.map_err(|cause| cause.at(Place::File))?;
        Ok(GuardsFile { notes: Vec::from_iter(text.guess_note()), ..file })
    }

    /// Writes it, with one guard or node on each line.
    ///
    /// # Errors
    ///
    /// Writing to the stream failed.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        write!(out, "{{\n  \"format\": \"{GUARDS}\",\n  \"version\": {},", self.version())?;
        if self.is_empty {
            write!(out, "\n  \"empty\": true,")?;
        }
        let names: Vec<&str> = self.components.iter().map(|component| &*component.name).collect();
        write!(out, "\n  \"components\": {}", serde_json::json!(names))?;
        if self.components.iter().any(|component| component.state_names.is_some()) {
            let lists = self.components.iter().map(|component| component.state_names.as_ref());
            write_list(
                &mut out,
                "state_names",
                lists.map(|names| Some(names?.iter().collect::<Vec<_>>())),
            )?;
        }

        let sums = IndexSet::<_>::from_iter(self.guards.comparisons().iter().map(|one| &one.sum));
        if self.version() > 1 {
            write_list(&mut out, "ranges", self.components.iter().map(|one| one.range))?;
            let term =
                |&Summand { component, state, factor, .. }| Term { component, state, factor };
            write_list(
                &mut out,
                "sums",
                sums.iter().map(|sum| Vec::from_iter(sum.iter().map(term))),
            )?;
        }
        // A reader that does not know this key refuses the file, as it must.
        if self.guards.initial() != Guard::Constant(true) {
            write!(
                out,
                ",\n  \"initial\": {}",
                serde_json::json!(Next::from(self.guards.initial()))
            )?;
        }
        let entries = self.guards.guards().iter().map(|&(event, guard)| Entry {
            event: event.label() as u16,
            name: self.event_names.name(event).map(String::from),
            guard: guard.into(),
        });
        write_list(&mut out, "guards", entries)?;
        let nodes = self.guards.nodes().iter().map(|node| {
            let comparison = self.guards.comparison(node.component);
            Node {
                component: comparison.is_none().then_some(node.component),
                sum: comparison.and_then(|one| sums.get_index_of(&one.sum)),
                at_most: comparison.map(|one| one.at_most),
                next: node.next.iter().map(|&guard| guard.into()).collect(),
            }
        });
        write_list(&mut out, "nodes", nodes)?;
        writeln!(out, "\n}}")?;
        out.flush()
    }
}

fn write_list(
    out: &mut impl Write,
    key: &str,
    items: impl Iterator<Item: Serialize>,
) -> io::Result<()> {
    write!(out, ",\n  \"{key}\": [")?;
    let mut separator = "";
    for item in items {
        write!(out, "{}\n    ", std::mem::replace(&mut separator, ","))?;
        serde_json::to_writer(&mut *out, &item)?;
    }
    write!(out, "{}]", if separator.is_empty() { "" } else { "\n  " })
}

fn checked(mut file: File) -> Result<GuardsFile, Cause> {
    if file.version < 2 && (file.ranges.is_some() || file.sums.is_some()) {
        return Err(Cause::expected("`\"version\": 2` in a file with `ranges` or `sums`"));
    }
    let components = components(&mut file)?;
    let sums = file.sums.unwrap_or_default().into_iter().map(|terms| sum(terms, &components));
    let sums = sums.collect::<Result<Vec<_>, _>>()?;
    let (nodes, comparisons) = nodes(file.nodes, &components, &sums)?;
    let mut event_names = EventNames::new();
    for entry in &file.guards {
        if let Some(name) = &entry.name {
            event_names.insert(entry.event.into(), name)?;
        }
    }
    let guards = file.guards.iter().map(|entry| (entry.event.into(), entry.guard.into()));
    let initial = file.initial.map_or(Guard::Constant(true), Guard::from);
    let guards = Guards::new(guards.collect(), nodes)?.starting_where(initial)?;
    let guards = guards.with_comparisons(comparisons)?;
    Ok(GuardsFile { components, guards, event_names, is_empty: file.empty, notes: Vec::new() })
}

fn components(file: &mut File) -> Result<Vec<Component>, Cause> {
    let count = file.components.len();
    let lists = file.state_names.take().unwrap_or_else(|| vec![None; count]);
    let ranges = file.ranges.take().unwrap_or_else(|| vec![None; count]);
    if lists.len() != count {
        return Err(Cause::expected("one entry of `state_names` for each component"));
    }
    if ranges.len() != count || ranges.iter().flatten().any(|[least, greatest]| least > greatest) {
        return Err(Cause::expected("null or `[least, greatest]` in `ranges` for each component"));
    }
    let component = |((name, states), range): ((String, Option<Vec<String>>), Option<_>)| {
        let range = range.or_else(|| wide_range(states.as_ref()?));
        Component { name, state_names: states.map(|names| names.into_iter().collect()), range }
    };
    Ok(file.components.drain(..).zip(lists).zip(ranges).map(component).collect())
}

/// The range of a wide integer, which version 1 tells only by the names of its values.
fn wide_range(names: &[String]) -> Option<[i64; 2]> {
    let least: i64 = names.first()?.parse().ok()?;
    let greatest = least.checked_add(names.len() as i64 - 1)?;
    let is_wide = names.len() > Domain::NARROW;
    let counts_up =
        || (least..=greatest).zip(names).all(|(value, name)| *name == value.to_string());
    (is_wide && counts_up()).then_some([least, greatest])
}

fn sum(terms: Vec<Term>, components: &[Component]) -> Result<Arc<[Summand]>, Cause> {
    let summand = |Term { component, state, factor }| {
        let size = components.get(component).map(Component::size);
        match (size, state) {
            (None, _) => Err(format!("a sum has component {component} of {}", components.len())),
            (Some(Some(size)), Some(state)) if state as usize >= size => {
                Err(format!("a sum has state {state} of a component with {size}"))
            }
            _ => Ok(Summand::new(component, state, factor)),
        }
    };
    terms.into_iter().map(summand).collect::<Result<_, _>>().map_err(Cause::Inconsistent)
}

fn nodes(
    stored: Vec<Node>,
    components: &[Component],
    sums: &[Arc<[Summand]>],
) -> Result<(Vec<GuardNode>, Vec<Comparison>), Cause> {
    let mut sizes = Vec::from_iter(components.iter().map(Component::size));
    let (mut nodes, mut comparisons) = (Vec::new(), IndexSet::new());
    for (at, Node { component, sum, at_most, next }) in stored.into_iter().enumerate() {
        let fault = |fault: String| Cause::Inconsistent(format!("node {at} {fault}"));
        let next = Vec::from_iter(next.into_iter().map(Guard::from));
        nodes.push(match (component, sum, at_most, &next[..]) {
            (Some(component), None, None, _) => {
                let absent =
                    || fault(format!("tests component {component} of {}", components.len()));
                let size = *sizes.get_mut(component).ok_or_else(absent)?.get_or_insert(next.len());
                if size != next.len() {
                    return Err(fault(format!(
                        "has {} members of `next` for {size} states",
                        next.len()
                    )));
                }
                GuardNode { component, next }
            }
            (None, Some(sum), Some(at_most), &[no, yes]) => {
                let own = sums
                    .get(sum)
                    .ok_or_else(|| fault(format!("tests sum {sum} of {}", sums.len())))?;
                let comparison = Comparison::new(Arc::clone(own), at_most);
                GuardNode::comparing(comparisons.insert_full(comparison).0, [no, yes])
            }
            _ => {
                return Err(fault(
                    "needs `component`, or `sum`, `at_most` and two members of `next`".into(),
                ));
            }
        });
    }
    Ok((nodes, Vec::from_iter(comparisons)))
}
