//! Files, groups, automata and what they declare.

use super::annotations::goal;
use super::drawings::output;
use super::endings;
use super::expressions::{starts_type, term, terms, type_};
use super::functions::function;
use super::input::{Input, Parsed, after, identifier, list, name, parse_all, text, until, word};
use super::locations::{claim, location, role, starts_component};
use super::tree::{Automaton, Body, Declaration, File, Identifier, Start, Term, Type};
use crate::error::Outcome;
use crate::tokens::{Kind as Lexeme, Token};
use nom::Parser;
use nom::combinator::opt;
use nom::multi::many0;
use nom::sequence::{delimited, preceded, separated_pair, terminated};
use std::rc::Rc;
use tctkit_automata::Kind;

const MISPLACED_GOAL: &str = "write `@requirement:reachable` before a component, or `@@requirement:reachable` outside all components";

type Declared = Vec<(Identifier, Declaration)>;

pub fn file(tokens: &[Token]) -> Outcome<File> {
    parse_all(tokens, whole_file)
}

fn whole_file(mut input: Input) -> Parsed<File> {
    let mut file = File::default();
    while input.peek().kind != Lexeme::End {
        input = match input.word() {
            "import" => {
                let (rest, imports) = terminated(list(text), word(";")).parse(input.skip(1))?;
                file.imports.extend(imports);
                rest
            }
            "namespace" if file.namespace.is_some() => {
                return input.fail("a file has one namespace");
            }
            "namespace" => {
                let (rest, namespace) = terminated(name, word(";")).parse(input.skip(1))?;
                file.namespace = Some(namespace);
                rest
            }
            "end" => {
                let doubled = endings::doubled_end(input.all, input.taken());
                let hint = doubled.map(|line| format!("; the one on line {line} may be too many"));
                return input.fail(format!(
                    "this `end` has no component to close{}",
                    hint.unwrap_or_default()
                ));
            }
            _ if input.peek().text.starts_with("@@") => {
                goal.map(|goal| file.body.goals.push(goal)).parse(input)?.0
            }
            _ => item(input, &mut file.body)?.0,
        };
    }
    Ok((input, file))
}

/// What follows the colon of a group or an automaton that began at `header`, with its `end`.
fn body<'a>(header: Input<'a>, input: Input<'a>, automaton: Option<Automaton>) -> Parsed<'a, Body> {
    input.nested(|mut input| {
        let mut body = Body { automaton, ..Body::default() };
        while !input.peek().is("end") {
            let is_outer = starts_component(input)
                || starts_instance(input) && input.ahead(3).is("(")
                || input.peek().is("func")
                || input.peek().kind == Lexeme::Annotation;
            if input.peek().kind == Lexeme::End || body.automaton.is_some() && is_outer {
                let starts = |at| starts_component(Input { tokens: &input.all[at..], ..input });
                let cause = endings::unclosed(input.all, input.taken(), starts);
                return match (cause, input.peek().kind) {
                    (None, Lexeme::Annotation) => input.fail(MISPLACED_GOAL),
                    (cause, _) => {
                        input.fail(cause.unwrap_or_else(|| endings::lacks_end(header.tokens)))
                    }
                };
            }
            input = item(input, &mut body)?.0;
        }
        if body.automaton.as_ref().is_some_and(|automaton| automaton.locations.is_empty()) {
            return input.expected("location");
        }
        Ok((input.skip(1), body))
    })
}

fn item<'a>(input: Input<'a>, body: &mut Body) -> Parsed<'a, ()> {
    if let Some(declared) = output(input, &mut body.drawn) {
        return declared;
    }
    if input.peek().kind == Lexeme::Annotation {
        return annotated(input, body);
    }
    let next = input.skip(1);
    let events = |input| until(",", ";", name)(input);
    let (rest, declared) = match (input.word(), &mut body.automaton) {
        ("location", Some(automaton)) => {
            return location.map(|location| automaton.locations.push(location)).parse(next);
        }
        ("alphabet", Some(automaton)) => {
            return events.map(|names| automaton.alphabet = Some(names)).parse(next);
        }
        ("monitor", Some(automaton)) => {
            return events.map(|names| automaton.monitor = Some(names)).parse(next);
        }
        ("disc", Some(_)) => typed(next, start, Declaration::Discrete)?,
        (keyword @ ("disc" | "location"), None) => {
            let what = if keyword == "disc" { "a `disc` variable" } else { "a location" };
            let outer = endings::outer_line(input.all, input.taken());
            let hint =
                outer.map(|line| format!(", and line {line} starts none")).unwrap_or_default();
            return input.fail(format!("{what} belongs inside an automaton{hint}"));
        }
        ("func", None) => {
            function.map(|(name, one)| vec![(name, Declaration::Function(one))]).parse(next)?
        }
        (_, None) if starts_component(input) => component(input)?,
        (_, None) if starts_instance(input) => {
            let parts = (identifier, word(":"), name, word("("), until(",", ")", term), word(";"));
            parts
                .map(|(own, (), of, (), arguments, ())| {
                    vec![(own, Declaration::Instance(of, arguments))]
                })
                .parse(input)?
        }
        _ => match claim(input, &mut body.claims)? {
            (rest, true) => (rest, Vec::new()),
            _ => declaration(input)?,
        },
    };
    body.declarations.extend(declared);
    Ok((rest, ()))
}

/// A component, a definition or an instance with its reachability requirements. Their names are looked for
/// inside it or, since an instance has no body of its own, beside it.
fn annotated<'a>(start: Input<'a>, body: &mut Body) -> Parsed<'a, ()> {
    let (mut input, mut goals) = (start, Vec::new());
    while input.peek().kind == Lexeme::Annotation {
        if input.peek().text.starts_with("@@") {
            return input.fail(MISPLACED_GOAL);
        }
        input = goal.map(|goal| goals.push(goal)).parse(input)?.0;
    }
    if !starts_component(input) && !starts_instance(input) {
        return start.fail(MISPLACED_GOAL);
    }
    let (rest, ()) = item(input, body)?;
    match body.declarations.last_mut() {
        Some((_, Declaration::Component(own) | Declaration::Definition(_, own))) => {
            own.goals = goals
        }
        _ => body.goals.extend(goals),
    }
    Ok((rest, ()))
}

fn starts_instance(input: Input) -> bool {
    input.peek().kind == Lexeme::Name && input.ahead(1).is(":")
}

fn component(start: Input) -> Parsed<Declared> {
    let role: Option<Kind> = role(start.word());
    let automaton = (!start.peek().is("group")).then(|| Automaton { role, ..Automaton::default() });
    let input = start.skip(1 + usize::from(role.is_some() && start.ahead(1).is("automaton")));
    let (input, (is_definition, own)) =
        (opt(word("def")).map(|def| def.is_some()), identifier).parse(input)?;
    let (input, parameters) = match is_definition {
        true => preceded(word("("), until(";", ")", parameters))
            .map(|all| Some(all.concat()))
            .parse(input)?,
        false => (input, None),
    };
    let (rest, body) = body(start, word(":")(input)?.0, automaton)?;
    let declaration = match parameters {
        Some(parameters) => Declaration::Definition(parameters, body),
        None => Declaration::Component(body),
    };
    Ok((rest, vec![(own, declaration)]))
}

/// The parameters of one kind.
fn parameters(input: Input) -> Parsed<Vec<(Identifier, bool)>> {
    let rest = match input.word() {
        "alg" => type_(input.skip(1))?.0,
        "location" => input.skip(1),
        "event" | "controllable" | "uncontrollable" => event_kind(input)?.0,
        _ => name(input)?.0,
    };
    let is_value = input.peek().is("alg");
    let flags = || many0(word("!").or(word("?")).or(word("~")));
    list(|input| terminated(identifier, flags()).map(|name| (name, is_value)).parse(input))(rest)
}

/// Whether the events that follow are controllable, and what they carry.
fn event_kind(input: Input) -> Parsed<(Option<bool>, Option<Type>)> {
    let is_controllable = (!input.peek().is("event")).then(|| input.peek().is("controllable"));
    let rest = input.skip(1 + usize::from(is_controllable.is_some() && input.ahead(1).is("event")));
    if starts_type(rest) {
        type_.map(|carries| (is_controllable, Some(carries))).parse(rest)
    } else {
        Ok((rest, (is_controllable, None)))
    }
}

/// What both groups and automata can declare.
fn declaration(input: Input) -> Parsed<Declared> {
    let next = input.skip(1);
    match input.word() {
        "type" => {
            let one = |input| {
                separated_pair(identifier, word("="), type_.map(Declaration::Type)).parse(input)
            };
            terminated(list(one), word(";")).parse(next)
        }
        "enum" => {
            let literals = list(identifier);
            let one = separated_pair(identifier, word("="), literals.map(Declaration::Enum));
            terminated(one, word(";")).map(|one| vec![one]).parse(next)
        }
        "event" | "controllable" | "uncontrollable" => {
            let (rest, ((is_controllable, carries), names)) =
                terminated((event_kind, list(identifier)), word(";")).parse(input)?;
            let carries = carries.map(Rc::new);
            let event =
                |name| (name, Declaration::Event { is_controllable, carries: carries.clone() });
            Ok((rest, names.into_iter().map(event).collect()))
        }
        "const" => {
            typed(next, |input| preceded(word("="), term).parse(input), Declaration::Constant)
        }
        "alg" => typed(next, after("=", term), Declaration::Algebraic),
        "input" => typed(next, |input| Ok((input, ())), |kind, ()| Declaration::Input(kind)),
        "cont" => {
            let one = |input| {
                (identifier, after("=", term), after("der", term))
                    .map(|(name, ..)| (name, Declaration::Continuous))
                    .parse(input)
            };
            terminated(list(one), word(";")).parse(next)
        }
        _ => input.expected("a declaration"),
    }
}

/// A type, and names that each have something after them.
fn typed<'a, T>(
    input: Input<'a>,
    more: impl Fn(Input<'a>) -> Parsed<'a, T>,
    declare: fn(Rc<Type>, T) -> Declaration,
) -> Parsed<'a, Declared> {
    let one = |input| (identifier, &more).parse(input);
    let (rest, (kind, all)) =
        terminated((type_.map(Rc::new), list(one)), word(";")).parse(input)?;
    Ok((
        rest,
        all.into_iter().map(|(name, more)| (name, declare(Rc::clone(&kind), more))).collect(),
    ))
}

fn start(input: Input) -> Parsed<Start> {
    let next = input.skip(1);
    match input.word() {
        "=" => term.map(|value: Term| Start::OneOf(vec![value])).parse(next),
        "in" if next.peek().is("any") => Ok((next.skip(1), Start::Any)),
        "in" => delimited(word("{"), terms, word("}")).map(Start::OneOf).parse(next),
        _ => Ok((input, Start::Default)),
    }
}
