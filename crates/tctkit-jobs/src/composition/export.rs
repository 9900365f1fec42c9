//! The job that writes the plant and the specification of a problem or a model for TCT.

use super::compose::{in_problem, tell_preferences};
use super::export_folder::{SCRIPT, stage_export, stage_network};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::front::Advice;
use crate::reading::{Given, ModelSource, holds_model};
use crate::report::{Report, Summary, size, size_in_words};
use crate::synthesis::{MANIFEST, Pair};
use std::path::{Path, PathBuf};
use tctkit_automata::{Automaton, EventNames};
use tctkit_composition::{self as composition, Network, PlantKind, Problem};
use tctkit_files::paths::is_same;
use tctkit_files::words;
use tctkit_formats::Format;
use typed_builder::TypedBuilder;

/// What is exported.
#[non_exhaustive]
pub enum ExportSource {
    /// A composition problem, with this kind of plant.
    Problem(Given<Problem>, PlantKind),
    /// A model.
    Model(ModelSource),
}

impl ExportSource {
    /// What the file at `path` holds. Only a problem can have another `kind` of plant than the usual.
    ///
    /// # Errors
    ///
    /// It is a model, and `kind` is not [`PlantKind::Composition`].
    pub fn of_file(path: PathBuf, kind: PlantKind) -> Result<ExportSource> {
        if !holds_model(&path) {
            Ok(ExportSource::Problem(Given::File(path), kind))
        } else if kind == PlantKind::Composition {
            Ok(ExportSource::Model(ModelSource::File(path)))
        } else {
            let cause = "it is a model, and only a composition problem has a maximal plant or one of components";
            Err(Error::about(&path, cause))
        }
    }
}

/// A request for automata whose supervisor TCT can compute.
#[derive(TypedBuilder)]
#[builder(doc, field_defaults(default, setter(into)))]
#[non_exhaustive]
pub struct Export {
    /// The problem or the model.
    #[builder(!default)]
    pub source: ExportSource,
    /// The folder to write into.
    pub folder: Option<PathBuf>,
    /// The dialect of the binary files.
    #[builder(default = Format::Des)]
    pub dialect: Format,
}

/// The report of [`Export`].
pub struct Exported {
    content: Content,
    request: Export,
}

enum Content {
    Problem(Box<composition::Export>),
    Components(Box<Network>),
    Model(Box<Pair>),
}

impl Export {
    /// Builds the automata, and writes all the files or none.
    ///
    /// # Errors
    ///
    /// The source cannot be read or listed, or the folder holds files that the export would spoil.
    pub fn run(self, context: &mut Context) -> Result<Exported> {
        let content = match &self.source {
            ExportSource::Problem(problem, kind) => self.of_problem(context, problem, *kind)?,
            ExportSource::Model(model) => self.of_model(context, model)?,
        };
        if let Some(folder) = &self.folder {
            context.write(|Context { store, .. }, transaction| match &content {
                Content::Problem(one) => {
                    stage_export(one, folder, self.dialect, store, transaction)
                }
                Content::Components(one) => {
                    stage_network(one, folder, self.dialect, store, transaction)
                }
                Content::Model(pair) => Ok(pair.stage(folder, self.dialect, store, transaction)?),
            })?;
        }
        Ok(Exported { content, request: self })
    }

    fn of_problem(
        &self,
        context: &mut Context,
        given: &Given<Problem>,
        kind: PlantKind,
    ) -> Result<Content> {
        let problem = context.problem(given)?;
        if let (Given::File(path), Some(folder)) = (given, &self.folder)
            && is_same(path, &folder.join(MANIFEST))
        {
            let cause = "the export would replace this problem file";
            return Err(Error::about(path, cause).help("export into another folder"));
        }
        if problem.has_costs() {
            context.warn("the export ignores the costs and chances, since TCT has none");
        }
        let content = if kind == PlantKind::Components {
            Network::new(&problem, &context.budget).map(|one| Content::Components(one.into()))
        } else {
            composition::Export::new(&problem, kind, &context.budget)
                .map(|one| Content::Problem(one.into()))
        };
        content.map_err(|error| match error {
            composition::Error::Synthesis(tctkit_synthesis::Error::StateLimit { .. })
                if kind == PlantKind::Composition =>
            {
                Error::from(error).advise(Advice::Components)
            }
            error => in_problem(context, error),
        })
    }

    fn of_model(&self, context: &mut Context, source: &ModelSource) -> Result<Content> {
        if let Some(folder) = self.folder.as_ref().filter(|folder| folder.join(MANIFEST).exists()) {
            let cause = "it holds the export of a composition problem";
            return Err(Error::about(folder, cause).help("export into another folder"));
        }
        context.store.home.clone_from(&self.folder);
        let model = context.model(source)?;
        let pair = Pair::of(&model, &context.budget).map_err(|error| context.in_model(error))?;
        Ok(Content::Model(pair.into()))
    }
}

impl Exported {
    /// The plants and the specifications, each with its name.
    pub fn automata(&self) -> [Vec<(&str, &Automaton)>; 2] {
        let (plant, spec) = match &self.content {
            Content::Problem(export) => (export.plant(), export.spec()),
            Content::Model(pair) => (&pair.plant, &pair.spec),
            Content::Components(network) => {
                let all = [network.plants(), network.specs()];
                return all.map(|all| all.iter().map(|(name, one)| (&**name, one)).collect());
            }
        };
        [vec![("PLANT", plant)], vec![("SPEC", spec)]]
    }

    /// The names of their events.
    pub fn names(&self) -> &EventNames {
        match &self.content {
            Content::Problem(export) => export.event_names(),
            Content::Components(network) => network.event_names(),
            Content::Model(pair) => &pair.names,
        }
    }

    /// The uncontrollable event that the plant of a model has where a requirement is broken.
    pub fn violation(&self) -> Option<&str> {
        let Content::Model(pair) = &self.content else { return None };
        pair.violation.as_deref()
    }

    fn tell_what_to_type(&self, summary: &mut Summary, folder: &Path) {
        let place = folder.display().to_string();
        summary.say(match (&self.content, self.request.dialect) {
            (Content::Components(_), _) => format!("\nIn TCT, with {place} as the user folder, type the lines of {SCRIPT}.\nFor Supremica and CIF, the same network is model.xml and model.cif."),
            (_, Format::Pitct) => format!("\nIn Python:\n  import pitct\n  pitct.init({}, overwrite=True)\n  pitct.supcon(\"SUP\", \"PLANT\", \"SPEC\")", serde_json::json!(place)),
            _ => format!("\nIn TCT, with {place} as the user folder:\n  5 (Supcon)    SUP = Supcon(PLANT,SPEC)"),
        });
        summary.advise(match &self.request.source {
            ExportSource::Model(ModelSource::File(path)) => {
                Advice::Compare(path.clone(), folder.into())
            }
            ExportSource::Model(_) => return,
            ExportSource::Problem(..) => Advice::Import(folder.into()),
        });
    }
}

impl Report for Exported {
    fn tell(&self, summary: &mut Summary) {
        match &self.content {
            Content::Problem(export) => tell_preferences(summary, export.preferences()),
            Content::Components(network) => tell_preferences(summary, network.preferences()),
            Content::Model(_) => {}
        }
        let all = self.automata().concat();
        if let Content::Components(_) = self.content {
            let sizes = all.iter().map(|(_, one)| size(one));
            let total = sizes.fold((0, 0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
            summary.set("components", all.len());
            summary.size(words::count(all.len(), "component"), total);
        } else {
            summary.size("PLANT", size(all[0].1));
            summary.say(format_args!("SPEC: {}", size_in_words(all[1].1)));
        }
        if let Some(event) = self.violation() {
            summary.say(format_args!("PLANT has the uncontrollable event `{event}` where a requirement is broken, and SPEC forbids it."));
        }
        self.request.folder.iter().for_each(|folder| self.tell_what_to_type(summary, folder));
    }
}
