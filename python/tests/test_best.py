"""Costs and chances, beside Storm on a process that is listed here from the definitions."""

import itertools
import pathlib
import pickle
import random
import tempfile

import pytest
import stormpy

import tctkit

DISCOUNT = 0.9
# Random problems have slips that the reader rightly warns of.
pytestmark = pytest.mark.filterwarnings("ignore::tctkit.TctWarning")


def random_system(rng, density, guards=(), costs=False, final=False):
    states, rows = [f"s{number}" for number in range(rng.randint(1, 3))], []
    for state, action in itertools.product(states, "abc"):
        is_present = not rows or rng.random() < density
        for _ in range(is_present * rng.choice([1, 1, 2])):
            row = {"from": state, "action": action, "to": rng.choice(states)}
            row["chance"] = rng.choice([0.1, 1, 3])
            row |= {"cost": rng.randint(0, 9)} if costs else {}
            row |= {"guard": [rng.choice(guards)]} if guards and rng.random() < 0.2 else {}
            rows.append(row)
    system = {"initial": "s0", "transitions": rows}
    return system | ({"final": ["s0"]} if final else {})


def random_problem(rng):
    problem, guards, final = {}, (), rng.random() < 0.3
    if rng.random() < 0.4:
        problem["environment"] = random_system(rng, 0.9)
        guards = sorted({row["from"] for row in problem["environment"]["transitions"]})
    problem["target"] = random_system(rng, 0.5, guards, final=final)
    problem["behavior"] = [
        {"name": name} | random_system(rng, 0.6, guards, True, final and rng.random() < 0.5)
        for name in "xy"
    ]
    problem["behavior"][1]["count"] = rng.randint(1, 3)
    if rng.random() < 0.4:
        # That behavior may not take two requests without an `a` by another one in between.
        label = rng.choice(["*@x", "*@y1"])
        rows = [["free", label, "used"], ["used", "a", "free"], ["free", "a", "free"]]
        problem["constraint"] = [{"initial": "free", "transitions": rows}]
    return problem


def alternatives(system, state, environment, is_wanted):
    """The transitions that exist, each with its probability."""
    rows = [
        row
        for row in system["transitions"]
        if row["from"] == state and environment in row.get("guard", [environment])
    ]
    rows = [row for row in rows if is_wanted(row["action"])]
    return [(row, row["chance"] / sum(row["chance"] for row in rows)) for row in rows]


def watched(problem, state, action, name):
    """The constraint's next state, or None if it bars the step."""
    rows = [row for one in problem.get("constraint", []) for row in one["transitions"]]
    forms = [form for form in (action, f"*@{name}") if any(row[1] == form for row in rows)]
    steps = [row[2] for form in forms for row in rows if row[:2] == [state, form]]
    return next(iter(steps), None) if forms else state


def listed(problem):
    """For each configuration its requests, each with its probability and its delegations."""
    machines = [(problem["behavior"][0], "x")]
    machines += [
        (problem["behavior"][1], f"y{n + 1}") for n in range(problem["behavior"][1]["count"])
    ]
    still = [{"from": "s0", "action": action, "to": "s0", "chance": 1} for action in "abc"]
    weather = problem.get("environment", {"transitions": still})

    def delegations(state, action, to):
        _, environment, own, watcher = state
        changes = alternatives(weather, environment, None, action.__eq__)
        for at, (machine, name) in enumerate(machines):
            outcomes, after = [], watched(problem, watcher, action, name)
            steps = alternatives(machine, own[at], environment, action.__eq__)
            for (row, share), (change, other) in itertools.product(steps, changes):
                moved = (*own[:at], row["to"], *own[at + 1 :])
                outcomes.append((share * other, row["cost"], (to, change["to"], moved, after)))
            if outcomes and after is not None:
                yield outcomes

    def requests(state):
        def is_possible(action):
            return alternatives(weather, state[1], None, action.__eq__)

        asked = alternatives(problem["target"], state[0], state[1], is_possible)
        return [(share, list(delegations(state, row["action"], row["to"]))) for row, share in asked]

    def is_broken(state):
        rests = (
            "final" not in one or own == "s0"
            for (one, _), own in zip(machines, state[2], strict=True)
        )
        return state[0] in problem["target"].get("final", []) and not all(rests)

    game, work = {}, [("s0", "s0", ("s0",) * len(machines), "free")]
    while work:
        if (state := work.pop()) not in game:
            game[state] = requests(state)
            work += [one[2] for _, choices in game[state] for choice in choices for one in choice]
    return game, {state for state in game if is_broken(state)}


def by_storm(game, broken, direction, reward):
    """Each configuration's value. The discount is a chance to stop, and a request is a state."""
    numbers = {state: number for number, state in enumerate(game)}
    end = len(game) + sum(map(len, game.values()))
    groups, fresh = [], itertools.count(len(game))
    for requests in game.values():
        groups.append([(0, [(next(fresh), share) for share, _ in requests])])
    for _, choices in itertools.chain(*game.values()):
        groups.append(
            [
                (
                    reward(choice),
                    [(numbers[to], DISCOUNT * p) for p, _, to in choice if to not in broken],
                )
                for choice in choices
            ]
        )
    lines, rows = [], 0
    # The reward at the end is never collected. Storm refuses a model that has none at all.
    for number, group in enumerate([*groups, [(1, [])]]):
        lines.append(f"state {number}" + {0: " init", end: " end"}.get(number, ""))
        for action, (value, steps) in enumerate(group or [(0, [])]):
            row = dict.fromkeys(sorted(to for to, _ in steps), 0)
            for to, share in steps:
                row[to] += share
            if (rest := 1 - sum(row.values())) > 1e-12:
                row[end] = rest
            lines.append(f"\taction {action} [{value}]")
            lines += [f"\t\t{to} : {share}" for to, share in row.items()]
            rows += 1
    head = ["@type: MDP", "@value_type: double", "@parameters", "", "@reward_models", "r"]
    head += ["@nr_states", str(end + 1), "@nr_choices", str(rows), "@model"]
    with tempfile.TemporaryDirectory() as folder:
        file = pathlib.Path(folder, "process.drn")
        file.write_text("\n".join([*head, *lines, ""]))
        model = stormpy.build_model_from_drn(str(file))
    formula = stormpy.parse_properties(f'R{direction}=? [F "end"]')[0]
    settings = stormpy.environments.sound()
    settings.solver().min_max().precision = stormpy.Rational(1e-12)
    result = stormpy.model_checking(model, formula, environment=settings)
    return {state: result.get_value(number) for state, number in numbers.items()}


def restricted(game, keep):
    return {state: [(p, keep(choices)) for p, choices in game[state]] for state in game}


def reference(problem):
    """Whether it is realizable, its cost, and the requests that it serves."""
    game, broken = listed(problem)
    safe, before = set(game) - broken, None

    def safe_ones(choices):
        return [choice for choice in choices if all(to in safe for _, _, to in choice)]

    while safe != before:
        before = safe
        safe = {state for state in safe if all(safe_ones(choices) for _, choices in game[state])}
    game = restricted(game, lambda choices: safe_ones(choices) or choices)
    served = by_storm(
        game, broken, "max", lambda one: sum(p for p, _, to in one if to not in broken)
    )

    def serves(choice):
        return sum(p * (1 + DISCOUNT * served[to]) for p, _, to in choice if to not in broken)

    def most_serving(choices):
        return [one for one in choices if serves(one) >= max(map(serves, choices)) - 1e-9]

    game = restricted(game, most_serving)
    cost = by_storm(game, broken, "min", lambda one: sum(p * paid for p, paid, _ in one))
    start = next(iter(game))
    return start in safe, cost[start], served[start]


def test_cost_and_served_are_those_of_storm():
    verdicts = []
    for seed in range(200):
        problem = random_problem(random.Random(seed))
        solved = tctkit.compose(problem, best=True, discount=DISCOUNT)
        realizable, cost, served = reference(problem)
        assert bool(solved) == realizable, seed
        assert (solved.cost, solved.served) == pytest.approx((cost, served), abs=1e-6), seed
        assert pickle.loads(pickle.dumps(solved.one_controller())).can_fail != realizable
        verdicts.append(realizable)
    assert 40 < sum(verdicts) < 160


def test_a_controller_ranks_explains_and_goes_back(fixtures):
    controller = tctkit.Controller(fixtures / "stored/costs-v1/drills.toml", best=True)
    assert controller.request("bore") == ["drill1", "drill2", "press"]
    assert controller.costs["drill1"] == controller.costs["drill2"] < controller.costs["press"]
    controller.jump("drill1", "worn")
    assert controller.why("drill1") == "drill1 cannot bore in worn."
    assert controller.trace == ["request bore", "jump drill1 worn"]
    controller.undo()
    assert controller.configuration.behaviors["drill1"] == "ok"
    with pytest.raises(tctkit.ModelError, match="discount must be above 0"):
        tctkit.compose(tctkit.Problem.example("mining"), best=True, discount=1)
