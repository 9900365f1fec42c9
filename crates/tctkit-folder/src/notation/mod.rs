//! TCT's notation: `SUP = Supcon(PLANT,SPEC)  (6,8)`.

mod claims;
pub mod events;
mod read;
mod read_edit;
mod step;
mod terms;
mod write;

pub(crate) use claims::{Claims, size};
pub(crate) use read::{Line, result_names};
pub(crate) use step::{Name, Step};
pub(crate) use write::{copied, created, entries};
