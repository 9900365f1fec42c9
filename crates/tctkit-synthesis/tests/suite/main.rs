//! The procedures against naive twins and against each other, on seeded input.

mod networks;
mod race;
mod twins;
