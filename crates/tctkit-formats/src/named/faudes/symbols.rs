//! The characters of a name.

pub(super) fn allowed(c: char) -> bool {
    c.is_ascii_graphic() && c != '"' && c != '#'
}
