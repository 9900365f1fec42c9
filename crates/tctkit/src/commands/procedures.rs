//! From the flags of a procedure to its call.

use super::call::on_files;
use super::{control, supcon};
use crate::answer::Answer;
use crate::args::{Partial, Procedure, Projected, Reader, Unary};
use crate::context::Context;
use crate::failure::Result;
use crate::files::paths;
use tctkit_automata::EventNames;
use tctkit_folder::internal::Procedure as Named;
use tctkit_folder::{Call, Projection};
use tctkit_synthesis::{NewOutputs, Strength};

fn unary(
    context: &mut Context,
    named: Named,
    operand: &Unary,
    build: impl FnOnce(&EventNames) -> Result<Call>,
) -> Result<Answer> {
    on_files(context, named, &[&operand.file], Some(&operand.output), build)
}

fn projection(
    context: &mut Context,
    named: Named,
    given: &Projected,
    call: impl FnOnce(Projection) -> Call,
) -> Result<Answer> {
    unary(context, named, &given.operand, |names| given.seen.read(names).map(call))
}

fn partial(
    context: &mut Context,
    named: Named,
    given: &Partial,
    call: fn(Projection) -> Call,
) -> Result<Answer> {
    on_files(context, named, &[&given.plant, &given.spec], Some(&given.output), |names| {
        given.seen.read(names).map(call)
    })
}

fn strength(strong: bool) -> Strength {
    if strong { Strength::Strong } else { Strength::Plain }
}

fn reader<'a>(flag: &'static str, names: &'a EventNames) -> Reader<'a> {
    Reader { flag, names }
}

pub fn run(context: &mut Context, procedure: &Procedure) -> Result<Answer> {
    match procedure {
        Procedure::Supcon(arguments) => supcon::supcon(context, arguments),
        Procedure::Condat { plant, sup, output } => {
            on_files(context, Named::Condat, &[plant, sup], Some(output), |_| Ok(Call::Condat))
        }
        Procedure::Supreduce { plant, sup, dat, output } => {
            control::supreduce(context, [plant, sup], dat.as_deref(), output)
        }
        Procedure::Localize { plant, sup, agent, folder, format } => {
            control::localize(context, [plant, sup], agent, folder.as_deref(), *format)
        }
        Procedure::Sync(given) => {
            on_files(context, Named::Sync, &paths(&given.files), Some(&given.output), |_| {
                Ok(Call::Sync)
            })
        }
        Procedure::Meet(given) => {
            on_files(context, Named::Meet, &paths(&given.files), Some(&given.output), |_| {
                Ok(Call::Meet)
            })
        }
        Procedure::Trim(operand) => unary(context, Named::Trim, operand, |_| Ok(Call::Trim)),
        Procedure::Minstate(operand) => {
            unary(context, Named::Minstate, operand, |_| Ok(Call::Minstate))
        }
        Procedure::Allevents(operand) => {
            unary(context, Named::Allevents, operand, |_| Ok(Call::Allevents(Vec::new())))
        }
        Procedure::Bfs(operand) => unary(context, Named::Recode, operand, |_| Ok(Call::Recode)),
        Procedure::Selfloop { operand, events } => {
            unary(context, Named::Selfloop, operand, |names| {
                reader("--events", names).events(events).map(Call::Selfloop)
            })
        }
        Procedure::Complement { operand, events } => {
            unary(context, Named::Complement, operand, |names| {
                reader("--events", names).events(events).map(Call::Complement)
            })
        }
        Procedure::Project(given) => projection(context, Named::Project, given, Call::Project),
        Procedure::Relabel { operand, map } => unary(context, Named::Relabel, operand, |names| {
            reader("--map", names).event_pairs(map).map(Call::Relabel)
        }),
        Procedure::Mutex { a, b, pairs, output } => {
            on_files(context, Named::Mutex, &[a, b], Some(output), |names| {
                reader("--pairs", names).state_pairs(pairs).map(Call::Mutex)
            })
        }
        Procedure::Isomorph(two) => {
            on_files(context, Named::Isomorph, &[&two.a, &two.b], None, |_| Ok(Call::Isomorph))
        }
        Procedure::Nonconflict(two) => {
            on_files(context, Named::Nonconflict, &[&two.a, &two.b], None, |_| {
                Ok(Call::Nonconflict)
            })
        }
        Procedure::Supnorm(given) => partial(context, Named::Supnorm, given, Call::Supnorm),
        Procedure::Supscop(given) => partial(context, Named::Supscop, given, Call::Supscop),
        Procedure::Suprobs(given) => partial(context, Named::Suprobs, given, Call::Suprobs),
        Procedure::Supconrobs(given) => {
            partial(context, Named::Supconrobs, given, Call::Supconrobs)
        }
        Procedure::Observ { plant, spec, seen, strong } => {
            on_files(context, Named::Obs, &[plant, spec], None, |names| {
                Ok(Call::Observ(seen.read(names)?, strength(*strong)))
            })
        }
        Procedure::Uncertmod(given) => {
            projection(context, Named::Uncertmod, given, Call::Uncertmod)
        }
        Procedure::Supqc { projection: given, strong } => {
            projection(context, Named::Supqc, given, |projection| {
                Call::Supqc(projection, strength(*strong))
            })
        }
        Procedure::Supsqc(given) => projection(context, Named::Supqc, given, |projection| {
            Call::Supqc(projection, Strength::Strong)
        }),
        Procedure::Natobs(given) => projection(context, Named::Natobs, given, Call::Natobs),
        Procedure::Vocalize { operand, outputs } => {
            unary(context, Named::Vocalize, operand, |names| {
                reader("--outputs", names).outputs(outputs).map(Call::Vocalize)
            })
        }
        Procedure::Outconsis(operand) => {
            unary(context, Named::Outconsis, operand, |_| Ok(Call::Outconsis))
        }
        Procedure::Hiconsis { operand, multiple } => {
            let outputs = if *multiple { NewOutputs::Multiple } else { NewOutputs::Single };
            unary(context, Named::Hiconsis, operand, |_| Ok(Call::Hiconsis(outputs)))
        }
        Procedure::Higen(operand) => unary(context, Named::Higen, operand, |_| Ok(Call::Higen)),
        Procedure::Force { operand, forcible, preemptible, timeout } => {
            unary(context, Named::Force, operand, |names| {
                Ok(Call::Force {
                    forcible: reader("--forcible", names).events(forcible)?,
                    preemptible: reader("--preemptible", names).events(preemptible)?,
                    timeout: reader("--timeout", names).event(timeout)?,
                })
            })
        }
    }
}
