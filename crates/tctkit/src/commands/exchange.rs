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
use tctkit_composition::{Error, Export, Imported, Network, PlantKind, Problem};
use tctkit_formats::Format;

pub fn export(
    context: &mut Context,
    path: &Path,
    folder: &Path,
    dialect: Format,
    approximate: bool,
) -> Result<Answer> {
    let problem = exported_problem(context, path, folder)?;
    let kind = if approximate { PlantKind::Maximal } else { PlantKind::Composition };
    let export = Export::new(&problem, kind, &context.budget).map_err(|error| match error {
        Error::Synthesis(tctkit_synthesis::Error::StateLimit { .. }) if !approximate => {
            Failure::from(error)
                .help("--components writes the plant as small automata, whose size is linear")
        }
        error => about_problem(path, error),
    })?;
    context.write_files(|context, transaction| {
        stage_export(&export, folder, dialect, &mut context.store, transaction)
    })?;
    report_preferences(context, export.preferences());
    context.size("PLANT", export.plant().state_count(), export.plant().transition_count());
    context.say(format_args!(
        "SPEC: {}",
        describe::size(export.spec().state_count(), export.spec().transition_count())
    ));
    say_what_to_type(context, folder, dialect);
    say_how_to_import(context, folder);
    Ok(Answer::Yes)
}

fn exported_problem(context: &mut Context, path: &Path, folder: &Path) -> Result<Problem> {
    let problem = files::problem(context, path)?;
    if files::is_same(path, &folder.join(MANIFEST)) {
        return Err(Failure::about(path, "the export would replace this problem file")
            .help("export into another folder"));
    }
    Ok(problem)
}

pub fn export_components(
    context: &mut Context,
    path: &Path,
    folder: &Path,
    dialect: Format,
) -> Result<Answer> {
    let problem = exported_problem(context, path, folder)?;
    let network =
        Network::new(&problem, &context.budget).map_err(|error| about_problem(path, error))?;
    context.write_files(|context, transaction| {
        files::stage_network(&network, folder, dialect, &mut context.store, transaction)
    })?;
    report_preferences(context, network.preferences());
    let all = || network.plants().iter().chain(network.specs()).map(|(_, automaton)| automaton);
    context.set("components", all().count());
    context.size(
        describe::count(all().count(), "component"),
        all().map(|one| one.state_count()).sum::<usize>(),
        all().map(|one| one.transition_count()).sum::<usize>(),
    );
    context.say(format_args!(
        "\nIn TCT, with {} as the user folder, type the lines of {}.\nFor Supremica and CIF, the same network is model.xml and model.cif.",
        folder.display(),
        files::SCRIPT
    ));
    say_how_to_import(context, folder);
    Ok(Answer::Yes)
}

fn say_how_to_import(context: &mut Context, folder: &Path) {
    let supervisor = folder.join("SUP.DES");
    context.say(format_args!(
        "Then here:\n  tctkit import {} {}",
        typed(folder),
        typed(&supervisor)
    ));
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
    context.store.note_folder_of(&manifest);
    context.pass_on_warnings();
    let bytes = files::bytes(&manifest).map_err(|error| {
        Failure::from(error)
            .help("name the folder that `tctkit export` wrote, and then the supervisor")
    })?;
    context.note_text(&manifest);
    let text = files::text(&manifest, &bytes)?;
    let (problem, kind) = Export::read_manifest(&text)
        .map_err(|mistake| Failure::mistake(&manifest, &text, &mistake))?;
    let file = if kind == PlantKind::Maximal {
        DocumentFile::for_problem(context, output)
    } else {
        DocumentFile::for_generator(context, output)
    }?;
    let budget = context.budget.clone();
    let export = Export::new(&problem, kind, &budget)?;
    let mut supervisor = context.read(|store| store.supervisor(path, &budget))?;
    context
        .read(|store| store.align_with(&mut supervisor, export.plant(), export.event_names()))?;
    let import = export.import(supervisor.operand()?, &budget).map_err(|error| match &error {
        Error::Supervisor { witness, .. } => Failure::about(
            path,
            format_args!("{error}\n  witness: {}", describe::string(witness, export.event_names())),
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
