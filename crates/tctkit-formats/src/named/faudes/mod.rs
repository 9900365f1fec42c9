//! The `.gen` files of libFAUDES.

mod events;
mod read;
mod states;
mod tokens;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;

fn allowed(c: char) -> bool {
    c.is_ascii_graphic() && c != '"' && c != '#'
}
