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
    "Target",
]
SCALED = ["Case", "Small: time, memory", "Ten times the size", "Growth: time, memory", "Target"]


def figures(run: Measurement) -> str:
    memory = f"{run.memory / 1e6:.0f} MB"
    if run.stopped:
        return f"stopped at {run.whole:.0f} s, {memory}"
    compute = "n/a" if run.compute is None else f"{run.compute:.3g} s"
    return f"{run.whole:.3g} s, {compute}, {memory}"


def result(run: Measurement) -> str:
    if "states" in run.report:
        return f"({run.report['states']}, {run.report['transitions']})"
    return "realizable" if run.report["realizable"] else "unrealizable"


def verdict(target: str, met: bool) -> str:
    return f"{target}: {'met' if met else 'MISSED'}"


class Tables:
    def __init__(self) -> None:
        self.compared: list[list[str]] = []
        self.scaled: list[list[str]] = []

    def compare(
        self,
        case: str,
        ours: Measurement,
        peer: tuple[str, Measurement] | None = None,
        target: str = "",
    ) -> None:
        cells = ["", "", ""]
        if peer is not None:
            name, theirs = peer
            ratios = f"{'over ' if theirs.stopped else ''}{theirs.whole / ours.whole:.1f}"
            if theirs.compute and ours.compute:
                ratios += f", {theirs.compute / ours.compute:.1f}"
            cells = [name, figures(theirs), ratios]
        self._add(self.compared, [case, result(ours), figures(ours), *cells, target])

    def scale(self, case: str, small: Measurement, large: Measurement) -> None:
        growth = large.whole / small.whole, large.memory / small.memory
        cells = [f"{run.whole:.3g} s, {run.memory / 1e6:.0f} MB" for run in (small, large)]
        target = verdict("13 times", max(growth) <= 13)
        self._add(self.scaled, [case, *cells, f"{growth[0]:.1f}, {growth[1]:.1f}", target])

    def _add(self, rows: list[list[str]], row: list[str]) -> None:
        rows.append(row)
        print(" | ".join(row), file=sys.stderr, flush=True)

    def show(self) -> None:
        for header, rows in ((COMPARED, self.compared), (SCALED, self.scaled)):
            if rows:
                print()
                for row in [header, ["---"] * len(header), *rows]:
                    print(f"| {' | '.join(row)} |")
