"""The automaton."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from . import _display, _native
from ._build import build
from ._events import Event, label_in, listed
from ._files import Path
from ._parts import Parts, States, caption
from .errors import ModelError

PICKLE_VERSION = 1


class Automaton:
    """A finite automaton. It is immutable, and can be pickled.

    States are any hashable values, and events are names or numbers:

    >>> machine = Automaton(
    ...     [("idle", "start", "busy"), ("busy", "finish", "idle")],
    ...     initial="idle", marked=["idle"], controllable=["start"])
    >>> machine.run(["start"])
    'busy'

    Whole numbers with the initial state 0 are TCT's states, and keep their numbers. A numbered
    event is controllable when it is odd. A named one is as a fourth member `'c'` or `'u'` of a
    transition says, or as `controllable` or `uncontrollable` do; given one of those lists, the
    other events are of the other kind. If nothing says, it is as in the automata that it is used
    with, and else controllable.

    `alphabet` and `states` add events and states that no transition has. A product blocks such an
    event. `outputs` makes states vocal, and synthesis keeps out of `forbidden` ones. The empty
    automaton has `initial=None`.

    Two automata are equal when they agree state for state, whatever their states are called.
    """

    __slots__ = ("_own",)

    def __init__(
        self,
        transitions: Iterable[Sequence[Any]],
        initial: Hashable | None,
        marked: Iterable[Hashable] = (),
        *,
        controllable: Iterable[str | int] | None = None,
        uncontrollable: Iterable[str | int] | None = None,
        alphabet: Iterable[str | int] | None = None,
        unobservable: Iterable[str | int] = (),
        states: Iterable[Hashable] = (),
        forbidden: Iterable[Hashable] = (),
        outputs: Mapping[Hashable, int] | None = None,
    ) -> None:
        events = (controllable, uncontrollable, alphabet, unobservable)
        self._own = build(transitions, initial, marked, *events, states, forbidden, outputs or {})

    @staticmethod
    def _of(parts: Parts) -> "Automaton":
        automaton = object.__new__(Automaton)
        automaton._own = parts
        return automaton

    @property
    def _parts(self) -> Parts:
        return self._own

    def _events(self, labels: Iterable[int]) -> tuple[Event | int, ...]:
        return tuple(self._parts.events[label] for label in labels)

    def _states(self, numbers: Iterable[int]) -> tuple[Hashable, ...]:
        names = self._parts.state_names()
        return tuple(names[number] for number in numbers)

    @property
    def state_count(self) -> int:
        """The number of states."""
        return self._parts.model.state_count()

    @property
    def transition_count(self) -> int:
        """The number of transitions."""
        return self._parts.model.transition_count()

    @property
    def states(self) -> Sequence[Hashable]:
        """The states, in the order of TCT's numbers."""
        return self._parts.state_names()

    @property
    def initial(self) -> Hashable | None:
        """The initial state, unless there are no states."""
        return self.states[0] if self.states else None

    @property
    def marked(self) -> tuple[Hashable, ...]:
        """The marker states."""
        return self._states(self._parts.model.marked())

    @property
    def forbidden(self) -> tuple[Hashable, ...]:
        """The states that a supervisor must keep it out of."""
        return self._states(self._parts.model.forbidden())

    @property
    def outputs(self) -> dict[Hashable, int]:
        """The output of each vocal state."""
        return {self.states[state]: output for state, output in self._parts.model.outputs()}

    @property
    def events(self) -> tuple[Event | int, ...]:
        """The alphabet."""
        return self._events(self._parts.model.alphabet())

    @property
    def controllable(self) -> tuple[Event | int, ...]:
        """The controllable events."""
        return self._events(label for label in self._parts.model.alphabet() if label % 2)

    @property
    def unobservable(self) -> tuple[Event | int, ...]:
        """The events that it declares unobservable."""
        return self._events(self._parts.model.unobservable())

    @property
    def role(self) -> str | None:
        """`plant`, `specification` or `supervisor`, if its file or its making says."""
        return self._parts.model.role()

    @property
    def transitions(self) -> list[tuple[Hashable, Event | int, Hashable]]:
        """A new list of (source, event, target)."""
        events = {label: (event, None) for label, event in self._parts.events.items()}
        return self._parts.model.transitions(list(self.states), events)

    @property
    def is_deterministic(self) -> bool:
        """Whether no state has two targets for one event."""
        return self._parts.model.is_deterministic()

    def outgoing(self, state: Hashable) -> list[tuple[Event | int, Hashable]]:
        """The events and targets of the transitions that leave `state`."""
        parts = self._parts
        edges = parts.model.outgoing(parts.number(state))
        return [(parts.events[label], self.states[target]) for label, target in edges]

    def run(self, events: Iterable[str | int]) -> Hashable | None:
        """The state that `events` lead to from the initial one, or `None` if they cannot occur.

        A name that is not in the alphabet is an error.
        """
        parts = self._parts
        if not parts.model.is_deterministic():
            raise ModelError("it is nondeterministic; `project` makes a deterministic automaton")
        state = 0 if self.state_count else None
        for label in [label_in(parts.model.names(), event) for event in listed(events)]:
            state = None if state is None else dict(parts.model.outgoing(state)).get(label)
        return None if state is None else self.states[state]

    def svg(self) -> str:
        """Its picture, whatever its size. Uncontrollable events are dashed."""
        return self._parts.model.svg(self._parts.captions())

    def write(self, path: Path, format: str | None = None) -> None:
        """Writes it in the format of the extension, or in `format`, such as `pitct` or `des32`.

        Where a format has only numbers, the names go into the folder's `tct-event-map.txt`.
        """
        _native.write_automaton(path, self._parts.model, format, self._parts.captions)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Automaton):
            return NotImplemented
        try:
            pair = [self._parts.model, other._parts.model]
            (first, second), _, _ = _native.align(None, pair, [], 2)
        except ModelError:
            return False
        return first.equals(second)

    def __hash__(self) -> int:
        return hash((self.state_count, self.transition_count))

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {_display.size(self.state_count, self.transition_count)}>"

    def __str__(self) -> str:
        """Its table, if it is small."""
        if not _display.is_drawn(self.state_count, self.transition_count):
            return repr(self)
        marked = set(self.marked)
        rows = [
            (
                ("->" if state == self.initial else "  ") + ("*" if state in marked else " "),
                caption(state),
                ", ".join(f"{event} -> {caption(to)}" for event, to in self.outgoing(state)),
            )
            for state in self.states
        ]
        width = max(len(name) for _, name, _ in rows)
        lines = (f"{signs} {name:{width}}  {steps}".rstrip() for signs, name, steps in rows)
        return "\n".join([repr(self), *lines])

    def _repr_svg_(self) -> str | None:
        return self.svg() if _display.is_drawn(self.state_count, self.transition_count) else None

    def __reduce__(self) -> tuple[Any, ...]:
        parts, model = self._parts, self._parts.model
        alphabet = model.alphabet() if model.declares_alphabet() else None
        declared = (alphabet, model.unobservable(), model.forbidden(), model.role())
        table = model.names().entries()
        states = parts.states.names if parts.states else None
        return _unpickle, (PICKLE_VERSION, model.to_bytes(), declared, table, states)


def check_pickle(version: int) -> None:
    if version != PICKLE_VERSION:
        raise ModelError(f"the pickle has version {version}; this release reads {PICKLE_VERSION}")


def _unpickle(version: int, *fields: Any) -> Automaton:
    """Stored pickles name this function, so it stays where it is."""
    check_pickle(version)
    data, declared, table, states = fields
    model = _native.Des.from_bytes(data).declaring(*declared)
    named = None if states is None else States(lambda: states)
    return Automaton._of(Parts(model.named(_native.Names(table)), named))
