//! From a supervisor's states to a small condition for each controllable event.

use super::{Encoding, Rules};
use crate::{Budget, Error};
use tctkit_automata::{Guard, GuardNode, Guards};
use tctkit_diagrams::{Decision, Decisions, Set, positions};

impl Encoding {
    /// The guards of the supervisor with these `states`. A guard matters only where the supervisor is
    /// and every component can do the event.
    pub fn guards(
        &mut self,
        rules: &Rules,
        states: &Set,
        budget: &Budget,
    ) -> Result<Guards, Error> {
        let neighbourhood = Neighbourhood::new(rules, &self.variables);
        let controllable: Vec<_> =
            rules.events.iter().filter(|(event, _)| event.is_controllable()).collect();
        let mut decisions = Decisions::default();
        let mut guards = Vec::new();
        for &(&event, rule) in &controllable {
            budget.report_share("the guards", "events", guards.len(), controllable.len())?;
            let step = self.events.binary_search(&event).ok().filter(|_| !states.is_empty());
            // An event that no plant has never occurs, although every component that has it may agree.
            let Some(step) = step else {
                guards.push((event, Guard::Constant(false)));
                continue;
            };
            let possible = self.forest.image_by(&self.forest.all(), &self.backward, step)?;
            let possible = self.forest.intersection(states, &possible)?;
            let staying = self.forest.image_by(states, &self.backward, step)?;
            let disabled = self.forest.difference(&possible, &staying)?;
            let enabled = self.forest.difference(&possible, &disabled)?;

            let wanted = neighbourhood.nearest_first(&rules.support(rule));
            guards.push((
                event,
                guard(self.forest.separate(&enabled, &disabled, &wanted, &mut decisions)?),
            ));
        }

        let node = |(level, next): &(usize, Vec<Decision>)| GuardNode {
            component: self.components[*level],
            next: next.iter().copied().map(guard).collect(),
        };
        let nodes = decisions.tests().iter().map(node).collect();
        Ok(Guards::new(guards, nodes).expect("a test comes after those that it uses"))
    }
}

fn guard(decision: Decision) -> Guard {
    match decision {
        Decision::Final(answer) => Guard::Constant(answer),
        Decision::Test(at) => Guard::Node(at),
    }
}

/// Which variables share an event. A person would write a guard in terms of those nearest to it.
struct Neighbourhood {
    supports: Vec<Vec<usize>>,
    /// For each variable, the supports that have it.
    member_of: Vec<Vec<usize>>,
    levels: Vec<usize>,
}

impl Neighbourhood {
    fn new(rules: &Rules, variables: &[usize]) -> Neighbourhood {
        let supports = rules.supports();
        let mut member_of = vec![Vec::new(); variables.len()];
        for (number, support) in supports.iter().enumerate() {
            for &variable in support {
                member_of[variable].push(number);
            }
        }
        let levels = positions(variables);
        Neighbourhood { supports, member_of, levels }
    }

    /// All levels, by the distance of their variables from those in `start`.
    fn nearest_first(&self, start: &[usize]) -> Vec<usize> {
        let mut seen = vec![false; self.levels.len()];
        let mut entered = vec![false; self.supports.len()];
        let mut order = start.to_vec();
        for &variable in start {
            seen[variable] = true;
        }
        let mut next = 0;
        while let Some(&variable) = order.get(next) {
            next += 1;
            for &support in &self.member_of[variable] {
                if !std::mem::replace(&mut entered[support], true) {
                    let members = self.supports[support].iter();
                    order.extend(
                        members.filter(|&&other| !std::mem::replace(&mut seen[other], true)),
                    );
                }
            }
        }
        order.extend((0..seen.len()).filter(|&variable| !seen[variable]));
        order.into_iter().map(|variable| self.levels[variable]).collect()
    }
}
