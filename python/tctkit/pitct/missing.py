"""PiTCT's functions for which tctkit has no procedure."""

from collections.abc import Callable
from typing import NoReturn


def _lacking(name: str, instead: str) -> Callable[..., NoReturn]:
    def refuse(*arguments: object, **keywords: object) -> NoReturn:
        raise NotImplementedError(f"tctkit lacks PiTCT's {name}; the nearest is {instead}")

    refuse.__name__ = name
    refuse.__doc__ = "tctkit lacks this procedure, and says so."
    return refuse


lb_suprobs = _lacking("lb_suprobs", "suprobs")
tb_suprobs = _lacking("tb_suprobs", "suprobs")
supconbnd = _lacking("supconbnd", "supcon")
supervisory_controller_synthesis = _lacking("supervisory_controller_synthesis", "supcon")
supervisory_synthesize = _lacking("supervisory_synthesize", "supcon")
