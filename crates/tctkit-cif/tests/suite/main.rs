//! The language: its rules, its errors and its limits.

mod errors;
mod goals;
mod mistakes;
mod predicates;
mod rules;
mod writing;
mod written_form;

use tctkit_models::Model;
use tctkit_synthesis::{Engine, synthesize_model};

#[track_caller]
fn parsed(text: &str) -> Model {
    tctkit_cif::parse(text).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn states(model: &Model) -> usize {
    synthesize_model(model, Engine::Auto, &tctkit_testing::budget())
        .unwrap()
        .state_count()
        .to_usize()
        .unwrap()
}
