//! What can go wrong when a closed loop runs in scans: commands fire by themselves, and inputs that
//! come between two scans lose their order.

use super::portfolio::in_some_order;
use super::witness::By;
use super::{Encoding, Rules, Scope, Strategy, refuse_choices};
use crate::product::Stepper;
use crate::{Budget, Error};
use indexmap::IndexSet;
use std::collections::BTreeSet;
use tctkit_automata::Event;
use tctkit_diagrams::{Direction, Relation, Set};
use tctkit_models::{ClosedLoop, Model};

/// The work, in about nanoseconds, for the reachable states, and then for each check.
const REACHING: usize = 400_000_000;
const CHECKING: usize = 120_000_000;
/// About the nanoseconds for each slot and event of a step that is taken by itself.
const STEP_COST: usize = 8;

/// Something to know before deploying.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hazard {
    /// Commands can follow each other for ever.
    Cycle,
    /// Two commands are enabled, and the commands come to rest in different states after them.
    Choice,
    /// If an input can come only while no command is enabled, no marker state at rest can be reached.
    Blocking,
    /// Two inputs can come in either order, and end in different states.
    Order,
}

/// Whether a system is free of a hazard.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Check {
    /// Which one.
    pub hazard: Hazard,
    /// `None` if the check was cut short.
    pub holds: Option<bool>,
    /// If it fails, a shortest string to where it does.
    pub after: Vec<Event>,
    /// And there the cycle, or the two events.
    pub events: Vec<Event>,
}

/// A state of the supervisor where a check fails, with the events that show it.
type Found = Option<(Set, Vec<Event>)>;

struct Checker<'a> {
    model: &'a Model,
    rules: &'a Rules,
    encoding: Encoding,
    reached: Set,
    /// For each event of the encoding.
    is_command: Vec<bool>,
}

/// Checks `system` for each [`Hazard`], with bounded work. An event that has two targets is refused,
/// since a program could not tell which was taken.
pub fn check_hazards(
    system: &ClosedLoop,
    is_command: impl Fn(Event) -> bool,
    budget: &Budget,
) -> Result<Vec<Check>, Error> {
    let model = system.normalized();
    let unfiltered = model.changed(|parts| parts.invariants.retain(|one| one.event.is_some()));
    refuse_choices(model, &Rules::of_model(&unfiltered), |_| true, budget)?;

    let hazards = [Hazard::Cycle, Hazard::Choice, Hazard::Blocking, Hazard::Order];
    let mut checks = Vec::from(hazards.map(|hazard| Check {
        hazard,
        holds: None,
        after: Vec::new(),
        events: Vec::new(),
    }));
    let rules = &Rules::of_model(model);
    let reach = |scope, _, budget: &Budget| {
        let mut encoding = Encoding::new(rules, scope, budget)?;
        encoding.reachable(&encoding.forest.all()).map(|reached| (encoding, reached))
    };
    let reached = budget.attempt(REACHING, |budget| {
        in_some_order(rules, &Scope::whole(rules), &[Strategy::ReachableFirst], budget, reach)
    })?;
    let Some((encoding, reached)) = reached else { return Ok(checks) };
    let is_command = encoding.scope.events.iter().map(|&event| is_command(event)).collect();
    let mut checker = Checker { model, rules, encoding, reached, is_command };

    let mut ends = None;
    for check in &mut checks {
        let found = budget.attempt(CHECKING, |budget| {
            budget.watch(&mut checker.encoding.forest);
            match check.hazard {
                Hazard::Cycle => checker.cycle(),
                Hazard::Blocking => checker.blocking(),
                hazard => checker.pairs(hazard == Hazard::Choice, budget),
            }
        })?;
        check.holds = found.as_ref().map(Option::is_none);
        ends = ends.or(Some(check.holds == Some(true)));
        // That two runs meet again proves nothing while commands may never come to rest.
        if check.hazard == Hazard::Choice && ends != Some(true) {
            check.holds = check.holds.filter(|holds| !holds);
        }
        if let Some(Some((states, events))) = found {
            let after = budget.attempt(CHECKING, |budget| {
                budget.watch(&mut checker.encoding.forest);
                checker.encoding.path(
                    &Stepper::new(model, false),
                    &states,
                    &checker.reached,
                    By::AnyEvents,
                )
            })?;
            match after {
                Some((after, _)) => (check.after, check.events) = (after, events),
                None => check.holds = None,
            }
        }
    }
    Ok(checks)
}

impl Checker<'_> {
    fn backward(&mut self, commands: bool) -> Relation {
        let wanted = self
            .encoding
            .transitions
            .iter()
            .zip(&self.is_command)
            .filter(|&(_, &own)| own == commands);
        self.encoding
            .forest
            .relation_of(wanted.map(|(transition, _)| transition), Direction::Backward)
    }

    fn pick(&self, states: &Set) -> Option<Vec<u32>> {
        let mut state = vec![0; self.model.parts().slot_count()];
        self.encoding
            .slots
            .iter()
            .zip(self.encoding.forest.first(states)?)
            .for_each(|(&slot, value)| state[slot] = value);
        Some(state)
    }

    /// The states that agree with `state` at these `levels`.
    fn like(&mut self, state: &[u32], levels: &[usize]) -> Result<Set, Error> {
        let Encoding { forest, slots, .. } = &mut self.encoding;
        Ok(forest.table(levels, 1, |_, column| state[slots[levels[column]]])?)
    }

    fn single(&mut self, state: &[u32]) -> Result<Set, Error> {
        self.like(state, &Vec::from_iter(0..self.encoding.slots.len()))
    }

    /// Where the event at position `step` leads.
    fn after(&self, state: &[u32], step: usize) -> Option<Vec<u32>> {
        let mut targets = Vec::new();
        self.model.step(
            self.model.rules().of(self.encoding.scope.events[step])?,
            state,
            &mut targets,
        );
        targets.chunks(state.len()).next().map(<[u32]>::to_vec)
    }

    fn commands<'s>(&'s self, state: &'s [u32]) -> impl Iterator<Item = (usize, Vec<u32>)> + 's {
        (0..self.is_command.len())
            .filter(|&step| self.is_command[step])
            .filter_map(|step| Some((step, self.after(state, step)?)))
    }

    fn cycle(&mut self) -> Result<Found, Error> {
        let (commands, mut endless) = (self.backward(true), self.reached.clone());
        loop {
            let going = self.encoding.forest.image(&endless, &commands)?;
            let fewer = self.encoding.forest.intersection(&endless, &going)?;
            if std::mem::replace(&mut endless, fewer) == endless {
                break;
            }
        }
        let Some(mut state) = self.pick(&endless) else { return Ok(None) };
        let (mut met, mut events) = (IndexSet::new(), Vec::new());
        while met.insert(state.clone()) {
            let Encoding { forest, slots, scope, .. } = &self.encoding;
            let next = self
                .commands(&state)
                .find(|(_, next)| forest.contains(&endless, |level| next[slots[level]]));
            let (step, next) = next.expect("each of these states has a command to another");
            events.push(scope.events[step]);
            state = next;
        }
        let cycle = events.split_off(met.get_index_of(&state).expect("it was met"));
        Ok(Some((self.single(&state)?, cycle)))
    }

    fn blocking(&mut self) -> Result<Found, Error> {
        let (commands, inputs) = (self.backward(true), self.backward(false));
        let Encoding { forest, marked, .. } = &mut self.encoding;
        let busy = forest.image(&self.reached, &commands)?;
        let quiet = forest.difference(&self.reached, &busy)?;
        let mut alive = forest.intersection(&quiet, marked)?;
        loop {
            let commanded = forest.closure(&alive, &commands, &self.reached)?;
            let waiting = forest.image(&commanded, &inputs)?;
            let waiting = forest.closure(&waiting, &inputs, &quiet)?;
            let more = forest.union(&commanded, &waiting)?;
            if std::mem::replace(&mut alive, more) == alive {
                let blocked = forest.difference(&self.reached, &alive)?;
                return Ok((!blocked.is_empty()).then_some((blocked, Vec::new())));
            }
        }
    }

    /// Where commands that fire in a fixed order come to rest, unless they go round in a circle.
    fn rest(&self, mut state: Vec<u32>, budget: &Budget) -> Result<Option<Vec<u32>>, Error> {
        let mut met = BTreeSet::new();
        while met.insert(state.clone()) {
            budget.spend(self.is_command.len() * (state.len() + STEP_COST) * STEP_COST / 4)?;
            let Some((_, next)) = self.commands(&state).next() else { return Ok(Some(state)) };
            state = next;
        }
        Ok(None)
    }

    /// Two commands, or else two inputs, whose order matters. Only those are tried of which one
    /// changes what the other reads. If all such commands meet again, all runs do (Newman, 1942).
    fn pairs(&mut self, commands: bool, budget: &Budget) -> Result<Found, Error> {
        let (supports, levels) =
            (self.encoding.scope.supports(self.rules), self.encoding.scope.levels());
        let steps = Vec::from_iter(
            (0..self.is_command.len()).filter(|&step| self.is_command[step] == commands),
        );
        let mut readers = vec![Vec::new(); levels.len()];
        steps
            .iter()
            .for_each(|&step| supports[step].iter().for_each(|&level| readers[level].push(step)));
        let mut pairs = BTreeSet::new();
        for &writer in &steps {
            let written =
                self.rules.written(&self.rules.events[&self.encoding.scope.events[writer]]);
            let others = written
                .flat_map(|variable| &readers[levels[&variable]])
                .filter(|&&reader| reader != writer);
            pairs.extend(others.map(|&reader| [writer.min(reader), writer.max(reader)]));
        }

        let mut open = std::collections::VecDeque::new();
        for pair in pairs {
            let Encoding { forest, backward, .. } = &mut self.encoding;
            let able = pair.map(|step| forest.image_by(&forest.all(), backward, step));
            let [first, second] = able;
            let both = forest.intersection(&first?, &second?)?;
            open.push_back((pair, forest.intersection(&both, &self.reached)?));
        }
        // The pairs take turns, so that one with very many states hides no other.
        while let Some(([a, b], candidates)) = open.pop_front() {
            let Some(state) = self.pick(&candidates) else { continue };
            let [first, second] =
                [a, b].map(|step| self.after(&state, step).expect("both are enabled"));
            let done = match (self.after(&first, b), self.after(&second, a)) {
                (Some(one), Some(other)) if one != other && !commands => None,
                (one, other) if !commands || one.is_some() && one == other => Some(self.like(
                    &state,
                    &Vec::from_iter(BTreeSet::from_iter([&supports[a][..], &supports[b]].concat())),
                )?),
                _ => match self.rest(first, budget)?.zip(self.rest(second, budget)?) {
                    Some((one, other)) if one != other => None,
                    _ => Some(self.single(&state)?),
                },
            };
            let Some(done) = done else {
                return Ok(Some((
                    self.single(&state)?,
                    [a, b].map(|step| self.encoding.scope.events[step]).into(),
                )));
            };
            open.push_back(([a, b], self.encoding.forest.difference(&candidates, &done)?));
        }
        Ok(None)
    }
}
