//! The part of a model that decides what becomes of some of its slots.

use crate::Model;
use crate::expr::Expr;
use std::collections::BTreeSet;
use tctkit_automata::Event;

#[doc(hidden)]
impl Model {
    /// The *cone of influence* of these `slots` in a model of plants alone: the events that can change
    /// them, the slots that those events read or change, and so on. The other slots stay, with one value.
    ///
    /// No event outside changes a slot inside. So the cone reaches the same values in its slots as the
    /// whole model, by strings that are as short. Its marker states mean nothing.
    pub fn cone(&self, slots: Vec<usize>) -> Model {
        let (slots, events) = self.influencing(slots);
        let trimmed = self.changed(|parts| {
            parts.marked.clear();
            for (slot, component) in parts.components.iter_mut().enumerate() {
                component.marked = Expr::TRUE;
                let mut alphabet = component.automaton.declared_alphabet().to_vec();
                let on_edges = component.edges().map(|edge| edge.event);
                let is_inside = on_edges.chain(alphabet.clone()).all(|one| events.contains(&one));
                if slots.contains(&slot) && !is_inside {
                    alphabet.retain(|event| events.contains(event));
                    let edges = component.edges().filter(|edge| events.contains(&edge.event));
                    *component = component.redrawn(alphabet, edges.collect());
                }
            }
        });
        trimmed.only(&slots, &events)
    }

    /// The slots and the events of the cone of the slots in `work`.
    fn influencing(&self, mut work: Vec<usize>) -> (BTreeSet<usize>, BTreeSet<Event>) {
        let (parts, rules) = (&self.parts, self.rules());
        // Each group joins the cone as a whole. It is the slots of an event or of an initial condition.
        let mut groups: Vec<(Option<Event>, Vec<usize>)> = Vec::new();
        // For each slot, the groups that it draws in.
        let mut drawn = vec![Vec::new(); parts.slot_count()];
        for rule in &rules.all {
            rule.written().for_each(|slot| drawn[slot].push(groups.len()));
            let members = rule.parties.iter().flat_map(|party| party.members.iter().copied());
            let all = members.chain(rule.written()).chain(parts.read_by(&rules.exprs, rule));
            groups.push((Some(rule.event), all.collect()));
        }
        let own_starts = self.components().iter().enumerate();
        let own_starts = own_starts.filter_map(|(slot, one)| Some((Some(slot), one.initial?)));
        let starts = self.initial_conditions().into_iter().map(|condition| (None, condition));
        for (owner, condition) in own_starts.chain(starts) {
            let tied = Vec::from_iter(parts.exprs.slots([condition]).into_iter().chain(owner));
            tied.iter().for_each(|&slot| drawn[slot].push(groups.len()));
            groups.push((None, tied));
        }

        let (mut slots, mut events) = (BTreeSet::new(), BTreeSet::new());
        while let Some(slot) = work.pop() {
            if !slots.insert(slot) {
                continue;
            }
            for &group in &drawn[slot] {
                events.extend(groups[group].0);
                work.append(&mut groups[group].1);
            }
        }
        (slots, events)
    }
}
