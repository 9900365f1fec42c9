"""The run-time controller."""

import json

from . import _native
from ._limits import Limits, current
from ._report import Report, parse
from .composition import ProblemSource, picture_of
from .errors import LimitError, ModelError
from .generator import Configuration, Generator, configuration_of
from .problem import problem_of


class Controller:
    """Says who may take each request, and goes on when behaviors pause, jump or die.

    >>> from tctkit import Problem
    >>> controller = Controller(Problem.example("mining"))
    >>> controller.request("dig")
    ['excavator']
    >>> controller.done("excavator")

    A step that is not possible raises `ModelError`, and changes nothing.
    """

    def __init__(
        self,
        source: ProblemSource | Generator,
        *,
        engine: str = "auto",
        best: bool = False,
        discount: float = 0.9,
    ) -> None:
        """From a realizable problem, or from a generator, which knows less about failures.

        With `best`, the behaviors are ranked as by `compose`, and the problem may be unrealizable.
        """
        self._source: Generator | _native.Problem
        if isinstance(source, Generator):
            if best:
                raise ModelError("a generator has no costs to rank by; give the problem")
            self._source = source
            self._controller = _native.Controller.of_generator(source._generator)
        else:
            self._source = problem_of(source)
            self._controller = _native.Controller.of_problem(
                self._source, engine, discount if best else None, current()
            )
        self._step({"status": True})

    def _step(self, line: dict[str, str | bool | None]) -> None:
        self._status = self._controller.step(json.dumps(line), current())
        self._answer = parse(self._status["answer"])

    def _ask(self, line: dict[str, str | bool]) -> Report:
        return parse(self._controller.step(json.dumps(line), current())["answer"])

    @property
    def report(self) -> Report:
        """What the command `run` answers to the last step."""
        return self._answer

    @property
    def configuration(self) -> Configuration:
        """The present state of each system."""
        return configuration_of(self._status["behaviors"], self._status["configuration"])

    @property
    def requests(self) -> list[tuple[str, str]]:
        """The actions that the target may request now, each with the state that it leads to."""
        return list(self._status["requests"])

    @property
    def is_safe(self) -> bool:
        """Whether every future request can still be served."""
        return bool(self._answer["safe"])

    @property
    def is_complete(self) -> bool:
        """Whether `request` names all the safe behaviors, and not only those proven so."""
        return bool(self._answer.get("complete", True))

    @property
    def kept(self) -> list[str]:
        """The preferences in force. They are chosen anew when a behavior dies or returns."""
        return list(self._status["kept"])

    @property
    def dropped(self) -> dict[str, str]:
        """The other preferences, each with what defeats it."""
        return dict(self._status["dropped"])

    @property
    def waiting_for(self) -> list[str]:
        """The frozen behaviors that could take the pending request."""
        return list(self._answer.get("frozen", ()))

    @property
    def able(self) -> list[str]:
        """If nobody is offered the pending request, those who can take it although it is unsafe."""
        return list(self._answer.get("able", ()))

    @property
    def costs(self) -> dict[str, float]:
        """With `best`, the expected cost of each behavior that is offered the pending request."""
        costs = self._answer.get("costs", ())
        return dict(zip(self._answer["behaviors"], costs, strict=True)) if costs else {}

    @property
    def trace(self) -> list[str]:
        """The steps so far, as they are typed at the prompt of `run`."""
        return list(self._ask({"trace": True})["trace"])

    def why(self, behavior: str | None = None) -> str:
        """What can go wrong from here, or if `behavior` takes the pending request."""
        return str(self._ask({"why": True if behavior is None else behavior})["reason"])

    def undo(self) -> None:
        """Takes back the last step."""
        self._step({"undo": True})

    def request(self, action: str, to: str | None = None) -> list[str]:
        """The behaviors that may safely take `action` now. `to` is the target's next state."""
        self._step({"request": action, "to": to})
        return list(self._answer.get("behaviors", ()))

    def done(self, behavior: str, state: str | None = None, environment: str | None = None) -> None:
        """`behavior` took the request. Say where it led, if it may lead to several states."""
        self._step({"done": behavior, "state": state, "environment": environment})

    def freeze(self, behavior: str) -> None:
        """`behavior` pauses."""
        self._step({"freeze": behavior})

    def unfreeze(self, behavior: str) -> None:
        """`behavior` resumes."""
        self._step({"unfreeze": behavior})

    def jump(self, behavior: str, state: str) -> None:
        """`behavior`, or the one called `environment`, is found in another state."""
        self._step({"jump": behavior, "state": state})

    def die(self, behavior: str) -> None:
        """`behavior` is gone."""
        self._step({"die": behavior})

    def revive(self, behavior: str, state: str | None = None) -> None:
        """`behavior` is back."""
        self._step({"return": behavior, "state": state})

    def __repr__(self) -> str:
        return f"<Controller, {'safe' if self.is_safe else 'not safe'}: {self.configuration}>"

    def _repr_svg_(self) -> str | None:
        if isinstance(self._source, Generator):
            return self._source._repr_svg_()
        try:
            return picture_of(self._source.compose("auto", None, Limits(seconds=1)))
        except LimitError:
            return None
