//! The problems and models that `tctkit example` prints.

macro_rules! examples {
    ($($name:literal $extension:literal),*) => { [$(($name, include_str!(concat!("../problems/", $name, $extension)))),*] };
}

/// The built-in problems and models.
pub const EXAMPLES: [(&str, &str); 7] = examples![
    "mining" ".toml",
    "mining-deterministic" ".toml",
    "painting-arms" ".toml",
    "painting-arms-final" ".toml",
    "smart-house" ".toml",
    "small-factory" ".cif",
    "car-park" ".cif"
];
