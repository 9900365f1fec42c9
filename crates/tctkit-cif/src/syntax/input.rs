//! Tokens as nom's input, and the parsers of single tokens.

use super::tree::{Anchor, Identifier, Name};
use crate::error::Fault;
use crate::source::Span;
use crate::tokens::{Kind, Token};
use nom::combinator::cut;
use nom::error::{ErrorKind, ParseError};
use nom::multi::separated_list1;
use nom::{Err, IResult, Needed, Parser};
use tctkit_models::internal::deeper;

pub(crate) const MAX_NESTING: u32 = 200;

/// The tokens that are left. The last is the end, and is never taken.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub tokens: &'a [Token<'a>],
    /// Those of the whole text.
    pub all: &'a [Token<'a>],
    /// That of the last token that was taken.
    pub last: Span,
    pub depth: u32,
}

/// Most failures are tried and forgotten, so the message is made only for the one that counts.
pub enum Problem<'a> {
    Expected(&'static str, Token<'a>, Span),
    Other(Fault),
}

pub(crate) type Parsed<'a, T> = IResult<Input<'a>, T, Problem<'a>>;

impl<'a> ParseError<Input<'a>> for Problem<'a> {
    fn from_error_kind(input: Input<'a>, _: ErrorKind) -> Self {
        Problem::Expected("something else", input.peek(), input.last)
    }

    fn append(_: Input<'a>, _: ErrorKind, inner: Self) -> Self {
        inner
    }
}

/// What `parser` makes of `tokens`, which it must use up.
pub fn parse_all<'a, T>(
    tokens: &'a [Token<'a>],
    parser: impl FnOnce(Input<'a>) -> Parsed<'a, T>,
) -> Result<T, Fault> {
    let whole = parser(Input::new(tokens)).and_then(|(rest, value)| {
        if rest.peek().kind == Kind::End { Ok((rest, value)) } else { rest.expected("an operator") }
    });
    match whole {
        Ok((_, value)) => Ok(value),
        Err(Err::Error(problem) | Err::Failure(problem)) => Err(problem.into_fault(tokens)),
        Err(Err::Incomplete(_)) => unreachable!("no parser here waits for more input"),
    }
}

impl<'a> Input<'a> {
    pub fn new(tokens: &'a [Token<'a>]) -> Input<'a> {
        Input { tokens, all: tokens, last: tokens[0].span, depth: 0 }
    }

    /// How many tokens have been taken.
    pub fn taken(&self) -> usize {
        self.all.len() - self.tokens.len()
    }

    pub fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    pub fn ahead(&self, count: usize) -> Token<'a> {
        self.tokens[count.min(self.tokens.len() - 1)]
    }

    pub fn skip(self, count: usize) -> Input<'a> {
        let count = count.min(self.tokens.len() - 1);
        let last = count.checked_sub(1).map_or(self.last, |at| self.tokens[at].span);
        Input { tokens: &self.tokens[count..], last, ..self }
    }

    /// The keyword or sign that comes next, or nothing.
    pub fn word(&self) -> &'a str {
        Some(self.peek()).filter(|token| token.kind == Kind::Fixed).map_or("", |token| token.text)
    }

    pub fn expected<T>(self, what: &'static str) -> Parsed<'a, T> {
        Err(Err::Error(Problem::Expected(what, self.peek(), self.last)))
    }

    pub fn fail<T>(self, message: impl Into<String>) -> Parsed<'a, T> {
        Err(Err::Failure(Problem::Other(Fault { span: self.peek().span, message: message.into() })))
    }

    /// Runs a parser that may come back to itself.
    pub fn nested<T>(self, parser: impl FnOnce(Input<'a>) -> Parsed<'a, T>) -> Parsed<'a, T> {
        if self.depth == MAX_NESTING {
            return self
                .fail(format!("this is nested over {MAX_NESTING} deep, which is the limit"));
        }
        let (rest, value) = deeper(|| parser(Input { depth: self.depth + 1, ..self }))?;
        Ok((Input { depth: self.depth, ..rest }, value))
    }
}

impl<'a> nom::Input for Input<'a> {
    type Item = &'a Token<'a>;
    type Iter = std::slice::Iter<'a, Token<'a>>;
    type IterIndices = std::iter::Enumerate<Self::Iter>;

    fn input_len(&self) -> usize {
        self.tokens.len()
    }

    fn take(&self, index: usize) -> Self {
        Input { tokens: &self.tokens[..index], ..*self }
    }

    fn take_from(&self, index: usize) -> Self {
        self.skip(index)
    }

    fn take_split(&self, index: usize) -> (Self, Self) {
        (self.take_from(index), self.take(index))
    }

    fn position<P: Fn(Self::Item) -> bool>(&self, predicate: P) -> Option<usize> {
        self.tokens.iter().position(predicate)
    }

    fn iter_elements(&self) -> Self::Iter {
        self.tokens.iter()
    }

    fn iter_indices(&self) -> Self::IterIndices {
        self.tokens.iter().enumerate()
    }

    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        if count <= self.tokens.len() { Ok(count) } else { Err(Needed::Unknown) }
    }
}

/// A keyword or a sign.
pub fn word<'a>(fixed: &'static str) -> impl Fn(Input<'a>) -> Parsed<'a, ()> {
    move |input| {
        if input.peek().is(fixed) { Ok((input.skip(1), ())) } else { input.expected(fixed) }
    }
}

/// What `parser` gives after `fixed`, if that comes next.
pub fn after<'a, T>(
    fixed: &'static str,
    parser: impl Fn(Input<'a>) -> Parsed<'a, T>,
) -> impl Fn(Input<'a>) -> Parsed<'a, Option<T>> {
    move |input| match input.peek().is(fixed) {
        true => cut(&parser).map(Some).parse(input.skip(1)),
        false => Ok((input, None)),
    }
}

/// One or more, between commas.
pub fn list<'a, T>(
    item: impl Fn(Input<'a>) -> Parsed<'a, T>,
) -> impl Fn(Input<'a>) -> Parsed<'a, Vec<T>> {
    move |input| separated_list1(word(","), cut(&item)).parse(input)
}

/// Any number, between `separator`s and before `close`.
pub fn until<'a, T>(
    separator: &'static str,
    close: &'static str,
    item: impl Fn(Input<'a>) -> Parsed<'a, T>,
) -> impl Fn(Input<'a>) -> Parsed<'a, Vec<T>> {
    move |input| match input.peek().is(close) {
        true => Ok((input.skip(1), Vec::new())),
        false => nom::sequence::terminated(
            separated_list1(word(separator), cut(&item)),
            cut(word(close)),
        )
        .parse(input),
    }
}

pub fn name(input: Input) -> Parsed<Name> {
    let Token { kind: Kind::Name, text, span, .. } = input.peek() else {
        return input.expected("a name");
    };
    let anchor = match text.as_bytes()[0] {
        b'.' => Anchor::Definition,
        b'^' => Anchor::Root,
        _ => Anchor::Innermost,
    };
    let parts = text
        .trim_start_matches(['.', '^'])
        .split('.')
        .map(|part| part.trim_start_matches('$').into());
    Ok((input.skip(1), Name { anchor, parts: parts.collect(), span }))
}

pub fn identifier(input: Input) -> Parsed<Identifier> {
    match name(input)? {
        (rest, Name { anchor: Anchor::Innermost, mut parts, span }) if parts.len() == 1 => {
            Ok((rest, Identifier { text: parts.remove(0), span }))
        }
        _ => input.expected("a name without dots"),
    }
}

/// A string, without its quotes. A backslash that escapes nothing is a folder's, as on Windows.
pub fn text(input: Input) -> Parsed<(String, Span)> {
    let Token { kind: Kind::Text, text, span, .. } = input.peek() else {
        return input.expected("a string");
    };
    Ok((input.skip(1), (text[1..text.len() - 1].replace("\\\\", "\\").replace("\\\"", "\""), span)))
}
