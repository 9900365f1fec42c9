//! Ways to make a symbolic synthesis smaller without changing its result.

mod block_solution;
mod blocks;
mod decomposition;
pub mod dependent;
mod game;
mod pairwise;
#[cfg(test)]
mod tests;
pub mod turn_variable;

pub(crate) use decomposition::{Split, reachable_by_blocks, split};
pub(crate) use game::game_encoding;
