//! What a person should know about the supervisor of a model.

use crate::context::Context;
use crate::error::Result;
use crate::report::{Report, Summary, labels};
use crate::systems::reasons;
use tctkit_automata::{Event, EventNames, Guard};
use tctkit_files::words;
use tctkit_folder::Finding;
use tctkit_formats::guards::GuardsFile;
use tctkit_models::Model;
use tctkit_synthesis::{
    Attempt, Blame, Count, Counterexample, Engine, NeverAllowed, Solution, blame,
};

/// The report of a synthesis.
#[non_exhaustive]
pub struct Synthesized {
    /// The numbers of the supervisor's states and transitions, if they were counted.
    pub counts: Option<[Count; 2]>,
    /// Whether not even the initial state is safe.
    pub is_empty: bool,
    /// The engine that found it.
    pub engine: Engine,
    pub(super) guards: Option<GuardsFile>,
    /// Why it is empty.
    finding: Finding,
    blame: Option<Blame>,
    names: EventNames,
}

impl Synthesized {
    /// Finds out why the supervisor is empty, or else warns of the events that it never allows.
    pub(super) fn of(
        context: &Context,
        model: &Model,
        found: &mut Solution,
        is_counted: bool,
    ) -> Result<Synthesized> {
        let mut report = Synthesized {
            counts: found.counts().filter(|_| is_counted).cloned(),
            is_empty: found.trouble().is_some(),
            engine: found.engine(),
            guards: None,
            finding: Finding::Nothing,
            blame: None,
            names: model.names().clone().hiding_labels(),
        };
        if let Some(trouble) = found.trouble() {
            report.blame = blame(model, &context.budget)?;
            let blamed = report.blame.as_ref().map(|blame| &blame.trouble);
            report.finding = Finding::Trouble(blamed.unwrap_or(trouble).clone());
        } else if let Some(never) = found.never_allowed(model, &context.budget)? {
            warn_of_never_allowed(context, model, never);
        }
        Ok(report)
    }

    /// Why the supervisor is empty and who is to blame, in words.
    pub fn why_empty(&self) -> Option<String> {
        let blame = self.blame.as_ref()?;
        let story = story(blame, &self.names).or_else(|| self.finding.explain(&self.names))?;
        Some(format!("{story}\n{}", who(blame)))
    }
}

impl Report for Synthesized {
    fn tell(&self, summary: &mut Summary) {
        if let Some([states, transitions]) = &self.counts {
            summary.size("supervisor", (states, transitions));
        } else {
            let verdict = if self.is_empty { "empty" } else { "not empty, and not counted" };
            summary.say(format_args!("supervisor: {verdict}"));
            summary.set("states", ());
            summary.set("transitions", ());
        }
        summary.set("empty", self.is_empty);
        summary.set("engine", self.engine.name());
        self.guards.iter().for_each(|guards| tell_guards(summary, guards));
        self.why_empty().into_iter().for_each(|text| summary.say(text));
        if let Some(witness) = self.finding.witness() {
            summary.set("witness", labels(&witness));
        }
        if let Some(blame) = &self.blame {
            summary.set("blamed", blame.names.clone());
            summary.set("blamed_is_least", blame.is_least);
        }
    }
}

/// Says how many guards there are, and how large.
pub(crate) fn tell_guards(summary: &mut Summary, file: &GuardsFile) {
    let (guards, nodes) = (file.guards.guards(), file.guards.nodes());
    let restricted = guards.iter().filter(|(_, guard)| *guard != Guard::Constant(true)).count();
    let events = words::count(guards.len(), "controllable event");
    let size = words::count(nodes.len(), "node");
    summary.say(format_args!("guards: {restricted} of {events} restricted, by {size}"));
    summary.set("guards", guards.len());
    summary.set("nodes", nodes.len());
}

fn warn_of_never_allowed(context: &Context, model: &Model, never: NeverAllowed) {
    let (NeverAllowed { held_back, undecided }, names) = (never, model.names());
    if !held_back.is_empty() {
        let events = held_back.iter().map(|one| reasons::spelled(&[one.event], names));
        let events = Vec::from_iter(events).join(", ");
        let mut text =
            format!("the supervisor never allows these events, which the plant could do: {events}");
        for one in &held_back {
            let Some((after, why)) = &one.reason else { continue };
            let place = reasons::place(after, names);
            text += &format!("\n  {place}, {}", reasons::why(one.event, why, names));
        }
        context.warn(text);
    }
    if !undecided.is_empty() {
        let events = words::some(undecided.iter().map(|&event| model.parts().event_name(event)));
        context.warn(format_args!(
            "these events never occur under the supervisor, and the search for whether the plant could do them was cut short: {events}"
        ));
    }
}

/// The trouble that no supervisor can avoid, in words. It is `None` if that needs no attempt to reach an aim.
fn story(Blame { trouble, attempts, by, .. }: &Blame, names: &EventNames) -> Option<String> {
    let witness = trouble.witness().filter(|_| !attempts.is_empty())?;
    let spelled = |events: &[Event]| words::string(events, names);
    let aim = |requirement: Option<&String>| {
        requirement
            .map_or("a marker state".into(), |name| format!("a state for the requirement {name}"))
    };
    let (mut lines, mut told) =
        (vec!["It is empty, because no supervisor can avoid this:".to_owned()], 0);
    for Attempt { events, requirement, .. } in attempts {
        let forced = &witness[told..events.start];
        lines
            .extend((!forced.is_empty()).then(|| format!("Nothing can stop {}.", spelled(forced))));
        let (aim, way) = (aim(requirement.as_ref()), spelled(&witness[events.clone()]));
        let from = if events.start == 0 { "From the start" } else { "From there" };
        lines
            .push(format!("{from}, every way to {aim} is unsafe. The shortest begins with {way}."));
        told = events.end;
    }
    let forced = &witness[told..];
    lines.extend(
        (!forced.is_empty()).then(|| format!("Then nothing can stop {}.", spelled(forced))),
    );
    lines.push(match trouble {
        Counterexample::Forbidden { .. } => {
            format!("That last event is refused by {}.", words::some(by))
        }
        Counterexample::Overflow { variable, .. } => {
            format!("That takes {variable} out of its range.")
        }
        Counterexample::ForbiddenState { .. } => {
            format!("That leads to a state which is forbidden by {}.", words::some(by))
        }
        Counterexample::Unreachable { requirement, .. } => {
            format!("After that, {} cannot be reached at all.", aim(Some(requirement)))
        }
        _ => format!("After that, {} cannot be reached at all.", aim(None)),
    });
    Some(format!("{}\nwitness: {}", lines.join("\n  "), spelled(&witness)))
}

/// Who is to blame, in words.
fn who(Blame { names, is_least, by, trouble, attempts, .. }: &Blame) -> String {
    let all = words::some(names);
    let who = match names.len() {
        0 => "The plants alone leave it empty.".into(),
        1 => format!("To blame: {all}, which alone leaves it empty."),
        _ if *is_least => {
            format!("To blame: {all}, which together leave it empty; none can be spared.")
        }
        _ => format!("To blame: {all}, which together leave it empty."),
    };
    let there = match trouble {
        _ if by.is_empty() => String::new(),
        Counterexample::Unreachable { .. } => String::new(),
        Counterexample::Blocking { .. } => format!(" Stuck there: {}.", words::some(by)),
        // The story has said so.
        _ if !attempts.is_empty() => String::new(),
        _ => format!(" It is refused by {}.", words::some(by)),
    };
    let doubt = if *is_least { "" } else { " The search was cut short, so fewer may do." };
    format!("{who}{there}{doubt}")
}
