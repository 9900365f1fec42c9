"""Wide integers, long sums and many events. Each model comes with its number of states."""

from collections.abc import Callable
from math import comb

from cases import Cases, expect
from measure import Measurement
from tables import count

WIDE = ["Model", "Supervisor's states", "Seconds", "MB", "Seconds at ten times the size"]
Model = tuple[str, int]


def tanks(names: list[str], top: int, drain: str) -> str:
    """Levels from 0 to `top`. `drain` says whether lowering one is controllable."""
    return f"""
plant def Tank():
  controllable fill; {drain} drain; disc int[0..{top}] x = 0;
  location: initial; marked x = 0;
    edge fill when x < {top} do x := x + 1; edge drain when x > 0 do x := x - 1;
end
""" + "".join(f"{name}: Tank();\n" for name in names)


def counter(values: int) -> Model:
    return tanks(
        ["A"], values - 1, "uncontrollable"
    ) + f"requirement A.x <= {values - 4};", values - 3


def any_start(values: int) -> Model:
    variables = "".join(f"disc int[0..{values - 1}] {name} in any; " for name in "xy")
    edge = "edge c when x > 0 do x := x - 1;"
    return (
        f"plant P: controllable c; {variables}location: initial; marked x = 0; {edge} end",
        values**2,
    )


def three_summed(top: int) -> Model:
    bound = f"requirement A.x + B.x + C.x <= {top};"
    return tanks(["A", "B", "C"], top, "uncontrollable") + bound, comb(top + 3, 3)


def compared(top: int) -> Model:
    return tanks(["A", "B"], top, "controllable") + "requirement A.x <= B.x;", comb(top + 2, 2)


def inputs(values: int) -> Model:
    text = f"""
input int[0..{values - 1}] level, wanted;
plant M:
  controllable on, off;
  location idle: initial; marked; edge on goto busy;
  location busy: edge off goto idle;
end
requirement M.on needs level < wanted;
requirement M.off needs level >= wanted;
"""
    return text, 2 * values**2


def fans(top: int) -> Model:
    """Three fans copy a set point that never changes. The count is CIF's."""
    text = f"""
plant Panel:
  uncontrollable flip; disc int[0..{top}] wanted = 1;
  location off: initial; marked; edge flip goto on;
  location on: edge flip goto off;
end
plant def Fan():
  controllable start, adjust, stop; uncontrollable trip, mended;
  input bool hot, cold, dusty, noisy, wet, loose;
  disc int[0..{top}] speed = 0; disc int[0..10] trips = 0;
  location rest: initial; marked; edge start goto run;
  location run:
    edge adjust when speed != Panel.wanted do speed := Panel.wanted;
    edge stop do speed := 0 goto rest;
    edge trip when hot or dusty do speed := 0, trips := min(trips + 1, 10) goto down;
  location down: edge mended when cold and not (noisy or wet or loose) goto rest;
end
"""
    for own, other in ("AB", "BC", "CA"):
        text += f"{own}: Fan();\n"
        text += (
            f"requirement {own}.start needs Panel.on and {own}.trips < 5 and not {other}.down;\n"
        )
    return text, 4_855_431_168


def basin(lamps: int) -> Model:
    """A level in millimetres, filled through a gate by a tide of 240 steps.

    Each unrelated lamp doubles the states. With ten of them, the count is CIF's.
    """
    tide = " ".join(f"case {k}: {4000 - 25 * abs(k - 120)}" for k in range(239))
    flow = " ".join(f"case {gap}: {20 * gap}" for gap in range(8))
    text = f"""
uncontrollable tick;
input bool {", ".join(f"lamp{at}" for at in range(lamps))};
plant Tide:
  disc int[0..239] k = 0; alg int height = switch k: {tide} else 1025 end;
  location: initial; marked; edge tick do k := (k + 1) mod 240;
end
plant Gate:
  controllable wider, narrower, settle;
  disc int[0..8] gap = 0; alg int flow = switch gap: {flow} else 160 end;
  location choose: initial; marked;
    edge wider when gap < 8 do gap := gap + 1 goto wait;
    edge narrower when gap > 0 do gap := gap - 1 goto wait;
    edge settle goto wait;
  location wait: edge tick goto choose;
end
plant Basin:
  disc int[900..4100] mm = 2500;
  location: initial; marked;
    edge tick when Tide.height > mm do mm := mm + Gate.flow;
    edge tick when Tide.height <= mm do mm := mm - Gate.flow;
end
requirement Basin.mm >= 1500 and Basin.mm <= 3500;
"""
    return text, 362_762 * 2**lamps


def long_sum(n: int) -> Model:
    """The sum of n levels from 0 to 10 is at most n."""
    names = [f"T{at}" for at in range(n)]
    bound = f"requirement {' + '.join(f'{name}.x' for name in names)} <= {n};"
    # By inclusion and exclusion of the levels that would be over 10.
    states = sum(
        (-1) ** over * comb(n, over) * comb(2 * n - 11 * over, n) for over in range(n // 11 + 1)
    )
    return tanks(names, 10, "uncontrollable") + bound, states


def half_on(n: int) -> Model:
    """At most half of n machines are on."""
    text = """
plant def Machine():
  controllable start; uncontrollable stop;
  location off: initial; marked; edge start goto on;
  location on: edge stop goto off;
end
""" + "".join(f"M{at}: Machine();\n" for at in range(n))
    running = " + ".join(f"if M{at}.on: 1 else 0 end" for at in range(n))
    return f"{text}requirement {running} <= {n // 2};", sum(comb(n, on) for on in range(n // 2 + 1))


def many_events(n: int) -> Model:
    """Any one of n events may occur, but no second one."""
    events = ", ".join(f"e{at}" for at in range(n))
    text = f"""
controllable {events};
plant P:
  location fresh: initial; marked; edge {events} goto used;
  location used: marked; edge {events} goto broken;
  location broken;
end
"""
    return text, 2


def wide(cases: Cases) -> None:
    """The whole job, with the count and the guards."""
    path = cases.run.folder / "wide.cif"

    def timed(name: str, model: Model, is_slow: bool = False) -> Measurement:
        path.write_text(model[0])
        measure = cases.run.once if is_slow else cases.run.timed
        run = measure("supcon", path, "--guards", "guards.json")
        expect(name, run.report["states"], model[1])
        return run

    rows: list[tuple[str, Callable[[int], Model], int, bool]] = [
        ("A counter of {} values", counter, 65_536, True),
        ("Two variables of {} values, with any initial ones", any_start, 65_536, True),
        ("`a + b + c <= {}`", three_summed, 1000, True),
        ("`a <= b`, up to {}", compared, 10_000, True),
        ("Two inputs of {} values, compared", inputs, 1024, True),
        ("Three fans that copy a set point of up to {}", fans, 1000, True),
        ("A basin with a tide, and {} lamps", basin, 10, False),
        ("A sum of {} variables", long_sum, 100, False),
        ("At most half of {} machines are on", half_on, 300, False),
        ("Guards for {} events", many_events, 2000, True),
    ]
    for title, make, size, grows in rows:
        name = title.format(size)
        run = timed(name, make(size))
        larger = f"{timed(name, make(10 * size), make is inputs).whole:.2g}" if grows else ""
        figures = [f"{run.whole:.2g}", f"{run.memory / 1e6:.0f}", larger]
        cases.tables.add(WIDE, [name, count(run.report["states"]), *figures])
