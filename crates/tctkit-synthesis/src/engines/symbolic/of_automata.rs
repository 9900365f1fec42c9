//! The rules of a network of plain automata.

use super::reductions::dependent::{self, Dependent};
use super::rules::{Condition, Demand, Rules, Test};
use hashbrown::HashMap;
use std::hash::BuildHasher;
use tctkit_automata::{Automaton, StateId};

impl Rules {
    /// For plants and specifications that are deterministic and not empty.
    ///
    /// The forbidden states of the components that are `advised` only spare the search some work. A
    /// dependent's would tie its determinants together and add work, so those are left out.
    pub fn of_automata(plants: &[&Automaton], specs: &[&Automaton], advised: &[usize]) -> Rules {
        let components = [plants, specs].concat();
        let dependents = dependent::find(&components);
        let mut rules = Rules::default();
        let mut variables = vec![usize::MAX; components.len()];
        for at in (0..components.len()).filter(|&at| dependents[at].is_none()) {
            variables[at] = rules.add_variable(at, components[at].state_count());
            rules.demand(Demand::Initial, Condition::among(variables[at], [0]));
        }

        for (at, automaton) in components.iter().enumerate() {
            let view = match &dependents[at] {
                Some(dependent) => View::Dependent(dependent, &variables),
                None => View::Variable(variables[at], automaton),
            };
            if let Some(marked) = view.condition(|state| automaton.is_marked(state)) {
                rules.demand(Demand::Marked, marked);
            }
            let is_heeded = dependents[at].is_none() || advised.binary_search(&at).is_err();
            if is_heeded
                && let Some(permitted) = view.condition(|state| !automaton.is_forbidden(state))
            {
                rules.demand(Demand::Permitted, permitted);
            }
            rules.add_events(automaton, &view, at < plants.len());
        }
        rules
    }

    fn add_events(&mut self, automaton: &Automaton, view: &View, is_plant: bool) {
        let alphabet = automaton.declared_alphabet();
        let mut pairs = vec![Vec::new(); alphabet.len()];
        for (source, event, target) in automaton.transitions() {
            let position = alphabet.partition_point(|&other| other < event);
            pairs[position].push((source.index() as u32, target.index() as u32));
        }
        for (&event, pairs) in alphabet.iter().zip(pairs) {
            let can = |state: StateId| {
                pairs.binary_search_by_key(&state.index(), |pair| pair.0 as usize).is_ok()
            };
            let is_total = pairs.len() == automaton.state_count();
            let condition =
                if is_total { None } else { view.condition(can).map(|one| self.add(one)) };
            let rule = self.events.entry(event).or_default();
            rule.in_plant |= is_plant;
            if is_plant { &mut rule.offered } else { &mut rule.allowed }.extend(condition);
            if let View::Variable(variable, _) = *view
                && pairs.iter().any(|(source, target)| source != target)
            {
                rule.moves.push((variable, pairs));
            }
        }
    }
}

/// How a component's state is read from the variables.
enum View<'a> {
    Variable(usize, &'a Automaton),
    /// With the variable of each determinant, by component.
    Dependent(&'a Dependent, &'a [usize]),
}

impl View<'_> {
    /// Where `holds` is true of the component's state, or `None` if that is everywhere.
    fn condition(&self, holds: impl Fn(StateId) -> bool) -> Option<Condition> {
        match *self {
            View::Variable(variable, automaton) => {
                let states = automaton.states().filter(|&state| holds(state));
                let rows: Vec<Vec<u32>> = states.map(|state| vec![state.index() as u32]).collect();
                (rows.len() < automaton.state_count())
                    .then(|| Condition { variables: vec![variable], test: Test::Rows(rows) })
            }
            View::Dependent(dependent, variables) => {
                let truth: Vec<bool> = dependent.states.values().map(|&own| holds(own)).collect();
                if !truth.contains(&false) {
                    return None;
                }
                let columns = deciding_columns(dependent, &truth);
                let true_tuples = dependent.states.keys().zip(truth).filter(|&(_, holds)| holds);
                let row = |tuple: &[StateId]| {
                    columns.iter().map(|&at| tuple[at].index() as u32).collect()
                };
                let mut rows: Vec<Vec<u32>> = true_tuples.map(|(tuple, _)| row(tuple)).collect();
                rows.sort_unstable();
                rows.dedup();
                let variables =
                    columns.iter().map(|&at| variables[dependent.determinants[at]]).collect();
                Some(Condition { variables, test: Test::Rows(rows) })
            }
        }
    }
}

/// The determinants that are needed to tell the dependent's tuples of one `truth` from those of the other.
///
/// A tuple's hash is a sum over its columns, so one is taken out in constant time. A collision can
/// only keep a column that was not needed.
fn deciding_columns(dependent: &Dependent, truth: &[bool]) -> Vec<usize> {
    let hasher = foldhash::quality::FixedState::default();
    let term = |tuple: &[StateId], column: usize| hasher.hash_one((column, tuple[column]));
    let sum = |tuple: &Vec<StateId>| {
        (0..tuple.len()).fold(0u64, |sum, at| sum.wrapping_add(term(tuple, at)))
    };
    let mut hashes: Vec<u64> = dependent.states.keys().map(sum).collect();

    let mut columns: Vec<usize> = (0..dependent.determinants.len()).collect();
    let mut seen = HashMap::new();
    for column in (0..columns.len()).rev() {
        let without = |(tuple, hash): (&Vec<StateId>, &u64)| hash.wrapping_sub(term(tuple, column));
        let narrower = dependent.states.keys().zip(&hashes).map(without);
        seen.clear();
        if narrower
            .clone()
            .zip(truth)
            .all(|(hash, holds)| *seen.entry(hash).or_insert(holds) == holds)
        {
            hashes = narrower.collect();
            columns.remove(column);
        }
    }
    columns
}
