//! The job that writes code for a machine, and then checks it.

use super::{binding, hazards, reasons};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::report::{Report, Summary};
use serde_json::json;
use std::path::PathBuf;
use tctkit_automata::EventNames;
use tctkit_deploy::{Binding, File, Target, generate};
use tctkit_files::{Filling, Job, Standing, Transaction, fingerprint, words};
use tctkit_models::Simulator;
use tctkit_synthesis::{self as synthesis, Check, check_determinism, check_program};
use typed_builder::TypedBuilder;

/// A request for a closed loop as C, as an Arduino sketch or as PLC code.
#[derive(TypedBuilder)]
#[builder(doc, field_defaults(setter(into)))]
#[non_exhaustive]
pub struct Deploy {
    /// The closed loop, from [`System::start`](crate::System::start).
    pub simulator: Simulator,
    /// What to generate.
    pub target: Target,
    /// The folder to write into.
    pub folder: PathBuf,
    /// What the files and the identifiers are called after.
    pub name: String,
    /// The file of the binding. Without one, a binding to start from is written.
    #[builder(default)]
    pub io: Option<PathBuf>,
    /// Whether to leave the program unchecked.
    #[builder(default)]
    pub no_checks: bool,
}

/// The report of [`Deploy`].
#[non_exhaustive]
pub struct Deployed {
    /// The files that were written.
    pub files: Vec<PathBuf>,
    /// The checks of the program, if they were asked for.
    pub checks: Vec<Check>,
    names: EventNames,
}

impl Deploy {
    /// Writes the code. The checks come after that, so that nothing which ends them can cost the code.
    ///
    /// # Errors
    ///
    /// The binding has a mistake, the model does not suit the target, or a file cannot be written.
    pub fn run(self, context: &mut Context) -> Result<Deployed> {
        let system = self.simulator.system();
        let given = self.io.as_ref().map(|path| binding::read(path, system)).transpose()?;
        let code = generate(system, self.target, &self.name, given.as_ref());
        let unfit =
            |error: tctkit_deploy::Error| synthesis::Error::Unfit { cause: error.to_string() };
        let code = code.map_err(|error| context.in_model(unfit(error)))?;
        let binding = given.unwrap_or_else(|| Binding::empty(system.model()));
        let warnings = self.warnings(context, &binding, &code)?;
        let files = context.write(|_, transaction| self.stage(&code, transaction))?;
        warnings.iter().for_each(|warning| context.warn(warning));

        let (mut checks, names) = (Vec::new(), system.model().names().clone());
        if !self.no_checks {
            checks = check_program(system, binding.schedule(), &context.until_halfway());
        }
        let failures = checks.iter().filter_map(|check| hazards::hazard(check, &names));
        failures.for_each(|warning| context.warn(warning));
        Ok(Deployed { files, checks, names })
    }

    fn warnings(&self, context: &Context, binding: &Binding, code: &[File]) -> Result<Vec<String>> {
        let (system, mut all) = (self.simulator.system(), Vec::new());
        if let Some(path) = &self.io {
            let own = binding::warnings(binding, system, self.target);
            all.extend(own.iter().map(|text| Error::about(path, text).to_string()));
        }
        all.extend(tctkit_deploy::warnings(code, self.target, &self.name));
        let spare = context.until_halfway();
        let doubt = check_determinism(system, &spare).map_err(|error| context.in_model(error))?;
        all.extend(doubt.as_ref().map(hazards::may_be_nondeterministic));
        all.extend(binding::other_starts(system, binding, &spare)?);
        // Only the caller's own budget tells an interruption from the end of the spare time.
        context.budget.report("deploying", 0, 0)?;
        Ok(all)
    }

    /// Adds the files to `transaction`, and returns them. One that is the user's stays if it is there.
    fn stage(&self, code: &[File], transaction: &mut Transaction) -> Result<Vec<PathBuf>> {
        let mut written = Vec::new();
        for file in code {
            let path = file.path.split('/').fold(self.folder.clone(), |path, part| path.join(part));
            if !file.is_users || path.symlink_metadata().is_err() {
                transaction.make_folder(path.parent().unwrap_or(&self.folder))?;
                transaction.stage_bytes(&path, &file.content)?;
                if file.is_users {
                    transaction.regard(&path, Standing::Named);
                }
                written.push(path);
            }
        }
        // One folder may hold the code of one system for several targets, but not that of an older system.
        let behavior = fingerprint(self.simulator.system().behavior());
        let job = Job::adding(format!("deploy {}", self.name), behavior);
        transaction.fill(Filling::new(&self.folder, job));
        Ok(written)
    }
}

impl Report for Deployed {
    fn tell(&self, summary: &mut Summary) {
        let files = Vec::from_iter(self.files.iter().map(|path| path.display().to_string()));
        summary.say(format_args!("written: {}", files.join(", ")));
        summary.set("files", files);
        let (mut listed, mut passed) = (Vec::new(), Vec::new());
        for check in &self.checks {
            let name = hazards::check_name(check.hazard);
            let witness = check.witness().map(|events| reasons::in_json(&events, &self.names));
            let mut keys = json!({"name": name, "holds": check.holds, "witness": witness});
            if let Some(reason) = &check.undecided {
                keys["reason"] = hazards::undecided(reason).into();
            }
            listed.push(keys);
            passed.extend((check.holds == Some(true)).then_some(name));
        }
        if !listed.is_empty() {
            summary.say(format_args!("checks that hold: {}", words::some(passed)));
        }
        summary.set("checks", listed);
    }
}
