"""Fails if some Rust source files of a crate import each other, directly or through others.

A name that a `mod.rs` or `lib.rs` only passes on counts for the file that defines it.
Such a file imports the modules that it declares.
"""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

Module = tuple[str, ...]

USE = re.compile(r"^\s*(pub(?:\(\w+\))? )?use ([^;]+);", re.MULTILINE)
PATH = re.compile(r"(?<![\w:.])\w+(?:::\w+)+")
NOT_CODE = re.compile(r"""//[^\n]*|'"'|r#".*?"#|"(?:\\.|[^"\\])*\"""", re.DOTALL)


def paths_of(tree: str) -> Iterator[Module]:
    """The paths in the tree of a `use`, such as `a::{b, c::{d, e}}`."""
    prefixes: list[list[str]] = [[]]
    own: list[str] = []
    for token in re.findall(r"\w+|[{},]", re.sub(r" as \w+", "", tree) + ","):
        if token == "{":
            prefixes.append(prefixes[-1] + own)
        elif token in ",}":
            if own:
                yield tuple(part for part in prefixes[-1] + own if part != "self")
            if token == "}":
                prefixes.pop()
        else:
            own.append(token)
            continue
        own = []


class Crate:
    def __init__(self, source: Path) -> None:
        self.files: dict[Module, Path] = {}
        for file in source.rglob("*.rs"):
            parts = file.relative_to(source).with_suffix("").parts
            self.files[parts[:-1] if parts[-1] in ("mod", "lib") else parts] = file
        self.code = {
            module: NOT_CODE.sub("", file.read_text(encoding="utf-8"))
            for module, file in self.files.items()
        }
        self.uses = {
            module: {path[-1]: path for _, tree in USE.findall(code) for path in paths_of(tree)}
            for module, code in self.code.items()
        }

    def home(self, module: Module, path: Module) -> Module | None:
        """The module that defines what `path` means in `module`, unless another crate does."""
        if not path:
            return module
        first, rest = path[0], path[1:]
        if first in ("crate", "super"):
            return self.home(module[:-1] if first == "super" else (), rest)
        used = self.uses[module].get(first)
        is_child = (*module, first) in self.files
        if is_child and (rest or not used or used[0] == "crate"):
            return self.home((*module, first), rest)
        if not used:
            return module
        is_ours = used[0] in ("crate", "super") or (*module, used[0]) in self.files
        return self.home(module, used + rest) if is_ours else None

    def imports(self, module: Module) -> set[Path]:
        code = self.code[module]
        body = re.sub(r"\bmod \w+;", "", USE.sub("", code))
        words = set(re.findall(r"\w+", body))
        paths = [path for name, path in self.uses[module].items() if name in words]
        # A module that is imported counts by the items that are taken from it.
        paths = [
            path
            for path in paths
            if not re.search(rf"\b{path[-1]}::[a-z]", body) or path[-1][0].isupper()
        ]
        paths += [tuple(path.split("::")) for path in PATH.findall(body)]
        paths += [(child,) for child in re.findall(r"\bmod (\w+);", code)]
        homes = (self.home(module, path) for path in paths)
        return {self.files[home] for home in homes if home is not None and home != module}


def main() -> int:
    circles = 0
    for source in sorted(Path(__file__).parent.parent.glob("crates/*/src")):
        crate = Crate(source)
        graph = {file: crate.imports(module) for module, file in crate.files.items()}
        while True:
            try:
                TopologicalSorter(graph).prepare()
                break
            except CycleError as error:
                circle: list[Path] = error.args[1]
                names = (str(file.relative_to(source)) for file in reversed(circle))
                print(f"{source.parent.name}: {' imports '.join(names)}")
                graph[circle[1]].remove(circle[0])
                circles += 1
    return 1 if circles else 0


if __name__ == "__main__":
    sys.exit(main())
