//! The job that compares two files or two folders.

use super::automata::{AutomataCompared, TablesCompared, ordinal, tell_verdict};
use super::folders::FoldersCompared;
use super::loops::LoopsCompared;
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::reading::{controller_file, operands};
use crate::report::{Report, Summary};
use crate::systems::{Control, System};
use std::path::PathBuf;
use tctkit_automata::{Automaton, Kind};
use tctkit_composition::GeneratorComparison;
use tctkit_files::{Sources, Value, Wanted, find, words};
use tctkit_synthesis::{Engine, Side, Verdict};
use typed_builder::TypedBuilder;

/// A request to compare two automata, models, tables of control data, controller files or folders.
#[derive(TypedBuilder)]
#[builder(doc, field_defaults(default, setter(into)))]
#[non_exhaustive]
pub struct Diff {
    /// The two files or folders.
    #[builder(!default)]
    pub operands: [PathBuf; 2],
    /// A plant on which to try control equivalence too.
    pub plant: Option<PathBuf>,
    /// Whether the languages of their closed loops are compared. That is also done without asking if
    /// either is a whole model.
    pub supervised: bool,
    /// Which engines may compare closed loops.
    pub engine: Engine,
}

/// The report of [`Diff`].
pub struct Compared(Subject);

enum Subject {
    Automata(Box<AutomataCompared>),
    Loops(LoopsCompared),
    Tables(TablesCompared),
    Controllers(GeneratorComparison, [String; 2]),
    Folders(FoldersCompared),
}

impl Diff {
    /// Compares them. In folders, it goes past the files that cannot be compared.
    ///
    /// # Errors
    ///
    /// A file cannot be read, the two are of different kinds, or a limit was reached.
    pub fn run(self, context: &mut Context) -> Result<Compared> {
        let Diff { operands: [a, b], plant, supervised, engine } = self;
        if supervised
            || plant.is_none() && [&a, &b].iter().any(|path| context.has_whole_model(path))
        {
            if plant.is_some() {
                return Err(Error::in_argument("plant", "a closed loop has its plant already"));
            }
            let side = |path: PathBuf| {
                let sources =
                    Sources::new([vec![path.clone()], Vec::new(), Vec::new(), Vec::new()]);
                (words::shown(&path), System::Files(sources), Control::Supervised)
            };
            return Ok(Compared(Subject::Loops(LoopsCompared::new(
                context,
                [a, b].map(side),
                engine,
            )?)));
        }
        if a.is_dir() && b.is_dir() {
            return Ok(Compared(Subject::Folders(FoldersCompared::new(context, [a, b], plant)?)));
        }
        let files = [find(&a, Wanted::Model)?, find(&b, Wanted::Model)?];
        let subject =
            match [controller_file(context, &files[0])?, controller_file(context, &files[1])?] {
                [None, None] => of_models(context, &files, plant)?,
                [Some(a), Some(b)] if plant.is_none() => Subject::Controllers(
                    a.compare(&b, &context.budget)?,
                    files.map(|path| words::shown(&path)),
                ),
                [Some(_), Some(_)] => {
                    return Err(Error::in_argument(
                        "plant",
                        "it is for automata, and these are controller files",
                    ));
                }
                [first, _] => {
                    let cause = "it is a controller file, and the other is not";
                    return Err(Error::about(&files[usize::from(first.is_none())], cause));
                }
            };
        Ok(Compared(subject))
    }
}

/// Compares two automata or two tables.
fn of_models(
    context: &mut Context,
    files: &[PathBuf; 2],
    plant: Option<PathBuf>,
) -> Result<Subject> {
    let role = |at| plant.as_ref().map(|_| if at < 2 { Kind::Supervisor } else { Kind::Plant });
    let inputs = context.load(files.iter().chain(&plant), role)?;
    let [first, second] = &files.each_ref().map(|path| words::shown(path));
    let compare = |a, b, plant| {
        let compared =
            AutomataCompared::new(context, [(first, a), (second, b)], plant, &context.names);
        compared.map(|compared| Subject::Automata(compared.into()))
    };
    match (&inputs[0].value, &inputs[1].value) {
        (Value::ControlData(a), Value::ControlData(b)) => {
            return Ok(Subject::Tables(TablesCompared::new(
                [a, b],
                [first, second],
                &context.names,
            )));
        }
        (Value::Automaton(a), Value::Automaton(b)) => {
            warn_of_declarations(context, [(first, a), (second, b)]);
            // Automata that are the same but for state numbers need not be deterministic. For any
            // others, the error below names the file and the state with the choice.
            match (a == b || a.nondeterminism().is_some()).then(|| compare(a, b, None)) {
                Some(Err(error)) if error.kind() == ErrorKind::Unfit => {}
                Some(compared) => return compared,
                None => {}
            }
        }
        _ => {}
    }
    let operands = operands(&inputs)?;
    compare(operands[0], operands[1], operands.get(2).copied())
}

/// The verdict is on states and transitions, but these differences change a product or a synthesis.
fn warn_of_declarations(context: &Context, [a, b]: [(&str, &Automaton); 2]) {
    for ((side, has), (_, other)) in [(a, b), (b, a)] {
        let mut blocked = has.blocked_events();
        blocked.retain(|event| other.declared_alphabet().binary_search(event).is_err());
        if !blocked.is_empty() && other.declares_alphabet() {
            let blocked = words::events(&blocked, &context.names);
            context
                .warn(format_args!("only {side} declares, and so blocks, these events: {blocked}"));
        }
    }
    if a.1.forbidden_states() != b.1.forbidden_states() {
        context.warn("their lists of forbidden states differ, which the verdict leaves out");
    }
}

impl Compared {
    /// The strongest verdict that holds. For folders, it is the weakest of those on their files.
    pub fn verdict(&self) -> Verdict {
        match &self.0 {
            Subject::Automata(compared) => compared.comparison.verdict,
            Subject::Loops(compared) => compared.verdict(),
            Subject::Tables(compared) => compared.verdict(),
            Subject::Controllers(comparison, _) => comparison.verdict,
            Subject::Folders(compared) => compared.verdict(),
        }
    }
}

impl Report for Compared {
    fn tell(&self, summary: &mut Summary) {
        match &self.0 {
            Subject::Automata(compared) => compared.tell(summary),
            Subject::Loops(compared) => compared.tell(summary),
            Subject::Tables(compared) => compared.tell_as(summary, ""),
            Subject::Controllers(comparison, sides) => tell_controllers(summary, comparison, sides),
            Subject::Folders(compared) => compared.tell(summary),
        }
    }

    fn is_yes(&self) -> bool {
        self.verdict() != Verdict::Different
    }

    fn failures(&self) -> (&[Error], &'static str) {
        (
            if let Subject::Folders(compared) = &self.0 { &compared.failures } else { &[] },
            "compared",
        )
    }
}

fn tell_controllers(summary: &mut Summary, comparison: &GeneratorComparison, [a, b]: &[String; 2]) {
    tell_verdict(summary, "", comparison.verdict);
    let with_other = |side| if side == Side::First { [a, b] } else { [b, a] };
    if let Some((steps, side)) = &comparison.witness {
        let [has, lacks] = with_other(*side);
        summary.say(match &steps[..] {
            [] => "they start in different configurations".into(),
            _ => format!("witness: {}\n{has} allows it, and {lacks} does not", steps.join(", ")),
        });
        summary.set("witness", steps.clone());
        summary.set("side", ordinal(*side));
    }
    if let Some(side) = comparison.narrower {
        let [narrower, wider] = with_other(side);
        summary.say(format_args!("{wider} allows every run of {narrower}"));
        summary.set("narrower", ordinal(side));
    }
}
