//! The engines, fragments and the run-time controller against naive twins, on seeded problems.

mod engines;
mod fragments;
mod run_time;
