//! Writing and printing the documents of composition: problems and controller generators.

use crate::args::Output;
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::files::{self, Drawing};
use std::io::{self, Write};
use std::path::PathBuf;
use tctkit_composition::{Generator, Problem, System};
use tctkit_formats::Format;

#[derive(Clone, Copy)]
enum Form {
    /// TOML for a problem, a table for a generator.
    Plain,
    Json,
    Picture(Drawing),
}

/// A file for a problem or a generator.
pub struct DocumentFile {
    path: PathBuf,
    form: Form,
    max_drawn: usize,
}

impl DocumentFile {
    pub fn for_problem(context: &mut Context, output: &Output) -> Result<Option<DocumentFile>> {
        DocumentFile::new(context, output, "a problem", "toml", Form::Plain)
    }

    pub fn for_generator(context: &mut Context, output: &Output) -> Result<Option<DocumentFile>> {
        DocumentFile::new(context, output, "a controller generator", "txt", Form::Json)
    }

    fn new(
        context: &mut Context,
        output: &Output,
        what: &str,
        plain: &str,
        default: Form,
    ) -> Result<Option<DocumentFile>> {
        let Some(path) = context.reserve(output).map(PathBuf::from) else { return Ok(None) };
        let extension = files::extension_of(&path);
        let form = match (
            Drawing::of(&path, output.format),
            output.format.or(Format::from_name(&extension)),
        ) {
            (Some(drawing), _) => Form::Picture(drawing),
            (_, Some(Format::Json)) => Form::Json,
            (_, None) if extension == plain => Form::Plain,
            (_, None) if extension.is_empty() => default,
            _ => {
                return Err(Failure::about(
                    &path,
                    format_args!("{what} is written as .{plain}, .json, .dot, .svg, .png or .pdf"),
                ));
            }
        };
        Ok(Some(DocumentFile { path, form, max_drawn: output.max_drawn }))
    }

    fn save(
        &self,
        context: &mut Context,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let failed = |error| Failure::io(&self.path, "write", error);
        context.write_files(|_, transaction| {
            transaction.stage(&self.path, |out| write(out).map_err(failed))
        })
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
            Form::Picture(drawing) => {
                Drawing::check_size(&self.path, size_of(drawn), self.max_drawn)?;
                context.store.render(&self.path, drawing, &files::problem_picture(drawn))?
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
            Form::Picture(drawing) => {
                let size = (generator.state_count(), generator.transition_count());
                Drawing::check_size(&self.path, size, self.max_drawn)?;
                let content = context.store.render(
                    &self.path,
                    drawing,
                    &files::generator_picture(generator),
                )?;
                self.save(context, |out| out.write_all(&content))
            }
        }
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

pub fn title(generator: &Generator) -> &'static str {
    if generator.is_complete() { "controller generator" } else { "one controller" }
}

/// The lines of a generator's table: one for each state and requested action.
pub fn table(generator: &Generator) -> impl Iterator<Item = String> {
    let cells = |number: usize, state: tctkit_composition::Configuration| -> Vec<String> {
        let names = [state.target]
            .into_iter()
            .chain(state.behaviors)
            .chain(state.environment)
            .chain(state.constraints);
        [number.to_string()].into_iter().chain(names.map(str::to_owned)).collect()
    };
    let mut header = vec!["state".to_owned(), "target".to_owned()];
    header.extend_from_slice(generator.behaviors());
    if let Some(first) = generator.states().next() {
        header.extend(first.environment.map(|_| "environment".to_owned()));
        header.extend((0..first.constraints.len()).map(|at| {
            generator
                .constraint_name(at)
                .map_or_else(|| format!("constraint{}", at + 1), String::from)
        }));
    }
    let mut widths: Vec<usize> = header.iter().map(|title| title.chars().count()).collect();
    for (number, state) in generator.states().enumerate() {
        widths
            .iter_mut()
            .zip(cells(number, state))
            .for_each(|(width, cell)| *width = cell.chars().count().max(*width));
    }
    widths.push(
        generator.transitions().map(|step| step.action.chars().count()).max().unwrap_or(0).max(7),
    );
    let line = move |state: &[String], action: &str, delegations: &str| {
        let cell = |at: usize| {
            if at + 1 == widths.len() { action } else { state.get(at).map_or("", String::as_str) }
        };
        let pad = |(at, width): (usize, &usize)| {
            format!("{}{}", cell(at), " ".repeat(width + 2 - cell(at).chars().count()))
        };
        (widths.iter().enumerate().map(pad).collect::<String>() + delegations).trim_end().to_owned()
    };
    let first = line(&header, "request", "delegate to -> next states");
    let mut steps = generator.transitions().peekable();
    let rows = generator.states().enumerate().flat_map(move |(number, state)| {
        let own: Vec<_> =
            std::iter::from_fn(|| steps.next_if(|step| step.from == number)).collect();
        let mut state = cells(number, state);
        let mut lines = Vec::new();
        for request in own.chunk_by(|a, b| a.action == b.action) {
            let delegations = request.chunk_by(|a, b| a.behavior == b.behavior).map(|outcomes| {
                let next: Vec<String> = outcomes.iter().map(|step| step.to.to_string()).collect();
                format!("{} -> {}", outcomes[0].behavior, next.join(", "))
            });
            lines.push(line(
                &std::mem::take(&mut state),
                request[0].action,
                &delegations.collect::<Vec<_>>().join("; "),
            ));
        }
        if lines.is_empty() { vec![line(&state, "", "")] } else { lines }
    });
    std::iter::once(first).chain(rows)
}
