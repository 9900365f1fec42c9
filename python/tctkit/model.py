"""A model: plants and specifications that belong together."""

from collections.abc import Mapping
from typing import Any

from . import _display, _native
from ._files import Path
from ._job import Job
from ._parts import Parts
from .automaton import PICKLE_VERSION, Automaton, check_pickle
from .errors import warn

Component = tuple[str, bool, Automaton]


class Model:
    """Plants and specifications that belong together, from `read_model` and for `supcon`.

    An event that none of its plants has is free: the plant can always do it.
    """

    _model: _native.Model
    _components: list[Component]
    _is_whole: bool

    @staticmethod
    def _of(components: list[Component], is_whole: bool) -> "Model":
        """From each component's name, whether it is a plant, and its automaton."""
        order = sorted(range(len(components)), key=lambda at: not components[at][1])
        plants = sum(is_plant for _, is_plant, _ in components)
        job = Job("Supcon", [components[at][2] for at in order], plants=plants)
        aligned = dict(zip(order, job.operands, strict=True))
        components = [
            (name, is_plant, Automaton._of(aligned[at]))
            for at, (name, is_plant, _) in enumerate(components)
        ]
        return Model._aligned(components, job.names, is_whole)

    @staticmethod
    def _aligned(components: list[Component], names: _native.Names, is_whole: bool) -> "Model":
        model = Model()
        model._components, model._is_whole = components, is_whole
        natives = [(name, is_plant, one._parts.model) for name, is_plant, one in components]
        model._model = _native.Model(natives, names, is_whole)
        return model

    @property
    def _parts(self) -> list[Parts]:
        return [automaton._parts for _, _, automaton in self._components]

    @property
    def components(self) -> Mapping[str, Automaton]:
        """Its automata by their names, each with its `role`."""
        return {name: automaton for name, _, automaton in self._components}

    def __repr__(self) -> str:
        return f"<Model: {_display.count(len(self._components), 'component')}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (PICKLE_VERSION, self._components, self._is_whole)


def _unpickle(version: int, components: list[Component], is_whole: bool) -> Model:
    """Stored pickles name this function, so it stays where it is."""
    check_pickle(version)
    return Model._of(components, is_whole)


def read_model(path: Path) -> Model:
    """The model in a Supremica `.xml` or `.wmod` file, as the command `supcon MODEL` takes it."""
    model = Model()
    model._model, warnings = _native.Model.read(path)
    warn(warnings)
    model._components = [
        (name, is_plant, Automaton._of(Parts.of_file(one)))
        for name, is_plant, one in model._model.components()
    ]
    model._is_whole = True
    return model
