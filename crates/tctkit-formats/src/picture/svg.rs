//! A picture as SVG, laid out by `layout-rs` and drawn here.

use super::Picture;
use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::{LineStyleKind, StyleAttr};
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use quick_xml::escape::escape;
use std::fmt::Write;

const FONT: f64 = 14.0;
/// The layout takes a character to be a square of the font's size. This size gives true widths.
const LAYOUT_FONT: usize = 9;

fn extent(text: &str) -> Point {
    let columns = text.lines().map(|line| line.chars().count()).max().unwrap_or(0);
    Point::new(columns as f64 * FONT * 0.6, text.lines().count() as f64 * FONT * 1.15)
}

impl Picture {
    /// The picture as SVG. It needs no other program.
    pub fn to_svg(&self) -> String {
        let orientation = Orientation::TopToBottom;
        let look = StyleAttr { font_size: LAYOUT_FONT, ..StyleAttr::simple() };
        let arrow = |text: String, line_style| Arrow {
            text,
            line_style,
            look: look.clone(),
            ..Arrow::default()
        };
        let mut graph = VisualGraph::new(orientation);
        let mut handles = Vec::new();
        for node in &self.nodes {
            let shape =
                if node.marked { ShapeKind::new_double_circle } else { ShapeKind::new_circle };
            let text = extent(&node.label);
            let size = Point::new((text.x * 1.3 + 12.0).max(40.0), (text.y * 1.4 + 12.0).max(40.0));
            let handle = graph.add_node(Element::create(
                shape(&node.label),
                look.clone(),
                orientation,
                size,
            ));
            handles.push(handle);
            if let Some(caption) = &node.entry {
                let size = extent(caption).add(Point::splat(4.0));
                let start =
                    Element::create(ShapeKind::new_box(caption), look.clone(), orientation, size);
                let start = graph.add_node(start);
                graph.add_edge(arrow(String::new(), LineStyleKind::Normal), start, handle);
            }
        }
        for (source, target, dashed, label) in self.merged_edges() {
            let style = if dashed { LineStyleKind::Dashed } else { LineStyleKind::Normal };
            graph.add_edge(arrow(label, style), handles[source], handles[target]);
        }
        let mut canvas = Canvas {
            shapes: String::new(),
            labels: String::new(),
            min: Point::zero(),
            max: Point::zero(),
        };
        if !self.nodes.is_empty() {
            graph.do_it(false, false, false, &mut canvas);
        }
        canvas.finish()
    }
}

struct Canvas {
    shapes: String,
    /// Drawn last, over a white halo, so that no line crosses a label out.
    labels: String,
    min: Point,
    max: Point,
}

impl Canvas {
    fn cover(&mut self, centre: Point, size: Point) {
        self.min = Point::new(
            self.min.x.min(centre.x - size.x / 2.0),
            self.min.y.min(centre.y - size.y / 2.0),
        );
        self.max = Point::new(
            self.max.x.max(centre.x + size.x / 2.0),
            self.max.y.max(centre.y + size.y / 2.0),
        );
    }

    fn finish(self) -> String {
        let Point { x, y } = self.min.sub(Point::splat(10.0));
        let Point { x: width, y: height } = self.max.sub(self.min).add(Point::splat(20.0));
        format!(
            r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="{x:.0} {y:.0} {width:.0} {height:.0}">
<marker id="head" markerWidth="10" markerHeight="8" refX="10" refY="4" orient="auto"><path d="M0 0L10 4L0 8z"/></marker>
<rect x="{x:.0}" y="{y:.0}" width="{width:.0}" height="{height:.0}" fill="white"/>
<g fill="none" stroke="black">
{}</g>
<g font-family="Helvetica, Arial, sans-serif" font-size="{FONT}" text-anchor="middle" stroke="white" stroke-width="4" stroke-linejoin="round" paint-order="stroke">
{}</g>
</svg>
"#,
            self.shapes, self.labels
        )
    }
}

impl RenderBackend for Canvas {
    /// The only boxes are the tails of entry arrows, which are invisible.
    fn draw_rect(
        &mut self,
        _: Point,
        _: Point,
        _: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
    }

    /// Lines are drawn only inside record shapes, of which there are none.
    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, centre: Point, size: Point, _: &StyleAttr, _: Option<String>) {
        self.cover(centre, size);
        let (Point { x, y }, rx, ry) = (centre, size.x / 2.0, size.y / 2.0);
        let _ = writeln!(
            self.shapes,
            r#"<ellipse cx="{x:.1}" cy="{y:.1}" rx="{rx:.1}" ry="{ry:.1}"/>"#
        );
    }

    fn draw_text(&mut self, centre: Point, text: &str, _: &StyleAttr) {
        let size = extent(text);
        self.cover(centre, size);
        for (row, line) in text.lines().enumerate() {
            let (x, y) = (centre.x, centre.y - size.y / 2.0 + FONT * (0.9 + 1.15 * row as f64));
            let _ = writeln!(self.labels, r#"<text x="{x:.1}" y="{y:.1}">{}</text>"#, escape(line));
        }
    }

    /// `path` holds the start and its control point, then each further point after its control point.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        dashed: bool,
        head: (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        let mut points = vec![path[0].0, path[0].1];
        for &(control, point) in &path[1..] {
            points.extend([control, point, point.add(point.sub(control))]);
        }
        points.pop();
        // An edge that the layout turned around has its head at the start.
        if head.0 {
            points.reverse();
        }
        points.iter().for_each(|&point| self.cover(point, Point::zero()));
        let points: Vec<String> =
            points.iter().map(|point| format!("{:.1} {:.1}", point.x, point.y)).collect();
        let dash = if dashed { r#" stroke-dasharray="5 4""# } else { "" };
        let (start, curve) = (&points[0], points[1..].join(" "));
        let _ =
            writeln!(self.shapes, r#"<path d="M{start}C{curve}" marker-end="url(#head)"{dash}/>"#);
    }

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
