//! The fixed parts of a file.

/// Ends the free text. The dialect's digit follows.
pub(super) const SIGNATURE: &[u8] = b"\x1aZ8^0L;";
pub(super) const BYTE_ORDER: u32 = 0xFF00_AA55;
/// A 32-bit transition has its target in this many low bits, and its event above them.
pub(super) const TARGET_BITS: u32 = 22;
/// The block after the automaton: type -1, length 8 and eight zeros.
pub(super) const CLOSING_BLOCK: [u8; 16] = [255, 255, 255, 255, 8, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
