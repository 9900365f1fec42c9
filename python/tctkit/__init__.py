"""Supervisory control and behavior composition, with the files and the answers of Wonham's TCT.

>>> machine = Automaton(
...     [("idle", "start", "busy"), ("busy", "finish", "idle")], "idle", ["idle"],
...     controllable=["start"])
>>> once = Automaton([(0, "start", 1)], 0, [0, 1])
>>> supcon([machine], [once]).states
(('idle', 0), ('busy', 1), ('idle', 1))

`tctkit.pitct` has the interface of PiTCT.
"""

from ._events import Event
from ._limits import limits
from ._native import VERSION
from .automaton import Automaton
from .composition import (
    Composition,
    Export,
    Fragment,
    ModelExport,
    Network,
    approximate,
    compose,
    export,
    export_components,
    import_,
)
from .controller import Controller
from .documents import check, convert
from .errors import (
    Error,
    FileError,
    InternalError,
    LimitError,
    MissingFileError,
    ModelError,
    TctWarning,
)
from .generator import Configuration, Delegation, Generator
from .model import Model, read_model
from .observation import (
    natobs,
    observ,
    project,
    supconrobs,
    supnorm,
    supqc,
    suprobs,
    supscop,
    uncertmod,
)
from .problem import Problem
from .procedures import (
    allevents,
    bfs,
    complement,
    condat,
    diff,
    force,
    hiconsis,
    higen,
    isomorph,
    localize,
    meet,
    minstate,
    mutex,
    nonblocking,
    nonconflict,
    outconsis,
    relabel,
    selfloop,
    supreduce,
    sync,
    trim,
    vocalize,
)
from .questions import Answer, Inspection, ask
from .reading import read, read_all, read_control_data
from .results import ControlData, Verdict
from .simulation import Check, Deployment, Simulator, Why, deploy, simulate, why
from .synthesis import Guards, Modular, Supervisor, modular, supcon

__version__ = VERSION


__all__ = [
    "Answer",
    "Automaton",
    "Check",
    "Composition",
    "Configuration",
    "ControlData",
    "Controller",
    "Delegation",
    "Deployment",
    "Error",
    "Event",
    "Export",
    "FileError",
    "Fragment",
    "Network",
    "Generator",
    "Guards",
    "Inspection",
    "InternalError",
    "LimitError",
    "MissingFileError",
    "Model",
    "ModelError",
    "ModelExport",
    "Modular",
    "Problem",
    "Simulator",
    "Supervisor",
    "TctWarning",
    "Verdict",
    "Why",
    "allevents",
    "approximate",
    "ask",
    "bfs",
    "check",
    "complement",
    "compose",
    "condat",
    "convert",
    "deploy",
    "diff",
    "export",
    "export_components",
    "force",
    "hiconsis",
    "higen",
    "import_",
    "isomorph",
    "limits",
    "localize",
    "meet",
    "minstate",
    "modular",
    "mutex",
    "natobs",
    "nonblocking",
    "nonconflict",
    "observ",
    "outconsis",
    "project",
    "read",
    "read_all",
    "read_control_data",
    "read_model",
    "relabel",
    "selfloop",
    "simulate",
    "supcon",
    "supconrobs",
    "supnorm",
    "supqc",
    "supreduce",
    "suprobs",
    "supscop",
    "sync",
    "trim",
    "uncertmod",
    "vocalize",
    "why",
]
