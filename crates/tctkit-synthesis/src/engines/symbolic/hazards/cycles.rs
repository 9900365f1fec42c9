//! Finite response: whether commands can follow each other for ever.

use super::explorer::{Explorer, Failure, Outcome};
use crate::Error;
use indexmap::IndexMap;
use petgraph::unionfind::UnionFind;
use std::collections::{BTreeMap, BTreeSet};
use tctkit_automata::Event;
use tctkit_diagrams::{Direction, Set};

/// Commands that change some of the same variables, directly or through others of the group.
#[derive(Default)]
struct Group {
    commands: Vec<Event>,
    written: BTreeSet<usize>,
}

impl Explorer<'_> {
    /// The states that lie on a cycle of commands, and perhaps some between two cycles.
    pub fn on_cycles(&mut self) -> Result<Set, Error> {
        let commands = self.repeatable_commands()?;
        let mut states = self.within.clone();
        for direction in [Direction::Backward, Direction::Forward] {
            states = self.endless(states, &commands, direction, None)?;
        }
        Ok(states)
    }

    /// The commands that may be part of a cycle.
    ///
    /// A cycle of the whole program is also one of each group that takes part in it, if the variables of
    /// the other groups may change at will. That is a question about few variables. A group that has no
    /// such cycle is left out, so its variables are constant for the rest, which are then asked again.
    fn repeatable_commands(&mut self) -> Result<Vec<Event>, Error> {
        let mut groups = self.groups();
        loop {
            let changing = BTreeSet::from_iter(groups.iter().flat_map(|one| &one.written).copied());
            let (count, mut left) = (groups.len(), Vec::new());
            for group in groups {
                let variables = &self.encoding.scope.variables;
                let is_kept = |&level: &usize| {
                    group.written.contains(&variables[level])
                        || !changing.contains(&variables[level])
                };
                let kept = Vec::from_iter((0..variables.len()).filter(is_kept));
                let all = self.encoding.forest.all();
                if count == 1
                    || !self
                        .endless(all, &group.commands, Direction::Backward, Some(&kept))?
                        .is_empty()
                {
                    left.push(group);
                }
            }
            if left.len() == count {
                return Ok(left.into_iter().flat_map(|group| group.commands).collect());
            }
            groups = left;
        }
    }

    fn groups(&self) -> Vec<Group> {
        let commands = &self.program.commands;
        let written = |command| self.rules.written(&self.rules.events[command]);
        // The commands are numbered after the variables.
        let first = self.rules.sizes.len();
        let mut classes = UnionFind::new(first + commands.len());
        for (number, command) in (first..).zip(commands) {
            written(command).for_each(|variable| _ = classes.union(number, variable));
        }
        let mut groups = BTreeMap::<usize, Group>::new();
        for (number, command) in (first..).zip(commands) {
            let group = groups.entry(classes.find_mut(number)).or_default();
            group.commands.push(*command);
            group.written.extend(written(command));
        }
        groups.into_values().collect()
    }

    /// Those of `states` that have an endless run of `commands` within them: one that starts there if the
    /// `direction` is backward, and else one that ends there. Between two steps, any level may change
    /// that is not among the `kept` ones.
    fn endless(
        &mut self,
        mut states: Set,
        commands: &[Event],
        direction: Direction,
        kept: Option<&[usize]>,
    ) -> Result<Set, Error> {
        let relation = self.relation(commands, direction);
        let forest = &mut self.encoding.forest;
        loop {
            let mut going = forest.image(&states, &relation)?;
            if let Some(kept) = kept {
                [going] = forest.project([&going], kept)?;
            }
            let fewer = forest.intersection(&states, &going)?;
            if fewer == states {
                return Ok(states);
            }
            states = fewer;
        }
    }

    /// Looks breadth-first for a shortest cycle of commands through `start`, within `candidates`.
    pub fn examine_cycle(&mut self, start: &[u32], candidates: &Set) -> Result<Outcome, Error> {
        // Each state that was met, with the position of the one before it and the command between them.
        let mut met = IndexMap::from([(start.to_vec(), None)]);
        let mut position = 0;
        while let Some(state) = met.get_index(position).map(|(state, _)| state.clone()) {
            for &command in &self.program.commands {
                let Some(next) = self.after(&state, command)? else { continue };
                if next == start {
                    let steps =
                        std::iter::successors(Some((position, command)), |&(at, _)| met[at]);
                    let mut events = Vec::from_iter(steps.map(|(_, command)| command));
                    events.reverse();
                    return Ok(Outcome::Fails(Failure { events, disables: false }));
                }
                if self.contains(candidates, &next) {
                    met.entry(next).or_insert(Some((position, command)));
                }
            }
            position += 1;
        }
        Ok(Outcome::Passes(self.like(start, |_| true)?))
    }
}
