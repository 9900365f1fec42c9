//! The procedures against naive twins and against each other, on seeded input.

mod degenerate;
mod explaining;
mod golden;
mod hazards;
mod hierarchy;
mod initial_states;
mod models;
mod modular;
mod networks;
mod observation;
mod questions;
mod quotients;
mod race;
mod twins;
