//! The one function that logs a call.

use super::step::{Name, Step};
use crate::call::{Call, Change, Edit, Finding, Outcome, Projection};
use std::fmt::Display;
use tctkit_automata::{Automaton, Event, StateId};
use tctkit_files::Value;
use tctkit_files::words::label;
use tctkit_synthesis::{Isomorphism, Strength};

fn commas<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(",")
}

fn events(events: &[Event]) -> String {
    format!("[{}]", commas(events.iter().copied().map(label)))
}

fn pairs<T: Display>(pairs: &[(T, T)]) -> String {
    format!("[{}]", commas(pairs.iter().map(|(first, second)| format!("[{first},{second}]"))))
}

fn size(automaton: &Automaton) -> String {
    format!("{},{}", automaton.state_count(), automaton.transition_count())
}

/// The entry for an automaton that was taken from a file.
pub fn copied(name: &Name, automaton: &Automaton) -> String {
    format!("{name} = Create ({})", size(automaton))
}

/// The entry that spells out an automaton.
pub fn created(name: &Name, automaton: &Automaton) -> String {
    let vocal = commas(
        automaton.vocal_states().iter().map(|(state, output)| format!("[{state},{output}]")),
    );
    let transitions = commas(
        automaton
            .transitions()
            .map(|(source, event, target)| format!("[{source},{event},{target}]")),
    );
    let parts =
        [("mark", commas(automaton.marked_states())), ("voc", vocal), ("tran", transitions)];
    let parts = parts
        .iter()
        .filter(|(_, items)| !items.is_empty())
        .map(|(keyword, items)| format!(",[{keyword} {items}]"));
    format!("{name} = Create({name}{})  ({})", parts.collect::<String>(), size(automaton))
}

/// The entries for a step that gave `outcome`: one, or one for each local controller.
pub fn entries(step: &Step, outcome: &Outcome) -> Vec<String> {
    let automata: Vec<&Automaton> = outcome.values.iter().filter_map(Value::automaton).collect();
    match (&step.call, &step.operands[..]) {
        (Call::Create(_), _) => vec![created(&step.results[0], automata[0])],
        (Call::Localize | Call::LocalizeSome, [plant, supervisor, agents @ ..]) => {
            let entry = |((name, agent), controller)| {
                format!("{name} = Localize({plant},{supervisor},{agent})  ({})", size(controller))
            };
            step.results.iter().zip(agents).zip(automata).map(entry).collect()
        }
        _ => {
            let result = match &step.results[..] {
                [] => (outcome.finding.verdict() == Some(true)).to_string(),
                [only] => only.text.clone(),
                several => format!("({})", commas(several)),
            };
            let procedure = step.call.procedure().name();
            let arguments = arguments(step, &outcome.finding);
            vec![format!(
                "{result} = {procedure}({arguments}){}",
                tail(step, &automata, &outcome.finding)
            )]
        }
    }
}

fn arguments(step: &Step, finding: &Finding) -> String {
    let operands = commas(&step.operands);
    let projected = |projection: &Projection| match projection {
        Projection::Null(null) => format!("{operands},Null{}", events(null)),
        Projection::Image(image) => format!("{operands},Image{}", events(image)),
        Projection::ImageOfLast | Projection::Declared => operands.clone(),
    };
    match &step.call {
        Call::Create(_)
        | Call::Trim
        | Call::Sync
        | Call::Meet
        | Call::Supcon(_)
        | Call::Condat
        | Call::Localize
        | Call::LocalizeSome
        | Call::Minstate
        | Call::Recode
        | Call::Nonconflict
        | Call::Outconsis
        | Call::Hiconsis(_)
        | Call::Higen => operands,
        Call::Edit(edit) => format!("{operands}{}", changes(edit)),
        Call::Selfloop(list) | Call::Complement(list) | Call::Natobs(Projection::Image(list)) => {
            format!("{operands},{}", events(list))
        }
        Call::Mutex(list) => format!("{operands},{}", pairs(list)),
        Call::Relabel(list) => format!("{operands},{}", pairs(list)),
        Call::Supreduce => format!(
            "{operands}{}",
            step.control_data.as_ref().map_or(String::new(), |name| format!(",{}", name.text))
        ),
        Call::Allevents(list) => step.operands.first().map_or_else(|| events(list), Name::file),
        Call::Isomorph if is_identity(finding) => format!("{operands};identity"),
        Call::Isomorph => operands,
        Call::ControlEqu => match &step.operands[..] {
            [plant, locals @ .., supervisor] => {
                format!("{plant},[{}],{supervisor}", commas(locals))
            }
            _ => operands,
        },
        Call::Natobs(Projection::ImageOfLast) => {
            format!("{},{}", step.operands[0], step.operands[1].file())
        }
        Call::Project(projection)
        | Call::Supnorm(projection)
        | Call::Supscop(projection)
        | Call::Suprobs(projection)
        | Call::Supconrobs(projection)
        | Call::Observ(projection, _)
        | Call::ObservFailures(projection, _)
        | Call::Uncertmod(projection)
        | Call::Natobs(projection) => projected(projection),
        Call::Supqc(projection, strength) => {
            let kind = if *strength == Strength::Strong { "SQC" } else { "QC" };
            format!("{},{kind}[{}]", projected(projection), partition(finding))
        }
        Call::Vocalize(outputs) => {
            let source =
                |source: Option<StateId>| source.map_or("*".into(), |state| state.to_string());
            let triples = outputs
                .iter()
                .map(|one| format!("[{},{},{}]", source(one.source), one.event, one.output));
            format!("{operands},[{}]", commas(triples))
        }
        Call::Force { forcible, preemptible, timeout } => {
            format!(
                "{operands},Forcible {},Preemptible {},Timeout [{timeout}]",
                events(forcible),
                events(preemptible)
            )
        }
    }
}

/// What follows the arguments. A further line starts with `\n`.
fn tail(step: &Step, automata: &[&Automaton], finding: &Finding) -> String {
    let first = automata.first().map_or(String::new(), |automaton| size(automaton));
    match finding {
        Finding::Blocked(blocked) if blocked.is_empty() => {
            format!("  ({first})  Blocked_events = None")
        }
        Finding::Blocked(blocked) => format!("  ({first})  Blocked_events = {}", events(blocked)),
        Finding::LowerBound(bound) => format!("  ({first};slb={bound})"),
        Finding::Cells(_)
            if automata[0].nondeterminism().is_some()
                || automata[0].alphabet().contains(&Event::SILENT) =>
        {
            format!("  ({first})  Nondeterministic.")
        }
        Finding::Cells(_) => format!("  ({first})  Deterministic."),
        Finding::Image(_) if step.results.len() > 1 => {
            format!("  (({first});({}))", size(automata[1]))
        }
        Finding::NewOutputs(outputs) => {
            format!("   New event labels: [{}]  ({first})", commas(outputs))
        }
        Finding::Controllability(None) => "  Controllable.".into(),
        Finding::Controllability(Some(_)) => "  Uncontrollable.".into(),
        Finding::Observability(found) if !found.failures.is_empty() => {
            let procedure = step.call.procedure().name();
            format!(
                "\nFail{procedure}({}[{}])",
                commas(&step.operands[..2]),
                failures(&found.failures)
            )
        }
        _ if automata.is_empty() => String::new(),
        _ => format!("  ({first})"),
    }
}

/// `0,3;1,_`, where `_` is the mark.
pub(super) fn failures(failures: &[(StateId, Option<Event>)]) -> String {
    let failure = |(state, event): &(StateId, Option<Event>)| {
        format!("{state},{}", event.map_or("_".into(), label))
    };
    failures.iter().map(failure).collect::<Vec<_>>().join(";")
}

fn is_identity(finding: &Finding) -> bool {
    matches!(finding, Finding::Isomorphism(Isomorphism::Found(partners))
        if partners.iter().enumerate().all(|(state, partner)| state == partner.index()))
}

/// The cells with several states. As in TCT, the last state's cell has one more member, the size.
fn partition(finding: &Finding) -> String {
    /// A partition of more states would drown the log.
    const LISTED: usize = 1000;
    let cells = match finding {
        Finding::Cells(cells) if (1..=LISTED).contains(&cells.len()) => cells,
        _ => return "omitted".into(),
    };
    let mut members = vec![Vec::new(); cells.len()];
    for (state, cell) in cells.iter().chain(cells.last()).enumerate() {
        members[cell.index()].push(state);
    }
    members.sort();
    commas(members.iter().filter(|cell| cell.len() > 1).map(|cell| format!("[{}]", commas(cell))))
}

fn changes(edit: &Edit) -> String {
    let spelled = |&(change, adding): &(Change, bool)| {
        let sign = if adding { "+" } else { "-" };
        match change {
            Change::AllMarkers => ("mark", format!("{sign}[all]")),
            Change::Marker(state) => ("mark", format!("{sign}[{state}]")),
            Change::Transition(triple) => ("trans", format!("{sign}[{}]", commas(triple))),
            Change::Vocal(pair) => ("voc", format!("{sign}[{}]", commas(pair))),
            Change::State(state) => ("states", format!("{sign}[{state}]")),
            Change::Unify(pair) => ("unif", format!("[{}]", commas(pair))),
        }
    };
    let changes: Vec<_> = edit.changes.iter().map(spelled).collect();
    let parts = changes
        .chunk_by(|a, b| a.0 == b.0)
        .map(|part| format!(",[{} {}]", part[0].0, commas(part.iter().map(|change| &change.1))));
    parts.chain(edit.reachable_only.then(|| ",rch".into())).collect()
}
