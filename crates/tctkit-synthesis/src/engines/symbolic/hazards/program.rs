//! A closed loop as its schedule restricts it.

use std::collections::HashMap;
use tctkit_automata::{Event, Kind};
use tctkit_models::internal::{Draft, Expr, Invariant, Schedule, Scheduled, Trigger};
use tctkit_models::{ClosedLoop, Model};

pub(super) struct Program<'a> {
    /// It has only the steps that the program can take.
    pub model: Model,
    pub schedule: &'a Schedule,
    /// In the order in which they are tried.
    pub commands: Vec<Event>,
    /// The commands that wait for an input of which the model knows nothing, each with that input.
    requests: HashMap<Event, usize>,
}

fn restrict(parts: &mut Draft, event: Event, holds: Expr) {
    let name = "the binding".into();
    let invariant =
        Invariant { name, role: Kind::Plant, event: Some(event), holds, is_guard: false };
    parts.invariants.extend((holds != Expr::TRUE).then_some(invariant));
}

impl<'a> Program<'a> {
    pub fn new(system: &ClosedLoop, schedule: &'a Schedule) -> Program<'a> {
        let (rules, commands) = (system.normalized().rules(), schedule.commands());
        let sensors = schedule.sensors().map(|(input, slot, value)| (input, (slot, value)));
        let sensors = HashMap::<_, _>::from_iter(sensors);
        let mut requests = HashMap::new();
        let model = system.normalized().changed(|parts| {
            // The rules have all of the model's expressions, and under the same numbers.
            parts.exprs = rules.exprs.clone();
            for (event, _) in schedule.triggers().filter(|(_, one)| **one == Trigger::Never) {
                restrict(parts, event, Expr::FALSE);
            }
            let lowest = commands.last().map(|one| schedule.0[one].priority);
            // Where a command of a higher priority is sure to fire.
            let mut preempted = Expr::FALSE;
            for equals in commands.chunk_by(|a, b| schedule.0[a].priority == schedule.0[b].priority)
            {
                let (is_free, mut firing) = (parts.exprs.not(preempted), vec![preempted]);
                for &event in equals {
                    let Scheduled { trigger, priority } = &schedule.0[&event];
                    let mut is_requested = Expr::TRUE;
                    if let Trigger::Command { request: Some(input) } = *trigger {
                        match sensors.get(&input) {
                            Some(&(slot, value)) => is_requested = parts.has(slot, value),
                            None => _ = requests.insert(event, input),
                        }
                    }
                    restrict(parts, event, is_requested);
                    restrict(parts, event, is_free);
                    let preempts = lowest < Some(*priority) && !requests.contains_key(&event);
                    if let Some(rule) = rules.of(event).filter(|_| preempts) {
                        let is_enabled =
                            system.normalized().parts().enabling(&mut parts.exprs, rule);
                        firing.push(parts.exprs.and([is_requested, is_enabled]));
                    }
                }
                preempted = parts.exprs.or(firing);
            }
        });
        Program { model, schedule, commands, requests }
    }

    /// The input that a command waits for, unless the model tells when that is on.
    pub fn request(&self, command: Event) -> Option<usize> {
        self.requests.get(&command).copied()
    }

    pub fn priority(&self, event: Event) -> i32 {
        self.schedule.0[&event].priority
    }

    pub fn trigger(&self, event: Event) -> &Trigger {
        &self.schedule.0[&event].trigger
    }

    /// The first state that `event` leads to from `state`.
    pub fn after(&self, state: &[u32], event: Event) -> Option<Vec<u32>> {
        self.model.targets(event, state).into_iter().next()
    }
}
