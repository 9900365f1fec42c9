"""The field's benchmarks: CIF's models for synthesis, and the ICAPS problems for composition."""

import csv
import gzip
import json
import random
import statistics
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import families
import models
from cases import Cases, expect
from measure import Measurement
from shapes_in_cif import corridor, factory, tunnel
from tables import count

SYNTHESIS = ["Model", "Supervisor's states", "Engine", "Whole job, memory"]
KINDS = ["Model", "Supervisor's states", "Whole job with guards, memory"]
PUBLISHED = ["Family", "Problems", "Realizable", "Mean, slowest"]
SHAPES = ["Family", "Decided", "Slowest of those", "Undecided"]
FLEETS = ["Problem", "Result", "Engine", "Whole job, memory"]
COMPONENTS = ["Problems", "`compose --one`: slowest", "`supcon`: decided", "Slowest of those"]
FRAGMENTS = ["Problem", "Fragment's states", "Depth", "Whole job, memory"]
COMPONENTS_LIMIT = 5
# The states of the supervisors for Ciolek's own files.
CORRIDORS = {(3, 6): 1_291_193, (5, 4): 42_571_013, (4, 5): 14_186_929, (4, 6): 70_386_577}
# How many problems of each ICAPS family go through the components.
SAMPLE = 12
# The seconds that a problem of the suite may take.
SUITE_LIMIT = 10
# The seeds on which every R1 and AU problem is also run.
FURTHER_SEEDS = range(2, 12)


def time_and_memory(run: Measurement) -> str:
    return f"{run.whole:.2g} s, {run.memory / 1e6:.0f} MB"


def model_name(model: str) -> str:
    """A short name for the path of one of CIF's models."""
    path = Path(model)
    if not model.startswith("bench"):
        return f"example {path.parts[1]}"
    return path.stem if path.stem.startswith(("bcs", "cat", "swarm")) else path.parent.name


def synthesis(cases: Cases, folder: Path | None) -> None:
    """The whole job: reading a model, counting the states and writing the guards."""
    if folder is None:
        print("CIF's models are left out: they are not part of this project; see --cif")
        return
    with (folder / "answers.tsv").open() as answers:
        rows = [row for row in csv.DictReader(answers, delimiter="\t") if row["cif_cpu_seconds"]]
    for row in rows:
        name, job = (
            model_name(row["model"]),
            ("supcon", folder / row["model"], "--guards", "g.json"),
        )
        is_known = row["states"] != "unknown"
        run = cases.run.timed(*job) if is_known else cases.run.within(60, *job)
        if run is None or run.report["states"] is None:
            cases.tables.add(SYNTHESIS, [name, "", "", "over 60 s"])
            continue
        if is_known:
            expect(name, run.report["states"], int(row["states"]))
        found = [count(run.report["states"]), run.report["engine"]]
        cases.tables.add(SYNTHESIS, [name, *found, time_and_memory(run)])


def kinds(cases: Cases) -> None:
    """No peer reaches these sizes. The explicit engine vouches for a small one of each kind."""
    path, job = cases.run.folder / "kind.cif", ("--guards", "guards.json")
    for text in (tunnel(22, 20), corridor(2, 4)):
        path.write_text(text)
        explicit, symbolic = (
            cases.run.tctkit("supcon", path, "--engine", engine)["transitions"]
            for engine in ("explicit", "symbolic")
        )
        expect("a small model", symbolic, explicit)

    def add(name: str, *arguments: object, published: int | None = None) -> None:
        ours = cases.run.timed("supcon", *arguments, *job)
        states = ours.report["states"]
        if published is not None:
            expect(name, states, published)
        cases.tables.add(KINDS, [name, count(states) if states else "", time_and_memory(ours)])

    path.write_text(tunnel(1200, 2000))
    add("tunnel(1200, 2000)", path)
    add("the same, `--no-count`", path, "--no-count")
    path.write_text(tunnel(12000, 20000))
    add("tunnel(12000, 20000), `--no-count`", path, "--no-count")
    for n, k in ((3, 6), (5, 4), (4, 5), (4, 6), (5, 6), (6, 6)):
        path.write_text(corridor(n, k))
        add(f"corridor({n}, {k})", path, published=CORRIDORS.get((n, k)))
    path.write_text(factory(1000))
    add("factory(1000)", path)


def cases_in(file: Path) -> Iterator[dict[str, Any]]:
    with gzip.open(file, "rt") as lines:
        yield from map(json.loads, lines)


def published(cases: Cases, file: Path | None) -> None:
    """The problems of ICAPS 2013. Each is run once, and a realizable one gives its controller."""
    if file is None:
        print("The ICAPS problems are left out: they are not part of this project; see --icaps")
        return
    runs: dict[str, list[Measurement]] = {}
    for case in cases_in(file):
        path = models.write_problem(cases.run.folder / "published.json", case["problem"])
        run = cases.run.once("compose", path, "--one", "-o", "one.json")
        expect(case["name"], run.report["realizable"], case["realizable"])
        runs.setdefault(case["family"], []).append(run)
    for family, own in sorted(runs.items()):
        seconds = [run.whole for run in own]
        realizable = sum(run.report["realizable"] for run in own)
        times = f"{statistics.mean(seconds):.2g} s, {max(seconds):.2g} s"
        cases.tables.add(PUBLISHED, [family, str(len(own)), str(realizable), times])


def shapes(cases: Cases) -> None:
    """Each problem is run once, and a realizable one must give its controller too."""
    times: dict[str, dict[str, float | None]] = {}
    for seed in [1, *FURTHER_SEEDS]:
        for name, problem in families.suite(seed):
            family = name.split("(")[0]
            always_realizable = family in ("R1", "AU")
            if seed > 1 and not always_realizable:
                continue
            path = models.write_problem(cases.run.folder / "shape.json", problem)
            run = cases.run.within(SUITE_LIMIT, "compose", path, "--one", "-o", "one.json")
            if run and always_realizable:
                expect(name, run.report["realizable"], True)
            group = family if seed == 1 else "R1 and AU, ten more seeds"
            label = name if seed == 1 else f"{name} of seed {seed}"
            times.setdefault(group, {})[label] = run.whole if run else None
    for group, runs in times.items():
        decided = {name: seconds for name, seconds in runs.items() if seconds is not None}
        slowest = max(decided, key=lambda name: decided[name])
        undecided = ", ".join(name for name in runs if name not in decided)
        cells = [
            f"{len(decided)} of {len(runs)}",
            f"{slowest}: {decided[slowest]:.2g} s",
            undecided,
        ]
        cases.tables.add(SHAPES, [group, *cells])


def fleets(cases: Cases) -> None:
    def add(case: str, path: Path, realizable: bool) -> None:
        ours = cases.run.timed("compose", path, "--one")
        expect(case, ours.report["realizable"], realizable)
        result = f"a controller of {ours.report['states']} states" if realizable else "unrealizable"
        cases.tables.add(FLEETS, [case, result, ours.report["engine"], time_and_memory(ours)])

    for name, make, sizes, realizable in (
        ("fleet", models.fleet, [100], True),
        ("constrained fleet", models.constrained_fleet, [100], True),
        ("mixed fleet", models.mixed_fleet, [100], True),
        ("faulty fleet", models.faulty_fleet, [20, 40], True),
        ("worn fleet", models.worn_fleet, [50, 100], False),
    ):
        # No peer reaches these sizes. The explicit engine vouches for a small one of the family.
        small = models.write_problem(cases.run.folder / "small.json", make(cases.mine, 2))
        expect(
            name,
            cases.run.tctkit("compose", small, "--engine", "explicit")["realizable"],
            realizable,
        )
        for k in sizes:
            add(
                f"{name}({k})",
                models.write_problem(cases.run.folder / "large.json", make(cases.mine, k)),
                realizable,
            )
    add("rings-16", Path(__file__).with_name("rings-16.json"), False)


def components(cases: Cases, file: Path | None) -> None:
    """Supervisory control of the exported components, beside the direct method."""
    folder = cases.run.folder

    def both(problem: models.Problem) -> tuple[float, float | None]:
        path = models.write_problem(folder / "direct.json", problem)
        direct = cases.run.once("compose", path, "--one", "-o", "one.json")
        cases.run.tctkit("export", path, "-o", "network", "--components")
        run = cases.run.within(COMPONENTS_LIMIT, "supcon", "network/model.cif", "--no-count")
        if run:
            expect("the components", not run.report["empty"], direct.report["realizable"])
        return direct.whole, run.whole if run else None

    def add(name: str, problems: Iterable[models.Problem]) -> None:
        direct, by_supcon = zip(*map(both, problems), strict=True)
        done = [seconds for seconds in by_supcon if seconds is not None]
        cells = [f"{len(done)} of {len(direct)}", f"{max(done):.2g} s" if done else ""]
        cases.tables.add(COMPONENTS, [name, f"{max(direct):.2g} s", *cells])

    for k in (3, 10, 20, 30, 100):
        add(f"fleet({k})", [models.fleet(cases.mine, k)])
    if file is None:
        print("The ICAPS problems are left out: they are not part of this project; see --icaps")
        return
    # Only the sample is kept, since every child's peak memory starts from this process's.
    positions: dict[str, list[int]] = {}
    for position, case in enumerate(cases_in(file)):
        positions.setdefault(case["family"], []).append(position)
    for family, own in sorted(positions.items()):
        # The sizes repeat in cycles, so picking at a fixed stride can meet only the smallest.
        picked = random.Random(1).sample(own, SAMPLE)
        add(family, (case["problem"] for at, case in enumerate(cases_in(file)) if at in picked))


def fragments(cases: Cases) -> None:
    """Problems whose supremal fragment is too large to write."""
    for name, problem in families.suite(1):
        if name in ("A(20,4)", "C(20,2)", "R2(10,20)"):
            path = models.write_problem(cases.run.folder / "lossy.json", problem)
            run = cases.run.once("approximate", path, "-o", "fragment.json")
            solved = cases.run.tctkit("compose", "fragment.json", "--one", "-o", "one.json")
            expect(name, solved["realizable"], True)
            found = [str(run.report["states"]), str(run.report["depth"])]
            cases.tables.add(FRAGMENTS, [name, *found, time_and_memory(run)])
