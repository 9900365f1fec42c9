//! The parts of a model, as a reader collects them.

#![allow(missing_docs)]

use crate::animation::Animation;
use crate::component::{Component, Place};
use crate::expr::{Expr, Exprs};
use crate::variable::{Domain, Variable};
use std::sync::Arc;
use tctkit_automata::{Event, EventNames, Kind};

/// What the readers refuse, so that no model can hang or overflow what works on it.
pub mod limits {
    use crate::expr::{Expr, Exprs};
    use crate::variable::Domain;

    pub const VALUES: usize = 1 << 20;
    /// An input has an event for each value, and the labels of uncontrollable events end near twice this.
    pub const INPUT_VALUES: usize = 16_384;
    /// An edge whose guard leaves the next values open stands for one edge for each choice of them.
    pub const CHOICES: usize = 65_536;
    pub const INSTANCES: usize = 200_000;
    pub const OPERATIONS: u64 = 1_000_000;
    pub const DEPTH: u32 = 2_000;
    pub const EXPRESSIONS: usize = 5_000_000;
    /// Beyond this, sums and products could leave 64 bits.
    pub const MAGNITUDE: i64 = 1 << 53;

    /// Checks that `expr` is not too large.
    ///
    /// # Errors
    ///
    /// A limit is passed, and the error says which.
    pub fn check(exprs: &Exprs, expr: Expr) -> Result<(), String> {
        let facts = exprs.facts(expr);
        if facts.cost > OPERATIONS {
            Err(format!(
                "written out, this expression has over {OPERATIONS} operations, which is the limit"
            ))
        } else if facts.depth > DEPTH {
            Err(format!(
                "written out, this expression is nested over {DEPTH} deep, which is the limit"
            ))
        } else if facts.bounds[0] < -MAGNITUDE || facts.bounds[1] > MAGNITUDE {
            Err("this calculation can overflow: a value on the way may be beyond 2^53, which is the limit".into())
        } else if exprs.count() > EXPRESSIONS {
            Err(format!("the model has over {EXPRESSIONS} expressions, which is the limit"))
        } else {
            Ok(())
        }
    }

    /// Checks that a variable with this `domain` is not too large.
    ///
    /// # Errors
    ///
    /// A limit is passed, and the error says which.
    pub fn check_domain(domain: &Domain, is_input: bool) -> Result<(), String> {
        let (limit, what) =
            if is_input { (INPUT_VALUES, "an input") } else { (VALUES, "a variable") };
        match domain.size() {
            size if size > limit => {
                Err(format!("it has {size} values, and the limit for {what} is {limit}"))
            }
            _ => Ok(()),
        }
    }
}

/// A condition on every state, or on those in which `event` occurs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invariant {
    /// What messages call it. Those that were written as one share it.
    pub name: String,
    /// A plant's says what cannot happen, and any other what must not.
    pub role: Kind,
    pub event: Option<Event>,
    pub holds: Expr,
    /// Whether synthesis made it.
    pub is_guard: bool,
}

impl Invariant {
    /// One that the model itself has, and that synthesis did not make.
    pub fn new(name: String, role: Kind, event: Option<Event>, holds: Expr) -> Invariant {
        Invariant { name, role, event, holds, is_guard: false }
    }
}

/// A reachability requirement: from every state, the supervisor leaves a way to one where it holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Goal {
    /// What messages call it.
    pub name: String,
    pub holds: Expr,
}

/// A name for an expression: a constant, or an algebraic variable of CIF.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    pub name: String,
    /// Its type. For an integer, these are the bounds of the expression.
    pub domain: Domain,
    pub value: Expr,
    /// The type that it was declared with.
    pub declared: Domain,
    pub is_constant: bool,
}

/// The parts of a model. The components have the first slots of a state, and the variables the rest.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Draft {
    pub components: Vec<Component>,
    pub variables: Vec<Variable>,
    pub names: EventNames,
    pub exprs: Exprs,
    /// The events that need a sender and a receiver.
    pub channels: Vec<Event>,
    /// The declared type of each channel that carries values.
    pub carried: Vec<(Event, Domain)>,
    /// For the slot of each input, the event that sets it to each value.
    pub inputs: Vec<(usize, Vec<Event>)>,
    /// All these hold in an initial state. A variable that they leave open starts at any value.
    pub initial: Vec<Expr>,
    /// All these hold in a marker state.
    pub marked: Vec<Expr>,
    pub invariants: Vec<Invariant>,
    pub goals: Vec<Goal>,
    /// The model's own expressions have these written out. They are kept for predicates that users type.
    pub definitions: Vec<Definition>,
    /// States in which the file's meaning is not known, each with what to say if the answer depends on it.
    pub undefined_states: Vec<(Expr, String)>,
    /// The invariants on events that no component has, each with its event's name. They restrict
    /// nothing, unless the model is merged with one that has the event.
    pub unused_invariants: Vec<(String, Invariant)>,
    /// The edges whose guard leaves the next values of some variables open, each with their names.
    pub open_updates: Vec<(Place, String)>,
    /// For each automaton or invariant that has no kind, why a synthesis refuses it. Any other job takes it
    /// for a part of the plant.
    pub kindless: Vec<String>,
    /// Whether it has the guards of its supervisor, so that its requirements are met.
    pub is_closed: bool,
    /// How drawings show its state.
    pub animation: Option<Arc<Animation>>,
    /// Where each of the first components is declared, as far as that is known.
    pub headers: Vec<Place>,
    pub files: Vec<String>,
}

impl Draft {
    /// `place` at the start of a message.
    pub fn locate(&self, place: Place) -> String {
        match self.files.get(place.file as usize).filter(|_| place.line > 0) {
            Some(file) => format!("{file}: line {}: ", place.line),
            None => String::new(),
        }
    }

    /// The number of values of a slot.
    pub fn size(&self, slot: usize) -> usize {
        match self.variable(slot) {
            Some(variable) => variable.domain.size(),
            None => self.components[slot].automaton.state_count(),
        }
    }

    pub fn variable(&self, slot: usize) -> Option<&Variable> {
        self.variables.get(slot.checked_sub(self.components.len())?)
    }

    pub fn slot_count(&self) -> usize {
        self.components.len() + self.variables.len()
    }

    /// The value in a slot, as an expression.
    pub fn slot(&mut self, slot: usize) -> Expr {
        let bounds = self.bounds(slot);
        self.exprs.slot(slot, bounds)
    }

    pub fn bounds(&self, slot: usize) -> [i64; 2] {
        self.variable(slot)
            .map_or([0, self.size(slot) as i64 - 1], |variable| variable.domain.bounds())
    }

    /// That a slot has this index.
    pub fn has(&mut self, slot: usize, index: u32) -> Expr {
        if self.variable(slot).is_none() {
            return self.exprs.is_at(slot, self.size(slot), index);
        }
        let value = self.exprs.constant(self.bounds(slot)[0] + i64::from(index));
        let slot = self.slot(slot);
        self.exprs.binary(crate::expr::Op::Eq, slot, value)
    }

    /// Lets the component in `slot` start in these `others` as well as in state 0.
    pub fn also_start_at(&mut self, slot: usize, others: &[u32]) {
        if !others.is_empty() {
            let starts: Vec<Expr> =
                [0].iter().chain(others).map(|&state| self.has(slot, state)).collect();
            self.components[slot].initial = Some(self.exprs.or(starts));
        }
    }

    /// The name of the component or the variable in a slot.
    pub fn slot_name(&self, slot: usize) -> &str {
        self.variable(slot).map_or_else(|| self.components[slot].name(), Variable::name)
    }

    /// The name of a state or a value, or a state's number if it has none.
    pub fn value_name(&self, slot: usize, index: u32) -> String {
        if let Some(variable) = self.variable(slot) {
            return variable.domain.name(index);
        }
        let names = self.components[slot].automaton.state_names();
        let name = names.and_then(|names| names.get(tctkit_automata::internal::state(index)));
        name.map_or_else(|| index.to_string(), String::from)
    }

    /// The name of `event`, or its number.
    pub fn event_name(&self, event: Event) -> String {
        self.names.name(event).map_or_else(|| event.to_string(), String::from)
    }
}
