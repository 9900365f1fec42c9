//! Hierarchical control (Zhong and Wonham, 1990). Entering a vocal state emits its output.

mod consistency;
mod higen;
mod vocalize;

pub use consistency::{NewOutputs, hiconsis, outconsis};
pub use higen::higen;
pub use vocalize::{Vocalization, vocalize};
