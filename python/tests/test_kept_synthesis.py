"""A supervisor keeps its synthesis for all that is later asked of it."""

import pickle

import pytest

import tctkit


@pytest.mark.parametrize("engine", ["explicit", "symbolic"])
def test_a_supervisor_is_synthesized_once(engine, monkeypatch, tmp_path):
    supervisor = tctkit.supcon(tctkit.Model.example("small-factory"), engine=engine)
    unpickled = pickle.loads(pickle.dumps(supervisor))
    expected = dict(unpickled.guards())
    for name in ("Solution", "Simulator"):
        monkeypatch.setattr(tctkit._native, name, None)
    assert dict(supervisor.guards()) == expected
    assert tctkit.simulate(supervisor).do("M1.start", "M1.finish").disabled == ("M1.start",)
    assert tctkit.simulate(supervisor).trace == ()
    supervisor.write_controlled(tmp_path / "controlled.cif")
    monkeypatch.undo()
    assert tctkit.supcon(tctkit.read_model(tmp_path / "controlled.cif")).state_count == 12
