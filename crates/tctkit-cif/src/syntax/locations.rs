//! Locations with their edges, and the claims that components make too.

use super::expressions::{arms, term, terms};
use super::input::{Input, Parsed, after, identifier, list, name, word};
use super::tree::{Claims, Communication, Edge, Form, Invariant, Location, Name, Term, Update};
use nom::Parser;
use nom::combinator::{cut, opt};
use nom::sequence::{separated_pair, terminated};
use tctkit_automata::Kind;

pub fn role(word: &str) -> Option<Kind> {
    match word {
        "plant" => Some(Kind::Plant),
        "requirement" => Some(Kind::Specification),
        "supervisor" => Some(Kind::Supervisor),
        _ => None,
    }
}

/// `requirement R:` starts an automaton or a named invariant, and the next word tells which.
pub fn starts_component(input: Input) -> bool {
    const OF_EXPRESSIONS: [&str; 7] = ["not", "true", "false", "if", "switch", "sample", "time"];
    let first = input.skip(3).word();
    let has_body = first.starts_with(char::is_alphabetic) && !OF_EXPRESSIONS.contains(&first);
    ["group", "automaton"].contains(&input.word())
        || role(input.word()).is_some()
            && (["automaton", "def"].contains(&input.skip(1).word())
                || input.ahead(2).is(":") && has_body)
}

/// Adds the claim that comes next, if one does.
pub fn claim<'a>(input: Input<'a>, claims: &mut Claims) -> Parsed<'a, bool> {
    let (next, role) = (input.skip(1), role(input.word()));
    let rest = match input.word() {
        keyword @ ("initial" | "marked") => {
            let always = || vec![Term { form: Form::Bool(true), span: input.peek().span }];
            let (rest, conditions) =
                if next.peek().is(";") { (next, always()) } else { terms(next)? };
            if keyword == "initial" { &mut claims.initial } else { &mut claims.marked }
                .extend(conditions);
            rest
        }
        "equation" => {
            let equation =
                |input| separated_pair((identifier, opt(word("'"))), word("="), term).parse(input);
            let (rest, equations) = list(equation)(next)?;
            let algebraic = equations.into_iter().filter(|((_, prime), _)| prime.is_none());
            claims.equations.extend(algebraic.map(|((name, _), value)| (name, value)));
            rest
        }
        keyword if keyword == "invariant" || role.is_some() => {
            let first = next.skip(usize::from(role.is_some() && next.peek().is("invariant")));
            let (rest, invariants) = list(|input| invariant(input, role))(first)?;
            claims.invariants.extend(invariants);
            rest
        }
        _ => return Ok((input, false)),
    };
    cut(word(";")).map(|()| true).parse(rest)
}

fn invariant(start: Input, role: Option<Kind>) -> Parsed<Invariant> {
    let (before, name) = opt(terminated(identifier, word(":"))).parse(start)?;
    let (input, first) = term(before)?;
    let disables = input.word() == "disables";
    let (rest, condition, events) = match input.word() {
        "needs" => {
            let (rest, condition) = term(input.skip(1))?;
            (rest, condition, event_names(before, first)?.1)
        }
        "disables" => {
            let (rest, events) = term(input.skip(1))?;
            (rest, first, event_names(input.skip(1), events)?.1)
        }
        _ => (input, first, Vec::new()),
    };
    Ok((
        rest,
        Invariant {
            role,
            name,
            condition,
            events,
            disables,
            span: start.peek().span.to(rest.last),
        },
    ))
}

/// The events of a `term` that began at `start`: one name, or several in braces.
fn event_names(start: Input, term: Term) -> Parsed<Vec<Name>> {
    let members = match term.form {
        Form::Set(members) if !members.is_empty() => members,
        _ => vec![term],
    };
    let name = |member: Term| if let Form::Name(name) = member.form { Some(name) } else { None };
    members.into_iter().map(name).collect::<Option<_>>().map_or_else(
        || start.fail("expected an event, or several in braces"),
        |names| Ok((start, names)),
    )
}

/// What follows `location`.
pub fn location(input: Input) -> Parsed<Location> {
    let (input, name) = if [";", ":"].contains(&input.word()) {
        (input, None)
    } else {
        identifier.map(Some).parse(input)?
    };
    let mut location = Location { name, claims: Claims::default(), edges: Vec::new() };
    if input.peek().is(";") {
        return Ok((input.skip(1), location));
    }
    let (mut input, ()) = word(":")(input)?;
    loop {
        input = match input.word() {
            "urgent" => word(";")(input.skip(1))?.0,
            "edge" => {
                let (rest, edge) = edge(input)?;
                location.edges.push(edge);
                rest
            }
            // The automaton lacks its `end`, which its own parser says.
            _ if starts_component(input) => return Ok((input, location)),
            _ => match claim(input, &mut location.claims)? {
                (rest, true) => rest,
                (rest, false) => return Ok((rest, location)),
            },
        };
    }
}

fn edge(start: Input) -> Parsed<Edge> {
    const AFTER_EVENTS: [&str; 5] = ["when", "now", "do", "goto", ";"];
    let next = start.skip(1);
    let (input, events) = if !AFTER_EVENTS.contains(&next.word()) {
        list(edge_event)(next)?
    } else {
        (next, vec![None])
    };
    let (rest, (guards, _, updates, target, ())) = (
        after("when", terms),
        opt(word("now")),
        after("do", updates),
        after("goto", identifier),
        word(";"),
    )
        .parse(input)?;
    let edge = Edge {
        is_silent: events.iter().any(Option::is_none),
        events: events.into_iter().flatten().collect(),
        guards: guards.unwrap_or_default(),
        updates: updates.unwrap_or_default(),
        target,
        span: start.peek().span.to(rest.last),
    };
    Ok((rest, edge))
}

/// `None` for `tau`.
fn edge_event(input: Input) -> Parsed<Option<(Name, Communication)>> {
    if input.peek().is("tau") {
        return Ok((input.skip(1), None));
    }
    let (input, event) = name(input)?;
    let (rest, communication) = match input.word() {
        "!" => opt(term).map(Communication::Send).parse(input.skip(1))?,
        "?" => (input.skip(1), Communication::Receive),
        _ => (input, Communication::Sync),
    };
    Ok((rest, Some((event, communication))))
}

fn updates(input: Input) -> Parsed<Vec<Update>> {
    input.nested(list(update))
}

fn update(input: Input) -> Parsed<Update> {
    if !input.peek().is("if") {
        return separated_pair(term, word(":="), term)
            .map(|(target, value)| Update::Assign(target, value))
            .parse(input);
    }
    let (rest, mut arms) = arms(input.skip(1), updates)?;
    let (rest, otherwise) = terminated(after("else", updates), word("end")).parse(rest)?;
    arms.extend(otherwise.map(|updates| (Vec::new(), updates)));
    Ok((rest, Update::If(arms)))
}
