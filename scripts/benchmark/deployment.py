"""What follows synthesis: code for a controller, an explanation, and modular supervisors."""

import subprocess
from pathlib import Path

from cases import Cases, expect
from field import time_and_memory
from shapes_in_cif import factory

COLUMNS = ["Job", "Result", "Whole job, memory"]


def deployment(cases: Cases, folder: Path | None) -> None:
    line = cases.run.folder / "line.cif"
    line.write_text(factory(100))
    run = cases.run.timed("supcon", line, "--modular", "-o", "modular")
    expect("the modular supervisors", run.report["nonconflicting"], True)
    result = f"{len(run.report['supervisors'])} supervisors, nonconflicting"
    cases.tables.add(COLUMNS, ["`supcon --modular`, factory(100)", result, time_and_memory(run)])
    if folder is None:
        print("FESTO is left out: it is not part of this project; see --cif")
        return
    festo = folder / "benchmarks" / "festo" / "all_stations.cif"
    # The binding to start from has all the sensors and actuators, so the checks do their full work.
    cases.run.tctkit("deploy", festo, "--target", "c", "--no-checks", "-o", "start")
    binding = cases.run.folder / "start" / "io.toml"
    for target, pattern in (("c", "*.c"), ("st", "*.st")):
        run = cases.run.timed("deploy", festo, "--target", target, "--io", binding, "-o", target)
        size = sum(file.stat().st_size for file in (cases.run.folder / target).glob(pattern))
        job = f"`deploy --target {target}`, FESTO, with its checks"
        cases.tables.add(COLUMNS, [job, f"{size / 1e3:.0f} kB of source", time_and_memory(run)])
    # The driver takes the plant's events itself, so here the binding has no inputs.
    binding.write_text("version = 2\n")
    cases.run.tctkit("deploy", festo, "--target", "c", "--io", binding, "--no-checks", "-o", "bare")
    job = "A scan of FESTO's C with no inputs, `gcc -O2`"
    cases.tables.add(COLUMNS, [job, scan(cases.run.folder / "bare"), ""])


def scan(folder: Path) -> str:
    """Every command is requested, and between two scans one event comes at random."""
    driver = Path(__file__).with_name("scans.c")
    build = ["gcc", "-O2", "-I", ".", "-o", "scans", str(driver), "supervisor.c"]
    subprocess.run(build, cwd=folder, check=True)
    run = subprocess.run([folder / "scans"], check=True, capture_output=True, text=True)
    size = (folder / "scans").stat().st_size
    return f"{float(run.stdout):.2g} µs; the program has {size / 1e3:.0f} kB"
