"""Random composition problems in the five shapes of Ramirez, Yadav and Sardina (ICAPS 2013).

They are written from the paper's description, so the instances are not the paper's own.
"""

import random
from collections.abc import Iterator

from models import Problem, Triple

Word = list[int]
Machine = list[Triple]


def machine(transitions: Machine, name: str | None = None) -> Problem:
    table = {
        "initial": "s0",
        "transitions": [[f"s{s}", f"a{a}", f"s{t}"] for s, a, t in transitions],
    }
    return dict(table, name=name) if name else table


def problem(target: Machine, behaviors: list[Machine]) -> Problem:
    return {
        "target": machine(target),
        "behavior": [machine(b, f"b{j}") for j, b in enumerate(behaviors)],
    }


def loops(words: list[Word]) -> Machine:
    """A target that runs any one word and is back at its start. Words share their prefixes."""
    state: dict[tuple[int, ...], int] = {(): 0}
    transitions = {}
    for word in words:
        for i, action in enumerate(word):
            after = 0 if i == len(word) - 1 else state.setdefault(tuple(word[: i + 1]), len(state))
            transitions[state[tuple(word[:i])], action] = after
    return [(s, a, t) for (s, a), t in transitions.items()]


def permutations(rng: random.Random, actions: int, count: int) -> list[Word]:
    return [
        [first, *rng.sample([a for a in range(actions) if a != first], actions - 1)]
        for first in rng.sample(range(actions), min(count, actions))
    ]


def rings(rng: random.Random, n: int, length: int, actions: int) -> list[Machine]:
    return [
        [(i, a, (i + 1) % length) for i, a in enumerate(rng.sample(range(actions), length))]
        for _ in range(n)
    ]


def family_a(seed: int, n: int, length: int, actions: int, words: int) -> Problem:
    rng = random.Random(seed)
    return problem(loops(permutations(rng, actions, words)), rings(rng, n, length, actions))


def family_c(seed: int, n: int, length: int, actions: int, branching: int, depth: int) -> Problem:
    rng = random.Random(seed)
    words: list[Word] = [[]]
    for _ in range(depth):
        words = [word + [a] for word in words for a in rng.sample(range(actions), branching)]
    return problem(loops(words), rings(rng, n, length, actions))


def family_au(seed: int, unreliable: int, actions: int, words: int) -> Problem:
    behaviors = [
        b for a in range(actions) for b in [[(0, a, 0)]] + [[(0, a, 0), (0, a, 1)]] * unreliable
    ]
    return problem(loops(permutations(random.Random(seed), actions, words)), behaviors)


def tangle(rng: random.Random, actions: int) -> Machine:
    """A deterministic, strongly connected behavior of 2 to 5 states with 1 to 4 actions in each."""
    size = rng.randint(2, 5)
    return [
        (s, a, (s + 1) % size if i == 0 else rng.randrange(size))
        for s in range(size)
        for i, a in enumerate(rng.sample(range(actions), rng.randint(1, 4)))
    ]


def tour(rng: random.Random, behaviors: list[Machine], length: int) -> Word:
    """A word of that length which some behaviors serve in turn, each ending where it began."""
    while True:
        word: Word = []
        while len(word) < length:
            behavior, state = rng.choice(behaviors), 0
            while True:
                _, action, state = rng.choice([t for t in behavior if t[0] == state])
                word.append(action)
                if state == 0:
                    break
        if len(word) == length:
            return word


def family_r(seed: int, n: int, actions: int, words: int, tree: bool = False) -> Problem:
    """R1 is realizable by construction. In R2 the words share prefixes, and it may not be."""
    rng = random.Random(seed)
    behaviors = [tangle(rng, actions) for _ in range(n)]
    chosen: list[Word] = []
    while len(chosen) < words * (4 if tree else 1):
        word = tour(rng, behaviors, 6)
        if word not in chosen and (tree or all(word[0] != other[0] for other in chosen)):
            chosen.append(word)
    return problem(loops(chosen), behaviors)


def suite(seed: int) -> Iterator[tuple[str, Problem]]:
    for n in (10, 20, 40, 60):
        for length in (1, 2, 4):
            yield f"A({n},{length})", family_a(seed, n, length, 10, 4)
            yield f"C({n},{length})", family_c(seed, n, length, 10, 2, 4)
        for actions in (5, 10, 20):
            yield f"R1({n},{actions})", family_r(seed, n, actions, actions // 2)
            yield f"R2({n},{actions})", family_r(seed, n, actions, actions // 2, tree=True)
    for unreliable, actions in ((2, 5), (8, 10), (16, 20)):
        yield f"AU({unreliable},{actions})", family_au(seed, unreliable, actions, 8)
