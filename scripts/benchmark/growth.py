"""Ten times the files, lines, components or guards should cost about ten times as much."""

import json
from collections.abc import Callable
from pathlib import Path

from cases import Cases, expect
from measure import Measurement


def model_of(components: int) -> str:
    """Supremica's XML for so many lamps."""
    lamp = (
        '<Automaton name="L{0}" type="Plant"><Events><Event id="0" label="on{0}"/>'
        '<Event id="1" label="off{0}" controllable="false"/></Events><States>'
        '<State id="0" initial="true" accepting="true"/><State id="1"/></States><Transitions>'
        '<Transition source="0" dest="1" event="0"/><Transition source="1" dest="0" event="1"/>'
        "</Transitions></Automaton>\n"
    )
    return f"<Automata>{''.join(map(lamp.format, range(components)))}</Automata>"


def written(path: Path, text: str) -> Path:
    path.parent.mkdir(exist_ok=True)
    path.write_text(text)
    return path


def counts(cases: Cases) -> None:
    run, root = cases.run, cases.run.folder

    def make(count: int, name: Callable[[int], str]) -> Measurement:
        lines = (f"{name(n)} = Create({name(n)},[mark 0],[tran [0,1,0]])\n" for n in range(count))
        # Beside an event map, `make` would first read every file there for the labels in use.
        script = written(root / "scripts" / "script.txt", "".join(lines))
        made = run.timed("make", script, "-o", f"made-{name(1)}-{count}")
        expect("make", len(made.report["entries"]), count)
        return made

    def diff(folder: Path, names: int) -> Measurement:
        compared = run.timed("diff", folder, folder)
        expect(
            "diff",
            (compared.report["verdict"], len(compared.report["files"])),
            ("identical", names),
        )
        return compared

    def model(count: int) -> Path:
        return written(root / f"lamps{count}" / "lamps.xml", model_of(count))

    def show(count: int) -> Measurement:
        """Each guard is one test, and then the next guard."""
        file = {
            "format": "tctkit-guards",
            "version": 1,
            "components": [f"C{n}" for n in range(count)],
            "guards": [{"event": 2 * n + 1, "guard": n} for n in range(count)],
            "nodes": [
                {"component": n, "next": [n + 1 if n + 1 < count else True, False]}
                for n in range(count)
            ],
        }
        return run.timed("show", written(root / "chain.json", json.dumps(file)))

    rows: list[tuple[str, int, Callable[[int], Measurement]]] = [
        ("`make` of {} results", 3000, lambda n: make(n, "G{}".format)),
        ("`diff` of folders of {} files", 3000, lambda n: diff(root / f"made-G1-{n}", n)),
        ("`make` of {} lines on one name", 10_000, lambda n: make(n, lambda _: "G")),
        ("`diff` of a model of {} components", 1000, lambda n: diff(model(n).parent, n)),
        (
            "`read_all` of {} components",
            1000,
            lambda n: run.peer("read_all", "tctkit", str(n), script="python_jobs.py"),
        ),
        ("`show` of {} chained guards", 1000, show),
    ]
    for title, count, job in rows:
        cases.tables.scale(title.format(f"{count:,}"), job(count), job(10 * count))
