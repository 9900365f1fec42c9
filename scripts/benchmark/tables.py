"""Collects the rows of the benchmark, and prints them as Markdown."""

import sys

from measure import Measurement

COMPARED = [
    "Case",
    "Result",
    "tctkit: whole job, computation, memory",
    "Peer",
    "Peer: the same",
    "Times faster: whole job, computation",
]
SCALED = ["Case", "Small: time, memory", "Ten times the size", "Growth: time, memory"]


def figures(run: Measurement) -> str:
    memory = f"{run.memory / 1e6:.0f} MB"
    if run.stopped:
        return f"stopped at {run.whole:.0f} s, {memory}"
    compute = "n/a" if run.compute is None else f"{run.compute:.3g} s"
    return f"{run.whole:.3g} s, {compute}, {memory}"


def result(run: Measurement) -> str:
    states, transitions = run.report["states"], run.report["transitions"]
    return f"({count(states)}, {count(transitions)})"


def count(number: int) -> str:
    digits = str(number)
    return digits if len(digits) <= 12 else f"{digits[0]}.{digits[1]}e{len(digits) - 1}"


class Tables:
    def __init__(self) -> None:
        self.tables: dict[tuple[str, ...], list[list[str]]] = {}

    def compare(
        self,
        case: str,
        ours: Measurement,
        peer: tuple[str, Measurement] | None = None,
    ) -> None:
        cells = ["", "", ""]
        if peer is not None:
            name, theirs = peer
            ratios = f"{'over ' if theirs.stopped else ''}{theirs.whole / ours.whole:.1f}"
            if theirs.compute and ours.compute:
                ratios += f", {theirs.compute / ours.compute:.1f}"
            cells = [name, figures(theirs), ratios]
        self.add(COMPARED, [case, result(ours), figures(ours), *cells])

    def scale(self, case: str, small: Measurement, large: Measurement) -> None:
        growth = large.whole / small.whole, large.memory / small.memory
        cells = [f"{run.whole:.3g} s, {run.memory / 1e6:.0f} MB" for run in (small, large)]
        self.add(SCALED, [case, *cells, f"{growth[0]:.1f}, {growth[1]:.1f}"])

    def add(self, header: list[str], row: list[str]) -> None:
        self.tables.setdefault(tuple(header), []).append(row)
        print(" | ".join(row), file=sys.stderr, flush=True)

    def show(self) -> None:
        for header, rows in self.tables.items():
            print()
            for row in [list(header), ["---"] * len(header), *rows]:
                print(f"| {' | '.join(row)} |")
