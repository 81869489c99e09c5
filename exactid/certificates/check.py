"""Check an exactid certificate:  python -I -S check.py proof.json

This file stands alone. It needs only the standard library and shares no code with the solver.
docs/certificates.md says why each witness proves its claim.

Equalities are checked over the rationals. Ranks are mostly bounded from below, modulo a prime:
vectors that are independent modulo a prime are independent over the rationals.

Exit status: 0 the proof holds, 1 it fails, 2 the file is unreadable or of a newer version.
"""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Iterable, Iterator
from decimal import ROUND_CEILING, Context
from fractions import Fraction
from itertools import accumulate, islice
from math import ceil, gcd, isqrt, lcm
from operator import mul
from typing import Any, NamedTuple

FORMAT, VERSIONS = "exactid-certificate", (1, 2)
MAX_BYTES, MAX_DIGITS, MAX_NESTING, MAX_BOUND, MAX_PRIME = 2**30, 10**6, 20, 10**4, 2**31
MAX_ROWS = 10**6

Vector = list[Any]  # of int and Fraction
Matrix = list[Vector]


class Unreadable(Exception):
    """This is no certificate that we can read."""


class Fails(Exception):
    """A step of the proof does not hold."""


def need(condition: bool, step: str) -> None:
    if not condition:
        raise Fails(step)


# Reading. Nothing is taken on trust: every size is counted.


def load(content: bytes) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(dict(pairs)) < len(pairs):
            raise ValueError("a key occurs twice")
        return dict(pairs)

    def short(digits: str) -> int:
        if len(digits) > 20:
            raise ValueError("long numbers must be written as strings")
        return int(digits)

    if len(content) > MAX_BYTES:
        raise Unreadable(f"the file is larger than the limit of {MAX_BYTES:,} bytes")
    try:
        text = content.decode(json.detect_encoding(content))
        brackets = re.findall(r"[\[\]{}]", "".join(re.sub(r"\\.", "", text).split('"')[::2]))
        if max(accumulate(1 if x in "[{" else -1 for x in brackets), default=0) > MAX_NESTING:
            raise ValueError(f"it is nested deeper than the limit of {MAX_NESTING} levels")
        return json.loads(text, parse_int=short, object_pairs_hook=unique)
    except ValueError as error:
        raise Unreadable(f"not readable as JSON: {error}") from None


def fields(value: Any, name: str, keys: str) -> list[Any]:
    exact = isinstance(value, dict) and set(value) == set(keys.split())
    need(exact, f"{name} must have exactly the fields {', '.join(keys.split())}")
    return [value[key] for key in keys.split()]


def listed(value: Any, name: str, length: int | None = None) -> list[Any]:
    need(isinstance(value, list), f"{name} must be a list")
    need(length in (None, len(value)), f"{name} must have length {length}")
    return list(value)


def index(value: Any, name: str, limit: int) -> int:
    need(type(value) is int and 0 <= value < limit, f"{name} must be in 0..{limit - 1}")
    return int(value)


def integer(digits: str) -> int:
    """In halves, since int() refuses more than 4,300 digits."""
    if len(digits) <= 600:
        return int(digits)
    half = len(digits) // 2
    return int(integer(digits[:-half]) * 10**half + integer(digits[-half:]))


def number(text: Any, name: str) -> int | Fraction:
    pattern = r"(-?)([0-9]+)(?:\.([0-9]+)|/([1-9][0-9]*))?"
    match = re.fullmatch(pattern, text) if isinstance(text, str) else None
    if not match or len(text) > MAX_DIGITS:
        raise Unreadable(
            f"{name} must be a string with an integer, a decimal or p/q, "
            f"within the limit of {MAX_DIGITS:,} digits"
        )
    sign, whole, decimals, below = match.groups("")
    value = Fraction(integer(whole + decimals), integer(below) if below else 10 ** len(decimals))
    value = -value if sign else value
    return value.numerator if value.denominator == 1 else value


def vector(value: Any, name: str, length: int) -> Vector:
    return [number(x, f"{name}[{i}]") for i, x in enumerate(listed(value, name, length))]


def matrix(value: Any, name: str, height: int | None, width: int) -> Matrix:
    return [vector(x, f"{name}[{i}]", width) for i, x in enumerate(listed(value, name, height))]


def prime_number(value: Any) -> int:
    prime = index(value, "the prime", MAX_PRIME)
    divisors = range(2, isqrt(prime) + 1)
    need(prime > 1 and all(prime % d for d in divisors), f"the modulus {prime} is not prime")
    return prime


class Data(NamedTuple):
    m: int
    p: int
    runs: list[Matrix]  # A sample is u(t) followed by y(t).
    at_rest: bool  # Every run starts from x = 0.
    offset: bool  # Both equations have unknown constants, and H has a row of ones.


class System(NamedTuple):
    n: int
    m: int
    p: int
    A: Matrix
    B: Matrix
    C: Matrix
    D: Matrix
    constants: Vector  # added to the next state, and below it to the output


def read_data(sizes: Any, given: Any, at_rest: Any, offset: Any) -> Data:
    m, p = (index(size, "m or p", MAX_BOUND + 1) for size in fields(sizes, "sizes", "m p"))
    need(m > 0 and p > 0, "the data need an input and an output")
    need(type(at_rest) is type(offset) is bool, "an assumption must be true or false")
    need(not (at_rest and offset), "rest and an unknown operating point exclude each other")
    runs = []
    for run in given if isinstance(given, list) and len(given) > 1 else [given]:
        u, y = fields(run, "data", "u y")
        inputs = matrix(u, "u", None, m)
        runs.append([a + b for a, b in zip(inputs, matrix(y, "y", len(inputs), p))])
    return Data(m, p, runs, at_rest, offset)


def read_system(value: Any, name: str, keys: str = "A B C D") -> System:
    A, B, C, D = fields(value, name, keys)[:4]
    n, p = len(listed(A, f"{name}.A")), len(listed(D, f"{name}.D"))
    m = len(listed(D[0], f"{name}.D[0]")) if p else 0
    need(m > 0, f"{name} needs an input and an output")
    shapes = zip((A, B, C, D), "ABCD", (n, n, p, p), (n, m, n, m))
    A, B, C, D = (matrix(M, f"{name}.{x}", rows, width) for M, x, rows, width in shapes)
    return System(n, m, p, A, B, C, D, [0] * (n + p))


def read_model(value: Any, name: str, data: Data) -> tuple[System, Matrix]:
    """A system, and the state in which it starts each run."""
    several = len(data.runs) > 1
    keys = "A B C D x0" + " initial_states" * several + " state_offset output_offset" * data.offset
    s = read_system(value, name, keys)
    need((s.m, s.p) == (data.m, data.p), f"{name} has other inputs or outputs than the data")
    starts = [vector(value["x0"], f"{name}.x0", s.n)]
    if several:
        x0, starts = starts, matrix(value["initial_states"], "initial_states", len(data.runs), s.n)
        need(x0 == starts[:1], f"the initial states of {name} do not begin with x0")
    need(not data.at_rest or not any(map(any, starts)), f"{name} does not start from rest")
    if data.offset:
        e = vector(value["state_offset"], "state_offset", s.n)
        s = s._replace(constants=e + vector(value["output_offset"], "output_offset", s.p))
    return s, starts


# Linear algebra: over the rationals, or modulo a prime where one is given.


def dot(left: Vector, right: Vector) -> Any:
    return sum(a * b for a, b in zip(left, right) if a and b)


def apply(M: Matrix, x: Vector) -> Vector:
    return [dot(row, x) for row in M]


def columns(M: Matrix, width: int) -> Matrix:
    return [[row[j] for row in M] for j in range(width)]


def product(M: Matrix, N: Matrix, width: int) -> Matrix:
    by_column = columns(N, width)
    return [apply(by_column, row) for row in M]


def residues(M: Matrix, prime: int) -> Matrix:
    if not prime:
        return M
    need(all(x.denominator % prime for row in M for x in row), "the prime divides a denominator")
    return [[x.numerator * pow(x.denominator, -1, prime) % prime for x in row] for row in M]


def extend(basis: list[tuple[int, Vector]], row: Vector, prime: int) -> bool:
    """Gaussian elimination: add ``row`` to ``basis`` if it is independent of it."""
    for pivot, known in basis:
        if factor := (row[pivot] % prime if prime else row[pivot]):
            row = row[:pivot] + [a - factor * b for a, b in zip(row[pivot:], known)]
    row = [x % prime for x in row] if prime else row
    first = next((j for j, x in enumerate(row) if x), None)
    if first is not None:
        inverse = pow(row[first], -1, prime) if prime else 1 / Fraction(row[first])
        basis.append((first, [x * inverse % prime if prime else x * inverse for x in row[first:]]))
    return first is not None


def independent(rows: Iterable[Vector], prime: int = 0) -> bool:
    basis: list[tuple[int, Vector]] = []
    return all(extend(basis, row, prime) for row in rows)


def krylov(start: Matrix, M: Matrix, prime: int = 0) -> tuple[int, int]:
    """The dimension spanned by all M^k v with v in ``start``, and how many powers it takes."""
    basis: list[tuple[int, Vector]] = []
    newest, M, powers = residues(start, prime), residues(M, prime), 0
    while newest := [v for v in newest if len(basis) < len(M) and extend(basis, v, prime)]:
        newest, powers = residues([apply(M, v) for v in newest], prime), powers + 1
    return len(basis), powers


def reachable(s: System, prime: int = 0) -> int:
    return krylov(columns(s.B, s.m), s.A, prime)[0]


def observable(s: System, prime: int = 0) -> tuple[int, int]:
    return krylov(s.C, columns(s.A, s.n), prime)


def linear(s: System) -> System:
    return s._replace(constants=[0] * (s.n + s.p))


def whole(x: Vector) -> tuple[list[int], int]:
    """Integers over one denominator."""
    below = lcm(*{v.denominator for v in x})
    return [v.numerator * (below // v.denominator) for v in x], below


def respond(s: System, x0: Vector, samples: Matrix) -> Iterator[tuple[list[int], int]]:
    """Each output as integers over a denominator, since Fractions would take a gcd a term."""
    width = s.m + 1 + s.n
    rows = zip(s.B + s.D, s.constants, s.A + s.C)
    flat, scale = whole([v for b, e, a in rows for v in (*b, e, *a)])
    step = [flat[i : i + width] for i in range(0, len(flat), width)]
    x, below = whole(x0)
    for sample in samples:
        u, under = whole([*sample[: s.m], 1])
        both = [dot(row, u) * below + dot(row[s.m + 1 :], x) * under for row in step]
        below *= scale * under
        yield both[s.n :], below
        common = gcd(below, *both[: s.n])
        x, below = [v // common for v in both[: s.n]], below // common


# The Hankel matrix: outputs above inputs, below the ones. The runs stand side by side.


def places(data: Data, k: int) -> list[tuple[int, int]]:
    """For each column of H_k, its run and the time at which it ends."""
    first = 0 if data.at_rest else k
    return [(r, t) for r, run in enumerate(data.runs) for t in range(first, len(run))]


def height(data: Data, k: int) -> int:
    rows = (k + 1) * (data.m + data.p) + data.offset
    if rows > MAX_ROWS:
        raise Unreadable(f"H at depth {k} has more than the limit of {MAX_ROWS:,} rows")
    return rows


def windows(data: Data, k: int, chosen: Any, prime: int = 0) -> Iterator[Vector]:
    runs, every = [residues(run, prime) for run in data.runs], places(data, k)
    for j in listed(chosen, "the columns"):
        r, t = every[index(j, "a column", len(every))]
        samples = [[0] * (data.m + data.p)] * (k - t) + runs[r][max(t - k, 0) : t + 1]
        outputs = [x for sample in samples for x in sample[data.m :]]
        yield [1] * data.offset + outputs + [x for sample in samples for x in sample[: data.m]]


def full_rank(data: Data, k: int, n: int) -> int:
    return (k + 1) * data.m + n + data.offset


# Steps that several proofs share.


def explaining(value: Any, name: str, data: Data, prime: int) -> tuple[System, int, Matrix]:
    """An observable system that explains the data, a bound on its lag, and its initial states."""
    s, starts = read_model(value, name, data)
    rank, lag = observable(s, prime)
    need(rank == s.n, f"{name} is not shown to be observable")
    for r, (x0, run) in enumerate(zip(starts, data.runs)):
        for t, ((y, below), sample) in enumerate(zip(respond(s, x0, run), run)):
            same = all(a * b.denominator == b.numerator * below for a, b in zip(y, sample[s.m :]))
            need(same, f"{name} does not explain y({t})" + f" of run {r + 1}" * (len(starts) > 1))
    return s, lag, starts


def admitted(value: Any, name: str, data: Data, L: int, N: int, prime: int) -> tuple[System, int]:
    """Such a system within the bounds."""
    s, lag, _ = explaining(value, name, data, prime)
    need(s.n <= N, f"{name} has more than N = {N} states")
    need(lag <= L, f"{name} is not shown to have a lag of at most L = {L}")
    return s, lag


def cyclic_vectors(rows: list[int], chosen: list[Any], data: Data, k: int, prime: int) -> Matrix:
    """Vectors that the columns of a minor span only if they span everything.

    Let S give each row the entry of its channel one sample later, or zero where that is not in the
    minor. These are the unit vectors of those top rows, and S of each column that has no next.
    """
    need(len(set(rows)) == len(rows), "a row of the minor is repeated")
    channels = range(data.m, data.m + data.p), range(data.m)
    names = [(-1, 0)] * data.offset  # of each row of H: its channel and its shift
    names += [(c, shift) for part in channels for shift in range(k + 1) for c in part]
    kept = {names[i]: i for i in rows}
    later = [kept.get((c, shift + (c >= 0))) for c, shift in kept]  # The ones stay.
    units = [[int(i == top) for i in rows] for top, j in zip(rows, later) if j is None]
    every = places(data, k)
    taken = {every[index(j, "a column", len(every))]: j for j in chosen}
    last = windows(data, k, [j for (r, t), j in taken.items() if (r, t + 1) not in taken], prime)
    return units + [[0 if j is None else window[j] for j in later] for window in last]


def combined(square: Iterable[Vector], given: Any, count: int, size: int, prime: int) -> Matrix:
    """Combinations of the columns, all at once: each has a lane of bits in one long integer."""
    weights = [listed(row, "a combination", size) for row in listed(given, "combinations", count)]
    lane, sums = (size * prime**2).bit_length(), [0] * size
    for column, factors in zip(square, zip(*weights)):
        packed = sum(index(x, "a weight", prime) << lane * i for i, x in enumerate(factors))
        sums = [total + x * packed if x else total for total, x in zip(sums, column)]
    return [[(total >> lane * i) % 2**lane % prime for total in sums] for i in range(count)]


def minor_size(minor: Any, data: Data, k: int, prime: int) -> int:
    """A lower bound on rank H_k."""
    quick = isinstance(minor, dict) and "combinations" in minor
    rows, chosen = fields(minor, "the minor", "rows columns" + " combinations" * quick)[:2]
    limit = height(data, k)
    rows = [index(i, "a row of the minor", limit) for i in listed(rows, "minor.rows")]
    chosen = listed(chosen, "minor.columns", len(rows))
    square = ([window[i] for i in rows] for window in windows(data, k, chosen, prime))
    if quick:
        targets = cyclic_vectors(rows, chosen, data, k, prime)
        reached = combined(square, minor["combinations"], len(targets), len(rows), prime)
        need(reached == targets, f"the combinations do not show the minor at depth {k} nonzero")
    else:
        need(independent(square, prime), f"the minor of H at depth {k} is zero modulo the prime")
    return len(rows)


def singled_out(witness: Any, data: Data, L: int, N: int) -> tuple[System, int]:
    """A system that explains the data, with both conditions of Theorem 4."""
    model, prime, minor = fields(witness, "the witness", "model prime minor")
    prime = prime_number(prime)
    s, lag = admitted(model, "the model", data, L, N, prime)
    k = min(L, N - s.n + lag)
    size = full_rank(data, k, s.n)
    need(len(places(data, k)) >= size, f"Theorem 4 needs {k * (not data.at_rest) + size} samples")
    need(minor_size(minor, data, k, prime) == size, f"the minor must have size {size}")
    return s, prime


def growth(depths: Any, data: Data) -> list[int]:
    """For k = 0, 1, ..., a lower bound on rank Ω_k - rank Ω_{k-1} in every explaining system."""
    counts: dict[int, int] = {}
    for entry in listed(depths, "depths"):
        k, chosen, combinations = fields(entry, "a depth", "depth columns combinations")
        k = index(k, "the depth", MAX_BOUND + 1)
        size, first = height(data, k), k * data.p + data.offset
        rows = columns(list(windows(data, k, chosen)), size)
        need(len(set(chosen)) == len(chosen), f"a column is repeated at depth {k}")
        combinations = matrix(combinations, "combinations", None, len(chosen))
        need(0 < len(combinations) <= data.p, f"depth {k} needs 1 to p combinations")
        for row in rows[:first] + rows[first + data.p :]:
            need(not any(apply(combinations, whole(row)[0])), f"G c is not 0 at depth {k}")
        images = [apply(rows[first : first + data.p], c) for c in combinations]
        need(independent(images), f"the newest outputs at depth {k} are not independent")
        counts[k] = len(combinations)
    falling = range(max(counts, default=-1), -1, -1)
    return list(accumulate((counts.get(k, 0) for k in falling), max))[::-1]


def markov_differs(one: System, two: System, where: Any) -> str:
    k, i, j = fields(where, "markov", "index row column")
    k = index(k, "the index of the Markov parameter", one.n + two.n + 1)
    i, j = index(i, "its row", one.p), index(j, "its column", one.m)
    impulse = [[int(t == 0 and c == j) for c in range(one.m)] for t in range(k + 1)]
    (a, below), (b, under) = (list(respond(linear(s), [0] * s.n, impulse))[k] for s in (one, two))
    need(
        a[i] * under != b[i] * below, f"Markov parameter {k} does not differ in row {i}, column {j}"
    )
    return f"Markov parameter {k} differs"


# The five claims. Each returns what it proved.


def informative(witness: Any, data: Data, L: int, N: int) -> str:
    s, prime = singled_out(witness, data, L, N)
    need(reachable(s, prime) == s.n, "the model is not shown to be controllable")
    return f"every minimal system that explains them is isomorphic to the model, with n = {s.n}"


def not_informative(witness: Any, data: Data, L: int, N: int) -> str:
    if isinstance(witness, dict) and "hidden" in witness:
        return too_short(witness, data, L, N)
    first, second, prime, markov = fields(witness, "the witness", "first second prime markov")
    prime, pair = prime_number(prime), []
    for value, name in ((first, "the first model"), (second, "the second model")):
        s, _ = admitted(value, name, data, L, N, prime)
        need(reachable(s, prime) == s.n, f"{name} is not shown to be controllable")
        pair.append(s)
    return f"two minimal systems explain them, and {markov_differs(pair[0], pair[1], markov)}"


def too_short(witness: Any, data: Data, L: int, N: int) -> str:
    model, prime, hidden = fields(witness, "the witness", "model prime hidden")
    prime = prime_number(prime)
    s, lag = admitted(model, "the model", data, L, N, prime)
    need(reachable(s, prime) == s.n, "the model is not shown to be controllable")
    x = vector(hidden, "hidden", s.n)
    silent = not any(any(y) for y, _ in respond(linear(s), x, [[0] * s.m] * (lag - 1)))
    need(lag == 0 or (any(x) and silent), f"the model is not shown to have a lag of {lag}")
    k = min(L, N - s.n + lag)
    has, size = len(places(data, k)), full_rank(data, k, s.n)
    need(has < size, "the record is long enough for the model")
    return (
        f"a minimal system explains them, for which H at depth {k} needs {size} columns, not {has}"
    )


def stuck(witness: Any, data: Data, N: int) -> str:
    keys = "part outputs prime depth minor depths"
    model, outputs, prime, k, minor, depths = fields(witness, "the witness", keys)
    prime, k = prime_number(prime), index(k, "the depth", 2 * MAX_BOUND + 1)
    own = [data.m + index(i, "an output", data.p) for i in listed(outputs, "outputs")]
    need(len(set(own)) == len(own), "an output is repeated")
    order = [c for c in range(data.m + data.p) if c not in own] + own
    runs = [[[sample[c] for c in order] for sample in run] for run in data.runs]
    seen = data._replace(m=len(order) - len(own), p=len(own), runs=runs)
    s, lag, starts = explaining(model, "the part", seen, prime)
    need(lag <= k and len(places(data, k)) > 0, f"H at depth {k} does not hold the part's laws")
    states = [x for x, run in zip(starts, runs) if len(run) >= lag]  # These the data determine.
    if data.offset and states:  # Only differences of states are free of the constants.
        later = [a + e for a, e in zip(apply(s.A, states[0]), s.constants)]
        states = [[a - b for a, b in zip(x, states[0])] for x in [later, *states]]
    outside = krylov(columns(s.B, s.m) + states, s.A)[0] > reachable(s)
    need(outside, "every state of the part that the data visit is reachable")
    n = minor_size(minor, data, k, prime) - full_rank(data, k, 0) + k - lag + 1
    n += sum(growth(depths, data)[k + 1 :])
    need(n > N, f"{n} states are within the bounds")
    return f"no minimal system explains them, since that takes {n} states or more"


def inconsistent(witness: Any, data: Data, L: int, N: int) -> str:
    if isinstance(witness, dict) and "model" in witness:
        s, _ = singled_out(witness, data, L, N)
        need(reachable(s) < s.n, "the model is controllable")
        return "no minimal system explains them, since they single out an uncontrollable one"
    if isinstance(witness, dict) and "part" in witness:
        return stuck(witness, data, N)
    steps = growth(fields(witness, "the witness", "depths")[0], data)
    lag, states = len(steps), sum(steps)
    need(lag > L or states > N, f"a lag of {lag} and {states} states are within the bounds")
    return f"no system explains them, since that takes a lag of {lag} and {states} states or more"


def isomorphic(witness: Any, one: System, two: System) -> str:
    need(one[:3] == two[:3], "the systems differ in size")
    n, m = one.n, one.m
    S = matrix(fields(witness, "the witness", "S")[0], "S", n, n)
    need(product(S, one.A, n) == product(two.A, S, n), "S A1 is not A2 S")
    need(product(S, one.B, m) == two.B, "S B1 is not B2")
    need(product(two.C, S, n) == one.C, "C1 is not C2 S")
    need(one.D == two.D, "D1 is not D2")
    need(independent(S), "S is singular")
    return "A1 = S^-1 A2 S, B1 = S^-1 B2, C1 = C2 S and D1 = D2"


def not_isomorphic(witness: Any, one: System, two: System) -> str:
    need(isinstance(witness, dict) and len(witness) == 1, "the witness must name one invariant")
    ((invariant, where),) = witness.items()
    if invariant == "sizes":
        need(where is True and one[:3] != two[:3], "the sizes do not differ")
        return "their sizes differ"
    need(one[:3] == two[:3], "the sizes differ, and the witness does not say so")
    n = one.n
    if invariant == "markov":
        return markov_differs(one, two, where)
    if invariant == "trace":
        powers = [one.A, two.A]
        for _ in range(index(where, "the power of A", n + 1) - 1):
            powers = [product(M, s.A, n) for M, s in zip(powers, (one, two))]
        a, b = (sum(M[i][i] for i in range(n)) for M in powers)
        need(where > 0 and a != b, f"the traces of A^{where} do not differ")
        return f"the traces of A^{where} differ"
    need(invariant in ("reachable", "observable") and where is True, "the invariant is unknown")
    A = [row + [0] * n for row in one.A] + [[0] * n + row for row in two.A]
    both = one._replace(n=2 * n, A=A, B=one.B + two.B, C=[a + b for a, b in zip(one.C, two.C)])
    ranks = {
        reachable(s) if invariant == "reachable" else observable(s)[0] for s in (one, two, both)
    }
    need(len(ranks) > 1, f"the {invariant} parts match")
    return f"no S matches their {invariant} parts"


# Data with error bounds, one for each channel. docs/rounded-data.md has the proofs.


def form(data: Data, errors: Vector, k: int, rows: list[int], chosen: Any = None) -> Matrix:
    """A positive multiple of Q = H H^T - columns * (inexact rows) * diag(error^2)."""
    layout = [0] * data.offset + errors[data.m :] * (k + 1) + errors[: data.m] * (k + 1)
    chosen = [*range(len(places(data, k)))] if chosen is None else chosen  # Repeats are weights.
    H = [[window[i] for i in rows] for window in windows(data, k, chosen)]
    flat, _ = whole([layout[i] for i in rows] + [x for window in H for x in window])
    bounds, signals = flat[: len(rows)], [flat[i :: len(rows)][1:] for i in range(len(rows))]
    Q = [[sum(map(mul, a, b)) for b in signals] for a in signals]
    for i, bound in enumerate(bounds):
        Q[i][i] -= len(H) * sum(map(bool, bounds)) * bound**2
    return Q


def sweep(Q: list[list[int]], size: int) -> tuple[int, int]:
    """The positive eigenvalues of the leading block, by its pivots; and the last divisor d.

    If the block is definite, Q / d ends as [[-Q11^-1, Q11^-1 Q12], [..., Q22 - Q21 Q11^-1 Q12]].
    """
    positive, d = 0, 1
    for k in range(size):
        if not Q[k][k] and (j := next((j for j in range(k, size) if Q[k][j]), 0)):
            sign = 1 if 2 * Q[k][j] + Q[j][j] else -1  # A congruence makes the pivot nonzero.
            Q[k] = [a + sign * b for a, b in zip(Q[k], Q[j])]
            for row in Q:
                row[k] += sign * row[j]
        if pivot := Q[k][k]:
            for row in Q[:k] + Q[k + 1 :]:
                kept = row[k]
                row[:] = [(pivot * a - kept * b) // d for a, b in zip(row, Q[k])]
                row[k] = kept
            positive, Q[k][k], d = positive + (pivot * d > 0), -d, pivot
    return positive, d


def input_rows(data: Data, k: int) -> list[int]:
    first = data.offset + (k + 1) * data.p
    return [0] * data.offset + [*range(first, first + (k + 1) * data.m)]


def input_rank(data: Data, errors: Vector, k: int) -> int:
    """At least the rank of the ones and the inputs. Without errors, Q gives that rank."""
    rows, every = input_rows(data, k), [*range(len(places(data, k)))]
    if any(errors[: data.m]):
        return len(rows)
    if len(rows) <= len(every):
        return sweep(form(data, errors, k, rows), len(rows))[0]
    basis: list[tuple[int, Vector]] = []  # Q would be larger than the data.
    return sum(extend(basis, [w[i] for i in rows], 0) for w in windows(data, k, every))


def shown(count: Any, data: Data, errors: Vector) -> tuple[int, int, int]:
    """A depth k, and lower bounds on rank H_k and on rank Ω_k in every system that fits."""
    some = isinstance(count, dict) and "columns" in count
    k, rows, *chosen = fields(count, "a count", "depth rows" + " columns" * some)
    k = index(k, "the depth", max(map(len, data.runs)) + MAX_BOUND * data.at_rest + 1)
    limit = height(data, k)
    rows = sorted({index(i, "a row", limit) for i in listed(rows, "rows")})
    rank = sweep(form(data, errors, k, rows, *chosen), len(rows))[0]
    return k, rank, max(rank - input_rank(data, errors, k), 0)


def falls_short(data: Data, errors: Vector, k: int, n: int) -> bool:
    few = len(places(data, k)) < full_rank(data, k, n)
    return few or input_rank(data, errors, k) < full_rank(data, k, 0)


def fitting(fit: Any, data: Data, errors: Vector) -> tuple[System, Data]:
    """A system that fits, and the record with the inputs that drive it."""
    model, inputs, digits = fields(fit, "a fit", "model inputs places")
    (s, starts), scale = read_model(model, "the model", data), 10 ** index(digits, "places", 10**5)
    recorded = [sample[: s.m] for run in data.runs for sample in run]
    given = iter(recorded if inputs is None else matrix(inputs, "inputs", len(recorded), s.m))
    runs = [[next(given) + sample[s.m :] for sample in run] for run in data.runs]
    gain, norm, power = 1, 2, s.A  # The sum of all |A^j| is at most the product of 1 + |A^(2^i)|.
    for i in range(max(map(len, runs)).bit_length()):
        if i <= 8 and norm > 1:
            power = product(power, power, s.n) if i else power
            norm = ceil(max((sum(map(abs, row)) for row in power), default=0))
        else:
            norm *= norm
        gain *= 1 + norm
    step = [[*b, e, *a] for b, e, a in zip(s.B + s.D, s.constants, s.A + s.C)]
    for x, run, record in zip(starts, runs, data.runs):
        room = errors
        for t, (driven, sample) in enumerate(zip(run, record)):
            both = apply(step, [*driven[: s.m], 1, *x])
            x, values = both[: s.n], driven[: s.m] + both[s.n :]
            near = all(abs(a - b) <= bound for a, b, bound in zip(values, sample, room))
            need(near, f"the model with {s.n} states is not within the error at t = {t}")
            if any(v.denominator > scale for v in x):  # Cut x, and leave room for all cuts.
                x = [Fraction(v * scale // 1, scale) for v in x]
                cuts = [0] * s.m + [Fraction(gain, scale) * sum(map(abs, row)) for row in s.C]
                room = [bound - cut for bound, cut in zip(errors, cuts)]
    return s, data._replace(runs=runs)


def enclosed(intervals: Any, data: Data, errors: Vector, n: int) -> str:
    if intervals is None:
        return ""
    degrees, ends = fields(intervals, "intervals", "degrees ends")
    degrees = [index(d, "a degree", n + 1) for d in listed(degrees, "degrees", data.p)]
    need(sum(degrees) == n, f"the degrees must add up to {n}")
    k, p = max(degrees), data.p
    past = [data.offset + t * p + i for i in range(p) for t in range(degrees[i])]
    rows = sorted(past + input_rows(data, k))
    for i, law in enumerate(listed(ends, "ends", p)):
        Q = form(data, errors, k, [*rows, data.offset + degrees[i] * p + i])
        positive, d = sweep(Q, len(rows))
        need(positive == len(rows), "the terms of the intervals are not shown to be independent")
        for j, (low, high) in enumerate(matrix(law, "an interval", len(rows), 2)):
            reach = min(Q[j][-1] - low * d, high * d - Q[j][-1])
            need(
                reach >= 0 and reach**2 >= Q[-1][-1] * Q[j][j], f"an interval of y{i + 1} is narrow"
            )
    return "; their coefficients lie in the stated intervals"


def within_errors(claim: str, witness: Any, data: Data, errors: Vector, L: int, N: int) -> str:
    keys = "fewest" + " fit intervals" * (claim != "inconsistent")
    fields(witness, "the witness", keys + " lag full" * (claim == "informative"))
    n, most = shown(witness["fewest"], data, errors)[2], min(N, data.p * L)
    if claim == "inconsistent":
        need(n > most, f"{n} states are within the bounds")
        return f"no system fits, since that takes {n} states or more"
    need(n <= most, f"no system within the bounds fits, since that takes {n} states")
    if claim == "not_informative" and witness["fit"] is witness["intervals"] is None:
        for size in range(n, most + 1):
            k = min(L, N - size + ceil(Fraction(size, data.p)))
            need(falls_short(data, errors, k, size), f"the record may suffice for {size} states")
        return "if any system fits, its exact data fail Theorem 4"
    s, driven = fitting(witness["fit"], data, errors)
    need(s.n == n, f"the model has {s.n} states, and only {n} are shown to be needed")
    rank, lag = observable(s)
    need(rank == n <= N and lag <= L, "the model is not observable and within the bounds")
    smallest = f"the smallest systems that fit have n = {n}, as the model has"
    smallest += enclosed(witness["intervals"], data, errors, n)
    if claim == "not_informative":
        short = falls_short(driven, [0] * len(errors), min(L, N - n + lag), n)
        need(short, "the record may suffice for the model")
        return f"{smallest}; the model's own exact data fail Theorem 4"
    need(reachable(s) == n, "the model is not controllable")
    j, _, seen = shown(witness["lag"], data, errors)
    k, rank, _ = shown(witness["full"], data, errors)
    need(k >= min(L, N - n + min(n, j + 1 + n - seen)), f"depth {k} is not shown to be enough")
    need(rank >= full_rank(data, k, n), f"H at depth {k} is not shown to have full rank")
    return f"{smallest}; for each of them the exact data meet Theorem 4"


def orders(witness: Any, data: Data, errors: Vector) -> str:
    """Here the outputs' errors are scales, and models take the recorded inputs."""
    lines = []
    for n, entry in enumerate(listed(witness, "the witness")):
        floor, count, misfit, fit = fields(entry, "an order", "floor count misfit fit")
        low, high = number(floor, "the floor"), number(misfit, "the misfit")
        below = errors[: data.m] + [low * e for e in errors[data.m :]]
        above = [0 * e for e in errors[: data.m]] + [high * e for e in errors[data.m :]]
        need(low == 0 or (low > 0 and shown(count, data, below)[2] > n), f"floor {n} is not shown")
        need(high >= 0 and fitting(fit, data, above)[0].n <= n, f"model {n} has too many states")
        top = Context(4, ROUND_CEILING, Emax=MAX_DIGITS).divide(high.numerator, high.denominator)
        lines.append(f"\n  n = {n}: from {floor} to {top:g}")
    need(bool(lines) and all(errors[data.m :]), "there must be an order, and no scale of 0")
    return "the best system with up to n states has a largest output error" + "".join(lines)


ABOUT_DATA = {f.__name__: f for f in (informative, not_informative, inconsistent)}
ABOUT_SYSTEMS = {f.__name__: f for f in (isomorphic, not_isomorphic)}


def described(data: Data) -> str:
    runs = f" in {len(data.runs)} runs" * (len(data.runs) > 1)
    assumed = ", taken from rest (x0 = 0)," * data.at_rest
    assumed += ", taken about one unknown operating point," * data.offset
    return f"the {sum(map(len, data.runs))} samples{runs} (m = {data.m}, p = {data.p}){assumed}"


def check(proof: Any) -> str:
    """Return the statement that ``proof`` proves, or raise Fails or Unreadable."""
    if not isinstance(proof, dict) or proof.get("format") != FORMAT:
        raise Unreadable(f'not a certificate: "format" must be "{FORMAT}"')
    if type(proof.get("version")) is not int:
        raise Unreadable('"version" must be a whole number, written without quotes or a point')
    if proof["version"] not in VERSIONS:
        raise Unreadable("this checker reads versions 1 and 2; a later one needs a newer checker")
    claim = proof.get("claim")
    need(claim in [*ABOUT_DATA, *ABOUT_SYSTEMS, "orders"], "the claim is unknown")
    assert isinstance(claim, str)
    body = {key: proof[key] for key in proof if key not in ("format", "version", "claim")}
    words = claim.replace("_", " ")
    if claim in ABOUT_SYSTEMS:
        one, two, witness = fields(body, "the proof", "first second witness")
        why = ABOUT_SYSTEMS[claim](witness, read_system(one, "first"), read_system(two, "second"))
        return f"the two systems are {words}: {why}"
    keys = "bounds sizes data witness" + " assumptions" * (proof["version"] > 1)
    bounds, sizes, samples, witness = fields(body, "the proof", keys)[:4]
    bounds = fields(bounds, "bounds", "max_lag max_states")
    if any(type(bound) is int and bound > MAX_BOUND for bound in bounds):
        raise Unreadable(f"a bound is past the limit of {MAX_BOUND:,}")
    L, N = (index(bound, "a bound", MAX_BOUND + 1) for bound in bounds)
    assumed = body.get("assumptions", {"at_rest": False, "offset": False})
    bounded = claim == "orders" or (isinstance(assumed, dict) and "errors" in assumed)
    stated = fields(assumed, "assumptions", "at_rest offset" + " errors" * bounded)
    data = read_data(sizes, samples, *stated[:2])
    setting = f"{described(data)} are {words} for L = {L}, N = {N}"
    if not bounded:
        return f"{setting}: within these bounds, {ABOUT_DATA[claim](witness, data, L, N)}"
    u, y = fields(stated[2], "errors", "u y")
    errors = vector(u, "errors.u", data.m) + vector(y, "errors.y", data.p)
    need(min(errors) >= 0, "an error bound is negative")
    u, y = ", ".join(u), ", ".join(y)
    if claim == "orders":
        why = orders(listed(witness, "the witness", N + 1), data, errors)
        return f"for {described(data)} with inputs within {u} and outputs in units of {y}, {why}"
    why = within_errors(claim, witness, data, errors, L, N)
    return f"{setting}, with inputs within {u} and outputs within {y}: within these bounds, {why}"


def main(arguments: list[str]) -> int:
    if len(arguments) != 1 or arguments[0] in ("-h", "--help"):
        print(__doc__, file=sys.stderr)
        return 2
    try:
        with open(arguments[0], "rb") as file:
            chunks = islice(iter(lambda: file.read(2**20), b""), MAX_BYTES // 2**20 + 1)
            print("proved:", check(load(b"".join(chunks))))
    except Fails as failure:
        print("the proof fails:", failure)
        return 1
    except (Unreadable, OSError, MemoryError) as error:
        print(f"cannot check {arguments[0]}: {str(error) or 'out of memory'}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
