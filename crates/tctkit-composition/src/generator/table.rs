//! The states and delegations of a generator.

use crate::Configuration;
use crate::model::{BEHAVIORS, ENVIRONMENT, Model, Request, TARGET};
use std::collections::BTreeMap;
use tctkit_automata::internal::Packing;
use tctkit_synthesis::Budget;

/// A controller generator, or one controller in the same form. State 0 is initial, and states are numbered breadth-first.
#[derive(Clone, Debug)]
pub struct Generator {
    pub(super) behaviors: Vec<String>,
    /// Empty for a constraint without a name. A controller file has none.
    pub(super) constraints: Vec<String>,
    pub(super) actions: Vec<String>,
    /// The names of each field's values. Without an environment, that field has none.
    pub(super) fields: Vec<Vec<String>>,
    pub(super) packing: Packing,
    pub(crate) keys: Vec<u64>,
    /// From, action, behavior, to.
    pub(crate) transitions: Vec<[u32; 4]>,
    pub(super) complete: bool,
    /// The states that are not safe. Only the best controller of an unrealizable problem has any.
    pub(super) risks: BTreeMap<usize, Risk>,
}

/// A state from which a controller can fail.
#[derive(Clone, Debug)]
pub(crate) struct Risk {
    /// The requests at which it fails right there: each action, and the target's next state.
    pub unserved: Vec<(String, String)>,
}

/// A transition of a [`Generator`]: one outcome of a safe delegation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Delegation<'a> {
    /// The state before.
    pub from: usize,
    /// The requested action.
    pub action: &'a str,
    /// The behavior that takes it.
    pub behavior: &'a str,
    /// The state after.
    pub to: usize,
}

impl Generator {
    pub(crate) fn empty(model: &Model) -> Generator {
        let problem = &model.problem;
        let environment =
            problem.environment().map_or_else(Vec::new, |system| system.states.clone());
        let others = problem
            .behaviors
            .iter()
            .chain(problem.constraints())
            .map(|system| system.states.clone());
        Generator {
            behaviors: problem.behaviors.iter().map(|behavior| behavior.name.clone()).collect(),
            constraints: problem.constraints().map(|system| system.name.clone()).collect(),
            actions: problem.actions.clone(),
            fields: [problem.target.states.clone(), environment]
                .into_iter()
                .chain(others)
                .collect(),
            packing: model.packing.clone(),
            keys: Vec::new(),
            transitions: Vec::new(),
            complete: true,
            risks: BTreeMap::new(),
        }
    }

    pub(crate) fn incomplete(self) -> Generator {
        Generator { complete: false, ..self }
    }

    /// Notes the `risk` of each state, which is given by its key.
    pub(crate) fn with_risks(self, risk: impl Fn(&[u64]) -> Option<Risk>) -> Generator {
        let keys = self.keys.chunks_exact(self.packing.words()).enumerate();
        let risks = keys.filter_map(|(state, key)| Some((state, risk(key)?))).collect();
        Generator { risks, ..self }
    }

    /// Whether some run of it ends at a request that nobody serves, or breaks the final states.
    pub fn can_fail(&self) -> bool {
        !self.risks.is_empty()
    }

    pub(crate) fn is_safe(&self, state: usize) -> bool {
        !self.risks.contains_key(&state)
    }

    /// The requests that it does not serve in `state`: each action, and the target's next state.
    pub fn unserved(&self, state: usize) -> impl Iterator<Item = (&str, &str)> {
        let requests = self.risks.get(&state).into_iter().flat_map(|risk| &risk.unserved);
        requests.map(|(action, to)| (action.as_str(), to.as_str()))
    }

    /// Whether it is meant to hold every safe delegation, and not just those of one controller.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.keys.len() / self.packing.words()
    }

    /// The number of transitions.
    pub fn transition_count(&self) -> usize {
        self.transitions.len()
    }

    /// The names of the behaviors, in file order.
    pub fn behaviors(&self) -> &[String] {
        &self.behaviors
    }

    /// The name of the constraint at `index`, if it has one and the problem is known.
    pub fn constraint_name(&self, index: usize) -> Option<&str> {
        self.constraints.get(index).map(String::as_str).filter(|name| !name.is_empty())
    }

    /// The configuration of each state, in order.
    pub fn states(&self) -> impl ExactSizeIterator<Item = Configuration<'_>> {
        (0..self.state_count()).map(|state| self.state(state))
    }

    pub(crate) fn state(&self, state: usize) -> Configuration<'_> {
        let key = &self.keys[state * self.packing.words()..];
        let name =
            |field: usize| self.fields[field][self.packing.get(key, field) as usize].as_str();
        let constraints = BEHAVIORS + self.behaviors.len();
        Configuration {
            target: name(TARGET),
            behaviors: (BEHAVIORS..constraints).map(name).collect(),
            environment: (!self.fields[ENVIRONMENT].is_empty()).then(|| name(ENVIRONMENT)),
            constraints: (constraints..self.fields.len()).map(name).collect(),
        }
    }

    /// The action, the behavior's position and the next state of each transition from `state`.
    pub(crate) fn leaving(&self, state: usize) -> impl Iterator<Item = (&str, usize, usize)> {
        let first = self.transitions.partition_point(|&[from, ..]| (from as usize) < state);
        let own =
            self.transitions[first..].iter().take_while(move |&&[from, ..]| from as usize == state);
        own.map(|&[_, action, behavior, to]| {
            (&*self.actions[action as usize], behavior as usize, to as usize)
        })
    }

    /// The transitions, by source state.
    pub fn transitions(&self) -> impl ExactSizeIterator<Item = Delegation<'_>> {
        self.transitions.iter().map(|&[from, action, behavior, to]| Delegation {
            from: from as usize,
            action: &self.actions[action as usize],
            behavior: &self.behaviors[behavior as usize],
            to: to as usize,
        })
    }
}

/// Lists the configurations that are reachable by the delegations that `allows` admits. It puts
/// their outcomes in its last argument.
pub(crate) fn list(
    model: &Model,
    budget: &Budget,
    mut allows: impl FnMut(&[u64], Request, usize, &mut Vec<u64>) -> bool,
) -> Result<Generator, tctkit_synthesis::Error> {
    const STAGE: &str = "the controller generator";
    let mut table = model.table();
    let mut transitions: Vec<[u32; 4]> = Vec::new();
    let (mut key, mut outcomes) = (model.initial(), Vec::new());
    table.intern(&key);
    let mut from = 0;
    while (from as usize) < table.len() {
        key.copy_from_slice(table.key(from));
        for request in model.requests(&key) {
            for &behavior in &model.servers[request.action as usize] {
                if allows(&key, request, behavior, &mut outcomes) {
                    let targets =
                        outcomes.chunks_exact(key.len()).map(|outcome| table.intern(outcome));
                    transitions
                        .extend(targets.map(|to| [from, request.action, behavior as u32, to]));
                }
            }
        }
        from += 1;
        budget.check(STAGE, from as usize, table.len())?;
        budget.check_memory(
            STAGE,
            table.len(),
            2 * size_of_val(table.keys()) + size_of_val(&transitions[..]),
        )?;
    }
    Ok(Generator { keys: table.into_keys(), transitions, ..Generator::empty(model) })
}
