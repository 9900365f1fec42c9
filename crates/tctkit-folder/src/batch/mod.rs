//! TCT's batch protocol, which MATLAB's scripts speak: `ctct.ini`, `ctct.prm` and `ctct.rst`.

mod answer;
mod lines;
mod reply;
mod request;
mod settings;

pub use answer::{Drawer, answer_batch};
pub use settings::batch_folder;
