"""The criteria for measured states, from their definitions, with none of the solver's methods.

Ranks at every λ come from all minors of the pencil, and stability from Lyapunov's equation.
"""

import random
from fractions import Fraction
from functools import reduce
from itertools import combinations, product

from flint import fmpq, fmpq_mat, fmpq_poly

import exactid as ei

PURPOSES = ("identification", "controllability", "stabilizability", "stability")
PURPOSES += ("stabilization", "deadbeat")
NO_GAIN = ei.StateData.from_columns([[0, 1, 0], [0, 0, 1]], [[1, 0]])
ONE_GAIN = ei.StateData.from_columns([[1, 0.5, -0.25], [0, 1, 1]], [[-1, -1]])


def mat(rows, width):
    ratios = [Fraction(x).as_integer_ratio() for row in rows for x in row]
    return fmpq_mat(len(rows), width, [fmpq(*ratio) for ratio in ratios])


def exact(M):
    return fmpq_mat(*M.shape, [fmpq(int(x.p), int(x.q)) for x in M])


def eye(n):
    return fmpq_mat(n, n, [int(i == j) for i in range(n) for j in range(n)])


def stack(*blocks):
    height = sum(M.nrows() for M in blocks)
    return fmpq_mat(height, blocks[0].ncols(), [x for M in blocks for x in M.entries()])


def blocks(runs):
    """X₋, U₋ and X₊."""
    n, m = runs[0].n, runs[0].m
    parts = (slice(None, -1), "x", n), (slice(None), "u", m), (slice(1, None), "x", n)
    return [
        mat([row for run in runs for row in getattr(run, name)[span]], width).transpose()
        for span, name, width in parts
    ]


def stable(A):
    """Whether P - Aᵀ P A = I has a positive definite solution."""
    n, pairs = A.nrows(), list(product(range(A.nrows()), repeat=2))
    entries = [A[k, i] * A[r, j] for i, j in pairs for k, r in pairs]
    equations = eye(n * n) - fmpq_mat(n * n, n * n, entries)
    if equations.det() == 0:
        return False
    P = equations.solve(fmpq_mat(n * n, 1, eye(n).entries())).entries()
    corners = ([P[i * n + j] for i in range(k) for j in range(k)] for k in range(1, n + 1))
    return all(fmpq_mat(k, k, corner).det() > 0 for k, corner in enumerate(corners, 1))


def nilpotent(A):
    return not any(reduce(fmpq_mat.__mul__, [A] * A.nrows()).entries())


def stable_roots(p):
    n = p.degree()
    shift = [int(j == i + 1) for i in range(n - 1) for j in range(n)]
    return n == 0 or (n > 0 and stable(fmpq_mat(n, n, shift + [-p[j] / p[n] for j in range(n)])))


def roots_at_zero(p):
    return p.degree() >= 0 and not any(p.coeffs()[:-1])


def laplace(rows):
    if not rows:
        return fmpq_poly([1])
    terms = (
        (-1) ** j * x * laplace([row[:j] + row[j + 1 :] for row in rows[1:]])
        for j, x in enumerate(rows[0])
        if x != 0
    )
    return sum(terms, fmpq_poly([]))


def rank_drops(E, F):
    """The polynomial whose roots are the λ at which F - λ E lacks full row rank."""
    divisor = fmpq_poly([])
    for chosen in combinations(range(E.ncols()), E.nrows()):
        minor = [[fmpq_poly([F[i, j], -E[i, j]]) for j in chosen] for i in range(E.nrows())]
        if (divisor := divisor.gcd(laplace(minor))).degree() == 0:
            break
    return divisor


def hidden_modes(A, B):
    """Hautus: the roots are the uncontrollable modes."""
    n, m = B.nrows(), B.ncols()
    return rank_drops(stack(eye(n), fmpq_mat(m, n)).transpose(), side_by_side(A, B))


def side_by_side(A, B):
    return stack(A.transpose(), B.transpose()).transpose()


def kernel(M):
    """As columns."""
    basis, size = M.numer_denom()[0].nullspace()
    return fmpq_mat(M.ncols(), size, [basis[i, j] for i in range(M.ncols()) for j in range(size)])


def answers(runs):
    """For each purpose, whether the data are informative; or None if no plant fits."""
    before, inputs, after = blocks(runs)
    n, Z = before.nrows(), stack(before, inputs)
    if stack(Z, after).rank() > Z.rank():
        return None
    drops, spans = rank_drops(before, after), before.rank() == n
    free = kernel(inputs) if inputs.nrows() else eye(before.ncols())
    # Combinations with no input show A alone, which is known if their states span.
    quiet, later = before * free, after * free
    known = quiet.rank() == n
    return {
        "identification": Z.rank() == Z.nrows(),
        "controllability": drops.degree() == 0,
        "stabilizability": stable_roots(drops),
        "stability": known
        and stable(later * quiet.transpose() * (quiet * quiet.transpose()).inv()),
        "stabilization": spans and stable_roots(drops),
        "deadbeat": spans and roots_at_zero(drops),
    }


def misses(A, B, runs):
    before, inputs, after = blocks(runs)
    return max(map(abs, (after - A * before - B * inputs).entries()), default=0)


def other_plant(A, B, runs, draw):
    """One that fits as well, at random."""
    n, m = B.nrows(), B.ncols()
    free = kernel(stack(*blocks(runs)[:2]).transpose()).transpose()
    mix = mat([[draw.randint(-9, 9) for _ in range(free.nrows())] for _ in range(n)], free.nrows())
    rows = (side_by_side(A, B) + mix * free).tolist()
    return fmpq_mat([row[:n] for row in rows]), fmpq_mat(n, m, [x for r in rows for x in r[n:]])


def simulate(A, B, x0, u, noise=lambda: 0):
    x = [list(x0)]
    for sample in u:
        both = [*x[-1], *sample]
        x.append([sum(a * z for a, z in zip([*r, *s], both)) + noise() for r, s in zip(A, B)])
    return ei.StateData(x, [*u, [0] * len(B[0])] if B[0] else None)  # The last is not used.


def small_case(seed):
    """Short runs, full of zeros, often with poles at 0 and ±1, and now and then damaged."""
    draw = random.Random(seed)
    n, m, half = draw.randint(1, 4), draw.choice([0, 1, 1, 1, 2, 2]), Fraction(1, 2)
    values = draw.choice([[0, 0, 0, 1], [0, 0, 1, -1], [0, 0, 1, -half, half], range(-2, 3)])

    def rows(height, width):
        return [[draw.choice(values) for _ in range(width)] for _ in range(height)]

    A, B = rows(n, n), rows(n, m)
    if draw.random() < 0.6:
        for i in range(n):
            A[i][: i + 1] = [0] * i + [draw.choice([0, 0, 1, -1, half, -half, 2])]
    count = draw.choice([1, 1, 1, 2, 3])
    noise = (lambda: draw.choice([0, 0, 1])) if draw.random() < 0.1 else lambda: 0
    lengths = [draw.randint(0, (n + m + 2) // count + 1) for _ in range(count)]
    return [simulate(A, B, *rows(1, n), rows(T, m), noise) for T in lengths]


def noisy_case(seed, bound=Fraction(1, 1000), samples=20):
    """An unstable plant with up to four states, and a run that is disturbed within a bound."""
    draw = random.Random(seed)
    n, m = draw.randint(1, 4), draw.randint(1, 2)

    def rows(height, width):
        return [
            [Fraction(draw.randint(-100, 100), 100) for _ in range(width)] for _ in range(height)
        ]

    def noise():
        return bound * Fraction(draw.randint(-1000, 1000), 1000)

    while stable(mat(A := [[a * Fraction(3, 2) for a in row] for row in rows(n, n)], n)):
        pass
    B = rows(n, m)
    return mat(A, n), mat(B, m), simulate(A, B, *rows(1, n), rows(samples, m), noise)
