"""Questions about closed loops: `ask`, `diff --supervised`, and `nonblocking` beside libFAUDES."""

import random
import re
import shutil
from pathlib import Path

from cases import Cases, expect

ASKING = ["Model", "Question", "Times asked", "Slowest"]
NONBLOCKING = ["Model", "Automata", "Nonblocking", "tctkit: seconds", "libFAUDES: seconds"]
ASKED = ["festo/all_stations.cif", "waterway_lock/waterway_lock.cif"]
# How many questions of each kind are drawn, and the seconds that each check of conflicts may take.
DRAWS = 12
CHECK_LIMIT = 10


def locations(cases: Cases, model: Path) -> list[str]:
    """Those that a random walk enters, each as a condition."""
    lines = "".join(f'{{"random": 5, "seed": {seed}}}\n' for seed in range(200))
    states = [answer["state"] for answer in cases.run.dialogue(lines, "simulate", model)]
    pairs = {pair for state in states for pair in state.items() if isinstance(pair[1], str)}
    return sorted(f"{component} = {location}" for component, location in pairs)


def asking(cases: Cases, folder: Path | None) -> None:
    """The whole job, with the synthesis. A condition joins up to eight seeded locations."""
    if folder is None:
        print("The questions are left out: they are about CIF's models; see --cif")
        return
    for name in ASKED:
        model, rng = folder / "benchmarks" / name, random.Random(1)
        known = locations(cases, model)
        conditions = [" and ".join(rng.sample(known, 2 ** (at % 4))) for at in range(DRAWS)]
        questions: dict[str, list[list[str]]] = {
            "The report": [[]],
            "`--ever`": [["--ever", one] for one in conditions],
            "`--always`": [["--always", f"not ({one})"] for one in conditions],
            "`--always-can`": [["--always-can", one] for one in conditions],
        }
        times = {
            kind: [cases.run.once("ask", model, *flags).whole for flags in draws]
            for kind, draws in questions.items()
        }
        times["`diff` with a copy that lacks one requirement"] = differences(cases, model, rng)
        for kind, own in times.items():
            cases.tables.add(ASKING, [model.parent.name, kind, str(len(own)), f"{max(own):.2g} s"])


def differences(cases: Cases, model: Path, rng: random.Random) -> list[float]:
    texts = {path.name: path.read_text() for path in sorted(model.parent.glob("*.cif"))}
    requirement = re.compile(r"requirement [^;]*(needs|disables)[^;]*;")
    places = [
        (name, one.span()) for name, text in texts.items() for one in requirement.finditer(text)
    ]
    copy, times = cases.run.folder / "copy", []
    copy.mkdir(exist_ok=True)
    for changed, (start, end) in rng.sample(places, DRAWS):
        for name, text in texts.items():
            (copy / name).write_text(text[:start] + text[end:] if name == changed else text)
        times.append(cases.run.once("diff", "--supervised", model, copy / model.name).whole)
    return times


def conflicts(cases: Cases, folder: Path | None) -> None:
    """Both sides read the same automata, which are CIF's models with their guards flattened."""
    if folder is None:
        print("The checks of conflicts are left out: they are about CIF's models; see --cif")
        return
    parts, over = cases.run.folder / "parts", f"over {CHECK_LIMIT}"
    for model in sorted((folder.parent / "cif").glob("*.xml")):
        shutil.rmtree(parts, ignore_errors=True)
        cases.run.tctkit("convert", model, "-o", f"{parts}/", "--format", "gen")
        files = sorted(str(path) for path in parts.glob("*.gen"))
        ours = cases.run.within(CHECK_LIMIT, "nonblocking", *files)
        theirs = cases.run.peer_once(CHECK_LIMIT, "libFAUDES-nonblocking", *files)
        verdicts = {ours.report["nonblocking"]} if ours else set()
        verdicts |= set() if theirs.stopped else {theirs.report["result"]}
        expect(f"{model.stem}: the verdicts agree", len(verdicts) < 2, True)
        verdict = "".join("yes" if one else "no" for one in verdicts)
        times = [
            f"{ours.whole:.2g}" if ours else over,
            over if theirs.stopped else f"{theirs.whole:.2g}",
        ]
        cases.tables.add(NONBLOCKING, [model.stem, str(len(files)), verdict, *times])
