//! The models of several files as one.
//!
//! A file of requirements often imports the file of its plants, so two models can hold the same
//! automata, variables and invariants. Each of those is taken once.

use crate::Model;
use crate::component::{Component, Edge, Part, Place};
use crate::draft::{Definition, Draft, Goal, Invariant};
use crate::expr::Expr;
use indexmap::{IndexMap, IndexSet};
use std::collections::HashMap;
use std::sync::Arc;
use tctkit_automata::EventNames;
use tctkit_automata::events::Relabelling;

/// One of the models that are merged.
pub struct Share {
    /// The model.
    pub model: Model,
    /// From its labels to those of the merged model.
    pub change: Relabelling,
    /// Whether it can repeat what an earlier one has. A file with one plain automaton stands for itself.
    pub may_repeat: bool,
}

/// Two models mean different things by one name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// The position of the later model.
    pub share: usize,
    /// The name of the automaton or the variable.
    pub name: String,
}

/// The merged parts of `shares`, whose events have these `names`.
///
/// # Errors
///
/// Two of them give one name to different things.
pub fn merge(mut shares: Vec<Share>, names: EventNames) -> Result<Draft, Conflict> {
    for Share { model, change, .. } in &mut shares {
        for component in &mut model.parts.components {
            if change.touches(component.automaton.declared_alphabet()) {
                component.automaton = Arc::new(change.automaton(&component.automaton).into_owned());
            }
        }
    }
    let mut merged = Draft { names, ..Draft::default() };
    let slots = number_slots(&shares, &mut merged)?;
    for (at, (share, slots)) in shares.iter().zip(&slots).enumerate() {
        let own = &share.model.parts;
        let exprs = merged.exprs.absorb(&own.exprs, slots);
        let first_file = merged.files.len() as u32;
        merged.files.extend(own.files.iter().cloned());
        let mapping = Mapping { slots, exprs, change: &share.change, first_file };
        mapping.add(own, &mut merged).map_err(|name| Conflict { share: at, name })?;
    }
    for (name, invariant) in std::mem::take(&mut merged.unused_invariants) {
        let event = merged.names.label(&name);
        merged.invariants.extend(event.map(|_| Invariant { event, ..invariant }));
    }
    let mut met = IndexSet::new();
    merged.invariants.retain(|one| met.insert((one.role.name(), one.event, one.holds)));
    for conditions in [&mut merged.initial, &mut merged.marked] {
        *conditions = Vec::from_iter(IndexSet::<Expr>::from_iter(conditions.drain(..)));
    }
    merged.channels.sort_unstable();
    merged.channels.dedup();
    Ok(merged)
}

/// For each share, the merged slot of each of its own. It also gives `merged` its variables.
fn number_slots(shares: &[Share], merged: &mut Draft) -> Result<Vec<Vec<usize>>, Conflict> {
    let mut known: HashMap<&str, (usize, &Component)> = HashMap::new();
    let (mut all, mut count) = (Vec::new(), 0);
    for share in shares {
        let (first, mut slots) = (count, Vec::new());
        for component in share.model.components() {
            let (slot, earlier) = *known.entry(&component.name).or_insert((count, component));
            let is_repeat = share.may_repeat && slot < first && has_same_graph(component, earlier);
            slots.push(if is_repeat { slot } else { count });
            count += usize::from(!is_repeat);
        }
        all.push(slots);
    }
    let mut variables = IndexMap::new();
    for (at, (share, slots)) in shares.iter().zip(&mut all).enumerate() {
        for variable in share.model.variables() {
            let entry = variables.entry(variable.name());
            slots.push(count + entry.index());
            if *entry.or_insert(variable) != variable {
                return Err(Conflict { share: at, name: variable.name.clone() });
            }
        }
    }
    merged.variables = variables.into_values().cloned().collect();
    Ok(all)
}

pub(crate) fn has_same_graph(first: &Component, second: &Component) -> bool {
    let [first, second] = [first, second].map(Component::automaton);
    first == second
        && first.declared_alphabet() == second.declared_alphabet()
        && first.forbidden_states() == second.forbidden_states()
        && first.state_names() == second.state_names()
}

/// From the slots, the expressions, the labels and the files of one model to the merged ones.
pub(crate) struct Mapping<'a> {
    pub slots: &'a [usize],
    pub exprs: Vec<Expr>,
    pub change: &'a Relabelling,
    pub first_file: u32,
}

impl Mapping<'_> {
    /// Adds `own` to `merged`. The error is the name of what `merged` has in another form.
    fn add(&self, own: &Draft, merged: &mut Draft) -> Result<(), String> {
        // Thousands of plain files must not each look through all the earlier ones.
        let earlier = if own.variables.is_empty() { &[][..] } else { &merged.components };
        let assigned = IndexSet::<usize>::from_iter(earlier.iter().flat_map(Component::assigned));
        for (at, (component, &slot)) in own.components.iter().zip(self.slots).enumerate() {
            let (mapped, header) = (self.component(component), own.headers.get(at));
            match merged.components.get(slot) {
                Some(earlier) if has_same_edges(earlier, &mapped) => {}
                Some(_) => return Err(mapped.name),
                None => {
                    let mut written = component.assigned();
                    if let Some(twice) = written.find(|&one| assigned.contains(&self.slots[one])) {
                        return Err(own.slot_name(twice).into());
                    }
                    merged.components.push(mapped);
                    merged
                        .headers
                        .push(header.map_or(Place::default(), |&place| self.place(place)));
                }
            }
        }
        for (slot, events) in &own.inputs {
            let events = events.iter().map(|&event| self.change.of(event));
            let input = (self.slots[*slot], events.collect());
            merged.inputs.extend((!merged.inputs.contains(&input)).then_some(input));
        }
        merged.channels.extend(own.channels.iter().map(|&event| self.change.of(event)));
        merged
            .carried
            .extend(own.carried.iter().map(|(event, kind)| (self.change.of(*event), kind.clone())));
        merged.kindless.extend(own.kindless.iter().cloned());
        merged.animation = merged.animation.take().or_else(|| own.animation.clone());
        merged.initial.extend(own.initial.iter().map(|&one| self.expr(one)));
        merged.marked.extend(own.marked.iter().map(|&one| self.expr(one)));
        merged.invariants.extend(own.invariants.iter().map(|one| self.invariant(one)));
        for goal in &own.goals {
            let holds = self.expr(goal.holds);
            if merged.goals.iter().all(|earlier| earlier.holds != holds) {
                merged.goals.push(Goal { holds, ..goal.clone() });
            }
        }
        let definition =
            |one: &Definition| Definition { value: self.expr(one.value), ..one.clone() };
        merged.definitions.extend(own.definitions.iter().map(definition));
        let unused = own.unused_invariants.iter();
        merged
            .unused_invariants
            .extend(unused.map(|(event, one)| (event.clone(), self.invariant(one))));
        merged.undefined_states.extend(
            own.undefined_states.iter().map(|(states, cause)| (self.expr(*states), cause.clone())),
        );
        let open = own.open_updates.iter();
        merged.open_updates.extend(open.map(|(place, names)| (self.place(*place), names.clone())));
        Ok(())
    }

    pub fn expr(&self, own: Expr) -> Expr {
        self.exprs[own.index()]
    }

    fn place(&self, own: Place) -> Place {
        Place { file: self.first_file + own.file, ..own }
    }

    fn invariant(&self, own: &Invariant) -> Invariant {
        let event = own.event.map(|event| self.change.of(event));
        Invariant { event, holds: self.expr(own.holds), ..own.clone() }
    }

    pub fn component(&self, own: &Component) -> Component {
        Component {
            edges: own
                .edges
                .as_ref()
                .map(|edges| edges.iter().map(|edge| self.edge(edge)).collect()),
            initial: own.initial.map(|condition| self.expr(condition)),
            marked: self.expr(own.marked),
            ..own.clone()
        }
    }

    fn edge(&self, own: &Edge) -> Edge {
        let update =
            |&(slot, value): &(u32, Expr)| (self.slots[slot as usize] as u32, self.expr(value));
        Edge {
            event: self.change.of(own.event),
            part: match own.part {
                Part::Send(value) => Part::Send(value.map(|value| self.expr(value))),
                part => part,
            },
            guard: self.expr(own.guard),
            updates: own.updates.iter().map(update).collect(),
            place: self.place(own.place),
            ..*own
        }
    }
}

/// Whether two components with one graph also agree in all that is written on it.
pub(crate) fn has_same_edges(first: &Component, second: &Component) -> bool {
    let unplaced = |mut edge: Edge| {
        edge.updates.sort_unstable();
        Edge { place: Place::default(), ..edge }
    };
    (first.initial, first.marked) == (second.initial, second.marked)
        && first.edges().map(unplaced).eq(second.edges().map(unplaced))
}
