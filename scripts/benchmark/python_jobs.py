"""Runs one Python program on factory(n), and prints what it took after its imports."""

import importlib
import json
import os
import sys
import time
from pathlib import Path
from typing import Any

import models


def as_pitct(pitct: Any, n: int) -> tuple[int, int]:
    """Creates the parts, runs sync, supcon and condat, and reads the transitions back."""
    pitct.init(f"python-{os.getpid()}")
    names: dict[str, list[str]] = {}
    for kind, automata in zip("MB", models.factory(n), strict=True):
        names[kind] = [f"{kind}{at}" for at in range(len(automata))]
        for name, triples in zip(names[kind], automata, strict=True):
            pitct.create(name, 1 + max(target for _, _, target in triples), triples, [0])
    pitct.sync("G", *names["M"])
    pitct.allevents("ALL", "G")
    pitct.sync("K", *names["B"], "ALL")
    pitct.supcon("S", "G", "K")
    pitct.condat("D", "G", "S")
    transitions = pitct.trans("S")
    return transitions[-1][0] + 1, len(transitions)


def from_files(tctkit: Any, n: int) -> tuple[int, int]:
    supervisor = tctkit.supcon(tctkit.read(f"G{n}.DES"), tctkit.read(f"K{n}.DES"))
    supervisor.write("NATIVE.DES")
    return supervisor.state_count, supervisor.transition_count


def from_lists(tctkit: Any, n: int) -> tuple[int, int]:
    plants, specs = ([tctkit.Automaton(one, 0, [0]) for one in part] for part in models.factory(n))
    supervisor = tctkit.supcon(plants, specs)
    supervisor.write("NATIVE.DES")
    return supervisor.state_count, supervisor.transition_count


def read_all(tctkit: Any, n: int) -> tuple[int, int]:
    automata = tctkit.read_all(f"lamps{n}/lamps.xml").values()
    return sum(one.state_count for one in automata), sum(one.transition_count for one in automata)


if __name__ == "__main__":
    job, package, size = sys.argv[1:]
    module = importlib.import_module(package)
    # Replacing a file waits for the disk, which the command is spared too.
    Path("NATIVE.DES").unlink(missing_ok=True)
    start = time.perf_counter()
    states, transitions = globals()[job](module, int(size))
    whole = time.perf_counter() - start
    print(
        json.dumps({"whole": whole, "compute": None, "states": states, "transitions": transitions})
    )
