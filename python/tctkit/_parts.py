"""What an automaton is made of: a native model, and the names of its events and states."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from typing import SupportsIndex

from . import _native
from ._events import Register, Table, label_of, number, table_of
from .errors import ModelError

StateNames = Sequence[Hashable]
LAST_STATE = 2**31 - 2


def caption(state: Hashable) -> str:
    """A state's name as text."""
    return ",".join(map(caption, state)) if isinstance(state, tuple) else str(state)


class States:
    """The names of states. Those of a product are found only when they are needed."""

    def __init__(self, find: Callable[[], StateNames]) -> None:
        self._find: Callable[[], StateNames] | None = find
        self._names: StateNames = ()

    @property
    def names(self) -> StateNames:
        if (find := self._find) is not None:
            self._names = tuple(find())
            # This lets go of the operands.
            self._find = None
        return self._names

    @cached_property
    def numbers(self) -> dict[Hashable, int]:
        return {name: at for at, name in enumerate(self.names)}


class Parts:
    def __init__(self, model: _native.Model, table: Table, states: States | None = None) -> None:
        self.model = model
        self.table = {label: table[label] for label in model.alphabet() if label in table}
        self.states = states

    def state_names(self) -> StateNames:
        return self.states.names if self.states else range(self.model.state_count())

    def captions(self) -> list[str] | None:
        return [caption(state) for state in self.states.names] if self.states else None

    def number(self, state: Hashable) -> int:
        if self.states is None and isinstance(state, SupportsIndex):
            return number(state, "a state", self.model.state_count() - 1)
        if self.states is None or state not in self.states.numbers:
            raise ModelError(f"there is no state {state!r}")
        return self.states.numbers[state]

    def numbered_events(self) -> list[int]:
        return [label for label in self.model.alphabet() if label not in self.table]

    def with_labels(self, change: dict[int, int], table: Table) -> "Parts":
        """The same automaton under the labels of `table`."""
        old = model = self.model
        if change:
            alphabet, hidden = (
                [change.get(label, label) for label in labels]
                for labels in (old.alphabet(), old.unobservable())
            )
            declared = alphabet if old.declares_alphabet() else None
            model = old.with_labels(change).declaring(declared, hidden, old.forbidden(), old.role())
        return Parts(model, table, self.states)


def together(
    operands: Sequence[Parts], events: Iterable[str | int] = (), first: Table | None = None
) -> tuple[list[Parts], Register]:
    """The operands with one label for each name, and for each `Event` among `events`.

    The names of the table `first` keep their labels.
    """
    events = list(events)
    numbers = [label_of(event) for event in events if not isinstance(event, str)]
    register = Register(numbers + [label for one in operands for label in one.numbered_events()])
    tables = [first or {}, *(operand.table for operand in operands), table_of(events)]
    changes = register.merge(tables)[1:-1]
    merged = zip(operands, changes, strict=True)
    return [operand.with_labels(change, register.table) for operand, change in merged], register


def product_states(result: _native.Model, operands: Sequence[Parts]) -> States | None:
    """Tuples of the operands' states, or one operand's own, if any has names."""
    if all(operand.states is None for operand in operands):
        return None

    def find() -> StateNames:
        names = [operand.state_names() for operand in operands]
        origins = _native.origins(result, [operand.model for operand in operands])
        tuples = (tuple(own[at] for own, at in zip(names, ats, strict=True)) for ats in origins)
        return [states[0] for states in tuples] if len(operands) == 1 else list(tuples)

    return States(find)
