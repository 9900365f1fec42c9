"""Composition, against the figures of Felli, Yadav and Sardina."""

import pickle
import warnings

import pytest

import tctkit
from tctkit import Problem


@pytest.fixture
def mine():
    return Problem.example("mining")


def test_the_mine_natively_and_through_an_export(mine, tmp_path, fixtures):
    generator = tctkit.compose(mine).generator()
    assert (generator.state_count, generator.transition_count) == (19, 28)
    assert generator.states[0].behaviors == {"truck": "a0", "loader": "b0", "excavator": "c0"}

    exported = tctkit.export(mine, tmp_path / "mine", format="pitct")
    assert exported.plant == tctkit.read(tmp_path / "mine/PLANT")
    supervisor = tctkit.supcon(exported.plant, exported.spec)
    assert supervisor.state_count == 66
    supervisor.write(tmp_path / "mine/SUP.DES")
    for imported in (
        tctkit.import_(exported, supervisor),
        tctkit.import_(tmp_path / "mine", tmp_path / "mine/SUP"),
    ):
        assert imported.transitions == generator.transitions
    with pytest.raises(tctkit.ModelError, match="witness"):
        tctkit.import_(exported, exported.plant)


def test_files_dicts_and_pickles(mine, tmp_path):
    mine.write(tmp_path / "mine.toml")
    assert (
        Problem.read(tmp_path / "mine.toml").to_dict()
        == mine.to_dict()
        == pickle.loads(pickle.dumps(mine)).to_dict()
    )
    one = tctkit.compose(tmp_path / "mine.toml", engine="search").one_controller()
    one.write(tmp_path / "one.json")
    assert not one.is_complete
    assert (
        tctkit.Generator.read(tmp_path / "one.json").transitions
        == pickle.loads(pickle.dumps(one)).transitions
        == one.transitions
    )
    (tmp_path / "bad.toml").write_text("[target]\ninitial = 3 3")
    with pytest.raises(tctkit.FileError, match="bad.toml: line 2"):
        Problem.read(tmp_path / "bad.toml")


def test_an_unrealizable_problem_has_an_explanation_and_a_fragment():
    problem = {
        "target": {"initial": "t", "transitions": [["t", "work", "t"]]},
        "behavior": [{"name": "once", "initial": "new", "transitions": [["new", "work", "worn"]]}],
    }
    solved = tctkit.compose(problem)
    assert not solved and "work" in solved.explanation and solved._repr_svg_() is None
    fragment = tctkit.approximate(problem)
    assert fragment.lost == ["work", "work"] and tctkit.compose(fragment.problem)
    with pytest.raises(tctkit.ModelError, match="unrealizable"):
        tctkit.Controller(problem)


def test_the_controller_follows_failures(mine):
    controller = tctkit.Controller(mine)
    assert controller.request("GoMine") == ["truck"]
    with pytest.raises(tctkit.ModelError):
        controller.done("loader")
    controller.done("truck", "a3")
    assert controller.configuration.behaviors["truck"] == "a3"
    controller.freeze("loader")
    assert (controller.request("load"), controller.waiting_for) == (["excavator"], ["loader"])
    controller.die("excavator")
    assert not controller.is_safe


def test_they_draw_themselves(mine):
    solved = tctkit.compose(mine)
    for shown in (mine, solved, solved.generator(), tctkit.Controller(mine)):
        assert "<svg" in shown._repr_svg_() and "GoMine" in shown._repr_svg_()


def test_the_components_go_round_trip(tmp_path):
    problem = tctkit.Problem.example("mining")
    network = tctkit.export_components(problem, tmp_path / "mine")
    supervisor = tctkit.supcon(network.plants, network.specs)
    assert supervisor.state_count == 66
    direct = tctkit.compose(problem).generator().transitions
    assert tctkit.import_(network, supervisor).transitions == direct
    assert tctkit.import_(tmp_path / "mine", supervisor).transitions == direct


@pytest.mark.parametrize("name", ["S.cif", "S.xml", "S.gen", "mine/S.DES"])
def test_a_supervisor_of_the_components_is_imported_from_any_file(tmp_path, name):
    problem = tctkit.Problem.example("mining")
    network = tctkit.export_components(problem, tmp_path / "mine")
    supervisor = tctkit.supcon(tctkit.read_model(tmp_path / "mine/model.cif"))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        supervisor.write(tmp_path / name)
    direct = tctkit.compose(problem).generator().transitions
    assert tctkit.import_(network, tmp_path / name).transitions == direct
    assert tctkit.import_(tmp_path / "mine", tmp_path / name).transitions == direct


def test_a_fragment_has_guards_and_preferences_are_chosen_anew():
    work = {"initial": "s", "transitions": [["s", "work", "s"]]}
    turns = {"initial": "day", "transitions": [["day", "work", "night"], ["night", "work", "day"]]}
    by_day = {"name": "m", "initial": "s", "transitions": [["s", "work", "s", ["day"]]]}
    fragment = tctkit.approximate({"target": work, "environment": turns, "behavior": [by_day]})
    _, lost = fragment
    assert (lost, fragment.lost_under) == (["work", "work"], ("day", "night"))
    assert fragment.supremal

    spare = {"name": "spare", "initial": "q", "forbid": ["*@backup"]}
    machines = [{"name": name, **work} for name in ("main", "backup")]
    controller = tctkit.Controller({"target": work, "behavior": machines, "preference": [spare]})
    controller.die("main")
    assert (controller.request("work"), list(controller.dropped)) == (["backup"], ["spare"])
