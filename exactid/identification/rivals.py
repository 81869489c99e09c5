"""Two systems that the same data cannot tell apart.

Any p vectors from the left kernels of the Hankel matrices are laws that the data obey, and if they
determine the newest outputs, their observer form explains the data. Data that are not informative
have kernel vectors beyond the shifts of the shortest laws. Adding one to a law gives a rival.
The simplest rivals are tried first, since people will read them; then seeded random ones.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

from .. import progress
from ..data.bounds import Bounds
from ..data.record import Record, Run
from ..errors import NoWitnessError
from ..rational import matrices, modular
from ..rational.numbers import ZERO, height, primitive, to_number
from ..systems.isomorphism import Difference, markov_difference
from ..systems.laws import Law
from ..systems.realization import Realization, realize
from .shortest_laws import ShortestLaws

_RANDOM_DRAWS = 200
_SIMPLE_VECTORS = 4
_LATTICE_BITS = 20_000  # Past this, nobody reads the result and reduction is slow.


class Rivals(NamedTuple):
    first: Realization
    second: Realization
    markov: Difference


@progress.task("counterexample")
def find_rivals(shortest: ShortestLaws, bounds: Bounds) -> Rivals:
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
    raise NoWitnessError(
        "the search found no pair of minimal systems. Most likely no minimal system within the "
        "bounds explains these data at all: look for a constant offset, or loosen the bounds"
    )


def _law_sets(shortest: ShortestLaws, bounds: Bounds) -> Iterator[tuple[Law, ...]]:
    """Sets of p laws that the data obey, with degrees within the bounds."""
    laws = shortest.solved()
    yield laws

    @cache
    def extra(depth: int) -> list[Law]:
        return _extra_laws(shortest, depth)

    open_depth = shortest.first_open_depth(0, bounds.depth(shortest.lag, shortest.states))
    for i in sorted(range(len(laws)), key=lambda i: -laws[i].degree):
        degree = max(laws[i].degree, open_depth)
        if shortest.states + degree - laws[i].degree > bounds.max_states:
            break
        shifts = sorted({0, degree - open_depth})
        for weight, law, shift in product((1, -1, 2), extra(open_depth)[:_SIMPLE_VECTORS], shifts):
            terms = [(1, laws[i], degree - laws[i].degree), (weight, law, shift)]
            yield (*laws[:i], _combine(terms, degree), *laws[i + 1 :])

    draws = random.Random(0)
    for draw in range(_RANDOM_DRAWS):
        size, cap, redrawn = 1 + draw // 10, max(shortest.lag, open_depth) + draw // 4, []
        for own, raised in zip(laws, _degrees(shortest, bounds, cap, draws)):
            terms = [(1, own, raised - own.degree)]
            for law in (*laws, *extra(raised)):
                shifted = range(raised - law.degree + 1)
                terms += [(draws.randint(-size, size), law, shift) for shift in shifted]
            redrawn.append(_combine(terms, raised))
        yield tuple(redrawn)


def _extra_laws(shortest: ShortestLaws, depth: int) -> list[Law]:
    """Kernel vectors that are no shifts of the laws, as short integer vectors."""
    G, channels = shortest.G(depth), shortest.data.m + shortest.data.p
    vectors = [primitive(vector) for vector in matrices.rows_of(G.left_kernel())]
    if vectors and sum(map(height, vectors)) < _LATTICE_BITS:
        vectors = matrices.short_basis(vectors)
    return [Law.from_rows(depth, channels, G.rows, v) for v in sorted(vectors, key=height)]


def _combine(terms: list[tuple[int, Law, int]], degree: int) -> Law:
    """The sum of weight * law, each law shifted as given."""
    rows = [law.shifted(shift, degree) for _, law, shift in terms]
    weights = matrices.from_rows([[to_number(weight) for weight, _, _ in terms]], len(terms))
    flat = matrices.entries(weights * matrices.from_rows(rows, len(rows[0])))
    return Law(degree, flat[:-1], flat[-1])


def _degrees(shortest: ShortestLaws, bounds: Bounds, cap: int, draws: random.Random) -> list[int]:
    """Raise some degrees. The longest law is not always the one that needs room."""
    degrees = list(shortest.degrees)
    for i in draws.sample(range(len(degrees)), len(degrees)):
        most = min(bounds.max_lag, cap, degrees[i] + bounds.max_states - sum(degrees))
        degrees[i] = draws.choice([most, draws.randint(degrees[i], most)])
    return degrees


def continuations(pair: Rivals, data: Record) -> tuple[Run, Run]:
    """The shortest continuation that parts the outputs: an impulse or none, then zeros."""
    ends = [(model.simulator(), model.confirm(data)) for model in pair[:2]]
    index, _, channel = pair.markov.position
    rest = (ZERO,) * data.m
    # The two starts differ by that Markov parameter, so one of them parts the outputs by then.
    for zeros, start in product(range(index + 1), (rest, matrices.unit(data.m, channel))):
        runs = []
        for simulator, state in ends:
            simulator.state = state
            runs.append(tuple(u + simulator.step(u) for u in [start] + [rest] * zeros))
        if runs[0] != runs[1]:
            break
    return runs[0], runs[1]
