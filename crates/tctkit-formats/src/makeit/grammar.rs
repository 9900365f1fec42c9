//! The grammar of one log entry.

use super::entry::{Entry, Term};
use crate::text::after_phrase;
use nom::branch::alt;
use nom::bytes::complete::{take_till1, take_while};
use nom::character::complete::{alpha1, char, one_of, space0, u64 as number};
use nom::combinator::{fail, opt, recognize};
use nom::multi::many0;
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

/// TCT nests brackets two deep.
const MAX_DEPTH: usize = 8;

/// For a script, which names are procedures. A log has no need to know.
pub(super) type Procedures<'a> = Option<&'a dyn Fn(&str) -> bool>;

/// `RESULT = Procedure(`, as the rest, the result and the procedure. Several results are in brackets.
pub(super) fn head<'a>(
    text: &'a str,
    is_procedure: Procedures,
) -> Option<(&'a str, &'a str, &'a str)> {
    let several = recognize((one_of("[({"), take_till1(|c| c == '=')));
    let result = alt((several, take_till1(|c: char| c.is_whitespace() || "=#".contains(c))));
    let procedure =
        recognize((alpha1, take_while(|c: char| c.is_ascii_alphanumeric() || "_-".contains(c))));
    let parsed: IResult<&str, _, ()> =
        (opt(terminated(result, (space0, char('='), space0))), procedure, space0, char('('))
            .parse(text);
    let (rest, (result, procedure, space, _)) = parsed.ok()?;
    // TCT puts no space before the bracket. With one, only a capital tells an entry from a remark.
    let is_logged =
        result.is_some() && (space.is_empty() || procedure.starts_with(char::is_uppercase));
    let is_entry = is_logged || is_procedure.is_some_and(|is_procedure| is_procedure(procedure));
    is_entry.then_some((rest, result.unwrap_or_default(), procedure))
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

pub(super) fn entry(line: usize, text: String, is_procedure: Procedures) -> Option<Entry> {
    let (rest, result, procedure) = head(&text, is_procedure)?;
    let parsed = terminated(|rest| terms(rest, 0), char(')')).parse(rest).ok();
    let (outcome, arguments) = parsed.map_or(("", None), |(outcome, terms)| (outcome, Some(terms)));
    let verdicts = [("controllable", true), ("uncontrollable", false), ("not controllable", false)];
    let mut sizes =
        outcome.match_indices('(').filter_map(|(at, _)| Some(size(&outcome[at..]).ok()?.1));
    Some(Entry {
        line,
        result: result.trim().into(),
        procedure: procedure.into(),
        arguments,
        outcome: outcome.trim().into(),
        size: sizes.next(),
        second_size: sizes.next(),
        controllable: verdicts
            .iter()
            .find(|(word, _)| after_phrase(outcome, word).is_some())
            .map(|v| v.1),
        text,
    })
}
