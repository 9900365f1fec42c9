//! Shortest ways to the states that a condition describes.

use super::listed;
use crate::engines::subject::Subject;
use crate::engines::symbolic::{
    self, Approach, Encoding, FixpointOrder, Rules, Sought, Trail, Widths,
};
use crate::engines::symbolic::{first_encoding, reachable_by_blocks};
use crate::engines::{Engine, initial_state};
use crate::procedures::product::Stepper;
use crate::{Budget, Error};
use std::borrow::Cow;
use tctkit_automata::Event;
use tctkit_models::internal::{Culprit, Expr, Goal, Outcome, Predicate, TooManyWays};
use tctkit_models::{ClosedLoop, Model};

/// The work, in about nanoseconds, for a search from the goal before the reachable states are computed.
const HEAD_START: usize = 40_000_000;

/// A run of a model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    /// Its events.
    pub events: Vec<Event>,
    /// The initial state, and the state after each event.
    pub states: Vec<Vec<u32>>,
}

impl Witness {
    /// The state in which it ends.
    pub fn end(&self) -> &[u32] {
        &self.states[self.events.len()]
    }
}

/// An uncontrollable event that the plants can do and the requirements do not allow.
#[derive(Clone, Debug)]
pub struct Refusal {
    /// A shortest run to a state where that is so.
    pub before: Witness,
    /// The event.
    pub event: Event,
    /// The names of those who refuse it, or of the variable that it would take out of its range.
    pub by: Vec<String>,
}

/// How states are searched for.
#[derive(Clone, Copy, Debug)]
pub struct Search {
    /// Which engines may answer.
    pub engine: Engine,
    /// The work for a search from the goal before the reachable states are computed.
    pub head_start: usize,
    /// From which sizes integers are wide.
    pub widths: Widths,
}

impl Search {
    /// The usual one with this `engine`.
    pub fn new(engine: Engine) -> Search {
        Search { engine, head_start: HEAD_START, widths: Widths::default() }
    }

    /// A shortest run to a state where `goal` holds, or `None` if there is none. Of the initial states that
    /// are equally near, it begins in the first if it can.
    ///
    /// # Errors
    ///
    /// A limit of `budget` was reached.
    pub fn way_to(
        self,
        model: &Model,
        goal: &Predicate,
        budget: &Budget,
    ) -> Result<Option<Witness>, Error> {
        self.find(model, goal, Sought::Goal, budget)
    }

    /// Likewise, a shortest run to a state from which `goal` cannot be reached.
    ///
    /// # Errors
    ///
    /// A limit of `budget` was reached.
    pub fn way_to_trap(
        self,
        model: &Model,
        goal: &Predicate,
        budget: &Budget,
    ) -> Result<Option<Witness>, Error> {
        self.find(model, goal, Sought::Trap, budget)
    }

    /// The nearest uncontrollable event that the requirements and supervisors of a `system` without guards
    /// do not allow.
    ///
    /// # Errors
    ///
    /// A limit of `budget` was reached.
    pub fn refusal(self, system: &ClosedLoop, budget: &Budget) -> Result<Option<Refusal>, Error> {
        let model = system.model();
        let refusals = model.refusals().map_err(|error| too_many_ways(error, model))?;
        let Some(before) = self.way_to(system.normalized(), &refusals, budget)? else {
            return Ok(None);
        };
        let state = before.end();
        let mut rules =
            model.rules().candidates(state).filter(|rule| !rule.event.is_controllable());
        let refused = rules.find_map(|rule| {
            let mut targets = Vec::new();
            let by = match model.step(rule, state, &mut targets) {
                Outcome::Impossible => return None,
                Outcome::Refused => model.objectors(rule, state, false),
                Outcome::Overflow(slot) => vec![Culprit::Slot(slot)],
                Outcome::Occurs => {
                    let forbidden =
                        targets.chunks(state.len()).find(|one| model.is_forbidden(one))?;
                    model.breaches(forbidden).collect()
                }
            };
            Some((rule.event, model.culprit_names(by)))
        });
        let (event, by) = refused.expect("the condition says that one is refused there");
        Ok(Some(Refusal { before, event, by }))
    }

    fn find(
        self,
        model: &Model,
        goal: &Predicate,
        sought: Sought,
        budget: &Budget,
    ) -> Result<Option<Witness>, Error> {
        let is_settled = goal.root == if sought == Sought::Goal { Expr::FALSE } else { Expr::TRUE };
        let Some(first) = initial_state(model, 0, budget)?.filter(|_| !is_settled) else {
            return Ok(None);
        };
        if sought == Sought::Goal && goal.holds(&first) {
            return Ok(Some(Witness { events: Vec::new(), states: vec![first] }));
        }
        let cone = with_goal(&model.cone(goal.slots()), goal);
        let (stepper, is_outside) =
            (Stepper::new(&cone, false), |slot| cone.parts().size(slot) == 1);
        let inside =
            first.iter().enumerate().map(|(slot, &index)| if is_outside(slot) { 0 } else { index });
        let trail = self.in_cone(&cone, sought, &stepper.key(&Vec::from_iter(inside)), budget)?;
        // The slots outside the cone stay as they start.
        let whole = |key: &Vec<u64>| {
            let slots = stepper.unpack(key).into_iter().enumerate();
            slots.map(|(slot, index)| if is_outside(slot) { first[slot] } else { index }).collect()
        };
        Ok(trail.map(|Trail { events, keys }| Witness {
            events,
            states: keys.iter().map(whole).collect(),
        }))
    }

    fn in_cone(
        self,
        cone: &Model,
        sought: Sought,
        first: &[u64],
        budget: &Budget,
    ) -> Result<Option<Trail>, Error> {
        let mut subject = Subject::of_model(Cow::Borrowed(cone));
        subject.widths = self.widths;
        let search = |mut encoding: Encoding, approach| {
            encoding.search(&Stepper::new(cone, false), sought, approach, first)
        };
        let shortcut = |rules: &Rules, budget: &Budget| {
            let from_goal =
                |budget: &Budget| search(first_encoding(rules, budget)?, Approach::FromGoal);
            if let Some(answer) = budget.attempt(self.head_start, from_goal)? {
                return Ok(Some(answer));
            }
            let found = reachable_by_blocks(rules, budget)?;
            found.map(|(encoding, states)| search(encoding, Approach::Within(states))).transpose()
        };
        let symbolic = |mut encoding: Encoding, order| {
            let approach = match order {
                FixpointOrder::ReachableLast => Approach::FromGoal,
                _ => Approach::Within(encoding.reachable(&encoding.forest.all())?),
            };
            search(encoding, approach)
        };
        let orders = [FixpointOrder::ReachableFirst, FixpointOrder::ReachableLast];
        let explicit = |budget: &Budget| listed::search(cone, sought, budget);
        self.engine.run(&subject, &orders, budget, &shortcut, explicit, symbolic)
    }
}

/// An initial state from which the `events` can occur, and end in a state where `goal` holds if one is given.
///
/// # Errors
///
/// A limit of `budget` was reached.
pub fn start_for(
    model: &Model,
    events: &[Event],
    goal: Option<&Predicate>,
    budget: &Budget,
) -> Result<Option<Vec<u32>>, Error> {
    if initial_state(model, 0, budget)?.is_none() {
        return Ok(None);
    }
    let model = goal.map_or(Cow::Borrowed(model), |goal| Cow::Owned(with_goal(model, goal)));
    let (rules, stepper) =
        (Rules::of_model(&model, Widths::default()), Stepper::new(&model, false));
    Ok(symbolic::start_for(&rules, &stepper, events, budget)?.map(|key| stepper.unpack(&key)))
}

fn with_goal(model: &Model, goal: &Predicate) -> Model {
    model.changed(|parts| {
        let holds = parts.exprs.import(&goal.exprs, goal.root);
        parts.goals = vec![Goal { name: String::new(), holds }];
    })
}

pub(super) fn too_many_ways(TooManyWays(event): TooManyWays, model: &Model) -> Error {
    let event = model.parts().event_name(event);
    Error::Unfit {
        cause: format!(
            "an invariant reads too many automata that each have several edges for {event}"
        ),
    }
}
