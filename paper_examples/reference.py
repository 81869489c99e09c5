"""The paper's definitions, transcribed literally on lists of Fractions. No exactid, no FLINT."""

from fractions import Fraction


def rank(rows):
    rows, found = [list(map(Fraction, row)) for row in rows], 0
    while rows:
        top = rows.pop()
        j = next((j for j, x in enumerate(top) if x), None)
        if j is not None:
            found += 1
            rows = [[a - r[j] / top[j] * b for a, b in zip(r, top)] if r[j] else r for r in rows]
    return found


def block_hankel(signal, width, blocks, columns):
    return [[signal[i + j][c] for j in range(columns)] for i in range(blocks) for c in range(width)]


def H(data, k, newest=True):
    columns = len(data.u) - k
    outputs = block_hankel(data.y, data.p, k + newest, columns)
    return outputs + block_hankel(data.u, data.m, k + 1, columns)


def G(data, k):
    return H(data, k, newest=False)


def delta(data, k):
    return data.p if k == -1 else rank(H(data, k)) - rank(G(data, k))


def lag_and_states(data):
    """Proposition 3."""
    deltas = []
    while not deltas or deltas[-1]:
        deltas.append(delta(data, len(deltas)))
    return len(deltas) - 1, sum(deltas)


def conditions(data, L, N):
    """Theorem 4: (lag, states, depth, rank, both hold), or None past the bounds."""
    lag, n = lag_and_states(data)
    if lag > L or n > N:
        return None
    depth = min(L, N - n + lag)
    found, full = rank(H(data, depth)), (depth + 1) * data.m + n
    return lag, n, depth, found, len(data.u) >= depth + full and found == full


def reachable_from_data(data, lag):
    """The order of the transfer function of the one system whose windows the data span."""
    k, m, p = lag, data.m, data.p
    past, newest = G(data, k), H(data, k)[k * p : (k + 1) * p]
    responses = []
    for channel in range(m):
        u, y = [[0] * m] * k, [[0] * p] * k
        for t in range(2 * k * p + 1):
            u = [*u, [int(t == 0 and c == channel) for c in range(m)]]
            g = solve(past, [x for sample in y[t:] + u[t:] for x in sample])
            y = [*y, [dot(row, g) for row in newest]]
        responses.append(y[k + 1 :])
    size = range(k * p)
    return rank([[r[i + j][c] for j in size for r in responses] for i in size for c in range(p)])


def solve(rows, target):
    rows, pivots = [[*map(Fraction, row), Fraction(b)] for row, b in zip(rows, target)], []
    for j in range(len(rows[0]) - 1):
        i = next((i for i in range(len(pivots), len(rows)) if rows[i][j]), None)
        if i is not None:
            top = rows.pop(i)
            top = [x / top[j] for x in top]
            rows = [[a - r[j] * b for a, b in zip(r, top)] for r in rows]
            rows.insert(len(pivots), top)
            pivots.append(j)
    values = {j: row[-1] for j, row in zip(pivots, rows)}
    return [values.get(j, 0) for j in range(len(rows[0]) - 1)]


def dot(a, b):
    return sum(x * y for x, y in zip(a, b))


def transpose(M, width):
    return [[row[j] for row in M] for j in range(width)]


def times(M, N, width):
    return [[dot(row, column) for column in transpose(N, width)] for row in M]


class Plain:
    """A system as lists, from a System, a Model, or the JSON of a certificate."""

    def __init__(self, source):
        if not isinstance(source, dict):
            system = getattr(source, "system", source)
            matrices = {name: getattr(system, name).tolist() for name in "ABCD"}
            source = {**matrices, "x0": getattr(source, "x0", [0] * system.n)}
        self.A, self.B, self.C, self.D = (
            [[Fraction(str(x)) for x in row] for row in source[name]] for name in "ABCD"
        )
        self.n, self.m, self.p = len(self.A), len(self.D[0]), len(self.D)
        self.x0 = list(map(Fraction, source.get("x0", [0] * self.n)))

    def observability(self, k):
        rows, block = [], self.C
        for _ in range(k + 1):
            rows, block = rows + block, times(block, self.A, self.n)
        return rows

    def controllability(self):
        rows, block = [], transpose(self.B, self.m)
        for _ in range(self.n):
            rows, block = rows + block, times(block, transpose(self.A, self.n), self.n)
        return rows

    def lag(self):
        ranks = [rank(self.observability(k)) for k in range(-1, self.n + 1)]
        return next(k for k in range(self.n + 1) if ranks[k + 1] == ranks[k])

    def is_minimal(self):
        return rank(self.observability(self.n)) == rank(self.controllability()) == self.n

    def markov(self, count):
        return self.D + times(self.observability(count - 2), self.B, self.m)

    def simulate(self, inputs):
        x, outputs = self.x0, []
        for u in inputs:
            outputs.append(tuple(dot(c, x) + dot(d, u) for c, d in zip(self.C, self.D)))
            x = [dot(a, x) + dot(b, u) for a, b in zip(self.A, self.B)]
        return tuple(outputs)


def same_behaviour(one, two):
    """For minimal systems, this is isomorphism."""
    count = one.n + two.n + 2
    return one.markov(count) == two.markov(count)


def is_counterexample(one, two, data, L, N):
    """Definition 2 fails for this pair."""
    return not same_behaviour(one, two) and all(
        s.is_minimal() and s.lag() <= L and s.n <= N and s.simulate(data.u) == tuple(data.y)
        for s in (one, two)
    )


def shortest_length(system, L, N):
    depth = min(L, N - system.n + system.lag())
    return depth + (depth + 1) * system.m + system.n
