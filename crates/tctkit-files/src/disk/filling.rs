//! The writing of a folder as a whole: which of its earlier files stay, and which must go.

use super::documents::is_model;
use super::paths::identity;
use super::record::{self, Entry, Job, Record, digest};
use crate::{Warning, words};
use indexmap::IndexMap;
use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

/// The writing of a folder as a whole. The user names the folder, and not the files in it.
pub struct Filling {
    pub(super) folder: PathBuf,
    job: Job,
    removes_outdated: bool,
    earlier: Record,
    /// The digest of each file that the job has written so far, by its name in the record.
    pub(super) written: BTreeMap<String, String>,
    /// Files that mislead beside the new result, each with the reason.
    misleading: IndexMap<PathBuf, String>,
}

/// What remains to be done in a folder once all the files of the new result are known.
pub(super) struct Cleanup {
    pub outdated: Vec<PathBuf>,
    pub record: Record,
    pub warnings: Vec<Warning>,
}

impl Filling {
    /// `job` is about to write `folder`.
    pub fn new(folder: &Path, job: Job) -> Filling {
        let earlier = Record::of(folder).unwrap_or_default();
        Filling {
            folder: folder.into(),
            job,
            removes_outdated: true,
            earlier,
            written: BTreeMap::new(),
            misleading: IndexMap::new(),
        }
    }

    /// For a result that is not complete, and so outdates nothing.
    pub fn keeping_earlier_files(self) -> Filling {
        Filling { removes_outdated: false, ..self }
    }

    /// Has the user warned of these `files` for this `reason`, unless they are replaced or removed.
    pub fn warning_of(mut self, files: impl IntoIterator<Item = PathBuf>, reason: &str) -> Filling {
        self.misleading.extend(files.into_iter().map(|path| (path, reason.into())));
        self
    }

    /// Has the user warned of the other files whose names start with one of these `prefixes`. The
    /// job's own do, so a wildcard would take them for a part of its result.
    pub fn warning_of_namesakes(self, prefixes: &[&str]) -> Filling {
        let is_namesake = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            is_model(path) && prefixes.iter().any(|prefix| name.starts_with(prefix))
        };
        let entries = self.folder.read_dir().into_iter().flatten().flatten();
        let mut files = Vec::from_iter(entries.map(|entry| entry.path()).filter(is_namesake));
        files.sort();
        self.warning_of(files, "it is called like a part of the new result, and is none")
    }

    /// Reads the record again, since another run may have added to it.
    pub(super) fn refresh(&mut self) {
        self.earlier = Record::of(&self.folder).unwrap_or_default();
    }

    /// The digest that the file with this `name` has if it is ours.
    pub(super) fn digest_of(&self, name: &str) -> Option<&String> {
        self.written.get(name).or(self.earlier.files.get(name).map(|entry| &entry.xxh3))
    }

    /// Decides on each earlier file. One whose identity `is_source` accepts was read by the job, and stays.
    pub(super) fn finish(mut self, is_source: impl Fn(&Path) -> bool) -> Cleanup {
        // Identities tell that two names are one file where letter case is ignored.
        let results = self.written.keys().filter_map(|name| identity(&self.folder.join(name)));
        let results = HashSet::<PathBuf>::from_iter(results);
        let is_current = |path: &Path| {
            identity(path).is_some_and(|own| results.contains(&own) || is_source(&own))
        };
        let (mut record, mut outdated, mut names) = (Record::default(), Vec::new(), Vec::new());
        for (name, entry) in self.earlier.files {
            let Some(path) = record::file_in(&self.folder, &name) else { continue };
            if is_current(&path) || !self.removes_outdated || !self.job.outdates(&entry.job) {
                if entry.job == self.job {
                    self.misleading.shift_remove(&path);
                }
                record.files.insert(name, entry);
            } else if digest(&path).is_ok_and(|now| now == entry.xxh3) {
                self.misleading.shift_remove(&path);
                outdated.push(path);
                names.push(name);
            } else {
                let reason = "it belongs to an earlier result, and stays because it was changed";
                self.misleading.insert(path, reason.into());
            }
        }
        let entry = |xxh3| Entry { xxh3, job: self.job.clone() };
        record.files.extend(self.written.into_iter().map(|(name, xxh3)| (name, entry(xxh3))));

        let mut warnings = Vec::new();
        if !names.is_empty() {
            let text =
                format!("these files of an earlier result were removed: {}", words::some(names));
            warnings.push(Warning::about(&self.folder, text));
        }
        let left = self.misleading.iter().filter(|(path, _)| !is_current(path));
        warnings.extend(left.map(|(path, reason)| Warning::about(path, reason)));
        Cleanup { outdated, record, warnings }
    }
}
