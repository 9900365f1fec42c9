//! A picture as Graphviz source.

use super::Picture;
use std::fmt::Write;

/// A quoted string that Graphviz shows as it is. It would resolve `\N` and `&lt;` otherwise.
fn quote(label: &str) -> String {
    let escaped =
        label.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n");
    format!("\"{escaped}\"")
}

impl Picture {
    /// The picture in Graphviz's DOT language.
    pub fn to_dot(&self) -> String {
        let direction = if self.is_wordy() { "TB" } else { "LR" };
        let mut dot = format!(
            "digraph {{\n  rankdir={direction};\n  ranksep=0.3;\n  \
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
            let _ = writeln!(dot, "  {source} -> {target} [label={}{style}];", quote(&label));
        }
        dot + "}\n"
    }

    /// Whether the states have long labels, which make a picture from left to right too wide.
    fn is_wordy(&self) -> bool {
        self.nodes.iter().any(|node| node.label.chars().count() > 6)
    }
}
