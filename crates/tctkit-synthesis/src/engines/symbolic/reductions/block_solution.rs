//! The supervisor of one block, given those of the blocks that it waits for.
//!
//! The variables of those other blocks are its *outside*.
//!
//! The block is first solved *optimistically*: a step counts if some values of the outside allow it, and
//! an uncontrollable event that reads the outside does no harm. The real supervisor faces fewer steps and
//! more harm, so it has no state beyond this solution.
//!
//! A *home* state of a block is one that it can get back to from all its states. A step is *sure* if the
//! outside allows it in some home state or, where a block outside has none, in all the states of that
//! block. The block is *settled* if two things hold:
//!
//! 1. Its states are safe whatever the outside does, and its guards need not read the outside.
//! 2. Each of its states reaches a marker state by sure steps, and likewise each of the block's goals.
//!
//! If every block is settled, the product of their sets is controllable by the first condition. It is
//! nonblocking by the second: lead the last block to a marker state, bringing its outside home whenever a
//! step needs that, and then go on with the block before it, which does not read the later ones. A goal
//! is about one block alone, and is reached in the same way.
//!
//! For example, a pump that needs a high level to stop is settled if the level can always rise again. If
//! the level can drain for good, the step is not sure, and the pump and the level become one block.

use crate::engines::symbolic::encoder::Encoder;
use crate::engines::symbolic::encoding::{Encoding, Outside};
use crate::engines::symbolic::portfolio::in_some_order;
use crate::engines::symbolic::{FixpointOrder, Rules, Scope};
use crate::{Budget, Error};
use hashbrown::HashMap;
use std::cell::RefCell;
use tctkit_diagrams::{Relation, Set};

/// The search for the home states gives up after this many ways of no return.
const MAX_DESCENTS: usize = 64;

pub(crate) struct BlockSolution {
    pub encoding: Encoding,
    pub states: Set,
    /// Some of the states that sure steps reach from all of them.
    pub home: Set,
    pub levels: HashMap<usize, usize>,
}

/// The solved blocks, as the outside of another.
pub(crate) struct Solved<'a> {
    pub parts: &'a mut [Option<BlockSolution>],
    /// For each variable, its block.
    pub block_of: &'a [usize],
}

impl Outside for Solved<'_> {
    fn rank(&self, variable: usize) -> (usize, usize) {
        let block = self.block_of[variable];
        (block, self.parts[block].as_ref().expect("it is solved first").levels[&variable])
    }

    fn is_fixed(&self, variable: usize) -> bool {
        self.parts[self.block_of[variable]].as_ref().is_some_and(|part| part.home.is_empty())
    }

    fn values(&mut self, variables: &[usize], encoder: &mut Encoder) -> Result<[Set; 2], Error> {
        let mut sets = [Vec::new(), Vec::new()];
        for alike in variables.chunk_by(|&a, &b| self.block_of[a] == self.block_of[b]) {
            let BlockSolution { encoding, states, home, levels } =
                self.parts[self.block_of[alike[0]]].as_mut().expect("it is solved first");
            let kept: Vec<usize> = alike.iter().map(|variable| levels[variable]).collect();
            let home = if home.is_empty() { &*states } else { &*home };
            for (sets, set) in sets.iter_mut().zip(encoding.forest.project([states, home], &kept)?)
            {
                let level = |own: usize| encoder.levels[&encoding.scope.variables[own]];
                sets.push(encoder.forest.copy(&encoding.forest, &set, level)?);
            }
        }
        let [possible, sure] = sets.map(|sets| encoder.forest.intersection_of(sets));
        Ok([possible?, sure?])
    }
}

impl BlockSolution {
    /// The optimistic supervisor of `scope`. It has no home states yet.
    pub fn solve(
        rules: &Rules,
        scope: &Scope,
        outside: Solved,
        budget: &Budget,
    ) -> Result<BlockSolution, Error> {
        let orders = [FixpointOrder::ReachableFirst, FixpointOrder::ReachableLast];
        let supervised = |encoding: &mut Encoding, order| encoding.supervised(order, true);
        BlockSolution::new(rules, scope, outside, &orders, budget, supervised)
    }

    /// All that `scope` can reach with some values of the outside, with no supervisor.
    pub fn explore(
        rules: &Rules,
        scope: &Scope,
        outside: Solved,
        budget: &Budget,
    ) -> Result<BlockSolution, Error> {
        let reachable = |encoding: &mut Encoding, _| encoding.reachable(&encoding.forest.all());
        BlockSolution::new(
            rules,
            scope,
            outside,
            &[FixpointOrder::ReachableFirst],
            budget,
            reachable,
        )
    }

    fn new(
        rules: &Rules,
        scope: &Scope,
        outside: Solved,
        fixpoint_orders: &[FixpointOrder],
        budget: &Budget,
        find_states: impl Fn(&mut Encoding, FixpointOrder) -> Result<Set, Error>,
    ) -> Result<BlockSolution, Error> {
        let outside = RefCell::new(outside);
        in_some_order(rules, scope, fixpoint_orders, budget, |scope, fixpoint_order, budget| {
            let levels = scope.levels();
            let mut encoding =
                Encoding::within(rules, scope, Some(&mut *outside.borrow_mut()), budget)?;
            let states = find_states(&mut encoding, fixpoint_order)?;
            Ok(BlockSolution { home: encoding.forest.none(), encoding, states, levels })
        })
    }

    /// The variables outside whose values keep the block from being settled.
    pub fn unsettled_by(&mut self, rules: &Rules, parts: Solved) -> Result<Vec<usize>, Error> {
        let aims = self.encoding.aims();
        let BlockSolution {
            encoding: Encoding { forest, backward, reliance, overflows, scope, .. },
            states,
            levels,
            ..
        } = self;
        let outside_of = |at: usize| {
            let support = rules.support(&rules.events[&scope.events[at]]);
            support.into_iter().filter(|variable| !levels.contains_key(variable))
        };
        let mut culprits = Vec::new();
        let beyond = forest.complement(states)?;
        for (at, harm) in &reliance.events {
            let fatal = vec![
                forest.image_by(&beyond, backward, *at)?,
                harm.clone(),
                overflows[*at].clone(),
            ];
            let mut at_stake = states.clone();
            if scope.events[*at].is_controllable() {
                // Its guard can see only the block, so it must be all good or all bad in each state.
                let staying = forest.image_by(states, backward, *at)?;
                at_stake = forest.intersection(states, &staying)?;
            }
            let fatal = forest.union_of(fatal)?;
            if forest.meet(&at_stake, &fatal)? {
                culprits.extend(outside_of(*at));
            }
        }
        let mut is_sure = true;
        if let Some([_, surely_backward]) = &reliance.sure {
            for (_, aim) in &aims {
                is_sure &= forest.closure(aim, surely_backward, states)? == *states;
            }
        }
        if !is_sure {
            let is_unsure = |&variable: &usize| {
                parts.parts[parts.block_of[variable]]
                    .as_ref()
                    .is_some_and(|part| part.home != part.states)
            };
            culprits.extend(
                reliance.events.iter().flat_map(|(at, _)| outside_of(*at)).filter(is_unsure),
            );
        }
        Ok(culprits)
    }

    /// Whether sure steps lead from each of its states to each other or, if nothing `is_awaited` of it,
    /// from its initial states to all, with the outside as it is now.
    pub fn moves_freely(
        &self,
        rules: &Rules,
        mut outside: Solved,
        is_awaited: bool,
        budget: &Budget,
    ) -> Result<bool, Error> {
        let mut encoding =
            Encoding::within(rules, self.encoding.scope.clone(), Some(&mut outside), budget)?;
        let states = encoding.forest.copy(&self.encoding.forest, &self.states, |level| level)?;
        let mut again = BlockSolution {
            home: encoding.forest.none(),
            encoding,
            states,
            levels: HashMap::new(),
        };
        if is_awaited {
            again.find_home()?;
            return Ok(again.home == again.states);
        }
        let Encoding { forest, forward, reliance, initial, .. } = &mut again.encoding;
        let forward = reliance.sure.as_ref().map_or(&*forward, |[forward, _]| forward);
        Ok(forest.closure(initial, forward, &again.states)? == again.states)
    }

    /// Goes down to a strongly connected set with no way out. It is the home if every state reaches it.
    pub fn find_home(&mut self) -> Result<(), Error> {
        let Encoding { forest, forward, backward, reliance, initial, .. } = &mut self.encoding;
        let [forward, backward]: [&Relation; 2] =
            reliance.sure.as_ref().map_or([forward, backward], |sure| sure.each_ref());
        let mut candidates = forest.intersection(initial, &self.states)?;
        for _ in 0..MAX_DESCENTS {
            let state = forest.single(&forest.first(&candidates).expect("there are candidates"))?;
            let behind = forest.closure(&state, backward, &self.states)?;
            let ahead = forest.closure(&state, forward, &self.states)?;
            candidates = forest.difference(&ahead, &behind)?;
            if behind == self.states {
                self.home = ahead;
            }
            if candidates.is_empty() {
                break;
            }
        }
        Ok(())
    }
}
