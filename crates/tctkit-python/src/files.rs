//! Reading and writing files.

use crate::call::disablements;
use crate::des::Des;
use crate::failure::{Failure, Result};
use crate::names::Names;
use crate::worker::{self, Limits};
use pyo3::prelude::*;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use tctkit::automata::{ControlData, Event, EventNames, StateId};
use tctkit::files::{Destination, Error, FileStore, Item, Transaction, Value, Wanted};
use tctkit::files::{find, paths, read_document};
use tctkit::folder::Call;
use tctkit::formats::{self, Content, Feature, Format};
use tctkit::jobs::{Check, Context, Convert, ErrorKind, Output, Report};

/// The number of states, if it is known, and each state with an event that it disables.
type Table = (Option<usize>, Vec<(usize, u32)>);

/// An automaton or a table.
#[derive(IntoPyObject)]
pub enum Stored {
    Automaton(Des),
    Table(Table, Names),
}

impl Stored {
    fn of(value: Value, names: Names) -> Stored {
        match value {
            Value::Automaton(automaton) => Stored::Automaton(Des(Arc::new(automaton), names)),
            Value::ControlData(data) => {
                Stored::Table((data.state_count(), disablements(&data)), names)
            }
        }
    }
}

/// Finds the file as the program does, and reads all that it holds, by name.
#[pyfunction]
pub fn read(py: Python<'_>, path: PathBuf) -> PyResult<Vec<(String, Stored)>> {
    worker::run_freely(py, move |context| {
        let (inputs, _) = context.read(|store| store.all_parts(&path))?;
        Ok(inputs
            .into_iter()
            .map(|one| (one.name, Stored::of(one.value, one.names.into())))
            .collect())
    })
}

#[pyfunction]
pub fn convert(
    py: Python<'_>,
    input: PathBuf,
    output: PathBuf,
    format: Option<&str>,
) -> PyResult<String> {
    let output = Output::new(output, format.map(self::format).transpose()?);
    let request = Convert::builder().input(input).output(output).build();
    worker::run_freely(py, move |context| Ok(request.run(context)?.json()))
}

#[pyfunction]
pub fn check(py: Python<'_>, paths: Vec<PathBuf>) -> PyResult<String> {
    let request = Check::builder().paths(paths).build();
    worker::run_freely(py, move |context| Ok(request.run(context)?.json()))
}

/// Reads a file of TCT's without its folder's event map.
#[pyfunction]
pub fn read_bare(py: Python<'_>, path: PathBuf) -> PyResult<Stored> {
    worker::run_freely(py, move |_| {
        let value = match read_document(&find(&path, Wanted::Model)?)?.content {
            Content::Automaton(automaton) => Value::Automaton(automaton),
            Content::ControlData(data) => Value::ControlData(data),
            _ => return Err(Error::WrongKind { path, needed: "a file with TCT's labels" }.into()),
        };
        Ok(Stored::of(value, Names::default()))
    })
}

/// Writes all the files that `stage` produces, or none.
pub fn save(
    py: Python<'_>,
    stage: impl FnOnce(&mut FileStore, &mut Transaction) -> Result<()> + Send + 'static,
) -> PyResult<()> {
    worker::run_freely(py, move |context| {
        Ok(context.write(|context, transaction| {
            stage(&mut context.store, transaction).map_err(|failure| failure.0)
        })?)
    })
}

#[pyfunction]
pub fn write_bytes(py: Python<'_>, path: PathBuf, content: Vec<u8>) -> PyResult<()> {
    save(py, move |_, transaction| Ok(transaction.stage_bytes(&path, content)?))
}

pub fn format(name: &str) -> Result<Format> {
    Format::from_name(name).ok_or_else(|| {
        let known: Vec<&str> = Format::ALL.iter().map(|format| format.name()).collect();
        Failure::of_kind(
            ErrorKind::File,
            format!("`{name}` names no format; they are {}", known.join(", ")),
        )
    })
}

pub fn destination(path: &Path, format: Option<&str>) -> Result<Destination> {
    let mut destination =
        Destination::new(path, format.map(self::format).transpose()?, Format::Ads)?;
    destination.max_drawn = usize::MAX;
    Ok(destination)
}

/// `captions` gives the names of the states, and is called only if the format has a place for them.
#[pyfunction]
pub fn write_automaton(
    py: Python<'_>,
    path: PathBuf,
    des: &Des,
    format: Option<&str>,
    captions: Bound<'_, PyAny>,
) -> PyResult<()> {
    let (destination, des) = (destination(&path, format)?, des.clone());
    let has_place = FileStore::default().format(&destination).holds(Feature::StateNames);
    let captions = if has_place { captions.call0()?.extract()? } else { None };
    save(py, move |store, transaction| {
        let automaton = des.captioned(captions)?;
        store.warn_of_lost_events(&automaton, &destination, &des.1.0);
        Ok(store.stage(&[(&destination, Item::Automaton(&automaton))], &des.1.0, transaction)?)
    })
}

fn control_data((size, disabled): Table) -> Result<ControlData> {
    let pair =
        |(state, label): (usize, u32)| Ok((StateId::new(state as u64)?, Event::new(label.into())?));
    Ok(ControlData::new(size, disabled.into_iter().map(pair).collect::<Result<_>>()?)?)
}

#[pyfunction]
pub fn write_table(
    py: Python<'_>,
    path: PathBuf,
    table: Table,
    format: Option<&str>,
    names: &Names,
) -> PyResult<()> {
    let (data, destination, names) =
        (control_data(table)?, destination(&path, format)?, names.clone());
    save(py, move |store, transaction| {
        Ok(store.stage(&[(&destination, Item::ControlData(&data))], &names.0, transaction)?)
    })
}

/// Writes a file of PiTCT's, which knows nothing of event maps. As in PiTCT, what the format cannot
/// hold is dropped without a warning.
fn save_for_pitct(context: &mut Context, item: Item, path: &Path) -> Result<()> {
    Ok(context.write(|Context { store, .. }, transaction| {
        store.stage_as(
            item,
            path,
            Format::Pitct,
            &paths::stem(path),
            &EventNames::new(),
            transaction,
        )?;
        store.warnings.clear();
        Ok(())
    })?)
}

/// Writes PiTCT's DES.
#[pyfunction]
pub fn write_bare(py: Python<'_>, path: PathBuf, des: &Des) -> PyResult<()> {
    let automaton = Arc::clone(&des.0);
    worker::run_freely(py, move |context| {
        save_for_pitct(context, Item::Automaton(&automaton), &path)
    })
}

/// Computes control data and writes them as PiTCT's DAT, without making Python objects of them.
#[pyfunction]
pub fn write_condat(
    py: Python<'_>,
    path: PathBuf,
    plant: &Des,
    supervisor: &Des,
    limits: Limits,
) -> PyResult<()> {
    let [plant, supervisor] = [plant, supervisor].map(|des| Arc::clone(&des.0));
    worker::run(py, &limits, move |context| {
        let outcome = Call::Condat.run(&[&plant, &supervisor], &context.budget)?;
        save_for_pitct(context, outcome.values[0].item(), &path)
    })
}

/// TCT's printout of control data.
#[pyfunction]
pub fn table_printout(table: Table, name: &str) -> Result<String> {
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
