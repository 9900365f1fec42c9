//! A user's drawing, with only the parts of it that draw.
//!
//! The file may come from anywhere, and the page must neither run its code nor load what it points to. So only
//! known elements are kept, without their event handlers and without references to anything outside. The
//! script builds the drawing from this tree, and no text of the file is ever parsed as markup in the browser.
//! The page's content security policy forbids all loading as well, which also covers computed values.

use serde_json::{Map, Value, json};

const SVG: &str = "http://www.w3.org/2000/svg";
const XLINK: &str = "http://www.w3.org/1999/xlink";
/// Deeper nesting would overflow a stack, here or in the browser.
const MAX_DEPTH: usize = 200;

/// The elements that are kept. So are the filter effects, whose names start with `fe`.
#[rustfmt::skip]
const ELEMENTS: [&str; 28] = [
    "svg", "g", "defs", "symbol", "use", "switch", "path", "rect", "circle", "ellipse", "line", "polyline",
    "polygon", "text", "tspan", "textPath", "image", "marker", "pattern", "clipPath", "mask", "filter",
    "linearGradient", "radialGradient", "stop", "style", "title", "desc",
];
/// Those that are dropped with a warning, since their loss changes what the drawing does.
const ACTIVE: [&str; 7] =
    ["script", "foreignObject", "animate", "animateMotion", "animateTransform", "set", "handler"];
const EMBEDDED_IMAGES: [&str; 5] = ["png", "jpeg", "jpg", "gif", "webp"];

#[derive(Clone)]
pub enum Child {
    Element(Element),
    Text(String),
}

#[derive(Clone)]
pub struct Element {
    name: String,
    attributes: Vec<(String, String)>,
    children: Vec<Child>,
}

/// Whether an attribute with this `name` can run code or point somewhere.
pub fn is_active(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    name.starts_with("on") || name.ends_with("href")
}

/// Whether `text`, which is a value or a style sheet, may load something.
fn points_outside(text: &str) -> bool {
    let text = text.to_ascii_lowercase();
    let mut targets =
        text.split("url(").skip(1).map(|rest| rest.trim_start_matches([' ', '"', '\'']));
    text.contains("@import")
        || targets.any(|target| !target.starts_with('#') && !target.starts_with("data:"))
}

/// The drawing in `text`, and whether something active was left out of it.
pub fn parse(text: &str) -> Result<(Element, bool), String> {
    // Some drawing programs declare entities. The parser loads no external one, and bounds their expansion.
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(text, options)
        .map_err(|error| format!("it is not XML: {error}"))?;
    if document.descendants().any(|node| node.ancestors().nth(MAX_DEPTH).is_some()) {
        return Err(format!("its elements are nested over {MAX_DEPTH} deep, which is the limit"));
    }
    let mut has_dropped = false;
    let root = kept(document.root_element(), &mut has_dropped).filter(|root| root.name == "svg");
    Ok((root.ok_or("it is not an SVG drawing")?, has_dropped))
}

fn kept(node: roxmltree::Node, has_dropped: &mut bool) -> Option<Element> {
    // A link is kept for what it holds.
    let name = match node.tag_name().name() {
        "a" => "g",
        name => name,
    };
    let texts =
        String::from_iter(node.children().filter(|one| one.is_text()).filter_map(|one| one.text()));
    if ACTIVE.contains(&name) || name == "style" && points_outside(&texts) {
        *has_dropped = true;
        return None;
    }
    if node.tag_name().namespace().is_some_and(|space| space != SVG)
        || !ELEMENTS.contains(&name) && !name.starts_with("fe")
    {
        return None;
    }
    let mut attributes = Vec::new();
    for attribute in node.attributes() {
        let (own, value) = match (attribute.namespace(), attribute.name()) {
            (None, own) | (Some(XLINK), own @ "href") => (own, attribute.value()),
            (Some(roxmltree::NS_XML_URI), "space") => ("xml:space", attribute.value()),
            _ => continue,
        };
        let is_image =
            || EMBEDDED_IMAGES.iter().any(|kind| value.starts_with(&format!("data:image/{kind};")));
        if own == "href" && (value.starts_with('#') || is_image())
            || !is_active(own) && !points_outside(value)
        {
            attributes.push((own.into(), value.into()));
        } else {
            *has_dropped = true;
        }
    }
    let child = |node: roxmltree::Node| match node.is_element() {
        true => kept(node, has_dropped).map(Child::Element),
        false => node.text().filter(|_| node.is_text()).map(|text| Child::Text(text.into())),
    };
    Some(Element {
        name: name.into(),
        attributes,
        children: node.children().filter_map(child).collect(),
    })
}

impl Element {
    fn id(&self) -> Option<&str> {
        self.attributes.iter().find(|(name, _)| name == "id").map(|(_, id)| &**id)
    }

    fn elements(&self) -> impl Iterator<Item = &Element> {
        self.children
            .iter()
            .filter_map(|child| if let Child::Element(own) = child { Some(own) } else { None })
    }

    /// Itself and all the elements inside it.
    pub fn all(&self) -> Vec<&Element> {
        let (mut all, mut work) = (Vec::new(), vec![self]);
        while let Some(element) = work.pop() {
            all.push(element);
            work.extend(element.elements());
        }
        all
    }

    /// Those that have an id, by it.
    pub fn by_id(&self) -> std::collections::HashMap<&str, &Element> {
        self.all().into_iter().filter_map(|element| Some((element.id()?, element))).collect()
    }

    /// How many only children down its label is, if it has one. A style sheet has none.
    pub fn label_depth(&self) -> Option<usize> {
        let has_text = self
            .children
            .iter()
            .any(|child| matches!(child, Child::Text(text) if !text.trim().is_empty()));
        match Vec::from_iter(self.elements())[..] {
            _ if has_text => Some(0).filter(|_| self.name != "style"),
            [only] => Some(only.label_depth()? + 1),
            _ => None,
        }
    }

    /// Puts a copy of the element with this `id` just before it, with `ends` around each id. It is false if
    /// there is no such element inside.
    pub fn copy(&mut self, id: &str, ends: &[String; 2]) -> bool {
        for at in 0..self.children.len() {
            let Child::Element(child) = &mut self.children[at] else { continue };
            if child.id() == Some(id) {
                let mut copy = child.clone();
                copy.rename(ends);
                self.children.insert(at, Child::Element(copy));
                return true;
            }
            if child.copy(id, ends) {
                return true;
            }
        }
        false
    }

    fn rename(&mut self, ends @ [prefix, suffix]: &[String; 2]) {
        for (_, id) in self.attributes.iter_mut().filter(|(name, _)| name == "id") {
            *id = format!("{prefix}{id}{suffix}");
        }
        for child in &mut self.children {
            if let Child::Element(child) = child {
                child.rename(ends);
            }
        }
    }

    /// Its name, its attributes and its children, as the script takes them.
    pub fn in_json(&self) -> Value {
        let attributes = Map::from_iter(
            self.attributes.iter().map(|(name, value)| (name.clone(), json!(value))),
        );
        let children = self.children.iter().map(|child| match child {
            Child::Element(element) => element.in_json(),
            Child::Text(text) => json!(text),
        });
        json!([self.name, attributes, Vec::from_iter(children)])
    }
}
