//! What a component, a variable or an invariant has against an event, in words and with the present values.

use crate::Model;
use crate::component::{Edge, Part};
use crate::explain::Culprit;
use crate::expr::Expr;
use crate::print::Printer;
use indexmap::IndexSet;
use tctkit_automata::{Event, Kind, internal};

/// A condition with more operations is not quoted, and no more values than these are listed.
const LONGEST_CONDITION: u64 = 60;
const MOST_VALUES: usize = 8;

#[doc(hidden)]
impl Model {
    /// A sentence for each of the `culprits` that keep `event` from occurring in `state`. For a requirement
    /// on states, `state` is the one that breaks it.
    pub fn objections(&self, culprits: &[Culprit], event: Event, state: &[u32]) -> Vec<String> {
        let objection = |&culprit| match culprit {
            Culprit::Slot(slot) if self.parts.variable(slot).is_some() => {
                self.of_variable(slot, event, state)
            }
            Culprit::Slot(slot) => self.of_component(slot, event, state),
            Culprit::Invariant(at) => self.of_invariant(at, state),
            Culprit::Goal(_) => None,
        };
        Vec::from_iter(IndexSet::<String>::from_iter(culprits.iter().filter_map(objection)))
    }

    fn of_variable(&self, slot: usize, event: Event, state: &[u32]) -> Option<String> {
        let (parts, name) = (&self.parts, self.parts.slot_name(slot));
        let mut outside = None;
        self.each_way(&self.rules().of(event)?.parties, state, |next| {
            outside =
                outside.or(Some(next[slot]).filter(|&at| at < 0 || at >= parts.size(slot) as i64));
        });
        let [least, greatest] = parts.bounds(slot);
        Some(match outside {
            Some(index) => {
                format!("{name} would be {}, outside {least}..{greatest}", least + index)
            }
            None => format!("{name} is {} already", parts.value_name(slot, state[slot])),
        })
    }

    fn of_component(&self, slot: usize, event: Event, state: &[u32]) -> Option<String> {
        let (component, here) = (&self.components()[slot], state[slot]);
        let (name, location) = (component.name(), self.parts.value_name(slot, here));
        if component.automaton().is_forbidden(internal::state(here)) {
            return Some(format!("{name} would be in {location}, which is forbidden"));
        }
        let is_here = |edge: &Edge| (edge.source, edge.event) == (here, event);
        let edges = component.edges().filter(|edge| is_here(edge) && edge.part != Part::Idle);
        let guards = Vec::from_iter(edges.map(|edge| edge.guard));
        match guards[..] {
            [] if self.parts.size(slot) == 1 => Some(format!("{name} has no such edge")),
            [] => Some(format!("{name} is in {location}, which has no such edge")),
            // It is ready for a channel, and lacks a partner.
            _ if guards.iter().any(|&guard| self.parts.exprs.holds(guard, state)) => None,
            _ => {
                let quoted = guards
                    .iter()
                    .map(|&guard| self.quoted(guard, state))
                    .collect::<Option<Vec<_>>>();
                let quoted = quoted.map_or(String::new(), |all| format!("{} ", all.join(" and ")));
                let (noun, verb) =
                    if guards.len() == 1 { ("guard", "is") } else { ("guards", "are") };
                let values = self.values(&guards, state);
                Some(format!("for {name}, its {noun} {quoted}{verb} false{values}"))
            }
        }
    }

    fn of_invariant(&self, at: usize, state: &[u32]) -> Option<String> {
        let invariant = &self.parts.invariants[at];
        let quoted = self.quoted(invariant.holds, state).unwrap_or_else(|| "its condition".into());
        let values = self.values(&[invariant.holds], state);
        match (invariant.event, invariant.role) {
            _ if invariant.holds == Expr::FALSE => None,
            (Some(_), _) => Some(format!("{quoted} is false{values}")),
            // The step does not exist, so there is no state whose values could be shown.
            (None, Kind::Plant) => Some(format!("{quoted} would be false after it")),
            (None, _) => Some(format!(
                "{quoted} would be false{}",
                values.replacen(": ", ", in a state where ", 1)
            )),
        }
    }

    /// The first of the conjuncts of `condition` that is false in `state`, or else all of it, in backquotes.
    fn quoted(&self, condition: Expr, state: &[u32]) -> Option<String> {
        let part = self.false_part(condition, state);
        let is_short = self.parts.exprs.facts(part).cost <= LONGEST_CONDITION;
        is_short.then(|| format!("`{}`", Printer::new(&self.parts).condition(part)))
    }

    fn false_part(&self, condition: Expr, state: &[u32]) -> Expr {
        let mut conjuncts = self.parts.exprs.conjuncts(condition).into_iter();
        conjuncts.find(|&part| !self.parts.exprs.holds(part, state)).unwrap_or(condition)
    }

    /// The values that make the `conditions` false, after a colon.
    fn values(&self, conditions: &[Expr], state: &[u32]) -> String {
        let slots =
            self.parts.exprs.slots(conditions.iter().map(|&one| self.false_part(one, state)));
        let value = |&slot: &usize| {
            let verb = if self.parts.variable(slot).is_some() { "is" } else { "is in" };
            format!(
                "{} {verb} {}",
                self.parts.slot_name(slot),
                self.parts.value_name(slot, state[slot])
            )
        };
        let shown = Vec::from_iter(slots.iter().take(MOST_VALUES).map(value)).join(", ");
        match slots.len() {
            0 => String::new(),
            1..=MOST_VALUES => format!(": {shown}"),
            _ => format!(": {shown}, and so on"),
        }
    }
}
