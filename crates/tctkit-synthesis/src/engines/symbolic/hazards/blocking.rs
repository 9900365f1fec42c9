//! Nonblocking under control: whether the program can always come to rest in a marker state.

use super::explorer::Explorer;
use crate::Error;
use tctkit_diagrams::{Direction, Set};

impl Explorer<'_> {
    /// Those of `states` that are at rest: no command fires there unless it is requested.
    fn at_rest(&mut self, states: &Set) -> Result<Set, Error> {
        let (program, mut states) = (self.program, states.clone());
        // The union of the states in which some command is enabled can be far larger than the result.
        for &command in program.commands.iter().filter(|&&one| program.request(one).is_none()) {
            let busy = self.enabling(command)?;
            states = self.encoding.forest.difference(&states, &busy)?;
        }
        Ok(states)
    }

    /// The states that reach no marker state at rest, if raised events come only in states at rest.
    pub fn blocked(&mut self) -> Result<Set, Error> {
        let within = self.within.clone();
        let marked = self.encoding.forest.intersection(&self.encoding.marked, &within)?;
        let mut alive = self.at_rest(&marked)?;
        if alive.is_empty() {
            return Ok(within);
        }
        let resting = self.at_rest(&within)?;
        let commands = self.relation(&self.program.commands, Direction::Backward);
        let inputs = self.relation(&self.program.schedule.raised(), Direction::Backward);
        let forest = &mut self.encoding.forest;
        loop {
            let commanded = forest.closure(&alive, &commands, &within)?;
            let waiting = forest.image(&commanded, &inputs)?;
            let waiting = forest.closure(&waiting, &inputs, &resting)?;
            let more = forest.union(&commanded, &waiting)?;
            if more == alive {
                return Ok(forest.difference(&within, &alive)?);
            }
            alive = more;
        }
    }
}
