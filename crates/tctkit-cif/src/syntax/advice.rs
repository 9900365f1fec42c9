//! What to write in place of a token that the parser did not expect.
//!
//! This runs only after the parser has failed, so no guess here can change the meaning of a correct file.

use super::endings::{open_bracket, outer_line};
use super::expressions::starts_type;
use super::input::{Input, Problem};
use crate::error::Fault;
use crate::habits;
use crate::source::Span;
use crate::tokens::{Kind, Token};

/// The keywords that start something in a file, a component or a location.
#[rustfmt::skip]
const OPENINGS: [&str; 24] = [
    "plant", "requirement", "supervisor", "automaton", "group", "controllable", "uncontrollable", "event",
    "disc", "input", "alg", "const", "enum", "type", "location", "initial", "marked", "edge", "invariant",
    "alphabet", "monitor", "import", "namespace", "end",
];
/// Those that go on with something.
const LINKS: [&str; 17] = [
    "when", "do", "goto", "needs", "disables", "and", "or", "not", "mod", "div", "elif", "else",
    "end", "def", "in", "!=", "=>",
];
const EDGE: &str =
    "an edge is written `edge EVENT when GUARD do x := VALUE goto TARGET;`, in this order";
const CONDITIONAL: &str = "a choice is written `if CONDITION: A elif CONDITION: B else C end`";
const BODY: &str = "a body starts with `:` and ends with `end`, and has no braces";

impl Problem<'_> {
    /// It in words, for the text with these `tokens`.
    pub fn into_fault(self, tokens: &[Token]) -> Fault {
        let (expected, found, last) = match self {
            Problem::Other(fault) => return fault,
            Problem::Expected(expected, found, last) => (expected, found, last),
        };
        let at = tokens.partition_point(|token| token.span.start < found.span.start);
        let mut what =
            if expected.contains(' ') { expected.into() } else { format!("`{expected}`") };
        let is_earlier = |open: &Token| open.span.line < found.span.line;
        if let Some(open) = open_bracket(tokens, at).filter(is_earlier) {
            what += &format!(" within the `{}` of line {}", open.text, open.span.line);
        }
        // A semicolon is missed at the end of its own line.
        let is_missed = expected == ";" && last.line < found.span.line;
        let advice = advice(tokens, at, expected).filter(|_| !is_missed);
        let message = match (found.kind, advice) {
            (Kind::End, _) => format!("expected {what}, and the file ends"),
            (_, Some(advice)) => format!("expected {what}, and found `{}`; {advice}", found.text),
            (Kind::Fixed, _)
                if expected == "a name" && found.text.starts_with(char::is_alphabetic) =>
            {
                format!(
                    "expected a name, and `{0}` is a keyword; write `${0}` to use it as one",
                    found.text
                )
            }
            _ => format!("expected {what}, and found `{}`", found.text),
        };
        Fault {
            span: if is_missed { Span { start: last.end, ..last } } else { found.span },
            message,
        }
    }
}

/// The advice for the token at position `at`, in whose place `expected` should stand.
fn advice(tokens: &[Token], at: usize, expected: &str) -> Option<String> {
    let found = tokens[at];
    let before = at.checked_sub(1).map(|at| tokens[at]);
    let input = Input::new(tokens).skip(at);
    // Two signs that touch may be one of another language.
    let joined = |first: Token, second: Token| {
        let touch = first.span.end == second.span.start && first.kind == Kind::Fixed;
        habits::of_sign(&format!("{}{}", first.text, second.text)).filter(|_| touch)
    };
    let earlier = at.checked_sub(2).and_then(|at| joined(tokens[at], tokens[at + 1]));
    let sign = before
        .and_then(|before| joined(before, found))
        .or(joined(found, input.ahead(1)))
        .or(earlier);
    if let Some(advice) = sign.or_else(|| of_fixed(tokens, at, expected)) {
        return Some(advice.into());
    }
    if expected == "a declaration" {
        return of_opening(input);
    }
    // A slip in a keyword is taken for a name, so the parser may fail only at the next token.
    let mut names =
        [Some(found), before].into_iter().flatten().filter(|one| one.kind == Kind::Name);
    let keywords = [&LINKS[..], &OPENINGS].concat();
    names.find_map(|name| {
        let keyword = habits::of_word(name.text, &keywords).filter(|_| name.text.len() > 1)?;
        Some(format!("write `{keyword}` if that is what `{}` should be", name.text))
    })
}

/// The advice for a keyword or a sign of CIF that is in the wrong place.
fn of_fixed(tokens: &[Token], at: usize, expected: &str) -> Option<&'static str> {
    let mut statement = tokens[..at].iter().rev().take_while(|token| !token.is(";"));
    let is_in_edge = statement.any(|token| token.is("edge"));
    let follows = |fixed| at > 0 && tokens[at - 1].is(fixed);
    let has_assigned =
        || tokens[..at].iter().rev().take_while(|one| !one.is(";")).any(|one| one.is("="));
    Some(match (tokens[at].text, expected) {
        (_, ":=") if has_assigned() => "write `:=` to assign, since `=` only compares",
        (":=", _) if !is_in_edge => "write `=`, since `:=` assigns only after `do`",
        (":=", _) => "write `=` to compare, or put `do` before an assignment",
        ("!" | "~", "an expression") => "write `not`",
        ("?", _) | ("then", _) => CONDITIONAL,
        (";", "a declaration") if follows("end") => "`end` takes no semicolon",
        ("," | ":" | "-" | "]", "..") => "a range is written `int[0..9]`",
        ("(", "a name") if follows("int") => "a range is written `int[0..9]`",
        ("{", _) if tokens[at.saturating_sub(3)..at].iter().any(|one| one.is("enum")) => {
            "an enumeration is written `enum NAME = a, b, c;`"
        }
        ("{" | "}", ":" | ";" | "a declaration") => BODY,
        ("'", "a string") => habits::QUOTES,
        ("if" | "[" | "/" | ":" | "when" | "do" | "from", ";") if is_in_edge => EDGE,
        _ if follows("]") && is_in_edge => EDGE,
        _ => return None,
    })
}

/// The advice for what stands where a declaration should start.
fn of_opening(input: Input) -> Option<String> {
    let (found, next) = (input.peek(), input.ahead(1));
    let keyword = habits::of_word(found.text, &OPENINGS).filter(|_| found.kind == Kind::Name);
    let is_move = ["when", "do", "goto"].iter().any(|&word| next.is(word));
    Some(match (found.kind, keyword) {
        (Kind::Name, _) if next.is(":") => {
            format!("write `location {}:` for a location", found.text)
        }
        (Kind::Name, _) if is_move => format!("write `edge {}` for an edge", found.text),
        (_, Some(keyword)) => format!("the nearest keyword is `{keyword}`"),
        _ if starts_type(input) => {
            format!(
                "write `disc {0}` for a variable of an automaton, or `input {0}` or `const {0}`",
                found.text
            )
        }
        _ if found.is("edge") => {
            let outer = outer_line(input.all, input.taken());
            let hint = outer.map(|line| format!(", which line {line} is not")).unwrap_or_default();
            format!("an edge belongs under `location NAME:`{hint}")
        }
        _ => return None,
    })
}
