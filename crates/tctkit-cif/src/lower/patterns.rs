//! The function `fmt`. Its pattern is taken apart and checked here, and the page fills it in.

use super::context::Lowering;
use super::formulas::{Typed, made_of};
use super::value::Value;
use crate::error::Outcome;
use crate::source::Span;
use nom::bytes::complete::is_a;
use nom::character::complete::{char, one_of, usize as number};
use nom::combinator::opt;
use nom::sequence::{preceded, terminated};
use nom::{IResult, Parser};
use tctkit_models::internal::{Formula, Sort, Specifier};

/// No specifier may ask for a greater width or precision.
const MAX_DIGITS: usize = 100;

/// What follows a percent sign: the number of a value, if one is given, and how it is laid out.
fn specifier(input: &str) -> IResult<&str, (Option<usize>, Specifier)> {
    let layout =
        (opt(is_a("-+ 0,")), opt(number), opt(preceded(char('.'), number)), one_of("sSbBdxXfeEgG"));
    let layout =
        layout.map(|(flags, width, precision, letter): (Option<&str>, Option<usize>, _, _)| {
            Specifier {
                flags: flags.unwrap_or_default().into(),
                width: width.unwrap_or(0),
                precision,
                letter,
            }
        });
    (opt(terminated(number, char('$'))), layout).parse(input)
}

impl Lowering<'_> {
    pub fn formatted(&mut self, pattern: &str, values: &[Value], span: Span) -> Outcome<Value> {
        let text = |text: &str| (Value::Text(text.into()), Specifier::default());
        let (mut pieces, mut rest, mut unnumbered) = (Vec::new(), pattern, 1..);
        while let Some((before, after)) = rest.split_once('%') {
            pieces.push(text(before));
            if let Some(after) = after.strip_prefix('%') {
                pieces.push(text("%"));
                rest = after;
                continue;
            }
            let is_sound =
                |own: &Specifier| own.width.max(own.precision.unwrap_or(0)) <= MAX_DIGITS;
            let Some((after, (position, own))) =
                specifier(after).ok().filter(|(_, (_, own))| is_sound(own))
            else {
                return span.fault(format_args!("`%{after:.8}` is no specifier of `fmt`"));
            };
            let position = position.or_else(|| unnumbered.next()).and_then(|at| at.checked_sub(1));
            let Some(value) = position.and_then(|at| values.get(at)) else {
                return span.fault("this pattern needs more values than it is given");
            };
            pieces.push(self.piece(value, own, span)?);
            rest = after;
        }
        pieces.push(text(rest));

        // An id must be a constant, and is often made by `fmt`.
        let constant = |(value, own): &(Value, Specifier)| match value {
            Value::Text(text) if *own == Specifier::default() => Some(text.to_string()),
            _ => None,
        };
        if let Some(text) = pieces.iter().map(constant).collect::<Option<String>>() {
            return Ok(Value::Text(text.into()));
        }
        let typed = pieces.into_iter().filter_map(|(value, own)| Some((Typed::of(&value)?, own)));
        let (sizes, pieces): (Vec<usize>, _) =
            typed.map(|(one, own)| (one.size, (one.formula, own))).unzip();
        made_of(Formula::Join(pieces), Sort::Text, sizes.iter().sum(), span)
    }

    /// `value` as a text or a number, with the specifier that is left to apply to it.
    fn piece(&mut self, value: &Value, own: Specifier, span: Span) -> Outcome<(Value, Specifier)> {
        let is_bare = own == Specifier { letter: own.letter, ..Specifier::default() };
        let as_text = |letter| Specifier { letter, ..own.clone() };
        Ok(match (own.letter, Typed::of(value).map(|one| one.sort), value) {
            ('s', ..) | ('b', _, Value::Bool(_)) => (self.shown(value, span)?, as_text('s')),
            ('S', ..) | ('B', _, Value::Bool(_)) => (self.shown(value, span)?, as_text('S')),
            ('d', Some(Sort::Whole), _) if is_bare => (self.shown(value, span)?, as_text('s')),
            ('d' | 'x' | 'X', Some(Sort::Whole), _)
            | ('f' | 'e' | 'E' | 'g' | 'G', Some(Sort::Real), _) => (value.clone(), own),
            (letter, ..) => {
                return span.fault(format_args!("`%{letter}` cannot show {}", value.kind()));
            }
        })
    }
}
