"""Events. Which of them are the same is decided in the native part, as for the command."""

import difflib
import operator
from collections.abc import Iterable
from typing import Any, SupportsIndex

from . import _native
from .errors import ModelError

LAST_LABEL = 65535
SILENT = 10000


class Event(str):
    """The name of an event, which also knows whether the event is controllable.

    It equals the plain string, and a plain string will do wherever the event is known. Numbered
    events are plain integers, and the odd ones are controllable.
    """

    _controllable: bool

    def __new__(cls, name: str, controllable: bool) -> "Event":
        event = super().__new__(cls, str.__str__(name))
        event._controllable = bool(controllable)
        return event

    @property
    def controllable(self) -> bool:
        """Whether a supervisor can disable it."""
        return self._controllable

    def __reduce__(self) -> tuple[type["Event"], tuple[str, bool]]:
        return Event, (str(self), self._controllable)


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


def given(event: str | int) -> int | tuple[str, bool | None]:
    """An event as the native part takes it."""
    if not isinstance(event, str):
        return label_of(event)
    return event, event.controllable if isinstance(event, Event) else None


def label_in(names: _native.Names, event: str | int) -> int:
    """The label of a number, or of a name that has one."""
    if not isinstance(event, str):
        return label_of(event)
    if (label := names.label(event)) is None:
        known = [name for name, _ in names.entries().values()]
        advice = f"a new one is tctkit.Event({event!r}, controllable=...)"
        for nearest in difflib.get_close_matches(event, known, n=1):
            advice = f"the nearest is {nearest!r}, and {advice}"
        raise ModelError(f"there is no event {event!r} here; {advice}")
    return label


def event_of(label: int, names: _native.Names) -> Event | int:
    name = names.name(label)
    return label if name is None else Event(name, label % 2 == 1)
