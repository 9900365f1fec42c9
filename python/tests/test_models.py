"""Models with variables."""

import pickle

import pytest

import tctkit

COUNTER = """
controllable start; uncontrollable finish;
plant M:
  disc int[0..2] done;
  location idle: initial; marked; edge start goto busy;
  location busy: edge finish do done := done + 1 goto idle;
end
"""


def test_a_parsed_model_has_a_supervisor_with_named_states():
    model = tctkit.Model.parse(COUNTER)
    assert model.variables == {"M.done": (0, 1, 2)}
    for engine in ("explicit", "symbolic"):
        supervisor = tctkit.supcon(model, engine=engine)
        assert supervisor.states == (
            ("idle", 0),
            ("busy", 0),
            ("idle", 1),
            ("busy", 1),
            ("idle", 2),
        )
        guards = supervisor.guards()
        assert guards["start"] == "M.done != 2"
        assert guards.enables("start", ("idle", 1)) and not guards.enables("start", ("idle", 2))
    verdict = tctkit.nonblocking(model)
    assert not verdict and list(verdict.witness) == ["start", "finish"] * 2 + ["start"]


def test_a_mistake_has_its_line():
    with pytest.raises(tctkit.ModelError, match="line 5.*strat"):
        tctkit.Model.parse(COUNTER.replace("edge start", "edge strat"))


def test_several_initial_states_are_counted_and_not_listed():
    supervisor = tctkit.supcon(tctkit.Model.parse(COUNTER.replace("] done", "] done in any")))
    assert supervisor.state_count == 5
    with pytest.raises(tctkit.ModelError, match="3 initial states"):
        _ = supervisor.states


def test_a_pickle_has_the_imports_inside(tmp_path, fixtures):
    (tmp_path / "part.cif").write_text(COUNTER)
    (tmp_path / "main.cif").write_text('import "part.cif";')
    fresh = pickle.dumps(tctkit.read_model(tmp_path / "main.cif"))
    (tmp_path / "part.cif").unlink()
    for data in (fresh, (fixtures / "stored/pickle-v1/variables.pickle").read_bytes()):
        assert tctkit.supcon(pickle.loads(data)).state_count == 5


def test_the_controlled_system_is_written(tmp_path):
    tctkit.supcon(tctkit.Model.parse(COUNTER)).write_controlled(tmp_path / "sup.cif")
    assert tctkit.nonblocking(tctkit.read_model(tmp_path / "sup.cif"))
