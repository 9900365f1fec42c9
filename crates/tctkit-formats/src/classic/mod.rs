//! Classic TCT's binary DES and DAT, in the 32-bit and the 64-bit dialect.

mod read;
mod write;

pub(crate) use read::{read, recognises};
pub(crate) use write::write;

/// Ends the free text. The dialect's digit follows.
const SIGNATURE: &[u8] = b"\x1aZ8^0L;";
const BYTE_ORDER: u32 = 0xFF00_AA55;
/// A 32-bit transition has its target in this many low bits, and its event above them.
const TARGET_BITS: u32 = 22;
/// The block after the automaton: type -1, length 8 and eight zeros.
const CLOSING_BLOCK: [u8; 16] = [255, 255, 255, 255, 8, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
