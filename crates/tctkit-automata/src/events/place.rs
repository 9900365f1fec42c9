//! The labels under which events are written into a folder.

use super::{Basis, Clash, EventNames, Labeller, Operand, Relabelling};
use crate::Event;
use std::collections::{BTreeSet, HashSet};

/// The result of [`place`].
#[derive(Debug, Default)]
pub struct Placed {
    /// The folder's new map.
    pub map: EventNames,
    /// The operand's labels that change.
    pub change: Relabelling,
    /// The labels that change in the folder's other files. Their control was not stated, and now
    /// turns out to be of the other kind.
    pub settled: Relabelling,
    /// The names on whose control the map overruled the operand.
    pub overruled: Vec<String>,
    /// The plain numbers, of the operand or of the folder's files, that the new map has a name for.
    pub newly_named: Vec<Event>,
}

/// Gives the events of `operand` the labels that they have in a folder with this `map`.
///
/// A new name keeps a label that a file gave it, unless the map has that for another name. Any
/// other gets one that is neither in the map nor `in_use` in the folder's files. That is asked only
/// when there are new names, because it takes reading the folder.
pub fn place(
    operand: Operand,
    map: &EventNames,
    in_use: impl FnOnce() -> BTreeSet<Event>,
) -> Result<Placed, Clash> {
    let Operand { alphabet, names, yields, .. } = operand;
    let mut placed = Placed::default();
    let (mut named, mut numbers) = (Vec::new(), Vec::new());
    for &label in alphabet {
        match names.proper_name(label) {
            Some(name) => named.push((label, name, names.basis(label))),
            None => numbers.push(label),
        }
    }
    for &number in &numbers {
        let Some(name) = map.proper_name(number) else { continue };
        if names.label(name).is_some_and(|own| alphabet.contains(&own)) {
            return Err(Clash::Merged { operand: 0, number, name: name.into() });
        }
        placed.newly_named.push(number);
    }

    let mut unsettled = HashSet::new();
    for &(label, name, basis) in &named {
        let Some(known) = map.label(name).filter(|&known| map.proper_name(known).is_some()) else {
            continue;
        };
        if !basis.is_stated || known.is_controllable() == label.is_controllable() {
            continue;
        }
        match (map.basis(known).is_stated, yields) {
            (false, _) => _ = unsettled.insert(known),
            (true, true) => placed.overruled.push(name.into()),
            (true, false) => return Err(Clash::Parity { name: name.into(), label: known }),
        }
    }
    // An entry that spells its label stands for the number, which is not the name with that text.
    let is_kept = |label| map.proper_name(label).is_some() && !unsettled.contains(&label);
    let mut kept = EventNames::new();
    kept.borrow_from(map, is_kept);
    let mut labeller = Labeller::after(kept);

    let (new, known): (Vec<&(Event, &str, Basis)>, Vec<_>) =
        named.iter().partition(|(_, name, _)| labeller.label(name).is_none());
    for &&(_, name, basis) in known.iter().filter(|(.., basis)| basis.is_stated) {
        labeller.claim(
            name,
            map.label(name).expect("it is known"),
            Basis { has_number: true, ..basis },
        );
    }
    if !new.is_empty() {
        let in_use = in_use();
        for &&(label, name, basis) in &new {
            let is_claimed = basis.has_number
                && !unsettled.contains(&label)
                && labeller.claim(name, label, basis);
            if is_claimed && in_use.contains(&label) {
                placed.newly_named.push(label);
            }
        }
        labeller.reserve(in_use.into_iter().chain(numbers).chain(map.iter().map(|(l, _)| l)));
        for &&(label, name, basis) in &new {
            labeller.give(name, label, basis.is_stated)?;
        }
    }

    let now = |name: &str| labeller.label(name).expect("each name has its label");
    placed.change = named.iter().map(|&(label, name, _)| (label, now(name))).collect();
    let settled = map.iter().filter(|(label, _)| unsettled.contains(label));
    placed.settled = settled.map(|(label, name)| (label, now(name))).collect();
    for (label, name, basis) in labeller.into_names().entries() {
        let basis = Basis { has_number: true, ..basis };
        placed.map.insert_as(label, name, basis).expect("they come from one map");
    }
    placed.map.borrow_from(map, |label| map.proper_name(label).is_none());
    Ok(placed)
}
