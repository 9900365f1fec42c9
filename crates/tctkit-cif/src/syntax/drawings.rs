//! The declarations that are only for simulation: those about drawings, and those that print.

use super::expressions::{arms, term};
use super::input::{Input, Parsed, after, name, text, word};
use super::tree::{Drawn, Name, Svg, Term};
use crate::tokens::Kind;
use nom::combinator::{cut, opt};
use nom::sequence::{preceded, separated_pair, terminated};
use nom::{Err, Parser};

/// Takes such a declaration, if one comes next, and adds it to `drawn` unless it prints. A mistake in it
/// is only noted there, provided that it ends in a semicolon.
pub fn output<'a>(start: Input<'a>, drawn: &mut Vec<Drawn>) -> Option<Parsed<'a, ()>> {
    match start.word() {
        "print" | "printfile" => {}
        "svgfile" | "svgcopy" | "svgmove" | "svgout" | "svgin" => {
            drawn.push(match terminated(declaration, word(";")).parse(start) {
                Ok((_, declaration)) => declaration,
                Err(Err::Error(problem) | Err::Failure(problem)) => {
                    let fault = problem.into_fault(start.all);
                    Drawn::Broken(fault.span, fault.message)
                }
                Err(Err::Incomplete(_)) => unreachable!("no parser here waits for more input"),
            });
        }
        _ => return None,
    }
    let length = start.tokens.iter().position(|token| token.is(";"));
    Some(cut(word(";")).parse(start.skip(length.unwrap_or(start.tokens.len()))))
}

/// A word that CIF reserves, and that means something only here.
fn key<'a>(word: &'static str) -> impl Fn(Input<'a>) -> Parsed<'a, ()> {
    move |input| match input.peek() {
        token if token.kind == Kind::Name && token.text == word => Ok((input.skip(1), ())),
        _ => input.expected(word),
    }
}

fn declaration(start: Input) -> Parsed<Drawn> {
    if start.peek().is("svgfile") {
        return text.map(Drawn::File).parse(start.skip(1));
    }
    let (input, id) = preceded(key("id"), term).parse(start.skip(1))?;
    let (input, does) = match start.word() {
        "svgout" => {
            let attribute = preceded(key("attr"), cut(text)).map(|(name, _)| Some(name));
            let target = attribute.or(key("text").map(|()| None));
            (target, preceded(key("value"), term))
                .map(|(target, value)| Svg::Output(target, value))
                .parse(input)?
        }
        "svgin" if input.peek().is("do") => {
            return input.fail("unsupported: an `svgin` that assigns");
        }
        "svgin" => preceded(word("event"), events).map(Svg::Input).parse(input)?,
        "svgcopy" => {
            let end = |word| opt(preceded(key(word), cut(term)));
            (end("pre"), end("post"))
                .map(|(prefix, suffix)| Svg::Copy([prefix, suffix]))
                .parse(input)?
        }
        _ => preceded(key("to"), separated_pair(term, word(","), term))
            .map(|(x, y)| Svg::Move([x, y]))
            .parse(input)?,
    };
    let (rest, file) = opt(preceded(key("file"), cut(text))).parse(input)?;
    Ok((
        rest,
        Drawn::Element { id, does: does.into(), file, span: start.peek().span.to(rest.last) },
    ))
}

fn events(input: Input) -> Parsed<Vec<(Vec<Term>, Name)>> {
    if !input.peek().is("if") {
        return name.map(|event| vec![(Vec::new(), event)]).parse(input);
    }
    let (rest, mut arms) = arms(input.skip(1), name)?;
    let (rest, otherwise) = terminated(after("else", name), word("end")).parse(rest)?;
    arms.extend(otherwise.map(|event| (Vec::new(), event)));
    Ok((rest, arms))
}
