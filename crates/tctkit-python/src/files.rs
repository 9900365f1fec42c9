//! Reading and writing files.

use crate::call::disablements;
use crate::des::Des;
use crate::failure::{Class, Failure, Result};
use crate::names::Names;
use crate::sources;
use crate::worker::{self, Limits, Stop};
use pyo3::prelude::*;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;
use tctkit::automata::{ControlData, Event, EventNames, StateId};
use tctkit::folder::internal::{Destination, FileStore, Item, paths, pending, read_document};
use tctkit::folder::{Call, Error, Transaction, Value, Wanted, find};
use tctkit::formats::{self, Content, Feature, Format};
use tctkit::synthesis::Budget;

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

/// Has `work` read some files. Also gives warnings.
pub fn reading<T: Send + 'static>(
    py: Python<'_>,
    limits: &Limits,
    work: impl FnOnce(&mut FileStore, &Budget) -> Result<T> + Send + 'static,
) -> PyResult<(T, Vec<String>)> {
    let (value, store) = worker::run(py, limits, move |budget| {
        let mut store = FileStore::default();
        Ok((work(&mut store, budget)?, store))
    })?;
    Ok((value, sources::finish(py, store)))
}

/// Finds the file as the program does, and reads all that it holds, by name. Also gives warnings.
#[pyfunction]
pub fn read(py: Python<'_>, path: PathBuf) -> PyResult<(Vec<Titled>, Vec<String>)> {
    reading(py, &Limits::default(), move |store, _| {
        let (inputs, _) = store.all_parts(&path)?;
        let stored =
            inputs.into_iter().map(|one| (one.name, Stored::of(one.value, one.names.into())));
        Ok(stored.collect())
    })
}

/// Reads a supervisor as `import` does. Also gives warnings.
#[pyfunction]
pub fn read_supervisor(
    py: Python<'_>,
    path: PathBuf,
    limits: Limits,
) -> PyResult<(Des, Vec<String>)> {
    reading(py, &limits, move |store, budget| {
        let input = store.supervisor(&path, budget)?;
        Ok(Des(Arc::new(input.operand()?.clone()), input.names.into()))
    })
}

/// Reads a file of TCT's without its folder's event map.
#[pyfunction]
pub fn read_bare(py: Python<'_>, path: PathBuf) -> PyResult<Stored> {
    worker::run(py, &Limits::default(), move |_| {
        let value = match read_document(&find(&path, Wanted::Model)?)?.content {
            Content::Automaton(automaton) => Value::Automaton(automaton),
            Content::ControlData(data) => Value::ControlData(data),
            _ => return Err(Error::WrongKind { path, needed: "a file with TCT's labels" }.into()),
        };
        Ok(Stored::of(value, Names::default()))
    })
}

/// Writes all the files that `stage` produces, or none. Returns warnings.
pub fn save(
    py: Python<'_>,
    stage: impl FnOnce(&mut FileStore, &mut Transaction) -> Result<()> + Send + 'static,
) -> PyResult<Vec<String>> {
    /// Work that is told to stop gets this long to remove its temporary files, in case Python exits next.
    const GRACE: Duration = Duration::from_millis(500);
    pending::on_wait(|text| eprintln!("tctkit: {text}"));
    let stop = Stop::default();
    let mut transaction = Transaction::until(Arc::clone(&stop));
    let (alive, ended) = std::sync::mpsc::channel::<()>();
    let staged = worker::run_with(py, &Limits::default(), &stop, move |_| {
        let mut store = FileStore::default();
        let staged = stage(&mut store, &mut transaction);
        Ok((staged.map(|()| (store, transaction)), alive))
    });
    let (mut store, transaction) = match staged {
        Ok((staged, _)) => staged?,
        Err(error) => {
            let _ = py.detach(move || ended.recv_timeout(GRACE));
            return Err(error);
        }
    };
    // The caller commits, so that work which was given up can never land.
    let replaced = transaction.replaced();
    sources::hand_over(py, &replaced, &mut store);
    py.detach(|| store.commit(transaction)).map_err(Failure::from)?;
    let warnings = sources::finish(py, store);
    sources::forget(py, &replaced);
    Ok(warnings)
}

/// Returns warnings.
#[pyfunction]
pub fn write_bytes(py: Python<'_>, path: PathBuf, content: Vec<u8>) -> PyResult<Vec<String>> {
    save(py, move |_, transaction| Ok(transaction.stage_bytes(&path, content)?))
}

pub fn format(name: &str) -> Result<Format> {
    Format::from_name(name).ok_or_else(|| {
        let known: Vec<&str> = Format::ALL.iter().map(|format| format.name()).collect();
        Failure(Class::File, format!("`{name}` names no format; they are {}", known.join(", ")))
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
) -> PyResult<Vec<String>> {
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
) -> PyResult<Vec<String>> {
    let (data, destination, names) =
        (control_data(table)?, destination(&path, format)?, names.clone());
    save(py, move |store, transaction| {
        Ok(store.stage(&[(&destination, Item::ControlData(&data))], &names.0, transaction)?)
    })
}

fn stage_for_pitct(
    item: Item,
    path: &Path,
    store: &mut FileStore,
    transaction: &mut Transaction,
) -> Result<()> {
    Ok(store.stage_as(
        item,
        path,
        Format::Pitct,
        &paths::stem(path),
        &EventNames::new(),
        transaction,
    )?)
}

/// Writes PiTCT's DES, which knows nothing of event maps.
#[pyfunction]
pub fn write_bare(py: Python<'_>, path: PathBuf, des: &Des) -> PyResult<()> {
    let automaton = Arc::clone(&des.0);
    save(py, move |store, transaction| {
        stage_for_pitct(Item::Automaton(&automaton), &path, store, transaction)
    })
    .map(drop)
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
    let outcome = worker::run(py, &limits, move |budget| {
        Ok(Call::Condat.run(&[&plant, &supervisor], budget)?)
    })?;
    save(py, move |store, transaction| {
        stage_for_pitct(outcome.values[0].item(), &path, store, transaction)
    })
    .map(drop)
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

type Titled = (String, Stored);
