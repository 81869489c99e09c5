"""Seeded records of every kind: one run or several, from rest, about an operating point."""

import random

import exactid as ei
from exactid.data.bounds import Bounds
from exactid.data.trajectory import to_record

from ..cases import poor_inputs, random_model


def arbitrary_record(seed):
    """From any system or from none, with inputs that may be poor and bounds that may be wrong."""
    draw = random.Random(seed)
    n, m, p = draw.randint(0, 4), draw.randint(1, 2), draw.randint(1, 3)
    system, kind = random_model(draw, n, m, p).system, draw.choice(["", "", "at_rest", "offset"])
    level = [draw.randint(-3, 3) * (kind == "offset") for _ in range(p)]
    runs = []
    for _ in range(draw.choice([1, 1, 1, 2, 4])):
        length = draw.choice([0, 1, 3, 6, 9, 13, 18, 30, 45])
        u = [[draw.randint(-9, 9) for _ in range(m)] for _ in range(length)]
        u = draw.choice([u, u, poor_inputs(draw, m, length)])
        x0 = [draw.randint(-2, 2) * (kind != "at_rest") for _ in range(n)]
        y = [[a + b for a, b in zip(y, level)] for y in ei.Model(system, x0).simulate(u).y]
        for _ in range(draw.choice([0, 0, 0, 0, 0, 1, length]) if y else 0):
            draw.choice(y)[draw.randrange(p)] += draw.choice([1, -1, 30, 30030])
        runs.append(ei.Trajectory(u, y, m=m, p=p))
    record = to_record(runs, **({kind: True} if kind else {}))
    return record, Bounds(draw.randint(0, 5), draw.randint(0, 7))
