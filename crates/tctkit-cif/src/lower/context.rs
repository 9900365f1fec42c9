//! What is known while a model is lowered.

use super::channels::Channels;
use super::spelled::true_names;
use super::value::Value;
use crate::error::Outcome;
use crate::scopes::{Found, ScopeId, Scopes};
use crate::source::{Source, Span};
use std::collections::HashMap;
use tctkit_models::internal::{Domain, Draft, Expr, Exprs, Place, limits};

/// Functions may take so many steps in all, and names may stand for each other so deep.
const MAX_STEPS: usize = 2_000_000;
const MAX_DEPTH: usize = 4 * limits::DEPTH as usize;

/// A declaration in one instance.
pub type Key = (ScopeId, usize);

impl Found<'_> {
    pub fn key(&self) -> Key {
        (self.scope, self.position)
    }
}

/// What an expression can see.
#[derive(Clone, Copy)]
pub struct View<'v> {
    pub scope: ScopeId,
    /// The parameters and variables of a function.
    pub locals: &'v [(&'v str, Value)],
    pub received: Option<&'v Value>,
}

impl View<'_> {
    pub fn of(scope: ScopeId) -> View<'static> {
        View { scope, locals: &[], received: None }
    }
}

/// The slot of an automaton, and the state for each of its locations.
pub struct Placed {
    pub slot: usize,
    pub states: Vec<u32>,
}

pub struct Lowering<'a> {
    pub scopes: Scopes<'a>,
    pub sources: &'a [Source],
    pub draft: Draft,
    /// While a predicate is lowered, the model whose names it uses. There are no scopes then.
    pub finished: Option<&'a Draft>,
    pub automata: HashMap<ScopeId, Placed>,
    pub variables: HashMap<Key, (usize, Domain)>,
    pub events: HashMap<Key, tctkit_automata::Event>,
    /// The values of constants, algebraic variables and arguments; `None` while one is being found.
    pub known: HashMap<Key, Option<Value>>,
    pub channels: Channels,
    /// The true names of the events that CIF could not spell.
    pub spelled: HashMap<&'a str, String>,
    /// The results of the loops that were split into cases.
    pub loops: HashMap<Vec<usize>, (Value, Vec<Value>)>,
    /// Whether the values are for a drawing, where texts and real numbers may depend on the state.
    pub is_drawing: bool,
    pub steps: usize,
    pub depth: usize,
}

impl<'a> Lowering<'a> {
    pub fn new(scopes: Scopes<'a>, sources: &'a [Source]) -> Lowering<'a> {
        let files = sources.iter().map(|source| source.name.clone()).collect();
        Lowering {
            scopes,
            sources,
            draft: Draft { files, ..Draft::default() },
            finished: None,
            automata: HashMap::new(),
            variables: HashMap::new(),
            events: HashMap::new(),
            known: HashMap::new(),
            channels: Channels::default(),
            spelled: true_names(sources),
            loops: HashMap::new(),
            is_drawing: false,
            steps: 0,
            depth: 0,
        }
    }

    pub fn exprs(&mut self) -> &mut Exprs {
        &mut self.draft.exprs
    }

    /// The file and the line of `span`, as the start of a message.
    pub fn locate(&self, Span { file, line, .. }: Span) -> String {
        self.draft.locate(Place { file, line }).trim_start_matches(": ").into()
    }

    pub fn int(&mut self, value: i64) -> Value {
        Value::Int(self.exprs().constant(value))
    }

    /// That the automaton `scope` is in the location with this `index`.
    pub fn is_at(&mut self, scope: ScopeId, index: u32) -> Expr {
        let Placed { slot, states } = &self.automata[&scope];
        self.draft.exprs.is_at(*slot, states.len(), states[index as usize])
    }

    pub fn count_step(&mut self, span: Span) -> Outcome<()> {
        self.steps += 1;
        if self.steps > MAX_STEPS {
            return span.fault(format_args!("functions and collections take over {MAX_STEPS} steps to work out, which is the limit"));
        }
        Ok(())
    }

    /// Runs one level of a recursion.
    pub fn deeper<T>(
        &mut self,
        span: Span,
        level: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        if self.depth == MAX_DEPTH {
            return span.fault(format_args!(
                "names and calls are nested over {MAX_DEPTH} deep here, which is the limit"
            ));
        }
        self.depth += 1;
        let outcome = tctkit_models::internal::deeper(|| level(self));
        self.depth -= 1;
        outcome
    }

    /// The number that `value` is in every state, if it is one.
    pub fn number(&self, value: &Value) -> Option<f64> {
        match *value {
            Value::Real(real) => Some(real),
            Value::Int(expr) => self.draft.exprs.as_constant(expr).map(|whole| whole as f64),
            _ => None,
        }
    }
}
