//! Models with more components, or with fewer.

use crate::Model;
use crate::component::{Component, Edge, Part};
use crate::expr::Expr;
use crate::variable::{Domain, Variable};
use indexmap::IndexMap;
use std::collections::BTreeSet;
use tctkit_automata::{Automaton, Event, EventNames, Kind};

/// A specification, the invariants that were written as one, or a reachability requirement.
#[derive(Clone, Debug, Default)]
#[allow(missing_docs)]
pub struct Requirement {
    pub name: String,
    pub component: Option<usize>,
    pub invariants: Vec<usize>,
    pub goal: Option<usize>,
}

fn blank(component: &Component) -> Component {
    Component::new(
        &component.name,
        component.role,
        Automaton::from_triples(1, [0], []).expect("it has that state"),
    )
}

impl Component {
    pub(crate) fn expressions(&self) -> impl Iterator<Item = Expr> + '_ {
        let of_edge = |edge: &Edge| {
            let sent = if let Part::Send(sent) = edge.part { sent } else { None };
            Vec::from_iter(
                edge.updates.iter().map(|&(_, value)| value).chain([edge.guard]).chain(sent),
            )
        };
        self.edges
            .iter()
            .flat_map(|edges| edges.iter())
            .flat_map(of_edge)
            .chain(self.initial)
            .chain([self.marked])
    }

    pub(crate) fn assigned(&self) -> impl Iterator<Item = usize> + '_ {
        self.edges
            .iter()
            .flat_map(|edges| edges.iter())
            .flat_map(|edge| &edge.updates)
            .map(|&(slot, _)| slot as usize)
    }
}

#[doc(hidden)]
impl Model {
    /// With `more` plain components after its own, and these `names` for all.
    pub fn with_components(&self, more: Vec<Component>, names: EventNames) -> Model {
        self.changed(|parts| {
            let (first, count) = (parts.components.len() as u32, more.len() as u32);
            parts.exprs.shift(first, count);
            parts.inputs.iter_mut().for_each(|(slot, _)| *slot += more.len());
            for edges in parts.components.iter_mut().filter_map(|one| one.edges.as_mut()) {
                let updates =
                    std::sync::Arc::make_mut(edges).iter_mut().flat_map(|edge| &mut edge.updates);
                updates.for_each(|(slot, _)| *slot += count);
            }
            parts.components.extend(more);
            parts.names = names;
        })
    }

    /// Its specifications, and then its other requirements.
    pub fn requirements(&self) -> Vec<Requirement> {
        let specs = self.components().iter().enumerate().filter(|(_, one)| !one.is_plant());
        let mut all = Vec::from_iter(specs.map(|(slot, one)| Requirement {
            name: one.name.clone(),
            component: Some(slot),
            ..Requirement::default()
        }));
        let mut written: IndexMap<&str, Vec<usize>> = IndexMap::new();
        for (at, invariant) in
            self.parts.invariants.iter().enumerate().filter(|(_, one)| one.role != Kind::Plant)
        {
            written.entry(&invariant.name).or_default().push(at);
        }
        all.extend(written.into_iter().map(|(name, invariants)| Requirement {
            name: name.into(),
            invariants,
            ..Requirement::default()
        }));
        all.extend(self.parts.goals.iter().enumerate().map(|(at, goal)| Requirement {
            name: goal.name.clone(),
            goal: Some(at),
            ..Requirement::default()
        }));
        all
    }

    /// A name for `requirement` that does not change when its lines move. One that was written without a
    /// name is called after its events, or else after what it reads.
    pub fn short_name(&self, requirement: &Requirement) -> String {
        const MOST: usize = 3;
        let own = || requirement.invariants.iter().map(|&at| &self.parts.invariants[at]);
        if requirement.component.is_some() || !requirement.name.contains(' ') {
            return requirement.name.clone();
        }
        let events = own().filter_map(|one| one.event).map(|event| self.parts.event_name(event));
        let mut names = Vec::from_iter(events.take(MOST));
        if names.is_empty() {
            let slots = self.parts.exprs.slots(own().map(|one| one.holds));
            names
                .extend(slots.into_iter().take(MOST).map(|slot| self.parts.slot_name(slot).into()));
        }
        if names.is_empty() { "invariant".into() } else { names.join("_") }
    }

    /// Without any requirement or supervisor. Those that the plants read only listen.
    pub fn plants_alone(&self) -> Model {
        self.without(&Vec::from_iter(&self.requirements()))
    }

    /// Without the `dropped` requirements. The slots stay, and an automaton that others read still listens.
    pub fn without(&self, dropped: &[&Requirement]) -> Model {
        self.changed(|parts| {
            dropped
                .iter()
                .flat_map(|one| &one.invariants)
                .for_each(|&at| parts.invariants[at].holds = Expr::TRUE);
            for at in dropped.iter().filter_map(|one| one.goal) {
                parts.goals[at].holds = Expr::TRUE;
            }
            for slot in dropped.iter().filter_map(|one| one.component) {
                let own = parts.components[slot].clone();
                let others = parts
                    .components
                    .iter()
                    .enumerate()
                    .filter(|&(other, _)| other != slot)
                    .flat_map(|(_, one)| one.expressions());
                let whole = parts
                    .invariants
                    .iter()
                    .map(|one| one.holds)
                    .chain(parts.goals.iter().map(|goal| goal.holds))
                    .chain(parts.marked.iter().copied());
                let starts = parts
                    .initial
                    .iter()
                    .copied()
                    .filter(|&one| parts.exprs.slots([one]).contains(&slot));
                let read = parts.exprs.slots(others.chain(whole).chain(starts));
                if !own.assigned().chain([slot]).any(|one| read.binary_search(&one).is_ok()) {
                    parts.components[slot] = blank(&own);
                    continue;
                }
                let (size, alphabet) =
                    (own.automaton.state_count() as u64, own.automaton.declared_alphabet());
                let mut edges = Vec::from_iter(own.edges());
                for (state, &event) in (0..size as u32)
                    .flat_map(|state| alphabet.iter().map(move |event| (state, event)))
                {
                    let able = parts.exprs.or(own
                        .edges()
                        .filter(|edge| (edge.source, edge.event) == (state, event))
                        .map(|edge| edge.guard));
                    edges.push(Edge {
                        guard: parts.exprs.not(able),
                        part: Part::Idle,
                        ..Edge::plain(state, event, state)
                    });
                }
                let states = Automaton::from_triples(size, 0..size, [])
                    .expect("it has those states")
                    .declaring(alphabet.iter().copied());
                parts.components[slot] = Component::with_edges(&own.name, own.role, &states, edges)
                    .with_conditions(own.initial, Expr::TRUE);
            }
            parts.goals.retain(|goal| goal.holds != Expr::TRUE);
        })
    }

    /// The least part of it that has these `slots` and `events` and runs by itself. Of the other
    /// requirements it has only the automata that it reads. The slots stay, and those outside have one value.
    pub fn around(
        &self,
        slots: impl IntoIterator<Item = usize>,
        events: impl IntoIterator<Item = Event>,
    ) -> Model {
        let (rules, parts) = (self.rules(), &self.parts);
        let (mut slots, mut events) = (BTreeSet::from_iter(slots), BTreeSet::from_iter(events));
        let of_plant = parts
            .invariants
            .iter()
            .filter(|one| one.role == Kind::Plant && one.event.is_none())
            .map(|one| one.holds);
        let conditions = of_plant
            .chain(parts.initial.iter().chain(&parts.marked).copied())
            .flat_map(|one| parts.exprs.conjuncts(one));
        let mut ties = Vec::from_iter(conditions.map(|one| parts.exprs.slots([one])));
        for (slot, component) in self.components().iter().enumerate() {
            ties.push(component.assigned().chain([slot]).collect());
        }
        loop {
            let known = (slots.len(), events.len());
            for tie in &ties {
                slots.extend(
                    tie.iter()
                        .filter(|_| tie.iter().any(|slot| slots.contains(slot)))
                        .collect::<Vec<_>>(),
                );
            }
            for component in
                Vec::from_iter(slots.iter().filter_map(|&slot| self.components().get(slot)))
            {
                slots.extend(parts.exprs.slots(component.expressions()));
            }
            for rule in &rules.all {
                if events.contains(&rule.event)
                    || rule
                        .parties
                        .iter()
                        .flat_map(|party| &party.members)
                        .any(|slot| slots.contains(slot))
                {
                    events.insert(rule.event);
                    slots.extend(
                        rule.parties
                            .iter()
                            .filter(|party| party.is_plant)
                            .flat_map(|party| &party.members),
                    );
                    let needs = rule
                        .needs
                        .iter()
                        .map(|&at| &parts.invariants[at])
                        .filter(|one| one.role == Kind::Plant);
                    slots.extend(parts.exprs.slots(needs.map(|one| one.holds)));
                }
            }
            if known == (slots.len(), events.len()) {
                return self.only(&slots, &events);
            }
        }
    }

    /// Only these `slots` and `events`. The other slots stay, with one value each.
    pub(crate) fn only(&self, slots: &BTreeSet<usize>, events: &BTreeSet<Event>) -> Model {
        self.changed(|parts| {
            let exprs = &mut parts.exprs;
            let mut inside = |expr| {
                let mut kept = exprs.conjuncts(expr);
                kept.retain(|&part| exprs.slots([part]).iter().all(|slot| slots.contains(slot)));
                exprs.and(kept)
            };
            parts.initial.iter_mut().chain(&mut parts.marked).for_each(|one| *one = inside(*one));
            for invariant in &mut parts.invariants {
                invariant.holds = if invariant.role == Kind::Plant {
                    inside(invariant.holds)
                } else {
                    Expr::TRUE
                };
            }
            parts.undefined_states.clear();
            parts.goals.clear();
            parts.channels.retain(|event| events.contains(event));
            parts.inputs.retain(|(slot, _)| slots.contains(slot));
            let count = parts.components.len();
            for slot in (0..parts.slot_count()).filter(|slot| !slots.contains(slot)) {
                match slot.checked_sub(count) {
                    Some(at) => {
                        parts.variables[at] = Variable::new(
                            parts.variables[at].name.clone(),
                            Domain::Int([0, 0]),
                            false,
                        )
                    }
                    None => parts.components[slot] = blank(&parts.components[slot]),
                }
            }
        })
    }
}
