//! Where a result goes, and in which format.

use super::picture::{self, Drawing};
use crate::args::Output;
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::{console, describe};
use std::io::Write;
use std::path::{Path, PathBuf};
use tctkit_automata::{Automaton, ControlData, EventNames};
use tctkit_folder::Transaction;
use tctkit_folder::internal::Target;
use tctkit_folder::internal::paths::{extension_of, folder_of, stem};
use tctkit_formats::{Format, Note, Picture, WriteError, write_automaton, write_control_data};

const EXTENSIONS: &str = "end it in .DES, .DAT, .ADS, .PDS, .PDT, .json, .dot, .svg, .png, .pdf, .gen, .fsm, .fm or .xml, or give --format";

/// A file to be written.
pub struct Destination {
    pub path: PathBuf,
    /// `None` for a DES or DAT in the dialect of the first binary input.
    format: Option<Format>,
    drawing: Option<Drawing>,
    max_drawn: usize,
    /// What to call the content, where the format has a name inside.
    pub name: String,
}

/// The usual extension of `format`.
pub fn extension(format: Format, is_dat: bool) -> &'static str {
    match format {
        _ if format.is_binary() && is_dat => "DAT",
        _ if format.is_binary() => "DES",
        Format::Ads => "ADS",
        Format::Pds => "PDS",
        Format::Pdt => "PDT",
        other => other.name(),
    }
}

impl Destination {
    /// The destination that `-o` and `--format` ask for. A stream gets the format `for_stream`.
    pub fn of(
        context: &mut Context,
        output: &Output,
        for_stream: Format,
    ) -> Result<Option<Destination>> {
        let Some(path) = context.reserve(output) else { return Ok(None) };
        let format = match (output.format, &*extension_of(path)) {
            (Some(format), _) => Some(format),
            (None, "des" | "dat") => None,
            (None, "") if !Target::of(path).is_file() => Some(for_stream),
            // These are made from DOT.
            (None, "png" | "pdf") => Some(Format::Dot),
            (None, other) => Some(Format::from_name(other).ok_or_else(|| {
                Failure::about(path, "its extension names no format").help(EXTENSIONS)
            })?),
        };
        let drawing = Drawing::of(path, output.format);
        let destination =
            Destination { drawing, ..Destination::new(path.to_owned(), format, output.max_drawn) };
        context.records_labels = destination.needs_map(context);
        Ok(Some(destination))
    }

    pub fn new(path: PathBuf, format: Option<Format>, max_drawn: usize) -> Destination {
        let name = stem(if Target::of(&path).is_file() { &path } else { Path::new("-") });
        Destination { name, drawing: Drawing::of(&path, format), path, format, max_drawn }
    }

    /// The folder whose event map goes with this file.
    pub fn folder(&self) -> Option<&Path> {
        Target::of(&self.path).is_file().then(|| folder_of(&self.path))
    }

    pub fn format(&self, context: &Context) -> Format {
        self.format.or(context.dialect).unwrap_or(Format::Des)
    }

    /// Whether the file will lack the events' names or, as Grail's does, which are controllable.
    pub fn needs_map(&self, context: &Context) -> bool {
        !matches!(
            self.format(context),
            Format::Gen | Format::Fsm | Format::Xml | Format::Dot | Format::Svg
        )
    }

    /// Whether the file would forget an event that is declared and on no transition.
    pub fn lacks_alphabet(&self, context: &Context) -> bool {
        let format = self.format(context);
        !format.has_alphabet() && !matches!(format, Format::Dot | Format::Svg)
    }

    /// `automaton` in a form that means the same in this file, and a warning if that differs.
    pub fn faithful(&self, context: &Context, automaton: Automaton) -> Automaton {
        let blocked = automaton.blocked_events();
        if blocked.is_empty() || automaton.is_empty() || !self.lacks_alphabet(context) {
            return automaton;
        }
        console::warn(Failure::about(
            &self.path,
            format_args!(
                "its format has no alphabet, so the declared events that are on no transition get a loop \
             on the extra unreachable state {}, which keeps them blocked in a product: {}",
                automaton.state_count(),
                describe::events(&blocked, &context.naming.names)
            ),
        ));
        tctkit_synthesis::embody_alphabet(&automaton)
    }

    pub fn stage_automaton(
        &self,
        context: &Context,
        automaton: &Automaton,
        transaction: &mut Transaction,
    ) -> Result<()> {
        let (format, names) = (self.format(context), &context.naming.names);
        if let Some(drawing) = self.drawing {
            let size = (automaton.state_count(), automaton.transition_count());
            let content = picture::render(&self.path, drawing, size, self.max_drawn, || {
                Picture::of(automaton, names)
            })?;
            return Ok(transaction.stage_bytes(&self.path, content)?);
        }
        self.stage(context, transaction, ("dat", "an automaton"), |name, names, out| {
            write_automaton(automaton, format, name, names, out)
        })
    }

    pub fn stage_control_data(
        &self,
        context: &Context,
        data: &ControlData,
        transaction: &mut Transaction,
    ) -> Result<()> {
        let format = self.format(context);
        self.stage(context, transaction, ("des", "control data"), |name, names, out| {
            write_control_data(data, format, name, names, out)
        })
    }

    fn stage(
        &self,
        context: &Context,
        transaction: &mut Transaction,
        (wrong_extension, content): (&str, &str),
        write: impl FnOnce(
            &str,
            &EventNames,
            &mut dyn Write,
        ) -> std::result::Result<Vec<Note>, WriteError>,
    ) -> Result<()> {
        let path = &self.path;
        let notes = transaction.stage(path, |out| {
            write(&self.name, &context.naming.names, out)
                .map_err(|error| Failure::writing(path, error))
        })?;
        notes
            .iter()
            .for_each(|note| console::warn(format_args!("{}: {}", path.display(), note.text)));
        if extension_of(path) == wrong_extension {
            console::warn(Failure::about(
                path,
                format_args!(
                    "it holds {content}, which TCT will not look for under this extension"
                ),
            ));
        }
        Ok(())
    }

    /// Adds the event map to `transaction`, if this file needs one.
    pub fn stage_map(&self, context: &Context, transaction: &mut Transaction) -> Result<()> {
        if !self.needs_map(context) {
            return Ok(());
        }
        match self.folder() {
            Some(folder) => {
                context.naming.save(folder, self.format == Some(Format::Fm), transaction)?
            }
            None if context.naming.has_own_names() => console::warn(
                "the labels given to the named events are not recorded, because the output is not in a folder",
            ),
            None => {}
        }
        Ok(())
    }

    /// Writes what `stage` produces, and the event map if one is needed.
    fn save(
        &self,
        context: &mut Context,
        stage: impl FnOnce(&Context, &mut Transaction) -> Result<()>,
    ) -> Result<()> {
        context.write_files(|context, transaction| {
            self.stage_map(context, transaction)?;
            stage(context, transaction)
        })
    }

    pub fn save_automaton(&self, context: &mut Context, automaton: &Automaton) -> Result<()> {
        self.save(context, |context, transaction| {
            self.stage_automaton(context, automaton, transaction)
        })
    }

    pub fn save_control_data(&self, context: &mut Context, data: &ControlData) -> Result<()> {
        self.save(context, |context, transaction| {
            self.stage_control_data(context, data, transaction)
        })
    }
}
