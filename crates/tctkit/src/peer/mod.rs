//! Other programs: a real TCT, and Graphviz. No shell is involved, and no user's name reaches them
//! as an argument.

mod classic;
mod graphviz;
mod pitct;
mod process;
mod tct;

pub use graphviz::graphviz;
pub use tct::Tct;
