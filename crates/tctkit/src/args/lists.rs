//! Lists of events and the like. They are read after the files, which give events their names.

use clap::Args;
use std::convert::Infallible;
use std::str::FromStr;
use tctkit_automata::{Event, EventNames, StateId};
use tctkit_folder::internal::events;
use tctkit_folder::{Mistake, Projection};
use tctkit_jobs::{Error, Result};
use tctkit_synthesis::Vocalization;

/// The value of one use of a flag.
#[derive(Clone)]
pub struct List(String);

impl FromStr for List {
    type Err = Infallible;

    fn from_str(text: &str) -> std::result::Result<List, Infallible> {
        Ok(List(text.into()))
    }
}

/// Reads the values of the flag with this name.
pub struct Reader<'a> {
    pub flag: &'static str,
    pub names: &'a EventNames,
}

impl Reader<'_> {
    fn failure(&self, cause: impl std::fmt::Display) -> Error {
        Error::in_argument(self.flag, cause)
    }

    pub fn event(&self, text: &str) -> Result<Event> {
        events::one(text, self.names).map_err(|mistake| self.failure(mistake))
    }

    pub fn events(&self, lists: &[List]) -> Result<Vec<Event>> {
        let lists = lists.iter().map(|list| events::list(&list.0, self.names));
        Ok(lists
            .collect::<std::result::Result<Vec<_>, _>>()
            .map_err(|mistake| self.failure(mistake))?
            .concat())
    }

    fn state(&self, text: &str) -> Result<StateId> {
        let state =
            events::number(text).and_then(|number| StateId::new(number).map_err(Mistake::from));
        state.map_err(|mistake| self.failure(mistake))
    }

    /// The two sides of `mark` in each item, or the members of each `[a,b]` in TCT's `[[a,b],[c,d]]`.
    fn pairs<'l>(
        &self,
        lists: &'l [List],
        mark: char,
        expected: &str,
    ) -> Result<Vec<(&'l str, &'l str)>> {
        let mut pairs = Vec::new();
        for List(text) in lists {
            let is_nested = !text.contains(mark) && text.contains('[');
            let items: Vec<Option<(&str, &str)>> = match is_nested {
                true => text
                    .split(['[', ']'])
                    .filter(|item| item.contains(|c: char| c != ',' && c != ' '))
                    .map(|item| item.rsplit_once(','))
                    .collect(),
                false => events::unbracketed(text)
                    .split(',')
                    .map(|item| item.rsplit_once(mark))
                    .collect(),
            };
            for item in items {
                pairs.push(
                    item.ok_or_else(|| {
                        self.failure(format_args!("`{text}`: expected {expected}"))
                    })?,
                );
            }
        }
        Ok(pairs)
    }

    pub fn event_pairs(&self, lists: &[List]) -> Result<Vec<(Event, Event)>> {
        let pairs = self.pairs(lists, '=', "OLD=NEW, such as 10=20")?;
        pairs.into_iter().map(|(old, new)| Ok((self.event(old)?, self.event(new)?))).collect()
    }

    pub fn state_pairs(&self, lists: &[List]) -> Result<Vec<(StateId, StateId)>> {
        let pairs = self.pairs(lists, ':', "a state of A and a state of B, such as 1:2")?;
        pairs
            .into_iter()
            .map(|(first, second)| Ok((self.state(first)?, self.state(second)?)))
            .collect()
    }

    pub fn outputs(&self, lists: &[List]) -> Result<Vec<Vocalization>> {
        const EXPECTED: &str = "STATE:EVENT=OUTPUT, such as 1:2=10 or *:6=12";
        let entry = |(transition, output): (&str, &str)| {
            let (state, event) = transition
                .split_once([':', ','])
                .ok_or_else(|| self.failure(format_args!("expected {EXPECTED}")))?;
            Ok(Vocalization {
                source: (state.trim() != "*").then(|| self.state(state)).transpose()?,
                event: self.event(event)?,
                output: events::output(output).map_err(|mistake| self.failure(mistake))?,
            })
        };
        self.pairs(lists, '=', EXPECTED)?.into_iter().map(entry).collect()
    }
}

/// What an observer sees.
#[derive(Args)]
pub struct Seen {
    /// The events that are not seen [default: those that the files declare unobservable]
    #[arg(long, value_name = "EVENTS")]
    null: Option<Vec<List>>,
    /// The events that are seen
    #[arg(long, value_name = "EVENTS", conflicts_with = "null")]
    image: Option<Vec<List>>,
}

impl Seen {
    pub fn read(&self, names: &EventNames) -> Result<Projection> {
        match (&self.null, &self.image) {
            (Some(null), _) => Reader { flag: "null", names }.events(null).map(Projection::Null),
            (_, Some(image)) => {
                Reader { flag: "image", names }.events(image).map(Projection::Image)
            }
            _ => Ok(Projection::Declared),
        }
    }
}
