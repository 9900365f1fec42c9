"""The benchmark's cases. Each checks its result against the peer's, or against known sizes."""

import json
from functools import cached_property
from pathlib import Path

import models
from measure import Measurement, Runner
from tables import Tables

FORMATS = {"ads": "ADS", "des": "DES", "des32": "DES", "pitct": "DES", "pds": "PDS"} | {
    name: name for name in ("json", "gen", "fsm", "xml")
}


def expect(case: str, found: object, wanted: object) -> None:
    if found != wanted:
        raise SystemExit(f"{case}: expected {wanted}, found {found}")


def size(run: Measurement) -> tuple[int, int]:
    return run.report["states"], run.report["transitions"]


class Cases:
    def __init__(self, run: Runner, agv: Path | None) -> None:
        self.run, self.agv, self.tables = run, agv, Tables()

    def components(self, name: str, parts: models.Parts) -> tuple[list[Path], list[Path]]:
        def write(kind: str, automata: list[list[models.Triple]]) -> list[Path]:
            paths = [self.run.folder / f"{name}-{kind}{n}.ADS" for n in range(len(automata))]
            for path, triples in zip(paths, automata, strict=True):
                models.write_ads(path, 1 + max(target for _, _, target in triples), triples)
            return paths

        return write("plant", parts[0]), write("spec", parts[1])

    def from_components(self, name: str, parts: models.Parts, *more: str) -> Measurement:
        plants, specs = self.components(name, parts)
        return self.run.timed("supcon", "--plant", *plants, "--spec", *specs, *more)

    def two_files(self, n: int) -> None:
        """Writes factory(n) as G<n>.DES and K<n>.DES."""
        plants, specs = self.components(f"factory{n}", models.factory(n))
        self.run.tctkit("sync", *plants, "-o", f"G{n}.DES")
        self.run.tctkit("allevents", f"G{n}.DES", "-o", "ALL.DES")
        self.run.tctkit("sync", *specs, "ALL.DES", "-o", f"K{n}.DES")

    def faudes(self, plant: str, spec: str) -> Measurement:
        for name in (plant, spec):
            self.run.tctkit("convert", f"{name}.DES", "-o", f"{name}.gen")
        return self.run.peer("libFAUDES", f"{plant}.gen", f"{spec}.gen", f"{plant}-faudes.gen")

    def agree(
        self, ours: str, theirs: str, peer: Measurement, wanted: set[str], *more: str
    ) -> None:
        if not peer.stopped:
            found = self.run.tctkit("diff", ours, theirs, *more)["verdict"]
            expect(f"{ours} against {theirs} is {found}", found in wanted, True)

    @cached_property
    def faudes_factory(self) -> Measurement:
        self.two_files(9)
        return self.faudes("G9", "K9")

    @cached_property
    def mine(self) -> models.Problem:
        toml = self.run.folder / "mine.toml"
        toml.write_text(self.run.tctkit("example", "mining")["problem"])
        self.run.tctkit("convert", toml, "-o", "mine.json")
        problem: models.Problem = json.loads(toml.with_suffix(".json").read_text())
        return problem

    @cached_property
    def faudes_fleet(self) -> Measurement:
        path = models.write_problem(self.run.folder / "fleet3.json", models.fleet(self.mine, 3))
        self.run.tctkit("export", path, "-o", "fleet3")
        self.run.tctkit("convert", "fleet3/PLANT.DES", "-o", "FLEET.DES")
        return self.faudes("FLEET", "FLEET")

    def factory(self) -> None:
        peer, same = self.faudes_factory, {"identical", "isomorphic"}
        ours = self.run.timed("supcon", "G9.DES", "K9.DES", "-o", "S9.DES")
        expect("factory(9)", size(ours), (196608, 1527808))
        self.agree("S9.DES", "G9-faudes.gen", peer, same)
        self.tables.compare(
            "factory(9), two files, TCT's numbering",
            ours,
            ("libFAUDES", peer),
        )
        ours = self.run.timed("supcon", "G9.gen", "K9.gen", "-o", "S9.gen")
        self.agree("S9.gen", "G9-faudes.gen", peer, same)
        self.tables.compare("the same, reading and writing `.gen`", ours, ("libFAUDES", peer))
        ours = self.from_components("factory9", models.factory(9), "-o", "C9.DES")
        self.agree("C9.DES", "G9-faudes.gen", peer, same)
        self.tables.compare("factory(9), components", ours, ("libFAUDES, two files", peer))

    def large(self) -> None:
        ours = self.from_components("factory12", models.factory(12), "--engine", "explicit")
        expect("factory(12)", size(ours), (12582912, 128450560))
        self.tables.compare("factory(12), components, explicit engine, not written", ours)
        for n in (12, 30, 1000):
            ours = self.from_components(f"factory{n}", models.factory(n))
            # CIF confirms this formula at n = 12 and n = 30.
            expect(f"factory({n})", size(ours)[0], 3 * 4 ** (n - 1))
            self.tables.compare(f"factory({n}), components, not written", ours)
        ours = self.from_components("cluster7", models.cluster(7), "-o", "CL7.DES")
        expect("cluster(7)", size(ours)[0], 4721862)
        self.tables.compare("cluster(7), components", ours)

    def fleet(self) -> None:
        peer, ours = (
            self.faudes_fleet,
            self.run.timed("supcon", "FLEET.DES", "FLEET.DES", "-o", "SF.DES"),
        )
        expect("fleet(3)", size(ours), (149798, 209692))
        self.agree("SF.DES", "FLEET-faudes.gen", peer, {"identical", "isomorphic"})
        self.tables.compare("fleet(3), supcon(G,G)", ours, ("libFAUDES", peer))

    def pitct(self) -> None:
        self.two_files(7)
        for name in "GK":
            self.run.tctkit("convert", f"{name}7.DES", "-o", f"{name}7.DES", "--format", "pitct")
        peer = self.run.peer("PiTCT", "supcon", "P7", "G7", "K7")
        ours = self.run.timed("supcon", "G7.DES", "K7.DES", "-o", "S7.DES")
        expect("factory(7)", size(ours), (12288, 75520))
        self.agree("S7.DES", "P7.DES", peer, {"identical"})
        self.tables.compare("factory(7), two files", ours, ("PiTCT", peer))

    def supreduce(self) -> None:
        if self.agv is None:
            print("supreduce is left out: it needs the AGV model; see --agv")
            return
        for name, file in (("AGV", "AGV.DES"), ("SUP", "ZWSISSUP.DES")):
            self.run.tctkit("convert", self.agv / file, "-o", f"{name}.DES", "--format", "pitct")
        self.run.tctkit("condat", "AGV.DES", "SUP.DES", "-o", "SUP.DAT")
        peer = self.run.peer("PiTCT", "supreduce", "PSIM", "AGV", "SUP", "SUP")
        ours = self.run.timed("supreduce", "AGV.DES", "SUP.DES", "SUP.DAT", "-o", "SIM.DES")
        self.agree(
            "SIM.DES",
            "PSIM.DES",
            peer,
            {"identical", "isomorphic", "equivalent", "control-equivalent"},
            "--plant",
            "AGV.DES",
        )
        self.tables.compare("supreduce, AGV", ours, ("PiTCT", peer))

    def literature(self) -> None:
        for case, parts, known in (
            ("cluster(4)", models.cluster(4), (4184, 12630)),
            ("manufacturing", models.manufacturing(), (45504, 200124)),
        ):
            ours = self.from_components(case, parts, "-o", "L.DES")
            expect(case, size(ours), known)
            self.tables.compare(f"{case}, components", ours)

    def scaling(self) -> None:
        sizes = (200_000, 2_000_000)
        spec = models.write_ads(self.run.folder / "LOOP.ADS", 1, [(0, e, 0) for e in (1, 2, 3)])
        for n in sizes:
            models.write_ads(self.run.folder / f"typed{n}.ADS", n + 1, models.cascade(n))
            self.run.tctkit("convert", f"typed{n}.ADS", "-o", f"cascade{n}.DES")
        runs = [self.run.timed("supcon", f"cascade{n}.DES", spec, "-o", "SC.DES") for n in sizes]
        expect("cascade", [size(run) for run in runs], [(1, 0)] * 2)
        self.tables.scale("supcon, cascade(200,000)", *runs)
        for name, extension in FORMATS.items():
            runs, file = [], self.run.folder / f"read.{extension}"
            for n in sizes:
                self.run.tctkit("convert", f"cascade{n}.DES", "-o", file, "--format", name)
                runs.append(self.run.timed("show", file))
                expect(f"reading {name}", size(runs[-1]), (n + 1, 3 * n))
                file.unlink()
            self.tables.scale(f"reading it as `{name}`", *runs)
