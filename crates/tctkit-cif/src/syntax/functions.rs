//! The definition of a function.

use super::expressions::{arms, starts_type, term, terms, type_};
use super::input::{Input, Parsed, after, identifier, list, text, until, word};
use super::tree::{Function, Identifier, Statement};
use nom::Parser;
use nom::combinator::cut;
use nom::sequence::{preceded, separated_pair, terminated};
use std::rc::Rc;

/// What follows `func`.
pub fn function(input: Input) -> Parsed<(Identifier, Function)> {
    let alike = |input| preceded(type_, list(identifier)).parse(input);
    let (mut input, (_, name, (), parameters, ())) =
        (list(type_), identifier, word("("), until(";", ")", alike), word(":")).parse(input)?;
    let mut function = Function { parameters: parameters.concat(), locals: Vec::new(), body: None };
    if let Ok((rest, _)) = terminated(text, word(";")).parse(input) {
        return Ok((rest, (name, function)));
    }
    while starts_type(input) {
        let local = |input| (identifier, after("=", term)).parse(input);
        let (rest, (kind, locals)) =
            terminated((type_.map(Rc::new), list(local)), word(";")).parse(input)?;
        function
            .locals
            .extend(locals.into_iter().map(|(name, value)| (name, Rc::clone(&kind), value)));
        input = rest;
    }
    let (rest, body) = terminated(statements, word("end")).parse(input)?;
    function.body = Some(body);
    Ok((rest, (name, function)))
}

fn statements(mut input: Input) -> Parsed<Vec<Statement>> {
    let mut all = Vec::new();
    while !["end", "elif", "else"].contains(&input.word()) {
        let (rest, one) = input.nested(|input| cut(statement).parse(input))?;
        all.push(one);
        input = rest;
    }
    Ok((input, all))
}

fn statement(input: Input) -> Parsed<Statement> {
    let next = input.skip(1);
    match input.word() {
        "return" => terminated(terms, word(";")).map(Statement::Return).parse(next),
        "break" | "continue" => word(";")
            .map(|()| Statement::Unsupported("`break` and `continue`", input.peek().span))
            .parse(next),
        "while" => {
            let parts = terminated(separated_pair(terms, word(":"), statements), word("end"));
            parts.map(|(conditions, body)| Statement::While(conditions, body)).parse(next)
        }
        "if" => {
            let (rest, mut arms) = arms(next, statements)?;
            let (rest, otherwise) =
                terminated(after("else", statements), word("end")).parse(rest)?;
            arms.extend(otherwise.map(|body| (Vec::new(), body)));
            Ok((rest, Statement::If(arms)))
        }
        _ => {
            let parts = terminated(separated_pair(terms, word(":="), terms), word(";"));
            parts.map(|(targets, values)| Statement::Assign(targets, values)).parse(input)
        }
    }
}
