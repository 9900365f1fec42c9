"""A behavior composition problem."""

import json
from collections.abc import Mapping
from typing import Any

from . import _display, _native
from ._examples import _example
from ._files import Path, extension_of
from .errors import FileError, warn


class Problem:
    """A target, the available behaviors, and perhaps an environment, constraints and preferences.

    It is built from a dict with the keys of a problem file, is immutable, and can be pickled.
    """

    def __init__(self, content: Mapping[str, Any]) -> None:
        self._problem = _native.Problem(json.dumps(content, ensure_ascii=False, indent=1))
        warn(self._problem.warnings())

    @staticmethod
    def _of(problem: _native.Problem) -> "Problem":
        wrapped = object.__new__(Problem)
        wrapped._problem = problem
        return wrapped

    @staticmethod
    def read(path: Path) -> "Problem":
        """The problem in a TOML or JSON file."""
        return Problem._of(_native.Problem.read(path))

    @staticmethod
    def example(name: str) -> "Problem":
        """A built-in problem from the literature, such as `mining`."""
        return Problem._of(_native.Problem(_example(name, of_models=False)))

    @property
    def behaviors(self) -> list[str]:
        """The names of the available behaviors."""
        return self._problem.behaviors()

    def to_dict(self) -> dict[str, Any]:
        """A dict from which it, or a changed copy, can be built."""
        content: dict[str, Any] = json.loads(self._problem.to_json())
        return content

    def svg(self) -> str:
        """The picture of its systems."""
        return self._problem.svg()

    def write(self, path: Path) -> None:
        """Writes `.toml`, `.json` or `.svg`."""
        forms = {"toml": self._problem.to_toml, "json": self._problem.to_json, "svg": self.svg}
        if (form := forms.get(extension_of(path))) is None:
            raise FileError(f"{path}: a problem is written as .toml, .json or .svg")
        _native.write_bytes(path, form().encode())

    def __repr__(self) -> str:
        behaviors = _display.count(len(self.behaviors), "behavior")
        return f"<Problem: {behaviors}; in all {_display.size(*self._problem.size())}>"

    def _repr_svg_(self) -> str | None:
        return self.svg() if _display.is_drawn(*self._problem.size()) else None

    def __reduce__(self) -> tuple[Any, ...]:
        return Problem, (self.to_dict(),)


def problem_of(source: "Problem | Mapping[str, Any] | Path") -> _native.Problem:
    """Wherever a problem is wanted, its dict or its file will do."""
    if isinstance(source, Problem):
        return source._problem
    return (Problem(source) if isinstance(source, Mapping) else Problem.read(source))._problem
