//! The one place where bytes become text.

use crate::{Cause, Note, Place, ReadError};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;
use tctkit_automata::internal::HiddenLine;

/// A text file, decoded.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Text<'a> {
    /// The text, with `\n` for every line end and without byte-order mark or end-of-file byte.
    pub content: Cow<'a, str>,
    /// The code page that was guessed, when the bytes were not Unicode and named no encoding.
    pub guessed: Option<&'static str>,
    /// What the bytes had that plain ASCII with LF or CRLF has not.
    pub(crate) oddity: Option<&'static str>,
}

impl Text<'_> {
    /// A warning, if the encoding was guessed.
    pub(crate) fn guess_note(&self) -> Option<Note> {
        let guess = self.guessed?;
        let text =
            format!("the file is not UTF-8 and names no encoding, so it was read as {guess}");
        Some(Note::warning(text))
    }
}

const DOS_END: char = '\x1a';

/// Decodes a text file however it was saved: UTF-8, UTF-16 or UTF-32 with a byte-order mark, UTF-16
/// without one, the encoding that an XML declaration names, or else a guessed code page.
///
/// # Errors
///
/// The bytes are no text, or are broken in the encoding that they declare.
pub fn decode_text(bytes: &[u8]) -> Result<Text<'_>, ReadError> {
    let (mut content, guessed, mut oddity) = decode(bytes)?;
    // Unicode's own line ends count only in a file that has no others: a name may hold them.
    let unicode_ends = ['\u{85}', '\u{2028}', '\u{2029}'];
    if !content.contains(['\n', '\r'])
        && !content.starts_with('{')
        && content.contains(unicode_ends)
    {
        (content, oddity) = (
            content.replace(unicode_ends, "\n").into(),
            Some("its lines end in neither LF nor CRLF"),
        );
    }
    let bytes = content.as_bytes();
    let mut end = bytes.len();
    if let Some(mark) = memchr::memchr(DOS_END as u8, bytes) {
        if content[mark..].chars().any(|c| !c.is_whitespace() && c != DOS_END && c != '\0') {
            if bytes.contains(&0) {
                return Err(Cause::Unrecognized.at(Place::File));
            }
            let cause = "text follows a DOS end-of-file byte (0x1A); remove the byte or the text";
            return Err(Cause::Inconsistent(cause.into()).at_offset(&content, mark));
        }
        end = mark;
    }
    if let Some(nul) = memchr::memchr(0, &bytes[..end]) {
        let is_text = |byte: &u8| *byte >= b' ' || byte.is_ascii_whitespace();
        let otherwise_text = nul > 0
            && guessed.is_none()
            && bytes[..end].iter().filter(|&&byte| byte != 0).all(is_text);
        let cause = Cause::Inconsistent("the text has a NUL byte here; the file is damaged".into());
        return Err(if otherwise_text {
            cause.at_offset(&content, nul)
        } else {
            Cause::Unrecognized.at(Place::File)
        });
    }
    if end == bytes.len() && memchr::memchr(b'\r', bytes).is_none() {
        return Ok(Text { content, guessed, oddity });
    }
    let mut lines = String::with_capacity(end);
    for line in content[..end].split_inclusive('\n') {
        let (line, end) =
            line.strip_suffix('\n').map_or((line, ""), |l| (l.trim_end_matches('\r'), "\n"));
        if line.contains('\r') {
            oddity = oddity.or(Some("some lines end in a bare CR"));
            lines.push_str(&line.replace('\r', "\n"));
        } else {
            lines.push_str(line);
        }
        lines.push_str(end);
    }
    Ok(Text { content: lines.into(), guessed, oddity })
}

/// Refuses a comment that starts with `marker` and hides what looks like another line.
pub(crate) fn refuse_hidden_lines(text: &str, marker: &str) -> Result<(), ReadError> {
    match HiddenLine::find(text, marker) {
        Some(hidden) => Err(Cause::Inconsistent(hidden.to_string()).at_offset(text, hidden.offset)),
        None => Ok(()),
    }
}

type Decoded<'a> = (Cow<'a, str>, Option<&'static str>, Option<&'static str>);

fn decode(bytes: &[u8]) -> Result<Decoded<'_>, ReadError> {
    let (encoding, body, oddity) = match bytes {
        [0xFF, 0xFE, 0, 0, body @ ..] => return utf32(body, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, body @ ..] => return utf32(body, u32::from_be_bytes),
        [0xEF, 0xBB, 0xBF, body @ ..] => (UTF_8, body, "it starts with a byte-order mark"),
        [0xFF, 0xFE, body @ ..] => (UTF_16LE, body, "it is saved as UTF-16"),
        [0xFE, 0xFF, body @ ..] => (UTF_16BE, body, "it is saved as UTF-16"),
        [1..=127, 0, 1..=255, 0, ..] => (UTF_16LE, bytes, "it is saved as UTF-16"),
        [0, 1..=127, 0, 1..=255, ..] => (UTF_16BE, bytes, "it is saved as UTF-16"),
        _ => {
            if let Ok(text) = std::str::from_utf8(bytes) {
                return Ok((text.into(), None, None));
            }
            let declared = declared_encoding(bytes).filter(|&encoding| encoding != UTF_8);
            let encoding = declared.unwrap_or_else(|| code_page(bytes));
            let guessed = declared.is_none().then(|| encoding.name());
            return Ok((encoding.decode_without_bom_handling(bytes).0, guessed, None));
        }
    };
    // DOS tools append their end-of-file byte whatever the encoding.
    let odd_end = encoding != UTF_8 && body.len() % 2 == 1 && body.last() == Some(&(DOS_END as u8));
    let (text, malformed) =
        encoding.decode_without_bom_handling(&body[..body.len() - usize::from(odd_end)]);
    if malformed {
        let cause =
            Cause::expected(format!("valid {}, as the start of the file has", encoding.name()));
        return Err(cause.at_offset(&text, text.find('\u{fffd}').unwrap_or(0)));
    }
    let text =
        if text.starts_with('\u{feff}') { text.replace('\u{feff}', "").into() } else { text };
    Ok((text, None, Some(oddity)))
}

/// Scattered accents are too little to go on, and are taken as Western. Whole words of high bytes
/// are another script, which can be told.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    const SAMPLE: usize = 1 << 16;
    let is_word = |run: &[u8]| run.iter().all(|&byte| byte > 0x7F && byte != 0xA0);
    let Some(first) = bytes.windows(3).position(is_word) else { return WINDOWS_1252 };
    let sample = &bytes[memchr::memrchr(b'\n', &bytes[..first]).unwrap_or(0)..];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample[..sample.len().min(SAMPLE)], sample.len() <= SAMPLE);
    detector.guess(None, Utf8Detection::Deny)
}

fn utf32(body: &[u8], unit: fn([u8; 4]) -> u32) -> Result<Decoded<'_>, ReadError> {
    let (units, rest) = body.as_chunks::<4>();
    let text: Option<String> = units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect();
    match text {
        Some(text) if rest.is_empty() => Ok((text.into(), None, Some("it is saved as UTF-32"))),
        _ => Err(Cause::expected("valid UTF-32, as the start of the file has").at(Place::File)),
    }
}

/// The encoding that an XML declaration names, if it is one in which ASCII is ASCII.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let after = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let label = after.split(|byte| b"\"'".contains(byte)).nth(1)?;
    Encoding::for_label(label).filter(|encoding| encoding.is_ascii_compatible())
}

/// Whether [`plain_spaces`] drops `c`.
pub(crate) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// `text` with a plain space for each Unicode one, and without the invisible characters that come
/// along when text is copied from a PDF or a web page.
pub(crate) fn plain_spaces(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let visible = text.chars().filter(|&c| !is_invisible(c));
    visible.map(|c| if c.is_whitespace() && !c.is_ascii() { ' ' } else { c }).collect()
}

/// What follows `phrase` at the start of `text`, whatever the letter case and the spacing.
pub(crate) fn after_phrase<'a>(mut text: &'a str, phrase: &str) -> Option<&'a str> {
    for word in phrase.split(' ') {
        let (start, rest) = text.trim_start().split_at_checked(word.len())?;
        text = start.eq_ignore_ascii_case(word).then_some(rest)?;
    }
    Some(text)
}

/// `name` as printable ASCII on one line, with Rust's escapes for the rest.
pub(crate) fn printable(name: &str) -> String {
    let escape = |c: char| match c {
        ' '..='~' => c.to_string(),
        _ => c.escape_default().to_string(),
    };
    name.chars().map(escape).collect()
}
