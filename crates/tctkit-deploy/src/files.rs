//! The files of each target, from the templates.

use crate::binding::Binding;
use crate::expressions::Language;
use crate::machine::Machine;
use crate::scan::Scan;
use crate::spelling::{Identifiers, markup};
use crate::{Error, declarations};
use minijinja::{Environment, UndefinedBehavior, Value, context};
use tctkit_models::ClosedLoop;

/// What is generated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// C99 with no heap, no recursion and no library.
    C,
    /// A sketch around that.
    Arduino,
    /// A function block and a program, in Structured Text of IEC 61131-3.
    St,
    /// The same as PLCopen XML.
    Plcopen,
}

impl Target {
    /// Every target with its name.
    pub const ALL: &[(&str, Target)] = &[
        ("c", Target::C),
        ("arduino", Target::Arduino),
        ("st", Target::St),
        ("plcopen", Target::Plcopen),
    ];
}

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

/// `name` as the start of identifiers and as the stem of files.
fn stem(name: &str) -> String {
    /// With these, a type or a file would be one that C or a sketch has.
    const TAKEN: [&str; 10] =
        ["size", "ssize", "ptrdiff", "wchar", "wint", "time", "div", "stdint", "arduino", "user"];
    let stem = Identifiers::default().of(name);
    let lower = stem.to_lowercase();
    let is_integer = lower
        .trim_start_matches('u')
        .strip_prefix("int")
        .is_some_and(|rest| rest.ends_with(['8', '6', '2', '4', 'r', 'x']));
    if stem.starts_with(|c: char| c.is_ascii_digit()) || TAKEN.contains(&&*lower) || is_integer {
        format!("sup_{stem}")
    } else {
        stem
    }
}

/// The files of `system` for `target`. They and their identifiers are called after `name`. Without a
/// `binding`, one of them is a binding to start from.
///
/// Where an event has several targets, the code takes one of them. It starts in the first initial state.
pub fn generate(
    system: &ClosedLoop,
    target: Target,
    name: &str,
    binding: Option<&Binding>,
) -> Result<Vec<File>, Error> {
    let (name, model) = (stem(name), system.model());
    if binding.is_some_and(|binding| !binding.fits(model)) {
        return Err(Error::OtherModel);
    }
    let machine = Machine::new(
        system,
        if matches!(target, Target::C | Target::Arduino) { Language::C } else { Language::St },
    )?;
    let scan = Scan::new(binding.unwrap_or(&Binding::empty(model)));
    let (block, program) = (format!("FB_{name}"), format!("PRG_{name}"));
    let context = context! { name, NAME => name.to_uppercase(), machine, scan, has_scan => binding.is_some() || target != Target::C };
    let file = |path: String, template: &str, context: &Value| File {
        path,
        content: render(template, context),
        is_users: false,
    };
    let in_c = |folder: &str| {
        vec![
            file(format!("{folder}{name}.h"), template!("machine.h"), &context),
            file(format!("{folder}{name}.c"), template!("machine.c"), &context),
        ]
    };

    let mut files = match target {
        Target::C => in_c(""),
        Target::Arduino => {
            // A sketch must lie in a folder of its own name.
            let mut files = in_c(&format!("{name}/"));
            files.push(file(format!("{name}/{name}.ino"), template!("sketch.ino"), &context));
            files.push(File {
                is_users: true,
                ..file(format!("{name}/user.cpp"), template!("user.cpp"), &context)
            });
            files
        }
        Target::St | Target::Plcopen => {
            let units = [
                context! { name => block, keyword => "FUNCTION_BLOCK", kind => "functionBlock", sections => declarations::of_block(&machine), body => render(template!("block.st"), &context) },
                context! { name => program, keyword => "PROGRAM", kind => "program", sections => declarations::of_program(&machine, &scan, &block), body => render(template!("program.st"), &context) },
            ];
            let (extension, template) = if target == Target::St {
                ("st", template!("units.st"))
            } else {
                ("xml", template!("plcopen.xml"))
            };
            vec![file(format!("{name}.{extension}"), template, &context! { name, units })]
        }
    };
    if binding.is_none() {
        // A string of JSON is one of TOML, but for one control character.
        let key = |event| {
            serde_json::json!(model.parts().event_name(event))
                .to_string()
                .replace('\u{7f}', "\\u007f")
        };
        let events = Vec::from_iter(
            model.events().into_iter().map(|event| (key(event), event.is_controllable())),
        );
        files.push(File {
            is_users: true,
            ..file("io.toml".into(), template!("io.toml"), &context! { events })
        });
    }
    Ok(files)
}
