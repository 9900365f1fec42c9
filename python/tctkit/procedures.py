"""TCT's procedures on automata, but for `supcon` and those of partial observation.

The names of events survive every procedure. Those of states survive where a state of the result
stands for one of each operand; in a product it is a tuple. Other results have numbered states.
"""

from collections.abc import Hashable, Iterable, Mapping

from . import _native
from ._build import LAST_OUTPUT
from ._call import Arguments
from ._events import Event, label_in, listed, number
from ._job import Events, Job
from ._limits import current
from ._parts import Parts, States
from .automaton import Automaton
from .errors import ModelError
from .model import Model
from .questions import _compare_loops
from .results import ControlData, Verdict, verdict_of
from .synthesis import supcon

Operands = Automaton | Iterable[Automaton] | Mapping[str, Automaton]


def _spread(operands: tuple[Operands, ...]) -> list[Automaton]:
    """Operands may be given one by one, in a list, or by their names."""
    spread = (some.values() if isinstance(some, Mapping) else some for some in operands)
    return [one for some in spread for one in (some if isinstance(some, Iterable) else [some])]


def _product(procedure: str, operands: list[Automaton]) -> Automaton:
    job = Job(procedure, operands)
    return operands[0] if len(operands) == 1 else job.product()


def sync(*operands: Operands) -> Automaton:
    """The product in which an event needs the operands that have it."""
    return _product("Sync", _spread(operands))


def meet(*operands: Operands) -> Automaton:
    """The product in which every event needs every operand."""
    return _product("Meet", _spread(operands))


def mutex(
    first: Automaton, second: Automaton, pairs: Iterable[tuple[Hashable, Hashable]]
) -> Automaton:
    """The sync of two automata, kept out of these `pairs` of their states."""
    job = Job("Mutex", [first, second])
    numbers = [(first._parts.number(one), second._parts.number(other)) for one, other in pairs]
    return job.product(Arguments(state_pairs=numbers))


def trim(automaton: Automaton) -> Automaton:
    """The states that are reachable and can reach a marker state."""
    parts = automaton._parts
    kept = States(lambda: automaton._states(parts.model.kept_by_trim()))
    return Job("Trim", [automaton]).automaton(states=kept if parts.states else None)


def bfs(automaton: Automaton) -> Automaton:
    """The reachable part, numbered breadth-first."""
    return Job("Recode", [automaton]).product()


def minstate(automaton: Automaton) -> Automaton:
    """The smallest automaton with the same languages and outputs."""
    return Job("Minstate", [automaton]).automaton()


def selfloop(automaton: Automaton, events: Events) -> Automaton:
    """A copy with loops where the `events` are undefined."""
    events = listed(events)
    job = Job("Selfloop", [automaton], events)
    return job.automaton(Arguments(job.labels(events)), automaton._parts.states)


def allevents(source: Automaton | Events) -> Automaton:
    """One marked state that loops on the events of an automaton, or on those of a list."""
    if isinstance(source, Automaton):
        return Job("Allevents", [source]).automaton()
    return Automaton([(0, event, 0) for event in listed(source)], 0, [0])


def complement(automaton: Automaton, events: Events = ()) -> Automaton:
    """It marks exactly the strings that `automaton` does not, with `events` added."""
    events = listed(events)
    job = Job("Complement", [automaton], events)
    return job.automaton(Arguments(job.labels(events)))


def relabel(automaton: Automaton, changes: Mapping[str | int, str | int]) -> Automaton:
    """A copy with each key of `changes` replaced by its value.

    A new name is controllable if the event that it replaces is, unless it is an `Event`.
    """
    known = Job(None, [automaton], changes).names

    def spelled_out(old: str | int, new: str | int) -> str | int:
        if isinstance(new, str) and not isinstance(new, Event) and known.label(new) is None:
            return Event(new, label_in(known, old) % 2 == 1)
        return new

    images = [spelled_out(old, new) for old, new in changes.items()]
    job = Job("Relabel", [automaton], [*changes, *images])
    pairs = dict(zip(job.labels(changes), job.labels(images), strict=True))
    [whole] = job.operands
    if whole.states and len({pairs.get(label, label) for label in whole.events}) == len(
        whole.events
    ):
        # No events fall together, so the states stay, and keep their names.
        return Automaton._of(Parts(whole.model.with_labels(pairs).named(job.names), whole.states))
    return job.automaton(Arguments(event_pairs=list(pairs.items())))


def condat(plant: Automaton, supervisor: Automaton) -> ControlData:
    """The events that `supervisor` disables at each of its states, and whether it may."""
    job = Job("Condat", [plant, supervisor])
    _, found = job.run()
    verdict = verdict_of(found, job.names, "controllable", "not controllable")
    return ControlData(found.disabled, job.names, supervisor.states, verdict)


def supreduce(plant: Automaton, supervisor: Automaton) -> Automaton:
    """A small supervisor whose meet with the plant has the same languages."""
    return Job("Supreduce", [plant, supervisor]).automaton()


def localize(
    plant: Automaton, supervisor: Automaton, agents: Iterable[Automaton]
) -> list[Automaton]:
    """One local controller for each of the plant's `agents`, together like the supervisor."""
    job = Job("Localize", [plant, supervisor, *agents])
    return [Automaton._of(Parts(model)) for model in job.run()[0]]


def isomorph(first: Automaton, second: Automaton) -> Verdict:
    """Whether they are the same but for the numbers and names of their states."""
    return Job("Isomorph", [first, second]).verdict("isomorphic", "not isomorphic")


def nonconflict(first: Automaton, second: Automaton) -> Verdict:
    """Whether their meet is nonblocking."""
    return Job("Nonconflict", [first, second]).verdict("nonconflicting", "conflicting")


def nonblocking(*operands: Operands | Model, engine: str = "auto") -> Verdict:
    """Whether the sync of the operands is nonblocking, at any size.

    One of them may be a whole `Model`, and the others are then its ready supervisors.
    """
    automata = tuple(one for one in operands if not isinstance(one, Model))
    models = [one._model for one in operands if isinstance(one, Model)]
    if len(models) > 1:
        raise TypeError("only one operand can be a Model")
    if models:
        supervisors = [Job(None, [one]).models[0] for one in _spread(automata)]
        found = models[0].nonblocking(supervisors, engine, current())
        return verdict_of(found, models[0].names(), "nonblocking", "blocking")
    job = Job(None, _spread(automata))
    found = _native.nonblocking(job.models, engine, job.names, current())
    return verdict_of(found, job.names, "nonblocking", "blocking")


def diff(
    first: Automaton | Model,
    second: Automaton | Model,
    plant: Automaton | None = None,
    *,
    supervised: bool = False,
    engine: str = "auto",
) -> Verdict:
    """Whether they have the same languages, or the same control action on `plant`.

    The summary is `identical`, `isomorphic`, `equivalent`, `control-equivalent` or `different`.
    A `Model` stands for its closed loop. If there is one, or with `supervised`, only the languages
    are compared, by the `engine` and at any size.
    """
    if supervised and plant is not None:
        raise ModelError("a closed loop has its plant already")
    if supervised or (plant is None and Model in (type(first), type(second))):
        return _compare_loops(first, second, engine)
    pair = [supcon(one) if isinstance(one, Model) else one for one in (first, second)]
    job = Job(None, pair) if plant is None else Job(None, [plant, *pair], (), 1)
    under = None if plant is None else job.models[0]
    word, found = _native.compare(job.models[-2], job.models[-1], under, job.names, current())
    return verdict_of(found, job.names, word, word)


def vocalize(
    automaton: Automaton, outputs: Iterable[tuple[Hashable | None, str | int, int]]
) -> Automaton:
    """Gives outputs to transitions, each as (source, event, output). A source `None` means any."""
    rows = list(outputs)
    job = Job("Vocalize", [automaton])
    triples = [
        (
            None if source is None else automaton._parts.number(source),
            label_in(job.names, event),
            number(output, "an output", LAST_OUTPUT),
        )
        for source, event, output in rows
    ]
    return job.automaton(Arguments(outputs=triples))


def outconsis(automaton: Automaton) -> Automaton:
    """An output-control-consistent copy: output V becomes 10V, plus 1 if controllable."""
    return Job("Outconsis", [automaton]).automaton()


def hiconsis(automaton: Automaton, multiple: bool = False) -> Automaton:
    """A strictly output-control-consistent copy. With `multiple`, new outputs all differ."""
    return Job("Hiconsis", [automaton]).automaton(Arguments(option=multiple))


def higen(automaton: Automaton) -> Automaton:
    """The high-level model, whose events are the outputs. It is exponential at worst."""
    return Job("Higen", [automaton]).automaton()


def force(
    automaton: Automaton, forcible: Events, preemptible: Events, timeout: str | int
) -> Automaton:
    """A copy in which disabling the new event `timeout` forces the `forcible` events."""
    first, later = listed(forcible), listed(preemptible)
    if isinstance(timeout, str) and not isinstance(timeout, Event):
        timeout = Event(timeout, True)
    job = Job("Force", [automaton], [*first, *later, timeout])
    return job.automaton(
        Arguments(job.labels(first), job.labels(later), label_in(job.names, timeout))
    )
