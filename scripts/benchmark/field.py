"""The field's benchmarks: CIF's models for synthesis, and the published shapes for composition."""

import csv
import statistics
from pathlib import Path

import families
import models
from cases import Cases, expect
from measure import Measurement
from tables import count

SYNTHESIS = [
    "Model",
    "Automata",
    "Supervisor's states",
    "Engine",
    "tctkit: whole job, CPU, memory",
    "CIF: recorded CPU",
    "Times faster",
]
SHAPES = ["Family", "Decided", "Slowest of those", "Undecided"]
FLEETS = ["Problem", "Result", "Engine", "Whole job, memory"]
# The seconds that a problem of the suite may take.
SUITE_LIMIT = 10
# The seeds on which every R1 and AU problem is also run.
FURTHER_SEEDS = range(2, 12)


def time_and_memory(run: Measurement) -> str:
    return f"{run.whole:.2g} s, {run.memory / 1e6:.0f} MB"


def synthesis(cases: Cases, folder: Path | None) -> None:
    if folder is None:
        print("CIF's models are left out: they are not part of this project; see --cif")
        return
    ratios = []
    with (folder / "answers.tsv").open() as answers:
        for row in csv.DictReader(answers, delimiter="\t"):
            ours = cases.run.timed("supcon", folder / f"{row['model']}.xml")
            expect(row["model"], ours.report["states"], int(row["states"]))
            ratios.append(float(row["cif_cpu_seconds"]) / ours.whole)
            times = (
                f"{ours.whole * 1e3:.0f} ms, {ours.cpu * 1e3:.0f} ms, {ours.memory / 1e6:.0f} MB"
            )
            cells = [
                row["model"],
                row["automata"],
                count(ours.report["states"]),
                ours.report["engine"],
            ]
            cases.tables.add(
                SYNTHESIS, [*cells, times, f"{row['cif_cpu_seconds']} s", f"{ratios[-1]:.0f}"]
            )
    cases.tables.add(
        SYNTHESIS, ["Geometric mean", *[""] * 5, f"{statistics.geometric_mean(ratios):.0f}"]
    )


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
