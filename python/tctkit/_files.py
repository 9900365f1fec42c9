"""Where a value is written, and under which labels."""

import os
from collections.abc import Mapping

from . import _native
from ._events import Basis, Entry, Table

Path = str | os.PathLike[str]

# These have names and no labels. The others go with the folder's event map.
NAMING_FORMATS = ("gen", "fsm", "xml", "dot", "svg")
FORMATS_WITH_ALPHABET = ("gen", "xml", "json", "dot", "svg")


def format_of(path: Path, given: str | None) -> str:
    extension = os.path.splitext(path)[1].removeprefix(".").lower()
    return given.lower() if given else "des" if extension == "dat" else extension


def table_from(names: Mapping[int, str], basis: Basis) -> Table:
    """A name that spells its own label is a number."""
    return {label: Entry(name, basis) for label, name in names.items() if name != str(label)}


def folder_table(path: Path, format: str) -> Table:
    """The labels that the files beside `path` have given to names."""
    if format in NAMING_FORMATS:
        return {}
    return table_from(_native.event_map(os.path.dirname(path) or "."), Basis.NUMBER)
