"""Behavior composition: natively, or by way of TCT."""

from collections.abc import Mapping
from typing import Any, NamedTuple, overload

from . import _display, _native
from ._files import Path
from ._limits import Limits, current
from ._parts import Parts
from ._report import Report, Reported, parse, with_report
from .automaton import Automaton
from .errors import LimitError, ModelError
from .generator import Generator
from .model import Model
from .problem import Problem, problem_of

ProblemSource = Problem | Mapping[str, Any] | Path


def picture_of(solved: _native.Composition) -> str | None:
    """That of the generator, if it is small. A large one is not listed to find that out."""
    try:
        generator = solved.generator(False, Limits(max_states=_display.MOST_STATES, seconds=1))
    except (LimitError, ModelError):
        return None
    return Generator._of(generator)._repr_svg_()


class Composition:
    """The result of `compose`. It is true when the problem is realizable."""

    def __init__(self, solved: _native.Composition) -> None:
        """`compose` makes these."""
        self._solved, self._verdict = solved, parse(solved.verdict)

    def __bool__(self) -> bool:
        return self.explanation is None

    @property
    def explanation(self) -> str | None:
        """Requests and outcomes that defeat every controller, if it is unrealizable."""
        return self._verdict.get("explanation")

    @property
    def engine(self) -> str:
        """`explicit`, `symbolic` or `search`: the engine that solved it."""
        return str(self._verdict["engine"])

    @property
    def kept(self) -> list[str]:
        """The preferences that were kept."""
        return list(self._verdict.get("kept", ()))

    @property
    def dropped(self) -> dict[str, str]:
        """The preferences that were dropped, with the reasons."""
        names, reasons = self._verdict.get("dropped", ()), self._verdict.get("reasons", ())
        return dict(zip(names, reasons, strict=True))

    @property
    def cost(self) -> float | None:
        """With `best`, the expected discounted cost of the best controller."""
        return self._verdict.get("cost")

    @property
    def served(self) -> float | None:
        """With `best`, the expected discounted number of requests that it serves."""
        return self._verdict.get("served")

    @property
    def report(self) -> Report:
        """What the command `compose` prints under `--json`. A small generator is listed for it."""
        return parse(self._solved.report(current()))

    def _listed(self, only_one: bool) -> Generator:
        if not self and not (only_one and self.cost is not None):
            raise ModelError(f"the problem is unrealizable:\n{self.explanation}")
        return Generator._of(self._solved.generator(only_one, current()))

    def generator(self) -> Generator:
        """Lists the controller generator, which may be huge."""
        return self._listed(only_one=False)

    def one_controller(self) -> Generator:
        """One behavior for each request: the best with `best`, and else a small controller."""
        return self._listed(only_one=True)

    def __repr__(self) -> str:
        return "realizable" if self else f"unrealizable:\n{self.explanation}"

    def _repr_svg_(self) -> str | None:
        return picture_of(self._solved) if self else None


class _Fragment(NamedTuple):
    problem: Problem
    lost: list[str] | None


class Fragment(_Fragment, Reported):
    """The largest part of a target that can be realized. It unpacks as `problem, lost`.

    `problem` has the fragment as its target. `lost` is a shortest sequence of requests that shows
    what it lacks, or `None` if it lacks nothing.
    """

    lost_under: tuple[str, ...] = ()
    """The environment's state at each request of `lost`."""
    depth: int | None = None
    """If it is not `supremal`: up to this length it has every sequence of the one that is."""

    @property
    def supremal(self) -> bool:
        """Whether it is proven the largest."""
        return self.depth is None


def _fragment(problem: _native.Problem, report: Report) -> Fragment:
    fragment = Fragment(Problem._of(problem), report.get("lost", {}).get("requests"))
    fragment.lost_under, fragment.depth = tuple(report.get("lost_under", ())), report.get("depth")
    return with_report(fragment, report)


class _Network(NamedTuple):
    plants: dict[str, Automaton]
    specs: dict[str, Automaton]
    problem: Problem


class Network(_Network, Reported):
    """A problem as small automata, by name: the supervisor is `supcon(plants, specs)`."""


class _Export(NamedTuple):
    plant: Automaton
    spec: Automaton
    problem: Problem
    approximate: bool


class Export(_Export, Reported):
    """A problem as one of supervisory control: the supervisor is `supcon(plant, spec)`."""


class _ModelExport(NamedTuple):
    plant: Automaton
    spec: Automaton
    violation: str | None


class ModelExport(_ModelExport, Reported):
    """A model as the two automata of TCT's Supcon: its supervisor is `supcon(plant, spec)`.

    `violation` is the uncontrollable event that the plant has where a requirement is broken.
    """


def compose(
    problem: ProblemSource, *, engine: str = "auto", best: bool = False, discount: float = 0.9
) -> Composition:
    """Solves a problem. `engine` is `auto`, `explicit`, `symbolic` or `search`.

    With `best` it also finds the cheapest composition, or else the controller that serves the
    most. Each step counts for `discount` times the one before.
    """
    return Composition(problem_of(problem).compose(engine, discount if best else None, current()))


def approximate(problem: ProblemSource) -> Fragment | None:
    """The largest realizable fragment, or `None` if not even doing nothing is allowed."""
    text, found = problem_of(problem).approximate(current())
    return None if found is None else _fragment(found, parse(text))


def _automata(named: list[tuple[str, _native.Des]]) -> dict[str, Automaton]:
    return {name: Automaton._of(Parts(one)) for name, one in named}


@overload
def export(problem: Model, folder: Path | None = None, *, format: str = "des") -> ModelExport: ...
@overload
def export(
    problem: ProblemSource,
    folder: Path | None = None,
    *,
    format: str = "des",
    approximate: bool = False,
) -> Export: ...
def export(
    problem: ProblemSource | Model,
    folder: Path | None = None,
    *,
    format: str = "des",
    approximate: bool = False,
) -> Export | ModelExport:
    """The plant and the specification of a problem or of a `Model`, for TCT.

    They are also written into `folder`, in the dialect `format`: `des`, `des32` or `pitct`. With
    `approximate` a problem's plant is the maximal one, whose supervisor is the target fragment.
    """
    if isinstance(problem, Model):
        if approximate:
            raise ModelError("`approximate` is for a composition problem, and this is a model")
        text, (plants, specs), violation = problem._model.export(folder, format, current())
        plant, spec = _automata(plants + specs).values()
        return with_report(ModelExport(plant, spec, violation), parse(text))
    native = problem_of(problem)
    text, (plants, specs), _ = native.export(_kind(approximate), folder, format, current())
    plant, spec = _automata(plants + specs).values()
    return with_report(Export(plant, spec, Problem._of(native), approximate), parse(text))


def _kind(approximate: bool) -> str:
    return "maximal" if approximate else "composition"


def export_components(
    problem: ProblemSource, folder: Path | None = None, *, format: str = "des"
) -> Network:
    """The plant as small automata, also written into `folder` for TCT, Supremica and CIF."""
    native = problem_of(problem)
    text, (plants, specs), _ = native.export("components", folder, format, current())
    network = Network(_automata(plants), _automata(specs), Problem._of(native))
    return with_report(network, parse(text))


def import_(
    exported: Export | Network | Path, supervisor: Automaton | Path
) -> Generator | Fragment | None:
    """Checks a supervisor of an export or of its folder, and gives its generator or its fragment.

    A file may have the plants too, as those of CIF and Supremica do.
    It is `None` when the supervisor is empty, so that the problem is unrealizable.
    """
    origin: Path | tuple[_native.Problem, str]
    if isinstance(exported, Export):
        origin = (exported.problem._problem, _kind(exported.approximate))
    elif isinstance(exported, Network):
        origin = (exported.problem._problem, "components")
    else:
        origin = exported
    given = supervisor._parts.model if isinstance(supervisor, Automaton) else supervisor
    text, generator, fragment = _native.import_(origin, given, current())
    if fragment is not None:
        return _fragment(fragment, parse(text))
    return None if generator is None else with_report(Generator._of(generator), parse(text))
