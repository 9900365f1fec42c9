"""What an automaton is made of: a native one, and the names of its states."""

from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from typing import SupportsIndex

from . import _native
from ._events import Event, event_of, number
from ._limits import current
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
    def __init__(
        self, model: _native.Des, states: States | None = None, source: object = None
    ) -> None:
        """The automata of one model file have the same `source`."""
        self.model = model
        self.states = states
        self.source = source

    @staticmethod
    def of_file(model: _native.Des, source: object = None) -> "Parts":
        """With the names that its states have, if they tell them apart."""
        names = model.state_names()
        is_named = names and len(set(names)) == len(names)
        return Parts(model, States(lambda: names or ()) if is_named else None, source)

    @cached_property
    def events(self) -> dict[int, Event | int]:
        """Its alphabet, by label."""
        names = self.model.names()
        return {label: event_of(label, names) for label in self.model.alphabet()}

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


def product_states(result: _native.Des, operands: Sequence[Parts]) -> States | None:
    """Tuples of the operands' states, or one operand's own, if any has names."""
    if all(operand.states is None for operand in operands):
        return None
    if not all(operand.model.is_deterministic() for operand in operands):
        # A string does not tell which states it leads to.
        return None

    def find() -> StateNames:
        names = [operand.state_names() for operand in operands]
        origins = result.origins([operand.model for operand in operands], current())
        tuples = (tuple(own[at] for own, at in zip(names, ats, strict=True)) for ats in origins)
        return [states[0] for states in tuples] if len(operands) == 1 else list(tuples)

    return States(find)
