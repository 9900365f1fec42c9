"""A model: plants and specifications that belong together."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from . import _display, _native
from ._examples import _example
from ._files import Path
from ._job import Job
from ._parts import Parts, States, product_states
from .automaton import PICKLE_VERSION, Automaton, check_pickle
from .errors import ModelError, warn

Component = tuple[str, bool, Automaton]
_Source = tuple[str, str, str, str, bytes]


def _value(kind: str, text: str) -> bool | int | str:
    return text == "true" if kind == "bool" else int(text) if kind == "int" else text


class Model:
    """Plants and specifications that belong together, from `read_model` or `Model.parse`.

    An event that none of its plants has is free: the plant can always do it.
    """

    _model: _native.Model
    _components: list[Component]
    _is_whole: bool
    _sources: Sequence[_Source] = ()

    @staticmethod
    def parse(text: str) -> "Model":
        """The model in a text of CIF, which can import nothing."""
        sources = [("", "", "model.cif", "model.cif", text.encode())]
        return Model._read(_native.Model.of_sources(sources, False), sources)

    @staticmethod
    def example(name: str) -> "Model":
        """A built-in model, such as `small-factory`."""
        return Model.parse(_example(name, of_models=True))

    @staticmethod
    def _read(native: _native.Model, sources: list[_Source]) -> "Model":
        model = Model()
        model._model, model._is_whole = native, True
        model._components = [
            (name, is_plant, Automaton._of(Parts.of_file(one)))
            for name, is_plant, one in native.components()
        ]
        model._sources = () if native.is_plain() else sources
        return model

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

    def _domains(self) -> list[Sequence[Hashable]]:
        """The states of each component, and then the values of each variable."""
        return [*(one.state_names() for one in self._parts), *self.variables.values()]

    def _numbers(self, state: Sequence[Hashable]) -> list[int]:
        """The position of each part of `state` in its domain."""
        parts, variables = self._parts, self.variables
        if len(state) != len(parts) + len(variables):
            kinds = "components and variables" if variables else "components"
            raise ModelError(f"there are {len(parts) + len(variables)} {kinds}, not {len(state)}")
        numbers = [one.number(own) for one, own in zip(parts, state, strict=False)]
        for (name, values), value in zip(variables.items(), state[len(parts) :], strict=True):
            if value not in values:
                raise ModelError(f"{name} has no value {value!r}")
            numbers.append(values.index(value))
        return numbers

    def _listed(self, listed: _native.Des, slots: list[int]) -> Parts:
        """A supervisor of it, whose states are called by those of the components and variables."""
        if not slots:
            return Parts(listed, product_states(listed, self._parts))

        def find() -> list[Hashable]:
            domains = self._domains()
            columns = [
                [one[at] for at in slots[n :: len(domains)]] for n, one in enumerate(domains)
            ]
            return list(zip(*columns, strict=True))

        return Parts(listed, States(find))

    @property
    def variables(self) -> Mapping[str, Sequence[Hashable]]:
        """The values of each of its variables."""
        return {
            name: tuple(_value(kind, text) for text in texts)
            for name, kind, texts in self._model.variables()
        }

    def write(self, path: Path) -> None:
        """Writes it as `.cif`, or as a picture of its components."""
        self._model.write(path, None)

    @property
    def components(self) -> Mapping[str, Automaton]:
        """Its automata by their names, each with its `role`.

        An `Automaton` has no guards, updates or invariants. If the model has any, this warns.
        """
        if not self._model.is_plain():
            lost = "guards, updates, invariants and conditions"
            warn([f"these automata lack the model's {lost}, so they can do more than it does"])
        return {name: automaton for name, _, automaton in self._components}

    def svg(self) -> str:
        """A picture of its components, with their guards and updates, whatever its size."""
        return self._model.svg()

    def _repr_svg_(self) -> str | None:
        return self.svg() if _display.is_drawn(*self._model.drawn_size()) else None

    def __str__(self) -> str:
        """Its text in CIF, if it is small and has one."""
        if not _display.is_drawn(*self._model.drawn_size()):
            return repr(self)
        try:
            return self._model.text()
        except ModelError:
            return repr(self)

    def __repr__(self) -> str:
        return f"<Model: {_display.count(len(self._components), 'component')}>"

    def __reduce__(self) -> tuple[Any, ...]:
        if self._sources:
            return _unpickle_sources, (PICKLE_VERSION, self._sources)
        return _unpickle, (PICKLE_VERSION, self._components, self._is_whole)


def _unpickle(version: int, components: list[Component], is_whole: bool) -> Model:
    """Stored pickles name this function, so it stays where it is."""
    check_pickle(version)
    return Model._of(components, is_whole)


def _unpickle_sources(version: int, sources: list[_Source]) -> Model:
    """Stored pickles name this function, so it stays where it is."""
    check_pickle(version)
    return Model._read(_native.Model.of_sources(sources, True), sources)


def read_model(path: Path) -> Model:
    """The model in a `.cif`, `.wmod` or `.xml` file, as the command `supcon MODEL` takes it."""
    return Model._read(*_native.Model.read(path))
