//! The job that checks TCT's supervisor of an export, and turns it into a generator or a fragment.

use super::approximate::tell_fragment;
use super::compose::tell_generator;
use super::document::DocumentFile;
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::output::Output;
use crate::reading::Given;
use crate::report::{Report, Summary};
use crate::synthesis::MANIFEST;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use tctkit_composition::{self as composition, Export, PlantKind, Problem};
use tctkit_files::paths::bytes;
use tctkit_files::{Input, words};
use tctkit_synthesis::Coupling;
use typed_builder::TypedBuilder;

/// The export that a supervisor is for.
#[non_exhaustive]
pub enum Origin {
    /// The folder that it was written into.
    Folder(PathBuf),
    /// Its problem, and its kind of plant.
    Problem(Arc<Problem>, PlantKind),
}

/// A request to take a supervisor back from TCT.
#[derive(TypedBuilder)]
#[builder(doc, field_defaults(setter(into)))]
#[non_exhaustive]
pub struct Import {
    /// The export.
    pub origin: Origin,
    /// The supervisor. Its file may have the plants too, as those of CIF and Supremica do.
    pub supervisor: Given<Input>,
    /// Where the generator or the fragment goes.
    #[builder(default)]
    pub output: Option<Output>,
}

/// The report of [`Import`].
#[non_exhaustive]
pub struct Imported {
    /// The generator or the fragment, or that the supervisor is empty.
    pub result: composition::Imported,
    is_written: bool,
}

/// Whether `folder` has a plant and a specification, and no manifest of a problem.
fn is_export_of_model(folder: &Path) -> bool {
    let has =
        |stem| ["DES", "ADS"].iter().any(|ending| folder.join(format!("{stem}.{ending}")).exists());
    has("PLANT") && has("SPEC") && !folder.join(MANIFEST).exists()
}

impl Origin {
    fn read(self, context: &mut Context) -> Result<(Arc<Problem>, PlantKind)> {
        let manifest = match self {
            Origin::Problem(problem, kind) => return Ok((problem, kind)),
            Origin::Folder(folder) if is_export_of_model(&folder) => {
                let cause = format!(
                    "it has no {MANIFEST}. If it is the export of a model, TCT's supervisor needs no import"
                );
                let help = "`diff` compares that supervisor with the model, and `simulate` runs it";
                return Err(Error::about(&folder, cause).help(help));
            }
            Origin::Folder(folder) => folder.join(MANIFEST),
        };
        let help = "name the folder that `tctkit export` wrote, and then the supervisor";
        context.store.note_text(&manifest);
        let bytes = context.read(|_| bytes(&manifest)).map_err(|error| error.help(help))?;
        let text = context.text(&manifest, &bytes)?;
        let located = |mistake| Error::mistake(&manifest, &text, &mistake);
        let (problem, kind) = Export::read_manifest(&text).map_err(located)?;
        Ok((Arc::new(problem), kind))
    }
}

impl Import {
    /// Checks the supervisor, and writes what it stands for.
    ///
    /// # Errors
    ///
    /// A file cannot be read or written, or the automaton is no supervisor of this export.
    pub fn run(self, context: &mut Context) -> Result<Imported> {
        let (problem, kind) = self.origin.read(context)?;
        let open = match kind {
            PlantKind::Maximal => DocumentFile::for_problem,
            _ => DocumentFile::for_generator,
        };
        let file = self.output.map(open).transpose()?;
        let export = Export::new(&problem, kind, &context.budget)?;
        let budget = context.budget.clone();
        let result = match self.supervisor {
            Given::File(path) => {
                let supervisor = context.read(|store| store.supervisor(&path, &budget))?;
                accept(context, &export, supervisor)?
            }
            // What is wrong with a value is not the fault of a file.
            Given::Value(supervisor) => accept(context, &export, Arc::unwrap_or_clone(supervisor))
                .map_err(|error| match error.kind() {
                    ErrorKind::File => error.of_kind(ErrorKind::Unfit),
                    _ => error,
                })?,
        };
        match (&file, &result) {
            (Some(file), composition::Imported::Generator(generator)) => {
                file.save_generator(context, generator)?
            }
            (Some(file), composition::Imported::Fragment(fragment)) => {
                file.save_problem(context, &fragment.problem, &[fragment.problem.target()])?
            }
            _ => {}
        }
        Ok(Imported { result, is_written: file.is_some() })
    }
}

/// What `supervisor` stands for. It warns of one that is not the supremal supervisor as TCT has it.
fn accept(
    context: &mut Context,
    export: &Export,
    mut supervisor: Input,
) -> Result<composition::Imported> {
    let names = export.event_names();
    context.read(|store| store.align_with(&mut supervisor, export.plant(), names))?;
    let about = |text: &str| Error::new(text).in_file(&supervisor.path);
    let import =
        export.import(supervisor.operand()?, &context.budget).map_err(|error| match &error {
            composition::Error::Supervisor { witness, .. } => {
                about(&format!("{error}\n  witness: {}", words::string(witness, names)))
            }
            _ => error.into(),
        })?;
    if import.coupling == Coupling::Sync {
        context.warn(about("it is taken as a sync: it lacks plant events, and as a meet it would not be a supervisor"));
    }
    match import.lacks.as_deref() {
        Some([]) => {
            let warning = about("it is empty, but the supremal supervisor of this export is not");
            context.warn(warning.help("check that TCT was given this export's PLANT and SPEC"));
        }
        Some(lacks) => {
            let lacks = words::string(lacks, names);
            context.warn(about(&format!(
                "it allows less than the supremal supervisor; it lacks: {lacks}"
            )));
        }
        None => {}
    }
    Ok(import.result)
}

impl Report for Imported {
    fn tell(&self, summary: &mut Summary) {
        // A fragment has a composition. Whether the whole target has one is the key `exact`.
        summary.set("realizable", self.is_yes());
        match &self.result {
            composition::Imported::Generator(generator) => {
                tell_generator(summary, generator, self.is_written)
            }
            composition::Imported::Fragment(fragment) => tell_fragment(summary, fragment),
            _ => summary.say(
                "unrealizable: the supervisor is empty. `tctkit compose` on the problem explains why.",
            ),
        }
    }

    fn is_yes(&self) -> bool {
        matches!(
            self.result,
            composition::Imported::Generator(_) | composition::Imported::Fragment(_)
        )
    }
}
