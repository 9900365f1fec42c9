//! Checked construction from untrusted numbers.

use crate::internal::{Rows, assemble};
use crate::{Automaton, Error, Event, StateId};
use fixedbitset::FixedBitSet;
use std::collections::BTreeMap;

/// Collects an automaton piece by piece, checking each number as it comes.
///
/// Transitions may come in any order, and repeats are dropped. Those that come sorted go straight
/// into the final arrays.
#[derive(Debug)]
pub struct Builder {
    size: usize,
    rows: Rows,
    last: Option<(u32, Event, u32)>,
    out_of_order: Vec<(u32, Event, u32)>,
    marked: FixedBitSet,
    vocal: BTreeMap<StateId, u16>,
}

impl Builder {
    /// Starts an automaton with states `0..size`. Nothing is allocated for them yet.
    ///
    /// # Errors
    ///
    /// `size` is over [`StateId::LIMIT`].
    pub fn new(size: u64) -> Result<Builder, Error> {
        let limit = StateId::LIMIT as u64;
        if size > limit {
            return Err(Error::TooLarge { what: "state size", value: size, limit });
        }
        Ok(Builder {
            size: size as usize,
            rows: Rows::default(),
            last: None,
            out_of_order: Vec::new(),
            marked: FixedBitSet::new(),
            vocal: BTreeMap::new(),
        })
    }

    #[inline]
    fn state(&self, state: u64) -> Result<u32, Error> {
        if state >= self.size as u64 {
            return Err(Error::NoSuchState { state, size: self.size });
        }
        Ok(state as u32)
    }

    /// Makes `state` a marker state.
    ///
    /// # Errors
    ///
    /// There is no such state.
    pub fn mark(&mut self, state: u64) -> Result<(), Error> {
        let state = self.state(state)? as usize;
        self.marked.grow(self.size);
        self.marked.insert(state);
        Ok(())
    }

    /// Gives `state` a vocal output. Output 0 is TCT's "silent", and changes nothing.
    ///
    /// # Errors
    ///
    /// There is no such state, `output` is too large, or the state already has another output.
    pub fn vocalize(&mut self, state: u64, output: u64) -> Result<(), Error> {
        let state = StateId(self.state(state)?);
        let limit = i16::MAX as u64;
        if output > limit {
            return Err(Error::TooLarge { what: "vocal output", value: output, limit });
        }
        if output != 0 {
            let second = output as u16;
            let first = *self.vocal.entry(state).or_insert(second);
            if first != second {
                return Err(Error::TwoOutputs { state, first, second });
            }
        }
        Ok(())
    }

    /// Adds a transition.
    ///
    /// # Errors
    ///
    /// A state does not exist, the label is too large, or there are too many transitions.
    #[inline]
    pub fn transition(&mut self, source: u64, event: u64, target: u64) -> Result<(), Error> {
        let triple = (self.state(source)?, Event::new(event)?, self.state(target)?);
        let count = (self.rows.events.len() + self.out_of_order.len()) as u64;
        let limit = Rows::LIMIT as u64;
        if count >= limit {
            return Err(Error::TooLarge { what: "transition count", value: count + 1, limit });
        }
        if self.last < Some(triple) {
            self.rows.append(triple);
            self.last = Some(triple);
        } else {
            self.out_of_order.push(triple);
        }
        Ok(())
    }

    /// The finished automaton.
    pub fn finish(self) -> Automaton {
        let Builder { size, mut rows, out_of_order: mut triples, marked, vocal, last } = self;
        if last.is_some() {
            rows.end_row();
        }
        if !triples.is_empty() {
            for source in 0..rows.len() as u32 {
                triples.extend(rows.edges(source).map(|(event, target)| (source, event, target)));
            }
            triples.sort_unstable();
            triples.dedup();
            rows = Rows::default();
            triples.into_iter().for_each(|triple| rows.append(triple));
            rows.end_row();
        }
        assemble(size, rows, marked, vocal.into_iter().collect())
    }
}

impl Automaton {
    /// An automaton from its size, marked states and (source, event, target) triples in any order.
    ///
    /// # Errors
    ///
    /// `size` or a label is too large, or a state is not below `size`.
    pub fn from_triples(
        size: u64,
        marked: impl IntoIterator<Item = u64>,
        transitions: impl IntoIterator<Item = (u64, u64, u64)>,
    ) -> Result<Automaton, Error> {
        let mut builder = Builder::new(size)?;
        marked.into_iter().try_for_each(|state| builder.mark(state))?;
        transitions.into_iter().try_for_each(|(s, e, t)| builder.transition(s, e, t))?;
        Ok(builder.finish())
    }
}
