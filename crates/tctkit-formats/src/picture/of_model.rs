//! The components of a model as pictures, with the guards and the updates of their edges.

use super::Picture;
use tctkit_models::Model;
use tctkit_models::internal::{Draft, Edge, Naming, Part, Printer};

/// A guard or an update with more operations is left out, and a longer line is broken.
const LONGEST_EXPRESSION: u64 = 120;
const LONGEST_LINE: usize = 36;

/// The names as one component sees them: its own go without its name.
struct Inside<'a> {
    parts: &'a Draft,
    prefix: String,
}

impl Inside<'_> {
    fn short(&self, name: String) -> String {
        name.strip_prefix(&self.prefix).map(String::from).unwrap_or(name)
    }

    fn label(&self, edge: &Edge) -> String {
        let event = self.short(self.parts.event_name(edge.event));
        let mut expressions = edge.updates.iter().map(|&(_, value)| value).chain([edge.guard]);
        if expressions.any(|one| self.parts.exprs.facts(one).cost > LONGEST_EXPRESSION) {
            return format!("{event}\n(too long to show)");
        }
        let rest = Printer { naming: self, ..Printer::new(self.parts) }.edge(edge);
        let mut lines = vec![event];
        for (at, word) in rest.split(' ').enumerate() {
            let line = lines.last_mut().expect("it has the event");
            if at > 0 && (["when", "do"].contains(&word) || line.len() + word.len() >= LONGEST_LINE)
            {
                lines.push(word.into());
            } else {
                line.extend((at > 0).then_some(' '));
                line.push_str(word);
            }
        }
        lines.join("\n")
    }
}

impl Naming for Inside<'_> {
    fn variable(&self, slot: usize) -> String {
        self.short(Naming::variable(self.parts, slot))
    }

    fn location(&self, slot: usize, state: u32) -> String {
        self.short(self.parts.location(slot, state))
    }
}

impl Picture {
    /// The components of `model`, packed into rows. Each has its name at the states in which it may start.
    pub fn of_model(model: &Model) -> Picture {
        let mut picture = Picture::new();
        for (slot, component) in model.components().iter().enumerate() {
            picture.breaks.extend((slot > 0).then_some(picture.nodes.len()));
            picture.add_component(model, slot, component.name(), false);
        }
        picture
    }

    /// Whether it shows several components, which [`Picture::to_svg`] packs into rows.
    pub fn has_several_components(&self) -> bool {
        !self.breaks.is_empty()
    }

    /// The component in `slot`, for a script. Its edges, but for a monitor's idle ones, have their positions
    /// as the attribute `data-edges`.
    #[doc(hidden)]
    pub fn of_component(model: &Model, slot: usize) -> Picture {
        let mut picture = Picture::new();
        picture.add_component(model, slot, "", true);
        picture
    }

    fn add_component(&mut self, model: &Model, slot: usize, caption: &str, has_keys: bool) {
        let (parts, component, first) =
            (model.parts(), &model.components()[slot], self.nodes.len());
        let automaton = component.automaton();
        let is_nameless = automaton.state_count() == 1 && automaton.state_names().is_none();
        for state in automaton.states() {
            let index = state.index() as u32;
            let name = if is_nameless { String::new() } else { parts.value_name(slot, index) };
            self.add_state(
                &name,
                automaton.is_marked(state),
                model.may_start_at(slot, index).then_some(caption),
            );
        }
        let names = Inside { parts, prefix: format!("{}.", component.name()) };
        for (key, edge) in component.edges().filter(|edge| edge.part != Part::Idle).enumerate() {
            let ends = [edge.source, edge.target].map(|state| first + state as usize);
            self.add_keyed_edge(
                ends,
                &names.label(&edge),
                !edge.event.is_controllable(),
                has_keys.then_some(key),
            );
        }
    }
}
