//! Two closed loops as one model that runs them side by side.
//!
//! # What it computes
//!
//! The paired model takes an event when both sides can. Its two conditions hold where the sides part: where
//! only one of them can do some event, and where only one is in a marker state.
//!
//! # Why it is correct
//!
//! Each run of one side is a run of the paired model until the sides part. So if no such state can be
//! reached, they have the same closed and marked languages. The converse needs a side to be deterministic,
//! since otherwise it may do the same string by another run.
//!
//! Two versions of one model have much in common. A slot is *shared*, and held only once, if it starts
//! alike and changes alike on both sides, and all that it depends on is shared too. Then each side can
//! make the other's choices there. Conditions on shared slots that are written alike cancel, so only what
//! was changed has to be searched.

use crate::Model;
use crate::component::{Component, Edge, Part};
use crate::conditions::{Conditions, TooManyWays};
use crate::draft::{Definition, Draft, Invariant};
use crate::expr::{Expr, Exprs, Op};
use crate::merge::{Mapping, Share, has_same_edges, has_same_graph, merge};
use crate::predicate::Predicate;
use crate::variable::Domain;
use std::collections::{BTreeSet, HashMap};
use tctkit_automata::events::Relabelling;
use tctkit_automata::{Automaton, Event, Kind};

/// The result of [`pairing`].
pub struct Pairing {
    /// Both sides in step.
    pub model: Model,
    /// Where only one side is in a marker state.
    pub marks_differ: Predicate,
    /// For each event that can make a difference, where only one side can do it.
    pub events_differ: Vec<(Event, Expr)>,
}

/// The pairing of two models of plants alone, which have the same labels for the same events.
///
/// # Errors
///
/// A condition would be too large.
pub fn pairing(sides: [&Model; 2]) -> Result<Pairing, TooManyWays> {
    let events = Vec::from_iter(BTreeSet::from_iter(sides.iter().flat_map(|side| side.events())));
    let (mut first, mut second) = (prepared(sides[0], &events)?, prepared(sides[1], &events)?);
    // Merging takes what has one name once. So the slots of the first side are called by their numbers,
    // and those of the second by the numbers of their twins.
    for (slot, twin) in twins(&first, &second).into_iter().enumerate() {
        rename(&mut second.parts, slot, twin.map_or(format!("{slot}'"), |twin| twin.to_string()));
    }
    for slot in 0..first.parts.slot_count() {
        rename(&mut first.parts, slot, slot.to_string());
    }
    let share = |model| Share { model, change: Relabelling::default(), may_repeat: true };
    let mut parts = merge(vec![share(first), share(second)], sides[0].names().clone())
        .expect("what is shared is the same on both sides");

    let conditions = Vec::from_iter(parts.definitions.drain(..).map(|one| one.value));
    let (of_first, of_second) = conditions.split_at(conditions.len() / 2);
    let differ = |(&a, &b)| if a == b { Expr::FALSE } else { parts.exprs.binary(Op::Ne, a, b) };
    let mut differences = Vec::from_iter(of_first.iter().zip(of_second).map(differ));
    let root = differences.pop().expect("the marking comes last");
    let mut events_differ = Vec::from_iter(events.into_iter().zip(differences));
    events_differ.retain(|&(_, difference)| difference != Expr::FALSE);
    let marks_differ = Predicate { exprs: parts.exprs.clone(), root };
    Ok(Pairing { model: Model::of_draft(parts, true), marks_differ, events_differ })
}

/// `side` with components in place of its channels and inputs, so that two copies cannot mix their senders
/// and receivers. Its definitions say where each of `events` can occur, and last where it is marked.
fn prepared(side: &Model, events: &[Event]) -> Result<Model, TooManyWays> {
    let (mut conditions, rules) = (Conditions::new(side), side.rules());
    let (mut values, mut absent) = (Vec::new(), Vec::new());
    for &event in events {
        values.push(rules.of(event).map_or(Ok(Expr::FALSE), |rule| conditions.can_occur(rule))?);
        if rules.of(event).is_none() {
            absent.push(Invariant::new(String::new(), Kind::Plant, Some(event), Expr::FALSE));
        }
    }
    values.push(conditions.marking());

    // The edges of each new component, under the name of its input or its channel.
    let mut added: indexmap::IndexMap<String, (Vec<Event>, Vec<Edge>)> = Default::default();
    for rule in &rules.all {
        for party in rule.parties.iter().filter(|party| party.owner.is_none()) {
            let name = match party.members[..] {
                [slot] if side.parts.variable(slot).is_some() => side.parts.slot_name(slot).into(),
                _ => rule.event.to_string(),
            };
            let (alphabet, edges) = added.entry(format!("changes by {name}")).or_default();
            alphabet.push(rule.event);
            edges.extend(party.actions.iter().map(|action| Edge {
                guard: action.guard,
                updates: action.updates.clone(),
                ..Edge::plain(0, rule.event, 0)
            }));
        }
    }
    let count = side.components().len();
    let one_state = Automaton::from_triples(1, [0], []).expect("it has that state");
    let one_state = Component::new("", Kind::Plant, one_state);
    let emptied = side.changed(|parts| {
        parts.exprs = conditions.exprs;
        let definition = |value| Definition {
            name: String::new(),
            domain: Domain::Bool,
            value,
            declared: Domain::Bool,
            is_constant: false,
        };
        parts.definitions = values.into_iter().map(definition).collect();
        parts.invariants.extend(absent);
        (parts.channels, parts.inputs, parts.unused_invariants) = Default::default();
        for component in &mut parts.components {
            let is_synced = |edge: &Edge| matches!(edge.part, Part::Sync | Part::Idle);
            if !component.edges().all(|edge| is_synced(&edge)) {
                let alphabet = component.automaton.declared_alphabet().to_vec();
                *component =
                    component.redrawn(alphabet, component.edges().filter(is_synced).collect());
            }
        }
    });
    let room = emptied.with_components(vec![one_state.clone(); added.len()], side.names().clone());
    let moved = added.len() as u32;
    Ok(room.changed(|parts| {
        for (component, (name, (alphabet, mut edges))) in
            parts.components[count..].iter_mut().zip(added)
        {
            let slots =
                edges.iter_mut().flat_map(|edge| &mut edge.updates).map(|update| &mut update.0);
            slots.filter(|slot| **slot >= count as u32).for_each(|slot| *slot += moved);
            *component = Component { name, ..one_state.redrawn(alphabet, edges) };
        }
    }))
}

fn rename(parts: &mut Draft, slot: usize, name: String) {
    match slot.checked_sub(parts.components.len()) {
        Some(at) => parts.variables[at].name = name,
        None => parts.components[slot].name = name,
    }
}

/// For each slot of `second`, the slot of `first` that it shares, if there is one.
fn twins(first: &Model, second: &Model) -> Vec<Option<usize>> {
    let (ours, theirs) = (&first.parts, &second.parts);
    let count = ours.slot_count();
    // Each slot of the second side gets the number of its namesake, or else a number of its own.
    let mut by_name: HashMap<&str, usize> = (0..count).map(|at| (ours.slot_name(at), at)).collect();
    let namesake = |slot| {
        let found = by_name.remove(theirs.slot_name(slot));
        found.filter(|&at| ours.variable(at) == theirs.variable(slot)).unwrap_or(count + slot)
    };
    let slots = Vec::from_iter((0..theirs.slot_count()).map(namesake));
    let mut exprs = ours.exprs.clone();
    let mapped = exprs.absorb(&theirs.exprs, &slots);
    let mapping =
        Mapping { slots: &slots, exprs: mapped, change: &Relabelling::default(), first_file: 0 };

    let mut is_shared = vec![false; count + slots.len()];
    slots.iter().filter(|&&slot| slot < count).for_each(|&slot| is_shared[slot] = true);
    let their_components =
        Vec::from_iter(theirs.components.iter().map(|one| mapping.component(one)));
    for (own, &slot) in their_components.iter().zip(&slots).filter(|(_, slot)| **slot < count) {
        let namesake = &ours.components[slot];
        is_shared[slot] = has_same_graph(namesake, own) && has_same_edges(namesake, own);
    }
    let starts = [
        BTreeSet::from_iter(first.initial_conditions()),
        second.initial_conditions().into_iter().map(|one| mapping.expr(one)).collect(),
    ];
    for slot in exprs.slots(&starts[0] ^ &starts[1]) {
        is_shared[slot] = false;
    }
    let components =
        (0..).zip(&ours.components).chain(slots.iter().copied().zip(&their_components));
    spread(&mut is_shared, &dependents(&exprs, components, &starts[0] | &starts[1]));
    slots.into_iter().map(|slot| is_shared[slot].then_some(slot)).collect()
}

/// Pairs of two lists of slots. The second can be shared only if all of the first are.
fn dependents<'a>(
    exprs: &Exprs,
    components: impl Iterator<Item = (usize, &'a Component)>,
    starts: BTreeSet<Expr>,
) -> Vec<[Vec<usize>; 2]> {
    let mut all = Vec::new();
    for (slot, component) in components {
        let changed = Vec::from_iter(component.assigned().chain([slot]));
        all.push([[exprs.slots(component.expressions()), changed.clone()].concat(), changed]);
    }
    all.extend(starts.into_iter().map(|one| [exprs.slots([one]), exprs.slots([one])]));
    all
}

/// Clears `is_shared` for all slots that depend on one that is not shared, however indirectly.
fn spread(is_shared: &mut [bool], dependents: &[[Vec<usize>; 2]]) {
    let mut readers = vec![Vec::new(); is_shared.len()];
    for [read, changed] in dependents {
        read.iter().for_each(|&slot| readers[slot].push(changed));
    }
    let mut work = Vec::from_iter((0..is_shared.len()).filter(|&slot| !is_shared[slot]));
    while let Some(slot) = work.pop() {
        let changed = readers[slot].iter().copied().flatten();
        work.extend(changed.filter(|&&other| std::mem::take(&mut is_shared[other])));
    }
}
