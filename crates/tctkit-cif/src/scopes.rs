//! The instances of a model, and what each name stands for in each of them.

use crate::error::Outcome;
use crate::habits::{self, nearest};
use crate::source::Span;
use crate::syntax::{Anchor, Automaton, Body, Declaration, File, Form, Identifier, Name, Term};
use indexmap::IndexMap;
use tctkit_models::internal::{deeper, limits};

pub type ScopeId = usize;
pub const ROOT: ScopeId = 0;
const MAX_DEPTH: usize = 100;

/// What a name stands for.
#[derive(Clone, Copy)]
pub enum Entry<'a> {
    /// A group or an automaton.
    Scope(ScopeId),
    /// Anything else that a body declares.
    Declared(&'a Identifier, &'a Declaration),
    Location(u32),
    /// A member of an enumeration.
    Literal(&'a [Identifier], usize),
    /// An argument, the scope in which it was written, and whether it is an expression.
    Argument(&'a Term, ScopeId, bool),
    /// An instance whose definition is being looked for.
    Pending,
}

/// An entry, the scope that has it, and its position there.
#[derive(Clone, Copy)]
pub struct Found<'a> {
    pub scope: ScopeId,
    pub position: usize,
    pub entry: Entry<'a>,
}

/// A group, an automaton, or an instance of a definition.
pub struct Scope<'a> {
    /// Its name from the root, with dots.
    pub path: String,
    pub span: Span,
    /// Where a name is looked for next. For an instance, that is where its definition stands.
    outer: Option<ScopeId>,
    /// Where a name with a leading dot starts.
    definition: ScopeId,
    depth: usize,
    pub entries: IndexMap<&'a str, Entry<'a>>,
    /// A group has one in each file that has it.
    pub bodies: Vec<&'a Body>,
}

impl<'a> Scope<'a> {
    pub fn automaton(&self) -> Option<&'a Automaton> {
        self.bodies.first()?.automaton.as_ref()
    }

    /// The name from the root of its entry `name`.
    pub fn path_of(&self, name: &str) -> String {
        if self.path.is_empty() { name.into() } else { format!("{}.{name}", self.path) }
    }
}

pub struct Scopes<'a> {
    pub all: Vec<Scope<'a>>,
    /// How many instances and arguments are being resolved inside each other.
    nesting: usize,
}

impl<'a> Scopes<'a> {
    /// Merges `files`, and instantiates every definition that is used.
    pub fn new(files: &'a [File]) -> Outcome<Scopes<'a>> {
        let (path, span, entries) = Default::default();
        let root = Scope {
            path,
            span,
            outer: None,
            definition: ROOT,
            depth: 0,
            entries,
            bodies: Vec::new(),
        };
        let mut scopes = Scopes { all: vec![root], nesting: 0 };
        for file in files {
            let mut scope = ROOT;
            for (namespace, part) in file
                .namespace
                .iter()
                .flat_map(|name| name.parts.iter().map(move |part| (name, part)))
            {
                scope = scopes.group(scope, part, namespace.span)?;
            }
            scopes.fill(scope, &file.body)?;
        }
        scopes.instantiate_below(ROOT)?;
        Ok(scopes)
    }

    /// All scopes, each before those inside it, in the order of their declarations.
    pub fn in_order(&self) -> Vec<ScopeId> {
        let (mut order, mut work) = (Vec::new(), vec![ROOT]);
        while let Some(scope) = work.pop() {
            order.push(scope);
            for entry in self.all[scope].entries.values().rev() {
                if let Entry::Scope(inner) = *entry {
                    work.push(inner);
                }
            }
        }
        order
    }

    fn declare(
        &mut self,
        scope: ScopeId,
        name: &'a str,
        span: Span,
        entry: Entry<'a>,
    ) -> Outcome<()> {
        match self.all[scope].entries.insert(name, entry) {
            Some(_) => {
                span.fault(format_args!("`{}` is declared twice", self.all[scope].path_of(name)))
            }
            None => Ok(()),
        }
    }

    /// A new scope inside `parent`, which is not yet among its entries.
    fn open(&mut self, parent: ScopeId, name: &str, span: Span) -> Outcome<ScopeId> {
        let Scope { definition, depth, .. } = self.all[parent];
        if depth == MAX_DEPTH {
            return span.fault(format_args!("components are nested over {MAX_DEPTH} deep here, which is the limit; does a definition contain itself?"));
        }
        if self.all.len() > limits::INSTANCES {
            return span.fault(format_args!(
                "the model has over {} components, which is the limit",
                limits::INSTANCES
            ));
        }
        let (path, entries) = (self.all[parent].path_of(name), IndexMap::new());
        self.all.push(Scope {
            path,
            span,
            outer: Some(parent),
            definition,
            depth: depth + 1,
            entries,
            bodies: Vec::new(),
        });
        Ok(self.all.len() - 1)
    }

    /// The group `name` of `parent`. Those of one name in several files are one.
    fn group(&mut self, parent: ScopeId, name: &'a str, span: Span) -> Outcome<ScopeId> {
        if let Some(&Entry::Scope(known)) = self.all[parent].entries.get(name)
            && self.all[known].automaton().is_none()
        {
            return Ok(known);
        }
        let scope = self.open(parent, name, span)?;
        self.declare(parent, name, span, Entry::Scope(scope))?;
        Ok(scope)
    }

    fn fill(&mut self, scope: ScopeId, body: &'a Body) -> Outcome<()> {
        self.all[scope].bodies.push(body);
        for (name, declaration) in &body.declarations {
            let Identifier { text, span } = name;
            match declaration {
                Declaration::Component(inner) if inner.automaton.is_none() => {
                    let group = self.group(scope, text, *span)?;
                    self.fill(group, inner)?;
                }
                Declaration::Component(inner) => {
                    let automaton = self.open(scope, text, *span)?;
                    self.declare(scope, text, *span, Entry::Scope(automaton))?;
                    self.fill(automaton, inner)?;
                }
                _ => self.declare(scope, text, *span, Entry::Declared(name, declaration))?,
            }
            if let Declaration::Enum(literals) = declaration {
                for (index, literal) in literals.iter().enumerate() {
                    self.declare(
                        scope,
                        &literal.text,
                        literal.span,
                        Entry::Literal(literals, index),
                    )?;
                }
            }
        }
        for (index, location) in
            (0..).zip(body.automaton.iter().flat_map(|automaton| &automaton.locations))
        {
            if let Some(name) = &location.name {
                self.declare(scope, &name.text, name.span, Entry::Location(index))?;
            }
        }
        Ok(())
    }

    /// Depth first, so that a definition that contains itself meets the limit at once.
    fn instantiate_below(&mut self, scope: ScopeId) -> Outcome<()> {
        for position in 0..self.all[scope].entries.len() {
            if let Entry::Scope(inner) = self.instantiated(scope, position)?.entry {
                self.instantiate_below(inner)?;
            }
        }
        Ok(())
    }

    /// The entry at `position`. An instance is made when it is first asked for, since a definition may
    /// lie inside another instance that is declared later.
    fn instantiated(&mut self, scope: ScopeId, position: usize) -> Outcome<Found<'a>> {
        let entry = self.all[scope].entries[position];
        let Entry::Declared(own, Declaration::Instance(of, arguments)) = entry else {
            return Ok(Found { scope, position, entry });
        };
        self.all[scope].entries[position] = Entry::Pending;
        let found = self.resolve(scope, of)?;
        let Entry::Declared(_, Declaration::Definition(parameters, body)) = found.entry else {
            return of.span.fault(format_args!("`{}` is not a definition", of.parts.join(".")));
        };
        if parameters.len() != arguments.len() {
            return of.span.fault(format_args!(
                "the definition has {} parameters, and is given {} arguments",
                parameters.len(),
                arguments.len()
            ));
        }
        let instance = self.open(scope, &own.text, own.span)?;
        self.all[instance].outer = Some(found.scope);
        self.all[instance].definition = instance;
        for ((parameter, is_value), argument) in parameters.iter().zip(arguments) {
            self.declare(
                instance,
                &parameter.text,
                parameter.span,
                Entry::Argument(argument, scope, *is_value),
            )?;
        }
        self.fill(instance, body)?;
        self.all[scope].entries[position] = Entry::Scope(instance);
        Ok(Found { scope, position, entry: Entry::Scope(instance) })
    }

    /// What `name` stands for when it is written in `scope`.
    pub fn resolve(&mut self, scope: ScopeId, name: &Name) -> Outcome<Found<'a>> {
        if self.nesting == MAX_DEPTH * 4 {
            return name.span.fault("this name stands for itself");
        }
        self.nesting += 1;
        let found = deeper(|| self.follow(scope, name));
        self.nesting -= 1;
        found
    }

    fn follow(&mut self, scope: ScopeId, name: &Name) -> Outcome<Found<'a>> {
        let (first, outward) = match name.anchor {
            Anchor::Innermost => (scope, usize::MAX),
            Anchor::Definition => (self.all[scope].definition, 1),
            Anchor::Root => (ROOT, 1),
        };
        let mut found = self.member(first, outward, name, 0)?;
        for part in 1..name.parts.len() {
            let Entry::Scope(inner) = found.entry else {
                return name.span.fault(format_args!(
                    "`{}` is no group or automaton, so it has no `{}`",
                    name.parts[..part].join("."),
                    name.parts[part]
                ));
            };
            found = self.member(inner, 1, name, part)?;
        }
        Ok(found)
    }

    /// What to write for a `name` that is unknown here, if it is declared inside another component or is
    /// a keyword of another language.
    fn elsewhere(&self, name: &Name) -> Option<String> {
        const SHOWN: usize = 3;
        let owners = self.all.iter().filter(|scope| scope.entries.contains_key(&*name.parts[0]));
        let paths =
            owners.take(SHOWN).map(|scope| format!("`{}`", scope.path_of(&name.parts.join("."))));
        let keyword = || habits::of_word(&name.parts[0], &["true", "false", "bool", "int"]);
        match Vec::from_iter(paths) {
            paths if paths.is_empty() => Some(format!("write `{}`", keyword()?)),
            paths => Some(format!("write {}", paths.join(" or "))),
        }
    }

    /// That `part` of `name`, in `scope` or the ones around it, `count` in all.
    fn member(
        &mut self,
        scope: ScopeId,
        count: usize,
        name: &Name,
        part: usize,
    ) -> Outcome<Found<'a>> {
        let wanted = name.parts[part].as_str();
        let searched =
            || std::iter::successors(Some(scope), |&inner| self.all[inner].outer).take(count);
        let Some((scope, position)) =
            searched().find_map(|at| Some((at, self.all[at].entries.get_index_of(wanted)?)))
        else {
            let known = searched().flat_map(|at| self.all[at].entries.keys().copied());
            let place =
                if part == 0 { String::new() } else { format!(" in `{}`", self.all[scope].path) };
            let near = || Some(format!("the nearest is `{}`", nearest(wanted, known)?));
            let hint = if part == 0 { self.elsewhere(name).or_else(near) } else { near() };
            let hint = hint.map_or(String::new(), |hint| format!("; {hint}"));
            return name.span.fault(format_args!("unknown name `{wanted}`{place}{hint}"));
        };
        let found = self.instantiated(scope, position)?;
        match found.entry {
            Entry::Pending => name.span.fault("this instance is defined by itself"),
            Entry::Argument(Term { form: Form::Name(given), .. }, caller, false) => {
                self.resolve(caller, given)
            }
            Entry::Argument(Term { form: Form::Own, .. }, caller, false) => {
                Ok(Found { entry: Entry::Scope(caller), ..found })
            }
            Entry::Argument(given, _, false) => {
                given.span.fault("expected the name of an event, a location or a component")
            }
            _ => Ok(found),
        }
    }
}
