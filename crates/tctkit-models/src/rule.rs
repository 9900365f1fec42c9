//! What each event needs and does, gathered from the components. The engines, the simulator and the
//! generated code all work from this.

#![allow(missing_docs)]

use crate::component::{Edge, Part, Place};
use crate::draft::Draft;
use crate::expr::{Expr, Exprs};
use std::collections::{BTreeMap, BTreeSet};
use tctkit_automata::{Event, Kind};

/// One way to take part in an event.
#[derive(Clone, Debug)]
pub struct Action {
    /// The states of the party's owner before and after, if it has one.
    pub source: u32,
    pub target: u32,
    pub guard: Expr,
    pub updates: Box<[(u32, Expr)]>,
    pub place: Place,
}

/// Some actions, of which a step takes exactly one: those of a component, the pairs of a sender and a
/// receiver, or the change of an input. No two parties of an event write one slot.
#[derive(Clone, Debug)]
pub struct Party {
    pub owner: Option<usize>,
    /// The slots of the components or of the input that it stands for.
    pub members: Vec<usize>,
    pub is_plant: bool,
    /// Ascending by source.
    pub actions: Vec<Action>,
    /// The slots that some action may change, ascending.
    pub written: Vec<usize>,
}

impl Party {
    fn new(
        owner: Option<usize>,
        members: Vec<usize>,
        is_plant: bool,
        mut actions: Vec<Action>,
    ) -> Party {
        actions.sort_by_key(|action| action.source);
        let updated =
            actions.iter().flat_map(|action| &action.updates).map(|&(slot, _)| slot as usize);
        let moved = owner.filter(|_| actions.iter().any(|action| action.source != action.target));
        let written = Vec::from_iter(BTreeSet::from_iter(updated.chain(moved)));
        Party { owner, members, is_plant, actions, written }
    }

    /// The actions that can be taken in `state`.
    #[inline]
    pub fn enabled<'a>(&'a self, exprs: &Exprs, state: &[u32]) -> impl Iterator<Item = &'a Action> {
        let source = self.owner.map_or(0, |owner| state[owner]);
        let first = self.actions.partition_point(|action| action.source < source);
        let here = self.actions[first..].iter().take_while(move |action| action.source == source);
        here.filter(move |action| exprs.holds(action.guard, state))
    }

    /// Its guards and the values that it assigns.
    pub fn expressions(&self) -> impl Iterator<Item = Expr> {
        self.actions
            .iter()
            .flat_map(|action| action.updates.iter().map(|&(_, value)| value).chain([action.guard]))
    }
}

/// All about one event.
#[derive(Clone, Debug)]
pub struct Rule {
    pub event: Event,
    /// Whether some plant has it or it is free. Otherwise it never occurs.
    pub is_offered: bool,
    /// The plants come first.
    pub parties: Vec<Party>,
    /// The positions of the invariants that it needs.
    pub needs: Vec<usize>,
    /// The parts of the plant's state invariants that it may break, each with its invariant's position.
    pub kept: Vec<(usize, Expr)>,
}

impl Rule {
    /// The slots that it may change.
    pub fn written(&self) -> impl Iterator<Item = usize> {
        self.parties.iter().flat_map(|party| &party.written).copied()
    }
}

/// The rules of a model.
#[derive(Clone, Debug)]
pub struct Rules {
    /// The model's, and those that the rules add.
    pub exprs: Exprs,
    /// Ascending by event.
    pub all: Vec<Rule>,
    /// For each component and state, the rules that need it there. Each rule is listed under one component.
    anchored: Vec<Vec<Vec<u32>>>,
    unanchored: Vec<u32>,
}

fn action(edge: Edge) -> Action {
    let Edge { source, target, guard, updates, place, .. } = edge;
    Action { source, target, guard, updates, place }
}

fn ownerless(guard: Expr, updates: Vec<(u32, Expr)>, place: Place) -> Action {
    Action { source: 0, target: 0, guard, updates: updates.into(), place }
}

impl Rules {
    /// In a model that `has_free_events`, one that no plant has is offered all the same.
    pub(crate) fn new(draft: &Draft, has_free_events: bool) -> Rules {
        let mut exprs = draft.exprs.clone();
        let mut parties: BTreeMap<Event, Vec<Party>> = BTreeMap::new();
        let mut ends: BTreeMap<Event, Vec<(usize, Edge)>> =
            draft.channels.iter().map(|&event| (event, Vec::new())).collect();
        for (slot, component) in draft.components.iter().enumerate() {
            let alphabet = component.automaton.declared_alphabet();
            let mut actions = vec![Vec::new(); alphabet.len()];
            for edge in component.edges() {
                match edge.part {
                    Part::Sync | Part::Idle => actions
                        [alphabet.partition_point(|&own| own < edge.event)]
                    .push(action(edge)),
                    Part::Send(_) | Part::Receive => {
                        ends.entry(edge.event).or_default().push((slot, edge))
                    }
                }
            }
            for (&event, actions) in alphabet.iter().zip(actions) {
                parties.entry(event).or_default().push(Party::new(
                    Some(slot),
                    vec![slot],
                    component.is_plant(),
                    actions,
                ));
            }
        }
        for (event, ends) in ends {
            parties.entry(event).or_default().push(channel(draft, &mut exprs, &ends));
        }
        for (slot, events) in &draft.inputs {
            let bounds = draft.bounds(*slot);
            for (value, &event) in (bounds[0]..).zip(events) {
                let (old, new) = (exprs.slot(*slot, bounds), exprs.constant(value));
                let change = ownerless(
                    exprs.binary(crate::expr::Op::Ne, old, new),
                    vec![(*slot as u32, new)],
                    Place::default(),
                );
                // An automaton of another file, such as a ready supervisor, may have the event too.
                let party = Party::new(None, vec![*slot], true, vec![change]);
                parties.entry(event).or_default().insert(0, party);
            }
        }

        let mut needs: BTreeMap<Event, Vec<usize>> = BTreeMap::new();
        let mut watchers = vec![Vec::new(); draft.slot_count()];
        for (at, invariant) in draft.invariants.iter().enumerate() {
            match invariant.event {
                Some(event) => needs.entry(event).or_default().push(at),
                None if invariant.role == Kind::Plant => {
                    for part in exprs.conjuncts(invariant.holds) {
                        exprs
                            .slots([part])
                            .into_iter()
                            .for_each(|slot| watchers[slot].push((at, part)));
                    }
                }
                None => {}
            }
        }
        let rule = |(event, mut parties): (Event, Vec<Party>)| {
            parties.sort_by_key(|party| !party.is_plant);
            let written = parties.iter().flat_map(|party| &party.written);
            let kept = Vec::from_iter(BTreeSet::from_iter(
                written.flat_map(|&slot| &watchers[slot]).copied(),
            ));
            let is_offered = has_free_events || parties[0].is_plant;
            Rule {
                event,
                is_offered,
                parties,
                needs: needs.remove(&event).unwrap_or_default(),
                kept,
            }
        };
        let all = parties.into_iter().map(rule).collect();
        Rules { exprs, all, anchored: Vec::new(), unanchored: Vec::new() }.with_anchors(draft)
    }

    fn with_anchors(mut self, draft: &Draft) -> Rules {
        self.anchored =
            (0..draft.components.len()).map(|slot| vec![Vec::new(); draft.size(slot)]).collect();
        for (at, rule) in (0..).zip(&self.all).filter(|(_, rule)| rule.is_offered) {
            let plants = rule
                .parties
                .iter()
                .filter(|party| party.is_plant)
                .filter_map(|party| Some((party.owner?, party)));
            // The one that can do it in the smallest share of its states rules it out most often.
            let share = |&(owner, party): &(usize, &Party)| {
                (party.actions.len() << 16) / draft.size(owner).max(1)
            };
            let Some((owner, party)) = plants.min_by_key(share) else {
                self.unanchored.push(at);
                continue;
            };
            for alike in party.actions.chunk_by(|a, b| a.source == b.source) {
                self.anchored[owner][alike[0].source as usize].push(at);
            }
        }
        self
    }

    pub fn of(&self, event: Event) -> Option<&Rule> {
        self.all.binary_search_by_key(&event, |rule| rule.event).ok().map(|at| &self.all[at])
    }

    /// The rules that the plant might offer in `state`, ascending.
    pub fn candidates(&self, state: &[u32]) -> impl Iterator<Item = &Rule> + use<'_> {
        let mut candidates = self.unanchored.clone();
        for (lists, &own) in self.anchored.iter().zip(state) {
            candidates.extend_from_slice(&lists[own as usize]);
        }
        candidates.sort_unstable();
        candidates.into_iter().map(|at| &self.all[at as usize])
    }
}

/// The party of a channel with these `ends`: an action for each sender's edge with each receiver's.
fn channel(draft: &Draft, exprs: &mut Exprs, ends: &[(usize, Edge)]) -> Party {
    let mut actions = Vec::new();
    for (sender, sending) in ends {
        let Part::Send(sent) = sending.part else { continue };
        for (receiver, receiving) in
            ends.iter().filter(|(slot, edge)| edge.part == Part::Receive && slot != sender)
        {
            let (mut conditions, mut updates) = (Vec::new(), Vec::new());
            for (&slot, edge) in [(sender, sending), (receiver, receiving)] {
                conditions.extend([exprs.is_at(slot, draft.size(slot), edge.source), edge.guard]);
                if edge.source != edge.target {
                    updates.push((slot as u32, exprs.constant(edge.target.into())));
                }
                for &(variable, value) in &edge.updates {
                    updates
                        .push((variable, sent.map_or(value, |sent| exprs.receiving(value, sent))));
                }
            }
            actions.push(ownerless(exprs.and(conditions), updates, receiving.place));
        }
    }
    let members = BTreeSet::from_iter(ends.iter().map(|&(slot, _)| slot));
    Party::new(None, Vec::from_iter(members), true, actions)
}
