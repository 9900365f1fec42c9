//! A labelled graph to be drawn.

use crate::silent::InText;
use std::collections::BTreeMap;
use tctkit_automata::{Automaton, EventNames};

/// A labelled graph to be drawn. Labels are plain text, and may have several lines.
///
/// Only small graphs make readable pictures, so callers should limit the size.
#[derive(Clone, Debug, Default)]
pub struct Picture {
    pub(super) nodes: Vec<Node>,
    /// The labels of the parallel edges from a node to a node, solid or dashed.
    pub(super) edges: BTreeMap<(usize, usize, bool), Vec<Label>>,
    /// The first node of each part but the first. No edge joins two parts, and each is laid out by itself.
    pub(super) breaks: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Label {
    pub(super) text: String,
    /// A number by which a script can find the edge in the SVG.
    pub(super) key: Option<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) label: String,
    pub(super) marked: bool,
    /// For an initial state, the caption of its arrow.
    pub(super) entry: Option<String>,
}

impl Picture {
    /// A picture with nothing in it.
    pub fn new() -> Picture {
        Picture::default()
    }

    /// The picture of `automaton`: uncontrollable events are dashed, and a vocal state shows its
    /// output after a slash.
    pub fn of(automaton: &Automaton, names: &EventNames) -> Picture {
        let mut picture = Picture::new();
        for state in automaton.states() {
            let name = automaton.state_names().and_then(|names| names.get(state));
            let mut label = name.map_or_else(|| state.to_string(), str::to_owned);
            label.extend(automaton.output(state).map(|output| format!("/{output}")));
            picture.add_state(
                &label,
                automaton.is_marked(state),
                (state.index() == 0).then_some(""),
            );
        }
        for (source, event, target) in automaton.transitions() {
            let label = names.name(event).map_or_else(|| InText(event).to_string(), str::to_owned);
            picture.add_edge(source.index(), &label, target.index(), !event.is_controllable());
        }
        picture
    }

    /// Adds a state and returns its number. A marked one gets a double circle, and one with an
    /// `entry` an arrow from nowhere with that caption.
    pub fn add_state(&mut self, label: &str, marked: bool, entry: Option<&str>) -> usize {
        self.nodes.push(Node { label: drawable(label), marked, entry: entry.map(drawable) });
        self.nodes.len() - 1
    }

    /// Adds an edge, merging it with a parallel one of the same style.
    ///
    /// # Panics
    ///
    /// If `source` or `target` has not been added.
    pub fn add_edge(&mut self, source: usize, label: &str, target: usize, dashed: bool) {
        self.add_keyed_edge([source, target], label, dashed, None);
    }

    pub(super) fn add_keyed_edge(
        &mut self,
        [source, target]: [usize; 2],
        label: &str,
        dashed: bool,
        key: Option<usize>,
    ) {
        assert!(source.max(target) < self.nodes.len(), "an edge joins states that were added");
        let label = Label { text: drawable(label), key };
        self.edges.entry((source, target, dashed)).or_default().push(label);
    }

    /// Each part as a picture of its own.
    pub(super) fn parts(&self) -> impl Iterator<Item = Picture> + '_ {
        let ends = self.breaks.iter().copied().chain([self.nodes.len()]);
        [0].into_iter().chain(self.breaks.iter().copied()).zip(ends).map(|(first, end)| {
            let edges = self.edges.range((first, 0, false)..(end, 0, false));
            let edges = edges.map(|(&(source, target, dashed), own)| {
                ((source - first, target - first, dashed), own.clone())
            });
            Picture {
                nodes: self.nodes[first..end].to_vec(),
                edges: edges.collect(),
                breaks: Vec::new(),
            }
        })
    }

    /// The merged edges: source, target, whether dashed, and label.
    pub(super) fn merged_edges(&self) -> impl Iterator<Item = (usize, usize, bool, String)> + '_ {
        self.edges
            .iter()
            .map(|(&(source, target, dashed), labels)| (source, target, dashed, merge(labels)))
    }
}

/// Joins labels with commas, on lines of a readable length. Those that have keys or several lines each start
/// a line of their own.
pub(super) fn merge(labels: &[Label]) -> String {
    const WIDTH: usize = 24;
    if labels.iter().any(|label| label.key.is_some() || label.text.contains('\n')) {
        return Vec::from_iter(labels.iter().map(|label| &*label.text)).join("\n");
    }
    let mut text = labels[0].text.clone();
    for Label { text: label, .. } in &labels[1..] {
        let line = text.rsplit('\n').next().unwrap_or_default();
        text.push_str(if line.len() + label.len() > WIDTH { ",\n" } else { ", " });
        text.push_str(label);
    }
    text
}

/// `label` with a visible escape for each character that XML cannot hold.
fn drawable(label: &str) -> String {
    let escape = |c: char| match c {
        '\u{fffe}' | '\u{ffff}' => c.escape_default().to_string(),
        _ if c.is_control() && c != '\n' => c.escape_default().to_string(),
        _ => c.to_string(),
    };
    label.chars().map(escape).collect()
}
