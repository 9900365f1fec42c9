//! The event maps of folders.

use crate::Error;
use crate::disk::paths::{self, is_called};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use tctkit_automata::EventNames;
use tctkit_formats::event_map;

/// An event map on disk, which may not exist yet.
pub(super) struct MapFile {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    pub names: EventNames,
}

/// Finds and reads each folder's map once.
#[derive(Default)]
pub(super) struct Maps {
    /// The map that a folder has in another letter case. Finding out takes listing the folder.
    respelled: HashMap<PathBuf, Option<PathBuf>>,
    names: HashMap<PathBuf, Arc<EventNames>>,
}

impl Maps {
    /// The map of `folder` as it is now.
    pub fn open(&mut self, folder: &Path) -> Result<MapFile, Error> {
        self.names.remove(folder);
        let usual = folder.join(event_map::FILE_NAME);
        let respelled = || {
            let mut files = folder.read_dir().ok()?.flatten().map(|entry| entry.path());
            files.find(|path| is_called(path, event_map::FILE_NAME))
        };
        let found = match usual.exists() {
            true => Some(usual.clone()),
            false => self.respelled.entry(folder.into()).or_insert_with(respelled).clone(),
        };
        let bytes = found.as_deref().map_or(Ok(Vec::new()), paths::bytes)?;
        let path = found.unwrap_or(usual);
        let names = event_map::read(&bytes).map_err(|error| Error::reading(&path, error))?;
        Ok(MapFile { path, bytes, names })
    }

    /// The names in the map of `folder`, as they were when it was first read.
    pub fn names(&mut self, folder: &Path) -> Result<Arc<EventNames>, Error> {
        if !self.names.contains_key(folder) {
            let names = self.open(folder)?.names;
            self.names.insert(folder.into(), Arc::new(names));
        }
        Ok(Arc::clone(&self.names[folder]))
    }

    /// The names in the map beside `file`. Standard input has none.
    pub fn beside(&mut self, file: &Path) -> Result<Arc<EventNames>, Error> {
        if paths::is_stream(file) { Ok(Arc::default()) } else { self.names(paths::folder_of(file)) }
    }
}
