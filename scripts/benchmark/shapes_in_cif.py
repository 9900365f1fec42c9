"""Models in CIF: the factory, and two kinds of public model that cannot be shared."""

import random
from collections.abc import Iterable, Iterator

DEVICES = """
plant def Sensor():
  uncontrollable u_on, u_off;
  location off: initial; marked; edge u_on goto on;
  location on: edge u_off goto off;
end
plant def Feedback(alg bool driven):
  uncontrollable u_on, u_off;
  location off: initial; marked; edge u_on when driven goto on;
  location on: edge u_off when not driven goto off;
end
plant def Actuator():
  controllable c_on, c_off;
  location off: initial; marked; edge c_on goto on;
  location on: edge c_off goto off;
end
plant def Mode():
  controllable c_on, c_off;
  location unknown: initial; edge c_on goto on; edge c_off goto off;
  location off: marked; edge c_on goto on;
  location on: edge c_off goto off;
end
"""
# Of every ten automata. A mode never returns to its first location.
KINDS = ["Sensor"] * 3 + ["Actuator"] * 5 + ["Feedback"] * 2
MODE_EVERY = 150
CYCLE_EVERY = 40


def tunnel(automata: int, requirements: int, seed: int = 1) -> str:
    """Devices whose commands wait, through chains of `alg`, for a few others far away.

    Most wait only for devices of a lower number. Every so often three wait for each other, in a way
    that deadlocks unless a supervisor steps in. The text has them in no order.
    """
    rng = random.Random(seed)
    lines, commands = [], []
    algs: list[tuple[str, int]] = []

    def condition(below: int) -> str:
        reads = [f"D{rng.randrange(below)}.{rng.choice(['on', 'off'])}" for _ in range(3)]
        older = [name for name, top in rng.sample(algs, min(len(algs), 3)) if top <= below]
        name = f"a{len(algs)}"
        lines.append(f"alg bool {name} = ({reads[0]} and {reads[1]}) or {reads[2]};")
        algs.append((name, below))
        return f"({name} or {older[0]})" if older else name

    actuators: list[int] = []
    for at in range(automata):
        kind = "Mode" if at % MODE_EVERY == 5 else KINDS[at % len(KINDS)]
        argument = f"D{actuators[-1 - at % 2]}.on" if kind == "Feedback" else ""
        lines.append(f"D{at}: {kind}({argument});")
        if kind in ("Actuator", "Mode"):
            actuators.append(at)
            commands += [(at, "c_on"), (at, "c_off")] if at > min(20, automata // 2) else []
    ring = [at for at in range(3, automata - 2, CYCLE_EVERY) if at % MODE_EVERY != 3]
    for first in ring:
        for step in range(3):
            own, other = first + step, first + (step + 1) % 3
            lines.append(f"requirement D{own}.c_off needs D{other}.off;")
    for _ in range(requirements - 3 * len(ring)):
        at, command = rng.choice(commands)
        lines.append(f"requirement D{at}.{command} needs {condition(at - 3)};")
    rng.shuffle(lines)
    return DEVICES + "\n".join(lines) + "\n"


def corridor(n: int, k: int) -> str:
    """Ciolek's game: n cats and n mice take turns in a corridor of 2k + 1 cells.

    We move the mice, and they begin. Each animal hears every move of the other kind, and dies if
    one enters its cell, unless that is the middle one. Within a turn, the animals move in any
    order. A mouse that steps to the middle waits there for all the others, and only their joint
    arrival is marked.
    """
    cells = range(2 * k + 1)

    def steps(kind: str, targets: Iterable[int]) -> list[str]:
        return [f"{kind}{animal}_{cell}" for cell in targets for animal in range(n)]

    def edge(events: list[str], target: str) -> str:
        return f"edge {', '.join(events)} goto {target};"

    def animal(kind: str, number: int, enemy: str, start: str) -> Iterator[str]:
        def location(name: str) -> str:
            return f"location {name}: marked;{' initial;' if name == start else ''}"

        yield f"plant {kind}{number}:"
        for cell in cells:
            is_safe = cell == k
            elsewhere = (other for other in cells if other != cell or is_safe)
            yield location(f"wait{cell}") + edge([f"{kind}_turn"], f"go{cell}")
            yield edge(steps(enemy, elsewhere), f"wait{cell}")
            if not is_safe:
                yield edge(steps(enemy, [cell]), "dead")
            yield location(f"go{cell}")
            for to in (other for other in cells if abs(other - cell) <= 1):
                arrives = kind == "mouse" and to == k
                yield edge([f"{kind}{number}_{to}"], "arrived" if arrives else f"at{to}")
            yield location(f"at{cell}") + edge([f"{enemy}_turn"], f"wait{cell}")
        if kind == "mouse":
            yield location("arrived") + edge(["home"], f"at{k}")
        yield "location dead; end"

    ours, theirs = steps("mouse", cells), ["mouse_turn", "cat_turn", *steps("cat", cells)]
    lines = [f"controllable {', '.join(ours)};", f"uncontrollable home, {', '.join(theirs)};"]
    for number in range(n):
        lines += animal("mouse", number, "cat", f"wait{2 * k}")
        lines += animal("cat", number, "mouse", "at0")
    goal = edge(["home"], "there") + edge(ours + theirs, "away")
    lines += ["requirement Goal:", f"location away: initial; {goal}"]
    lines += [f"location there: marked; {goal}", "end"]
    return "\n".join(lines) + "\n"


def factory(n: int) -> str:
    """Machines that may break down, in a line, with a one-slot buffer between neighbours."""
    definitions = """
plant def Machine():
  controllable start, repair; uncontrollable finish, fail;
  location idle: initial; marked; edge start goto busy;
  location busy: edge finish goto idle; edge fail goto down;
  location down: edge repair goto idle;
end
requirement def Buffer(Machine before, after):
  location empty: initial; marked; edge before.finish goto full;
  location full: edge after.start goto empty;
end
"""
    machines = [f"M{at}: Machine();" for at in range(n)]
    buffers = [f"B{at}: Buffer(M{at}, M{at + 1});" for at in range(n - 1)]
    return definitions + "\n".join(machines + buffers) + "\n"
