//! The alphabet of a generator, and the flags of its events.

use super::symbols::allowed;
use super::tokens::{Tag, Token, Tokens};
use crate::Cause;
use crate::named::automaton::NamedEvent;
use crate::named::draft::Draft;
use crate::named::spelling;
use std::borrow::Cow;

/// The bits of a hexadecimal flag word.
const CONTROLLABLE: u64 = 1;
const OBSERVABLE: u64 = 2;

/// The event that `token` names.
#[inline]
pub(super) fn name<'a>(token: &'a Token) -> Result<Cow<'a, str>, Cause> {
    match token {
        Token::Name(name) => Ok(spelling::decode(name, allowed)),
        Token::Index(_, spelling) => Ok(Cow::Borrowed(spelling)),
        _ => Err(Cause::expected("an event name")),
    }
}

/// Declares an event with the default flags. If it is known, this later entry wins.
fn declare(draft: &mut Draft, token: &Token) -> Result<u32, Cause> {
    let position = draft.declare(&name(token)?, None, false)?;
    let event = draft.event_mut(position);
    event.controllable = false;
    event.stated = false;
    event.observable = true;
    Ok(position)
}

fn set_control(event: &mut NamedEvent, controllable: bool) {
    event.controllable = controllable;
    event.stated = true;
}

fn set_bits(event: &mut NamedEvent, bits: u64) {
    set_control(event, bits & CONTROLLABLE != 0);
    event.observable = bits & OBSERVABLE != 0;
}

/// Where both cases of a letter occur, the small one wins.
fn set_letters(event: &mut NamedEvent, letters: &str) {
    if letters.contains(['C', 'c']) {
        set_control(event, !letters.contains('c'));
    }
    event.observable = !letters.contains('o');
}

/// Reads the section that `section` has opened.
pub(super) fn alphabet(section: Tag, tokens: &mut Tokens, draft: &mut Draft) -> Result<(), Cause> {
    // The event that has had no attribute yet. libFAUDES heeds only the first.
    let mut bare: Option<u32> = None;
    loop {
        let token = tokens.next()?;
        let open = bare.take().map(|position| draft.event_mut(position));
        match (token, open) {
            (Token::Close(name), _) if name == section.name => return Ok(()),
            (Token::Flags(letters), Some(event)) => set_letters(event, letters),
            (Token::Hex(bits), Some(event)) => set_bits(event, bits),
            (Token::Flags(_) | Token::Hex(_), None) => {
                if draft.automaton.events.is_empty() {
                    return Err(Cause::expected("an event before its flags"));
                }
            }
            (Token::Open(tag), _) if tag.name == "Event" => element(tag, tokens, draft)?,
            (Token::Open(tag), event) => {
                if let Some(event) = event {
                    flag_element(event, tag)?;
                }
                tokens.skip_element(tag)?;
            }
            (token, _) => bare = Some(declare(draft, &token)?),
        }
    }
}

/// An `<Event>` of the XML form.
fn element(tag: Tag, tokens: &mut Tokens, draft: &mut Draft) -> Result<(), Cause> {
    let position = declare(draft, &Token::Name(tag.required("name")?))?;
    tokens.children(tag, |child| flag_element(draft.event_mut(position), child))
}

fn flag_element(event: &mut NamedEvent, tag: Tag) -> Result<(), Cause> {
    match tag.name {
        "Controllable" => set_control(event, tag.holds()?),
        "Observable" => event.observable = tag.holds()?,
        "Flags" => set_bits(event, tag.number("value")?),
        _ => {}
    }
    Ok(())
}

/// Reads the `<Controllable>` or `<Observable>` list that follows a generator in an old wrapper.
pub(super) fn old_list(section: Tag, tokens: &mut Tokens, draft: &mut Draft) -> Result<(), Cause> {
    let set = |event: &mut NamedEvent, listed| match section.name {
        "Controllable" => set_control(event, listed),
        _ => event.observable = listed,
    };
    for event in &mut draft.automaton.events {
        set(event, false);
    }
    loop {
        let token = tokens.next()?;
        if token == Token::Close(section.name) {
            return Ok(());
        }
        let name = name(&token)?;
        let position = draft.event(&name).ok_or_else(|| not_in_alphabet(&name))?;
        set(draft.event_mut(position), true);
    }
}

pub(super) fn not_in_alphabet(name: &str) -> Cause {
    Cause::Inconsistent(format!("event `{name}` is not in the alphabet"))
}
