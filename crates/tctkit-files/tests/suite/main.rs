//! The tests of files, as one program so that it links once.

mod commits;
mod lookup;
