//! Small damage to a file.

use fastrand::Rng;

pub fn mutated(sample: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..bytes.len());
        let end = bytes.len().min(at + rng.usize(1..12));
        match rng.u8(..5) {
            0 => bytes[at] = rng.u8(..),
            1 => bytes[at] = *rng.choice(b"0129 \n\"[]<>,:#\xff\x1a").unwrap(),
            2 => _ = bytes.drain(at..end),
            3 => _ = bytes.splice(at..at, "é\u{a0}".bytes()),
            _ => {
                _ = bytes.splice(
                    at..at,
                    sample[at.min(sample.len())..end.min(sample.len())].iter().copied(),
                )
            }
        }
    }
    bytes
}
