//! `tctkit._native`: automata by their labels and numbers. The package around it keeps the states' names.

#![cfg(feature = "python")]

mod align;
mod call;
mod composition;
mod controller;
mod des;
mod failure;
mod files;
mod front;
mod memory;
mod names;
mod network;
mod simulator;
mod solution;
mod worker;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    #[pymodule_export]
    use crate::{
        align::align,
        call::{Found, call, compare, procedures},
        composition::{Composition, Generator, Problem, examples, import_},
        controller::Controller,
        des::Des,
        files::{
            check, convert, read, read_bare, table_printout, write_automaton, write_bare,
            write_bytes, write_condat, write_table,
        },
        names::Names,
        network::{Model, nonblocking},
        simulator::{Simulator, compare_loops},
        solution::{Guards, Solution},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `tctkit` program, and returns its exit code.
    #[pyo3::pyfunction]
    fn main(py: pyo3::Python<'_>, arguments: Vec<OsString>) -> u8 {
        crate::memory::IS_COMMAND.store(true, std::sync::atomic::Ordering::Relaxed);
        py.detach(|| tctkit::program_entry::main(arguments))
    }
}
