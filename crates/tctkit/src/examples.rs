//! The built-in problems and models.

macro_rules! examples {
    ($extension:literal: $($name:literal),*) => {
        &[$(($name, include_str!(concat!("../problems/", $name, $extension)))),*]
    };
}

/// The built-in composition problems, each as its name and its text in TOML.
pub const EXAMPLE_PROBLEMS: &[(&str, &str)] = examples!(".toml":
    "mining", "mining-deterministic", "painting-arms", "painting-arms-final", "smart-house");

/// The built-in models, each as its name and its text in CIF.
pub const EXAMPLE_MODELS: &[(&str, &str)] =
    examples!(".cif": "small-factory", "car-park", "canal-lock");

/// The drawings that those models name, each as its file's name and its text.
#[cfg(feature = "cli")]
pub(crate) const EXAMPLE_DRAWINGS: &[(&str, &str)] = examples!("": "canal-lock.svg");
