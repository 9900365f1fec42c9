//! A breadth-first search from both ends, on sets of states.
//!
//! A *ring* is the set of all states within some number of steps of one end. Which end has the smaller
//! diagrams depends on the model: many independent sensors make those around the start large, and a goal
//! that reads many variables those around the goal. So the smaller ring is always the one that grows.

use super::Encoding;
use crate::Error;
use tctkit_diagrams::Set;

/// A search that can be interrupted and taken up again.
pub(super) struct Rings {
    /// Those around the initial states, and those around the goal, each from the smallest up.
    ends: [Vec<Set>; 2],
}

impl Rings {
    pub fn new(encoding: &Encoding, goal: Set) -> Rings {
        Rings { ends: [vec![encoding.initial.clone()], vec![goal]] }
    }

    /// The layers of the shortest ways from an initial state to the goal, or `None` if there is no way. The
    /// first layer has initial states, and each state of a layer that such a way meets leads into the next.
    pub fn layers(&mut self, encoding: &mut Encoding) -> Result<Option<Vec<Set>>, Error> {
        let Encoding { forest, forward, backward, .. } = encoding;
        let outermost = |rings: &Vec<Set>| rings[rings.len() - 1].clone();
        let mut sizes = self.ends.each_ref().map(|rings| forest.node_count([&outermost(rings)]));
        loop {
            let last = self.ends.each_ref().map(outermost);
            if forest.meet(&last[0], &last[1])? {
                break;
            }
            let end = usize::from(sizes[1] <= sizes[0]);
            let next = forest.image(&last[end], [&*forward, &*backward][end])?;
            let wider = forest.union(&last[end], &next)?;
            if wider == last[end] {
                return Ok(None);
            }
            sizes[end] = forest.node_count([&wider]);
            self.ends[end].push(wider);
        }

        // Of the rings around the start, only the states that lead to the meeting are kept.
        let [ahead, behind] = &self.ends;
        let mut layers = behind.clone();
        let mut onward = layers.pop().expect("it has the goal");
        for (distance, ring) in ahead.iter().enumerate().rev() {
            let layer = forest.intersection(ring, &onward)?;
            if distance > 0 {
                onward = forest.image(&layer, backward)?;
            }
            layers.push(layer);
        }
        layers.reverse();
        Ok(Some(layers))
    }
}
