//! The engines, fragments and the run-time controller against naive twins, on seeded problems.

mod best;
mod damage;
mod engines;
mod fragments;
mod guarded_fragments;
mod naive_fragment;
mod network;
mod run_time;
