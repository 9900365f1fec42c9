//! The error for a sound file that was given to the wrong command.

use super::any::Any;
use crate::error::{Error, Needed};
use tctkit_files::FileStore;
use tctkit_files::paths::extension_of;
use tctkit_formats::Content;

/// If `error` is about a file that is sound as another kind, an error that says what the file is and which
/// commands take it. Otherwise it is `error` itself.
pub(crate) fn named_for_its_kind(mut error: Error) -> Error {
    let Some((path, needed)) =
        error.misfit.take().map(|misfit| *misfit).filter(|one| one.0.is_file())
    else {
        return error;
    };
    const MODEL: (&str, &str) = ("a model", "`supcon`, `simulate` and `ask` take it");
    const PROBLEM: (&str, &str) =
        ("a composition problem", "`compose`, `run` and `export` take it");
    let (kind, help) = match (Any::open(&mut FileStore::default(), &path), needed) {
        (Ok(Any::Problem(..)), Needed::Model) => PROBLEM,
        (Ok(Any::Model(document)), Needed::Problem) => match document.content {
            Content::Automaton(_) => {
                ("an automaton", "`simulate`, `show` and TCT's procedures take it")
            }
            Content::ControlData(_) => {
                ("a table of control data", "`show`, `diff` and `convert` take it")
            }
            _ => MODEL,
        },
        // Even with a mistake in it, its ending tells what it is meant to be.
        (Err(_), Needed::Problem) if extension_of(&path) == "cif" => MODEL,
        (Ok(Any::Generator(_)), _) => ("a controller file", "`run`, `show` and `diff` take it"),
        (Ok(Any::Guards(_)), Needed::Problem) => ("a guards file", "`show` takes it"),
        _ => return error,
    };
    let needed = if needed == Needed::Model { "a model or an automaton" } else { PROBLEM.0 };
    Error::about(&path, format_args!("it is {kind}, and {needed} is needed here")).help(help)
}
