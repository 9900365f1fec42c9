//! Generated code is run, and must follow the library's simulator.
//!
//! Tests marked `ignore` need compilers, simulators or a browser. `scripts/test` installs and runs them.

mod bindings;
mod browser;
mod drawings;
mod naming;
mod plant;
mod rig;
mod running;
mod scans;
mod targets;
mod twin;
