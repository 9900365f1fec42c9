//! From an automaton as it is written to a component.

use super::context::{Key, Lowering, View};
use super::types::fitted;
use super::value::Value;
use crate::error::Outcome;
use crate::scopes::{Entry, ScopeId};
use crate::source::Span;
use crate::syntax::{self, Communication, Declaration, Form, Name, Term, Type, Update};
use indexmap::{IndexMap, IndexSet};
use tctkit_automata::{Automaton, Event, Kind};
use tctkit_models::Component;
use tctkit_models::internal::{Domain, Edge, Expr, Part, Place};

/// The new values of some variables, by slot.
type Assigned = IndexMap<u32, Expr>;

/// An event as it was declared.
pub struct Declared<'a> {
    pub key: Key,
    pub is_controllable: Option<bool>,
    /// The type of its values, if it is a channel.
    pub carries: Option<&'a Type>,
}

impl<'a> Lowering<'a> {
    pub fn event(&mut self, name: &Name, scope: ScopeId) -> Outcome<Declared<'a>> {
        let found = self.scopes.resolve(scope, name)?;
        match found.entry {
            Entry::Declared(_, Declaration::Event { is_controllable, carries }) => Ok(Declared {
                key: found.key(),
                is_controllable: *is_controllable,
                carries: carries.as_deref(),
            }),
            _ => name.span.fault(format_args!("`{}` is not an event", name.parts.join("."))),
        }
    }

    fn label(&mut self, name: &Name, scope: ScopeId) -> Outcome<Option<Event>> {
        let key = self.event(name, scope)?.key;
        Ok(self.events.get(&key).copied())
    }

    pub fn component(
        &mut self,
        scope: ScopeId,
        automaton: &'a syntax::Automaton,
    ) -> Outcome<Component> {
        let (name, span) = (self.scopes.all[scope].path.clone(), self.scopes.all[scope].span);
        let role = automaton.role.unwrap_or_else(|| {
            self.without_kind(
                span,
                format!("the automaton `{name}` has no kind; call it a `plant` or a `requirement`"),
            )
        });
        let states = self.automata[&scope].states.clone();
        let (mut edges, mut starts, mut marked, mut marker_conditions) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut names = vec![""; states.len()];
        for ((index, location), &state) in (0..).zip(&automaton.locations).zip(&states) {
            match &location.name {
                Some(own) => names[state as usize] = &own.text,
                None if states.len() > 1 => {
                    return span.fault(format_args!(
                        "`{name}` has several locations, so each needs a name"
                    ));
                }
                None => {}
            }
            let here = self.is_at(scope, index);
            if !location.claims.initial.is_empty() {
                let condition = self.condition(&location.claims.initial, View::of(scope))?;
                starts.push(self.exprs().and([here, condition]));
            }
            if !location.claims.marked.is_empty() {
                let condition = self.condition(&location.claims.marked, View::of(scope))?;
                if condition != Expr::FALSE {
                    marked.push(state.into());
                    marker_conditions.push(self.exprs().implies(here, condition));
                }
            }
            for edge in &location.edges {
                self.edges(edge, state, role, scope, &mut edges)?;
            }
        }
        let alphabet = self.alphabet(automaton, &edges, scope)?;
        self.add_idling(automaton, &alphabet, scope, &mut edges)?;

        let mut skeleton = Automaton::from_triples(states.len() as u64, marked, [])
            .expect("they are its states")
            .declaring(alphabet);
        if !names[0].is_empty() {
            skeleton =
                skeleton.with_state_names(names.into_iter().collect()).expect("each has a name");
        }
        let first = self.draft.exprs.is_at(self.automata[&scope].slot, states.len(), 0);
        let initial = Some(self.exprs().or(starts)).filter(|&initial| initial != first);
        let marked = self.exprs().and(marker_conditions);
        Ok(Component::with_edges(&name, role, &skeleton, edges).with_conditions(initial, marked))
    }

    /// The events that it synchronizes on.
    fn alphabet(
        &mut self,
        automaton: &syntax::Automaton,
        edges: &[Edge],
        scope: ScopeId,
    ) -> Outcome<IndexSet<Event>> {
        let Some(names) = &automaton.alphabet else {
            return Ok(edges
                .iter()
                .filter(|edge| edge.part == Part::Sync)
                .map(|edge| edge.event)
                .collect());
        };
        let mut alphabet = IndexSet::new();
        for name in names {
            alphabet.extend(self.label(name, scope)?);
        }
        for (name, communication) in
            automaton.locations.iter().flat_map(|one| &one.edges).flat_map(|edge| &edge.events)
        {
            if matches!(communication, Communication::Sync)
                && !self.label(name, scope)?.is_some_and(|event| alphabet.contains(&event))
            {
                return name.span.fault("this event is not in the automaton's `alphabet`");
            }
        }
        Ok(alphabet)
    }

    /// A monitor stays where it is when it has no edge to take.
    fn add_idling(
        &mut self,
        automaton: &syntax::Automaton,
        alphabet: &IndexSet<Event>,
        scope: ScopeId,
        edges: &mut Vec<Edge>,
    ) -> Outcome<()> {
        let Some(names) = &automaton.monitor else { return Ok(()) };
        let mut monitored = if names.is_empty() { alphabet.clone() } else { IndexSet::new() };
        for name in names {
            match self.label(name, scope)?.filter(|event| alphabet.contains(event)) {
                Some(event) => _ = monitored.insert(event),
                None => {
                    return name
                        .span
                        .fault("this event is monitored, and is not in the automaton's alphabet");
                }
            }
        }
        let mut guards: IndexMap<(u32, Event), Vec<Expr>> = IndexMap::new();
        for edge in edges.iter().filter(|edge| edge.part == Part::Sync) {
            guards.entry((edge.source, edge.event)).or_default().push(edge.guard);
        }
        for state in 0..automaton.locations.len() as u32 {
            for &event in &monitored {
                let busy = self.exprs().or(guards.swap_remove(&(state, event)).unwrap_or_default());
                edges.push(Edge {
                    part: Part::Idle,
                    guard: self.exprs().not(busy),
                    ..Edge::plain(state, event, state)
                });
            }
        }
        Ok(())
    }

    /// Adds one edge for each event of `edge`.
    fn edges(
        &mut self,
        edge: &syntax::Edge,
        source: u32,
        role: Kind,
        scope: ScopeId,
        edges: &mut Vec<Edge>,
    ) -> Outcome<()> {
        if edge.is_silent {
            return edge.span.unsupported(
                "an edge with no event, or with `tau`; give it an uncontrollable event",
            );
        }
        let target = match &edge.target {
            None => source,
            Some(target) => {
                let name = Name {
                    anchor: syntax::Anchor::Innermost,
                    parts: vec![target.text.clone()],
                    span: target.span,
                };
                match self.scopes.resolve(scope, &name)? {
                    found
                        if let (Entry::Location(index), true) =
                            (found.entry, found.scope == scope) =>
                    {
                        self.automata[&scope].states[index as usize]
                    }
                    _ => {
                        return target.span.fault(format_args!(
                            "`{}` is not a location of this automaton",
                            target.text
                        ));
                    }
                }
            }
        };
        let guard = self.condition(&edge.guards, View::of(scope))?;
        for (name, communication) in &edge.events {
            let declared = self.event(name, scope)?;
            let (part, received) = self.part(&declared, communication, role, scope, name.span)?;
            let mut assigned = Assigned::new();
            self.channels.receiving = received.is_some().then(|| self.events[&declared.key]);
            self.updates(
                &edge.updates,
                View { received: received.as_ref(), ..View::of(scope) },
                &mut assigned,
            )?;
            self.channels.receiving = None;
            let place = Place { file: edge.span.file, line: edge.span.line };
            let updates = assigned.into_iter().collect();
            edges.push(Edge {
                source,
                event: self.events[&declared.key],
                target,
                part,
                guard,
                updates,
                place,
            });
        }
        Ok(())
    }

    /// The part that an edge plays, and the value that it receives.
    fn part(
        &mut self,
        event: &Declared<'a>,
        communication: &Communication,
        role: Kind,
        scope: ScopeId,
        span: Span,
    ) -> Outcome<(Part, Option<Value>)> {
        let domain =
            match (communication, event.carries) {
                (Communication::Sync, _) => return Ok((Part::Sync, None)),
                (_, None) => {
                    return span
                        .fault("this event is no channel; declare it with a type, or with `void`");
                }
                _ if role != Kind::Plant => return span.unsupported(
                    "a requirement that sends or receives; it may only synchronize on a channel",
                ),
                (_, Some(Type::Void)) => None,
                (_, Some(kind)) => Some(self.domain(kind, event.key.0, span)?),
            };
        Ok(match (communication, domain) {
            (Communication::Send(Some(term)), Some(domain)) => {
                let value = self.typed(term, &domain, View::of(scope))?;
                let bounds = self.draft.exprs.facts(value).bounds;
                self.channels.note_sent(self.events[&event.key], bounds, &domain, term.span);
                (Part::Send(Some(value)), None)
            }
            (Communication::Send(None), None) => (Part::Send(None), None),
            (Communication::Send(None), Some(_)) => {
                return span.fault("this channel needs a value to be sent");
            }
            (Communication::Send(_), None) => {
                return span.fault("a `void` channel carries no value");
            }
            (_, domain) => (
                Part::Receive,
                domain.map(|domain| Value::of(&domain, self.draft.exprs.received(domain.bounds()))),
            ),
        })
    }

    fn updates(&mut self, updates: &[Update], view: View, assigned: &mut Assigned) -> Outcome<()> {
        for update in updates {
            match update {
                Update::Assign(target, term) => {
                    let value = self.value(term, view)?;
                    self.assign(target, &value, term.span, view.scope, assigned)?;
                }
                Update::If(arms) => {
                    for (slot, value) in self.conditional(arms, view)? {
                        once(assigned, slot, value, arms[0].0[0].span)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// A variable that an arm does not assign keeps its value there.
    fn conditional(&mut self, arms: &[(Vec<Term>, Vec<Update>)], view: View) -> Outcome<Assigned> {
        let mut otherwise = Assigned::new();
        for (conditions, updates) in arms.iter().rev() {
            let (test, mut own) = (self.condition(conditions, view)?, Assigned::new());
            self.updates(updates, view, &mut own)?;
            for slot in IndexSet::<u32>::from_iter(own.keys().chain(otherwise.keys()).copied()) {
                let old = self.draft.slot(slot as usize);
                let [yes, no] =
                    [&own, &otherwise].map(|assigned| assigned.get(&slot).copied().unwrap_or(old));
                otherwise.insert(slot, self.exprs().choose(test, yes, no));
            }
        }
        Ok(otherwise)
    }

    fn assign(
        &mut self,
        target: &Term,
        value: &Value,
        value_span: Span,
        scope: ScopeId,
        assigned: &mut Assigned,
    ) -> Outcome<()> {
        match (&target.form, value) {
            (Form::Tuple(targets), Value::Tuple(values, _)) if targets.len() == values.len() => {
                targets.iter().zip(values.iter()).try_for_each(|(target, value)| {
                    self.assign(target, value, value_span, scope, assigned)
                })
            }
            (Form::Name(name), _) => {
                let found = self.scopes.resolve(scope, name)?;
                let (Entry::Declared(_, Declaration::Discrete(..)), true) =
                    (found.entry, found.scope == scope)
                else {
                    return target
                        .span
                        .fault("an automaton can assign only its own `disc` variables");
                };
                let (slot, domain): &(usize, Domain) = &self.variables[&found.key()];
                once(assigned, *slot as u32, fitted(value, domain, value_span)?, target.span)
            }
            _ => {
                target.span.fault("expected a variable, or as many in brackets as there are values")
            }
        }
    }
}

fn once(assigned: &mut Assigned, slot: u32, value: Expr, span: Span) -> Outcome<()> {
    match assigned.insert(slot, value) {
        Some(_) => span.fault("this edge assigns a variable twice"),
        None => Ok(()),
    }
}
