"""The working folder, and its files in PiTCT's dialect."""

import os
import pathlib
from collections.abc import Sequence

from .. import _native
from .._events import SILENT
from .._files import Path
from ..errors import FileError
from . import name_converter

# PiTCT's files have the silent event here, and its procedures take it for an ordinary one.
PITCT_SILENT = 1000

Table = tuple[int | None, list[tuple[int, int]]]

_folder = pathlib.Path.cwd()


def init(name: Path, overwrite: bool = False) -> None:
    """Makes `name` the working folder, and forgets all names. `overwrite` deletes nothing."""
    global _folder
    folder = pathlib.Path(name)
    if folder.exists() and not overwrite:
        raise FileExistsError(f"the folder {name} exists; to use it, call init with overwrite=True")
    folder.mkdir(parents=True, exist_ok=True)
    _folder = folder
    name_converter.forget()


def path_of(file: str) -> str:
    return str(_folder / file)


def load_as_printed(name: str) -> _native.Model:
    path = path_of(f"{name}.DES")
    automata = _native.read(path, False)["automata"]
    if not automata:
        raise FileError(f"{path}: it holds control data, and an automaton is needed here")
    return automata[0][1]


def load(name: str) -> _native.Model:
    model = load_as_printed(name)
    return model.with_labels({SILENT: PITCT_SILENT}) if SILENT in model.alphabet() else model


def save(name: str, model: _native.Model, states: Sequence[str] = ()) -> None:
    _native.write_automaton(path_of(f"{name}.DES"), model, "pitct", {}, None)
    name_converter.name_states(name, states)


def load_table(name: str) -> Table:
    path = path_of(f"{name}.DAT")
    table = _native.read(path, False)["table"]
    if table is None:
        raise FileError(f"{path}: it holds an automaton, and control data are needed here")
    return table


def save_text(name: str, text: str) -> str:
    """Writes `name.TXT` with this system's line ends, and returns the text with Python's."""
    text = text.replace("\r\n", "\n")
    _native.write_bytes(path_of(f"{name}.TXT"), text.replace("\n", os.linesep).encode())
    return text
