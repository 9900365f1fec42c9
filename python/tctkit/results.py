"""Verdicts and control data."""

from collections.abc import Hashable, Iterator, Mapping
from typing import NamedTuple

from . import _native
from ._events import Event, event_of
from ._files import Path
from ._parts import StateNames
from ._report import Reported, parse, with_report

String = tuple[Event | int, ...]


class _Verdict(NamedTuple):
    holds: bool
    summary: str
    """A word or two, such as `conflicting` or `isomorphic`."""
    witness: String | None = None
    """A shortest string that shows why not."""
    lookalike: String | None = None
    """A second string, where it takes two."""
    event: Event | int | None = None
    """The event on which `observ`'s two strings must differ, or `None` for the mark."""
    explanation: str | None = None
    """All that, in words."""


class Verdict(_Verdict, Reported):
    """The answer to a question. It is true or false in an `if`, and says why when it is false."""

    def __bool__(self) -> bool:
        return self.holds

    def __repr__(self) -> str:
        return "\n".join(filter(None, [self.summary, self.explanation]))


def verdict_of(found: _native.Found, names: _native.Names, yes: str, no: str) -> Verdict:
    def string(labels: list[int] | None) -> String | None:
        return None if labels is None else tuple(event_of(label, names) for label in labels)

    verdict = Verdict(
        bool(found.verdict),
        yes if found.verdict else no,
        string(found.witness),
        string(found.lookalike),
        None if found.event is None else event_of(found.event, names),
        found.explanation,
    )
    return verdict if found.report is None else with_report(verdict, parse(found.report))


class ControlData(Mapping[Hashable, String]):
    """For each state of a supervisor at which it disables events, those events."""

    def __init__(
        self,
        disabled: list[tuple[int, int]],
        names: _native.Names,
        states: StateNames | None,
        controllable: Verdict,
    ) -> None:
        """`condat` and `read_control_data` make these."""
        self._disabled = disabled
        self._names = names
        self._states = states
        self._controllable = controllable
        self._rows: dict[Hashable, String] | None = None

    @property
    def controllable(self) -> Verdict:
        """Whether all the disabled events are controllable."""
        return self._controllable

    def _all(self) -> dict[Hashable, String]:
        if self._rows is None:
            events = {label: event_of(label, self._names) for _, label in self._disabled}
            self._rows = {}
            for number, label in self._disabled:
                state = number if self._states is None else self._states[number]
                self._rows[state] = (*self._rows.get(state, ()), events[label])
        return self._rows

    def __getitem__(self, state: Hashable) -> String:
        return self._all()[state]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._all())

    def __len__(self) -> int:
        return len(self._all())

    def __repr__(self) -> str:
        most_shown = 50
        rows = self._all() if len(self) <= most_shown else f"{len(self)} states"
        return f"<ControlData, {self._controllable.summary}: {rows}>"

    def write(self, path: Path, format: str | None = None) -> None:
        """Writes a `.DAT`, a `.PDT` printout or `.json`. States are written by their numbers."""
        size = None if self._states is None else len(self._states)
        _native.write_table(path, (size, self._disabled), format, self._names)
