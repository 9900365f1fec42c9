//! The tests of the working folder, as one program so that it links once.

mod batch;
mod calls;
mod names;
mod scripts;
