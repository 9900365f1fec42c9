//! The readers and writers, on seeded and damaged input.

mod damage;
mod guard_words;
mod round_trips;
