"""Runs one job in libFAUDES or PiTCT, and prints what it took after Python had started."""

import json
import resource
import sys
import time
from pathlib import Path


def faudes_supcon(plant_file: str, spec_file: str, result_file: str) -> tuple[float, float | None]:
    import faudes

    start = started()
    plant, spec, result = faudes.System(), faudes.Generator(), faudes.Generator()
    for generator in (plant, spec, result):
        generator.StateNamesEnabled(False)
    plant.Read(plant_file)
    spec.Read(spec_file)
    read = time.perf_counter()
    faudes.SupCon(plant, spec, result)
    computed = time.perf_counter()
    result.Write(result_file)
    return time.perf_counter() - start, computed - read


def faudes_nonblocking(*files: str) -> tuple[float, float | None]:
    """The compositional check, which takes the components and never builds their product."""
    import faudes

    start = started()
    components = faudes.GeneratorVector()
    for file in files:
        components.PushBack(faudes.Generator(file))
    read = time.perf_counter()
    result = faudes.IsNonblocking(components)
    end = time.perf_counter()
    print(json.dumps({"result": result}))
    return end - start, end - read


def pitct_job(procedure: str, *arguments: object) -> tuple[float, float | None]:
    """PiTCT reads, computes and writes in one call, so its computation has no time of its own."""
    import pitct

    pitct.init(str(Path.cwd()), overwrite=True)
    start = started()
    result = getattr(pitct, procedure)(*arguments)
    seconds = time.perf_counter() - start
    print(json.dumps({"result": result}))
    return seconds, None


def started() -> float:
    """Prints the memory taken so far, which is Python's, and returns the time."""
    print(json.dumps({"baseline": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss}), flush=True)
    return time.perf_counter()


if __name__ == "__main__":
    tool, *arguments = sys.argv[1:]
    if tool == "PiTCT-call":
        arguments = json.loads(arguments[0])
    if tool == "libFAUDES":
        whole, compute = faudes_supcon(*arguments)
    elif tool == "libFAUDES-nonblocking":
        whole, compute = faudes_nonblocking(*arguments)
    else:
        whole, compute = pitct_job(*arguments)
    print(json.dumps({"whole": whole, "compute": compute}))
