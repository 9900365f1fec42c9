//! The grammar of one ADS line: a section header, or numbers.

use crate::text::after_phrase;
use crate::{Cause, silent};
use nom::bytes::complete::take_while;
use nom::character::complete::u64 as number;
use nom::combinator::recognize;
use nom::{IResult, Parser};
use tctkit_automata::Event;

/// A part of an ADS file. They are declared in the order that TCT expects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Section {
    Size,
    Markers,
    Vocal,
    Transitions,
}

impl Section {
    /// The header as TCT spells it.
    pub fn title(self) -> &'static str {
        match self {
            Section::Size => "State size",
            Section::Markers => "Marker states",
            Section::Vocal => "Vocal states",
            Section::Transitions => "Transitions",
        }
    }
}

/// The section that `line` opens, and the values that follow on the same line.
pub(super) fn header(line: &str) -> Option<(Section, &str)> {
    let sections = [Section::Size, Section::Markers, Section::Vocal, Section::Transitions];
    let (section, rest) =
        sections.into_iter().find_map(|s| Some((s, after_phrase(line, s.title())?)))?;
    if rest.starts_with(|c: char| c.is_alphanumeric() || "_-'.".contains(c)) {
        return None;
    }
    let mut rest = rest.trim_start();
    if rest
        .strip_prefix('(')
        .is_some_and(|inside| inside.trim_start().starts_with(char::is_alphabetic))
    {
        rest = after_remark(rest)?.trim_start();
    }
    Some((section, rest.strip_prefix([':', '=']).unwrap_or(rest).trim()))
}

/// What follows the parenthesis that opens `text`.
fn after_remark(text: &str) -> Option<&str> {
    let mut depth = 0;
    let closes = |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    };
    text.split_once(closes).map(|(_, rest)| rest)
}

fn gap(text: &str) -> IResult<&str, &str> {
    recognize(take_while(|c: char| c.is_ascii_whitespace() || ",;[](){}".contains(c))).parse(text)
}

/// Puts the numbers of `line` in `numbers`, and tells whether it had commas or brackets.
///
/// The numbers must come in whole groups of `group`, and a bracket must not cut through one.
pub(super) fn numbers(line: &str, group: usize, numbers: &mut Vec<u64>) -> Result<bool, Cause> {
    numbers.clear();
    let (mut rest, mut punctuated) = (line, false);
    loop {
        let (after, between) = gap(rest).unwrap_or((rest, ""));
        if between != " " && !between.trim_ascii().is_empty() {
            punctuated = true;
            if between.contains(|c| "[](){}".contains(c)) && !numbers.len().is_multiple_of(group) {
                return Err(group_error(group));
            }
            if between == "," && matches!(after.as_bytes(), [b'0', b'0'..=b'9', b'0'..=b'9', ..]) {
                let cause =
                    "a comma here could part two numbers or mark thousands; write 1000, not 1,000";
                return Err(Cause::Inconsistent(cause.into()));
            }
        }
        if after.is_empty() {
            break;
        }
        let is_event = group == 3 && numbers.len() % 3 == 1;
        let silent = after.strip_prefix(silent::LETTER).filter(|rest| {
            is_event && !rest.starts_with(char::is_alphanumeric) && !between.is_empty()
        });
        let parsed: IResult<&str, u64> =
            silent.map_or_else(|| number(after), |rest| Ok((rest, Event::SILENT.label().into())));
        let Ok((after, value)) = parsed else {
            let word = rest.split_whitespace().next().unwrap_or(after);
            let word: String = word.chars().take(30).collect();
            return Err(Cause::expected(format!("a whole number from 0 up, but found `{word}`")));
        };
        numbers.push(value);
        rest = after;
    }
    if numbers.len().is_multiple_of(group) { Ok(punctuated) } else { Err(group_error(group)) }
}

fn group_error(group: usize) -> Cause {
    Cause::expected(match group {
        2 => "two numbers for each vocal state: state, output",
        _ => "three numbers for each transition, on one line: source, event, target",
    })
}
