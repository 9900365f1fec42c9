"""Checking and converting files of any kind."""

from typing import Any

from . import _native
from ._files import Path
from ._report import parse
from .errors import warn


def check(*paths: Path) -> dict[str, Any]:
    """Finds broken files, and files that TCT would refuse or misread, as the command `check` does.

    A folder is walked. The result has the keys that the command prints under `--json`.
    """
    return parse(_native.check(paths))


def convert(source: Path, target: Path, format: str | None = None) -> dict[str, Any]:
    """Converts a file, or a folder into a folder in this `format`, as the command `convert` does.

    The result has the keys that the command prints under `--json`. A file of a folder that cannot
    be converted is listed under `failed`, with a warning.
    """
    report = parse(_native.convert(source, target, format))
    warn(report.get("failed", ()))
    return report
