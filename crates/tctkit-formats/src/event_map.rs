//! `tct-event-map.txt`: the event names of a folder, as Java properties `label=name`.

use crate::text::{plain_spaces, refuse_hidden_lines};
use crate::{Cause, ReadError, decode_text};
use nom::bytes::complete::take_while;
use nom::character::complete::{one_of, u64 as number};
use nom::combinator::{opt, peek};
use nom::{IResult, Parser};
use std::fmt::Write;
use tctkit_automata::events::Basis;
use tctkit_automata::{Event, EventNames};

/// The name of the file.
pub const FILE_NAME: &str = "tct-event-map.txt";

/// A comment with the entry of a name of which nobody has said whether it is controllable. It holds
/// for as long as that entry is in the file, so a person who changes the label has stated it.
const UNSTATED: &str = "# control not stated: ";

/// Reads an event map, however it was saved.
///
/// # Errors
///
/// A line is no entry, or a name or a label occurs twice.
pub fn read(bytes: &[u8]) -> Result<EventNames, ReadError> {
    let text = decode_text(bytes)?;
    ["#", "!"].iter().try_for_each(|marker| refuse_hidden_lines(&text.content, marker))?;
    let text = plain_spaces(&text.content);
    let mut names = EventNames::new();
    let mut lines = text.lines().map(str::trim_start);
    let mut unstated = EventNames::new();
    while let Some(first) = lines.next() {
        if let Some(line) = first.strip_prefix(UNSTATED) {
            // It is only a comment, so one that cannot be read says nothing.
            let _ = entry(line, &mut unstated);
        }
        if first.is_empty() || first.starts_with(['#', '!']) {
            continue;
        }
        let mut line = first.to_owned();
        while ends_in_escape(&line) {
            line.pop();
            line.push_str(lines.next().unwrap_or_default());
        }
        entry(&line, &mut names).map_err(|cause| cause.at_part(&text, first))?;
    }
    for (label, name) in unstated.iter() {
        if names.name(label) == Some(name) {
            let basis = Basis { has_number: true, is_stated: false };
            names.insert_as(label, name, basis).expect("it has this entry");
        }
    }
    Ok(names)
}

fn ends_in_escape(text: &str) -> bool {
    text.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1
}

fn entry(line: &str, names: &mut EventNames) -> Result<(), Cause> {
    let blank = || take_while(|c| c == ' ' || c == '\t');
    let parsed: IResult<&str, _> =
        (number, peek(one_of(" \t=:")), blank(), opt(one_of("=:")), blank()).parse(line);
    let (value, (label, ..)) =
        parsed.map_err(|_| Cause::expected("`label=name`, such as `11=start`"))?;
    // Spaces that an editor left behind are not part of the name; an escaped one is.
    let end = value.trim_end().len();
    let end = if ends_in_escape(&value[..end]) { value.len().min(end + 1) } else { end };
    match unescape(&value[..end]) {
        None => Err(Cause::expected("four hexadecimal digits after `\\u`")),
        Some(name) if name.is_empty() => Err(Cause::expected("a name after the label")),
        Some(name) => Ok(names.insert(Event::new(label)?, &name)?),
    }
}

fn unescape(value: &str) -> Option<String> {
    let (mut units, mut chars) = (Vec::new(), value.chars());
    while let Some(mut c) = chars.next() {
        if c == '\\' {
            c = match chars.next()? {
                't' => '\t',
                'n' => '\n',
                'r' => '\r',
                'f' => '\x0c',
                'u' => {
                    let (digits, rest) = chars.as_str().split_at_checked(4)?;
                    units.push(u16::from_str_radix(digits, 16).ok()?);
                    chars = rest.chars();
                    continue;
                }
                other => other,
            };
        }
        units.extend_from_slice(c.encode_utf16(&mut [0; 2]));
    }
    String::from_utf16(&units).ok()
}

/// The text of a map of `names`, in ASCII. The comments of the `previous` file are kept.
pub fn write(names: &EventNames, previous: &[u8]) -> String {
    let mut text = String::new();
    let previous = decode_text(previous).map(|text| text.content).unwrap_or_default();
    for comment in plain_spaces(&previous)
        .lines()
        .map(str::trim_start)
        .filter(|line| line.starts_with(['#', '!']) && !line.starts_with(UNSTATED))
    {
        comment.chars().for_each(|c| push_ascii(&mut text, c));
        text.push('\n');
    }
    let unstated = names.iter().filter(|&(label, _)| !names.basis(label).is_stated);
    let unstated = unstated.map(|entry| (UNSTATED, entry));
    for (start, (label, name)) in unstated.chain(names.iter().map(|entry| ("", entry))) {
        let _ = write!(text, "{start}{label}=");
        for (at, c) in name.char_indices() {
            match c {
                '\\' => text.push_str("\\\\"),
                ' ' if at == 0 || at + 1 == name.len() => text.push_str("\\u0020"),
                _ => push_ascii(&mut text, c),
            }
        }
        text.push('\n');
    }
    text
}

fn push_ascii(text: &mut String, c: char) {
    if matches!(c, ' '..='~') {
        text.push(c);
    } else {
        for unit in c.encode_utf16(&mut [0; 2]) {
            let _ = write!(text, "\\u{unit:04X}");
        }
    }
}
