//! `export`, for a model.

use super::exchange::{say_what_to_type, typed};
use crate::answer::Answer;
use crate::context::Context;
use crate::describe;
use crate::failure::{Failure, Result};
use crate::files::{self, Destination, EXPORT, Filling, Item, Job, MANIFEST};
use std::path::Path;
use tctkit_folder::internal::Pair;
use tctkit_formats::Format;

pub fn export(
    context: &mut Context,
    path: &Path,
    folder: &Path,
    dialect: Format,
) -> Result<Answer> {
    if folder.join(MANIFEST).exists() {
        return Err(Failure::about(folder, "it holds the export of a composition problem")
            .help("export into another folder"));
    }
    context.store.home = Some(folder.to_owned());
    let model = files::model(context, path)?;
    let Pair { plant, spec, names, violation } =
        Pair::of(&model, &context.budget).map_err(|error| Failure::of_model(Some(path), error))?;
    context.names = names;
    let mut outputs = Vec::new();
    for format in [dialect, Format::Ads] {
        for (name, automaton) in [("PLANT", &plant), ("SPEC", &spec)] {
            let file =
                folder.join(name).with_extension(format.extension(false).unwrap_or_default());
            outputs
                .push((Destination::new(&file, Some(format), format)?, Item::Automaton(automaton)));
        }
    }
    context.write_files(|context, transaction| {
        transaction.make_folder(folder)?;
        transaction.fill(Filling::new(folder, Job::replacing(EXPORT)));
        let outputs = Vec::from_iter(outputs.iter().map(|(to, item)| (to, *item)));
        Ok(context.store.stage(&outputs, &context.names, transaction)?)
    })?;

    context.size("PLANT", plant.state_count(), plant.transition_count());
    context
        .say(format_args!("SPEC: {}", describe::size(spec.state_count(), spec.transition_count())));
    if let Some(event) = violation {
        context.say(format_args!("PLANT has the uncontrollable event `{event}` where a requirement is broken, and SPEC forbids it."));
    }
    say_what_to_type(context, folder, dialect);
    let [ours, theirs] = ["OURS.DES", "SUP.DES"].map(|name| typed(&folder.join(name)));
    context.say(format_args!(
        "To compare:\n  tctkit supcon {} -o {ours}\n  tctkit diff {ours} {theirs}",
        typed(path)
    ));
    Ok(Answer::Yes)
}
