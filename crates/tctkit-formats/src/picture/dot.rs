//! A picture as Graphviz source.

use super::Picture;
use std::fmt::Write;

/// A quoted string that Graphviz shows as it is. It would resolve `\N` and `&lt;` otherwise.
fn quote(label: &str) -> String {
    let escaped =
        label.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n");
    format!("\"{escaped}\"")
}

/// The inches between two columns of states, unless loops need more.
const LEAST_GAP: f64 = 0.3;

impl Picture {
    /// The picture in Graphviz's DOT language.
    pub fn to_dot(&self) -> String {
        let is_wordy = self.is_wordy();
        let direction = if is_wordy { "TB" } else { "LR" };
        let gap = if is_wordy { LEAST_GAP } else { self.gap_for_loops() };
        let mut dot = format!(
            "digraph {{\n  rankdir={direction};\n  ranksep={gap:.1};\n  \
             node [shape=circle, fontname=\"Helvetica\", fontsize=12, margin=0.02];\n  \
             edge [fontname=\"Helvetica\", fontsize=12];\n"
        );
        for (number, node) in self.nodes.iter().enumerate() {
            let shape = match (node.label.chars().count() > 6, node.marked) {
                (false, false) => "",
                (false, true) => ", shape=doublecircle",
                (true, false) => ", shape=ellipse",
                (true, true) => ", shape=ellipse, peripheries=2",
            };
            let _ = writeln!(dot, "  {number} [label={}{shape}];", quote(&node.label));
            if let Some(caption) = &node.entry {
                let caption = quote(caption);
                let _ = writeln!(
                    dot,
                    "  start{number} [label={caption}, shape=none, width=0, height=0];"
                );
                let _ = writeln!(dot, "  start{number} -> {number};");
            }
        }
        for (source, target, dashed, label) in self.merged_edges() {
            let style = if dashed { ", style=dashed" } else { "" };
            // Graphviz nests the loops of a state and prints their labels over each other, so a
            // second loop goes to the opposite side.
            let is_second =
                dashed && source == target && self.edges.contains_key(&(source, source, false));
            let side = match (is_second, is_wordy) {
                (false, _) => "",
                (true, false) => ", tailport=s, headport=s",
                (true, true) => ", tailport=w, headport=w",
            };
            let _ = writeln!(dot, "  {source} -> {target} [label={}{style}{side}];", quote(&label));
        }
        dot + "}\n"
    }

    /// From left to right, Graphviz keeps no room for the label of a loop, so those of neighbours collide.
    fn gap_for_loops(&self) -> f64 {
        const CHARACTER_INCHES: f64 = 0.1;
        const STATE_INCHES: f64 = 0.5;
        let loops = self.merged_edges().filter(|(source, target, ..)| source == target);
        let width = |label: String| label.lines().map(|line| line.chars().count()).max();
        let widest = loops.filter_map(|(.., label)| width(label)).max().unwrap_or(0);
        (widest as f64 * CHARACTER_INCHES - STATE_INCHES).max(LEAST_GAP)
    }

    /// Whether the states have long labels, which make a picture from left to right too wide.
    fn is_wordy(&self) -> bool {
        self.nodes.iter().any(|node| node.label.chars().count() > 6)
    }
}
