"""Behavior composition: natively, or by way of TCT."""

import os
from collections.abc import Mapping
from typing import Any, NamedTuple, overload

from . import _display, _native
from ._files import Path
from ._job import Job
from ._limits import Limits, current
from ._parts import Parts
from .automaton import Automaton
from .errors import LimitError, ModelError, warn
from .generator import Generator
from .model import Model
from .problem import Problem, parse_file, problem_of

ProblemSource = Problem | Mapping[str, Any] | Path
MANIFEST = "composition.json"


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
        self._solved = solved

    def __bool__(self) -> bool:
        return self._solved.explanation is None

    @property
    def explanation(self) -> str | None:
        """Requests and outcomes that defeat every controller, if it is unrealizable."""
        return self._solved.explanation

    @property
    def engine(self) -> str:
        """`explicit`, `symbolic` or `search`: the engine that solved it."""
        return self._solved.engine

    @property
    def kept(self) -> list[str]:
        """The preferences that were kept."""
        return self._solved.kept

    @property
    def dropped(self) -> dict[str, str]:
        """The preferences that were dropped, with the reasons."""
        return dict(self._solved.dropped)

    def _listed(self, only_one: bool) -> Generator:
        if not self:
            raise ModelError(f"the problem is unrealizable:\n{self.explanation}")
        return Generator._of(self._solved.generator(only_one, current()))

    def generator(self) -> Generator:
        """Lists the controller generator, which may be huge."""
        return self._listed(only_one=False)

    def one_controller(self) -> Generator:
        """One small controller, with one behavior for each request."""
        return self._listed(only_one=True)

    def __repr__(self) -> str:
        return "realizable" if self else f"unrealizable:\n{self.explanation}"

    def _repr_svg_(self) -> str | None:
        return picture_of(self._solved) if self else None


class _Fragment(NamedTuple):
    problem: Problem
    lost: list[str] | None


class Fragment(_Fragment):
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


def _fragment(
    problem: _native.Problem, lost: list[str] | None, under: list[str], depth: int | None
) -> Fragment:
    fragment = Fragment(Problem._of(problem), lost)
    fragment.lost_under, fragment.depth = tuple(under), depth
    return fragment


class Network(NamedTuple):
    """A problem as small automata, by name: the supervisor is `supcon(plants, specs)`."""

    plants: dict[str, Automaton]
    specs: dict[str, Automaton]
    problem: Problem


class Export(NamedTuple):
    """A problem as one of supervisory control: the supervisor is `supcon(plant, spec)`."""

    plant: Automaton
    spec: Automaton
    problem: Problem
    approximate: bool


class ModelExport(NamedTuple):
    """A model as the two automata of TCT's Supcon: its supervisor is `supcon(plant, spec)`.

    `violation` is the uncontrollable event that the plant has where a requirement is broken.
    """

    plant: Automaton
    spec: Automaton
    violation: str | None


def compose(problem: ProblemSource, *, engine: str = "auto") -> Composition:
    """Solves a problem. `engine` is `auto`, `explicit`, `symbolic` or `search`."""
    return Composition(problem_of(problem).compose(engine, current()))


def approximate(problem: ProblemSource) -> Fragment | None:
    """The largest realizable fragment, or `None` if not even doing nothing is allowed."""
    found = problem_of(problem).approximate(current())
    return None if found is None else _fragment(*found)


def _export(problem: _native.Problem, kind: str, folder: Path | None, format: str) -> Export:
    plant, spec, warnings = problem.export(kind, folder, format, current())
    warn(warnings)
    automata = [Automaton._of(Parts(model)) for model in (plant, spec)]
    return Export(automata[0], automata[1], Problem._of(problem), kind == "maximal")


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
    if not isinstance(problem, Model):
        return _export(problem_of(problem), _kind(approximate), folder, format)
    if approximate:
        raise ModelError("`approximate` is for a composition problem, and this is a model")
    plant, spec, violation, warnings = problem._model.export(folder, format, current())
    warn(warnings)
    return ModelExport(Automaton._of(Parts(plant)), Automaton._of(Parts(spec)), violation)


def _kind(approximate: bool) -> str:
    return "maximal" if approximate else "composition"


def export_components(
    problem: ProblemSource, folder: Path | None = None, *, format: str = "des"
) -> Network:
    """The plant as small automata, also written into `folder` for TCT, Supremica and CIF."""
    native = problem_of(problem)
    plants, specs, warnings = native.network(folder, format, current())
    warn(warnings)
    return Network(
        {name: Automaton._of(Parts(one)) for name, one in plants},
        {name: Automaton._of(Parts(one)) for name, one in specs},
        Problem._of(native),
    )


def _read_supervisor(path: Path) -> Automaton:
    listed, warnings = _native.read_supervisor(path, current())
    warn(warnings)
    return Automaton._of(Parts(listed))


def import_(
    exported: Export | Network | Path, supervisor: Automaton | Path
) -> Generator | Fragment | None:
    """Checks a supervisor of an export or of its folder, and gives its generator or its fragment.

    A file may have the plants too, as those of CIF and Supremica do.
    It is `None` when the supervisor is empty, so that the problem is unrealizable.
    """
    if isinstance(exported, Export):
        kind = _kind(exported.approximate)
    elif isinstance(exported, Network):
        kind = "components"
        exported = _export(exported.problem._problem, kind, None, "des")
    else:
        stated, kind = parse_file(os.path.join(exported, MANIFEST), _native.Problem.from_manifest)
        exported = _export(stated, kind, None, "des")
    automaton = supervisor if isinstance(supervisor, Automaton) else _read_supervisor(supervisor)
    _, parts = Job(None, [exported.plant, automaton], plants=1).operands
    problem = exported.problem._problem
    generator, fragment, warnings = problem.accept(kind, parts.model, current())
    warn(f"the supervisor: {warning}" for warning in warnings)
    if fragment is not None:
        return _fragment(*fragment)
    return None if generator is None else Generator._of(generator)
