//! The job that runs one call on files.

use super::findings::Called;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::front::Advice;
use crate::output::Output;
use std::path::PathBuf;
use tctkit_automata::{Automaton, EventNames, Kind};
use tctkit_files::{Destination, Input, Value, words};
use tctkit_folder::internal::Procedure;
use tctkit_folder::{Call, Caution, Finding, Outcome};
use tctkit_formats::{Feature, Format};
use tctkit_synthesis::Error::{NoSuchState, NoSuchTransition, Unowned, VocalStart};
use tctkit_synthesis::origins::with_tuple_names;

/// A request to run one of TCT's procedures on files. It is hidden because [`Procedure`] is.
#[doc(hidden)]
pub struct RunCall {
    pub procedure: Procedure,
    pub files: Vec<PathBuf>,
    pub output: Option<Output>,
}

impl RunCall {
    /// Reads the files, has `build` make the call from the names of their events, and runs it.
    ///
    /// # Errors
    ///
    /// A file cannot be read or written, or the call failed.
    pub fn run(
        self,
        context: &mut Context,
        build: impl FnOnce(&EventNames) -> Result<Call>,
    ) -> Result<Called> {
        let for_stream =
            if self.procedure == Procedure::Condat { Format::Pdt } else { Format::Ads };
        let to = self.output.map(|output| context.destination(&output, for_stream)).transpose()?;
        let inputs = context.load(&self.files, |at| self.procedure.role(at))?;
        let outcome = compute(context, &build(&context.names)?, &inputs)?;
        deliver(context, self.procedure, &inputs, outcome, to.as_ref())
    }
}

/// Warns of what is odd about `call` on `inputs`, and returns their automata.
pub(crate) fn warn_of_cautions<'a>(
    context: &Context,
    call: &Call,
    inputs: &'a [Input],
) -> Result<Vec<&'a Automaton>> {
    let all = inputs.iter().map(|input| Ok(input.automaton()?)).collect::<Result<Vec<_>>>()?;
    for caution in call.cautions(&all) {
        let Caution::Unmentioned(events) = caution else {
            context.warn(caution.text(&context.names));
            continue;
        };
        let (spec, listed) = (&inputs[1].path, words::events(&events, &context.names));
        let cause = "it never mentions these events of the plant, so as in TCT they are forbidden everywhere";
        let warning = Error::about(spec, format_args!("{cause}: {listed}"));
        context.warn(context.word(&warning.advise(Advice::Selfloop(spec.clone(), events))));
    }
    Ok(all)
}

/// Runs `call`. An error about an operand names its file.
pub(super) fn compute(context: &Context, call: &Call, inputs: &[Input]) -> Result<Outcome> {
    use tctkit_files::Error::Procedure;
    let all = warn_of_cautions(context, call, inputs)?;
    let located = |error: tctkit_files::Error| match error {
        Procedure(NoSuchState { operand, state, size }) => {
            let size = words::count(size, "state");
            let cause = format!("a pair names its state {state}, but it has {size}");
            Error::about(&inputs[operand].path, cause)
        }
        Procedure(error @ (NoSuchTransition { .. } | VocalStart { .. })) => {
            Error::about(&inputs[0].path, error)
        }
        Procedure(error @ Unowned { event }) if event.is_controllable() => {
            Error::about(&inputs[1].path, error).advise(Advice::AllAgents)
        }
        Procedure(error @ Unowned { .. }) => Error::about(&inputs[1].path, error)
            .help("it is not controllable; `tctkit condat` shows where"),
        error => match error.unfit_operand(&all, &context.names) {
            Some((at, cause)) => inputs[at].unfit(&cause).into(),
            None => error.into(),
        },
    };
    call.run(&all, &context.budget).map_err(located)
}

/// Writes the first result, if it is asked for.
pub(super) fn deliver(
    context: &mut Context,
    procedure: Procedure,
    inputs: &[Input],
    outcome: Outcome,
    destination: Option<&Destination>,
) -> Result<Called> {
    if !procedure.keeps_events() {
        context.names = EventNames::new();
    }
    let value = match (outcome.values.into_iter().next(), destination) {
        (Some(Value::Automaton(result)), Some(to)) => {
            let operands = Vec::from_iter(inputs.iter().filter_map(|one| one.value.automaton()));
            Some(Value::Automaton(with_declarations(context, result, procedure, &operands, to)?))
        }
        (value, _) => value,
    };
    context.save(destination.zip(value.as_ref().map(Value::item)).as_slice())?;
    if let Finding::Blocked(blocked) = &outcome.finding
        && !blocked.is_empty()
    {
        let cause = "blocked events, which an operand has and the product never does";
        context.warn(format_args!("{cause}: {}", words::events(blocked, &context.names)));
    }
    Ok(Called { value, finding: outcome.finding, procedure, names: context.names.clone() })
}

/// The `result` of `procedure` with all that the file `to` can say of it: the names of its states, and
/// the events of the `operands` that it blocks. TCT's own procedures keep neither.
pub(crate) fn with_declarations(
    context: &mut Context,
    mut result: Automaton,
    procedure: Procedure,
    operands: &[&Automaton],
    to: &Destination,
) -> Result<Automaton> {
    let format = context.store.format(to);
    let has_tuples =
        procedure.gives_tuples() && operands.iter().all(|one| one.nondeterminism().is_none());
    if has_tuples && operands.len() > 1 && format.holds(Feature::StateNames) {
        result = with_tuple_names(result, operands, &context.budget)?;
    }
    if procedure.blocks_events() && !result.declares_alphabet() && format.holds(Feature::EventNames)
    {
        let mut events = Vec::from_iter(operands.iter().flat_map(|one| one.alphabet()).copied());
        events.retain(|event| result.alphabet().binary_search(event).is_err());
        if !events.is_empty() || format.names_events() {
            let is_product =
                matches!(procedure, Procedure::Sync | Procedure::Meet | Procedure::Mutex);
            result = result.declaring(events).with_kind((!is_product).then_some(Kind::Supervisor));
        }
    }
    context.store.warn_of_lost_events(&result, to, &context.names);
    Ok(result)
}
