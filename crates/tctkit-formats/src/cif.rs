//! CIF as one more format. The language itself is in `tctkit-cif`.

use crate::{
    Cause, Content, Document, Format, NamedAutomaton, Neighbours, Place, ReadError, WriteError,
    decode_text,
};
use std::io::Write;
use tctkit_automata::{Automaton, EventNames, Kind};
use tctkit_cif::Source;
use tctkit_models::{Component, Model};

fn source(name: &str, identity: &str, text: &str) -> Source {
    let mut source = Source::new(name, text);
    source.identity = identity.into();
    source
}

/// A plain model is a list of automata, like that of any other tool.
pub(crate) fn read(text: &str, neighbours: &mut Neighbours) -> Result<Document, ReadError> {
    let Neighbours { name, identity, load } = neighbours;
    let mut imports = Vec::new();
    let mut load = |importer: &Source, path: &str| {
        let found = load(&importer.name, path)?;
        let text = decode_text(&found.bytes).map_err(|error| format!("{}: {error}", found.name))?;
        imports.push(found.identity.clone());
        Ok(source(&found.name, &found.identity, &text.content))
    };
    let model =
        tctkit_cif::read(source(name, identity, text), &mut load).map_err(|mut error| {
            // Whoever asked for the first file names it.
            error.file =
                if error.file == *name { String::new() } else { format!("in {}", error.file) };
            Cause::Inconsistent(error.to_string()).at(Place::File)
        })?;
    if !model.is_plain() || model.components().is_empty() {
        let content = Content::Model(Box::new(model));
        return Ok(Document { imports, ..Document::new(Format::Cif, content) });
    }
    let automata = model.components().iter().map(|one| NamedAutomaton::of(one, model.names()));
    let content = Content::Named(automata.collect());
    let has_more = !model.parts().unused_invariants.is_empty()
        || !model.parts().definitions.is_empty()
        || !model.parts().kindless.is_empty()
        || model.parts().animation.is_some()
        || !model.gaps().is_empty();
    let whole_model = has_more.then(|| Box::new(model));
    Ok(Document { imports, whole_model, ..Document::new(Format::Cif, content) })
}

/// An automaton that does not say what it is becomes a plant.
pub(crate) fn write(
    automaton: &Automaton,
    name: &str,
    names: &EventNames,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    let component =
        Component::new(name, automaton.kind().unwrap_or(Kind::Plant), automaton.clone());
    let text =
        tctkit_cif::write(&Model::new(vec![component], names.only(automaton.declared_alphabet())));
    Ok(out.write_all(text.expect("a lone automaton shares no variables").as_bytes())?)
}
