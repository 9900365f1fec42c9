//! How a drawing of the plant shows the state of a model, and which events a click on it takes.
//!
//! Nothing here has a say in what the model does. So it has expressions of its own, and knows the slots
//! and the events by their names, which stay the same when the model is merged or given supervisors.

use crate::expr::{Expr, Exprs};
use std::sync::Arc;

/// All that a model says about drawings.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Animation {
    /// The file of each drawing: the name of the file that mentions it, and its path from there.
    pub files: Vec<(String, String)>,
    /// In the order in which they were declared.
    pub mappings: Vec<Mapping>,
    /// The expressions of the mappings.
    pub exprs: Exprs,
    /// The name of each slot that those read.
    pub slots: Vec<String>,
    /// What is wrong with the declarations that were left out.
    pub faults: Vec<String>,
}

/// One declaration about one element of a drawing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mapping {
    /// The position of the drawing among the files.
    pub file: usize,
    /// The id of the element.
    pub id: String,
    /// What becomes of the element.
    pub effect: Effect,
    /// The file and the line of the declaration, as the start of a message.
    pub place: String,
}

/// What a [`Mapping`] does with its element.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    /// In every state, this attribute has this text.
    Attribute(String, Arc<Formula>),
    /// In every state, its label is this text.
    Label(Arc<Formula>),
    /// A click takes the named event of the first condition that holds.
    Click(Vec<(Expr, String)>),
    /// It is copied, with this prefix and this suffix around each id.
    Copy([String; 2]),
    /// Its top left corner is moved to these coordinates.
    Move([Arc<Formula>; 2]),
}

/// The type of a [`Formula`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Sort {
    Whole,
    Real,
    Text,
}

/// A number or a text that may depend on the state. Synthesis has no use for those, and drawings do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    /// The value of an expression, as a number.
    Expr(Expr),
    /// The one of these texts that an expression picks, counted from 0.
    Pick(Arc<[String]>, Expr),
    /// A real number, by its bits.
    Real(u64),
    /// A text.
    Text(String),
    /// The first value where the condition holds, and else the second.
    If(Expr, [Arc<Formula>; 2]),
    /// An operator or a function of CIF, by its sign or its name. `string` gives the text of a real
    /// number, and `whole` that of a whole one.
    Apply(&'static str, Vec<Arc<Formula>>),
    /// The pieces of a text, end to end.
    Join(Vec<Piece>),
}

/// A piece of a text: a value, and how it is laid out.
pub type Piece = (Arc<Formula>, Specifier);

/// A specifier of `fmt`, such as `%05.1f`. The default leaves a text as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Specifier {
    pub flags: String,
    pub width: usize,
    pub precision: Option<usize>,
    pub letter: char,
}

impl Default for Specifier {
    fn default() -> Specifier {
        Specifier { flags: String::new(), width: 0, precision: None, letter: 's' }
    }
}
