//! The lines of `ctct.prm`, as names and numbers.

use crate::notation::Name;
use crate::notation::events::number;
use std::collections::VecDeque;
use tctkit_automata::{Event, StateId};
use tctkit_files::Mistake;

const END_OF_LIST: &str = "-1";

/// A name is a whole line. Numbers may share one.
pub(super) struct Lines<'a> {
    pub lines: VecDeque<(usize, &'a str)>,
    /// The last line that was looked at, for a message.
    pub current: (usize, &'a str),
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Lines<'a> {
        let lines = (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty());
        Lines { lines: lines.collect(), current: (1, "") }
    }

    pub fn line(&mut self, needed: &'static str) -> Result<&'a str, Mistake> {
        self.current = self.lines.pop_front().ok_or(Mistake::Missing(needed))?;
        Ok(self.current.1)
    }

    pub fn word(&mut self) -> Result<&'a str, Mistake> {
        let line = self.line("a number")?;
        let Some((word, rest)) = line.split_once(char::is_whitespace) else { return Ok(line) };
        self.lines.push_front((self.current.0, rest.trim()));
        Ok(word)
    }

    pub fn number(&mut self) -> Result<u64, Mistake> {
        number(self.word()?)
    }

    pub fn event(&mut self) -> Result<Event, Mistake> {
        Ok(Event::new(self.number()?)?)
    }

    pub fn state(&mut self) -> Result<StateId, Mistake> {
        Ok(StateId::new(self.number()?)?)
    }

    pub fn name(&mut self) -> Result<Name, Mistake> {
        Name::new(self.line("a name")?, false)
    }

    pub fn table(&mut self) -> Result<Name, Mistake> {
        Ok(Name { is_table: true, ..self.name()? })
    }

    pub fn names(&mut self, count: u64) -> Result<Vec<Name>, Mistake> {
        (0..count).map(|_| self.name()).collect()
    }

    pub fn counted_names(&mut self) -> Result<Vec<Name>, Mistake> {
        let count = self.number()?;
        self.names(count)
    }

    /// Items up to a `-1` or the end of the file.
    pub fn list<T>(
        &mut self,
        item: impl Fn(&mut Self) -> Result<T, Mistake>,
    ) -> Result<Vec<T>, Mistake> {
        let mut items = Vec::new();
        while let Some((_, line)) = self.lines.front() {
            if line.split_whitespace().next() == Some(END_OF_LIST) {
                self.word()?;
                break;
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn events(&mut self) -> Result<Vec<Event>, Mistake> {
        self.list(Self::event)
    }
}
