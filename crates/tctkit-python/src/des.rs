//! An automaton by its labels and numbers, with the names of its events.

use crate::failure::{Failure, Result};
use crate::names::Names;
use crate::worker::{self, Limits};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyTuple};
use std::collections::HashMap;
use std::sync::Arc;
use tctkit::automata::{Automaton, Builder, Event, EventNames, Kind, StateId};
use tctkit::formats::{self, Content, Format, Picture};
use tctkit::jobs::Context;
use tctkit::synthesis::{self, Budget};

pub fn events(labels: &[u16]) -> Vec<Event> {
    labels.iter().copied().map(Event::from).collect()
}

pub fn labels(events: &[Event]) -> Vec<u32> {
    events.iter().map(|event| event.label()).collect()
}

#[pyclass(frozen, module = "tctkit._native")]
#[derive(Clone)]
pub struct Des(pub Arc<Automaton>, pub Names);

impl From<Automaton> for Des {
    fn from(automaton: Automaton) -> Des {
        Des(Arc::new(automaton), Names::default())
    }
}

pub fn shared(all: &[PyRef<Des>]) -> Vec<Arc<Automaton>> {
    all.iter().map(|one| Arc::clone(&one.0)).collect()
}

pub fn borrowed(automata: &[Arc<Automaton>]) -> Vec<&Automaton> {
    automata.iter().map(Arc::as_ref).collect()
}

#[pymethods]
impl Des {
    #[new]
    fn new(
        size: u64,
        marked: Vec<u64>,
        transitions: Vec<(u64, u64, u64)>,
        outputs: Vec<(u64, u64)>,
    ) -> Result<Des> {
        // One stray number must not take all the memory.
        if size > Budget::DEFAULT_STATES as u64 {
            return Err(Failure::model(format_args!(
                "{size} states are over the limit of {}",
                Budget::DEFAULT_STATES
            )));
        }
        let mut builder = Builder::new(size)?;
        for state in marked {
            builder.mark(state)?;
        }
        for (state, output) in outputs {
            builder.vocalize(state, output)?;
        }
        for (source, event, target) in transitions {
            builder.transition(source, event, target)?;
        }
        Ok(builder.finish().into())
    }

    /// A copy that declares just this.
    fn declaring(
        &self,
        py: Python<'_>,
        alphabet: Option<Vec<u16>>,
        unobservable: Vec<u16>,
        forbidden: Vec<u64>,
        role: Option<&str>,
    ) -> PyResult<Des> {
        let (old, kind) = (self.clone(), role.and_then(Kind::from_name));
        worker::run_if_large(py, self.0.transition_count(), move || {
            let mut copy = Automaton::clone(&old.0).without_declarations();
            if let Some(alphabet) = alphabet {
                copy = copy.declaring(events(&alphabet));
            }
            let forbidden = forbidden
                .into_iter()
                .map(StateId::new)
                .collect::<std::result::Result<Vec<_>, _>>()?;
            let copy = copy.with_unobservable(events(&unobservable)).with_kind(kind);
            Ok(Des(Arc::new(copy.with_forbidden(forbidden)?), old.1))
        })
    }

    /// The same with those of `names` that are its events'.
    pub fn named(&self, names: &Names) -> Des {
        Des(Arc::clone(&self.0), names.0.only(self.0.declared_alphabet()).into())
    }

    fn names(&self) -> Names {
        self.1.clone()
    }

    fn with_labels(&self, py: Python<'_>, labels: HashMap<u16, u16>) -> PyResult<Des> {
        self.relabelled(py, labels.into_iter().map(|(old, new)| (old.into(), new.into())).collect())
    }

    /// For each of its states, the state of each operand of the product that it is.
    fn origins(
        &self,
        py: Python<'_>,
        operands: Vec<PyRef<Des>>,
        limits: Limits,
    ) -> PyResult<Vec<Vec<usize>>> {
        /// What Python takes for each member of a tuple of names, and we until then.
        const MEMBER_BYTES: usize = 32;
        let (product, operands) = (Arc::clone(&self.0), shared(&operands));
        worker::run(py, &limits, move |Context { budget, .. }| {
            let size = product.state_count();
            budget.check_memory("naming the states", size, size * operands.len() * MEMBER_BYTES)?;
            let origins = synthesis::origins::origins(&product, &borrowed(&operands), budget)?;
            Ok(origins
                .chunks(operands.len())
                .map(|tuple| tuple.iter().map(|state| state.index()).collect())
                .collect())
        })
    }

    /// The states that `trim` keeps, ascending.
    fn kept_by_trim(&self, py: Python<'_>) -> PyResult<Vec<usize>> {
        let automaton = Arc::clone(&self.0);
        let survey = worker::run_if_large(py, self.0.transition_count(), move || {
            Ok(synthesis::survey(&automaton))
        })?;
        let is_kept = |state: &StateId| {
            [&survey.unreachable, &survey.blocking]
                .iter()
                .all(|lost| lost.binary_search(state).is_err())
        };
        Ok(self.0.states().filter(is_kept).map(StateId::index).collect())
    }

    fn state_count(&self) -> usize {
        self.0.state_count()
    }

    fn transition_count(&self) -> usize {
        self.0.transition_count()
    }

    fn alphabet(&self) -> Vec<u32> {
        labels(self.0.declared_alphabet())
    }

    fn declares_alphabet(&self) -> bool {
        self.0.declares_alphabet()
    }

    fn unobservable(&self) -> Vec<u32> {
        labels(self.0.unobservable_events())
    }

    fn forbidden(&self) -> Vec<usize> {
        self.0.forbidden_states().iter().map(|state| state.index()).collect()
    }

    fn role(&self) -> Option<&'static str> {
        self.0.kind().map(Kind::name)
    }

    fn marked(&self) -> Vec<usize> {
        self.0.marked_states().map(StateId::index).collect()
    }

    fn outputs(&self) -> Vec<(usize, u16)> {
        self.0.vocal_states().iter().map(|&(state, output)| (state.index(), output)).collect()
    }

    fn state_names(&self) -> Option<Vec<&str>> {
        Some(self.0.state_names()?.iter().collect())
    }

    fn is_deterministic(&self) -> bool {
        self.0.nondeterminism().is_none()
    }

    fn equals(&self, other: &Des) -> bool {
        self.0 == other.0
    }

    fn outgoing(&self, state: u64) -> Result<Vec<(u32, usize)>> {
        let id = StateId::new(state)?;
        if id.index() >= self.0.state_count() {
            return Err(
                tctkit::automata::Error::NoSuchState { state, size: self.0.state_count() }.into()
            );
        }
        Ok(self.0.outgoing(id).map(|(event, target)| (event.label(), target.index())).collect())
    }

    /// Tuples of the objects that stand for states and events, and of the event's flag if it has one.
    fn transitions<'py>(
        &self,
        py: Python<'py>,
        states: Vec<Bound<'py, PyAny>>,
        events: HashMap<u32, (Bound<'py, PyAny>, Option<Bound<'py, PyAny>>)>,
    ) -> PyResult<Bound<'py, PyList>> {
        const BETWEEN_SIGNALS: usize = 1 << 16;
        let missing = || Failure::model("a state or an event has no name");
        let mut by_label = vec![None; self.0.alphabet().last().map_or(0, |last| last.index() + 1)];
        for event in self.0.alphabet() {
            by_label[event.index()] = events.get(&event.label());
        }
        let list = PyList::empty(py);
        for (count, (source, event, target)) in self.0.transitions().enumerate() {
            if count % BETWEEN_SIGNALS == 0 {
                py.check_signals()?;
            }
            let (source, target) =
                states.get(source.index()).zip(states.get(target.index())).ok_or_else(missing)?;
            list.append(match by_label[event.index()].ok_or_else(missing)? {
                (event, Some(flag)) => PyTuple::new(py, [source, event, target, flag])?,
                (event, None) => PyTuple::new(py, [source, event, target])?,
            })?;
        }
        Ok(list)
    }

    /// A picture in SVG, with these names for its states.
    fn svg(&self, py: Python<'_>, states: Option<Vec<String>>) -> PyResult<String> {
        let own = self.clone();
        worker::run_freely(
            py,
            move |_| Ok(Picture::of(&*own.captioned(states)?, &own.1.0).to_svg()),
        )
    }

    /// TCT's printout.
    fn printout(&self, py: Python<'_>, name: String) -> PyResult<String> {
        Ok(String::from_utf8(self.encoded(py, Format::Pds, name)?).map_err(Failure::model)?)
    }

    /// Its states and transitions, without what it declares.
    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let bytes = self.encoded(py, Format::Des, String::new())?;
        PyBytes::new_with(py, bytes.len(), |room| {
            room.copy_from_slice(&bytes);
            Ok(())
        })
    }

    #[staticmethod]
    fn from_bytes(data: &[u8]) -> Result<Des> {
        match formats::read(data)?.content {
            Content::Automaton(automaton) => Ok(automaton.into()),
            _ => Err(Failure::model("these bytes hold no automaton")),
        }
    }
}

impl Des {
    /// The automaton with these names for its states, if any.
    pub fn captioned(&self, states: Option<Vec<String>>) -> Result<Arc<Automaton>> {
        let Some(states) = states else { return Ok(Arc::clone(&self.0)) };
        Ok(Arc::new(Automaton::clone(&self.0).with_state_names(states.iter().collect())?))
    }

    fn encoded(&self, py: Python<'_>, format: Format, name: String) -> PyResult<Vec<u8>> {
        let automaton = Arc::clone(&self.0);
        worker::run_if_large(py, self.0.transition_count(), move || {
            let mut bytes = Vec::new();
            formats::write_automaton(&automaton, format, &name, &EventNames::new(), &mut bytes)?;
            Ok(bytes)
        })
    }

    /// A copy with other labels, in which no states are merged. It keeps its old names.
    pub fn relabelled(
        &self,
        py: Python<'_>,
        change: tctkit::automata::events::Relabelling,
    ) -> PyResult<Des> {
        let old = self.clone();
        if change.is_empty() {
            return Ok(old);
        }
        worker::run_if_large(py, self.0.transition_count(), move || {
            Ok(Des(Arc::new(change.automaton(&old.0).into_owned()), old.1))
        })
    }
}
