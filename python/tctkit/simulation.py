"""A closed loop: stepping through it, asking why, and deploying it."""

import pathlib
from collections.abc import Hashable, Iterable, Mapping
from typing import NamedTuple

from . import _native
from ._events import Event, event_of, label_in, listed, number
from ._files import Path
from ._limits import current
from ._report import Report, Reported, parse, with_report
from .automaton import Automaton
from .errors import ModelError
from .model import Model
from .synthesis import Components, Supervisor, _titled

System = Model | Supervisor | Components
Events = tuple[Event | int, ...]
_LAST_CHOICE = 2**31


class _Why(NamedTuple):
    cause: str
    path: Events
    by: tuple[str, ...]
    text: str


class Why(_Why, Reported):
    """Why an event is not allowed.

    `cause` is `enabled`, `plant`, `specification`, `uncontrollable`, `blocking` or `reachability`.
    `path` has the event and then a shortest uncontrollable way to the trouble, and `by` who objects
    or is stuck. `text` also shows the guard that is false.
    """

    def __repr__(self) -> str:
        return self.text


class Check(NamedTuple):
    """A check before deploying. `holds` is `None` if it has no verdict, and a warning says why."""

    name: str
    holds: bool | None
    witness: Events | None


class _Deployment(NamedTuple):
    files: list[pathlib.Path]
    checks: list[Check]


class Deployment(_Deployment, Reported):
    """The files that `deploy` wrote, and its checks."""


class Simulator:
    """Steps through a closed loop from its components and guards, so it starts at any size."""

    def __init__(self, model: Model, native: _native.Simulator) -> None:
        """`simulate` makes these."""
        self._native, self._names, self._domains = native, model._model.names(), model._domains()
        self._slots = [*(name for name, _, _ in model._components), *model.variables]

    def _events(self, labels: Iterable[int]) -> Events:
        return tuple(event_of(label, self._names) for label in labels)

    def _reported(self, events: Iterable[str | int]) -> Events:
        """The events that a report lists by their names or numbers."""
        return self._events(label_in(self._names, event) for event in events)

    @property
    def report(self) -> Report:
        """What the command `simulate` answers when it is asked for its status."""
        return parse(self._native.report())

    @property
    def state(self) -> Mapping[str, Hashable]:
        """The state of each component, and the value of each variable."""
        places = zip(self._slots, self._domains, self._native.state(), strict=True)
        return {name: domain[at] for name, domain, at in places}

    @property
    def marked(self) -> bool:
        """Whether the state is a marker state."""
        return self._native.is_marked()

    @property
    def enabled(self) -> Events:
        """The events that can occur here."""
        return self._events(self._native.enabled())

    @property
    def disabled(self) -> Events:
        """The events that the plant could do here but may not."""
        return self._events(self._native.disabled())

    @property
    def trace(self) -> Events:
        """The events so far."""
        return self._events(self._native.trace())

    def do(self, *events: str | int, choice: int | None = None) -> "Simulator":
        """Takes all the events, or none.

        Where an event has several targets, it takes the first from which the later events can
        follow. With a `choice`, each event goes to its target of that number, counted from 0.
        """
        labels = [label_in(self._names, event) for event in events]
        if choice is None:
            if not self._native.replay(labels):
                self._native.refuse(labels, current())
            return self
        for taken, label in enumerate(labels):
            if not self._native.step(label, number(choice, "the choice", _LAST_CHOICE)):
                reason = self.why(label)
                for _ in range(taken):
                    self._native.undo()
                lack = f"it has no target {choice}"
                raise ModelError(lack if reason.cause == "enabled" else reason.text)
        return self

    def replay(self, witness: Iterable[str | int]) -> "Simulator":
        """Takes a witness. At the start, it first goes to the initial state that this needs."""
        labels = [label_in(self._names, event) for event in listed(witness)]
        self._native = self._native.after_witness(labels, current())
        return self

    def goto(self, condition: str) -> Events:
        """Takes a shortest way to a state where `condition` holds, and returns its events."""
        known = len(self._native.trace())
        self._native = self._native.gone_to(condition, current())
        return self.trace[known:]

    def undo(self) -> None:
        """Takes the last event back."""
        if not self._native.undo():
            raise ModelError("there is nothing to undo")

    def reset(self, choice: int = 0) -> None:
        """Goes back to the start. Among several initial states, `choice` counts from 0."""
        restarted = self._native.restarted(number(choice, "the choice", _LAST_CHOICE), current())
        if restarted is None:
            raise ModelError(f"there is no initial state {choice}")
        self._native = restarted

    def random(self, steps: int = 1, seed: int = 0) -> Events:
        """Takes up to `steps` events at random. The same `seed` gives the same walk."""
        steps = number(steps, "the number of steps", 100_000)
        return self._events(self._native.walk(steps, number(seed, "the seed", 2**64 - 1)))

    def why(self, event: str | int) -> Why:
        """Why `event` is not allowed here."""
        keys, text = self._native.why(label_in(self._names, event), current())
        report = parse(keys)
        path, by = self._reported(report["path"]), tuple(report["by"])
        return with_report(Why(report["cause"], path, by, text), report)

    def write_page(self, path: Path) -> None:
        """Writes a simulator as one file of HTML."""
        self._native.write_page(path, pathlib.Path(path).stem)

    def __repr__(self) -> str:
        return f"<Simulator: {', '.join(f'{name} = {own}' for name, own in self.state.items())}>"


def simulate(system: System, *, as_is: bool = False, plant_only: bool = False) -> Simulator:
    """A simulator of a `Model` or of the result of `supcon`, even one too large to list.

    With `as_is` nothing is synthesized, and with `plant_only` the requirements are left out too.
    Automata, also in a list or a dict, are taken as they are.
    """
    model, is_ready = _model_of(system)
    if as_is or plant_only or is_ready or not isinstance(system, Supervisor):
        native = _native.Simulator(model._model, as_is or is_ready, plant_only, current())
        return Simulator(model, native)
    kept = system._simulator()
    if kept is None:
        raise ModelError("the supervisor is empty, so there is no state to start in")
    return Simulator(model, kept)


def _model_of(system: System) -> tuple[Model, bool]:
    """The model of `system`, and whether it is made of automata that need no supervisor."""
    if isinstance(system, Supervisor) and not system._task.forbids_unmentioned:
        return system._task.model, False
    if isinstance(system, Model):
        return system, False
    roles = [(name, _is_plant(one), one) for name, _, one in _titled(system, True)]
    return Model._of(roles, is_whole=True), True


def _is_plant(automaton: Automaton) -> bool:
    return not isinstance(automaton, Supervisor) and getattr(automaton, "role", None) in (
        None,
        "plant",
    )


def why(
    system: System,
    event: str | int,
    after: Iterable[str | int] = (),
    *,
    as_is: bool = False,
    plant_only: bool = False,
) -> Why:
    """Why `event` is not allowed in `system`, in the state `after` those events.

    `as_is` and `plant_only` are as for `simulate`.
    """
    return simulate(system, as_is=as_is, plant_only=plant_only).replay(after).why(event)


def deploy(
    system: System,
    target: str,
    folder: Path,
    *,
    io: Path | None = None,
    name: str = "supervisor",
    as_is: bool = False,
    plant_only: bool = False,
    checks: bool = True,
) -> Deployment:
    """Writes `system` as `c`, `arduino`, `st` or `plcopen`, as the command `deploy` does.

    With `checks=False`, the program is not checked.
    """
    simulator = simulate(system, as_is=as_is, plant_only=plant_only)
    text, files = simulator._native.deploy((folder, target, name, io, not checks), current())
    report, found = parse(text), []
    for one in report["checks"]:
        witness = None if one["witness"] is None else simulator._reported(one["witness"])
        found.append(Check(one["name"], one["holds"], witness))
    return with_report(Deployment(files, found), report)
