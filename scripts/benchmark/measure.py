"""Times a program in a child process."""

import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

# The unit of ru_maxrss, in bytes.
RSS_UNIT = 1 if sys.platform == "darwin" else 1024


@dataclass
class Measurement:
    """Medians in seconds, the peak memory in bytes, and the JSON that the program printed."""

    whole: float
    compute: float | None
    memory: int
    report: dict[str, Any]
    stopped: bool = False
    cpu: float = 0.0


@dataclass
class Runner:
    program: Path
    folder: Path
    runs: int
    peer_runs: int
    limit: float

    def tctkit(self, *arguments: object) -> dict[str, Any]:
        """Runs tctkit once, untimed."""
        return self._tctkit_once(arguments).report

    def dialogue(self, lines: str, *arguments: object) -> list[dict[str, Any]]:
        """The answers of a command that reads these `lines` of JSON, untimed."""
        command = [str(self.program), *map(str, arguments)]
        done = subprocess.run(command, input=lines, capture_output=True, text=True, check=True)
        return [json.loads(line) for line in done.stdout.splitlines()]

    def once(self, *arguments: object) -> Measurement:
        return self._tctkit_once(arguments)

    def timed(self, *arguments: object) -> Measurement:
        """The whole job is the process's wall time, start-up included."""
        results = []
        for _ in range(self.runs):
            if "-o" in arguments:
                output = self.folder / str(arguments[arguments.index("-o") + 1])
                shutil.rmtree(output, ignore_errors=True)
                output.unlink(missing_ok=True)
            results.append(self._tctkit_once(arguments))
        return median(results)

    def within(self, seconds: float, *arguments: object) -> Measurement | None:
        """Runs tctkit once, and gives None if it reaches that time limit."""
        try:
            return self._tctkit_once((*arguments, "--time-limit", seconds))
        except SystemExit as failure:
            if "stopped at the time limit" not in str(failure):
                raise
            return None

    def peer(self, *arguments: str, script: str = "peer.py") -> Measurement:
        """The time and memory of Python's start-up are left out."""
        results = []
        for _ in range(self.peer_runs):
            command = [sys.executable, str(Path(__file__).with_name(script)), *arguments]
            seconds, _, memory, code, report, errors = self._run(command)
            memory -= report.get("baseline", 0) * RSS_UNIT
            if code != 0 and seconds >= self.limit:
                return Measurement(self.limit, None, memory, report, stopped=True)
            if code != 0:
                raise SystemExit(f"{' '.join(arguments)} failed with code {code}:\n{errors}")
            results.append(Measurement(report["whole"], report["compute"], memory, report))
        return median(results)

    def peer_once(self, limit: float, *arguments: str) -> Measurement:
        """One run, which counts as stopped if it passes `limit` or fails."""
        try:
            return replace(self, peer_runs=1, limit=limit).peer(*arguments)
        except SystemExit as failure:
            print(str(failure).splitlines()[0], file=sys.stderr)
            return Measurement(limit, None, 0, {}, stopped=True)

    def _tctkit_once(self, arguments: tuple[object, ...]) -> Measurement:
        command = [str(self.program), *map(str, arguments), "--json", "--timings"]
        seconds, cpu, memory, code, report, errors = self._run(command)
        compute = re.search(r"compute ([0-9.]+)", errors)
        if code not in (0, 1) or compute is None:
            raise SystemExit(f"{' '.join(command)} failed with code {code}:\n{errors}")
        return Measurement(seconds, float(compute[1]), memory, report, cpu=cpu)

    def _run(self, command: list[str]) -> tuple[float, float, int, int, dict[str, Any], str]:
        with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
            start = time.perf_counter()
            child = subprocess.Popen(command, cwd=self.folder, stdout=out, stderr=err)
            timer = threading.Timer(self.limit, child.kill)
            timer.start()
            _, status, usage = os.wait4(child.pid, 0)
            seconds = time.perf_counter() - start
            timer.cancel()
            child.returncode = os.waitstatus_to_exitcode(status)
            out.seek(0)
            err.seek(0)
            objects = [json.loads(line) for line in out if line.startswith("{")]
            report = {key: value for item in objects for key, value in item.items()}
            cpu = usage.ru_utime + usage.ru_stime
            return seconds, cpu, usage.ru_maxrss * RSS_UNIT, child.returncode, report, err.read()


def median(results: list[Measurement]) -> Measurement:
    computes = [result.compute for result in results if result.compute is not None]
    return Measurement(
        statistics.median(result.whole for result in results),
        statistics.median(computes) if computes else None,
        max(result.memory for result in results),
        results[0].report,
        cpu=statistics.median(result.cpu for result in results),
    )
