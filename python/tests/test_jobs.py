"""Every job gives the same report to the command and to Python."""

import json
import pathlib
import re
import shutil
import subprocess
import sys

import pytest

import tctkit
from tctkit import Problem, read, read_model

pytestmark = pytest.mark.filterwarnings("ignore::tctkit.TctWarning")

JAMMED = """
plant M:
  controllable start; uncontrollable jam;
  location Idle: initial; marked; edge jam goto Stuck; edge start;
  location Stuck;
end
"""


def command(*words, lines=None):
    """What the command prints under --json. For a dialogue, that is its last answer."""
    program = [sys.executable, "-m", "tctkit", "--json", *words]
    done = subprocess.run(program, input=lines, capture_output=True, text=True, check=False)
    assert done.returncode in (0, 1), done.stderr
    return json.loads(done.stdout.splitlines()[-1])


@pytest.fixture(autouse=True)
def inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pathlib.Path("jammed.cif").write_text(JAMMED)
    tctkit.Model.example("small-factory").write("factory.cif")
    for name in ("mining", "painting-arms-final"):
        Problem.example(name).write(f"{name}.toml")
    crippled = Problem.example("mining").to_dict()
    del crippled["behavior"][0]
    Problem(crippled).write("crippled.toml")
    exported = tctkit.export("mining.toml", "mine")
    tctkit.supcon(exported.plant, exported.spec).write("mine/SUP.DES")


def factory():
    return read_model("factory.cif")


def requested():
    controller = tctkit.Controller("mining.toml")
    controller.request("dig")
    return controller


CASES = {
    "Synthesize": [
        ("supcon factory.cif", lambda: tctkit.supcon(factory())),
        ("supcon jammed.cif", lambda: tctkit.supcon(read_model("jammed.cif"))),
    ],
    "Modular": [("supcon factory.cif --modular", lambda: tctkit.modular(factory()))],
    "Nonblocking": [
        ("nonblocking factory.cif", lambda: tctkit.nonblocking(factory())),
        ("nonblocking jammed.cif", lambda: tctkit.nonblocking(read_model("jammed.cif"))),
    ],
    "Why": [
        (
            "why factory.cif --after M1.start M1.finish --event M1.start",
            lambda: tctkit.why(factory(), "M1.start", ["M1.start", "M1.finish"]),
        ),
        (
            "why jammed.cif --as-is --after M.jam --event M.start",
            lambda: tctkit.why(read_model("jammed.cif"), "M.start", ["M.jam"], as_is=True),
        ),
    ],
    "Ask": [
        ("ask factory.cif", lambda: tctkit.ask(factory())),
        ("ask factory.cif --as-is", lambda: tctkit.ask(factory(), as_is=True)),
        ("ask factory.cif --ever M2.down", lambda: tctkit.ask(factory(), ever="M2.down")),
        ("ask factory.cif --always M2.idle", lambda: tctkit.ask(factory(), always="M2.idle")),
        (
            "ask jammed.cif --plant-only --always-can M.Idle",
            lambda: tctkit.ask(read_model("jammed.cif"), always_can="M.Idle", plant_only=True),
        ),
    ],
    "Deploy": [
        ("deploy factory.cif --target c -o out", lambda: tctkit.deploy(factory(), "c", "out"))
    ],
    "Compose": [
        ("compose mining.toml", lambda: tctkit.compose("mining.toml")),
        ("compose crippled.toml", lambda: tctkit.compose("crippled.toml")),
        (
            "compose mining.toml --engine search",
            lambda: tctkit.compose("mining.toml", engine="search"),
        ),
    ],
    "Approximate": [("approximate crippled.toml", lambda: tctkit.approximate("crippled.toml"))],
    "Export": [
        ("export mining.toml -o out", lambda: tctkit.export("mining.toml", "out")),
        ("export factory.cif -o out", lambda: tctkit.export(factory(), "out")),
        (
            "export painting-arms-final.toml --components -o out",
            lambda: tctkit.export_components("painting-arms-final.toml", "out"),
        ),
    ],
    "Import": [("import mine mine/SUP.DES", lambda: tctkit.import_("mine", "mine/SUP.DES"))],
    "Diff": [
        ("diff factory.cif jammed.cif", lambda: tctkit.diff(factory(), read_model("jammed.cif"))),
        ("diff mine/SUP mine/SUP", lambda: tctkit.diff(read("mine/SUP"), read("mine/SUP"))),
        ("diff mine/PLANT mine/SUP", lambda: tctkit.diff(read("mine/PLANT"), read("mine/SUP"))),
    ],
    "Convert": [
        ("convert factory.cif -o out.svg", lambda: tctkit.convert("factory.cif", "out.svg")),
        ("convert mine -o out --format gen", lambda: tctkit.convert("mine", "out", "gen")),
    ],
    "Check": [("check mine jammed.cif", lambda: tctkit.check("mine", "jammed.cif"))],
}

# Python has TCT's procedures on automata and not on files, and `test_procedures.py` compares those.
# The page has no report but its file's name. The others work on a terminal or on a folder of TCT's.
NOT_IN_PYTHON = {"Supreduce", "Localize", "Page", "Show", "Make", "Verify", "Crosscheck"}


@pytest.mark.parametrize(("line", "call"), [case for cases in CASES.values() for case in cases])
def test_the_report_is_the_json_of_the_command(line, call):
    printed = command(*line.split())
    shutil.rmtree("out", ignore_errors=True)
    result = call()
    assert len(printed) > 0
    assert (result if isinstance(result, dict) else result.report) == printed


def test_the_dialogues_give_the_answers_of_the_commands():
    simulator = tctkit.simulate(factory()).do("M1.start")
    assert simulator.report == command("simulate", "factory.cif", lines='{"do": "M1.start"}')
    assert requested().report == command("run", "mining.toml", lines='{"request": "dig"}')


def test_no_job_is_left_out():
    sources = (pathlib.Path(__file__).parents[2] / "crates/tctkit-jobs/src").rglob("*.rs")
    request = re.compile(r"derive\(TypedBuilder\).*?pub struct (\w+)", re.DOTALL)
    jobs = {name for source in sources for name in request.findall(source.read_text())}
    assert jobs == CASES.keys() | NOT_IN_PYTHON


def test_models_are_compared_by_their_supervisors():
    text = pathlib.Path("factory.cif").read_text()
    assert tctkit.diff(factory(), tctkit.Model.parse(text)).summary == "equivalent"
    lamp = "plant L: controllable on; location Off: initial; marked; edge on; end\n"
    verdict = tctkit.diff(
        tctkit.Model.parse(lamp), tctkit.Model.parse(lamp + "requirement L.on needs false;")
    )
    assert (verdict.summary, verdict.witness) == ("different", ("L.on",))
