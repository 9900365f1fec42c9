//! The folder of an export, and what may be odd about a supervisor that comes back.

use crate::describe;
use crate::failure::{Failure, Result};
use std::path::Path;
use tctkit_composition::{Export, Import};
use tctkit_folder::Transaction;
use tctkit_folder::internal::{Desk, Item};
use tctkit_formats::{Format, event_map};
use tctkit_synthesis::Coupling;

pub const MANIFEST: &str = "composition.json";

/// Adds the files of `export` to `transaction`.
pub fn stage_export(
    export: &Export,
    folder: &Path,
    dialect: Format,
    desk: &mut Desk,
    transaction: &mut Transaction,
) -> Result<()> {
    let map = folder.join(event_map::FILE_NAME);
    let manifest = folder.join(MANIFEST);
    if map.exists() && !manifest.exists() {
        let cause = "it names the events of other files, and the export would replace it";
        return Err(Failure::about(&map, cause).help("export into another folder"));
    }
    transaction.make_folder(folder)?;
    for format in [dialect, Format::Ads] {
        for (name, automaton) in [("PLANT", export.plant()), ("SPEC", export.spec())] {
            let file =
                folder.join(format!("{name}.{}", format.extension(false).unwrap_or_default()));
            desk.stage_as(
                Item::Automaton(automaton),
                &file,
                format,
                name,
                export.event_names(),
                transaction,
            )?;
        }
    }
    let heading = b"# The events of PLANT and SPEC. Odd labels are controllable.";
    transaction.stage_bytes(&map, event_map::write(export.event_names(), heading))?;
    transaction.stage_bytes(&manifest, export.manifest())?;
    Ok(())
}

/// Warnings about the supervisor that `import` was made from.
pub fn import_remarks(export: &Export, import: &Import) -> Vec<String> {
    let as_sync =
        "it is taken as a sync: it lacks plant events, and as a meet it would not be a supervisor";
    let lack = import.lacks.as_deref().map(|lacks| match lacks {
        [] => "it is empty, but the supremal supervisor of this export is not\n  help: check that TCT was given this export's PLANT and SPEC".into(),
        _ => format!("it allows less than the supremal supervisor; it lacks: {}", describe::string(lacks, export.event_names())),
    });
    (import.coupling == Coupling::Sync).then(|| as_sync.into()).into_iter().chain(lack).collect()
}
