//! The drawings of a plant, joined with what its model says about them.

use super::svg::{self, Element};
use indexmap::IndexMap;
use serde_json::{Value, json};
use std::collections::HashSet;
use tctkit_formats::{Neighbours, decode_text};
use tctkit_models::Model;
use tctkit_models::internal::{Effect, Exprs, Formula, Mapping};

/// Copies of copies could otherwise double a drawing again and again.
const MAX_ELEMENTS: usize = 500_000;

/// The drawings that a model names with `svgfile`, ready for its [page](super::page_with_drawings).
#[derive(Default)]
pub struct Drawings {
    pub(super) pictures: Vec<Value>,
    pub(super) exprs: Exprs,
    /// For each slot that the expressions read, the model's slot with that name.
    pub(super) slots: Vec<Option<usize>>,
    pub(super) warnings: Vec<String>,
}

impl Drawings {
    /// Those of `model`, whose files are found by `neighbours`. Whatever is missing or broken is left out,
    /// with a [warning](Drawings::warnings).
    pub fn new(model: &Model, neighbours: &mut Neighbours) -> Drawings {
        let Some(animation) = &model.parts().animation else { return Drawings::default() };
        let parts = model.parts();
        let slots = IndexMap::<&str, usize>::from_iter(
            (0..parts.slot_count()).map(|at| (parts.slot_name(at), at)),
        );
        let mut drawings = Drawings {
            pictures: Vec::new(),
            exprs: animation.exprs.clone(),
            slots: animation.slots.iter().map(|name| slots.get(&**name).copied()).collect(),
            warnings: animation.faults.clone(),
        };
        // Several declarations may reach one file, each by a path of its own.
        let mut files = IndexMap::new();
        for (at, (referrer, path)) in animation.files.iter().enumerate() {
            match (neighbours.load)(referrer, path) {
                Ok(file) => {
                    files.entry(file.identity.clone()).or_insert((file, Vec::new())).1.push(at)
                }
                Err(cause) => {
                    drawings.warnings.push(format!("the drawing `{path}` is left out: {cause}"))
                }
            }
        }
        for (file, positions) in files.into_values() {
            let text = decode_text(&file.bytes).map_err(|error| error.to_string());
            match text.and_then(|text| svg::parse(&text.content)) {
                Ok((tree, has_dropped)) => {
                    if has_dropped {
                        let what = "its scripts, event handlers, animations and references to other files are left out";
                        drawings.warnings.push(format!("{}: {what}", file.name));
                    }
                    let mappings =
                        animation.mappings.iter().filter(|one| positions.contains(&one.file));
                    drawings.add(&file.name, tree, mappings.collect());
                }
                Err(cause) => drawings
                    .warnings
                    .push(format!("{}: the drawing is left out: {cause}", file.name)),
            }
        }
        drawings
    }

    /// What was left out, and why.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn add(&mut self, name: &str, mut tree: Element, mappings: Vec<&Mapping>) {
        let (mut copies, others): (Vec<&Mapping>, Vec<&Mapping>) =
            mappings.into_iter().partition(|one| matches!(one.effect, Effect::Copy(_)));
        // A copy may be of an element that another copy makes.
        loop {
            let waiting = copies.len();
            copies.retain(|one| {
                !matches!(&one.effect, Effect::Copy(ends) if tree.all().len() < MAX_ELEMENTS && tree.copy(&one.id, ends))
            });
            if copies.len() == waiting {
                break;
            }
        }
        let (elements, mut taken, mut effects) = (tree.by_id(), HashSet::new(), Vec::new());
        for Mapping { id, effect, place, .. } in copies.into_iter().chain(others) {
            let element =
                elements.get(&**id).ok_or_else(|| format!("{name} has no element `{id}`"));
            let described = element.and_then(|element| in_json(id, effect, element));
            match described {
                Ok(own)
                    if taken.insert(json!([own["id"], own["kind"], own["name"]]).to_string()) =>
                {
                    effects.push(own)
                }
                Ok(_) => self
                    .warnings
                    .push(format!("{place}an earlier declaration does the same to `{id}`")),
                Err(cause) => self.warnings.push(format!("{place}{cause}")),
            }
        }
        self.pictures.push(json!({"tree": tree.in_json(), "effects": effects}));
    }
}

/// What the script does with the `element` that has this `id`.
fn in_json(id: &str, effect: &Effect, element: &Element) -> Result<Value, String> {
    Ok(match effect {
        Effect::Attribute(name, value) => {
            let is_plain = name.starts_with(char::is_alphabetic)
                && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
            if !is_plain
                || svg::is_active(name)
                || ["id", "style"].contains(&&*name.to_ascii_lowercase())
            {
                return Err(format!("the attribute `{name}` cannot be set"));
            }
            json!({"id": id, "kind": "attribute", "name": name, "value": formula(value)})
        }
        Effect::Label(value) => {
            let depth = element
                .label_depth()
                .ok_or(format!("`{id}` has no text, or several lines that each need an id"))?;
            json!({"id": id, "kind": "label", "depth": depth, "value": formula(value)})
        }
        Effect::Click(arms) => {
            let arms = arms.iter().map(|(test, event)| json!([test.index(), event]));
            json!({"id": id, "kind": "click", "arms": Vec::from_iter(arms)})
        }
        Effect::Move(to) => {
            json!({"id": id, "kind": "move", "to": to.each_ref().map(|one| formula(one))})
        }
        Effect::Copy(_) => {
            return Err(format!("`{id}` is the whole drawing, or there are too many copies"));
        }
    })
}

fn formula(own: &Formula) -> Value {
    match own {
        Formula::Expr(expr) => json!({"expr": expr.index()}),
        Formula::Pick(texts, expr) => json!({"expr": expr.index(), "texts": **texts}),
        Formula::Real(bits) => json!({"constant": f64::from_bits(*bits)}),
        Formula::Text(text) => json!({"constant": text}),
        Formula::If(test, branches) => {
            json!({"expr": test.index(), "operands": branches.each_ref().map(|one| formula(one))})
        }
        Formula::Apply(name, operands) => {
            json!({"apply": name, "operands": Vec::from_iter(operands.iter().map(|one| formula(one)))})
        }
        Formula::Join(pieces) => {
            let layouts = pieces
                .iter()
                .map(|(_, one)| json!([one.flags, one.width, one.precision, one.letter]));
            json!({"layouts": Vec::from_iter(layouts), "operands": Vec::from_iter(pieces.iter().map(|one| formula(&one.0)))})
        }
    }
}
