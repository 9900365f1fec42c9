//! The round trip through TCT: `export` and `import`.

use super::compose::{about_problem, deliver_fragment, deliver_generator, report_preferences};
use super::document::DocumentFile;
use crate::answer::Answer;
use crate::args::Output;
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::files::{self, Destination};
use crate::{console, describe};
use std::path::Path;
use tctkit_composition::{Error, Export, Imported, PlantKind};
use tctkit_formats::{Format, event_map};
use tctkit_synthesis::Coupling;

const MANIFEST: &str = "composition.json";

pub fn export(
    context: &mut Context,
    path: &Path,
    folder: &Path,
    dialect: Format,
    approximate: bool,
) -> Result<Answer> {
    if !files::Target::of(folder).is_file() {
        return Err(Failure::new("an export is several files, so -o needs a folder"));
    }
    let problem = files::problem(context, path)?;
    let kind = if approximate { PlantKind::Maximal } else { PlantKind::Composition };
    let export =
        Export::new(&problem, kind, &context.budget).map_err(|error| about_problem(path, error))?;
    let (map, manifest) = (folder.join(event_map::FILE_NAME), folder.join(MANIFEST));
    if map.exists() && !manifest.exists() {
        return Err(Failure::about(
            &map,
            "it names the events of other files, and the export would replace it",
        )
        .help("export into another folder"));
    }
    if manifest
        .canonicalize()
        .is_ok_and(|manifest| path.canonicalize().is_ok_and(|path| path == manifest))
    {
        return Err(Failure::about(path, "the export would replace this problem file")
            .help("export into another folder"));
    }
    context.naming.names = export.event_names().clone();
    context.write_files(|context, transaction| {
        transaction.make_folder(folder)?;
        for format in [dialect, Format::Ads] {
            for (name, automaton) in [("PLANT", export.plant()), ("SPEC", export.spec())] {
                let file = folder.join(format!("{name}.{}", files::extension(format, false)));
                Destination::new(file, Some(format), 0).stage_automaton(
                    context,
                    automaton,
                    transaction,
                )?;
            }
        }
        transaction.stage_bytes(
            &map,
            event_map::write(
                export.event_names(),
                b"# The events of PLANT and SPEC. Odd labels are controllable.",
            ),
        )?;
        Ok(transaction.stage_bytes(&manifest, export.manifest())?)
    })?;

    report_preferences(context, export.preferences());
    context.size("PLANT", export.plant().state_count(), export.plant().transition_count());
    context.say(format_args!(
        "SPEC: {}",
        describe::size(export.spec().state_count(), export.spec().transition_count())
    ));
    let (place, supervisor) = (folder.display(), folder.join("SUP.DES"));
    context.say(match dialect {
        Format::Pitct => {
            let quoted = serde_json::json!(place.to_string());
            format!("\nIn Python:\n  import pitct\n  pitct.init({quoted}, overwrite=True)\n  pitct.supcon(\"SUP\", \"PLANT\", \"SPEC\")")
        }
        _ => format!("\nIn TCT, with {place} as the user folder:\n  5 (Supcon)    SUP = Supcon(PLANT,SPEC)"),
    });
    context.say(format_args!(
        "Then here:\n  tctkit import {} {}",
        typed(folder),
        typed(&supervisor)
    ));
    Ok(Answer::Yes)
}

/// `path` as one would type it.
fn typed(path: &Path) -> String {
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
    context.records_labels = false;
    let supervisor = files::automata(context, &[path], Some(folder))?.remove(0);

    let string = |events| describe::string(events, export.event_names());
    let import = export.import(&supervisor, &context.budget).map_err(|error| match &error {
        Error::Supervisor { witness, .. } => Failure::about(
            path,
            format_args!("{error}\n  witness: {}", describe::string(witness, export.event_names())),
        ),
        _ => error.into(),
    })?;
    if import.coupling == Coupling::Sync {
        console::warn(Failure::about(
            path,
            "it is taken as a sync: it lacks plant events, and as a meet it would not be a supervisor",
        ));
    }
    match import.lacks.as_deref() {
        Some([]) => console::warn(
            Failure::about(path, "it is empty, but the supremal supervisor of this export is not")
                .help("check that TCT was given this export's PLANT and SPEC"),
        ),
        Some(lacks) => console::warn(Failure::about(
            path,
            format_args!(
                "it allows less than the supremal supervisor; it lacks: {}",
                string(lacks)
            ),
        )),
        None => {}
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
