//! The comparison of two automata, or of two tables of control data.

use crate::context::Context;
use crate::error::Result;
use crate::report::{Report, Summary, labels, size_in_words};
use tctkit_automata::{Automaton, ControlData, Event, EventNames, StateId};
use tctkit_files::words;
use tctkit_folder::evidence;
use tctkit_synthesis::{Comparison, Coupling, Side, Verdict, compare};

/// The report on two automata.
#[non_exhaustive]
pub struct AutomataCompared {
    /// The verdict and its evidence.
    pub comparison: Comparison,
    sides: [String; 2],
    sizes: [String; 2],
    has_plant: bool,
    names: EventNames,
}

impl AutomataCompared {
    /// Compares two automata, each with what messages call it, whose events have these `names`. With a
    /// `plant`, control equivalence is tried too.
    ///
    /// # Errors
    ///
    /// They would have to be deterministic to be compared, or a limit was reached.
    pub fn new(
        context: &Context,
        [a, b]: [(&str, &Automaton); 2],
        plant: Option<&Automaton>,
        names: &EventNames,
    ) -> Result<AutomataCompared> {
        let comparison = compare(a.1, b.1, plant, &context.budget)?;
        if comparison.is_cut_short {
            context.warn(evidence::MAY_BE_ISOMORPHIC);
        }
        let sizes = [a.1, b.1].map(|one| match one.vocal_states().len() {
            0 => size_in_words(one),
            vocal => {
                let vocal = words::count(vocal, "vocal state");
                format!("{}, {vocal} (vocal outputs are not compared)", size_in_words(one))
            }
        });
        let (sides, has_plant) = ([a.0, b.0].map(String::from), plant.is_some());
        Ok(AutomataCompared { comparison, sides, sizes, has_plant, names: names.clone() })
    }

    /// How they differ, in words.
    pub fn explanation(&self) -> Option<String> {
        let (found, [a, b]) = (self.comparison.difference.as_ref()?, &self.sides);
        let setting = if self.has_plant { ", under the plant" } else { "" };
        Some(evidence::difference(found, [a, b], &self.names) + setting)
    }

    /// Tells the verdict after `title`, and then its evidence.
    pub(super) fn tell_as(&self, summary: &mut Summary, title: &str) {
        let Comparison { verdict, difference, coupling, .. } = &self.comparison;
        tell_verdict(summary, title, *verdict);
        self.explanation().into_iter().for_each(|text| summary.say(text));
        if let Some(found) = difference {
            summary.set("witness", labels(&found.witness));
            summary.set("side", ordinal(found.side));
            summary.set("marking", found.marking);
        }
        for (side, _) in self.sides.iter().zip(coupling).filter(|one| *one.1 == Coupling::Sync) {
            let reason = "it lacks plant events, and as a meet it would forbid them";
            summary.say(format_args!("{side} is taken as a sync: {reason}"));
            summary.set("sync", true);
        }
        for (side, size) in
            self.sides.iter().zip(&self.sizes).filter(|_| *verdict >= Verdict::Equivalent)
        {
            summary.say(format_args!("{side}: {size}"));
        }
    }
}

impl Report for AutomataCompared {
    fn tell(&self, summary: &mut Summary) {
        self.tell_as(summary, "");
    }

    fn is_yes(&self) -> bool {
        self.comparison.verdict != Verdict::Different
    }
}

/// The report on two tables of control data.
pub(super) struct TablesCompared {
    /// The first disablement that only one of them has.
    difference: Option<(StateId, Event)>,
    remark: Option<String>,
}

impl TablesCompared {
    pub fn new([a, b]: [&ControlData; 2], sides: [&str; 2], names: &EventNames) -> TablesCompared {
        let found = evidence::first_row_difference(a, b);
        let remark = match (found, a.state_count().zip(b.state_count())) {
            (Some(found), _) => Some(evidence::row_difference(found, sides, names)),
            (None, Some((first, second))) if first != second => Some(format!(
                "the rows are the same, but they are for supervisors of {first} and {second} states"
            )),
            _ => None,
        };
        TablesCompared { difference: found.map(|(state, event, _)| (state, event)), remark }
    }

    pub fn verdict(&self) -> Verdict {
        if self.difference.is_some() { Verdict::Different } else { Verdict::Identical }
    }

    pub fn tell_as(&self, summary: &mut Summary, title: &str) {
        tell_verdict(summary, title, self.verdict());
        self.remark.iter().for_each(|remark| summary.say(remark));
        if let Some((state, event)) = self.difference {
            summary.set("witness", labels(&[event]));
            summary.set("state", state.index());
        }
    }
}

pub(super) fn tell_verdict(summary: &mut Summary, title: &str, verdict: Verdict) {
    summary.say(format_args!("{title}{verdict}"));
    summary.set("verdict", verdict.to_string());
}

/// What JSON calls `side`.
pub(super) fn ordinal(side: Side) -> &'static str {
    if side == Side::First { "first" } else { "second" }
}
