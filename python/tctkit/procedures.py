"""TCT's procedures on automata, but for `supcon` and those of partial observation.

The names of events survive every procedure. Those of states survive where a state of the result
stands for one of each operand; in a product it is a tuple. Other results have numbered states.
"""

from collections.abc import Hashable, Iterable, Mapping

from . import _native
from ._build import LAST_OUTPUT
from ._call import Arguments
from ._events import Event, listed, number
from ._job import Events, Job
from ._limits import current
from ._parts import Parts, States
from .automaton import Automaton
from .results import ControlData, Verdict, verdict_of


def _spread(operands: tuple[Automaton | Iterable[Automaton], ...]) -> list[Automaton]:
    """Operands may be given one by one, or in a list."""
    return [one for some in operands for one in (some if isinstance(some, Iterable) else [some])]


def _product(procedure: str, operands: list[Automaton]) -> Automaton:
    job = Job(operands)
    return operands[0] if len(operands) == 1 else job.product(procedure)


def sync(*operands: Automaton | Iterable[Automaton]) -> Automaton:
    """The product in which an event needs the operands that have it."""
    return _product("Sync", _spread(operands))


def meet(*operands: Automaton | Iterable[Automaton]) -> Automaton:
    """The product in which every event needs every operand."""
    return _product("Meet", _spread(operands))


def mutex(
    first: Automaton, second: Automaton, pairs: Iterable[tuple[Hashable, Hashable]]
) -> Automaton:
    """The sync of two automata, kept out of these `pairs` of their states."""
    job = Job([first, second]).warn_of_unstated()
    numbers = [(first._parts.number(one), second._parts.number(other)) for one, other in pairs]
    return job.product("Mutex", Arguments(state_pairs=numbers))


def trim(automaton: Automaton) -> Automaton:
    """The states that are reachable and can reach a marker state."""
    job = Job([automaton])
    [model], _ = job.run("Trim")
    [whole] = job.operands
    kept = States(lambda: automaton._states(_native.trim_origins(whole.model)))
    return job.wrap(model, kept if whole.states else None)


def bfs(automaton: Automaton) -> Automaton:
    """The reachable part, numbered breadth-first."""
    return Job([automaton]).product("Recode")


def minstate(automaton: Automaton) -> Automaton:
    """The smallest automaton with the same languages and outputs."""
    return Job([automaton]).automaton("Minstate")


def selfloop(automaton: Automaton, events: Events) -> Automaton:
    """A copy with loops where the `events` are undefined."""
    events = listed(events)
    job = Job([automaton], events)
    [model], _ = job.run("Selfloop", Arguments(job.labels(events)))
    return job.wrap(model, automaton._parts.states)


def allevents(source: Automaton | Events) -> Automaton:
    """One marked state that loops on the events of an automaton, or on those of a list."""
    if isinstance(source, Automaton):
        return Job([source]).automaton("Allevents")
    return Automaton([(0, event, 0) for event in listed(source)], 0, [0])


def complement(automaton: Automaton, events: Events = ()) -> Automaton:
    """It marks exactly the strings that `automaton` does not, with `events` added."""
    events = listed(events)
    job = Job([automaton], events)
    return job.automaton("Complement", Arguments(job.labels(events)))


def relabel(automaton: Automaton, changes: Mapping[str | int, str | int]) -> Automaton:
    """A copy with each key of `changes` replaced by its value.

    A new name is controllable if the event that it replaces is, unless it is an `Event`.
    """
    known = Job([automaton], changes).register

    def spelled_out(old: str | int, new: str | int) -> str | int:
        is_new = isinstance(new, str) and not isinstance(new, Event) and new not in known
        return Event(str(new), known.label(old) % 2 == 1) if is_new else new

    images = [spelled_out(old, new) for old, new in changes.items()]
    job = Job([automaton], [*changes, *images])
    pairs = dict(zip(job.labels(changes), job.labels(images), strict=True))
    [whole] = job.operands
    alphabet = whole.model.alphabet()
    if whole.states and len({pairs.get(label, label) for label in alphabet}) == len(alphabet):
        # No events fall together, so the states stay, and keep their names.
        return Automaton._of(whole.with_labels(pairs, job.table))
    return job.automaton("Relabel", Arguments(event_pairs=list(pairs.items())))


def condat(plant: Automaton, supervisor: Automaton) -> ControlData:
    """The events that `supervisor` disables at each of its states, and whether it may."""
    job = Job([plant, supervisor]).warn_of_unstated()
    _, found = job.run("Condat")
    verdict = verdict_of(found, job.table, "controllable", "not controllable")
    return ControlData(found.disabled, job.table, supervisor.states, verdict)


def supreduce(plant: Automaton, supervisor: Automaton) -> Automaton:
    """A small supervisor whose meet with the plant has the same languages."""
    return Job([plant, supervisor]).automaton("Supreduce")


def localize(
    plant: Automaton, supervisor: Automaton, agents: Iterable[Automaton]
) -> list[Automaton]:
    """One local controller for each of the plant's `agents`, together like the supervisor."""
    job = Job([plant, supervisor, *agents]).warn_of_unstated()
    return [job.wrap(model) for model in job.run("Localize")[0]]


def isomorph(first: Automaton, second: Automaton) -> Verdict:
    """Whether they are the same but for the numbers and names of their states."""
    return Job([first, second]).verdict("Isomorph", "isomorphic", "not isomorphic")


def nonconflict(first: Automaton, second: Automaton) -> Verdict:
    """Whether their meet is nonblocking."""
    return Job([first, second]).verdict("Nonconflict", "nonconflicting", "conflicting")


def nonblocking(*operands: Automaton | Iterable[Automaton], engine: str = "auto") -> Verdict:
    """Whether the sync of the operands is nonblocking. It may be far too large to list."""
    job = Job(_spread(operands))
    _, found = _native.nonblocking(job.models, engine, job.names, current())
    return verdict_of(found, job.table, "nonblocking", "blocking")


def diff(first: Automaton, second: Automaton, plant: Automaton | None = None) -> Verdict:
    """Whether they have the same languages, or the same control action on `plant`.

    The summary is `identical`, `isomorphic`, `equivalent`, `control-equivalent` or `different`.
    """
    job = Job([first, second] if plant is None else [first, second, plant])
    under = None if plant is None else job.models[2]
    word, found = _native.compare(job.models[0], job.models[1], under, job.names, current())
    return verdict_of(found, job.table, word, word)


def vocalize(
    automaton: Automaton, outputs: Iterable[tuple[Hashable | None, str | int, int]]
) -> Automaton:
    """Gives outputs to transitions, each as (source, event, output). A source `None` means any."""
    rows = list(outputs)
    job = Job([automaton])
    triples = [
        (
            None if source is None else automaton._parts.number(source),
            job.register.label(event),
            number(output, "an output", LAST_OUTPUT),
        )
        for source, event, output in rows
    ]
    return job.automaton("Vocalize", Arguments(outputs=triples))


def outconsis(automaton: Automaton) -> Automaton:
    """An output-control-consistent copy: output V becomes 10V, plus 1 if controllable."""
    return Job([automaton]).warn_of_unstated().automaton("Outconsis")


def hiconsis(automaton: Automaton, multiple: bool = False) -> Automaton:
    """A strictly output-control-consistent copy. With `multiple`, new outputs all differ."""
    return Job([automaton]).warn_of_unstated().automaton("Hiconsis", Arguments(option=multiple))


def higen(automaton: Automaton) -> Automaton:
    """The high-level model, whose events are the outputs. It is exponential at worst."""
    [model], _ = Job([automaton]).run("Higen")
    return Automaton._of(Parts(model, {}))


def force(
    automaton: Automaton, forcible: Events, preemptible: Events, timeout: str | int
) -> Automaton:
    """A copy in which disabling the new event `timeout` forces the `forcible` events."""
    first, later = listed(forcible), listed(preemptible)
    if isinstance(timeout, str) and not isinstance(timeout, Event):
        timeout = Event(timeout, True)
    job = Job([automaton], [*first, *later, timeout])
    return job.automaton(
        "Force", Arguments(job.labels(first), job.labels(later), job.register.label(timeout))
    )
