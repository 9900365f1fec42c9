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

# A result is usually an operand soon after. The last few are kept with the bytes of their files, so
# that a file which has not changed need not be parsed.
RECENT_FILES = 8
RECENT_TRANSITIONS = 1_000_000

_folder = pathlib.Path.cwd()
_recent: dict[str, tuple[bytes, _native.Des]] = {}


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


def _content(path: str) -> bytes:
    """Nothing, if it cannot be read. Parsing it then says why."""
    try:
        return pathlib.Path(path).read_bytes()
    except OSError:
        return b""


def _remember(path: str, model: _native.Des) -> None:
    _recent.pop(path, None)
    # A silent event does not come back from the file under the label that it went in with.
    is_plain = {SILENT, PITCT_SILENT}.isdisjoint(model.alphabet())
    if is_plain and model.transition_count() <= RECENT_TRANSITIONS and (content := _content(path)):
        _recent[path] = (content, model)
    for oldest in list(_recent)[:-RECENT_FILES]:
        _recent.pop(oldest, None)


def load_as_printed(name: str) -> _native.Des:
    path = path_of(f"{name}.DES")
    if (recent := _recent.get(path)) and recent[0] == _content(path):
        return recent[1]
    stored = _native.read_bare(path)
    if not isinstance(stored, _native.Des):
        raise FileError(f"{path}: it holds control data, and an automaton is needed here")
    return stored


def load(name: str) -> _native.Des:
    model = load_as_printed(name)
    return model.with_labels({SILENT: PITCT_SILENT}) if SILENT in model.alphabet() else model


def save(name: str, model: _native.Des, states: Sequence[str] = ()) -> None:
    path = path_of(f"{name}.DES")
    _native.write_bare(path, model)
    _remember(path, model)
    name_converter.name_states(name, states)


def load_table(name: str) -> Table:
    path = path_of(f"{name}.DAT")
    stored = _native.read_bare(path)
    if isinstance(stored, _native.Des):
        raise FileError(f"{path}: it holds an automaton, and control data are needed here")
    return stored[0]


def save_text(name: str, text: str) -> str:
    """Writes `name.TXT` with this system's line ends, and returns the text with Python's."""
    text = text.replace("\r\n", "\n")
    _native.write_bytes(path_of(f"{name}.TXT"), text.replace("\n", os.linesep).encode())
    return text
