"""The procedures, against TCT's files and the sizes in the literature."""

import pytest

import tctkit
from tctkit import Automaton, _native


def test_every_procedure_is_a_function():
    otherwise = {
        "Create": "Automaton",
        "Edit": "Automaton",
        "Recode": "bfs",
        "ControlEqu": "diff",
        "Obs": "observ",
        "Sobs": "observ",
        "Supsqc": "supqc",
    }
    for name in _native.procedures():
        assert otherwise.get(name, name.lower()) in tctkit.__all__


def test_the_files_of_tcts_menu(fixtures):
    def read(name):
        return tctkit.read(fixtures / "golden/menu-log" / name)

    g, k = read("G"), read("K")
    observer, seen = tctkit.natobs(g, [3, 5])
    results = {
        "N1": tctkit.supnorm(g, k, [7]),
        "S1": tctkit.supscop(g, k, [6]),
        "O1": tctkit.suprobs(g, k, [1]),
        "C1": tctkit.supconrobs(g, k, [1]),
        "Q1": tctkit.supqc(g, [1, 6]),
        "Q4": tctkit.supqc(g, image=range(2, 7), strong=True),
        "U1": tctkit.uncertmod(g, [1]),
        "P1": observer,
        "A1": tctkit.allevents(seen),
        "V1": tctkit.vocalize(read("LO"), [(None, 6, 12), (1, 2, 10), (1, 4, 11)]),
        "OC": tctkit.outconsis(read("V1")),
        "HC": tctkit.hiconsis(read("OC")),
        "HM": tctkit.hiconsis(read("V1"), multiple=True),
        "HI": tctkit.higen(read("HC")),
        "F1": tctkit.force(g, [3], [1], 9),
    }
    for name, ours in results.items():
        assert tctkit.diff(ours, read(name)).summary in ("identical", "isomorphic"), name
    assert tctkit.condat(g, k) == tctkit.read_control_data(fixtures / "golden/menu-log/KD.DAT")
    verdict = tctkit.observ(g, k, [1])
    assert (bool(verdict), verdict.witness, verdict.lookalike, verdict.event) == (
        False,
        (2, 1),
        (2,),
        1,
    )
    with pytest.warns(tctkit.TctWarning, match="normality leaves nothing"):
        assert tctkit.supscop(g, k, [1]).state_count == 0


def test_the_mine_is_tcts_state_for_state(fixtures, tmp_path):
    plant, spec, supervisor, minimal = (
        tctkit.read(fixtures / "golden/mining" / name)
        for name in ("PLANT", "SPEC", "SUP", "MINSUP")
    )
    assert (tctkit.allevents(plant), tctkit.supcon(plant, spec)) == (spec, supervisor)
    assert tctkit.minstate(supervisor) == minimal
    assert (
        tctkit.diff(tctkit.supreduce(plant, supervisor), supervisor, plant).summary
        == "control-equivalent"
    )
    tctkit.condat(plant, supervisor).write(tmp_path / "SUP.DAT")
    assert tctkit.read_control_data(tmp_path / "SUP") == tctkit.read_control_data(
        fixtures / "golden/mining/SUP.DAT"
    )


@pytest.mark.parametrize("engine", ["explicit", "symbolic"])
def test_the_small_factory_keeps_its_names(engine, machine, buffer):
    machines = {"M1": machine(1), "M2": machine(2)}
    supervisor = tctkit.supcon(machines, {"BUF": buffer(1)}, engine=engine)
    assert (supervisor.state_count, supervisor.transition_count, supervisor.engine) == (
        12,
        25,
        engine,
    )
    assert supervisor.run(["start1", "finish1"]) == ("idle", "idle", "full")

    plant = tctkit.sync(*machines.values())
    control = tctkit.condat(plant, supervisor)
    assert control.controllable and control["idle", "idle", "full"] == ("start1",)
    guards = supervisor.guards()
    assert "BUF" in guards["start1"]
    assert guards.enables("start1", ["idle", "idle", "empty"])
    assert not guards.enables("start1", ["idle", "idle", "full"])
    controllers = tctkit.localize(plant, supervisor, machines.values())
    assert tctkit.diff(tctkit.sync(plant, *controllers), supervisor)


def test_two_automata_are_tcts_supcon(machine, buffer):
    plant = tctkit.sync(machine(1), machine(2))
    with pytest.warns(tctkit.TctWarning, match="never mentions .*: start1, "):
        stuck = tctkit.supcon(plant, buffer(1))
    assert stuck.state_count == 1
    with pytest.raises(tctkit.ModelError, match="never mentions"):
        stuck.guards()
    spec = tctkit.selfloop(buffer(1), set(plant.events) - set(buffer(1).events))
    assert tctkit.supcon(plant, spec).initial == (("idle", "idle"), "empty")
    assert tctkit.supcon(plant, spec, engine="symbolic").state_count == 12
    verdict = tctkit.condat(plant, spec).controllable
    assert not verdict and verdict.witness == ("start1", "finish1", "start1", "finish1")


def test_a_supervisor_too_large_to_list(machine, buffer, tmp_path):
    supervisor = tctkit.supcon([machine(n) for n in range(30)], [buffer(n) for n in range(29)])
    assert (supervisor.state_count, supervisor._repr_svg_()) == (3 * 4**29, None)
    supervisor.guards().write(tmp_path / "guards.json")
    assert "tctkit-guards" in (tmp_path / "guards.json").read_text()
    assert tctkit.nonblocking(machine(n) for n in range(30))
    with pytest.raises(tctkit.LimitError, match="too many to list"):
        supervisor.write(tmp_path / "SUP.DES")


def test_a_model_file(fixtures):
    parts = tctkit.read_all(fixtures / "models/cell.xml")
    plants, specs = (
        [one for one in parts.values() if one.role == role] for role in ("plant", "specification")
    )
    assert tctkit.supcon(plants, specs).state_count == 12


def test_state_names_survive_where_they_mean_something():
    g = Automaton(
        [("a", "x", "trap"), ("a", "y", "b"), ("a", "y", "c"), ("lost", "x", "a")],
        "a",
        ["b", "c"],
        controllable=["x", "y"],
    )
    assert tctkit.trim(g).transitions == [("a", "y", "b"), ("a", "y", "c")]
    assert list(tctkit.project(g, []).states) == [0, 1, 2]
    h = Automaton([("lost", "x", "b"), ("a", "y", "b", "u")], "a", ["b"], controllable=["x"])
    assert tctkit.bfs(h).states == ("a", "b")
    renamed = tctkit.relabel(h, {"y": "z"})
    assert (renamed.run(["z"]), renamed.controllable) == ("b", ("x",))
    assert tctkit.complement(h).run(["y"]) not in tctkit.complement(h).marked
    assert tctkit.meet(h, h).marked == (("b", "b"),)
    verdict = tctkit.nonconflict(tctkit.project(g, []), tctkit.allevents(g.events))
    assert (bool(verdict), verdict.witness) == (False, ("x",))


def test_mutex_takes_state_names(machine):
    both = tctkit.mutex(machine(1), machine(2), [("busy", "busy")])
    assert ("busy", "busy") not in both.states and ("busy", "down") in both.states


def test_a_plant_that_says_nothing_of_control_is_a_warning(buffer):
    with pytest.warns(tctkit.TctWarning, match="nothing says"):
        assert tctkit.supcon([buffer(1)], []).state_count == 2
