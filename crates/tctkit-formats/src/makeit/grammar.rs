//! The grammar of one log entry.

use super::{Entry, Term};
use crate::text::after_phrase;
use nom::branch::alt;
use nom::bytes::complete::{take_till1, take_while};
use nom::character::complete::{alpha1, char, one_of, space0, u64 as number};
use nom::combinator::{fail, recognize, verify};
use nom::multi::many0;
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

/// TCT nests brackets two deep.
const MAX_DEPTH: usize = 8;

/// `RESULT = Procedure(`. A procedure with several results lists them in brackets.
pub(super) fn head(text: &str) -> IResult<&str, (&str, &str), ()> {
    let several = recognize((one_of("[({"), take_till1(|c| c == '=')));
    let result = alt((several, take_till1(|c: char| c.is_whitespace() || "=#".contains(c))));
    let procedure =
        || recognize((alpha1, take_while(|c: char| c.is_ascii_alphanumeric() || "_-".contains(c))));
    // TCT puts no space before the bracket. With one, only a capital tells an entry from a remark.
    let capitalized = verify(procedure(), |name: &str| name.starts_with(char::is_uppercase));
    (
        terminated(result, (space0, char('='), space0)),
        alt((terminated(procedure(), char('(')), terminated(capitalized, (space0, char('('))))),
    )
        .parse(text)
}

fn terms(text: &str, depth: usize) -> IResult<&str, Vec<Term>, ()> {
    if depth > MAX_DEPTH {
        return fail().parse(text);
    }
    let gap = || take_while(|c: char| c == ',' || c.is_whitespace());
    let word = take_till1(|c| "[](),".contains(c)).map(|word: &str| Term::Word(word.trim().into()));
    let inner = |text| terms(text, depth + 1);
    let list =
        alt((delimited(char('['), inner, char(']')), delimited(char('('), inner, char(')'))))
            .map(Term::List);
    preceded(gap(), many0(terminated(alt((list, word)), gap()))).parse(text)
}

fn size(text: &str) -> IResult<&str, (u64, u64), ()> {
    let padded = || delimited(space0, number, space0);
    delimited((space0, char('(')), (terminated(padded(), char(',')), padded()), one_of(";)"))
        .parse(text)
}

pub(super) fn entry(line: usize, text: String) -> Option<Entry> {
    let (rest, (result, procedure)) = head(&text).ok()?;
    let parsed = terminated(|rest| terms(rest, 0), char(')')).parse(rest).ok();
    let (outcome, arguments) = parsed.map_or(("", None), |(outcome, terms)| (outcome, Some(terms)));
    let verdicts = [("controllable", true), ("uncontrollable", false), ("not controllable", false)];
    Some(Entry {
        line,
        result: result.trim().into(),
        procedure: procedure.into(),
        arguments,
        size: size(outcome).ok().map(|(_, size)| size),
        controllable: verdicts
            .iter()
            .find(|(word, _)| after_phrase(outcome, word).is_some())
            .map(|v| v.1),
        text,
    })
}
