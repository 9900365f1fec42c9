"""Our speed beside CIF's, by way of an older release that was timed in one run with CIF.

CIF does not run here. Its times are set against that release's from the same run, scaled by how
this program compares with that release on this machine.
"""

import csv
import statistics
from dataclasses import replace
from pathlib import Path

from cases import Cases
from field import model_name

BESIDE = [
    "Model",
    "CIF: seconds",
    "Without its start and parser",
    "tctkit: seconds, scaled",
    "Times faster",
    "Times faster without them",
]


def beside_cif(cases: Cases, folder: Path | None, release: Path | None) -> None:
    """Both sides write the controlled system as CIF, without the count."""
    if folder is None or release is None:
        print("The comparison with CIF is left out: it needs --cif and --release")
        return
    older = replace(cases.run, program=release.resolve())
    with (folder.parent / "beside-cif.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    ratios = []
    for row in rows:
        job = ("supcon", folder / row["model"], "--no-count", "-o", "controlled.cif")
        scale = cases.run.timed(*job).whole / older.timed(*job).whole
        ours = scale * float(row["release_725c925"])
        cells = ["over 40", "", f"{ours:.2g}", "", ""]
        if row["cif_whole_job"]:
            theirs = [float(row[key]) for key in ("cif_whole_job", "cif_without_start_and_parser")]
            ratios.append([seconds / ours for seconds in theirs])
            cells[:2] = [f"{seconds:.2f}" for seconds in theirs]
            cells[3:] = [f"{ratio:.0f}" for ratio in ratios[-1]]
        cases.tables.add(BESIDE, [model_name(row["model"]), *cells])
    means = [f"{statistics.geometric_mean(column):.0f}" for column in zip(*ratios, strict=True)]
    cases.tables.add(BESIDE, ["Geometric mean", "", "", "", *means])
