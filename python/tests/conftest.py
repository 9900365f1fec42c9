import pathlib

import pytest

import tctkit


@pytest.fixture
def fixtures():
    return pathlib.Path(__file__).parents[2] / "fixtures"


@pytest.fixture
def machine():
    """Makes a machine that may break down, whose events end in its number."""

    def make(n):
        start, finish, fail, fix = (f"{event}{n}" for event in ("start", "finish", "fail", "fix"))
        transitions = [
            ("idle", start, "busy"),
            ("busy", finish, "idle"),
            ("busy", fail, "down"),
            ("down", fix, "idle"),
        ]
        return tctkit.Automaton(transitions, "idle", ["idle"], controllable=[start, fix])

    return make


@pytest.fixture
def buffer():
    """Makes the buffer after a machine. It leaves to the machines what is controllable."""

    def make(n):
        return tctkit.Automaton(
            [("empty", f"finish{n}", "full"), ("full", f"start{n + 1}", "empty")],
            "empty",
            ["empty"],
        )

    return make
