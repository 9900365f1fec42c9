"""Partial observation beside PiTCT, on factory(n) with its breakdowns hidden."""

import json

from cases import Cases, expect
from measure import Measurement

HEADER = ["Procedure", "n", "Plant states", "Result", "tctkit", "PiTCT", "Times faster"]
LIMIT = 60
# For each procedure, the largest n that PiTCT finishes within the limit on the machine of the docs.
LARGEST = {"supnorm": 6, "supscop": 6, "observ": 8, "supconrobs": 7, "supqc": 9, "natobs": 9}
SAME = {"identical", "isomorphic"}


def prepare(cases: Cases, n: int) -> None:
    """Writes the plant G, the legal language E and the supervisor S, in PiTCT's dialect."""
    cases.two_files(n)
    run = cases.run.tctkit
    run("meet", f"G{n}", f"K{n}", "-o", "E.DES", "--format", "pitct")
    run("supcon", f"G{n}", f"K{n}", "-o", "S.DES", "--format", "pitct")
    run("convert", f"G{n}", "-o", "G.DES", "--format", "pitct")


def jobs(procedure: str, n: int) -> tuple[list[object], list[object]]:
    """The arguments for tctkit and for PiTCT."""
    null = [10 * machine + 2 for machine in range(1, n + 1)]
    seen = [10 * machine + event for machine in range(1, n + 1) for event in (0, 1, 3)]
    if procedure == "observ":
        return ["G", "S", "--null", str(null)], ["observable", "G", "S", "o", null]
    if procedure == "supqc":
        return ["G", "--null", str(null), "-o", "R.DES"], ["supqc", "P", "G", "qc", null]
    if procedure == "natobs":
        return ["G", "--image", str(seen), "-o", "R.DES"], ["natobs", "P", "A", "G", seen]
    return ["G", "E", "--null", str(null), "-o", "R.DES"], [procedure, "P", "G", "E", null]


def in_pitct(cases: Cases, procedure: str, n: int) -> Measurement:
    prepare(cases, n)
    return cases.run.peer_once(LIMIT, "PiTCT-call", json.dumps(jobs(procedure, n)[1]))


def largest(cases: Cases, procedure: str) -> int:
    """The last n before PiTCT fails or passes the limit."""
    n = 2
    while not in_pitct(cases, procedure, n + 1).stopped:
        n += 1
    return n


def observation(cases: Cases, search: bool) -> None:
    for procedure, recorded in LARGEST.items():
        n = largest(cases, procedure) if search else recorded
        peer = in_pitct(cases, procedure, n)
        ours = cases.run.timed(procedure, *jobs(procedure, n)[0])
        if procedure == "observ":
            verdict = ours.report["observable"]
            expect(procedure, verdict, peer.report.get("result", verdict))
            result = f"observable: {ours.report['observable']}"
        else:
            wanted = SAME | {"equivalent"} if procedure == "supconrobs" else SAME
            cases.agree("R.DES", "P.DES", peer, wanted)
            result = f"({ours.report['states']}, {ours.report['transitions']})"
        times = [f"{ours.whole:.3g} s", f"{peer.whole:.3g} s", f"{peer.whole / ours.whole:.0f}"]
        if peer.stopped:
            times[1:] = ["not finished", ""]
        cases.tables.add(HEADER, [procedure, str(n), str(3**n), result, *times])
