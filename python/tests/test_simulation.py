"""Simulating, explaining and deploying."""

import pytest

import tctkit


def machine(n):
    steps = [("idle", f"start{n}", "busy"), ("busy", f"finish{n}", "idle")]
    return tctkit.Automaton(steps, "idle", ["idle"], controllable=[f"start{n}"])


def line(count):
    def buffer(n):
        steps = [("empty", f"finish{n}", "full"), ("full", f"start{n + 1}", "empty")]
        return tctkit.Automaton(steps, "empty", ["empty"])

    plants = {f"M{n}": machine(n) for n in range(count)}
    return plants, {f"B{n}": buffer(n) for n in range(count - 1)}


def test_a_supervisor_too_large_to_list_runs():
    supervisor = tctkit.supcon(*line(60))
    assert supervisor.run(["start0", "finish0"])[60] == "full"
    assert supervisor.run(["start0", "finish0", "start0"]) is None
    simulator = tctkit.simulate(supervisor).do("start0", "finish0")
    assert (simulator.state["B0"], simulator.enabled) == ("full", ("start1",))
    assert simulator.why("start0")[:3] == ("uncontrollable", ("start0", "finish0"), ("B0",))
    with pytest.raises(tctkit.ModelError, match="refused by B0"):
        simulator.do("start1", "start0", "finish0", "start0")
    assert simulator.trace == ("start0", "finish0")
    simulator.undo()
    assert len(simulator.random(50, seed=1)) == 50
    assert tctkit.why(supervisor, "start1").by == ("B0",)


def test_modular_supervisors_give_the_monolithic_one():
    plants, specs = line(4)
    found = tctkit.modular(plants, specs)
    assert found.nonconflicting and found.coordinator is None
    closed = tctkit.sync(*plants.values(), *(one for _, one in found.supervisors))
    assert tctkit.diff(closed, tctkit.supcon(plants, specs))


def test_an_empty_supervisor_is_blamed():
    plants, specs = line(2)
    with pytest.warns(tctkit.TctWarning, match="To blame: Never"):
        tctkit.supcon(plants, {**specs, "Never": tctkit.Automaton([], 0, [])})


def test_code_and_a_page_are_written(tmp_path):
    supervisor = tctkit.supcon(*line(2))
    with pytest.warns(tctkit.TctWarning, match="nonblocking-under-control"):
        files, checks = tctkit.deploy(supervisor, "c", tmp_path, name="sup")
    assert [path.name for path in files] == ["sup.h", "sup.c", "io.toml"]
    assert [check.holds for check in checks] == [True, True, False, True]
    tctkit.simulate(supervisor).write_page(tmp_path / "line.html")
    assert "start0" in (tmp_path / "line.html").read_text()


def test_a_replay_takes_whichever_target_lets_it_go_on(fixtures):
    model = tctkit.read_model(fixtures / "faults/answers/replay.cif")
    assert tctkit.why(model, "Coin.toss", after=["Coin.toss", "Coin.cash"]).cause == "enabled"
    with pytest.raises(tctkit.ModelError, match="not possible"):
        tctkit.simulate(model).do("Coin.toss", "Coin.cash", choice=0)


def test_a_far_initial_state_is_found(fixtures):
    simulator = tctkit.simulate(
        tctkit.read_model(fixtures / "faults/answers/far-initial-state.cif")
    )
    assert [simulator.state[name] for name in ("p.a", "p.b", "p.c")] == [255] * 3


def test_deploying_with_a_binding_of_version_2(fixtures, tmp_path):
    model = tctkit.read_model(fixtures / "stored/io-v2/m.cif")
    binding = fixtures / "stored/io-v2/io.toml"
    assert tctkit.deploy(model, "st", tmp_path, io=binding, checks=False).checks == []
    assert "AT %I*" in (tmp_path / "supervisor.st").read_text()
    with pytest.warns(tctkit.TctWarning, match="Front.u_on disables Back.u_on"):
        checks = tctkit.deploy(model, "c", tmp_path, io=binding).checks
    assert [check.holds for check in checks] == [True, True, True, False]
    assert checks[3].witness == ("Back.u_off", "Front.u_on", "Back.u_on")
