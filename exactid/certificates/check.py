"""Check an exactid certificate:  python -I -S check.py proof.json

This file stands alone. It needs only the standard library and shares no code with the solver.
Start at the table CLAIMS, near the end. Each step names the lemma that it uses, and the manual
proves the lemma under that title. Theorem 4 and Definition 2 are those of arXiv:2407.12509.

Equalities are checked over the rationals. Ranks are mostly bounded from below, by Lemma (prime):
vectors that are independent modulo a prime are independent over the rationals.

Exit status: 0 the proof holds, 1 it fails, 2 the file is unreadable or of a newer version.
"""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from functools import partial
from itertools import accumulate, dropwhile, islice, pairwise, zip_longest
from math import ceil, gcd, isqrt, lcm
from operator import mul
from typing import Any, NamedTuple

FORMAT, VERSIONS = "exactid-certificate", (1, 2, 3, 4)
MAX_BYTES, MAX_DIGITS, MAX_NESTING, MAX_BOUND, MAX_PRIME = 2**30, 10**6, 20, 10**4, 2**31
MAX_ROWS, MAX_FACTORED_ROWS = 10**6, 400
MAX_STRETCH, MAX_ENTRY_BITS = 64, 512  # of samples over one denominator; of A, in a fit's powers
FACTOR_BITS = 180  # A sine in doubles is within 2^-56 of a recurrence, and H H^T squares that.
INTERVAL_DIGITS, ERROR_DIGITS = 17, 4  # to print: as many as a double has; enough to compare
MAX_GAIN_TEXT = 80  # characters of a gain that a statement spells out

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

    @property
    def sizes(self) -> tuple[int, int, int]:
        return self.n, self.m, self.p


def read_bounds(value: Any) -> list[int]:
    bounds = fields(value, "bounds", "max_lag max_states")
    if any(type(bound) is int and bound > MAX_BOUND for bound in bounds):
        raise Unreadable(f"a bound is past the limit of {MAX_BOUND:,}")
    return [index(bound, "a bound", MAX_BOUND + 1) for bound in bounds]


def read_sizes(sizes: Any) -> tuple[int, int]:
    m, p = (index(size, "m or p", MAX_BOUND + 1) for size in fields(sizes, "sizes", "m p"))
    need(m > 0 and p > 0, "the data need an input and an output")
    return m, p


def read_data(sizes: Any, given: Any, at_rest: Any, offset: Any) -> Data:
    m, p = read_sizes(sizes)
    need(type(at_rest) is type(offset) is bool, "an assumption must be true or false")
    need(not (at_rest and offset), "rest and an unknown operating point exclude each other")
    runs = []
    for run in given if isinstance(given, list) and len(given) > 1 else [given]:
        u, y = fields(run, "data", "u y")
        inputs = matrix(u, "u", None, m)
        runs.append([a + b for a, b in zip(inputs, matrix(y, "y", len(inputs), p))])
    return Data(m, p, runs, at_rest, offset)


def read_system(value: Any, name: str, keys: str = "A B C D") -> System:
    A, B, C, D, *_ = fields(value, name, keys)
    n, p = len(listed(A, f"{name}.A")), len(listed(D, f"{name}.D"))
    m = len(listed(D[0], f"{name}.D[0]")) if p else 0
    need(m > 0, f"{name} needs an input and an output")
    shapes = zip((A, B, C, D), "ABCD", (n, n, p, p), (n, m, n, m))
    A, B, C, D = (matrix(M, f"{name}.{x}", rows, width) for M, x, rows, width in shapes)
    return System(n, m, p, A, B, C, D, [0] * (n + p))


def read_model(value: Any, name: str, data: Data) -> tuple[System, Matrix]:
    """A system, and the state in which it starts each run."""
    several = len(data.runs) > 1
    keys = "A B C D x0 initial_states" if several else "A B C D x0"
    s = read_system(value, name, f"{keys} state_offset output_offset" if data.offset else keys)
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


class Span(NamedTuple):
    rank: int
    powers: int  # of the matrix that it takes; for the observable rows, the lag


def krylov(start: Matrix, M: Matrix, prime: int = 0) -> Span:
    """The span of all M^k v with v in ``start``."""
    basis: list[tuple[int, Vector]] = []
    newest, M, powers = residues(start, prime), residues(M, prime), 0
    while newest := [v for v in newest if len(basis) < len(M) and extend(basis, v, prime)]:
        newest, powers = residues([apply(M, v) for v in newest], prime), powers + 1
    return Span(len(basis), powers)


def reachable(s: System, prime: int = 0) -> int:
    return krylov(columns(s.B, s.m), s.A, prime).rank


def observable(s: System, prime: int = 0) -> Span:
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


# Wording. A statement begins with all that it assumes.


def described(data: Data, errors: object = None) -> str:
    count = sum(map(len, data.runs))
    runs = f" in {len(data.runs)} runs" if len(data.runs) > 1 else ""
    clauses = [f"the {count} samples{runs} (m = {data.m}, p = {data.p})"]
    if data.at_rest:
        clauses.append("taken from rest (x0 = 0)")
    if data.offset:
        clauses.append("taken about one unknown operating point")
    if errors:
        clauses.append(f"with {errors}")
    return ", ".join(clauses) + ("," if len(clauses) > 1 else "")


def verdict(words: str, why: str, data: Data, L: int, N: int, errors: object = None) -> str:
    return f"{described(data, errors)} are {words} for L = {L}, N = {N}: within these bounds, {why}"


def outwards(low: Any, high: Any, digits: int) -> list[str]:
    down, up = (Context(digits, way, Emax=MAX_DIGITS) for way in (ROUND_FLOOR, ROUND_CEILING))
    return [f"{way.divide(x.numerator, x.denominator):g}" for way, x in ((down, low), (up, high))]


# Steps that several proofs about exact data share.


def explaining(value: Any, name: str, data: Data, prime: int) -> tuple[System, int, Matrix]:
    """An observable system that explains the data, a bound on its lag, and its initial states."""
    s, starts = read_model(value, name, data)
    rank, lag = observable(s, prime)
    need(rank == s.n, f"{name} is not shown to be observable")
    for r, (x0, run) in enumerate(zip(starts, data.runs)):
        where = f" of run {r + 1}" if len(starts) > 1 else ""
        for t, ((y, below), sample) in enumerate(zip(respond(s, x0, run), run)):
            same = all(a * b.denominator == b.numerator * below for a, b in zip(y, sample[s.m :]))
            need(same, f"{name} does not explain y({t}){where}")
    return s, lag, starts


def admitted(value: Any, name: str, data: Data, L: int, N: int, prime: int) -> tuple[System, int]:
    """Such a system within the bounds."""
    s, lag, _ = explaining(value, name, data, prime)
    need(s.n <= N, f"{name} has more than N = {N} states")
    need(lag <= L, f"{name} is not shown to have a lag of at most L = {L}")
    return s, lag


def cyclic_vectors(rows: list[int], chosen: list[Any], data: Data, k: int, prime: int) -> Matrix:
    """Lemma (large minors): the columns of a minor span these vectors only if they span everything.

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
    keys = "rows columns combinations" if quick else "rows columns"
    rows, chosen, *_ = fields(minor, "the minor", keys)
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


def singled_out(witness: Any, data: Data, L: int, N: int, horizon: int = 1) -> tuple[System, int]:
    """Lemma (full rank): a system that explains the data, with both conditions of Theorem 4.

    For a longer horizon, the rank must be full at its depth; then it is at every smaller one.
    """
    model, prime, minor = fields(witness, "the witness", "model prime minor")
    prime = prime_number(prime)
    s, lag = admitted(model, "the model", data, L, N, prime)
    k = max(min(L, N - s.n + lag), horizon - 1)
    size = full_rank(data, k, s.n)
    need(len(places(data, k)) >= size, f"Theorem 4 needs {k * (not data.at_rest) + size} samples")
    need(minor_size(minor, data, k, prime) == size, f"the minor must have size {size}")
    return s, prime


def growth(depths: Any, data: Data) -> list[int]:
    """Lemma (growth): for each k, at most rank Ω_k - rank Ω_{k-1} of any explaining system."""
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


# The claims about exact data, inputs and systems. Each returns the statement that it proved.


def informative(witness: Any, data: Data, L: int, N: int, horizon: int = 1) -> str:
    s, prime = singled_out(witness, data, L, N, horizon)
    need(reachable(s, prime) == s.n, "the model is not shown to be controllable")
    why = f"every minimal system that explains them is isomorphic to the model, with n = {s.n}"
    return verdict("informative", why, data, L, N)  # Theorem 4


def their_hankel(data: Data) -> str:
    if data.at_rest:
        return "their Hankel matrix (with zeros before each run)"
    return "their Hankel matrix" + " (with a 1 on top of every window)" * data.offset


def spans_horizon(witness: Any, data: Data, L: int, N: int, horizon: int) -> str:
    """Lemma (horizon): informative data, whose H has full rank at the horizon's depth too."""
    spans = f"{their_hankel(data)} spans all of its windows of {horizon} samples"
    return f"{informative(witness, data, L, N, horizon)}, and {spans}"


def misses_horizon(witness: Any, data: Data, L: int, N: int, horizon: int) -> str:
    """A relation holds for every column of H, and fails for a window of a possible plant."""
    keys = "model prime relation start inputs"
    model, prime, relation, start, inputs = fields(witness, "the witness", keys)
    prime, k = prime_number(prime), horizon - 1
    s, _ = admitted(model, "the model", data, L, N, prime)
    need(reachable(s, prime) == s.n, "the model is not shown to be controllable")
    relation = vector(relation, "the relation", height(data, k))
    every = windows(data, k, [*range(len(places(data, k)))])
    need(not any(dot(relation, column) for column in every), "a column of H breaks the relation")
    u = matrix(inputs, "inputs", horizon, s.m)
    y = [Fraction(x, below) for y, below in respond(s, vector(start, "start", s.n), u) for x in y]
    window = [1] * data.offset + y + [x for sample in u for x in sample]
    need(dot(relation, window) != 0, "the model's window keeps the relation")
    why = (
        f"a minimal system explains them, and has a window of {horizon} samples that is no "
        f"combination of the columns of {their_hankel(data)}"
    )
    return verdict(f"short of the horizon {horizon}", why, data, L, N)


def not_informative(witness: Any, data: Data, L: int, N: int) -> str:
    argument = too_short if isinstance(witness, dict) and "hidden" in witness else two_systems
    return verdict("not informative", argument(witness, data, L, N), data, L, N)


def two_systems(witness: Any, data: Data, L: int, N: int) -> str:
    """Definition 2 fails, by Lemma (invariants)."""
    first, second, prime, markov = fields(witness, "the witness", "first second prime markov")
    prime, pair = prime_number(prime), []
    for value, name in ((first, "the first model"), (second, "the second model")):
        s, _ = admitted(value, name, data, L, N, prime)
        need(reachable(s, prime) == s.n, f"{name} is not shown to be controllable")
        pair.append(s)
    return f"two minimal systems explain them, and {markov_differs(pair[0], pair[1], markov)}"


def too_short(witness: Any, data: Data, L: int, N: int) -> str:
    """Lemma (too short): a system that could be the true one needs more columns than H has."""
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
    """Lemma (stuck mode): a law with an unreachable mode costs a controllable system states."""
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
    outside = krylov(columns(s.B, s.m) + states, s.A).rank > reachable(s)
    need(outside, "every state of the part that the data visit is reachable")
    n = minor_size(minor, data, k, prime) - full_rank(data, k, 0) + k - lag + 1
    n += sum(growth(depths, data)[k + 1 :])
    need(n > N, f"{n} states are within the bounds")
    return f"no minimal system explains them, since that takes {n} states or more"


def inconsistent(witness: Any, data: Data, L: int, N: int) -> str:
    if isinstance(witness, dict) and "model" in witness:
        s, _ = singled_out(witness, data, L, N)
        need(reachable(s) < s.n, "the model is controllable")  # Lemma (uncontrollable)
        why = "no minimal system explains them, since they single out an uncontrollable one"
    elif isinstance(witness, dict) and "part" in witness:
        why = stuck(witness, data, N)
    else:
        steps = growth(fields(witness, "the witness", "depths")[0], data)
        lag, n = len(steps), sum(steps)
        need(lag > L or n > N, f"a lag of {lag} and {n} states are within the bounds")
        why = f"no system explains them, since that takes a lag of {lag} and {n} states or more"
    return verdict("inconsistent", why, data, L, N)


def sufficient(witness: Any, inputs: Data, L: int, N: int, p: int, horizon: int) -> str:
    """Lemma (excitation). ``inputs`` has no outputs, so its H_k is that of the input."""
    prime, chosen = fields(witness, "the witness", "prime columns")
    prime, horizon = prime_number(prime), max(horizon, min(L, N) + 1)
    k = min(N, p * L) + horizon - 1
    chosen = listed(chosen, "the columns", height(inputs, k))
    exciting = independent(windows(inputs, k, chosen, prime), prime)
    need(exciting, f"the columns at depth {k} are not independent modulo the prime")
    runs = f" in {len(inputs.runs)} runs" if len(inputs.runs) > 1 else ""
    return (
        f"the {sum(map(len, inputs.runs))} inputs{runs} (m = {inputs.m}) are sufficient for "
        f"p = {p}, L = {L}, N = {N}: they are persistently exciting of order {k + 1}, so the exact "
        "data of every minimal system within these bounds, from every initial state, are "
        f"informative, and their Hankel matrices span its windows up to the horizon {horizon}"
    )


def isomorphic(witness: Any, one: System, two: System) -> str:
    need(one.sizes == two.sizes, "the systems differ in size")
    n, m = one.n, one.m
    S = matrix(fields(witness, "the witness", "S")[0], "S", n, n)
    need(product(S, one.A, n) == product(two.A, S, n), "S A1 is not A2 S")
    need(product(S, one.B, m) == two.B, "S B1 is not B2")
    need(product(two.C, S, n) == one.C, "C1 is not C2 S")
    need(one.D == two.D, "D1 is not D2")
    need(independent(S), "S is singular")
    return "the two systems are isomorphic: A1 = S^-1 A2 S, B1 = S^-1 B2, C1 = C2 S and D1 = D2"


def not_isomorphic(witness: Any, one: System, two: System) -> str:
    return f"the two systems are not isomorphic: {difference(witness, one, two)}"


def difference(witness: Any, one: System, two: System) -> str:
    """Lemma (invariants): something that a change of basis preserves differs."""
    need(isinstance(witness, dict) and len(witness) == 1, "the witness must name one invariant")
    ((invariant, where),) = witness.items()
    if invariant == "sizes":
        need(where is True and one.sizes != two.sizes, "the sizes do not differ")
        return "their sizes differ"
    need(one.sizes == two.sizes, "the sizes differ, and the witness does not say so")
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
        reachable(s) if invariant == "reachable" else observable(s).rank for s in (one, two, both)
    }
    need(len(ranks) > 1, f"the {invariant} parts match")
    return f"no S matches their {invariant} parts"


# Data with error bounds. A system fits if some exact data of its own are within them.


class Errors(NamedTuple):
    """A bound on each error. The proofs below depend on its kind through these methods alone."""

    bounds: Vector  # for each input, then for each output
    u: str = ""  # The same, as the certificate writes them.
    y: str = ""

    def __str__(self) -> str:
        return f"inputs within {self.u} and outputs within {self.y}"

    def factor(self, data: Data, chosen: list[int], inexact: list[int]) -> int:
        """A c with |v^T E|^2 <= c sum (v_i bound_i)^2, for all errors E in these columns of H.

        ``inexact`` has the channel of each row whose bound is not 0.
        """
        return len(chosen) * len(inexact)  # Cauchy-Schwarz, in each column

    def confirm(self, misses: Iterable[tuple[int, Vector]], name: str) -> None:
        for t, miss in misses:
            near = all(x <= bound for x, bound in zip(miss, self.bounds))
            need(near, f"{name} is not within the error at t = {t}")


def read_errors(value: Any, data: Data) -> Errors:
    u, y = fields(value, "errors", "u y")
    bounds = vector(u, "errors.u", data.m) + vector(y, "errors.y", data.p)
    need(min(bounds) >= 0, "an error bound is negative")
    return Errors(bounds, ", ".join(u), ", ".join(y))


class Rms(Errors):
    """The inputs are exact, and the squares of all output errors over their bounds average <= 1."""

    def __str__(self) -> str:
        return f"exact inputs, and output errors of root mean square at most 1 in units of {self.y}"

    def factor(self, data: Data, chosen: list[int], inexact: list[int]) -> int:
        """Lemma (root mean square): an error stands at most once in each row of its output."""
        need(len(set(chosen)) == len(chosen), "a column is repeated")
        return allowed_squares(data) * max(map(inexact.count, inexact), default=0)

    def confirm(self, misses: Iterable[tuple[int, Vector]], name: str) -> None:
        total, count = Fraction(0), 0
        for t, miss in misses:
            for x, bound in zip(miss, self.bounds):
                need(bool(bound) or not x, f"{name} does not take the recorded input at t = {t}")
                if bound:
                    total, count = total + (Fraction(x) / bound) ** 2, count + 1
        need(total <= count, f"{name} is not within the root-mean-square error")


def allowed_squares(data: Data) -> int:
    return sum(map(len, data.runs)) * data.p


def read_rms(value: Any, data: Data) -> Rms:
    return Rms([0] * data.m + read_scales(value, data), y=", ".join(value))


def form(data: Data, errors: Errors, k: int, rows: list[int], chosen: Any = None) -> Matrix:
    """A positive multiple of Q = H H^T - c diag(bound^2), for these rows and columns of H_k.

    Lemma (one matrix): if v^T H = 0 for any data within the bounds, then v^T Q v <= 0. So their H
    has a rank of at least the number of positive eigenvalues of Q; without errors, exactly that.
    """
    u, y = [*range(data.m)], [*range(data.m, data.m + data.p)]
    channel = [-1] * data.offset + y * (k + 1) + u * (k + 1)  # of each row; the ones are exact
    of_row = [0 if c < 0 else errors.bounds[c] for c in channel]
    chosen = [*range(len(places(data, k)))] if chosen is None else chosen  # Repeats are weights.
    entries = [window[i] for window in windows(data, k, chosen) for i in rows]
    flat, _ = whole([of_row[i] for i in rows] + entries)  # One denominator scales all of Q.
    size = len(rows)
    bounds, H = flat[:size], [flat[size + i :: size] for i in range(size)]
    Q = [[sum(map(mul, a, b)) for b in H] for a in H]
    c = errors.factor(data, chosen, [channel[i] for i in rows if of_row[i]])
    for i, bound in enumerate(bounds):
        Q[i][i] -= c * bound**2
    return Q


class Pivots(NamedTuple):
    positive: int
    divisor: int


def sweep(Q: list[list[int]], size: int) -> Pivots:
    """Eliminate the leading block of a symmetric Q in place, and count its positive eigenvalues.

    Each step is a congruence, so by Sylvester's law of inertia they are as many as the positive
    pivots. Entries are minors, so dividing by the last one, d, is exact (Bareiss). If the block is
    definite, Q / d ends as [[-Q11^-1, Q11^-1 Q12], [..., Q22 - Q21 Q11^-1 Q12]].
    """
    positive, d = 0, 1
    for k in range(size):
        if not Q[k][k] and (j := next((j for j in range(k, size) if Q[k][j]), 0)):
            sign = 1 if 2 * Q[k][j] + Q[j][j] else -1  # Row and column j make the pivot nonzero.
            Q[k] = [a + sign * b for a, b in zip(Q[k], Q[j])]
            for row in Q:
                row[k] += sign * row[j]
        if pivot := Q[k][k]:  # Else what is left of the row is zero, and so is an eigenvalue.
            for row in Q[:k] + Q[k + 1 :]:
                kept = row[k]
                row[:] = [(pivot * a - kept * b) // d for a, b in zip(row, Q[k])]
                row[k] = kept
            positive += pivot * d > 0  # The true pivot is pivot / d.
            Q[k][k], d = -d, pivot
    return Pivots(positive, d)


def input_rows(data: Data, k: int) -> list[int]:
    first = data.offset + (k + 1) * data.p
    return [0] * data.offset + [*range(first, first + (k + 1) * data.m)]


def input_rank(data: Data, errors: Errors, k: int) -> int:
    """At least the rank of the ones and the inputs. Without errors, Q gives that rank."""
    rows, every = input_rows(data, k), [*range(len(places(data, k)))]
    if any(errors.bounds[: data.m]):
        return len(rows)
    if len(rows) <= len(every):
        return sweep(form(data, errors, k, rows), len(rows)).positive
    basis: list[tuple[int, Vector]] = []  # Q would be larger than the data.
    return sum(extend(basis, [w[i] for i in rows], 0) for w in windows(data, k, every))


class Shown(NamedTuple):
    depth: int
    rank: int  # at most rank H_k of all data within the bounds, by Lemma (one matrix)
    states: int  # at most rank Ω_k of every system that fits, by Lemma (fewest states)


def shown_by_floor(spectrum: Any, data: Data, errors: Rms) -> Shown:
    """Lemma (root mean square): a floor for n states above the bound shows rank S > n."""
    floor = least_squares_floor(spectrum, data, errors.bounds[data.m :])
    k, states = spectrum["depth"], 0
    while floor(states) > allowed_squares(data):
        states += 1
    return Shown(k, full_rank(data, k, states) - len(spectrum["relations"]), states)


def shown(count: Any, data: Data, errors: Errors) -> Shown:
    if isinstance(errors, Rms) and isinstance(count, dict) and "spectrum" in count:
        return shown_by_floor(fields(count, "a count", "spectrum")[0], data, errors)
    some = isinstance(count, dict) and "columns" in count
    k, rows, *chosen = fields(count, "a count", "depth rows columns" if some else "depth rows")
    k = index(k, "the depth", max(map(len, data.runs)) + MAX_BOUND * data.at_rest + 1)
    limit = height(data, k)
    rows = sorted({index(i, "a row", limit) for i in listed(rows, "rows")})
    rank = sweep(form(data, errors, k, rows, *chosen), len(rows)).positive
    return Shown(k, rank, max(rank - input_rank(data, errors, k), 0))


def falls_short(data: Data, errors: Errors, k: int, n: int) -> bool:
    """Whether H_k lacks the full rank for n states, whatever the outputs are."""
    few = len(places(data, k)) < full_rank(data, k, n)
    return few or input_rank(data, errors, k) < full_rank(data, k, 0)


def amplification(s: System, steps: int, most: int | None = None) -> int:
    """Lemma (a fit): the sum of |A^j| for j < steps is at most the product of 1 + |A^(2^i)|."""
    flat, below = whole([x for row in s.A for x in row])
    gain, norm, power = 1, 2, [flat[i * s.n : (i + 1) * s.n] for i in range(s.n)]
    for i in range(steps.bit_length()):
        if i <= 8 and norm > 1:
            power, below = (product(power, power, s.n), below**2) if i else (power, below)
            norm = -(-max((sum(map(abs, row)) for row in power), default=0) // below)
        else:  # Further powers are too long, or gain nothing: |M^2| <= |M|^2.
            norm *= norm
        gain *= 1 + norm
        need(most is None or gain <= most, "the model grows too fast for its places")
    return gain


class Fit(NamedTuple):
    system: System
    driven: Data  # the record, with the inputs that drive the system


def fitting(fit: Any, data: Data, errors: Errors) -> Fit:
    """Lemma (a fit): simulate, cut long states to ``places`` decimals, and allow for the cuts."""
    model, inputs, digits = fields(fit, "a fit", "model inputs places")
    (s, starts), scale = read_model(model, "the model", data), 10 ** index(digits, "places", 10**5)
    recorded = [sample[: s.m] for run in data.runs for sample in run]
    given = iter(recorded if inputs is None else matrix(inputs, "inputs", len(recorded), s.m))
    runs = [[next(given) + sample[s.m :] for sample in run] for run in data.runs]
    drift = Fraction(amplification(s, max(map(len, runs))), scale)  # of a state, by all cuts
    step = [[*b, e, *a] for b, e, a in zip(s.B + s.D, s.constants, s.A + s.C)]
    after_cut = [0] * s.m + [drift * sum(map(abs, row)) for row in s.C]

    def misses() -> Iterator[tuple[int, Vector]]:  # t, and at least the error of each channel
        for x, run, record in zip(starts, runs, data.runs):
            doubt: Vector = [0] * (s.m + s.p)
            for t, (driven, sample) in enumerate(zip(run, record)):
                both = apply(step, [*driven[: s.m], 1, *x])
                x, own = both[: s.n], driven[: s.m] + both[s.n :]
                yield t, [abs(a - b) + more for a, b, more in zip(own, sample, doubt)]
                if any(v.denominator > scale for v in x):
                    x, doubt = [Fraction(v * scale // 1, scale) for v in x], after_cut

    errors.confirm(misses(), f"the model with {s.n} states")
    return Fit(s, data._replace(runs=runs))


def row_name(data: Data, k: int, row: int) -> str:
    if row < data.offset:
        return "(the constant)"
    row, outputs = row - data.offset, (k + 1) * data.p
    shift, channel = divmod(row, data.p) if row < outputs else divmod(row - outputs, data.m)
    signal = f"{'y' if row < outputs else 'u'}{channel + 1}"
    return f"{signal}(t + {shift})" if shift else f"{signal}(t)"


def enclosed(intervals: Any, data: Data, errors: Errors, n: int) -> str:
    """Lemma (intervals): v^T Q v <= 0 confines each difference equation to an ellipsoid."""
    if intervals is None:
        return "No bounds on their coefficients are proven."
    degrees, ends = fields(intervals, "intervals", "degrees ends")
    degrees = [index(d, "a degree", n + 1) for d in listed(degrees, "degrees", data.p)]
    need(sum(degrees) == n, f"the degrees must add up to {n}")
    k, p = max(degrees), data.p
    past = [data.offset + t * p + i for i in range(p) for t in range(degrees[i])]
    rows = sorted(past + input_rows(data, k))
    lines = ["Each of the smallest systems that fit obeys, with coefficients in these intervals:"]
    for i, law in enumerate(listed(ends, "ends", p)):
        newest = data.offset + degrees[i] * p + i
        Q = form(data, errors, k, [*rows, newest])
        positive, d = sweep(Q, len(rows))
        need(positive == len(rows), "the terms of the intervals are not shown to be independent")
        lines.append(f"  {row_name(data, k, newest)} =")
        for j, (low, high) in enumerate(matrix(law, "an interval", len(rows), 2)):
            centre, radius_squared = Q[j][-1], Q[-1][-1] * Q[j][j]  # times d, and times d^2
            reach = min(centre - low * d, high * d - centre)
            need(reach >= 0 and reach**2 >= radius_squared, f"an interval of y{i + 1} is narrow")
            interval = ", ".join(outwards(low, high, INTERVAL_DIGITS))
            lines.append(f"    {'+' if j else ' '} [{interval}] {row_name(data, k, rows[j])}")
    return "\n".join(lines)


def fewest(count: Any, data: Data, L: int, N: int, errors: Errors) -> int:
    """Lemma (fewest states), where it leaves room for a system within the bounds."""
    n = shown(count, data, errors).states
    need(n <= min(N, data.p * L), f"no system within the bounds fits, since that takes {n} states")
    return n


def smallest(count: Any, value: Any, data: Data, L: int, N: int, errors: Errors) -> Fit:
    """An observable system within the bounds that fits, where none with fewer states does."""
    n, fit = fewest(count, data, L, N, errors), fitting(value, data, errors)
    s = fit.system
    need(s.n == n, f"the model has {s.n} states, and only {n} are shown to be needed")
    rank, lag = observable(s)
    need(rank == n and lag <= L, "the model is not observable and within the bounds")
    return fit


def informative_within(witness: Any, data: Data, L: int, N: int, errors: Errors) -> str:
    """Lemma (informative): H has full rank at a depth that is enough for each smallest system."""
    keys = "fewest fit intervals lag full"
    count, fit, intervals, lag_count, full_count = fields(witness, "the witness", keys)
    s = smallest(count, fit, data, L, N, errors).system
    n, laws = s.n, enclosed(intervals, data, errors, s.n)
    need(reachable(s) == n, "the model is not controllable")
    seen, full = shown(lag_count, data, errors), shown(full_count, data, errors)
    lag = min(n, seen.depth + 1 + n - seen.states)  # Each block adds to rank Ω until it is n.
    k = full.depth
    need(k >= min(L, N - n + lag), f"depth {k} is not shown to be enough")
    need(full.rank >= full_rank(data, k, n), f"H at depth {k} is not shown to have full rank")
    why = (
        f"those have n = {n}, as the model has, and the exact data of each meet the conditions of "
        f"Theorem 4. Nothing is said of larger ones.\n{laws}"
    )
    return verdict("informative about the smallest systems that fit,", why, data, L, N, errors)


def not_informative_within(witness: Any, data: Data, L: int, N: int, errors: Errors) -> str:
    """Lemma (not informative): H falls short for a smallest system, or for any that might fit."""
    count, value, intervals = fields(witness, "the witness", "fewest fit intervals")
    if value is intervals is None:
        for n in range(fewest(count, data, L, N, errors), min(N, data.p * L) + 1):
            k = min(L, N - n + ceil(Fraction(n, data.p)))  # The lag is at least n / p.
            need(falls_short(data, errors, k, n), f"the record may suffice for {n} states")
        why = "no system is shown to fit; if one does, its exact data fail Theorem 4"
        return verdict("not informative, or inconsistent,", why, data, L, N, errors)
    fit = smallest(count, value, data, L, N, errors)
    n, lag = fit.system.n, observable(fit.system).powers
    laws, exact = enclosed(intervals, data, errors, n), Errors([0] * (data.m + data.p))
    short = falls_short(fit.driven, exact, min(L, N - n + lag), n)
    need(short, "the record may suffice for the model")
    why = (
        f"those have n = {n}, and the model is one whose own exact data fail Theorem 4. "
        f"Nothing is said of the others' data.\n{laws}"
    )
    words = "not informative about one of the smallest systems that fit,"
    return verdict(words, why, data, L, N, errors)


def inconsistent_within(witness: Any, data: Data, L: int, N: int, errors: Errors) -> str:
    """Lemma (fewest states): rank Ω is at most N, and at most p times the lag."""
    n = shown(fields(witness, "the witness", "fewest")[0], data, errors).states
    need(n > min(N, data.p * L), f"{n} states are within the bounds")
    lag = ceil(Fraction(n, data.p))
    why = f"no system fits, since that takes a lag of {lag} and {n} states or more"
    return verdict("inconsistent", why, data, L, N, errors)


def orders(witness: Any, data: Data, L: int, N: int, errors: Errors) -> str:
    """Lemma (floors). The outputs' bounds are scales, and models take the recorded inputs."""
    inputs, scales = errors.bounds[: data.m], errors.bounds[data.m :]
    setting = described(data, f"inputs within {errors.u} and outputs in units of {errors.y}")
    lines = [f"for {setting} the best system with up to n states has a largest output error"]
    for n, entry in enumerate(listed(witness, "the witness", N + 1)):
        floor, count, misfit, fit = fields(entry, "an order", "floor count misfit fit")
        low, high = number(floor, "the floor"), number(misfit, "the misfit")
        below = Errors(inputs + [low * scale for scale in scales])
        above = Errors([0] * data.m + [high * scale for scale in scales])
        states = shown(count, data, below).states  # Even a floor of 0 must come with a count.
        need(low == 0 or (low > 0 and states > n), f"floor {n} is not shown")
        need(high >= 0, f"misfit {n} is negative")
        need(fitting(fit, data, above).system.n <= n, f"model {n} has too many states")
        lines.append(f"  n = {n}: from {' to '.join(outwards(low, high, ERROR_DIGITS))}")
    need(all(scales), "a scale is 0")
    return "\n".join(lines)


# Noisy data. What counts is the sum of the squared output errors, each divided by its scale.


def definite(M: list[list[int]]) -> bool:
    """Lemma (rounded factor): Cholesky's method in whole numbers, on M scaled to 4^FACTOR_BITS.

    No entry of L passes 2^FACTOR_BITS, so neither does what a division leaves over. More than a row
    of those is held back on the diagonal, so M - L L^T is diagonally dominant.
    """
    sizes, L = [isqrt(max(row[i], 0)) + 1 for i, row in enumerate(M)], list[list[int]]()
    for i, row in enumerate(M):
        new: list[int] = []
        for j in range(i + 1):
            rest = (row[j] << 2 * FACTOR_BITS) // (sizes[i] * sizes[j])
            if j < i:
                new.append((rest - sum(map(mul, new, L[j]))) // L[j][j])
        rest -= sum(map(mul, new, new)) + (len(M) << FACTOR_BITS + 1)
        if rest <= 0:
            return False
        L.append([*new, isqrt(rest)])
    return True


def lagged_products(data: Data, k: int, divisors: Vector) -> tuple[Matrix, list[int]]:
    """H_k H_k^T in whole numbers, and what each row was multiplied by after ``divisors``.

    The rows are the ones, the inputs and the outputs. An entry is that of the windows one sample
    earlier, with what the end of each run adds and its start drops.
    """
    q = data.m + data.p + 1  # A last channel holds the ones.
    rest = [[0] * q] * (k if data.at_rest else 0)
    runs = [rest + [[*sample, 1] for sample in run] for run in data.runs if len(rest + run) > k]
    channels, factors = [], []
    for values, divisor in zip(columns([x for run in runs for x in run], q), [*divisors, 1]):
        exact = [Fraction(x) / divisor for x in values]
        below = lcm(*{x.denominator for x in exact})
        own = sum(64 + x.numerator.bit_length() + x.denominator.bit_length() for x in exact)
        if len(exact) * below.bit_length() > MAX_STRETCH * max(own, 2**16):
            raise Unreadable("over one denominator, the samples are past the limit of their length")
        channels.append(whole(exact)[0])
        factors.append(below)
    stops = list(accumulate(map(len, runs)))
    spans = [(stop - len(run), stop - k) for run, stop in zip(runs, stops)]  # of windows' starts
    G = []
    for c in channels:
        first = [x for a, b in spans for x in c[a:b] + [0] * k]
        G.append([sum(map(mul, first, other[t:])) for t in range(k + 1) for other in channels])
    edges = [[c[e + t] for span in spans for e in span] for t in range(k) for c in channels]
    for i, edge in enumerate(edges):
        signed = [x if e % 2 else -x for e, x in enumerate(edge)]
        later = [x + sum(map(mul, signed, other)) for x, other in zip(G[i], edges)]
        G.append([row[i + q] for row in G[:q]] + later)
    rows = [q - 1] if data.offset else []
    for part in (range(data.m), range(data.m, q - 1)):
        rows += [t * q + c for t in range(k + 1) for c in part]
    return [[G[i][j] for j in rows] for i in rows], [factors[i % q] for i in rows]


def least_squares_floor(spectrum: Any, data: Data, scales: Vector) -> Callable[[int], Any]:
    """Lemma (floor): for each n, a sum of squares that no system with up to n states goes below."""
    keys = "depth relations unit slack factor eigenvalues"
    k, relations, unit, slack, factor, values = fields(spectrum, "a spectrum", keys)
    k, unit, slack = index(k, "the depth", MAX_BOUND), number(unit, "unit"), number(slack, "slack")
    if height(data, k) > MAX_FACTORED_ROWS:
        raise Unreadable(f"H at depth {k} has more than the limit of {MAX_FACTORED_ROWS} rows")
    known, r = full_rank(data, k, 0), (k + 1) * data.p
    K, values = matrix(factor, "the factor", r, r), vector(values, "eigenvalues", r)
    need(all(type(x) is int for row in (*K, values, [slack]) for x in row), "K must be whole")
    need(unit > 0 and len(places(data, k)) >= known, f"depth {k} needs a unit, and more columns")
    G, factors = lagged_products(data, k, [1] * data.m + [unit * x for x in scales])
    kept = set(range(known + r))
    for relation in matrix(relations, "relations", None, known):
        v, _ = whole([Fraction(x, f) for x, f in zip(relation, factors)])
        last = max((j for j, x in enumerate(v) if x), default=None)
        need(last in kept, "each relation must end at a row of its own")
        need(dot(v, apply(G[:known], v)) == 0, f"a relation of the inputs fails at depth {k}")
        kept -= {last}  # It lies in the span of the rows before it, so S stays the same.
    for i in range(r):
        for j in range(i + 1):  # ``definite`` reads the lower triangle alone.
            change = (slack if i == j else 0) - sum(map(mul, K[i], K[j]))
            G[known + i][known + j] += change * factors[known + i] * factors[known + j]
    need(definite([[G[i][j] for j in sorted(kept)] for i in sorted(kept)]), "K K^T is not below S")
    inner = [[sum(map(mul, a, b)) for b in zip(*K)] for a in zip(*K)]
    for i, value in enumerate(values):
        inner[i][i] -= value
    need(definite(inner), f"the eigenvalues at depth {k} are not below K^T K")
    falling = sorted((max(value - slack, 0) for value in values), reverse=True)
    return lambda n: Fraction(sum(falling[n:]), k + 1) * unit**2


def undelayed(s: System, delay: int) -> System:
    """The leading states of a system whose others only hold its outputs back so many samples."""
    n = s.n - s.p * delay
    need(n >= 0, f"the model lacks the states for a dead time of {delay}")
    rows, k = [a + b for a, b in zip(s.A + s.C, s.B + s.D)], n + s.p
    line = [[int(j == i) for j in range(s.n + s.m)] for i in range(n, s.n)]
    apart = not any(s.constants[n : s.n]) and not any(any(row[n : s.n]) for row in rows[:k])
    need(apart and rows[k:] == line, f"the model does not end in a dead time of {delay}")
    AC, BD = [row[:n] for row in rows[:k]], [row[s.n :] for row in rows[:k]]
    return System(n, s.m, s.p, AC[:n], BD[:n], AC[n:], BD[n:], s.constants[:n] + s.constants[s.n :])


def sums_of_squares(fit: Any, data: Data, delay: int = 0) -> tuple[System, Vector]:
    """Lemma (misfit): a system, and for each output at least the sum of its squared errors.

    Every number is cut to ``places`` decimals, and each error is allowed what the cuts can add.
    """
    model, digits = fields(fit, "a fit", "model places")
    (saved, starts), one = (
        read_model(model, "the model", data),
        10 ** index(digits, "places", 10**5),
    )
    s = undelayed(saved, delay)
    flat, below = whole([x for row in s.A for x in row])
    if max(map(abs, [below, *flat])).bit_length() > MAX_ENTRY_BITS:
        raise Unreadable(f"the entries of A are longer than the limit of {MAX_ENTRY_BITS} bits")
    step = [[*a, *b, e] for a, b, e in zip(s.A + s.C, s.B + s.D, s.constants)]
    norm = ceil(max(sum(map(abs, row)) for row in step))
    slack = (norm + 2) ** 2 * amplification(s, max(map(len, data.runs)), most=one)
    flat, below = whole([x for row in step for x in row])
    rows = [flat[i : i + len(step[0])] for i in range(0, len(flat), len(step[0]))]
    sums, worst = [0] * s.p, 0
    for start, run in zip(starts, data.runs):
        x = [v * one // 1 for v in start[: s.n]]
        for sample in ([v.numerator * one // v.denominator for v in sample] for sample in run):
            known = [*x, *sample[: s.m], one]
            both = [sum(map(mul, row, known)) // below for row in rows]
            x, errors = both[: s.n], [abs(a - b) for a, b in zip(both[s.n :], sample[s.m :])]
            sums, worst = [a + (e + slack) ** 2 for a, e in zip(sums, errors)], max(worst, *errors)
    exact = worst <= slack and all(
        [Fraction(v, under) for v in y] == sample[s.m :]
        for start, run in zip(starts, data.runs)
        for (y, under), sample in zip(respond(s, start[: s.n], run), run)
    )
    return s, [0 if exact else Fraction(total, one**2) for total in sums]


def read_scales(value: Any, data: Data) -> Vector:
    scales = vector(value, "scales", data.p)
    need(min(scales) > 0, "a scale is not positive")
    return scales


def read_delay(value: Any, data: Data) -> int:
    return index(value, "the delay", max(map(len, data.runs)))  # So a sample is left.


def fit(witness: Any, data: Data, L: int, N: int, scales: Vector, delay: int) -> str:
    """For each order, Lemma (floor) from below and Lemma (misfit) from above."""
    spectra, entries = fields(witness, "the witness", "spectra orders")
    runs = [[a[: data.m] + b[data.m :] for a, b in zip(run, run[delay:])] for run in data.runs]
    shifted, count = data._replace(runs=runs), sum(map(len, runs)) * data.p
    floors = {}
    for spectrum in listed(spectra, "spectra"):
        floor = least_squares_floor(spectrum, shifted, scales)
        need(spectrum["depth"] not in floors, "a depth is repeated")
        floors[spectrum["depth"]] = floor
    ends = (outwards(x, x, INTERVAL_DIGITS) for x in scales)
    units = "outputs in units of " + ", ".join(a if a == b else f"about {a}" for a, b in ends)
    if delay:
        units += f" and a dead time of {delay} (y(t + {delay}) is paired with u(t), the first "
        units += f"{delay} outputs of each run are left out, and n does not count the dead time)"
    setting = described(data, units)
    lines = [
        f"for {setting} the best system with up to n states has a root-mean-square output error"
    ]
    for n, entry in enumerate(listed(entries, "orders", N + 1)):
        low, high, model = fields(entry, "an order", "floor misfit fit")
        low, high = number(low, "the floor"), number(high, "the misfit")
        proven = max((floor(n) for floor in floors.values()), default=0)
        need(low >= 0 and low**2 * count <= proven, f"floor {n} is not shown")
        s, sums = sums_of_squares(model, shifted, delay)
        need(s.n == n, f"model {n} has {s.n} states")
        total = sum(Fraction(x) / scale**2 for x, scale in zip(sums, scales))
        need(high >= 0 and total <= high**2 * count, f"misfit {n} is not shown")
        lines.append(f"  n = {n}: from {' to '.join(outwards(low, high, ERROR_DIGITS))}")
    return "\n".join(lines)


# Measured states. A pair (A, B) fits if X+ = A X- + B U-, with each entry off by at most a bound.


class States(NamedTuple):
    n: int
    m: int
    before: Matrix  # of each transition, x(t) followed by u(t): a column of [X-; U-]
    after: Matrix  # likewise x(t + 1)
    bound: Any
    described: str


def determinant(M: Matrix) -> Any:
    rows, value = list(M), Fraction(1)
    while rows:
        i = next((i for i, row in enumerate(rows) if row[0]), None)
        if i is None:
            return 0
        pivot, *top = rows.pop(i)
        value, top = value * pivot * (-1) ** i, [Fraction(x) / pivot for x in top]
        rows = [[a - row[0] * b for a, b in zip(row[1:], top)] for row in rows]
    return value


def trimmed(p: Vector) -> Vector:
    """A polynomial lists its coefficients from the highest power. The first is not 0."""
    return list(dropwhile(lambda x: not x, p))


def pencil(E: Matrix, F: Matrix) -> Vector:
    """det(z E - F), by Newton's interpolation at z = 0, ..., n."""
    points = range(len(F) + 1)
    at = [[[z * e - f for e, f in zip(*rows)] for rows in zip(E, F)] for z in points]
    differences, p = list(map(determinant, at)), list[Any]()
    for k in points[1:]:
        differences[k:] = [Fraction(b - a) / k for a, b in pairwise(differences[k - 1 :])]
    for z in reversed(points):  # p becomes (x - z) p + differences[z]
        p = [a - z * b for a, b in zip([*p, differences[z]], [0, *p])]
    return trimmed(p)


def common_divisor(p: Vector, q: Vector) -> Vector:
    """Euclid's algorithm. It is empty if both are."""
    while q:
        q = [Fraction(x) / q[0] for x in q]
        while len(p) >= len(q):
            p = trimmed([a - p[0] * b for a, b in zip_longest(p, q, fillvalue=0)])
        p, q = q, p
    return p


def schur(p: Vector) -> bool:
    """Lemma (Schur-Cohn): whether p is not 0, and has all roots strictly inside the unit circle."""
    while len(p) > 1:
        k = Fraction(p[-1]) / p[0]
        if abs(k) >= 1:
            return False
        p = [(a - k * b) / p[0] for a, b in zip(p[:-1], reversed(p))]
    return bool(p)


def identity(n: int) -> Matrix:
    return [[int(i == j) for j in range(n)] for i in range(n)]


def whole_matrix(M: Matrix, width: int) -> tuple[Matrix, int]:
    flat, below = whole([x for row in M for x in row])
    return [flat[i * width : (i + 1) * width] for i in range(len(M))], below


def stable(M: Matrix) -> bool:
    return schur(pencil(identity(len(M)), M))


def nilpotent(M: Matrix) -> bool:
    """Whether M^k = 0 for a power of two k >= n. Any multiple of a power tells as much."""
    power, _ = whole_matrix(M, len(M))
    for _ in range((len(M) - 1).bit_length()):
        divisor = gcd(*(x for row in power for x in row)) or 1
        power = [[x // divisor for x in row] for row in power]
        power = product(power, power, len(M))
    return not any(map(any, power))


def fitting_pair(value: Any, data: States) -> tuple[Matrix, Matrix]:
    """So no claim about all pairs that fit is empty."""
    A, B = fields(value, "the plant", "A B")
    A, B = matrix(A, "plant.A", data.n, data.n), matrix(B, "plant.B", data.n, data.m)
    both = [a + b for a, b in zip(A, B)]
    for j, (z, x) in enumerate(zip(data.before, data.after)):
        near = all(abs(a - b) <= data.bound for a, b in zip(apply(both, z), x))
        need(near, f"the plant does not fit transition {j}")
    return A, B


def picked(chosen: Any, data: States) -> States:
    chosen = [index(j, "a column", len(data.after)) for j in listed(chosen, "the columns")]
    before, after = ([rows[j] for j in chosen] for rows in (data.before, data.after))
    return data._replace(before=before, after=after)


def times(data: States, Theta: Matrix, width: int) -> tuple[Matrix, Matrix, Matrix]:
    """X- Θ, U- Θ and X+ Θ."""
    n, size = data.n, data.n + data.m
    Theta, below = whole_matrix(Theta, width)
    rows = product(columns(data.before, size) + columns(data.after, n), Theta, width)
    rows = [[Fraction(x, below) for x in row] for row in rows]
    return rows[:n], rows[n:size], rows[size:]


def shared_loop(data: States, Theta: Matrix, K: Matrix) -> Matrix:
    """Lemma (one closed loop): A + B K = X+ Θ for every pair that fits exactly."""
    right, gain, F = times(data, Theta, data.n)
    need(right == identity(data.n), "X- Theta is not I")
    need(gain == K, "U- Theta is not K")
    return F


def robustly_stable(witness: Any, data: States) -> None:
    """Lemma (disturbance), with Θ = [X-; U-]^T weights."""
    _, K, weights, P = fields(witness, "the witness", "plant K weights P")
    n, weights = data.n, matrix(weights, "weights", data.n + data.m, data.n)
    K, P, Theta = matrix(K, "K", data.m, n), matrix(P, "P", n, n), product(data.before, weights, n)
    F = shared_loop(data, Theta, K)
    need(columns(P, n) == P and definite(whole_matrix(P, n)[0]), "P is not positive definite")
    PF, gamma_squared = product(P, F, n), n * len(data.after) * data.bound**2
    loop = product(columns(F, n), PF, n)
    gram = product(columns(weights, n), identity(n) + K, n)  # Θ^T Θ, as [X-; U-] Θ = [I; K]
    corner = [[p - f - gamma_squared * g for p, f, g in zip(*rows)] for rows in zip(P, loop, gram)]
    rest = [[one - p for one, p in zip(*rows)] for rows in zip(identity(n), P)]
    # The signs of the two blocks off the diagonal do not matter.
    both = [a + b for a, b in zip(corner + PF, columns(PF, n) + rest)]
    need(definite(whole_matrix(both, 2 * n)[0]), "the matrix is not shown to be positive definite")


def informative_for(witness: Any, data: States, purpose: str) -> str:
    n, claim = data.n, f"informative for {purpose}: some pair (A, B) fits, and "
    fitting_pair(witness.get("plant") if isinstance(witness, dict) else None, data)
    if data.bound:
        need(purpose == "stabilization", "a disturbance is for stabilization only")
        robustly_stable(witness, data)
    elif purpose == "identification":
        square = picked(fields(witness, "the witness", "plant columns")[1], data).before
        need(len(square) == n + data.m and determinant(square) != 0, "the rank is not n + m")
        return claim + "no other does"
    elif purpose in ("controllability", "stabilizability"):  # Lemma (minors)
        _, chosen, Thetas = fields(witness, "the witness", "plant columns Thetas")
        some, divisor = picked(chosen, data), list[Any]()
        for Theta in listed(Thetas, "Thetas"):
            E, _, F = times(some, matrix(Theta, "Theta", len(chosen), n), n)
            divisor = common_divisor(divisor, pencil(E, F))
        if purpose == "controllability":
            need(len(divisor) == 1, "the minors have a common root")
            return claim + "all that do are controllable"
        need(schur(divisor), "the minors have a common root that is not stable")
        return claim + "all that do are stabilizable"
    else:
        _, chosen, Theta, K = fields(witness, "the witness", "plant columns Theta K")
        some, K = picked(chosen, data), matrix(K, "K", data.m, n)
        F = shared_loop(some, matrix(Theta, "Theta", len(chosen), n), K)
        need(nilpotent(F) if purpose == "deadbeat" else stable(F), f"X+ Theta fails {purpose}")
        if purpose == "stability":
            need(not any(map(any, K)), "K is not 0")
            return claim + "all that do have the same stable A"
    gain = "; ".join(map(" ".join, witness["K"]))
    gain = f"K = [{gain}]" if len(gain) <= MAX_GAIN_TEXT else "the K of the witness"
    kind = "nilpotent" if purpose == "deadbeat" else "stable"
    return claim + f"with {gain}, A + B K is {kind} for all that do"


def not_informative_for(witness: Any, data: States, purpose: str) -> str:
    n, claim = data.n, f"not informative for {purpose}: "
    A, B = fitting_pair(witness.get("plant") if isinstance(witness, dict) else None, data)
    if purpose == "stability":
        fields(witness, "the witness", "plant")
        need(not stable(A), "A is stable")
        return claim + "the plant fits, and its A is not stable"
    about_gain = purpose in ("stabilization", "deadbeat")
    if purpose == "identification" or (about_gain and "direction" in witness):  # Lemma (direction)
        v = fields(witness, "the witness", "plant direction")[1]
        v = vector(v, "the direction", n if about_gain else n + data.m)
        need(any(v) and not any(apply(data.before, v)), "the direction is 0, or the data reach it")
        why = "no one K serves all pairs that fit" if about_gain else "so do other pairs"
        return claim + f"the plant fits, and {why}"
    _, W, M = fields(witness, "the witness", "plant W M")  # Lemma (unmoved modes)
    W = matrix(W, "W", None, n)
    M = matrix(M, "M", len(W), len(W))
    need(len(W) > 0 and independent(W), "W has no rows, or dependent ones")
    need(product(W, A, n) == product(M, W, n), "W A is not M W")
    need(not any(map(any, product(W, B, data.m))), "W B is not 0")
    if purpose == "controllability":
        return claim + "the plant fits, and is not controllable"
    kind, harmless = ("0", nilpotent) if purpose == "deadbeat" else ("stable", stable)
    need(not harmless(M), f"every mode of M is {kind}")
    return claim + f"the plant fits, and has a mode that is not {kind} and that no input moves"


def no_pair_fits(witness: Any, data: States, purpose: str) -> str:
    """Lemma (conflict): if [X-; U-] c = 0, then X+ c = E c for every pair that fits."""
    chosen, c = fields(witness, "the witness", "columns weights")
    some, c = picked(chosen, data), vector(c, "weights", len(chosen))
    before, inputs, after = times(some, [[x] for x in c], 1)
    need(not any(map(any, before + inputs)), "[X-; U-] c is not 0")
    need(any(abs(x) > data.bound * sum(map(abs, c)) for (x,) in after), "X+ c is small enough")
    return "inconsistent: no pair (A, B) fits"


PURPOSES = "identification controllability stabilizability stability stabilization deadbeat"
ANSWERS = {
    "informative": informative_for,
    "not_informative": not_informative_for,
    "inconsistent": no_pair_fits,
}


def answer(verdict: str, witness: Any, data: States, purpose: Any) -> str:
    need(purpose in PURPOSES.split(), "the purpose is unknown")
    return f"{data.described} are {ANSWERS[verdict](witness, data, purpose)}"


def overview(witness: Any, data: States) -> str:
    """An answer for each purpose."""
    lines = [f"{data.described} are"]
    for purpose, entry in zip(PURPOSES.split(), fields(witness, "the witness", PURPOSES)):
        verdict, own = fields(entry, purpose, "claim witness")
        need(verdict in list(ANSWERS), f"the claim for {purpose} is unknown")
        lines.append(ANSWERS[verdict](own, data, purpose))
    return "\n- ".join(lines)


# What a claim is about. Each reader returns the witness, and the further arguments of its proof.


def read_horizon(value: Any, data: Data) -> int:
    horizon = index(value, "the horizon", MAX_BOUND + 1)
    need(horizon > 0, "the horizon is 0")
    return horizon


# Assumptions beside at_rest and offset, each with its reader.
ASSUMPTIONS: dict[str, Callable[[Any, Data], Any]] = {
    "errors": read_errors,
    "rms": read_rms,
    "scales": read_scales,
    "delay": read_delay,
    "horizon": read_horizon,
}
ASSUMED_IN_VERSION_1 = {"at_rest": False, "offset": False}
OF_STATES = "measured_states disturbance"


def about_data(body: Any, version: int, assumes: str) -> list[Any]:
    keys = "bounds sizes data witness assumptions" if version > 1 else "bounds sizes data witness"
    bounds, sizes, samples, witness, *_ = fields(body, "the proof", keys)
    L, N = read_bounds(bounds)
    stated = body.get("assumptions", ASSUMED_IN_VERSION_1)
    at_rest, offset, *_ = fields(stated, "assumptions", f"at_rest offset {assumes}")
    data = read_data(sizes, samples, at_rest, offset)
    return [witness, data, L, N, *(ASSUMPTIONS[key](stated[key], data) for key in assumes.split())]


def about_inputs(body: Any, version: int, assumes: str) -> list[Any]:
    keys = "bounds sizes data witness assumptions" if assumes else "bounds sizes data witness"
    bounds, sizes, given, witness, *stated = fields(body, "the proof", keys)
    (L, N), (m, p) = read_bounds(bounds), read_sizes(sizes)
    several = version > 3 and isinstance(given, list) and len(given) > 1
    given = given if several else [given]
    runs = [matrix(fields(run, "data", "u")[0], "u", None, m) for run in given]
    data = Data(m, 0, runs, at_rest=False, offset=False)
    horizon = read_horizon(fields(stated[0], "assumptions", assumes)[0], data) if assumes else 1
    return [witness, data, L, N, p, horizon]


def about_states(body: Any, version: int, assumes: str) -> list[Any]:
    stated, sizes, given, witness = fields(body, "the proof", "assumptions sizes data witness")
    measured, written, *purpose = fields(stated, "assumptions", assumes)
    n, m = (index(size, "n or m", MAX_BOUND + 1) for size in fields(sizes, "sizes", "n m"))
    need(measured is True and n > 0, "the data need measured states")
    bound = 0 if written is None else number(written, "the disturbance")
    need(bound >= 0, "the disturbance is negative")
    runs, before, after = listed(given, "data"), [], []
    for run in runs:
        x, u = fields(run, "a run", "x u")
        x = matrix(x, "x", None, n)
        before += [a + b for a, b in zip(x, matrix(u, "u", len(x) - 1, m))]
        after += x[1:]
    several = f" in {len(runs)} runs" if len(runs) > 1 else ""
    within = f", each equation off by at most {written}," if bound else ""
    count = f"{len(after)} transition{'s' * (len(after) != 1)}{several}"
    text = f"the measured states ({count}, n = {n}, m = {m}){within}"
    return [witness, States(n, m, before, after, bound, text), *purpose]


def about_systems(body: Any, version: int, assumes: str) -> list[Any]:
    one, two, witness = fields(body, "the proof", "first second witness")
    return [witness, read_system(one, "first"), read_system(two, "second")]


class Claim(NamedTuple):
    name: str
    since: int  # the first version that has it
    about: Callable[[Any, int, str], list[Any]]
    prove: Callable[..., str]
    assumes: str = ""  # keys of ASSUMPTIONS; ``prove`` takes their values last, in this order
    bounds: str = "max_lag max_states"  # those that the statement depends on


CLAIMS = (
    Claim("informative", 1, about_data, informative),
    Claim("not_informative", 1, about_data, not_informative),
    Claim("inconsistent", 1, about_data, inconsistent),
    Claim("informative", 2, about_data, informative_within, "errors"),
    Claim("not_informative", 2, about_data, not_informative_within, "errors"),
    Claim("inconsistent", 2, about_data, inconsistent_within, "errors"),
    Claim("informative", 3, about_data, informative_within, "rms"),
    Claim("not_informative", 3, about_data, not_informative_within, "rms"),
    Claim("inconsistent", 3, about_data, inconsistent_within, "rms"),
    Claim("orders", 2, about_data, orders, "errors", bounds="max_states"),
    Claim("fit", 3, about_data, fit, "scales delay", bounds="max_states"),
    Claim("sufficient", 3, about_inputs, sufficient),
    Claim("sufficient", 4, about_inputs, sufficient, "horizon"),
    Claim("spans_horizon", 4, about_data, spans_horizon, "horizon"),
    Claim("misses_horizon", 4, about_data, misses_horizon, "horizon"),
    *(Claim(x, 4, about_states, partial(answer, x), f"{OF_STATES} purpose", "") for x in ANSWERS),
    Claim("overview", 4, about_states, overview, OF_STATES, bounds=""),
    Claim("isomorphic", 1, about_systems, isomorphic, bounds=""),
    Claim("not_isomorphic", 1, about_systems, not_isomorphic, bounds=""),
)


def claimed(proof: Any) -> Claim:
    """The row of CLAIMS with the proof's claim, and the most of its assumptions."""
    if not isinstance(proof, dict) or proof.get("format") != FORMAT:
        raise Unreadable(f'not a certificate: "format" must be "{FORMAT}"')
    version, stated = proof.get("version"), proof.get("assumptions")
    if type(version) is not int:
        raise Unreadable('"version" must be a whole number, written without quotes or a point')
    if version not in VERSIONS:
        raise Unreadable("this checker reads versions 1 to 4; a later one needs a newer checker")
    rows = [row for row in CLAIMS if row.name == proof.get("claim") and row.since <= version]
    need(bool(rows), f"the claim is unknown in version {version}")
    keys = set(stated) if isinstance(stated, dict) else set()
    return max(rows, key=lambda row: len(keys.intersection(row.assumes.split())))


def check(proof: Any) -> str:
    """Return the statement that ``proof`` proves, or raise Fails or Unreadable."""
    claim = claimed(proof)
    body = {key: proof[key] for key in proof if key not in ("format", "version", "claim")}
    return claim.prove(*claim.about(body, proof["version"], claim.assumes))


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
