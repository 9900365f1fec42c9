//! The tests of the whole workspace, as one program so that it links once.
//!
//! Tests marked `ignore` need the real PiTCT and libFAUDES, or a corpus. `scripts/test` runs them.

mod check;
mod cif;
mod cif_project;
mod closed_loop;
mod command_line;
mod components;
mod composition;
mod convert;
mod corpus;
#[cfg(unix)]
mod costs;
mod crosscheck;
mod deploy_checks;
mod deployed;
mod docs;
mod explanations;
mod faults;
mod fragments;
mod golden;
mod habits;
mod import;
mod limits;
mod live_faudes;
mod live_observation;
mod live_pitct;
#[cfg(target_os = "linux")]
mod long_jobs;
#[cfg(unix)]
mod matlab;
mod models;
mod names;
mod observation;
mod other_tools;
mod pictures;
mod problem_files;
mod questions;
mod run_time;
mod saved_forms;
mod simulation;
mod support;
mod symbolic;
#[cfg(unix)]
mod terminal;
mod users_files;
mod verify;
mod wide;
mod wmod;
mod working_folder;
mod wrong_answers;
