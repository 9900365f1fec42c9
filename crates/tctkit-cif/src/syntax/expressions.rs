//! Expressions and types.

use super::input::{Input, Parsed, after, identifier, list, name, text, until, word};
use super::tree::{Form, Term, Type};
use crate::tokens::{self, Kind};
use nom::Parser;
use nom::combinator::{cut, opt};
use nom::multi::many0;
use nom::sequence::{delimited, preceded, separated_pair, terminated};

/// The binary operators, the loosest first.
const LEVELS: [&[&str]; 6] = [
    &["=>", "<=>"],
    &["or"],
    &["and"],
    &["=", "!=", "<", "<=", ">", ">=", "in", "sub"],
    &["+", "-"],
    &["*", "/", "div", "mod"],
];

pub fn term(input: Input) -> Parsed<Term> {
    input.nested(|input| chain(input, 0))
}

pub fn terms(input: Input) -> Parsed<Vec<Term>> {
    list(term)(input)
}

/// The term that began at `start` and ends before `rest`.
fn spanning<'a>(start: Input, rest: Input<'a>, form: Form) -> Parsed<'a, Term> {
    Ok((rest, Term { form, span: start.peek().span.to(rest.last) }))
}

fn chain(start: Input, level: usize) -> Parsed<Term> {
    let Some(operators) = LEVELS.get(level) else { return unary(start) };
    let (mut input, first) = chain(start, level + 1)?;
    let mut links = Vec::new();
    while let Some(&operator) = operators.iter().find(|&&operator| operator == input.word()) {
        if level == 0 && !links.is_empty() {
            return input.fail(format!("`{operator}` does not chain; add brackets"));
        }
        let (rest, operand) = cut(|input| chain(input, level + 1)).parse(input.skip(1))?;
        links.push((operator, operand));
        input = rest;
    }
    if links.is_empty() {
        Ok((input, first))
    } else {
        spanning(start, input, Form::Chain(Box::new(first), links))
    }
}

fn unary(start: Input) -> Parsed<Term> {
    match ["-", "+", "not", "sample"].into_iter().find(|&operator| operator == start.word()) {
        Some(operator) => {
            let (rest, operand) = start.skip(1).nested(|input| cut(unary).parse(input))?;
            spanning(start, rest, Form::Unary(operator, Box::new(operand)))
        }
        None => {
            let (rest, first) = atom(start)?;
            postfix(start, rest, first)
        }
    }
}

/// `first` with the calls and indices after it.
fn postfix<'a>(start: Input<'a>, input: Input<'a>, first: Term) -> Parsed<'a, Term> {
    let (rest, form) = match input.word() {
        "(" => {
            let (rest, arguments) = until(",", ")", term)(input.skip(1))?;
            (rest, Form::Call(Box::new(first), arguments))
        }
        "[" => match cut(terminated((opt(term), after(":", |i| opt(term).parse(i))), word("]")))
            .parse(input.skip(1))?
        {
            (rest, (Some(index), None)) => (rest, Form::Index(Box::new([first, index]))),
            (rest, _) => (rest, Form::Unsupported("a slice")),
        },
        "'" => (input.skip(1), Form::Unsupported("a derivative")),
        _ => return Ok((input, first)),
    };
    let (rest, longer) = spanning(start, rest, form)?;
    rest.nested(|rest| postfix(start, rest, longer))
}

fn atom(start: Input) -> Parsed<Term> {
    let (token, next) = (start.peek(), start.skip(1));
    let (rest, form) = match (token.kind, token.text) {
        (Kind::Number, digits) => {
            match digits.parse::<u32>().ok().filter(|&value| value <= 1 << 31) {
                Some(value) => (next, Form::Int(value.into())),
                None => return start.fail("this number is beyond the 32 bits of CIF's integers"),
            }
        }
        (Kind::Real, digits) => (next, Form::Real(digits.parse().unwrap_or(f64::INFINITY))),
        (Kind::Text, _) => text.map(|(text, _)| Form::Text(text)).parse(start)?,
        (Kind::Name, function) if next.peek().is("(") && tokens::is_reserved(function) => {
            until(",", ")", term)
                .map(|arguments| Form::Builtin(function.into(), arguments))
                .parse(next.skip(1))?
        }
        (Kind::Name, _) => name.map(Form::Name).parse(start)?,
        (Kind::Fixed, "true" | "false") => (next, Form::Bool(token.text == "true")),
        (Kind::Fixed, "?") => (next, Form::Received),
        (Kind::Fixed, "self") => (next, Form::Own),
        (Kind::Fixed, "time") => (next, Form::Unsupported("time")),
        (Kind::Fixed, "[") => until(",", "]", term).map(Form::List).parse(next)?,
        (Kind::Fixed, "{") => braces(next)?,
        (Kind::Fixed, "(") => {
            let (rest, mut members) = cut(terminated(terms, word(")"))).parse(next)?;
            (rest, if members.len() == 1 { members.remove(0).form } else { Form::Tuple(members) })
        }
        (Kind::Fixed, "<") => {
            let (rest, (to, operand)) =
                next.nested(|input| cut(separated_pair(type_, word(">"), atom)).parse(input))?;
            (rest, Form::Cast(to, Box::new(operand)))
        }
        (Kind::Fixed, "if") => cut(conditional).parse(next)?,
        (Kind::Fixed, "switch") => cut(switch).parse(next)?,
        _ => return start.expected("an expression"),
    };
    spanning(start, rest, form)
}

/// A set or a dictionary, after its opening brace.
fn braces(start: Input) -> Parsed<Form> {
    let (rest, members) = until(",", "}", |input| (term, after(":", term)).parse(input))(start)?;
    if members.iter().all(|(_, value)| value.is_none()) {
        return Ok((rest, Form::Set(members.into_iter().map(|(member, _)| member).collect())));
    }
    match members.into_iter().map(|(key, value)| Some([key, value?])).collect() {
        Some(pairs) => Ok((rest, Form::Dictionary(pairs))),
        None => start.fail("in a dictionary, each key has a value"),
    }
}

/// The arms `CONDITIONS: X elif CONDITIONS: X` after an `if`.
pub fn arms<'a, T>(
    input: Input<'a>,
    consequence: impl Fn(Input<'a>) -> Parsed<'a, T>,
) -> Parsed<'a, Vec<(Vec<Term>, T)>> {
    nom::multi::separated_list1(word("elif"), cut(separated_pair(terms, word(":"), consequence)))
        .parse(input)
}

fn conditional(input: Input) -> Parsed<Form> {
    let (input, arms) = arms(input, term)?;
    let (rest, otherwise) = delimited(word("else"), term, word("end")).parse(input)?;
    Ok((rest, Form::If(arms, Box::new(otherwise))))
}

fn switch(input: Input) -> Parsed<Form> {
    let case = preceded(word("case"), cut(separated_pair(term.map(Some), word(":"), term)));
    let (rest, (subject, (), mut cases, otherwise, ())) =
        (term, word(":"), many0(case), after("else", term), word("end")).parse(input)?;
    cases.extend(otherwise.map(|value| (None, value)));
    Ok((rest, Form::Switch(Box::new(subject), cases)))
}

/// Whether a type comes next, where a name could come too.
pub fn starts_type(input: Input) -> bool {
    const TYPES: [&str; 11] =
        ["bool", "int", "real", "string", "list", "set", "dict", "tuple", "func", "dist", "void"];
    TYPES.contains(&input.word())
        || (input.peek().kind == Kind::Name && input.ahead(1).kind == Kind::Name)
}

pub fn type_(start: Input) -> Parsed<Type> {
    let other = || Type::Other(start.word().into());
    let size =
        |input| delimited(word("["), cut((term, after("..", term))), cut(word("]"))).parse(input);
    start.skip(1).nested(|next| match start.word() {
        "bool" => Ok((next, Type::Bool)),
        "void" => Ok((next, Type::Void)),
        "real" => Ok((next, Type::Real)),
        "string" => Ok((next, other())),
        "int" => {
            let range =
                |input| terminated(separated_pair(term, word(".."), term), word("]")).parse(input);
            after("[", range)
                .map(|range| Type::Int(range.map(|(low, high)| Box::new([low, high]))))
                .parse(next)
        }
        "list" => (opt(size), type_).map(|_| other()).parse(next),
        "set" | "dist" => type_.map(|_| other()).parse(next),
        "dict" => (word("("), type_, word(":"), type_, word(")")).map(|_| other()).parse(next),
        "func" => (type_, word("("), until(",", ")", type_)).map(|_| other()).parse(next),
        "tuple" => {
            let fields = |input| preceded(type_, list(identifier)).parse(input);
            let (rest, fields) = preceded(word("("), until(";", ")", fields)).parse(next)?;
            Ok((rest, Type::Tuple(fields.into_iter().flatten().map(|field| field.text).collect())))
        }
        _ if start.peek().kind == Kind::Name => name.map(Type::Named).parse(start),
        _ => start.expected("a type"),
    })
}
