//! What the engines work on.

use super::dead_states::forbidding_dead_states;
use crate::Counterexample;
use crate::engines::symbolic::{Rules, Told, Widths};
use crate::procedures::product::{Stepper, Tuple, Tuples, packing};
use hashbrown::HashMap;
use std::borrow::Cow;
use std::sync::OnceLock;
use tctkit_automata::internal::Packing;
use tctkit_automata::{Automaton, Event};
use tctkit_models::Model;
use tctkit_models::internal::Part;

/// Plain automata have a quicker product than a model's general step, and may have dependents.
#[expect(clippy::large_enum_variant, reason = "there is one for each synthesis")]
pub(super) enum Source<'a> {
    /// With how many of them, from the first, are plants.
    Automata(Vec<Cow<'a, Automaton>>, usize),
    Model(Cow<'a, Model>),
}

pub(super) struct Subject<'a> {
    pub source: Source<'a>,
    /// The automata whose forbidden states were all found by [`Subject::without_dead_states`], ascending.
    advised: Vec<usize>,
    pub widths: Widths,
    rules: OnceLock<Rules>,
}

impl<'a> Subject<'a> {
    fn new(source: Source<'a>) -> Subject<'a> {
        Subject { source, advised: Vec::new(), widths: Widths::default(), rules: OnceLock::new() }
    }

    pub fn of_automata(plants: &[&'a Automaton], specs: &[&'a Automaton]) -> Subject<'a> {
        let all = plants.iter().chain(specs).map(|&one| Cow::Borrowed(one));
        Subject::new(Source::Automata(all.collect(), plants.len()))
    }

    pub fn of_model(model: Cow<'a, Model>) -> Subject<'a> {
        Subject::new(Source::Model(model))
    }

    /// For `model` as it suits best, and for each of its slots that in the model. The plant of the free
    /// events has none.
    pub fn of(model: &'a Model) -> (Subject<'a>, Vec<Option<usize>>) {
        if !model.is_plain() {
            return (
                Subject::of_model(Cow::Borrowed(model)),
                (0..model.parts().slot_count()).map(Some).collect(),
            );
        }
        let (mut positions, plants): (Vec<_>, Vec<_>) = model.plants().unzip();
        let (later, specs): (Vec<_>, Vec<_>) = model.specs().unzip();
        positions.extend(later);
        (Subject::of_automata(&plants, &specs), positions)
    }

    /// The same with its own copy of all that it has borrowed.
    pub fn into_owned(self) -> Subject<'static> {
        let source = match self.source {
            Source::Automata(all, plants) => Source::Automata(
                all.into_iter().map(|one| Cow::Owned(one.into_owned())).collect(),
                plants,
            ),
            Source::Model(model) => Source::Model(Cow::Owned(model.into_owned())),
        };
        Subject { source, advised: self.advised, widths: self.widths, rules: self.rules }
    }

    /// A function from a packed tuple to the state of the model.
    pub fn unpacker<'p>(
        &self,
        positions: &'p [Option<usize>],
    ) -> impl Fn(&[u64]) -> Vec<u32> + use<'p> {
        let (packing, slots) = (self.packing(), positions.iter().flatten().count());
        move |key| {
            let mut state = vec![0; slots];
            for (own, slot) in positions.iter().enumerate() {
                slot.iter().for_each(|&slot| state[slot] = packing.get(key, own));
            }
            state
        }
    }

    /// The trouble at the end of a story, with the name of the goal that is missed, and its packed tuple.
    pub fn trouble_of(&self, told: Told) -> (Counterexample, Vec<u64>) {
        match (told.trouble, told.missed, &self.source) {
            (Counterexample::Blocking { after }, Some(goal), Source::Model(model)) => {
                let requirement = model.parts().goals[goal].name.clone();
                (Counterexample::Unreachable { after, requirement }, told.key)
            }
            (trouble, ..) => (trouble, told.key),
        }
    }

    pub fn automata(&self) -> Vec<&Automaton> {
        match &self.source {
            Source::Automata(all, _) => all.iter().map(Cow::as_ref).collect(),
            Source::Model(model) => model.automata(),
        }
    }

    /// Ascending.
    pub fn events(&self) -> Vec<Event> {
        if let Source::Model(model) = &self.source {
            return model.events();
        }
        let events = self.automata().into_iter().flat_map(Automaton::declared_alphabet).copied();
        Vec::from_iter(std::collections::BTreeSet::from_iter(events))
    }

    /// The number of tuples, reachable or not, as far as it fits. There are none without a plant.
    pub fn tuple_count(&self) -> usize {
        let sizes: Vec<usize> = match &self.source {
            Source::Automata(_, 0) => vec![0],
            Source::Automata(all, _) => all.iter().map(|one| one.state_count()).collect(),
            Source::Model(model) => {
                (0..model.parts().slot_count()).map(|slot| model.parts().size(slot)).collect()
            }
        };
        sizes.into_iter().fold(1, usize::saturating_mul)
    }

    pub fn rules(&self) -> &Rules {
        self.rules.get_or_init(|| match &self.source {
            Source::Automata(_, plants) => {
                let all = self.automata();
                Rules::of_automata(&all[..*plants], &all[*plants..], &self.advised)
            }
            Source::Model(model) => Rules::of_model(model, self.widths),
        })
    }

    /// Its rules with all the declared values of its variables, for questions about unreachable states.
    pub fn declared_rules(&self) -> Cow<'_, Rules> {
        match &self.source {
            Source::Model(model) if self.rules().is_narrowed() => {
                Cow::Owned(Rules::as_declared(model, self.widths))
            }
            _ => Cow::Borrowed(self.rules()),
        }
    }

    pub fn packing(&self) -> Packing {
        match &self.source {
            Source::Automata(..) => packing(&self.automata()),
            Source::Model(model) => Stepper::new(model, true).packing().clone(),
        }
    }

    /// Its product, which stops at bad states if it `is_pruned`. A model's root leads nowhere.
    pub fn tuples(&self, is_pruned: bool) -> Box<dyn Tuples + '_> {
        let all = self.automata();
        match &self.source {
            Source::Automata(_, plants) if is_pruned => {
                Box::new(Tuple::pruned(&all[..*plants], &all[*plants..]))
            }
            Source::Automata(..) => Box::new(Tuple::sync(&all)),
            Source::Model(model) => Box::new(Stepper::new(model, is_pruned)),
        }
    }

    /// The same with its components' dead states forbidden, if there are any. It has the same
    /// supervisor, and no engine searches beyond those states.
    pub fn without_dead_states(&self) -> Option<Subject<'a>> {
        let automata = self.automata();
        let source = match &self.source {
            _ if automata.len() < 2 || self.tuple_count() == 0 => return None,
            Source::Automata(all, plants) => {
                let mut owners: HashMap<Event, usize> = HashMap::new();
                for &event in automata[..*plants].iter().flat_map(|plant| plant.declared_alphabet())
                {
                    *owners.entry(event).or_default() += 1;
                }
                let narrowed = |(at, automaton): (usize, &&Automaton)| {
                    // Nothing can stop an uncontrollable event that only this plant has.
                    forbidding_dead_states(automaton, |event| {
                        at < *plants && !event.is_controllable() && owners[&event] == 1
                    })
                };
                let narrowed: Vec<Option<Automaton>> =
                    automata.iter().enumerate().map(narrowed).collect();
                narrowed.iter().find(|one| one.is_some())?;
                let all = narrowed
                    .into_iter()
                    .zip(all)
                    .map(|(new, old)| new.map_or_else(|| old.clone(), Cow::Owned));
                Source::Automata(all.collect(), *plants)
            }
            Source::Model(model) => {
                // A component's automaton lacks its edges on channels.
                let components = model.components().iter().enumerate();
                let whole = components.filter(|(_, one)| {
                    one.edges().all(|edge| matches!(edge.part, Part::Sync | Part::Idle))
                });
                let narrowed: Vec<(usize, Automaton)> = whole
                    .filter_map(|(at, one)| {
                        Some((at, forbidding_dead_states(one.automaton(), |_| false)?))
                    })
                    .collect();
                narrowed.first()?;
                Source::Model(Cow::Owned(model.changed(|parts| {
                    narrowed
                        .into_iter()
                        .for_each(|(at, automaton)| parts.components[at].set_automaton(automaton));
                })))
            }
        };
        let advised = (0..automata.len()).filter(|&at| automata[at].forbidden_states().is_empty());
        Some(Subject { advised: advised.collect(), widths: self.widths, ..Subject::new(source) })
    }
}
