//! No file of the user's is lost, and no result of ours is left to mislead.
//!
//! Just before a transaction is committed, it is given the further steps that these rules ask for:
//!
//! - A file that is not [ours](super::record) is kept as `NAME.bak` before a write that did not name it.
//! - So is a text file that the same job has read, even if the write did name it.
//! - A job that writes a whole folder removes those of its earlier files that the new result lacks.
//!
//! The copies, the removals and the new record are steps of the same commit, so they happen only
//! together with the write.

use super::filling::Filling;
use super::paths::identity;
use super::record::{self, RECORD, Record, digest};
use super::transaction::{Staged, Standing, Transaction};
use crate::{Error, Warning};
use std::collections::{BTreeSet, HashMap};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// What the rules need to know of a job, beyond one of its transactions.
#[derive(Default)]
pub struct Safeguards {
    /// The files that the job has read, by their identities, each with whether it is text.
    sources: HashMap<PathBuf, bool>,
    /// The identities of the text files that the same program read in earlier jobs.
    pub earlier_texts: Arc<BTreeSet<PathBuf>>,
    /// The identities of the files that its commits have replaced.
    pub replaced: Vec<PathBuf>,
    /// A folder that the job writes in several transactions. The last one must [`Transaction::fill`] it.
    pub in_steps: Option<Filling>,
}

impl Transaction {
    /// Moves all the files into their places. Without this, or if it fails, none is.
    ///
    /// # Errors
    ///
    /// A file could not be moved into its place, or a copy could not be kept.
    pub fn commit(self) -> Result<(), Error> {
        Safeguards::default().commit(self).map(drop)
    }
}

impl Safeguards {
    /// Notes that the job has read the file at `path`.
    pub fn note_source(&mut self, path: &Path, is_text: bool) {
        self.sources.extend(identity(path).map(|file| (file, is_text)));
    }

    /// The identities of the text files that the job has read.
    pub fn text_sources(&self) -> impl Iterator<Item = &Path> {
        self.sources.iter().filter(|&(_, &is_text)| is_text).map(|(path, _)| &**path)
    }

    /// Commits `transaction` by the rules, and returns what the user should know.
    ///
    /// # Errors
    ///
    /// A file could not be moved into its place, or a copy could not be kept.
    pub fn commit(&mut self, mut transaction: Transaction) -> Result<Vec<Warning>, Error> {
        let mut whole = transaction.take_filling();
        let mut warnings = Vec::new();
        if let Some(whole) = &mut whole {
            warnings.extend(transaction.lock(&whole.folder));
            whole.refresh();
        }
        let filling = whole.as_ref().or(self.in_steps.as_ref());
        let mut written = Vec::new();
        for file in transaction.files() {
            written.extend(self.protect(&file, filling, &mut transaction, &mut warnings)?);
        }
        if let Some(mut whole) = whole {
            whole.written.extend(written.drain(..));
            warnings.extend(self.clean_up(whole, &mut transaction)?);
        }
        let replaced = transaction.replaced();
        transaction.commit_if(&mut || Ok(()))?;
        self.replaced.extend(replaced);
        if let Some(filling) = &mut self.in_steps {
            filling.written.extend(written);
        }
        Ok(warnings)
    }

    /// Adds a copy of what `file` replaces to `transaction`, if the rules ask for one. If the file is a
    /// part of the result in the folder of `filling`, returns its name in the record and its digest.
    fn protect(
        &self,
        file: &Staged,
        filling: Option<&Filling>,
        transaction: &mut Transaction,
        warnings: &mut Vec<Warning>,
    ) -> Result<Option<(String, String)>, Error> {
        let name = filling.and_then(|filling| record::name_in(&filling.folder, &file.path));
        let usual = if name.is_some() { Standing::Result } else { Standing::Named };
        let standing = file.standing.unwrap_or(usual);
        let is_source = standing != Standing::Extended && self.is_text_source(&file.place);
        if !is_source && matches!(standing, Standing::Named | Standing::Extended) {
            return Ok(None);
        }
        let new = digest(&file.new).map_err(|error| Error::io(&file.path, "write", error))?;
        if standing != Standing::Renumbered && file.place.is_file() && !file.place.is_symlink() {
            let old = digest_to_keep(&file.place)?;
            let ours = filling.zip(name.as_ref()).and_then(|(own, name)| own.digest_of(name));
            if old != new && (is_source || ours != Some(&old)) {
                warnings.push(kept(&file.path, &keep(transaction, &file.place, &old)?, is_source));
            }
        }
        let is_result = |name: &String| {
            standing == Standing::Result
                || filling.is_some_and(|own| own.written.contains_key(name))
        };
        Ok(name.filter(is_result).map(|name| (name, new)))
    }

    fn is_text_source(&self, place: &Path) -> bool {
        let is_text =
            |file| self.sources.get(&file) == Some(&true) || self.earlier_texts.contains(&file);
        identity(place).is_some_and(is_text)
    }

    /// Adds the removal of the outdated files of a folder, and its new record, to `transaction`.
    fn clean_up(
        &self,
        whole: Filling,
        transaction: &mut Transaction,
    ) -> Result<Vec<Warning>, Error> {
        let path = whole.folder.join(RECORD);
        let is_unreadable = path.is_file() && Record::of(&whole.folder).is_none();
        let mut cleanup = whole.finish(|file| self.sources.contains_key(file));
        cleanup.outdated.iter().try_for_each(|file| transaction.remove(file))?;
        if is_unreadable {
            let copy = keep(transaction, &path, &digest_to_keep(&path)?)?;
            cleanup.warnings.push(kept(&path, &copy, false));
        }
        if path.exists() || !cleanup.record.files.is_empty() {
            transaction.stage_over_link(&path, cleanup.record.text().as_bytes())?;
        }
        Ok(cleanup.warnings)
    }
}

fn digest_to_keep(place: &Path) -> Result<String, Error> {
    digest(place).map_err(|error| Error::io(place, "keep a copy", error))
}

/// Adds a copy of the file at `place`, which has the digest `old`, to `transaction`. Returns the copy's
/// path: the first of `NAME.bak`, `NAME.bak2` and so on that is free or has this very content.
fn keep(transaction: &mut Transaction, place: &Path, old: &str) -> Result<PathBuf, Error> {
    for number in 1.. {
        let extension = if number == 1 { "bak".into() } else { format!("bak{number}") };
        let copy = place.with_added_extension(extension);
        if transaction.has(&copy) {
            continue;
        }
        if copy.symlink_metadata().is_err() {
            let original =
                File::open(place).map_err(|error| Error::io(place, "keep a copy", error))?;
            transaction.stage_copy(&copy, original)?;
            return Ok(copy);
        }
        if copy.is_file() && !copy.is_symlink() && digest(&copy).is_ok_and(|own| own == old) {
            return Ok(copy);
        }
    }
    unreachable!("there is always another number")
}

fn kept(path: &Path, copy: &Path, is_source: bool) -> Warning {
    let reason = match is_source {
        true => "it was read as an input and is now replaced",
        false => "it is replaced, and tctkit has no record of writing it as it was",
    };
    Warning::about(path, format_args!("{reason}, so the old file is kept as {}", copy.display()))
}
