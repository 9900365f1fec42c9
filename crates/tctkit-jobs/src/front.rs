//! What a job needs from whoever asked for it.

use std::path::PathBuf;
use tctkit_automata::Event;

/// The program, the Python package, or any other caller of the jobs.
pub trait Front: Send + Sync {
    /// Tells the user of something that did not stop the job.
    fn warn(&self, text: &str);

    /// What the user can type to follow `advice`. Without words for it, the advice is left out.
    fn advise(&self, _advice: &Advice) -> Option<String> {
        None
    }

    /// Is called before files are written, of which one may be standard output.
    fn before_writing(&self) {}
}

/// A front that drops the warnings.
pub struct Silent;

impl Front for Silent {
    fn warn(&self, _: &str) {}
}

/// A next step for the user. Only the [`Front`] knows how that step is asked for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Advice {
    /// Allow more states.
    MoreStates,
    /// Allow more states, or number them breadth-first, which does not walk the whole meet.
    OtherNumbering,
    /// Allow more nodes.
    MoreNodes,
    /// Allow more nodes, or choose another engine.
    OtherEngine,
    /// Allow larger pictures, or make the automaton smaller.
    LargerPictures,
    /// Give TCT more time.
    MoreTimeForTct,
    /// Name a Python that has PiTCT.
    OtherPython,
    /// Ask for the guards of a supervisor that cannot be listed.
    Guards,
    /// Ask for the guards, since the modular supervisors cannot be had.
    GuardsForModular,
    /// Ask for the guards, which keep all the initial states.
    GuardsForStarts,
    /// Ask for the monolithic supervisor, to learn why it is empty.
    Monolithic,
    /// Ask whether a model is controllable, and whether its plants can do harm.
    Ask,
    /// Take the model without a supervisor.
    AsIs,
    /// Write a dialect of TCT's that holds larger automata.
    LargerDialect,
    /// Name the format to write.
    NameFormat,
    /// Pick one automaton of the file.
    PickAutomaton,
    /// Say which files are plants and which are specifications.
    GiveRoles,
    /// Name the null events or the image events.
    GiveProjection,
    /// Name all the agents.
    AllAgents,
    /// Add loops on these events to the specification in this file.
    Selfloop(PathBuf, Vec<Event>),
    /// Ask for one controller in place of the generator.
    OneController,
    /// Write the generator into a file. With `true`, one controller can be had too.
    WriteGenerator(bool),
    /// Make the problem smaller, so that its fragment can be written.
    SmallerProblem,
    /// Export the plant as components.
    Components,
    /// Look for the fragment of the problem in this file.
    Approximate(PathBuf),
    /// Import TCT's supervisor from this folder.
    Import(PathBuf),
    /// Compare the supervisor of the model in this file with TCT's in this folder.
    Compare(PathBuf, PathBuf),
}
