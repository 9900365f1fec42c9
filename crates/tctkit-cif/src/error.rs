//! What is wrong with a model, and where.

use crate::source::{Source, Span};
use std::fmt;

/// A mistake whose place is still a span.
#[derive(Debug)]
pub(crate) struct Fault {
    pub span: Span,
    pub message: String,
}

pub(crate) type Outcome<T> = Result<T, Fault>;

impl Span {
    pub(crate) fn fault<T>(self, message: impl fmt::Display) -> Outcome<T> {
        Err(Fault { span: self, message: message.to_string() })
    }

    /// Refuses what is valid CIF.
    pub(crate) fn unsupported<T>(self, what: impl fmt::Display) -> Outcome<T> {
        self.fault(format_args!("unsupported: {what}"))
    }
}

/// What is wrong with a model. It is displayed with its line, and a caret under the place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// The name of the file.
    pub file: String,
    /// The line, from 1.
    pub line: usize,
    /// The cause.
    pub message: String,
    /// The line's text, and a second line with the carets.
    pub excerpt: String,
}

impl Fault {
    pub fn locate(self, sources: &[Source]) -> Error {
        /// Of a long line, so many characters are shown on either side.
        const SHOWN: usize = 70;
        let Span { file, line, start, end } = self.span;
        let Source { name, text, .. } = &sources[file as usize];
        let (before, after) = text.split_at(start as usize);
        let visible = |c: char| if c.is_control() { ' ' } else { c };
        let before: Vec<char> =
            before.chars().rev().take_while(|&c| c != '\n').take(SHOWN).map(visible).collect();
        let after: String =
            after.chars().take_while(|&c| c != '\n').take(SHOWN).map(visible).collect();
        let width =
            text[start as usize..end as usize].chars().count().min(after.chars().count()).max(1);
        let margin = " ".repeat(line.to_string().len());
        let shown = format!("{}{after}", String::from_iter(before.iter().rev()));
        let carets = format!("{}{}", " ".repeat(before.len()), "^".repeat(width));
        let excerpt = format!("  {line} | {}\n  {margin} | {carets}", shown.trim_end());
        Error { file: name.clone(), line: line as usize, message: self.message, excerpt }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.file.is_empty() {
            write!(f, "{}: ", self.file)?;
        }
        write!(f, "line {}: {}\n{}", self.line, self.message, self.excerpt)
    }
}

impl std::error::Error for Error {}
