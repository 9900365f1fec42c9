//! The names of events.

use crate::failure::{Failure, Result};
use pyo3::prelude::*;
use std::collections::BTreeMap;
use std::sync::Arc;
use tctkit::automata::events::{Basis, Labeller};
use tctkit::automata::{Event, EventNames};

/// The bases of labels, at the positions under which pickles store them.
const BASES: [Basis; 4] = [
    Basis { has_number: true, is_stated: true },
    Basis { has_number: false, is_stated: true },
    Basis { has_number: false, is_stated: false },
    Basis { has_number: true, is_stated: false },
];

/// An event as a program gives it: a number, or a name and perhaps whether it is controllable.
#[derive(FromPyObject)]
pub enum Given {
    Number(u16),
    Name(String, Option<bool>),
}

#[pyclass(frozen, module = "tctkit._native")]
#[derive(Clone, Default)]
pub struct Names(pub Arc<EventNames>);

impl From<EventNames> for Names {
    fn from(names: EventNames) -> Names {
        Names(Arc::new(names.hiding_labels()))
    }
}

/// Labels in order of appearance, which keep clear of the numbers. A name that says nothing is controllable.
pub fn labelled(given: &[Given]) -> Result<(EventNames, Vec<Event>)> {
    let mut labeller = Labeller::default();
    for event in given {
        if let Given::Number(number) = *event {
            labeller.reserve([number.into()]);
        }
    }
    let label = |event: &Given| match event {
        Given::Number(number) => Ok(Event::from(*number)),
        Given::Name(name, said) => labeller.give_any(name, said.unwrap_or(true), said.is_some()),
    };
    let labels = given.iter().map(label).collect::<std::result::Result<_, _>>()?;
    Ok((labeller.into_names(), labels))
}

#[pymethods]
impl Names {
    /// From each label's name and the position of its basis.
    #[new]
    fn new(entries: BTreeMap<u16, (String, usize)>) -> Result<Names> {
        let mut names = EventNames::new();
        for (label, (name, basis)) in entries {
            let basis =
                BASES.get(basis).ok_or_else(|| Failure::model("a label has an unknown basis"))?;
            names.insert_as(label.into(), &name, *basis)?;
        }
        Ok(names.into())
    }

    #[staticmethod]
    fn of(events: Vec<Given>) -> Result<Names> {
        Ok(labelled(&events)?.0.into())
    }

    fn entries(&self) -> BTreeMap<u32, (&str, usize)> {
        let position = |basis| BASES.iter().position(|&known| known == basis).unwrap_or_default();
        self.0
            .entries()
            .map(|(label, name, basis)| (label.label(), (name, position(basis))))
            .collect()
    }

    fn name(&self, label: u16) -> Option<&str> {
        self.0.proper_name(label.into())
    }

    fn label(&self, name: &str) -> Option<u32> {
        self.0.label(name).map(Event::label)
    }
}
