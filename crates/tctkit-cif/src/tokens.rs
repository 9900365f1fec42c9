//! From text to tokens. Comments end here, and so do the annotations that are for other tools.

use crate::error::Outcome;
use crate::habits;
use crate::source::Span;
use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take, take_until, take_while, take_while1};
use nom::character::complete::{char, digit1, one_of, satisfy};
use nom::combinator::{opt, recognize, value, verify};
use nom::multi::{many0_count, many1_count};
use nom::{IResult, Parser};
use tctkit_automata::internal::HiddenLine;

/// The words that give a file its structure. CIF reserves more, which mean something only in one place.
#[rustfmt::skip]
const KEYWORDS: [&str; 76] = [
    "alg", "alphabet", "and", "any", "automaton", "bool", "break", "case", "const", "cont", "continue",
    "controllable", "def", "der", "dict", "disables", "disc", "dist", "div", "do", "edge", "elif", "else",
    "end", "enum", "equation", "event", "false", "func", "goto", "group", "if", "import", "in", "initial",
    "input", "int", "invariant", "list", "location", "marked", "mod", "monitor", "namespace", "needs",
    "not", "now", "or", "plant", "print", "printfile", "real", "requirement", "return", "sample", "self",
    "set", "string", "sub", "supervisor", "svgcopy", "svgfile", "svgin", "svgmove", "svgout", "switch",
    "tau", "time", "true", "tuple", "type", "uncontrollable", "urgent", "void", "when", "while",
];

/// The rest of what CIF reserves. As a name, it needs a `$` there.
#[rustfmt::skip]
const RESERVED: [&str; 56] = [
    "abs", "acos", "acosh", "asin", "asinh", "atan", "atanh", "attr", "bernoulli", "beta", "binomial",
    "cbrt", "ceil", "constant", "cos", "cosh", "del", "empty", "erlang", "exp", "exponential", "file",
    "final", "floor", "fmt", "for", "gamma", "geometric", "id", "ln", "log", "lognormal", "max", "min",
    "normal", "poisson", "pop", "post", "pow", "pre", "random", "round", "scale", "sign", "sin", "sinh",
    "size", "sqrt", "tan", "tanh", "text", "to", "triangle", "uniform", "value", "weibull",
];

fn is_keyword(word: &str) -> bool {
    KEYWORDS.binary_search(&word).is_ok()
}

pub(crate) fn is_reserved(word: &str) -> bool {
    is_keyword(word) || RESERVED.contains(&word)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A keyword or a sign.
    Fixed,
    /// One identifier, or several with dots.
    Name,
    Number,
    Real,
    Text,
    Annotation,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
    /// If it is the first of its line, the number of characters before it.
    pub indent: Option<u32>,
}

impl Token<'_> {
    pub fn is(&self, fixed: &str) -> bool {
        self.kind == Kind::Fixed && self.text == fixed
    }
}

/// Text that was copied from a web page or a PDF has more kinds of blank.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

fn blanks(input: &str) -> IResult<&str, usize> {
    // A comment that hides a line is left for the caller to refuse.
    let line_comment =
        verify(recognize((tag("//"), take_while(|c| c != '\n'))), |comment: &str| {
            HiddenLine::find(comment, "//").is_none()
        });
    let block_comment = recognize((tag("/*"), take_until("*/"), tag("*/")));
    many0_count(alt((take_while1(is_blank), line_comment, block_comment))).parse(input)
}

fn identifier(input: &str) -> IResult<&str, &str> {
    let first = satisfy(|c| c.is_ascii_alphabetic() || c == '_');
    recognize((opt(char('$')), first, take_while(|c: char| c.is_ascii_alphanumeric() || c == '_')))
        .parse(input)
}

fn token(input: &str) -> IResult<&str, Kind> {
    let name = (opt(one_of(".^")), identifier, many0_count((char('.'), identifier)));
    let exponent = || recognize((one_of("eE"), opt(one_of("+-")), digit1));
    let real = (digit1, alt((recognize((char('.'), digit1, opt(exponent()))), exponent())));
    let text = (
        char('"'),
        many0_count(alt((is_not("\\\"\n"), recognize((char('\\'), take(1u8)))))),
        char('"'),
    );
    let annotation = (many1_count(char('@')), identifier, many0_count((char(':'), identifier)));
    let long_sign =
        alt((tag("<=>"), tag(".."), tag(":="), tag("=>"), tag("<="), tag(">="), tag("!=")));
    alt((
        value(Kind::Fixed, long_sign),
        value(Kind::Name, name),
        value(Kind::Fixed, one_of(";:,=<>+-*/()[]{}!?~'")),
        value(Kind::Real, real),
        value(Kind::Number, digit1),
        value(Kind::Text, text),
        value(Kind::Annotation, annotation),
    ))
    .parse(input)
}

/// The tokens of `text`, which is the file with this number. The last is of the kind `End`.
pub(crate) fn tokens(text: &str, file: u32) -> Outcome<Vec<Token<'_>>> {
    without_annotations(each_token(text, file).collect::<Outcome<_>>()?)
}

pub(crate) fn each_token(text: &str, file: u32) -> impl Iterator<Item = Outcome<Token<'_>>> {
    let mut rest = Some(text);
    let mut last = Span { file, line: 1, start: 0, end: 0 };
    std::iter::from_fn(move || {
        let before = rest.take()?;
        let input = blanks(before).map_or(before, |(input, _)| input);
        if input.is_empty() {
            return Some(Ok(Token {
                kind: Kind::End,
                text: "",
                span: Span { start: last.end, ..last },
                indent: Some(0),
            }));
        }
        let gap = &before[..before.len() - input.len()];
        let line = last.line + gap.matches('\n').count() as u32;
        let margin =
            gap.rsplit_once('\n').map(|(_, margin)| margin).or((last.end == 0).then_some(gap));
        let indent = margin.map(|margin| margin.chars().count() as u32);
        let start = (text.len() - input.len()) as u32;
        let here = Span { file, line, start, end: start };
        if let Some(hidden) =
            input.starts_with("//").then(|| HiddenLine::find(input, "//")).flatten()
        {
            return Some(here.fault(hidden));
        }
        let Some((after, kind)) = token(input).ok().filter(|_| !input.starts_with("/*")) else {
            return Some(here.fault(match input.chars().next() {
                Some('/') => "this comment has no end".into(),
                Some('"') => "this string has no end on its line".into(),
                other => {
                    let character = other.unwrap_or_default().escape_debug();
                    let advice = habits::of_sign(input).map(|advice| format!("; {advice}"));
                    format!(
                        "the character `{character}` has no meaning here{}",
                        advice.unwrap_or_default()
                    )
                }
            }));
        };
        let own = &input[..input.len() - after.len()];
        last = Span { end: start + own.len() as u32, ..here };
        rest = Some(after);
        let kind = if kind == Kind::Name && is_keyword(own) { Kind::Fixed } else { kind };
        Some(Ok(Token { kind, text: own, span: last, indent }))
    })
}

/// The one annotation that is read, without its at signs.
const REACHABLE: &str = "requirement:reachable";

/// Other annotations are for other tools, unless they add a requirement.
fn without_annotations(all: Vec<Token>) -> Outcome<Vec<Token>> {
    let mut kept = Vec::with_capacity(all.len());
    let mut tokens = all.into_iter().peekable();
    while let Some(token) = tokens.next() {
        if token.kind != Kind::Annotation || token.text.trim_start_matches('@') == REACHABLE {
            kept.push(token);
            continue;
        }
        if token.text.trim_start_matches('@').starts_with("requirement:") {
            return token.span.unsupported(format_args!(
                "the annotation `{}`, which would change the result",
                token.text
            ));
        }
        let mut depth = usize::from(tokens.next_if(|next| next.is("(")).is_some());
        while depth > 0 {
            let Some(inner) = tokens.next_if(|next| next.kind != Kind::End) else {
                return token.span.fault("the arguments of this annotation have no end");
            };
            depth = depth + usize::from(inner.is("(")) - usize::from(inner.is(")"));
        }
    }
    Ok(kept)
}
