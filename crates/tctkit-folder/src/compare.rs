//! Two folders, name by name.

use crate::files::{Register, is_model, paths, read_document, split};
use crate::{Error, Warning, words};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use tctkit_automata::{Automaton, EventNames};
use tctkit_formats::{Content, Document};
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

/// Where one automaton or table is: its name, its file, and its place among that file's.
struct Source {
    name: String,
    path: PathBuf,
    part: usize,
}

impl Source {
    fn read(&self) -> Result<(PathBuf, Document), Error> {
        let part = split(&self.path, read_document(&self.path)?).into_iter().nth(self.part);
        part.ok_or_else(|| Error::WrongKind {
            path: self.path.clone(),
            needed: "the file that it was a moment ago",
        })
    }

    /// TCT computes with the DES or the DAT. Other files of that name are its inputs or printouts.
    fn rank(&self) -> usize {
        ["des", "dat", "ads"]
            .iter()
            .position(|known| *known == paths::extension_of(&self.path))
            .unwrap_or(usize::MAX)
    }
}

/// Pairs the automata and the control data below two folders by name, whatever their format or
/// letter case, and compares each pair. With a `plant`, control equivalence is tried too.
///
/// Of several files with one name, the DES or DAT is taken, and then the ADS.
pub fn compare_folders(
    folders: [&Path; 2],
    plant: Option<&Automaton>,
    budget: &Budget,
) -> FolderComparison {
    let mut found = FolderComparison::default();
    let mut names: BTreeMap<(String, bool), [Vec<Source>; 2]> = BTreeMap::new();
    for (side, folder) in folders.into_iter().enumerate() {
        for path in paths::walk(folder) {
            match path.and_then(|path| sources(folder, &path)) {
                Ok(sources) => {
                    for (source, is_table) in sources {
                        names.entry((source.name.to_uppercase(), is_table)).or_default()[side]
                            .push(source);
                    }
                }
                Err(error) => found.failures.push(error),
            }
        }
    }

    for ((_, is_control_data), mut sides) in names {
        for sources in &mut sides {
            sources.sort_by_key(Source::rank);
            warn_of_rivals(sources, budget, &mut found.warnings);
        }
        let chosen = [sides[0].first(), sides[1].first()];
        let compared = chosen[0]
            .zip(chosen[1])
            .map(|(a, b)| compare([a, b], plant, budget, &mut found.warnings));
        match compared.transpose() {
            Ok(compared) => found.pairings.push(Pairing {
                name: chosen
                    .iter()
                    .flatten()
                    .map(|source| source.name.clone())
                    .next()
                    .unwrap_or_default(),
                is_control_data,
                files: chosen.map(|source| source.map(|source| source.path.clone())),
                verdict: compared.as_ref().map(|(verdict, _)| *verdict),
                evidence: compared.and_then(|(_, evidence)| evidence),
            }),
            Err(error) => found.failures.push(error),
        }
    }
    found
}

/// What `path` holds, and whether each is control data. A file of another kind holds nothing.
fn sources(folder: &Path, path: &Path) -> Result<Vec<(Source, bool)>, Error> {
    let parts = match read_document(path) {
        Err(Error::Read { .. }) if !is_model(path) => return Ok(Vec::new()),
        document => split(path, document?),
    };
    let relative = path.strip_prefix(folder).unwrap_or(path).with_extension("");
    let stem = relative.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/");
    let is_several = parts.len() > 1;
    let source = |(part, (path, document)): (usize, (PathBuf, Document))| {
        let own = document.name.as_deref().filter(|_| is_several);
        let name = own.map_or(stem.clone(), |own| format!("{stem}_{}", paths::safe_name(own)));
        (Source { name, path, part }, matches!(document.content, Content::ControlData(_)))
    };
    Ok(parts.into_iter().enumerate().map(source).collect())
}

fn warn_of_rivals(sources: &[Source], budget: &Budget, warnings: &mut Vec<Warning>) {
    let Some((chosen, rivals)) = sources.split_first() else { return };
    for rival in rivals {
        if !matches!(
            compare([chosen, rival], None, budget, &mut Vec::new()),
            Ok((Verdict::Identical | Verdict::Isomorphic, _))
        ) {
            let text = format!(
                "it differs from {}, which is the one that is compared",
                chosen.path.display()
            );
            warnings.push(Warning::about(&rival.path, text));
        }
    }
}

fn compare(
    sources: [&Source; 2],
    plant: Option<&Automaton>,
    budget: &Budget,
    warnings: &mut Vec<Warning>,
) -> Result<(Verdict, Option<String>), Error> {
    let mut documents = [sources[0].read()?, sources[1].read()?];
    let mut own_warnings = Vec::new();
    let names: EventNames = Register::label(&mut documents, None, false, &mut own_warnings)?.names;
    own_warnings.retain(|warning| !warnings.contains(warning));
    warnings.extend(own_warnings);

    let sides = sources.map(|source| source.path.display().to_string());
    let sides = [sides[0].as_str(), sides[1].as_str()];
    match (&documents[0].1.content, &documents[1].1.content) {
        (Content::ControlData(a), Content::ControlData(b)) => {
            Ok(match words::first_row_difference(a, b) {
                Some(found) => {
                    (Verdict::Different, Some(words::row_difference(found, sides, &names)))
                }
                None => (Verdict::Identical, None),
            })
        }
        (Content::Automaton(a), Content::Automaton(b)) => {
            let (comparison, strongest) = match synthesis::compare(a, b, plant, budget) {
                // Their languages can still be compared.
                Err(synthesis::Error::Nondeterministic { .. }) => {
                    let [a, b] =
                        [synthesis::project(a, &[], budget)?, synthesis::project(b, &[], budget)?];
                    (synthesis::compare(&a, &b, plant, budget)?, Verdict::Equivalent)
                }
                comparison => (comparison?, Verdict::Identical),
            };
            Ok((
                comparison.verdict.max(strongest),
                comparison.difference.map(|found| words::difference(&found, sides, &names)),
            ))
        }
        _ => Err(Error::WrongKind {
            path: sources[1].path.clone(),
            needed: "the same kind of thing",
        }),
    }
}
