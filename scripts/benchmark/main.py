"""Times tctkit beside libFAUDES and PiTCT, and checks that they agree."""

import argparse
import tempfile
from pathlib import Path

from cases import Cases
from measure import Runner

NAMES = ["factory", "fleet", "pitct", "supreduce", "large", "compose", "literature", "scaling"]
USUAL_AGV = Path(__file__).resolve().parents[3] / "shared" / "corpus" / "agv"


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("program", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--only", nargs="+", choices=NAMES, default=NAMES, help="the cases to run")
    parser.add_argument("--runs", type=int, default=5, help="runs of tctkit (default 5)")
    parser.add_argument("--peer-runs", type=int, default=3, help="runs of a peer (default 3)")
    parser.add_argument("--limit", type=float, default=120, help="seconds for a run (default 120)")
    parser.add_argument("--agv", type=Path, help="a folder with AGV.DES and ZWSISSUP.DES")
    options = parser.parse_args()
    agv = options.agv.resolve() if options.agv else USUAL_AGV if USUAL_AGV.is_dir() else None
    with tempfile.TemporaryDirectory(prefix="tctkit-bench-") as folder:
        program = options.program.resolve()
        cases = Cases(
            Runner(program, Path(folder), options.runs, options.peer_runs, options.limit), agv
        )
        for name in options.only:
            getattr(cases, name)()
        cases.tables.show()


if __name__ == "__main__":
    main()
