"""The exceptions and the warning of the package."""

import os
import sys
import warnings
from collections.abc import Iterable


class Error(RuntimeError):
    """Any failure of tctkit."""


class ModelError(Error, ValueError):
    """An automaton, a problem or an argument does not suit what is asked of it."""


class FileError(Error, OSError):
    """A file cannot be read or written. The message names it, the place and the cause."""


class MissingFileError(FileError, FileNotFoundError):
    """A file does not exist."""


class LimitError(Error):
    """A limit on states, nodes, memory or time was reached; see `tctkit.limits`."""


class InternalError(Error):
    """A fault in tctkit."""


class TctWarning(UserWarning):
    """Something that is allowed and seldom meant."""


def warn(texts: Iterable[str]) -> None:
    """Warns of each text, at the line of the user's program that called the package."""
    package = os.path.dirname(__file__) + os.sep
    for text in texts:
        frame, level = sys._getframe(), 1
        while frame.f_back and frame.f_code.co_filename.startswith(package):
            frame, level = frame.f_back, level + 1
        warnings.warn(text, TctWarning, stacklevel=level)
