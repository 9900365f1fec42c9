"""Composition with costs: the published factories, a workshop beside Storm, and a large mine."""

import copy
import json
from pathlib import Path
from typing import Any

from cases import Cases, expect

JOBS = ["cut", "drill", "paint"]
# For each state of a machine that can work: the cost, and the chance that it gets one state worse.
WEAR = [(1, 0.1), (2, 0.3)]
BROKEN = len(WEAR)
REPAIR, CONTRACTOR = 3, 10


def workshop(machines: int) -> dict[str, Any]:
    """Machines for three jobs, which wear out. A contractor can do every job, so all is safe."""

    def row(source: int, action: str, to: int, cost: int, chance: float = 1) -> dict[str, Any]:
        ends = {"from": str(source), "action": action, "to": str(to)}
        return ends | {"cost": cost, "chance": chance}

    actions = [*JOBS, "service"]
    behaviors: list[dict[str, Any]] = []
    for job in JOBS:
        rows = [row(state, "service", 0, REPAIR) for state in range(1, BROKEN + 1)]
        for state, (cost, wear) in enumerate(WEAR):
            rows += [row(state, job, state, cost, 1 - wear), row(state, job, state + 1, cost, wear)]
        behaviors.append({"name": job, "count": machines, "initial": "0", "transitions": rows})
    rows = [row(0, action, 0, CONTRACTOR * (action in JOBS)) for action in actions]
    behaviors.append({"name": "contractor", "initial": "0", "transitions": rows})
    cycle = [[str(at), action, str((at + 1) % len(actions))] for at, action in enumerate(actions)]
    return {"target": {"initial": "0", "transitions": cycle}, "behavior": behaviors}


def in_prism(machines: int, is_counted: bool) -> str:
    """The workshop for Storm, with a variable for each machine or a counter for each state."""
    variables = ["turn: [0..3] init 0;"]
    commands: list[str] = []
    rewards: list[str] = []

    def choice(turn: int, guard: str, cost: int, outcomes: list[tuple[float, str]]) -> None:
        label, step = f"[c{len(commands)}]", f"(turn'={(turn + 1) % 4})"
        updates = " + ".join(f"{chance}: {step}{update}" for chance, update in outcomes)
        commands.append(f"{label} turn={turn} & {guard} -> {updates};")
        rewards.append(f"{label} true: {cost};")

    def move(name: str, source: int, to: int) -> str:
        if is_counted:
            return f" & ({name}{source}'={name}{source}-1) & ({name}{to}'={name}{to}+1)"
        return f" & ({name}'={to})"

    for turn, job in enumerate(JOBS):
        choice(turn, "true", CONTRACTOR, [(1, "")])
        for name in [job] if is_counted else [f"{job}{number}" for number in range(machines)]:
            if not is_counted:
                variables.append(f"{name}: [0..{BROKEN}] init 0;")
            for state in range(BROKEN + 1):
                guard = f"{name}{state}>0" if is_counted else f"{name}={state}"
                if is_counted:
                    start = machines * (state == 0)
                    variables.append(f"{name}{state}: [0..{machines}] init {start};")
                if state > 0:
                    choice(len(JOBS), guard, REPAIR, [(1, move(name, state, 0))])
                if state < BROKEN:
                    cost, wear = WEAR[state]
                    choice(
                        turn, guard, cost, [(1 - wear, ""), (wear, move(name, state, state + 1))]
                    )
    choice(len(JOBS), "true", 0, [(1, "")])
    lines = ["mdp", "module workshop", *variables, *commands, "endmodule"]
    return "\n".join([*lines, "rewards", *rewards, "endrewards", ""])


def costs(cases: Cases, factories: Path | None) -> None:
    run, header = cases.run, ["Problem", "Cost", "Seconds", "Storm's seconds"]
    problem, model = run.folder / "costs.json", run.folder / "costs.prism"
    if factories is None:
        print("The published factories are absent, so they are left out.")
    for line in factories.read_text().splitlines() if factories else []:
        case = json.loads(line)
        problem.write_text(json.dumps(case["problem"]))
        ours = run.timed("compose", problem, "--best")
        for key in ("cost", "served"):
            expect(f"{case['name']}, {key}", abs(ours.report[key] - case[key]) < 1e-6, True)
        cases.tables.add(header, [case["name"], f"{case['cost']:.6f}", f"{ours.whole:.3f}", ""])

    for machines, is_counted in [(4, False), (10, True)]:
        problem.write_text(json.dumps(workshop(machines)))
        model.write_text(in_prism(machines, is_counted))
        ours, storm = (
            run.timed("compose", problem, "--best"),
            run.peer(str(model), script="storm.py"),
        )
        name = f"workshop of {3 * machines} machines" + ", counted for Storm" * is_counted
        if not storm.stopped:
            expect(name, abs(ours.report["cost"] - storm.report["cost"]) < 1e-4, True)
        theirs = "over " * storm.stopped + f"{storm.whole:.1f}"
        cases.tables.add(header, [name, f"{ours.report['cost']:.6f}", f"{ours.whole:.3f}", theirs])

    problem.write_text(json.dumps(mine_with_costs(cases, 10)))
    ours = run.timed("compose", problem, "--best")
    name = "mine with ten of each machine"
    cases.tables.add(header, [name, f"{ours.report['cost']:.6f}", f"{ours.whole:.3f}", ""])


def mine_with_costs(cases: Cases, machines: int) -> dict[str, Any]:
    """A step of the first kind of machine costs 1, of the second 2, and of the third 3."""
    mine: dict[str, Any] = copy.deepcopy(cases.mine)
    for cost, behavior in enumerate(mine["behavior"], 1):
        rows = behavior["transitions"]
        behavior["transitions"] = [
            {"from": a, "action": b, "to": c, "cost": cost} for a, b, c in rows
        ]
        behavior["count"] = machines
    return mine
