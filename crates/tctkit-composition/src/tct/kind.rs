//! The kinds of plant.

use serde::{Deserialize, Serialize};

/// Which plant of Felli, Yadav and Sardina to build.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum PlantKind {
    /// Requests and outcomes are uncontrollable. Its supervisor is the controller generator.
    Composition,
    /// Requests are controllable too. Its supervisor is the supremal realizable target fragment.
    Maximal,
    /// The composition plant as the `sync` of a [`Network`](super::Network).
    Components,
}
