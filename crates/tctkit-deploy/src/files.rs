//! The files of each target, from the templates.

use crate::binding::{Binding, starter};
use crate::expressions::Language;
use crate::machine::Machine;
use crate::naming::{is_system_type, stem};
use crate::scan::Scan;
use crate::spelling::markup;
use crate::target::{Layout, Target};
use crate::{Error, declarations};
use minijinja::{Environment, UndefinedBehavior, Value, context};
use tctkit_models::ClosedLoop;

/// One generated file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct File {
    /// Its place in the folder, with forward slashes.
    pub path: String,
    /// Its text.
    pub content: String,
    /// Whether it is a start for the user's own work, and so must not replace an existing file.
    pub is_users: bool,
}

macro_rules! template {
    ($name:literal) => {
        include_str!(concat!("../templates/", $name))
    };
}

fn render(template: &str, context: &Value) -> String {
    let mut environment = Environment::new();
    environment.set_trim_blocks(true);
    environment.set_lstrip_blocks(true);
    environment.set_keep_trailing_newline(true);
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    environment.add_filter("markup", markup);
    environment.render_str(template, context).expect("the templates fit their context")
}

impl File {
    fn generated(path: String, template: &str, context: &Value) -> File {
        File { path, content: render(template, context), is_users: false }
    }

    fn to_start_from(path: String, template: &str, context: &Value) -> File {
        File { is_users: true, ..File::generated(path, template, context) }
    }
}

/// The files of `system` for `target`. They and their identifiers are called after `name`. Without a
/// `binding`, one of them is a binding to start from.
///
/// Where an event has several targets, the code takes one of them. It starts in the first initial state.
///
/// # Errors
///
/// The system has no initial state, or the binding was made for another model.
pub fn generate(
    system: &ClosedLoop,
    target: Target,
    name: &str,
    binding: Option<&Binding>,
) -> Result<Vec<File>, Error> {
    let (name, facts, empty) = (stem(name), target.facts(), Binding::empty(system.model()));
    let bound = binding.unwrap_or(&empty);
    if !bound.fits(system.model()) {
        return Err(Error::OtherModel);
    }
    let machine = Machine::new(system, bound.predicates(), facts.language)?;
    let scan = Scan::new(bound, system.normalized(), &machine, facts.language);
    let context = context! {
        name,
        NAME => name.to_uppercase(),
        has_short_type => !is_system_type(&name),
        has_scan => binding.is_some() || !matches!(facts.layout, Layout::Library),
        machine,
        scan,
    };
    let in_c = |folder: &str| {
        let source = concat!(template!("machine.c"), template!("scan.c"));
        vec![
            File::generated(format!("{folder}{name}.h"), template!("machine.h"), &context),
            File::generated(format!("{folder}{name}.c"), source, &context),
        ]
    };

    let mut files = match facts.layout {
        Layout::Library => in_c(""),
        Layout::Sketch => {
            // A sketch must lie in a folder of its own name.
            let mut files = in_c(&format!("{name}/"));
            files.push(File::generated(
                format!("{name}/{name}.ino"),
                template!("sketch.ino"),
                &context,
            ));
            files.push(File::to_start_from(
                format!("{name}/user.cpp"),
                template!("user.cpp"),
                &context,
            ));
            files
        }
        Layout::Project { extension, template } => {
            let (block, program) = (format!("FB_{name}"), format!("PRG_{name}"));
            let unit = |name: &str, [keyword, kind]: [&str; 2], sections, body| {
                context! { name, keyword, kind, sections, body => render(body, &context) }
            };
            let units = [
                unit(
                    &block,
                    ["FUNCTION_BLOCK", "functionBlock"],
                    declarations::of_block(&machine),
                    template!("block.st"),
                ),
                unit(
                    &program,
                    ["PROGRAM", "program"],
                    declarations::of_program(&machine, &scan, &block),
                    template!("program.st"),
                ),
            ];
            let project = context! { name, program, units, interval_ms => bound.scan_ms };
            vec![File::generated(format!("{name}.{extension}"), template, &project)]
        }
    };
    if binding.is_none() {
        let starter = Value::from_serialize(starter(system.model()));
        files.push(File::to_start_from("io.toml".into(), template!("io.toml"), &starter));
    }
    Ok(files)
}

/// What the user should know of the `files` that were generated for `target` under this `name`.
pub fn warnings(files: &[File], target: Target, name: &str) -> Vec<String> {
    let (facts, name, mut warnings) = (target.facts(), stem(name), Vec::new());
    let bytes: usize =
        files.iter().filter(|file| !file.is_users).map(|file| file.content.len()).sum();
    if bytes > facts.max_bytes {
        warnings.push(format!(
            "the source has {:.1} MB, so {}",
            bytes as f64 / 1e6,
            facts.too_large
        ));
    }
    if facts.language == Language::C && is_system_type(&name) {
        warnings.push(format!("the system's headers may declare `{name}_t`, so the type of the state is only called `{name}_state_t`"));
    }
    warnings
}
