"""Questions about what a closed loop can reach, and whether two behave alike."""

import contextlib
from collections.abc import Hashable, Mapping
from typing import NamedTuple

from . import _native
from ._events import Event, event_of, label_in
from ._limits import current
from ._report import Reported, parse, with_report
from .errors import ModelError
from .results import Verdict
from .simulation import Events, System, _model_of, simulate


class _Answer(NamedTuple):
    holds: bool
    witness: Events | None
    state: Mapping[str, Hashable] | None
    text: str


class Answer(_Answer, Reported):
    """The answer to a question of `ask`. It is true or false in an `if`.

    `witness` is a shortest string that shows it, if there is one, and `state` is where that ends.
    """

    def __bool__(self) -> bool:
        return self.holds

    def __repr__(self) -> str:
        return self.text


class _Inspection(NamedTuple):
    controllable: bool
    nonblocking: bool
    witnesses: Mapping[str, Events | None]
    never: Events
    unreached: tuple[str, ...]
    text: str


class Inspection(_Inspection, Reported):
    """The report of `ask` without a question. It is true if it is controllable and nonblocking.

    `witnesses` has a string under each of those two words that fails. `never` has the events that
    cannot occur, and `unreached` the locations that cannot be reached.
    """

    def __bool__(self) -> bool:
        return self.controllable and self.nonblocking

    def __repr__(self) -> str:
        return self.text


def ask(
    system: System,
    *,
    ever: str | None = None,
    always: str | None = None,
    always_can: str | None = None,
    as_is: bool = False,
    plant_only: bool = False,
    engine: str = "auto",
) -> Answer | Inspection:
    """Answers one question about `system`, or else reports on it.

    Each question is a condition in CIF's language, such as `"Door.open and level > 2"`. `ever` asks
    whether a state with it can be reached, `always` whether it holds in every reachable state, and
    `always_can` whether such a state can be reached from every reachable state. `as_is` and
    `plant_only` are as for `simulate`.
    """
    conditions = [ever, always, always_can]
    if sum(condition is not None for condition in conditions) > 1:
        raise ModelError("give only one of ever, always and always_can")
    simulator = simulate(system, as_is=as_is, plant_only=plant_only)
    keys, text = simulator._native.ask(conditions, engine, current())
    report = parse(keys)

    def string(events: list[str | int] | None) -> Events | None:
        return None if events is None else simulator._reported(events)

    if "holds" in report:
        answer = Answer(report["holds"], string(report["witness"]), report["state"], text)
        return with_report(answer, report)
    witnesses = {name: string(events) for name, events in report["witnesses"].items()}
    absent = simulator._reported(report["never"]), tuple(report["unreached"])
    verdicts = report["controllable"], report["nonblocking"]
    return with_report(Inspection(*verdicts, witnesses, *absent, text), report)


def _event(spelled: str | int, names: list[_native.Names]) -> Event | int:
    """The event of a witness, as the first of the models that has it knows it."""
    for own in names:
        with contextlib.suppress(ModelError):
            return event_of(label_in(own, spelled), own)
    return int(spelled)


def _compare_loops(first: System, second: System, engine: str) -> Verdict:
    sides = [_model_of(first), _model_of(second)]
    natives = [(model._model, is_ready) for model, is_ready in sides]
    keys, explanation = _native.compare_loops(natives, engine, current())
    report = parse(keys)
    if explanation is None:
        return with_report(Verdict(True, report["verdict"]), report)
    names = [model._model.names() for model, _ in sides]
    witness = tuple(_event(event, names) for event in report["witness"])
    return with_report(Verdict(False, report["verdict"], witness, explanation=explanation), report)
