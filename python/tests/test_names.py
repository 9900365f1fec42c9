"""One meaning for a name and a model, in Python and on the command line."""

import concurrent.futures
import enum
import itertools
import json
import pathlib
import pickle
import random
import shutil
import subprocess
import sys
import warnings

import pytest

import tctkit
from tctkit import Automaton

PROGRAM = pathlib.Path(sys.executable).with_name("tctkit")
FORMATS = ["DES", "ADS", "PDS", "json", "gen", "fsm", "xml", "fm"]


def small(n=""):
    steps = [("idle", f"start{n}", "busy"), ("busy", f"finish{n}", "idle")]
    return Automaton(steps, "idle", ["idle"], controllable=[f"start{n}"])


def test_a_name_never_takes_a_number_that_is_in_use(tmp_path):
    numbered = Automaton([(0, 1, 1), (1, 0, 0)], 0, [0])
    numbered.write(tmp_path / "N.DES")
    small().write(tmp_path / "M.DES")
    assert tctkit.sync(tctkit.read(tmp_path / "M"), tctkit.read(tmp_path / "N")).state_count == 4

    clashing = Automaton([(0, 3, 1), (0, "start", 2)], 0, [1], controllable=[3, "start"])
    with pytest.raises(tctkit.FileError, match="would become one event"):
        clashing.write(tmp_path / "X.DES")
    assert not (tmp_path / "X.DES").exists()
    with pytest.warns(tctkit.TctWarning, match=r"3\(start\)"):
        Automaton([(0, 3, 0)], 0).write(tmp_path / "THREE.DES")


@pytest.mark.filterwarnings("ignore:.*rewritten")
@pytest.mark.parametrize("extension", FORMATS)
def test_unstated_control_in_any_order_of_writing(extension, buffer, tmp_path):
    automata = {"M1": small(1), "M2": small(2), "BUF": buffer(1)}
    for order in itertools.permutations(automata):
        folder = tmp_path / "".join(order)
        folder.mkdir()
        for name in order:
            automata[name].write(folder / f"{name}.{extension}")
        m1, m2, spec = (tctkit.read(folder / f"{name}.{extension}") for name in automata)
        assert tctkit.supcon([m1, m2], [spec]).state_count == 6


def write_machine(folder, n):
    small(n).write(folder / f"M{n}.DES")


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("pool", ["ThreadPoolExecutor", "ProcessPoolExecutor"])
def test_parallel_writes_all_succeed(pool, tmp_path):
    with getattr(concurrent.futures, pool)(4) as workers:
        list(workers.map(write_machine, [tmp_path] * 24, range(24)))
    assert all(tctkit.read(tmp_path / f"M{n}") == small(n) for n in range(24))


def test_a_model_has_one_rule_for_free_events(fixtures):
    path = fixtures / "faults/free-events/m.xml"
    with pytest.warns(tctkit.TctWarning, match="free in the plant"):
        model = tctkit.read_model(path)
    parts = tctkit.read_all(path)
    copy = pickle.loads(pickle.dumps(model))
    for supervisor in map(tctkit.supcon, (model, copy)):
        assert supervisor.transitions == [
            (("p", "x"), "a", ("p", "y")),
            (("p", "y"), "b", ("p", "x")),
        ]
    assert tctkit.supcon([parts["G"]], [parts["K"]]) == tctkit.supcon(model)
    assert list(model.components) == ["G", "K"]


def test_the_plants_flags_decide(fixtures):
    plant, spec = (
        tctkit.read(fixtures / f"faults/spec-flags/{name}.fsm") for name in ("plant", "spec")
    )
    with pytest.warns(tctkit.TctWarning, match="the plant decides: done"):
        assert tctkit.supcon(plant, spec).controllable == ("run",)
    with pytest.raises(tctkit.ModelError, match="'done' is controllable in one place"):
        tctkit.supcon([plant, spec], [])


def test_a_meet_of_unlike_alphabets_is_a_warning(buffer):
    plant = tctkit.sync(small(1), small(2))
    with pytest.warns(tctkit.TctWarning, match="alphabets differ(?s:.*)`sync`"):
        assert tctkit.condat(plant, buffer(1)).controllable
    with pytest.warns(tctkit.TctWarning, match="alphabets differ(?s:.*)`nonblocking`"):
        assert tctkit.nonconflict(small(1), small(2))


def test_odd_values(tmp_path):
    class Action(str, enum.Enum):  # noqa: UP042  # the older kind prints its member's name
        GO = "go"

    with pytest.raises(tctkit.ModelError, match="initial state 0"):
        Automaton([("idle", "s", "busy")], 0, ["idle"])
    going = Automaton([(0, Action.GO, 0)], 0, [0], controllable=[Action.GO])
    assert (going.events, going.run([Action.GO])) == (("go",), 0)
    with pytest.raises(tctkit.ModelError, match="no event 'strat'"):
        small().run(["strat"])
    assert tctkit.sync({"M1": small(1), "M2": small(2)}).state_count == 4

    digits = Automaton([(0, "1", 0)], 0, [0], controllable=["1"])
    for file in ("A.DES", "A.json", "A.fm"):
        digits.write(tmp_path / file)
        assert tctkit.read(tmp_path / file).events == ("1",)
    with pytest.raises(tctkit.FileError, match="cannot tell the event named '1' from the number"):
        digits.write(tmp_path / "A.gen")


def test_a_png_is_written(tmp_path):
    assert shutil.which("dot"), "scripts/test installs Graphviz"
    small().write(tmp_path / "m.png")
    assert (tmp_path / "m.png").read_bytes().startswith(b"\x89PNG")


def test_a_pickled_supervisor_has_its_guards(buffer, fixtures):
    fresh = pickle.dumps(tctkit.supcon({"M1": small(1), "M2": small(2)}, {"BUF": buffer(1)}))
    for data in (fresh, (fixtures / "stored/pickle-v1/supervisor.pickle").read_bytes()):
        supervisor = pickle.loads(data)
        assert dict(supervisor.guards()) == {"start1": "BUF = empty", "start2": "always"}
        assert supervisor.run(["start1", "finish1"]) == ("idle", "idle", "full")


def test_print_shows_the_table_of_a_small_automaton():
    table = "->* idle  start -> busy\n    busy  finish -> idle"
    assert str(small()) == f"<Automaton: 2 states, 2 transitions>\n{table}"
    assert "\n" not in str(tctkit.sync(small(n) for n in range(7)))


# The events of the seeded networks, with whether each is controllable. The folders' maps have all
# low labels for other names, and the numbers are high, so that no map names them.
EVENTS = {"a": True, "b": False, "c": True, "d": False, "2": True, 101: True, 102: False}


def random_component(rng):
    """A ring through all states, so that each format holds it whole, and a few more transitions."""
    size, alphabet = rng.randint(1, 3), rng.sample(list(EVENTS), rng.randint(2, 4))
    steps = {(state, rng.choice(alphabet)): (state + 1) % size for state in range(size)}
    for _ in range(rng.randint(0, 5)):
        steps.setdefault((rng.randrange(size), rng.choice(alphabet)), rng.randrange(size))
    return steps, {0, rng.randrange(size)}


def naive_supervisor(plants, specs):
    """It knows only names. Gives the transitions between tuples, and the marked tuples."""
    parts = plants + specs
    alphabets = [{event for _, event in steps} for steps, _ in parts]

    def can(state, event, some):
        return all((state[at], event) in parts[at][0] for at in some if event in alphabets[at])

    def offered(state):
        events = set().union(*alphabets[: len(plants)])
        return [event for event in events if can(state, event, range(len(plants)))]

    def after(state, event):
        if not can(state, event, range(len(parts))):
            return None
        return tuple(parts[at][0].get((own, event), own) for at, own in enumerate(state))

    def is_marked(state):
        return all(own in marked for own, (_, marked) in zip(state, parts, strict=True))

    def closure(found, good, is_next):
        while more := {s for s in good - found if is_next(s, found)}:
            found = found | more
        return found

    good, before = set(itertools.product(*({s for s, _ in steps} for steps, _ in parts))), None
    while good != before:
        before = good
        good = {s for s in good if all(EVENTS[e] or after(s, e) in good for e in offered(s))}
        good = closure(
            set(filter(is_marked, good)),
            good,
            lambda s, found: any(after(s, e) in found for e in offered(s)),
        )
    good = closure(
        good & {(0,) * len(parts)},
        good,
        lambda t, found: any(after(s, e) == t for s in found for e in offered(s)),
    )
    steps = [(s, e, after(s, e)) for s in good for e in offered(s) if after(s, e) in good]
    return good, steps, [state for state in good if is_marked(state)]


def flagged(steps):
    return [(s, event, t, "c" if EVENTS[event] else "u") for s, event, t in steps]


def store(rng, root, name, component, is_plant):
    steps, marked = component
    rows = [(state, event, target) for (state, event), target in steps.items()]
    is_stated = is_plant or any(event == "2" for _, event, _ in rows) or rng.random() < 0.5
    path = root / rng.choice("xyz") / f"{name}.{rng.choice(FORMATS)}"
    Automaton(flagged(rows) if is_stated else rows, 0, marked).write(path)
    return path


def test_the_command_and_python_agree_with_a_twin_that_knows_only_names(tmp_path):
    warnings.simplefilter("ignore", tctkit.TctWarning)
    nonempty = 0
    for seed in range(60):
        rng, root = random.Random(seed), tmp_path / str(seed)
        for folder in "xyz":
            (root / folder).mkdir(parents=True)
            others = (f"{label}={folder}{label}\n" for label in rng.sample(range(8), 3))
            (root / folder / "tct-event-map.txt").write_text("".join(others))
        plants = [random_component(rng) for _ in range(rng.randint(1, 3))]
        specs = [random_component(rng) for _ in range(rng.randint(1, 2))]
        components = [(one, True) for one in plants] + [(one, False) for one in specs]
        order = rng.sample(range(len(components)), len(components))
        stored = {at: store(rng, root, f"C{at}", *components[at]) for at in order}
        files = [stored[at] for at in sorted(stored)]
        plant_files, spec_files = files[: len(plants)], files[len(plants) :]

        states, steps, marked = naive_supervisor(plants, specs)
        initial = (0,) * len(components) if states else None
        expected = Automaton(flagged(steps), initial, marked, states=states)
        nonempty += len(states) > 1

        results = [root / rng.choice("xyz") / f"{name}.{rng.choice(FORMATS)}" for name in "ST"]
        command = [PROGRAM, "supcon", "--json", "--plant", *plant_files, "--spec", *spec_files]
        run = subprocess.run([*command, "-o", results[0]], capture_output=True, text=True)
        assert run.returncode == 0, (seed, run.stderr)
        assert json.loads(run.stdout)["transitions"] == len(steps), seed
        ours = tctkit.supcon(map(tctkit.read, plant_files), map(tctkit.read, spec_files))
        ours.write(results[1])
        for found in (ours, *map(tctkit.read, results)):
            assert tctkit.isomorph(found, expected), seed
            assert {event for _, event, _ in found.transitions} == {e for _, e, _ in steps}, seed
    assert nonempty >= 15
