//! Code for a machine into a folder, and then its checks.

use crate::files::paths::bytes;
use crate::files::{Filling, Job, Standing, Transaction, fingerprint};
use crate::{Error, Warning, reasons, words};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;
use tctkit_automata::Event;
use tctkit_deploy::{Binding, File, Target, generate};
use tctkit_formats::decode_text;
use tctkit_models::ClosedLoop;
use tctkit_synthesis::{Budget, Check, check_determinism, check_program, initial_state};

/// The code of a system, ready to be written.
pub struct Deployment {
    system: Arc<ClosedLoop>,
    binding: Binding,
    files: Vec<File>,
    job: Job,
    pub warnings: Vec<Warning>,
}

fn read_binding(path: &Path, system: &ClosedLoop) -> Result<Binding, Error> {
    let bytes = bytes(path)?;
    let text = decode_text(&bytes).map_err(|error| Error::reading(path, error))?.content;
    let text = text.replace(['\u{201c}', '\u{201d}'], "\"").replace('\u{a0}', " ");
    Binding::parse(&text, system.model()).map_err(|error| match &error {
        tctkit_deploy::Error::Binding { line, .. } => {
            let excerpt = text.lines().nth(line - 1).unwrap_or_default();
            Error::about(path, format_args!("{error}\n  {line} | {excerpt:.160}"))
        }
        _ => Error::about(path, error),
    })
}

fn warnings_of(binding: &Binding, system: &ClosedLoop, target: Target) -> Vec<String> {
    let (model, mut warnings) = (system.model(), binding.warnings(system));
    let names = |events: Vec<Event>| {
        Vec::from_iter(events.into_iter().map(|event| model.parts().event_name(event)))
    };
    let mut lists = vec![
        (
            "nothing raises these uncontrollable events, so they never occur",
            names(binding.unraised()),
        ),
        (
            "it does not mention these controllable events, so they fire whenever they are enabled",
            names(binding.unmentioned(model)),
        ),
    ];
    if target.has_pins() {
        warnings.extend(binding.pins_with_two_names());
        let unpinned = binding.unpinned().into_iter().map(String::from).collect();
        lists.push(("these have no pin, so they are left to user.cpp", unpinned));
    }
    lists.retain(|(_, names)| !names.is_empty());
    warnings
        .extend(lists.into_iter().map(|(text, names)| format!("{text}: {}", words::some(names))));
    warnings
}

/// A warning if the program could have started in another state, which no input would correct.
fn other_starts(
    system: &ClosedLoop,
    binding: &Binding,
    budget: &Budget,
) -> Result<Option<String>, Error> {
    let Some(start) = system.initial_state(0) else { return Ok(None) };
    let with_known_sensors = system.normalized().changed(|parts| {
        for slot in binding.followed_slots() {
            let is_as_at_start = parts.has(slot, start[slot]);
            parts.initial.push(is_as_at_start);
        }
    });
    let there_are = match initial_state(&with_known_sensors, 1, budget) {
        Ok(None) => return Ok(None),
        Ok(Some(_)) => "there are",
        Err(error) if error.is_limit() => "there may be",
        Err(error) => return Err(error.into()),
    };
    let state = system.model().state_name(&start);
    Ok(Some(format!(
        "{there_are} several initial states, and the code starts in the first: {state:.200}"
    )))
}

/// `budget` for work that the user could do without. It ends halfway to the `deadline` of the whole job.
fn until_halfway(budget: &Budget, deadline: Option<Instant>) -> Budget {
    let now = Instant::now();
    let halfway = deadline.map(|deadline| now + deadline.saturating_duration_since(now) / 2);
    halfway.map_or(budget.clone(), |halfway| budget.clone().until(halfway))
}

impl Deployment {
    /// `io` is the file of the binding, and `deadline` the end of the job's time limit.
    pub fn new(
        system: Arc<ClosedLoop>,
        target: Target,
        name: &str,
        io: Option<&Path>,
        budget: &Budget,
        deadline: Option<Instant>,
    ) -> Result<Deployment, Error> {
        let (mut binding, mut warnings) = (None, Vec::new());
        if let Some(path) = io {
            let own = binding.insert(read_binding(path, &system)?);
            warnings.extend(
                warnings_of(own, &system, target).iter().map(|text| Warning::about(path, text)),
            );
        }
        let files = generate(&system, target, name, binding.as_ref())
            .map_err(|error| tctkit_synthesis::Error::Unfit { cause: error.to_string() })?;
        let binding = binding.unwrap_or_else(|| Binding::empty(system.model()));
        let mut texts = tctkit_deploy::warnings(&files, target, name);
        let spare = until_halfway(budget, deadline);
        texts.extend(
            check_determinism(&system, &spare)?.as_ref().map(reasons::may_be_nondeterministic),
        );
        texts.extend(other_starts(&system, &binding, &spare)?);
        // Only the caller's own budget tells an interruption from the end of the spare time.
        budget.report("deploying", 0, 0)?;
        warnings.extend(texts.iter().map(Warning::new));
        // One folder may hold the code of one system for several targets, but not that of an older system.
        let job = Job::adding(format!("deploy {name}"), fingerprint(system.behavior()));
        Ok(Deployment { system, binding, files, job, warnings })
    }

    /// The checks of its program, and a warning for each that does not hold. They come after the writing,
    /// so that nothing which ends them can cost the code.
    pub fn check(&self, budget: &Budget, deadline: Option<Instant>) -> (Vec<Check>, Vec<Warning>) {
        let checks =
            check_program(&self.system, self.binding.schedule(), &until_halfway(budget, deadline));
        let texts =
            checks.iter().filter_map(|check| reasons::hazard(check, self.system.model().names()));
        let warnings = texts.map(Warning::new).collect();
        (checks, warnings)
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
