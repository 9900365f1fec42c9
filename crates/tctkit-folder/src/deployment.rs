//! Code for a machine, with its checks, into a folder.

use crate::files::paths::bytes;
use crate::files::{Filling, Job, Standing, Transaction, fingerprint};
use crate::{Error, Warning, reasons, words};
use std::path::{Path, PathBuf};
use tctkit_deploy::{Binding, File, Target, generate};
use tctkit_formats::decode_text;
use tctkit_models::ClosedLoop;
use tctkit_synthesis::{Budget, Check, check_hazards, initial_state};

pub struct Deployment {
    files: Vec<File>,
    job: Job,
    pub checks: Vec<Check>,
    pub warnings: Vec<Warning>,
}

fn read_binding(
    path: &Path,
    system: &ClosedLoop,
    target: Target,
    warnings: &mut Vec<Warning>,
) -> Result<Binding, Error> {
    let bytes = bytes(path)?;
    let text = decode_text(&bytes)
        .map_err(|error| Error::reading(path, error))?
        .content
        .replace(['\u{201c}', '\u{201d}'], "\"")
        .replace('\u{a0}', " ");
    let binding = Binding::parse(&text, system.model()).map_err(|error| match &error {
        tctkit_deploy::Error::Binding { line, .. } => Error::about(
            path,
            format_args!(
                "{error}\n  {line} | {:.160}",
                text.lines().nth(line - 1).unwrap_or_default()
            ),
        ),
        _ => Error::about(path, error),
    })?;
    if let unraised @ [_, ..] = &binding.unraised()[..] {
        let events =
            words::some(unraised.iter().map(|&event| system.model().parts().event_name(event)));
        warnings.push(Warning::about(
            path,
            format_args!(
                "nothing raises these uncontrollable events, so they never occur: {events}"
            ),
        ));
    }
    if let (unpinned @ [_, ..], Target::Arduino) = (&binding.unpinned()[..], target) {
        warnings.push(Warning::about(
            path,
            format_args!(
                "these have no pin, so they are left to user.cpp: {}",
                words::some(unpinned)
            ),
        ));
    }
    Ok(binding)
}

impl Deployment {
    /// `io` is the file of the binding.
    pub fn new(
        system: &ClosedLoop,
        target: Target,
        name: &str,
        io: Option<&Path>,
        budget: &Budget,
    ) -> Result<Deployment, Error> {
        let (model, mut warnings) = (system.model(), Vec::new());
        let binding =
            io.map(|path| read_binding(path, system, target, &mut warnings)).transpose()?;
        let files = generate(system, target, name, binding.as_ref())
            .map_err(|error| tctkit_synthesis::Error::Unfit { cause: error.to_string() })?;
        let binding = binding.unwrap_or_else(|| Binding::empty(model));
        let checks = check_hazards(system, |event| binding.is_command(event), budget)?;
        let second = initial_state(system.normalized(), 1, budget)?;
        if let Some(first) = second.and(system.initial_state(0)) {
            warnings.push(Warning::new(format_args!(
                "there are several initial states, and the code starts in the first: {:.200}",
                model.state_name(&first)
            )));
        }
        warnings.extend(
            checks
                .iter()
                .filter_map(|check| reasons::hazard(check, model.names()))
                .map(Warning::new),
        );
        // One folder may hold the code of one system for several targets, but not that of an older system.
        let job = Job::adding(format!("deploy {name}"), fingerprint(system.behavior()));
        Ok(Deployment { files, job, checks, warnings })
    }

    /// Adds its files to `transaction`, and returns them. One that is the user's stays if it is there.
    pub fn stage(
        &self,
        folder: &Path,
        transaction: &mut Transaction,
    ) -> Result<Vec<PathBuf>, Error> {
        let mut written = Vec::new();
        for file in &self.files {
            let path = file.path.split('/').fold(folder.to_owned(), |path, part| path.join(part));
            if !file.is_users || path.symlink_metadata().is_err() {
                transaction.make_folder(path.parent().unwrap_or(folder))?;
                transaction.stage_bytes(&path, &file.content)?;
                if file.is_users {
                    transaction.regard(&path, Standing::Named);
                }
                written.push(path);
            }
        }
        transaction.fill(Filling::new(folder, self.job.clone()));
        Ok(written)
    }
}
