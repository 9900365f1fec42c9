"""A `Model` shows itself, says what a user got wrong, and is exported."""

import subprocess
import sys

import pytest

import tctkit


def command(*arguments, cwd):
    line = [sys.executable, "-m", "tctkit", *arguments]
    return subprocess.run(line, cwd=cwd, check=True, capture_output=True, text=True).stdout


def test_a_model_prints_and_draws_itself():
    model = tctkit.Model.example("car-park")
    again = tctkit.Model.parse(str(model))
    assert again.variables == model.variables
    assert tctkit.supcon(again).state_count == 16
    assert model._repr_svg_() == model.svg()
    assert "Entry" in model.svg()
    with pytest.raises(tctkit.ModelError, match="small-factory"):
        tctkit.Model.example("mining")


def test_a_large_model_shows_only_its_summary():
    automaton = "plant P{}: controllable c; location a: initial; edge c goto b; location b; end\n"
    model = tctkit.Model.parse("".join(automaton.format(at) for at in range(40)))
    assert (str(model), model._repr_svg_()) == ("<Model: 40 components>", None)


def test_components_warn_of_the_guards_that_they_lack():
    assert len(tctkit.Model.example("small-factory").components) == 4
    with pytest.warns(tctkit.TctWarning, match="lack the model's guards"):
        assert "Entry" in tctkit.Model.example("car-park").components


def test_a_mistyped_event_gets_the_nearest_name():
    with pytest.raises(tctkit.ModelError, match="the nearest is 'M1.start'"):
        tctkit.simulate(tctkit.Model.example("small-factory")).do("M1.strat")


def test_why_takes_a_model_as_it_is():
    factory, after = tctkit.Model.example("small-factory"), ["M1.start", "M1.finish"]
    assert tctkit.why(factory, "M1.start", after).cause == "uncontrollable"
    assert tctkit.why(factory, "M1.start", after, as_is=True).cause == "enabled"


# The specification forbids the event `violation` by leaving it out.
@pytest.mark.filterwarnings("ignore:the specification never mentions.*violation$")
@pytest.mark.parametrize("name", ["small-factory", "car-park"])
def test_a_model_is_exported_as_by_the_command(name, tmp_path):
    model = tctkit.Model.example(name)
    (tmp_path / "m.cif").write_text(command("example", name, cwd=tmp_path))
    command("export", "m.cif", "-o", "theirs", cwd=tmp_path)
    exported = tctkit.export(model, tmp_path / "ours")
    for file in ("PLANT.DES", "SPEC.ADS", "tct-event-map.txt"):
        ours, theirs = (tmp_path / folder / file for folder in ("ours", "theirs"))
        assert ours.read_bytes() == theirs.read_bytes()
    assert tctkit.diff(tctkit.supcon(exported.plant, exported.spec), tctkit.supcon(model))
