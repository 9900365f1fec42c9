//! The share of a network that one forest holds.

use super::rules::Rules;
use hashbrown::HashMap;
use tctkit_automata::Event;

/// Some variables, with the events that change them and the demands on them. Those events may read
/// other variables too.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    /// From the lowest level up.
    pub(super) variables: Vec<usize>,
    /// Ascending.
    pub(super) events: Vec<Event>,
    /// Positions in [`Rules::demands`].
    pub(super) demands: Vec<usize>,
}

impl Scope {
    pub fn whole(rules: &Rules) -> Scope {
        let offered = rules.events.iter().filter(|(_, rule)| rule.in_plant);
        Scope {
            variables: (0..rules.sizes.len()).collect(),
            events: offered.map(|(&event, _)| event).collect(),
            demands: (0..rules.demands.len()).collect(),
        }
    }

    /// The levels of each, above those of the one before.
    pub(super) fn stacked<'a>(scopes: impl IntoIterator<Item = &'a Scope>) -> Scope {
        let mut all = Scope::default();
        for scope in scopes {
            all.variables.extend(&scope.variables);
            all.events.extend(&scope.events);
            all.demands.extend(&scope.demands);
        }
        all.events.sort_unstable();
        all
    }

    /// `order` has the present levels from the lowest new one up.
    pub(super) fn reordered(&self, order: &[usize]) -> Scope {
        let variables = order.iter().map(|&level| self.variables[level]).collect();
        Scope { variables, ..self.clone() }
    }

    /// The level of each variable.
    pub(super) fn levels(&self) -> HashMap<usize, usize> {
        self.variables.iter().copied().zip(0..).collect()
    }

    /// The sets of levels that belong close together: one for each event, and then for each demand.
    pub(super) fn supports(&self, rules: &Rules) -> Vec<Vec<usize>> {
        let events = self.events.iter().map(|event| rules.support(&rules.events[event]));
        let demands = self.demands.iter().map(|&at| &rules.conditions[rules.demands[at].1]);
        let levels = self.levels();
        let own = |variables: Vec<usize>| {
            variables.iter().filter_map(|variable| levels.get(variable).copied()).collect()
        };
        events.chain(demands.map(|condition| condition.variables.clone())).map(own).collect()
    }
}
