//! The whole model: its slots and labels first, since any expression may mention any of them.

use super::context::{Key, Lowering, Placed, View};
use super::types::UNBOUNDED;
use super::value::Value;
use crate::error::Outcome;
use crate::scopes::{Entry, ScopeId, Scopes};
use crate::source::{Source, Span};
use crate::syntax::{Anchor, Claims, Declaration, Identifier, Name, Start};
use std::collections::HashSet;
use std::mem::discriminant;
use tctkit_automata::events::{Basis, Labeller};
use tctkit_automata::{Automaton, Event, Kind};
use tctkit_models::internal::{Definition, Domain, Expr, Goal, Invariant, Op, Place, limits};
use tctkit_models::{Component, Model, Variable};

pub fn model<'a>(scopes: Scopes<'a>, sources: &'a [Source]) -> Outcome<Model> {
    let order = scopes.in_order();
    let mut lowering = Lowering::new(scopes, sources);
    lowering.place_automata(&order);
    if lowering.automata.is_empty() {
        return Span { line: 1, ..Span::default() }
            .fault("the model has no automaton; does another file import this one?");
    }
    lowering.place_variables(&order)?;
    lowering.label_events(&order)?;
    for &scope in &order {
        lowering.scope(scope)?;
    }
    lowering.channels.check()?;
    order.iter().for_each(|&scope| lowering.keep_definitions(scope));
    lowering.draft.animation = lowering.animation(&order).map(Into::into);
    Ok(Model::of_draft(lowering.draft, true))
}

impl<'a> Lowering<'a> {
    fn declarations(&self, scope: ScopeId) -> Vec<(Key, &'a Identifier, &'a Declaration)> {
        let declared = |(position, entry): (usize, &Entry<'a>)| match *entry {
            Entry::Declared(name, declaration) => Some(((scope, position), name, declaration)),
            _ => None,
        };
        self.scopes.all[scope].entries.values().enumerate().filter_map(declared).collect()
    }

    /// The first initial location becomes state 0, and the others keep their order.
    fn place_automata(&mut self, order: &[ScopeId]) {
        for &scope in order {
            let Some(automaton) = self.scopes.all[scope].automaton() else { continue };
            let first = automaton
                .locations
                .iter()
                .position(|one| !one.claims.initial.is_empty())
                .unwrap_or(0);
            let state = |index: usize| {
                if index == first { 0 } else { (index + usize::from(index < first)) as u32 }
            };
            let states = (0..automaton.locations.len()).map(state).collect();
            self.automata.insert(scope, Placed { slot: self.draft.components.len(), states });
            self.draft.components.push(Component::new("", Kind::Plant, Automaton::empty()));
            let Span { file, line, .. } = self.scopes.all[scope].span;
            self.draft.headers.push(Place { file, line });
        }
    }

    fn place_variables(&mut self, order: &[ScopeId]) -> Outcome<()> {
        for (key, name, declaration) in
            order.iter().flat_map(|&scope| self.declarations(scope)).collect::<Vec<_>>()
        {
            let (kind, is_input) = match declaration {
                Declaration::Discrete(kind, _) => (kind, false),
                Declaration::Input(kind) => (kind, true),
                Declaration::Continuous => {
                    return name.span.unsupported("a continuous variable; synthesis is untimed");
                }
                _ => continue,
            };
            let domain = self.domain(kind, key.0, name.span)?;
            if domain == UNBOUNDED {
                return name.span.unsupported(
                    "an integer variable with no range; give it one, as in `int[0..9]`",
                );
            }
            limits::check_domain(&domain, is_input).or_else(|excess| name.span.fault(excess))?;
            self.variables.insert(key, (self.draft.slot_count(), domain.clone()));
            self.draft.variables.push(Variable::new(
                self.scopes.all[key.0].path_of(&name.text),
                domain,
                is_input,
            ));
        }
        Ok(())
    }

    /// The events that some automaton has.
    fn used_events(&mut self, order: &[ScopeId]) -> Outcome<HashSet<Key>> {
        let mut used = HashSet::new();
        for &scope in order {
            let Some(automaton) = self.scopes.all[scope].automaton() else { continue };
            let on_edges =
                automaton.locations.iter().flat_map(|one| &one.edges).flat_map(|edge| &edge.events);
            for name in on_edges.map(|(name, _)| name).chain(automaton.alphabet.iter().flatten()) {
                let event = self.event(name, scope)?;
                if event.is_controllable.is_none() {
                    return name.span.unsupported(format_args!(
                        "the event `{}` is neither `controllable` nor `uncontrollable`",
                        name.parts.join(".")
                    ));
                }
                used.insert(event.key);
            }
        }
        Ok(used)
    }

    /// Labels go by the order of the declarations. An input gets an event for each of its values.
    fn label_events(&mut self, order: &[ScopeId]) -> Outcome<()> {
        let used = self.used_events(order)?;
        let spelled = self.spelled.clone();
        let declared: Vec<_> = order.iter().flat_map(|&scope| self.declarations(scope)).collect();
        let mut labeller = Labeller::default();
        labeller.reserve(spelled.values().filter_map(|name| Event::spelled(name)));
        let mut give = |name: &str, is_controllable: bool, span: Span| {
            if labeller.label(name).is_some() {
                return span.fault(format_args!("two events are called `{name}`"));
            }
            if let Some(number) =
                Event::spelled(name).filter(|number| number.is_controllable() == is_controllable)
            {
                labeller.claim(name, number, Basis { has_number: false, is_stated: true });
            }
            labeller.give_any(name, is_controllable, true).or_else(|clash| span.fault(clash))
        };
        for (key, name, declaration) in declared {
            let path = self.scopes.all[key.0].path_of(&name.text);
            match declaration {
                Declaration::Event { is_controllable: Some(is_controllable), carries }
                    if used.contains(&key) =>
                {
                    let event =
                        give(spelled.get(&*path).unwrap_or(&path), *is_controllable, name.span)?;
                    self.events.insert(key, event);
                    self.draft.channels.extend(carries.is_some().then_some(event));
                    // An edge that sends or receives refuses any other type.
                    if let Some(Ok(kind)) =
                        carries.as_ref().map(|kind| self.domain(kind, key.0, name.span))
                    {
                        self.draft.carried.push((event, kind));
                    }
                }
                Declaration::Input(_) => {
                    let (slot, domain) = &self.variables[&key];
                    let change =
                        |index| give(&format!("{path}={}", domain.name(index)), false, name.span);
                    self.draft.inputs.push((
                        *slot,
                        (0..domain.size() as u32).map(change).collect::<Outcome<_>>()?,
                    ));
                }
                _ => {}
            }
        }
        self.draft.names = labeller.into_names();
        Ok(())
    }

    fn scope(&mut self, scope: ScopeId) -> Outcome<()> {
        for (key, name, declaration) in self.declarations(scope) {
            if let Declaration::Discrete(_, start) = declaration {
                self.start(key, start, name.span)?;
            }
        }
        for body in self.scopes.all[scope].bodies.clone() {
            let initial = self.condition(&body.claims.initial, View::of(scope))?;
            let marked = self.condition(&body.claims.marked, View::of(scope))?;
            self.draft.initial.extend((initial != Expr::TRUE).then_some(initial));
            self.invariants(&body.claims, Expr::TRUE, scope)?;
            for goal in &body.goals {
                let holds = self.typed(goal, &Domain::Bool, View::of(scope))?;
                let name = format!("reachable {}", self.quoted(goal.span, scope));
                self.draft.goals.push(Goal { name, holds });
            }
            let Some(automaton) = &body.automaton else {
                self.draft.marked.extend((marked != Expr::TRUE).then_some(marked));
                continue;
            };
            for (index, location) in (0..).zip(&automaton.locations) {
                let here = self.is_at(scope, index);
                self.invariants(&location.claims, here, scope)?;
            }
            let component = self.component(scope, automaton)?;
            let (initial, marked) = (
                component.initial_condition(),
                self.exprs().and([component.marker_condition(), marked]),
            );
            self.draft.components[self.automata[&scope].slot] =
                component.with_conditions(initial, marked);
        }
        Ok(())
    }

    /// Keeps the constants and the algebraic variables of `scope` that have a simple type. One that the
    /// model does not use may hold anything, so a fault in it only leaves it out.
    fn keep_definitions(&mut self, scope: ScopeId) {
        for (_, own, declaration) in self.declarations(scope) {
            let (Declaration::Constant(kind, _) | Declaration::Algebraic(kind, _)) = declaration
            else {
                continue;
            };
            let name =
                Name { anchor: Anchor::Innermost, parts: vec![own.text.clone()], span: own.span };
            let (domain, value) = match self.named(&name, View::of(scope)) {
                Ok(Value::Bool(value)) => (Domain::Bool, value),
                Ok(Value::Int(value)) => (Domain::Int(self.draft.exprs.facts(value).bounds), value),
                Ok(Value::Enum(literals, value)) => (Domain::Enum(literals), value),
                _ => continue,
            };
            let declared = self
                .domain(kind, scope, own.span)
                .ok()
                .filter(|own| discriminant(own) == discriminant(&domain));
            let declared = declared.unwrap_or_else(|| domain.clone());
            let name = self.scopes.all[scope].path_of(&own.text);
            let is_constant = matches!(declaration, Declaration::Constant(..))
                && self.exprs().as_constant(value).is_some();
            self.draft.definitions.push(Definition { name, domain, value, declared, is_constant });
        }
    }

    /// By default a variable starts at its value nearest to 0.
    fn start(&mut self, key: Key, start: &Start, span: Span) -> Outcome<()> {
        let (slot, domain): (usize, Domain) = self.variables[&key].clone();
        let [least, greatest] = domain.bounds();
        let values = match start {
            Start::Any => return Ok(()),
            Start::Default => vec![self.exprs().constant(0.clamp(least, greatest))],
            Start::OneOf(terms) => terms
                .iter()
                .map(|term| self.typed(term, &domain, View::of(key.0)))
                .collect::<Outcome<_>>()?,
        };
        let exprs = self.exprs();
        if values
            .iter()
            .filter_map(|&value| exprs.as_constant(value))
            .any(|value| value < least || value > greatest)
        {
            return span.fault("its initial value lies outside its range");
        }
        let variable = exprs.slot(slot, [least, greatest]);
        let choices: Vec<Expr> =
            values.into_iter().map(|value| exprs.binary(Op::Eq, variable, value)).collect();
        let condition = exprs.or(choices);
        self.draft.initial.push(condition);
        Ok(())
    }

    /// The invariants of `claims`, which apply where `here` holds.
    fn invariants(&mut self, claims: &Claims, here: Expr, scope: ScopeId) -> Outcome<()> {
        for invariant in &claims.invariants {
            let role = invariant.role.unwrap_or_else(|| {
                self.without_kind(
                    invariant.span,
                    "this invariant has no kind; put `plant` or `requirement` before it",
                )
            });
            let mut holds = self.typed(&invariant.condition, &Domain::Bool, View::of(scope))?;
            if invariant.disables {
                holds = self.exprs().not(holds);
            }
            let holds = self.exprs().implies(here, holds);
            let name = match &invariant.name {
                Some(name) => self.scopes.all[scope].path_of(&name.text),
                None => self.quoted(invariant.span, scope),
            };
            let on = |event| Invariant { name: name.clone(), role, event, holds, is_guard: false };
            self.draft.invariants.extend(invariant.events.is_empty().then(|| on(None)));
            for event in &invariant.events {
                let key = self.event(event, scope)?.key;
                match self.events.get(&key) {
                    Some(&event) => self.draft.invariants.push(on(Some(event))),
                    None => self.draft.unused_invariants.push((self.event_name(key), on(None))),
                }
            }
        }
        Ok(())
    }

    /// Notes the `cause` for which a synthesis refuses what stands at `span`, and gives its role elsewhere.
    pub fn without_kind(&mut self, span: Span, cause: impl std::fmt::Display) -> Kind {
        self.draft.kindless.push(format!("{}{cause}", self.locate(span)));
        Kind::Plant
    }

    /// The name that the event declared at `key` has in the model.
    pub fn event_name(&self, (scope, position): Key) -> String {
        let scope = &self.scopes.all[scope];
        let Entry::Declared(name, _) = scope.entries[position] else {
            unreachable!("it is an event")
        };
        let path = scope.path_of(&name.text);
        self.spelled.get(&*path).cloned().unwrap_or(path)
    }

    /// What an invariant with no name is called: its text, and where that stands.
    fn quoted(&self, span: Span, scope: ScopeId) -> String {
        const LONGEST: usize = 60;
        let mut text = String::new();
        for word in span.text(self.sources).split_whitespace() {
            if text.len() + word.len() > LONGEST {
                text += "... ";
                break;
            }
            text = text + word + " ";
        }
        let path = &self.scopes.all[scope].path;
        let within = if path.is_empty() { String::new() } else { format!("{path}, ") };
        let file = self.sources[span.file as usize]
            .name
            .rsplit(['/', '\\'])
            .next()
            .filter(|_| span.file > 0);
        format!(
            "{text}({within}{}line {})",
            file.map_or(String::new(), |file| format!("{file} ")),
            span.line
        )
    }
}
