//! Other programs: a real TCT, and Graphviz. No shell is involved, and no user's name reaches them
//! as an argument.

mod classic;
mod pitct;
mod process;

use crate::failure::{Failure, Result};
use process::Scratch;
use std::path::Path;
use std::process::Command;
use std::time::Duration;
use tctkit_automata::{Automaton, ControlData, EventNames};
use tctkit_formats::{Content, Format, write_automaton};

/// A real TCT.
#[derive(Clone, Copy)]
pub enum Tct<'a> {
    /// The executable of classic TCT.
    Classic(&'a Path),
    /// A Python that has PiTCT.
    Pitct(&'a Path),
}

impl Tct<'_> {
    pub fn name(self) -> &'static str {
        match self {
            Tct::Classic(_) => "classic TCT",
            Tct::Pitct(_) => "PiTCT",
        }
    }

    /// Its supervisor and that supervisor's control data.
    pub fn solve(
        self,
        plant: &Automaton,
        spec: &Automaton,
        limit: Duration,
    ) -> Result<(Automaton, ControlData)> {
        let scratch = Scratch::new(limit)?;
        let format = if matches!(self, Tct::Classic(_)) { Format::Des } else { Format::Pitct };
        for (name, automaton) in [("PLANT.DES", plant), ("SPEC.DES", spec)] {
            let mut bytes = Vec::new();
            let notes = write_automaton(automaton, format, name, &EventNames::new(), &mut bytes);
            let notes = notes.map_err(|error| Failure::writing(Path::new(name), error))?;
            notes.iter().for_each(|note| crate::console::warn(&note.text));
            scratch.write(name, &bytes)?;
        }
        match self {
            Tct::Classic(executable) => classic::run(executable, &scratch)?,
            Tct::Pitct(python) => pitct::run(python, &scratch)?,
        }
        let result = |name: &str| {
            let crashed = |how: &dyn std::fmt::Display| {
                Failure::new(format_args!("{} crashed or failed: its {name} {how}", self.name()))
            };
            let bytes = scratch.read(name).ok_or_else(|| crashed(&"is missing"))?;
            tctkit_formats::read(&bytes)
                .map(|document| document.content)
                .map_err(|error| crashed(&format_args!("cannot be read: {error}")))
        };
        match (result("SUP.DES")?, result("SUP.DAT")?) {
            (Content::Automaton(supervisor), Content::ControlData(data)) => Ok((supervisor, data)),
            _ => Err(Failure::new(format_args!(
                "{} failed: its results are not a DES and a DAT",
                self.name()
            ))),
        }
    }
}

/// The SVG that Graphviz makes of `dot`, if it is installed and does so in reasonable time.
pub fn graphviz(dot: &str) -> Option<String> {
    let scratch = Scratch::new(Duration::from_secs(60)).ok()?;
    scratch.write("picture.dot", dot.as_bytes()).ok()?;
    let ended =
        scratch.run(Command::new("dot").args(["-Tsvg", "-opicture.svg", "picture.dot"])).ok()??;
    String::from_utf8(scratch.read("picture.svg").filter(|_| ended.success())?).ok()
}

fn timed_out(name: &str, scratch: &Scratch) -> Failure {
    let seconds = scratch.limit.as_secs();
    Failure::new(format_args!("{name} timed out: it was stopped at the time limit of {seconds} s"))
        .help("raise --timeout")
}

fn out_of_memory(name: &str) -> Failure {
    Failure::new(format_args!("{name} ran out of memory"))
        .help("TCT takes 16 bytes for each pair of plant and specification states")
}
