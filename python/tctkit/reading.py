"""Automata and control data from files, in any of tctkit's formats."""

from . import _native
from ._files import Path
from ._parts import Parts
from .automaton import Automaton
from .errors import FileError
from .results import ControlData, Verdict


def read_all(path: Path) -> dict[str, Automaton]:
    """The automata of a file by their names, such as those of a Supremica model.

    Each has its `role`. `read_model` gives them as one model.
    """
    stored = _native.read(path)
    source = object()
    automata: dict[str, Automaton] = {}
    for name, model in stored:
        if not isinstance(model, _native.Des):
            raise FileError(f"{path}: it holds control data, which `read_control_data` reads")
        if name in automata:
            raise FileError(f"{path}: it has two automata called {name!r}")
        automata[name] = Automaton._of(Parts.of_file(model, source))
    return automata


def read(path: Path) -> Automaton:
    """The automaton in a file, which is recognised by its content.

    As on the command line, `PLANT` will do for `PLANT.DES`. The names in the folder's
    `tct-event-map.txt` are those of its events.
    """
    automata = read_all(path)
    if len(automata) != 1:
        raise FileError(f"{path}: it holds {len(automata)} automata, which `read_all` reads")
    return next(iter(automata.values()))


def read_control_data(path: Path) -> ControlData:
    """The control data in a `.DAT`, a printout or a JSON file."""
    stored = _native.read(path)
    table = stored[0][1]
    if isinstance(table, _native.Des):
        raise FileError(f"{path}: it holds an automaton, which `read` reads")
    (size, disabled), names = table
    holds = all(label % 2 for _, label in disabled)
    verdict = Verdict(holds, "controllable" if holds else "not controllable")
    return ControlData(disabled, names, None if size is None else range(size), verdict)
