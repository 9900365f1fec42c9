//! Reading and writing files.

use crate::call::disablements;
use crate::failure::{Class, Failure, Result};
use crate::model::{Model, Names, event_names, names_of};
use crate::worker::{self, Limits};
use pyo3::prelude::*;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use tctkit::automata::{Automaton, ControlData, EventNames, StateId};
use tctkit::folder::internal::{paths, read_document, split};
use tctkit::folder::{Call, Error, Register, Transaction, Value, Wanted, find};
use tctkit::formats::{self, Content, Document, Format, NoteKind};

/// The number of states, if it is known, and each state with an event that it disables.
type Table = (Option<usize>, Vec<(usize, u32)>);

/// What a file holds.
#[derive(Default, IntoPyObject)]
struct Loaded {
    /// Each with its name, and the events of which the file does not say whether they are controllable.
    automata: Vec<(String, Model, Vec<String>)>,
    table: Option<Table>,
    names: Names,
    /// Whether the labels are the file's own.
    has_labels: bool,
    warnings: Vec<String>,
}

/// Finds the file as the program does, and reads it. Unless `with_names`, the event map is not read.
#[pyfunction]
fn read(py: Python<'_>, path: PathBuf, with_names: bool) -> PyResult<Loaded> {
    worker::run(py, &Limits::default(), move |_| {
        let path = find(&path, Wanted::Model)?;
        let whole = read_document(&path)?;
        let notes = whole.notes.iter().filter(|note| note.kind == NoteKind::Warning);
        let mut loaded = Loaded {
            has_labels: !whole.format.names_events(),
            warnings: notes.map(|note| format!("{}: {}", path.display(), note.text)).collect(),
            ..Loaded::default()
        };
        let mut parts = split(&path, whole);
        let unstated = |(_, part): &(PathBuf, Document)| match &part.content {
            Content::Named(named) => named[0].unstated_events().map(String::from).collect(),
            _ => Vec::new(),
        };
        let unstated: Vec<Vec<String>> = parts.iter().map(unstated).collect();
        if with_names {
            // What a file leaves unsaid is settled by the automata that it is used with, so that is no warning here.
            let mut warnings = Vec::new();
            loaded.names =
                names_of(&Register::label(&mut parts, None, false, &mut warnings)?.names);
            loaded
                .warnings
                .extend(warnings.iter().filter(|_| loaded.has_labels).map(ToString::to_string));
        }
        for ((_, part), unstated) in parts.into_iter().zip(unstated) {
            match part.content {
                Content::Automaton(automaton) => loaded.automata.push((
                    part.name.unwrap_or_else(|| paths::stem(&path)),
                    automaton.into(),
                    unstated,
                )),
                Content::ControlData(data) => {
                    loaded.table = Some((data.state_count(), disablements(&data)))
                }
                _ => {
                    return Err(
                        Error::WrongKind { path, needed: "a file with TCT's labels" }.into()
                    );
                }
            }
        }
        Ok(loaded)
    })
}

/// The names in the event map of a folder.
#[pyfunction]
fn event_map(folder: PathBuf) -> Result<Names> {
    Ok(names_of(&Register::of_folder(&folder)?.names))
}

#[pyfunction]
pub fn write_bytes(path: PathBuf, content: &[u8]) -> Result<()> {
    let mut transaction = Transaction::default();
    transaction.stage_bytes(&path, content)?;
    Ok(transaction.commit()?)
}

pub fn format(name: &str) -> Result<Format> {
    Format::from_name(name).ok_or_else(|| {
        let known: Vec<&str> = Format::ALL.iter().map(|format| format.name()).collect();
        Failure(Class::File, format!("`{name}` names no format; they are {}", known.join(", ")))
    })
}

type Writer<'a> = &'a dyn Fn(
    &str,
    &EventNames,
    &mut dyn std::io::Write,
) -> std::result::Result<Vec<formats::Note>, formats::WriteError>;

/// Writes a file, and the event map if its format needs one. Returns warnings.
fn save(path: &Path, format: Format, names: &Names, write: Writer) -> Result<Vec<String>> {
    let mut register = Register::default();
    register.names = event_names(names)?;
    let mut transaction = Transaction::default();
    let notes = transaction.stage(path, |out| {
        write(&paths::stem(path), &register.names, out)
            .map_err(|source| Error::Write { path: path.into(), source })
    })?;
    if !matches!(format, Format::Gen | Format::Fsm | Format::Xml | Format::Dot | Format::Svg) {
        register.save(paths::folder_of(path), true, &mut transaction)?;
    }
    transaction.commit()?;
    Ok(notes.iter().map(|note| format!("{}: {}", path.display(), note.text)).collect())
}

#[pyfunction]
fn write_automaton(
    py: Python<'_>,
    path: PathBuf,
    model: &Model,
    format: &str,
    names: Names,
    states: Option<Vec<String>>,
) -> PyResult<Vec<String>> {
    let (mut automaton, format) = (Arc::clone(&model.0), self::format(format)?);
    worker::run(py, &Limits::default(), move |_| {
        if let Some(states) = states {
            automaton =
                Arc::new(Automaton::clone(&automaton).with_state_names(states.iter().collect())?);
        }
        save(&path, format, &names, &|name, names, out| {
            formats::write_automaton(&automaton, format, name, names, out)
        })
    })
}

fn control_data((size, disabled): Table) -> Result<ControlData> {
    let pair = |(state, label): (usize, u32)| {
        Ok((StateId::new(state as u64)?, tctkit::automata::Event::new(label.into())?))
    };
    Ok(ControlData::new(size, disabled.into_iter().map(pair).collect::<Result<_>>()?)?)
}

#[pyfunction]
fn write_table(path: PathBuf, table: Table, format: &str, names: Names) -> Result<Vec<String>> {
    let (data, format) = (control_data(table)?, self::format(format)?);
    save(&path, format, &names, &|name, names, out| {
        formats::write_control_data(&data, format, name, names, out)
    })
}

/// Computes control data and writes them as PiTCT's DAT, without making Python objects of them.
#[pyfunction]
fn write_condat(
    py: Python<'_>,
    path: PathBuf,
    plant: &Model,
    supervisor: &Model,
    limits: Limits,
) -> PyResult<()> {
    let [plant, supervisor] = [plant, supervisor].map(|model| Arc::clone(&model.0));
    let outcome = worker::run(py, &limits, move |budget| {
        Ok(Call::Condat.run(&[&plant, &supervisor], budget)?)
    })?;
    for value in &outcome.values {
        if let Value::ControlData(data) = value {
            save(&path, Format::Pitct, &Names::new(), &|name, names, out| {
                formats::write_control_data(data, Format::Pitct, name, names, out)
            })?;
        }
    }
    Ok(())
}

/// TCT's printout of control data.
#[pyfunction]
fn table_printout(table: Table, name: &str) -> Result<String> {
    let mut bytes = Vec::new();
    formats::write_control_data(
        &control_data(table)?,
        Format::Pdt,
        name,
        &EventNames::new(),
        &mut bytes,
    )?;
    Ok(String::from_utf8_lossy(&bytes).into())
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(read, module)?)?;
    module.add_function(wrap_pyfunction!(event_map, module)?)?;
    module.add_function(wrap_pyfunction!(write_bytes, module)?)?;
    module.add_function(wrap_pyfunction!(write_automaton, module)?)?;
    module.add_function(wrap_pyfunction!(write_table, module)?)?;
    module.add_function(wrap_pyfunction!(write_condat, module)?)?;
    module.add_function(wrap_pyfunction!(table_printout, module)?)
}
