//! Finished parts of an SVG picture, and how several are packed into rows.

/// The width that a packed picture aims for, as a multiple of its height.
const ASPECT: f64 = 1.5;
/// The room between two parts.
const GAP: f64 = 24.0;

/// Some elements of SVG, which lie in a box whose top is at 0.
pub(super) struct Block {
    pub content: String,
    /// The left side of the box.
    pub x: f64,
    pub width: f64,
    pub height: f64,
}

/// The `blocks` in their order, from left to right and then in further rows.
pub(super) fn packed(blocks: Vec<Block>) -> Block {
    let area: f64 = blocks.iter().map(|block| (block.width + GAP) * (block.height + GAP)).sum();
    let room = (area * ASPECT).sqrt();
    let mut whole = Block { content: String::new(), x: 0.0, width: 0.0, height: 0.0 };
    let (mut left, mut top) = (0.0, 0.0);
    for Block { content, x, width, height } in blocks {
        if left > 0.0 && left + width / 2.0 > room {
            (left, top) = (0.0, whole.height + GAP);
        }
        whole.content +=
            &format!("<g transform=\"translate({:.0} {top:.0})\">\n{content}</g>\n", left - x);
        (whole.width, whole.height) =
            (whole.width.max(left + width), whole.height.max(top + height));
        left += width + GAP;
    }
    whole
}

pub(super) fn document(Block { content, x, width, height }: &Block) -> String {
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="{x:.0} 0 {width:.0} {height:.0}">
<marker id="head" markerWidth="10" markerHeight="8" refX="10" refY="4" orient="auto"><path d="M0 0L10 4L0 8z"/></marker>
<rect x="{x:.0}" width="{width:.0}" height="{height:.0}" fill="white"/>
{content}</svg>
"#
    )
}
