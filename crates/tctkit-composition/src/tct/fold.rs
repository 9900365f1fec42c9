//! Folds each path of a closed loop that makes up one step into one transition.

use super::Export;
use super::export::Coding;
use crate::lts::Lts;
use crate::model::Request;
use crate::{Error, Generator, Numbered};
use tctkit_automata::{Automaton, StateId};
use tctkit_synthesis::Budget;

impl Export {
    /// The generator of a valid closed loop of the composition plant.
    ///
    /// States that have the same configuration and future are one. So the supremal supervisor, in
    /// any form, gives one state for each configuration, and a smaller one keeps its memory.
    pub(super) fn fold_generator(
        &self,
        closed_loop: &Automaton,
        budget: &Budget,
    ) -> Result<Generator, Error> {
        let model = &self.model;
        let (mut configurations, mut folded) = (model.table(), Lts::new());
        let (mut key, mut outcomes) = (model.initial(), Vec::new());
        let mut idle = Numbered::from_iter([(StateId::INITIAL, configurations.intern(&key))]);
        while let Some(&(state, configuration)) = idle.get_index(folded.len()) {
            key.copy_from_slice(configurations.key(configuration));
            let mut edges = Vec::new();
            for request in model.requests(&key) {
                for &behavior in &model.servers[request.action as usize] {
                    if model.delegate(&key, request, behavior, &mut outcomes).is_err() {
                        continue;
                    }
                    for outcome in outcomes.chunks_exact(key.len()) {
                        let path = match &self.coding {
                            Coding::Listed(labels) => {
                                labels.path(model, &key, request, behavior, outcome)
                            }
                            Coding::Network(alphabet) => {
                                alphabet.path(model, &key, request, behavior, outcome)
                            }
                        };
                        if let Some(next) = path
                            .into_iter()
                            .try_fold(state, |state, event| closed_loop.step(state, event))
                        {
                            let to = idle.insert_full((next, configurations.intern(outcome))).0;
                            edges.push(((request.action, behavior as u32), to as u32));
                        }
                    }
                }
            }
            folded.push(configuration, edges);
            budget.check("the controller generator", folded.len(), idle.len())?;
        }
        let folded = folded.bisimulation_quotient(|configuration| configuration);
        let mut generator = Generator::empty(model);
        for (from, (&configuration, edges)) in (0..).zip(folded.tags.iter().zip(&folded.edges)) {
            generator.keys.extend_from_slice(configurations.key(configuration));
            generator
                .transitions
                .extend(edges.iter().map(|&((action, behavior), to)| [from, action, behavior, to]));
        }
        Ok(generator)
    }

    /// The fragment in a closed loop of the maximal plant, tagged with target states.
    pub(crate) fn fold_fragment(&self, closed_loop: &Automaton) -> Lts {
        let Coding::Listed(labels) = &self.coding else {
            unreachable!("the maximal plant is listed")
        };
        let (mut idle, mut folded) = (Numbered::from_iter([(StateId::INITIAL, 0)]), Lts::new());
        while let Some(&(state, target)) = idle.get_index(folded.len()) {
            let mut edges = Vec::new();
            for request @ Request { action, to } in self.model.requests_at(target, 0) {
                let asked = closed_loop.step(state, labels.requests[&(target, request)]);
                for (_, next) in asked.into_iter().flat_map(|asked| closed_loop.outgoing(asked)) {
                    edges.push((action, idle.insert_full((next, to)).0 as u32));
                }
            }
            folded.push(target, edges);
        }
        folded
    }
}
