//! The files of a model, and places in them.

/// One file of a model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Source {
    /// What messages call it.
    pub name: String,
    /// What is the same however the file is reached, so that it is imported only once.
    pub identity: String,
    /// Its text.
    pub text: String,
}

impl Source {
    /// A file whose `name` is also its identity.
    pub fn new(name: &str, text: &str) -> Source {
        Source { name: name.into(), identity: name.into(), text: text.into() }
    }
}

/// Some bytes of one of the files.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Span {
    pub file: u32,
    pub line: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end.max(self.end), ..self }
    }

    pub fn text(self, sources: &[Source]) -> &str {
        &sources[self.file as usize].text[self.start as usize..self.end as usize]
    }
}
