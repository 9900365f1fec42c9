//! The round trip through TCT: `export` and `import`.

use super::compose::{about_problem, deliver_fragment, deliver_generator, report_preferences};
use super::document::DocumentFile;
use crate::answer::Answer;
use crate::args::Output;
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::files::{self, MANIFEST, import_remarks, stage_export};
use crate::{console, describe};
use std::path::Path;
use tctkit_composition::{Error, Export, Imported, PlantKind};
use tctkit_formats::Format;

pub fn export(
    context: &mut Context,
    path: &Path,
    folder: &Path,
    dialect: Format,
    approximate: bool,
) -> Result<Answer> {
    let problem = files::problem(context, path)?;
    let kind = if approximate { PlantKind::Maximal } else { PlantKind::Composition };
    let export =
        Export::new(&problem, kind, &context.budget).map_err(|error| about_problem(path, error))?;
    if files::is_same(path, &folder.join(MANIFEST)) {
        return Err(Failure::about(path, "the export would replace this problem file")
            .help("export into another folder"));
    }
    context.write_files(|context, transaction| {
        stage_export(&export, folder, dialect, &mut context.desk, transaction)
    })?;
    report_preferences(context, export.preferences());
    context.size("PLANT", export.plant().state_count(), export.plant().transition_count());
    context.say(format_args!(
        "SPEC: {}",
        describe::size(export.spec().state_count(), export.spec().transition_count())
    ));
    say_what_to_type(context, folder, dialect);
    let supervisor = folder.join("SUP.DES");
    context.say(format_args!(
        "Then here:\n  tctkit import {} {}",
        typed(folder),
        typed(&supervisor)
    ));
    Ok(Answer::Yes)
}

pub fn say_what_to_type(context: &mut Context, folder: &Path, dialect: Format) {
    let place = folder.display();
    context.say(match dialect {
        Format::Pitct => {
            let quoted = serde_json::json!(place.to_string());
            format!("\nIn Python:\n  import pitct\n  pitct.init({quoted}, overwrite=True)\n  pitct.supcon(\"SUP\", \"PLANT\", \"SPEC\")")
        }
        _ => format!("\nIn TCT, with {place} as the user folder:\n  5 (Supcon)    SUP = Supcon(PLANT,SPEC)"),
    });
}

/// `path` as one would type it.
pub fn typed(path: &Path) -> String {
    let text = path.display().to_string();
    if text.contains(' ') { format!("\"{text}\"") } else { text }
}

pub fn import(
    context: &mut Context,
    folder: &Path,
    path: &Path,
    output: &Output,
) -> Result<Answer> {
    let manifest = folder.join(MANIFEST);
    let bytes = files::bytes(&manifest).map_err(|error| {
        Failure::from(error)
            .help("name the folder that `tctkit export` wrote, and then the supervisor")
    })?;
    let text = files::text(&manifest, &bytes)?;
    let (problem, kind) = Export::read_manifest(&text)
        .map_err(|mistake| Failure::mistake(&manifest, &text, &mistake))?;
    let file = if kind == PlantKind::Maximal {
        DocumentFile::for_problem(context, output)
    } else {
        DocumentFile::for_generator(context, output)
    }?;
    let export = Export::new(&problem, kind, &context.budget)?;
    let mut supervisor = context.read(|desk| desk.files(&[path]))?.remove(0);
    context.read(|desk| desk.align_with(&mut supervisor, export.plant(), export.event_names()))?;
    let import =
        export.import(supervisor.operand()?, &context.budget).map_err(|error| match &error {
            Error::Supervisor { witness, .. } => Failure::about(
                path,
                format_args!(
                    "{error}\n  witness: {}",
                    describe::string(witness, export.event_names())
                ),
            ),
            _ => error.into(),
        })?;
    for remark in import_remarks(&export, &import) {
        console::warn(Failure::about(path, remark));
    }
    match import.result {
        Imported::Generator(generator) => {
            context.set("realizable", true);
            deliver_generator(context, &generator, file.as_ref())
        }
        Imported::Fragment(fragment) => {
            // The fragment has a composition. Whether the whole target has is `exact`.
            context.set("realizable", true);
            deliver_fragment(context, &fragment, file.as_ref())
        }
        _ => {
            context.set("realizable", false);
            context.say("unrealizable: the supervisor is empty. `tctkit compose` on the problem explains why.");
            Ok(Answer::No)
        }
    }
}
