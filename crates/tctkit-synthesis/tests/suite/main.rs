//! The procedures against naive twins and against each other, on seeded input.

mod explaining;
mod golden;
mod hazards;
mod hierarchy;
mod models;
mod modular;
mod networks;
mod observation;
mod quotients;
mod race;
mod twins;
