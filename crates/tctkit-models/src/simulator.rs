//! A walk through a closed loop.

use crate::ClosedLoop;
use std::sync::Arc;
use tctkit_automata::Event;

/// Steps through a [`ClosedLoop`] from its components and guards, so the number of its states does not matter.
#[derive(Clone, Debug)]
pub struct Simulator {
    system: Arc<ClosedLoop>,
    /// The initial state, and the state after each event.
    states: Vec<Vec<u32>>,
    trace: Vec<Event>,
}

impl Simulator {
    /// One in the initial state with this `number`, from 0, if there is such a state.
    ///
    /// It lists the initial states up to that one, however long that takes. `simulator` in
    /// `tctkit-synthesis` takes a budget, and turns to decision diagrams when listing is slow.
    pub fn new(system: Arc<ClosedLoop>, number: usize) -> Option<Simulator> {
        let start = system.initial_state(number)?;
        Some(Simulator::starting_at(system, start))
    }

    /// One in `start`, which is an initial state of `system`.
    pub fn starting_at(system: Arc<ClosedLoop>, start: Vec<u32>) -> Simulator {
        Simulator { system, states: vec![start], trace: Vec::new() }
    }

    /// What it runs.
    pub fn system(&self) -> &Arc<ClosedLoop> {
        &self.system
    }

    /// The state of each component, and then the position of each variable's value.
    pub fn state(&self) -> &[u32] {
        &self.states[self.trace.len()]
    }

    /// The events so far.
    pub fn trace(&self) -> &[Event] {
        &self.trace
    }

    /// Whether the state is a marker state.
    pub fn is_marked(&self) -> bool {
        self.system.model().is_marked(self.state())
    }

    /// The events that can occur here, ascending.
    pub fn enabled(&self) -> Vec<Event> {
        self.system.enabled(self.state())
    }

    /// The events that the plant could do here but may not, ascending.
    pub fn disabled(&self) -> Vec<Event> {
        self.system.disabled(self.state())
    }

    /// The states that `event` can lead to from here, ascending. Only an uncontrollable one has several.
    pub fn targets(&self, event: Event) -> Vec<Vec<u32>> {
        self.system.targets(event, self.state())
    }

    /// Takes `event` to the one of its [targets](Simulator::targets) that `choice` counts from 0. If
    /// there is none, it is false and nothing changes.
    pub fn step(&mut self, event: Event, choice: usize) -> bool {
        let Some(target) = self.targets(event).into_iter().nth(choice) else { return false };
        self.states.push(target);
        self.trace.push(event);
        true
    }

    /// Takes `event` to `target`. If that is not one of its targets, it is false and nothing changes.
    pub fn step_to(&mut self, event: Event, target: &[u32]) -> bool {
        let choice = self.targets(event).iter().position(|own| own == target);
        choice.is_some_and(|choice| self.step(event, choice))
    }

    /// Takes the last event back, if there is one.
    pub fn undo(&mut self) -> bool {
        self.trace.pop().and_then(|_| self.states.pop()).is_some()
    }

    /// Takes up to `steps` events at random, and returns them. The same `seed` gives the same walk.
    pub fn walk(&mut self, steps: usize, seed: u64) -> &[Event] {
        let (mut rng, known) = (fastrand::Rng::with_seed(seed), self.trace.len());
        for _ in 0..steps {
            let Some(event) = rng.choice(self.enabled()) else { break };
            self.step(event, rng.u32(..self.targets(event).len() as u32) as usize);
        }
        &self.trace[known..]
    }

    /// Takes all `events`, by whichever of their targets let it. Otherwise nothing changes, and the
    /// error is a simulator that has taken as many as can be.
    ///
    /// # Errors
    ///
    /// No choice of targets lets all the events occur.
    pub fn replay(&mut self, events: &[Event]) -> Result<(), Simulator> {
        let (mut trial, mut furthest) = (self.clone(), None);
        let (mut choices, mut next, mut deepest) = (Vec::new(), 0, 0);
        let mut failed = std::collections::HashSet::new();
        while let Some(&event) = events.get(choices.len()) {
            if !failed.contains(&(choices.len(), trial.state().to_vec())) && trial.step(event, next)
            {
                choices.push(std::mem::take(&mut next));
                continue;
            }
            if furthest.is_none() || choices.len() > deepest {
                (furthest, deepest) = (Some(trial.clone()), choices.len());
            }
            failed.insert((choices.len(), trial.state().to_vec()));
            let Some(last) = choices.pop() else { return Err(furthest.expect("it was just set")) };
            trial.undo();
            next = last + 1;
        }
        *self = trial;
        Ok(())
    }
}
