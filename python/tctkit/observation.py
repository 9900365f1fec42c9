"""Control under partial observation.

`null` are the events that are not seen, or `image` those that are. With neither, the operands
must declare unobservable events. Strings that are the same without the null events are lookalikes.
An empty result comes with a warning that says which requirement emptied it. All but `observ`,
`supqc` and `natobs` build sets of states, and are exponential at worst.
"""

from ._job import Events, sighted
from ._parts import Parts
from .automaton import Automaton
from .results import String, Verdict


def project(
    automaton: Automaton, null: Events | None = None, *, image: Events | None = None
) -> Automaton:
    """The minimal automaton for what is seen of its strings."""
    job, arguments = sighted("Project", [automaton], null, image)
    return job.automaton(arguments)


def supnorm(
    plant: Automaton, spec: Automaton, null: Events | None = None, *, image: Events | None = None
) -> Automaton:
    """The legal marked strings whose marked lookalikes in the plant are all legal."""
    job, arguments = sighted("Supnorm", [plant, spec], null, image)
    return job.automaton(arguments)


def supscop(
    plant: Automaton, spec: Automaton, null: Events | None = None, *, image: Events | None = None
) -> Automaton:
    """The supremal controllable and normal sublanguage."""
    job, arguments = sighted("Supscop", [plant, spec], null, image)
    return job.automaton(arguments)


def suprobs(
    plant: Automaton, spec: Automaton, null: Events | None = None, *, image: Events | None = None
) -> Automaton:
    """The supremal relatively observable sublanguage."""
    job, arguments = sighted("Suprobs", [plant, spec], null, image)
    return job.automaton(arguments)


def supconrobs(
    plant: Automaton, spec: Automaton, null: Events | None = None, *, image: Events | None = None
) -> Automaton:
    """A controllable and relatively observable sublanguage, which contains that of `supscop`."""
    job, arguments = sighted("Supconrobs", [plant, spec], null, image)
    return job.automaton(arguments)


def observ(
    plant: Automaton,
    spec: Automaton,
    null: Events | None = None,
    *,
    image: Events | None = None,
    strong: bool = False,
) -> Verdict:
    """Whether `spec` is observable. If not, it lacks the `event` after the `witness` only."""
    job, arguments = sighted("Sobs" if strong else "Obs", [plant, spec], null, image)
    return job.verdict("observable", "not observable", arguments)


def uncertmod(
    automaton: Automaton, null: Events | None = None, *, image: Events | None = None
) -> Automaton:
    """The sets of states that an observer cannot tell apart, with the null events looped."""
    job, arguments = sighted("Uncertmod", [automaton], null, image)
    return job.automaton(arguments)


def supqc(
    automaton: Automaton,
    null: Events | None = None,
    *,
    image: Events | None = None,
    strong: bool = False,
) -> Automaton:
    """The quotient by the supremal quasi-congruence. Its silent event is the number 10000."""
    job, arguments = sighted("Supsqc" if strong else "Supqc", [automaton], null, image)
    return job.automaton(arguments)


def natobs(automaton: Automaton, image: Events | None = None) -> tuple[Automaton, String]:
    """Grows `image` into a natural observer. Gives the projection, and those events."""
    job, arguments = sighted("Natobs", [automaton], None, image)
    (result, events), _ = job.run(arguments)
    return Automaton._of(Parts(result)), tuple(Parts(events).events.values())
