//! From a file and those that it imports to a model.

use crate::error::{Error, Outcome};
use crate::lower;
use crate::scopes::Scopes;
use crate::source::{Source, Span};
use crate::syntax::{self, File};
use crate::tokens::{self, Kind};
use std::collections::HashSet;
use tctkit_models::Model;
use tctkit_models::internal::{Predicate, deeper};

/// Given an importing file and the path that it names, gives the imported file or says why it cannot.
pub type Loader<'a> = &'a mut dyn FnMut(&Source, &str) -> Result<Source, String>;

const MAX_FILES: usize = 10_000;

/// The model in `text`, which can import nothing.
///
/// # Errors
///
/// The text has a mistake, or something that synthesis does not support. The error has its line.
pub fn parse(text: &str) -> Result<Model, Error> {
    read(Source::new("", text), &mut |_, _| {
        Err("this text is not a file, so nothing lies beside it".into())
    })
}

/// The model in the file `main` and in those that it imports.
///
/// # Errors
///
/// As for [`parse`], or an imported file could not be loaded.
pub fn read(main: Source, load: Loader) -> Result<Model, Error> {
    let mut reader = Reader {
        known: HashSet::from([main.identity.clone()]),
        sources: vec![main],
        files: Vec::new(),
        load,
    };
    let model =
        reader.add_last().and_then(|()| lower::model(Scopes::new(&reader.files)?, &reader.sources));
    model.map_err(|fault| fault.locate(&reader.sources))
}

/// The condition in `text`, an expression over the variables, the locations, the constants and the
/// algebraic variables of `model`. For any component, `C = STATE` tests a state by its name or number.
///
/// # Errors
///
/// The text is not a condition on the names of the model.
pub fn predicate(text: &str, model: &Model) -> Result<Predicate, Error> {
    let sources = [Source::new("", text)];
    let term = tokens::tokens(text, 0).and_then(|tokens| syntax::parse_all(&tokens, syntax::term));
    let predicate = term.and_then(|term| lower::predicate(&term, model.parts(), &sources));
    predicate.map_err(|mut fault| {
        fault.message = fault.message.replace("the file ends", "the text ends");
        fault.locate(&sources)
    })
}

/// Whether `text` starts as a file of CIF does.
pub fn recognises(text: &str) -> bool {
    #[rustfmt::skip]
    const OPENINGS: [&str; 24] = [
        "import", "namespace", "plant", "requirement", "supervisor", "automaton", "group", "controllable",
        "uncontrollable", "event", "const", "type", "enum", "alg", "input", "func", "svgfile", "svgin",
        "svgout", "svgcopy", "print", "printfile", "invariant", "initial",
    ];
    let first: Vec<_> = tokens::each_token(text, 0).map_while(Result::ok).take(4).collect();
    let is_instance = matches!(&first[..], [own, colon, of, open]
        if own.kind == Kind::Name && colon.is(":") && of.kind == Kind::Name && open.is("("));
    let opens = first.first().is_some_and(|token| {
        token.kind == Kind::Annotation || OPENINGS.iter().any(|word| token.is(word))
    });
    (opens || is_instance) && text.contains(';')
}

struct Reader<'a> {
    sources: Vec<Source>,
    known: HashSet<String>,
    /// Each after those that it imports.
    files: Vec<File>,
    load: Loader<'a>,
}

impl Reader<'_> {
    /// Parses the last of the sources, and what it imports.
    fn add_last(&mut self) -> Outcome<()> {
        let number = self.sources.len() - 1;
        let text = &self.sources[number].text;
        if u32::try_from(text.len()).is_err() {
            return Span { file: number as u32, line: 1, ..Span::default() }
                .fault("the file is over 4 GB");
        }
        let file = syntax::file(&tokens::tokens(text, number as u32)?)?;
        for (path, span) in &file.imports {
            let source = match (self.load)(&self.sources[number], path) {
                Ok(source) => source,
                Err(cause) => return span.fault(format_args!("cannot import it: {cause}")),
            };
            if self.sources.len() == MAX_FILES {
                return span.fault(format_args!(
                    "the model has over {MAX_FILES} files, which is the limit"
                ));
            }
            if self.known.insert(source.identity.clone()) {
                self.sources.push(source);
                deeper(|| self.add_last())?;
            }
        }
        self.files.push(file);
        Ok(())
    }
}
