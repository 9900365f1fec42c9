//! The initial states of a model.

use crate::Model;
use crate::expr::Expr;
use std::ops::ControlFlow;
use tctkit_automata::Kind;

#[doc(hidden)]
impl Model {
    /// The conditions on an initial state, besides that a component with none of its own is in state 0.
    pub fn initial_conditions(&self) -> Vec<Expr> {
        let own = self.components().iter().filter_map(|one| one.initial);
        let invariants = self
            .parts
            .invariants
            .iter()
            .filter(|one| one.role == Kind::Plant && one.event.is_none());
        let all =
            own.chain(self.parts.initial.iter().copied()).chain(invariants.map(|one| one.holds));
        all.flat_map(|expr| self.parts.exprs.conjuncts(expr)).collect()
    }

    /// The same with `state` as its only initial state.
    pub fn starting_in(&self, state: &[u32]) -> Model {
        self.changed(|parts| {
            parts.initial.clear();
            for (slot, &index) in state.iter().enumerate() {
                let is_there = parts.has(slot, index);
                match parts.components.get_mut(slot) {
                    Some(component) => component.initial = (index > 0).then_some(is_there),
                    None => parts.initial.push(is_there),
                }
            }
        })
    }

    /// Whether the component in `slot` starts in `state` for some values of the others, as far as is plain.
    pub fn may_start_at(&self, slot: usize, state: u32) -> bool {
        let Some(condition) = self.components()[slot].initial else { return state == 0 };
        self.parts.exprs.given(condition, slot, state) != Some(0)
    }

    /// Tells `visit` of each initial state, ascending, and with `None` of each dead end of the search.
    /// It tries the slots in turn, and tests a condition as soon as its slots have values.
    pub fn each_initial_state<B>(
        &self,
        mut visit: impl FnMut(Option<&[u32]>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let (exprs, count) = (&self.parts.exprs, self.parts.slot_count());
        let mut due = vec![Vec::new(); count + 1];
        for condition in self.initial_conditions() {
            due[exprs.slots([condition]).last().map_or(0, |last| last + 1)].push(condition);
        }
        let choices = |slot: usize| match self.components().get(slot) {
            Some(component) if component.initial.is_none() => self.parts.size(slot).min(1),
            _ => self.parts.size(slot),
        };
        let mut state = vec![0; count];
        let mut set = 0;
        loop {
            let fits = due[set].iter().all(|&condition| exprs.holds(condition, &state));
            if fits && set < count && choices(set) > 0 {
                state[set] = 0;
                set += 1;
                continue;
            }
            visit((fits && set == count).then_some(&state))?;
            let Some(slot) = (0..set).rfind(|&slot| state[slot] as usize + 1 < choices(slot))
            else {
                return ControlFlow::Continue(());
            };
            state[slot] += 1;
            set = slot + 1;
        }
    }
}
