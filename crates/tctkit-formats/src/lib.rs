//! Bytes to values and back, for the files of TCT and its neighbours.
//!
//! [`read`] recognises a file by its content and reads it for what its author meant. The writers
//! write only forms that the receiving tool reads correctly, and check every value before the
//! first byte.
//!
//! ```
//! use tctkit_automata::EventNames;
//! use tctkit_formats::{Content, Format, read, write_automaton};
//!
//! let typed = b"State size: 2\nMarker states: 0\nTransitions:\n0 1 1\n1 0 0";
//! let Content::Automaton(machine) = read(typed)?.content else { panic!("not an automaton") };
//! assert_eq!(machine.transition_count(), 2);
//!
//! let mut des = Vec::new();
//! write_automaton(&machine, Format::Des, "M", &EventNames::new(), &mut des)?;
//! assert_eq!(read(&des)?.content, Content::Automaton(machine));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod ads;
mod binary;
mod cif;
mod classic;
mod detect;
mod document;
mod error;
pub mod event_map;
mod format;
pub mod guards;
mod json;
pub mod makeit;
mod named;
mod neighbours;
mod picture;
mod pitct;
mod printout;
mod silent;
mod sink;
mod text;
mod write;

pub use detect::read;
pub use document::{Content, Document, Note, NoteKind};
pub use error::{Cause, Place, ReadError, WriteError};
pub use format::Format;
pub use format::{Access, Facts, Feature};
pub use named::{LabelError, NamedAutomaton};
pub use picture::Picture;
pub use text::{Text, decode_text};
pub use write::{write_automaton, write_control_data};
#[doc(hidden)]
pub use {
    detect::read_beside,
    named::supremica::write_supremica,
    neighbours::{Neighbour, Neighbours},
};
