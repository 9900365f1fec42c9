//! Reading controller files.

use super::texts::{generator, is_controller};
use crate::context::Context;
use crate::error::Result;
use std::io::Read;
use std::path::Path;
use tctkit_composition::Generator;
use tctkit_files::{Wanted, find, paths};
use tctkit_formats::decode_text;

impl Context {
    /// The generator in a controller file.
    ///
    /// # Errors
    ///
    /// The file is missing or has a mistake.
    pub fn generator(&mut self, path: &Path) -> Result<Generator> {
        let path = &find(path, Wanted::File)?;
        self.store.note_text(path);
        self.read(|store| generator(store, path, &paths::bytes(path)?))
    }
}

/// The controller in `path`, if it is a controller file. Only the start of any other file is read.
pub fn controller_file(context: &mut Context, path: &Path) -> Result<Option<Generator>> {
    const SAMPLE: u64 = 256;
    let mut start = Vec::new();
    // A pipe can be read only once, and whoever needs the file reports why it cannot be read.
    let file = path.is_file().then(|| std::fs::File::open(path).ok()).flatten();
    let is_read = file.is_some_and(|file| file.take(SAMPLE).read_to_end(&mut start).is_ok());
    if !is_read || start.iter().find(|byte| byte.is_ascii_graphic()) != Some(&b'{') {
        return Ok(None);
    }
    context.store.note_text(path);
    context.pass_on_warnings();
    let bytes = paths::bytes(path)?;
    let is_controller = decode_text(&bytes).is_ok_and(|text| is_controller(&text.content));
    is_controller.then(|| context.read(|store| generator(store, path, &bytes))).transpose()
}
