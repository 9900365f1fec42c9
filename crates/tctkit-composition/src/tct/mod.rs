//! The round trip through TCT: a plant and a specification out, a supervisor back.

mod export;
mod fold;
mod import;
mod kind;
mod labels;
mod manifest;
mod network;
mod plant;
mod spec;

pub use import::{Import, Imported};

pub use export::Export;
pub use kind::PlantKind;
pub use network::Network;
