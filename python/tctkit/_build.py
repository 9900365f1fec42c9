"""From lists to the parts of an automaton."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from . import _native
from ._events import Event, label_in, label_of, listed, number
from ._parts import LAST_STATE, Parts, States
from .errors import ModelError

LAST_OUTPUT = 32767
FLAGS = {"c": True, "u": False}


def checked(transitions: Iterable[Sequence[Any]]) -> tuple[list[Sequence[Any]], list[Event]]:
    """The transitions, and the events that they flag."""
    rows = list(transitions)
    flagged = []
    for row in rows:
        if (
            isinstance(row, str)
            or len(row) not in (3, 4)
            or (len(row) == 4 and row[3] not in FLAGS)
        ):
            form = "(source, event, target), perhaps with 'c' or 'u' after them"
            raise ModelError(f"a transition is {form}, not {row!r}")
        if len(row) == 4 and isinstance(row[1], str):
            flagged.append(Event(row[1], FLAGS[row[3]]))
        elif len(row) == 4:
            check_parity(row[1], FLAGS[row[3]])
    return rows, flagged


def check_parity(event: int, controllable: bool) -> None:
    if label_of(event) % 2 != controllable:
        raise ModelError(f"event {event}: a numbered event is controllable just when it is odd")


def stated(events: Iterable[str | int] | None, controllable: bool) -> list[str | int]:
    members = [] if events is None else listed(events)
    for event in members:
        if not isinstance(event, str):
            check_parity(event, controllable)
    return [Event(event, controllable) if isinstance(event, str) else event for event in members]


def named(events: list[str | int], others_controllable: bool | None) -> _native.Names:
    """Labels in order of appearance. A name that says nothing of itself is like the others."""
    said: dict[str, bool] = {}
    for event in events:
        if (
            isinstance(event, Event)
            and said.setdefault(event, event.controllable) != event.controllable
        ):
            raise ModelError(f"event {event!r} is called both controllable and uncontrollable")
    return _native.Names.of(
        [
            (event, said.get(event, others_controllable))
            if isinstance(event, str)
            else label_of(event)
            for event in dict.fromkeys(events)
        ]
    )


def numbered(states: list[Hashable]) -> tuple[dict[Hashable, int], States | None]:
    """The number of each state. Whole numbers keep theirs, if the first state is 0."""
    distinct = list(dict.fromkeys(states))
    indexes = [state for state in distinct if hasattr(state, "__index__")]
    if len(indexes) == len(distinct) and distinct[:1] in ([], [0]):
        return {state: number(state, "a state", LAST_STATE) for state in indexes}, None
    return {state: at for at, state in enumerate(distinct)}, States(lambda: distinct)


def build(
    transitions: Iterable[Sequence[Any]],
    initial: Hashable | None,
    marked: Iterable[Hashable],
    controllable: Iterable[str | int] | None,
    uncontrollable: Iterable[str | int] | None,
    alphabet: Iterable[str | int] | None,
    unobservable: Iterable[str | int],
    states: Iterable[Hashable],
    forbidden: Iterable[Hashable],
    outputs: Mapping[Hashable, int],
) -> Parts:
    rows, flagged = checked(transitions)
    mentioned = [*states, *(state for row in rows for state in (row[0], row[2]))]
    if initial is None and mentioned:
        raise ModelError("only the empty automaton has no initial state")
    is_numbered = initial == 0 and all(hasattr(state, "__index__") for state in mentioned)
    if initial is not None and mentioned and initial not in mentioned and not is_numbered:
        raise ModelError(f"the initial state {initial!r} is on no transition, nor in `states`")
    numbers, names = numbered([] if initial is None else [initial, *mentioned])
    size = max(numbers.values(), default=-1) + 1

    def state_numbers(some: Iterable[Hashable]) -> list[int]:
        known = Parts(_native.Des(size, [], [], []), names)
        return [known.number(state) for state in ([some] if isinstance(some, str) else some)]

    own = [row[1] for row in rows] + ([] if alphabet is None else listed(alphabet))
    said = stated(controllable, True) + stated(uncontrollable, False)
    # With one of the two lists, all other events belong to the other.
    others = None if (controllable is None) == (uncontrollable is None) else controllable is None
    events = named([*own, *flagged, *said], others)
    labels = {event: label_in(events, event) for event in dict.fromkeys(own)}
    hidden = listed(unobservable)
    if strangers := [event for event in hidden + said if event not in labels]:
        raise ModelError(f"event {strangers[0]!r} is not in the alphabet")

    triples = [(numbers[row[0]], labels[row[1]], numbers[row[2]]) for row in rows]
    emitted = [number(output, "an output", LAST_OUTPUT) for output in outputs.values()]
    vocal = list(zip(state_numbers(outputs), emitted, strict=True))
    model = _native.Des(size, state_numbers(marked), triples, vocal)
    # Numbered events alone are as in TCT, where an alphabet is no more than what occurs.
    declared = list(labels.values()) if alphabet is not None or events.entries() else None
    hidden_labels = [labels[event] for event in hidden]
    model = model.declaring(declared, hidden_labels, state_numbers(forbidden), None)
    return Parts(model.named(events), names)
