//! The builder of a model.

use super::error::BuildError;
use super::expression::Expression;
use super::resolve::{Resolver, Type};
use super::transition::Transition;
use crate::component::{Component, Edge};
use crate::draft::{Invariant, limits};
use crate::expr::Op;
use crate::model::Model;
use crate::variable::{Domain, Variable};
use indexmap::IndexSet;
use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;
use tctkit_automata::events::Labeller;
use tctkit_automata::{Automaton, Event, Kind};

#[derive(Clone, Debug)]
struct DeclaredVariable {
    name: String,
    domain: Domain,
    /// An input has none.
    initial: Option<i64>,
}

#[derive(Clone, Debug)]
struct DeclaredAutomaton {
    name: String,
    role: Kind,
    initial: String,
    marked: Vec<String>,
    transitions: Vec<Transition>,
}

#[derive(Clone, Debug)]
struct DeclaredInvariant {
    name: String,
    role: Kind,
    event: Option<String>,
    holds: Expression,
}

/// Makes a [`Model`] with variables, guards, updates and invariants. It means what the same declarations
/// mean in CIF. They may come in any order, and are checked by [`ModelBuilder::build`].
///
/// ```
/// use tctkit_automata::Kind;
/// use tctkit_models::{ClosedLoop, Expression, ModelBuilder, Simulator, Transition};
///
/// let level = || Expression::variable("level");
/// let fill = Transition::new("ready", "fill", "ready").assign("level", level() + 1);
/// let drain = Transition::new("ready", "drain", "ready").when(level().above(0)).assign("level", 0);
/// let model = ModelBuilder::new()
///     .controllable("fill")
///     .uncontrollable("drain")
///     .integer("level", 0..=9, 0)
///     .automaton("Tank", Kind::Plant, "ready", &["ready"], [fill, drain])
///     .needs("no overflow", Kind::Specification, "fill", level().below(2))
///     .build()?;
///
/// let (fill, drain) = (model.names().label("fill").unwrap(), model.names().label("drain").unwrap());
/// let mut simulator = Simulator::new(ClosedLoop::as_is(model).into(), 0).unwrap();
/// assert!(simulator.step(fill, 0) && simulator.step(fill, 0));
/// assert_eq!(simulator.enabled(), [drain]);
/// # Ok::<(), tctkit_models::BuildError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ModelBuilder {
    /// Each with whether it is controllable.
    events: Vec<(String, bool)>,
    variables: Vec<DeclaredVariable>,
    automata: Vec<DeclaredAutomaton>,
    invariants: Vec<DeclaredInvariant>,
    marked: Vec<Expression>,
}

/// Puts the `name` of the part at fault before a cause.
fn within(name: &str) -> impl Fn(String) -> BuildError {
    move |cause| BuildError(format!("`{name}`: {cause}"))
}

impl ModelBuilder {
    /// A builder with nothing in it.
    pub fn new() -> ModelBuilder {
        ModelBuilder::default()
    }

    /// Declares an event that a supervisor can disable.
    pub fn controllable(mut self, name: &str) -> ModelBuilder {
        self.events.push((name.into(), true));
        self
    }

    /// Declares an event that no supervisor can disable.
    pub fn uncontrollable(mut self, name: &str) -> ModelBuilder {
        self.events.push((name.into(), false));
        self
    }

    fn variable(mut self, name: &str, domain: Domain, initial: Option<i64>) -> ModelBuilder {
        self.variables.push(DeclaredVariable { name: name.into(), domain, initial });
        self
    }

    /// Declares a variable that holds a whole number. One automaton may assign it, and it never wraps.
    pub fn integer(self, name: &str, range: RangeInclusive<i64>, initial: i64) -> ModelBuilder {
        self.variable(name, Domain::Int([*range.start(), *range.end()]), Some(initial))
    }

    /// Declares a variable that holds a truth value. One automaton may assign it.
    pub fn boolean(self, name: &str, initial: bool) -> ModelBuilder {
        self.variable(name, Domain::Bool, Some(initial.into()))
    }

    /// Declares a truth value that starts either way and changes by itself, by the uncontrollable events
    /// `NAME=false` and `NAME=true`.
    pub fn input(self, name: &str) -> ModelBuilder {
        self.variable(name, Domain::Bool, None)
    }

    /// Adds an automaton. Its locations are those that the arguments mention, and it takes part in the
    /// events of its `transitions`.
    pub fn automaton(
        mut self,
        name: &str,
        role: Kind,
        initial: &str,
        marked: &[&str],
        transitions: impl IntoIterator<Item = Transition>,
    ) -> ModelBuilder {
        self.automata.push(DeclaredAutomaton {
            name: name.into(),
            role,
            initial: initial.into(),
            marked: marked.iter().map(|&location| location.into()).collect(),
            transitions: transitions.into_iter().collect(),
        });
        self
    }

    /// Adds a condition on every state. In the `role` of a plant it says which states exist, and in any
    /// other which are allowed. Messages call it by its `name`.
    pub fn invariant(mut self, name: &str, role: Kind, holds: Expression) -> ModelBuilder {
        self.invariants.push(DeclaredInvariant { name: name.into(), role, event: None, holds });
        self
    }

    /// The same for a condition on the states in which `event` occurs.
    pub fn needs(mut self, name: &str, role: Kind, event: &str, holds: Expression) -> ModelBuilder {
        self.invariants.push(DeclaredInvariant {
            name: name.into(),
            role,
            event: Some(event.into()),
            holds,
        });
        self
    }

    /// Lets a state count as marked only if `holds` does, besides that every automaton is in a marked location.
    pub fn marked(mut self, holds: Expression) -> ModelBuilder {
        self.marked.push(holds);
        self
    }

    /// The model. A state has the location of each automaton and then the value of each variable, in the
    /// order of their declarations.
    ///
    /// # Errors
    ///
    /// A name is unknown or is declared twice, an expression has the wrong type or can divide by zero, a
    /// variable starts outside its range or is assigned by two automata, or the model has no automaton or
    /// is beyond a limit of the readers.
    pub fn build(self) -> Result<Model, BuildError> {
        if self.automata.is_empty() {
            return Err(BuildError("the model has no automaton".into()));
        }
        let mut resolver = Resolver::default();
        self.declare(&mut resolver)?;
        let events = self.label_events(&mut resolver)?;
        let mut owners = HashMap::new();
        for one in &self.automata {
            let component =
                one.component(&mut resolver, &events, &mut owners).map_err(within(&one.name))?;
            resolver.parts.components.push(component);
        }
        for DeclaredInvariant { name, role, event, holds } in &self.invariants {
            let event = event
                .as_ref()
                .map(|event| event_called(&events, event))
                .transpose()
                .map_err(within(name))?;
            let holds = resolver.typed(holds, Type::Truth).map_err(within(name))?;
            resolver.parts.invariants.push(Invariant::new(name.clone(), *role, event, holds));
        }
        for holds in &self.marked {
            let holds = resolver.typed(holds, Type::Truth).map_err(within("marked"))?;
            resolver.parts.marked.push(holds);
        }
        Ok(Model::of_draft(resolver.parts, true))
    }

    /// Gives each automaton and each variable its slot.
    fn declare<'a>(&'a self, resolver: &mut Resolver<'a>) -> Result<(), BuildError> {
        let automata = self.automata.iter().map(|one| &one.name);
        let mut names = automata
            .chain(self.variables.iter().map(|one| &one.name))
            .chain(self.events.iter().map(|(name, _)| name));
        let mut taken = HashSet::new();
        if let Some(name) = names.find(|&name| !taken.insert(name)) {
            return Err(within(name)("it is declared twice".into()));
        }
        for (slot, one) in self.automata.iter().enumerate() {
            resolver.automata.insert(&one.name, (slot, one.locations()));
        }
        for (slot, DeclaredVariable { name, domain, initial }) in
            (self.automata.len()..).zip(&self.variables)
        {
            let [least, greatest] = domain.bounds();
            if initial.is_some_and(|value| !(least..=greatest).contains(&value)) {
                return Err(within(name)("its initial value lies outside its range".into()));
            }
            limits::check_domain(domain, initial.is_none()).map_err(within(name))?;
            resolver.variables.insert(name, (slot, domain));
            let parts = &mut resolver.parts;
            parts.variables.push(Variable::new(name.clone(), domain.clone(), initial.is_none()));
            let own = parts.exprs.slot(slot, [least, greatest]);
            limits::check(&parts.exprs, own).map_err(within(name))?;
            if let Some(value) = initial.map(|value| parts.exprs.constant(value)) {
                parts.initial.push(parts.exprs.binary(Op::Eq, own, value));
            }
        }
        Ok(())
    }

    /// Gives a label to each event that some automaton has, and to the changes of the inputs.
    fn label_events(&self, resolver: &mut Resolver) -> Result<HashMap<&str, Event>, BuildError> {
        let (mut labeller, mut events) = (Labeller::default(), HashMap::new());
        let mut give = |name: &str, is_controllable| match labeller.label(name) {
            Some(_) => Err(within(name)("it is declared twice".into())),
            None => labeller
                .give_any(name, is_controllable, true)
                .map_err(|clash| BuildError(clash.to_string())),
        };
        let used = HashSet::<&String>::from_iter(
            self.automata.iter().flat_map(|one| &one.transitions).map(|one| &one.event),
        );
        for (name, is_controllable) in self.events.iter().filter(|(name, _)| used.contains(name)) {
            events.insert(name.as_str(), give(name, *is_controllable)?);
        }
        for (slot, one) in
            (self.automata.len()..).zip(&self.variables).filter(|(_, one)| one.initial.is_none())
        {
            let changes = [false, true]
                .into_iter()
                .map(|value| give(&format!("{}={value}", one.name), false));
            resolver.parts.inputs.push((slot, changes.collect::<Result<_, _>>()?));
        }
        resolver.parts.names = labeller.into_names();
        Ok(events)
    }
}

fn event_called(events: &HashMap<&str, Event>, name: &str) -> Result<Event, String> {
    events
        .get(name)
        .copied()
        .ok_or_else(|| format!("the event `{name}` is not declared, or no automaton has it"))
}

impl DeclaredAutomaton {
    /// The initial one comes first, since a component starts in its state 0.
    fn locations(&self) -> IndexSet<&str> {
        let ends = self.transitions.iter().flat_map(|one| [&one.source, &one.target]);
        [&self.initial].into_iter().chain(ends).chain(&self.marked).map(String::as_str).collect()
    }

    /// `owners` has the automaton that assigns each variable.
    fn component<'a>(
        &'a self,
        resolver: &mut Resolver,
        events: &HashMap<&str, Event>,
        owners: &mut HashMap<&'a str, &'a str>,
    ) -> Result<Component, String> {
        let locations = self.locations();
        let state =
            |name: &String| locations.get_index_of(name.as_str()).expect("it was collected") as u32;
        let mut edges = Vec::new();
        for Transition { source, event, target, guards, updates } in &self.transitions {
            let guards = guards
                .iter()
                .map(|guard| resolver.typed(guard, Type::Truth))
                .collect::<Result<Vec<_>, _>>()?;
            let mut assigned = Vec::new();
            for (name, value) in updates {
                let (slot, domain) = resolver.variable(name)?;
                let owner = *owners.entry(name).or_insert(&self.name);
                if resolver.parts.inputs.iter().any(|&(input, _)| input == slot) {
                    return Err(format!("`{name}` is an input, which nothing assigns"));
                }
                if owner != self.name || assigned.iter().any(|&(other, _)| other == slot as u32) {
                    return Err(format!("`{name}` is already assigned by `{owner}`"));
                }
                assigned.push((slot as u32, resolver.typed(value, Type::of(domain))?));
            }
            let plain = Edge::plain(state(source), event_called(events, event)?, state(target));
            edges.push(Edge {
                guard: resolver.parts.exprs.and(guards),
                updates: assigned.into(),
                ..plain
            });
        }
        let marked = self.marked.iter().map(|name| state(name).into());
        let states = Automaton::from_triples(locations.len() as u64, marked, [])
            .and_then(|states| states.with_state_names(locations.iter().collect()))
            .map_err(|error| error.to_string())?;
        let states = states.declaring(edges.iter().map(|edge| edge.event));
        Ok(Component::with_edges(&self.name, self.role, &states, edges))
    }
}
