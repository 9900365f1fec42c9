"""Questions about closed loops."""

import pathlib

import pytest

import tctkit

FOLDER = pathlib.Path(__file__).parents[2] / "fixtures/faults/explanations"
BOTH = "A.inside and B.inside"


def model(name):
    return tctkit.read_model(FOLDER / f"{name}.cif")


def test_a_witness_replays_and_ends_in_its_state():
    trains = model("collision")
    assert not tctkit.ask(trains, ever=BOTH)
    assert tctkit.ask(tctkit.supcon(trains), always=f"not ({BOTH})")
    crash = tctkit.ask(trains, ever=BOTH, plant_only=True)
    assert crash.witness == ("A.arrive", "A.go", "A.enter", "B.arrive", "B.go", "B.enter")
    state = tctkit.simulate(trains, plant_only=True).replay(crash.witness).state
    assert (state["A"], state["B"]) == (crash.state["A"], crash.state["B"]) == ("inside", "inside")
    with pytest.raises(tctkit.ModelError, match="only one"):
        tctkit.ask(trains, ever=BOTH, always=BOTH)
    with pytest.raises(tctkit.ModelError, match="write `and`"):
        tctkit.ask(trains, ever="A.inside && B.inside")


def test_the_report_is_false_if_a_requirement_refuses_what_cannot_be_stopped():
    report = tctkit.ask(model("collision"), as_is=True)
    assert not report
    assert (report.controllable, report.nonblocking) == (False, True)
    assert report.witnesses["controllable"][-1] == "B.enter"
    assert "not controllable" in repr(tctkit.nonblocking(model("collision")))


def test_goto_and_the_details_of_why():
    simulator = tctkit.simulate(model("lift"))
    assert set(simulator.goto("Door.opened and F2.lit")) == {"Door.open", "F2.press"}
    assert "its guard `Cabin.level = 2` is false" in simulator.why("F2.serve").text


def test_models_are_compared_with_models_and_with_supervisors():
    trains = model("trains")
    assert tctkit.diff(trains, model("trains2")).witness[-1] == "A.go"
    assert tctkit.diff(trains, tctkit.supcon(trains))
    exported = tctkit.export(trains)
    with pytest.warns(tctkit.TctWarning, match="forbidden everywhere: violation"):
        listed = tctkit.supcon(exported.plant, exported.spec)
    assert tctkit.diff(trains, listed)
    assert not tctkit.diff(trains, exported.plant, supervised=True)


def test_a_model_is_nonblocking_under_its_modular_supervisors():
    trains = model("trains")
    verdict = tctkit.nonblocking(trains, dict(tctkit.modular(trains).supervisors))
    assert verdict.report["states"] == tctkit.supcon(trains).report["states"]
    assert verdict.explanation is None


def test_a_reachability_requirement_is_kept():
    text = """plant B: controllable up, down, weld;
        location low: initial; marked; edge up goto high; edge weld goto fixed;
        location high: edge down goto low; location fixed: marked; end
        @@requirement:reachable(B.high)"""
    assert tctkit.why(tctkit.Model.parse(text), "B.weld").cause == "reachability"
