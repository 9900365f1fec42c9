//! Undoes what word processors and PDFs do to punctuation.

use std::borrow::Cow;

/// `text` with plain spaces and quotation marks between its strings. Comments and the insides of
/// strings are left alone, since a name may be any text.
pub(super) fn punctuation(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let (mut tidy, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(first) = rest.chars().next() {
        let (kept, length) = match first {
            '#' => verbatim(rest, rest.find('\n').unwrap_or(rest.len())),
            '"' | '\'' => verbatim(rest, string_length(rest)),
            '“' | '„' | '‘' => curly_string(rest, first),
            '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => ("".into(), first.len_utf8()),
            _ if first.is_whitespace() && !first.is_ascii() => (" ".into(), first.len_utf8()),
            _ => verbatim(rest, first.len_utf8()),
        };
        tidy.push_str(&kept);
        rest = &rest[length..];
    }
    tidy.into()
}

fn verbatim(text: &str, length: usize) -> (Cow<'_, str>, usize) {
    (text[..length].into(), length)
}

/// The length of the string that opens `text`, or of all that is left if it never ends.
fn string_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let quote = &bytes[..if bytes.starts_with(&[bytes[0]; 3]) { 3 } else { 1 }];
    let mut at = quote.len();
    while at < bytes.len() && !bytes[at..].starts_with(quote) {
        at += if bytes[at] == b'\\' && quote[0] == b'"' { 2 } else { 1 };
    }
    bytes.len().min(at + quote.len())
}

/// The string in curly quotes that opens `text`, with straight ones. It must end on its line.
fn curly_string(text: &str, open: char) -> (Cow<'_, str>, usize) {
    let inside = &text[open.len_utf8()..];
    let closers: &[char] = if open == '‘' { &['’', '\n'] } else { &['”', '“', '\n'] };
    match inside.match_indices(closers).next() {
        Some((end, close)) if close != "\n" => {
            (format!("\"{}\"", &inside[..end]).into(), open.len_utf8() + end + close.len())
        }
        _ => verbatim(text, text.find('\n').unwrap_or(text.len())),
    }
}
