//! Finds the generators in a file, and reads their sections in the token form or the XML form.

use super::events;
use super::states::States;
use super::symbols::allowed;
use super::tokens::{Tag, Token, Tokens};
use crate::document::plausible_size;
use crate::named::automaton::NamedAutomaton;
use crate::named::draft::Draft;
use crate::named::spelling;
use crate::{Cause, Content, Document, Format, Note, ReadError};

pub(crate) fn read(text: &str) -> Result<Document, ReadError> {
    let mut tokens = Tokens::new(text);
    let mut notes = Vec::new();
    let automata = generators(&mut tokens, text.len(), &mut notes)
        .map_err(|cause| cause.at_part(text, tokens.item))?;
    Ok(Document { notes, ..Document::new(Format::Gen, Content::Named(automata)) })
}

/// The first generator, or all those of a vector. Other text around them is ignored.
fn generators(
    tokens: &mut Tokens,
    length: usize,
    notes: &mut Vec<Note>,
) -> Result<Vec<NamedAutomaton>, Cause> {
    let mut drafts: Vec<Draft> = Vec::new();
    let mut in_vector = false;
    let mut in_old_wrapper = false;
    while let Some(token) = tokens.next_tag() {
        let Token::Open(tag) = token else { continue };
        match (tag.name, drafts.last_mut()) {
            ("Generator", Some(_)) if !in_vector => {
                notes.push(Note::warning("it has several generators, and only the first is read"));
                break;
            }
            ("Generator", _) => drafts.push(Generator::new(length, notes).read(tag, tokens)?),
            ("Controllable" | "Observable", Some(draft)) if in_old_wrapper => {
                events::old_list(tag, tokens, draft)?
            }
            ("cGenerator" | "aGenerator", _) => in_old_wrapper = true,
            (name, None) => in_vector |= name.ends_with("Vector"),
            _ => {}
        }
    }
    if drafts.is_empty() {
        return Err(Cause::Unsupported("a libFAUDES file that has no `<Generator>`".into()));
    }
    Ok(drafts.into_iter().map(|draft| draft.finish(notes)).collect())
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Alphabet,
    States,
    Transitions,
    Initial,
    Marked,
}

impl Section {
    fn of(tag: Tag) -> Option<Section> {
        Some(match tag.name {
            "Alphabet" | "A" => Section::Alphabet,
            "States" | "S" | "StateSet" => Section::States,
            "TransRel" | "T" | "TransitionRelation" => Section::Transitions,
            "InitStates" | "I" => Section::Initial,
            "MarkedStates" | "M" => Section::Marked,
            _ => return None,
        })
    }
}

struct Generator<'n> {
    length: usize,
    notes: &'n mut Vec<Note>,
    draft: Draft,
    states: States,
    seen: Vec<Section>,
    /// Whether the file lists its events and its states. An empty or absent list declares by use.
    lists_events: bool,
    lists_states: bool,
}

impl<'n> Generator<'n> {
    fn new(length: usize, notes: &'n mut Vec<Note>) -> Generator<'n> {
        Generator {
            length,
            notes,
            draft: Draft::default(),
            states: States::new(length),
            seen: Vec::new(),
            lists_events: false,
            lists_states: false,
        }
    }

    fn read(mut self, tag: Tag, tokens: &mut Tokens) -> Result<Draft, Cause> {
        let name = tag.attribute("name").unwrap_or_default();
        self.draft.automaton.name = spelling::decode(&name, allowed).into();
        loop {
            match tokens.next()? {
                Token::Close("Generator") => break,
                Token::Open(tag) => self.section(tag, tokens)?,
                token @ (Token::Name(_) | Token::Index(..)) if self.seen.is_empty() => {
                    self.draft.automaton.name = events::name(&token)?.into()
                }
                // The generator's own flags come last.
                Token::Flags(_) | Token::Hex(_) => {}
                _ => return Err(Cause::expected("a section, or `</Generator>`")),
            }
        }
        if !self.seen.contains(&Section::Transitions) {
            return Err(Cause::expected("a `<TransRel>` section before this"));
        }

        let automaton = &mut self.draft.automaton;
        // A file with no controllable event at all, as most specifications are, says nothing.
        if automaton.events.iter().any(|event| event.controllable) {
            for event in &mut automaton.events {
                event.stated = true;
            }
        }
        automaton.size = self.states.count();
        automaton.state_names = self.states.into_names();
        Ok(self.draft)
    }

    fn section(&mut self, tag: Tag, tokens: &mut Tokens) -> Result<(), Cause> {
        let Some(section) = Section::of(tag) else {
            if self.meaning_lost(tag).is_none() {
                // It may be a misspelled `<MarkedStates>`.
                Note::warn_once(self.notes, &format!("its section `<{}>` is ignored", tag.name));
            }
            return tokens.skip_element(tag);
        };
        if self.seen.contains(&section) {
            return Err(Cause::expected("a section that has not come yet, or `</Generator>`"));
        }
        self.seen.push(section);
        if section == Section::Alphabet {
            events::alphabet(tag, tokens, &mut self.draft)?;
            self.lists_events = !self.draft.automaton.events.is_empty();
            return Ok(());
        }
        loop {
            match tokens.next()? {
                Token::Close(name) if name == tag.name => break,
                Token::Close(_) => return Err(Cause::expected(format!("`</{}>`", tag.name))),
                // Attributes of the item before.
                Token::Flags(_) | Token::Hex(_) => {}
                Token::Open(inner) => self.element(section, inner, tokens)?,
                token => self.item(section, token, tokens)?,
            }
        }
        self.lists_states |= section == Section::States && self.states.count() > 0;
        Ok(())
    }

    /// Warns if `tag` holds something that changes what the generator means.
    fn meaning_lost(&mut self, tag: Tag) -> Option<()> {
        let what = match tag.name {
            "Clocks" | "Invariant" | "Timing" | "Guard" | "Resets" => "clocks and timing",
            "Colors" => "colours, which may serve as its marking,",
            "RabinAcceptance" => "Rabin pairs",
            "FairnessConstraints" => "fairness constraints",
            _ => return None,
        };
        Note::warn_once(self.notes, &format!("its {what} are dropped"));
        Some(())
    }

    /// An item of the token form, which starts with `token`.
    #[inline]
    fn item(&mut self, section: Section, token: Token, tokens: &mut Tokens) -> Result<(), Cause> {
        match (section, token) {
            (Section::Transitions, source) => {
                let source = self.used_state(&source)?;
                let event = self.used_event(&tokens.next()?)?;
                let target = self.used_state(&tokens.next()?)?;
                self.draft.automaton.transitions.push([source, event, target]);
            }
            (Section::States, Token::Index(index, _)) => _ = self.states.add_range(index, index)?,
            (Section::States, Token::Name(text)) => {
                let position = u64::from(self.states.count()) + 1;
                let (name, index) = indexed(&text).unwrap_or((&text, position));
                self.states.add_named(name, index)?;
            }
            (_, token) => {
                let state = self.known_state(&token)?;
                self.list(section, state)?;
            }
        }
        Ok(())
    }

    /// A range, an item of the XML form, or an attribute of the item before.
    fn element(&mut self, section: Section, tag: Tag, tokens: &mut Tokens) -> Result<(), Cause> {
        match (section, tag.name) {
            (Section::Transitions, "Transition") => {
                let source = self.state_in(tag, "x1")?;
                let event = self.used_event(&Token::Name(tag.required("event")?))?;
                let target = self.state_in(tag, "x2")?;
                self.draft.automaton.transitions.push([source, event, target]);
                self.children(tag, 0..0, tokens)
            }
            (Section::States, "State") => {
                let index = tag.number("id")?;
                let state = match tag.attribute("name") {
                    Some(name) if !name.is_empty() => self.states.add_named(&name, index)?,
                    _ => self.states.add_range(index, index)?,
                };
                self.children(tag, state..state + 1, tokens)
            }
            (Section::Initial | Section::Marked, "State") => {
                let state = match tag.attribute("id") {
                    Some(_) => self.known_state(&Token::Index(tag.number("id")?, ""))?,
                    None => self.known_state(&Token::Name(tag.required("name")?))?,
                };
                self.list(section, state)?;
                tokens.skip_element(tag)
            }
            (Section::States | Section::Initial | Section::Marked, "Consecutive") => {
                self.range(section, tag, tokens)
            }
            _ => {
                self.meaning_lost(tag);
                tokens.skip_element(tag)
            }
        }
    }

    /// The children of an element that stands for these `states`.
    fn children(
        &mut self,
        tag: Tag,
        states: std::ops::Range<u32>,
        tokens: &mut Tokens,
    ) -> Result<(), Cause> {
        tokens.children(tag, |child| {
            let section = match child.name {
                "Initial" => Section::Initial,
                "Marked" => Section::Marked,
                _ => {
                    self.meaning_lost(child);
                    return Ok(());
                }
            };
            let holds = child.holds()?;
            states.clone().filter(|_| holds).try_for_each(|state| self.list(section, state))
        })
    }

    fn range(&mut self, section: Section, tag: Tag, tokens: &mut Tokens) -> Result<(), Cause> {
        let (first, last) = if tag.attribute("from").is_some() {
            (tag.number("from")?, tag.number("to")?)
        } else if let (Token::Index(first, _), Token::Index(last, _)) =
            (tokens.next()?, tokens.next()?)
        {
            (first, last)
        } else {
            return Err(Cause::expected("two indices in `<Consecutive>`"));
        };
        if section == Section::States {
            self.states.add_range(first, last)?;
        } else {
            self.states.range_length(first, last)?;
            for index in first..=last {
                let state = self.known_state(&Token::Index(index, ""))?;
                self.list(section, state)?;
            }
        }
        // libFAUDES gives the states of a range no attributes.
        match tokens.next()? {
            Token::Close("Consecutive") => Ok(()),
            _ => Err(Cause::expected("`</Consecutive>`")),
        }
    }

    /// Makes `state` initial or marked.
    fn list(&mut self, section: Section, state: u32) -> Result<(), Cause> {
        if section == Section::Initial {
            return self.draft.start_at(state);
        }
        let marked = &mut self.draft.automaton.marked;
        plausible_size(marked.len() as u64 + 1, self.length)?;
        marked.push(state);
        Ok(())
    }

    #[inline]
    fn used_event(&mut self, token: &Token) -> Result<u32, Cause> {
        let name = events::name(token)?;
        match self.draft.event(&name) {
            Some(event) => Ok(event),
            None if self.lists_events => Err(events::not_in_alphabet(&name)),
            None => self.draft.declare(&name, None, false),
        }
    }

    /// The state in an attribute of `<Transition>`: an id if it is a number, and else a name.
    fn state_in(&mut self, tag: Tag, key: &str) -> Result<u32, Cause> {
        let text = tag.required(key)?;
        self.used_state(&text.parse().map_or(Token::Name(text.clone()), |id| Token::Index(id, "")))
    }

    #[inline]
    fn find(&self, token: &Token) -> Result<Option<u32>, Cause> {
        match token {
            Token::Index(index, _) => Ok(self.states.with_index(*index)),
            Token::Name(text) => {
                Ok(self.states.with_name(indexed(text).map_or(text, |pair| pair.0)))
            }
            _ => Err(Cause::expected("a state name or index")),
        }
    }

    fn known_state(&mut self, token: &Token) -> Result<u32, Cause> {
        match self.find(token)? {
            Some(state) => Ok(state),
            // With no list of states, a lone initial state is on no transition.
            None if !self.lists_states => self.used_state(token),
            None => Err(Cause::Inconsistent(format!("state `{}` is not declared", shown(token)))),
        }
    }

    /// A state of a transition, which libFAUDES adds if it is new.
    #[inline]
    fn used_state(&mut self, token: &Token) -> Result<u32, Cause> {
        if let Some(state) = self.find(token)? {
            return Ok(state);
        }
        if std::mem::take(&mut self.lists_states) {
            self.notes.push(Note::warning(format!(
                "state `{}` is not in its list of states; as in libFAUDES, such states are added",
                shown(token)
            )));
        }
        match token {
            Token::Index(index, _) => self.states.add_range(*index, *index),
            _ => {
                let text = shown(token);
                let (name, index) = indexed(&text).unwrap_or((&text, self.states.next_index()));
                self.states.add_named(name, index)
            }
        }
    }
}

/// The two parts of `name#7`.
fn indexed(text: &str) -> Option<(&str, u64)> {
    let (name, index) = text.split_once('#')?;
    Some((name, index.parse().ok()?))
}

fn shown(state: &Token) -> String {
    match state {
        Token::Index(index, _) => index.to_string(),
        Token::Name(name) => name.to_string(),
        _ => String::new(),
    }
}
