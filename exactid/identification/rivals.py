"""Two systems that the same data cannot tell apart.

Any p vectors from the left kernels of the Hankel matrices are laws that the data obey, and if they
determine the newest outputs, their observer form explains the data. Data that are not informative
have kernel vectors beyond the shifts of the shortest laws. Adding one to a law gives a rival.
The simplest rivals are tried first, since people will read them. Then every law is drawn from the
whole kernel, at degrees where almost every draw is minimal: see docs/theory/exact.md.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from functools import cache
from itertools import count, islice, product
from math import log10
from typing import NamedTuple

from ..data.bounds import Bounds
from ..data.record import ONES, Record, Run
from ..errors import NoWitnessError
from ..rational import matrices, modular
from ..rational.numbers import ONE, ZERO, Number, Vector, dot, height, primitive, to_number
from ..support import progress
from ..systems.isomorphism import Difference, markov_difference
from ..systems.laws import Law
from ..systems.realization import Realization, realize
from ..systems.statespace import Simulator
from .minimal import minimal_degrees
from .shortest_laws import ShortestLaws

_DRAWS = 100  # Weights double every other draw, so the odds of needing that many are nil.
_SIMPLE_VECTORS = 4
_LATTICE_BITS = 20_000  # Past this, nobody reads the result and reduction is slow.
_SCALED_BITS = 500_000  # A longer law would get denominators that make all later work slow.
_LATTICE_ENTRY_BITS = 256  # In the browser, FLINT's reduction dies on long entries.


class Rivals(NamedTuple):
    """Two minimal systems that explain the same data, and a Markov parameter that differs."""

    first: Realization
    second: Realization
    markov: Difference


@progress.task("counterexample")
def find_rivals(shortest: ShortestLaws, bounds: Bounds) -> Rivals:
    """Two rivals within the bounds, for data that are not informative."""
    first = None
    for draw, (laws, prime) in enumerate(zip(_law_sets(shortest, bounds), modular.primes())):
        progress.update(f"draw {draw}")
        model = realize(laws, shortest.data)
        # An unlucky prime only costs a draw, since each draw has its own.
        if model is None or not model.space.is_controllable_modulo(prime):
            continue
        if first is None:
            first = model
        elif markov := markov_difference(first.space, model.space):
            return Rivals(first, model, markov)
    raise NoWitnessError(f"a fault in exactid: {_DRAWS} draws gave no pair of minimal systems")


def _law_sets(shortest: ShortestLaws, bounds: Bounds) -> Iterator[tuple[Law, ...]]:
    """Sets of p laws that the data obey, with degrees within the bounds."""
    laws, data = shortest.solved(), shortest.data
    yield laws
    open_depth = shortest.first_open_depth(0, bounds.depth(shortest.lag, shortest.states))

    @cache
    def extra(depth: int) -> list[Law]:
        return _extra_laws(shortest, depth) if depth >= open_depth else []

    # First the simple ones: one law, plus a small multiple of one further kernel vector.
    smallest = replace(shortest, laws=laws).smallest_model()
    state = smallest.confirm(data)
    for i in sorted(range(len(laws)), key=lambda i: -laws[i].degree):
        degree = max(laws[i].degree, open_depth)
        if shortest.states + degree - laws[i].degree > bounds.max_states:
            break
        shifts = sorted({0, degree - open_depth})
        for sign, law, shift in product((1, -1, 2), extra(open_depth)[:_SIMPLE_VECTORS], shifts):
            weight = to_number(sign)
            if height(law.weights) < _SCALED_BITS:
                violation = _first_violation(law, smallest, state, data)
                weight *= _power_of_ten(_amplitude(data, data.m + i), violation)
            terms = [(ONE, laws[i], degree - laws[i].degree), (weight, law, shift)]
            yield (*laws[:i], _combine(terms, degree), *laws[i + 1 :])

    # Then random ones, with ever larger weights.
    degrees, draws = minimal_degrees(shortest, bounds), random.Random(0)
    assert degrees is not None  # The verdict would have been inconsistent.
    degrees[degrees.index(max(degrees))] = max(*degrees, open_depth)
    for draw in range(_DRAWS):
        size, redrawn = 2 ** (draw // 2), []
        for own, raised in zip(laws, degrees):
            terms = [(ONE, own, raised - own.degree)]
            for law in (*laws, *extra(raised)):
                for shift in range(raised - law.degree + 1):
                    terms.append((to_number(draws.randint(-size, size)), law, shift))
            redrawn.append(_combine(terms, raised))
        yield tuple(redrawn)


def _extra_laws(shortest: ShortestLaws, depth: int) -> list[Law]:
    """Kernel vectors that are no shifts of the laws, as short integer vectors."""
    vectors = [primitive(law.shifted(0, depth)) for law in shortest.accidental_laws(depth)]
    longest = max((x.p.bit_length() for vector in vectors for x in vector), default=0)
    if 0 < longest <= _LATTICE_ENTRY_BITS and sum(map(height, vectors)) < _LATTICE_BITS:
        vectors = matrices.short_basis(vectors)
    return [Law(depth, v[:-1], v[-1]) for v in sorted(vectors, key=height)]


def _combine(terms: list[tuple[Number, Law, int]], degree: int) -> Law:
    """The sum of weight * law, each law shifted as given."""
    rows = [law.shifted(shift, degree) for _, law, shift in terms]
    weights = matrices.from_rows([[weight for weight, _, _ in terms]], len(terms))
    flat = matrices.entries(weights * matrices.from_rows(rows, len(rows[0])))
    return Law(degree, flat[:-1], flat[-1])


def _amplitude(data: Record, channel: int) -> Number:
    """The largest magnitude in a channel, or 1 if it is all zero."""
    return data.sizes[channel] or ONE


def _power_of_ten(wanted: Number, actual: Number) -> Number:
    """The power of ten that brings ``actual`` nearest to ``wanted``."""
    ratio = wanted / (actual or wanted)
    return to_number(10) ** round(log10(int(ratio.p)) - log10(int(ratio.q)))


def _futures(model: Realization, state: Vector, data: Record) -> Iterator[list[Run]]:
    """Ever longer continuations: no input, or an impulse of the data's size on one channel."""
    rest = (ZERO,) * data.m
    inputs = [rest] + [(*rest[:j], _amplitude(data, j), *rest[j + 1 :]) for j in range(data.m)]
    start = Simulator(model.space, state, model.constants)
    simulators = [copy(start) for _ in inputs]
    runs: list[Run] = [()] * len(inputs)
    for time in count():
        for j, first in enumerate(inputs):
            u = rest if time else first
            runs[j] += (u + simulators[j].step(u),)
        yield runs


def _first_violation(law: Law, model: Realization, state: Vector, data: Record) -> Number:
    """By how much the model first breaks a law of the data. A rival parts from it by as much."""
    rows, weights = [*range(len(law.weights)), ONES], law.shifted(0, law.degree)
    past = data.runs[-1][max(len(data.runs[-1]) - law.degree, 0) :]
    for runs in islice(_futures(model, state, data), model.space.n + 2 * law.degree + 1):
        longer = [replace(data, runs=(past + run,)) for run in runs]
        windows = [each.entries(law.degree, rows, each.ends(law.degree)[-1:]) for each in longer]
        if miss := max(abs(dot(weights, window)) for window in windows):
            return miss
    return ZERO


def continuations(pair: Rivals, data: Record) -> tuple[Run, Run]:
    """Of the shortest continuations that part the outputs, the one that parts them most."""

    def gap(runs: tuple[Run, Run]) -> Number:
        return max(abs(a - b) for a, b in zip(runs[0][-1], runs[1][-1]))

    futures = [_futures(model, model.confirm(data), data) for model in pair[:2]]
    # No input and an impulse differ by a Markov parameter, so one of them parts the outputs.
    return next(filter(gap, (max(zip(one, two), key=gap) for one, two in zip(*futures))))
