//! From files to operands with one label for each event, and from results back to files.
//!
//! Every front reads and writes through a [`FileStore`], so that a name means the same in all of them.

mod destination;
mod drawing;
mod guards;
mod input;
mod maps;
mod model;
mod network;
mod placing;
mod reading;
mod register;
mod state;
mod system;
mod writing;

pub use destination::Destination;
pub use drawing::{Drawing, MAX_DRAWN};
pub use input::Input;
pub use register::Register;
pub use state::FileStore;
pub use system::{Sources, under_ready};
pub use writing::Item;
