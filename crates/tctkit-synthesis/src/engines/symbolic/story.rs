//! Why no supervisor can avoid trouble.
//!
//! # What it computes
//!
//! A synthesis loses states in *stages*. First go the bad states. At each later stage go the states from
//! which the rest has no way to a marker state, or none to some goal. With each go all the states that lead
//! to them by uncontrollable events.
//!
//! A lost state is explained by its stage. Uncontrollable events lead to a state that was cut off from its
//! aim. If the model has no way from there to the aim at all, the story ends. Otherwise it follows the
//! shortest such way, which must enter a state that was lost earlier, and goes on from that state.
//!
//! # An example
//!
//! Somebody presses the button of the third floor. The lift must go there and open its door, since only
//! that leads back to a marker state. But when the door closes there, it can bounce, which is forbidden.
//!
//! # Why it is correct
//!
//! Every step is one of the model's, so the story can be replayed. The stages only go down, so it ends. Its
//! controllable events are on the way to an aim, and every other way there fails as well.
//!
//! # Where it is weak
//!
//! It shows the shortest way that fails, and other ways may fail for other reasons.

use super::portfolio::in_some_order;
use super::witness::{By, Path};
use super::{Encoding, FixpointOrder, Rules, Scope, Split, split};
use crate::procedures::product::{Expansion, Successors, Tuples};
use crate::{Budget, Counterexample, Error};
use tctkit_automata::Event;
use tctkit_diagrams::Set;

/// The story of an empty supervisor.
pub(crate) struct Told {
    /// The events, and what goes wrong after them. A goal that is missed shows as blocking.
    pub trouble: Counterexample,
    /// The packed tuple after the events.
    pub key: Vec<u64>,
    /// The position of the goal that cannot be reached in the end, if that is the trouble.
    pub missed: Option<usize>,
    /// The stretches of the events that are taken to reach an aim, each with the position of its goal. The
    /// events between them are uncontrollable.
    pub attempts: Vec<(std::ops::Range<usize>, Option<usize>)>,
}

pub(super) struct Stage {
    /// The states that were left when it began.
    before: Set,
    /// Those of them that were bad, or cut off from the aim.
    lost: Set,
    /// The aim, with its position if it is a goal. The first stage has none.
    pub aim: Option<(Option<usize>, Set)>,
}

/// The story of the supervisor of `rules`, which must be empty.
pub(crate) fn story(rules: &Rules, tuples: &dyn Tuples, budget: &Budget) -> Result<Told, Error> {
    if let Split::Empty(mut cone) = split(rules, budget)? {
        return cone.story(tuples, FixpointOrder::ReachableFirst);
    }
    let orders = [FixpointOrder::ReachableFirst, FixpointOrder::ReachableLast];
    in_some_order(rules, &Scope::whole(rules), &orders, budget, |scope, order, budget| {
        Encoding::new(rules, scope, budget)?.story(tuples, order)
    })
}

impl Encoding {
    /// The story of its supervisor, which must be empty. `tuples` is its pruned product.
    pub fn story(&mut self, tuples: &dyn Tuples, order: FixpointOrder) -> Result<Told, Error> {
        let (mut events, mut attempts) = (Vec::new(), Vec::new());
        if self.initial.is_empty() {
            let trouble = Counterexample::NoInitialState;
            return Ok(Told { trouble, key: Vec::new(), missed: None, attempts });
        }
        let stages = self.stages(order)?;
        // The simulator knows no forbidden initial state, so another one is better for a replay.
        let permitted = self.permitted.clone();
        let starts = if self.has_initial(&permitted)? { permitted } else { self.forest.all() };
        let mut key = self.start(tuples, &starts)?;
        loop {
            let (stage, (forced, end)) = self.fall(tuples, &stages, key)?;
            events.extend(forced);
            let way = match (tuples.expand(&end, &mut Successors::default()), &stage.aim) {
                (Expansion::Bad(event), _) => {
                    Err(Counterexample::Forbidden { after: events.clone(), event })
                }
                (Expansion::Forbidden, _) => {
                    Err(Counterexample::ForbiddenState { after: events.clone() })
                }
                (_, aim) => {
                    let (_, aim) = aim.as_ref().expect("a state of the first stage is bad");
                    let rings = self.rings_towards(aim, tuples, &end, &stages[0].before)?;
                    rings.ok_or_else(|| Counterexample::Blocking { after: events.clone() })
                }
            };
            let goal = stage.aim.as_ref().and_then(|(goal, _)| *goal);
            let rings = match way {
                Ok(rings) => rings,
                Err(trouble) => {
                    let missed =
                        goal.filter(|_| matches!(trouble, Counterexample::Blocking { .. }));
                    return Ok(Told { trouble, key: end, missed, attempts });
                }
            };
            let taken: Vec<Event>;
            (taken, key) =
                self.follow(tuples, end, &rings[1..], By::AnyEvents, &stage.before).into_path();
            attempts.push((events.len()..events.len() + taken.len(), goal));
            events.extend(taken);
        }
    }

    /// The stages of a synthesis that loses all the initial states.
    pub(super) fn stages(&mut self, order: FixpointOrder) -> Result<Vec<Stage>, Error> {
        let mut all = self.forest.all();
        if order == FixpointOrder::ReachableFirst {
            all = self.reachable(&all)?;
        }
        let mut safe = self.without(&all, &self.bad.clone())?;
        let mut stages = vec![Stage { before: all, lost: self.bad.clone(), aim: None }];
        while self.has_initial(&safe)? {
            let known = stages.len();
            for aim in self.aims() {
                let lost = self.cut_off(&aim.1, &safe)?;
                if !lost.is_empty() {
                    let rest = self.without(&safe, &lost)?;
                    stages.push(Stage {
                        before: std::mem::replace(&mut safe, rest),
                        lost,
                        aim: Some(aim),
                    });
                }
            }
            assert!(stages.len() > known, "the supervisor is empty");
        }
        Ok(stages)
    }

    /// The stage at which the state `key` was lost, and a shortest uncontrollable way to its cause.
    pub(super) fn fall<'a>(
        &mut self,
        tuples: &dyn Tuples,
        stages: &'a [Stage],
        key: Vec<u64>,
    ) -> Result<(&'a Stage, Path), Error> {
        let is_there = |stage: &&Stage| self.has_key(&stage.before, tuples.packing(), &key);
        let stage =
            stages.iter().rfind(is_there).expect("the first stage has every reachable state");
        let (here, by) = (self.set_of_keys(tuples.packing(), &key)?, By::UncontrollableEvents);
        let rings = self.rings_around(&stage.lost, &here, &stage.before, by)?;
        let rings = rings.expect("that is how it was lost");
        Ok((stage, self.follow(tuples, key, &rings[1..], by, &stage.before).into_path()))
    }

    /// The rings of a shortest way from `key` to `aim`. It avoids the forbidden states if it can.
    fn rings_towards(
        &mut self,
        aim: &Set,
        tuples: &dyn Tuples,
        key: &[u64],
        all: &Set,
    ) -> Result<Option<Vec<Set>>, Error> {
        let here = self.set_of_keys(tuples.packing(), key)?;
        for room in [self.forest.intersection(all, &self.permitted)?, all.clone()] {
            // A closure says far sooner than rings that there is no way.
            let sources = self.forest.closure(aim, &self.backward, &room)?;
            if self.forest.meet(&here, &sources)? {
                return self.rings_around(aim, &here, &sources, By::AnyEvents);
            }
        }
        Ok(None)
    }
}
