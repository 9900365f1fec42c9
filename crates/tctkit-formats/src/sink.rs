//! The destination of every writer.

use crate::WriteError;
use std::io::{BufWriter, Write};

/// A buffered destination. The writers make many small writes.
pub(crate) type Sink<'a> = BufWriter<&'a mut dyn Write>;

pub(crate) fn buffered(
    out: &mut dyn Write,
    write: impl FnOnce(&mut Sink) -> Result<(), WriteError>,
) -> Result<(), WriteError> {
    let mut sink = BufWriter::with_capacity(1 << 16, out);
    write(&mut sink)?;
    Ok(sink.flush()?)
}

/// Writes `numbers` with `separator` between them, then `end`. Several times faster than `write!`.
#[inline]
pub(crate) fn write_numbers(
    out: &mut Sink,
    numbers: &[usize],
    separator: &str,
    end: &str,
) -> std::io::Result<()> {
    for (at, &number) in numbers.iter().enumerate() {
        out.write_all(itoa::Buffer::new().format(number).as_bytes())?;
        out.write_all(if at + 1 < numbers.len() { separator } else { end }.as_bytes())?;
    }
    Ok(())
}
