"""Building, naming, storing and drawing automata."""

import pickle
from xml.etree import ElementTree

import pytest

import tctkit
from tctkit import Automaton, Event


def test_numbered_states_and_events_are_tcts(fixtures):
    triples = [(0, 1, 1), (1, 0, 2), (1, 3, 1), (1, 7, 0), (2, 5, 1), (2, 9, 3)]
    built = Automaton(reversed(triples), 0, [0])
    assert built == tctkit.read(fixtures / "golden/machine/g")
    assert (built.transitions, built.controllable, list(built.states)) == (
        triples,
        (1, 3, 5, 7, 9),
        [0, 1, 2, 3],
    )


def test_the_initial_state_need_not_come_first():
    built = Automaton([(5, "a", 7), (7, "b", 5)], 7, [5], states=[9], alphabet=["c"])
    assert (built.initial, built.run(["b"]), built.run(["a"]), built.marked) == (7, 5, None, (5,))
    assert (set(built.states), built.events) == ({5, 7, 9}, ("a", "b", "c"))
    assert Automaton([], None).state_count == 0


def test_it_is_immutable(machine):
    with pytest.raises(AttributeError):
        machine(1).marked = ()
    with pytest.raises(AttributeError):
        machine(1).colour = "red"


def test_automata_built_apart_agree_on_names():
    first = Automaton([(0, "a", 1, "c"), (1, "b", 0, "c")], 0, [0])
    second = Automaton([(1, "b", 0, "c"), (0, "a", 1, "c")], 0, [0])
    assert first == second and hash(first) == hash(second)
    assert tctkit.sync(first, second) == first
    assert first != Automaton([(0, "b", 1, "c"), (1, "a", 0, "c")], 0, [0])
    # A number is never taken for a name that happens to have it as its label.
    assert set(tctkit.sync(first, Automaton([(0, 1, 0)], 0, [0])).events) == {"a", "b", 1}
    assert set(tctkit.selfloop(first, [3, Event("new", False)]).events) == {"a", "b", 3, "new"}
    with pytest.raises(tctkit.ModelError, match="'a' is controllable in one place"):
        tctkit.sync(first, Automaton([(0, "a", 0, "u")], 0))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Automaton([(0, 1)], 0), "a transition is"),
        (lambda: Automaton([(0, 70000, 0)], 0), "from 0 to 65535"),
        (lambda: Automaton([(0, 1.5, 0)], 0), "whole number"),
        (lambda: Automaton([(0, 1, -1)], 0), "a state must be"),
        (lambda: Automaton([(0, 1, 2_000_000_000)], 0), "over the limit"),
        (lambda: Automaton([(0, 1, 0)], 0, [4]), "a state must be"),
        (lambda: Automaton([(0, 2, 0, "c")], 0), "just when it is odd"),
        (lambda: Automaton([("a", "x", "b")], "c"), "initial state 'c'"),
        (lambda: Automaton([("a", "x", "b")], "a", ["z"]), "no state 'z'"),
        (lambda: Automaton([("a", "x", "b", "u")], "a", controllable=["x"]), "both"),
        (
            lambda: Automaton([("a", "x", "b")], "a", controllable=["y"]),
            "'y' is not in the alphabet",
        ),
        (lambda: tctkit.project(Automaton([(0, "x", 0)], 0), ["y"]), "no event 'y'"),
        (
            lambda: tctkit.minstate(Automaton([(0, "x", 0), (0, "x", 1)], 0)),
            "event x leads to 0, 1",
        ),
    ],
)
def test_a_mistake_is_an_error(make, message):
    with pytest.raises(tctkit.ModelError, match=message):
        make()


def test_a_pickle_keeps_everything(machine, buffer, fixtures):
    supervisor = tctkit.supcon([machine(1), machine(2)], [buffer(1)])
    odd = Automaton(
        [("a", "x", "b")],
        "a",
        alphabet=["y"],
        unobservable=["x"],
        forbidden=["b"],
        outputs={"b": 10},
    )
    for original in (supervisor, odd):
        copy = pickle.loads(pickle.dumps(original))
        for field in (
            "transitions",
            "events",
            "marked",
            "unobservable",
            "forbidden",
            "outputs",
            "controllable",
        ):
            assert getattr(copy, field) == getattr(original, field)
    assert pickle.loads(pickle.dumps(Event("a", False))).controllable is False
    stored = pickle.loads((fixtures / "stored/pickle-v1/machine.pickle").read_bytes())
    assert (stored, stored.states) == (machine(1), ("idle", "busy", "down"))


@pytest.mark.parametrize(
    "file", ["M.DES", "M.ADS", "M.PDS", "M.json", "M.gen", "M.fsm", "M.xml", "M.fm"]
)
def test_names_come_back_from_every_format(file, tmp_path, machine):
    machine(2).write(tmp_path / "OTHER.DES")
    machine(1).write(tmp_path / file)
    assert tctkit.isomorph(tctkit.read(tmp_path / file), machine(1))
    assert tctkit.read(tmp_path / "OTHER") == machine(2)


def test_a_bad_file_is_an_error_and_a_lost_event_a_warning(tmp_path):
    (tmp_path / "BAD.DES").write_bytes(b"\x85\xa4name\xff")
    with pytest.raises(tctkit.FileError, match="BAD.DES"):
        tctkit.read(tmp_path / "BAD.DES")
    with pytest.raises(FileNotFoundError, match="the nearest is .*BAD.DES"):
        tctkit.read(tmp_path / "BAT")
    blocking = Automaton([], 0, alphabet=["stop"])
    with pytest.warns(tctkit.TctWarning, match="not blocked: stop") as caught:
        blocking.write(tmp_path / "B.DES")
    assert caught[0].filename == __file__


def test_it_draws_itself_unless_it_is_large(machine):
    picture = Automaton([("<a>", "x & y", "b")], "<a>")._repr_svg_()
    assert {"<a>", "x & y"} <= {text.strip() for text in ElementTree.fromstring(picture).itertext()}
    large = tctkit.sync(machine(n) for n in range(5))
    assert (large._repr_svg_(), repr(large)) == (None, "<Automaton: 243 states, 1620 transitions>")
