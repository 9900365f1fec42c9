//! The tokens of a libFAUDES file.

use crate::Cause;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_till1, take_while, take_while1};
use nom::character::complete::{char, multispace0};
use nom::combinator::recognize;
use nom::multi::many0_count;
use nom::sequence::{delimited, separated_pair};
use nom::{IResult, Parser};
use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Open(Tag<'a>),
    Close(&'a str),
    /// The letters between two plus signs.
    Flags(&'a str),
    /// A number that starts with `0x`.
    Hex(u64),
    /// A decimal number, and its spelling, which counts when it names an event.
    Index(u64, &'a str),
    Name(Cow<'a, str>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Tag<'a> {
    pub name: &'a str,
    attributes: &'a str,
}

impl<'a> Tag<'a> {
    pub fn attribute(&self, key: &str) -> Option<Cow<'a, str>> {
        let is_bare = |c: char| !c.is_ascii_whitespace() && !"=/".contains(c);
        let value = alt((quoted('"'), quoted('\''), take_while1(is_bare)));
        let mut pair =
            separated_pair(take_while1(is_bare), (multispace0, char('='), multispace0), value);
        let mut rest = self.attributes;
        loop {
            let (after, (name, value)) = pair.parse(rest.trim_ascii_start()).ok()?;
            if name == key {
                return Some(unescape(value));
            }
            rest = after;
        }
    }

    pub fn required(&self, key: &str) -> Result<Cow<'a, str>, Cause> {
        self.attribute(key).ok_or_else(|| Cause::expected(format!("the attribute `{key}`")))
    }

    /// The truth of a tag such as `<Marked/>` or `<Marked value="false"/>`.
    pub fn holds(&self) -> Result<bool, Cause> {
        self.attribute("value").map_or(Ok(true), |value| crate::named::xml::truth(&value, "value"))
    }

    /// The number in the attribute `key`, decimal or hexadecimal.
    pub fn number(&self, key: &str) -> Result<u64, Cause> {
        match word(self.required(key)?.trim()) {
            Token::Index(number, _) | Token::Hex(number) => Ok(number),
            _ => Err(Cause::expected(format!("a number for `{key}`"))),
        }
    }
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
fn unescape(text: &str) -> Cow<'_, str> {
    quick_xml::escape::unescape(text).unwrap_or(text.into())
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Tokens<'a> {
        Tokens { rest: text, item: text, pending: None }
    }

    /// Whether only blanks and comments are left.
    #[inline]
    fn at_end(&mut self) -> bool {
        loop {
            self.rest = self.rest.trim_ascii_start();
            let end = match self.rest.as_bytes() {
                [b'%', ..] => "\n",
                [b'<', b'!', b'-', b'-', ..] => "-->",
                [b'<', b'!', b'[', ..] => "]]>",
                [b'<', b'?' | b'!', ..] => ">",
                _ => break,
            };
            self.rest =
                &self.rest[self.rest.find(end).map_or(self.rest.len(), |at| at + end.len())..];
        }
        self.item = self.rest;
        self.rest.is_empty()
    }

    #[inline]
    pub fn next(&mut self) -> Result<Token<'a>, Cause> {
        if let Some(name) = self.pending.take() {
            return Ok(Token::Close(name));
        }
        if self.at_end() {
            return Err(Cause::Truncated("`</Generator>`"));
        }
        let ends_word = |c: char| c.is_ascii_whitespace() || c == '<';
        let mut bare = take_till1(ends_word).map(word);
        let parsed = match self.rest.as_bytes()[0] {
            b'<' => markup(self.rest),
            quote @ (b'"' | b'\'') => {
                quoted(quote.into()).map(|name| Token::Name(unescape(name))).parse(self.rest)
            }
            b'+' => {
                let letters = take_while(|c: char| c != '+' && !ends_word(c));
                alt((delimited(char('+'), letters, char('+')).map(Token::Flags), bare))
                    .parse(self.rest)
            }
            _ => bare.parse(self.rest),
        };
        let (rest, token) =
            parsed.map_err(|_| Cause::expected("a closing `>` or quotation mark"))?;
        self.rest = rest;
        if let Token::Open(tag) = token {
            self.pending = tag.attributes.ends_with('/').then_some(tag.name);
        }
        Ok(token)
    }

    /// The next tag, passing over any free text before it.
    pub fn next_tag(&mut self) -> Option<Token<'a>> {
        while self.pending.is_some() || !self.at_end() {
            match self.next() {
                Ok(token @ (Token::Open(_) | Token::Close(_))) => return Some(token),
                Ok(_) => {}
                // Prose may have a lone `<` or quotation mark, each of which is one byte.
                Err(_) => self.rest = &self.rest[1..],
            }
        }
        None
    }

    /// Passes over the rest of the element whose opening tag was read last.
    pub fn skip_element(&mut self, tag: Tag) -> Result<(), Cause> {
        let start = self.item;
        let mut depth = 1;
        while depth > 0 {
            match self.next_tag() {
                Some(Token::Open(inner)) if inner.name == tag.name => depth += 1,
                Some(Token::Close(name)) if name == tag.name => depth -= 1,
                Some(_) => {}
                None => {
                    self.item = start;
                    return Err(Cause::expected(format!("`</{}>` to close this", tag.name)));
                }
            }
        }
        Ok(())
    }

    /// Calls `visit` for each child of the element whose opening tag was read last.
    pub fn children(
        &mut self,
        parent: Tag,
        mut visit: impl FnMut(Tag<'a>) -> Result<(), Cause>,
    ) -> Result<(), Cause> {
        loop {
            match self.next()? {
                Token::Close(name) if name == parent.name => return Ok(()),
                Token::Close(_) => return Err(Cause::expected(format!("`</{}>`", parent.name))),
                Token::Open(child) => {
                    visit(child)?;
                    self.skip_element(child)?;
                }
                _ => {}
            }
        }
    }
}

fn markup(text: &str) -> IResult<&str, Token<'_>, ()> {
    let name = || take_while1(|c: char| c.is_ascii_alphanumeric() || "_-:.".contains(c));
    let attributes =
        recognize(many0_count(alt((quoted('"'), take_till1(|c| c == '"' || c == '>')))));
    let open = (name(), attributes).map(|(name, attributes)| Token::Open(Tag { name, attributes }));
    alt((
        delimited(tag("</"), name(), (multispace0, char('>'))).map(Token::Close),
        delimited(char('<'), open, char('>')),
    ))
    .parse(text)
}

#[inline]
fn word(text: &str) -> Token<'_> {
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        if let Ok(index) = text.parse() {
            return Token::Index(index, text);
        }
        if let Some(Ok(bits)) = text.strip_prefix("0x").map(|hex| u64::from_str_radix(hex, 16)) {
            return Token::Hex(bits);
        }
    }
    Token::Name(unescape(text))
}
