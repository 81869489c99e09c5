"""The paper's method in plain Python, to read beside it. Run this file to see Section 7.

Camlibel, van Waarde and Rapisarda, "The shortest experiment for linear system identification"
(arXiv:2407.12509). Each function transcribes one definition or result, in the paper's order, and
computes everything from scratch. So it is exact and slow. It uses neither exactid nor FLINT, and
exactid's tests compare with it.

A matrix is a list of rows, and a signal is a list of samples: u[t][j] is input j at time t.
"""

from fractions import Fraction
from typing import NamedTuple

# Linear algebra, on fractions.


def dot(a, b):
    return sum(x * y for x, y in zip(a, b))


def transpose(M, width):
    """``width`` is the number of columns, which a matrix without rows does not show."""
    return [[row[j] for row in M] for j in range(width)]


def times(M, N, width):
    """The product M N, where N has ``width`` columns."""
    return [[dot(row, column) for column in transpose(N, width)] for row in M]


def eliminate(M):
    """Gaussian elimination: independent rows that span those of M, each with its pivot column."""
    rows, found = [list(map(Fraction, row)) for row in M], []
    while rows:
        top = rows.pop()
        j = next((j for j, x in enumerate(top) if x), None)
        if j is not None:
            found.append((j, top))
            rows = [[a - r[j] / top[j] * b for a, b in zip(r, top)] if r[j] else r for r in rows]
    return found


def rank(M):
    return len(eliminate(M))


def solve(M, b):
    """One x with M x = b. There must be one."""
    x = [0] * len(M[0])
    for j, row in reversed(eliminate([[*row, value] for row, value in zip(M, b)])):
        x[j] = (row[-1] - dot(row, x)) / row[j]
    return x


# Section 2: systems.


class Plain:
    """The system x(t+1) = A x(t) + B u(t), y(t) = C x(t) + D u(t), with its initial state x0.

    Give a dict of these matrices, or an object that has them as attributes.
    """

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

    def simulate(self, inputs):
        """The outputs for these inputs, from x0."""
        x, outputs = self.x0, []
        for u in inputs:
            outputs.append(tuple(dot(c, x) + dot(d, u) for c, d in zip(self.C, self.D)))
            x = [dot(a, x) + dot(b, u) for a, b in zip(self.A, self.B)]
        return tuple(outputs)

    def observability(self, k):
        """Ω_k = [C; C A; ...; C A^k]."""
        rows, block = [], self.C
        for _ in range(k + 1):
            rows, block = rows + block, times(block, self.A, self.n)
        return rows

    def controllability(self):
        """The transpose of [B, A B, ..., A^(n-1) B]."""
        rows, block = [], transpose(self.B, self.m)
        for _ in range(self.n):
            rows, block = rows + block, times(block, transpose(self.A, self.n), self.n)
        return rows

    def lag(self):
        """The least k with rank Ω_k = rank Ω_{k-1}."""
        ranks = {k: rank(self.observability(k)) for k in range(-1, self.n + 1)}
        return next(k for k in range(self.n + 1) if ranks[k] == ranks[k - 1])

    def is_minimal(self):
        """Whether it is observable and controllable."""
        return rank(self.observability(self.n)) == rank(self.controllability()) == self.n

    def markov(self, count):
        """The first Markov parameters, stacked: [D; C B; C A B; ...]."""
        return self.D + times(self.observability(count - 2), self.B, self.m)


def same_behaviour(one, two):
    """Whether all Markov parameters agree. For minimal systems, that is to be isomorphic."""
    count = one.n + two.n + 2
    return one.markov(count) == two.markov(count)


# Section 4: informativity. L bounds the lag, and N the number of states.


class Data(NamedTuple):
    """The samples u(0), ..., u(t-1) and y(0), ..., y(t-1) of m inputs and p outputs."""

    m: int
    p: int
    u: list
    y: list


def is_counterexample(one, two, data, L, N):
    """Whether two systems show that the data are not informative (Definition 2)."""
    return not same_behaviour(one, two) and all(
        s.is_minimal() and s.lag() <= L and s.n <= N and s.simulate(data.u) == tuple(data.y)
        for s in (one, two)
    )


def block_hankel(signal, width, blocks, columns):
    """Column j stacks signal(j), ..., signal(j + blocks - 1), each of ``width`` entries."""
    return [[signal[i + j][c] for j in range(columns)] for i in range(blocks) for c in range(width)]


def H(data, k):
    """H_{k,t}: each column is a window of k + 1 samples, with the outputs above the inputs."""
    columns = len(data.u) - k
    outputs = block_hankel(data.y, data.p, k + 1, columns)
    return outputs + block_hankel(data.u, data.m, k + 1, columns)


def G(data, k):
    """G_{k,t}: H_{k,t} without its last block row of outputs."""
    rows = H(data, k)
    return rows[: k * data.p] + rows[(k + 1) * data.p :]


def delta(data, k):
    """δ_{k,t}: what the newest outputs add to the rank."""
    return data.p if k == -1 else rank(H(data, k)) - rank(G(data, k))


def lag_and_states(data):
    """ℓ_min and n_min: the least lag and fewest states that explain the data (Proposition 3)."""
    lag, states = 0, 0
    while (step := delta(data, lag)) > 0:
        lag, states = lag + 1, states + step
    return lag, states


def lag_bound(lag, states, L, N):
    """L^a: each step of lag beyond ``lag`` would cost a state beyond ``states``."""
    return min(L, N - states + lag)


class Conditions(NamedTuple):
    lag: int  # ℓ_min
    states: int  # n_min
    depth: int  # L^a_t
    rank: int  # of H at that depth
    informative: bool


def conditions(data, L, N):
    """Theorem 4, for data from a minimal system within the bounds. None if they are past them."""
    lag, n = lag_and_states(data)
    if lag > L or n > N:
        return None
    k = lag_bound(lag, n, L, N)
    found, full = rank(H(data, k)), (k + 1) * data.m + n
    return Conditions(lag, n, k, found, len(data.u) >= k + full and found == full)


def identified_markov(data, lag, count):
    """The first Markov parameters of the system, from informative data alone.

    Every window of the system combines the columns of H. So ``lag`` past samples and the next
    input give the next output, and an impulse from rest can be simulated on the data.
    """
    m, p = data.m, data.p
    known, newest_outputs = G(data, lag), H(data, lag)[lag * p : (lag + 1) * p]
    responses = []
    for channel in range(m):
        u, y = [[0] * m] * lag, [[0] * p] * lag
        for t in range(count):
            u.append([int(t == 0 and j == channel) for j in range(m)])
            weights = solve(known, [x for sample in y[t:] + u[t:] for x in sample])
            y.append([dot(row, weights) for row in newest_outputs])
        responses.append([x for sample in y[lag:] for x in sample])
    return transpose(responses, count * p)


# Sections 5 and 6: the shortest experiment.


def shortest_length(system, L, N):
    """T = L^a + (L^a + 1) m + n. No shorter data of this system are informative."""
    k = lag_bound(system.lag(), system.n, L, N)
    return k + (k + 1) * system.m + system.n


def is_outside(data, k, u):
    """Whether the next input u lies outside a set 𝒜_t of Lemma 5, and so raises rank H_k.

    That is so if the next column of G_k breaks a vector of its left kernel, which is to say that
    it raises the rank of G_k. That column needs no new output, so it is known before measuring.
    """
    longer = data._replace(u=[*data.u, u], y=[*data.y, [0] * data.p])
    return rank(G(longer, k)) > rank(G(data, k))


def online_experiment(plant, m, p, L, N):
    """OnlineExperiment(L, N). ``plant`` gives y(t) from the list u(0), ..., u(t).

    The numbers are the lines of the paper's algorithm, and t is the length of the data.
    """
    data = Data(m, p, [], [])
    units = [[int(i == j) for j in range(m)] for i in range(m)]
    candidates = [*units, [0] * m]  # No affine set of dimension m - 1 holds all m + 1.

    def measure(u):
        data.u.append(u)
        data.y.append(plant(data.u))

    for u in units:  # 2, 3: the first m inputs are nonsingular
        measure(u)
    k = 0  # 4
    while k != lag_bound(*lag_and_states(data), L, N):  # 5: stop at k = L^a_t
        k += 1  # 6
        if len(data.u) == k:  # 7-11: H_k has no column yet, and any input will do
            measure(units[0])
        while rank(G(data, k)) < m + rank(H(data, k - 1)):  # 12
            measure(next(u for u in candidates if is_outside(data, k, u)))  # 13-15
    return data  # 18: t = T, and the data are informative (Theorem 7)


# Section 7: the example.

SYSTEM = {
    "A": [[0, 1, 0], [0, 0, 1], [0, 0, 0]],
    "B": [[1, 0], [0, 1], [0, 1]],
    "C": [[1, 0, 0], [0, 1, 0]],
    "D": [[1, 0], [0, 0]],
    "x0": [1, 1, 0],
}
INPUTS_7_1 = [(1, 0), (0, 1), *[(1, 0)] * 5, (1, 1), *[(1, 0)] * 4, (0, 1), (0, 1)]
INPUTS_7_2 = [*INPUTS_7_1[:12], (1, 0), (0, 1)]  # Only u(12) differs.


def show(title, data, true, L, N):
    """Print the data, and what Theorem 4 says of them."""
    print(f"\n{title}")
    for name, signal in (("u", data.u), ("y", data.y)):
        for i, channel in enumerate(zip(*signal), 1):
            print(f"  {name}{i} =", *channel)
    lag, n, k, found, informative = conditions(data, L, N)
    print(f"  t = {len(data.u)}, shortest lag {lag}, fewest states {n}, L^a = {k}")
    verdict = "informative" if informative else "not informative"
    print(f"  rank H_{k} = {found}, and Theorem 4 needs {(k + 1) * data.m + n}: {verdict}")
    if informative:
        count = 2 * N + 1  # So many tell any two systems of up to N states apart.
        same = identified_markov(data, lag, count) == true.markov(count)
        print(f"  the data give the Markov parameters of the true system: {same}")


def section_7(L=4, N=4):
    true = Plain(SYSTEM)
    m, p, T = true.m, true.p, shortest_length(true, L, N)
    print(
        f"The true system has lag {true.lag()} and {true.n} states. L = {L}, N = {N}, so T = {T}."
    )
    for title, u in (("Section 7.1", INPUTS_7_1), ("Section 7.2", INPUTS_7_2)):
        show(f"{title}, with the paper's inputs", Data(m, p, u, true.simulate(u)), true, L, N)
    data = online_experiment(lambda inputs: true.simulate(inputs)[-1], m, p, L, N)
    show("OnlineExperiment, choosing its own inputs", data, true, L, N)


if __name__ == "__main__":
    section_7()
