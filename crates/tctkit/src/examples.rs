//! The problems that `tctkit example` prints.

macro_rules! examples {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../problems/", $name, ".toml")))),*] };
}

/// The built-in problems.
pub const EXAMPLES: [(&str, &str); 5] = examples![
    "mining",
    "mining-deterministic",
    "painting-arms",
    "painting-arms-final",
    "smart-house"
];
