//! The `.gen` files of libFAUDES, in their token form.

use super::draft::Draft;
use super::faudes_tokens::{Token, Tokens, unescape};
use super::spelling::{self, Spellings};
use crate::document::plausible_size;
use crate::write::Sink;
use crate::{Cause, Document, Format, ReadError};
use quick_xml::escape::escape;
use std::collections::{BTreeMap, HashMap};
use std::io::{self, Write};
use std::ops::Range;
use tctkit_automata::{Automaton, EventNames};

fn allowed(c: char) -> bool {
    c.is_ascii_graphic() && c != '"' && c != '#'
}

pub(crate) fn read(text: &str) -> Result<Document, ReadError> {
    let mut tokens = Tokens::new(text);
    let reader = Reader { length: text.len(), ..Reader::default() };
    reader.generator(&mut tokens).map_err(|cause| cause.at_part(text, tokens.item))
}

#[derive(Default)]
struct Reader {
    length: usize,
    draft: Draft,
    by_name: HashMap<String, u32>,
    /// Runs of consecutive indices: for the first index of each, the states.
    by_index: BTreeMap<u64, Range<u32>>,
    /// The sections read so far. A file without `Alphabet` or `States` declares by use.
    sections: Vec<String>,
}

impl Reader {
    fn generator(mut self, tokens: &mut Tokens) -> Result<Document, Cause> {
        let Token::Open("Generator", attributes) = tokens.next()? else {
            return Err(Cause::Unsupported(
                "a libFAUDES file that is not a single `<Generator>`".into(),
            ));
        };
        let name = attributes.split_once("name=\"").and_then(|(_, rest)| rest.split('"').next());
        self.draft.name = unescape(name.unwrap_or_default()).into();
        loop {
            match tokens.next()? {
                Token::Close("Generator") => break,
                Token::Name(name) if self.sections.is_empty() => self.draft.name = name.into(),
                Token::Open(section, _) if !self.has(section) => {
                    self.section(section, tokens)?;
                    self.sections.push(section.into());
                }
                _ => {
                    return Err(Cause::expected(
                        "a section that has not come yet, or `</Generator>`",
                    ));
                }
            }
        }
        if !self.has("TransRel") {
            return Err(Cause::expected("a `<TransRel>` section before this"));
        }
        if !tokens.at_end() {
            return Err(Cause::expected("the end of the file after `</Generator>`"));
        }
        // A file with no controllable event at all, as most specifications are, says nothing.
        if self.draft.events.iter().any(|event| event.controllable) {
            self.draft.events.iter_mut().for_each(|event| event.stated = true);
        }
        Ok(self.draft.into_document(Format::Gen))
    }

    fn has(&self, section: &str) -> bool {
        self.sections.iter().any(|known| known == section)
    }

    fn section(&mut self, section: &str, tokens: &mut Tokens) -> Result<(), Cause> {
        loop {
            match (section, tokens.next()?) {
                (_, Token::Close(name)) if name == section => return Ok(()),
                ("StateSet" | "TransitionRelation", _) | (_, Token::Open("Event", _)) => {
                    return Err(Cause::Unsupported(
                        "the XML form of libFAUDES; save it with Write, not XWrite".into(),
                    ));
                }
                ("Alphabet", Token::Flags(flags)) => {
                    let event = self
                        .draft
                        .events
                        .last_mut()
                        .ok_or(Cause::expected("an event before its flags"))?;
                    event.controllable |= flags.contains('C');
                    let position = self.draft.events.len() as u32 - 1;
                    self.draft.unobservable.extend(flags.contains('o').then_some(position));
                }
                ("Alphabet", token) => {
                    let known = self.draft.events.len();
                    if (self.event(token)? as usize) < known {
                        return Err(Cause::expected("each event once"));
                    }
                }
                ("TransRel", source) => {
                    let triple = [
                        self.state(source)?,
                        self.event(tokens.next()?)?,
                        self.state(tokens.next()?)?,
                    ];
                    self.draft.transitions.push(triple);
                }
                ("States" | "InitStates" | "MarkedStates", token) => {
                    let states = self.states(section, token, tokens)?;
                    match section {
                        "InitStates" => {
                            states.into_iter().try_for_each(|state| self.draft.start_at(state))?
                        }
                        "MarkedStates" => {
                            plausible_size(
                                (self.draft.marked.len() + states.len()) as u64,
                                self.length,
                            )?;
                            self.draft.marked.extend(states);
                        }
                        _ => {}
                    }
                }
                _ => {
                    return Err(Cause::Unsupported(format!("the libFAUDES section `<{section}>`")));
                }
            }
        }
    }

    fn event(&mut self, token: Token) -> Result<u32, Cause> {
        let name = match token {
            Token::Name(name) => name,
            Token::Index(number) => number.to_string().into(),
            _ => return Err(Cause::expected("an event name")),
        };
        let name = spelling::decode(&name, allowed);
        match self.draft.event(&name) {
            Some(event) => Ok(event),
            None if self.has("Alphabet") => {
                Err(Cause::Inconsistent(format!("event `{name}` is not in the alphabet")))
            }
            None => self.draft.declare(&name, None, false),
        }
    }

    /// One state, or a `<Consecutive>` range of them. A range that is being declared is not listed.
    fn states(
        &mut self,
        section: &str,
        token: Token,
        tokens: &mut Tokens,
    ) -> Result<Vec<u32>, Cause> {
        if !matches!(token, Token::Open("Consecutive", _)) {
            return Ok(vec![self.state(token)?]);
        }
        let range = (tokens.next()?, tokens.next()?, tokens.next()?);
        let (Token::Index(first), Token::Index(last), Token::Close("Consecutive")) = range else {
            return Err(Cause::expected("two indices in `<Consecutive>`"));
        };
        let count =
            last.checked_sub(first).ok_or(Cause::expected("an ascending range"))?.saturating_add(1);
        plausible_size(count, self.length)?;
        if section != "States" {
            return (first..=last).map(|index| self.state(Token::Index(index))).collect();
        }
        self.add(first, count)?;
        Ok(Vec::new())
    }

    fn state(&mut self, token: Token) -> Result<u32, Cause> {
        let undeclared = |state: &dyn std::fmt::Display| {
            Cause::Inconsistent(format!("state `{state}` is not declared"))
        };
        match token {
            Token::Index(index) => match self.find(index) {
                Some(state) => Ok(state),
                None if self.has("States") => Err(undeclared(&index)),
                None => self.add(index, 1),
            },
            Token::Name(text) => {
                let indexed = text
                    .rsplit_once('#')
                    .and_then(|(name, index)| Some((name, index.parse().ok()?)));
                let next_index = self
                    .by_index
                    .last_key_value()
                    .map_or(1, |(i, run)| i.saturating_add(run.len() as u64));
                let (name, index) = indexed.unwrap_or((&text, next_index));
                match self.by_name.get(name) {
                    Some(&state) => Ok(state),
                    None if self.has("States") => Err(undeclared(&name)),
                    None => {
                        let state = self.add(index, 1)?;
                        self.by_name.insert(name.into(), state);
                        Ok(state)
                    }
                }
            }
            _ => Err(Cause::expected("a state name or index; state attributes are not supported")),
        }
    }

    fn find(&self, index: u64) -> Option<u32> {
        let (first, run) = self.by_index.range(..=index).next_back()?;
        (index - first < run.len() as u64).then(|| run.start + (index - first) as u32)
    }

    /// Adds `count` states with indices from `index`, and returns the first.
    fn add(&mut self, index: u64, count: u64) -> Result<u32, Cause> {
        let start = self.draft.size;
        let end =
            plausible_size(u64::from(start) + count, self.length.min(i32::MAX as usize))? as u32;
        match self.by_index.range_mut(..=index.saturating_add(count - 1)).next_back() {
            Some((&first, run)) if first >= index || index - first < run.len() as u64 => {
                return Err(Cause::Inconsistent(format!(
                    "the state index {} is declared twice",
                    index.max(first)
                )));
            }
            Some((&first, run)) if index - first == run.len() as u64 && run.end == start => {
                run.end = end
            }
            _ => _ = self.by_index.insert(index, start..end),
        }
        self.draft.size = end;
        Ok(start)
    }
}

/// State s has the index s + 1, since libFAUDES counts from 1.
pub(crate) fn write(
    automaton: &Automaton,
    name: &str,
    names: &EventNames,
    out: &mut Sink,
) -> io::Result<()> {
    let spell = |name: &str| {
        format!("\"{}\"", escape(spelling::encode(name, allowed)).replace("&apos;", "'"))
    };
    let spellings = Spellings::new(automaton, names, spell);
    writeln!(out, "<Generator name={} ftype=\"System\">\n<Alphabet>", spell(name))?;
    for &event in automaton.alphabet() {
        writeln!(
            out,
            "{}{}",
            spellings.of(event),
            if event.is_controllable() { " +C+" } else { "" }
        )?;
    }
    writeln!(out, "</Alphabet>\n<States>")?;
    if !automaton.is_empty() {
        writeln!(out, "<Consecutive> 1 {} </Consecutive>", automaton.state_count())?;
    }
    writeln!(out, "</States>\n<TransRel>")?;
    for (source, event, target) in automaton.transitions() {
        writeln!(out, "{} {} {}", source.index() + 1, spellings.of(event), target.index() + 1)?;
    }
    let initial = if automaton.is_empty() { "" } else { "1\n" };
    writeln!(out, "</TransRel>\n<InitStates>\n{initial}</InitStates>\n<MarkedStates>")?;
    for state in automaton.marked_states() {
        writeln!(out, "{}", state.index() + 1)?;
    }
    writeln!(out, "</MarkedStates>\n</Generator>")
}
