"""`tctkit.pitct` beside the real PiTCT, which is a black box, and without PiTCT's faults."""

import inspect
import os
import pathlib
import random
import warnings

import pitct as real
import pytest

import tctkit.pitct as ours

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def random_lists(rng, events, named_states):
    """The arguments of `create` for a deterministic automaton whose states are all reachable."""
    size = rng.randint(2, 5)
    names = [f"s{n}" if named_states else n for n in range(size)]
    edges = {}
    for target in range(1, size):
        edges[target - 1, rng.choice(events)] = target
    for _ in range(3 * size):
        edges.setdefault((rng.randrange(size), rng.choice(events)), rng.randrange(size))
    rows = [
        (names[source], event[0], names[target], *event[1:])
        for (source, event), target in edges.items()
    ]
    return size, rows, [name for name in names if rng.random() < 0.6]


def program(pitct, seed):
    """What a seeded program sees. It keeps clear of PiTCT's faults."""
    rng = random.Random(seed)
    # With two controllable events and two others, its cut control data are whole for a supervisor.
    events = (
        [("go", "c"), ("end", "u"), ("fix", "c"), ("slip", "u")]
        if seed % 2
        else [(1,), (2,), (3,), (4,)]
    )
    pitct.init("work/here")
    pitct.create("A", *random_lists(rng, events[:3], seed % 3 == 0))
    pitct.create("B", *random_lists(rng, events[1:], seed % 3 == 0))
    pitct.create("K", *random_lists(rng, events, False))
    hidden = sorted(pitct.events("A"))[:1]

    yield pitct.sync("G", "A", "B", table=True, convert=seed % 4 < 2)
    pitct.allevents("ALL", "G")
    pitct.sync("E", "K", "ALL")
    pitct.meet("M", "G", "E")
    pitct.trim("T", "M")
    pitct.supcon("S", "G", "E")
    pitct.condat("D", "G", "S")
    pitct.minstate("MIN", "G")
    pitct.recode("R", "B")
    pitct.selfloop("L", "B", hidden)
    pitct.complement("C", "A")
    pitct.project("P", "G", hidden)
    pitct.supnorm("N", "G", "T", hidden)
    pitct.supscop("SC", "G", "T", hidden)
    # Its plantification needs numbered states and named events, of which one is uncontrollable.
    if seed % 2 and seed % 3:
        pitct.plantification("A", "PA")
    else:
        pitct.trim("PA", "A")
    pitct.printdes("G_printed", "G")
    pitct.printdes("S_printed", "S")
    yield pitct.subautomaton("SUB", "K", [], [pitct.trans("K")[-1][:3]])
    for convert in (True, False):
        data = pitct.printdat("D_printed", "D", convert=convert)
        yield repr(data), data.text, data.is_controllable, data.control_data
    yield pitct.conact("G", "S"), pitct.is_controllable("G", "E"), pitct.nonconflict("G", "E")
    yield pitct.isomorph("G", "MIN"), pitct.observable("G", "T", "o", hidden)
    # Its list needs one alphabet of named events, numbered states, and a product that moves.
    if set(pitct.events("G")) == set(pitct.events("K")) and seed % 4 == 3 and pitct.transnum("M"):
        yield sorted(pitct.uncontrollable_states("G", "K"))
    yield pitct.getdes_parameter("G")

    for name in ("A", "G", "M", "S", "SUB"):
        yield (
            pitct.statenum(name),
            pitct.transnum(name),
            pitct.trans(name),
            pitct.trans(name, False),
        )
        yield sorted(pitct.events(name)), pitct.marker(name), set(pitct.blocking_states(name))
        yield pitct.is_trim(name), pitct.is_nonblocking(name), pitct.is_reachable(name)
        yield repr(pitct.des_info(name)), list(pitct.ext_des_info(name))
    info, last = pitct.ext_des_info("A"), pitct.statenum("A") - 1
    yield info.next(last), info.next_state(0, hidden[0]), info.coreach(), info.is_marked(last)
    string = pitct.reachable_string("A", last)
    yield string, pitct.simulate_automaton("A", string), pitct.shortest_string("A", last, 0)
    yield pitct.min_distance("A"), pitct.is_coreachable("A", last)
    if not info.is_marked(last):
        yield pitct.coreachable_string("A", last)
    random.seed(seed)
    yield pitct.sample_automaton("A", 8, strict=False)
    yield dict(pitct.name_converter.NameConverter.event_encode_dict)


@pytest.mark.parametrize("seed", range(120))
def test_a_seeded_program_sees_and_leaves_the_same(seed, tmp_path, monkeypatch):
    runs = []
    for pitct in (real, ours):
        (tmp_path / pitct.__name__).mkdir()
        monkeypatch.chdir(tmp_path / pitct.__name__)
        seen = list(program(pitct, seed))
        runs.append(
            (seen, {file.name: file.read_bytes() for file in pathlib.Path("work/here").iterdir()})
        )
    (their_values, their_files), (our_values, our_files) = runs
    for theirs, own in zip(their_values, our_values, strict=True):
        assert own == theirs
    assert len(our_files) == 23
    assert our_files == {name: their_files[name] for name in our_files}


def test_every_function_is_there_with_its_argument_names():
    compared = 0
    for name, function in inspect.getmembers(real, inspect.isfunction):
        if getattr(ours, name).__module__.endswith("missing"):
            with pytest.raises(NotImplementedError, match=name):
                getattr(ours, name)("A", "B")
            continue
        own, theirs = (
            list(inspect.signature(one).parameters) for one in (getattr(ours, name), function)
        )
        assert own == theirs, name
        compared += 1
    assert compared > 50


@pytest.fixture
def pitct(tmp_path):
    ours.init(tmp_path, overwrite=True)
    return ours


@pytest.mark.parametrize(
    "call",
    [
        lambda pitct: pitct.init("."),
        lambda pitct: pitct.trim("A", "NOPE"),
        lambda pitct: pitct.create("A", 1, [(0, 1, 1)], [0]),
        lambda pitct: pitct.create("A", 2, [("a", 1, 1)], []),
        lambda pitct: pitct.create("A", 2, [("a", 1, "b")], ["z"]),
        lambda pitct: pitct.create("A", 2, [(0, "x", 1, "c"), (0, 1, 1)], []),
        lambda pitct: pitct.create("A", 2, [(0, "x", 1, "c"), (1, "x", 1, "u")], []),
        lambda pitct: pitct.create("A", 2, [(0, "x", 1, "z")], []),
    ],
)
def test_mistakes_raise_pitcts_exceptions(call, tmp_path):
    for pitct in (real, ours):
        pitct.init(tmp_path, overwrite=True)
    with pytest.raises((RuntimeError, OSError)) as theirs:
        call(real)
    with pytest.raises(theirs.type):
        call(ours)


def test_control_data_are_whole(pitct):
    pitct.create("G", 1, [(0, event, 0, "c") for event in "abc"], [0])
    pitct.create("K", 1, [], [0])
    pitct.condat("D", "G", "K")
    assert (pitct.conact("G", "K"), pitct.printdat("D", "D").control_data) == (
        "0: a, b, c",
        {0: ["a", "b", "c"]},
    )
    assert pitct.getdes_parameter("D", 1) == {
        "state_size": 1,
        "tran_size": 3,
        "is_deterministic": True,
        "is_controllable": True,
    }


def test_names_are_never_stale_and_paths_may_be_empty(pitct, tmp_path):
    pitct.create("G", 3, [("a", "x", "trap", "u"), ("a", "y", "b", "c")], ["b"])
    assert (pitct.reachable_string("G", "a"), pitct.coreachable_string("G", "b")) == ([], [])
    assert pitct.subautomaton("H", "G", ["trap", "b"]) and pitct.statenum("H") == 1
    assert pitct.uncontrollable_states("G", "H") == ["a"]
    pitct.relabel("R", "G", [("x", "y")])
    assert pitct.events("R") == ["y"]
    pitct.trim("G", "G")
    assert pitct.trans("G") == [(0, "y", 1, "c")]
    assert sorted(os.listdir(tmp_path)) == ["G.DES", "H.DES", "R.DES"]


def test_damage_is_an_error(pitct, tmp_path):
    (tmp_path / "BAD.DES").write_bytes(b"\x85junk")
    pitct.create("G", 2, [(0, 2, 1)], [0, 1])
    pitct.create("K", 1, [], [0])
    pitct.condat("D", "G", "K")
    for call in (
        lambda: pitct.create("A", 1, [], [-1]),
        lambda: pitct.create("A", 1, [], [5]),
        lambda: pitct.create("A", 1, [(0, 70000, 0)], []),
        lambda: pitct.statenum("BAD"),
        lambda: pitct.localize(["A"], "G", "K", ["G"]),
        lambda: pitct.supreduce("A", "G", "K", "D"),
    ):
        with pytest.raises(RuntimeError):
            call()
    assert not (tmp_path / "A.DES").exists()


def test_reductions_forcing_and_the_label_1000(pitct):
    pitct.create("G", 2, [(0, 1, 1), (0, 1000, 1), (1, 3, 0)], [0])
    pitct.project("P", "G", [3])
    assert pitct.events("P") == [1, 1000]
    pitct.force("F", "G", [1], [1000], 9)
    assert pitct.trans("F") == [(0, 1, 1), (0, 9, 2), (1, 3, 0), (2, 1000, 1)]
    pitct.subautomaton("S", "G", del_trans=[(0, 1, 1)])
    pitct.condat("D", "G", "S")
    pitct.supreduce("R", "G", "S", "D")
    pitct.localize(["L"], "G", "S", ["G"])
    pitct.meet("WITH_R", "G", "R")
    pitct.sync("WITH_L", "G", "L")
    assert pitct.isomorph("WITH_R", "S") and pitct.isomorph("WITH_L", "S")


def test_its_warnings_and_pictures(pitct, tmp_path, monkeypatch):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        pitct.create("G", 3, [("a:1", 'say "x"', "b")], ["b"])
    assert [issubclass(warning.category, UserWarning) for warning in caught] == [True, True]
    display = pitct.display_automaton("G", color=True)
    assert r'0 -> 1 [color=red, label="say \"x\""]' in display._dot()
    monkeypatch.setenv("PATH", str(tmp_path))
    display.save("picture", fileformat="svg", rankdir="TB")
    assert "a:1" in (tmp_path / "picture.svg").read_text() and display._repr_html_().startswith(
        "<svg"
    )
    with pytest.raises(RuntimeError, match="needs Graphviz"):
        display.save("picture")


def test_a_file_that_another_program_changes_is_read_anew(pitct, tmp_path):
    pitct.create("G", 2, [(0, 1, 1)], [0])
    pitct.create("H", 2, [(0, 3, 1)], [0])
    (tmp_path / "G.DES").write_bytes((tmp_path / "H.DES").read_bytes())
    assert pitct.events("G") == [3]
    (tmp_path / "G.DES").unlink()
    with pytest.raises(FileNotFoundError):
        pitct.events("G")
