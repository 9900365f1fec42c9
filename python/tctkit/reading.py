"""Automata and control data from files, in any of tctkit's formats."""

from . import _native
from ._events import Basis
from ._files import Path, table_from
from ._parts import Parts, States
from .automaton import Automaton
from .errors import FileError, warn
from .results import ControlData, Verdict


def _states(model: _native.Model) -> States | None:
    names = model.state_names()
    return States(lambda: names) if names and len(set(names)) == len(names) else None


def read_all(path: Path) -> dict[str, Automaton]:
    """The automata of a file by their names, such as those of a Supremica model.

    Each has its `role`, so that `supcon` can be given the plants and the specifications.
    """
    loaded = _native.read(path, True)
    warn(loaded["warnings"])
    if loaded["table"] is not None:
        raise FileError(f"{path}: it holds control data, which `read_control_data` reads")
    automata: dict[str, Automaton] = {}
    for name, model, unstated in loaded["automata"]:
        if name in automata:
            raise FileError(f"{path}: it has two automata called {name!r}")
        table = table_from(loaded["names"], Basis.NUMBER if loaded["has_labels"] else Basis.PARITY)
        for label, entry in table.items():
            table[label] = entry._replace(basis=Basis.NOTHING) if entry.name in unstated else entry
        automata[name] = Automaton._of(Parts(model, table, _states(model)))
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
    loaded = _native.read(path, True)
    warn(loaded["warnings"])
    if loaded["table"] is None:
        raise FileError(f"{path}: it holds an automaton, which `read` reads")
    size, disabled = loaded["table"]
    holds = all(label % 2 for _, label in disabled)
    verdict = Verdict(holds, "controllable" if holds else "not controllable")
    table = table_from(loaded["names"], Basis.NUMBER)
    return ControlData(disabled, table, None if size is None else range(size), verdict)
