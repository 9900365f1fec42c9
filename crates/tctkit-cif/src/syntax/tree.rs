//! A file as it was written.

use crate::source::Span;
use std::rc::Rc;
use tctkit_automata::Kind;

/// One identifier, without any `$`.
#[derive(Clone, Debug)]
pub struct Identifier {
    pub text: String,
    pub span: Span,
}

/// Where the search for a name starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Innermost,
    /// After a dot: the enclosing definition, or else the root.
    Definition,
    Root,
}

#[derive(Clone, Debug)]
pub struct Name {
    pub anchor: Anchor,
    pub parts: Vec<String>,
    pub span: Span,
}

#[derive(Debug)]
pub enum Type {
    Bool,
    Int(Option<Box<[Term; 2]>>),
    Named(Name),
    Void,
    Real,
    /// The names of its fields.
    Tuple(Vec<String>),
    /// One that only constants may have, by its keyword.
    Other(String),
}

/// An expression.
#[derive(Debug)]
pub struct Term {
    pub form: Form,
    pub span: Span,
}

#[derive(Debug)]
pub enum Form {
    Bool(bool),
    Int(i64),
    Real(f64),
    Text(String),
    Name(Name),
    Received,
    /// `self`.
    Own,
    Unary(&'static str, Box<Term>),
    /// Operators of one precedence, which are applied from the left. A long sum is not a deep tree.
    Chain(Box<Term>, Vec<(&'static str, Term)>),
    If(Vec<(Vec<Term>, Term)>, Box<Term>),
    /// The case with no key is `else`.
    Switch(Box<Term>, Vec<(Option<Term>, Term)>),
    /// A function of the language.
    Builtin(String, Vec<Term>),
    Call(Box<Term>, Vec<Term>),
    Index(Box<[Term; 2]>),
    Cast(Type, Box<Term>),
    List(Vec<Term>),
    Set(Vec<Term>),
    Tuple(Vec<Term>),
    Dictionary(Vec<[Term; 2]>),
    /// What has no meaning in synthesis, as a message calls it.
    Unsupported(&'static str),
}

#[derive(Debug)]
pub enum Update {
    Assign(Term, Term),
    /// The `else` part has no conditions.
    If(Vec<(Vec<Term>, Vec<Update>)>),
}

#[derive(Debug)]
pub enum Communication {
    Sync,
    Send(Option<Term>),
    Receive,
}

#[derive(Debug)]
pub struct Edge {
    /// None if it is silent.
    pub events: Vec<(Name, Communication)>,
    pub is_silent: bool,
    pub guards: Vec<Term>,
    pub updates: Vec<Update>,
    pub target: Option<Identifier>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Invariant {
    pub role: Option<Kind>,
    pub name: Option<Identifier>,
    pub condition: Term,
    /// The events that need the condition or that it disables. With none, it is about every state.
    pub events: Vec<Name>,
    pub disables: bool,
    pub span: Span,
}

/// What both a component and a location can say.
#[derive(Debug, Default)]
pub struct Claims {
    /// A location that is initial or marked without a condition has `true` here.
    pub initial: Vec<Term>,
    pub marked: Vec<Term>,
    pub invariants: Vec<Invariant>,
    pub equations: Vec<(Identifier, Term)>,
}

#[derive(Debug)]
pub struct Location {
    pub name: Option<Identifier>,
    pub claims: Claims,
    pub edges: Vec<Edge>,
}

#[derive(Debug)]
pub enum Start {
    Default,
    Any,
    OneOf(Vec<Term>),
}

#[derive(Debug)]
pub enum Statement {
    Assign(Vec<Term>, Vec<Term>),
    If(Vec<(Vec<Term>, Vec<Statement>)>),
    While(Vec<Term>, Vec<Statement>),
    Return(Vec<Term>),
    Unsupported(&'static str, Span),
}

#[derive(Debug)]
pub struct Function {
    pub parameters: Vec<Identifier>,
    pub locals: Vec<(Identifier, Rc<Type>, Option<Term>)>,
    /// `None` if it is written in another language.
    pub body: Option<Vec<Statement>>,
}

/// A declaration about a drawing.
#[derive(Debug)]
pub enum Drawn {
    /// `svgfile`, with its path.
    File((String, Span)),
    /// One about the element with this `id`, which may name a `file` of its own.
    Element { id: Term, does: Box<Svg>, file: Option<(String, Span)>, span: Span },
    /// One that could not be parsed, and why not.
    Broken(Span, String),
}

#[derive(Debug)]
pub enum Svg {
    /// The attribute, or `None` for the label, and its value.
    Output(Option<String>, Term),
    /// The events of a click, each with the conditions for it.
    Input(Vec<(Vec<Term>, Name)>),
    /// The prefix and the suffix of the new ids.
    Copy([Option<Term>; 2]),
    Move([Term; 2]),
}

/// A group or an automaton, or the definition of one.
#[derive(Debug, Default)]
pub struct Body {
    pub declarations: Vec<(Identifier, Declaration)>,
    pub claims: Claims,
    /// The predicates of the reachability requirements whose names are looked for in this body.
    pub goals: Vec<Term>,
    pub drawn: Vec<Drawn>,
    pub automaton: Option<Automaton>,
}

#[derive(Debug, Default)]
pub struct Automaton {
    pub role: Option<Kind>,
    pub alphabet: Option<Vec<Name>>,
    /// An empty list stands for the whole alphabet.
    pub monitor: Option<Vec<Name>>,
    pub locations: Vec<Location>,
}

#[derive(Debug)]
pub enum Declaration {
    Type(Type),
    Enum(Vec<Identifier>),
    Event {
        is_controllable: Option<bool>,
        carries: Option<Rc<Type>>,
    },
    Constant(Rc<Type>, Term),
    Algebraic(Rc<Type>, Option<Term>),
    Discrete(Rc<Type>, Start),
    Input(Rc<Type>),
    Continuous,
    Function(Function),
    Component(Body),
    /// Each parameter with whether it takes an expression, and not the name of something.
    Definition(Vec<(Identifier, bool)>, Body),
    Instance(Name, Vec<Term>),
}

#[derive(Debug, Default)]
pub struct File {
    pub namespace: Option<Name>,
    pub imports: Vec<(String, Span)>,
    pub body: Body,
}
