"""Time the answers on measured states:  python -m tests.benchmarks.states

Each gain is checked on the plant that made the data.
"""

import random
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy
import sympy  # noqa: F401  Its import is not timed.

import exactid as ei

from ..states import reference
from .measuring import apart, peak, row, timed

TARGET_SECONDS, TARGET_GROWTH, TARGET_SHARE = 3, 12, 0.9


def two_places(draw, height, width, size=100):
    return [[Fraction(draw.randint(-size, size), 100) for _ in range(width)] for _ in range(height)]


def radius(A, B, K):
    A, B, K = (numpy.array(M, float) for M in (A, B, K.tolist()))
    return max(abs(numpy.linalg.eigvals(A + B @ K)))


def met(condition):
    return "met" if condition else "MISSED"


def six_answers(n, m, T, target=None, certified=False):
    """A plant and inputs with two places, so that the states gain two at every step."""
    draw = random.Random(1)
    A, B = two_places(draw, n, n, 50), two_places(draw, n, m)
    data = reference.simulate(A, B, *two_places(draw, 1, n), two_places(draw, T, m))
    found, seconds = timed(lambda: {x: ei.informative_for(data, x) for x in reference.PURPOSES})
    assert radius(A, B, found["stabilization"].K) < 1
    goal = f"target {target} s {met(seconds < target)}" if target else ""
    row(f"six answers, n = {n}, m = {m}, {T} transitions", seconds, goal)
    for purpose in ("controllability", "stabilization", "deadbeat") if certified else ():
        proof, writing = timed(lambda x=purpose: ei.certificate(found[x]))
        checked, checking = timed(lambda x=proof: ei.verify(x))
        assert checked
        row(f"checking {purpose}", checking, f"written in {writing:.2g} s")


def two_place_samples(n, m, T):
    """The samples themselves have two places. So few always fit some plant."""
    draw = random.Random(1)
    data = ei.StateData(two_places(draw, T + 1, n), two_places(draw, T, m))
    found, seconds = timed(lambda: [ei.informative_for(data, x) for x in reference.PURPOSES])
    assert found[-1]
    goal = f"target {TARGET_SECONDS} s {met(seconds < TARGET_SECONDS)}"
    row(f"six answers, n = {n}, m = {m}, {T} transitions of two-place samples", seconds, goal)


def float_record(rows, n, m, noise, bound):
    """The time and the memory to read a table and answer. With no bound, it is inconsistent."""
    draw = numpy.random.default_rng(1)
    A, B, u = draw.normal(size=(n, n)), draw.normal(size=(n, m)), draw.uniform(-1, 1, (rows, m))
    A *= 0.9 / max(abs(numpy.linalg.eigvals(A)))
    x = [draw.normal(size=n)]
    for sample in u[:-1]:
        x.append(A @ x[-1] + B @ sample + draw.uniform(-noise, noise, n))
    names = [f"u{j + 1}" for j in range(m)] + [f"x{i + 1}" for i in range(n)]
    with TemporaryDirectory() as folder:
        path = Path(folder, "log.csv")
        numpy.savetxt(path, numpy.hstack([u, x]), "%s", ",", header=",".join(names), comments="")
        before = peak()
        found, seconds = timed(
            lambda: ei.informative_for(ei.read_states(path), "stabilization", bound)
        )
    assert radius(A, B, found.K) < 1 if bound else found.least_disturbance
    return seconds, peak() - before


def growth(name, noise, bound):
    short, long = (apart(float_record, rows, 4, 2, noise, bound) for rows in (3000, 30_000))
    time, memory = (b / a for a, b in zip(short, long))
    goal = f"target {TARGET_GROWTH} {met(max(time, memory) <= TARGET_GROWTH)}"
    ratios = f"{time:.1f} times the time and {memory:.1f} times the memory of 3,000; {goal}"
    row(f"30,000 rows of floats, n = 4, m = 2, {name}", long[0], ratios)


def share_proven(bound, count=300):
    def trial():
        cases = [reference.noisy_case(seed, bound) for seed in range(count)]
        found = [(A, B, ei.informative_for(x, "stabilization", bound).K) for A, B, x in cases]
        return [reference.stable(A + B * reference.exact(K)) for A, B, K in found if K is not None]

    works, seconds = timed(trial)
    assert all(works)
    goal = f"; target {TARGET_SHARE:.0%} {met(len(works) >= TARGET_SHARE * count)}"
    result = f"{len(works)} proven, none fails" + goal * (bound == Fraction(1, 1000))
    row(f"{count} unstable plants, 20 transitions, W = {float(bound):g}", seconds, result)


def main():
    print("| work | time | result |\n|---|---|---|", flush=True)
    apart(two_place_samples, 20, 5, 24)
    apart(six_answers, 20, 5, 23, TARGET_SECONDS)
    apart(six_answers, 20, 5, 24, TARGET_SECONDS, True)
    apart(six_answers, 30, 5, 34)
    growth("least bound", 0, None)
    growth("W = 1e-12", 0, 1e-12)
    growth("noise and W = 0.001", 0.001, 0.001)
    row(
        "100 rows of floats, n = 20, m = 5, least bound",
        apart(float_record, 100, 20, 5, 0, None)[0],
    )
    for power in (6, 3, 2):
        apart(share_proven, Fraction(1, 10**power))


if __name__ == "__main__":
    main()
