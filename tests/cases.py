"""Seeded systems and data for the tests."""

import os
import random
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import exactid as ei
from paper_examples import reference

ROOT = Path(__file__).parent.parent
FIXTURES = ROOT / "tests" / "fixtures"
MORE = int(os.environ.get("EXACTID_CASES", 1))  # times as many seeded cases

PAPER = ei.Model(
    ei.System(
        [[0, 1, 0], [0, 0, 1], [0, 0, 0]],
        [[1, 0], [0, 1], [0, 1]],
        [[1, 0, 0], [0, 1, 0]],
        [[1, 0], [0, 0]],
    ),
    [1, 1, 0],
)
INPUTS = [(1, 0), (0, 1), *[(1, 0)] * 5, (1, 1), *[(1, 0)] * 4, (0, 1), (0, 1)]
GOOD = PAPER.simulate(INPUTS)
BAD = PAPER.simulate([*INPUTS[:12], (1, 0), INPUTS[13]])
OFFSET = ei.Trajectory([0, 1, 3, 2, 7, 1], [1, 2, 4, 3, 8, 2])
STUCK = ei.Trajectory([0, 0, 0, 0, 1, 0], [(0, 1), (0, 1), (1, 1), (0, 1), (0, 1), (0, 1)])
BOUNDS = {"max_lag": 4, "max_states": 4}


class Case(NamedTuple):
    model: ei.Model
    L: int
    N: int
    draw: random.Random

    @property
    def bounds(self):
        return {"max_lag": self.L, "max_states": self.N}

    @property
    def options(self):
        return {"m": self.model.system.m, "p": self.model.system.p, **self.bounds}

    @property
    def T(self):
        return reference.shortest_length(reference.Plain(self.model), self.L, self.N)


def random_model(draw, n, m, p):
    values = draw.choice([[0, 0, 0, 1], [0, 0, 1, -1], range(-2, 3), [0, 1, "1/2", "-2/3", "0.3"]])

    def matrix(height, width):
        return [[draw.choice(values) for _ in range(width)] for _ in range(height)]

    system = ei.System(matrix(n, n), matrix(n, m), matrix(p, n), matrix(p, m))
    return ei.Model(system, draw.choice([None, [draw.randint(-2, 2) for _ in range(n)]]))


def minimal_case(seed, most_states=5):
    draw = random.Random(seed)
    sizes = draw.randint(0, most_states), draw.randint(1, 3), draw.randint(1, 3)
    while not reference.Plain(model := random_model(draw, *sizes)).is_minimal():
        pass
    L = reference.Plain(model).lag() + draw.choice([0, 0, 1, 3])
    return Case(model, L, sizes[0] + draw.choice([0, 0, 1, 3]), draw)


def poor_inputs(draw, m, length):
    """Often too poor to be informative: sparse, repeating, or silent at first."""
    values = draw.choice([[0, 1], [0, 0, 0, 1], [-1, 1, 2], [1, 1, 1, 1, 0]])
    rows = [[draw.choice(values) for _ in range(m)] for _ in range(length)]
    period, silent = draw.choice([2, 5, 99, 99]), draw.choice([0, 0, 0, 2, 4])
    return [[0] * m if t < silent else rows[t % period] for t in range(length)]


def arbitrary_data(seed):
    """Data from any system or from none, with bounds that may be wrong."""
    draw = random.Random(seed)
    m, p, length = draw.randint(1, 2), draw.randint(1, 3), draw.choice([0, 1, 3, 6, 9, 13, 18, 30])
    u = poor_inputs(draw, m, length)
    y = [list(sample) for sample in random_model(draw, draw.randint(0, 3), m, p).simulate(u).y]
    for _ in range(draw.choice([0, 0, 0, 1, length]) if y else 0):
        draw.choice(y)[draw.randrange(p)] += Fraction(draw.randint(-2, 2), draw.randint(1, 2))
    return ei.Trajectory(u, y, m=m, p=p), draw.randint(0, 4), draw.randint(0, 5)


def codes(report):
    return [caution.code for caution in report.cautions]


def remedy(report):
    return report._adviser.advice.remedy


def grounds(report):
    return [type(ground).__name__ for ground in report._adviser.advice.grounds]
