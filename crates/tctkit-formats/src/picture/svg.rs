//! A picture as SVG.
//!
//! States lie in rows by their distance from an initial state. Between those rows lie the labels,
//! and every edge passes through a box of its own in each row, which steers it round the states.

use super::Picture;
use super::blocks::{Block, document, packed};
use super::layers::Layers;
use quick_xml::escape::escape;
use std::collections::VecDeque;
use std::fmt::Write;

type Point = (f64, f64);

const FONT: f64 = 14.0;
const LINE: f64 = FONT * 1.15;
/// How far a loop stands off from its state.
const LOOP: f64 = 30.0;
const MARGIN: f64 = 12.0;

/// The width and height of `text`, generously estimated.
fn extent(text: &str) -> Point {
    let width =
        |line: &str| line.chars().map(|c| if c < '\u{2e80}' { 0.6 } else { 1.0 }).sum::<f64>();
    (text.lines().map(width).fold(0.0, f64::max) * FONT, text.lines().count() as f64 * LINE)
}

/// A curve through items, from the first to the last, and its label beside one of them.
struct Route {
    items: Vec<usize>,
    label: (usize, String),
    dashed: bool,
    /// The key of each line of the label, if they have any.
    keys: Vec<usize>,
}

impl Picture {
    /// The picture as SVG. It needs no other program.
    pub fn to_svg(&self) -> String {
        if self.breaks.is_empty() {
            return document(&self.draw());
        }
        document(&packed(self.parts().map(|part| part.draw()).collect()))
    }

    fn keys(&self, edge: (usize, usize, bool)) -> Vec<usize> {
        let labels = self.edges[&edge].iter();
        labels.flat_map(|label| label.text.lines().filter_map(|_| label.key)).collect()
    }

    fn draw(&self) -> Block {
        let (rows, mut layers, mut routes) = (self.rows(), Layers::default(), Vec::new());
        let radii: Vec<Point> = self
            .nodes
            .iter()
            .map(|node| extent(&node.label))
            .map(|(w, h)| ((w * 0.62 + 7.0).max(19.0), (h * 0.7 + 5.0).max(19.0)))
            .collect();
        // State i is item i. Its solid loop is on its right, and its dashed loop on its left.
        for (state, &(rx, ry)) in radii.iter().enumerate() {
            let loops = [true, false].map(|dashed| {
                self.edges
                    .get(&(state, state, dashed))
                    .map(|labels| extent(&super::graph::merge(labels)))
            });
            let height = loops.iter().flatten().map(|size| size.1).fold(2.0 * ry, f64::max);
            layers.add(
                rows[state],
                loops.map(|size| rx + size.map_or(0.0, |size| LOOP + size.0)),
                height,
            );
        }
        let mut add_route = |from: Option<usize>, to: usize, text: String, dashed| {
            let between: Vec<usize> = match from.map(|from| rows[from]) {
                None => vec![rows[to] - 1],
                Some(row) if row == rows[to] => vec![row + 1],
                Some(row) if row < rows[to] => (row + 1..rows[to]).collect(),
                Some(row) => (rows[to] + 1..row).rev().collect(),
            };
            let (size, labelled) = (extent(&text), between[between.len() / 4 * 2]);
            let bend = |row| {
                if row == labelled {
                    layers.add(row, [0.0, size.0 + 4.0], size.1.max(LINE))
                } else {
                    layers.add(row, [0.0; 2], 0.0)
                }
            };
            let bends: Vec<usize> = between.iter().copied().map(bend).collect();
            let items: Vec<usize> =
                from.into_iter().chain(bends.iter().copied()).chain([to]).collect();
            items.windows(2).for_each(|pair| layers.link(pair[0], pair[1]));
            let keys = from.map(|from| self.keys((from, to, dashed))).unwrap_or_default();
            routes.push(Route { items, label: (bends[between.len() / 4 * 2], text), dashed, keys });
        };
        for (state, node) in self.nodes.iter().enumerate() {
            node.entry.iter().for_each(|caption| add_route(None, state, caption.clone(), false));
        }
        let (loops, edges): (Vec<_>, Vec<_>) =
            self.merged_edges().partition(|edge| edge.0 == edge.1);
        edges
            .into_iter()
            .for_each(|(from, to, dashed, text)| add_route(Some(from), to, text, dashed));
        layers.arrange();

        let (mut canvas, at) =
            (Canvas::default(), |item: usize| (layers.items[item].x, layers.items[item].y));
        for (state, node) in self.nodes.iter().enumerate() {
            canvas.ellipse(at(state), radii[state]);
            if node.marked {
                canvas.ellipse(at(state), (radii[state].0 - 4.0, radii[state].1 - 4.0));
            }
            canvas.text(at(state), "middle", &node.label, &[]);
        }
        for (state, _, dashed, text) in loops {
            let (side, (x, y), rx) = (if dashed { -1.0 } else { 1.0 }, at(state), radii[state].0);
            let [out, back] = [-24.0, 24.0].map(|dy| (x + side * (rx + LOOP + 4.0), y + dy));
            let keys = self.keys((state, state, dashed));
            canvas.arrow(
                &[rim(at(state), radii[state], out), out, back, rim(at(state), radii[state], back)],
                dashed,
                &keys,
            );
            canvas.text(
                (x + side * (rx + LOOP), y),
                if dashed { "end" } else { "start" },
                &text,
                &keys,
            );
        }
        for Route { items, label: (item, text), dashed, keys } in routes {
            let mut points: Vec<Point> = items.iter().map(|&item| at(item)).collect();
            for (end, next) in [(0, 1), (items.len() - 1, items.len() - 2)] {
                points[end] = radii
                    .get(items[end])
                    .map_or(points[end], |&radii| rim(points[end], radii, at(items[next])));
            }
            canvas.arrow(&smooth(&points), dashed, &keys);
            canvas.text((at(item).0 + 4.0, at(item).1), "start", &text, &keys);
        }
        canvas.finish(&layers)
    }

    /// For each state its row: 1 for an initial state, and two more for each step from there.
    fn rows(&self) -> Vec<usize> {
        let mut rows = vec![0; self.nodes.len()];
        let initial = (0..rows.len()).filter(|&state| self.nodes[state].entry.is_some());
        for start in initial.chain(0..rows.len()) {
            let mut queue = VecDeque::from([(start, 1)]);
            while let Some((state, row)) = queue.pop_front() {
                if rows[state] == 0 {
                    rows[state] = row;
                    queue.extend(
                        self.edges
                            .range((state, 0, false)..(state + 1, 0, false))
                            .map(|(edge, _)| (edge.1, row + 2)),
                    );
                }
            }
        }
        rows
    }
}

/// Where the ray from the centre of an ellipse `towards` another point leaves the ellipse.
fn rim(centre: Point, radii: Point, towards: Point) -> Point {
    let (dx, dy) = (towards.0 - centre.0, towards.1 - centre.1);
    let scale = (dx / radii.0).hypot(dy / radii.1);
    (centre.0 + dx / scale, centre.1 + dy / scale)
}

/// The control points of cubic curves through `points`. Bends are rounded off close to their
/// points, so the curve stays near the straight lines.
fn smooth(points: &[Point]) -> Vec<Point> {
    let mut path = vec![points[0]];
    for at in 1..points.len() {
        let (before, from, to, after) = (
            points[at.saturating_sub(2)],
            points[at - 1],
            points[at],
            points[(at + 1).min(points.len() - 1)],
        );
        let reach = ((to.0 - from.0).hypot(to.1 - from.1) / 3.0).min(24.0);
        let along = |start: Point, tail: Point, head: Point| {
            let length = (head.0 - tail.0).hypot(head.1 - tail.1).max(1.0);
            (
                start.0 + (head.0 - tail.0) * reach / length,
                start.1 + (head.1 - tail.1) * reach / length,
            )
        };
        path.extend([along(from, before, to), along(to, after, from), to]);
    }
    path
}

#[derive(Default)]
struct Canvas {
    shapes: String,
    /// Drawn last, over a white halo, so that no line crosses a label out.
    labels: String,
}

impl Canvas {
    fn ellipse(&mut self, (x, y): Point, (rx, ry): Point) {
        let _ = writeln!(
            self.shapes,
            r#"<ellipse cx="{x:.1}" cy="{y:.1}" rx="{rx:.1}" ry="{ry:.1}"/>"#
        );
    }

    fn text(&mut self, (x, middle): Point, anchor: &str, text: &str, keys: &[usize]) {
        for (row, line) in text.lines().enumerate() {
            let y = middle - extent(text).1 / 2.0 + FONT * 0.92 + LINE * row as f64;
            let _ = writeln!(
                self.labels,
                r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}"{}>{}</text>"#,
                tagged(keys.get(row..=row).unwrap_or_default()),
                escape(line)
            );
        }
    }

    fn arrow(&mut self, path: &[Point], dashed: bool, keys: &[usize]) {
        let points: Vec<String> = path.iter().map(|(x, y)| format!("{x:.1} {y:.1}")).collect();
        let dash = if dashed { r#" stroke-dasharray="5 4""# } else { "" };
        let (start, curve) = (&points[0], points[1..].join(" "));
        let _ = writeln!(
            self.shapes,
            r#"<path d="M{start}C{curve}" marker-end="url(#head)"{dash}{}/>"#,
            tagged(keys)
        );
    }

    fn finish(self, layers: &Layers) -> Block {
        let items = || layers.items.iter();
        let x = items().map(|item| item.x - item.left).reduce(f64::min).unwrap_or(0.0) - MARGIN;
        let width =
            items().map(|item| item.x + item.right).reduce(f64::max).unwrap_or(0.0) + MARGIN - x;
        let height = items().map(|item| item.y + item.height / 2.0).fold(0.0, f64::max) + MARGIN;
        let Canvas { shapes, labels } = self;
        let content = format!(
            r#"<g fill="none" stroke="black">
{shapes}</g>
<g font-family="Helvetica, Arial, sans-serif" font-size="{FONT}" stroke="white" stroke-width="3" stroke-linejoin="round" paint-order="stroke">
{labels}</g>
"#
        );
        Block { content, x, width, height }
    }
}

/// The attribute with the `keys` of some edges, if there are any.
fn tagged(keys: &[usize]) -> String {
    let keys = Vec::from_iter(keys.iter().map(usize::to_string));
    if keys.is_empty() { String::new() } else { format!(r#" data-edges="{}""#, keys.join(" ")) }
}
