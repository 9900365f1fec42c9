//! The job that converts a file, or a whole tree of folders.

use super::convert_tree::{Tree, convert_tree, save_whole};
use super::show_model;
use crate::composition::{DocumentFile, size_of, systems};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::output::Output;
use crate::procedures::tell_control_data;
use crate::reading::Any;
use crate::report::{Report, Summary, size};
use std::path::{Path, PathBuf, is_separator};
use tctkit_automata::ControlData;
use tctkit_files::paths::extension_of;
use tctkit_files::{Item, Value, Wanted, find};
use tctkit_formats::{Content, Document, Format};
use tctkit_models::Model;
use typed_builder::TypedBuilder;

/// A request to write a file, or all the files below a folder, in another format.
#[derive(TypedBuilder)]
#[builder(doc, field_defaults(setter(into)))]
#[non_exhaustive]
pub struct Convert {
    /// A file or a folder.
    pub input: PathBuf,
    /// A file or a folder. A folder needs a format.
    pub output: Output,
}

/// The report of [`Convert`].
pub struct Converted {
    title: String,
    written: Written,
}

enum Written {
    /// Something with so many states and transitions.
    Size((usize, usize)),
    Model(Box<Model>),
    ControlData(ControlData),
    Tree(Tree),
}

impl Convert {
    /// Converts it. In a folder, it goes past the files that cannot be converted.
    ///
    /// # Errors
    ///
    /// The file cannot be read, does not fit the format, or cannot be written.
    pub fn run(self, context: &mut Context) -> Result<Converted> {
        let target = &self.output.path;
        let wanted = match &*extension_of(target) {
            _ if self.input.is_dir() => Wanted::File,
            "dat" | "pdt" => Wanted::ControlData,
            _ => Wanted::Model,
        };
        let (input, title) = (&find(&self.input, wanted)?, target.display().to_string());
        let written = if input.is_dir() || target.is_dir() || title.ends_with(is_separator) {
            Written::Tree(convert_tree(context, input, &self.output)?)
        } else {
            convert_file(context, input, self.output)?
        };
        Ok(Converted { title, written })
    }
}

fn convert_file(context: &mut Context, path: &Path, output: Output) -> Result<Written> {
    let refuse = |what| Error::about(path, format_args!("it {what}, which cannot be converted"));
    match Any::read(context, path)? {
        Any::Model(document) => convert_model(context, path, document, &output),
        Any::Problem(problem, warnings) => {
            warnings.iter().for_each(|warning| context.warn(warning));
            let systems = systems(&problem);
            DocumentFile::for_problem(output)?.save_problem(context, &problem, &systems)?;
            Ok(Written::Size(size_of(&systems)))
        }
        Any::Generator(generator) => {
            DocumentFile::for_generator(output)?.save_generator(context, &generator)?;
            Ok(Written::Size((generator.state_count(), generator.transition_count())))
        }
        Any::Guards(_) => Err(refuse("holds guards".into()).help("`show` prints them")),
        Any::Companion(what) => Err(refuse(format!("is {what}"))),
        Any::Foreign(error) => Err(error),
    }
}

fn convert_model(
    context: &mut Context,
    path: &Path,
    document: Document,
    output: &Output,
) -> Result<Written> {
    let is_table = matches!(document.content, Content::ControlData(_));
    let mut to = context.destination(output, if is_table { Format::Pdt } else { Format::Ads })?;
    if to.holds_models() && (context.is_whole(&document) || context.has_several(&document)) {
        return Ok(Written::Model(save_whole(context, path, document, &to)?.into()));
    }
    let input = context.only(path, document)?;
    // A printout is of the input. Inside an ADS file, TCT expects the file's own name.
    if context.store.format(&to) != Format::Ads || to.folder().is_none() {
        to.name = input.name;
    }
    match input.value {
        Value::Automaton(automaton) => {
            let automaton = context.store.faithful(automaton, &to, &context.names);
            context.save(&[(&to, Item::Automaton(&automaton))])?;
            Ok(Written::Size(size(&automaton)))
        }
        Value::ControlData(data) => {
            context.save(&[(&to, Item::ControlData(&data))])?;
            Ok(Written::ControlData(data))
        }
    }
}

impl Report for Converted {
    fn tell(&self, summary: &mut Summary) {
        match &self.written {
            Written::Size(size) => summary.size(&self.title, *size),
            Written::Model(model) => show_model::tell_size(summary, &self.title, model),
            Written::ControlData(data) => tell_control_data(summary, data, None),
            Written::Tree(tree) => tree.tell(summary),
        }
    }

    fn failures(&self) -> (&[Error], &'static str) {
        (if let Written::Tree(tree) = &self.written { &tree.failures } else { &[] }, "converted")
    }
}
