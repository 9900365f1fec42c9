//! The values in an argument list.

use super::events::{self, Vocabulary};
use super::step::Name;
use crate::call::Procedure;
use tctkit_automata::{Event, StateId};
use tctkit_files::Mistake;
use tctkit_formats::makeit::Term;

/// Reads the terms of one procedure.
pub(super) struct Terms<'a> {
    pub procedure: Procedure,
    pub vocabulary: Vocabulary<'a>,
}

impl Terms<'_> {
    /// The mistake of arguments in an unknown form.
    pub fn form(&self) -> Mistake {
        Mistake::Form { usage: self.procedure.usage() }
    }

    pub fn word<'t>(&self, term: &'t Term) -> Result<&'t str, Mistake> {
        match term {
            Term::Word(word) => Ok(word),
            Term::List(_) => Err(self.form()),
        }
    }

    pub fn number(&self, term: &Term) -> Result<u64, Mistake> {
        events::number(self.word(term)?)
    }

    pub fn state(&self, term: &Term) -> Result<StateId, Mistake> {
        Ok(StateId::new(self.number(term)?)?)
    }

    pub fn event(&self, term: &Term) -> Result<Event, Mistake> {
        self.vocabulary.one(self.word(term)?)
    }

    pub fn events(&self, list: &[Term]) -> Result<Vec<Event>, Mistake> {
        let lists = list.iter().map(|term| self.vocabulary.list(self.word(term)?));
        Ok(lists.collect::<Result<Vec<_>, _>>()?.concat())
    }

    /// The name in an argument such as `G`, `G.DES` or `G;identity`.
    pub fn name(&self, term: &Term) -> Result<Name, Mistake> {
        Name::new(self.word(term)?.split(';').next().unwrap_or_default(), false)
    }

    /// The members of a list of exactly `N`.
    pub fn tuple<'t, const N: usize>(&self, term: &'t Term) -> Result<&'t [Term; N], Mistake> {
        match term {
            Term::List(items) => items[..].try_into().map_err(|_| self.form()),
            Term::Word(_) => Err(self.form()),
        }
    }

    pub fn pairs<T>(
        &self,
        list: &[Term],
        read: fn(&Self, &Term) -> Result<T, Mistake>,
    ) -> Result<Vec<(T, T)>, Mistake> {
        let pair = |term| {
            let [first, second] = self.tuple(term)?;
            Ok((read(self, first)?, read(self, second)?))
        };
        list.iter().map(pair).collect()
    }
}
