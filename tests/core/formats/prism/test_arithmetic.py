"""Random models with awkward arithmetic, against a plain interpreter in `Fraction`.

Each expression is drawn as a pair: its text in PRISM, and a Python function of the state.
"""

import math
import operator
import random
from collections import Counter
from fractions import Fraction

import pytest

import ssg_core as ssg

pytestmark = pytest.mark.usefixtures("storm")
CONSTANTS = ["0.1", "0.2", "0.3", "0.7", "0.8", "1.1", "3", "5", "7", "10", "49"]
RELATIONS = {"<": operator.lt, "<=": operator.le, "=": operator.eq, "!=": operator.ne, ">=": operator.ge}
SUMS = {"+": operator.add, "-": operator.sub, "*": operator.mul}
ROUNDINGS = {"floor": math.floor, "ceil": math.ceil, "round": lambda x: math.floor(x + Fraction(1, 2))}


def number(rng, depth):
    if not depth:
        word = rng.choice(["x", "y", "x", "y", rng.choice(CONSTANTS), rng.choice(CONSTANTS)])
        return word, lambda s: Fraction(s.get(word, word))
    (a, f), (b, g), c = number(rng, depth - 1), number(rng, rng.randrange(depth)), rng.choice(CONSTANTS)
    sign, rounding, n = rng.choice(list(SUMS)), rng.choice(list(ROUNDINGS)), rng.randint(2, 4)
    test, holds = condition(rng, depth - 1)
    forms = [
        (f"({a}{sign}{b})", lambda s: SUMS[sign](f(s), g(s))),
        (f"({a}*{c})", lambda s: f(s) * Fraction(c)),
        (f"({a}/{c})", lambda s: f(s) / Fraction(c)),
        (f"({b}=0 ? {c} : {a}/{b})", lambda s: f(s) / g(s) if g(s) else Fraction(c)),
        (f"(-{b}^2)", lambda s: g(s) ** 2),
        (f"min({a},{b})", lambda s: min(f(s), g(s))),
        (f"max({a},{b},{c})", lambda s: max(f(s), g(s), Fraction(c))),
        (f"{rounding}({a})", lambda s: Fraction(ROUNDINGS[rounding](f(s)))),
        (f"mod(floor({a}),{n})", lambda s: Fraction(math.floor(f(s)) % n)),
        (f"pow(0.5,mod(ceil({a}),{n}))", lambda s: Fraction(1, 2) ** (math.ceil(f(s)) % n)),
        (f"({test} ? {a} : {b})", lambda s: f(s) if holds(s) else g(s)),
    ]
    return rng.choice(forms)


def condition(rng, depth):
    """Its comparisons are ties in some state, which is where doubles go wrong."""

    def comparison():
        (a, f), sign = number(rng, depth), rng.choice(list(RELATIONS))
        tie = f({"x": rng.randint(-3, 4), "y": rng.randint(-3, 4)})
        return f"{a}{sign}{tie}", lambda s: RELATIONS[sign](f(s), tie)

    (a, f), (b, g), (c, h) = comparison(), comparison(), comparison()
    forms = [
        (a, f),
        (f"!{a}", lambda s: not f(s)),
        (f"{a} | {b} & {c}", lambda s: f(s) or (g(s) and h(s))),
        (f"{a} => {b} => {c}", lambda s: not f(s) or not g(s) or h(s)),
        (f"{a} <=> {b}", lambda s: f(s) == g(s)),
    ]
    return rng.choice(forms)


def command(rng):
    """Its text, and a function from a state to the distribution of the next, or to None if it is not enabled."""
    (guard, holds), (p, f), (x, g), (y, h) = condition(rng, 2), number(rng, 2), number(rng, 2), number(rng, 2)

    def outcomes(s):
        chance = 1 / (2 + f(s) ** 2)
        row = Counter({(math.floor(g(s)) % 8 - 3, s["y"]): chance})
        row[s["x"], max(-3, min(4, math.ceil(h(s))))] += 1 - chance
        return row if holds(s) else None

    chance = f"1/(2+pow({p},2))"
    return f"[] {guard} -> {chance}:(x'=mod(floor({x}),8)-3) + 1-{chance}:(y'=max(-3,min(4,ceil({y}))));", outcomes


@pytest.mark.parametrize("seed", [*range(4), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(4, 16))])
def test_the_game_is_the_one_that_a_plain_exact_interpreter_builds(seed):
    rng = random.Random(seed)
    commands, (goal, is_goal) = [command(rng) for _ in range(6)], condition(rng, 2)
    # Wide ranges leave Storm to compute what narrow ones let us tabulate.
    wide, kind = rng.choice([4, 4, 200]), rng.choice(["mdp", "dtmc"])
    text = f"""{kind} module m x : [-3..{wide}]; y : [-3..{wide}]; {" ".join(text for text, _ in commands)} endmodule
    init x<=4 & y<=4 endinit label "goal" = x>y & ({goal});"""
    with pytest.warns(UserWarning, match="64 initial states"):
        nodes = ssg.loads(text, target="goal").nodes

    def state(name):
        return tuple(int(pair[2:]) for pair in nodes[name].label.split(", "))

    def distribution(name, is_coin):
        pairs = zip(nodes[name].to, nodes[name].probabilities, strict=True) if is_coin else [(name, 1)]
        return frozenset((state(to), p) for to, p in pairs)

    states = {state(name): node for name, node in nodes.items() if node.label}
    assert len(states) == 64
    for (x, y), node in states.items():
        s = {"x": x, "y": y}
        rows = [row for _, outcomes in commands if (row := outcomes(s))] or [Counter({(x, y): 1})]
        if x > y and is_goal(s):
            assert node.value == 1
        elif kind == "dtmc":
            mix = {(to, Fraction(p) / len(rows)) for to, p in sum(rows, Counter()).items()}
            assert distribution(node.id, is_coin=True) == mix
        else:
            found = {distribution(to, is_coin=to.startswith("r")) for to in node.to}
            assert found == {frozenset(row.items()) for row in rows}
