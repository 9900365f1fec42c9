//! The files of a problem's export.

use crate::error::{Error, Result};
use crate::synthesis::{EXPORT, MANIFEST};
use std::path::Path;
use tctkit_automata::{Automaton, EventNames, Kind};
use tctkit_composition::{Export, Network};
use tctkit_files::{Destination, FileStore, Filling, Item, Job, Transaction};
use tctkit_formats::{Format, event_map, write_supremica};
use tctkit_models::{Component, Model};

/// The lines to type in TCT, in an export of components.
pub const SCRIPT: &str = "SCRIPT.TXT";

/// Adds the files of `export` to `transaction`.
pub fn stage_export(
    export: &Export,
    folder: &Path,
    dialect: Format,
    store: &mut FileStore,
    transaction: &mut Transaction,
) -> Result<()> {
    let automata = [("PLANT", export.plant()), ("SPEC", export.spec())];
    let contents =
        Contents { automata: &automata, names: export.event_names(), manifest: export.manifest() };
    contents.stage(folder, dialect, store, transaction)
}

fn parts(network: &Network) -> impl Iterator<Item = (&str, &Automaton)> {
    network.plants().iter().chain(network.specs()).map(|(name, one)| (name.as_str(), one))
}

/// The components of `network` as one model.
fn network_model(network: &Network) -> Model {
    let component = |(name, one): (&str, &Automaton)| {
        Component::new(name, one.kind().unwrap_or(Kind::Plant), one.clone())
    };
    Model::new(parts(network).map(component).collect(), network.event_names().clone())
}

/// Adds the files of `network` to `transaction`: for TCT, for Supremica and for CIF.
pub fn stage_network(
    network: &Network,
    folder: &Path,
    dialect: Format,
    store: &mut FileStore,
    transaction: &mut Transaction,
) -> Result<()> {
    let names = network.event_names();
    // TCT's files would drop the roles and the states' names, each with a warning.
    let bare = Vec::from_iter(
        parts(network).map(|(name, one)| (name, one.clone().without_declarations())),
    );
    let automata = Vec::from_iter(bare.iter().map(|(name, one)| (*name, one)));
    Contents { automata: &automata, names, manifest: network.manifest() }.stage(
        folder,
        dialect,
        store,
        transaction,
    )?;
    transaction.stage_bytes(&folder.join(SCRIPT), network.script())?;
    let xml = write_supremica("composition", &Vec::from_iter(parts(network)), names);
    transaction.stage_bytes(&folder.join("model.xml"), xml)?;
    let cif = Destination::new(&folder.join("model.cif"), None, Format::Cif)?;
    Ok(store.stage_model(&network_model(network), &cif, transaction)?)
}

/// What every export has.
struct Contents<'a> {
    automata: &'a [(&'a str, &'a Automaton)],
    names: &'a EventNames,
    manifest: String,
}

impl Contents<'_> {
    fn stage(
        self,
        folder: &Path,
        dialect: Format,
        store: &mut FileStore,
        transaction: &mut Transaction,
    ) -> Result<()> {
        let map = folder.join(event_map::FILE_NAME);
        let manifest = folder.join(MANIFEST);
        if map.exists() && !manifest.exists() {
            let cause = "it names the events of other files, and the export would replace it";
            return Err(Error::about(&map, cause).help("export into another folder"));
        }
        transaction.make_folder(folder)?;
        let reason = "its labels are those of the earlier export, and the new event map gives them other names";
        let filling = Filling::new(folder, Job::replacing(EXPORT));
        transaction.fill(filling.warning_of(store.renamed_files(folder, self.names), reason));
        for format in [dialect, Format::Ads] {
            for &(name, automaton) in self.automata {
                let file =
                    folder.join(format!("{name}.{}", format.extension(false).unwrap_or_default()));
                store.stage_as(
                    Item::Automaton(automaton),
                    &file,
                    format,
                    name,
                    self.names,
                    transaction,
                )?;
            }
        }
        let heading = b"# The events of PLANT and SPEC. Odd labels are controllable.";
        transaction.stage_bytes(&map, event_map::write(self.names, heading))?;
        Ok(transaction.stage_bytes(&manifest, self.manifest)?)
    }
}
