//! One automaton of a model.

use crate::expr::Expr;
use std::sync::Arc;
use tctkit_automata::{Automaton, Event, Kind};

/// A line of one of a model's files. Line 0 is nowhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Place {
    pub file: u32,
    pub line: u32,
}

/// The part that an edge plays in its event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// Every component that has the event takes one such edge.
    Sync,
    /// The loop that a monitor takes where it has no other edge.
    Idle,
    /// One component sends on a channel, perhaps a value.
    Send(Option<Expr>),
    /// And one receives.
    Receive,
}

/// A transition that may have a guard and updates.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Edge {
    pub source: u32,
    pub event: Event,
    pub target: u32,
    pub part: Part,
    pub guard: Expr,
    /// Slots with their new values, which are all computed in the old state.
    pub updates: Box<[(u32, Expr)]>,
    pub place: Place,
}

impl Edge {
    /// One with no guard and no updates.
    pub fn plain(source: u32, event: Event, target: u32) -> Edge {
        let (part, guard, place) = (Part::Sync, Expr::TRUE, Place::default());
        Edge { source, event, target, part, guard, updates: Box::default(), place }
    }

    pub(crate) fn is_plain(&self) -> bool {
        matches!(self.part, Part::Sync | Part::Idle)
            && self.guard == Expr::TRUE
            && self.updates.is_empty()
    }
}

/// One automaton of a model, with its name and its role.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Component {
    pub(crate) name: String,
    pub(crate) role: Kind,
    pub(crate) automaton: Arc<Automaton>,
    /// `None` if they are just the automaton's transitions.
    pub(crate) edges: Option<Arc<[Edge]>>,
    /// Where it may start, if that is not just state 0.
    pub(crate) initial: Option<Expr>,
    /// What must hold too for one of its marker states to count.
    pub(crate) marked: Expr,
}

impl Component {
    /// A plain automaton in this `role`. A supervisor counts as one more specification.
    pub fn new(name: &str, role: Kind, automaton: impl Into<Arc<Automaton>>) -> Component {
        let (name, automaton) = (name.into(), automaton.into());
        Component { name, role, automaton, edges: None, initial: None, marked: Expr::TRUE }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its role.
    pub fn role(&self) -> Kind {
        self.role
    }

    /// Whether it says what can happen, and not what may.
    pub fn is_plant(&self) -> bool {
        self.role == Kind::Plant
    }

    /// Its automaton, without a copy.
    pub fn shared_automaton(&self) -> Arc<Automaton> {
        Arc::clone(&self.automaton)
    }

    /// Its states and transitions, without any guards and updates.
    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }
}

#[doc(hidden)]
impl Component {
    /// One with `edges` in place of the transitions of `states`, whose alphabet it synchronizes on.
    pub fn with_edges(
        name: &str,
        role: Kind,
        states: &Automaton,
        mut edges: Vec<Edge>,
    ) -> Component {
        edges.retain(|edge| edge.guard != Expr::FALSE);
        let synced = edges.iter().filter(|edge| matches!(edge.part, Part::Sync | Part::Idle));
        let triples =
            synced.map(|edge| (edge.source.into(), edge.event.label().into(), edge.target.into()));
        let marked = states.marked_states().map(|state| state.index() as u64);
        let skeleton = Automaton::from_triples(states.state_count() as u64, marked, triples);
        let mut skeleton = skeleton
            .and_then(|skeleton| skeleton.with_forbidden(states.forbidden_states().iter().copied()))
            .expect("the edges join its states")
            .declaring(states.declared_alphabet().iter().copied())
            .with_unobservable(states.unobservable_events().iter().copied())
            .with_kind(Some(role));
        if let Some(names) = states.state_names() {
            skeleton = skeleton.with_state_names(names.clone()).expect("its states are the same");
        }
        let is_plain = edges.iter().all(Edge::is_plain) && skeleton.nondeterminism().is_none();
        Component {
            edges: (!is_plain).then(|| edges.into()),
            ..Component::new(name, role, skeleton)
        }
    }

    /// The same with other `edges`, and synchronizing on `alphabet`.
    pub(crate) fn redrawn(&self, alphabet: Vec<Event>, edges: Vec<Edge>) -> Component {
        let (own, size) = (&self.automaton, self.automaton.state_count() as u64);
        let marked = own.marked_states().map(|state| state.index() as u64);
        let states = Automaton::from_triples(size, marked, []).expect("it has those states");
        Component::with_edges(&self.name, self.role, &states.declaring(alphabet), edges)
            .with_conditions(self.initial, self.marked)
    }

    /// The same, starting where `initial` holds, and marked only where `marked` does.
    pub fn with_conditions(self, initial: Option<Expr>, marked: Expr) -> Component {
        Component { initial, marked, ..self }
    }

    /// Puts in place of its automaton one that has the same states and transitions.
    pub fn set_automaton(&mut self, automaton: Automaton) {
        self.automaton = Arc::new(automaton);
    }

    pub fn initial_condition(&self) -> Option<Expr> {
        self.initial
    }

    pub fn marker_condition(&self) -> Expr {
        self.marked
    }

    /// Whether its automaton says all about it.
    pub fn is_plain(&self) -> bool {
        self.edges.is_none() && self.initial.is_none() && self.marked == Expr::TRUE
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> + '_ {
        let transitions = self.edges.is_none().then(|| self.automaton.transitions());
        let plain = transitions.into_iter().flatten().map(|(source, event, target)| {
            Edge::plain(source.index() as u32, event, target.index() as u32)
        });
        plain.chain(self.edges.iter().flat_map(|edges| edges.iter().cloned()))
    }
}
