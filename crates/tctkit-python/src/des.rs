//! An automaton by its labels and numbers.

use crate::failure::{Failure, Result};
use crate::worker::{self, Limits};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyTuple};
use std::collections::HashMap;
use std::sync::Arc;
use tctkit::automata::{Automaton, Builder, Event, EventNames, Kind, StateId};
use tctkit::formats::{self, Content, Format, Picture};
use tctkit::synthesis::Budget;

/// For each label, its name.
pub type Names = HashMap<u16, String>;

pub fn events(labels: &[u16]) -> Vec<Event> {
    labels.iter().copied().map(Event::from).collect()
}

pub fn labels(events: &[Event]) -> Vec<u32> {
    events.iter().map(|event| event.label()).collect()
}

pub fn event_names(names: &Names) -> Result<EventNames> {
    let mut all = EventNames::new();
    for (&label, name) in names {
        all.insert(label.into(), name)?;
    }
    Ok(all)
}

pub fn names_of(names: &EventNames) -> Names {
    names.iter().map(|(label, name)| (label.label() as u16, name.into())).collect()
}

#[pyclass(frozen, module = "tctkit._native")]
pub struct Model(pub Arc<Automaton>);

impl From<Automaton> for Model {
    fn from(automaton: Automaton) -> Model {
        Model(Arc::new(automaton))
    }
}

pub fn shared(models: &[PyRef<Model>]) -> Vec<Arc<Automaton>> {
    models.iter().map(|model| Arc::clone(&model.0)).collect()
}

pub fn borrowed(automata: &[Arc<Automaton>]) -> Vec<&Automaton> {
    automata.iter().map(Arc::as_ref).collect()
}

const KINDS: [(&str, Kind); 3] = [
    ("plant", Kind::Plant),
    ("specification", Kind::Specification),
    ("supervisor", Kind::Supervisor),
];

#[pymethods]
impl Model {
    #[new]
    fn new(
        size: u64,
        marked: Vec<u64>,
        transitions: Vec<(u64, u64, u64)>,
        outputs: Vec<(u64, u64)>,
    ) -> Result<Model> {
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
        alphabet: Option<Vec<u16>>,
        unobservable: Vec<u16>,
        forbidden: Vec<u64>,
        role: Option<&str>,
    ) -> Result<Model> {
        let mut copy = Automaton::clone(&self.0).without_declarations();
        if let Some(alphabet) = alphabet {
            copy = copy.declaring(events(&alphabet));
        }
        let forbidden =
            forbidden.into_iter().map(StateId::new).collect::<std::result::Result<Vec<_>, _>>()?;
        let kind = KINDS.iter().find(|(name, _)| Some(*name) == role).map(|&(_, kind)| kind);
        Ok(copy
            .with_unobservable(events(&unobservable))
            .with_kind(kind)
            .with_forbidden(forbidden)?
            .into())
    }

    /// A copy with other labels, in which no states are merged. It declares nothing.
    fn with_labels(&self, py: Python<'_>, labels: HashMap<u16, u16>) -> PyResult<Model> {
        let old = Arc::clone(&self.0);
        worker::run(py, &Limits::default(), move |_| {
            let number = |state: StateId| state.index() as u64;
            let label = |event: Event| {
                labels.get(&(event.label() as u16)).map_or(event.label().into(), |&new| new.into())
            };
            Model::new(
                old.state_count() as u64,
                old.marked_states().map(number).collect(),
                old.transitions()
                    .map(|(source, event, target)| (number(source), label(event), number(target)))
                    .collect(),
                old.vocal_states()
                    .iter()
                    .map(|&(state, output)| (number(state), output.into()))
                    .collect(),
            )
        })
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

    fn blocked(&self) -> Vec<u32> {
        labels(&self.0.blocked_events())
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
        KINDS.iter().find(|&&(_, kind)| Some(kind) == self.0.kind()).map(|&(name, _)| name)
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

    fn equals(&self, other: &Model) -> bool {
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

    /// A picture in SVG, with these captions.
    fn svg(&self, py: Python<'_>, states: Vec<String>, events: Names) -> PyResult<String> {
        let automaton = Arc::clone(&self.0);
        worker::run(py, &Limits::default(), move |_| {
            let mut picture = Picture::new();
            for state in automaton.states() {
                let caption = states.get(state.index()).cloned().unwrap_or(state.to_string());
                let caption = automaton
                    .output(state)
                    .map_or(caption.clone(), |output| format!("{caption}/{output}"));
                picture.add_state(
                    &caption,
                    automaton.is_marked(state),
                    (state == StateId::INITIAL).then_some(""),
                );
            }
            for (source, event, target) in automaton.transitions() {
                let caption = events
                    .get(&(event.label() as u16))
                    .cloned()
                    .unwrap_or(tctkit::folder::internal::words::label(event));
                picture.add_edge(
                    source.index(),
                    &caption,
                    target.index(),
                    !event.is_controllable(),
                );
            }
            Ok(picture.to_svg())
        })
    }

    /// TCT's printout.
    fn printout(&self, name: &str) -> Result<String> {
        Ok(String::from_utf8_lossy(&self.encoded(Format::Pds, name)?).into())
    }

    /// Its states and transitions, without what it declares.
    fn to_bytes<'py>(&self, py: Python<'py>) -> Result<Bound<'py, PyBytes>> {
        Ok(PyBytes::new(py, &self.encoded(Format::Des, "")?))
    }

    #[staticmethod]
    fn from_bytes(data: &[u8]) -> Result<Model> {
        match formats::read(data)?.content {
            Content::Automaton(automaton) => Ok(automaton.into()),
            _ => Err(Failure::model("these bytes hold no automaton")),
        }
    }
}

impl Model {
    fn encoded(&self, format: Format, name: &str) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        formats::write_automaton(&self.0, format, name, &EventNames::new(), &mut bytes)?;
        Ok(bytes)
    }
}
