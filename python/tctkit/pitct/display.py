"""Pictures. SVG needs nothing installed, and the other formats need Graphviz."""

import os
import pathlib
import sys
import time
from typing import Any

from .. import _native
from ..errors import FileError
from . import folder
from .info import des_info
from .name_converter import NameConverter, event_name, native


def _quoted(text: object) -> str:
    return '"' + str(text).replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


class AutomatonDisplay:
    """The picture of `plant.DES`. With `color`, controllable events are red, others green."""

    def __init__(self, plant: str, convert: bool = True, color: bool = False) -> None:
        info = des_info(plant)
        self._name = plant
        self._model = info._model.named(native(NameConverter.event_encode_dict if convert else {}))
        self._color = color
        self._states = [str(state) for state in info._states(range(len(info)), convert)]
        self._events = {label: str(event_name(label, convert)) for label in self._model.alphabet()}
        self._layout = "dot"
        self._attributes: dict[str, Any] = {}

    def set_attr(
        self,
        layout: str = "dot",
        dpi: int | None = None,
        label: str | None = None,
        timelabel: bool = True,
        **kwargs: Any,
    ) -> None:
        """Sets the layout, the caption, and any further attributes of Graphviz's graph."""
        caption = [
            label or self._name,
            *([time.strftime("%Y-%m-%d %H:%M:%S")] if timelabel else []),
        ]
        self._layout = layout
        self._attributes = {"label": "\n".join(caption), **({"dpi": dpi} if dpi else {}), **kwargs}

    def _dot(self) -> str:
        attributes = {"rankdir": "LR", "layout": self._layout, **self._attributes}
        lines = [f"{_quoted(key)}={_quoted(value)}" for key, value in attributes.items()]
        marked = set(self._model.marked())
        for state, name in enumerate(self._states):
            shape = "doublecircle" if state in marked else "circle"
            lines.append(f"{state} [shape={shape}, label={_quoted(name)}]")
            for label, target in self._model.outgoing(state):
                color = ("green", "red")[label % 2] if self._color else "black"
                lines.append(
                    f"{state} -> {target} [color={color}, label={_quoted(self._events[label])}]"
                )
        lines += ["start [shape=point]", "start -> 0"] if self._states else []
        return "digraph {\n" + "".join(f"  {line}\n" for line in lines) + "}\n"

    def _drawn(self, format: str) -> bytes:
        # Imported here, because most programs draw nothing.
        import subprocess

        try:
            run = subprocess.run(
                ["dot", f"-T{format}"], input=self._dot().encode(), capture_output=True
            )
        except FileNotFoundError:
            if format == "svg":
                return self._model.svg(self._states).encode()
            raise FileError(
                f"a .{format} picture needs Graphviz, which is not on the PATH; 'svg' does not"
            ) from None
        if run.returncode != 0:
            raise FileError(f"Graphviz failed: {run.stderr.decode(errors='replace').strip()}")
        return run.stdout

    def save(
        self,
        filename: str,
        fileformat: str = "png",
        layout: str = "dot",
        dpi: int = 300,
        label: str | None = None,
        timelabel: bool = True,
        **kwargs: Any,
    ) -> None:
        """Writes `filename.fileformat` into the working folder."""
        self.set_attr(layout, dpi, label, timelabel, **kwargs)
        _native.write_bytes(folder.path_of(f"{filename}.{fileformat}"), self._drawn(fileformat))

    def render(
        self,
        layout: str = "dot",
        dpi: int | None = None,
        label: str | None = None,
        timelabel: bool = True,
        format: str = "png",
        **kwargs: Any,
    ) -> "AutomatonDisplay | str":
        """Returns itself in a notebook. Elsewhere it opens a file, and returns its path."""
        import tempfile
        import webbrowser

        self.set_attr(layout, dpi, label, timelabel, **kwargs)
        if "ipykernel" in sys.modules:
            return self
        picture = self._drawn(format)
        handle, path = tempfile.mkstemp(suffix=f".{format}")
        with os.fdopen(handle, "wb") as file:
            file.write(picture)
        webbrowser.open(pathlib.Path(path).as_uri())
        return path

    def _repr_svg_(self) -> str:
        return self._drawn("svg").decode()

    def _repr_html_(self) -> str:
        picture = self._repr_svg_()
        return picture[picture.index("<svg") :]


def display_automaton(
    name: str, convert: bool = True, color: bool = False, **kwargs: Any
) -> AutomatonDisplay:
    """The picture of `name.DES`. Further keywords are those of `set_attr`."""
    display = AutomatonDisplay(name, convert, color)
    if kwargs:
        display.set_attr(**kwargs)
    return display
