//! `convert`, for one file.

use super::convert_tree;
use super::document::{DocumentFile, size_of, systems};
use super::report;
use crate::answer::Answer;
use crate::args::Output;
use crate::console;
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::files::{self, Any, Item, Value, Wanted};
use std::path::Path;
use tctkit_formats::{Content, Format};

pub fn convert(context: &mut Context, input: &Path, output: &Output) -> Result<Answer> {
    let target = output.path.as_deref().expect("convert requires -o");
    let wanted = match &*files::extension_of(target) {
        _ if input.is_dir() => Wanted::File,
        "dat" | "pdt" => Wanted::ControlData,
        _ => Wanted::Model,
    };
    let input = &files::find(input, wanted)?;
    if input.is_dir()
        || target.is_dir()
        || target.to_string_lossy().ends_with(std::path::is_separator)
    {
        let format = output
            .format
            .ok_or_else(|| Failure::new("converting a folder, or into one, needs --format"))?;
        return convert_tree::convert(context, input, target, format, output.max_drawn);
    }
    let start = std::time::Instant::now();
    let any = Any::read(context, input)?;
    context.reading += start.elapsed();
    let title = target.display().to_string();
    match any {
        Any::Model(document) => {
            let for_stream = if matches!(document.content, Content::ControlData(_)) {
                Format::Pdt
            } else {
                Format::Ads
            };
            let mut destination =
                context.destination(output, for_stream)?.expect("convert requires -o");
            if files::is_for_whole(context, &document, &destination) {
                let model = files::save_whole(context, input, document, &destination)?;
                super::show_model::report_size(context, &title, &model);
                return Ok(Answer::Yes);
            }
            let input = files::only(context, input, document)?;
            // A printout is of the input. Inside an ADS file, TCT expects the file's own name.
            if context.store.format(&destination) != Format::Ads || destination.folder().is_none() {
                destination.name = input.name;
            }
            match input.value {
                Value::Automaton(automaton) => {
                    let automaton = context.store.faithful(automaton, &destination, &context.names);
                    report::automaton(context, &title, &automaton, Some(&destination))?;
                }
                Value::ControlData(data) => {
                    context.save(&[(&destination, Item::ControlData(&data))])?;
                    report::control_data(context, &data, false);
                }
            }
        }
        Any::Problem(problem, warnings) => {
            warnings.iter().for_each(console::warn);
            let (file, systems) = (
                DocumentFile::for_problem(context, output)?.expect("convert requires -o"),
                systems(&problem),
            );
            file.save_problem(context, &problem, &systems)?;
            let (states, transitions) = size_of(&systems);
            context.size(title, states, transitions);
        }
        Any::Generator(generator) => {
            DocumentFile::for_generator(context, output)?
                .expect("convert requires -o")
                .save_generator(context, &generator)?;
            context.size(title, generator.state_count(), generator.transition_count());
        }
        Any::Guards(_) => {
            return Err(Failure::about(input, "it holds guards, which cannot be converted")
                .help("`show` prints them"));
        }
        Any::Companion(what) => {
            return Err(Failure::about(
                input,
                format_args!("it is {what}, which cannot be converted"),
            ));
        }
        Any::Foreign(failure) => return Err(failure),
    }
    Ok(Answer::Yes)
}
