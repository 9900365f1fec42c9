"""The limits on one call."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from .errors import ModelError


class Limits(NamedTuple):
    max_states: int | None = None
    max_nodes: int | None = None
    seconds: float | None = None


_NONE = Limits()
_CURRENT = ContextVar("limits", default=_NONE)


def current() -> Limits:
    return _CURRENT.get()


@contextmanager
def limits(
    *, max_states: int | None = None, max_nodes: int | None = None, seconds: float | None = None
) -> Iterator[None]:
    """Within a `with` block, a call that passes one of these raises `LimitError`.

    They hold for each call, in this thread only. The defaults are 100 million states, 32 million
    nodes of decision diagrams, no time limit, and the memory that the machine has left.
    """
    given = Limits(max_states, max_nodes, seconds)._asdict()
    given = {name: limit for name, limit in given.items() if limit is not None}
    if not all(0 < limit < 2**63 for limit in given.values()):
        raise ModelError("a limit must be above 0, and below 2**63")
    token = _CURRENT.set(current()._replace(**given))
    try:
        yield
    finally:
        _CURRENT.reset(token)
