"""The Python package beside PiTCT, and beside the command line."""

from dataclasses import replace

import models
from cases import Cases, expect, size
from measure import Measurement

HEADER = ["Python program", "Its time", "Beside", "Its time", "Ratio"]


def python(cases: Cases) -> None:
    def run(runs: int, *arguments: str) -> Measurement:
        return replace(cases.run, peer_runs=runs).peer(*arguments, script="python_jobs.py")

    def row(case: str, ours: Measurement, other: str, theirs: Measurement, ratio: str) -> None:
        expect(case, size(ours), size(theirs))
        cases.tables.add(
            HEADER, [case, f"{ours.whole:.3g} s", other, f"{theirs.whole:.3g} s", ratio]
        )

    ours = run(cases.run.runs, "as_pitct", "tctkit.pitct", "7")
    peer = run(cases.run.peer_runs, "as_pitct", "pitct", "7")
    row(
        "factory(7) through `tctkit.pitct`",
        ours,
        "PiTCT",
        peer,
        f"{peer.whole / ours.whole:.0f} times faster",
    )

    cases.two_files(9)
    commands = {
        "from_files": cases.run.timed("supcon", "G9.DES", "K9.DES", "-o", "S9.DES"),
        "from_lists": cases.from_components("factory9", models.factory(9), "-o", "C9.DES"),
    }
    for job, command in commands.items():
        ours = run(cases.run.runs, job, "tctkit", "9")
        case = f"factory(9) {job.replace('_', ' ')}, written"
        row(case, ours, "The command", command, f"{ours.whole / command.whole:.2f} times its time")
