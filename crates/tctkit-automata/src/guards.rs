//! A supervisor as conditions on the states of its model's components.

use crate::{Comparison, Error, Event, StateId, Summand};

/// An answer, or the test that leads to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Guard {
    /// The answer.
    Constant(bool),
    /// A position in [`Guards::nodes`].
    Node(usize),
}

/// A test of one component's state. In guards [with comparisons](Guards::with_comparisons), it may be
/// the test of one of those instead, and [`Guards::comparison`] tells which.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GuardNode {
    /// The position of the component.
    pub component: usize,
    /// What follows for each of its states.
    pub next: Vec<Guard>,
}

/// For each controllable event, when a supervisor enables it.
///
/// An event occurs when every component that has it can do it and its guard is true. That closed
/// loop is exactly the supervisor. In states outside it, a guard may say anything.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Guards {
    guards: Vec<(Event, Guard)>,
    nodes: Vec<GuardNode>,
    initial: Option<Guard>,
    comparisons: Vec<Comparison>,
}

impl GuardNode {
    /// No component has this position or a later one. They stand for the comparisons.
    const FIRST_COMPARISON: usize = 1 << 31;

    /// The test of the comparison at this `position`, with what follows where it fails and where it holds.
    pub fn comparing(position: usize, next: [Guard; 2]) -> GuardNode {
        GuardNode { component: GuardNode::FIRST_COMPARISON + position, next: next.into() }
    }
}

impl Guards {
    /// Checks that each event has one guard, and that every guard comes to an answer.
    ///
    /// # Errors
    ///
    /// An event has two guards, or a node does not exist, has nothing next or lies on a cycle.
    pub fn new(mut guards: Vec<(Event, Guard)>, nodes: Vec<GuardNode>) -> Result<Guards, Error> {
        guards.sort_by_key(|&(event, _)| event);
        if let Some(pair) = guards.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(Error::TwoGuards { event: pair[0].0 });
        }
        let used =
            nodes.iter().flat_map(|node| &node.next).chain(guards.iter().map(|(_, guard)| guard));
        if let Some(node) = used.filter_map(position).find(|&node| node >= nodes.len()) {
            return Err(Error::GuardNode { node, fault: "does not exist" });
        }
        if let Some(node) = nodes.iter().position(|node| node.next.is_empty()) {
            return Err(Error::GuardNode { node, fault: "has nothing next" });
        }
        if let Some(node) = on_or_below_cycle(&nodes) {
            return Err(Error::GuardNode { node, fault: "lies on a circle, or after one" });
        }
        Ok(Guards { guards, nodes, initial: None, comparisons: Vec::new() })
    }

    /// The same, for a supervisor that keeps only those of the model's initial states where `guard` holds.
    ///
    /// # Errors
    ///
    /// `guard` is a node that does not exist.
    pub fn starting_where(self, guard: Guard) -> Result<Guards, Error> {
        match position(&guard).filter(|&node| node >= self.nodes.len()) {
            Some(node) => Err(Error::GuardNode { node, fault: "does not exist" }),
            None => Ok(Guards {
                initial: Some(guard).filter(|&guard| guard != Guard::Constant(true)),
                ..self
            }),
        }
    }

    /// The same, with the `comparisons` that its [comparing](GuardNode::comparing) nodes test.
    ///
    /// # Errors
    ///
    /// A node tests a comparison that does not exist.
    pub fn with_comparisons(self, comparisons: Vec<Comparison>) -> Result<Guards, Error> {
        let end = GuardNode::FIRST_COMPARISON + comparisons.len();
        match self.nodes.iter().position(|node| node.component >= end) {
            Some(node) => Err(Error::GuardNode { node, fault: "tests an unknown comparison" }),
            None => Ok(Guards { comparisons, ..self }),
        }
    }

    /// The comparison that a node tests which has this in its field `component`, if it tests one.
    pub fn comparison(&self, component: usize) -> Option<&Comparison> {
        self.comparisons.get(component.checked_sub(GuardNode::FIRST_COMPARISON)?)
    }

    /// The comparisons that its nodes test.
    pub fn comparisons(&self) -> &[Comparison] {
        &self.comparisons
    }

    /// The same guards for other events, each of which `new` gives.
    ///
    /// # Errors
    ///
    /// Two events become one.
    pub fn relabelled(self, new: impl Fn(Event) -> Event) -> Result<Guards, Error> {
        let guards = self.guards.iter().map(|&(event, guard)| (new(event), guard)).collect();
        Ok(Guards {
            initial: self.initial,
            comparisons: self.comparisons,
            ..Guards::new(guards, self.nodes)?
        })
    }

    /// Which of the model's initial states the supervisor keeps.
    pub fn initial(&self) -> Guard {
        self.initial.unwrap_or(Guard::Constant(true))
    }

    /// Each event with its guard, ascending.
    pub fn guards(&self) -> &[(Event, Guard)] {
        &self.guards
    }

    /// The tests, which the guards share.
    pub fn nodes(&self) -> &[GuardNode] {
        &self.nodes
    }

    /// Whether the guard of `event` holds when the components are in these `states`. An event with
    /// no guard is always enabled. `None` if a tested component or state is missing.
    pub fn enables(&self, event: Event, states: &[StateId]) -> Option<bool> {
        let Ok(at) = self.guards.binary_search_by_key(&event, |&(event, _)| event) else {
            return Some(true);
        };
        let mut guard = self.guards[at].1;
        loop {
            match guard {
                Guard::Constant(answer) => return Some(answer),
                Guard::Node(at) => {
                    let GuardNode { component, next } = &self.nodes[at];
                    let state = |component: usize| Some(states.get(component)?.index() as u32);
                    let answer = match self.comparison(*component) {
                        Some(comparison) => comparison.holds(state)?.into(),
                        None => state(*component)?,
                    };
                    guard = *next.get(answer as usize)?;
                }
            }
        }
    }

    /// The same guards, for a list of components in which the old position `k` is `position(k)`.
    pub fn renumbered(mut self, position: impl Fn(usize) -> usize) -> Guards {
        for node in
            self.nodes.iter_mut().filter(|node| node.component < GuardNode::FIRST_COMPARISON)
        {
            node.component = position(node.component);
        }
        for comparison in &mut self.comparisons {
            let moved = |&one: &Summand| Summand { component: position(one.component), ..one };
            comparison.sum = comparison.sum.iter().map(moved).collect();
        }
        self
    }
}

fn position(guard: &Guard) -> Option<usize> {
    match *guard {
        Guard::Node(at) => Some(at),
        Guard::Constant(_) => None,
    }
}

/// Peels off the nodes that no other leads to. Only a cycle keeps any from going.
fn on_or_below_cycle(nodes: &[GuardNode]) -> Option<usize> {
    let mut entering = vec![0usize; nodes.len()];
    for next in nodes.iter().flat_map(|node| &node.next).filter_map(position) {
        entering[next] += 1;
    }
    let mut loose: Vec<usize> = (0..nodes.len()).filter(|&node| entering[node] == 0).collect();
    while let Some(node) = loose.pop() {
        for next in nodes[node].next.iter().filter_map(position) {
            entering[next] -= 1;
            loose.extend((entering[next] == 0).then_some(next));
        }
    }
    entering.iter().position(|&count| count > 0)
}
