//! `tctkit._native`: automata by their labels and numbers. The package around it keeps the states' names.

#![cfg(feature = "python")]

mod align;
mod call;
mod composition;
mod controller;
mod des;
mod failure;
mod files;
mod names;
mod network;
mod worker;

use pyo3::prelude::*;
use std::ffi::OsString;

/// Runs the `tctkit` program, and returns its exit code.
#[pyfunction]
fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| tctkit::internal::main(arguments))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(main, module)?)?;
    module.add_class::<des::Des>()?;
    module.add_class::<controller::Controller>()?;
    call::register(module)?;
    composition::register(module)?;
    files::register(module)?;
    network::register(module)?;
    align::register(module)
}
