//! `supcon`, whose flags choose among three jobs.

use super::request::check_folder;
use crate::answer::Answer;
use crate::args::{Numbering, Supcon};
use crate::printer::Printer;
use crate::progress;
use tctkit_folder::Call;
use tctkit_folder::internal::Procedure;
use tctkit_jobs::{Context, Error, ModelSource, Modular, Result, RunCall, Synthesize};
use tctkit_synthesis::{self as synthesis, Engine};

pub fn supcon(context: &mut Context, printer: &mut Printer, given: Supcon) -> Result<Answer> {
    let output = printer.output(&given.output);
    let model = match (given.plant, given.spec) {
        (Some(_), Some(_)) if given.guards.is_some() || given.engine == Engine::Symbolic => {
            let cause = "--guards and the symbolic engine are for synthesis from components";
            let help = "give the files with --plant and --spec; a specification then constrains only its own events";
            return Err(Error::new(cause).help(help));
        }
        (Some(plant), Some(spec)) => {
            let numbering = match given.numbering {
                Some(Numbering::Bfs) => synthesis::Numbering::BreadthFirst,
                _ => synthesis::Numbering::Tct,
            };
            let request =
                RunCall { procedure: Procedure::Supcon, files: vec![plant, spec], output };
            return printer.report(request.run(context, |_| Ok(Call::Supcon(numbering)))?);
        }
        (Some(model), None) => ModelSource::File(model),
        (None, _) => ModelSource::Parts(given.plants, given.specs),
    };
    if given.modular {
        let reason = "modular supervisors are several files";
        output.iter().try_for_each(|folder| check_folder(&folder.path, reason))?;
        let request = Modular::builder().model(model).engine(given.engine).output(output);
        return printer.report(request.build().run(context)?);
    }
    if given.numbering == Some(Numbering::Tct) {
        let help = "build the plant and the specification with `sync`, and run `supcon PLANT SPEC`";
        return Err(Error::new("synthesis from components cannot give TCT's numbering").help(help));
    }
    given.guards.iter().for_each(|path| printer.make_way(path));
    progress::suggest_no_count(!given.no_count && output.as_ref().is_none_or(|to| to.is_cif()));
    let request = Synthesize::builder().model(model).engine(given.engine).no_count(given.no_count);
    printer.report(
        request
            .output(output)
            .namespace(given.namespace)
            .guards(given.guards)
            .build()
            .run(context)?,
    )
}
