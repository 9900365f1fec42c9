//! The composition plant and the maximal composition plant.

use super::PlantKind;
use super::labels::Labels;
use crate::model::{BEHAVIORS, ENVIRONMENT, Model, TARGET, field_sizes};
use crate::{Error, fragment};
use fixedbitset::FixedBitSet;
use tctkit_automata::internal::{self, Packing, Rows, StateTable};
use tctkit_automata::{Automaton, Event};
use tctkit_synthesis::Budget;

// The phases of a step, by what the plant waits for.
const IDLE: u32 = 0;
const DELEGATION: u32 = 1;
const OUTCOME: u32 = 2;
const ENVIRONMENT_OUTCOME: u32 = 3;

/// A plant state is a configuration, whose constraints stay at 0, and three more fields.
struct Plant<'a> {
    model: &'a Model,
    labels: &'a Labels,
    kind: PlantKind,
    packing: Packing,
    phase: usize,
    action: usize,
    delegate: usize,
}

pub(super) fn build(
    model: &Model,
    labels: &Labels,
    kind: PlantKind,
    budget: &Budget,
) -> Result<Automaton, Error> {
    let problem = &model.problem;
    let phase = field_sizes(problem).count();
    let packing = Packing::new(field_sizes(problem).chain([
        4,
        problem.actions.len(),
        problem.behaviors.len(),
    ]));
    let plant =
        Plant { model, labels, kind, packing, phase, action: phase + 1, delegate: phase + 2 };
    let finished = fragment::finished_states(&problem.target);

    let mut table = StateTable::new(plant.packing.bits(), 0);
    let (mut key, mut next) = (vec![0; table.words()], vec![0; table.words()]);
    table.intern(&key);
    let (mut rows, mut marked) = (Rows::default(), FixedBitSet::new());
    while rows.len() < table.len() {
        key.copy_from_slice(table.key(rows.len() as u32));
        let idle = plant.packing.get(&key, phase) == IDLE;
        // A breach of the final states is an unmarked dead end, which every supervisor avoids.
        if !idle || model.unfinished_behavior(&key).is_none() {
            if idle
                && (kind == PlantKind::Composition
                    || finished[plant.packing.get(&key, TARGET) as usize])
            {
                marked.grow_and_insert(rows.len());
            }
            plant.events(&key, &mut |event, changes| {
                next.copy_from_slice(&key);
                changes
                    .iter()
                    .for_each(|&(field, value)| plant.packing.set(&mut next, field, value));
                rows.push(event, table.intern(&next));
            });
        }
        rows.end_row();
        budget.check("the composition plant", rows.len(), table.len())?;
    }
    Ok(internal::assemble(table.len(), rows, marked, Vec::new()))
}

/// Takes an event and the (field, value) pairs that it sets.
type Emit<'a> = dyn FnMut(Event, &[(usize, u32)]) + 'a;

impl Plant<'_> {
    /// Emits the events of `key`, ascending.
    fn events(&self, key: &[u64], emit: &mut Emit) {
        let Plant { model, labels, phase, action, delegate, .. } = *self;
        let get = |field| self.packing.get(key, field);
        match (get(phase), self.kind) {
            (IDLE, _) => {
                for request in model.requests(key) {
                    let event = labels.requests[&(get(TARGET), request)];
                    emit(
                        event,
                        &[(phase, DELEGATION), (action, request.action), (TARGET, request.to)],
                    );
                }
            }
            (DELEGATION, PlantKind::Composition | PlantKind::Components) => {
                for (behavior, &event) in (0..).zip(&labels.delegations) {
                    emit(event, &[(phase, OUTCOME), (delegate, behavior)]);
                }
            }
            (DELEGATION, PlantKind::Maximal) => {
                for (behavior, &event) in labels.delegations.iter().enumerate() {
                    for state in model.successors(key, get(action), behavior) {
                        emit(event, &[(phase, IDLE), (action, 0), (BEHAVIORS + behavior, state)]);
                    }
                }
            }
            (OUTCOME, _) => {
                let behavior = get(delegate) as usize;
                let (then, pending) = if labels.environment.is_empty() {
                    (IDLE, 0)
                } else {
                    (ENVIRONMENT_OUTCOME, get(action))
                };
                for state in model.successors(key, get(action), behavior) {
                    let changes = [
                        (phase, then),
                        (action, pending),
                        (delegate, 0),
                        (BEHAVIORS + behavior, state),
                    ];
                    emit(labels.outcomes[behavior][state as usize], &changes);
                }
            }
            _ => {
                for state in model.environment_successors(get(ENVIRONMENT), get(action)) {
                    emit(
                        labels.environment[state as usize],
                        &[(phase, IDLE), (action, 0), (ENVIRONMENT, state)],
                    );
                }
            }
        }
    }
}
