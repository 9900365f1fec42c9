"""The names of events and states, which as in PiTCT live only in this process."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from .. import _native
from .._events import label_of, number
from ..errors import ModelError

Name = int | str


class NameConverter:
    """Programs read `event_encode_dict`."""

    event_encode_dict: ClassVar[dict[int, str]] = {}
    """The name of each label."""
    _states: ClassVar[dict[str, Sequence[str]]] = {}
    _has_numbered_events: ClassVar[bool] = False


def forget() -> None:
    NameConverter.event_encode_dict.clear()
    NameConverter._states.clear()
    NameConverter._has_numbered_events = False


def native(names: Mapping[int, str]) -> _native.Names:
    """The labels are PiTCT's own, so they are all meant."""
    meant = 0
    return _native.Names({label: (name, meant) for label, name in names.items()})


def labels_by_name() -> dict[str, int]:
    return {name: label for label, name in NameConverter.event_encode_dict.items()}


def labels(events: Sequence[Name]) -> list[int]:
    known = labels_by_name()
    for event in events:
        if isinstance(event, str) and event not in known:
            raise ModelError(f"Undefined Event: {event}")
    return [known[event] if isinstance(event, str) else label_of(event) for event in events]


def event_name(label: int, convert: bool) -> Name:
    return NameConverter.event_encode_dict.get(label, label) if convert else label


def state_names(name: str, size: int, convert: bool = True) -> list[Name]:
    """States beyond the named ones are called by their numbers."""
    named = NameConverter._states.get(name, ())[:size] if convert else ()
    return [*named, *range(len(named), size)]


def name_states(name: str, states: Sequence[str]) -> None:
    NameConverter._states[name] = states


def has_named_states(name: str) -> bool:
    return bool(NameConverter._states.get(name))


def state_number(numbers: Mapping[Name, int], size: int, state: Name) -> int:
    """The number of a state that is given by its name in `numbers`, or by that number."""
    if not isinstance(state, str):
        return number(state, "a state", size - 1)
    if state not in numbers:
        raise ModelError(f"Undefined State: {state}")
    return numbers[state]
