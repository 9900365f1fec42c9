"""`supcon`, from two automata or from components, at any size."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal

from . import _native
from ._events import Event, event_of
from ._files import Path
from ._job import Job
from ._limits import current
from ._parts import Parts, product_states
from .automaton import Automaton
from .errors import ModelError, warn

Components = Automaton | Iterable[Automaton] | Mapping[str, Automaton]


class Network:
    """Plants and specifications under one set of labels, and the engine for them."""

    def __init__(
        self, plants: dict[str, Automaton], specs: dict[str, Automaton], engine: str
    ) -> None:
        self.job = Job([*plants.values(), *specs.values()]).warn_of_unstated()
        self.titles = [*plants, *specs]
        self.plants = self.job.models[: len(plants)]
        self.specs = self.job.models[len(plants) :]
        self.engine = engine
        self.forbids_unmentioned = False

    def parts(self, model: _native.Model) -> Parts:
        return Parts(model, self.job.table, product_states(model, self.job.operands))

    def synthesize(
        self, must_list: bool
    ) -> tuple[str, str, str, _native.Model | None, _native.Found]:
        return _native.synthesize(
            self.plants, self.specs, self.engine, must_list, self.job.names, current()
        )


class Guards(Mapping[Event | int, str]):
    """A supervisor as a condition on the components' states for each controllable event.

    An event occurs when every component that has it can do it, and its guard holds. The values are
    the conditions in words, and a long one is cut.
    """

    def __init__(self, network: Network) -> None:
        """`Supervisor.guards` makes these."""
        longest = 1000
        job = self._job = network.job
        captions = [
            (title, one.captions()) for title, one in zip(network.titles, job.operands, strict=True)
        ]
        self._guards = _native.Guards(
            network.plants, network.specs, captions, network.engine, job.names, current()
        )
        conditions = self._guards.conditions(longest)
        self._conditions = {event_of(label, job.table): text for label, text in conditions}

    def enables(self, event: str | int, states: Sequence[Hashable]) -> bool:
        """Whether the guard of `event` holds when the plants and specifications are in `states`."""
        if len(states) != len(self._job.operands):
            raise ModelError(f"there are {len(self._job.operands)} components, not {len(states)}")
        numbers = [one.number(state) for one, state in zip(self._job.operands, states, strict=True)]
        return self._guards.enables(self._job.register.label(event), numbers)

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

    A very large one is listed, by synthesizing it again, only when something needs its states. That
    raises `LimitError` if they are too many. It is pickled as a plain `Automaton`.
    """

    __slots__ = ("_network", "_listed", "_counts", "_engine")

    def __init__(self, network: Network, listed: _native.Model | None = None) -> None:
        """`supcon` makes these."""
        self._network = network
        if listed is None:
            states, transitions, self._engine, listed, found = network.synthesize(must_list=False)
            network.job.report(found)
            # `int` refuses a string of over 4,300 digits.
            self._counts = (int(Decimal(states)), int(Decimal(transitions)))
        else:
            self._engine = "explicit"
            self._counts = (listed.state_count(), listed.transition_count())
        self._listed = listed and network.parts(listed)

    @property
    def _parts(self) -> Parts:
        while self._listed is None:
            listed = self._network.synthesize(must_list=True)[3]
            self._listed = listed and self._network.parts(listed)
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

    def guards(self) -> Guards:
        """Computes its guards."""
        if self._network.forbids_unmentioned:
            raise ModelError(
                "guards cannot say that the specification forbids what it never mentions"
            )
        return Guards(self._network)


def _titled(components: Components, kind: str) -> dict[str, Automaton]:
    if isinstance(components, Mapping):
        return {str(title): automaton for title, automaton in components.items()}
    automata = [components] if isinstance(components, Automaton) else list(components)
    return {f"{kind}{at}": automaton for at, automaton in enumerate(automata, 1)}


def supcon(plants: Components, specs: Components, *, engine: str = "auto") -> Supervisor:
    """The supremal controllable, nonblocking supervisor.

    With lists, or mappings from the names that the guards should use, each specification constrains
    only its own events, and the plant is never built. `engine` is `auto`, `explicit` or `symbolic`.

    With two automata it is TCT's Supcon, with TCT's numbering: an event of the plant that the
    specification never mentions is forbidden everywhere.

    An empty supervisor comes with a warning that says why.
    """
    network = Network(_titled(plants, "plant"), _titled(specs, "spec"), engine)
    if not network.plants:
        raise ModelError("there is no plant")
    if isinstance(plants, Automaton) and isinstance(specs, Automaton):
        [plant], [spec] = network.plants, network.specs
        network.forbids_unmentioned = not set(plant.alphabet()) <= set(spec.alphabet())
        # As a component, it has to declare the events that it forbids.
        network.specs = [
            spec.declaring(
                plant.alphabet() + spec.alphabet(), spec.unobservable(), spec.forbidden(), None
            )
        ]
        return Supervisor(
            network, network.job.run("Supcon")[0][0] if engine in ("auto", "explicit") else None
        )
    possible = {label for plant in network.plants for label in plant.alphabet()}
    if foreign := {label for spec in network.specs for label in spec.alphabet()} - possible:
        events = ", ".join(str(event_of(label, network.job.table)) for label in sorted(foreign))
        warn([f"no plant has these events, so they never occur: {events}"])
    return Supervisor(network)
