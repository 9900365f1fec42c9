"""The objects that describe a DES or a DAT."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from . import folder, name_converter
from .name_converter import Name, event_name


def reach(start: Iterable[int], steps: dict[int, list[int]]) -> set[int]:
    found = set(start)
    work = list(found)
    while work:
        fresh = set(steps.get(work.pop(), ())) - found
        found |= fresh
        work += fresh
    return found


class DesInfo:
    """The states of an automaton, each as a dict with `marked`, `next` and `vocal`."""

    def __init__(self, name: str) -> None:
        self._model = folder.load(name)
        self._names = name_converter.state_names(name, len(self))

    @cached_property
    def _marked(self) -> set[int]:
        return set(self._model.marked())

    @cached_property
    def _outputs(self) -> dict[int, int]:
        return dict(self._model.outputs())

    @cached_property
    def _numbers(self) -> dict[Name, int]:
        return {name: at for at, name in enumerate(self._names)}

    def _number(self, state: Name) -> int:
        return name_converter.state_number(self._numbers, len(self), state)

    def _state(self, number: int, convert: bool) -> Name:
        return self._names[number] if convert else number

    def _states(self, numbers: Iterable[int], convert: bool) -> list[Name]:
        return [self._state(number, convert) for number in numbers]

    def __len__(self) -> int:
        return self._model.state_count()

    def __getitem__(self, state: int) -> dict[str, Any]:
        if not 0 <= state < len(self):
            raise KeyError(state)
        steps = self.next(state, convert=False)
        return {
            "marked": state in self._marked,
            "next": steps,
            "vocal": self._outputs.get(state, 0),
        }

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return (self[state] for state in range(len(self)))

    def __repr__(self) -> str:
        return repr(dict(enumerate(self)))

    def next(self, state: Name, convert: bool = True) -> list[list[Name]] | None:
        """Each [event, target] that leaves `state`, or `None`."""
        steps = self._model.outgoing(self._number(state))
        return [[event_name(e, convert), self._state(t, convert)] for e, t in steps] or None

    def next_state(self, state: Name, event: Name, convert: bool = True) -> Name | None:
        """Where `event` leads from `state`, or `None`."""
        [label] = name_converter.labels([event])
        targets = [t for e, t in self._model.outgoing(self._number(state)) if e == label]
        return self._state(targets[0], convert) if targets else None

    def marked(self, convert: bool = True) -> list[Name]:
        """The marker states."""
        return self._states(self._model.marked(), convert)

    def is_marked(self, state: Name) -> bool:
        """Whether `state` is a marker state."""
        return self._number(state) in self._marked

    def trans(self, convert: bool = True) -> list[Any]:
        """(source, event, target), and `'c'` or `'u'` where the event is shown by its name."""
        names = {label: event_name(label, convert) for label in self._model.alphabet()}
        events = {
            label: (name, "uc"[label % 2] if isinstance(name, str) else None)
            for label, name in names.items()
        }
        return self._model.transitions(self._names if convert else list(range(len(self))), events)

    def events(self, convert: bool = True) -> list[Name]:
        """The events, in the order of their numbers."""
        return [event_name(label, convert) for label in self._model.alphabet()]


class ExtDesInfo(DesInfo):
    """A `DesInfo` whose states also have `reached` and `coreach`."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        forward: dict[int, list[int]] = {}
        backward: dict[int, list[int]] = {}
        for source, _, target in self.trans(convert=False):
            forward.setdefault(source, []).append(target)
            backward.setdefault(target, []).append(source)
        self._reached = reach(range(len(self))[:1], forward)
        self._coreach = reach(self._marked, backward)

    def __getitem__(self, state: int) -> dict[str, Any]:
        own = {"reached": state in self._reached, "coreach": state in self._coreach}
        return own | super().__getitem__(state)

    def reached(self, convert: bool = True) -> list[Name]:
        """The reachable states."""
        return self._states(sorted(self._reached), convert)

    def coreach(self, convert: bool = True) -> list[Name]:
        """The states that can reach a marker state."""
        return self._states(sorted(self._coreach), convert)

    def is_reached(self, state: Name) -> bool:
        """Whether `state` is reachable."""
        return self._number(state) in self._reached

    def is_coreach(self, state: Name) -> bool:
        """Whether `state` can reach a marker state."""
        return self._number(state) in self._coreach

    def all_reached(self) -> bool:
        """Whether every state is reachable."""
        return len(self._reached) == len(self)

    def all_coreach(self) -> bool:
        """Whether every state can reach a marker state."""
        return len(self._coreach) == len(self)


def rows_of(disabled: list[tuple[int, int]], convert: bool) -> dict[int, list[Name]]:
    rows: dict[int, list[Name]] = {}
    for state, label in disabled:
        rows.setdefault(state, []).append(event_name(label, convert))
    return rows


class DatInfo:
    """Control data: their `text`, `is_controllable`, and the disabled events by state."""

    def __init__(self, printout: str, disabled: list[tuple[int, int]], convert: bool) -> None:
        self.is_controllable = all(label % 2 for _, label in disabled)
        self.control_data = rows_of(disabled, convert)
        self.text = printout
        if convert:
            head, title, _ = printout.rpartition("control data:\n")
            rows = (
                f"{s}:   {'    '.join(map(str, events))}\n"
                for s, events in self.control_data.items()
            )
            self.text = f"{head}{title}\n{''.join(rows)}\n"

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        fields = f"is_controllable={self.is_controllable},\n  control_data={self.control_data}"
        return f'DatInfo(\n  text="{self.text}",\n  {fields}\n)'


def des_info(name: str) -> DesInfo:
    """The states and transitions of `name.DES`."""
    return DesInfo(name)


def ext_des_info(name: str) -> ExtDesInfo:
    """The same, with which states are reachable and coreachable."""
    return ExtDesInfo(name)
