"""Events, and the labels that stand for their names.

There is no table of all names. Each automaton has its own, and those of the operands of a procedure
are merged by name. A label that only stands for a name is free to change then. One that came from
a file of TCT's is kept, so that it is the same event as that number in another automaton.
"""

import operator
import re
from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum
from typing import Any, NamedTuple, SupportsIndex

from .errors import ModelError

LAST_LABEL = 65535
SILENT = 10000
# PiTCT's files and 32-bit ones have their silent event here.
_NEVER_GIVEN = (1000, SILENT)


class Event(str):
    """The name of an event, which also knows whether the event is controllable.

    It equals the plain string, and a plain string will do wherever the event is known. Numbered
    events are plain integers, and the odd ones are controllable.
    """

    _controllable: bool

    def __new__(cls, name: str, controllable: bool) -> "Event":
        event = super().__new__(cls, name)
        event._controllable = bool(controllable)
        return event

    @property
    def controllable(self) -> bool:
        """Whether a supervisor can disable it."""
        return self._controllable

    def __reduce__(self) -> tuple[type["Event"], tuple[str, bool]]:
        return Event, (str(self), self._controllable)


class Basis(IntEnum):
    """How much of a name's label is meant. The firmest is first."""

    NUMBER = 0
    PARITY = 1
    NOTHING = 2


class Entry(NamedTuple):
    name: str
    basis: Basis


Table = dict[int, Entry]


def number(value: Any, what: str, last: int) -> int:
    """`value` as an integer from 0 to `last`."""
    try:
        index = operator.index(value)
    except TypeError:
        raise ModelError(f"{what} must be a name or a whole number, not {value!r}") from None
    if not 0 <= index <= last:
        raise ModelError(f"{what} must be from 0 to {last}, not {index}")
    return index


def label_of(event: SupportsIndex) -> int:
    return number(event, "an event", LAST_LABEL)


def listed(events: Iterable[str | int]) -> list[str | int]:
    """One name is one event, and not its letters."""
    return [events] if isinstance(events, str | int) else list(events)


class Register:
    """One label for each name among some automata."""

    def __init__(self, numbers: Iterable[int]) -> None:
        """No name gets one of the `numbers`, unless a file gave it that."""
        self.table: Table = {}
        self._labels: dict[str, int] = {}
        self._numbers = set(numbers)
        self._free = [self._free_labels(0), self._free_labels(1)]

    def _is_free(self, label: int) -> bool:
        return label not in self.table and label not in self._numbers

    def _free_labels(self, parity: int) -> Iterator[int]:
        labels = range(parity, LAST_LABEL + 1, 2)
        return (label for label in labels if self._is_free(label) and label not in _NEVER_GIVEN)

    def add(self, name: str, wish: int, basis: Basis) -> int:
        """The label of `name`: the one that it has, or `wish`, or another of the same parity."""
        if name in self._labels:
            label = self._labels[name]
            if basis != Basis.NOTHING and label % 2 != wish % 2:
                raise ModelError(f"event {name!r} is controllable in one place and not in another")
            return label
        label = wish
        if wish in self.table or (wish in self._numbers and basis != Basis.NUMBER):
            label = next(self._free[wish % 2], -1)
            basis = max(basis, Basis.PARITY)
        if label < 0:
            raise ModelError(f"no label up to {LAST_LABEL} is left for event {name!r}")
        self.table[label] = Entry(str(name), basis)
        self._labels[name] = label
        return label

    def merge(self, tables: Sequence[Table]) -> list[dict[int, int]]:
        """Adds all the names, and gives for each table the labels that have to change."""
        changes: list[dict[int, int]] = [{} for _ in tables]
        for basis in Basis:
            for table, change in zip(tables, changes, strict=True):
                for old, entry in table.items():
                    if entry.basis == basis and (new := self.add(entry.name, old, basis)) != old:
                        change[old] = new
        return changes

    def label(self, event: str | int) -> int:
        """The label of a number, or of a name that has one."""
        if not isinstance(event, str):
            return label_of(event)
        if event not in self._labels:
            advice = f"a new one is tctkit.Event({event!r}, controllable=...)"
            raise ModelError(f"there is no event {event!r} here; {advice}")
        return self._labels[event]

    def __contains__(self, name: str) -> bool:
        return name in self._labels


def table_of(events: Iterable[str | int]) -> Table:
    """A table of those `events` that say whether they are controllable."""
    register = Register([])
    for event in events:
        if isinstance(event, Event):
            register.add(event, int(event.controllable), Basis.PARITY)
    return register.table


def names_in(table: Table) -> dict[int, str]:
    return {label: entry.name for label, entry in table.items()}


def event_of(label: int, table: Table) -> Event | int:
    entry = table.get(label)
    return label if entry is None else Event(entry.name, label % 2 == 1)


def without_labels(text: str, table: Table) -> str:
    """A message with `start` for each `11(start)`, where the number means nothing to the user."""
    spelled = {
        f"{at}({name})": name for at, (name, basis) in table.items() if basis != Basis.NUMBER
    }
    if not spelled:
        return text
    pattern = r"(?<!\d)(?:" + "|".join(map(re.escape, spelled)) + ")"
    return re.sub(pattern, lambda found: spelled[found[0]], text)
