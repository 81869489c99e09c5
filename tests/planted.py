"""Records with a planted system and errors meant to mislead, and a check of every claim on them.

Systems are simulated here on plain fractions, apart from exactid.
"""

import random
from fractions import Fraction
from typing import NamedTuple

import exactid as ei
from paper_examples import reference

SHAPES = ("signs", "constant", "alternating", "mode", "driven", "rounded", "uniform", "one", "none")


def fractions(matrix):
    return [[Fraction(int(x.p), int(x.q)) for x in row] for row in matrix.tolist()]


def respond(model, inputs, run=0):
    A, B, C, D = (fractions(getattr(model.system, name)) for name in "ABCD")
    x, outputs = model.initial_states[run], []
    for u in inputs:
        y, x = (
            [reference.dot(a, x) + reference.dot(b, u) + c for a, b, c in zip(*rows)]
            for rows in ((C, D, model.output_offset), (A, B, model.state_offset))
        )
        outputs.append(y)
    return outputs


def largest_error(model, runs):
    return max(
        abs(a - b)
        for i, run in enumerate(runs)
        for pair in zip(respond(model, run.u, i), run.y)
        for a, b in zip(*pair)
    )


def spoil(draw, values, bound, drive):
    """The values with errors of at most ``bound``, most shapes of which reach it."""
    shape, times = draw.choice(SHAPES), range(len(values))
    pole = Fraction(draw.choice([-9, -5, 0, 5, 9, 10, 11]), 10)
    if shape == "rounded" and bound:
        return [round(x / (2 * bound)) * 2 * bound for x in values]
    errors = {
        "signs": [draw.choice([-1, 1]) for _ in times],
        "constant": [1 for _ in times],
        "alternating": [(-1) ** t for t in times],
        "mode": [pole**t for t in times],
        "driven": [sum(pole ** (t - 1 - s) * drive[s] for s in range(t)) for t in times],
        "uniform": [Fraction(draw.randint(-99, 99), 99) for _ in times],
        "one": [int(t == len(values) // 2) for t in times],
    }.get(shape, [0 for _ in times])
    top = max(map(abs, errors)) or 1
    return [x + bound * Fraction(int(e * 10**6 / top), 10**6) for x, e in zip(values, errors)]


class Planted(NamedTuple):
    model: ei.Model
    exact: list
    runs: list
    bounds: dict  # and what is assumed
    errors: dict


def minimal_system(draw, n, m, p):
    values = draw.choice([[0, 0, 0, 1, "1/2"], [0, 0, 1, -1], *[range(-60, 61, 7)] * 3])
    unit = Fraction(1, 100) if isinstance(values, range) else 1

    def matrix(height, width):
        return [[Fraction(draw.choice(values)) * unit for _ in range(width)] for _ in range(height)]

    while True:
        system = ei.System(matrix(n, n), matrix(n, m), matrix(p, n), matrix(p, m))
        if system.is_minimal:
            return system


def planted(seed):
    draw = random.Random(seed)
    n, m, p = draw.randint(0, 4), draw.randint(1, 2), draw.randint(1, 3)
    system, assumed = minimal_system(draw, n, m, p), draw.choice(["", "", "at_rest", "offset"])
    lengths = draw.choice([[4], [9], [16], [30], [30], [50], [12, 14], [2, 9, 20], [7] * 5])

    def vector(size, on=True):
        return [draw.randint(-3, 3) * on for _ in range(size)]

    constants = (
        {"state_offset": vector(n), "output_offset": vector(p)} if assumed == "offset" else {}
    )
    states = [vector(n, assumed != "at_rest") for _ in lengths]
    model = ei.Model(system, initial_states=states, **constants)
    size = Fraction(5, 10 ** draw.choice([0, 1, 2, 3, 3, 4, 7, 7, 12]))
    errors = [size * draw.choice([1] * 8 + [0, 30]) for _ in range(p)]
    errors[0] = errors[0] or size
    input_errors = [size * (draw.random() < 0.25)] * m
    levels = draw.choice([[1], [0, 0, 0, 1], [-1, 1], range(-3, 4), range(-3, 4), range(-3, 4)])
    period, exact, runs = draw.choice([3, *[99] * 6]), [], []
    for i, length in enumerate(lengths):
        drawn = [[Fraction(draw.choice(levels)) for _ in range(m)] for _ in range(length)]
        u = [drawn[t % period] for t in range(length)]
        y, drive = respond(model, u, i), [row[0] for row in u]
        spoilt = (
            list(zip(*(spoil(draw, channel, b, drive) for channel, b in zip(zip(*signal), bounds))))
            for signal, bounds in ((u, input_errors), (y, errors))
        )
        exact.append(ei.Trajectory(u, y))
        runs.append(ei.Trajectory(*spoilt))
    bounds = {"max_lag": system.lag + draw.choice([0, 1]), "max_states": n + draw.choice([0, 1, 2])}
    bounds |= {assumed: True} if assumed else {}
    return Planted(model, exact, runs, bounds, {"error": errors, "input_error": input_errors})


def true_coefficients(case, law):
    """Solved from the exact data."""

    def value(run, signal, t):
        if signal == "1":
            return 1
        return 0 if t < 0 else getattr(run, signal[0])[t][int(signal[1:]) - 1]

    depth = max(law.shift, *(term.shift for term in law.terms))
    first = -depth if case.bounds.get("at_rest") else 0
    windows = [(run, t) for run in case.exact for t in range(first, len(run) - depth)]
    rows = [[value(run, x.signal, t + x.shift) for x in law.terms] for run, t in windows]
    target = [value(run, law.signal, t + law.shift) for run, t in windows]
    found = reference.solve(rows, target)
    assert reference.rank(rows) == len(law.terms)
    assert [reference.dot(row, found) for row in rows] == target
    return found


def check_verdict(seed):
    """Assert every claim, and return the verdict."""
    case = planted(seed)
    report, n = ei.certify(case.runs, **case.bounds, **case.errors), case.model.system.n
    assert report.verdict != "inconsistent"
    assert report.states_at_least <= n
    assert report.states in (None, report.states_at_least)
    if report.verdict != "undecided":
        assert ei.verify(ei.certificate(report), data=case.runs)
    truth, fit = ei.certify(case.exact, **case.bounds), report._basis.fit
    if report._basis.ranks.always_falls_short(report.states_at_least):
        assert not truth
    if fit:
        model = ei.Model._of(fit.model)
        inputs = [[[Fraction(str(x)) for x in u] for u in run] for run in fit.inputs or ()]
        inputs = inputs or [run.u for run in case.runs]
        own = [ei.Trajectory(u, respond(model, u, i)) for i, u in enumerate(inputs)]
        for mine, recorded in zip(own, case.runs):
            for key, name in (("error", "y"), ("input_error", "u")):
                for pair in zip(getattr(mine, name), getattr(recorded, name)):
                    assert all(abs(a - b) <= e for a, b, e in zip(*pair, case.errors[key]))
        if report.verdict != "undecided":
            assert bool(ei.certify(own, **case.bounds)) == bool(report)
    if report and report.states == n:
        assert truth
        for law in ei.identify(case.runs, **case.bounds, **case.errors).intervals or ():
            for term, value in zip(law.terms, true_coefficients(case, law)):
                assert term.low <= value <= term.high
    return report.verdict.value


def check_orders(seed):
    case = planted(seed)
    n, assumed = case.model.system.n, {k: v for k, v in case.bounds.items() if "max" not in k}
    rows = ei.order_profile(
        case.runs, max_states=n, input_error=case.errors["input_error"], **assumed
    )
    true_error = max(
        abs(a - b)
        for exact, run in zip(case.exact, case.runs)
        for pair in zip(exact.y, run.y)
        for a, b in zip(*pair)
    )
    assert rows[n].floor <= true_error
    for row in rows:
        assert row.model.system.n == row.states
        assert row.floor <= largest_error(row.model, case.runs) == row.misfit
    assert ei.verify(ei.certificate(rows), data=case.runs)
