"""Limits, Ctrl-C, threads, forks, the command, the stubs and the docs."""

import doctest
import multiprocessing
import pathlib
import re
import signal
import subprocess
import sys
import threading

import nbclient
import nbformat
import pytest

import tctkit

ROOT = pathlib.Path(__file__).parents[2]


def hard():
    """Its projection has 2^40 states."""
    steps = [(at, event, at + 1) for at in range(1, 41) for event in (3, 4)]
    return tctkit.Automaton([(0, 3, 0), (0, 4, 0), (0, 2, 42), (42, 3, 1), *steps], 0, [41])


@pytest.mark.parametrize("limit", [{"max_states": 1000}, {"seconds": 0.05}])
def test_a_limit_is_an_exception(limit):
    with tctkit.limits(**limit), pytest.raises(tctkit.LimitError, match="limit of"):
        tctkit.project(hard(), [2])
    assert tctkit.trim(hard()).state_count == 43


@pytest.fixture
def heeding_ctrl_c():
    """A shell's background job starts with SIGINT ignored, and Python leaves it so."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


@pytest.mark.usefixtures("heeding_ctrl_c")
def test_another_thread_runs_during_a_long_call_and_ctrl_c_stops_it():
    # The timer's thread needs the interpreter's lock to send the signal.
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    with tctkit.limits(seconds=30), pytest.raises(KeyboardInterrupt):
        tctkit.project(hard(), [2])
    assert tctkit.trim(hard()).state_count == 43


def test_a_result_beyond_any_memory_is_an_exception():
    wide = tctkit.Automaton([], 0, states=[50_000_000])
    for procedure in (tctkit.selfloop, tctkit.complement):
        with pytest.raises(tctkit.LimitError, match="memory"):
            procedure(wide, range(60_000))


def size_of_product(automata):
    return tctkit.sync(automata).state_count


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_worker_processes(machine):
    machines = [machine(n) for n in range(9)]
    assert size_of_product(machines) == 3**9
    method = "fork" if "fork" in multiprocessing.get_all_start_methods() else "spawn"
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.apply_async(size_of_product, [machines]).get(60) == 3**9


def test_the_command_is_installed(tmp_path):
    program = pathlib.Path(sys.executable).with_name("tctkit")
    (tmp_path / "mine.toml").write_bytes(subprocess.check_output([program, "example", "mining"]))
    assert b"19 states, 28 transitions" in subprocess.check_output(
        [program, "compose", tmp_path / "mine.toml"]
    )
    assert subprocess.run([program, "trim", "NOPE"], capture_output=True).returncode == 2


def test_the_stub_is_the_modules(tmp_path):
    run = subprocess.run(
        [sys.executable, "-m", "mypy.stubtest", "tctkit._native"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout + run.stderr


def test_everything_public_has_a_docstring_and_their_examples_hold():
    for item in (getattr(tctkit, name) for name in tctkit.__all__):
        assert item.__doc__, item
    for module in (tctkit, tctkit.automaton, tctkit.controller):
        result = doctest.testmod(module)
        assert result.attempted > 0 and result.failed == 0


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_in_the_docs_print_what_they_show(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0)
    result = doctest.DocTestRunner().run(examples)
    assert result.attempted > 0 and result.failed == 0


def shown(notebook):
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    return [output.get("data") or output.get("text") for output in outputs]


def test_the_notebook_gives_what_it_shows(tmp_path):
    stored, fresh = (nbformat.read(ROOT / "docs/tour.ipynb", as_version=4) for _ in range(2))
    nbclient.execute(fresh, cwd=str(tmp_path))
    assert shown(fresh) == shown(stored)
    assert sum("image/svg+xml" in output for output in shown(fresh)) >= 4
