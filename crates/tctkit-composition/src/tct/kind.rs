//! The two plants.

use serde::{Deserialize, Serialize};

/// Which of the two plants of Felli, Yadav and Sardina to build.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum PlantKind {
    /// Requests and outcomes are uncontrollable. Its supervisor is the controller generator.
    Composition,
    /// Requests are controllable too. Its supervisor is the supremal realizable target fragment.
    Maximal,
}
