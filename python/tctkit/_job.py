"""One call of a procedure on automata, with their names."""

from collections.abc import Iterable, Sequence

from . import _native
from ._call import Arguments
from ._events import Basis, listed, names_in, without_labels
from ._limits import current
from ._parts import Parts, States, product_states, together
from .automaton import Automaton
from .errors import ModelError, warn
from .results import Verdict, verdict_of

Events = Iterable[str | int]
NO_ARGUMENTS = Arguments()


class Job:
    """Operands under one set of labels. `events` are those of the other arguments."""

    def __init__(self, operands: Sequence[Automaton], events: Events = ()) -> None:
        for operand in operands:
            if not isinstance(operand, Automaton):
                raise TypeError(f"an operand must be an Automaton, not {type(operand).__name__}")
        self.operands, self.register = together([operand._parts for operand in operands], events)
        self.table = self.register.table
        self.models = [operand.model for operand in self.operands]
        self.names = names_in(self.table)

    def labels(self, events: Events) -> list[int]:
        return [self.register.label(event) for event in events]

    def warn_of_unstated(self) -> "Job":
        """For a procedure to which it matters which events are controllable."""
        if unstated := [name for name, basis in self.table.values() if basis == Basis.NOTHING]:
            advice = "give the plant `controllable=[...]`"
            warn([f"nothing says which of these events are controllable: {unstated}; {advice}"])
        return self

    def run(
        self, procedure: str, arguments: Arguments = NO_ARGUMENTS
    ) -> tuple[list[_native.Model], _native.Found]:
        try:
            results, found = _native.call(procedure, self.models, arguments, self.names, current())
        except ModelError as error:
            raise ModelError(without_labels(str(error), self.table)) from None
        self.report(found)
        return results, found

    def report(self, found: _native.Found) -> None:
        """Warns of what is seldom meant, and says why a result is empty."""
        is_empty = found.verdict is None and found.explanation
        remarks = [*found.cautions, *([found.explanation or ""] if is_empty else [])]
        warn(without_labels(remark, self.table) for remark in remarks)

    def wrap(self, model: _native.Model, states: States | None = None) -> Automaton:
        return Automaton._of(Parts(model, self.table, states))

    def automaton(self, procedure: str, arguments: Arguments = NO_ARGUMENTS) -> Automaton:
        """A result whose states stand for no single states of the operands."""
        return self.wrap(self.run(procedure, arguments)[0][0])

    def product(self, procedure: str, arguments: Arguments = NO_ARGUMENTS) -> Automaton:
        """A result whose states are called by those of the operands."""
        [model], _ = self.run(procedure, arguments)
        return self.wrap(model, product_states(model, self.operands))

    def verdict(
        self, procedure: str, yes: str, no: str, arguments: Arguments = NO_ARGUMENTS
    ) -> Verdict:
        return verdict_of(self.run(procedure, arguments)[1], self.table, yes, no)


def sighted(
    operands: Sequence[Automaton], null: Events | None, image: Events | None
) -> tuple[Job, Arguments]:
    """The job and the arguments for a procedure with an observer."""
    if null is not None and image is not None:
        raise ModelError("give the null events or the image events, not both")
    given = image if null is None else null
    events = [] if given is None else listed(given)
    job = Job(operands, events)
    if given is None:
        return job, NO_ARGUMENTS
    labels = job.labels(events)
    return job, Arguments(others=labels) if null is None else Arguments(labels)
