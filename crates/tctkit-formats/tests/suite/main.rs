//! The readers and writers, on seeded and damaged input.

mod damage;
mod round_trips;
