"""Times tctkit beside its peers, and checks that they agree."""

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

import field
from beside_cif import beside_cif
from binding import python
from cases import Cases
from costs import costs
from deployment import deployment
from growth import counts
from measure import Runner
from observation import observation
from questions import asking, conflicts
from wide import wide

NAMES = [
    "cif",
    "beside",
    "kinds",
    "wide",
    "asking",
    "conflicts",
    "icaps",
    "costs",
    "components",
    "fragments",
    "deploy",
    "shapes",
    "fleets",
    "factory",
    "fleet",
    "pitct",
    "observation",
    "python",
    "supreduce",
    "large",
    "literature",
    "scaling",
    "growth",
]
SHARED = Path(__file__).resolve().parents[3] / "shared"


def folder_or(given: Path | None, usual: Path) -> Path | None:
    return given.resolve() if given else usual if usual.exists() else None


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("program", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--only", nargs="+", choices=NAMES, default=NAMES, help="the cases to run")
    parser.add_argument("--runs", type=int, default=5, help="runs of tctkit (default 5)")
    parser.add_argument("--peer-runs", type=int, default=3, help="runs of a peer (default 3)")
    parser.add_argument("--limit", type=float, default=120, help="seconds for a run (default 120)")
    parser.add_argument("--agv", type=Path, help="a folder with AGV.DES and ZWSISSUP.DES")
    parser.add_argument("--cif", type=Path, help="a folder with CIF's models and answers.tsv")
    parser.add_argument("--release", type=Path, help="the program of release 725c925")
    parser.add_argument("--icaps", type=Path, help="the problems of ICAPS 2013, as JSON lines")
    parser.add_argument("--factories", type=Path, help="the problems with costs, as JSON lines")
    parser.add_argument("--search", action="store_true", help="find the sizes for observation anew")
    options = parser.parse_args()
    agv = folder_or(options.agv, SHARED / "corpus" / "agv")
    cif = folder_or(options.cif, SHARED / "benchmarks" / "cif-source")
    icaps = folder_or(options.icaps, SHARED / "benchmarks" / "icaps-2013.jsonl.gz")
    factories = folder_or(options.factories, SHARED / "benchmarks" / "factories.jsonl")
    with tempfile.TemporaryDirectory(prefix="tctkit-bench-") as folder:
        program = options.program.resolve()
        cases = Cases(
            Runner(program, Path(folder), options.runs, options.peer_runs, options.limit), agv
        )
        of_field: dict[str, Callable[[], None]] = {
            "cif": lambda: field.synthesis(cases, cif),
            "beside": lambda: beside_cif(cases, cif, options.release),
            "wide": lambda: wide(cases),
            "asking": lambda: asking(cases, cif),
            "conflicts": lambda: conflicts(cases, cif),
            "kinds": lambda: field.kinds(cases),
            "icaps": lambda: field.published(cases, icaps),
            "costs": lambda: costs(cases, factories),
            "components": lambda: field.components(cases, icaps),
            "fragments": lambda: field.fragments(cases),
            "deploy": lambda: deployment(cases, cif),
            "shapes": lambda: field.shapes(cases),
            "fleets": lambda: field.fleets(cases),
            "growth": lambda: counts(cases),
            "python": lambda: python(cases),
            "observation": lambda: observation(cases, options.search),
        }
        for name in options.only:
            (of_field.get(name) or getattr(cases, name))()
        cases.tables.show()


if __name__ == "__main__":
    main()
