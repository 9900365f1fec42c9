//! Writing the documents of composition: problems and controller generators.

use super::picture::{generator_picture, problem_picture};
use super::table::table;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::output::Output;
use std::io::{self, Write};
use tctkit_composition::{Generator, Problem, System};
use tctkit_files::Drawing;
use tctkit_files::paths::extension_of;
use tctkit_formats::{Format, Picture};

#[derive(Clone, Copy)]
enum Form {
    /// TOML for a problem, and a table for a generator.
    Plain,
    Json,
    Picture(Drawing),
}

/// A file for a problem or a generator. Its form is settled before any work is done.
pub struct DocumentFile {
    output: Output,
    form: Form,
}

impl DocumentFile {
    pub fn for_problem(output: Output) -> Result<DocumentFile> {
        DocumentFile::new(output, "a problem", "toml", Form::Plain)
    }

    pub fn for_generator(output: Output) -> Result<DocumentFile> {
        DocumentFile::new(output, "a controller generator", "txt", Form::Json)
    }

    fn new(output: Output, what: &str, plain: &str, default: Form) -> Result<DocumentFile> {
        let extension = extension_of(&output.path);
        let format = output.format.or(Format::from_name(&extension));
        let form = match (Drawing::of(&output.path, output.format), format) {
            (Some(drawing), _) => Form::Picture(drawing),
            (_, Some(Format::Json)) => Form::Json,
            (_, None) if extension == plain => Form::Plain,
            (_, None) if extension.is_empty() => default,
            _ => {
                let cause =
                    format!("{what} is written as .{plain}, .json, .dot, .svg, .png or .pdf");
                return Err(Error::about(&output.path, cause));
            }
        };
        Ok(DocumentFile { output, form })
    }

    /// A picture shows only the `drawn` systems.
    pub fn save_problem(
        &self,
        context: &mut Context,
        problem: &Problem,
        drawn: &[&System],
    ) -> Result<()> {
        let content = match self.form {
            Form::Plain => problem.to_toml().into(),
            Form::Json => problem.to_json().into(),
            Form::Picture(how) => {
                self.draw(context, how, size_of(drawn), || problem_picture(drawn))?
            }
        };
        self.save(context, |out| out.write_all(&content))
    }

    pub fn save_generator(&self, context: &mut Context, generator: &Generator) -> Result<()> {
        match self.form {
            Form::Plain => self.save(context, |out| {
                let mut out = io::BufWriter::new(out);
                table(generator).try_for_each(|line| writeln!(out, "{line}"))?;
                out.flush()
            }),
            Form::Json => self.save(context, |out| generator.write_json(out)),
            Form::Picture(how) => {
                let size = (generator.state_count(), generator.transition_count());
                let content = self.draw(context, how, size, || generator_picture(generator))?;
                self.save(context, |out| out.write_all(&content))
            }
        }
    }

    fn draw(
        &self,
        context: &mut Context,
        drawing: Drawing,
        size: (usize, usize),
        picture: impl FnOnce() -> Picture,
    ) -> Result<Vec<u8>> {
        Drawing::check_size(&self.output.path, size, self.output.max_drawn)?;
        Ok(context.store.render(&self.output.path, drawing, &picture())?)
    }

    fn save(
        &self,
        context: &mut Context,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let path = &self.output.path;
        let failed = |error| Error::io(path, "write", error);
        context.write(|_, transaction| transaction.stage(path, |out| write(out).map_err(failed)))
    }
}

/// The target, the behaviors, the environment, the constraints and the preferences.
pub fn systems(problem: &Problem) -> Vec<&System> {
    [problem.target()]
        .into_iter()
        .chain(problem.behaviors())
        .chain(problem.environment())
        .chain(problem.constraints())
        .chain(problem.preferences())
        .collect()
}

/// The states and the transitions of all of them.
pub fn size_of(systems: &[&System]) -> (usize, usize) {
    systems.iter().fold((0, 0), |(states, transitions), s| {
        (states + s.states().len(), transitions + s.transitions().len())
    })
}
