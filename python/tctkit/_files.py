"""Paths."""

import os

Path = str | os.PathLike[str]


def extension_of(path: Path) -> str:
    return os.path.splitext(path)[1].removeprefix(".").lower()
