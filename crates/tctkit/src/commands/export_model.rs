//! `export`, for a model.

use super::exchange::{say_what_to_type, typed};
use crate::answer::Answer;
use crate::context::Context;
use crate::describe;
use crate::failure::{Failure, Result};
use crate::files;
use std::path::Path;
use tctkit_folder::internal::Pair;
use tctkit_formats::Format;

pub fn export(
    context: &mut Context,
    path: &Path,
    folder: &Path,
    dialect: Format,
) -> Result<Answer> {
    Pair::check_folder(folder)?;
    context.store.home = Some(folder.to_owned());
    let model = files::model(context, path)?;
    let pair =
        Pair::of(&model, &context.budget).map_err(|error| Failure::of_model(Some(path), error))?;
    context.write_files(|context, transaction| {
        Ok(pair.stage(folder, dialect, &mut context.store, transaction)?)
    })?;

    let Pair { plant, spec, violation, .. } = pair;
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
