"""Definition 2 by brute force. No exactid, no FLINT, and none of our criteria.

A minimal system with lag at most L and at most N states is p difference equations, of degrees up
to L that add up to at most N, which fix the newest outputs and whose maximal minors have no common
root. Those minors, up to scale, tell systems apart. So try every choice of degrees, and draw
equations at random from all that the data obey. Modulo a 61-bit prime, chance plays no part.
"""

import random
from fractions import Fraction
from functools import cache, reduce
from itertools import combinations, combinations_with_replacement, zip_longest

from paper_examples import reference

P = 2**61 - 1


def kernel(rows, width):
    basis = [[int(i == j) for j in range(width)] for i in range(width)]
    for row in rows:
        values = [sum(a * b for a, b in zip(row, v)) % P for v in basis]
        if (i := next((i for i, x in enumerate(values) if x), None)) is not None:
            pivot, x = basis.pop(i), values.pop(i)
            basis = [[(x * a - y * b) % P for a, b in zip(v, pivot)] for v, y in zip(basis, values)]
    return basis


def trimmed(f):
    while f and not f[-1] % P:
        f = f[:-1]
    return [x % P for x in f]


def determinant(rows):
    total = [] if rows else [1]
    for j, entry in enumerate(rows[0] if rows else ()):
        minor = determinant([row[:j] + row[j + 1 :] for row in rows[1:]])
        for k, a in enumerate(entry):
            term = [0] * k + [(-1) ** j * a * b for b in minor]
            total = [x + y for x, y in zip_longest(total, term, fillvalue=0)]
    return trimmed(total)


def gcd(f, g):
    while g:
        while len(f) >= len(g):
            f = trimmed([a * g[-1] - b * f[-1] for a, b in zip(f, [0] * (len(f) - len(g)) + g)])
        f, g = g, f
    return f


def verdict(runs, L, N, *, at_rest=False, offset=False):
    runs = runs if isinstance(runs, (list, tuple)) else [runs]
    m, p, draw = runs[0].m, runs[0].p, random.Random(0)
    q = m + p
    signals = [
        [0] * (q * L * at_rest)
        + [
            Fraction(x).numerator * pow(Fraction(x).denominator, -1, P)
            for u, y in zip(run.u, run.y)
            for x in u + y
        ]
        for run in runs
    ]

    @cache
    def obeyed(d):
        width = (d + 1) * q
        windows = [w[i : i + width] for w in signals for i in range(0, len(w) - width + 1, q)]
        return kernel([window + [1] * offset for window in windows], width + offset)

    def equation(d):
        weights = [draw.randrange(P) for _ in obeyed(d)]
        flat = [sum(a * v[i] for a, v in zip(weights, obeyed(d))) % P for i in range((d + 1) * q)]
        return [flat[channel::q] for channel in range(q)]

    systems = set()
    for degrees in combinations_with_replacement(range(min(L, N) + 1), p):
        for _ in range(2 * (sum(degrees) <= N)):
            R = list(map(equation, degrees))
            lead = determinant([row[m:] for row in R])
            if len(lead) != sum(degrees) + 1:
                break
            minors = [
                determinant([[row[c] for c in cs] for row in R]) for cs in combinations(range(q), p)
            ]
            if len(reduce(gcd, minors)) > 1:
                break
            systems.add(tuple(tuple(x * pow(lead[-1], -1, P) % P for x in f) for f in minors))
            if len(systems) > 1:
                return "not_informative"
    return "informative" if systems else "inconsistent"


def reachable_from_data(data, lag):
    """The order of the transfer function of the one system whose windows the data span."""
    p, size = data.p, range(lag * data.p)
    markov = reference.identified_markov(data, lag, 2 * lag * p + 1)[p:]
    rows = [[x for j in size for x in markov[(i + j) * p + c]] for i in size for c in range(p)]
    return reference.rank(rows)


def verdict_by_theorem_4(data, L, N):
    numbers = reference.conditions(data, L, N)
    if numbers is None:
        return "inconsistent"
    lag, n, _, _, both = numbers
    if not both:  # Theorem 4 does not say whether any minimal system fits.
        return verdict(data, L, N)
    return "informative" if reachable_from_data(data, lag) == n else "inconsistent"
