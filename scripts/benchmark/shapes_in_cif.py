"""Models in CIF: the factory, and two kinds of public model that cannot be shared."""

import random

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
    """n cats and n mice take turns in a corridor of 2k + 1 cells, and we move the mice.

    Each mouse hears every cat's move, and dies if a cat enters its cell, unless that is the middle
    one. Within a turn, the players move in any order. All mice must be able to reach the middle.
    """
    cells, players = range(2 * k + 1), range(n)

    def near(cell: int) -> list[int]:
        return [other for other in cells if abs(other - cell) <= 1]

    def moves(kind: str, to: list[int] | range) -> str:
        return ", ".join(f"{kind}{player}_{cell}" for player in players for cell in to)

    lines = [
        f"controllable {moves('mouse', cells)};",
        f"uncontrollable mice_turn, cats_turn, {moves('cat', cells)};",
    ]
    for player in players:
        lines.append(f"plant Cat{player}:")
        for cell in cells:
            lines.append(f"location at{cell}: {'initial;' if cell == 0 else ''} marked;")
            lines.append(f"edge mice_turn; edge cats_turn goto go{cell};")
            lines.append(f"location go{cell}: marked;")
            lines += [f"edge cat{player}_{to} goto at{to};" for to in near(cell)]
        lines.append(f"end plant Mouse{player}:")
        for cell in cells:
            harmless = [other for other in cells if other != cell or cell == k]
            lines.append(f"location wait{cell}: {'initial;' if cell == 2 * k else ''}")
            lines.append(f"edge mice_turn goto go{cell}; edge {moves('cat', harmless)};")
            lines += [f"edge {moves('cat', [cell])} goto dead;"] if cell != k else []
            lines.append(f"location go{cell}:")
            lines += [f"edge mouse{player}_{to} goto at{to};" for to in near(cell)]
            lines.append(f"location at{cell}: {'marked;' if cell == k else ''}")
            lines.append(f"edge cats_turn goto wait{cell};")
        lines.append(f"location dead: edge mice_turn, cats_turn, {moves('cat', cells)}; end")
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
