//! TCT's batch protocol, which MATLAB's scripts speak: `ctct.ini`, `ctct.prm` and `ctct.rst`.

mod answer;
mod lines;
mod picture;
mod reply;
mod request;
mod settings;

pub use answer::answer_batch;
pub use settings::batch_folder;
