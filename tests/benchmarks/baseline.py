"""The paper transcribed literally: every rank and kernel from scratch, oriented as printed."""

from flint import fmpq, fmpq_mat


class Record:
    def __init__(self, m, p, u=(), y=()):
        self.m, self.p, self.u, self.y = m, p, [], []
        for sample in zip(u, y):
            self.append(*sample)

    def append(self, u, y):
        for signal, values in ((self.u, u), (self.y, y)):
            signal.append([fmpq(x.numerator, x.denominator) for x in values])

    def H(self, k, newest=True):
        columns = max(len(self.u) - k, 0)
        parts = ((self.y, self.p, k + newest), (self.u, self.m, k + 1))
        rows = [
            (signal, i, c) for signal, q, count in parts for i in range(count) for c in range(q)
        ]
        values = [signal[i + j][c] for signal, i, c in rows for j in range(columns)]
        return fmpq_mat(len(rows), columns, values)

    def G(self, k):
        return self.H(k, newest=False)

    def depth_and_states(self, L, N):
        deltas = []
        while not deltas or deltas[-1]:
            deltas.append(self.H(len(deltas)).rank() - self.G(len(deltas)).rank())
        return min(L, N - sum(deltas) + len(deltas) - 1), sum(deltas)

    def is_informative(self, L, N):
        depth, n = self.depth_and_states(L, N)
        full = (depth + 1) * self.m + n
        return len(self.u) >= depth + full and self.H(depth).rank() == full

    def input_outside(self, k):
        """Lemma 5: zero or a unit vector, whichever misses the left kernel of G."""
        reduced, rank = self.G(k).transpose().rref()
        rows = reduced.tolist()[:rank]
        pivots = [next(j for j, x in enumerate(row) if x) for row in rows]
        t = len(self.u)
        past = [x for sample in self.y[t - k :] + self.u[t - k :] for x in sample]
        for channel in range(-1, self.m):
            u = [int(j == channel) for j in range(self.m)]
            column = past + u
            for free in sorted(set(range(len(column))) - set(pivots)):
                if column[free] != sum(row[free] * column[j] for row, j in zip(rows, pivots)):
                    return u
        raise AssertionError("Lemma 5 promises an input")


def online_experiment(plant, m, p, L, N):
    record, k = Record(m, p), 0
    for j in range(m):
        u = [int(i == j) for i in range(m)]
        record.append(u, plant(u))
    while k != record.depth_and_states(L, N)[0]:
        k += 1
        if len(record.u) == k:
            record.append([0] * m, plant([0] * m))
        while record.G(k).rank() < m + record.H(k - 1).rank():
            u = record.input_outside(k)
            record.append(u, plant(u))
    return record
