"""The interface of PiTCT 1.0.8, so that `import tctkit.pitct as pitct` is a program's only change.

Automata are the names of files in one working folder, in PiTCT's dialect. `docs/python.md` lists
where this departs from PiTCT.
"""

from . import name_converter
from .building import create, plantification, subautomaton
from .display import AutomatonDisplay, display_automaton
from .folder import init
from .info import DatInfo, DesInfo, ExtDesInfo, des_info, ext_des_info
from .missing import (
    lb_suprobs,
    supconbnd,
    supervisory_controller_synthesis,
    supervisory_synthesize,
    tb_suprobs,
)
from .procedures import (
    allevents,
    complement,
    conact,
    condat,
    convert,
    force,
    is_controllable,
    isomorph,
    localize,
    meet,
    minstate,
    mutex,
    natobs,
    nonconflict,
    observable,
    printdat,
    printdes,
    project,
    recode,
    relabel,
    selfloop,
    supcon,
    supconrobs,
    supnorm,
    supqc,
    supreduce,
    suprobs,
    supscop,
    sync,
    trim,
    uncontrollable_states,
)
from .queries import (
    blocking_states,
    coreachable_string,
    events,
    getdes_parameter,
    is_coreachable,
    is_nonblocking,
    is_reachable,
    is_trim,
    marker,
    min_distance,
    reachable_string,
    sample_automaton,
    shortest_string,
    simulate_automaton,
    statenum,
    trans,
    transnum,
)

version = __version__ = "1.0.8"
"""The version of PiTCT whose interface this is."""


def hello_pitct() -> str:
    """PiTCT's greeting."""
    return "Hello pitct."


__all__ = [
    "AutomatonDisplay",
    "DatInfo",
    "DesInfo",
    "ExtDesInfo",
    "allevents",
    "blocking_states",
    "complement",
    "conact",
    "condat",
    "convert",
    "coreachable_string",
    "create",
    "des_info",
    "display_automaton",
    "events",
    "ext_des_info",
    "force",
    "getdes_parameter",
    "hello_pitct",
    "init",
    "is_controllable",
    "is_coreachable",
    "is_nonblocking",
    "is_reachable",
    "is_trim",
    "isomorph",
    "lb_suprobs",
    "localize",
    "marker",
    "meet",
    "min_distance",
    "minstate",
    "mutex",
    "name_converter",
    "natobs",
    "nonconflict",
    "observable",
    "plantification",
    "printdat",
    "printdes",
    "project",
    "reachable_string",
    "recode",
    "relabel",
    "sample_automaton",
    "selfloop",
    "shortest_string",
    "simulate_automaton",
    "statenum",
    "subautomaton",
    "supcon",
    "supconbnd",
    "supconrobs",
    "supervisory_controller_synthesis",
    "supervisory_synthesize",
    "supnorm",
    "supqc",
    "supreduce",
    "suprobs",
    "supscop",
    "sync",
    "tb_suprobs",
    "trans",
    "transnum",
    "trim",
    "uncontrollable_states",
    "version",
]
