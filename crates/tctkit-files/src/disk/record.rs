//! The record of the files that tctkit wrote into a folder.
//!
//! A file is *ours* if the record has it and its content has not changed since. Any other file is the
//! user's. So a record that is missing or broken loses nothing: it only leads to more copies.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use tctkit_automata::Automaton;

/// The name of the record in its folder.
pub const RECORD: &str = ".tctkit.files";
const FORMAT: &str = "tctkit-files";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Record {
    format: String,
    version: u32,
    /// By their paths below the folder, with forward slashes.
    pub files: BTreeMap<String, Entry>,
}

/// What is known of one file.
#[derive(Clone, Serialize, Deserialize)]
pub struct Entry {
    /// The [`digest`] of what was written.
    pub xxh3: String,
    #[serde(flatten)]
    pub job: Job,
}

/// What wrote a file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Job {
    #[serde(rename = "job")]
    name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    basis: Option<String>,
}

impl Job {
    /// A job whose result takes the place of its earlier one in the same folder.
    pub fn replacing(name: impl Into<String>) -> Job {
        Job { name: name.into(), basis: None }
    }

    /// A job whose result joins its earlier ones, as far as those have the same `basis`.
    pub fn adding(name: impl Into<String>, basis: impl Into<String>) -> Job {
        Job { name: name.into(), basis: Some(basis.into()) }
    }

    /// A job that writes these named `automata`. The same ones may lie in its folder in several formats.
    pub fn of_automata<'a>(
        name: &str,
        automata: impl Iterator<Item = (&'a str, &'a Automaton)>,
    ) -> Job {
        let content = |(name, one): (&'a str, &'a Automaton)| {
            (
                name,
                one.state_count(),
                Vec::from_iter(one.marked_states()),
                Vec::from_iter(one.transitions()),
            )
        };
        Job::adding(name, fingerprint(Vec::from_iter(automata.map(content))))
    }

    /// Whether this run makes a file of the `earlier` one out of date, if it does not write it again.
    pub(super) fn outdates(&self, earlier: &Job) -> bool {
        self.name == earlier.name && (self.basis.is_none() || self.basis != earlier.basis)
    }
}

impl Default for Record {
    fn default() -> Record {
        Record { format: FORMAT.into(), version: VERSION, files: BTreeMap::new() }
    }
}

impl Record {
    /// The record of `folder`, if it has one that this release can read.
    pub fn of(folder: &Path) -> Option<Record> {
        let path = folder.join(RECORD);
        let bytes = path.is_file().then(|| std::fs::read(path))?.ok()?;
        let record: Record = serde_json::from_slice(&bytes).ok()?;
        (record.format == FORMAT && record.version == VERSION).then_some(record)
    }

    pub fn text(&self) -> String {
        serde_json::to_string_pretty(self).expect("its keys are strings") + "\n"
    }
}

/// What a record of `folder` calls `path`, if that lies below it.
pub fn name_in(folder: &Path, path: &Path) -> Option<String> {
    let parts = path.strip_prefix(folder).ok()?.iter().map(|part| part.to_string_lossy());
    Some(Vec::from_iter(parts).join("/"))
}

/// The ordinary file that a record of `folder` calls `name`. A record may have come with a download, so
/// a name that leads out of the folder, or through a link, stands for nothing.
pub fn file_in(folder: &Path, name: &str) -> Option<PathBuf> {
    let mut path = folder.to_owned();
    for part in Path::new(name).components() {
        path.push(part);
        if !matches!(part, Component::Normal(_)) || path.is_symlink() {
            return None;
        }
    }
    path.is_file().then_some(path)
}

/// The 128-bit XXH3 hash of a file, in hexadecimal.
pub fn digest(path: &Path) -> io::Result<String> {
    const BUFFER_BYTES: usize = 1 << 16;
    let (mut file, mut buffer) = (File::open(path)?, vec![0; BUFFER_BYTES]);
    let mut hasher = twox_hash::XxHash3_128::new();
    loop {
        match file.read(&mut buffer) {
            Ok(0) => return Ok(format!("{:032x}", hasher.finish_128())),
            Ok(length) => hasher.write(&buffer[..length]),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

/// A short text that differs for different values, to serve as a part of a [`Job`].
///
/// Another compiler may hash a value differently. Then our own unchanged files count as outdated once.
pub fn fingerprint(value: impl std::hash::Hash) -> String {
    let mut hasher = twox_hash::XxHash64::default();
    value.hash(&mut hasher);
    format!("{:016x}", std::hash::Hasher::finish(&hasher))
}
