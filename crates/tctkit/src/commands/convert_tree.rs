//! `convert`, into a folder: a whole tree, or all automata of one file.

use crate::answer::Answer;
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::files::{self, Any, Destination, Input, Value};
use crate::{console, describe};
use serde_json::json;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use tctkit_folder::internal::{Filling, Job, fingerprint, paths::identity};
use tctkit_formats::{Content, Document, Format};

struct Conversion<'a> {
    root: &'a Path,
    target: &'a Path,
    format: Format,
    max_drawn: usize,
    /// The input that each output came from. Paths are in lower case, as Windows compares them.
    written: HashMap<String, PathBuf>,
    inputs: HashSet<String>,
    converted: usize,
    skipped: Vec<String>,
}

fn folded(path: &Path) -> String {
    let folder = files::folder_of(path);
    let folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
    folder.join(path.file_name().unwrap_or_default()).to_string_lossy().to_lowercase()
}

pub fn convert(
    context: &mut Context,
    input: &Path,
    target: &Path,
    format: Format,
    max_drawn: usize,
) -> Result<Answer> {
    if !files::Target::of(target).is_file() || target.is_file() {
        return Err(Failure::new("a folder can be converted only into a folder"));
    }
    let (mut paths, mut failed) = (Vec::new(), Vec::new());
    // Where the target lies inside the input, earlier results are not converted again.
    let inner = target
        .canonicalize()
        .ok()
        .filter(|target| input.canonicalize().is_ok_and(|input| !input.starts_with(target)));
    for path in files::walk(input) {
        match path {
            Ok(path)
                if input.is_dir()
                    && inner.as_ref().is_some_and(|inner| {
                        path.canonicalize().is_ok_and(|path| path.starts_with(inner))
                    }) => {}
            Ok(path) => paths.push(path),
            Err(error) if input.exists() => failed.push(error.into()),
            Err(error) => return Err(error.into()),
        }
    }
    let root = if input.is_dir() { input } else { input.parent().unwrap_or(input) };
    let inputs = paths.iter().map(|path| folded(path)).collect();
    context.store.copies_maps = true;
    let mut conversion = Conversion {
        root,
        target,
        format,
        max_drawn,
        written: HashMap::new(),
        inputs,
        converted: 0,
        skipped: Vec::new(),
    };
    // Each source has its own results, so that several can be converted into one folder.
    let job = format!("convert {} {}", format.name(), fingerprint(identity(input)));
    context.store.safeguards.in_steps = Some(Filling::new(target, Job::replacing(job)));
    // Files that leave controllability unsaid wait for the labels of those that say it.
    let mut waiting = Vec::new();
    for path in paths {
        match Any::read(context, &path) {
            Ok(Any::Model(document)) if is_silent(&document) => waiting.push((path, document)),
            Ok(Any::Model(document)) => {
                failed.extend(conversion.file(context, &path, document).err())
            }
            Ok(Any::Foreign(failure)) if files::is_model(&path) || path == input => {
                failed.push(failure)
            }
            Ok(_) => conversion.skipped.push(path.display().to_string()),
            Err(failure) => failed.push(failure),
        }
    }
    for (path, document) in waiting {
        failed.extend(conversion.file(context, &path, document).err());
    }

    if let Some(mut filling) = context.store.safeguards.in_steps.take().filter(|_| target.is_dir())
    {
        if !failed.is_empty() {
            // The earlier result of a file that is now broken may be the only sound copy of it.
            filling = filling.keeping_earlier_files();
        }
        let recorded = context.write_files(|_, transaction| {
            transaction.fill(filling);
            Ok(())
        });
        failed.extend(recorded.err());
    }

    failed.iter().for_each(console::error);
    let Conversion { converted, skipped, .. } = conversion;
    context.say(format_args!(
        "{converted} converted, {} failed, {} passed over",
        failed.len(),
        skipped.len()
    ));
    if !skipped.is_empty() {
        context.say(format_args!(
            "passed over, having no {format} form: {}",
            describe::some(&skipped)
        ));
    }
    context.set("converted", converted);
    context.set("skipped", json!(skipped));
    context.set("failed", failed.iter().map(Failure::to_string).collect::<Vec<_>>());
    match failed.len() {
        0 => Ok(Answer::Yes),
        count => Err(Failure::new(format_args!(
            "{} could not be converted",
            describe::count(count, "file")
        ))),
    }
}

fn is_silent(document: &Document) -> bool {
    matches!(&document.content, Content::Named(all) if all.iter().any(|one| one.unstated_events().next().is_some()))
}

impl Conversion<'_> {
    fn file(&mut self, context: &mut Context, path: &Path, document: Document) -> Result<()> {
        let is_dat = matches!(document.content, Content::ControlData(_));
        let format = match (self.format, is_dat) {
            (Format::Pds | Format::Pdt, true) => Format::Pdt,
            (Format::Pds | Format::Pdt, false) => Format::Pds,
            (format, _) => format,
        };
        let Some(extension) = format.extension(is_dat) else {
            self.skipped.push(path.display().to_string());
            return Ok(());
        };
        let place = self.target.join(path.strip_prefix(self.root).unwrap_or(path));
        let folder = files::folder_of(&place);
        // Outputs are told apart by their real paths, so the folder must be there. It goes again if
        // nothing is written into it.
        let mut reservation = tctkit_folder::Transaction::default();
        reservation.make_folder(folder)?;
        context.store.home = Some(folder.to_owned());
        let mut claimed = HashMap::new();
        if files::is_whole(context, &document) && (format == Format::Cif || format.is_picture()) {
            let output = self.claim(path, folder, &files::stem(path), extension, &mut claimed);
            let mut destination = Destination::new(&output, Some(format), format)?;
            destination.max_drawn = self.max_drawn;
            files::save_whole(context, path, document, &destination)?;
            self.converted += 1;
            self.written.extend(claimed);
            return Ok(());
        }
        let inputs = files::parts(context, path, document)?;
        let count = inputs.len();
        let mut results = Vec::new();
        for Input { name, mut value, .. } in inputs {
            let stem = match count {
                1 => files::stem(path),
                _ => format!("{}_{}", files::stem(path), files::safe_name(&name)),
            };
            let output = self.claim(path, folder, &stem, extension, &mut claimed);
            let mut destination = Destination::new(&output, Some(format), format)?;
            destination.max_drawn = self.max_drawn;
            if format != Format::Ads {
                destination.name = name;
            }
            if let Value::Automaton(automaton) = value {
                value = Value::Automaton(context.store.faithful(
                    automaton,
                    &destination,
                    &context.names,
                ));
            }
            results.push((destination, value));
        }
        let files: Vec<_> =
            results.iter().map(|(destination, value)| (destination, value.item())).collect();
        context.save(&files)?;
        self.converted += count;
        self.written.extend(claimed);
        Ok(())
    }

    /// An output that no other input has or is. When the plain name is taken, the input's own
    /// extension joins it: `G.ADS` and `G.DES` give `G.json` and `G_DES.json`.
    fn claim(
        &self,
        input: &Path,
        folder: &Path,
        stem: &str,
        extension: &str,
        claimed: &mut HashMap<String, PathBuf>,
    ) -> PathBuf {
        let own = input.extension().unwrap_or_default().to_string_lossy();
        let candidates = [stem.to_owned(), format!("{stem}_{own}")]
            .into_iter()
            .chain((2..).map(|n| format!("{stem}_{own}_{n}")));
        let mut rival = None;
        for output in candidates.map(|stem| folder.join(format!("{stem}.{extension}"))) {
            let key = folded(&output);
            let taken_by = self.written.get(&key).or(claimed.get(&key)).cloned();
            match taken_by.or_else(|| {
                (self.inputs.contains(&key) && key != folded(input)).then(|| output.clone())
            }) {
                Some(other) => rival = rival.or(Some(other)),
                None => {
                    if let Some(rival) = rival {
                        let text = format!(
                            "it would land on the same output as {}, so it is written as {}",
                            rival.display(),
                            output.display()
                        );
                        console::warn(Failure::about(input, text));
                    }
                    claimed.insert(key, input.to_owned());
                    return output;
                }
            }
        }
        unreachable!("there is always another number")
    }
}
