"""A controller generator."""

import json
from typing import Any, NamedTuple

from . import _display, _native
from ._files import Path, extension_of
from ._report import Reported
from .errors import FileError


class Configuration(NamedTuple):
    """The state of each system."""

    target: str
    behaviors: dict[str, str]
    environment: str | None
    constraints: list[str]


class Delegation(NamedTuple):
    """One outcome of handing a request to a behavior. The ends are positions in `states`."""

    source: int
    action: str
    behavior: str
    target: int


def configuration_of(
    behaviors: list[str], states: tuple[str, list[str], str | None, list[str]]
) -> Configuration:
    target, own, environment, constraints = states
    return Configuration(target, dict(zip(behaviors, own, strict=True)), environment, constraints)


class Generator(Reported):
    """Every safe delegation of every request in every configuration, or those of one controller."""

    def __init__(self, content: dict[str, Any]) -> None:
        """From the content of a controller file."""
        self._generator = _native.Generator(json.dumps(content, ensure_ascii=False))

    @staticmethod
    def _of(generator: _native.Generator) -> "Generator":
        wrapped = object.__new__(Generator)
        wrapped._generator = generator
        return wrapped

    @staticmethod
    def read(path: Path) -> "Generator":
        """The generator in a controller file."""
        return Generator._of(_native.Generator.read(path))

    @property
    def state_count(self) -> int:
        """The number of configurations."""
        return self._generator.size()[0]

    @property
    def transition_count(self) -> int:
        """The number of outcomes of delegations."""
        return self._generator.size()[1]

    @property
    def is_complete(self) -> bool:
        """Whether it has every safe delegation, and not only those of one controller."""
        return self._generator.is_complete()

    @property
    def can_fail(self) -> bool:
        """Whether it is the best controller of an unrealizable problem, so that a run can fail."""
        return self._generator.can_fail()

    @property
    def states(self) -> list[Configuration]:
        """The configurations. The first is initial."""
        behaviors = self._generator.behaviors()
        return [configuration_of(behaviors, states) for states in self._generator.states()]

    @property
    def transitions(self) -> list[Delegation]:
        """The delegations."""
        return [Delegation(*step) for step in self._generator.transitions()]

    def svg(self) -> str:
        """Its picture. A state shows the target above the behaviors."""
        return self._generator.svg()

    def write(self, path: Path) -> None:
        """Writes a `.json` controller file, or `.svg`."""
        forms = {"json": self._generator.to_json, "svg": self.svg}
        if (form := forms.get(extension_of(path))) is None:
            raise FileError(f"{path}: a controller generator is written as .json or .svg")
        _native.write_bytes(path, form().encode())

    def __repr__(self) -> str:
        return f"<Generator: {_display.size(*self._generator.size())}>"

    def _repr_svg_(self) -> str | None:
        return self.svg() if _display.is_drawn(*self._generator.size()) else None

    def __reduce__(self) -> tuple[Any, ...]:
        return Generator, (json.loads(self._generator.to_json()),)
