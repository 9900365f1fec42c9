"""The functions that make an automaton from lists."""

from collections.abc import Sequence
from itertools import count
from typing import Any

from .. import _native
from .._events import label_of, number
from .._parts import LAST_STATE
from ..errors import ModelError, warn
from . import folder, name_converter
from .info import des_info
from .name_converter import Name, NameConverter


def _state_names(rows: Sequence[Sequence[Any]], marker: Sequence[Name]) -> list[str]:
    """In order of first appearance, or none if the states are numbered."""
    states = list(dict.fromkeys(state for row in rows for state in (row[0], row[2])))
    names = [state for state in states or dict.fromkeys(marker) if isinstance(state, str)]
    if names and len(names) < len(states):
        raise ModelError("named and numbered states are mixed")
    return names


def _labels(rows: Sequence[Sequence[Any]]) -> dict[Name, int]:
    """The labels of all named events so far, with the new ones, or those of the numbered ones."""
    uses = list(dict.fromkeys((row[1], *row[3:]) for row in rows))
    named = [use for use in uses if isinstance(use[0], str)]
    has_numbers = NameConverter._has_numbered_events or len(named) < len(uses)
    if has_numbers and (named or NameConverter.event_encode_dict):
        raise ModelError("named and numbered events are mixed since `init`")
    if not named:
        return {use[0]: label_of(use[0]) for use in uses}

    labels: dict[Name, int] = dict(name_converter.labels_by_name().items())
    taken = set(labels.values())
    free = [(label for label in count(parity, 2) if label not in taken) for parity in (0, 1)]
    for event, *flags in named:
        if not flags:
            warn([f"event {event!r} has no flag 'c' or 'u', so it is taken as controllable"])
        elif flags not in (["c"], ["u"]):
            raise ModelError(f"the flag of event {event!r} is {flags[0]!r}, and must be 'c' or 'u'")
        parity = int(flags != ["u"])
        if event not in labels:
            labels[event] = next(free[parity])
        if labels[event] % 2 != parity:
            raise ModelError(f"event {event!r} is called both controllable and uncontrollable")
    return labels


def create(name: str, size: int, trans: Sequence[Sequence[Any]], marker: Sequence[Name]) -> None:
    """Writes `name.DES`. Of named states, the first source is initial."""
    rows = list(trans)
    if short := [row for row in rows if len(row) not in (3, 4)]:
        raise ModelError(
            f"a transition is (source, event, target) and perhaps a flag: {short[0]!r}"
        )
    names = _state_names(rows, marker)
    numbers: dict[Name, int] = {state: at for at, state in enumerate(names)}
    if not names:
        mentioned = {state for row in rows for state in (row[0], row[2])}
        numbers = {state: number(state, "a state", LAST_STATE) for state in mentioned}
    needed = max(numbers.values(), default=-1) + 1
    if number(size, "the size", LAST_STATE) < needed:
        raise ModelError(f"the size is {size}, and the transitions need {needed} states")
    if size > max(needed, 1):
        warn([f"the size is {size}, and the transitions need only {needed} states"])
    for state in marker:
        if isinstance(state, str) and state not in numbers:
            raise ModelError(f"Undefined State: {state}")
    marked = [numbers[s] if isinstance(s, str) else number(s, "a marker", size - 1) for s in marker]

    labels = _labels(rows)
    triples = [(numbers[row[0]], labels[row[1]], numbers[row[2]]) for row in rows]
    folder.save(name, _native.Des(size, marked, triples, []), names)
    for event, label in labels.items():
        if isinstance(event, str):
            NameConverter.event_encode_dict[label] = event
        else:
            NameConverter._has_numbered_events = True


def subautomaton(
    new_automaton_name: str,
    automaton_name: str,
    del_states: Sequence[Name] = (),
    del_trans: Sequence[Sequence[Any]] = (),
) -> list[tuple[Any, ...]]:
    """Removes these transitions and those at these states, and returns them.

    Numbered states remain, isolated. A named one goes with its last transition, if not initial.
    """
    info = des_info(automaton_name)
    states, doomed = set(del_states), {tuple(row[:3]) for row in del_trans}
    kept, removed = [], []
    for shown, triple in zip(info.trans(), info.trans(convert=False), strict=True):
        if shown[0] in states or shown[2] in states or shown[:3] in doomed:
            removed.append(shown)
        else:
            kept.append(triple)

    left = list(range(len(info)))
    is_named = name_converter.has_named_states(automaton_name)
    if is_named:
        left = list(dict.fromkeys([0, *(state for row in kept for state in (row[0], row[2]))]))
    new = {old: at for at, old in enumerate(left)}
    marked = [new[state] for state in info._model.marked() if state in new]
    triples = [(new[source], label, new[target]) for source, label, target in kept]
    old_names = name_converter.state_names(automaton_name, len(info))
    names = [str(old_names[state]) for state in left] if is_named else []
    folder.save(new_automaton_name, _native.Des(len(left), marked, triples, []), names)
    return removed


def plantification(spec: str, plantified_spec_name: str) -> None:
    """Sends each uncontrollable event that `spec` has and refuses to a new, blocking state."""
    info = des_info(spec)
    model, dump = info._model, len(info)
    triples = info.trans(convert=False)
    defined = {(source, label) for source, label, _ in triples}
    uncontrollable = [label for label in model.alphabet() if label % 2 == 0]
    added = [(s, e, dump) for s in range(dump) for e in uncontrollable if (s, e) not in defined]
    result = _native.Des(dump + bool(added), model.marked(), [*triples, *added], [])
    names = [state for state in name_converter.state_names(spec, dump) if isinstance(state, str)]
    folder.save(plantified_spec_name, result, names)
