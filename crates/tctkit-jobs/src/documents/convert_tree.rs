//! Converting into a folder: a whole tree, or all the automata of one file.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::output::Output;
use crate::reading::Any;
use crate::report::Summary;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use tctkit_files::paths::{folder_of, identity, safe_name, stem, walk};
use tctkit_files::{Destination, Filling, Input, Job, Target, Transaction, Value};
use tctkit_files::{fingerprint, is_model, words};
use tctkit_formats::{Content, Document, Format};
use tctkit_models::Model;

/// What became of the files of a tree.
pub(super) struct Tree {
    format: Format,
    converted: usize,
    skipped: Vec<String>,
    pub failures: Vec<Error>,
}

struct Conversion<'a> {
    root: &'a Path,
    output: &'a Output,
    /// The input that each output came from. Paths are [`folded`].
    written: HashMap<String, PathBuf>,
    inputs: HashSet<String>,
    tree: Tree,
}

/// `path` in the form in which Windows compares it.
fn folded(path: &Path) -> String {
    let folder = identity(folder_of(path)).unwrap_or_else(|| folder_of(path).to_owned());
    folder.join(path.file_name().unwrap_or_default()).to_string_lossy().to_lowercase()
}

/// Converts the model in `document`, and returns it.
pub(super) fn save_whole(
    context: &mut Context,
    path: &Path,
    document: Document,
    to: &Destination,
) -> Result<Model> {
    let model = context.whole(path, document)?;
    context
        .write(|context, transaction| Ok(context.store.stage_model(&model, to, transaction)?))?;
    Ok(model)
}

pub(super) fn convert_tree(context: &mut Context, input: &Path, output: &Output) -> Result<Tree> {
    let lack = || Error::in_argument("format", "it is needed to convert a folder, or into one");
    let (format, target) = (output.format.ok_or_else(lack)?, &output.path);
    if !Target::of(target).is_file() || target.is_file() {
        return Err(Error::new("a folder can be converted only into a folder"));
    }
    let mut tree = Tree { format, converted: 0, skipped: Vec::new(), failures: Vec::new() };
    let paths = files_below(input, target, &mut tree.failures)?;
    let root = if input.is_dir() { input } else { input.parent().unwrap_or(input) };
    let inputs = paths.iter().map(|path| folded(path)).collect();
    let mut conversion = Conversion { root, output, written: HashMap::new(), inputs, tree };
    context.store.copies_maps = true;
    // Each source has its own results, so that several can be converted into one folder.
    let job = format!("convert {} {}", format.name(), fingerprint(identity(input)));
    context.store.safeguards.in_steps = Some(Filling::new(target, Job::replacing(job)));
    conversion.files(context, paths, input);

    let mut tree = conversion.tree;
    if let Some(mut filling) = context.store.safeguards.in_steps.take().filter(|_| target.is_dir())
    {
        if !tree.failures.is_empty() {
            // The earlier result of a file that is now broken may be the only sound copy of it.
            filling = filling.keeping_earlier_files();
        }
        let recorded = context.write(|_, transaction| {
            transaction.fill(filling);
            Ok(())
        });
        tree.failures.extend(recorded.err());
    }
    Ok(tree)
}

/// The files below `input`. Where `target` lies inside it, earlier results are left out.
fn files_below(input: &Path, target: &Path, failures: &mut Vec<Error>) -> Result<Vec<PathBuf>> {
    let is_in =
        |path: &Path, folder: &Path| identity(path).is_some_and(|path| path.starts_with(folder));
    let inner = identity(target).filter(|target| input.is_dir() && !is_in(input, target));
    let mut paths = Vec::new();
    for path in walk(input) {
        match path {
            Ok(path) if inner.as_ref().is_some_and(|inner| is_in(&path, inner)) => {}
            Ok(path) => paths.push(path),
            Err(error) if input.exists() => failures.push(error.into()),
            Err(error) => return Err(error.into()),
        }
    }
    Ok(paths)
}

fn leaves_control_unsaid(document: &Document) -> bool {
    let Content::Named(all) = &document.content else { return false };
    all.iter().any(|one| one.unstated_events().next().is_some())
}

impl Tree {
    pub fn tell(&self, summary: &mut Summary) {
        let Tree { format, converted, skipped, failures } = self;
        let (failed, passed) = (failures.len(), skipped.len());
        summary.say(format_args!("{converted} converted, {failed} failed, {passed} passed over"));
        if !skipped.is_empty() {
            let skipped = words::some(skipped);
            summary.say(format_args!("passed over, having no {format} form: {skipped}"));
        }
        summary.set("converted", *converted);
        summary.set("skipped", skipped.clone());
        summary.set_failed(failures);
    }
}

impl Conversion<'_> {
    /// Converts the files at `paths`. Only the one that was `named` has to be a model.
    fn files(&mut self, context: &mut Context, paths: Vec<PathBuf>, named: &Path) {
        // Files that leave controllability unsaid wait for the labels of those that say it.
        let mut waiting = Vec::new();
        for path in paths {
            match Any::read(context, &path) {
                Ok(Any::Model(document)) if leaves_control_unsaid(&document) => {
                    waiting.push((path, document))
                }
                Ok(Any::Model(document)) => self.try_file(context, &path, document),
                Ok(Any::Foreign(error)) if is_model(&path) || path == named => {
                    self.tree.failures.push(error)
                }
                Ok(_) => self.tree.skipped.push(path.display().to_string()),
                Err(error) => self.tree.failures.push(error),
            }
        }
        waiting.into_iter().for_each(|(path, document)| self.try_file(context, &path, document));
    }

    /// Converts one file. If that fails, the names that it claimed are free again.
    fn try_file(&mut self, context: &mut Context, path: &Path, document: Document) {
        if let Err(error) = self.file(context, path, document) {
            self.written.retain(|_, input| input != path);
            self.tree.failures.push(error);
        }
    }

    fn file(&mut self, context: &mut Context, path: &Path, document: Document) -> Result<()> {
        let is_table = matches!(document.content, Content::ControlData(_));
        let format = match (self.tree.format, is_table) {
            (Format::Pds | Format::Pdt, true) => Format::Pdt,
            (Format::Pds | Format::Pdt, false) => Format::Pds,
            (format, _) => format,
        };
        let Some(extension) = format.extension(is_table) else {
            self.tree.skipped.push(path.display().to_string());
            return Ok(());
        };
        let place = self.output.path.join(path.strip_prefix(self.root).unwrap_or(path));
        let folder = folder_of(&place);
        // Outputs are told apart by their real paths, so the folder must be there. It goes again if
        // nothing is written into it.
        let mut reservation = Transaction::default();
        reservation.make_folder(folder)?;
        context.store.home = Some(folder.to_owned());
        let mut destination = |context: &Context, stem: &str| {
            let path = self.claim(context, path, folder, [stem, extension]);
            Output { path, format: Some(format), ..*self.output }.file(format)
        };
        if context.is_whole(&document) && (format == Format::Cif || format.is_picture()) {
            let to = destination(context, &stem(path))?;
            save_whole(context, path, document, &to)?;
            self.tree.converted += 1;
            return Ok(());
        }
        let (inputs, mut results) = (context.parts(path, document)?, Vec::new());
        let is_alone = inputs.len() == 1;
        for Input { name, mut value, .. } in inputs {
            let suffix = if is_alone { String::new() } else { format!("_{}", safe_name(&name)) };
            let mut to = destination(context, &(stem(path) + &suffix))?;
            if format != Format::Ads {
                to.name = name;
            }
            if let Value::Automaton(automaton) = value {
                value = Value::Automaton(context.store.faithful(automaton, &to, &context.names));
            }
            results.push((to, value));
        }
        context.save(&Vec::from_iter(results.iter().map(|(to, value)| (to, value.item()))))?;
        self.tree.converted += results.len();
        Ok(())
    }

    /// An output that no other input has or is. When the plain name is taken, the input's own
    /// extension joins it: `G.ADS` and `G.DES` give `G.json` and `G_DES.json`.
    fn claim(
        &mut self,
        context: &Context,
        input: &Path,
        folder: &Path,
        [stem, extension]: [&str; 2],
    ) -> PathBuf {
        let own = input.extension().unwrap_or_default().to_string_lossy();
        let numbered = (2..).map(|number| format!("{stem}_{own}_{number}"));
        let stems = [stem.to_owned(), format!("{stem}_{own}")].into_iter().chain(numbered);
        let mut first_rival = None;
        for output in stems.map(|stem| folder.join(format!("{stem}.{extension}"))) {
            let key = folded(&output);
            let is_other_input = self.inputs.contains(&key) && key != folded(input);
            if let Some(rival) = self.written.get(&key).or(is_other_input.then_some(&output)) {
                first_rival.get_or_insert(rival.display().to_string());
                continue;
            }
            if let Some(rival) = first_rival {
                let place = output.display();
                let text = format!(
                    "it would land on the same output as {rival}, so it is written as {place}"
                );
                context.warn(Error::about(input, text));
            }
            self.written.insert(key, input.to_owned());
            return output;
        }
        unreachable!("there is always another number")
    }
}
