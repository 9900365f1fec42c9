//! The procedures against naive twins and against each other, on seeded input.

mod golden;
mod hierarchy;
mod models;
mod networks;
mod observation;
mod quotients;
mod race;
mod twins;
