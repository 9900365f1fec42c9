//! Two folders, name by name.

use crate::evidence;
use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use tctkit_automata::{Automaton, EventNames, Kind};
use tctkit_files::{Error, FileStore, Input, Value, Warning, is_model, paths, read_document};
use tctkit_synthesis::{self as synthesis, Budget, Verdict};

/// What [`compare_folders`] found.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct FolderComparison {
    /// Each name, in alphabetical order.
    pub pairings: Vec<Pairing>,
    /// Why files could not be read or compared.
    pub failures: Vec<Error>,
    /// What was assumed.
    pub warnings: Vec<Warning>,
}

/// One name in two folders.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pairing {
    /// The name, after any subfolders and without an extension.
    pub name: String,
    /// Whether it stands for control data. An automaton may have the same name.
    pub is_control_data: bool,
    /// Its file on each side.
    pub files: [Option<PathBuf>; 2],
    /// The strongest verdict that holds, or `None` if one side lacks it.
    pub verdict: Option<Verdict>,
    /// How they differ, in words.
    pub evidence: Option<String>,
}

/// The files of one name in the two folders, without their extensions and in upper case.
type Group = [Vec<PathBuf>; 2];

/// TCT computes with the DES or the DAT. Other files of that name are its inputs or printouts.
fn rank(input: &Input) -> usize {
    let extension = paths::extension_of(&input.path);
    ["des", "dat", "ads"].iter().position(|known| *known == extension).unwrap_or(usize::MAX)
}

/// Pairs the automata and the control data below two folders by name, whatever their format or
/// letter case, and compares each pair. With a `plant`, control equivalence is tried too.
///
/// Of several files with one name, the DES or DAT is taken, and then the ADS. Events are compared by
/// their names where both sides have them, and the plant's by their labels.
pub fn compare_folders(
    folders: [&Path; 2],
    plant: Option<&Automaton>,
    budget: &Budget,
) -> FolderComparison {
    let plant = plant.map(|plant| Input::in_memory("the plant", plant.clone(), EventNames::new()));
    compare_folders_under(folders, plant.as_ref(), budget)
}

/// [`compare_folders`] with a plant that may have names.
pub fn compare_folders_under(
    folders: [&Path; 2],
    plant: Option<&Input>,
    budget: &Budget,
) -> FolderComparison {
    let mut found = FolderComparison::default();
    let mut store = FileStore::default();
    let mut groups: BTreeMap<String, Group> = BTreeMap::new();
    for (side, folder) in folders.into_iter().enumerate() {
        for path in paths::walk(folder) {
            match path {
                Ok(path) => groups.entry(name_of(folder, &path).to_uppercase()).or_default()[side]
                    .push(path),
                Err(error) => found.failures.push(error),
            }
        }
    }
    // What has no partner yet waits, because `m.xml` on one side may be `m_G.DES` on the other.
    let mut waiting: BTreeMap<(String, bool), [Vec<Input>; 2]> = BTreeMap::new();
    let mut groups = groups.into_iter().peekable();
    while let Some((_, group)) = groups.next() {
        for (side, path) in (0..2).flat_map(|side| group[side].iter().map(move |path| (side, path)))
        {
            match inputs(&mut store, folders[side], path) {
                Ok(inputs) => inputs.into_iter().for_each(|input| {
                    let key = (input.name.to_uppercase(), input.value.automaton().is_none());
                    waiting.entry(key).or_default()[side].push(input);
                }),
                Err(error) => found.failures.push(error),
            }
        }
        // No later file has a name before its own, so those are complete and need not stay in memory.
        let next = groups.peek().map(|(name, _)| name);
        while let Some(entry) =
            waiting.first_entry().filter(|entry| next.is_none_or(|next| entry.key().0 < *next))
        {
            let ((_, is_control_data), sides) = entry.remove_entry();
            match pairing(&mut store, sides, is_control_data, plant, budget) {
                Ok(pairing) => found.pairings.push(pairing),
                Err(error) => found.failures.push(error),
            }
        }
    }
    let mut told = HashSet::new();
    found.warnings = store.warnings;
    found.warnings.retain(|warning| told.insert(warning.to_string()));
    found
}

fn name_of(folder: &Path, path: &Path) -> String {
    let relative = path.strip_prefix(folder).unwrap_or(path).with_extension("");
    relative.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}

/// What `path` holds. A file of another kind holds nothing.
fn inputs(store: &mut FileStore, folder: &Path, path: &Path) -> Result<Vec<Input>, Error> {
    let mut document = match read_document(path) {
        Err(Error::Read { .. }) if !is_model(path) => return Ok(Vec::new()),
        document => document?,
    };
    document.notes.clear();
    let mut parts = store.parts(path, document)?;
    let (stem, is_several) = (name_of(folder, path), parts.len() > 1);
    for part in &mut parts {
        part.name = if is_several {
            format!("{stem}_{}", paths::safe_name(&part.name))
        } else {
            stem.clone()
        };
    }
    Ok(parts)
}

fn pairing(
    store: &mut FileStore,
    mut sides: [Vec<Input>; 2],
    is_control_data: bool,
    plant: Option<&Input>,
    budget: &Budget,
) -> Result<Pairing, Error> {
    for inputs in &mut sides {
        inputs.sort_by_key(rank);
        warn_of_rivals(store, inputs, budget);
    }
    let chosen = sides.map(|inputs| inputs.into_iter().next());
    let name = chosen.iter().flatten().map(|input| input.name.clone()).next().unwrap_or_default();
    let files = chosen.each_ref().map(|input| input.as_ref().map(|input| input.path.clone()));
    let [first, second] = chosen;
    let compared =
        first.zip(second).map(|(a, b)| compare(store, [a, b], plant, budget)).transpose()?;
    let (verdict, evidence) = compared.unzip();
    Ok(Pairing { name, is_control_data, files, verdict, evidence: evidence.flatten() })
}

fn warn_of_rivals(store: &mut FileStore, inputs: &[Input], budget: &Budget) {
    let Some((chosen, rivals)) = inputs.split_first() else { return };
    for rival in rivals {
        let verdict = compare(store, [chosen.clone(), rival.clone()], None, budget);
        if !matches!(verdict, Ok((Verdict::Identical | Verdict::Isomorphic, _))) {
            let text = format!(
                "it differs from {}, which is the one that is compared",
                chosen.path.display()
            );
            store.warn(&rival.path, text);
        }
    }
}

fn compare(
    store: &mut FileStore,
    pair: [Input; 2],
    plant: Option<&Input>,
    budget: &Budget,
) -> Result<(Verdict, Option<String>), Error> {
    let mut inputs = Vec::from_iter(pair.into_iter().chain(plant.cloned()));
    let has_plant = plant.is_some();
    let names = store.align(&mut inputs, |at| {
        has_plant.then_some(if at < 2 { Kind::Supervisor } else { Kind::Plant })
    })?;
    let plant = inputs.get(2).and_then(|plant| plant.value.automaton());
    let sources = [&inputs[0], &inputs[1]];
    let sides = sources.map(|source| source.path.display().to_string());
    let sides = [sides[0].as_str(), sides[1].as_str()];
    match (&inputs[0].value, &inputs[1].value) {
        (Value::ControlData(a), Value::ControlData(b)) => {
            Ok(match evidence::first_row_difference(a, b) {
                Some(found) => {
                    (Verdict::Different, Some(evidence::row_difference(found, sides, &names)))
                }
                None => (Verdict::Identical, None),
            })
        }
        (Value::Automaton(a), Value::Automaton(b)) => {
            let (comparison, strongest) = match synthesis::compare(a, b, plant, budget) {
                // Their languages can still be compared.
                Err(synthesis::Error::Nondeterministic { .. }) => {
                    let [a, b] =
                        [synthesis::project(a, &[], budget)?, synthesis::project(b, &[], budget)?];
                    (synthesis::compare(&a, &b, plant, budget)?, Verdict::Equivalent)
                }
                comparison => (comparison?, Verdict::Identical),
            };
            let difference =
                comparison.difference.map(|found| evidence::difference(&found, sides, &names));
            let caution = comparison.is_cut_short.then(|| evidence::MAY_BE_ISOMORPHIC.into());
            Ok((comparison.verdict.max(strongest), difference.or(caution)))
        }
        _ => Err(Error::WrongKind {
            path: sources[1].path.clone(),
            needed: "the same kind of thing",
        }),
    }
}
