//! Where an `end` or a bracket is missing or spare.
//!
//! The parser notices that only much later, at the next component or at the end of the file. The layout
//! of the text tells where the mistake probably is.

use crate::tokens::{Kind, Token};

/// If a component before position `at` seems to lack its `end`, a sentence that says which, and where.
///
/// `starts` tells whether a component starts at a position. Its body is what is indented further than its
/// first line, and an `end` should come next.
pub fn unclosed(tokens: &[Token], at: usize, starts: impl Fn(usize) -> bool) -> Option<String> {
    let is_header = |&first: &usize| tokens[first].indent.is_some() && starts(first);
    (0..at).filter(is_header).find_map(|first| {
        let indent = tokens[first].indent;
        let is_outside = |token: &Token| token.indent.is_some() && token.indent <= indent;
        let after = first + 1 + tokens[first + 1..].iter().position(is_outside)?;
        let (last, next) = (tokens[after - 1], tokens[after]);
        let is_closed =
            next.is("end") && next.indent == indent || last.is("end") && last.indent.is_none();
        let has_body = last.span.line > tokens[first].span.line;
        (has_body && !is_closed && after <= at).then(|| {
            format!(
                "{}; it probably belongs after line {}",
                lacks_end(&tokens[first..]),
                last.span.line
            )
        })
    })
}

/// That the component whose tokens start `header` lacks its `end`.
pub fn lacks_end(header: &[Token]) -> String {
    let kind = if header[0].is("group") { "group" } else { "automaton" };
    let name = header.iter().find(|token| token.kind == Kind::Name).map_or("", |token| token.text);
    format!("the {kind} `{name}`, from line {}, lacks its `end`", header[0].span.line)
}

/// The line of an `end` before position `at` that follows another one without standing further left.
pub fn doubled_end(tokens: &[Token], at: usize) -> Option<u32> {
    let is_doubled = |pair: &&[Token]| {
        let is_outer = pair[1].indent.is_some() && pair[1].indent < pair[0].indent;
        pair[0].is("end") && pair[1].is("end") && pair[0].indent.is_some() && !is_outer
    };
    tokens[..at].windows(2).find(is_doubled).map(|pair| pair[1].span.line)
}

/// The nearest line before position `at` that is indented less than the token there.
pub fn outer_line(tokens: &[Token], at: usize) -> Option<u32> {
    let is_outer = |token: &&Token| token.indent.is_some() && token.indent < tokens[at].indent;
    tokens[..at].iter().rfind(is_outer).map(|token| token.span.line)
}

/// The innermost bracket, `if` or `switch` that is still open at position `at`.
pub fn open_bracket<'a>(tokens: &[Token<'a>], at: usize) -> Option<Token<'a>> {
    let mut open = Vec::new();
    for token in tokens[..at].iter().filter(|token| token.kind == Kind::Fixed) {
        match token.text {
            "(" | "[" | "{" | "if" | "switch" | "while" => open.push(*token),
            ")" | "]" | "}" | "end" => _ = open.pop(),
            _ => {}
        }
    }
    open.pop()
}
