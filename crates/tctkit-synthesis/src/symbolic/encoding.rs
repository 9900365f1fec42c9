//! The rules of a network on the levels of a forest.

use super::rules::Rules;
use crate::{Budget, Error};
use tctkit_automata::Event;
use tctkit_automata::internal::Packing;
use tctkit_diagrams::{Direction, Forest, Move, Relation, Set, Step, positions};

pub(crate) struct Encoding {
    pub forest: Forest,
    /// For each level, the variable there, and its component.
    pub(super) variables: Vec<usize>,
    pub(super) components: Vec<usize>,
    /// The events that some plant has, ascending. The relations have their steps in this order.
    pub(super) events: Vec<Event>,
    pub(super) initial: Set,
    pub(super) marked: Set,
    /// Where a component is in a forbidden state, or a specification refuses an uncontrollable event
    /// of the plants.
    pub(super) bad: Set,
    pub(super) forward: Relation,
    pub(super) backward: Relation,
    /// Backward, by the uncontrollable events only.
    pub(super) slipping: Relation,
}

impl Encoding {
    /// `order` has the variables from the lowest level up.
    pub fn new(rules: &Rules, order: &[usize], budget: &Budget) -> Result<Encoding, Error> {
        let sizes: Vec<u32> = order.iter().map(|&variable| rules.sizes[variable]).collect();
        let mut forest = budget.forest(&sizes);
        let levels = positions(order);
        let mut conditions = Vec::new();
        for condition in &rules.conditions {
            let columns: Vec<usize> =
                condition.variables.iter().map(|&variable| levels[variable]).collect();
            let rows = &condition.rows;
            conditions.push(forest.table(&columns, rows.len(), |row, column| rows[row][column])?);
        }
        let all_of = |forest: &mut Forest, numbers: &[usize]| {
            forest.intersection_of(numbers.iter().map(|&at| conditions[at].clone()).collect())
        };

        let permitted = all_of(&mut forest, &rules.permitted)?;
        let mut bad = vec![forest.complement(&permitted)?];
        let mut events = Vec::new();
        let mut steps = Vec::new();
        for (&event, rule) in rules.events.iter().filter(|(_, rule)| rule.in_plant) {
            let offered = all_of(&mut forest, &rule.offered)?;
            let allowed = all_of(&mut forest, &rule.allowed)?;
            if !event.is_controllable() {
                bad.push(forest.difference(&offered, &allowed)?);
            }
            let moves = rule
                .moves
                .iter()
                .map(|(variable, pairs)| Move { level: levels[*variable], pairs: pairs.clone() });
            events.push(event);
            steps.push(Step {
                guard: forest.intersection(&offered, &allowed)?,
                moves: moves.collect(),
            });
        }

        let uncontrollable =
            steps.iter().zip(&events).filter(|(_, event)| !event.is_controllable());
        Ok(Encoding {
            variables: order.to_vec(),
            components: order.iter().map(|&variable| rules.components[variable]).collect(),
            initial: forest.single(&vec![0; order.len()])?,
            marked: all_of(&mut forest, &rules.marked)?,
            bad: forest.union_of(bad)?,
            forward: forest.relation(&steps, Direction::Forward),
            backward: forest.relation(&steps, Direction::Backward),
            slipping: forest.relation(uncontrollable.map(|(step, _)| step), Direction::Backward),
            events,
            forest,
        })
    }

    pub(super) fn has_initial(&self, set: &Set) -> bool {
        self.forest.contains(set, |_| 0)
    }

    /// Whether `set` has the tuple that is packed in `key`.
    #[inline]
    pub(super) fn has_key(&self, set: &Set, packing: &Packing, key: &[u64]) -> bool {
        self.forest.contains(set, |level| packing.get(key, self.components[level]))
    }

    /// The set of the tuples that are packed in `keys`, end to end.
    pub fn set_of_keys(&mut self, packing: &Packing, keys: &[u64]) -> Result<Set, Error> {
        let words = packing.words();
        let levels: Vec<usize> = (0..self.components.len()).collect();
        let value =
            |row: usize, level: usize| packing.get(&keys[row * words..], self.components[level]);
        Ok(self.forest.table(&levels, keys.len() / words, value)?)
    }
}
