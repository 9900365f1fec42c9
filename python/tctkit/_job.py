"""One call of a procedure on automata, with their names."""

from collections.abc import Iterable, Sequence

from . import _native
from ._call import Arguments
from ._events import Event, given, label_in, listed
from ._limits import current
from ._parts import Parts, States, product_states
from .automaton import Automaton
from .errors import ModelError, warn
from .results import Verdict, verdict_of

Events = Iterable[str | int]
NO_ARGUMENTS = Arguments()


class Job:
    """Operands under one set of labels. `events` are those of the other arguments."""

    def __init__(
        self,
        procedure: str | None,
        operands: Sequence[Automaton],
        events: Events = (),
        plants: int | None = None,
    ) -> None:
        for operand in operands:
            if not isinstance(operand, Automaton):
                raise TypeError(f"an operand must be an Automaton, not {type(operand).__name__}")
        parts = [operand._parts for operand in operands]
        # A plain name is one that an operand has.
        new = [given(one) for one in events if isinstance(one, Event) or not isinstance(one, str)]
        self.procedure = procedure or ""
        self.models, self.names, remarks = _native.align(
            procedure, [one.model for one in parts], new, plants
        )
        self.operands = [
            Parts(model, one.states) for model, one in zip(self.models, parts, strict=True)
        ]
        warn(remarks)

    def labels(self, events: Events) -> list[int]:
        return [label_in(self.names, event) for event in events]

    def run(self, arguments: Arguments = NO_ARGUMENTS) -> tuple[list[_native.Des], _native.Found]:
        results, found = _native.call(self.procedure, self.models, arguments, self.names, current())
        if found.verdict is None and found.explanation:
            # It says why the result is empty.
            warn([found.explanation])
        return results, found

    def automaton(
        self, arguments: Arguments = NO_ARGUMENTS, states: States | None = None
    ) -> Automaton:
        """The result, whose states are numbered unless they have these names."""
        return Automaton._of(Parts(self.run(arguments)[0][0], states))

    def product(self, arguments: Arguments = NO_ARGUMENTS) -> Automaton:
        """A result whose states are called by those of the operands."""
        [model], _ = self.run(arguments)
        return Automaton._of(Parts(model, product_states(model, self.operands)))

    def verdict(self, yes: str, no: str, arguments: Arguments = NO_ARGUMENTS) -> Verdict:
        return verdict_of(self.run(arguments)[1], self.names, yes, no)


def sighted(
    procedure: str, operands: Sequence[Automaton], null: Events | None, image: Events | None
) -> tuple[Job, Arguments]:
    """The job and the arguments for a procedure with an observer."""
    if null is not None and image is not None:
        raise ModelError("give the null events or the image events, not both")
    seen = image if null is None else null
    events = [] if seen is None else listed(seen)
    job = Job(procedure, operands, events)
    if seen is None:
        return job, NO_ARGUMENTS
    labels = job.labels(events)
    return job, Arguments(others=labels) if null is None else Arguments(labels)
