//! The tokens of a libFAUDES file.

use crate::Cause;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_till1, take_while1};
use nom::character::complete::char;
use nom::combinator::recognize;
use nom::multi::many0_count;
use nom::sequence::delimited;
use nom::{IResult, Parser};
use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// A tag's name and the text of its attributes.
    Open(&'a str, &'a str),
    Close(&'a str),
    /// The letters between two plus signs.
    Flags(&'a str),
    Index(u64),
    Name(Cow<'a, str>),
}

pub(super) struct Tokens<'a> {
    rest: &'a str,
    /// The input from the start of the last token, for error messages.
    pub item: &'a str,
    /// The second half of a tag such as `<States/>`.
    pending: Option<&'a str>,
}

fn quoted(quote: char) -> impl Fn(&str) -> IResult<&str, &str, ()> {
    move |text| {
        delimited(char(quote), take_till(|c| c == quote || c == '\n'), char(quote)).parse(text)
    }
}

/// Resolves XML's five entities, and leaves any other `&` as it is.
pub(super) fn unescape(text: &str) -> Cow<'_, str> {
    quick_xml::escape::unescape(text).unwrap_or(text.into())
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Tokens<'a> {
        Tokens { rest: text, item: text, pending: None }
    }

    /// Whether only blanks and comments are left.
    pub fn at_end(&mut self) -> bool {
        loop {
            self.rest = self.rest.trim_ascii_start();
            let end = match self.rest.as_bytes() {
                [b'%', ..] => "\n",
                [b'<', b'!', b'-', b'-', ..] => "-->",
                [b'<', b'?' | b'!', ..] => ">",
                _ => break,
            };
            self.rest =
                &self.rest[self.rest.find(end).map_or(self.rest.len(), |at| at + end.len())..];
        }
        self.item = self.rest;
        self.rest.is_empty()
    }

    pub fn next(&mut self) -> Result<Token<'a>, Cause> {
        if let Some(name) = self.pending.take() {
            return Ok(Token::Close(name));
        }
        if self.at_end() {
            return Err(Cause::Truncated("`</Generator>`"));
        }
        let name = || take_while1(|c: char| c.is_ascii_alphanumeric());
        let attributes =
            recognize(many0_count(alt((quoted('"'), take_till1(|c| c == '"' || c == '>')))));
        let parsed = match self.rest.as_bytes()[0] {
            b'<' => alt((
                delimited(tag("</"), name(), char('>')).map(Token::Close),
                delimited(char('<'), (name(), attributes), char('>'))
                    .map(|(n, a)| Token::Open(n, a)),
            ))
            .parse(self.rest),
            quote @ (b'"' | b'\'') => {
                quoted(quote.into()).map(|n| Token::Name(unescape(n))).parse(self.rest)
            }
            _ => {
                take_till1(|c: char| c.is_ascii_whitespace() || c == '<').map(word).parse(self.rest)
            }
        };
        let (rest, token) =
            parsed.map_err(|_| Cause::expected("a closing `>` or quotation mark"))?;
        self.rest = rest;
        if let Token::Open(name, attributes) = token {
            self.pending = attributes.ends_with('/').then_some(name);
        }
        Ok(token)
    }
}

fn word(text: &str) -> Token<'_> {
    match text.strip_prefix('+').and_then(|rest| rest.strip_suffix('+')) {
        Some(flags) => Token::Flags(flags),
        None => text.parse().map_or_else(|_| Token::Name(unescape(text)), Token::Index),
    }
}
