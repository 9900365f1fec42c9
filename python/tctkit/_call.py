"""The arguments of a native call."""

from collections.abc import Sequence
from typing import NamedTuple


class Arguments(NamedTuple):
    """Labels and numbers. `call.rs` says which procedure takes what."""

    events: Sequence[int] | None = None
    others: Sequence[int] | None = None
    timeout: int = 0
    event_pairs: Sequence[tuple[int, int]] = ()
    state_pairs: Sequence[tuple[int, int]] = ()
    outputs: Sequence[tuple[int | None, int, int]] = ()
    option: bool = False
