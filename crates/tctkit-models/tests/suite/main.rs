//! The tests of `tctkit-models`.

mod building;
mod stepping;
