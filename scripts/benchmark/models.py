"""The benchmark models: automata as ADS files, and composition problems as JSON."""

import json
import random
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

Triple = tuple[int, int, int]
Parts = tuple[list[list[Triple]], list[list[Triple]]]
Problem = dict[str, Any]
Ability = tuple[str, str]


def write_ads(path: Path, size: int, transitions: Iterable[Triple]) -> Path:
    """Writes an automaton whose only marker is state 0."""
    with path.open("w") as out:
        out.write(f"State size:\n{size}\nMarker states:\n0\n\nVocal states:\n\nTransitions:\n")
        out.writelines(f"{source} {event} {target}\n" for source, event, target in transitions)
    return path


def star(*arms: tuple[int, int]) -> list[Triple]:
    """For each arm, out of state 0 by its first event and back by its second."""
    return [t for s, (out, back) in enumerate(arms, 1) for t in ((0, out, s), (s, back, 0))]


def factory(n: int) -> Parts:
    """Machines that may break down, in a line, with a one-slot buffer between neighbours."""
    tens = range(10, 10 * n + 1, 10)
    machines = [[(0, b + 1, 1), (1, b, 0), (1, b + 2, 2), (2, b + 3, 0)] for b in tens]
    return machines, [star((b, b + 11)) for b in tens[:-1]]


def cluster(n: int) -> Parts:
    """A cluster tool: robots in a line, each with a chamber."""
    tens = range(10, 10 * n + 1, 10)
    last = tens[-1]
    robots = [star((b + 1, b + 2), (b + 3, b + 4), (b + 5, b + 6)) for b in tens[:-1]]
    robots.append(star((last + 1, last + 2), (last + 5, last + 4)))
    chambers = [star((b + 7, b + 8)) for b in tens]
    specs = [star((b + 2, b + 7), (b + 8, b + 5)) for b in tens]
    specs += [star((b + 6, b + 11), (b + 14, b + 3)) for b in tens[:-1]]
    return robots + chambers, specs


def manufacturing() -> Parts:
    """The flexible manufacturing system."""
    plants = [star((e, e + 1)) for e in (11, 21, 41, 81)]
    plants += [star((51, 52), (53, 54)), star((71, 72), (73, 74))]
    plants.append(star((31, 32), (33, 34), (35, 36), (37, 38), (39, 30)))
    plants.append([(0, 61, 1), (1, 63, 2), (1, 65, 3), (2, 64, 0), (3, 66, 0)])
    specs = [star(arm) for arm in ((12, 31), (22, 33), (36, 61), (38, 63))]
    specs += [star((32, 41), (42, 35)), star((30, 71), (74, 65)), star((72, 81), (82, 73))]
    specs.append(
        [(0, 34, 1), (1, 51, 0), (1, 53, 0), (0, 52, 2), (2, 37, 0), (0, 54, 3), (3, 39, 0)]
    )
    return plants, specs


def cascade(n: int) -> Iterator[Triple]:
    """A chain whose last state is bad, and which slides there uncontrollably."""
    yield 0, 1, 1
    for state in range(1, n):
        yield from ((state, 1, state + 1), (state, 2, state + 1), (state, 3, 0))
    yield from ((n, 3, 0), (n, 4, 0))


def fleet(mine: Problem, k: int) -> Problem:
    """The mine with k of each machine."""
    copies = [{**b, "name": f"{b['name']}{i}"} for b in mine["behavior"] for i in range(1, k + 1)]
    return {"target": mine["target"], "behavior": copies}


def worn_fleet(mine: Problem, k: int) -> Problem:
    """A fleet that fails only after hundreds of requests.

    A broken truck or loader is beyond repair, and a mechanic serves the request in its place.
    """
    problem = fleet(mine, k)
    for machine in problem["behavior"][: 2 * k]:
        machine["transitions"] = [t for t in machine["transitions"] if t[1] != "repair"]
    mechanic = {"name": "mechanic", "initial": "m", "transitions": [["m", "repair", "m"]]}
    problem["behavior"].append(mechanic)
    return problem


def abilities(mine: Problem, machine: Problem) -> tuple[list[str], list[Ability], list[Ability]]:
    """A machine's states, and the (state, action) pairs that it has and that it lacks."""
    actions = [action for _, action, _ in mine["target"]["transitions"]]
    states = sorted({state for state, _, _ in machine["transitions"]})
    known = sorted({(state, action) for state, action, _ in machine["transitions"]})
    return states, known, [(s, a) for s in states for a in actions if (s, a) not in known]


def mixed_fleet(mine: Problem, k: int) -> Problem:
    """A fleet in which no two machines are alike: each has two seeded extra abilities."""
    rng = random.Random(1)
    problem = fleet(mine, k)
    seen = set()
    for machine in problem["behavior"]:
        states, _, free = abilities(mine, machine)
        while True:
            extra = tuple((s, a, rng.choice(states)) for s, a in sorted(rng.sample(free, 2)))
            if extra not in seen:
                break
        seen.add(extra)
        machine["transitions"] = [*machine["transitions"], *extra]
    return problem


def faulty_fleet(mine: Problem, k: int) -> Problem:
    """A fleet in which every machine has its own faults.

    The first of each kind is the usual one, which makes the problem realizable. Every other one
    has a seeded new outcome for one of its actions, and a new ability that may wreck it.
    """
    rng = random.Random(1)
    problem = fleet(mine, k)
    seen = set()
    for machine in (m for number, m in enumerate(problem["behavior"]) if number % k > 0):
        usual = [tuple(transition) for transition in machine["transitions"]]
        states, known, free = abilities(mine, machine)
        while True:
            fault = (*rng.choice(known), rng.choice([*states, "wrecked"]))
            ability = (*rng.choice(free), rng.choice(states))
            if fault not in usual and (fault, ability) not in seen:
                break
        seen.add((fault, ability))
        machine["transitions"] = [*usual, fault, ability, (*ability[:2], "wrecked")]
    return problem


def write_problem(path: Path, problem: Problem) -> Path:
    path.write_text(json.dumps(problem))
    return path


def constrained_fleet(mine: Problem, k: int) -> Problem:
    """A fleet with a forbidden step, and a duty that two machines must be able to finish."""
    duty = [["due", "load@loader1", "done"], ["done", "dig@excavator2", "due"]]
    constraints = [
        {"initial": "q", "forbid": ["load@excavator1"]},
        {"initial": "due", "final": ["done"], "transitions": duty},
    ]
    return {**fleet(mine, k), "constraint": constraints}
