//! `.wmod`, the module files that Supremica's editor saves.
//!
//! Each element is known in its one place. Any other is refused by name, because skipping it could
//! change the model. So is whatever Supremica is not known to read in one way.

mod edges;
mod graph;
mod model;
mod module;
mod terms;
mod tree;

use crate::{Content, Document, Format, Neighbours, Note, ReadError};
use graph::ACCEPTING;
use module::Module;

/// A module with variables, or with guards on the states of components, is a model. Any other is a
/// list of automata.
pub(crate) fn read(text: &str, neighbours: &mut Neighbours) -> Result<Document, ReadError> {
    let mut module = Module::expand(text, neighbours)?;
    let (mut notes, imports) = (Vec::new(), std::mem::take(&mut module.imports));
    let graphs = graph::read_all(&mut module, &mut notes)?;
    let unmarked: Vec<String> = graphs
        .iter()
        .filter(|one| one.is_all_marked)
        .map(|one| format!("`{}`", one.automaton.name))
        .collect();
    if !unmarked.is_empty() {
        notes.push(Note::warning(format!(
            "no node is {ACCEPTING}, so as in Supremica all count as marked, in {}",
            unmarked.join(", ")
        )));
    }
    let content = match module.variables.is_empty() && !module.terms.tests_states {
        true => Content::Named(graphs.into_iter().map(|graph| graph.automaton).collect()),
        false => Content::Model(Box::new(model::assemble(module, graphs, &mut notes)?)),
    };
    Ok(Document { notes, imports, ..Document::new(Format::Wmod, content) })
}
