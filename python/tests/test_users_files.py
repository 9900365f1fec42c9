"""No write loses a file of the user's or leaves an outdated result."""

import os
import pathlib
import random
import shutil
import subprocess
import sys
import warnings

import pytest

import tctkit

MODELS = ["m.cif", "top.cif", "conflict.cif", "mended.cif"]
PROBLEMS = ["p.toml", "mining.toml"]
# The names that results have, so that the user's files are in their way.
NAMES = """model.cif model.xml B1.DES PLANT.DES PLANT.ADS SPEC.DES SCRIPT.TXT TARGET.DES G.DES M.DES
    supervisor.c supervisor.h supervisor.st supervisor.xml supervisor/supervisor.ino io.toml
    COORDINATOR.DES SUP_R1.DES SUP_R2.DES LOC_M.DES spec.DES PLANT.DES.bak .tctkit.files""".split()
# These are added to or left to the user, so they are no part of a result.
SHARED = {"tct-event-map.txt", "MAKEIT.TXT", "io.toml", "user.cpp", ".tctkit.files"}


def command(line):
    done = subprocess.run([sys.executable, "-m", "tctkit", *line.split()], capture_output=True)
    if done.returncode:
        raise tctkit.FileError(done.stderr.decode())


def supervisor(model):
    return tctkit.supcon(tctkit.read_model(model))


def folder_job(rng):
    """The name of a job that writes a whole folder, its command, and its Python function."""
    model, problem = rng.choice(MODELS), rng.choice(PROBLEMS)
    target = rng.choice(["c", "arduino", "st", "plcopen"])
    return rng.choice(
        [
            ("export", f"export {problem}", lambda to: tctkit.export(problem, to)),
            (
                "export",
                f"export {problem} --components",
                lambda to: tctkit.export_components(problem, to),
            ),
            ("export", f"export {model}", None),
            ("modular", f"supcon {model} --modular", None),
            (
                f"deploy {model}",
                f"deploy {model} --target {target}",
                lambda to: tctkit.deploy(tctkit.read_model(model), target, to),
            ),
            ("localize", f"localize m.cif m.cif --agent {rng.choice(['m.cif', 'n.cif'])}", None),
            ("convert", "convert tree --format des", None),
            ("make", "make script.txt", None),
        ]
    )


def job_on_a_source(rng):
    """A source, a command that writes over it, and the same in Python."""
    model, problem = rng.choice(MODELS), rng.choice(PROBLEMS)
    source = "m.cif" if model == "top.cif" else model
    return rng.choice(
        [
            (
                source,
                f"supcon {model} --guards {source}",
                lambda: supervisor(model).guards().write(source),
            ),
            (
                source,
                f"supcon {model} -o {source}",
                lambda: supervisor(model).write_controlled(source),
            ),
            (
                source,
                f"convert {model} -o {source}",
                lambda: tctkit.read_model(model).write(source),
            ),
            (
                problem,
                f"approximate {problem} -o {problem}",
                lambda: tctkit.approximate(problem).problem.write(problem),
            ),
            (
                "spec.fm",
                "trim spec.fm -o spec.fm",
                lambda: tctkit.read("spec.fm").write("spec.fm"),
            ),
        ]
    )


def files_in(folder):
    found = (path for path in pathlib.Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in found}


def result_of(line):
    """The names of the files that a command writes into an empty folder."""
    command(f"{line} -o fresh")
    names = {name for name in files_in("fresh") if os.path.basename(name) not in SHARED}
    shutil.rmtree("fresh")
    return names


@pytest.fixture
def sources(fixtures, tmp_path, monkeypatch):
    shutil.copytree(fixtures / "faults/files", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    mining = tctkit.Problem.example("mining")
    mining.write("mining.toml")
    shutil.copy("m.cif", "n.cif")
    pathlib.Path("script.txt").write_text("G = Create(G,[mark 0],[tran [0,101,0]])\nM = Trim(G)\n")
    os.mkdir("tree")
    os.mkdir("w")
    warnings.simplefilter("ignore", tctkit.TctWarning)


@pytest.mark.usefixtures("sources")
@pytest.mark.parametrize("seed", range(6))
def test_jobs_in_random_order_lose_nothing_and_leave_nothing_outdated(seed):
    rng, precious, ours, done = random.Random(seed), set(), {}, 0
    for step in range(30):
        for name in rng.sample(NAMES[:-1] if step else NAMES, 0 if step % 3 else 4):
            path = pathlib.Path("w", name)
            precious.discard(path.read_bytes() if path.exists() else None)
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(content := f"the user's own work, number {step} of {name}".encode())
            precious.add(content)
            ours.pop(name, None)
        shutil.rmtree("tree")
        os.mkdir("tree")
        shutil.copy("spec.fm", f"tree/{rng.choice(['spec', 'G', 'other'])}.fm")

        job, line, function = folder_job(rng)
        before = files_in("w")
        try:
            function("w") if function and rng.random() < 0.5 else command(f"{line} -o w")
        except tctkit.FileError as error:
            # An export refuses the folder of another kind of export, and then changes nothing.
            assert "export into another folder" in str(error)
            assert files_in("w") == before
            continue
        done += 1
        result, now = result_of(line), files_in("w")
        assert precious <= set(now.values()), line
        assert result <= set(now), line
        family = job.split()[0]
        for name, earlier in list(ours.items()):
            if name in result or earlier.split()[0] != family or job == "make":
                assert name in now, f"{line} removed {name} of {earlier}"
            elif earlier != job or family != "deploy":
                assert name not in now, f"{line} left {name} of {earlier}"
                del ours[name]
        ours.update(dict.fromkeys(result, job))
    assert done > 15


@pytest.mark.usefixtures("sources")
def test_a_source_that_is_written_over_is_kept():
    rng = random.Random(1)
    for step in range(40):
        source, line, function = job_on_a_source(rng)
        path = pathlib.Path(source)
        typed = path.read_bytes()
        remark = {".cif": f"// {step}", ".toml": f"# {step}", ".fm": "\n" * (step + 1)}
        edited = typed + remark[path.suffix].encode()
        path.write_bytes(edited)
        if rng.random() < 0.5:
            with pytest.warns(tctkit.TctWarning, match="is kept as"):
                function()
        else:
            command(line)
        assert path.read_bytes() != edited, line
        assert edited in files_in(".").values(), line
        path.write_bytes(typed)


def test_the_guards_have_the_labels_of_their_folder(fixtures, tmp_path):
    (tmp_path / "tct-event-map.txt").write_text("17=start\n")
    supervisor(fixtures / "faults/files/top.cif").guards().write(tmp_path / "python.json")
    command(f"supcon {fixtures / 'faults/files/top.cif'} --guards {tmp_path / 'command.json'}")
    assert "17" in (tmp_path / "python.json").read_text()
    assert (tmp_path / "python.json").read_text() == (tmp_path / "command.json").read_text()
