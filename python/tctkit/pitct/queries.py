"""Questions about one automaton in the working folder."""

import random
from collections.abc import Iterable, Sequence
from typing import Any

from ..errors import ModelError
from . import folder
from .info import DesInfo, des_info, ext_des_info
from .name_converter import Name, event_name, labels

ALL = -1
DAT_FORMAT = 1


def statenum(name: str) -> int:
    """The number of states."""
    return folder.load(name).state_count()


def transnum(name: str) -> int:
    """The number of transitions."""
    return folder.load(name).transition_count()


def trans(name: str, convert: bool = True) -> list[Any]:
    """(source, event, target), and `'c'` or `'u'` where the event is shown by its name."""
    return des_info(name).trans(convert)


def events(name: str, convert: bool = True) -> list[Name]:
    """The events, in the order of their numbers."""
    return des_info(name).events(convert)


def marker(name: str, convert: bool = True) -> list[Name]:
    """The marker states."""
    return des_info(name).marked(convert)


def getdes_parameter(name: str, format: int = 0) -> dict[str, Any]:
    """The sizes and flags of `name.DES` or, with format 1, of `name.DAT`."""
    values: tuple[int, int, bool, bool | None]
    if format == DAT_FORMAT:
        size, disabled = folder.load_table(name)
        values = (size or 0, len(disabled), True, all(label % 2 for _, label in disabled))
    else:
        model = folder.load(name)
        values = (model.state_count(), model.transition_count(), model.is_deterministic(), None)
    keys = ("state_size", "tran_size", "is_deterministic", "is_controllable")
    return dict(zip(keys, values, strict=True))


def blocking_states(name: str, convert: bool = True) -> list[Name]:
    """The reachable states that cannot reach a marker state."""
    info = ext_des_info(name)
    return info._states(sorted(info._reached - info._coreach), convert)


def is_reachable(name: str, state: Name = ALL) -> bool:
    """Whether `state` is reachable, or with -1 whether all are."""
    info = ext_des_info(name)
    return info.all_reached() if state == ALL else info.is_reached(state)


def is_coreachable(name: str, state: Name = ALL) -> bool:
    """Whether `state` can reach a marker state, or with -1 whether all can."""
    info = ext_des_info(name)
    return info.all_coreach() if state == ALL else info.is_coreach(state)


def is_trim(name: str) -> bool:
    """Whether every state is reachable and coreachable."""
    info = ext_des_info(name)
    return info.all_reached() and info.all_coreach()


def is_nonblocking(name: str) -> bool:
    """Whether every reachable state can reach a marker state."""
    return not blocking_states(name, convert=False)


def _search(info: DesInfo, start: int) -> dict[int, tuple[int, int] | None]:
    """For each state, the state and the event before it. The lowest state wins a tie."""
    before: dict[int, tuple[int, int] | None] = {start: None}
    layer = [start]
    while layer:
        fresh = []
        for state in sorted(layer):
            for label, target in info._model.outgoing(state):
                if target not in before:
                    before[target] = (state, label)
                    fresh.append(target)
        layer = fresh
    return before


def _string(info: DesInfo, start: int, goals: Iterable[int], convert: bool) -> list[Name] | None:
    """A shortest string to the first of `goals` that can be reached."""
    before = _search(info, start)
    state = next((goal for goal in goals if goal in before), None)
    if state is None:
        return None
    string = []
    while step := before[state]:
        state, label = step
        string.append(event_name(label, convert))
    return string[::-1]


def shortest_string(
    name: str, start_state: Name, reach_state: Name, convert: bool = True
) -> list[Name] | None:
    """A shortest string from one state to another, which may be empty, or `None`."""
    info = des_info(name)
    return _string(info, info._number(start_state), [info._number(reach_state)], convert)


def reachable_string(name: str, state: Name, convert: bool = True) -> list[Name] | None:
    """A shortest string to `state`, or `None`."""
    return shortest_string(name, 0, state, convert)


def coreachable_string(
    name: str, state: Name, marker_state: Name = ALL, convert: bool = True
) -> list[Name] | None:
    """A shortest string from `state` to this marker state, or with -1 to the first, or `None`."""
    info = des_info(name)
    goals = info._marked if marker_state == ALL else info._marked & {info._number(marker_state)}
    start = info._number(state)
    return _string(info, start, [start] if start in goals else sorted(goals), convert)


def min_distance(plant: str, convert: bool = True) -> dict[Name, int]:
    """The distance of each reachable marker state from the initial state."""
    info = des_info(plant)
    distances: dict[int, int] = {}
    for state, step in _search(info, 0).items() if len(info) else ():
        distances[state] = distances[step[0]] + 1 if step else 0
    return {info._state(s, convert): distances[s] for s in sorted(info._marked) if s in distances}


def simulate_automaton(name: str, event_string: Sequence[Name], convert: bool = True) -> list[Name]:
    """The states that these events lead through, with the initial one."""
    info = des_info(name)
    states = [0]
    for event, label in zip(event_string, labels(event_string), strict=True):
        targets = [target for own, target in info._model.outgoing(states[-1]) if own == label]
        if not targets:
            raise ModelError(f"event {event!r} cannot occur after {info._states(states, convert)}")
        states.append(targets[0])
    return info._states(states, convert)


def sample_automaton(
    name: str, length: int, strict: bool = True, convert: bool = True
) -> list[Name]:
    """The states of a random walk. At a dead end it stops, or if `strict` it fails."""
    info = des_info(name)
    states = [0]
    while len(states) <= length and (steps := info._model.outgoing(states[-1])):
        states.append(random.choice(steps)[1])
    if strict and len(states) <= length:
        raise ModelError(f"the walk came to a dead end after {info._states(states, convert)}")
    return info._states(states, convert)
