//! One step of a model. A state has an index for each slot.

use crate::Model;
use crate::rule::{Action, Party, Rule};
use tctkit_automata::{Event, Kind, internal};

/// What comes of an event in a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The plant cannot do it.
    Impossible,
    /// The plant can, and a specification refuses.
    Refused,
    /// It would take the variable in this slot out of its range: always, or on some of the ways of an
    /// uncontrollable event.
    Overflow(usize),
    /// It can occur.
    Occurs,
}

#[doc(hidden)]
impl Model {
    /// What comes of `rule` in `state`. The states that it leads to are appended to `targets`, end to end
    /// and perhaps with repeats.
    ///
    /// Each party takes one enabled action, and all updates read the old state. A step that breaks a
    /// plant's invariant does not exist, so it can neither overflow nor be refused.
    pub fn step(&self, rule: &Rule, state: &[u32], targets: &mut Vec<u32>) -> Outcome {
        let exprs = &self.rules().exprs;
        let (plants, specs) =
            rule.parties.split_at(rule.parties.partition_point(|party| party.is_plant));
        let agree = |parties: &[Party], of_plant: bool| {
            let mut needs = rule.needs.iter().map(|&at| &self.parts.invariants[at]);
            parties.iter().all(|party| party.enabled(exprs, state).next().is_some())
                && needs.all(|need| {
                    (need.role == Kind::Plant) != of_plant || exprs.holds(need.holds, state)
                })
        };
        if !rule.is_offered || !agree(plants, true) {
            return Outcome::Impossible;
        }
        let is_allowed = agree(specs, false);
        let (known, mut overflow, mut exists) = (targets.len(), None, false);
        self.each_way(if is_allowed { &rule.parties } else { plants }, state, |next| {
            if rule
                .kept
                .iter()
                .any(|&(_, part)| exprs.value(part, &|slot| next[slot as usize]) == 0)
            {
                return;
            }
            exists = true;
            match rule
                .written()
                .find(|&slot| !(0..self.parts.size(slot) as i64).contains(&next[slot]))
            {
                Some(slot) => overflow = Some(slot),
                None if is_allowed => targets.extend(next.iter().map(|&index| index as u32)),
                None => {}
            }
        });
        match overflow {
            _ if !exists => Outcome::Impossible,
            _ if !is_allowed => Outcome::Refused,
            Some(slot) if !rule.event.is_controllable() || targets.len() == known => {
                Outcome::Overflow(slot)
            }
            _ => Outcome::Occurs,
        }
    }

    /// The states that `event` leads to from `state`, ascending.
    pub fn targets(&self, event: Event, state: &[u32]) -> Vec<Vec<u32>> {
        let Some(rule) = self.rules().of(event) else { return Vec::new() };
        let mut flat = Vec::new();
        self.step(rule, state, &mut flat);
        let mut targets = Vec::from_iter(flat.chunks(state.len().max(1)).map(<[u32]>::to_vec));
        targets.sort_unstable();
        targets.dedup();
        targets
    }

    /// Visits the indices after each choice of one enabled action for each party, in range or not.
    pub(crate) fn each_way(&self, parties: &[Party], state: &[u32], mut visit: impl FnMut(&[i64])) {
        let exprs = &self.rules().exprs;
        let mut next: Vec<i64> = state.iter().map(|&index| index.into()).collect();
        let take = |party: &Party, action: &Action, next: &mut [i64]| {
            party.written.iter().for_each(|&slot| next[slot] = state[slot].into());
            party.owner.iter().for_each(|&owner| next[owner] = action.target.into());
            for &(slot, value) in &action.updates {
                let value = exprs.value(value, &|slot| state[slot as usize].into());
                next[slot as usize] = value - self.parts.bounds(slot as usize)[0];
            }
        };
        // The few parties that have a choice turn like the wheels of an odometer.
        let mut wheels = Vec::new();
        for party in parties.iter().filter(|party| !party.written.is_empty()) {
            let mut enabled = party.enabled(exprs, state);
            let Some(first) = enabled.next() else { return };
            take(party, first, &mut next);
            if let Some(second) = enabled.next() {
                wheels.push((party, Vec::from_iter([first, second].into_iter().chain(enabled)), 0));
            }
        }
        'ways: loop {
            visit(&next);
            for (party, actions, at) in &mut wheels {
                *at = (*at + 1) % actions.len();
                take(party, actions[*at], &mut next);
                if *at > 0 {
                    continue 'ways;
                }
            }
            return;
        }
    }

    /// Whether `state` is a marker state.
    pub fn is_marked(&self, state: &[u32]) -> bool {
        let holds = |expr| self.parts.exprs.holds(expr, state);
        let mut components = self.components().iter().zip(state);
        components
            .all(|(one, &own)| one.automaton.is_marked(internal::state(own)) && holds(one.marked))
            && self.parts.marked.iter().all(|&expr| holds(expr))
    }

    /// Whether a component is in a forbidden state, or a requirement's invariant is broken.
    pub fn is_forbidden(&self, state: &[u32]) -> bool {
        self.breaches(state).next().is_some()
    }
}
