//! From the flags of a procedure to its call.

use super::supcon::supcon;
use crate::answer::Answer;
use crate::args::{self, Partial, Procedure, Projected, Reader, Unary};
use crate::printer::Printer;
use std::path::PathBuf;
use tctkit_automata::EventNames;
use tctkit_folder::internal::Procedure as Named;
use tctkit_folder::{Call, Projection};
use tctkit_jobs::{self as jobs, Context, Output, Result, RunCall};
use tctkit_synthesis::{NewOutputs, Strength};

/// Runs calls, by the kind of arguments that they have.
struct Caller<'a>(&'a mut Context, &'a mut Printer);

impl Caller<'_> {
    /// Runs the call that `build` makes of the events' names.
    fn on(
        self,
        procedure: Named,
        files: impl Into<Vec<PathBuf>>,
        output: Option<args::Output>,
        build: impl FnOnce(&EventNames) -> Result<Call>,
    ) -> Result<Answer> {
        let Caller(context, printer) = self;
        let output = output.and_then(|output| printer.output(&output));
        printer.report(RunCall { procedure, files: files.into(), output }.run(context, build)?)
    }

    /// Runs a `call` that names no events.
    fn plain(
        self,
        call: Call,
        files: impl Into<Vec<PathBuf>>,
        output: Option<args::Output>,
    ) -> Result<Answer> {
        self.on(call.procedure(), files, output, |_| Ok(call))
    }

    fn unary(self, call: Call, given: Unary) -> Result<Answer> {
        self.plain(call, [given.file], Some(given.output))
    }

    /// Runs a call on one operand, for which `build` reads the values of `flag`.
    fn listing(
        self,
        (procedure, flag): (Named, &'static str),
        given: Unary,
        build: impl FnOnce(Reader) -> Result<Call>,
    ) -> Result<Answer> {
        self.on(procedure, [given.file], Some(given.output), |names| build(Reader { flag, names }))
    }

    fn projected(self, call: impl Fn(Projection) -> Call, given: Projected) -> Result<Answer> {
        let (procedure, Unary { file, output }) =
            (call(Projection::Declared).procedure(), given.operand);
        self.on(procedure, [file], Some(output), |names| given.seen.read(names).map(call))
    }

    fn partial(self, call: fn(Projection) -> Call, given: Partial) -> Result<Answer> {
        let (procedure, files) =
            (call(Projection::Declared).procedure(), [given.plant, given.spec]);
        self.on(procedure, files, Some(given.output), |names| given.seen.read(names).map(call))
    }
}

fn strength(strong: bool) -> Strength {
    if strong { Strength::Strong } else { Strength::Plain }
}

pub fn run(context: &mut Context, printer: &mut Printer, procedure: Procedure) -> Result<Answer> {
    use Procedure::*;
    let call = Caller(context, printer);
    match procedure {
        Supcon(given) => supcon(context, printer, given),
        Supreduce { plant, sup, dat, output } => {
            let request = jobs::Supreduce::builder().operands([plant, sup]).control_data(dat);
            let request = request.output(printer.output(&output)).build();
            printer.report(request.run(context)?)
        }
        Localize { plant, sup, agent, folder, format } => {
            let request = jobs::Localize::builder().operands([plant, sup]).agents(agent);
            let request = request.output(folder.map(|folder| Output::new(folder, format))).build();
            printer.report(request.run(context)?)
        }
        Condat { plant, sup, output } => call.plain(Call::Condat, [plant, sup], Some(output)),
        Sync(given) => call.plain(Call::Sync, given.files, Some(given.output)),
        Meet(given) => call.plain(Call::Meet, given.files, Some(given.output)),
        Isomorph(two) => call.plain(Call::Isomorph, [two.a, two.b], None),
        Nonconflict(two) => call.plain(Call::Nonconflict, [two.a, two.b], None),
        Trim(operand) => call.unary(Call::Trim, operand),
        Minstate(operand) => call.unary(Call::Minstate, operand),
        Allevents(operand) => call.unary(Call::Allevents(Vec::new()), operand),
        Bfs(operand) => call.unary(Call::Recode, operand),
        Outconsis(operand) => call.unary(Call::Outconsis, operand),
        Higen(operand) => call.unary(Call::Higen, operand),
        Hiconsis { operand, multiple } => {
            let outputs = if multiple { NewOutputs::Multiple } else { NewOutputs::Single };
            call.unary(Call::Hiconsis(outputs), operand)
        }
        Selfloop { operand, events } => {
            call.listing((Named::Selfloop, "events"), operand, |read| {
                read.events(&events).map(Call::Selfloop)
            })
        }
        Complement { operand, events } => {
            call.listing((Named::Complement, "events"), operand, |read| {
                read.events(&events).map(Call::Complement)
            })
        }
        Relabel { operand, map } => call.listing((Named::Relabel, "map"), operand, |read| {
            read.event_pairs(&map).map(Call::Relabel)
        }),
        Vocalize { operand, outputs } => {
            call.listing((Named::Vocalize, "outputs"), operand, |read| {
                read.outputs(&outputs).map(Call::Vocalize)
            })
        }
        Force { operand, forcible, preemptible, timeout } => {
            call.listing((Named::Force, "forcible"), operand, |read| {
                Ok(Call::Force {
                    forcible: read.events(&forcible)?,
                    preemptible: Reader { flag: "preemptible", ..read }.events(&preemptible)?,
                    timeout: Reader { flag: "timeout", ..read }.event(&timeout)?,
                })
            })
        }
        Mutex { a, b, pairs, output } => call.on(Named::Mutex, [a, b], Some(output), |names| {
            Reader { flag: "pairs", names }.state_pairs(&pairs).map(Call::Mutex)
        }),
        Observ { plant, spec, seen, strong } => call.on(Named::Obs, [plant, spec], None, |names| {
            Ok(Call::Observ(seen.read(names)?, strength(strong)))
        }),
        Project(given) => call.projected(Call::Project, given),
        Uncertmod(given) => call.projected(Call::Uncertmod, given),
        Natobs(given) => call.projected(Call::Natobs, given),
        Supqc { projection, strong } => {
            call.projected(|seen| Call::Supqc(seen, strength(strong)), projection)
        }
        Supsqc(given) => call.projected(|seen| Call::Supqc(seen, Strength::Strong), given),
        Supnorm(given) => call.partial(Call::Supnorm, given),
        Supscop(given) => call.partial(Call::Supscop, given),
        Suprobs(given) => call.partial(Call::Suprobs, given),
        Supconrobs(given) => call.partial(Call::Supconrobs, given),
    }
}
