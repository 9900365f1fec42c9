//! Synthesis block by block.
//!
//! # What it computes
//!
//! It finds a set of states for each of the model's [blocks](super::blocks), such that the supervisor is
//! the reachable part of their product. Each block is solved after those that it waits for, with their
//! sets as all that it knows of them. If that knowledge is too coarse, the block is not
//! [settled](super::block_solution). It then joins the blocks that unsettle it, and the larger block is
//! solved anew.
//!
//! # An example
//!
//! Take a hundred pumps, each of which may start only while its own level is high. The product has 4¹⁰⁰
//! states. But each level can always become high again, so each of the 200 blocks is settled with its two
//! states, and no diagram ever has more than one level.
//!
//! # Why it is correct
//!
//! The solution of a block has all the states that the supervisor can have there. If every block is
//! settled, their product is also controllable and nonblocking. [`block_solution`](super::block_solution)
//! gives both arguments. Blocks only grow, so the loop ends, at worst with one block.
//!
//! # Source
//!
//! Graphs of such dependencies are known from modular synthesis, where they show that a model of a certain
//! form needs none. The test of whether a block is settled is our own, and works for models of any form.
//!
//! # Where it is weak
//!
//! Requirements that read each other's plants, and shared events, make one large block. The attempt ends
//! as soon as a block has three quarters of the variables. And to count the states, the product must
//! still be searched for all blocks that cannot move freely.

use super::block_solution::{BlockSolution, Solved};
use super::blocks::{Blocks, Dependencies};
use crate::engines::symbolic::portfolio::{first_order, in_some_order};
use crate::engines::symbolic::rules::Demand;
use crate::engines::symbolic::{Encoding, FixpointOrder, Rules, Scope};
use crate::{Budget, Error};
use hashbrown::HashMap;
use std::cell::RefCell;
use tctkit_diagrams::Set;

/// About the nanoseconds that setting up a block takes for each of its events.
const EVENT_COST: usize = 20_000;

/// A small share of a model is far easier than the whole, so while it is solved the other ways in the
/// race get only this fraction of the time.
const FAVOUR: usize = 16;

/// The budget for work on so many `variables` at once.
fn budget_for(variables: usize, rules: &Rules, budget: &Budget) -> Budget {
    budget.favoured(if 4 * variables <= rules.sizes.len() { FAVOUR } else { 1 })
}

/// What became of the attempt to split a model.
pub(crate) enum Split {
    /// One block is most of it.
    Useless,
    /// The supervisor is empty, and already so for this share of the model.
    Empty(Box<Encoding>),
    Settled(Decomposition),
}

/// The supervisor is the reachable part of the product of these.
pub(crate) struct Decomposition {
    blocks: Blocks,
    parts: Vec<Option<BlockSolution>>,
}

/// Solves each block. One that is not settled joins those that unsettle it, and is solved again.
pub(crate) fn split(rules: &Rules, budget: &Budget) -> Result<Split, Error> {
    if rules.sizes.is_empty() {
        return Ok(Split::Useless);
    }
    let mut dependencies = Dependencies::new(rules, |_| true);
    // Blocks only grow, so the first variable and the size tell one from any other.
    let identity = |scope: &Scope| (scope.variables[0], scope.variables.len());
    let mut earlier: HashMap<(usize, usize), BlockSolution> = HashMap::new();
    loop {
        let blocks = dependencies.blocks();
        if blocks.are_useless() {
            return Ok(Split::Useless);
        }
        let is_awaited = blocks.awaited();
        let mut is_kept = vec![false; blocks.scopes.len()];
        let mut parts: Vec<Option<BlockSolution>> = Vec::new();
        for (at, (scope, parents)) in blocks.scopes.iter().zip(&blocks.parents).enumerate() {
            let known = earlier
                .remove(&identity(scope))
                .filter(|_| parents.iter().all(|&parent| is_kept[parent]));
            is_kept[at] = known.is_some();
            if is_kept[at] || parents.iter().any(|&parent| parts[parent].is_none()) {
                parts.push(known);
                continue;
            }
            let budget = &budget_for(scope.variables.len(), rules, budget);
            budget.spend(scope.events.len() * EVENT_COST)?;
            budget.report_share("the parts of the model", "parts", at, blocks.scopes.len())?;
            let mut part = BlockSolution::solve(
                rules,
                scope,
                Solved { parts: &mut parts, block_of: &blocks.of },
                budget,
            )?;
            if part.states.is_empty() {
                return Ok(Split::Empty(Box::new(hopeless_cone(rules, &blocks, at, budget)?)));
            }
            let culprits =
                part.unsettled_by(rules, Solved { parts: &mut parts, block_of: &blocks.of })?;
            culprits.iter().for_each(|&culprit| dependencies.add(culprit, scope.variables[0]));
            if culprits.is_empty() && is_awaited[at] {
                part.find_home()?;
            }
            parts.push(culprits.is_empty().then_some(part));
        }
        if parts.iter().all(Option::is_some) {
            return Ok(Split::Settled(Decomposition { blocks, parts }));
        }
        let solved = blocks
            .scopes
            .iter()
            .zip(parts)
            .filter_map(|(scope, part)| Some((identity(scope), part?)));
        earlier = solved.collect();
    }
}

/// The reachable states of a model of plants alone. It is `None` if one block is most of the model, or if
/// there is no initial state.
///
/// Each block is first given all that it could reach with the help of its outside. Nothing has to be
/// settled, because [`Decomposition::product`] searches the blocks that cannot move freely.
pub(crate) fn reachable_by_blocks(
    rules: &Rules,
    budget: &Budget,
) -> Result<Option<(Encoding, Set)>, Error> {
    if rules.sizes.is_empty() {
        return Ok(None);
    }
    let blocks = Dependencies::new(rules, |demand| demand == Demand::Initial).blocks();
    if blocks.are_useless() {
        return Ok(None);
    }
    let mut parts = Vec::new();
    for (scope, is_awaited) in blocks.scopes.iter().zip(blocks.awaited()) {
        let budget = &budget_for(scope.variables.len(), rules, budget);
        budget.spend(scope.events.len() * EVENT_COST)?;
        let outside = Solved { parts: &mut parts, block_of: &blocks.of };
        let mut part = BlockSolution::explore(rules, scope, outside, budget)?;
        if part.states.is_empty() {
            return Ok(None);
        }
        if is_awaited {
            part.find_home()?;
        }
        parts.push(Some(part));
    }
    Decomposition { blocks, parts }.product(rules, budget).map(Some)
}

/// The share of the model in which to look for the trouble of a `block` whose supervisor is empty.
fn hopeless_cone(
    rules: &Rules,
    blocks: &Blocks,
    block: usize,
    budget: &Budget,
) -> Result<Encoding, Error> {
    let mut others = Vec::new();
    for scope in &blocks.scopes {
        let at_rest = first_order(rules, &Scope { events: Vec::new(), ..scope.clone() }, budget)?;
        let at_rest = Encoding::new(rules, at_rest, budget)?;
        // That the model cannot start comes before any other trouble.
        let Some(start) = at_rest.first(&at_rest.initial) else { return Ok(at_rest) };
        others.extend(start);
    }
    let cone = Encoding::new(rules, first_order(rules, &blocks.cone(block), budget)?, budget)?;
    Ok(Encoding { others, ..cone })
}

impl Decomposition {
    pub fn into_pieces(self) -> Vec<(Encoding, Set)> {
        self.parts.into_iter().flatten().map(|part| (part.encoding, part.states)).collect()
    }

    /// The supervisor's reachable states, in a forest for the whole model.
    ///
    /// A block is *free* if it can go to each of its states with the help of free blocks alone. The
    /// free blocks reach every combination of their states, whatever the others do. So only the others
    /// are searched, with the free ones as their outside.
    pub fn product(&mut self, rules: &Rules, budget: &Budget) -> Result<(Encoding, Set), Error> {
        let is_free = self.free_blocks(rules, &budget.favoured(FAVOUR))?;
        let (free, bound): (Vec<usize>, Vec<usize>) =
            (0..is_free.len()).partition(|&at| is_free[at]);
        let stacked = |blocks: &[usize]| {
            Scope::stacked(
                blocks.iter().flat_map(|&at| &self.parts[at]).map(|part| &part.encoding.scope),
            )
        };
        let (lower, upper) = (stacked(&bound), stacked(&free));
        let budget = &budget_for(lower.variables.len(), rules, budget);

        let parts = RefCell::new(&mut self.parts);
        let (searched, reached) = in_some_order(
            rules,
            &lower,
            &[FixpointOrder::ReachableFirst],
            budget,
            |scope, _, budget| {
                let mut parts = parts.borrow_mut();
                let levels = scope.levels();
                let mut outside = Solved { parts: &mut parts, block_of: &self.blocks.of };
                let mut searched = Encoding::within(rules, scope, Some(&mut outside), budget)?;
                let mut sets = Vec::new();
                for BlockSolution { encoding, states, .. } in
                    bound.iter().flat_map(|&at| &parts[at])
                {
                    let level = |own: usize| levels[&encoding.scope.variables[own]];
                    sets.push(searched.forest.copy_reordered(&encoding.forest, states, level)?);
                }
                let within = searched.forest.intersection_of(sets)?;
                searched.reachable(&within).map(|reached| (searched, reached))
            },
        )?;

        let variables = [&searched.scope.variables[..], &upper.variables].concat();
        let mut whole = Encoding::new(rules, Scope { variables, ..Scope::whole(rules) }, budget)?;
        let mut sets = vec![whole.forest.copy(&searched.forest, &reached, |level| level)?];
        let mut lowest = searched.digits.len();
        for part in free.iter().flat_map(|&at| &self.parts[at]) {
            sets.push(
                whole.forest.copy(&part.encoding.forest, &part.states, |level| lowest + level)?,
            );
            lowest += part.levels.len();
        }
        let states = whole.forest.intersection_of(sets)?;
        Ok((whole, states))
    }

    /// It leaves each free block with all its states as its home, and each other with none.
    fn free_blocks(&mut self, rules: &Rules, budget: &Budget) -> Result<Vec<bool>, Error> {
        let is_awaited = self.blocks.awaited();
        let mut is_free: Vec<bool> = Vec::new();
        for (at, parents) in self.blocks.parents.iter().enumerate() {
            let (earlier, own) = self.parts.split_at_mut(at);
            let part = own[0].as_mut().expect("all are solved");
            let mut free = !is_awaited[at] || part.home == part.states;
            if free && parents.iter().any(|&parent| !is_free[parent]) {
                free = part.moves_freely(
                    rules,
                    Solved { parts: earlier, block_of: &self.blocks.of },
                    is_awaited[at],
                    budget,
                )?;
            }
            part.home = if free { part.states.clone() } else { part.encoding.forest.none() };
            is_free.push(free);
        }
        Ok(is_free)
    }
}
