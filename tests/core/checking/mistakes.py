"""Ordinary mistakes, each planted in `examples/plain_pivot.py` by replacing a piece of its text."""

from ...support.machine import ROOT

SOURCE = (ROOT / "examples" / "plain_pivot.py").read_text("utf-8")

# The right text, the wrong one, and the fields at which the mistake may first show.
MISTAKES = {
    "MIN joins a forcing set by any arc": ('any if node["type"] == "max" else all', "any", {"forcing_sets"}),
    "forcing sets take one pass": ("while more := [", "if more := [", {"forcing_sets", "crash"}),
    "every coin is fair": (
        "Fraction(to[v]) if isinstance(to, dict) else Fraction(1, len(to))",
        "Fraction(1, len(to))",
        {"random_values"},
    ),
    "sinks are 0 or 1": ('p * Fraction(game[v]["value"])', 'p * (game[v]["value"] != "0")', {"random_values"}),
    "MIN improves only once": (
        "if not (dear := [c for c in free if value[slide[c]] > control[c]]):",
        "if not (dear := [c for c in free if value[slide[c]] > control[c]]) or any(c != s for c, s in slide.items()):",
        {"random_values"},
    ),
    "G[t] is taken to stop": (
        "if not gain[r] and not any(c in free for c, _ in arcs[r]):",
        "if False:",
        {"random_values", "crash"},
    ),
    "a slide goes one node only": (
        "return {r: min(value[s] for s in order[i:])",
        "return {r: min(value[s] for s in order[i : i + 2])",
        {"random_values", "control_values"},
    ),
    "values are compared as floats": (
        "if control[r] < value[r]]",
        "if float(control[r]) < float(value[r])]",
        {"constrained"},
    ),
    "an interval ends at a tie": (
        "parts, candidates = intervals(order, control), ",
        "parts, candidates = intervals(order, {r: (control[r], sum(value[s] == control[s] for s in order[:i]))"
        " for i, r in enumerate(order)}), ",
        {"intervals"},
    ),
    "the pivot is the first to lose an arc": (
        "ahead[r] -= set(pair)\n            if not ahead[r]:",
        "if ahead[r] & set(pair):",
        {"pivot"},
    ),
    "pairs of Θ have a direction": ("ahead.keys() & pair", "ahead.keys() & pair[:1]", {"pivot"}),
    "the pivot moves one place": (
        "return [s for part in parts for s in sorted(part, key=lambda s: s == r)]",
        "order = sum(parts, []); i = order.index(r); return [*order[:i], order[i + 1], r, *order[i + 2 :]]",
        {"order"},
    ),
    "two arcs into one set count once": (
        "arcs = {r: [(meets[v], p) for v, p in chances(game, r) if v in meets] for r in order}",
        "arcs = {r: list({meets[v]: p for v, p in chances(game, r) if v in meets}.items()) for r in order}",
        {"random_values"},
    ),
    "MIN switches between equals": (
        "if value[slide[c]] > control[c]]",
        "if value[slide[c]] >= control[c] and slide[c] != c or value[slide[c]] > control[c]]",
        {"hang"},
    ),
}


def planted(name):
    right, wrong, _ = MISTAKES[name]
    assert SOURCE.count(right) == 1
    return SOURCE.replace(right, wrong)


def steps_of(source):
    names = {"__name__": "mine"}
    exec(compile(source, "mine.py", "exec"), names)
    return names["steps"]
