//! One label for each event of some operands.

use super::{Basis, Clash, EventNames, Labeller, Relabelling};
use crate::{Automaton, Event, Kind};
use std::collections::{BTreeMap, HashMap, HashSet};

/// The events of one operand.
#[derive(Clone, Copy)]
pub struct Operand<'a> {
    /// Its labels.
    pub alphabet: &'a [Event],
    /// Their names. Other entries play no part.
    pub names: &'a EventNames,
    /// Whether others decide what is controllable, as plants do for a specification.
    pub yields: bool,
    /// Labels that it would rather have for its names, such as those of the result's folder.
    pub preferred: Option<&'a EventNames>,
}

impl<'a> Operand<'a> {
    /// One that does not yield, and prefers its own labels.
    pub fn new(alphabet: &'a [Event], names: &'a EventNames) -> Operand<'a> {
        Operand { alphabet, names, yields: false, preferred: None }
    }

    /// `automaton` in the `role` that a job gives it, or else in its own. All but a plant yield.
    pub fn of(automaton: &'a Automaton, names: &'a EventNames, role: Option<Kind>) -> Operand<'a> {
        let yields = role.or(automaton.kind()).is_some_and(|kind| kind != Kind::Plant);
        Operand { yields, ..Operand::new(automaton.declared_alphabet(), names) }
    }
}

/// The result of [`align`].
#[derive(Debug, Default)]
pub struct Aligned {
    /// The names of all.
    pub names: EventNames,
    /// For each operand, its labels that change.
    pub changes: Vec<Relabelling>,
    /// The operands that yielded, each with the events on whose control it was overruled.
    pub overruled: BTreeMap<usize, Vec<String>>,
}

/// One named event of one operand.
#[derive(Clone, Copy)]
struct Mention<'a> {
    operand: usize,
    label: Event,
    name: &'a str,
    /// The label that it asks for, and how firmly.
    wish: Event,
    basis: Basis,
    yields: bool,
}

/// Gives the events of `operands` one label each.
///
/// - Two names are never one event, and one name is never two.
/// - A plain number is the same event as that number elsewhere. If a file gives the number a name, it
///   is that event too. A label that was only chosen for a name makes way for a plain number.
/// - Control that is not stated follows an operand that states it. One that yields is overruled by
///   one that does not, and any other disagreement is an error.
///
/// Labels change only where they must, and the earlier operand keeps its own.
pub fn align(operands: &[Operand]) -> Result<Aligned, Clash> {
    let (mut mentions, mut numbers) = mentions(operands);
    name_numbers(operands, &mut mentions, &mut numbers)?;
    let mut aligned = Aligned::default();
    let deciders = decide_control(&mentions, &mut aligned)?;

    let mut labeller = Labeller::default();
    labeller.reserve(numbers.iter().map(|&(_, number)| number));
    let preferred = operands.iter().find_map(|operand| operand.preferred);
    labeller.reserve(preferred.into_iter().flat_map(EventNames::iter).map(|(label, _)| label));
    let fits =
        |one: &Mention| one.wish.is_controllable() == deciders[one.name].wish.is_controllable();
    for one in mentions.iter().filter(|one| one.basis.has_number && fits(one)) {
        let is_stated = deciders[one.name].basis.is_stated;
        labeller.claim(one.name, one.wish, Basis { has_number: true, is_stated });
    }
    // Those that state their control choose first, so that an idle specification shifts no plant's labels.
    for is_stated in [true, false] {
        for one in mentions.iter().filter(|one| one.basis.is_stated == is_stated && fits(one)) {
            labeller.give(one.name, one.wish, deciders[one.name].basis.is_stated)?;
        }
    }

    let mut changes = vec![Vec::new(); operands.len()];
    for one in &mentions {
        let label = labeller.label(one.name).expect("its decider fits, and has asked");
        changes[one.operand].push((one.label, label));
    }
    aligned.changes = changes.into_iter().map(Relabelling::from_iter).collect();
    aligned.names = labeller.into_names();
    Ok(aligned)
}

/// The named events of all operands, and their plain numbers.
fn mentions<'a>(operands: &[Operand<'a>]) -> (Vec<Mention<'a>>, Vec<(usize, Event)>) {
    let (mut mentions, mut numbers) = (Vec::new(), Vec::new());
    for (operand, own) in operands.iter().enumerate() {
        for &label in own.alphabet {
            let Some(name) = own.names.proper_name(label) else {
                numbers.push((operand, label));
                continue;
            };
            let basis = own.names.basis(label);
            let mut one = Mention { operand, label, name, wish: label, basis, yields: own.yields };
            if let Some(preferred) = own.preferred
                && let Some(wish) = preferred.label(name)
            {
                let is_stated = basis.is_stated || preferred.basis(wish).is_stated;
                if !basis.is_stated || wish.is_controllable() == label.is_controllable() {
                    one = Mention { wish, basis: Basis { has_number: true, is_stated }, ..one };
                }
            }
            mentions.push(one);
        }
    }
    (mentions, numbers)
}

/// Turns the plain numbers that are some name's event into mentions of that name.
fn name_numbers<'a>(
    operands: &[Operand<'a>],
    mentions: &mut Vec<Mention<'a>>,
    numbers: &mut Vec<(usize, Event)>,
) -> Result<(), Clash> {
    let mut called: HashMap<Event, Vec<Mention>> = HashMap::new();
    for one in mentions.iter().filter(|one| one.basis.has_number) {
        let known = called.entry(one.wish).or_default();
        if known.iter().all(|other| other.name != one.name) {
            known.push(*one);
        }
    }
    let mut present: HashSet<_> = mentions.iter().map(|one| (one.operand, one.name)).collect();
    // A file that calls a controllable event `2` has a name. Its specification spells that the same
    // way, but without the flag it looks like the number.
    let is_misfit = |one: &&Mention| {
        Event::spelled(one.name).is_some_and(|n| n.is_controllable() != one.wish.is_controllable())
    };
    let misfits: HashSet<&str> = mentions.iter().filter(is_misfit).map(|one| one.name).collect();

    for (operand, number) in std::mem::take(numbers) {
        let own = &operands[operand];
        let numeral = own.names.name(number).filter(|text| misfits.contains(text));
        let (name, basis) = match (numeral, called.get(&number).map_or(&[][..], Vec::as_slice)) {
            (Some(text), _) => (text, Basis { has_number: false, ..own.names.basis(number) }),
            (None, [only]) => (only.name, only.basis),
            (None, [first, second, ..]) => {
                let names = [first.name.into(), second.name.into()];
                return Err(Clash::Ambiguous { operand, number, names });
            }
            (None, []) => {
                numbers.push((operand, number));
                continue;
            }
        };
        if !present.insert((operand, name)) {
            return Err(Clash::Merged { operand, number, name: name.into() });
        }
        // It only repeats what the operand that named it says of control.
        let yields = own.yields || numeral.is_none();
        mentions.push(Mention { operand, label: number, name, wish: number, basis, yields });
    }
    Ok(())
}

/// For each name, the mention whose parity it gets.
fn decide_control<'a>(
    mentions: &[Mention<'a>],
    aligned: &mut Aligned,
) -> Result<HashMap<&'a str, Mention<'a>>, Clash> {
    let rank = |one: &Mention| (!one.basis.is_stated, one.yields);
    let mut ranked = mentions.to_vec();
    ranked.sort_by_key(rank);
    let mut deciders = HashMap::new();
    for one in ranked {
        let decider = *deciders.entry(one.name).or_insert(one);
        if !one.basis.is_stated || decider.wish.is_controllable() == one.wish.is_controllable() {
            continue;
        }
        if rank(&decider) == rank(&one) {
            let mut operands = [decider.operand, one.operand];
            operands.rotate_left(usize::from(one.wish.is_controllable()));
            return Err(Clash::Control { name: one.name.into(), operands });
        }
        aligned.overruled.entry(one.operand).or_default().push(one.name.into());
    }
    Ok(deciders)
}
