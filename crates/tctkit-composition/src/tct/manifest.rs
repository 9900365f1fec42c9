//! `composition.json`, from which an export can be built again.

use super::PlantKind;
use crate::{Diagnostic, Problem};
use serde::Deserialize;
use serde_json::value::RawValue;

const FORMAT: &str = "tctkit-composition";
/// The manifest holds only the problem, so its version fixes the plant's labels and numbering too.
const VERSION: u64 = 1;

pub(super) fn write(problem: &Problem, kind: PlantKind) -> String {
    let problem = problem.without_costs().to_value();
    let manifest = serde_json::json!({"format": FORMAT, "version": VERSION, "plant": kind, "problem": problem});
    format!("{manifest:#}\n")
}

pub(super) fn read(text: &str) -> Result<(Problem, PlantKind), Diagnostic> {
    #[derive(Deserialize)]
    struct Manifest<'a> {
        plant: PlantKind,
        #[serde(borrow)]
        problem: &'a RawValue,
    }
    Diagnostic::check_header(text, FORMAT, VERSION)?;
    let manifest: Manifest = serde_json::from_str(text).map_err(Diagnostic::json)?;
    Ok((Problem::parse_embedded(text, manifest.problem.get())?, manifest.plant))
}
