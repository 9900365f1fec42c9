//! The procedures against naive twins and against each other, on seeded input.

mod golden;
mod networks;
mod race;
mod twins;
