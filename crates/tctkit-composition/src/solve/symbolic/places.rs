//! The listed part of a configuration, and how requests lead from one such place to another.

use crate::Numbered;
use crate::model::{ENVIRONMENT, Model, Request, TARGET};
use std::collections::BTreeMap;
use tctkit_synthesis::{Budget, Error};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub target: u32,
    pub environment: u32,
    /// The states of the shared constraints.
    watching: Vec<u32>,
}

/// The behaviors that may take an action in a state of the environment, with one effect on the place.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Team {
    pub action: u32,
    pub environment: u32,
    pub behaviors: Vec<usize>,
}

/// One way to serve a request.
pub(super) struct Way {
    /// A position in [`Places::teams`].
    pub team: usize,
    /// The places that may follow, one for each outcome of the environment.
    pub next: Vec<usize>,
}

pub(super) struct Places {
    /// Place 0 is that of the start.
    pub places: Numbered<Place>,
    /// For each place, each request with its ways.
    pub requests: Vec<Vec<(Request, Vec<Way>)>>,
    pub teams: Numbered<Team>,
    shared: Vec<usize>,
}

impl Places {
    /// The places that `start` could lead to if every behavior could always do all its actions.
    pub fn new(
        model: &Model,
        shared: Vec<usize>,
        start: &[u64],
        budget: &Budget,
    ) -> Result<Places, Error> {
        const STAGE: &str = "the product of target, environment and constraints";
        /// About the nanoseconds and the bytes for each behavior that may take a request.
        const COST: usize = 60;
        const BYTES: usize = 64;
        let mut all = Places {
            places: Numbered::default(),
            requests: Vec::new(),
            teams: Numbered::default(),
            shared,
        };
        all.places.insert(all.place(model, start));
        let mut considered = 0;
        while let Some(place) = all.places.get_index(all.requests.len()).cloned() {
            let mut requests = Vec::new();
            for request in model.requests_at(place.target, place.environment) {
                let ways = all.ways(model, &place, request);
                considered += ways.len();
                budget.spend(
                    model.servers[request.action as usize].len() * (1 + all.shared.len()) * COST,
                )?;
                requests.push((request, ways));
            }
            all.requests.push(requests);
            budget.check(STAGE, all.requests.len(), all.places.len())?;
            budget.check_memory(
                STAGE,
                all.places.len(),
                (considered + all.places.len()) * BYTES,
            )?;
        }
        Ok(all)
    }

    fn ways(&mut self, model: &Model, place: &Place, request: Request) -> Vec<Way> {
        let mut by_effect: BTreeMap<Vec<u32>, Vec<usize>> = BTreeMap::new();
        for &behavior in &model.servers[request.action as usize] {
            let step = |(&index, &state): (&usize, &u32)| {
                model.problem.constraints[index].step(state, request.action, behavior as u32)
            };
            if let Some(watching) = self.shared.iter().zip(&place.watching).map(step).collect() {
                by_effect.entry(watching).or_default().push(behavior);
            }
        }
        let way = |(watching, behaviors): (Vec<u32>, Vec<usize>)| {
            let next = model.environment_successors(place.environment, request.action).map(
                |environment| {
                    self.places
                        .insert_full(Place {
                            target: request.to,
                            environment,
                            watching: watching.clone(),
                        })
                        .0
                },
            );
            let team = Team { action: request.action, environment: place.environment, behaviors };
            Way { next: next.collect(), team: self.teams.insert_full(team).0 }
        };
        by_effect.into_iter().map(way).collect()
    }

    fn place(&self, model: &Model, key: &[u64]) -> Place {
        Place {
            target: model.packing.get(key, TARGET),
            environment: model.packing.get(key, ENVIRONMENT),
            watching: self
                .shared
                .iter()
                .map(|&index| model.packing.get(key, model.constraint_field(index)))
                .collect(),
        }
    }

    pub fn len(&self) -> usize {
        self.places.len()
    }

    pub fn find(&self, model: &Model, key: &[u64]) -> Option<usize> {
        self.places.get_index_of(&self.place(model, key))
    }

    /// Whether all shared constraints are in final states at `place`.
    pub fn is_finished(&self, model: &Model, place: usize) -> bool {
        let mut states = self.shared.iter().zip(&self.places[place].watching);
        states.all(|(&index, &state)| model.problem.constraints[index].system.may_rest(state))
    }

    /// For each place, the (place, request) pairs that may lead to it.
    pub fn entering(&self) -> Vec<Vec<(usize, usize)>> {
        let mut entering = vec![Vec::new(); self.len()];
        for (place, requests) in self.requests.iter().enumerate() {
            for (request, (_, ways)) in requests.iter().enumerate() {
                for &next in ways.iter().flat_map(|way| &way.next) {
                    entering[next].push((place, request));
                }
            }
        }
        entering
    }
}
