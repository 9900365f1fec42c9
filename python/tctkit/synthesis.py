"""`supcon`, from two automata or from components, at any size."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from . import _native
from ._events import Event, event_of, label_in, listed
from ._files import Path
from ._job import Job
from ._limits import current
from ._parts import Parts
from ._report import Report, Reported, parse, with_report
from .automaton import PICKLE_VERSION, Automaton, check_pickle
from .errors import ModelError, warn
from .model import Component, Model

Components = Automaton | Iterable[Automaton] | Mapping[str, Automaton]


class Task(NamedTuple):
    """A model, and how it is solved."""

    model: Model
    engine: str
    forbids_unmentioned: bool = False


class Guards(Mapping[Event | int, str]):
    """A supervisor as a condition on the components' states for each controllable event.

    An event occurs when every component that has it can do it, and its guard holds. The values are
    the conditions in words, and a long one is cut.
    """

    def __init__(self, model: Model, solution: _native.Solution) -> None:
        """`Supervisor.guards` makes these."""
        longest = 1000
        self._model, self._names = model, model._model.names()
        captions = [one.captions() for one in model._parts]
        self._guards = solution.guards(captions, current())
        conditions = self._guards.conditions(longest)
        self._conditions = {event_of(label, self._names): text for label, text in conditions}

    def enables(self, event: str | int, states: Sequence[Hashable]) -> bool:
        """Whether its guard holds where the components and then the variables are in `states`."""
        return self._guards.enables(label_in(self._names, event), self._model._numbers(states))

    def write(self, path: Path) -> None:
        """Writes the guards file."""
        self._guards.write(path)

    def __getitem__(self, event: str | int) -> str:
        return self._conditions[event]  # type: ignore[index]  # a name equals its Event

    def __iter__(self) -> Iterator[Event | int]:
        return iter(self._conditions)

    def __len__(self) -> int:
        return len(self._conditions)

    def __repr__(self) -> str:
        return "\n".join(f"{event}: {condition}" for event, condition in self.items())


class Supervisor(Automaton):
    """The result of `supcon`. Its counts and guards are known at any size.

    A very large one is listed only when something needs its states. That raises `LimitError` if
    they are too many.
    """

    __slots__ = ("_task", "_listed", "_counts", "_engine", "_start", "_kept", "_report")

    def __init__(
        self, task: Task, engine: str, counts: tuple[int, int], listed: Parts | None
    ) -> None:
        """`supcon` makes these."""
        self._task, self._engine, self._counts, self._listed = task, engine, counts, listed
        self._start: _native.Simulator | None = None
        self._kept: _native.Solution | None = None
        self._report: Report | None = None

    @property
    def _solution(self) -> _native.Solution:
        """Its synthesis. One that was unpickled, or listed in TCT's way, has none until now."""
        if self._kept is None:
            self._kept = _native.Solution(self._task.model._model, self._task.engine, current())
        return self._kept

    def _simulator(self) -> _native.Simulator | None:
        """A new simulator in its first initial state, unless it is empty."""
        self._start = self._start or self._solution.simulator(current())
        return self._start and self._start.restarted(0, current())

    @property
    def _parts(self) -> Parts:
        if self._listed is None:
            self._listed = self._task.model._listed(*self._solution.listing(current()))
        return self._listed

    @property
    def state_count(self) -> int:
        """The exact number of states."""
        return self._counts[0]

    @property
    def transition_count(self) -> int:
        """The exact number of transitions."""
        return self._counts[1]

    @property
    def engine(self) -> str:
        """`explicit` or `symbolic`: the engine that found it."""
        return self._engine

    @property
    def report(self) -> Report:
        """What the command `supcon` prints for its model under `--json`."""
        if self._report is None:
            self._report = parse(self._solution.summary(current())[0])
        return self._report

    def run(self, events: Iterable[str | int]) -> Hashable | None:
        """The state that `events` lead to, or `None`. A large supervisor is not listed for it."""
        model = self._task.model
        if self._listed is not None or self._task.forbids_unmentioned or not self.state_count:
            return super().run(events)
        labels = [label_in(model._model.names(), event) for event in listed(events)]
        simulator = self._simulator()
        if simulator is None or simulator.restarted(1, current()) is not None:
            return super().run(events)
        if not simulator.replay(labels):
            return None
        return tuple(one[at] for one, at in zip(model._domains(), simulator.state(), strict=True))

    def guards(self) -> Guards:
        """Computes its guards."""
        if self._task.forbids_unmentioned:
            raise ModelError(
                "guards cannot say that the specification forbids what it never mentions"
            )
        return Guards(self._task.model, self._solution)

    def write_controlled(self, path: Path, *, namespace: str | None = None) -> None:
        """Writes the model with the guards as one `.cif` file, as the command `supcon -o` does.

        With a `namespace`, all but the events lie in that group, as CIF's merger needs it.
        """
        self._solution.controlled(current()).write(path, namespace)

    def __reduce__(self) -> tuple[Any, ...]:
        listed = self._listed and Automaton._of(self._listed)
        return _unpickle, (PICKLE_VERSION, tuple(self._task), self._engine, self._counts, listed)


def _unpickle(version: int, *fields: Any) -> Supervisor:
    """Stored pickles name this function, so it stays where it is."""
    check_pickle(version)
    task, engine, counts, listed = fields
    return Supervisor(Task(*task), engine, counts, listed and listed._parts)


def _titled(components: Components, is_plant: bool) -> list[Component]:
    if isinstance(components, Mapping):
        return [(str(title), is_plant, automaton) for title, automaton in components.items()]
    automata = [components] if isinstance(components, Automaton) else list(components)
    kind = "plant" if is_plant else "spec"
    return [(f"{kind}{at}", is_plant, automaton) for at, automaton in enumerate(automata, 1)]


def _solved(task: Task) -> Supervisor:
    solution = _native.Solution(task.model._model, task.engine, current())
    text, listed = solution.summary(current())
    report = parse(text)
    counts = (report["states"], report["transitions"])
    supervisor = Supervisor(task, report["engine"], counts, listed and task.model._listed(*listed))
    supervisor._kept, supervisor._report = solution, report
    return supervisor


def _as_in_tct(plant: Automaton, spec: Automaton, engine: str) -> Supervisor:
    job = Job("Supcon", [plant, spec])
    own, other = job.operands
    # As a component, it has to declare the events that it forbids.
    declared = (other.model.unobservable(), other.model.forbidden(), None)
    wider = other.model.declaring([*own.events, *other.events], *declared).named(job.names)
    pair = [("plant1", True, own), ("spec1", False, Parts(wider, other.states))]
    model = Model._aligned(
        [(name, role, Automaton._of(one)) for name, role, one in pair], job.names, False
    )
    task = Task(model, engine, not own.events.keys() <= other.events.keys())
    if engine not in ("auto", "explicit"):
        return _solved(task)
    [listed], _ = job.run()
    counts = (listed.state_count(), listed.transition_count())
    return Supervisor(task, "explicit", counts, model._listed(listed, []))


def supcon(
    plants: Components | Model, specs: Components | None = None, *, engine: str = "auto"
) -> Supervisor:
    """The supremal controllable, nonblocking supervisor of a `Model`, or of plants and specs.

    With lists, or mappings from the names that the guards should use, each specification constrains
    only its own events, and the plant is never built. An event that no plant has never occurs,
    unless all come from one model file. `engine` is `auto`, `explicit` or `symbolic`.

    With two automata it is TCT's Supcon, with TCT's numbering: an event of the plant that the
    specification never mentions is forbidden everywhere.

    An empty supervisor comes with a warning that says why.
    """
    if isinstance(plants, Model) and specs is None:
        return _solved(Task(plants, engine))
    if isinstance(plants, Model) or specs is None:
        raise TypeError("supcon takes a Model, or plants and specifications")
    if isinstance(plants, Automaton) and isinstance(specs, Automaton):
        return _as_in_tct(plants, specs, engine)
    return _solved(Task(_model_of(plants, specs), engine))


def _model_of(plants: Components, specs: Components) -> Model:
    components = _titled(plants, True) + _titled(specs, False)
    if not any(is_plant for _, is_plant, _ in components):
        raise ModelError("there is no plant")
    sources = {one._parts.source for _, _, one in components if isinstance(one, Automaton)}
    model = Model._of(components, is_whole=len(sources) == 1 and None not in sources)
    warn(filter(None, [model._model.caution()]))
    return model


class _Modular(NamedTuple):
    supervisors: list[tuple[str, Automaton]]
    nonconflicting: bool
    coordinator: Automaton | None


class Modular(_Modular, Reported):
    """Under all these, the plants do what the monolithic supervisor does."""


def modular(
    plants: Components | Model, specs: Components | None = None, *, engine: str = "auto"
) -> Modular:
    """A reduced supervisor for each specification, by name, and a coordinator if need be."""
    if isinstance(plants, Model) and specs is None:
        model = plants
    elif isinstance(plants, Model) or specs is None:
        raise TypeError("modular takes a Model, or plants and specifications")
    else:
        model = _model_of(plants, specs)
    text, local, extra = model._model.modular(engine, current())
    report, coordinator = parse(text), extra and Automaton._of(Parts(extra))
    supervisors = [(name, Automaton._of(Parts(one))) for name, one in local]
    return with_report(Modular(supervisors, report["nonconflicting"], coordinator), report)
